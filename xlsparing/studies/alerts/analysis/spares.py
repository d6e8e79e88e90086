"""A component's removals to come, against its spares: one each, or a pool that repairs refill."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from xlsparing.models.arrays import Floats, Ints
from xlsparing.models.reliability.schedule import Limit, Schedule, scheduled_removals
from xlsparing.models.reliability.weibull import removal_risk
from xlsparing.models.single_site.rotable_pool import (
    DatedRemovals,
    pool_days,
    pool_sizes,
    removal_days,
)
from xlsparing.studies.alerts.analysis.forecast import Forecast
from xlsparing.studies.alerts.analysis.watch_list import WatchList
from xlsparing.studies.alerts.inputs.calendar import Calendar
from xlsparing.studies.alerts.inputs.components import Component


@dataclass(frozen=True, eq=False)
class SparesPlan:
    """Counts are cumulative, for months 0 (the as-of date) to the horizon."""

    due: Floats  # units at the alert line, TBO or life limit
    overhauls: int  # if no unit failed
    scrapped: int  # at their life limit
    removals: int  # of every kind
    expected: float  # the same, not rounded
    pool_for: Callable[[float], Ints] | None  # each month's pool for a target, if it has one
    needed_on: Floats  # the day on which each spare in turn is needed, up to the horizon
    stock: int
    in_repair: int  # these count only toward a pool

    @property
    def pooled(self) -> bool:
        """Whether removed units come back from repair."""
        return self.pool_for is not None

    @property
    def dated(self) -> int:
        """The removals that come on known days, if no unit fails."""
        return self.overhauls + self.scrapped

    @property
    def owned(self) -> int:
        """The spares that stand against the need."""
        return self.stock + self.in_repair

    @property
    def short(self) -> int:
        """How many more spares are needed within the horizon."""
        return max(len(self.needed_on) - self.owned, 0)

    @property
    def first_uncovered(self) -> float:
        """The day of the first need that they do not cover; NaN if there is none."""
        return float(self.needed_on[self.owned]) if self.short else math.nan


def plan_spares(
    forecast: Forecast | None, watch: WatchList, calendar: Calendar, target: float
) -> SparesPlan:
    """Removals are those expected, and never fewer than the overhauls that are certain to come."""
    component, days = watch.component, calendar.days(calendar.horizon)
    schedule = scheduled_removals(
        Limit(component.tbos_set, watch.overhaul.days),
        Limit(component.life_limits, watch.expiry.days),
        watch.clocks,
        watch.days,
        days[-1],
    )
    lasts = _chances_of_lasting(schedule, forecast, watch)
    # A unit that fails is repaired, and still comes to its life limit.
    after_failing = np.append(0, np.cumsum((1 - lasts) * schedule.scrapped))
    expected = after_failing[np.searchsorted(schedule.day, days, side="right")]
    if forecast:
        expected = expected + forecast.counts.removals
    needed_on = removal_days(expected, schedule.day, days)
    removals, pool_for = len(needed_on), None
    if component.turnaround > 0 and (removals or expected[-1] > 0):
        dated = DatedRemovals(schedule.day, np.maximum(lasts, schedule.scrapped), schedule.scrapped)
        by_chance = _by_chance(schedule, lasts, forecast) if forecast else np.zeros(len(days))
        doubt = forecast.counts.doubt if forecast else 0.0
        scrap_rate = float(np.nan_to_num(component.scrap_rate))
        pool_for = partial(
            pool_sizes, by_chance, days, component.turnaround, scrap_rate, doubt, dated=dated
        )
        needed_on = pool_days(pool_for(target), days)
    due = np.sort(np.fmin.reduce([watch.alert.days, watch.overhaul.days, watch.expiry.days]))
    return SparesPlan(
        np.searchsorted(due, days, side="right").astype(float),
        int((~schedule.scrapped).sum()),
        int(schedule.scrapped.sum()),
        removals,
        max(float(expected[-1]), len(schedule.day)),
        pool_for,
        needed_on,
        int(np.nan_to_num(component.stock)),
        int(component.in_repair) if pool_for else 0,
    )


def _chances_of_lasting(schedule: Schedule, forecast: Forecast | None, watch: WatchList) -> Floats:
    """For each scheduled removal, the chance that no unit in its position fails before it."""
    if forecast is None:
        return np.ones(len(schedule.day))
    law, at = forecast.law.weibull, schedule.position
    ages = watch.ages[forecast.sample.measure][at]
    first = 1 - removal_risk(ages, forecast.left[at].clip(0), law.shape, law.scale)
    again = 1 - removal_risk(0, forecast.limit[at], law.shape, law.scale)
    uncertain = forecast.known[at] & np.isfinite(forecast.left[at])
    return np.where(uncertain, first * again**schedule.turn, 1.0)


def _by_chance(schedule: Schedule, lasts: Floats, forecast: Forecast) -> Floats:
    """The cumulative removals that have no known day.

    A unit that fails first misses its overhaul. That of its replacement is counted with the
    failures.
    """
    counts, failures = forecast.counts, float(forecast.counts.expected[-1])
    undated = counts.removals[-1] - failures - lasts[forecast.known[schedule.position]].sum()
    undated = np.clip(undated, 0, min((1 - lasts)[~schedule.scrapped].sum(), failures))
    return counts.expected * (1 + undated / failures) if failures else counts.expected


def monthly_columns(
    component: Component, forecast: Forecast | None, spares: SparesPlan, calendar: Calendar
) -> dict[str, np.ndarray]:
    """A row for now and for each month: what comes due, what is needed, and when to order."""
    months = np.arange(calendar.horizon + 1)
    needed = np.searchsorted(spares.needed_on, calendar.days(calendar.horizon), side="right")
    short = np.maximum(needed - spares.owned, 0)
    to_order = np.diff(short, prepend=0)
    first_uncovered = np.append(spares.needed_on, math.nan)[
        np.where(to_order, needed - to_order, -1)
    ]
    return {
        "part": np.full(len(months), component.part, dtype=object),
        "aircraft_type": np.full(len(months), component.aircraft_type, dtype=object),
        "month": months,
        "date": calendar.ends(months),
        "due": np.diff(spares.due, prepend=0).astype(int),
        "due_so_far": spares.due.astype(int),
        "expected_so_far": forecast.counts.expected if forecast else months * math.nan,
        "needed_so_far": needed,
        "stock": np.full(len(months), spares.stock),
        "short": short,
        "order": to_order,
        "order_by": calendar.dates(first_uncovered - component.action_days),
    }
