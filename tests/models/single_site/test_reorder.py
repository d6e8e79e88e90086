from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from xlsparing.models.errors import CashOutOfReachError, OutOfReachError
from xlsparing.models.single_site.reorder.optimizer import Goal, optimize
from xlsparing.models.single_site.reorder.policy import (
    LEAD_CHANCES,
    Items,
    likely_leads,
    performance,
)
from xlsparing.models.single_site.reorder.purchases import purchases
from xlsparing.models.single_site.reorder.replay import replay
from xlsparing.models.single_site.reorder.store import Levels, Present, Store
from xlsparing.studies.reorder.paper import REFERENCE, best_policy


def items_of(mean, vmr, lead=1, minimum=1, multiple=1, review=1):
    mean, vmr, *whole = np.broadcast_arrays(np.atleast_1d(mean), vmr, lead, minimum, multiple)
    return Items(mean * 1.0, vmr * 1.0, *(each.astype(np.int64) for each in whole), review)


@pytest.mark.parametrize("case", REFERENCE, ids=lambda case: str(case[:4]))
def test_one_part_has_the_policy_and_cost_of_stockpyls_exact_algorithm(case):
    *problem, reorder_point, order_up_to, cost = case
    assert best_policy(*problem) == (reorder_point + 1, order_up_to, pytest.approx(cost, rel=1e-9))


@pytest.mark.parametrize(
    ("part", "low", "high", "tolerance"),
    [
        ({"mean": 0.3, "vmr": 1, "lead": 4}, 2, 3, 0),
        ({"mean": 3, "vmr": 12, "lead": 3}, 15, 40, 0),
        ({"mean": 50, "vmr": 1.5, "lead": 2}, 95, 220, 0),
        ({"mean": 2, "vmr": 4, "lead": 2, "review": 3}, 8, 20, 0),
        ({"mean": 0.5, "vmr": 3, "lead": 1}, 0, 0, 0),
        ({"mean": 2, "vmr": 5, "lead": 2, "minimum": 10}, 5, 14, 0),
        ({"mean": 2, "vmr": 5, "lead": 2, "multiple": 12}, 5, 5, 0),
        # Steps of several multiples are the one approximation.
        ({"mean": 2, "vmr": 5, "lead": 2, "multiple": 6}, 5, 17, 0.02),
        ({"mean": 4, "vmr": 1, "lead": 3, "multiple": 5, "minimum": 12}, 12, 22, 0.02),
    ],
)
def test_predicted_service_stock_and_orders_agree_with_simulation(part, low, high, tolerance):
    runs, warm, periods = 1500, 90, 300
    items, rng = items_of(**part)[np.zeros(runs, int)], np.random.default_rng(1)
    spread, shape = part["vmr"] - 1, (runs, warm + periods)
    demand = (
        rng.poisson(
            rng.gamma(part["mean"] / spread, spread, shape) if spread else part["mean"], shape
        )
        * 1.0
    )
    policy = np.full(runs, low), np.full(runs, high)
    whole, start = (
        replay(items, *policy, demand[:, :n], policy[1]).measures * n
        for n in (warm + periods, warm)
    )
    simulated = (whole - start) / periods
    predicted = performance(items[np.array([0])], *(each[:1] for each in policy))[:, 0]
    error = 4 * simulated.std(axis=1) / np.sqrt(runs) + tolerance * predicted
    assert (np.abs(simulated.mean(axis=1) - predicted) <= error).all(), (
        simulated.mean(axis=1),
        predicted,
    )


def store_of(seed, parts, **changes):
    rng = np.random.default_rng(seed)
    items = items_of(
        rng.uniform(0.05, 0.6, parts), rng.uniform(1, 1.6, parts), rng.integers(1, 3, parts)
    )
    given = {"order_cost": 2, "holding_rate": 0.25, "periods_a_year": 12, "measure": "lines"}
    return Store(items, rng.uniform(20, 200, parts), np.ones(parts), **given | changes)


def figures(store, low, high):
    """The lines and units short, the stock value, and that with the orders' cost added."""
    lines, units, stock, orders = performance(store.items, low, high)
    return np.array(
        [lines, units, stock * store.price, stock * store.price + orders * store.order_as_stock]
    )


def every_policy(store, row):
    low, span = np.array(list(product(range(9), range(8)))).T
    same = np.full(len(low), row)
    alone = Store(store.items[same], store.price[same], store.weight[same], 2, 0.25, 12)
    return figures(alone, low, low + span)


