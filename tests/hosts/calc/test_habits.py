"""A planner's habits, with real keys and clicks in real Calc."""

import shutil
from pathlib import Path

import pytest

from tests.hosts import pasted
from tests.hosts.calc import keys, sheets
from tests.hosts.calc.session import MARKS
from xlsparing import studies
from xlsparing.studies.framework.run import run_example
from xlsparing.workbook.live import headlines
from xlsparing.workbook.results import freshness

pytestmark = MARKS
RELEASED = Path(__file__).parents[2] / "formats" / "1" / "templates" / "availability.xlsm"


@pytest.fixture(params=["new", "released"])
def document(request, calc, template, tmp_path):
    old = request.param == "released"
    return calc.open(shutil.copy(RELEASED, tmp_path / "released.xlsm") if old else template())


def grid(document, reference):
    return [list(row) for row in sheets.cell(document, reference).getDataArray()]


def test_sorting_before_any_run_keeps_300_pasted_rows_and_an_added_column_whole(calc, document):
    rows = pasted.own_list(300)
    keys.paste(calc, document, "Parts!A4", [pasted.HEADINGS, *rows])
    assert keys.type_in(calc, document, sheets.cell(document, "Parts!M4"), "Maximum stock") == ""
    assert keys.type_in(calc, document, sheets.cell(document, "Parts!M5"), "2") == ""
    keys.sort_descending(calc, document, "Parts!F6")
    after = grid(document, "Parts!A5:M304")
    assert [row[:8] for row in after] == sorted(rows, key=lambda row: -row[5])
    assert [(row[0], row[12]) for row in after if row[12] != ""] == [(rows[0][0], 2)]


def test_a_run_fits_formats_validation_and_live_columns_to_a_pasted_list(calc, document):
    rows = pasted.own_list(60)
    # As Paste Special does with values only, this leaves the example's formats in place.
    sheets.cell(document, "Parts!A4:H64").setDataArray([pasted.HEADINGS, *rows])
    assert sheets.cell(document, "Parts!E5").String == "2000.0%"
    assert calc.click(document, "Optimize") == ""
    assert sheets.errors(document) == []
    assert grid(document, "Parts!A4:H64") == [pasted.HEADINGS, *rows]
    assert sheets.cell(document, "Parts!E5").String == "20"
    assert sheets.cell(document, "Parts!I4").String == "Pipeline (live)"
    assert [row[0] for row in grid(document, "Parts!I5:I64")] == pytest.approx(
        pasted.pipelines(rows)
    )
    before = sheets.find(document, "Results", "Backorders before", down=1).Value
    figure = sheets.find(document, "Start", "Expected backorders", right=1)
    assert figure.Value == pytest.approx(before)
    assert headlines.UNFITTED not in sheets.text(document, "Start")
    assert freshness.CURRENT in sheets.text(document, "Results")
    assert keys.type_in(calc, document, sheets.cell(document, "Parts!E5"), "45") == ""
    assert figure.Value > before
    assert "whole number" in keys.type_in(calc, document, sheets.cell(document, "Parts!C64"), "1.5")


def test_the_first_sheet_shows_no_figure_for_a_paste_that_has_not_been_fitted(calc, template):
    document = calc.open(template())
    keys.paste(calc, document, "Parts!A4", [pasted.HEADINGS, *pasted.own_list(6)])
    assert headlines.UNFITTED in sheets.text(document, "Start")
    assert sheets.find(document, "Start", "Value of the stock on hand", right=1).String == ""


def test_a_formula_that_names_a_released_table_survives_and_takes_in_pasted_rows(calc, tmp_path):
    document = calc.open(shutil.copy(RELEASED, tmp_path / "released.xlsm"))
    assert not document.DatabaseRanges.hasByName("PartsTable")
    area = sheets.cell(document, "Parts!A4:L29").RangeAddress
    document.DatabaseRanges.addNewByName("PartsTable", area)
    mine = sheets.cell(document, "Start!G1")
    mine.Formula = "=COUNTA(INDEX(PartsTable;0;1))"
    sheets.cell(document, "Parts!A4:H44").setDataArray([pasted.HEADINGS, *pasted.own_list(40)])
    assert calc.command(document, "run") == ""
    document.calculateAll()
    assert mine.Value == 41


def test_the_examples_flying_days_are_said_with_their_effect_on_a_pasted_list(calc, template):
    document = calc.open(template())
    assert sheets.cell(document, "Parts!G4").String == "TTRD (flying days)"
    keys.paste(calc, document, "Parts!A4", pasted.BY_FLYING)
    assert calc.click(document, "Optimize") == ""
    assert "pipelines of 6 parts 52% larger" in sheets.text(document, "Checks")


def test_a_target_may_be_typed_as_95_or_95_percent_or_as_a_fraction(calc, template):
    document = calc.open(template())
    sheets.setting(document, "budget").String = ""
    target, costs = sheets.setting(document, "target"), set()
    for typed in ("95", "95%", "0.95"):
        assert keys.type_in(calc, document, target, typed) == ""
        assert target.String == "95.0%"
        assert calc.click(document, "Optimize") == ""
        costs.add(sheets.find(document, "Results", "Cost", down=1).Value)
    assert costs == {run_example(studies.load("availability"), target=0.95).summary["cost"]}
    assert "such as 95%" in keys.type_in(calc, document, target, "950")


def test_a_released_workbook_queries_a_target_that_calc_has_shrunk_and_then_takes_it(
    calc, tmp_path
):
    document = calc.open(shutil.copy(RELEASED, tmp_path / "released.xlsm"))
    sheets.setting(document, "budget").String = ""
    target = sheets.setting(document, "target")
    assert keys.type_in(calc, document, target, "0.95") == ""
    assert calc.click(document, "Optimize") == ""
    assert "is only 0.95%. If you meant 95%" in sheets.text(document, "Checks")
    assert keys.type_in(calc, document, target, "95%") == ""
    assert target.Value == 0.95


def test_formulas_that_point_at_a_headline_figure_survive_more_sentences(calc, template):
    document = calc.open(template())
    assert calc.click(document, "Optimize") == ""
    by_name, by_cell = sheets.cell(document, "Start!G1"), sheets.cell(document, "Start!G2")
    assert keys.type_in(calc, document, by_name, "=result_cost+0") == ""
    by_cell.Formula = "=$Results.A7"
    assert (by_name.Value, by_cell.Value) == (160_000, 160_000)
    sheets.cell(document, "Parts!A5").String = "My own part"
    sheets.setting(document, "budget").Value = 13_000
    assert calc.click(document, "Optimize") == ""
    assert "Flying days is 20" in sheets.text(document, "Checks")
    assert (
        by_name.Value
        == by_cell.Value
        == sheets.find(document, "Results", "Cost", down=1).Value
        <= 13_000
    )


def test_an_edited_buy_cell_is_said_at_once_and_a_sort_is_not(calc, template):
    document = calc.open(template())
    assert calc.click(document, "Optimize") == ""
    buy, status = (
        sheets.find(document, "Buy list", "Buy", down=3),
        sheets.cell(document, "Buy list!A3"),
    )
    first = sheets.find(document, "Buy list", "Part", down=1)
    keys.sort_descending(calc, document, "Buy list!" + first.AbsoluteName.rpartition(".")[2])
    assert status.String == freshness.CURRENT
    assert keys.type_in(calc, document, buy, "7") == ""
    assert status.String.startswith(freshness.EDITED)
    assert "Fixed stock" in status.String
