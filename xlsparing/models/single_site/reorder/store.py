"""A store as the optimizer sees it: its parts, its costs, its shelf, and the policies it has."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from xlsparing.models.arrays import Bools, Floats, Ints
from xlsparing.models.single_site.reorder.policy import Items

Measure = Literal["both", "lines", "units"]

MAX_COVER_YEARS = 2  # of demand in one order, however cheap the part is


@dataclass(frozen=True, eq=False)
class Levels:
    """A Min and a Max for each part."""

    low: Ints
    high: Ints

    def __getitem__(self, rows: Ints) -> "Levels":
        return Levels(self.low[rows], self.high[rows])


@dataclass(frozen=True, eq=False)
class Present(Levels):
    """The store's own Min and Max, and the parts whose policy is not to be changed."""

    kept: Bools

    def __getitem__(self, rows: Ints) -> "Present":
        return Present(self.low[rows], self.high[rows], self.kept[rows])


@dataclass(frozen=True, eq=False)
class Store:
    """The parts, and what stock, orders and changes cost. Every price and weight is above 0.

    No Min or Max may pass its `ceiling`, except that a Max is always high enough for the
    supplier's smallest order. The `last` proposal has a Min below 0 for a part that had none.
    """

    items: Items
    price: Floats
    weight: Floats  # of a shortage
    order_cost: float
    holding_rate: float  # a year
    periods_a_year: float
    measure: Measure = "both"
    present: Present | None = None
    min_saving: float = 0  # a year, for a change to the present or last policy to be worth making
    position: Floats | None = None  # on hand + on order − waiting, now; by default none
    ceiling: Levels | None = None
    last: Levels | None = None
    drawn: Floats | None = None  # what the coming year's demand is multiplied by, for purchases

    def __getitem__(self, rows: Ints) -> "Store":
        return replace(
            self,
            items=self.items[rows],
            price=self.price[rows],
            weight=self.weight[rows],
            present=self.present and self.present[rows],
            position=None if self.position is None else self.position[rows],
            ceiling=self.ceiling and self.ceiling[rows],
            last=self.last and self.last[rows],
            drawn=None if self.drawn is None else self.drawn[rows],
        )

    @property
    def order_as_stock(self) -> float:
        """The stock value that costs as much to hold as one order in every period."""
        return self.order_cost * self.periods_a_year / self.holding_rate

    @property
    def max_order(self) -> Floats:
        """Twice the economic order quantity, within a limit on cover. A lump always fits."""
        items = self.items
        economic = np.sqrt(2 * items.mean * self.order_as_stock / self.price)
        cover = MAX_COVER_YEARS * self.periods_a_year * items.mean
        return np.asarray(np.minimum(2 * economic + 2, cover + 2 * items.vmr))

    @property
    def reviews_a_year(self) -> int:
        """The reviews in the next 12 months, besides today's."""
        return max(int(self.periods_a_year / self.items.review + 1e-9), 1)

    @property
    def coming_year(self) -> tuple[Items, Floats]:
        """The demand that purchases in the next 12 months must meet, and the position today."""
        mean = self.items.mean * (1 if self.drawn is None else self.drawn)
        position = np.zeros(len(mean)) if self.position is None else self.position
        return replace(self.items, mean=mean), position
