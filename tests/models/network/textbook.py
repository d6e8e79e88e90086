"""The models written out site by site from their equations, with plain sums, to test against."""

import itertools
import math
from functools import cache

import numpy as np

from xlsparing.models.network.structure import NO_PARENT


@cache
def shortfall(mean, variance, stock):
    """The mean and variance of max(X − stock, 0)."""
    if mean <= 0:
        return 0.0, 0.0
    spread = variance / mean - 1 if variance > mean * (1 + 1e-12) else 0.0
    chance = math.exp(-mean * math.log1p(spread) / spread if spread else -mean)
    first = second = count = 0
    while count <= stock + mean or chance > 1e-18:
        first += max(count - stock, 0) * chance
        second += max(count - stock, 0) ** 2 * chance
        chance *= (mean + spread * count) / ((1 + spread) * (count + 1))
        count += 1
    return first, second - first**2


def backorders(network, stock, model):
    """By line-replaceable unit and base."""
    bases = range(network.bases)

    def solve(part, at_bases, from_depot_shops, vmr):
        """Backorder moments at the bases, and those that hold up the parent's depot repairs."""
        nrts = network.nrts[part].tolist()
        sent = [at_bases[j] * nrts[j] for j in bases]
        at_depot = [sent[j] + from_depot_shops[j] for j in bases]
        depot = sum(at_depot[j] * network.depot_time[part, j] for j in bases)
        own = [
            at_bases[j] * (1 - nrts[j]) * network.base_time[part, j]
            + sent[j] * network.ship_time[part, j]
            for j in bases
        ]
        at_large = sum(vmr[j] * at_depot[j] * network.depot_time[part, j] for j in bases)
        means, variances = [depot, *own], [at_large, *(vmr[j] * own[j] for j in bases)]
        for child in np.flatnonzero(network.parent == part):
            share = network.share[child].tolist()
            waits = solve(
                child,
                [at_bases[j] * (1 - nrts[j]) * share[j] for j in bases],
                [at_depot[j] * share[j] for j in bases],
                vmr,
            )
            for site, (mean, variance) in enumerate(waits):
                means[site] += mean
                variances[site] += variance

        def short(site, mean=0.0, variance=0.0):
            mean, variance = float(mean + means[site]), float(variance + variances[site])
            return shortfall(mean, mean if model == "metric" else variance, int(stock[part][site]))

        def owed(rate, ratio):
            f, (ebo, vbo) = rate / (sum(at_depot) or 1), short(0)
            return f * ebo, max(
                f * (ratio - f * at_large / (depot or 1)) * ebo + f * f * vbo, f * ebo
            )

        shops = sum(from_depot_shops)
        mixed = sum(vmr[j] * from_depot_shops[j] for j in bases) / (shops or 1)
        return [owed(shops, mixed), *(short(j + 1, *owed(sent[j], vmr[j])) for j in bases)]

    units = np.flatnonzero(network.parent == NO_PARENT)
    found = [
        solve(unit, network.removals[unit].tolist(), [0.0] * len(bases), network.vmr[unit].tolist())
        for unit in units
    ]
    return np.array([[mean for mean, _ in sites[1:]] for sites in found])


def every_plan(network, money, model):
    """The cost and backorders of every plan within the limits that costs up to `money`."""
    prices = np.repeat(network.price, network.bases + 1).tolist()

    def purchases(position, left):
        if position == len(prices):
            yield ()
            return
        for count in itertools.takewhile(lambda n: n * prices[position] <= left, itertools.count()):
            for rest in purchases(position + 1, left - count * prices[position]):
                yield (count, *rest)

    bought = np.array(list(purchases(0, money + 1e-9)))
    plans = network.on_hand + bought.reshape(-1, *network.on_hand.shape)
    kept = (plans >= network.minimum) & ((plans <= network.maximum) | (plans == network.on_hand))
    bought, plans = (each[kept.all(axis=(1, 2))] for each in (bought, plans))
    return bought @ prices, np.array([backorders(network, plan, model) for plan in plans])


def availability(lru_ebo, aircraft):
    """For plans of parts that are fitted one to an aircraft."""
    return np.prod(np.maximum(1 - lru_ebo / aircraft, 0), axis=-2) @ aircraft / aircraft.sum()


def pooled_backorders(network, stock):
    """VARI-METRIC's backorders by unit and base, with Poisson removals and common parts."""
    bases, first = range(network.bases), network.first_row.tolist()
    # Each pair of a part and its parent once, however many rows it has.
    uses = {
        (first[row], first[parent]): network.share[row]
        for row, parent in enumerate(network.parent)
        if parent != NO_PARENT
    }

    def through(part, parent):
        """Failures of the part found in this parent: at each base, and in each one's returns."""
        local, returned = demand(parent)
        sent, share = local * network.nrts[parent], uses[part, parent]
        return np.array([share * (local - sent), share * (sent + returned)])

    @cache
    def demand(part):
        own = np.array([network.removals[part], np.zeros(network.bases)])
        return own + sum(through(part, parent) for child, parent in uses if child == part)

    def thinned(moments, f):
        return np.array([f * moments[0], f * (1 - f) * moments[0] + f * f * moments[1]])

    @cache
    def solve(part):
        local, returned = demand(part)
        sent = local * network.nrts[part]
        own = (local - sent) * network.base_time[part] + sent * network.ship_time[part]
        pipeline = np.tile([(sent + returned) @ network.depot_time[part], *own], (2, 1)).T
        for child in (child for child, parent in uses if parent == part):
            mine, every = through(child, part), demand(child)
            at_depot = every[0] @ network.nrts[child] + every[1].sum()
            shares = [mine[1].sum() / at_depot, *(mine[0] / np.maximum(every[0], 1e-300))]
            pipeline += [thinned(*each) for each in zip(solve(child), shares, strict=True)]
        depot = shortfall(*pipeline[0].tolist(), int(stock[part][0]))
        pipeline[1:] += [thinned(depot, sent[j] / (sent + returned).sum()) for j in bases]
        return [
            depot,
            *(shortfall(*pipeline[j + 1].tolist(), int(stock[part][j + 1])) for j in bases),
        ]

    return np.array([[mean for mean, _ in solve(unit)[1:]] for unit in network.units.tolist()])


def every_arrangement(network, money, redistribute=False):
    """The cost and VARI-METRIC backorders of every plan, with moves, multiples and common parts."""
    plans = [(0.0, [])]
    parts = np.flatnonzero(network.is_first_row)
    for part in parts:
        owned, price, ways = network.on_hand[part], network.price[part], []
        for bought in range(0, int(money // price) + 1, network.multiple[part]):
            total, sites = owned.sum() + bought, range(network.bases + 1)
            for places in itertools.combinations_with_replacement(sites, total):
                stock = np.bincount(np.array(places, int), minlength=len(sites))
                moved = np.maximum(owned - stock, 0).sum()
                within = (network.minimum[part] <= stock) & (stock <= network.max_stock[part])
                if (
                    within.all()
                    and (not bought or total <= network.max_total[part])
                    and (redistribute or not moved)
                ):
                    ways.append((bought * price + moved * network.move_cost[part], stock))
        plans = [(a + b, [*rows, row]) for a, rows in plans for b, row in ways if a + b <= money]
    stocks = np.array([rows for _, rows in plans])[:, np.searchsorted(parts, network.first_row)]
    if network.pool is None:
        found = [backorders(network, stock, "vari-metric") for stock in stocks]
    else:
        found = [pooled_backorders(network, stock) for stock in stocks]
    return np.array([cost for cost, _ in plans]), np.array(found)
