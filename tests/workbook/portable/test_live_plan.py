"""The portable workbooks as somebody with no add-in uses them, in IronCalc."""

import ironcalc
import numpy as np
import openpyxl
import pandas as pd
import pytest

import xlsparing
from tests.commands.templates import write_template
from tests.regenerate import PORTABLE_STUDIES, ROOT
from xlsparing.files.reading import read_sheets
from xlsparing.functions import EBO, SPARES_MARGINAL
from xlsparing.functions.native_marginal import TOO_LARGE
from xlsparing.workbook.portable import live_plan

START, PARTS, PLAN = range(3)
FIRST_PART = 5
FLEET = {"aircraft": 12, "hours_per_month": 200, "budget": 90_000}


class Book:
    def __init__(self, path):
        self.model = ironcalc.load_from_xlsx(str(path), "en", "UTC", "en")
        names = read_sheets(path)[START].cells[:, 4].tolist()
        self.settings = {name: row for row, name in enumerate(names, 1)}

    def type(self, sheet, row, column, *values):
        for at, value in enumerate(values, column):
            if value == "":
                self.model.clear_cell_contents(sheet, row, at)
            else:
                self.model.set_user_input(sheet, row, at, str(value))

    def set(self, **settings):
        for name, value in settings.items():
            self.type(START, self.settings[name], 2, value)

    def read(self):
        """The message, the five figures, and each part's units to buy."""
        self.model.evaluate()

        def cell(row, column):
            return self.model.get_cell_value(PLAN, row, column)

        rows = [row for row in range(9, 9 + live_plan.MIN_ROWS) if cell(row, 1)]
        figures = [cell(6, column) for column in range(1, 6)]
        return cell(4, 1), figures, {cell(row, 1): cell(row, 3) for row in rows}


def downloaded(study):
    return Book(ROOT / "workbooks" / f"{study}-portable.xlsx")


def fleet_list(**columns):
    random, size = np.random.default_rng(3), 15
    usual = {
        "Part": [f"P{number}" for number in range(size)],
        "Description": "Valve",
        "MTBD": random.integers(500, 9000, size),
        "QPA": random.integers(1, 4, size),
        "Repair time (days)": random.integers(10, 60, size),
        "Price": random.lognormal(7, 1, size).round(2),
        "Stock": random.integers(0, 3, size),
    }
    return pd.DataFrame(usual | columns)


def imported(folder, frame, study="availability", **settings):
    frame.to_csv(source := folder / "parts.csv", index=False)
    write_template(study, path := folder / "book.xlsx", [source], True, None, FLEET | settings)
    return path


@pytest.mark.parametrize("study", PORTABLE_STUDIES)
def test_the_committed_workbook_is_what_new_writes_today(study, tmp_path):
    write_template(study, tmp_path / "new.xlsx", portable=True)
    committed, new = (
        {
            (s.title, c.coordinate): getattr(c.value, "text", c.value)
            for s in book
            for r in s
            for c in r
        }
        | {name: each.attr_text for name, each in book.defined_names.items()}
        for book in map(
            openpyxl.load_workbook,
            (ROOT / "workbooks" / f"{study}-portable.xlsx", tmp_path / "new.xlsx"),
        )
    )
    # The last digit of a computed number differs from one machine to another.
    new |= {at: pytest.approx(v, rel=1e-13, abs=0) for at, v in new.items() if isinstance(v, float)}
    assert committed == new, "run: python -m tests.regenerate"


def test_the_plan_and_its_curve_follow_the_budget():
    book = downloaded("availability")
    message, figures, buy = book.read()
    assert (message, list(buy.values())) == ("", [0, 0, 13, 0, 11])
    assert figures == pytest.approx([160_000, 155_000, 24, 0.593257, 0.959725], abs=1e-6)
    book.set(budget=60_000)
    _, figures, buy = book.read()
    settings = {"budget": 60_000, "method": "marginal"}
    run = xlsparing.run("availability", ROOT / "workbooks" / "availability.xlsm", **settings)
    assert list(buy.values()) == run.tables["plan"]["buy"].tolist()
    assert figures[1::3] == pytest.approx([run.summary["cost"], run.summary["availability"]])
    costs = [book.model.get_cell_value(PLAN, 9 + point, 15) for point in range(live_plan.POINTS)]
    assert costs == sorted(costs) and costs[0] == 0 and 110_000 < costs[-1] <= 120_000


@pytest.mark.parametrize("study", PORTABLE_STUDIES)
@pytest.mark.parametrize(
    "columns",
    [
        {},
        {"On order": 1, "In repair": [0, 1, 2] * 5, "Backordered": [1, 0, 0] * 5},
        {"Scrap rate": 0.2, "Lead time (days)": 120, "Recommended quantity": 2, "VMR": 1},
    ],
)
def test_an_imported_list_has_the_plan_of_the_study(study, columns, tmp_path):
    path = imported(tmp_path, fleet_list(**columns), study)
    run = xlsparing.run(study, path, method="marginal")
    message, figures, buy = Book(path).read()
    assert (message, list(buy.values())) == ("", run.tables["plan"]["buy"].tolist())
    measure = run.summary["availability" if study == "availability" else "ebo"]
    assert figures[1::3] == pytest.approx([run.summary["cost"], measure])
    stored = openpyxl.load_workbook(path, data_only=True)[live_plan.SHEET]
    assert [cell.value for cell in stored[6][:5]] == pytest.approx(figures)


