"""Rules for a column that sets some rows apart: an expiry, a state, a successor or a code."""

import datetime as dt
import math
import re

from xlsparing.checks import FilterRows, MapColumn, Phrase
from xlsparing.stores.conditions import MAX_STATES, unfit_marks
from xlsparing.stores.doubts.column import MAX_CODES, UnreadColumn
from xlsparing.stores.doubts.doubt import Doubt
from xlsparing.stores.history.ledger import DATE, MOVEMENT
from xlsparing.stores.topics import any_of, says
from xlsparing.tables.headings.overrides import BLANK
from xlsparing.tables.headings.words import key
from xlsparing.tables.values.cells import as_text
from xlsparing.tables.values.dates import parse_date
from xlsparing.tables.values.parsing import flag_named

# Values that say a row is not like the others, under whatever heading they stand.
_STATES = re.compile(
    r"suspen(d\w*|sions?)|censor\w*|surviv\w+|nff|nofaultfound|receipts?|reversal|reversed|cancell?ed"
    r"|unserviceable|blocked|quarantined?|scrapped|obsolete|inactive|discontinued|deleted"
    r"|superseded|voided|expired"
)
_OUT_OF_USE = any_of(
    "obsolete*, obsolescent, inactive, discontinued, deleted, deletion, losch*, "
    "void*, cancel*, reversed, storn*, superseded, phased? out, end of life, eol, do not *",
    "out_of_use",
)
_IN_USE = any_of("^(is )?active( flag)?$, ^aktiv$, ^enabled( flag)?$, ^in use$")
_SUCCESSOR = any_of("superse*, replace*, alternat*, alt, interchang*, successor, nachfolge*")
_REPLACED = any_of("(superseded|replaced) by, successor, nachfolge*")
_EXPIRY = any_of("expir*, exp date, best before, use by, verfall*", "expiry")
_FLEET = any_of("^fleet( type)?$, ^(aircraft|ac|a c|acft) (type|model)$, applicab*, effectivity")
_FLEET_SIZE = any_of("fleet size, (no|number|qty)( of)? (aircraft|ac|a c|acft), ^aircraft$")

_SHORTEST_PART_NUMBER = 4  # in digits; a shorter number may as well be a code
_ROWS_A_MONTH = 5
_FEWEST_CODES = 2  # one value sorts nothing
_MAX_CODES_PER_ROW = 2 / 3  # codes repeat; values that seldom do are names or amounts
_SMALLEST_PARTY = 10_000  # such numbers are of suppliers or accounts, and not kinds of row
_SMALLEST_NUMERIC_CODE = 100  # movement types have three digits, and a row's count seldom has


def past_expiry(column: UnreadColumn) -> Doubt | None:
    """Expiry dates beside a stock, of which one is past whichever way it is read.

    Expired units cannot be fitted, so the plan would buy too few.
    """
    if not column.seen.dated or not _is_beside_stock(column) or not says(_EXPIRY, column.heading):
        return None
    for text in column.seen.counts:
        found = parse_date(text)
        readings = list(filter(None, (found.day_first, found.month_first))) if found else []
        if readings and max(readings) < dt.date.today():
            return Doubt("unread.past_expiry", date=text)
    return None


def unfit_stock(column: UnreadColumn) -> Doubt | None:
    """Condition codes beside a stock, of which some are such as U/S or BER.

    Those units cannot be fitted, so the plan would buy too few.
    """
    if not _is_beside_stock(column) or len(column.seen.counts) > 2 * MAX_STATES:
        return None
    # Not only the sample, since a filter must name the rare marks too.
    cells = column.region.candidate.sheet.cells[column.region.rows, column.index].tolist()
    texts = {cell: as_text(cell) for cell in dict.fromkeys(cells)}
    if not (unfit := unfit_marks(column.heading, filter(None, texts.values()))):
        return None
    if _would_lose_demand(column, [texts[cell] not in unfit for cell in cells]):
        return Doubt(
            "unread.unfit_stock", marks=unfit, how=Phrase("unread.take_out_unfit"), proposal=[]
        )
    leave_out = FilterRows(column.heading, tuple(unfit), exclude=True)
    return Doubt(
        "unread.unfit_stock",
        marks=unfit,
        how=Phrase("unread.to_leave_them_out"),
        proposal=[leave_out],
    )


