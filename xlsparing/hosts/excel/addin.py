"""Builds xlsparing.xlam for one user, from the sources here and from the installed xlwings."""

import io
import re
import tempfile
import zipfile
from importlib import metadata
from pathlib import Path
from xml.dom import minidom

from pyopenvba import ExcelFile  # type: ignore[import-untyped]

from xlsparing import studies
from xlsparing.checks import Check, InputError
from xlsparing.hosts.accelerators import accelerators
from xlsparing.hosts.excel import sources
from xlsparing.hosts.excel.machine import ADD_IN, Machine

RIBBON_PART = "customUI/customUI14.xml"
_RIBBON_RELATIONSHIP = "http://schemas.microsoft.com/office/2007/relationships/ui/extensibility"


def build(machine: Machine) -> bytes:
    """The add-in's file. The same machine and versions always give the same bytes."""
    with tempfile.TemporaryDirectory() as folder:
        built = Path(folder, ADD_IN)
        with ExcelFile.create_new(built.with_stem("blank")) as book:
            book.vba_project().delete_module("Module1")
            if not machine.mac:
                book.set_module("ThisWorkbook", sources.crlf(sources.read("vba/ThisWorkbook.cls")))
            for name, body in _modules(machine).items():
                book.vba_project().add_module(name, sources.module(name, body))
            book.save(built)
        with zipfile.ZipFile(built) as package:
            parts = {name: package.read(name) for name in package.namelist()}
    parts[RIBBON_PART] = _ribbon()
    parts["_rels/.rels"] = _with_ribbon(parts["_rels/.rels"])
    # The blank file names the person who saved it.
    author = rb"(<dc:creator>|<cp:lastModifiedBy>)[^<]*"
    parts["docProps/core.xml"] = re.sub(author, rb"\1xlsparing", parts["docProps/core.xml"])
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as package:
        for name, content in parts.items():
            package.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def _modules(machine: Machine) -> dict[str, str]:
    names = [
        "Calls",
        "Commands",
        "Reading",
        "Painting",
        "Drawing",
        "Mac" if machine.mac else "Windows",
    ]
    modules = {f"Xlsparing{name}": sources.read(f"vba/{name}.bas") for name in names}
    modules["XlsparingFunctions"] = "Option Explicit\n" + sources.worksheet_functions()
    modules["XlsparingSettings"] = sources.read("vba/Settings.bas.in").format(
        interpreter=sources.path_expression(str(machine.interpreter)),
        interpreter_folder=sources.path_expression(str(machine.interpreter.parent)),
        log=sources.path_expression(str(machine.log)),
        dll_folder=sources.path_expression(str(machine.dll_folder)),
    )
    if machine.mac:
        return modules
    return modules | {"XlsparingWizard": sources.wizard(), "xlwings": _from_xlwings()}


def _from_xlwings() -> str:
    """xlwings' licence, its DLL's declarations, and the function that starts its server.

    The rest of its VBA is left out, because it lets a workbook choose the interpreter.
    """
    package = metadata.distribution("xlwings")
    path = Path(str(package.locate_file("xlwings/xlwings_custom_addin.bas")))
    stock = path.read_text(encoding="cp1252")
    head = re.search(r"^'Version: .*?^Public Const XLWINGS_VERSION [^\n]*\n", stock, re.S | re.M)
    starter = re.search(r"^Function XLPy\(\)\n.*?^End Function\n", stock, re.S | re.M)
    if not (head and starter):
        raise InputError(
            Check.error(
                "commands.unknown_xlwings",
                version=package.version,
                requirement="xlwings>=0.37.8,<0.38",
            )
        )
    return f"Option Explicit\nOption Private Module\n{head[0]}\n{starter[0]}"


def _ribbon() -> bytes:
    """The ribbon, with an entry for each job under New."""
    document = minidom.parseString(sources.read("ribbon.xml"))
    menu = next(m for m in document.getElementsByTagName("menu") if m.getAttribute("id") == "new")
    letters = accelerators(studies.JOBS.values())
    for name, words in studies.JOBS.items():
        button = menu.appendChild(document.createElement("button"))
        button.setAttribute("id", f"new_{name}")
        button.setAttribute("tag", f"new {name}")
        button.setAttribute("label", words)
        button.setAttribute("keytip", words[letters[words]].upper())
        button.setAttribute("supertip", studies.load(name).question)
        button.setAttribute("onAction", "XlsparingRibbon")
    return document.toxml("UTF-8")


def _with_ribbon(relationships: bytes) -> bytes:
    document = minidom.parseString(relationships)
    link = document.createElement("Relationship")
    for name, value in ("Id", "ribbon"), ("Type", _RIBBON_RELATIONSHIP), ("Target", RIBBON_PART):
        link.setAttribute(name, value)
    document.getElementsByTagName("Relationships")[0].appendChild(link)
    return document.toxml("UTF-8")
