"""Opening and saving workbooks that are not templates, in real Calc."""

import math
import zipfile

import pytest
import xlsxwriter

from tests.hosts.calc import sheets
from tests.hosts.calc.session import MARKS

pytestmark = MARKS


def edited(path, change):
    """A copy of a workbook, with `change(name, content)` applied to each of its parts."""
    result = path.with_stem("edited")
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(result, "w") as copy:
        for name in source.namelist():
            copy.writestr(name, change(name, source.read(name)))
    return result


def test_planners_own_formulas_survive_saving_as_xlsx(calc, tmp_path):
    document, path = calc.new(), tmp_path / "own.xlsx"
    quoted = '"ORG.XLSPARING.FUNCTIONS.EBO("'
    sheets.cell(document, "A1:C1").setFormulaArray([["2", "=EBO(A1;1)", f"={quoted}&EBO(A1;0)"]])
    sheets.cell(document, "B2:C2").ArrayFormula = "=EBO(A1;{0;1})"
    calc.save_as(document, path)
    document.close(True)
    assert sheets.saved_formulas(path).count("XLSPARING") == 1  # the one that is text
    assert [each.name for each in tmp_path.iterdir()] == [path.name]

    document = calc.open(path)
    sheets.cell(document, "A1").Value = 3
    ebo = pytest.approx(2 + math.exp(-3))
    assert sheets.cell(document, "B1:C2").getDataArray() == ((ebo, f"{quoted[1:-1]}3"), (3, ebo))


def test_other_peoples_workbook_is_left_alone(calc, tmp_path):
    path = tmp_path / "theirs.xlsx"
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("xlsparing")
        sheet.write_row(0, 0, ["Optimize", '="EBO("&A1', "=SUM(1,2)"])
        book.define_name("XlsparingRunButton", "=xlsparing!$A$1")
    document = calc.open(path)
    assert document.Sheets.getByIndex(0).DrawPage.Count == 0
    assert sheets.cell(document, "xlsparing!B1").Formula == '="EBO("&A1'
    assert not document.isModified()
    document.store()
    with zipfile.ZipFile(path) as archive:  # only Calc's own writer sets this flag
        assert all(entry.flag_bits & 0x8 for entry in archive.infolist())


def test_workbooks_own_macro_keeps_its_name_or_the_planner_is_told(calc, template):
    # Without its record, a template is just a workbook with VBA functions of the same names.
    theirs = edited(template(), lambda _, xml: xml.replace(b'name="xlsparing"', b'name="notes"'))
    document = calc.open(theirs)
    formulas = str(sheets.cell(document, "Parts!A5:Z5").getFormulaArray())
    assert "EBO(" in formulas.upper()
    said = "".join(calc.said_on_opening + calc.dismiss())
    # Calc 7.4 leaves the name to the macro. Later versions bind it to the extension themselves.
    assert ("XLSPARING" in formulas) == (calc.version >= (25, 2))
    assert ("in place of this workbook's own" in said) == ("XLSPARING" in formulas)
    assert ("EBO in Parts." in said) == ("XLSPARING" in formulas)


def test_read_only_template_calculates_and_says_why_it_cannot_run(calc, template):
    document = calc.open(template(), ReadOnly=True)
    document.calculateAll()
    assert sheets.errors(document) == []
    assert "read-only" in calc.command(document, "run")


def test_template_with_a_protected_input_sheet_still_runs(calc, template):
    def protect(name, content):
        protected = b'</sheetData><sheetProtection sheet="1"/>'
        return content.replace(b"</sheetData>", protected) if "sheet2.xml" in name else content

    document = calc.open(edited(template(), protect))
    said = "".join(calc.said_on_opening + calc.dismiss())
    document.calculateAll()
    # Later versions of Calc bind the formulas themselves.
    assert ('"Parts" is protected' in said) == bool(sheets.errors(document))
    assert calc.click(document, "Optimize") == ""
    assert "Results" in document.Sheets.ElementNames
