"""Reads one vendor's file, and refuses it if it is malformed. The manual gives the format."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, TypeVar, get_args

from xlsparing.checks import Check, InputError, Phrase, Place
from xlsparing.tables.fields import TimeUnit
from xlsparing.tables.headings.words import key, outside_brackets

# An opening balance is no evidence that the ledger covers its date, so it is a kind of its own.
Effect = Literal["issue", "return", "receipt", "other", "opening"]
# A word of a movement's text gives the effect, or else something that `movements` weighs.
Sense = Literal[
    Effect,
    "consumption",  # an issue, even if it is for a repair
    "sale",  # an issue, beside which a plain "Repair" may be one too
    "purchase",  # a receipt, whose return goes to the supplier
    "reversal",
    "cancellation",  # a reversal, but alone it may be of a request that was never issued
    "elsewhere",  # a return with this word does not come back to the shelf
    "repair",  # the unit itself goes away or comes back, unless there is a job
    "loan",  # or an exchange
    "job",  # an order that uses parts up
    "repair_order",  # a job, but what comes back from it is the repaired unit
    "removal",
    "fitting",
]
WordKind = Literal[
    "part",  # any word for a part
    "code",  # a code or a number, which may be a part's
    "group",  # a class of parts, which is not the part itself
    "balance",  # what is left, which in a list is the stock
    "place",  # where stock is, or its batch
    "unit_of_measure",
    "unit_of_entry",  # the unit that a movement was typed in, which may not be the part's own
    "quantity_as_entered",  # a quantity in that unit; this kind and the last may be parts of words
    "currency",
    "policy",  # a minimum or a maximum level
    "out_of_use",  # a flag on rows that no longer count
    "expiry",
    "reference",  # for the planner's own use, unless another word of the heading says more
    "harmless",  # the same, whatever else the heading says
    "price",  # this and the next three are what an unread column of amounts may hold
    "demand",
    "time",
    "quantity",  # such as stock that is blocked, in inspection or in transit
    "label",  # a code, a class or a group
    "counted",  # may stand beside a period in a heading
]
Numbering = Literal[
    "newest_first",  # months, of which number 1 is the latest
    "lead_times",  # each is the demand in one of the part's lead times
]
EFFECTS: tuple[Effect, ...] = get_args(Effect)
SENSES: tuple[Sense, ...] = get_args(Sense)
WORD_KINDS: tuple[WordKind, ...] = get_args(WordKind)

_UNITS: dict[str, TimeUnit] = {f"{unit}s": unit for unit in get_args(TimeUnit)}
_LONGEST_RANGE = 1000  # of codes

_Kind = TypeVar("_Kind", bound=str)


@dataclass(frozen=True)
class Vendor:
    """One stores system or one language, as its file describes it."""

    name: str
    headings: Mapping[str, Mapping[str, tuple[str, ...]]]  # by language, then by what they mean
    movement_codes: Mapping[str, Effect]
    movement_words: Mapping[str, Sense]
    words: Mapping[WordKind, tuple[str, ...]]
    total_marks: tuple[str, ...]
    abbreviations: Mapping[str, tuple[str, ...]]  # by the word in full; "" leaves it out
    units: Mapping[str, TimeUnit]  # of times, by their headings
    periods: Mapping[str, Numbering]  # by their headings without the number
    company: tuple[str, ...]  # usual headings that its tables have too

    @cached_property
    def own_headings(self) -> frozenset[str]:
        """The keys of the headings that it lists."""
        listed = (each for language in self.headings.values() for each in language.values())
        return frozenset(key(heading) for each in listed for heading in each)

    def speaks_for(self, headings: Iterable[str]) -> bool:
        """Whether it counts in a table with these headings. With `company`, one is not enough."""
        if not self.company:
            return True
        found = {key(outside_brackets(heading)) for heading in headings}
        own = found & self.own_headings
        return bool(own) and len(own | found.intersection(map(key, self.company))) > 1


class _MalformedError(Exception):
    """What is wrong with a file, before it is known which file."""

    def __init__(self, fault: Phrase) -> None:
        self.fault = fault


def load_vendor(path: Path) -> Vendor:
    """The vendor that the TOML file at `path` describes. Raises InputError if it is malformed."""
    import tomllib  # only a run that reads a table waits for it

    try:
        return _vendor(tomllib.loads(path.read_text(encoding="utf-8-sig")))
    except (OSError, UnicodeDecodeError, tomllib.TOMLDecodeError) as error:
        fault = Phrase("stores.vendor_unreadable", cause=str(error))
    except _MalformedError as error:
        fault = error.fault
    raise InputError(Check.error("stores.vendor_malformed", Place(str(path)), fault=fault))


def _vendor(document: Mapping[str, Any]) -> Vendor:
    _table(document, "", [each.name for each in fields(Vendor)])
    name = document.get("name")
    if not isinstance(name, str) or not name.strip():
        raise _MalformedError(Phrase("stores.vendor_unnamed"))
    headings = {
        language: {
            meaning: _texts(listed, f"headings.{language}.{meaning}")
            for meaning, listed in _table(meanings, f"headings.{language}").items()
        }
        for language, meanings in _table(document.get("headings", {}), "headings").items()
    }
    listed_words = _table(document.get("words", {}), "words", WORD_KINDS)
    shortened = _table(document.get("abbreviations", {}), "abbreviations")
    units = {
        heading: _UNITS[unit]
        for meant, unit in _effects(document, "units", tuple(_UNITS), _texts).items()
        for heading in [h for each in headings.values() for h in each.get(meant, ())] or [meant]
    }
    return Vendor(
        name,
        headings,
        _effects(document, "movement_codes", EFFECTS, _codes),
        _effects(document, "movement_words", SENSES, _texts),
        {kind: _texts(listed_words.get(kind, []), f"words.{kind}") for kind in WORD_KINDS},
        _marks(document.get("total_marks", [])),
        {
            word: _texts(short, f"abbreviations.{word}", blanks=True)
            for word, short in shortened.items()
        },
        units,
        _effects(document, "periods", get_args(Numbering), _texts),
        _texts(document.get("company", []), "company"),
    )


def _table(value: object, entry: str, allowed: Collection[str] = ()) -> Mapping[str, object]:
    """`value` as a table whose keys are all `allowed`, if any are given. `entry` is its own key."""
    if not isinstance(value, dict):
        raise _MalformedError(Phrase("stores.vendor_not_a_table", entry=entry))
    for name in value:
        if allowed and name not in allowed:
            whole = f"{entry}.{name}" if entry else name
            raise _MalformedError(
                Phrase("stores.vendor_unknown_key", entry=whole, allowed=list(allowed))
            )
    return value


def _texts(value: object, entry: str, blanks: bool = False) -> tuple[str, ...]:
    if not isinstance(value, list) or not all(
        isinstance(each, str) and (blanks or key(each)) for each in value
    ):
        raise _MalformedError(Phrase("stores.vendor_not_texts", entry=entry))
    return tuple(value)


def _codes(value: object, entry: str) -> tuple[str, ...]:
    """Each code as text. A pair of numbers stands for those and all between."""
    fault = _MalformedError(Phrase("stores.vendor_not_codes", entry=entry, most=_LONGEST_RANGE))
    if not isinstance(value, list):
        raise fault
    codes: list[str] = []
    for each in value:
        match each:
            case str() if key(each):
                codes.append(each)
            case int() if not isinstance(each, bool) and each >= 0:
                codes.append(str(each))
            case [int(first), int(last)] if 0 <= first <= last < first + _LONGEST_RANGE:
                codes += map(str, range(first, last + 1))
            case _:
                raise fault
    return tuple(codes)


def _marks(value: object) -> tuple[str, ...]:
    if isinstance(value, list) and all(
        isinstance(mark, str) and len(mark) == 1 and not (mark.isalnum() or mark.isspace())
        for mark in value
    ):
        return tuple(value)
    raise _MalformedError(Phrase("stores.vendor_not_marks"))


def _effects(
    document: Mapping[str, Any],
    entry: str,
    kinds: tuple[_Kind, ...],
    read: Callable[[object, str], tuple[str, ...]],
) -> dict[str, _Kind]:
    """The effect of each code or word in the table `entry`, whose lists `read` checks."""
    listed = _table(document.get(entry, {}), entry, kinds)
    effects: dict[str, _Kind] = {}
    seen: dict[str, _Kind] = {}
    for effect in kinds:
        for text in read(listed.get(effect, []), f"{entry}.{effect}"):
            if (earlier := seen.setdefault(key(text), effect)) != effect:
                both = [earlier, effect]
                raise _MalformedError(
                    Phrase("stores.vendor_two_effects", entry=entry, text=text, effects=both)
                )
            effects[text] = effect
    return effects