def state_words(column: UnreadColumn) -> Doubt | None:
    """Values such as Obsolete, Cancelled or Suspended, under any heading.

    The planner would hardly want those rows to count like the rest.
    """
    marks = [text for word, text in _possible_states(column).items() if _STATES.fullmatch(word)]
    if not marks:
        return None
    cure = FilterRows(column.heading, tuple(marks), exclude=True)
    return Doubt("unread.state_words", marks=marks, cure=cure)


def out_of_use_flag(column: UnreadColumn) -> Doubt | None:
    """A yes under a heading such as Obsolete or Voided, or a no under one such as Active.

    The plan would buy parts that are out of use, or count issues that never happened.
    """
    meanings = {text: flag_named(text) for text in column.seen.counts}
    if any(map(math.isnan, meanings.values())):
        return None
    for heading_words, out_of_use in ((_OUT_OF_USE, True), (_IN_USE, False)):
        marks = tuple(text for text, meaning in meanings.items() if meaning == out_of_use)
        if marks and says(heading_words, column.heading):
            cure = FilterRows(column.heading, marks, exclude=True)
            return Doubt("unread.out_of_use_flag", mark=marks[0], cure=cure)
    return None


def alternate_in_list(column: UnreadColumn) -> Doubt | None:
    """An alternate or a successor that is itself a part of the list.

    Parts that can stand in for each other need fewer spares together than apart.
    """
    named = _other_parts_named(column)
    if not named or named.isdisjoint(column.read["part"].values.array.tolist()):
        return None
    return Doubt(
        "unread.alternate_in_list", cure=_as_successor(column, Phrase("unread.combine_rows"))
    )


def superseded_parts(column: UnreadColumn) -> Doubt | None:
    """A part number under a heading such as "Superseded by".

    The plan may buy the old part, which is no longer wanted or no longer sold.
    """
    # A dash or the like has no key, and stands for no successor.
    if not says(_REPLACED, column.heading) or not any(map(key, _other_parts_named(column))):
        return None
    leave_out = Phrase("unread.rename_or_leave_out", cure=FilterRows(column.heading, (BLANK,)))
    return Doubt("unread.superseded_parts", cure=_as_successor(column, leave_out))


def several_fleets(column: UnreadColumn) -> Doubt | None:
    """Several aircraft types or fleet sizes beside an MTBR, in a list that has no sites.

    An MTBR gives a demand only with the fleet, and the settings describe just one.
    """
    if "mtbr" not in column.read or "site" in column.read or len(column.seen.counts) == 1:
        return None
    gives_size = column.seen.whole and says(_FLEET_SIZE, column.heading)
    if not gives_size and not says(_FLEET, column.heading):
        return None
    return Doubt("unread.several_fleets", held=column.commonest, cure=_keep_commonest(column))


def row_codes(column: UnreadColumn) -> Doubt | None:
    """A few codes that sort one part's rows into kinds, which no column that was read explains.

    They may tell issues from receipts, or failures from units that still run.
    """
    rows_add_up = column.table_kind != "list" or (column.in_parts_table and "part" in column.read)
    if not rows_add_up or not _holds_codes(column) or _is_explained(column):
        return None
    if column.table_kind == "list" and _rows_are_alike(column):
        return None
    map_it = None
    if field := _missing_kind_field(column):
        map_it = Phrase("unread.if_kind_of_row", cure=MapColumn(field, column.heading))
    cure = _keep_commonest(column)
    return Doubt("unread.row_codes", held=column.commonest, map_it=map_it, cure=cure)


def _as_successor(column: UnreadColumn, otherwise: Phrase) -> Phrase:
    if not column.missing_field("replaced_by"):
        return otherwise
    return Phrase("unread.pool_them", cure=MapColumn("replaced_by", column.heading))


def _would_lose_demand(column: UnreadColumn, kept: list[bool]) -> bool:
    """Whether a part would go with its last row, in a list that gives more than its stock."""
    if not any(kept) or "part" not in column.read:
        return True
    parts = column.read["part"].values.array
    only_stock = column.region.candidate.lacks(column.region.candidate.has_history)
    return not only_stock and len(set(parts[kept].tolist())) < len(set(parts.tolist()))


