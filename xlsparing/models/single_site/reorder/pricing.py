"""A store's plans along one path, from the leanest to the richest.

Each part takes the candidate with the least cost of stock, orders and shortages, at one price of a
shortage for the whole store (Everett's method of Lagrange multipliers). A plan is named by the
logarithm of that price, its *level*.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlsparing import progress
from xlsparing.models.arrays import Floats, Ints
from xlsparing.models.single_site.reorder.candidates import CASH, CHANGED, Candidates
from xlsparing.models.single_site.reorder.policy import ON_HAND, ORDERS
from xlsparing.models.single_site.reorder.store import Store

# The price of all the shortages, over the value of a lead time's demand.
LOWEST, HIGHEST = np.log([1e-6, 1e8])
MAX_CYCLE_SHARE = 0.9  # of the money that may go on large orders, before any goes on service
_BISECTIONS, _ROUGH_BISECTIONS = 18, 12
_EXCHANGE_WORK = 2_000_000  # candidates looked at
_MAX_EXCHANGES = 50


@dataclass(frozen=True, eq=False)
class Path:
    """The coming year's purchases and orders count by `cash_share`, and the long run for the rest.

    Below the level `knee`, orders and changes cheapen as shortages do, so that orders shrink to fit
    a very small sum.
    """

    store: Store
    candidates: Candidates
    cash_share: float = 0
    knee: float = -np.inf

    @cached_property
    def demand(self) -> Floats:
        """The store's lines and units in a period."""
        items = self.store.items
        return np.maximum([items.lines.sum(), items.mean.sum()], 1e-300)

    @cached_property
    def shortfall(self) -> Floats:
        """What a line and a unit short take from the chosen measure."""
        counted = np.array([self.store.measure != "units", self.store.measure != "lines"])
        return np.asarray(counted / self.demand)

    @property
    def exchanges(self) -> int:
        """How many single parts a search has time to exchange, once it has found its level."""
        return min(_EXCHANGE_WORK // self.candidates.size, _MAX_EXCHANGES)

    def short(self, measures: Floats) -> Floats:
        """What these `measures`, which are the last axis, take from the chosen measure."""
        return np.asarray(measures[..., :ON_HAND] @ self.shortfall)

    def order_share(self, level: float) -> float:
        """The share of an order's cost that is counted at this `level`."""
        return 1.0 if level >= self.knee else float(np.exp(level - self.knee))

    def prices(self, level: float) -> Floats:
        """The price of each measure at this `level`, in money."""
        store, share = self.store, self.order_share(level)
        scale = float(store.price @ (store.items.mean * store.items.lead)) * self.shortfall
        # A change always costs something, so that a tie leaves the present policy alone.
        change = max(share * store.min_saving / store.holding_rate, 1e-9)
        order = share * store.order_as_stock
        long_run = (1 - self.cash_share) * np.array([1, order])
        this_year = self.cash_share * np.array([1, order / store.periods_a_year])
        return np.array([*(np.exp(level) * scale), *long_run, change, *this_year])[
            : self.candidates.width
        ]

    def at(self, level: float) -> Ints:
        """Each part's candidate at this `level`."""
        return self.candidates.best(self.prices(level))

    def total(self, picks: Ints) -> Floats:
        """The store's total of each measure, with each part's candidate in `picks`."""
        return np.asarray(self.candidates.measures(picks).sum(axis=0))

    def figures(self, picks: Ints) -> Floats:
        """What `picks` give: the shares of lines and units met, the stock value and the orders."""
        measures = self.candidates.measures(picks)
        short = (measures[:, :ON_HAND] / self.store.weight[:, None]).sum(axis=0)
        return np.append(1 - short / self.demand, measures[:, ON_HAND:CHANGED].sum(axis=0))

    def bisect(
        self, is_enough: Callable[[Ints], object], steps: int = _BISECTIONS
    ) -> tuple[float, float]:
        """The levels either side of that from which a plan `is_enough`, after so many `steps`."""
        low, high = LOWEST, HIGHEST
        for step in range(steps):
            progress.report("Balancing the store", step / steps)
            middle = (low + high) / 2
            low, high = (low, middle) if is_enough(self.at(middle)) else (middle, high)
        return float(low), float(high)

    def first_level(self, holds: Callable[[Floats], object]) -> float:
        """About the lowest level whose plan has a `total` of which something `holds`."""
        return self.bisect(lambda picks: holds(self.total(picks)), _ROUGH_BISECTIONS)[1]

    def with_knee(self) -> "Path":
        """The path with its knee where large orders take MAX_CYCLE_SHARE of the money."""
        least = self._money(self.total(replace(self, knee=0).at(-np.inf)))
        wanted = least + (self._money(self.total(self.at(LOWEST))) - least) / MAX_CYCLE_SHARE
        knee = self.first_level(lambda total: self._money(total) >= wanted)
        return replace(self, knee=0 if knee == HIGHEST else knee)

    def savings(self, picks: Ints, prices: Floats) -> Floats:
        """What each of the `picks` is worth a year against any present policy, at `prices`."""
        if not self.store.present:
            return np.full(len(picks), np.nan)
        prices = prices[:CHANGED].copy()
        prices[[ON_HAND, ORDERS]] = 1, self.store.order_as_stock
        gained = self.candidates.measures(np.full(len(picks), -1)) - self.candidates.measures(picks)
        return np.asarray(gained[:, :CHANGED] @ prices * self.store.holding_rate)

    def _money(self, total: Floats) -> float:
        cash = self.cash_share * total[CASH] if self.cash_share else 0
        return float((1 - self.cash_share) * total[ON_HAND] + cash)
