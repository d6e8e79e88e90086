"""What a Refresh changed, in sentences and row by row."""

import datetime as dt
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import pandas as pd

from xlsparing.checks.prose import counted, listed
from xlsparing.studies.framework.report import ColumnFormat, Listing, Report, Section, Text
from xlsparing.tables.grid import Cell
from xlsparing.tables.headings.words import without_unread_mark
from xlsparing.tables.table import Table
from xlsparing.tables.values.cells import as_text, quoted
from xlsparing.workbook.drawing.cells import display_value
from xlsparing.workbook.live.columns import InputColumn
from xlsparing.workbook.refresh.columns import Columns
from xlsparing.workbook.refresh.merging import MergedTable
from xlsparing.workbook.refresh.row_work import RowWork

SHEET = "What changed"
MAX_LISTED = 20_000
MAX_BLANKS_LISTED = 20  # periods that went from blank to 0, or back
_ROUTINE = ("new", "back", "changed")


class Change(NamedTuple):
    """One row of the list."""

    sheet: str
    item: str
    change: str
    column: str = ""
    before: Cell = None
    after: Cell = None


class _Edit(NamedTuple):
    row: int
    column: InputColumn
    before: Cell
    after: Cell

    @property
    def is_of_a_blank_period(self) -> bool:
        """Whether it lies only between a blank and 0, as when the mapping for blanks is changed."""
        return self.column.period and not any(map(display_value, (self.before, self.after)))


@dataclass
class Changes:
    """The sentences and the list, for every table."""

    sentences: list[str] = field(default_factory=list)
    rows: list[Change] = field(default_factory=list)
    unlisted: int = 0  # cells that a sentence counts

    def __bool__(self) -> bool:
        return bool(self.rows or self.unlisted)


def compare(merged: MergedTable, changes: Changes) -> None:
    """Add how one table differs. What the planner typed for a row that has gone is listed too."""
    old, new, sheet = merged.old, merged.new, merged.new.spec.sheet
    if old is None:
        return
    was, now = _labels(old, new), _labels(new, old)
    gone = sorted(set(range(len(old))) - set(merged.old_rows))
    for row in gone:
        typed = _typed(sheet, was[row], "gone", merged.work.get(row, RowWork()))
        changes.rows += typed or [Change(sheet, was[row], "gone")]
    changes.rows += [
        Change(sheet, now[row], "removed", without_unread_mark(heading), _shown(value))
        for row, heading, value in merged.lost
    ]
    added = [
        Change(sheet, now[n], "back" if n in merged.back else "new")
        for n, row in enumerate(merged.old_rows)
        if row < 0
    ]
    edits = sorted(_edits(merged), key=lambda edit: edit.row)
    blanks = [edit for edit in edits if edit.is_of_a_blank_period]
    if len(blanks) > MAX_BLANKS_LISTED:
        edits = [edit for edit in edits if not edit.is_of_a_blank_period]
    else:
        blanks = []
    changes.unlisted += len(blanks)
    changes.rows += added + [
        Change(sheet, now[row], "changed", _heading(column), _shown(before), _shown(after))
        for row, column, before, after in edits
    ]
    changed = len({edit.row for edit in (*edits, *blanks)})
    noun = "part" if new.spec.key == ("part",) else "row"
    changes.sentences.append(
        f"{sheet} has {counted(len(new), noun)}: {len(added):,} new, {changed:,} changed and "
        f"{len(new) - len(added) - changed:,} as before. {counted(len(gone), noun)} "
        f"{'has' if len(gone) == 1 else 'have'} gone."
    )
    if count := sum(edit.after == 0 for edit in blanks):
        changes.sentences.append(f"The history now has 0 in {counted(count, 'blank cell')}.")
    if count := sum(edit.before == 0 for edit in blanks):
        changes.sentences.append(
            f"The history is now blank in {counted(count, 'cell')} that had 0."
        )
    if count := len(merged.work.keys() & set(gone)):
        changes.sentences.append(
            f"What you added to {counted(count, noun)} is kept, in case of a return."
        )
    if count := len(set(merged.back) - {row for row, _, _ in merged.lost}):
        changes.sentences.append(f"What you had added to {counted(count, noun)} is back.")
    if count := len(merged.lost):
        changes.sentences.append(
            f"{SHEET} lists {counted(count, 'value')} of yours that found no place."
        )
    changes.sentences += _describe_columns(merged, bool(added))


