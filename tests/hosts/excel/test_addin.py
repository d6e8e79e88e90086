"""The built files, as independent readers see them."""

import re
import subprocess
import sys
import zipfile
from xml.etree import ElementTree

import pytest
import pyvbaanalysis
from openxml_audit import OpenXmlValidator
from pygments.lexers.scripting import AppleScriptLexer
from pygments.token import Name
from pyopenvba import ExcelFile
from pyopenvba.interpreter._parse import parse_module

from xlsparing import studies
from xlsparing.hosts.calc import oxt
from xlsparing.hosts.excel import addin, forwarding, sources

# From the customUI schema, which openxml-audit does not check.
RIBBON_ATTRIBUTES = {"id", "label", "size", "imageMso", "supertip", "keytip", "tag", "onAction"}


@pytest.fixture(params=["windows_pc", "macintosh", "template"])
def built(request):
    made = request.getfixturevalue(request.param)
    return made("availability") if request.param == "template" else made.add_in


def modules(path):
    with ExcelFile(path) as file:
        assert file.validate() == []
        return file.vba_modules()


def public_subs(path):
    return dict(re.findall(r"^Public Sub (\w+)\((.*)\)", "".join(modules(path).values()), re.M))


def test_the_vba_passes_pyvbaanalysis(built):
    found = pyvbaanalysis.analyze_office_file(built)
    assert set(found) >= {"ThisWorkbook"}
    messages = [f"{name}: {each.message}" for name in found for each in found[name]]
    # pyvbaanalysis knows only the VBA of Windows, which lacks this one function.
    assert [
        message for message in messages if "not defined: 'AppleScriptTask'" not in message
    ] == []


def test_the_vba_parses_and_keeps_within_the_editors_limits(built):
    for name, source in modules(built).items():
        # The parser does not know a procedure's attributes, which the editor hides.
        parse_module(re.sub(r"Attribute \w+\.VB_Description.*", "", source), name=name)
        assert source.isascii() and "\n" not in source.replace("\r\n", "")
        assert max(map(len, source.splitlines())) < 1024
        assert not re.search(r"(.* _\r\n){25}", source)


def test_the_applescript_names_no_variable_with_a_word_of_the_language():
    script = re.sub(r"--.*", "", sources.read("xlsparing.applescript"))
    declared = re.findall(r"on \w+\((\w+)\)|set (\w+) to|on error (\w+) number (\w+)", script)
    names = {name for found in declared for name in found if name}
    tokens = AppleScriptLexer().get_tokens(script)
    assert len(names) == 5 and names <= {text for kind, text in tokens if kind is Name.Variable}


def test_on_a_mac_nothing_runs_as_excel_starts_and_a_template_still_opens(mac_excel, template):
    code = "".join(modules(mac_excel.machine.add_in).values())
    assert "Workbook_Open" not in code and "MacroOptions" not in code
    mac_excel.open(template("repair"))
    mac_excel.run("Auto_Open")
    assert mac_excel.messages == []


def test_the_add_in_passes_openxml_audit(windows_pc):
    assert [str(fault) for fault in OpenXmlValidator().validate(windows_pc.add_in).errors] == []


def test_the_ribbon_has_every_command_and_each_names_a_macro_that_exists(windows_pc):
    with zipfile.ZipFile(windows_pc.add_in) as package:
        assert addin.RIBBON_PART.encode() in package.read("_rels/.rels")
        controls = [
            each.attrib for each in ElementTree.fromstring(package.read(addin.RIBBON_PART)).iter()
        ]
    assert all(set(control) <= RIBBON_ATTRIBUTES for control in controls)
    ids = [control["id"] for control in controls if control]
    assert len(ids) == len(set(ids))
    buttons = [control for control in controls if "onAction" in control]
    macros = public_subs(windows_pc.add_in)
    assert {macros[each["onAction"]] for each in buttons} == {"ByVal control As IRibbonControl"}
    new = {f"new {study}" for study in studies.NAMES}
    plain = "import refresh run explain scenarios simulate another pdf purchasing export share"
    plain += " showall clear sheet help selftest"
    assert {each["tag"] for each in buttons} == new | set(plain.split())


def test_the_ribbon_has_the_words_of_calcs_menu_and_each_key_once(windows_pc):
    def ours(controls):
        keys = [each.get("keytip") for each in controls]
        assert all(keys) and len(set(keys)) == len(keys)
        return [(each.get("label"), ours(list(each))) for each in controls]

    def calcs(items):
        items = [item for item in items if item[0] not in ("", "St~op")]
        return [(t.replace("~", ""), [] if isinstance(to, str) else calcs(to)) for t, to in items]

    with zipfile.ZipFile(windows_pc.add_in) as package:
        ribbon = ElementTree.fromstring(package.read(addin.RIBBON_PART))
    assert ours(ribbon.findall(".//{*}group/*")) == calcs(oxt._menu())


@pytest.mark.parametrize("study", studies.NAMES)
def test_every_template_button_names_a_macro_that_exists(template, study):
    path = template(study)
    with zipfile.ZipFile(path) as package:
        drawings = b"".join(package.read(n) for n in package.namelist() if n.endswith(".vml"))
    named = re.findall(r"<x:FmlaMacro>\[0\]!(\w+)<", drawings.decode())
    assert len(named) == 2 + studies.load(study).simulates
    assert all(public_subs(path)[macro] == "" for macro in named)


def test_the_add_in_keeps_xlwings_licence(windows_pc):
    source = modules(windows_pc.add_in)["xlwings"]
    assert "Copyright (C) 2014-present, Zoomer Analytics LLC." in source
    assert "EVEN IF ADVISED OF THE POSSIBILITY OF SUCH DAMAGE." in source


def test_builds_are_reproducible(windows_pc):
    assert addin.build(windows_pc) == windows_pc.add_in.read_bytes()
    assert forwarding.vba_project.__wrapped__(4) == forwarding.vba_project(4)


def test_templates_and_installing_do_not_import_xlwings():
    code = (
        "import sys; from xlsparing.hosts.excel import addin, forwarding, installation;"
        "sys.exit('xlwings' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
