"""The plan that meets a target fill rate at the least cost of stock and orders."""

import numpy as np

from xlsparing.models.arrays import Floats, Ints
from xlsparing.models.errors import OutOfReachError
from xlsparing.models.single_site.reorder.policy import ON_HAND
from xlsparing.models.single_site.reorder.pricing import HIGHEST, Path

# Of the shortages that a target allows, or that ceilings force if those are more. To avoid these
# last few would fill every other part to its ceiling.
LEAST_AVOIDABLE = 0.1


def least_cost(path: Path, target: float) -> tuple[Ints, float]:
    """Each part's candidate, and their level on `path`.

    Where the store's ceilings put the `target` out of reach, the plan comes near what they allow.
    Raises OutOfReachError if anything else does.
    """
    search = _Search(path, target)
    outside, inside = path.bisect(search.meets)
    return search.exchanged(search.between(inside, outside), outside), inside


class _Search:
    """A target, as `limits` on the store's lines short and units short."""

    def __init__(self, path: Path, target: float) -> None:
        store, top = path.store, path.at(HIGHEST)
        self.path, self.candidates, self.weight = path, path.candidates, store.weight[:, None]
        self.limited = np.flatnonzero(path.shortfall)
        self.limits = (1 - target) * path.demand[self.limited]
        if store.ceiling:
            least = self.short(top)
            kept = least[store.present.kept].sum(axis=0) if store.present else 0
            allowed, forced = self.limits - kept, least.sum(axis=0) - kept
            eased = forced + LEAST_AVOIDABLE * np.maximum(allowed, forced)
            self.limits = kept + np.where(allowed > 0, np.maximum(allowed, eased), allowed)
        if store.items.mean.any() and not self.meets(top):
            raise OutOfReachError(float(path.figures(top)[self.limited].min()))

    def short(self, picks: Ints) -> Floats:
        """What each part's pick takes of each limit."""
        return np.asarray(self.candidates.measures(picks)[:, self.limited] / self.weight)

    def meets(self, picks: Ints) -> bool:
        return bool((self.short(picks).sum(axis=0) <= self.limits).all())

    def between(self, inside: float, outside: float) -> Ints:
        """Parts that tie at the last level move to the far side for as long as the target holds."""
        picks, others = self.path.at(inside), self.path.at(outside)
        short, rows = self.short(picks), np.flatnonzero(picks != others)
        extra = (self.short(others) - short)[rows]
        order = np.argsort(extra.sum(axis=1), kind="stable")
        fits = (short.sum(axis=0) + extra[order].cumsum(axis=0) <= self.limits).all(axis=1)
        moved = rows[order][np.logical_and.accumulate(fits)]
        picks[moved] = others[moved]
        return picks

    def exchanged(self, picks: Ints, level: float) -> Ints:
        """Give one part at a time the candidate that saves most within what the target has left."""
        prices = self.path.prices(level)
        prices[:ON_HAND] = 0
        for _ in range(self.path.exchanges):
            short, costs = self.short(picks), self.candidates.measures(picks) @ prices
            room = (self.limits - short.sum(axis=0) + short) * self.weight
            best, gain = None, 1e-12 * float(costs.sum())
            for block in self.candidates.blocks:
                fits = (block.measures[..., self.limited] <= room[block.rows, None]).all(axis=2)
                gains = np.where(fits, costs[block.rows, None] - block.measures @ prices, 0)
                part, pick = np.unravel_index(gains.argmax(), gains.shape)
                if gains[part, pick] > gain:
                    best, gain = (block.rows[part], pick), gains[part, pick]
            if best is None:
                break
            picks[best[0]] = best[1]
        return picks
