"""Fits each demand model to the older part of a history, and tests it on the newer part.

A *window* is a run of held-back periods as long as a part's lead time.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from xlsparing.models.arrays import Bools, Floats, Ints
from xlsparing.models.demand import distribution
from xlsparing.models.demand.distribution import MAX_PIPELINE, MAX_VMR
from xlsparing.models.demand.forecast import fit_forecast, spread_evenly
from xlsparing.models.demand.history import demand_stats, predict

MODELS = ("poisson", "history", "forecast")
MIN_FITTED = 6


@dataclass(frozen=True)
class Score:
    """What a model predicted (`promised`), and what happened (`actual`).

    `chance` is roughly the probability of a result this bad or worse, if the model is right.
    """

    promised: float
    actual: float
    chance: float


@dataclass(frozen=True, eq=False)
class Backtest:
    """Each model's predictions from the older periods, and the demand that followed.

    `laws` has, by model, each part's mean and vmr over a window of `length` periods.
    """

    fitted_periods: int
    tested_periods: int
    laws: Mapping[str, tuple[Floats, Floats]]
    length: Ints
    totals: Floats  # parts × windows; NaN where there is no whole window, or too little to fit on
    tested: Bools  # the parts with a window, and with some demand at any time

    @property
    def windows(self) -> Ints:
        """How many windows each part has."""
        return np.asarray(np.count_nonzero(~np.isnan(self.totals), axis=1))

    def subsample(self, most: int) -> "Backtest":
        """The back-test of at most `most` tested parts, with idle ones in proportion."""
        idle, tested = np.flatnonzero(~self.tested), np.flatnonzero(self.tested)
        share = most * len(idle) // len(tested)
        rows = np.append(
            tested[spread_evenly(len(tested), most)], idle[spread_evenly(len(idle), share)]
        )
        return replace(
            self,
            laws={model: (mean[rows], vmr[rows]) for model, (mean, vmr) in self.laws.items()},
            length=self.length[rows],
            totals=self.totals[rows],
            tested=self.tested[rows],
        )

    def stock(self, model: str, target: Floats | float) -> Ints:
        """The stock of each part that `model` sets for the protection level `target`."""
        mean, vmr = self.laws[model]
        return distribution.spares_for(mean, target, vmr)

    def level(self, model: str, stock: Ints) -> Score:
        """The share of windows that `stock` covers, as `model` predicts it and as it was.

        It is averaged over the tested parts. The prediction includes shortages expected of parts
        that had no demand at all. Leaving those out would judge the model only on the idle parts
        that went on to have some.
        """
        rows, mean, vmr, weight = self._scored(model)
        foretold = distribution.shortage(mean, stock[rows], vmr)
        short = np.count_nonzero(self.totals[rows] > stock[rows, None], axis=1) / self.windows[rows]
        expected, parts = float(foretold @ weight), int(self.tested.sum())
        chance = _chance(float(short @ weight), expected, expected)
        return Score(
            max(1 - float(foretold.sum()) / parts, 0), 1 - float(short.sum()) / parts, chance
        )

    def backorders(self, model: str, stock: Ints) -> Score:
        """Total mean backorders with `stock`, as `model` predicts them and as they were."""
        rows, mean, vmr, weight = self._scored(model)
        promised = float(distribution.backorders(mean, stock[rows], vmr).sum())
        variance = float(distribution.backorder_variance(mean, stock[rows], vmr) @ (1 / weight))
        waiting = np.maximum(self.totals[rows] - stock[rows, None], 0)
        actual = float(np.nanmean(waiting, axis=1).sum())
        return Score(promised, actual, _chance(actual, promised, variance))

    def _scored(self, model: str) -> tuple[Bools, Floats, Floats, Floats]:
        """The parts with a window, their law, and how many separate windows theirs are worth."""
        windows, (mean, vmr) = self.windows, self.laws[model]
        rows = windows > 0
        return rows, mean[rows], vmr[rows], np.maximum(windows[rows] / self.length[rows], 1)


def _chance(seen: float, mean: float, variance: float) -> float:
    """P(X ≥ seen), where X is Poisson times a constant, with this mean and variance."""
    if not (seen and mean and variance):
        return float(seen <= mean)
    return float(special.gammainc(seen * mean / variance, mean * mean / variance))


def holdout_periods(periods: int, per_year: int | None) -> int:
    """How many of a history's `periods` to test on: the last third.

    It is rounded down to whole years of `per_year` periods, if it has any, to even out the seasons.

    >>> holdout_periods(84, 12), holdout_periods(24, 12), holdout_periods(84, None)
    (24, 8, 28)
    """
    third = periods // 3
    return third - third % per_year if per_year and third >= per_year else third


def backtest(
    history: Floats,
    horizon: Floats,
    held_back: int,
    flying: Floats | None = None,
    makers_rate: Floats | None = None,
    price: Floats | None = None,
) -> Backtest | None:
    """Fit each model to all but the last `held_back` periods of `history`, and total the rest.

    A window is each part's `horizon`, rounded up to whole periods. To be tested, a part needs some
    demand, MIN_FITTED older periods, and a window with no gap. None if no part has them.

    `flying`, `makers_rate` and `price` are as for `fit_forecast`. The flying of the held-back
    periods is taken to have been known in advance.
    """
    fitted = history.shape[1] - held_back
    older, later = history[:, :fitted], history[:, fitted:]
    demand = demand_stats(older)
    # The margin keeps a lead time that is whole but for a change of units from rounding up.
    ahead = np.ceil(horizon - 1e-9).clip(0, MAX_PIPELINE)
    length = ahead.astype(np.int64)
    totals = window_totals(later, length)
    totals[(length == 0) | (demand.periods < MIN_FITTED)] = np.nan
    tested = np.asarray(~np.isnan(totals).all(axis=1) & (np.nansum(history, axis=1) > 0))
    if not tested.any():
        return None
    flown, planned = (None, None) if flying is None else (flying[:fitted], flying[fitted:].mean())
    laws = {
        "poisson": predict(demand, ahead, lumpy=False),
        "history": predict(demand, ahead, lumpy=True),
        "forecast": fit_forecast(older, flown, makers_rate, price).predict(ahead, planned),
    }
    within = {name: (m.clip(0, MAX_PIPELINE), v.clip(1, MAX_VMR)) for name, (m, v) in laws.items()}
    return Backtest(fitted, held_back, within, length, totals, tested)


def window_totals(history: Floats, length: Ints) -> Floats:
    """Each row's demand in `length` periods of `history`, starting from each period.

    NaN where the window runs past the end or has a gap.
    """
    periods = history.shape[1]
    ends = np.arange(periods) + length[:, None]

    def sums(values: Floats) -> Floats:
        running = np.pad(values.cumsum(axis=1), ((0, 0), (1, 0)))
        upto: Floats = np.take_along_axis(running, np.minimum(ends, periods), axis=1)
        return np.asarray(upto - running[:, :-1])

    complete = (ends <= periods) & (sums(np.isnan(history).astype(float)) == 0)
    return np.where(complete, sums(np.nan_to_num(history)).round(9), np.nan)
