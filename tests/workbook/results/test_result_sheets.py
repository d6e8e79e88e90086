import datetime as dt
from dataclasses import replace
from functools import cache

import pytest

from tests.workbook.painting import Book
from xlsparing import studies
from xlsparing.checks import Check, Place
from xlsparing.checks.sheet import SHEET_RENDERER
from xlsparing.studies.availability import airline
from xlsparing.studies.framework.run import run_example
from xlsparing.workbook.drawing.cells import sheet_of
from xlsparing.workbook.results import checks_sheet

# Planners' formulas use these, so a name may be added, but none may go or move.
NAMES = {
    "availability": "cost units_to_buy availability_before availability_after backorders_before "
    "backorders_after",
    "backorders": "cost units_to_buy backorders_before backorders_after",
    "protection": "spares value shortfall cost level_of_the_stock level_of_the_list",
    "network": "cost units_to_buy backorders availability saved_by_depot_stock",
    "reorder": "stock_value parts_changed cost surplus_value dead_stock_value",
    "repair": "cost downtime_cost repair_cost units_down required_available",
    "alerts": "expected last_year pool short installed",
}


@cache
def pages(name):
    return {page.name: page for page in Book(name).press().pages}


@pytest.mark.parametrize("name", NAMES)
def test_the_headline_figures_have_their_names_in_row_7(name):
    found = [(each, cell.a1()) for each, cell in pages(name)["Results"].names.items()]
    wanted = [
        (f"result_{each}", f"{c}7") for each, c in zip(NAMES[name].split(), "ABCDEF", strict=False)
    ]
    assert found[: len(wanted)] == wanted


@pytest.mark.parametrize("name", studies.NAMES)
def test_results_have_the_date_and_labelled_markers(name):
    page = pages(name)["Results"]
    days = [dt.date.today() - dt.timedelta(days) for days in (0, 1)]
    assert any(day.isoformat() in sheet_of(page).cells[1, 0] for day in days)
    marked = [t for plot in page.plots for t in plot.traces if t.marker and t.y.height == 1]
    assert all(trace.label for trace in marked[:1])
    assert all(plot.legend for plot in page.plots if any(t in marked for t in plot.traces))


def test_a_figure_keeps_its_cell_when_others_come_and_go():
    book = Book("backorders")
    before = book.press().pages[0].names
    book.set("aircraft", 10)
    with_fleet = book.press().pages[0].names
    assert with_fleet.items() > before.items()
    book.set("aircraft", None)
    assert book.press().pages[0].names == with_fleet
    assert book.sheets["Results"].cells[with_fleet["result_availability_after"][:2]] == "–"


def test_every_result_sheet_names_the_currency():
    shown = [page for page in pages("backorders").values() if not page.hidden]
    assert all("Money is in 10,000 yuan." in sheet_of(page).cells[1, 0] for page in shown)


@pytest.mark.parametrize(
    ("name", "sheet"),
    [("availability", "Buy list"), ("protection", "Spares list"), ("network", "Buy list")],
)
def test_a_buy_lists_total_is_the_cost_of_the_plan(name, sheet):
    (totals,) = [row for row in sheet_of(pages(name)[sheet]).cells.tolist() if row[0] == "Total"]
    assert run_example(studies.load(name)).summary["cost"] in totals


@pytest.mark.parametrize("name", ["availability", "network"])
def test_the_curve_prints_as_a_chart_without_its_rows(name):
    page = pages(name)["Curve"]
    printed = sheet_of(page).cells[: page.print_area.height, : page.print_area.width]
    assert page.plots[0].area.corners[2] < page.print_area.height
    assert not any(isinstance(cell, int | float) for cell in printed.ravel())


def test_a_finding_about_many_parts_is_one_row_that_names_them():
    book = Book("availability")
    for row in (4, 5, 7):
        book.type("Parts", row, 7, None)
    book.press()
    (row,) = [row for row in book.sheets["Checks"].cells.tolist() if "has no price" in str(row)]
    assert row[:4] == ["warning", "Parts", "H5:H6, H8", "74ACO, 74ANO, 74AMO"]


def test_a_long_group_counts_the_parts_that_it_does_not_name():
    checks = [
        Check.note("reading.dash_as_zero", Place("Parts", f"B{n}", f"P{n}")) for n in range(1, 101)
    ]
    (row,) = checks_sheet.report(checks, SHEET_RENDERER).sections[1].frame.to_dict("records")
    assert row["cell"] == "B1:B100"
    assert row["about"].endswith("P25 and 75 more")


def test_a_comparison_at_a_level_that_nobody_would_stock_to_is_left_out():
    study = studies.load("availability")
    small, usual = (run_example(study, budget=budget) for budget in (6_000, 290_000))
    assert small.summary["equal_protection"]["level"] < 0.5
    assert ["same level" in " ".join(each.answer) for each in (small, usual)] == [False, True]


def test_on_the_demos_airline_fleet_protecting_every_part_alike_costs_twice_as_much():
    summary = run_example(replace(studies.load("availability"), example=airline.example)).summary
    assert summary["parts"] == 147
    assert summary["equal_protection"]["cost"] > 2 * summary["cost"]


def test_the_answer_counts_as_many_warnings_as_the_checks_sheet_has_rows():
    checks = [Check.warning("repair.queue_at_cap", cap=5, share=s) for s in (0.1201, 0.1202, 0.3)]
    _, listing = checks_sheet.report(checks, SHEET_RENDERER).sections
    assert len(checks_sheet.cautions(checks, SHEET_RENDERER)) == len(listing.frame) == 2
