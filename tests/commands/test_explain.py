"""Explain finds the row of any list, and gives no figure for one that is out of date."""

import re
from pathlib import Path

import numpy as np
import pytest

from tests.commands.explaining import explain, said, solved
from tests.workbook.painting import Book
from xlsparing import studies
from xlsparing.commands import last_run, memory
from xlsparing.commands.dispatch import perform
from xlsparing.commands.recognition import recognise
from xlsparing.commands.requests import ExplainCell
from xlsparing.studies.framework.report import Listing
from xlsparing.tables.grid import Sheet
from xlsparing.workbook.drawing.cells import display_values
from xlsparing.workbook.drawing.layout import STATUS_ROW
from xlsparing.workbook.results import freshness

CASES = Path(__file__).parents[1] / "cases"
FLEET = {"aircraft": 12, "hours_per_month": 200}
SUBJECTS = {"part", "name", "what", "state", "option"}
MAX_WALKED = 12  # rows of one list, evenly spaced
MOVES = """\
Part,Site,Demand per year,NRTS,Base time (days),Shipping time (days),Depot time (days),Price,Stock
PUMP,Depot,,,,,40,900,0
PUMP,North,24,100%,0,5,40,900,0
PUMP,South,2,100%,0,5,40,900,6
"""


@pytest.fixture
def book():
    book = Book("availability")
    book.press()
    return book


def forget():
    """As when the workbook is opened on another day."""
    memory._last.clear()
    memory._kept.clear()


def first_row(cells, values):
    """Where a list begins, whatever its headings are. A tiny number may be drawn as 0."""
    return next(
        number
        for number, row in enumerate(cells.tolist())
        if all(cell in (value, 0) for cell, value in zip(row, values, strict=False))
    )


def walk(book):
    """Explain some rows of every list that names something. Gives the messages by sheet."""
    sheets = list(book.sheets.values())
    run, found = last_run.last_run(recognise(sheets), sheets, simulated=False), {}
    for report in (each for each in run.result.reports() if not each.is_empty):
        cells = book.sheets[report.sheet].cells
        for listing in (each for each in report.sections if isinstance(each, Listing)):
            names = [column.name for column in listing.columns]
            is_policy = "policy" in names and run.result.study == "repair"
            if listing.frame.empty or not (SUBJECTS.intersection(names) or is_policy):
                continue
            top = first_row(cells, [display_values(listing.frame[n][:1])[0] for n in names])
            for row in np.unique(np.linspace(0, len(listing.frame) - 1, MAX_WALKED).astype(int)):
                reply = explain(book, report.sheet, top + int(row))
                assert reply.explained, (report.sheet, row, reply)
                assert len(reply.message) < 800 and reply.message.endswith(".")
                assert not re.search(r"\bnan\b|\binf\b|None|\de[-+]\d|[{}]|  ", reply.message)
                found.setdefault(report.sheet, []).append(reply.message)
            assert not explain(book, report.sheet, top - 1).explained
    return found


@pytest.mark.parametrize("name", studies.NAMES)
def test_every_list_of_every_example_is_explained(name):
    book = Book(name)
    book.press()
    wanted = {
        "availability": {"Results", "Buy list", "Plan"},
        "backorders": {"Results", "Buy list", "Plan"},
        "protection": {"Results", "Spares list"},
        "network": {"Stock grid", "Buy list", "Plan"},
        "reorder": {"Min Max changes", "Actions", "Order list", "Surplus", "Plan", "For the ERP"},
        "alerts": {"Results", "Report", "Watch list", "Spares", "Life", "Removal rate"},
        "repair": {"Results", "Policy", "Procedure", "All policies"},
    }
    assert walk(book).keys() >= wanted[name]


