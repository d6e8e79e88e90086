"""Failures to expect from installed units, when each removed unit is replaced by one as new."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlsparing.models.arrays import Bools, Floats, Ints
from xlsparing.models.demand.distribution import shortage, spares_for
from xlsparing.models.reliability.weibull import WeibullFit, removal_risk

COVERAGE = 0.9
MAX_LIVES = 500  # in the flying ahead of one position; beyond it the grid is too coarse
_STEPS_PER_LIFETIME = 32
_MIN_STEPS, _MAX_STEPS = 64, 4096
_CELLS_AT_ONCE = 500_000
_NUDGE = 1e-4
_NOISE = 1e-12  # what the Fourier transform leaves in place of zero


@dataclass(frozen=True, eq=False)
class RenewalForecast:
    """Counts expected by the end of each period, and a 90% range for the failures by the last."""

    expected: Floats  # failures
    removals: Floats  # failures, and removals at TBO
    low: int
    high: int
    doubt: float  # the variance that the law's error gives the failures, over their mean squared
    variance: float  # of the failures by the last period, from which the range is made


def can_forecast(weibull: WeibullFit, ahead: Floats, tbo: ArrayLike) -> bool:
    """Whether there are positions, and none would use more than MAX_LIVES units.

    `ahead` is each position's flying. A life is the scale of `weibull`, or `tbo` if that is less.
    """
    return bool(ahead.size and ahead.max() <= MAX_LIVES * min(weibull.scale, np.min(tbo)))


def forecast_failures(
    weibull: WeibullFit,
    age: Floats,
    ahead: Floats,
    tbo: ArrayLike = math.inf,
    left: Floats | None = None,
) -> RenewalForecast:
    """The failures to expect in positions whose units have this `age`, and follow `weibull`.

    `ahead` is cumulative flying, with a row for each position and a column for each period. A unit
    is replaced when it fails or reaches its position's `tbo`, and its replacement may fail too.
    `left` is the present unit's flying to its overhaul, if that is not `tbo` − `age`. The range
    allows for chance and for the fit's error.

    >>> weibull = WeibullFit(1.0, 500.0, np.zeros((2, 2)))
    >>> forecast_failures(weibull, np.zeros(10), np.full((10, 1), 1000.0)).expected.round(1)
    array([20.])
    """
    tbos = np.broadcast_to(np.asarray(tbo, float), age.shape)
    remaining = tbos - age if left is None else left
    shortest = min(weibull.scale, tbos.min())
    furthest = float(ahead.max()) or shortest
    steps = np.clip(_STEPS_PER_LIFETIME * furthest / shortest, _MIN_STEPS, _MAX_STEPS)
    grid = np.linspace(0, furthest, int(steps) + 1)
    groups = _alike(tbos)

    def moments(more: Floats, flying: Floats) -> list[Floats]:
        shape, scale = weibull.shape * more[0], weibull.scale * more[1]
        each = [
            _moments(
                shape, scale, tbos[rows].mean(), grid, age[rows], remaining[rows], flying[rows]
            )
            for rows in groups
        ]
        return [np.sum(moment, axis=0) for moment in zip(*each, strict=True)]

    expected, removals, variance = moments(np.ones(2), ahead)
    slopes = np.zeros(2)
    for which in np.flatnonzero(np.diag(weibull.covariance)):
        nudged = moments(np.exp(_NUDGE * np.eye(2)[which]), ahead[:, -1:])[0]
        slopes[which] = (nudged[0] - expected[-1]) / _NUDGE
    error = float(slopes @ weibull.covariance @ slopes)
    whole, doubt = float(variance) + error, error / max(expected[-1] ** 2, _NOISE)
    return RenewalForecast(expected, removals, *likely_range(expected[-1], whole), doubt, whole)


def _alike(tbos: Floats) -> list[Bools]:
    """The positions in groups whose TBOs are within about a hundredth of each other."""
    bins = np.round(np.log(tbos) * 100)
    return [bins == each for each in np.unique(bins)]


def _moments(
    shape: float, scale: float, tbo: float, grid: Floats, age: Floats, room: Floats, ahead: Floats
) -> tuple[Floats, Floats, float]:
    """Mean failures and removals by each period's end, and the variance of the failures in all.

    A position's count is N(t) = I + N₀(t − U), where its unit leaves at U, I is 1 if it failed,
    and N₀ is the count from new. So E N = F + dG∗m, and E N² = F + 2 dF∗m + dG∗m₂.
    """
    if shape == 1 and tbo == math.inf and np.isinf(room).all():
        poisson = ahead.sum(axis=0) / scale
        return poisson, poisson, float(poisson[-1])
    new = _first_removal(shape, scale, grid, np.zeros(1), np.full(1, tbo))
    failed, left = (each[0] for each in new)
    mean_new, removals_new = _renewed(failed, left), _renewed(left, left)
    square_new = _renewed(failed + 2 * _after(failed, mean_new), left)
    expected, removals, variance = np.zeros(ahead.shape[1]), np.zeros(ahead.shape[1]), 0.0
    batch = _CELLS_AT_ONCE // len(grid)
    for start in range(0, len(age), batch):
        ages, rooms, flown = (each[start : start + batch] for each in (age, room, ahead))
        failed, left = _first_removal(shape, scale, grid, ages, rooms)
        own = removal_risk(ages[:, None], _until(rooms, flown), shape, scale)
        mean = own + _at(flown, grid, _after(left, mean_new))
        later = 2 * _after(failed, mean_new) + _after(left, square_new)
        square = own[:, -1:] + _at(flown[:, -1:], grid, later)
        gone = np.where(flown >= rooms[:, None], 1, own)
        expected += mean.sum(axis=0)
        removals += (gone + _at(flown, grid, _after(left, removals_new))).sum(axis=0)
        variance += float((square - mean[:, -1:] ** 2).sum())
    return np.maximum.accumulate(expected), np.maximum.accumulate(removals), variance


def _until(room: Floats, flying: Floats) -> Floats:
    return np.minimum(flying, np.maximum(room[:, None], 0))


def _first_removal(
    shape: float, scale: float, grid: Floats, age: Floats, room: Floats
) -> tuple[Floats, Floats]:
    """F and G: the chances that each unit has failed, and that it has left, by each grid point."""
    failed = removal_risk(age[:, None], _until(room, grid), shape, scale)
    # Removal at TBO is shared between two steps, so that on average it comes at the right time.
    overhauled = np.clip((grid - room[:, None]) / grid[1] + 0.5, 0, 1)
    overhauled[:, 0] = 0
    return failed, failed + (1 - failed) * overhauled


def _after(chance: Floats, count: Floats) -> Floats:
    """∫ count(t − u) d chance(u) at each grid point, by the trapezium rule."""
    size = 1 << (2 * len(count)).bit_length()
    steps = np.fft.rfft(np.diff(chance, prepend=0), size)
    midway = np.fft.rfft((count[1:] + count[:-1]) / 2, size)
    integral = np.fft.irfft(steps * midway, size)[..., : len(count)]
    return np.where(integral > _NOISE, integral, 0)


def _renewed(source: Floats, left: Floats) -> Floats:
    """The solution of m = source + dG∗m."""
    steps = np.diff(left, prepend=0)
    weights = (steps[1:] + steps[:-1]) / 2
    count = np.zeros(len(source))
    for point in range(1, len(source)):
        earlier = weights[1:point] @ count[point - 1 : 0 : -1]
        count[point] = (source[point] + earlier) / (1 - weights[0])
    return count


def _at(flying: Floats, grid: Floats, curves: Floats) -> Floats:
    """Each row's curve at that row's amounts of flying."""
    place = flying / grid[1]
    before = np.minimum(place.astype(int), len(grid) - 2)
    low, high = (np.take_along_axis(curves, before + step, axis=1) for step in (0, 1))
    return np.asarray(low + (place - before) * (high - low))


def likely_range(mean: float, variance: float) -> tuple[int, int]:
    """The 90% range of the binomial or negative binomial law with this `mean` and `variance`."""
    if mean < 1e-9:
        return 0, 0
    tails = (1 - COVERAGE) / 2, (1 + COVERAGE) / 2
    if variance > mean:
        low, high = spares_for(mean, tails, 1 + _from_poisson(mean, variance))
    else:
        trials = _trials(mean, variance)
        # The binomial law's quantiles, without the second that scipy.stats takes to load.
        counts = np.arange(min(trials, mean + 10 * math.sqrt(mean) + 10))
        at_most = special.betaincc(counts + 1, trials - counts, mean / trials)
        low, high = np.searchsorted(at_most, tails)
    return int(low), int(high)


def chance_of_more(mean: float, variance: float, counts: Ints) -> Floats:
    """P(N > n) for each n of `counts`, by the law of `likely_range` for `mean` and `variance`.

    >>> chance_of_more(1, 0.5, np.array([0, 1, 2])).tolist()
    [0.75, 0.25, 0.0]
    """
    if mean < 1e-9:
        return np.zeros(len(counts))
    if variance > mean:
        return shortage(mean, counts, 1 + _from_poisson(mean, variance))
    trials = _trials(mean, variance)
    more = special.betainc(counts + 1, np.maximum(trials - counts, 1), mean / trials)
    return np.where(counts < trials, more, 0.0)


def _from_poisson(mean: float, variance: float) -> float:
    """How far the variance-to-mean ratio is from 1, which neither law can have."""
    return max(abs(variance / mean - 1), 1e-6)


def _trials(mean: float, variance: float) -> int:
    return max(math.ceil(mean), round(mean / _from_poisson(mean, variance)))
