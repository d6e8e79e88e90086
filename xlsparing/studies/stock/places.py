"""Where a finding about many rows is put."""

from dataclasses import replace

from xlsparing.checks import Check, Place
from xlsparing.models.arrays import Bools
from xlsparing.tables.grid import address
from xlsparing.tables.table import Table


def at_first(table: Table, name: str, rows: Bools, check: Check) -> Check:
    """`check` at the column `name`, in the first of `rows`."""
    return check.at(table.place(name, int(rows.argmax())))


def history_place(table: Table) -> Place:
    """The first cell of the `table`'s history, for a finding about the whole of that."""
    assert table.history
    return Place(table.history.sheet, table.history.corner)


def demand_place(table: Table, row: int, period: int) -> Place:
    """The cell of one demand. If it is the sum of several, the part's own cell stands for it."""
    history, place = table.history, table.place("part", row)
    assert history
    if not history.columns or history.sheet != place.sheet or table.turned:
        return place
    return replace(place, cell=address(int(table.rows[row]), history.columns[period]))