@pytest.mark.parametrize(
    ("study", "files", "settings", "sheet", "words"),
    [
        ("availability", "essentiality", {"budget": 60_000}, "Actions", "on the shelf"),
        ("availability", "essentiality", {"budget": 60_000}, "Plan", "before it grounds"),
        ("availability", "essentiality", {"budget": 6e4, "method": "marginal"}, "Steps", "Step 1 "),
        ("availability", "money/pool", {"aog_cost": 50_000}, "Own or pool", "pool's fee"),
        ("availability", "money/loan", {"aog_cost": 50_000}, "Plan", "you borrow"),
        ("availability", "money/redundancy", {"budget": 50_000}, "Plan", "An aircraft needs"),
        ("availability", "money/kit", {"budget": 5e4, "mission_days": 30}, "Plan", "no resupply"),
        ("protection", "essentiality", {}, "Spares list", "against a target"),
        (
            "network",
            "provisioning/one-list provisioning/stations",
            {"target_availability": 0.9999},
            "Station kits",
            "to replace",
        ),
        ("reorder", "orders/spike-after", {"target": 0.95}, "Decisions", "Max"),
    ],
)
def test_the_lists_of_a_planners_own_file_are_explained(
    tmp_path, study, files, settings, sheet, words
):
    paths = [CASES / f"{name}.csv" for name in files.split()]
    fleet = {} if study == "reorder" else FLEET
    found = walk(solved(tmp_path, study, *paths, **fleet | settings))
    assert any(words in message for message in found[sheet])


def test_many_components_are_explained_on_actions_and_by_chapter(tmp_path):
    rows = [
        f"P{part},{21 + part % 2},{2023 + month // 12}-{1 + month % 12:02}-28,{900 + 7 * month}"
        for part in range(11)
        for month in range(36)
        for _ in range(6 if part == 0 and month > 32 else 1)
    ]
    book = solved(tmp_path, "alerts", "\n".join(["Part,ATA,Removal date,Hours at removal", *rows]))
    found = walk(book)
    assert found.keys() >= {"Actions", "Report", "Report tables"}
    assert any("ATA 22 had" in message for message in found["Report tables"])
    alert = said(book, "Report", "P0")
    assert "had 18 unscheduled removals, or 6 per month" in alert and "so it was in alert" in alert


def test_a_move_gives_the_risks_at_both_ends(tmp_path):
    book = solved(tmp_path, "network", MOVES, budget=0, redistribute="yes")
    message = next(each for each in walk(book)["Moves"] if "to North" in each)
    assert re.match(r"Move \d of PUMP from South to North", message)
    assert "North needs about 24 a year" in message and "at South you run short" in message


def test_one_sites_limit_is_not_given_as_the_reason_for_a_whole_part(tmp_path):
    text = MOVES.replace("Stock", "Fixed stock").replace("900,0", "900,")
    book = solved(tmp_path, "network", text, budget=9000)
    assert "you fixed its stock" in said(book, "Plan", "South")
    assert "Buy 10 of PUMP" in (whole := said(book, "Stock grid", "PUMP")) and "fixed" not in whole


def test_a_sites_cell_of_the_grid_is_explained_for_that_site():
    book = Book("network")
    book.press()
    row, column = (
        book.find("Stock grid", "Radar transceiver")[0],
        book.find("Stock grid", "North")[1],
    )
    assert "Radar transceiver at North" in explain(book, "Stock grid", row, column).message
    assert "Over all sites" in explain(book, "Stock grid", row).message


def test_a_sort_other_headings_and_rows_above_change_nothing(book):
    before, cells = said(book, "Plan", "74ADO"), book.sheets["Plan"].cells.tolist()
    top = book.find("Plan", "74ACO")[0]
    rows = [*cells[: top - 1], ["A note"], ["Material", "Other"], *reversed(cells[top:])]
    book.sheets["Plan"] = Sheet.from_rows("Plan", rows)
    assert said(book, "Plan", "74ADO") == before


def test_a_numbered_a_renamed_and_an_input_sheet_say_the_same(book):
    before = said(book, "Plan", "74ADO")
    book.type("Plan", 20, 0, "ordered on Monday")
    book.press()
    book.sheets["Mine"] = Sheet("Mine", book.sheets.pop("Buy list").cells)
    assert {said(book, sheet, "74ADO") for sheet in ("Plan 2", "Mine", "Parts")} == {before}


