"""Scenarios, overrides and a fill-rate target, with real keys and clicks in real Calc."""

import pytest

import xlsparing
from tests.commands.templates import write_template
from tests.hosts.calc import keys, sheets
from tests.hosts.calc.session import MARKS
from tests.hosts.calc.test_importing import by_part
from xlsparing.workbook.results import freshness

pytestmark = MARKS


def test_the_menu_adds_a_sheet_whose_scenarios_the_button_compares(calc, template):
    document = calc.open(path := template())
    calc.maximise(document)
    assert "Scenarios" not in document.Sheets.ElementNames
    assert "One row for each scenario" in keys.menu(calc, document, "w", "s")

    def enter(row, heading, text):
        keys.type_in(calc, document, sheets.find(document, "Scenarios", heading, down=row), text)

    enter(1, "Scenario", "Goal")
    enter(1, "Target availability", "99%")
    enter(2, "Scenario", "Busy")
    enter(2, "Demand factor", "1.2")
    assert calc.click(document, "Optimize") == ""
    rows = {row[0]: row for row in sheets.cell(document, "Comparison!A1:C15").getDataArray()}
    assert rows["Goal"][1] == 227_000
    alone = xlsparing.run("availability", path, demand_scale=1.2).summary["availability"]
    assert rows["Busy"][2] == pytest.approx(alone)
    enter(2, "Demand factor", "1.3")
    assert freshness.CHANGED in sheets.text(document, "Comparison")
    assert "are on the sheet" in keys.menu(calc, document, "w", "s")
    assert sheets.errors(document) == []


def test_a_fill_rate_target_is_met_around_a_fixed_part_and_simulated(calc, tmp_path):
    rows = "Part,Annual demand,TAT (days),Price,Fixed stock,Order multiple\n"
    (parts := tmp_path / "parts.csv").write_text(
        rows + "A,24,30,900,,\nB,12,60,50,,5\nC,6,30,400,,\n"
    )
    write_template("backorders", tmp_path / "plan.xlsm", [parts])
    document = calc.open(tmp_path / "plan.xlsm")
    calc.maximise(document)
    keys.type_in(calc, document, sheets.setting(document, "target_fill_rate"), "95%")
    keys.type_in(calc, document, sheets.find(document, "Parts", "Fixed stock", down=3), "7")
    assert calc.click(document, "Simulate") == ""
    stock = by_part(document, "Plan", "New stock")
    assert stock["C"] == 7 and stock["B"] in (5, 10)
    assert sheets.find(document, "Results", "Fill rate after", down=1).Value >= 0.95
    assert sheets.find(document, "Simulation", "Fill rate", right=2).Value > 0.94
    assert sheets.errors(document) == []
