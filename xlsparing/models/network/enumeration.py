"""Every way to stock a small family, and every plan of a very small network."""

from dataclasses import dataclass

import numpy as np

from xlsparing.models.arrays import Floats, Ints, concatenate_ranges
from xlsparing.models.network.increments import TableExtent, base_increments, splits, table_extent
from xlsparing.models.network.knapsack import pareto_front
from xlsparing.models.network.metric import Model, evaluate
from xlsparing.models.network.structure import Network

MAX_PAIRS = 3_000_000


@dataclass(frozen=True, eq=False)
class Enumeration:
    """A family's backorders for every purchase for the depot, purchase for a base, and base.

    That covers every plan, because the bases are independent once the depot is stocked. A
    purchase beyond a base's maximum is paid for and does nothing, so it is never efficient.
    """

    for_depot: Ints  # by purchase and part
    for_base: Ints
    price: Floats
    backorders: Floats
    committed: float  # what the minimums cost

    def _totals(self, rate: float) -> tuple[Floats, Floats]:
        at_bases = (self.for_base @ self.price)[:, None] + rate * self.backorders
        least = np.array([at_bases[..., base].min(axis=1) for base in range(at_bases.shape[2])])
        return self.committed + self.for_depot @ self.price + least.sum(axis=0), at_bases

    def least_total(self, rate: float) -> float:
        """The least spend + `rate` × backorders of any plan."""
        return float(self._totals(rate)[0].min())

    def plans_within(self, rate: float, most: float) -> Ints | None:
        """What the efficient plans with spend + `rate` × backorders up to `most` buy.

        By plan, part and site. None if there are too many to go through.
        """
        totals, at_bases = self._totals(rate)
        group = depots = np.flatnonzero(totals <= most)
        loss, cost = totals[depots], self.for_depot[depots] @ self.price
        backorders, chosen = np.zeros(len(depots)), np.empty((len(depots), 0), np.intp)
        base_cost = self.for_base @ self.price
        for base in range(self.backorders.shape[2]):
            extra = at_bases[..., base] - at_bases[..., base].min(axis=1, keepdims=True)
            depot, option = np.nonzero(totals[:, None] + extra <= most)
            kept = pareto_front(depot, base_cost[option], self.backorders[depot, option, base])
            counts = np.bincount(depot[kept], minlength=len(totals))
            if counts[group].sum() > MAX_PAIRS:
                return None
            option = option[kept][
                concatenate_ranges((np.cumsum(counts) - counts)[group], counts[group])
            ]
            state = np.repeat(np.arange(len(group)), counts[group])
            group = group[state]
            loss, cost = loss[state] + extra[group, option], cost[state] + base_cost[option]
            backorders = backorders[state] + self.backorders[group, option, base]
            kept = np.flatnonzero(loss <= most)
            kept = kept[pareto_front(group[kept], cost[kept], backorders[kept])]
            group, loss, cost, backorders = group[kept], loss[kept], cost[kept], backorders[kept]
            chosen = np.column_stack([chosen[state[kept]], option[kept]])
        kept = pareto_front(np.zeros_like(group), cost, backorders)
        plans = [self.for_depot[group[kept], None], self.for_base[chosen[kept]]]
        return np.concatenate(plans, axis=1).transpose(0, 2, 1)


def most_to_buy(network: Network, model: Model, money: float) -> TableExtent:
    """The most of each part of `network` that a plan might buy, for the depot and for a base.

    More would pass a maximum stock, cost more than `money`, or save next to nothing under `model`.
    """
    extent = table_extent(evaluate(network, network.on_hand, model).echelons)
    affordable = np.floor(np.minimum(money / network.price * (1 + 1e-12), 1e9)).astype(np.intp)
    at_base = np.maximum(extent.base - 1 - network.on_hand[:, 1:].min(axis=1), 0)
    room = (network.max_stock - network.on_hand)[:, 1:].max(axis=1)
    at_base = np.minimum(at_base, room).astype(np.intp)
    return TableExtent(np.minimum(extent.depot, affordable), np.minimum(at_base, affordable))


def enumerate_family(family: Network, model: Model, most: TableExtent) -> Enumeration:
    """Backorders under `model` of a network of one `family`, for every purchase up to `most`."""
    inside_depot, inside_base = _every(most.depot[1:]), _every(most.base[1:])
    shape = (len(inside_depot), len(inside_base))
    bought = np.zeros((*shape, *family.on_hand.shape), np.intp)
    bought[:, :, 1:, 0] = inside_depot[:, None]
    bought[:, :, 1:, 1:] = inside_base[:, :, None]
    copies = family.take(np.zeros(shape[0] * shape[1], np.intp))
    stock = copies.add_purchases(bought.reshape(copies.on_hand.shape))
    units = evaluate(copies, stock, model).echelons[copies.units]
    top = min(int(family.on_hand[0, 1:].max()), int(table_extent(units[np.arange(1)]).base[0]))
    level = np.minimum(family.on_hand[0, 1:], top) + np.arange(most.base[0] + 1)[:, None]
    extent = TableExtent(np.full(len(units), most.depot[0]), np.full(len(units), level.max() + 1))
    rows = splits(units, extent)
    table = np.empty((len(rows.part), *level.shape))
    for increments in base_increments(units, rows, extent):
        found = np.take_along_axis(increments.backorders(), level[:, None], axis=0)
        table[increments.rows] = found.transpose(1, 0, 2)
    table = table.reshape(*shape, -1, *level.shape).transpose(2, 0, 3, 1, 4)
    for_depot, for_base = _every(most.depot), _every(most.base)
    backorders = table.reshape(len(for_depot), len(for_base), family.bases)
    return Enumeration(
        for_depot, for_base, family.price, backorders, family.spend(family.on_hand).sum()
    )


def _every(most: Ints) -> Ints:
    """Every list of whole numbers up to `most`.

    >>> _every(np.array([1, 1])).tolist()
    [[0, 0], [0, 1], [1, 0], [1, 1]]
    """
    return np.indices((most + 1).tolist()).reshape(len(most), -1).T


def every_plan(network: Network, model: Model, money: float, limit: int) -> Ints | None:
    """Every plan for `network` that costs up to `money`, by plan, part and site.

    Units that save next to nothing under `model` are left out. None if there are over `limit`
    plans.
    """
    most = most_to_buy(network, model, np.inf)
    useful = evaluate(network, network.on_hand, model).echelons.demand > 0
    plans = network.on_hand[None]
    for part, site in zip(*np.nonzero(useful & network.is_first_row[:, None]), strict=True):
        room = network.max_stock[part, site] - network.on_hand[part, site]
        found = [plans]
        for _ in range(int(min((most.base if site else most.depot)[part], room))):
            more = found[-1].copy()
            more[:, network.first_row == part, site] += 1
            found.append(more[network.spend(more).sum(axis=1) <= money * (1 + 1e-12)])
            if sum(map(len, found)) > limit:
                return None
            if not len(found[-1]):
                break
        plans = np.concatenate(found)
    return network.place_surplus(plans[network.has_room(plans).all(axis=1)])
