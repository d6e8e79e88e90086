"""The words of stores and maintenance, and each vendor's headings, for the general reader.

A study declares its fields without them. `in_jargon` adds them as a file is read, so a vendor's
file reaches every study's columns.
"""

from dataclasses import replace
from functools import cache, lru_cache

from xlsparing.checks import Phrase
from xlsparing.stores.topics import PLACES, is_a_rate, says
from xlsparing.stores.vendors import Vendors, known_vendors
from xlsparing.stores.vocabulary import CURRENCY
from xlsparing.tables.fields import Field, TableSpec
from xlsparing.tables.jargon import NO_JARGON, Jargon

_ABBREVIATIONS = (
    ("aircraft", "ac", "acft"),
    ("removals", "removal"),
    ("failures", "failure"),
    ("demands", "demand"),
    ("purchase", "purch", "purchasing"),
    ("unscheduled", "unsched", "unsch"),
    ("serviceable", "svc", "svcbl"),
)
_VAGUE_NAMES = frozenset({"material", "component", "spare", "lru", "lead", "nsn", "niin", "sku"})
_COUNTED = (
    *("demand", "demands", "usage", "issues", "issued", "consumption", "removals", "failures"),
    *("flying", "flight", "fh"),
)
# These only say how to read other columns, so a vendor's name for one has nothing to give way to.
_TAKEN_AT_THEIR_WORD = ("movement", "price_unit")


def stores_jargon() -> Jargon:
    """The words that the general reader needs to read stores and maintenance data."""
    return _jargon(known_vendors())


@cache
def _jargon(vendors: Vendors) -> Jargon:
    return Jargon(
        abbreviations={
            **vendors.abbreviations,
            **{word: group for group in _ABBREVIATIONS for word in group},
        },
        vague_names=_VAGUE_NAMES,
        exact_names=vendors.foreign_headings,
        daily_names=frozenset({"ddr"}),  # the daily demand rate
        counted=(*_COUNTED, *vendors.words_for("counted")),
        totalled=("parts", "cost", "stock", "demand"),
        total_marks=vendors.total_marks,
        subdivides=lambda heading: says(PLACES, heading),
        is_a_rate=is_a_rate,
        advice={
            "reading.enter_hours_alone": Phrase("stores.enter_life_alone"),
            "reading.per_hours_of_use": Phrase("stores.per_flying_hours"),
        },
    )


def in_jargon(field: Field) -> Field:
    """`field` with the trade's words, and with the headings that vendors give it.

    >>> from xlsparing.stores.vocabulary import PRICE
    >>> in_jargon(PRICE).export_names[:3]
    ('net price', 'NETPR', 'Nettopreis')
    """
    return _with_headings(field, known_vendors()) if field.jargon is NO_JARGON else field


def table_in_jargon(spec: TableSpec) -> TableSpec:
    """`spec` with the trade's words, in it and in each of its fields."""
    fields, never = (tuple(map(in_jargon, each)) for each in (spec.fields, spec.never))
    return replace(spec, fields=fields, never=never, jargon=stores_jargon())


@lru_cache(maxsize=1024)
def _with_headings(field: Field, vendors: Vendors) -> Field:
    """A heading under the field's own name comes first, and any other after the name it means."""
    own = vendors.headings_for(field.name)
    if field.name == CURRENCY.name:
        own += vendors.words_for("currency")
    exported: list[str] = []
    for name in field.export_names:
        listed = vendors.headings_for(name)
        exported += listed if name in listed else (name, *listed)
    field = replace(field, jargon=_jargon(vendors))
    if field.name in _TAKEN_AT_THEIR_WORD:
        return replace(field, synonyms=(*field.synonyms, *own), export_names=tuple(exported))
    return replace(field, export_names=(*own, *exported))
