"""Which period of a history a planner's text or date names."""

import datetime as dt
from collections.abc import Sequence
from math import gcd

from xlsparing.stores.jargon import stores_jargon
from xlsparing.tables.fields import TimeUnit
from xlsparing.tables.headings.units import units_of
from xlsparing.tables.history.periods import (
    Period,
    PeriodScale,
    containing,
    first_of_month,
    period,
    spacing,
)
from xlsparing.tables.table import DAYS_IN, History
from xlsparing.tables.values.dates import ParsedDate

_MONTHS_APART: dict[int, TimeUnit] = {3: "quarter", 12: "year"}


def period_indices(texts: Sequence[str], history: History) -> list[int | None]:
    """Each text's period, counting the first of `history` as 0. None if it names no such period.

    A period before the history or after it has an index outside it.
    """
    first = _number(history.periods[0], history.unit, day_first=True)
    readings = [[_number(text, history.unit, order) for text in texts] for order in (True, False)]
    # Of the two ways to read 01/02/2024, the right one names more periods.
    numbers = max(readings, key=lambda each: (None not in each, len(set(each))))
    return [
        number[1] - first[1] if first and number and number[0] == first[0] else None
        for number in numbers
    ]


def periods_named(texts: Sequence[str], heading: str) -> tuple[PeriodScale, list[int | None]]:
    """With no history to go by: how `texts` count periods, and the number of each, or None.

    Their length is told by the first of them, by the spacing of dates, or else by the `heading`.

    >>> periods_named(["1", "2", "soon"], "Year")
    (PeriodScale(unit='year', dated=False, cyclic=False), [1, 2, None])
    """
    found = [period(text, stores_jargon()) for text in texts]
    dates = [each for each in found if isinstance(each, ParsedDate)]
    readings = []
    for day_first in (True, False):
        days = [day for each in dates if (day := each.day_first if day_first else each.month_first)]
        scale = found[0].scale if isinstance(found[0], Period) else PeriodScale(spacing(days))
        if scale == PeriodScale("month") and all(isinstance(each, Period) for each in found):
            months = [each.number for each in found if isinstance(each, Period)]
            step = gcd(*(month - months[0] for month in months))
            scale = PeriodScale(_MONTHS_APART.get(step, "month"))
        scale = scale._replace(unit=scale.unit or units_of(heading).time)
        numbers = [_number(text, scale.unit, day_first) for text in texts]
        readings.append((scale, [n[1] if n and n[0] == scale.dated else None for n in numbers]))
    # Of the two ways to read 01/02/2027, that with the longer periods is meant.
    return max(readings, key=lambda each: (None not in each[1], DAYS_IN[each[0].unit or "hour"]))


def date_indices(dates: Sequence[dt.date], history: History) -> list[int] | None:
    """The same for `dates`. None if the history's periods are not dated."""
    first = _number(history.periods[0], history.unit, day_first=True)
    if not (first and first[0] and history.unit):
        return None
    return [containing(date, history.unit).number - first[1] for date in dates]


def _number(text: str, unit: TimeUnit | None, day_first: bool) -> tuple[bool, int] | None:
    """Whether a period is dated, and its number among the periods of this `unit`."""
    found = period(text, stores_jargon())
    if isinstance(found, Period) and found.scale.unit != unit and unit in ("quarter", "year"):
        found = first_of_month(text, stores_jargon()) or found
    if isinstance(found, ParsedDate):
        date = found.day_first if day_first else found.month_first
        found = containing(date, unit) if date and unit else None
    if found is None or found.scale.cyclic or found.scale.unit not in (unit, None):
        return None
    return found.scale.dated, found.number
