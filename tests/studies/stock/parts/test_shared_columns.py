"""What is owned, essentiality and overrides, as any stock study reads them."""

import numpy as np
import pytest

from xlsparing.stores.reader import read_tables
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.stock.parts import essentiality, fields
from xlsparing.studies.stock.parts.limits import read_limits
from xlsparing.studies.stock.parts.owned import check_owned, stock_level
from xlsparing.tables.fields import TableSpec
from xlsparing.tables.grid import Sheet

ALL = (*fields.OWNED, *fields.ESSENTIALITY, *fields.OVERRIDES)
SETTINGS = Settings({"grace_days": essentiality.GRACE_DAYS}, {"grace_days": 7})


def table(columns, own=ALL):
    rows = [(f"P{n}", *row) for n, row in enumerate(zip(*columns.values(), strict=True))]
    spec = TableSpec("parts", "Parts", fields.parts_columns(own))
    sheet = Sheet.from_rows("Parts", [("Part", *columns), *rows])
    return read_tables([spec], [sheet], {}).tables["parts"]


def test_the_stock_level_is_on_hand_and_due_in_less_backorders():
    parts = table(
        {"On hand": [2, 0], "On order": [1, None], "In repair": [4, 1], "Backordered": [None, 3]}
    )
    assert stock_level(parts).tolist() == [7, -2]
    assert [c.cell for c in check_owned(parts) if c.level == "warning"] == ["E3"]


def test_a_study_that_does_not_list_a_group_does_not_read_it():
    parts = table({"Stock": [2], "On order": [1], "Fixed": [9], "ESS": [3]}, own=())
    assert stock_level(parts).tolist() == [2]
    assert not read_limits(parts).fixed.any()
    assert not essentiality.read_essentiality(parts, SETTINGS).matters


@pytest.mark.parametrize(
    ("ess", "mel", "days", "named", "grace", "cautions"),
    [
        (1, None, None, "no-go", 0, 0),
        ("Go if", None, None, "go-if", 7, 0),
        (3, None, None, "go", np.inf, 0),
        (3, None, 5, "go", 5, 0),
        (3, "C", None, "go", 10, 0),
        (None, None, None, "", 0, 0),
        (None, None, 4, "go-if", 4, 0),
        (2, "B", None, "go-if", 3, 0),
        (None, "Cat C", None, "go-if", 10, 0),
        ("MEL D", None, None, "go-if", 120, 0),
        (2, "A", 2, "go-if", 2, 0),
        (2, "A", None, "go-if", 0, 1),
        ("B", None, None, "go-if", 3, 1),
        (1, "C", None, "no-go", 0, 1),
        (2, "soon", None, "go-if", 7, 1),
        ("High", None, None, "High", 0, 1),
    ],
)
def test_grace_comes_from_the_row_then_its_category_then_the_setting(
    ess, mel, days, named, grace, cautions
):
    parts = table({"ESS": [ess], "MEL": [mel], "Grace (days)": [days], "Stock": [1]})
    found = essentiality.read_essentiality(parts, SETTINGS)
    assert (found.classes[0], found.grace_days[0]) == (named, grace)
    assert sum(check.prominent for check in found.checks) == cautions


@pytest.mark.parametrize(
    ("low", "high", "fixed", "multiple", "new_stock", "warnings"),
    [
        (None, None, None, None, 7, 0),
        (None, None, None, 0, 7, 0),
        (None, None, None, 4, 10, 0),
        (None, 9, None, 4, 6, 0),
        (11, None, None, 4, 14, 0),
        (3, 5, None, 4, 6, 1),
        (None, None, 3, None, 3, 0),
        (None, None, 0, None, 2, 1),
        (None, 4, 5, None, 5, 1),
        (None, None, 5, 4, 5, 1),
    ],
)
def test_a_wanted_stock_of_7_is_brought_within_the_overrides(
    low, high, fixed, multiple, new_stock, warnings
):
    headings = ("Minimum stock", "Maximum stock", "Fixed", "Order multiple", "Stock")
    parts = table({h: [v] for h, v in zip(headings, (low, high, fixed, multiple, 2), strict=True)})
    limits = read_limits(parts)
    assert limits.nearest(stock_level(parts), np.array([7])).tolist() == [new_stock]
    assert sum(check.level == "warning" for check in limits.checks) == warnings