@pytest.mark.parametrize("seed", range(12))
def test_one_parts_policy_for_a_target_is_the_cheapest_of_all(seed):
    store, target = store_of(seed, 1), (0.8, 0.9, 0.97)[seed % 3]
    policy, every = optimize(store, Goal(target=target)), every_policy(store, 0)
    meeting = every[0] <= (1 - target) * store.items.lines[0]
    assert figures(store, policy.low, policy.high)[3, 0] == pytest.approx(every[3, meeting].min())


def test_a_small_stores_policy_for_a_target_is_near_the_cheapest_of_all():
    excess = []
    for seed in range(20):
        store = store_of(seed, 3)
        first, second, third = (every_policy(store, row) for row in range(3))
        every = first[:, :, None, None] + second[:, None, :, None] + third[:, None, None, :]
        allowed, policy = 0.1 * store.items.lines.sum(), optimize(store, Goal(target=0.9))
        found = figures(store, policy.low, policy.high).sum(axis=1)
        assert found[0] <= allowed
        excess.append(found[3] / every[3][every[0] <= allowed].min() - 1)
    assert min(excess) >= -1e-9 and np.median(excess) < 0.01 and max(excess) < 0.1


def test_a_budget_is_used_but_never_passed_and_more_of_it_meets_more():
    store, short = store_of(0, 200), []
    for budget in (2_000, 20_000, 40_000, 70_000):
        policy = optimize(store, Goal(budget=budget))
        lines, _, value, _ = figures(store, policy.low, policy.high).sum(axis=1)
        assert 0.995 * budget <= value <= budget
        short.append(lines)
    assert short == sorted(short, reverse=True)


def test_a_kept_part_keeps_its_policy_and_a_budget_below_it_is_refused():
    present = Present(np.full(5, 20), np.full(5, 30), np.arange(5) == 2)
    store = store_of(0, 5, present=present)
    kept = figures(store, present.low, present.high)[2, 2]
    policy = optimize(store, Goal(budget=kept + 400))
    assert (policy.low == 20).tolist() == present.kept.tolist()
    with pytest.raises(OutOfReachError) as refused:
        optimize(store, Goal(budget=10))
    assert refused.value.nearest == pytest.approx(kept)


