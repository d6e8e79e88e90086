"""Checks a forecast's total, in money, against the planner's own past."""

import numpy as np

from xlsparing.models.arrays import Floats
from xlsparing.models.demand.outliers import find_outliers

PRIOR_DEMANDS = 10  # of the usual value, which a miss must outweigh to be believed


def spend_correction(
    history: Floats, price: Floats, now: Floats, then: Floats, held_back: int
) -> float:
    """What a forecast's value, at each `price`, is multiplied by to foretell the money used.

    The forecast is each part's demand a period `now`. It was `then` before the last `held_back`
    periods of `history`. The ratio in which it missed those counts only towards what they cost, and
    no further: a miss that came of a shift in demand has been learned since. One miss is as much
    evidence as the forecast itself, so the correction is the square root of that ratio.

    >>> history, price, flat = np.full((100, 24), 3.0), np.ones(100), np.full(100, 2.0)
    >>> [round(spend_correction(history, price, flat * k, flat, 12), 2) for k in (1, 1.25, 2)]
    [1.22, 1.1, 1.0]
    """
    outliers = find_outliers(history)
    values = (outliers.capped(history) * (price * ~outliers.lone)[:, None])[:, -held_back:]
    weight = (~np.isnan(values)).sum(axis=1) * price * ~outliers.lone
    used, foretold, coming = np.nansum(values), np.nansum(then * weight), np.nansum(now * weight)
    if not (used and coming):
        return 1.0
    prior = PRIOR_DEMANDS * np.nansum(values**2) / used
    low, high = sorted((1, used / coming))
    ratio = np.clip((used + prior) / (foretold + prior), low, high)
    return float(np.sqrt(ratio))
