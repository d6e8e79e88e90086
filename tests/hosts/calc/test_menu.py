"""The menu's commands, other than the buttons, in real Calc."""

import zipfile

import pytest

from tests.hosts.calc import session, sheets
from xlsparing.functions.catalogue import FUNCTIONS

pytestmark = session.MARKS

BREAK_EBO = """
_ebo = Functions.EBO
Functions.EBO = lambda *given: tuple(
    tuple(v * 1.001 if isinstance(v, float) else v for v in row) for row in _ebo(*given)
)
"""


def test_menu_bar_has_every_command(calc):
    window = calc.new().CurrentController.Frame.ContainerWindow
    calc.settle()
    (ours,) = [m for m in calc.office.find(window, "MENU") if m.AccessibleName == "xlsparing"]
    items = map(ours.getAccessibleChild, range(ours.AccessibleChildCount))
    assert list(filter(None, (item.AccessibleName for item in items))) == [
        *("New", "Import…", "Refresh…", "Run", "Explain", "Stop"),
        *("What if", "Send", "Workbook", "Help"),
    ]


def test_new_saves_and_opens_a_template_and_never_replaces_an_open_one(calc, tmp_path):
    blank, path = calc.new(), tmp_path / "né w.xlsm"
    assert calc.command(blank, "new/repair", Destination=path) == ""
    document = calc.documents()[path.name]
    assert calc.command(document, "run") == ""
    assert "Results" in document.Sheets.ElementNames
    assert "is open" in calc.command(blank, "new/alerts", Destination=path)


def test_import_keeps_the_planners_text_as_text_through_a_run(calc, tmp_path):
    parts = ["007", "=1+1", "'quoted", "1E5", "3/4", "TRUE", "Öl ✈"]
    source, path = tmp_path / "parts.csv", tmp_path / "mine.xlsm"
    source.write_text("part,price,pipeline\n" + "".join(f"{p},100,2\n" for p in parts), "utf-8")
    calc.command(calc.new(), "import/backorders", Source=source, Destination=path)
    document = calc.documents()[path.name]
    sheets.setting(document, "budget").Value = 2_000
    for _ in range(2):  # the second run rewrites the sheets only if they read back as written
        assert calc.command(document, "run") == ""
    assert set(parts) <= set(sheets.values(document, "Plan").values())
    assert "Plan 2" not in document.Sheets.ElementNames


def test_share_writes_a_workbook_without_macros_or_full_names(calc, template, tmp_path):
    document, path = calc.open(template()), tmp_path / "shared.xlsx"
    calc.command(document, "run")
    assert path.name in calc.command(document, "share", Destination=path)
    with zipfile.ZipFile(path) as archive:
        assert "xl/vbaProject.bin" not in archive.namelist()
        assert b"LAMBDA(" in archive.read("xl/workbook.xml")
    assert "EBO(" in sheets.saved_formulas(path)
    assert "XLSPARING." not in sheets.saved_formulas(path).upper()


@pytest.mark.parametrize(
    ("address", "said"),
    [
        ("A1", "EBO: stock is 1.5. Enter a whole number"),
        ("A2", "Sheet1!A1 (#NUM!)"),
        ("A3", "is not an error"),
        ("A4", "Sheet1!A4 is not an error"),
        ("B1", "Calc passes a single empty cell as 0."),
        ("C2", "pipeline (value 2 of 2) is -1"),
    ],
)
def test_explain_says_why_and_changes_nothing(calc, address, said):
    document = calc.new()
    formulas = [["=EBO(2;1.5)"], ["=AVAIL(A1:A1;10)"], ["=EBO(2;1)"]]
    sheets.cell(document, "A1:A3").setFormulaArray(formulas)
    sheets.cell(document, "B1").Formula = "=REMOVALS(B4;1;10;200)"
    sheets.cell(document, "C1:C2").ArrayFormula = "=EBO({2|-1};1)"
    before = sheets.cell(document, "A1:C4").getFormulaArray()
    document.setModified(False)
    document.CurrentController.select(sheets.cell(document, address))
    assert said in calc.command(document, "explain")
    assert sheets.cell(document, "A1:C4").getFormulaArray() == before
    assert not document.isModified()


def test_explain_says_why_a_row_of_an_imported_plan_has_its_quantity(calc, case, tmp_path):
    path = tmp_path / "fleet.xlsm"
    calc.command(
        calc.new(), "import/availability", Source=case("essentiality.csv"), Destination=path
    )
    document = calc.documents()[path.name]
    for name, value in {"aircraft": 12, "hours_per_month": 200, "budget": 60_000}.items():
        sheets.setting(document, name).Value = value
    assert calc.command(document, "run") == ""
    assert "from 81.2% to 94.8%" in sheets.text(document, "Results")
    plan = document.Sheets.getByName("Plan")
    (row,) = [r for r in range(30) if plan.getCellByPosition(0, r).String == "3350-40"]
    document.CurrentController.select(plan.getCellByPosition(3, row))
    said = calc.command(document, "explain")
    assert "Buy 3 of 3350-40, for a stock of 6" in said and "1.44 points of availability" in said


def test_help_lists_every_function(calc):
    assert calc.command(calc.new(), "help") == ""
    text = sheets.text(calc.documents()["xlsparing Help"], "Help")
    assert all(f"{name}(" in text for name in FUNCTIONS)


def self_test(calc):
    assert calc.command(calc.new(), "selftest") == ""
    (report,) = [document for title, document in calc.documents().items() if "xlsparing" in title]
    assert len(calc.documents()) == 2  # the scratch workbooks are closed
    return sheets.text(report, report.Sheets.ElementNames[0])


def test_self_test_passes(calc):
    report = self_test(calc)
    assert "PASS" in report
    assert "FAIL" not in report
    assert "LibreOffice" in report


def test_self_test_fails_when_a_function_is_broken(libreoffice, tmp_path):
    session.install(tmp_path, functions=BREAK_EBO)
    with session.Calc(tmp_path) as calc:
        assert "FAIL" in self_test(calc)
