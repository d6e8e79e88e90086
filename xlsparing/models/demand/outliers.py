"""Demands so far above the rest that a forecast must not take them at their word.

A `history` has parts down and periods across, with NaN where nothing is recorded.
"""

from dataclasses import dataclass

import numpy as np

from xlsparing.models.arrays import Bools, Floats

FACTOR, MARGIN = 10, 5
_USUAL_SHARE = 0.95  # of like parts, whose largest demands say what is usual
_FEWEST_LIKE_PARTS = 20
_FEWEST_PARTS = 3


@dataclass(frozen=True, eq=False)
class Outliers:
    """Each part's `largest` demand in a period, and the `limit` above which that is an outlier."""

    largest: Floats
    second: Floats  # the next largest
    limit: Floats
    demands: Floats  # the periods with any demand

    @property
    def found(self) -> Bools:
        """The parts with an outlier of either kind."""
        return np.asarray(self.largest > self.limit)

    @property
    def spiked(self) -> Bools:
        """The parts with one demand that dwarfs their others."""
        return np.asarray(self.found & (self.demands > 1))

    @property
    def lone(self) -> Bools:
        """The parts whose only demand dwarfs those of the list's other slow parts."""
        return np.asarray(self.found & (self.demands == 1))

    @property
    def believed(self) -> Floats:
        """The largest demand, with a spike cut to its limit. A lone demand is all that is known."""
        return np.where(self.spiked, self.limit, self.largest)

    def capped(self, history: Floats) -> Floats:
        """The `history` with no demand above what is `believed`."""
        return np.minimum(history, self.believed[:, None]) if self.spiked.any() else history


def find_outliers(history: Floats) -> Outliers:
    """A demand in `history` is an outlier above FACTOR times its part's next largest, plus MARGIN.

    A part's only demand is set against the largest demands of the other parts with one or two, or
    of all parts if those are few.

    >>> found = find_outliers(np.array([[1, 2, 90], [0, 0, 4000], [3, 0, 0], [0, 2, 1.0]]))
    >>> found.spiked.tolist(), found.lone.tolist(), float(found.limit[0])
    ([True, False, False, False], [False, True, False, False], 25.0)
    """
    units = np.pad(np.nan_to_num(history), ((0, 0), (1, 0)))
    units.partition(-2, axis=1)
    largest, demands = units[:, -1], np.count_nonzero(units, axis=1)
    like = largest[(demands > 0) & (demands <= 2)]
    if len(like) < _FEWEST_LIKE_PARTS:
        like = largest[demands > 0]
    usual = (
        np.quantile(like, _USUAL_SHARE, method="lower") if len(like) >= _FEWEST_PARTS else np.inf
    )
    limit = FACTOR * np.where(demands > 1, units[:, -2], usual) + MARGIN
    return Outliers(largest.copy(), units[:, -2].copy(), limit, demands.astype(np.float64))
