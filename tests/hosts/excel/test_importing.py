"""Import, Refresh, Clear example and Export results, in the in-memory Excel."""

import numpy as np
import openpyxl
import pytest

from tests.commands.templates import write_template
from tests.hosts import exports
from xlsparing.tables.grid import address


def find(excel, sheet, value, right=0, down=0):
    row, column = np.argwhere(excel.sheets()[sheet].cells == value)[0]
    return address(int(row) + down, int(column) + right)


def enter(excel, sheet, value, right, text):
    excel.enter(sheet, find(excel, sheet, value, right), [[text]])


def by_part(excel, sheet, heading):
    cells = excel.sheets()[sheet].cells
    top, column = np.argwhere(cells == heading)[0]
    part = next(iter(np.flatnonzero(cells[top] == "Part")), 0)
    return {r[part]: r[column] for r in cells[top + 1 :] if r[part] not in (None, "", "Total")}


@pytest.fixture
def january(excel, tmp_path):
    (source,) = exports.write(tmp_path, january=exports.JANUARY)
    write_template("backorders", tmp_path / "plan.xlsm", [source], settings={"budget": 3000})
    excel.open(tmp_path / "plan.xlsm")
    return excel


def test_import_keeps_every_column_for_the_buy_list_and_leaves_no_example(excel, tmp_path):
    (source,) = exports.write(tmp_path, january=exports.JANUARY)
    excel.click("import backorders", [str(source)], str(tmp_path / "plan"))
    cells = [cell for sheet in excel.sheets().values() for cell in sheet.cells.ravel()]
    assert "Paper" not in excel.sheets() and "example" not in str(cells).lower()
    enter(excel, "Start", "budget", -3, 3000.0)
    enter(excel, "Start", "totals_by", -3, "Supplier")
    excel.run("XlsparingRun")
    assert by_part(excel, "Buy list", "ATA") == {"VALVE": 36, "PUMP": 29, "FAN": 21}
    cost = by_part(excel, "Buy list", "Cost")
    assert excel.values("Totals", find(excel, "Totals", "Acme", 3)) == [
        [cost["VALVE"] + cost["FAN"]]
    ]


@pytest.mark.parametrize("host", ["excel", "mac_excel"])
def test_a_refused_file_is_mended_on_the_import_sheet(request, host, tmp_path):
    excel, (source,) = request.getfixturevalue(host), exports.write(tmp_path, a=exports.REFUSED)
    chosen = [str(source)] if host == "excel" else str(source)
    excel.click("import backorders", chosen, str(tmp_path / "plan"))
    assert "cannot be read yet" in excel.messages[-1]
    enter(excel, "Import", "Widget", 4, "Part")
    enter(excel, "Import", "Warten", 4, "Lead time")
    enter(excel, "Import", "Warten", 5, "weeks")
    enter(excel, "Import", "Werkstatt", 6, "1000")
    enter(excel, "Copy of a", "ask", 0, 900.0)
    excel.run("XlsparingRefresh") if host == "excel" else excel.click("refresh")
    assert "gave 3 parts" in excel.messages[-1]
    assert "Copy of a" not in excel.sheets()
    enter(excel, "Start", "budget", -3, 3000.0)
    excel.click("run")
    pipelines = by_part(excel, "Plan", "Pipeline")
    assert list(pipelines.values()) == pytest.approx(exports.MENDED_PIPELINES)


@pytest.mark.parametrize("host", ["excel", "mac_excel"])
def test_the_button_accepts_the_proposed_reading_as_it_was_changed(request, host, tmp_path):
    excel, (source,) = request.getfixturevalue(host), exports.write(tmp_path, a=exports.NO_UNIT)
    chosen = [str(source)] if host == "excel" else str(source)
    excel.click("import backorders", chosen, str(tmp_path / "plan"))
    assert excel.values("Import", find(excel, "Import", "TAT", 5)) == [["months"]]
    enter(excel, "Import", "TAT", 5, "weeks")
    excel.run("XlsparingRefresh") if host == "excel" else excel.click("refresh")
    assert "Copy of a" not in excel.sheets()
    enter(excel, "Start", "budget", -3, 3000.0)
    excel.click("run")
    pipelines = by_part(excel, "Plan", "Pipeline")
    assert list(pipelines.values()) == pytest.approx(exports.MENDED_PIPELINES)


def test_a_refresh_that_asks_is_answered_by_the_workbooks_own_button(january, tmp_path):
    (source,) = exports.write(tmp_path, b=exports.FEBRUARY.replace("TAT (months)", "TAT"))
    january.click("refresh", [str(source)])
    assert 'press "Refresh"' in january.messages[-1]
    january.run("XlsparingRefresh")
    assert by_part(january, "Parts", "TAT (months)") == {"SEAL": 1, "FAN": 1, "VALVE": 1}
    assert "Copy of b" not in january.sheets()


def test_refresh_keeps_settings_and_own_columns_by_part(january, tmp_path):
    january.enter("Parts", "M4:M5", [["Maximum stock"], [2.0]])
    (source,) = exports.write(tmp_path, february=exports.FEBRUARY)
    january.click("refresh", False)
    assert january.messages == []
    january.click("refresh", [str(source)])
    assert "1 new, 1 changed and 1 as before. 1 part has gone." in january.messages[0]
    assert by_part(january, "Parts", "Maximum stock") == {"SEAL": None, "FAN": None, "VALVE": 2}
    january.run("XlsparingRun")
    assert by_part(january, "Plan", "New stock")["VALVE"] == 2


def test_the_button_clears_the_example_and_its_settings(excel, template):
    excel.open(template("availability"))
    excel.run("XlsparingClear")
    assert "Flying days" in excel.messages[0]
    assert not any(cell for row in excel.values("Parts", "A5:H9") for cell in row)
    assert excel.values("Start", find(excel, "Start", "flying_days", -3)) == [[None]]


def test_import_takes_the_unsaved_sheet_in_front(excel, tmp_path):
    excel.blank()
    excel.click("sheet backorders", str(tmp_path / "plan"))
    assert "has no data to import" in excel.messages[0]
    excel.enter("Sheet1", "B3:E4", [["P/N", "ATA", "pipeline", "price"], ["'007", 32.0, 1.5, 20.0]])
    excel.click("sheet backorders", str(tmp_path / "plan"))
    assert (excel.book.name, by_part(excel, "Parts", "ATA")) == ("plan.xlsm", {"007": 32})


def test_export_results_has_only_values_and_leaves_out_an_edit(excel, template, tmp_path):
    excel.open(template("protection"))
    excel.run("XlsparingRun")
    spares = by_part(excel, "Spares list", "Spares")
    excel.enter("Spares list", find(excel, "Spares list", "Spares", down=1), [[999.0]])
    excel.click("export", str(tmp_path / "meeting"))
    assert "typed on Spares list is not in the export" in excel.messages[-1]
    book = openpyxl.load_workbook(tmp_path / "meeting.xlsx")
    assert "Parts" not in book.sheetnames
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    rows = {row[0]: row for row in book["Spares list"].values}
    assert {part: rows[part][rows["Part"].index("Spares")] for part in spares} == spares


def test_the_ribbon_adds_a_sheet_whose_scenarios_a_run_compares(excel, template):
    excel.open(template("backorders"))
    excel.click("scenarios")
    assert excel.values("Scenarios", "A4:B4") == [["Scenario", "Budget"]]
    excel.enter("Scenarios", "A5:B5", [["Lean", 10.0]])
    excel.click("run")
    assert excel.values("Comparison", find(excel, "Comparison", "Lean", 1)) == [[10]]