def report(source: str, changes: Changes) -> Report:
    """The sheet."""
    sections: list[Section] = [
        Text(changes.sentences[0], "lead"),
        *map(Text, changes.sentences[1:]),
    ]
    rows = changes.rows
    if len(rows) > MAX_LISTED:
        # What the planner typed is no longer to be seen anywhere else, so it is never cut.
        theirs = [row for row in rows if row.change not in _ROUTINE]
        rest = [row for row in rows if row.change in _ROUTINE]
        rows = theirs + rest[: max(MAX_LISTED - len(theirs), 0)]
        sections.append(Text(f"These are {len(rows):,} of the {len(changes.rows):,} changes."))
    frame = pd.DataFrame(rows, columns=list(Change._fields), dtype=object)
    shown = Change._fields[frame["sheet"].nunique() < 2 :]
    if rows:
        sections.append(Listing(frame, [ColumnFormat(name, name.title()) for name in shown]))
    return Report(SHEET, f"What {source} changed", sections)


def _typed(sheet: str, item: str, change: str, work: RowWork) -> list[Change]:
    cells = [(heading, _shown(value)) for heading, value in work.typed.values()]
    cells += [(f"Comment on {h or item}", m.comment) for h, m in work.marks.values() if m.comment]
    return [Change(sheet, item, change, without_unread_mark(h), value) for h, value in cells]


def _labels(table: Table, other: Table) -> list[str]:
    """A table with no key, such as a log of removals, knows its rows by their texts and dates."""
    spec = table.spec
    names = spec.key or [f.name for f in spec.fields if f.kind in ("text", "date")]
    shared = [name for name in names if name in table and name in other] or table.columns
    columns = [table.values[name].tolist() for name in shared]
    return [", ".join(filter(None, map(as_text, row))) for row in zip(*columns, strict=True)]


def _edits(merged: MergedTable) -> Iterator[_Edit]:
    pairs = [(row, old_row) for row, old_row in enumerate(merged.old_rows) if old_row >= 0]
    for name, column in merged.after.items():
        if earlier := merged.before.get(name):
            was, now = earlier.shown, column.shown
            for row, old_row in [pair for pair in pairs if now[pair[0]] != was[pair[1]]]:
                if not _same(was[old_row], now[row]):
                    yield _Edit(row, column, earlier.values[old_row], column.values[row])


def _same(first: Cell, second: Cell) -> bool:
    if isinstance(first, int | float) and isinstance(second, int | float):
        return math.isclose(first, second, rel_tol=1e-12)
    return as_text(first).casefold() == as_text(second).casefold()


def _shown(cell: Cell) -> Cell:
    return as_text(cell) if isinstance(cell, dt.date) else display_value(cell)


def _describe_columns(merged: MergedTable, added: bool) -> Iterator[str]:
    def periods(these: Columns, those: Columns) -> str:
        names = [_heading(c) for name, c in these.items() if c.period and name not in those]
        return f"{names[0]} to {names[-1]}" if len(names) > 2 else listed(names)

    before, after = merged.before, merged.after
    if merged.new.history and (gained := periods(after, before)):
        yield f"The history gains {gained}."
    if merged.new.history and (lost := periods(before, after)):
        yield f"The history no longer has {lost}."
    if merged.kept:
        blank = ", blank in the new rows" if added else ""
        yield f"Kept, as the file has no such column{blank}: {_names(merged.kept.values())}."
    if count := sum(merged.filled.values()):
        names = _names(merged.filled)
        yield f"Kept, as the file still has a blank there: {counted(count, 'cell')} of {names}."
    if merged.dropped:
        yield f"Gone with the earlier file: {_names(merged.dropped.values())}."
    if fresh := [_heading(c) for name, c in after.items() if name not in before and not c.period]:
        yield f"New in this file: {_names(fresh)}."
    for name in (name for name in merged.new.columns if name in before):
        if (was := _meaning(before[name])) != (now := _meaning(after[name])):
            yield f"{quoted(was)} is now {quoted(now)}."


def _meaning(column: InputColumn) -> str:
    """Our heading, which changes with a column's unit and not with the file's word for it."""
    return without_unread_mark(column.field.heading)


def _heading(column: InputColumn) -> str:
    return without_unread_mark(column.own_heading or column.field.heading)


def _names(headings: Iterable[str]) -> str:
    return listed([quoted(without_unread_mark(heading)) for heading in headings])
