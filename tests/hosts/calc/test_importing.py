"""Import, Refresh, Clear example and Export results, with real keys and clicks in real Calc."""

import zipfile

import openpyxl
import pytest

from tests.commands.templates import write_template
from tests.hosts import exports
from tests.hosts.calc import keys, sheets
from tests.hosts.calc.session import MARKS
from xlsparing.workbook.drawing import styles
from xlsparing.workbook.results import freshness

pytestmark = MARKS


def by_part(document, sheet, heading):
    cells = sheets.values(document, sheet)
    top, column = next(place for place, value in cells.items() if value == heading)
    part = next((at for (row, at), value in cells.items() if (row, value) == (top, "Part")), 0)
    rows = [row for row, at in cells if at == part and row > top and cells[row, at] != "Total"]
    return {cells[row, part]: cells.get((row, column)) for row in rows}


def beside(document, heading, right):
    return sheets.find(document, "Import", heading, right=right)


def open_at_import(calc, folder, export):
    """What Import says of a file that needs an answer, and the workbook that it opens."""
    (source,) = exports.write(folder, export=export)
    said = calc.command(
        calc.new(), "import/backorders", Source=source, Destination=folder / "p.xlsm"
    )
    document = calc.documents()["p.xlsm"]
    calc.maximise(document)
    assert document.CurrentController.ActiveSheet.Name == "Import"
    return said, document


@pytest.fixture
def january(calc, tmp_path):
    (source,) = exports.write(tmp_path, january=exports.JANUARY)
    write_template("backorders", tmp_path / "plan.xlsm", [source], settings={"budget": 3000})
    return calc.open(tmp_path / "plan.xlsm")


def test_import_keeps_every_column_for_the_buy_list_and_leaves_no_example(calc, tmp_path):
    (source,) = exports.write(tmp_path, january=exports.JANUARY)
    said = keys.menu(
        calc, calc.new(), "i", files=[source, keys.Job("backorders"), tmp_path / "plan.xlsm"]
    )
    assert said.startswith("Imported. january.csv gave 3 parts.")
    document = calc.documents()["plan.xlsm"]
    calc.maximise(document)
    shown = [sheet.Name for sheet in document.Sheets if sheet.IsVisible]
    assert shown == ["Start", "Parts", "Import"]
    assert not any("example" in sheets.text(document, name).lower() for name in shown)
    assert sheets.setting(document, "budget").String == ""
    keys.type_in(calc, document, sheets.setting(document, "budget"), "3000")
    keys.type_in(calc, document, sheets.setting(document, "totals_by"), "Supplier")
    assert calc.click(document, "Optimize") == ""
    assert by_part(document, "Buy list", "ATA") == {"VALVE": 36, "PUMP": 29, "FAN": 21}
    cost = by_part(document, "Buy list", "Cost")
    assert sheets.find(document, "Totals", "Acme", right=3).Value == cost["VALVE"] + cost["FAN"]
    assert sheets.errors(document) == []


def test_a_refused_file_is_mended_with_the_drop_downs(calc, tmp_path):
    said, document = open_at_import(calc, tmp_path, exports.REFUSED)
    assert "cannot be read yet" in said
    keys.pick(calc, document, beside(document, "Widget", 4), "Part")
    keys.pick(calc, document, beside(document, "Warten", 4), "Lead time")
    keys.type_in(calc, document, beside(document, "Werkstatt", 6), "1000")
    assert 'E3: Price is "ask"' in calc.click(document, "Refresh", "Import")
    assert not document.CurrentController.hasFrozenPanes()
    keys.pick(calc, document, beside(document, "Warten", 5), "weeks")  # on the repainted sheet
    keys.type_in(calc, document, sheets.find(document, "Copy of export", "ask"), "900")
    assert "gave 3 parts" in calc.click(document, "Refresh", "Import")
    assert "Copy of export" not in document.Sheets.ElementNames
    live = by_part(document, "Parts", "Pipeline (live)")
    assert list(live.values()) == pytest.approx(exports.MENDED_PIPELINES)
    keys.type_in(calc, document, sheets.setting(document, "budget"), "3000")
    assert calc.click(document, "Optimize") == ""
    assert by_part(document, "Plan", "Pipeline") == pytest.approx(live)
    assert "Kept 3 of 4 rows" in sheets.text(document, "Checks")
    assert sheets.errors(document) == []


def test_one_click_accepts_the_proposed_reading(calc, tmp_path):
    said, document = open_at_import(calc, tmp_path, exports.NO_UNIT)
    assert '"TAT" names no unit of time. Is it in months?' in said
    proposed = beside(document, "TAT", 5).String, beside(document, "TAT", 5).CellBackColor
    assert proposed == ("months", int(styles.QUESTION_FILL[1:], 16))
    assert "gave 3 parts" in calc.click(document, "Accept and refresh", "Import")
    assert "Copy of export" not in document.Sheets.ElementNames
    assert beside(document, "TAT", 5).CellBackColor == int(styles.INPUT_FILL[1:], 16)
    assert by_part(document, "Parts", "TAT (months)") == {"VALVE": 4, "PUMP": 8, "FAN": 2}
    assert sheets.errors(document) == []


