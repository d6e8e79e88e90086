"""Lists that complete each other by part, as a stock list, a price list and a ledger do."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xlsparing.checks import Check, Phrase
from xlsparing.tables.fields import TableSpec
from xlsparing.tables.headings.overrides import Overrides
from xlsparing.tables.keys import find_rows
from xlsparing.tables.locating.candidate_table import CandidateTable
from xlsparing.tables.locating.rival_lists import joinable, lists_of
from xlsparing.tables.table import Table
from xlsparing.tables.values.parsing import nothing, with_defaults


def find_further_lists(
    spec: TableSpec, candidates: Sequence[CandidateTable], overrides: Overrides
) -> list[CandidateTable]:
    """The lists that only add columns to the main one. There are none if any two overlap.

    Of lists that overlap, the mapping may choose one by its sheet.
    """
    sheet = overrides.sheets.get(spec.name)
    lists = joinable(lists_of(spec, candidates), sheet)
    with_demand = any(each.periods or not each.lacks(history=False) for each in lists)

    def merit(each: CandidateTable) -> tuple[bool, ...]:
        whole = not each.lacks(history=False)
        told = each.sheet.name == sheet and bool(whole or each.periods or not with_demand)
        # A stock list leaves out the parts that have run out, so any other list is fuller.
        return told, bool(each.periods), whole, each.usable, "stock" not in each.columns

    return [each for each in sorted(lists, key=merit, reverse=True)[1:] if not each.periods]


def completed_by(
    further: Sequence[CandidateTable], others: list[CandidateTable]
) -> list[CandidateTable]:
    """The `others`, with a main list that is whole only together with the `further` ones.

    One file may have each part's demand, and another its time away.
    """
    if not further or any(each.has_history for each in others):
        return others
    joined = frozenset(name for each in further for name in each.columns)
    lists = lists_of(further[0].spec, others)
    if len(lists) != 1 or not lists[0].lacks(history=False):
        return others
    whole = replace(lists[0], joined=joined)
    return others if whole.lacks(history=False) else [whole if c is lists[0] else c for c in others]


def join_columns(table: Table, source: Table) -> tuple[Table, list[Check]]:
    """Give a table the columns that it lacks and a list in another file has."""
    names = [name for name in source.columns if name not in table]
    found, unlisted = find_rows(source, table)
    values = {}
    for field in map(table.spec.field, names):
        values[field.name] = with_defaults(field, nothing(field, len(table)))
        values[field.name][found >= 0] = source.values[field.name][found[found >= 0]]
    rows = np.where(found < 0, -1, source.rows[found])
    joined = replace(
        table.with_values(values),
        columns={**source.columns, **table.columns},
        units={**source.units, **table.units},
        headings={**source.headings, **table.headings},
        mapped=table.mapped | source.mapped,
        derived=table.derived | source.derived,
        borrowed={**table.borrowed, **dict.fromkeys(names, (source.sheet, rows))},
    )
    if not names:
        return joined, []
    gaps = []
    if lacking := int((found < 0).sum()):
        gaps.append(Phrase("stores.parts_left_blank", count=lacking, parts=len(table)))
    if unlisted.any():
        gaps.append(Phrase("stores.parts_left_out", count=int(unlisted.sum())))
    said = Phrase(
        "stores.joined_with_gaps" if gaps else "stores.joined",
        headings=[source.headings[name] for name in names],
        sheet=table.sheet,
        gaps=gaps,
    )
    check = Check.of("warning" if gaps else "note", said, source.place(names[0], 0))
    return joined, [check.beside_answer()]


def join_history(table: Table, source: Table, absent_is_zero: bool) -> tuple[Table, list[Check]]:
    """Give a table the history that was read from another sheet."""
    history = source.history
    if history is None:
        return table, []
    found, unlisted = find_rows(source, table)
    absent, values = found < 0, history.values[found]
    values[absent] = 0 if absent_is_zero else np.nan
    name = source.spec.key[0]
    checks = source.at_each(
        name, unlisted, Check.warning("stores.history_of_unlisted", sheet=table.sheet)
    )
    if len(lost := np.flatnonzero(unlisted & (history.values > 0).any(axis=1))):
        place = source.place(name, int(lost[0]))
        warning = Check.warning(
            "stores.demand_of_unlisted", place, sheet=table.sheet, count=len(lost)
        )
        checks.append(warning.beside_answer())
    if absent_is_zero:
        silent = Check.note("stores.absent_history_is_zero", sheet=source.sheet)
    else:
        silent = Check.warning("stores.absent_history_is_blank", sheet=source.sheet)
    checks += table.at_each(name, absent, silent)
    return replace(table, history=replace(history, values=values, columns=())), checks