def _is_beside_stock(column: UnreadColumn) -> bool:
    """Whether each row has a stock of its own. A ledger's rows only repeat their part's."""
    return "stock" in column.read and not column.dated


def _possible_states(column: UnreadColumn) -> dict[str, str]:
    """The values by their keys. Empty for free text, and for a movement type put into words."""
    states = {key(text): text for text in column.seen.counts}
    if len(states) > MAX_STATES or column.follows(MOVEMENT.name):
        return {}
    return states


def _other_parts_named(column: UnreadColumn) -> set[str]:
    """The part numbers under a heading such as Alternate, but for each row's own."""
    if not (column.in_parts_table and "part" in column.read and says(_SUCCESSOR, column.heading)):
        return set()
    if column.topic in ("price", "time", "quantity", "demand"):  # such as "Replacement cost"
        return set()
    pairs = zip(column.sampled_values(column.read["part"]), column.seen.texts, strict=True)
    named = {text for own, text in pairs if text not in ("", own)}
    if column.seen.numeric:
        return {text for text in named if len(text) >= _SHORTEST_PART_NUMBER}
    return named


def _keep_commonest(column: UnreadColumn) -> FilterRows:
    return FilterRows(column.heading, (column.commonest[0],))


def _holds_codes(column: UnreadColumn) -> bool:
    """Whether a few values repeat down the column, a blank being one, and are not amounts."""
    seen = column.seen
    most = min(MAX_CODES, max(len(seen.texts) * _MAX_CODES_PER_ROW, _FEWEST_CODES))
    if column.topic == "reference" or not _FEWEST_CODES <= len(set(seen.texts)) <= most:
        return False
    if len(seen.given) > seen.counts.total() / 2 and seen.given.min() >= _SMALLEST_PARTY:
        return False
    if not seen.numeric:
        return True
    if column.topic == "unknown" and seen.whole:
        # 0 and 1 are codes, and so are 101 and 261, but 1, 2 and 5 are counts.
        return bool(seen.given.min() < 1 or seen.given.max() >= _SMALLEST_NUMERIC_CODE)
    return column.topic == "label" and seen.whole


def _is_explained(column: UnreadColumn) -> bool:
    """Whether the codes only go with a part, a site or a kind of row that was read."""
    fields = ["site", MOVEMENT.name, "type", "status"]
    parts = column.read.get("part")
    # If each part has but one life, any column goes with the part, and that shows nothing.
    one_life_each = (
        column.spec.events and parts and len(set(parts.values.array)) == len(column.region.rows)
    )
    if not one_life_each:
        fields.append("part")
    return any(map(column.follows, fields)) or _names_the_month(column)


def _names_the_month(column: UnreadColumn) -> bool:
    """Whether the codes only name each row's month or quarter."""
    if DATE.name not in column.read or len(column.seen.counts) <= _FEWEST_CODES:
        return False
    dates = map(parse_date, column.sampled_cells(column.read[DATE.name].index).tolist())
    months = [(day.year, day.month) for each in dates if (day := each and each.value("day-first"))]
    # With one row a month, any column would go with the month.
    if len(months) != len(column.seen.texts) or len(months) < _ROWS_A_MONTH * len(set(months)):
        return False
    return column.goes_with(months)


def _rows_are_alike(column: UnreadColumn) -> bool:
    """Whether a list's rows repeat each part's figures, so that it matters not which are kept."""
    stock = column.read.get("stock")
    if stock and (column.sampled_values(stock) == 1).mean() > 0.5:  # each row is a unit
        return False
    parts = column.sampled_values(column.read["part"]).tolist()
    read = [e.index for e in column.read.values() if not e.match.field.only_shown]
    cells = (column.sampled_cells(c).tolist() for c in (*read, *column.region.candidate.periods))
    return len(set(zip(parts, *cells, strict=True))) == len(set(parts))


def _missing_kind_field(column: UnreadColumn) -> str | None:
    """The name of the field that says what each row is, if the table lacks it."""
    if column.dated and column.in_parts_table and MOVEMENT.name not in column.read:
        return MOVEMENT.name
    return next((name for name in ("type", "status") if column.missing_field(name)), None)
