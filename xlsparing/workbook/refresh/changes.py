"""What a Refresh changed, in sentences and row by row."""

import datetime as dt
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import pandas as pd

from xlsparing.studies.framework.prose import counted
from xlsparing.studies.framework.report import ColumnFormat, Listing, Report, Section, Text
from xlsparing.studies.framework.study import Study
from xlsparing.tables.grid import Cell
from xlsparing.tables.table import Table
from xlsparing.tables.values.cells import as_text, listed, quoted
from xlsparing.workbook.cells import display_value
from xlsparing.workbook.importing import read_columns
from xlsparing.workbook.own_columns import own_name
from xlsparing.workbook.refresh.merging import Merged

SHEET = "What changed"
MAX_LISTED = 20_000


class Change(NamedTuple):
    """One row of the list."""

    sheet: str
    item: str
    change: str
    column: str = ""
    before: Cell = None
    after: Cell = None


@dataclass
class Changes:
    """The sentences and the list, for every table."""

    sentences: list[str] = field(default_factory=list)
    rows: list[Change] = field(default_factory=list)


_Columns = Mapping[str, tuple[str, Sequence[Cell]]]  # by name: the heading and the values


def compare(study: Study, merged: Merged, changes: Changes) -> None:
    """Add how one table differs. What the planner typed for a row that has gone is listed too."""
    old, new, sheet = merged.old, merged.new, merged.new.spec.sheet
    if old is None:
        return
    before, after = _columns(study, old), _columns(study, new)
    was, now = _labels(old, merged.key), _labels(new, merged.key)
    gone = sorted(set(range(len(old))) - set(merged.old_rows))
    for row in gone:
        typed = [
            Change(sheet, was[row], "gone", heading, _shown(values[row]))
            for name, (heading, values) in before.items()
            if name in merged.theirs and display_value(values[row]) is not None
        ]
        changes.rows += typed or [Change(sheet, was[row], "gone")]
    added = [Change(sheet, now[n], "new") for n, row in enumerate(merged.old_rows) if row < 0]
    edits = list(_edits(sheet, now, merged.old_rows, before, after))
    changes.rows += [*added, *(edit for _, edit in edits)]
    changed = len({row for row, _ in edits})
    noun = "part" if new.spec.key == ("part",) else "row"
    changes.sentences.append(
        f"{sheet} has {counted(len(new), noun)}: {len(added):,} new, {changed:,} changed and "
        f"{len(new) - len(added) - changed:,} as before. {counted(len(gone), noun)} "
        f"{'has' if len(gone) == 1 else 'have'} gone."
    )
    changes.sentences += _about_columns(merged, before, after, bool(added))


def report(source: str, changes: Changes) -> Report:
    """The sheet."""
    sections: list[Section] = [
        Text(changes.sentences[0], "lead"),
        *map(Text, changes.sentences[1:]),
    ]
    rows = changes.rows
    if len(rows) > MAX_LISTED:
        # What the planner typed is nowhere else now, so it is never cut.
        theirs = [row for row in rows if row.change not in ("new", "changed")]
        rest = [row for row in rows if row.change in ("new", "changed")]
        rows = theirs + rest[: max(MAX_LISTED - len(theirs), 0)]
        sections.append(Text(f"These are {len(rows):,} of the {len(changes.rows):,} changes."))
    frame = pd.DataFrame(rows, columns=list(Change._fields), dtype=object)
    shown = Change._fields[frame["sheet"].nunique() < 2 :]
    if rows:
        sections.append(Listing(frame, [ColumnFormat(name, name.title()) for name in shown]))
    return Report(SHEET, f"What {source} changed", sections)


def _columns(study: Study, table: Table) -> _Columns:
    read = {
        f"period {c.field.name}" if c.period else c.field.name: (c.field.heading, c.values)
        for c in read_columns(study, table)
    }
    return read | {
        own_name(c.heading): (c.heading, c.values.tolist())
        for c in table.carried
        if c.values is not None
    }


def _labels(table: Table, key: Sequence[str]) -> list[str]:
    columns = [table.values[name].tolist() for name in key]
    return [", ".join(filter(None, map(as_text, row))) for row in zip(*columns, strict=True)]


def _edits(
    sheet: str, labels: Sequence[str], old_rows: Sequence[int], before: _Columns, after: _Columns
) -> Iterator[tuple[int, Change]]:
    shared = [(after[name][0], before[name][1], after[name][1]) for name in after if name in before]
    for row, old_row in enumerate(old_rows):
        for heading, was, now in shared if old_row >= 0 else ():
            if was[old_row] != now[row] and not _same(was[old_row], now[row]):
                values = _shown(was[old_row]), _shown(now[row])
                yield row, Change(sheet, labels[row], "changed", heading, *values)


def _same(one: Cell, other: Cell) -> bool:
    first, second = display_value(one), display_value(other)
    if isinstance(first, int | float) and isinstance(second, int | float):
        return math.isclose(first, second, rel_tol=1e-12)
    return as_text(first) == as_text(second)


def _shown(cell: Cell) -> Cell:
    return as_text(cell) if isinstance(cell, dt.date) else display_value(cell)


def _about_columns(merged: Merged, before: _Columns, after: _Columns, added: bool) -> Iterator[str]:
    def periods(these: _Columns, those: _Columns) -> str:
        names = [
            h for name, (h, _) in these.items() if name.startswith("period ") and name not in those
        ]
        return f"{names[0]} to {names[-1]}" if len(names) > 2 else listed(names)

    if merged.new.history and (gained := periods(after, before)):
        yield f"The history gains {gained}."
    if merged.new.history and (lost := periods(before, after)):
        yield f"The history no longer has {lost}."
    if merged.kept:
        blank = ", blank in the new rows" if added else ""
        yield f"Kept, as the file has no such column{blank}: {_names(merged.kept.values())}."
    if count := sum(map(len, merged.filled.values())):
        names = _names(after[name][0] for name in merged.filled)
        yield f"Kept, as the file still has a blank there: {counted(count, 'cell')} of {names}."
    if merged.dropped:
        yield f"Gone with the earlier file: {_names(merged.dropped.values())}."
    if fresh := [
        h for n, (h, _) in after.items() if n not in before and not n.startswith("period ")
    ]:
        yield f"New in this file: {_names(fresh)}."
    for name in after.keys() & before.keys() & set(merged.new.columns):
        if after[name][0] != before[name][0]:
            yield f"{quoted(before[name][0])} is now {quoted(after[name][0])}."


def _names(headings: Iterable[str]) -> str:
    return listed([quoted(heading) for heading in headings])
