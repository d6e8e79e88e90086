"""A table's chosen columns put together, with their defaults."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlsparing.checks import Check
from xlsparing.tables.headings.matching import Strength
from xlsparing.tables.headings.rivals import ChosenColumn, Region
from xlsparing.tables.table import Table
from xlsparing.tables.values.cells import Indices, placed
from xlsparing.tables.values.parsing import nothing, unfilled, with_defaults

Combiner = Callable[[ChosenColumn], tuple[NDArray[Any], list[Check]]]


def assemble_table(
    region: Region,
    taken: Mapping[str, ChosenColumn],
    owners: Indices | None = None,
    combine: Combiner | None = None,
) -> tuple[Table, list[Check]]:
    """The table of the columns `taken`, and an error for each required cell that is blank.

    With `owners`, it has only the first row of each owner. `combine` then gives a column's values
    with each owner's one value in all its rows, and says what it did.
    """
    spec, sheet = region.candidate.spec, region.candidate.sheet
    first = np.ones(len(region.rows), dtype=bool)
    if owners is not None:
        first[:] = False
        first[np.unique(owners, return_index=True)[1]] = True
    checks: list[Check] = []
    blank: set[str] = set()
    values, count = {}, int(np.count_nonzero(first))
    for field in spec.fields:
        if not (each := taken.get(field.name)):
            # One read-only value for every row, since most fields of a long table are absent.
            values[field.name] = np.broadcast_to(with_defaults(field, nothing(field, 1)), count)
            continue
        array, found = combine(each) if combine else (each.values.array, [])
        checks += found
        # Rows with no key are not one owner's, so each of them is a fault.
        among = np.ones_like(first) if field.name in spec.key else first
        checks += placed(unfilled(each.column, array, among), sheet.name, region.rows, each.index)
        values[field.name] = with_defaults(field, array[first])
        if array.dtype.kind == "f" and np.isnan(array[:1]).all() and np.isnan(array).all():
            blank.add(field.name)
    table = Table(
        spec,
        sheet.name,
        region.rows[first],
        {name: each.index for name, each in taken.items()},
        values,
        {name: each.values.unit for name, each in taken.items() if each.values.unit},
        mapped=frozenset(n for n, each in taken.items() if each.match.strength == Strength.MAPPED),
        blank=frozenset(blank),
        derived=frozenset(name for name, each in taken.items() if each.beside),
        turned=sheet.origin.turned,
        headings={name: each.column.label for name, each in taken.items()},
        filled_with=sheet.origin.filled_with,
    )
    return table, checks
