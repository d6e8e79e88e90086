"""Days of grace in a simulation: how long an aircraft may fly with a part missing."""

from dataclasses import dataclass

import numpy as np

from xlsparing.models.arrays import Floats
from xlsparing.models.simulation.events import Removals


@dataclass(frozen=True, eq=False)
class Deferral:
    """Each part's grace in the simulation's time, and the routes by which its units come back.

    Backorders depend only on the mean time, but how long they last depends on the routes too.
    """

    grace: Floats
    share: Floats  # of the removals: by part, base, whether sent to the depot, and route
    slowness: Floats  # each route's time over the mean

    @property
    def slowest(self) -> Floats:
        """Each part's longest route, as a multiple of its mean time."""
        return np.asarray((self.slowness * (self.share > 0)).max(axis=(1, 2, 3)))

    def draw(self, failed: Removals, random: np.random.Generator) -> Floats:
        """For each unit that `failed`, the slowness of a route drawn with `random`."""
        where = failed.part, failed.base, failed.repaired_at_depot.astype(np.intp)
        edges = np.cumsum(self.share[..., :-1], axis=-1)[where]
        route = (random.random((failed.part.size, 1)) >= edges).sum(axis=1)
        return np.asarray(self.slowness[*where, route])


def make_deferral(share: Floats, time: Floats, grace: Floats, mean_time: Floats) -> Deferral:
    """A single site's deferral, for routes with this `share` of the removals and this `time`.

    `grace` is in the same unit as `time`. Both are rescaled, so that each part's mean is its
    `mean_time` in the simulation. A go-if part whose times are unknown gets no grace.
    """
    mean = (share * time).sum(axis=1)
    deferred = (grace > 0) & (grace < np.inf) & (mean > 0)
    mean = np.where(deferred, mean, 1)
    return Deferral(
        np.where(grace == np.inf, np.inf, np.where(deferred, grace, 0) / mean * mean_time),
        np.where(deferred[:, None], share, 1 / share.shape[1])[:, None, None],
        np.where(deferred[:, None], time / mean[:, None], 1)[:, None, None],
    )
