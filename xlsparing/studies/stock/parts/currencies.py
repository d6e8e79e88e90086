"""Prices in several currencies, brought to one by a table of rates."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from xlsparing.checks import Check, IgnoreColumn, InputError, Phrase, raise_errors
from xlsparing.models.arrays import Bools
from xlsparing.stores import vocabulary
from xlsparing.stores.vocabulary import names
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.stock.money.fields import COSTS
from xlsparing.studies.stock.places import at_first
from xlsparing.studies.stock.plan.columns import money_format
from xlsparing.tables.bounds import POSITIVE
from xlsparing.tables.fields import Field, TableSpec
from xlsparing.tables.headings.units import CURRENCIES as NAMED
from xlsparing.tables.headings.units import currency_in
from xlsparing.tables.table import CarriedColumn, Table

CURRENCIES = TableSpec(
    "currencies",
    "Currencies",
    (
        replace(vocabulary.CURRENCY, hint="A currency of the prices, such as EUR.", required=True),
        Field(
            "rate",
            "Rate",
            hint="What one of this currency is worth in the Currency setting's, such as 1.10.",
            synonyms=names("exchange rate, FX rate, rate of exchange, conversion rate"),
            bounds=POSITIVE,
        ),
    ),
    "One row a currency. Its rate is what one of it is worth in the Currency on Start.",
    required=False,
    one_of=(("rate",),),
    key=("currency",),
    never=(vocabulary.PART,),
    also_called=("Rates", "Exchange rates"),
)
_SAME = {"$": "USD", "US$": "USD", "€": "EUR", "£": "GBP", "RMB": "CNY"}
_CODE = re.compile("[A-Z]{3}")
_WORD = re.compile("[A-Za-z]+|[$€£]")


def _code(text: str) -> str:
    return _SAME.get(text.upper(), text.upper())


def _codes(table: Table) -> NDArray[np.object_]:
    rows, distinct = pd.factorize(table.texts("currency"))
    return np.array(list(map(_code, distinct)), object)[rows]


def currencies_of_prices(parts: Table) -> list[str]:
    """Those that the list names beside a price or a cost, in the order first met."""
    if "currency" not in parts:
        return []
    return list(filter(None, pd.unique(_codes(parts)[_has_money(parts)])))


def _costs(parts: Table) -> list[str]:
    """The list's other columns of money, which are in the currency of their row's price."""
    return [field.name for field in COSTS if field.name in parts]


def _has_money(parts: Table) -> Bools:
    return np.asarray(np.any([parts.numbers(n) > 0 for n in ("price", *_costs(parts))], axis=0))


def in_one_currency(
    parts: Table, rates: Table | None, settings: Settings
) -> tuple[Table, list[Check], str]:
    """The list with every price in one currency, and that currency if the list settles it.

    It is the setting's, or else the one whose rate is 1. The plan also shows each price as quoted.
    """
    if "currency" not in parts:
        named = currency_in(parts.headings.get("price", ""))
        ours = _code(settings.text("currency")) or named
        raise_errors(_check_costs(parts, ours, ("price",) if named else ()))
        unused = Check.warning("provisioning.rates_not_used").beside_answer()
        return parts, [unused.at(rates.place("rate", 0))] if rates else [], named.strip("$")
    used, home = currencies_of_prices(parts), _code(settings.text("currency"))
    known = dict(zip(_codes(rates), rates.numbers("rate"), strict=True)) if rates else {}
    column, typed = parts.columns["currency"], parts.texts("currency")
    home = home or _only_at_par(known)
    if used in ([], [home]) or (len(used) == 1 and not rates and _may_be_home(parts, settings)):
        raise_errors(_check_costs(parts, next(iter(used), home)))
        as_it_was = CarriedColumn(parts.headings["currency"], column, typed)
        return replace(parts, carried=(*parts.carried, as_it_was)), [], ""
    codes, price = _codes(parts), parts.numbers("price")
    raise_errors(_check_heading(parts, used))
    raise_errors(_check_rates(parts, rates, settings, home, known) or _check_costs(parts, home))
    foreign = [name for name in _costs(parts) if not currency_in(parts.headings[name])]
    rate = pd.Series(codes).map(known | {home: 1.0, "": 1.0}).to_numpy(float)
    quoted = (
        CarriedColumn(
            "Quoted price", parts.columns["price"], price.astype(object), False, money_format(price)
        ),
        CarriedColumn("Quoted in", column, np.where(codes == "", home, codes)),
    )
    said = [Phrase("provisioning.rate", currency=c, rate=known[c]) for c in used if c != home]
    note = Check.note("provisioning.converted", parts.place("currency", 0), home=home, rates=said)
    converted = parts.with_values(
        {name: np.round(parts.numbers(name) * rate, 8) for name in ("price", *foreign)}
    )
    return replace(converted, carried=(*quoted, *parts.carried)), [note], home


def _may_be_home(parts: Table, settings: Settings) -> bool:
    """Whether a list's one currency may be the setting's, which may be mere words or any dollar."""
    typed = parts.texts("currency")[_has_money(parts) & (parts.texts("currency") != "")]
    both = {typed[0], settings.text("currency")}
    if "$" in both and all(each == "$" or each.upper().endswith("D") for each in both):
        return True
    return not all(_CODE.fullmatch(_code(each)) for each in both)


def _check_heading(parts: Table, used: list[str]) -> list[Check]:
    """Under "Price (USD)", a price with EUR beside it may have been converted already."""
    heading = parts.headings["price"]
    words = _WORD.findall(heading)
    if not any(word in _SAME or word in used or word.lower() in NAMED for word in words):
        return []
    other = ~np.isin(_codes(parts), ["", *map(_code, words)]) & (parts.numbers("price") > 0)
    error = Check.error(
        "provisioning.heading_has_currency",
        heading=heading,
        cure=IgnoreColumn(parts.headings["currency"]),
    )
    return [at_first(parts, "currency", other, error)] if other.any() else []


def _check_costs(parts: Table, ours: str, more: tuple[str, ...] = ()) -> list[Check]:
    """An error for each cost whose heading names another currency than `ours`, if that is known."""
    checks = []
    for name in (*more, *_costs(parts)) if ours == "$" or _CODE.fullmatch(ours) else ():
        both = {ours, theirs := currency_in(parts.headings[name]) or ours}
        dollars = "$" in both and all(each == "$" or each.endswith("D") for each in both)
        if len(both) > 1 and not dollars:
            error = Check.error(
                "money.other_currency", heading=parts.headings[name], theirs=theirs, ours=ours
            )
            checks.append(error.at(parts.place(name, 0)))
    return checks


def _only_at_par(known: dict[str, float]) -> str:
    at_par = [currency for currency, rate in known.items() if rate == 1]
    return at_par[0] if len(at_par) == 1 else ""


def _check_rates(
    parts: Table, rates: Table | None, settings: Settings, home: str, known: dict[str, float]
) -> list[Check]:
    used, checks = currencies_of_prices(parts), []
    if not home:
        error = Check.error(
            "provisioning.no_home_currency",
            settings.place("currency"),
            currencies=used,
            cure=settings.change("currency", used[0]),
        )
        checks.append(error)
    elif rates and known.get(home, 1) != 1 and not np.isnan(known[home]):
        error = Check.error("provisioning.home_rate", home=home)
        raise InputError(at_first(rates, "rate", _codes(rates) == home, error))
    elif rates and home not in known and (at_par := _only_at_par(known)):
        cure = settings.change("currency", at_par)
        error = Check.error("provisioning.other_at_par", home=home, at_par=at_par, cure=cure)
        raise InputError(at_first(rates, "rate", _codes(rates) == at_par, error))
    if rates is None:
        error = Check.error(
            "provisioning.no_rates",
            currencies=list(dict.fromkeys(filter(None, (*used, home)))),
            cure=IgnoreColumn(parts.headings["currency"]),
        )
        return [at_first(parts, "currency", ~np.isin(_codes(parts), ["", home]), error), *checks]
    for currency in used if home else ():
        if currency != home and not known.get(currency, np.nan) > 0:
            table, name = (rates, "rate") if currency in known else (parts, "currency")
            error = Check.error(
                "provisioning.no_rate", currency=currency, home=home, sheet=rates.sheet
            )
            checks.append(at_first(table, name, _codes(table) == currency, error))
    return checks
