"""Demand to come, learned from a whole parts list: one row a part, one column a period.

NaN is a period with no record.

>>> history = np.array([[2.0, 3, 1, 2, 4, 2], [0, 0, 9, 0, np.nan, 0], [0, 0, 0, 0, 0, 0]])
>>> mean, vmr = fit_forecast(history).predict(3)
>>> bool(mean[0] > mean[2] > 0), bool(vmr[1] > vmr[0] > 1)
(True, True)
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from xlsparing.models.arrays import Bools, Floats, Ints
from xlsparing.models.demand import pooled
from xlsparing.models.demand.learning import learn
from xlsparing.models.demand.outliers import Outliers, find_outliers
from xlsparing.models.demand.peaks import peak_rates, share_within_peak
from xlsparing.models.demand.traits import Traits, summarize

MAX_PARTS_FITTED = 5000
FEWEST_PRICES = 200  # to learn from
MAX_DEARNESS = 5.0  # a factor of about 150, so that a mistyped price cannot pull the fit
LUMP_MARGIN = 4
SMALLEST_LUMP = 25  # units; a part's own past says too little of smaller ones to limit its vmr
SPIKES_LEFT_OUT = 5  # the largest; any more show that spikes are usual here, and are learned capped
MAKERS_WORTH = 2.0  # in demands seen: a maker's rate is taken to be good to a factor of about two


@dataclass(frozen=True, eq=False)
class Forecast:
    """A fitted forecast. `evidence` is the number of demands that its weights were learned from."""

    weights: Floats
    traits: Traits
    evidence: int
    mean_flying: float
    makers_rate: Floats  # in a period of mean flying; NaN for none
    outliers: Outliers
    dearness: Floats
    peak: Floats  # the most that each part is forecast in such a period
    scale: float = 1.0  # below 1 if the whole list would otherwise pass its peak

    def predict(self, periods: ArrayLike, flying: ArrayLike | None = None) -> tuple[Floats, Floats]:
        """The mean and vmr of each part's demand over its next `periods`, whole or not.

        `flying` is that planned for a period, in the unit used in the fit. A part with no record
        has a mean of 0, and one whose `periods` is NaN has a mean of NaN. Both have a vmr of 1.
        """
        ahead = np.broadcast_to(np.asarray(periods, dtype=np.float64), self.traits.total.shape)
        if flying is not None:
            ahead = ahead * np.asarray(flying, dtype=np.float64) / self.mean_flying
        mean, vmr = pooled.mean_and_vmr(
            self.weights, pooled.build_terms(self.traits, ahead, self.dearness)
        )
        mean = mean * (self.traits.exposure > 0)
        seen = self.traits.demands > 0
        mean[seen] = np.minimum(mean[seen] * self.scale, self.peak[seen] * ahead[seen])
        # Demand in lumps of the largest size has a vmr of that size. Doubt of the rate adds more.
        lumps = LUMP_MARGIN * np.maximum(self.outliers.believed, SMALLEST_LUMP)
        vmr = np.where(seen, np.minimum(vmr, 1 + lumps + mean), vmr)
        if (blended := ~np.isnan(self.makers_rate)).any():
            own = self.credibility()
            mean = np.where(blended, own * mean + (1 - own) * self.makers_rate * ahead, mean)
            doubt = mean * (1 - own) / MAKERS_WORTH
            vmr = np.where(blended, 1 + np.maximum(own * (vmr - 1), doubt), vmr)
        return mean, np.where(mean > 0, vmr, 1.0)

    def credibility(self) -> Floats:
        """The weight of each part's own history against its maker's rate; 1 if it has no rate.

        Z = N / (N + k), as from a gamma prior of shape k = MAKERS_WORTH. N is the number of demands
        that the maker's rate predicts, or the number seen if that is more, so that a rate far too
        low is soon outweighed.
        """
        traits = self.traits
        foretold = self.makers_rate * traits.exposure / np.maximum(traits.vmr, 1)
        count = np.maximum(foretold, np.maximum(traits.demands, traits.total / traits.vmr.clip(1)))
        return np.where(np.isnan(count), 1.0, count / (count + MAKERS_WORTH))


def fit_forecast(
    history: Floats,
    flying: Floats | None = None,
    makers_rate: Floats | None = None,
    price: Floats | None = None,
) -> Forecast:
    """Learn from `history`, oldest period first. With each period's `flying`, demand follows it.

    `makers_rate` is each part's demand a period by its MTBUR, or a flying hour if there is
    `flying`, and NaN for a part with none. Given each part's `price`, it also learns how dear parts
    differ from cheap ones with a like past, which a forecast of money needs.
    """
    span = history.shape[1]
    mean_flying = 1.0 if flying is None else float(flying.mean()) or 1.0
    flown = np.ones(span) if flying is None else flying / mean_flying
    outliers = find_outliers(history)
    capped = outliers.capped(history)
    traits = summarize(capped, flown, span)
    rows = _sample(traits, ~outliers.lone)
    sample = np.asarray(capped[rows], dtype=np.float64)
    spikes = (outliers.believed * outliers.spiked)[rows]
    worst = np.argsort(-spikes, kind="stable")[:SPIKES_LEFT_OUT]
    sample[worst] = np.where(history[rows[worst]] > sample[worst], np.nan, sample[worst])
    dearness = np.zeros(len(history)) if price is None else _dearness(price, rows)
    weights, evidence = learn(sample.tobytes(), flown.tobytes(), dearness[rows].tobytes())
    none = np.full(len(history), np.nan)
    peak = peak_rates(capped, flown)
    forecast = Forecast(weights, traits, evidence, mean_flying, none, outliers, dearness, peak)
    batch = np.maximum(traits.total / np.maximum(traits.demands, 1), 1)
    scale = share_within_peak(sample, flown, forecast.predict(1)[0][rows], batch[rows])
    rate = none if makers_rate is None else makers_rate * mean_flying
    return replace(forecast, makers_rate=rate, scale=scale)


def mean_flying(planned: Floats, periods: ArrayLike) -> Floats:
    """The mean of the flying `planned` over the next `periods`. The plan's last figure repeats.

    >>> mean_flying(np.array([100.0, 200]), [0, 1.5, 4]).round()
    array([100., 133., 175.])
    """
    ahead = np.maximum(np.asarray(periods, dtype=np.float64), 1)
    within = np.interp(ahead, np.arange(len(planned)) + 1, planned.cumsum())
    return np.asarray((within + np.maximum(ahead - len(planned), 0) * planned[-1]) / ahead)


def spread_evenly(count: int, most: int) -> Ints:
    """At most `most` indices, evenly spread over `count` things.

    >>> spread_evenly(10, 2), spread_evenly(2, 10)
    (array([2, 7]), array([0, 1]))
    """
    taken = min(count, most)
    return ((np.arange(taken) + 0.5) * count / max(taken, 1)).astype(np.int64)


def _dearness(price: Floats, sample: Ints) -> Floats:
    """The logarithm of each price over the `sample`'s median, within limits; 0 for no price."""
    logs = np.log(np.where(price > 0, price, np.nan))
    if np.count_nonzero(~np.isnan(logs[sample])) < FEWEST_PRICES:
        return np.zeros(len(price))
    dearness: Floats = np.nan_to_num(logs - np.nanmedian(logs[sample]))
    return dearness.clip(-MAX_DEARNESS, MAX_DEARNESS)


def _sample(traits: Traits, usable: Bools) -> Ints:
    """Recorded parts, evenly from slowest to fastest, whatever order they were listed in."""
    order = np.lexsort((traits.averages[:, 1].round(9), traits.periods, traits.total.round(6)))
    order = order[((traits.periods > 0) & usable)[order]]
    return np.asarray(order[spread_evenly(len(order), MAX_PARTS_FITTED)], dtype=np.int64)
