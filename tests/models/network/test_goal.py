"""Moves, order multiples, common parts and minimum availabilities, against every plan."""

from dataclasses import replace

import numpy as np
import pytest

from tests.models.network import textbook
from tests.models.network.networks import random_network, with_common, with_limits
from xlsparing.models.errors import (
    MinimumAvailabilityOutOfReachError,
    MinimumAvailabilityOverBudgetError,
)
from xlsparing.models.network import metric, optimizer, pooling
from xlsparing.models.network.optimizer import optimize

AIRCRAFT = np.array([9.0, 2])
SHAPES = {"parts": ([[], [], []], [3, 4, 5]), "assembly": ([[0], []], [6, 2, 4])}


def constructed(shape, seed, on_hand=0.0):
    shapes, price = SHAPES[shape]
    return random_network(seed, shapes, 2, removals=9, spread=0.5, on_hand=on_hand, price=price)


@pytest.fixture(autouse=True)
def without_trying_every_plan(monkeypatch):
    monkeypatch.setattr(optimizer, "MAX_PLANS_TRIED", 0)


def goals(cost, lru_ebo):
    """Goals that some of these plans meet, each with the best that any of them does."""
    total, up = lru_ebo.sum(axis=(1, 2)), textbook.availability(lru_ebo, AIRCRAFT)
    for budget in np.linspace(cost.min(), cost.max(), 3):
        yield "budget", budget, total[cost <= budget].min()
    yield "backorders", (most := np.quantile(total, 0.02) * 1.0001), cost[total <= most].min()
    yield "availability", (least := np.quantile(up, 0.98) * 0.9999), cost[up >= least].min()


def check(network, plans, exact, **options):
    """Each plan is real, and is the best if `exact`, or else has the best inside its gap."""
    cost, lru_ebo = plans
    for kind, limit, best in goals(cost, lru_ebo):
        plan = optimize(network, "vari-metric", kind, limit, AIRCRAFT, **options)
        found = metric.lru_backorders(network, plan.pipelines)
        reached = plan.backorders if kind == "budget" else plan.cost
        if plan.cost <= cost.max():
            assert (np.isclose(lru_ebo, found).all(axis=(1, 2)) & (cost == plan.cost)).any()
        assert plan.bound * (1 - 1e-9) <= best <= reached * (1 + 1e-9)
        if exact and kind != "availability":
            assert reached == pytest.approx(best, rel=1e-9)


@pytest.mark.parametrize("seed, move_cost", [(0, 0), (1, 1), (2, 0), (2, 1), (0, 3.5)])
@pytest.mark.parametrize("shape", SHAPES)
def test_moving_and_buying_together_match_exhaustive_search(shape, seed, move_cost):
    network = replace(constructed(shape, seed, on_hand=0.5), move_cost=np.array(move_cost))
    if seed == 2:
        network = with_limits(network, seed)
    plans = textbook.every_arrangement(network, 9 + 3 * (seed == 2), redistribute=True)
    check(network, plans, exact=True, redistribute=True)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("shape", SHAPES)
def test_a_maximum_for_all_sites_together_matches_exhaustive_search(shape, seed):
    network = replace(constructed(shape, seed, 0.2), max_total=np.roll([2, 1, np.inf], seed))
    check(network, textbook.every_arrangement(network, 18), exact=True)


@pytest.mark.parametrize("shape, seed", [("parts", 0), ("parts", 1), ("assembly", 0)])
def test_order_multiples_match_exhaustive_search(shape, seed):
    network = replace(constructed(shape, seed, 0.3), multiple=np.roll([2, 3, 1], seed))
    plans = textbook.every_arrangement(network, 16, redistribute=seed == 1)
    check(network, plans, exact=True, redistribute=seed == 1)


COMMON = {
    "in two units": ([[0], [0]], [6, 2, 5, 2], [(1, 3)]),
    "at two depths": ([[0, 1], [0]], [7, 4, 3, 6, 3], [(2, 4)]),
    "with a part inside": ([[0, 1], [0, 1]], [7, 4, 3, 6, 4, 3], [(1, 4), (2, 5)]),
}


def common(name, seed):
    shapes, price, groups = COMMON[name]
    network = random_network(seed, shapes, 2, removals=9, spread=0.5, on_hand=0.2, price=price)
    if name == "with a part inside":
        network = replace(network, share=network.share[[0, 1, 2, 3, 4, 2]])
    return with_common(network, *groups)


@pytest.mark.parametrize("name", COMMON)
def test_a_common_part_has_the_backorders_of_the_pooled_equations(name):
    network = common(name, 1)
    stock = np.random.default_rng(1).poisson(0.8, network.on_hand.shape)[network.first_row]
    found = metric.lru_backorders(network, metric.evaluate(network, stock, "vari-metric"))
    assert found == pytest.approx(textbook.pooled_backorders(network, stock), rel=1e-9)


@pytest.mark.parametrize("name", COMMON)
def test_the_best_plan_with_common_parts_is_inside_the_gap(name, monkeypatch):
    monkeypatch.setattr(pooling, "MAX_TRIES", 3)
    network = common(name, 0)
    check(network, textbook.every_arrangement(network, 13), exact=False)


def within_minimum(network, money, share):
    """Minimum availabilities that only some plans meet, and those plans."""
    cost, lru_ebo = textbook.every_arrangement(network, money)
    up = np.prod(np.maximum(1 - lru_ebo / AIRCRAFT, 0), axis=1)
    minimum = np.full(2, np.quantile(up.min(axis=1), share) * 0.9999)
    meets = (up >= minimum).all(axis=1)
    return minimum, (cost[meets], lru_ebo[meets])


@pytest.mark.parametrize("shape, seed", [("parts", 0), ("parts", 1), ("assembly", 2)])
def test_plans_with_a_minimum_availability_for_each_base_match_exhaustive_search(shape, seed):
    network = constructed(shape, seed)
    minimum, plans = within_minimum(network, 18, 0.9)
    check(network, plans, exact=True, minimum_availability=minimum)
    with pytest.raises(MinimumAvailabilityOverBudgetError) as refusal:
        optimize(
            network,
            "vari-metric",
            "budget",
            plans[0].min() - 1,
            AIRCRAFT,
            minimum_availability=minimum,
        )
    assert refusal.value.needed == plans[0].min()


def test_a_minimum_availability_that_the_maximums_rule_out_is_refused():
    network = replace(constructed("parts", 1), maximum=1.0)
    with pytest.raises(MinimumAvailabilityOutOfReachError):
        optimize(
            network, "vari-metric", "budget", 1e6, AIRCRAFT, minimum_availability=np.full(2, 0.9999)
        )


def test_a_tiny_network_is_proven_by_trying_every_plan(monkeypatch):
    monkeypatch.undo()
    network = common("in two units", 1)
    minimum, (_, lru_ebo) = within_minimum(network, 13, 0.9)
    plan = optimize(network, "vari-metric", "budget", 13, AIRCRAFT, minimum_availability=minimum)
    assert (plan.bound, plan.gap) == (pytest.approx(lru_ebo.sum(axis=(1, 2)).min(), rel=1e-9), 0)
