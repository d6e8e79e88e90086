import math

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from tests.models.single_site.stock_lists import (
    AYED,
    TANG,
    every_plan,
    parts_of,
    reach,
    small_list,
    with_packs,
)
from xlsparing.models.single_site.optimizer import allocate, equal_protection


def ayed(**settings):
    return allocate(AYED, objective="availability", aircraft=40, **settings)


@pytest.mark.parametrize(
    ("settings", "stock", "cost", "availability"),
    [
        ({"budget": 0}, [18, 7, 7, 9, 9], 0, 0.593257),
        ({"budget": 160_000, "method": "marginal"}, [18, 7, 20, 9, 20], 155_000, 0.95973),
        ({"budget": 160_000}, [18, 9, 19, 9, 21], 160_000, 0.960477),
        ({"budget": 290_000}, [23, 7, 26, 9, 27], 290_000, 0.997866),
        ({"target": 0.99}, [20, 7, 24, 9, 24], 227_000, 0.990654),
    ],
)
def test_ayed_example(settings, stock, cost, availability):
    plan = ayed(**settings)
    assert (plan.stock.tolist(), plan.cost) == (stock, cost)
    assert plan.availability == pytest.approx(availability, abs=5e-7 if cost != 155_000 else 5e-6)
    assert plan.optimal == ("method" not in settings)


def test_tang_steps():
    plan = allocate(TANG, objective="backorders", budget=33, method="marginal")
    steps = plan.steps
    assert steps.taken == 7
    assert (steps.part[:7] + 1).tolist() == [1, 2, 3, 1, 3, 3, 1]
    assert steps.level[:7].tolist() == [1, 1, 1, 2, 2, 3, 3]
    assert steps.cost[:7].tolist() == [4, 6, 12, 16, 22, 28, 32]
    assert [steps.start_ebo, *steps.ebo[:7]] == pytest.approx(
        [5.5, 4.6353, 4.2419, 3.2917, 2.6977, 1.8968, 1.3200, 0.9967], abs=5e-5
    )
    assert steps.ratio[:3] == pytest.approx([0.2162, 0.1967, 0.1584], abs=5e-5)
    assert (plan.stock.tolist(), plan.cost, plan.availability) == ([3, 1, 3], 32, None)


def test_tang_result_is_the_optimum():
    plan = allocate(TANG, objective="backorders", budget=33)
    assert (plan.stock.tolist(), plan.optimal, plan.gap) == ([3, 1, 3], True, 0)
    assert plan.ebo == pytest.approx(0.996674, abs=5e-7)


@pytest.fixture(scope="module")
def raf(real_file):
    book = CalamineWorkbook.from_path(str(real_file("raf-demand.xls")))
    headings, *rows = book.get_sheet_by_index(0).to_python()
    lead_time, price = (
        next(at for at, heading in enumerate(headings) if word in str(heading).lower())
        for word in ("lead", "price")
    )
    pipeline = [np.mean(row[-84:]) * row[lead_time] for row in rows]
    return parts_of(pipeline, [row[price] for row in rows])


@pytest.mark.parametrize(
    ("budget", "marginal", "optimal"),
    [(250_000, 5561.4125, 5561.3028), (1e6, 1289.4507, 1288.8396)],
)
def test_royal_air_force_budgets(raf, budget, marginal, optimal):
    by_steps = allocate(raf, objective="backorders", budget=budget, method="marginal")
    best = allocate(raf, objective="backorders", budget=budget)
    assert (by_steps.ebo, best.ebo) == pytest.approx((marginal, optimal), abs=5e-5)
    assert best.optimal
    assert best.cost <= budget


def test_royal_air_force_equal_protection(raf):
    equal = equal_protection(raf, objective="backorders", ebo=292.645)
    assert (equal.level, equal.ebo) == pytest.approx((0.95, 292.64), abs=5e-3)
    assert equal.cost == pytest.approx(2_930_564, abs=1)
    plan = allocate(raf, objective="backorders", target=equal.ebo, method="marginal")
    assert plan.cost == pytest.approx(1_859_026, abs=1)
    best = allocate(raf, objective="backorders", target=equal.ebo)
    assert best.optimal
    assert plan.cost * (1 - plan.gap) <= best.cost <= plan.cost


