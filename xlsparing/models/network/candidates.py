"""The options for stocking each family that have been worked out so far.

A sub-plan fixes a family's sub-assemblies at every site. Each one is tried with every quantity and
best split of the line-replaceable unit, so a part without sub-assemblies needs only one.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlsparing.models.arrays import Floats, Ints
from xlsparing.models.money import gcd_of_cent_prices
from xlsparing.models.network.curves import best_splits, distribute_units
from xlsparing.models.network.increments import NEGLIGIBLE, TableExtent, table_extent
from xlsparing.models.network.knapsack import MultipleChoiceKnapsack, pareto_front
from xlsparing.models.network.metric import Echelons, Model, Pipelines, evaluate
from xlsparing.models.network.structure import Network


@dataclass(frozen=True, eq=False)
class SubassemblyPlans:
    """Families, perhaps repeated, as a network of their own with its sub-assemblies stocked."""

    families: Ints
    network: Network
    pipelines: Pipelines


@dataclass(frozen=True, eq=False)
class _Batch:
    """What is kept of some sub-plans, to turn their options back into stock."""

    stock: Ints
    first_part: Ints
    units: Echelons
    extent: TableExtent


class Candidates:
    """A growing knapsack of options for the families of `network`, evaluated by `model`."""

    def __init__(self, network: Network, model: Model) -> None:
        self.network, self.model = network, model
        price_gcd = gcd_of_cent_prices(np.append(network.price, network.move_cost))
        self.knapsack = MultipleChoiceKnapsack(
            np.empty(0, np.intp), np.empty(0), np.empty(0), price_gcd
        )
        self._batches: list[_Batch] = []
        self._recipes = np.empty((0, 5), np.int32)  # batch, sub-plan, and `Curves.units`

    @cached_property
    def work(self) -> Floats:
        """About how many table entries one sub-plan of each family takes."""
        network = self.network
        model = self.model if (network.vmr > 1).any() else "metric"
        tables = table_extent(evaluate(network, network.on_hand, model).echelons[network.units])
        return np.asarray(
            tables.size(network.bases) + 50 * network.family_sizes * (network.bases + 1)
        )

    def subplans(self, families: Ints, stock: Ints) -> SubassemblyPlans:
        """Evaluate `stock` as sub-plans. It has a row for each part of each of the `families`."""
        network = self.network.take(families)
        return SubassemblyPlans(families, network, evaluate(network, stock, self.model))

    def add(
        self, subplans: SubassemblyPlans, stage: str = "", tail: Floats | float = NEGLIGIBLE
    ) -> None:
        """Add the options that these `subplans` give, and drop any that are then dominated.

        A unit's curve stops where one more would save less than `tail` backorders. Progress is
        reported under the name `stage`, if there is one.
        """
        network, stock = subplans.network, subplans.pipelines.stock.copy()
        stock[network.units] = network.on_hand[network.units]
        units = subplans.pipelines.echelons[network.units]
        extent = table_extent(units, tail)
        curves = best_splits(units, extent, stage)
        spend = np.where(network.has_room(stock), network.spend(stock), np.inf)
        spend[network.units] = 0
        cost = np.bincount(network.family, spend)[curves.part] + curves.cost
        batch = np.full_like(curves.part, len(self._batches))
        recipes = np.column_stack([batch, curves.part, curves.units])
        self._batches.append(_Batch(stock, network.units, units, extent))
        family = np.append(self.knapsack.family, subplans.families[curves.part])
        cost = np.append(self.knapsack.cost, cost)
        backorders = np.append(self.knapsack.backorders, curves.backorders)
        kept = pareto_front(family, np.minimum(cost, np.finfo(float).max), backorders)
        kept = kept[np.isfinite(cost[kept])]
        self.knapsack = MultipleChoiceKnapsack(
            family[kept], cost[kept], backorders[kept], self.knapsack.price_gcd
        )
        self._recipes = np.concatenate([self._recipes, recipes], dtype=np.int32).take(kept, axis=0)

    def add_fixed_cost(self, cost: float) -> None:
        """Add a `cost` that every plan has. No options may be added afterwards."""
        first = self.knapsack.family == 0
        self.knapsack = replace(self.knapsack, cost=self.knapsack.cost + cost * first)

    def subplans_of(self, options: Ints) -> list[tuple[int, Ints]]:
        """The family and stock of each different sub-plan among these `options`, in order."""
        recipes = self._recipes[options, :2]
        found = []
        for first in np.sort(np.unique(recipes, axis=0, return_index=True)[1]):
            family, batch = (
                int(self.knapsack.family[options[first]]),
                self._batches[recipes[first, 0]],
            )
            start = batch.first_part[recipes[first, 1]]
            found.append((family, batch.stock[start : start + self.network.family_sizes[family]]))
        return found

    def best_at_rate(self, rate: float) -> tuple[Ints, Floats]:
        """Each family's option with the least spend + `rate` × backorders, and that total."""
        knapsack = self.knapsack
        total = knapsack.cost + rate * knapsack.backorders
        least = np.minimum.reduceat(total, knapsack.cheapest)
        best = np.flatnonzero(total == least[knapsack.family])
        return best[np.flatnonzero(np.diff(knapsack.family[best], prepend=-1))], least

    def stock(self, picks: Ints) -> Ints:
        """The stock by part and site, given each family's option in `picks`."""
        stock = self.network.on_hand.copy()
        recipes = self._recipes[picks].astype(np.intp)
        batches = recipes[:, 0]
        for number in np.unique(batches):
            batch, families = self._batches[number], np.flatnonzero(batches == number)
            subplan, units = recipes[families, 1], recipes[families, 2:]
            members, firsts = self.network.members(families), self.network.units[families]
            shift = np.repeat(
                batch.first_part[subplan] - firsts, self.network.family_sizes[families]
            )
            stock[members] = batch.stock[members + shift]
            extent = TableExtent(batch.extent.depot[subplan], batch.extent.base[subplan])
            stock[firsts] = distribute_units(batch.units[subplan], extent, units)
        return self.network.place_surplus(stock)