@pytest.mark.parametrize(
    ("columns", "settings", "said"),
    [
        ({"Essentiality": "go"}, {}, 'The "Essentiality" column needs the Optimize button'),
        ({"Minimum stock": 1}, {}, 'The "Minimum stock" column needs'),
        ({"Replaced by": ["P1"] + [None] * 14}, {}, "column needs the Optimize button"),
        ({"VMR": 2}, {}, "Lumpy demand"),
        ({"Backordered": 5}, {}, "owed more units than it owns"),
        ({}, {"aog_cost": 900}, "on Start needs the Optimize button"),
        ({}, {"budget": None}, "Enter the Budget"),
        ({"MTBD": 0.5}, {}, TOO_LARGE),
    ],
)
def test_what_it_cannot_plan_is_said_in_place_of_a_plan(columns, settings, said, tmp_path):
    path = imported(tmp_path, fleet_list(**columns), **settings)
    message, figures, buy = Book(path).read()
    assert said in message and not any(figures) and not buy
    assert openpyxl.load_workbook(path, data_only=True)[live_plan.SHEET]["A4"].value == message


@pytest.mark.parametrize(
    ("row", "column", "values", "said"),
    [
        (4, 9, ["Essentiality"], "has a new column"),
        (4, 3, ["Lead time (days)"], '"Lead time (years)" has changed'),
        (8, 1, ["LRU 4", 3], 'has no number under "Lead time (years)"'),
        (6, 6, [""], "nothing under Pipeline"),
        (8, 1, ["lru 1 ", 1, 1, 1], "listed twice"),
        (505, 1, ["LRU 4", 1, 1, 1], "outside the 500 rows"),
        (5, 4, ["'6000"], 'under "Price" must be'),
        (5, 2, [-1], 'under "Demand rate (per year)" must be'),
        (5, 5, [1.5], live_plan.UNUSABLE),
        (6, 1, [""], "but no part"),
        (8, 1, ["Total", 5.5, 3, 12], "row of totals"),
    ],
)
def test_an_edit_that_it_cannot_follow_takes_the_plan_away(row, column, values, said):
    book = downloaded("backorders")
    book.type(PARTS, row, column, *values)
    message, figures, buy = book.read()
    assert said in message and figures == [""] * 5 and not buy


def test_a_list_can_be_typed_in_place_of_the_example_with_a_note_beside_it():
    book = downloaded("backorders")
    book.model.delete_rows(PARTS, FIRST_PART + 1, 2)
    book.type(PARTS, 4, 9, "Supplier (not used)")
    book.type(PARTS, FIRST_PART + 1, 1, "Pump", 2, 1, 4, 1)
    book.type(PARTS, FIRST_PART + 400, 1, "Seal", 3, 1)
    message, figures, buy = book.read()
    new_stock = SPARES_MARGINAL([2, 2, 3], [4, 4, 0], 33, [0, 1, 0])
    assert buy == dict(zip(("LRU 1", "Pump", "Seal"), new_stock - [0, 1, 0], strict=True))
    assert message == f"{live_plan.NOT_BOUGHT}1"
    assert figures[4] == pytest.approx(EBO([2, 2, 3], new_stock).sum())


@pytest.mark.parametrize(
    ("heading", "typed", "said"),
    [
        ("2025-02", "'60", "under the periods must be"),
        ("2025-02", -12, "under the periods must be"),
        ("Scrap rate", 20, 'under "Scrap rate" must be'),
        ("VMR", "'4", 'under "VMR" must be'),
        ("Repair time (days)", "", "no repair or lead time"),
    ],
)
def test_a_cell_that_a_formula_would_misread_is_named(heading, typed, said, tmp_path):
    frame = fleet_list(**{"VMR": 1, "Scrap rate": 0.0, "2025-01": 2, "2025-02": 0, "2025-03": 1})
    frame["Lead time (days)"] = [None] * 14 + [90]
    frame.loc[14, "Repair time (days)"] = None
    path = imported(tmp_path, frame.drop(columns="MTBD"), demand="poisson")
    book, headings = Book(path), read_sheets(path)[PARTS].cells[FIRST_PART - 2].tolist()
    assert book.read()[0] == ""
    book.type(PARTS, FIRST_PART, headings.index(heading) + 1, typed)
    message, _, buy = book.read()
    assert said in message and not buy


def test_a_setting_out_of_its_range_is_named():
    book = downloaded("availability")
    book.set(flying_days=200)
    assert "Flying days" in book.read()[0]


def test_typing_over_a_quantity_changes_no_figure_and_is_said():
    book = downloaded("availability")
    _, before, _ = book.read()
    book.type(PLAN, 11, 3, 5)
    assert book.read()[:2] == (live_plan.EDITED, before)