def test_refresh_keeps_settings_and_own_columns_by_part(calc, january, tmp_path):
    top = {at: v for (row, at), v in sheets.values(january, "Parts").items() if row == 3}
    parts = january.Sheets.getByName("Parts")
    keys.type_in(calc, january, parts.getCellByPosition(len(top), 3), "Maximum stock")
    keys.type_in(calc, january, parts.getCellByPosition(len(top), 4), "2")
    assert calc.click(january, "Optimize") == ""
    said = keys.menu(calc, january, "f", files=exports.write(tmp_path, february=exports.FEBRUARY))
    assert "1 new, 1 changed and 1 as before. 1 part has gone." in said
    assert by_part(january, "Parts", "Maximum stock") == {"SEAL": None, "FAN": None, "VALVE": 2}
    assert [sheets.find(january, "What changed", "FAN", right=n).String for n in (2, 3, 4)] == [
        *("Stock", "2", "4")
    ]
    assert freshness.CHANGED in sheets.text(january, "Results")
    assert calc.click(january, "Optimize") == ""
    assert by_part(january, "Plan", "New stock")["VALVE"] == 2
    assert not january.Sheets.getByName("Last proposals").IsVisible
    assert "from 2 to 4" in by_part(january, "Proposals moved", "What moved it")["FAN"]
    before = sheets.find(january, "Results", "Backorders before", down=1).Value
    assert sheets.find(january, "Start", "Expected backorders", right=1).Value == pytest.approx(
        before
    )
    assert sheets.errors(january) == []


def test_refresh_leaves_a_workbook_alone_rather_than_lose_a_formula(calc, january, tmp_path):
    sheets.cell(january, "Parts!M4:M5").setFormulaArray([["Twice"], ["=2*21"]])
    before = sheets.everything(january)
    (source,) = exports.write(tmp_path, february=exports.FEBRUARY)
    assert 'M5: Your column "Twice" has formulas' in calc.command(january, "refresh", Source=source)
    assert sheets.everything(january) == before


def test_the_button_clears_the_example_and_its_settings(calc, template):
    document = calc.open(template())
    calc.command(document, "run")
    assert "Flying days" in calc.click(document, "Clear example")
    assert not [place for place in sheets.values(document, "Parts") if place[0] > 3]
    assert {sheets.setting(document, n).String for n in ("budget", "flying_days")} == {""}
    keys.paste(calc, document, "Parts!A5", [["MINE", 0, 1, 300, 0, 30, 0, 50]])
    for name, value in ("budget", "500"), ("aircraft", "10"), ("hours_per_month", "60"):
        keys.type_in(calc, document, sheets.setting(document, name), value)
    assert calc.click(document, "Optimize") == ""
    assert by_part(document, "Plan", "Pipeline") == {"MINE": pytest.approx(2 * 30 / 30.4375)}
    assert document.NamedRanges.getByName("result_cost").ReferredCells.Value > 0
    assert sheets.errors(document) == []


def test_import_takes_the_unsaved_sheet_in_front(calc, tmp_path):
    mine = calc.new()
    calc.maximise(mine)
    sheets.cell(mine, "A1:C2").setDataArray([["part", "pipeline", "price"], ["OTHER", 1, 1]])
    mine.Sheets.insertNewByName("Mine", 1)
    rows = [["P/N", "ATA", "pipeline", "price"], ["007", 32, 1.5, 20]]
    keys.paste(calc, mine, "Mine!B3", rows)
    said = keys.menu(calc, mine, "b", "i", files=[keys.Job("backorders"), tmp_path / "plan.xlsm"])
    assert 'The sheet "Mine" gave 1 part.' in said
    assert by_part(calc.documents()["plan.xlsm"], "Parts", "ATA") == {"007": 32}


def test_export_results_writes_the_same_numbers_with_no_formulas(calc, january, tmp_path):
    calc.click(january, "Optimize")
    path = tmp_path / "meeting.xlsx"
    assert str(path) in keys.menu(calc, january, "s", "e", files=[path])
    assert sheets.saved_formulas(path) == ""
    assert not [name for name in zipfile.ZipFile(path).namelist() if "vba" in name]
    book = openpyxl.load_workbook(path)
    assert not {"Start", "Parts", "Import", "xlsparing"} & set(book.sheetnames)
    rows = {row[0]: row for row in book["Buy list"].values}
    shown = by_part(january, "Buy list", "Buy")
    assert {part: rows[part][rows["Part"].index("Buy")] for part in shown} == shown
