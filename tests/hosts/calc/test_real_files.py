"""Public files, imported and then run by a real click in Calc."""

import pytest

from tests.commands.templates import write_template
from tests.hosts.calc import keys, sheets
from tests.hosts.calc.session import MARKS

pytestmark = MARKS


def test_the_imported_raf_file_gives_the_optimal_backorders(calc, tmp_path, real_file):
    write_template("backorders", book := tmp_path / "raf.xlsm", [real_file("raf-demand.xls")])
    document = calc.open(book)
    sheets.setting(document, "budget").Value = 1_000_000
    sheets.setting(document, "demand").String = "poisson"
    assert calc.click(document, "Optimize") == ""
    shown = document.Sheets.getByName("Results").getCellRangeByName("A1:Z20").getDataArray()
    numbers = [cell for row in shown for cell in row if isinstance(cell, float)]
    assert pytest.approx(1288.8396, abs=5e-5) in numbers
    assert sheets.errors(document) == []


def test_the_plants_file_goes_from_import_to_a_replay_by_clicks(calc, tmp_path, real_file):
    files = {"Source": real_file("plant-stores.xls"), "Destination": tmp_path / "store.xlsm"}
    assert "7,024 parts" in calc.command(calc.new(), "import/reorder", **files)
    document = calc.documents()["store.xlsm"]
    calc.maximise(document)
    keys.type_in(calc, document, sheets.setting(document, "target"), "90%")
    assert calc.click(document, "Optimize") == ""
    rows = sheets.cell(document, "Results!A1:B60").getDataArray()
    present, proposed = [lines for policy, lines in rows if policy in ("Present", "Proposed")][2:]
    assert 0.8 < present < 1 and 0.8 < proposed < 1
    assert {"Min Max changes", "Order list", "For the ERP"} <= set(document.Sheets.ElementNames)
