"""The highest level that demand has kept up, which a level forecast may not pass.

A list that was ramping up teaches the regression that demand to come is a multiple of any average
of the past. That is true of the dates it learned from, and false once the ramp has ended.
"""

import numpy as np

from xlsparing.models.arrays import Floats

STRETCH = 3  # periods
STANDARD_ERRORS = 1.0


def peak_rates(history: Floats, flying: Floats) -> Floats:
    """The highest demand a period in each row of `history`, over STRETCH periods, with its error.

    Each period counts by its relative `flying`. The rate is (x + `STANDARD_ERRORS`·√x) / exposure,
    for the x units of the busiest stretch. A row with no demand has no limit.

    >>> peak_rates(np.array([[0, 3, 3, 3, 0], [0, 0, 0, 0, np.nan]]), np.ones(5))
    array([ 4., inf])
    """
    units, exposure = _stretches(np.nan_to_num(history)), _stretches(~np.isnan(history) * flying)
    units += STANDARD_ERRORS * np.sqrt(units)
    peak = np.divide(units, exposure, out=np.zeros_like(units), where=exposure > 1e-9).max(axis=1)
    return np.where(peak > 0, peak, np.inf)


def share_within_peak(history: Floats, flying: Floats, rate: Floats, batch: Floats) -> float:
    """What each part's forecast `rate` is multiplied by, for the list to stay within its own peak.

    Each part counts in its usual `batch`, so that one drawn by the hundred does not decide. Only
    parts with some demand and a record in every period count, so that all periods are alike.
    `history` and `flying` are as for `peak_rates`.
    """
    whole = history.sum(axis=1) > 0
    peak = peak_rates(((whole / batch) @ np.nan_to_num(history))[None], flying)[0]
    total = float((rate / batch)[whole].sum())
    return min(float(peak) / total, 1.0) if total else 1.0


def _stretches(values: Floats) -> Floats:
    length = min(STRETCH, values.shape[1])
    count = values.shape[1] - length + 1
    return np.asarray(sum(values[:, first : first + count] for first in range(length)))
