from dataclasses import replace

import numpy as np
import pytest

from tests.models.network import textbook
from tests.models.network.networks import random_network, with_lumpy_demand
from xlsparing.models.network.metric import evaluate, lru_backorders


@pytest.mark.parametrize("model", ["metric", "vari-metric"])
@pytest.mark.parametrize("seed", range(6))
def test_backorders_match_the_equations_written_out(seed, model):
    network = random_network(seed, [[], [0, 0, 1, 3], [0]], 1 + seed, removals=15, on_hand=1)
    found = lru_backorders(network, evaluate(network, network.on_hand, model))
    assert found == pytest.approx(textbook.backorders(network, network.on_hand, model), rel=1e-8)


def test_with_no_stock_every_unit_in_repair_is_a_backorder():
    network = random_network(1, [[0]], 3)
    nrts, child = network.nrts, network.share[1]
    resupply = network.ship_time + network.depot_time
    own = (1 - nrts) * network.base_time + nrts * resupply
    waiting = child * ((1 - nrts[0]) * own[1] + nrts[0] * network.depot_time[1])
    for model in ("metric", "vari-metric"):
        found = lru_backorders(network, evaluate(network, network.on_hand, model))
        assert found[0] == pytest.approx(network.removals[0] * (own[0] + waiting))


def test_a_repeated_family_keeps_its_own_sub_assemblies():
    network = random_network(2, [[0, 1], [], [0]], 2, on_hand=1)
    taken = network.take(np.array([2, 0, 2]))
    whole = lru_backorders(network, evaluate(network, network.on_hand, "vari-metric"))
    found = lru_backorders(taken, evaluate(taken, taken.on_hand, "vari-metric"))
    assert found == pytest.approx(whole[[2, 0, 2]])


@pytest.mark.parametrize("model", ["metric", "vari-metric"])
@pytest.mark.parametrize("seed", range(4))
def test_lumpy_backorders_match_the_equations_written_out(seed, model):
    network = random_network(seed, [[], [0, 0, 1, 3], [0]], 1 + seed, removals=15, on_hand=1)
    network = with_lumpy_demand(network, seed)
    found = lru_backorders(network, evaluate(network, network.on_hand, model))
    assert found == pytest.approx(textbook.backorders(network, network.on_hand, model), rel=1e-8)


def test_one_base_that_repairs_everything_has_the_single_site_pipeline():
    network = random_network(1, [[]], 1)
    network = replace(network, nrts=0 * network.nrts, vmr=2.5)
    network = replace(network, removals=9 / network.base_time)
    plan = evaluate(network, np.array([[0, 10]]), "vari-metric")
    found = plan.mean[0, 1], plan.vmr[0, 1], plan.backorders[0, 1]
    assert found == pytest.approx((9, 2.5, 1.45616289723187))


@pytest.mark.parametrize("shapes, within", [([[], []], 1e-12), ([[0, 0, 1], [0]], 0.01)])
def test_with_no_stock_behind_it_each_base_keeps_the_ratio_of_its_removals(shapes, within):
    network = with_lumpy_demand(random_network(1, shapes, 4), 1)
    found = evaluate(network, network.on_hand, "vari-metric").vmr[network.units, 1:]
    assert found == pytest.approx(network.vmr[network.units], rel=within)
    assert (evaluate(network, network.on_hand, "metric").vmr == 1).all()
