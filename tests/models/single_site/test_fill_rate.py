import functools

import numpy as np
import pytest
from scipy import stats

from tests.models.single_site.stock_lists import (
    every_level,
    parts_of,
    reach,
    small_list,
    with_packs,
)
from xlsparing.models.single_site.fill_rate import allocate_for_fill_rate, list_fill_rate


def every_fill_rate(parts, weight):
    costs, missed = [], []
    for share, ((mean, price, stock, vmr, *_), levels) in zip(
        weight, every_level(parts), strict=True
    ):
        if vmr > 1 and mean > 0:
            short = stats.nbinom.sf(levels - 1, mean / (vmr - 1), 1 / vmr)
        else:
            short = stats.poisson.sf(levels - 1, mean)
        costs.append((levels - stock) * np.nan_to_num(price))
        missed.append(share * short)
    cost, miss = (functools.reduce(np.add.outer, each).ravel() for each in (costs, missed))
    return cost, 1 - miss


def test_plan_for_a_fill_rate_or_a_budget_matches_exhaustive_search():
    for seed in range(300):
        parts, _, random = small_list(seed)
        parts = with_packs(parts, random) if seed % 2 else parts
        rate = parts.pipeline * random.uniform(0.2, 5, parts.pipeline.size)
        weight = rate / (rate.sum() or 1)
        cost, fill = every_fill_rate(parts, weight)
        budget = cost.min() + reach(parts) * random.uniform() ** 2
        best = fill[cost <= budget].max()
        plan = allocate_for_fill_rate(parts, weight, budget=budget)
        assert list_fill_rate(parts, weight, plan.stock) == pytest.approx(best, abs=1e-10), seed
        target = max(best - 1e-8, 1e-9)
        cheapest = allocate_for_fill_rate(parts, weight, target=target)
        if best > target:
            assert cheapest.cost == pytest.approx(cost[fill >= target].min(), rel=1e-11), seed
            assert list_fill_rate(parts, weight, cheapest.stock) >= target, seed
            assert plan.optimal and cheapest.optimal, seed


def test_long_and_lumpy_parts_get_the_cheapest_levels():
    parts, weight = parts_of([300, 20], [3, 2], vmr=[1, 30]), np.array([0.4, 0.6])
    levels = np.arange(600)
    met = (
        0.4 * stats.poisson.cdf(levels - 1, 300),
        0.6 * stats.nbinom.cdf(levels - 1, 20 / 29, 1 / 30),
    )
    cost = np.add.outer(3 * levels, 2 * levels)
    for target in (0.5, 0.9, 0.999):
        best = cost[np.add.outer(*met) >= target].min()
        assert allocate_for_fill_rate(parts, weight, target=target).cost == best


def test_a_search_that_is_cut_short_gives_a_gap_that_holds():
    random = np.random.default_rng(1)
    parts = parts_of(random.lognormal(1, 1, 60), random.lognormal(5, 1.5, 60).round(2))
    weight = parts.pipeline / parts.pipeline.sum()
    best = allocate_for_fill_rate(parts, weight, target=0.9)
    hasty = allocate_for_fill_rate(parts, weight, target=0.9, effort=0)
    assert best.optimal and not hasty.optimal
    assert hasty.cost * (1 - hasty.gap) <= best.cost <= hasty.cost


def test_a_fill_rate_beyond_the_maximums_is_not_reached():
    plan = allocate_for_fill_rate(
        parts_of([2, 2], 1, maximum=[1, np.inf]), np.full(2, 0.5), target=0.9
    )
    assert (plan.reached, plan.optimal, plan.stock[0]) == (False, False, 1)
