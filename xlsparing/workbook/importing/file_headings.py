"""Gives a template's columns back their file's headings, where another study reads those its way.

One study takes a file's "Min" for the present Min, and another for the least to hold. So that the
second reads what it would have read in the file, it is shown the file's heading again. No cell
moves, so a column keeps its number throughout.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from xlsparing.stores.inspection import InspectedColumn, InspectedTable, inspect_tables
from xlsparing.stores.jargon import in_jargon
from xlsparing.stores.merging import STOCK_LOCATION
from xlsparing.tables.carried import SEVERAL
from xlsparing.tables.fields import TableSpec
from xlsparing.tables.grid import Sheet
from xlsparing.tables.headings.matching import match
from xlsparing.tables.headings.words import UNREAD_MARK, without_unread_mark
from xlsparing.tables.table import Table
from xlsparing.tables.values.cells import as_text, blanks
from xlsparing.workbook.importing.own_columns import own_name, own_names

_ROWS_TRIED = 200


@dataclass(frozen=True, eq=False)
class HeldTable:
    """A template's parts list, the row of its headings, and what its file had."""

    table: Table
    sheet: Sheet
    top: int
    in_file: Sequence[InspectedColumn]
    supplied: Collection[str]

    @property
    def traced(self) -> dict[int, InspectedColumn]:
        """By column of the template, the one column of the file that it came from."""
        found = {}
        for at, name in names_by_column(self.table).items():
            theirs = [c for c in self.in_file if (c.read_as or own_name(c.heading)) == name]
            if len(theirs) == 1 and name in self.supplied:
                found[at] = theirs[0]
        return found

    @property
    def spare(self) -> set[int]:
        """The columns that the template left for the planner, who has not used them."""
        return {
            at
            for at, name in names_by_column(self.table).items()
            if name not in self.supplied and blanks(self.sheet.cells[self.table.rows, at]).all()
        }


def names_by_column(table: Table) -> dict[int, str]:
    """The name by which an import's state knows each column, but for the history's."""
    own = zip(table.carried, own_names(table.carried), strict=True)
    return {each.column: name for each, name in own} | {at: n for n, at in table.columns.items()}


def sheet_for(spec: TableSpec, held: HeldTable, mapped: Collection[str]) -> Sheet:
    """The sheet as a study with this `spec` is to read it. The `mapped` fields stay as they are."""
    traced, fields = held.traced, {field.name for field in spec.fields}
    unused = {at: _unread(held, at) for at in held.spare}
    theirs = {at: column.heading for at, column in traced.items() if not column.ignored}
    trial = _with_headings(held, unused | theirs, held.top + _ROWS_TRIED)
    tables = inspect_tables([spec], [trial]).tables
    read_as = {column.column: column.read_as for table in tables[:1] for column in table.columns}
    # What only the first study reads is known for what it is, and needs no doubt raised about it.
    foreign = [at for name, at in held.table.columns.items() if name not in fields]
    unused |= {at: _unread(held, at) for at in foreign if at not in traced and not read_as.get(at)}
    restored = {}
    for at, heading in theirs.items():
        before, after = traced[at].read_as, read_as.get(at, "")
        if before:
            same = before in fields and (before in mapped or after in ("", before))
        else:  # a rival to a column that is read stays marked as not used
            same = not after or after in held.table
        if not same:
            restored[at] = heading
    return _with_headings(held, unused | restored)


def lost_headings(spec: TableSpec, held: HeldTable) -> list[str]:
    """The file's columns that `spec` would read, and that were merged or left out on the way."""
    whole = [
        column
        for at, column in held.traced.items()
        if SEVERAL not in held.sheet.cells[held.table.rows, at].tolist()
    ]
    own = {field.name for field in held.table.spec.fields}
    new = [in_jargon(f) for f in spec.fields if f.name not in own and not f.awaits_a_setting]
    lost = []
    for column in held.in_file:
        if column in whole or column.ignored or column.read_as in held.supplied:
            continue
        if column.read_as in ("", STOCK_LOCATION.name):
            wanted = any(match(field, column.heading) for field in new)
        else:
            wanted = column.read_as in own and any(f.name == column.read_as for f in spec.fields)
        if wanted:
            lost.append(column.heading)
    return lost


def as_read_now(shown: InspectedTable, held: HeldTable, now: InspectedTable) -> InspectedTable:
    """The file's table, with each column that the template holds as it is read `now`."""
    by_column = {column.column: column for column in now.columns}
    changed = {
        column: replace(column, read_as=by_column[at].read_as, unit=by_column[at].unit)
        for at, column in held.traced.items()
        if at in by_column and by_column[at].read_as != column.read_as
    }
    return replace(shown, columns=tuple(changed.get(each, each) for each in shown.columns))


def _unread(held: HeldTable, at: int) -> str:
    return without_unread_mark(as_text(held.sheet.cells[held.top, at])) + UNREAD_MARK


def _with_headings(held: HeldTable, headings: Mapping[int, str], rows: int | None = None) -> Sheet:
    cells = held.sheet.cells[:rows].copy()
    for at, heading in headings.items():
        cells[held.top, at] = heading
    return Sheet(held.sheet.name, cells) if rows else replace(held.sheet, cells=cells)
