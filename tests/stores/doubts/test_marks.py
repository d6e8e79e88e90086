"""An unread column that sets some rows apart is said beside the answer, with a cure that works."""

import re

import pytest

from tests.tables.sheets import beside_answer, stores

PARTS = ["1180-33", "2207-01", "3350-12"]


def listing(heading, cells):
    rows = [[part, 2400, 30, 2, cell] for part, cell in zip(PARTS, cells, strict=True)]
    return [["Part", "MTBUR", "TAT (days)", "Stock", heading], *rows]


@pytest.mark.parametrize(
    ("heading", "cells", "kept"),
    [
        ("Obsolete", ["N", "Y", "N"], [0, 2]),
        ("DF at plant level", ["X", None, None], [1, 2]),
        ("Active", [1, 1, 0], [0, 1]),
        ("Xq", ["Obsolete", "Current", "Superseded"], [1]),
        ("A/C type", ["A320", "B737", "A320"], [0, 2]),
        ("No of aircraft", [12, 12, 4], [0, 1]),
    ],
)
def test_the_filter_that_is_offered_keeps_the_right_rows(heading, cells, kept):
    rows = listing(heading, cells)
    line, values = re.search(r"map (where .*?)=(.*?)\. If", beside_answer(stores(rows))).groups()
    mended = stores(rows, **{line: values})
    assert mended.tables["parts"].texts("part").tolist() == [PARTS[n] for n in kept]


@pytest.mark.parametrize(
    ("heading", "cells", "cause"),
    [
        ("Cond", ["SV", "U/S", "BER"], '"U/S" or "BER", yet their stock counts as usable'),
        ("Xq", ["OH", "AR", "NE"], '"AR", yet their stock counts as usable'),
        ("SLED", ["2090-03-31", "2019-01-31", None], "past, such as 2019-01-31"),
        ("Alternate P/N", [None, "3350-12", None], "names other parts of this list"),
    ],
)
def test_stock_that_cannot_be_used_or_can_be_shared_is_said(heading, cells, cause):
    rows = listing(heading, cells)
    assert cause in beside_answer(stores(rows))
    assert not beside_answer(stores(rows, **{heading: "ignore"}))


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Obsolete", ["N", "N", None]),
        ("Active", ["Y", "Y", "Y"]),
        ("Condition", ["SV", "NE", "OH"]),
        ("Origin", ["US", "AR", "NE"]),
        ("Superseded by", ["-", None, "-"]),
        ("Alternate P/N", ["1180-33", "X-1", None]),
        ("Last counted", ["2019-01-31"] * 3),
    ],
)
def test_a_column_that_marks_no_row_raises_no_alarm(heading, cells):
    assert not beside_answer(stores(listing(heading, cells)))
