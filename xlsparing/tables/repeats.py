"""Events that are listed twice, as they are where two exports overlap."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from xlsparing.checks import Check
from xlsparing.tables.grid import address
from xlsparing.tables.headings.rivals import ChosenColumn, Region
from xlsparing.tables.keys import owners_of
from xlsparing.tables.values.cells import Indices
from xlsparing.tables.values.parsing import missing

_FEWEST_PAIRS = 5  # a store may well issue the same twice in a day, but not so many times running


def repeated_span(region: Region, moments: Indices, column: int) -> list[Check]:
    """A warning if, from one date to another, every row of a ledger has an exact copy."""
    cells = region.candidate.sheet.cells
    kinds = owners_of([cells[region.rows, each.column] for each in region.candidate.headings])
    copied = np.bincount(kinds)[kinds] > 1
    _, days = np.unique(moments, return_inverse=True)
    broken = np.bincount(days, ~copied) > 0
    spans, doubled = np.cumsum(broken)[days], ~broken[days]
    earlier = np.unique(kinds, return_index=True)[1][kinds]
    again = doubled & (earlier != np.arange(len(kinds)))
    pairs = np.bincount(spans, doubled & ~again)
    return _twice(region, again & (pairs[spans] >= _FEWEST_PAIRS), earlier, column)


def repeated_units(region: Region, taken: Mapping[str, ChosenColumn]) -> list[Check]:
    """A warning if one unit is removed twice on one date, with all else the same."""
    if not region.candidate.spec.events or not {"serial", "date"} <= taken.keys():
        return []
    cells = region.candidate.sheet.cells
    kinds = owners_of([cells[region.rows, each.index] for each in taken.values()])
    earlier = np.unique(kinds, return_index=True)[1][kinds]
    named = ~missing(taken["serial"].values.array) & ~missing(taken["date"].values.array)
    return _twice(region, named & (earlier != np.arange(len(kinds))), earlier, taken["date"].index)


def _twice(region: Region, again: NDArray[np.bool_], earlier: Indices, column: int) -> list[Check]:
    if not again.any():
        return []
    first, count = int(again.argmax()), int(again.sum())
    more = f", and {count - 1:,} more repeat others" if count > 1 else ""
    message = (
        f"This row repeats row {region.rows[earlier[first]] + 1}{more}. Every copy was counted. "
        "If two exports overlap, remove the duplicates."
    )
    place = address(int(region.rows[first]), column)
    return [Check("warning", message, region.candidate.sheet.name, place).beside_answer()]
