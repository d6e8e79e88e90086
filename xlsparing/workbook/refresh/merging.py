"""A newer file's table, with the columns that the planner added to the old one, row by row."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from xlsparing.studies.framework.study import Study
from xlsparing.tables.grid import Cell
from xlsparing.tables.history.ledger import HISTORY
from xlsparing.tables.table import CarriedColumn, Table
from xlsparing.tables.values.cells import is_blank
from xlsparing.tables.values.parsing import missing
from xlsparing.workbook.cells import stored_value
from xlsparing.workbook.importing import read_columns, spare_columns
from xlsparing.workbook.inputs import InputColumn
from xlsparing.workbook.own_columns import own_name, with_own_columns
from xlsparing.workbook.refresh.present import Present
from xlsparing.workbook.refresh.rows import Gaps, digests, identities
from xlsparing.workbook.review.attempt import column_names


@dataclass(frozen=True, eq=False)
class Merged:
    """`old_rows` has the old table's row for each new one, or -1 for a row that is new.

    `kept` and `dropped` are the old columns that the file lacks, by name: the planner's, and those
    that came from the earlier file. `theirs` has the planner's columns' places on the old sheet.
    `filled` has the new rows, by column, that both files leave blank and the planner filled in.
    """

    new: Table
    old: Table | None
    key: Sequence[str]
    old_rows: Sequence[int]
    columns: Sequence[InputColumn]
    kept: Mapping[str, str]
    dropped: Mapping[str, str]
    theirs: Mapping[str, int]
    filled: Mapping[str, Sequence[int]] = field(default_factory=dict)


def merge(
    study: Study, new: Table, present: Present | None, supplied: Collection[str], gaps: Gaps
) -> Merged:
    """`supplied` names the columns that came from the earlier file, and `gaps` its blank cells."""
    columns = read_columns(study, new, spare_columns(study, new.spec))
    old = present.table if present else None
    if not (present and old):
        whole = with_own_columns(new.spec, columns, new.carried)
        return Merged(new, None, (), [-1] * len(new), whole, {}, {}, {})
    key = _key(old, new)
    where = {identity: row for row, identity in enumerate(identities(old, key))}
    rows = [where.get(identity, -1) for identity in identities(new, key)]
    new, filled = _with_gaps_filled(new, old, rows, gaps)
    columns = read_columns(study, new, spare_columns(study, new.spec)) if filled else columns
    given = column_names(new)
    lacking = [
        (name, column)
        for column in read_columns(study, old)
        if (name := HISTORY if column.period else column.field.name) not in given
    ]
    own = {own_name(c.heading): c for c in old.carried if own_name(c.heading) not in given}
    theirs = {name: column for name, column in own.items() if name not in supplied}
    kept = {name: each.heading for name, each in theirs.items()}
    dropped = {name: each.heading for name, each in own.items() if name in supplied}
    for name, column in lacking:
        values = _moved(_as_typed(present, old, column), rows)
        heading = "History" if column.period else column.field.heading
        if name in supplied:
            dropped[name] = heading
        elif column.period or any(stored_value(value) is not None for value in values):
            kept[name] = heading
            columns = _with_column(columns, replace(column, values=values))
    carried = [*new.carried, *(_moved_column(each, rows) for each in theirs.values())]
    places = {name: each.column for name, each in theirs.items()}
    places |= {name: at for name, at in old.columns.items() if name not in (*given, *supplied)}
    whole = with_own_columns(new.spec, columns, carried)
    return Merged(new, old, key, rows, whole, kept, dropped, places, filled)


def _with_gaps_filled(
    new: Table, old: Table, rows: Sequence[int], gaps: Gaps
) -> tuple[Table, dict[str, list[int]]]:
    """What the planner typed in a blank of the earlier file stays while the file still lacks it."""
    names = [n for n in gaps if n in new and n in old and new.units.get(n) == old.units.get(n)]
    known, filled = digests(old) if names else [], {}
    for name in names:
        blank, typed = set(gaps[name].split(",")), ~missing(old.values[name])
        mine = [
            row
            for row in np.flatnonzero(missing(new.values[name])).tolist()
            if rows[row] >= 0 and typed[rows[row]] and known[rows[row]] in blank
        ]
        if mine:
            values = new.values[name].copy()
            values[mine] = old.values[name][[rows[row] for row in mine]]
            new, filled[name] = new.with_values({name: values}), mine
    return new, filled


def _key(old: Table, new: Table) -> list[str]:
    """A table with no key, such as a log of removals, knows its rows by their texts and dates."""
    spec = new.spec
    names = spec.key or [f.name for f in spec.fields if f.kind in ("text", "date")]
    shared = [name for name in names if name in old and name in new]
    return shared or [name for name in new.columns if name in old]


def _as_typed(present: Present, old: Table, column: InputColumn) -> Sequence[Cell]:
    """A blank cell was read as its default, and is to stay blank."""
    if column.period or column.field.default is None:
        return column.values
    typed = present.sheet.cells[old.rows, old.columns[column.field.name]].tolist()
    return [
        None if is_blank(cell) and value == column.field.default else value
        for cell, value in zip(typed, column.values, strict=True)
    ]


def _moved(values: Sequence[Cell], rows: Sequence[int]) -> list[Cell]:
    return [None if row < 0 else values[row] for row in rows]


def _moved_column(column: CarriedColumn, rows: Sequence[int]) -> CarriedColumn:
    values = np.empty(len(rows), dtype=object)
    if column.values is not None:
        values[:] = _moved(column.values.tolist(), rows)
    return replace(column, values=values)


def _with_column(columns: Sequence[InputColumn], added: InputColumn) -> list[InputColumn]:
    """It takes the place of its blank namesake, or else comes last before any history."""
    if any(column.field.name == added.field.name for column in columns):
        return [added if each.field.name == added.field.name else each for each in columns]
    return sorted([*columns, added], key=lambda column: column.period)