def test_the_last_run_is_not_made_again(book, monkeypatch):
    monkeypatch.setattr(last_run, "run_study", None)
    assert said(book, "Buy list", "74ADO")


def test_a_workbook_that_was_saved_and_opened_is_explained_alike(book):
    before = said(book, "Plan", "74ADO")
    for name, sheet in book.sheets.items():
        rows = [
            [float(f"{c:.15g}") if type(c) in (int, float) else c for c in r] for r in sheet.cells
        ]
        book.sheets[name] = Sheet.from_rows(name, rows)
    assert said(book, "Plan", "74ADO") == before
    forget()
    assert said(book, "Plan", "74ADO") == before


@pytest.mark.parametrize("reopened", [False, True])
def test_a_simulated_run_is_explained_on_its_own_sheet_too(book, reopened):
    before = said(book, "Plan", "74ADO")
    book.set("simulated_removals", 2000)
    book.press(simulate=True)
    if reopened:
        forget()
    assert said(book, "Plan", "74ADO") == said(book, "Simulation", "74ADO") == before


def test_with_scenarios_it_is_the_main_run_that_is_explained(book):
    before = said(book, "Plan", "74ADO")
    book.sheets["Scenarios"] = Sheet.from_rows("Scenarios", [["Scenario", "budget"], ["Less", 5e4]])
    book.press()
    forget()
    assert said(book, "Plan", "74ADO") == before
    assert said(book, "Scenario changes", "74ADO").endswith(f"other scenarios. {before}")


def assert_refused(book, sheet, words):
    reply = explain(book, sheet, book.find(sheet, "74ADO")[0])
    assert not reply.explained and words in reply.message and not re.search(r"\d", reply.message)


@pytest.mark.parametrize("sheet", ["Plan", "Parts"])
def test_changed_inputs_get_no_figure(book, sheet):
    book.set("budget", 160_001)
    assert_refused(book, sheet, "inputs have changed")


def test_after_reopening_the_sheets_own_status_tells_of_changed_inputs(book):
    forget()
    book.type("Results", STATUS_ROW, 0, freshness.CHANGED)
    assert_refused(book, "Plan", "inputs have changed")


@pytest.mark.parametrize(("budget", "words"), [(90_000, "not as a run"), ("lots", "have changed")])
def test_with_no_status_either_a_change_still_gets_no_figure(book, budget, words):
    forget()
    book.set("budget", budget)
    assert_refused(book, "Plan", words)


def test_an_edited_quantity_and_a_sheet_of_an_earlier_run_get_no_figure(book):
    book.type("Buy list", book.find("Buy list", "74ADO")[0], book.find("Buy list", "Buy")[1], 3)
    assert_refused(book, "Buy list", "it was edited")
    book.type("Plan", 20, 0, "ordered on Monday")
    book.set("budget", 90_000)
    book.press()
    assert_refused(book, "Plan", "earlier run")


def test_a_workbook_that_was_never_run_says_so():
    assert_refused(Book("availability"), "Parts", "Press Run first")


@pytest.mark.parametrize("sheet", ["Start", "Curve", "Checks"])
def test_a_row_that_names_nothing_gets_one_line(book, sheet):
    for row in range(min(len(book.sheets[sheet].cells), 35)):
        reply = explain(book, sheet, row)
        assert not reply.explained and "Select" in reply.message and "\n" not in reply.message


def test_a_workbook_of_results_alone_is_explained_from_its_cells(book):
    rows, row = book.sheets["Plan"].cells.tolist(), book.find("Plan", "74ADO")[0]
    alone = perform(ExplainCell(rows, rows[row], sheet="Plan", sheets=[book.sheets["Plan"]]))
    assert alone == perform(ExplainCell(rows, rows[row]))
    assert alone.message.startswith("Buy 12 of 74ADO, for a stock of 19")
