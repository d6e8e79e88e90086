"""Rows that two overlapping exports both hold, and parts that they spell in two ways."""

import numpy as np
import pytest

from tests.tables.sheets import beside_answer, stores

LEDGER = ["Part", "Date", "Qty"]
ISSUES = [[f"P{n % 3}", f"2024-{n // 2 + 1:02}-{10 + n % 2}", n % 4 + 1] for n in range(24)]


@pytest.mark.parametrize("order", [list, sorted, reversed])
def test_an_overlap_is_counted_in_any_order(order):
    told = beside_answer(stores([LEDGER, *order(ISSUES[:14] + ISSUES[8:])]))
    assert "and 5 more repeat others. Every copy was counted" in told


def test_the_first_copy_is_named_with_the_row_that_it_repeats():
    told = beside_answer(stores([LEDGER, *ISSUES[:14], *ISSUES[8:]]))
    assert told.startswith("Data!B16: This row repeats row 10,")


def test_like_issues_on_one_day_are_no_overlap():
    rng = np.random.default_rng(3)
    days = np.datetime64("2024-01-01") + rng.integers(0, 366, 900).astype("timedelta64[D]")
    rows = [[f"P{rng.integers(6)}", str(day), 1] for day in np.sort(days)]
    assert len(set(map(tuple, rows))) < 800
    assert "repeat" not in beside_answer(stores([LEDGER, *rows]))


def test_rows_with_documents_of_their_own_are_no_overlap():
    rows = [[*row, f"D{n}"] for n, row in enumerate(ISSUES * 2)]
    assert not beside_answer(stores([[*LEDGER, "Document"], *rows]))


@pytest.mark.parametrize("names", [("000123", "123"), ("ab-1", "AB-1")])
def test_two_spellings_that_split_a_parts_demand_are_said(names):
    rows = [[name, f"2024-{month:02}-15", 2] for month in (1, 2, 3) for name in names]
    assert f'"{names[1]}" was read as different' in beside_answer(stores([LEDGER, *rows]))
