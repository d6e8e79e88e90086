"""What the stock studies' templates share: live formulas for what is owned, and for the times."""

from collections.abc import Mapping, Sequence
from itertools import combinations

from xlsparing.studies.framework.report import WHOLE
from xlsparing.studies.framework.study import Calculated, PartsList
from xlsparing.studies.stock.demand.time_units import UNITS_BY_CHOICE
from xlsparing.studies.stock.history.flying import FLYING
from xlsparing.studies.stock.history.read import DEMAND
from xlsparing.studies.stock.parts.currencies import CURRENCIES
from xlsparing.studies.stock.parts.preparation import prepare, rates_to_fill_in
from xlsparing.tables.fields import TimeUnit
from xlsparing.tables.table import CALENDAR_UNITS, DAYS_IN


def subsets(terms: Sequence[str]) -> list[tuple[str, ...]]:
    """Every choice of these, largest first, so that a template finds the one for its columns.

    >>> subsets("ab")
    [('a', 'b'), ('a',), ('b',), ()]
    """
    return [each for size in range(len(terms), -1, -1) for each in combinations(terms, size)]


# Only a template with one of these columns has this one.
OWNED = tuple(
    Calculated("owned", "Owned", " ".join(("stock", *terms)), WHOLE)
    for terms in subsets(("+ on_order", "+ in_repair", "- backordered"))[:-1]
)

# The rows whose demand takes more than a formula should hold. A mark in one row of a history moves
# the forecast of every row.
BEYOND_FORMULAS = (
    'phase_out_date != ""',
    "lead_time_sd > 0",
    "settings.transit_days > 0",
    'AND(COUNT(history) > 0, settings.one_off_periods != "")',
    'OR(COUNT(history) > 0, one_off != "")',
    'OR(COUNT(history) > 0, introduction_date != "")',
)
# With these columns, a row's demand may hang on other rows, or its repair time may not count.
POOLED_OR_CLASSED = ("replaced_by", "spares_class")
CONVERTED = (f"{CURRENCIES.name}.rate",)  # prices cannot then be added up as they stand


def time_formulas(
    name: str, unit: TimeUnit | None, periods: Mapping[str, TimeUnit | None]
) -> dict[str, str]:
    """A time in flying days, in months of flying, and in the `periods` of each source of demand.

    Where a heading names no unit, the Time unit on the first sheet gives it. While that is blank,
    the time is taken to be in the unit wanted already.

    >>> time_formulas("tat", "week", {"demand_rate": "day"})["demand_rate"]
    'tat * 7 / 1'
    """

    def in_flying_days(unit: TimeUnit) -> str:
        if unit in CALENDAR_UNITS:
            return f"{_scaled(name, unit, 'month')} * flying_days"
        return _scaled(name, unit, "day")

    def in_months(unit: TimeUnit) -> str:
        if unit in CALENDAR_UNITS:
            return _scaled(name, unit, "month")
        return f"{_scaled(name, unit, 'day')} / flying_days"

    found = {}
    for wanted, convert in (("flying_days", in_flying_days), ("months", in_months)):
        found[wanted] = (
            convert(unit) if unit else _by_setting(name, {u: convert(u) for u in DAYS_IN})
        )
    for source, period in periods.items():
        if unit and period:
            found[source] = _scaled(name, unit, period)
        else:
            cases = {each: _scaled(name, unit or each, period or each) for each in DAYS_IN}
            found[source] = _by_setting(name, cases)
    return found


def _scaled(name: str, given: TimeUnit, wanted: TimeUnit) -> str:
    return name if given == wanted else f"{name} * {DAYS_IN[given]} / {DAYS_IN[wanted]}"


def _by_setting(otherwise: str, cases: Mapping[TimeUnit, str]) -> str:
    formula = otherwise
    for choice, unit in UNITS_BY_CHOICE.items():
        if cases[unit] != otherwise:
            formula = f'IF(settings.time_unit == "{choice}", {cases[unit]}, {formula})'
    return formula


PARTS_LIST = PartsList(time_formulas, FLYING, {DEMAND.name: "forecast"}, prepare, rates_to_fill_in)
# The tables that every stock study may have beside its own.
SHARED_TABLES = (FLYING, CURRENCIES)
