"""Weighs a forecast from the life law against last year's count, by how each did in past years."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xlsparing.models.arrays import Floats
from xlsparing.models.demand.distribution import probability
from xlsparing.models.reliability.level import YEAR
from xlsparing.models.reliability.renewal import RenewalForecast, likely_range
from xlsparing.models.reliability.service import ServiceRecord
from xlsparing.models.reliability.weibull import WeibullFit, removal_risk

NEARLY_A_YEAR = 11  # months
MIN_FITTED = 20  # failures behind a past forecast, for its error to say anything of today's
_ODDS = 5  # by which the record must favour last year's count
_FADING = 0.25  # what a year's evidence is worth beside the next year's
_DRIFT = 0.1  # how much a year's count varies beyond chance, as a share of it
_LEAST_MEAN = 0.5  # added to each forecast, so that one of nothing is not ruled out by one failure
_TINY = 1e-300


@dataclass(frozen=True)
class Contest:
    """A past year's failures, and what each method had forecast from `fitted` failures."""

    by_law: float
    by_count: float
    actual: int
    fitted: int


@dataclass(frozen=True, eq=False)
class Weighed:
    """A forecast, and how it was made from the two methods' totals."""

    counts: RenewalForecast
    by_law: float
    by_count: float
    weight: float  # of last year's count
    beyond_record: bool  # whether most failures are at ages that no unit has yet reached


def weigh_against_count(
    forecast: RenewalForecast,
    record: ServiceRecord,
    weibull: WeibullFit,
    ages: Floats,
    ahead: Floats,
    left: Floats,
    contests: Sequence[Contest],
) -> Weighed:
    """The `forecast` by `weibull`, weighed against the last year of `record` by past `contests`.

    `ages`, `ahead` and `left` are those that `forecast_failures` made it from.
    """
    by_law, by_count = float(forecast.expected[-1]), _last_years_rate(record) * ahead.sum(axis=0)
    weight = weight_of_count(contests, by_law, by_count[-1])
    beyond = _outflies_record(record, weibull, ages, np.clip(left, 0, ahead[:, -1]), by_law)
    counts = _blended(forecast, by_count, weight, beyond)
    return Weighed(counts, by_law, float(by_count[-1]), weight, beyond)


def _last_years_rate(record: ServiceRecord) -> float:
    """Failures in the last year of `record`, over what today's positions flew in it; or NaN."""
    start, end = record.closed - YEAR, record.closed
    if not (record.dated and end - record.opened >= NEARLY_A_YEAR):
        return math.nan
    flown = float(record.flying(start, end)[record.installed].sum())
    return float(record.failures_between(start, end).sum()) / flown if flown else math.nan


def weight_of_count(contests: Sequence[Contest], by_law: float, by_count: float) -> float:
    """The weight of the forecast `by_count` beside that `by_law`, from `contests`, oldest first.

    It is 1 − 5 / R, or 0 if that is less, where R is the ratio of the likelihoods that the two
    methods gave to the actual counts. Each year counts a quarter as much as the next. The weight
    is also 0 unless the count lies on the side to which the law's forecasts should have moved.

    >>> round(weight_of_count([Contest(110, 70, 30, 100)], 42, 30), 2)
    1.0
    >>> weight_of_count([Contest(40, 10, 37, 100)], 70, 37)
    0.0
    """
    rows = [(c.by_law, c.by_count, c.actual) for c in contests if c.fitted >= MIN_FITTED]
    table = np.array(rows).reshape(-1, 3)
    law, count, actual = table[np.isfinite(table).all(axis=1)].T
    worth = _FADING ** np.arange(len(law))[::-1]
    if not worth @ (law - actual) * (by_law - by_count) > 0:
        return 0.0
    evidence = float(worth @ (_log_likelihood(count, actual) - _log_likelihood(law, actual)))
    return -math.expm1(math.log(_ODDS) - evidence) if evidence > math.log(_ODDS) else 0.0


def _log_likelihood(forecast: Floats, actual: Floats) -> Floats:
    mean = forecast + _LEAST_MEAN
    return np.log(np.maximum(probability(mean, actual, 1 + _DRIFT**2 * mean), _TINY))


def _outflies_record(
    record: ServiceRecord, weibull: WeibullFit, ages: Floats, ahead: Floats, expected: float
) -> bool:
    """Whether most of the `expected` failures are of wear-out at ages that `record` has not seen.

    The units have these `ages`, fly `ahead` more unless they fail, and follow `weibull`.
    """
    seen = np.clip(record.likely_age.max() - ages, 0, ahead)
    within, in_all = removal_risk(ages, [seen, ahead], weibull.shape, weibull.scale).sum(axis=1)
    return bool(weibull.shape > 1 and 2 * (in_all - within) > expected)


def _blended(
    by_law: RenewalForecast, by_count: Floats, weight: float, beyond_record: bool
) -> RenewalForecast:
    """The forecast `by_law`, moved toward the failures `by_count` in each period by `weight`.

    The range then allows for the whole distance between the two. Where the law is carried
    `beyond_record`, nothing shows that failures go on rising, so the range takes in no rise.
    """
    low, high, expected, doubt = by_law.low, by_law.high, by_law.expected, by_law.doubt
    variance = by_law.variance
    if weight:
        expected = expected + weight * (by_count - expected)
        mean, apart = expected[-1], by_law.expected[-1] - by_count[-1]
        variance = mean + (_DRIFT * mean) ** 2 + min(abs(apart), mean) ** 2
        low, high = likely_range(mean, variance)
        doubt += weight * (_DRIFT**2 + (1 - weight) * (apart / max(mean, _LEAST_MEAN)) ** 2)
    if beyond_record and by_count[-1] < expected[-1]:
        low = min(low, likely_range(by_count[-1], by_count[-1] + (_DRIFT * by_count[-1]) ** 2)[0])
    removals = by_law.removals + (expected - by_law.expected)
    return RenewalForecast(expected, removals, low, high, doubt, variance)
