import numpy as np
import pytest

from tests.models.network import gaps
from tests.models.network.networks import random_network
from xlsparing.models.network import optimizer, search
from xlsparing.models.network.optimizer import optimize


@pytest.mark.parametrize("kind", ["Budget", "Availability"])
def test_the_median_proven_gap_with_sub_assemblies_is_under_five_per_cent(kind):
    assert np.median([gaps.gap(kind, seed) for seed in range(3)]) < 0.05


def test_the_search_alone_finds_known_optima_and_its_bound_is_below_them():
    found = gaps.distances(networks=4)
    assert len(found) > 2 and found["above"].max() < 1e-9 and found["floor"].max() <= 1 + 1e-9


def test_more_money_is_never_worse_and_no_targets_plan_beats_a_budgets(monkeypatch):
    monkeypatch.setattr(search, "MAX_ENUMERATION_WORK", 0)
    monkeypatch.setattr(optimizer, "MAX_PLANS_TRIED", 0)
    network = random_network(0, [[0, 0, 0]], 3, removals=9, price=[48, 5, 16, 7])
    least = np.inf
    for budget in range(150, 290, 35):
        plan = optimize(network, "vari-metric", "budget", budget, proof=False)
        assert plan.backorders <= least * (1 + 1e-9)
        least = plan.backorders
        target = optimize(network, "vari-metric", "backorders", least * 0.999, proof=False)
        assert target.cost > budget
