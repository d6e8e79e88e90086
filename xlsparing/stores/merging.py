"""Several rows of one part as one: a ledger's dated rows, or its stock by location or batch."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlsparing.checks import Check, IgnoreColumn, Phrase, Place
from xlsparing.stores.history.sequence import places_in_a_day
from xlsparing.tables.fields import Field
from xlsparing.tables.headings.matching import Strength
from xlsparing.tables.headings.rivals import ChosenColumn, Region
from xlsparing.tables.keys import owners_of
from xlsparing.tables.table import History
from xlsparing.tables.values.cells import Indices, findings, placed, quoted
from xlsparing.tables.values.parsing import missing
from xlsparing.tables.values.profile import profile

Floats = NDArray[np.float64]

STOCK_LOCATION = Field(
    "stock_location",
    "Stock location",
    "text",
    "Where a row's stock is, or its batch. A part's rows are added up.",
)
_PRICE_DRIFT = 1.5  # a ledger's prices for one part differ by less; its amounts differ by more


@dataclass(frozen=True, eq=False)
class Merger:
    """Whose each row is. The rows of a ledger have `moments`, and those of locations `places`.

    Rows that are `repeated` each give the whole of their owner's amounts.
    """

    owners: Indices
    moments: Indices | None = None
    places: tuple[int, ...] = ()
    repeated: bool = False


def merge_column(
    region: Region, taken: ChosenColumn, merger: Merger, typed: bool
) -> tuple[NDArray[Any], list[Check]]:
    """In each row, its owner's one value. A ledger's price may move, and if `typed` its stock."""
    field, array, owners = taken.match.field, taken.values.array, merger.owners
    source = _first_filled(array, owners)
    differing = np.flatnonzero(~missing(array) & (array != array[source]))
    heading, place = taken.column.label, region.place(taken.index)
    if merger.moments is None and merger.places and field.adds_up:
        numbers = array if array.dtype == float else profile(array).numbers
        what = Phrase("stores.a_column", heading=heading)
        sums, checks = _added(place, what, numbers[:, None], owners, field.name == "stock")
        total = sums[owners, 0]
        if array.dtype != float:
            return np.array([f"{n:.15g}" if n == n else "" for n in total], dtype=object), checks
        return total, checks
    if not len(differing) or field.only_shown:
        return array[source], []
    if field.is_extra:
        order = np.argsort(array, kind="stable")
        least = np.empty_like(array)
        least[order] = array[order][_first_filled(array[order], owners[order])]
        return least, [Check.note("stores.least_used", place, heading=heading)]
    count = len(np.unique(owners[differing]))
    if merger.moments is None and merger.places and field.kind == "money":
        priced = np.bincount(owners, array > 0)
        mean = np.bincount(owners, np.nan_to_num(array)) / np.maximum(priced, 1)
        warning = Check.warning("stores.mean_price_used", place, heading=heading, parts=count)
        return np.where(priced[owners], mean[owners], array[source]), [warning.beside_answer()]
    drifts = (
        field.kind == "money"
        and np.median(_spread(array, owners)[owners[differing]]) < _PRICE_DRIFT
    )
    told = field.name == "stock" and taken.match.strength == Strength.MAPPED
    if merger.moments is not None and (drifts or told or (typed and field.name == "stock")):
        if field.name == "stock" and merger.places:
            return _of_all_stores(region, taken, merger, merger.moments)
        latest = _latest(array, owners, merger.moments)
        if told:
            return array[latest], [Check.note("evidence.last_balance", place, heading=heading)]
        warning = Check.warning(
            "stores.latest_price_used" if drifts else "stores.latest_stock_used",
            place,
            heading=heading,
            parts=count,
        )
        return array[latest], [warning.beside_answer()]

    dispensable = not field.required and field.name != "currency"

    def describe(index: int) -> Phrase:
        other = source[index]
        return Phrase(
            "stores.rows_disagree",
            cell=taken.column.cell_is(index),
            row=int(region.rows[other]) + 1,
            other=quoted(taken.column.cells[other]),
            remedy=IgnoreColumn(heading),
            # A ledger can do without such a column, and a list's rows may be two parts.
            proposal=[IgnoreColumn(heading)] * (merger.moments is not None and dispensable),
        )

    found = findings("error", differing, describe)
    return array[source], placed(found, region.candidate.sheet.name, region.rows, taken.index)


def _latest(array: NDArray[Any], owners: Indices, moments: Indices) -> Indices:
    """For each row, the latest of its owner's that has a value."""
    order = np.lexsort((-places_in_a_day(owners, moments), -moments))
    latest = np.empty_like(order)
    latest[order] = order[_first_filled(array[order], owners[order])]
    return latest


def _of_all_stores(
    region: Region, taken: ChosenColumn, merger: Merger, moments: Indices
) -> tuple[Floats, list[Check]]:
    """In each row of a ledger, the sum of its part's latest balances in its stores."""
    array, cells = taken.values.array, region.candidate.sheet.cells
    stores = owners_of([merger.owners, *(cells[region.rows, each] for each in merger.places)])
    last = np.unique(_latest(array, stores, moments))
    sums = np.bincount(merger.owners[last], np.nan_to_num(array[last]))
    note = Check.note(
        "evidence.last_balances", region.place(taken.index), heading=taken.column.label
    )
    return sums[merger.owners].astype(float), [note]


def merge_history(region: Region, history: History, merger: Merger) -> tuple[History, list[Check]]:
    """The history of each part, over all its locations."""
    owners = merger.owners
    if merger.repeated:
        return replace(history, values=history.values[np.unique(owners, return_index=True)[1]]), []
    place = region.place(min(region.candidate.periods))
    values, checks = _added(place, Phrase("stores.the_history"), history.values, owners, False)
    return replace(history, values=values, columns=()), checks


def _added(
    place: Place, what: Phrase, values: Floats, owners: Indices, always: bool
) -> tuple[Floats, list[Check]]:
    """Each owner's sum. What is the same on all of every owner's rows is the owner's, repeated."""
    firsts = np.unique(owners, return_index=True)[1]
    if not always and np.array_equal(values, values[firsts][owners], equal_nan=True):
        said = Check.warning("stores.counted_once", place, what=what).beside_answer()
        return values[firsts], [said] if np.nansum(values) > np.nansum(values[firsts]) else []
    sums, filled = np.zeros((2, len(firsts), values.shape[1]))
    np.add.at(sums, owners, np.nan_to_num(values))
    np.add.at(filled, owners, ~np.isnan(values))
    note = Check.note("stores.added_up", place, what=what)
    return np.where(filled > 0, sums, np.nan), [note]


def _first_filled(array: NDArray[Any], owners: Indices) -> Indices:
    """For each row, the first of its owner's that has a value, or else itself."""
    filled = np.flatnonzero(~missing(array))
    having, where = np.unique(owners[filled], return_index=True)
    source = np.full(owners.max() + 1, -1)
    source[having] = filled[where]
    return np.where(source[owners] < 0, np.arange(len(owners)), source[owners])


def _spread(prices: Floats, owners: Indices) -> Floats:
    """Each owner's highest price over its lowest."""
    low, high = np.full(owners.max() + 1, np.inf), np.zeros(owners.max() + 1)
    np.minimum.at(low, owners[prices > 0], prices[prices > 0])
    np.maximum.at(high, owners[prices > 0], prices[prices > 0])
    return high / low
