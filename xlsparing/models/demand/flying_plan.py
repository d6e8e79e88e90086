"""The flying that a stock must last through, when the fleet's hours change over time."""

import numpy as np

from xlsparing.models.arrays import Floats


def peak_exposure(
    hours: Floats, period: Floats, repair_time: Floats, lost_share: Floats, gone: float = 0
) -> Floats:
    """For each part, the most flying hours whose removals are out of its stock at any one time.

    The fleet flies so many `hours` in each step of a plan, and every time is counted in those
    steps, from when the share `gone` of the first is over. The first step's rate holds before the
    plan, and the last's after it. With H(t) the hours flown by t, this is the greatest
    H(t) − H(t − `repair_time`) + `lost_share`·H(t) within the `period`. That is linear between the
    steps' ends and a repair time after each.

    >>> peak_exposure(np.array([5.0, 3, 1]), np.full(2, 3.0), np.array([0, 0.5]), np.array([1, 0]))
    array([9. , 2.5])
    """
    ends, flown = np.arange(len(hours) + 1.0), np.append(0, np.cumsum(hours))
    ends[1:], flown[1:] = ends[1:] - gone, flown[1:] - gone * hours[0]

    def by(time: Floats) -> Floats:
        beyond = hours[0] * np.minimum(time, 0) + hours[-1] * np.maximum(time - ends[-1], 0)
        return np.asarray(np.interp(time, ends, flown) + beyond)

    peak = np.zeros(len(period))
    for end in (*ends, np.inf):
        for time in (np.minimum(end, period), np.minimum(end + repair_time, period)):
            peak = np.maximum(peak, (1 + lost_share) * by(time) - by(time - repair_time))
    return peak
