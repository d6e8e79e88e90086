"""Each inequality of docs/methods/network-bound.md, against scipy's sums or every plan."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from tests.models.network import textbook
from tests.models.network.networks import random_network
from tests.models.network.test_branching import family, ignorant
from xlsparing.models.network import availability, branching, metric, search, subtrees
from xlsparing.models.network.goal import Goal
from xlsparing.models.network.intervals import Range, shortfall_table, tangent_table
from xlsparing.models.network.relaxation import Relaxation

COUNTS, STOCKS = np.arange(600), np.arange(25)
WAITING = np.maximum(COUNTS[:, None] - STOCKS, 0)
MEANS = np.linspace(0.01, 12, 60)
RATIOS = [1, 1.01, 1.5, 3, 8]
NOISE = 1e-9


def probabilities(means, vmr):
    """By mean and count."""
    means = np.reshape(means, (-1, 1))
    if vmr == 1:
        return stats.poisson.pmf(COUNTS, means)
    return stats.nbinom.pmf(COUNTS, means / (vmr - 1), 1 / vmr)


def moments(means, vmr):
    """By mean and stock: E B, E B(B − 1) and the excess, where B is the backorders."""
    chance = probabilities(means, vmr)
    ebo, pairs = chance @ WAITING, chance @ (WAITING * (WAITING - 1))
    return ebo, pairs, pairs - ebo**2


def tangents(vmr):
    """By mean and stock: the backorders, and their slope in the mean."""
    return (table.T for table in tangent_table(MEANS, np.full(len(MEANS), float(vmr)), len(STOCKS)))


@pytest.mark.parametrize("vmr", RATIOS)
def test_backorders_lie_above_each_tangent_in_the_mean(vmr):
    (ebo, slope), true = tangents(vmr), moments(MEANS, vmr)[0]
    assert ebo == pytest.approx(true, abs=NOISE)
    lines = ebo + slope * (MEANS[:, None] - MEANS)[:, :, None]
    assert (lines <= true[:, None] + NOISE).all()


@pytest.mark.parametrize("vmr", RATIOS)
def test_the_slope_falls_with_the_stock_and_is_at_least_the_chance_of_an_empty_shelf(vmr):
    _, slope = tangents(vmr)
    empty = probabilities(MEANS, vmr) @ (COUNTS[:, None] >= STOCKS)
    assert (np.diff(slope, axis=1) <= NOISE).all()
    assert (empty - NOISE <= slope).all() and (slope <= 1).all()


@pytest.mark.parametrize("vmr", RATIOS)
def test_the_excess_of_the_backorders_rises_with_the_mean(vmr):
    assert (np.diff(moments(MEANS, vmr)[2], axis=0) >= -NOISE).all()


def test_a_greater_ratio_gives_more_backorders_and_more_pairs_of_them():
    found = np.array([moments(MEANS, vmr)[:2] for vmr in RATIOS])
    assert (np.diff(found, axis=0) >= -NOISE).all()


@pytest.mark.parametrize("seed", range(5))
def test_the_range_of_the_backorders_covers_every_pipeline_in_its_range(seed):
    random = np.random.default_rng(seed)
    means, excesses = np.sort(random.uniform(0.5, 6, 2)), np.sort(random.uniform(0, 3, 2))
    table = shortfall_table(Range(*np.append(means, excesses)[:, None]), len(STOCKS), False)
    for mean, excess in itertools.product(np.linspace(*means, 4), np.linspace(*excesses, 4)):
        ebo, _, its_excess = (each.T for each in moments(mean, 1 + excess / mean))
        assert (table.low - NOISE <= ebo).all() and (ebo <= table.high + NOISE).all()
        assert (table.excess_low - NOISE <= its_excess).all()
        assert (its_excess <= table.excess_high + NOISE).all()


@pytest.mark.parametrize("vmr", RATIOS)
@pytest.mark.parametrize("scale", [1, 0.4])
@pytest.mark.parametrize("least, most", [(0, 24), (2, 6)])
def test_the_best_total_of_a_base_rises_at_least_as_the_steep_line_does(vmr, scale, least, most):
    price, move_cost, owned, weight = 10, 3, 4, 200
    allowed = slice(least, most + 1)
    cost = (np.where(owned < STOCKS, price, price - move_cost) * (STOCKS - owned))[allowed]
    ebo, slope = (weight * table[:, allowed] for table in tangents(vmr))
    likeliest, totals = (cost + ebo).argmin(axis=1), cost + scale * ebo
    for at, stock in enumerate(likeliest):
        steep, best = min(price - move_cost, slope[at, stock]), totals.min(axis=1)
        assert (best[at:] >= best[at] + scale * steep * (MEANS[at:] - MEANS[at]) - NOISE).all()
        assert (totals[:at].argmin(axis=1) <= stock).all()


@pytest.mark.parametrize("multiple", [1, 3])
@pytest.mark.parametrize("share", [0, 0.5, 1])
def test_the_costs_of_the_sites_add_up_to_no_more_than_the_spend(multiple, share):
    network = random_network(0, [[]] * 200, 3, on_hand=2)
    network = replace(network, multiple=multiple, move_cost=0.2 * network.price)
    network = network.with_minimums(redistribute=True)
    stock = np.random.default_rng(0).poisson(2, network.on_hand.shape)
    price = network.move_cost + share * (network.price - network.move_cost)
    parts = replace(metric.without_waiting(network, "metric"), price=price)
    by_site = subtrees.site_cost(parts, stock, slice(None))
    assert (by_site.sum(axis=1) <= network.spend(stock) + 1e-6).all()


@pytest.mark.parametrize("seed", [1, 2, 3, 4, 5, 8, 13, 14, 16])
def test_a_node_is_bounded_below_its_best_plan_wherever_the_tangents_are_taken(seed):
    network, model, enumerated = family(seed)
    random = np.random.default_rng(seed)
    for rate in network.price[0] * np.array([2, 30, 500]):
        known = ignorant(network, rate)
        ((_, _, families),) = branching._chunks(network, model, known)
        nodes = branching._roots(families, known.waits, known.at_depot[:1])[0]
        totals = enumerated._totals(rate)[0]
        stock = network.on_hand[0, 0] + enumerated.for_depot[:, 0]
        stock = np.minimum(stock, families.depot_limit[0])
        best = np.array([totals[stock == each].min(initial=np.inf) for each in nodes.stock])
        for longest in (0, 0.1, 3):
            moved = replace(nodes, waits=random.uniform(0, longest, nodes.waits.shape))
            relaxed = Relaxation(families, moved)
            assert (relaxed.bound_nodes()[0].bound <= best * (1 + NOISE)).all()
            assert (relaxed.bounds_by_base(np.ones(1))[0].sum(axis=1) <= best * (1 + NOISE)).all()


def test_the_charges_to_the_bases_add_up_to_the_cost_at_the_depot():
    network, model, _ = family(7)
    known = ignorant(network, 30 * network.price[0])
    ((_, _, families),) = branching._chunks(network, model, known)
    nodes = branching._roots(families, known.waits, known.at_depot[:1])[0]
    relaxed = Relaxation(families, nodes)
    depot, charge = relaxed._charges(relaxed._waits(1.0)[1])
    left = families.ways.depot_cost[nodes.ways] - charge.sum(axis=1)
    assert left == pytest.approx(left[relaxed.first][relaxed.group])
    assert depot == pytest.approx(
        nodes.cost + np.add.reduceat(left[relaxed.first], relaxed.first_group)
    )


@pytest.mark.parametrize("seed", range(3))
def test_no_plan_that_meets_an_availability_target_has_more_backorders_or_a_lower_cost(seed):
    network = random_network(seed, [[0], []], 2, removals=9, spread=0.5, price=[6, 2, 4])
    aircraft = np.array([9.0, 1])
    cost, lru_ebo = textbook.every_arrangement(network, 18)
    up = textbook.availability(lru_ebo, aircraft)
    candidates = search.initial_candidates(network, "vari-metric", "")
    for target in np.quantile(up, [0.3, 0.9, 0.99]):
        goal, meets = Goal("availability", target, aircraft), up >= target
        assert lru_ebo[meets].sum(axis=(1, 2)).max() <= availability.most_backorders(network, goal)
        for price in (3, 15, 60):
            bound = availability.least_with_priced_downtime(candidates, aircraft, price, target)
            assert bound <= (cost + price * aircraft.sum() * (1 - up)).min() + NOISE
