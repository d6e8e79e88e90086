"""Which headings make a history of demand or flying: its periods, or the date of a ledger."""

from collections.abc import Sequence
from dataclasses import replace

from xlsparing.checks import MapColumn, Phrase
from xlsparing.stores.history.ledger import DATE, MOVEMENT, QUANTITY, by_part, ledger_fields
from xlsparing.stores.history.numbered import with_numbered
from xlsparing.stores.jargon import in_jargon
from xlsparing.stores.provisioning import without_strays
from xlsparing.stores.topics import BALANCE, says
from xlsparing.stores.vocabulary import STOCK
from xlsparing.tables.headings.matching import Match, Strength
from xlsparing.tables.headings.overrides import Overrides
from xlsparing.tables.headings.units import NO_UNITS
from xlsparing.tables.headings.words import key, words
from xlsparing.tables.locating.candidate_table import CandidateTable, Heading
from xlsparing.tables.locating.heading_cells import (
    columns_of,
    companions,
    likely_heading_row,
    unheaded,
)
from xlsparing.tables.locating.period_columns import with_periods
from xlsparing.tables.values.cells import as_text, blanks
from xlsparing.tables.values.profile import profile

_ROWS_COMPARED = 5_000


def with_history(candidate: CandidateTable, overrides: Overrides) -> CandidateTable:
    """The candidate with its periods or its dated rows, if it has either."""
    spec = candidate.spec
    candidate = without_strays(candidate) if by_part(spec) else candidate
    found = with_periods(candidate, overrides)
    if not found.periods and candidate.columns:
        found = _with_log(found, [each for each in found.headings if not each.ignored], overrides)
    if by_part(spec) and not found.has_history:
        found = with_numbered(found, overrides)
    if by_part(spec) and found.periods and "part" not in found.columns:
        found = _with_corner(found)
    takes_stock = any(field.name == STOCK.name for field in spec.fields)
    if by_part(spec) and takes_stock and not found.log and STOCK.name not in found.columns:
        found = _with_balance(found)
    return found


def _with_balance(candidate: CandidateTable) -> CandidateTable:
    """In a list, a plain "Balance" of whole numbers is the stock. A ledger's must be proved."""
    for heading in candidate.headings:
        free = not heading.ignored and heading.column not in candidate.used
        if free and says(BALANCE, heading.text) and profile(candidate.sample(heading.column)).whole:
            stock = Match(candidate.spec.field(STOCK.name), heading.text, Strength.EXPORT, NO_UNITS)
            return replace(
                candidate, columns={**candidate.columns, STOCK.name: {heading.column: stock}}
            )
    return candidate


def _with_corner(candidate: CandidateTable) -> CandidateTable:
    """A table of periods may leave the cell above its parts blank."""
    first = candidate.headings[0]
    column = first.column if key(first.text) == "unnamed0" else first.column - 1
    if column < 0 or blanks(candidate.sample(column)).all():
        return candidate
    if candidate.top > likely_heading_row(candidate.sheet):
        return candidate
    heading = unheaded(column)
    part = Match(candidate.spec.field("part"), heading.text, Strength.EXPORT, NO_UNITS)
    said = Phrase("stores.parts_without_heading", column=heading.text, remedy=MapColumn("part"))
    return replace(
        candidate,
        headings=[heading, *(each for each in candidate.headings if each.column != column)],
        columns={"part": {column: part}, **candidate.columns},
        assumed=(*candidate.assumed, said),
    )


def _with_log(
    candidate: CandidateTable, offered: Sequence[Heading], overrides: Overrides
) -> CandidateTable:
    spec = candidate.spec
    log = columns_of(replace(spec, fields=ledger_fields(spec)), offered, overrides)
    types = companions(candidate, in_jargon(MOVEMENT), overrides) if by_part(spec) else {}
    typed = any(each.strength > Strength.EXPORT for each in types.values())
    if typed and DATE.name not in log:  # in a ledger, a date of any name is the movement's
        for heading in [each for each in offered if "date" in words(each.text)][:1]:
            log[DATE.name] = {
                heading.column: Match(in_jargon(DATE), heading.text, Strength.EXPORT, NO_UNITS)
            }
    # A table with a date column of its own keeps its rows as they are.
    own = {
        c for group in candidate.columns.values() for c in group if group[c].field.kind == "date"
    }
    if not set(log.get(DATE.name, ())) - own:
        return candidate
    if QUANTITY.name in log:
        return replace(candidate, log=log)
    told = any(each.strength == Strength.MAPPED for each in log[DATE.name].values())
    if by_part(spec) and "part" in candidate.columns and (told or _is_a_log(candidate, typed)):
        said = Phrase("stores.one_unit_a_row")
        return replace(candidate, log=log, assumed=(said,))
    return candidate


def _is_a_log(candidate: CandidateTable, typed: bool) -> bool:
    """Whether rows with a date and no quantity are demands, and not a list of parts or stock."""
    if not candidate.lacks(history=False) or "stock" in candidate.columns:
        return False
    cells = candidate.sheet.cells[candidate.bottom :, candidate.name_column][:_ROWS_COMPARED]
    parts = list(filter(None, map(as_text, cells)))
    return typed or len(set(parts)) < len(parts)
