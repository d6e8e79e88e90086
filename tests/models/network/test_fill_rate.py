"""The cheapest plan for a fill rate, against every plan."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from tests.models.network import textbook
from tests.models.network.networks import random_network
from xlsparing.models.network import metric
from xlsparing.models.network.optimizer import optimize

DEPTH = 18


def best_fills(network, part, model):
    """For each number of units of a part, the most removals at two bases that are met at once."""
    rate, sent = network.removals[part], network.removals[part] * network.nrts[part]
    away = sent @ network.depot_time[part]
    own = (rate - sent) * network.base_time[part] + sent * network.ship_time[part]

    def met(mean, variance, stock):
        variance = mean if model == "metric" else variance
        short = [textbook.shortfall(mean, variance, level)[0] for level in (stock - 1, stock)]
        return 1 - (short[0] - short[1]) if stock else 0

    main, best = network.shares_shelf[part, 0], np.zeros(DEPTH)
    for depot, *shelves in itertools.product(range(DEPTH), repeat=3):
        if (units := depot + sum(shelves)) >= DEPTH or (main and shelves[0]):
            continue
        (ebo, vbo), share = textbook.shortfall(away, away, depot), sent / sent.sum()
        variance = own + share * (1 - share) * ebo + share**2 * vbo
        fills = list(map(met, own + share * ebo, variance, shelves))
        fills[0] = met(away, away, depot) if main else fills[0]
        best[units] = max(best[units], rate @ fills)
    return best


def with_main_base(network):
    first = np.arange(network.bases) == 0
    return replace(
        network,
        nrts=np.where(first, 1, network.nrts),
        ship_time=np.where(first, 0, network.ship_time),
        shares_shelf=first,
    )


@pytest.mark.parametrize("model", ["metric", "vari-metric"])
@pytest.mark.parametrize("seed", range(12))
def test_the_plan_is_the_cheapest_that_reaches_the_fill_rate(seed, model):
    network = random_network(seed, [[], []], 2, removals=9, spread=0.5, price=[3, 5])
    network = with_main_base(network) if seed % 2 else network
    first, second = (best_fills(network, part, model) for part in range(2))
    cost = np.add.outer(3 * np.arange(DEPTH), 5 * np.arange(DEPTH))
    fill = np.add.outer(first, second) / network.removals.sum()
    for target in (0.5, 0.8, 0.95):
        plan = optimize(network, model, "fill_rate", target)
        assert plan.bound <= plan.cost == cost[fill >= target].min()
        reached = metric.fill_rate(network, plan.pipelines)
        assert target <= reached <= fill[tuple(plan.stock.sum(axis=1))] + 1e-9


def test_with_sub_assemblies_the_target_is_reached_and_nothing_is_claimed():
    network = random_network(0, [[0, 0], [0]], 2, removals=9)
    plan = optimize(network, "vari-metric", "fill_rate", 0.9)
    assert metric.fill_rate(network, plan.pipelines) >= 0.9
    assert plan.bound == 0
