"""The spares that one component's coming removals need: one each, or a pool that repairs refill.

`days` holds the days from now to the end of months 0 (now), 1, 2 and so on to the horizon.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from xlsparing.models.arrays import Bools, Floats, Ints
from xlsparing.models.demand.distribution import protection, spares_for
from xlsparing.models.yearly_cost import DAYS_A_YEAR

_DAYS_A_MONTH = DAYS_A_YEAR / 12
_TOLERANCE = 1e-6  # of a month, so that a unit which comes back as another is removed serves it
_ROUNDING = 1e-9
_LEAST_RISK = 1e-4
_HALVINGS = 15  # of the logarithm of a risk, which leave it right to 0.02% of itself


@dataclass(frozen=True, eq=False)
class DatedRemovals:
    """Removals that fall due on known days, in order."""

    day: Floats
    chance: Floats  # that the unit lasts until then; 1 for one that is scrapped
    scrapped: Bools


NONE_DATED = DatedRemovals(np.empty(0), np.empty(0), np.empty(0, bool))


def removal_days(expected: Floats, overhauls: Floats, days: Floats) -> Floats:
    """The day of each removal in turn, which is when a spare is needed if none is repaired.

    The kth is on the day when `expected`, the cumulative removals by each of `days`, reaches
    k − ½, or on the kth of the days of certain `overhauls` if that is sooner.

    >>> removal_days(np.array([0.0, 1, 2]), np.array([5.0]), np.array([0.0, 30, 60])).tolist()
    [5.0, 45.0]
    """
    steps = np.interp(np.arange(0.5, expected[-1]), expected, days)
    return np.array([min(pair) for pair in zip_longest(overhauls, steps, fillvalue=math.inf)])


def pool_sizes(
    removals: Floats,
    days: Floats,
    turnaround: float,
    scrap_rate: float,
    rate_variance: float,
    target: float,
    dated: DatedRemovals = NONE_DATED,
) -> Ints:
    """The pool needed in each of months 1 to the horizon. It never shrinks.

    `removals` come by chance, and are cumulative by each of `days`. X is those of them that are in
    repair or scrapped. Its mean is μ = B + `scrap_rate` × the removals by the month's end, where B
    is the most in a `turnaround` (in days) that begins with that month or an earlier one. Its
    variance is μ + `rate_variance` × μ², so that is the squared coefficient of variation of the
    removal rate. The pool is the least n with P(X ≤ n − 1) ≥ `target`.

    The `dated` removals are counted by their dates, and added to X at the month's busiest moment.
    The pool then meets that share of all the removals in the turnaround before it.

    >>> days = np.array([0.0, 30, 60])
    >>> pool_sizes(np.array([0.0, 1, 5]), days, 30, 0, 0, 0.95).tolist()
    [4, 9]
    >>> dated = DatedRemovals(np.array([5.0, 10, 12, 50]), np.ones(4), np.zeros(4, bool))
    >>> pool_sizes(np.zeros(3), days, 30, 0, 0, 0.95, dated).tolist()
    [3, 3]
    """
    busiest = _busiest_turnaround(removals, days, turnaround)
    by_chance = busiest + scrap_rate * removals[1:]
    pool = spares_for(by_chance, target, 1 + rate_variance * by_chance, True)
    for month, chances, scrapped, overhauled in _busiest_moments(
        dated, days, turnaround, scrap_rate
    ):
        mean = by_chance[month] + scrap_rate * overhauled
        vmr = 1 + rate_variance * by_chance[month] ** 2 / mean if mean else 1.0
        needed = scrapped + _pool_beside_dated(chances, busiest[month], mean, vmr, target)
        pool[month] = max(pool[month], needed)
    return np.maximum.accumulate(pool)


def pool_risk(pool_for: Callable[[float], Ints], month: int, pools: Ints) -> Floats:
    """The share of removals that each of `pools` misses, at the busiest time up to a `month`.

    `pool_for` gives the `pool_sizes` for a target, and `month` is a place among those. The risk is
    what is left by the highest target that a pool meets. One below 0.01% is given as that.

    >>> pool_for = lambda t: pool_sizes(np.array([0.0, 1]), np.array([0.0, 30]), 30, 0, 0, t)
    >>> pool_risk(pool_for, 0, np.array([1, 2])).round(3).tolist()
    [0.632, 0.264]
    """
    risks = []
    for pool in pools.tolist():
        low, high = math.log(_LEAST_RISK), 0.0
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            is_met = pool_for(-math.expm1(middle))[month] <= pool
            low, high = (low, middle) if is_met else (middle, high)
        risks.append(math.exp((low + high) / 2))
    return np.array(risks)


def _busiest_turnaround(removals: Floats, days: Floats, turnaround: float) -> Floats:
    # Beyond the horizon, removals go on at their mean rate.
    reach = np.append(days, days[-1] + turnaround)
    counts = np.append(removals, removals[-1] + np.ptp(removals) * turnaround / days[-1])
    # Removals that are due now fall in the first turnaround.
    starts = np.interp(days[:-1], reach, np.append(0, counts[1:]))
    return np.maximum.accumulate(np.interp(days[:-1] + turnaround, reach, counts) - starts)


def _busiest_moments(
    dated: DatedRemovals, days: Floats, turnaround: float, scrap_rate: float
) -> Iterator[tuple[int, Floats, int, float]]:
    """For each month, the moment when dated removals have taken the most units from the pool.

    It gives the month, the chance of each removal in the turnaround up to then, and the units
    scrapped and the overhauls expected before that. Time runs in months of equal length, as flying
    does, or an even schedule would bunch in February.
    """
    if not len(dated.day):
        return
    months = np.arange(len(days), dtype=float)
    times = np.interp(dated.day, days, months)
    moments = np.concatenate([times, months[1:]])
    month_of = np.maximum(np.ceil(moments) - 1, 0)
    last = np.searchsorted(times, moments, side="right")
    back = moments - turnaround / _DAYS_A_MONTH + _TOLERANCE
    first = np.minimum(np.searchsorted(times, back, side="right"), last)
    removed, scrapped = (np.append(0, np.cumsum(each)) for each in (dated.chance, dated.scrapped))
    overhauled = (removed - scrapped)[first].clip(0)
    away = removed[last] - removed[first] + scrapped[first] + scrap_rate * overhauled
    for month in range(len(days) - 1):
        at = np.where(month_of == month, away, -1).argmax()
        yield month, dated.chance[first[at] : last[at]], int(scrapped[first[at]]), overhauled[at]


def _pool_beside_dated(
    chances: Floats, at_random: float, mean: float, vmr: float, target: float
) -> int:
    """The least n that meets the `target` share of one turnaround's removals.

    D of them are dated, with these `chances`, and `at_random` are expected by chance. X other units
    are away, with this `mean` and `vmr`. A dated removal is met if D + X ≤ n, and any other if
    D + X ≤ n − 1.
    """
    chances = chances.round(3)  # which leaves few distinct ones in a large fleet
    dated = _poisson_binomial(chances)
    removals = chances.sum() + at_random
    if not removals:
        return int(spares_for(mean, target, vmr))
    counts = np.arange(len(dated) + int(spares_for(mean, target, vmr)) + 1)
    at_most = protection(mean, counts, vmr)
    met = np.convolve(dated * np.arange(len(dated)), at_most)[: len(counts)]
    met[1:] += at_random * np.convolve(dated, at_most)[: len(counts) - 1]
    return int(np.append(met >= removals * (target - _ROUNDING), True).argmax())


def _poisson_binomial(chances: Floats) -> Floats:
    """The law of the number of independent events that happen, from its generating function."""
    values, repeats = np.unique(chances, return_counts=True)
    roots = np.fft.rfft(np.eye(1, len(chances) + 2, 1)[0])
    spectrum = ((1 + values[:, None] * (roots - 1)) ** repeats[:, None]).prod(axis=0)
    return np.fft.irfft(spectrum, len(chances) + 2)[:-1].clip(0)


def pool_days(sizes: Ints, days: Floats) -> Floats:
    """The day from which each unit of a pool is needed.

    For the kth it is the start, among `days`, of the first month whose pool in `sizes` is ≥ k.

    >>> pool_days(np.array([2, 3]), np.array([0.0, 30, 60])).tolist()
    [0.0, 0.0, 30.0]
    """
    return np.repeat(days[:-1], np.diff(sizes, prepend=0).astype(np.intp))