@pytest.mark.parametrize(
    ("part", "low", "high", "position", "periods", "tolerance"),
    [
        ({"mean": 0.3, "vmr": 1.01}, 2, 3, 3, 12, 0),
        ({"mean": 3, "vmr": 12}, 15, 40, 20, 12, 0),
        ({"mean": 3, "vmr": 12}, 15, 40, -3, 12, 0),
        ({"mean": 50, "vmr": 1.5}, 95, 220, 500, 12, 0),
        ({"mean": 2, "vmr": 4, "review": 3}, 8, 20, 12, 12, 0),
        ({"mean": 0.2, "vmr": 2}, 0, 0, 500, 12, 0),
        # The approximations: a supplier's rules, and more reviews than are counted one by one.
        ({"mean": 2, "vmr": 5, "minimum": 10}, 5, 7, 9, 12, 0.04),
        ({"mean": 2, "vmr": 5, "multiple": 12}, 5, 5, 2, 12, 0.04),
        ({"mean": 0.5, "vmr": 2}, 8, 30, 20, 365, 0.07),
    ],
)
def test_predicted_purchases_and_orders_agree_with_simulation(
    part, low, high, position, periods, tolerance
):
    runs, rng, spread = 8000, np.random.default_rng(1), part["vmr"] - 1
    items, levels = items_of(**part), [np.array([each]) for each in (low, high, position * 1.0)]
    demand = rng.poisson(rng.gamma(part["mean"] / spread, spread, (runs, periods))) * 1.0
    low, high, position = levels
    many = np.zeros(runs, int)
    played = replay(items[many], low[many], high[many], demand, position[many])
    simulated = np.array([played.ordered, played.measures[3] * periods])
    predicted = purchases(items, position, low, high, np.array([periods // items.review])).ravel()
    error = 4 * simulated.std(axis=1) / np.sqrt(runs) + tolerance * predicted + 1e-6
    assert (np.abs(simulated.mean(axis=1) - predicted) <= error).all()


def test_a_lead_time_that_varies_gives_the_service_of_orders_that_keep_their_turn():
    leads = likely_leads(np.array([3.0]), np.array([0.5]))
    fixed, policy = items_of(5, 1, lead=3), (np.array([22]), np.array([22]))
    random = np.random.default_rng(1)
    lead = np.ceil(random.gamma(4, 3 / 4, 400_000))
    before = random.poisson(5 * (lead - 1))
    asked = random.poisson(5, len(lead))
    short = (asked - np.clip(22 - before, 0, asked)).mean()
    assert performance(replace(fixed, leads=leads), *policy)[1, 0] == pytest.approx(short, rel=0.2)
    assert performance(fixed, *policy)[1, 0] < short / 5
    assert LEAD_CHANCES.sum() == pytest.approx(1)


def mixed_store(seed):
    """Lumpy parts with a present policy, a shelf, ceilings and weights."""
    rng, parts = np.random.default_rng(seed), (3, 8, 25)[seed % 3]
    items = items_of(
        rng.lognormal(-0.5, 1, parts), rng.uniform(1, 4, parts), rng.integers(1, 4, parts)
    )
    low = rng.integers(0, 4, parts)
    present = Present(low, low + rng.integers(0, 5, parts), np.zeros(parts, bool))
    top = np.maximum(present.high, np.ceil(24 * items.mean)).astype(np.int64)
    return Store(
        items,
        rng.lognormal(4, 1, parts),
        rng.choice([1.0, 4], parts),
        50,
        0.25,
        12,
        ("both", "lines", "units")[seed // 3 % 3],
        present,
        50,
        rng.integers(0, 8, parts) * 1.0,
        Levels(top, top),
    )


def bought(store, policy):
    return (
        purchases(*store.coming_year, policy.low, policy.high, np.array([12]))[0, 0] @ store.price
    )


@pytest.mark.parametrize("seed", range(9))
@pytest.mark.parametrize("raised", ["budget", "cash_limit", "budget beside a cash limit"])
def test_more_money_never_gives_less_of_the_chosen_measure(seed, raised):
    store, found = mixed_store(seed), []
    month = store.items.mean @ store.price
    least = bought(store, Levels(*np.zeros((2, len(store.price)), int)))
    counted = np.array([store.measure != "units", store.measure != "lines"])
    for money in month * np.geomspace(0.1, 12, 30):
        goal = Goal(cash_limit=least + money) if raised == "cash_limit" else Goal(budget=money)
        if "beside" in raised:
            goal = replace(goal, cash_limit=least + 5 * month)
        policy = optimize(store, goal)
        measures = performance(store.items, policy.low, policy.high)
        assert measures[2] @ store.price <= (goal.budget or np.inf) + 1e-6
        assert bought(store, policy) <= (goal.cash_limit or np.inf) + 1e-6
        assert (policy.high <= store.ceiling.high).all()
        demand = [store.items.lines.sum(), store.items.mean.sum()]
        found.append(measures[:2] @ store.weight / demand @ counted)
    assert (np.diff(found) <= 1e-12).all() and found[-1] < found[0] / 2


def test_a_cash_limit_buys_nearly_the_most_service_of_any_policy():
    """With free orders, and against every policy of three parts."""
    excess = []
    for seed in range(12):
        store = store_of(seed, 3, order_cost=0, position=np.array([0.0, 2, 1]))
        low, span = np.array(list(product(range(8), range(3)))).T
        tables = []
        for row in range(3):
            alone = store[np.full(len(low), row)]
            cash = purchases(*alone.coming_year, low, low + span, np.array([12]))[0, 0]
            tables.append(np.array([figures(alone, low, low + span)[0], cash * alone.price]))
        every = tables[0][:, :, None, None] + tables[1][:, None, :, None] + tables[2][:, None, None]
        limit = every[1].min() + 1.5 * store.price.sum()
        policy = optimize(store, Goal(cash_limit=limit))
        short = figures(store, policy.low, policy.high)[0].sum()
        excess.append((short - every[0][every[1] <= limit].min()) / store.items.lines.sum())
    assert min(excess) >= -1e-9 and np.median(excess) < 0.005 and max(excess) < 0.1


def test_a_cash_limit_below_what_demand_alone_needs_is_refused():
    store = store_of(0, 5)
    with pytest.raises(CashOutOfReachError) as refused:
        optimize(store, Goal(cash_limit=10))
    assert refused.value.nearest == pytest.approx(12 * store.items.mean @ store.price)
