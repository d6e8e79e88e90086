"""Rules for a column that gives, row by row, the unit of one that was read."""

import re

from xlsparing.checks import MapColumn, Phrase
from xlsparing.stores.doubts.column import UnreadColumn
from xlsparing.stores.doubts.doubt import Doubt
from xlsparing.stores.history.ledger import QUANTITY
from xlsparing.stores.jargon import in_jargon
from xlsparing.stores.prices import PRICE_UNIT
from xlsparing.stores.topics import UNITS_OF_MEASURE, says
from xlsparing.stores.vendors import known_vendors
from xlsparing.stores.vendors.loading import WordKind
from xlsparing.stores.vocabulary import CURRENCY
from xlsparing.tables.headings.matching import match
from xlsparing.tables.headings.units import CURRENCIES, TIME_WORDS, units_of
from xlsparing.tables.headings.words import key, words
from xlsparing.tables.values.cells import as_text

_MANY = r"([1-9][\d.,]+|[2-9]|hundred|thousand|dozen|[cm]\b) ?[a-z.]*"
_SEVERAL = re.compile(rf"(per |pro |/ ?)?{_MANY}")
_PER_SEVERAL = re.compile(rf"(per |pro |/ ?){_MANY}")

_TIME_CYCLE_CODE = ("tcc", "timecyclecode")  # Spec 2000's unit of a removal rate, as one letter
_SHORTEST_TIME_WORD = 2  # letters alone, such as D and M, may be any code
_MAX_LIFE_UNITS = len(set(TIME_WORDS.values()))  # a column with more values holds something else


def time_unit(column: UnreadColumn) -> Doubt | None:
    """Nothing but units of time, beside a time or a rate that was read with no unit.

    Weeks that are taken for the study's own days or months make every pipeline wrong.
    """
    time, held = column.first_read("duration", "rate"), _words(column)
    if not time or time.values.unit or not held <= TIME_WORDS.keys():
        return None
    if max(map(len, held)) < _SHORTEST_TIME_WORD:
        return None
    return Doubt("unread.time_unit", held=column.commonest, other=time.column.label)


def not_flying_hours(column: UnreadColumn) -> Doubt | None:
    """Units of which some are cycles, or days among hours, beside a column of flying hours.

    A life in landings that is taken for hours is out by the length of a flight.
    """
    hours = column.first_read("hours")
    if not hours or "cycles" in column.read:
        return None
    if column.seen.numeric or len(column.seen.counts) > _MAX_LIFE_UNITS:
        return None
    doubt = Doubt("unread.not_flying_hours", held=column.commonest, other=hours.column.label)
    if key(column.heading) in _TIME_CYCLE_CODE:
        return None if all(units_of(each).time == "hour" for each in column.seen.counts) else doubt
    units = [units_of(text) for text in column.seen.counts]
    if any(each.rest or not (each.time or each.foreign) for each in units):
        return None
    times = {each.time for each in units}
    if any(each.foreign == "cycles" for each in units) or times > {"hour"}:
        return doubt
    return None


def price_for_several(column: UnreadColumn) -> Doubt | None:
    """Words such as "per 100" beside a price, or "100 EA" under a heading such as "Price unit".

    Such a part would seem a hundred times as dear as it is.
    """
    if not _is_text_beside_price(column):
        return None
    pattern = _SEVERAL if match(in_jargon(PRICE_UNIT), column.heading) else _PER_SEVERAL
    if not any(pattern.fullmatch(text.strip().lower()) for text in column.seen.counts):
        return None
    cure = MapColumn(PRICE_UNIT.name, column.heading)
    return Doubt("unread.price_for_several", held=column.commonest, cure=cure)


def price_in_other_unit(column: UnreadColumn) -> Doubt | None:
    """The price's unit of measure, which in some row is not that of another column.

    The price of a box would be paid for each piece.
    """
    gives_price_unit = column.topic == "price" and says(UNITS_OF_MEASURE, column.heading)
    if not gives_price_unit or not _is_text_beside_price(column):
        return None
    for heading in column.region.candidate.headings:
        if says(UNITS_OF_MEASURE, heading.text) and not heading.ignored:
            theirs = map(as_text, column.sampled_cells(heading.column).tolist())
            pairs = set(zip(column.seen.texts, theirs, strict=True))
            if any(one and other.isalpha() and key(one) != key(other) for one, other in pairs):
                return Doubt("unread.price_in_other_unit", other=heading.text)
    return None


def several_currencies(column: UnreadColumn) -> Doubt | None:
    """Nothing but currencies, and more than one, beside a price.

    Prices that are not converted can be neither compared nor added up.
    """
    held = _words(column)
    if not column.first_read("money") or column.topic == "reference":
        return None
    if len(held) > 1 and held <= CURRENCIES:
        cure: object = Phrase("unread.convert_to_one")
        if column.missing_field(CURRENCY.name):
            cure = MapColumn(CURRENCY.name, column.heading)
        return Doubt("unread.several_currencies", held=column.commonest, cure=cure)
    return None


def several_units_of_measure(column: UnreadColumn) -> Doubt | None:
    """A unit of measure that differs between the rows of one part.

    Boxes would be added to pieces.
    """
    if "part" not in column.read or not says(UNITS_OF_MEASURE, column.heading):
        return None
    if len(_words(column)) == 1 or column.follows("part") or _is_converted_already(column):
        return None
    return Doubt("unread.several_units_of_measure")


def _words(column: UnreadColumn) -> set[str]:
    return set(map(key, column.seen.counts))


def _is_text_beside_price(column: UnreadColumn) -> bool:
    return column.first_read("money") is not None and not column.seen.numeric


def _is_converted_already(column: UnreadColumn) -> bool:
    """Whether this is a ledger's unit of entry, while the quantity read is in the base unit."""
    quantity = column.read.get(QUANTITY.name)
    if not column.dated or not quantity or not _says_entry(column.heading, "unit_of_entry"):
        return False
    return not _says_entry(quantity.column.label, "quantity_as_entered")


def _says_entry(heading: str, kind: WordKind) -> bool:
    """Whether "entry", or a vendor's short form of this `kind`, begins a word of `heading`.

    >>> [_says_entry(each, "unit_of_entry") for each in ("EUn", "ErfassME", "Base unit")]
    [True, True, False]
    """
    forms, each = tuple(map(key, ("entry", *known_vendors().words_for(kind)))), words(heading)
    return any("".join(each[start:]).startswith(forms) for start in range(len(each)))
