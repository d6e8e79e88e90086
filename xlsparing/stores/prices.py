"""Prices that are for several units, or in several currencies."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from xlsparing.checks import Check, IgnoreColumn, MapColumn, Phrase
from xlsparing.stores.jargon import in_jargon
from xlsparing.stores.vendors import known_vendors
from xlsparing.stores.vocabulary import CURRENCY, names
from xlsparing.tables.fields import Field
from xlsparing.tables.headings.matching import Match, Strength, match
from xlsparing.tables.headings.rivals import ChosenColumn, Region, choose_column
from xlsparing.tables.headings.unit_columns import (
    check_period_of_amount,
    check_scale_in_title,
    without_unit_names,
)
from xlsparing.tables.headings.words import key
from xlsparing.tables.locating.heading_cells import companions
from xlsparing.tables.values.cells import as_text
from xlsparing.tables.values.column import Values
from xlsparing.tables.values.profile import Profile, profile

PRICE_UNIT = Field(
    "price_unit",
    "Price unit",
    hint="How many units the price is for, such as 100.",
    synonyms=names("per, price quantity, price basis, priced per"),
)


def are_price_units(seen: Profile) -> bool:
    """Whether these are whole numbers, and mostly 1, 10, 100 or 1,000."""
    round_numbers = np.isin(seen.given, (1, 10, 100, 1000, 10_000))
    return seen.whole and 2 * round_numbers.sum() >= len(round_numbers)


def choose_price(region: Region, matches: Mapping[int, Match]) -> ChosenColumn:
    """The price of one unit. "Price unit" may be that itself, or the number that a price is for."""
    matches = without_unit_names(region, matches)
    for index, unit in companions(
        region.candidate, in_jargon(PRICE_UNIT), region.overrides
    ).items():
        rest = {other: each for other, each in matches.items() if other != index}
        told = unit.strength == Strength.MAPPED
        if not rest or (index in matches and matches[index].strength == Strength.MAPPED):
            continue
        seen = profile(region.candidate.sheet.cells[region.rows, index])
        if not told and not seen.numeric:  # "EA", or a currency
            matches = rest
            continue
        price = choose_column(region, rest)
        # "Price unit" may head a second price, which is seldom a small whole number.
        if not told and not are_price_units(seen) and (index in matches or not seen.whole):
            continue
        per = choose_column(region, {index: unit})
        units = np.where(per.values.array > 0, per.values.array, 1)
        values = Values(price.values.array / units, price.values.findings)
        doubts = [*price.doubts, *per.checks(region)]
        detail = Phrase("stores.divided_by", heading=per.column.label)
        return replace(price, values=values, doubts=doubts, beside=[index], detail=detail)
    return choose_column(region, matches)


def _only_a_price_unit(region: Region, taken: ChosenColumn) -> list[Check]:
    unsure = taken.match.strength < Strength.MAPPED and match(
        in_jargon(PRICE_UNIT), taken.match.heading
    )
    if not unsure or not are_price_units(profile(taken.column.cells)):
        return []
    warning = Check.warning(
        "stores.price_unit_as_price",
        region.place(taken.index),
        heading=taken.column.label,
        remedy=MapColumn("price"),
    )
    return [warning.beside_answer()]


def check_money(region: Region, taken: ChosenColumn) -> list[Check]:
    """Signs that a column of money is not all in the one plain unit that it was read in."""
    if taken.match.field.kind != "money":
        return []
    return [
        *_currencies(region),
        *check_scale_in_title(region, taken),
        *_only_a_price_unit(region, taken),
        *check_period_of_amount(region, taken),
    ]


def _currencies(region: Region) -> list[Check]:
    """An error for several currencies in a table that has no way to convert them."""
    if CURRENCY.name in region.candidate.columns:
        return []
    spelt = (CURRENCY.name, *CURRENCY.synonyms, *known_vendors().words_for("currency"))
    known = set(map(key, spelt))
    for heading in region.candidate.headings:
        if key(heading.text) in known and not heading.ignored:
            cells = set(region.candidate.sheet.cells[region.rows, heading.column].tolist())
            if len(names := sorted({as_text(cell).upper() for cell in cells} - {""})) > 1:
                return [
                    Check.error(
                        "stores.several_currencies",
                        region.place(heading.column),
                        currencies=names,
                        remedy=IgnoreColumn(heading.text),
                    )
                ]
    return []
