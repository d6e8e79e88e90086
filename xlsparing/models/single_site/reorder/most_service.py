"""The plan with the most service within limits on the stock value and the cash.

More money never gives less service. The search tries one plan after another, and what it tries next
depends on the limits only through which plans have fitted so far. It never ends worse than a plan
that fitted, nor better than one that did not. So where two limits first part ways, the larger ends
at least as well as that plan, and the smaller at most as well.
"""

from collections.abc import Mapping

import numpy as np

from xlsparing.models.arrays import Bools, Floats, Ints
from xlsparing.models.single_site.reorder.candidates import CASH
from xlsparing.models.single_site.reorder.policy import ON_HAND
from xlsparing.models.single_site.reorder.pricing import Path

_LEFTOVER_PRICE = 0.01  # of the money that is left: enough that it is not spent for no gain


def most_service(path: Path, limits: Mapping[int, float]) -> tuple[Ints, float]:
    """Each part's candidate, and their level on `path`. The `limits` are on measures' totals.

    They must admit the path's leanest plan.
    """
    search = _Search(path, limits)
    low, high = path.bisect(lambda picks: not search.goes_past(picks))
    search.move_towards(path.at(high))
    for _ in range(path.exchanges):
        if not search.exchange(path.prices(high)):
            break
    return search.picks, low


class _Search:
    """The best plan that has fitted, and the `bound`: the least shortfall still allowed."""

    def __init__(self, path: Path, limits: Mapping[int, float]) -> None:
        self.path, self.candidates = path, path.candidates
        self.limited, self.limits = list(limits), np.array(list(limits.values()))
        self.picks, self.bound = path.at(-np.inf), -np.inf
        self.total = path.total(self.picks)

    def fits(self, totals: Floats) -> Bools:
        return np.asarray((totals[..., self.limited] <= self.limits).all(axis=-1))

    def goes_past(self, picks: Ints) -> bool:
        """Try a whole plan. True if the search is to go on among richer ones."""
        total = self.path.total(picks)
        short = float(self.path.short(total))
        if short >= self.path.short(self.total):
            return True
        if short >= self.bound and self.fits(total):
            self.picks, self.total = picks, total
            return True
        self.bound = max(self.bound, short)
        return False

    def move_towards(self, others: Ints) -> None:
        """Parts that tie at the last level take their `others` for as long as that fits."""
        extra = self.candidates.measures(others) - self.candidates.measures(self.picks)
        rows = np.flatnonzero(self.path.short(extra) < 0)
        rows = rows[np.argsort(extra[rows][:, self.limited].sum(axis=1), kind="stable")]
        totals = self.total + extra[rows].cumsum(axis=0)
        taken = np.logical_and.accumulate(
            self.fits(totals) & (self.path.short(totals) >= self.bound)
        )
        if not taken.all():
            self.bound = max(self.bound, float(self.path.short(totals[taken.sum()])))
        self.picks[rows[taken]] = others[rows[taken]]
        self.total = self.total + extra[rows[taken]].sum(axis=0)

    def exchange(self, prices: Floats) -> bool:
        """Give one part the candidate that fits and gains most for its cost. False if none does."""
        rows, picks, extra = self._moves(prices)
        cost = extra[:, ON_HAND:] @ prices[ON_HAND:]
        order = np.argsort(cost / -self.path.short(extra), kind="stable")
        totals = self.total + extra[order]
        short, fits = self.path.short(totals), self.fits(totals)
        bounds = np.maximum.accumulate(np.where(fits, self.bound, np.maximum(short, self.bound)))
        if not (allowed := fits & (short >= bounds)).any():
            return False
        first = allowed.argmax()
        self.picks[rows[order[first]]] = picks[order[first]]
        self.total, self.bound = totals[first], bounds[first]
        return True

    def _moves(self, prices: Floats) -> tuple[Ints, Ints, Floats]:
        """Each part and candidate that gives service worth its orders, and what it adds."""
        leftover = prices.copy()
        leftover[ON_HAND] *= _LEFTOVER_PRICE
        leftover[CASH : CASH + 1] *= _LEFTOVER_PRICE
        now, room = self.candidates.measures(self.picks), self.path.short(self.total) - self.bound
        found = []
        for block in self.candidates.blocks:
            extra = block.measures - now[block.rows, None]
            gain = -self.path.short(extra)
            parts, picks = np.nonzero((gain > 1e-12) & (gain <= room) & (extra @ leftover < 0))
            found.append((block.rows[parts], picks, extra[parts, picks]))
        rows, picks, extra = map(np.concatenate, zip(*found, strict=True))
        return rows, picks, extra