@pytest.mark.parametrize("objective", ["backorders", "availability"])
def test_plan_for_a_budget_matches_exhaustive_search(objective):
    for seed in range(300):
        parts, aircraft, random = small_list(seed)
        cost, ebo, availability = every_plan(parts, aircraft)
        budget = cost.min() + reach(parts) * random.uniform()
        if seed % 3 == 0:
            budget = cost[cost <= budget].max()  # an exact fit
        fits = cost <= budget * (1 + 1e-14)
        settings = {"objective": objective, "aircraft": aircraft, "budget": budget}
        plan, marginal = allocate(parts, **settings), allocate(parts, method="marginal", **settings)
        assert plan.optimal, seed
        assert max(plan.cost, marginal.cost) <= budget, seed
        check_limits(parts, plan)
        if objective == "availability" and (best := availability[fits].max()) > 0:
            assert plan.availability == pytest.approx(best, rel=1e-9), seed
            assert marginal.availability >= best * (1 - marginal.gap) * (1 - 1e-9), seed
        else:
            assert plan.ebo == pytest.approx(ebo[fits].min(), rel=1e-9, abs=1e-11), seed
            if objective == "backorders":
                assert marginal.ebo * (1 - marginal.gap) <= plan.ebo * (1 + 1e-9), seed


@pytest.mark.parametrize("objective", ["backorders", "availability"])
def test_plan_for_a_target_matches_exhaustive_search(objective):
    for seed in range(300):
        parts, aircraft, random = small_list(seed)
        cost, ebo, availability = every_plan(parts, aircraft)
        near = np.flatnonzero(cost <= cost.min() + reach(parts))
        aim = near[np.argsort(ebo[near])[int(random.uniform() ** 3 * near.size)]]
        if objective == "backorders":
            target = ebo[aim] * (1 + 1e-8) + 1e-10
            meets = ebo <= target
        else:
            target = availability[aim] * (1 - 1e-8)
            meets = availability >= target
        settings = {"objective": objective, "aircraft": aircraft, "target": target}
        plan, marginal = allocate(parts, **settings), allocate(parts, method="marginal", **settings)
        assert plan.optimal, seed
        assert plan.cost == pytest.approx(cost[meets].min(), rel=1e-11), seed
        assert marginal.cost * (1 - marginal.gap) <= plan.cost * (1 + 1e-9) + 1e-12, seed
        for each in (plan, marginal):
            check_limits(parts, each)
            assert each.ebo <= target if objective == "backorders" else each.availability >= target


@pytest.mark.parametrize("objective", ["backorders", "availability"])
def test_plan_with_order_multiples_and_units_owed_matches_exhaustive_search(objective):
    for seed in range(200):
        parts, aircraft, random = small_list(seed)
        parts = with_packs(parts, random)
        cost, ebo, availability = every_plan(parts, aircraft)
        budget = cost.min() + reach(parts) * random.uniform()
        fits = cost <= budget
        settings = {"objective": objective, "aircraft": aircraft}
        plan = allocate(parts, budget=budget, **settings)
        if objective == "availability" and (best := availability[fits].max()) > 0:
            assert plan.availability == pytest.approx(best, rel=1e-9), seed
            target = best * (1 - 1e-8)
            meets = availability >= target
        else:
            assert plan.ebo == pytest.approx(ebo[fits].min(), rel=1e-9, abs=1e-11), seed
            settings["objective"], target = "backorders", plan.ebo * (1 + 1e-8) + 1e-10
            meets = ebo <= target
        cheapest = allocate(parts, target=target, **settings)
        assert cheapest.cost == pytest.approx(cost[meets].min(), rel=1e-11), seed
        equal = equal_protection(parts, ebo=plan.ebo, availability=plan.availability, **settings)
        assert plan.optimal and cheapest.optimal, seed
        for each in filter(None, (plan, cheapest, equal)):
            assert not ((each.stock - parts.stock) % parts.multiple).any(), seed


def check_limits(parts, plan):
    priced = parts.price > 0
    assert (plan.stock >= np.where(priced, np.maximum(parts.stock, parts.minimum), 0)).all()
    assert (plan.stock <= np.maximum(parts.maximum, parts.stock)).all()
    assert (plan.stock == parts.stock)[~priced].all()
    spend = math.fsum(((plan.stock - parts.stock) * parts.price)[priced])
    assert plan.cost == pytest.approx(spend, rel=1e-13)
