"""How many units fail, and how many are away for repair at a time."""

from dataclasses import dataclass

import numpy as np

from xlsparing.models.arrays import Floats


def removals(mtbr: Floats, per_aircraft: Floats, fleet_hours: Floats | float) -> Floats:
    """Expected removals: `per_aircraft` × `fleet_hours` / `mtbr`, the mean time between removals.

    >>> removals(np.array([7500.0]), np.array([4.0]), 2 * 225 * 24).tolist()
    [5.76]
    """
    return per_aircraft * fleet_hours / mtbr


def in_repair(demand_rate: Floats, nrts: Floats, base_time: Floats, depot_time: Floats) -> Floats:
    """The mean pipeline: the number of units away for repair at a time, by Palm's theorem.

    PL = DDR · ((1 − NRTS)·TTRI + NRTS·TTRD) (Ayed et al. 2008, eq. 3), where DDR is `demand_rate`,
    NRTS is the share `nrts` that goes to the depot, TTRI is `base_time` and TTRD is `depot_time`.

    >>> in_repair(*np.array([[0.1], [0.04], [15], [180]])).round(2).tolist()
    [2.16]
    """
    return demand_rate * ((1 - nrts) * base_time + nrts * depot_time)


@dataclass(frozen=True, eq=False)
class Routes:
    """How removed units are replaced: a row for each part, a column for each route."""

    share: Floats  # of a part's removals
    time: Floats

    @property
    def mean(self) -> Floats:
        """Each part's mean time to replace a unit."""
        return np.asarray((self.share * self.time).sum(axis=1))

    def share_beyond(self, grace: Floats) -> Floats:
        """The share of each pipeline that has been away for longer than `grace`.

        >>> Routes(np.array([[0.5, 0.5]]), np.array([[5.0, 35.0]])).share_beyond(np.array([10.0]))
        array([0.625])
        """
        return self._over_mean(self.time - grace[:, None])

    def share_within(self, grace: Floats) -> Floats:
        """The units removed and back again within one `grace`, as a share of each pipeline.

        >>> Routes(np.array([[0.5, 0.5]]), np.array([[5.0, 35.0]])).share_within(np.array([10.0]))
        array([0.125])
        """
        return self._over_mean(grace[:, None] - self.time)

    def _over_mean(self, time: Floats) -> Floats:
        positive = (self.share * np.maximum(time, 0)).sum(axis=1)
        return np.asarray(positive / np.where(self.mean == 0, 1, self.mean))
