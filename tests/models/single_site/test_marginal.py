import heapq

import numpy as np
import pytest

from tests.benchmarks.measure import fleet
from tests.models.single_site.stock_lists import AYED, TANG, parts_of, small_list, summed_backorders
from xlsparing.models.demand.distribution import backorders, shortage
from xlsparing.models.single_site.availability import fleet_availability
from xlsparing.models.single_site.marginal import descending_order
from xlsparing.models.single_site.optimizer import allocate


def papers_procedure(parts, objective, aircraft, count):
    """Step by step as the papers say: the part, its new stock and its sort factor."""
    stock = np.where(parts.price > 0, np.maximum(parts.stock, parts.minimum), parts.stock)

    def next_unit(part):
        levels = stock[part] + np.arange(2)
        ebo = summed_backorders(parts.pipeline[part], levels, parts.vmr[part])
        gain = ebo[0] - ebo[1]
        if objective == "availability":
            share = (1 - ebo / (aircraft * parts.qpa[part])) ** parts.qpa[part]
            gain = (share[1] - share[0]) / share[0]
        return -gain / parts.price[part], part

    heap = sorted(map(next_unit, np.flatnonzero((parts.price > 0) & (stock < parts.maximum))))
    for _ in range(count):
        ratio, part = heapq.heappop(heap)
        stock[part] += 1
        yield part, stock[part], -ratio
        if stock[part] < parts.maximum[part]:
            heapq.heappush(heap, next_unit(part))


@pytest.mark.parametrize("objective", ["backorders", "availability"])
def test_steps_follow_the_papers_procedure(objective):
    for parts in [AYED, TANG, *(small_list(seed)[0] for seed in range(1, 40))]:
        steps = allocate(
            parts, objective=objective, aircraft=40, budget=400, method="marginal"
        ).steps
        count = np.count_nonzero(steps.ratio > 1e-8)
        expected = list(papers_procedure(parts, objective, 40, count))
        assert list(zip(steps.part, steps.level, strict=True))[:count] == [e[:2] for e in expected]
        assert steps.ratio[:count] == pytest.approx([e[2] for e in expected], rel=1e-6)


def mixed_fleet():
    """Enough parts to be listed a level at a time, some too large for P(X = 0) to be a float."""
    pipeline, price, _ = fleet(1500)
    random = np.random.default_rng(3)
    pipeline[:4] = [900, 5000, 1200, 0]
    return parts_of(
        pipeline,
        price,
        stock=random.integers(0, 3, 1500),
        vmr=random.choice([1, 1, 1.7, 6], 1500),
        maximum=random.choice([np.inf, np.inf, np.inf, 12], 1500) * np.maximum(pipeline, 1).round(),
        qpa=random.integers(1, 4, 1500),
    )


@pytest.mark.parametrize("objective", ["backorders", "availability"])
def test_running_figures_are_those_of_the_stock_at_each_step(objective):
    parts = mixed_fleet()
    steps = allocate(parts, objective=objective, aircraft=60, budget=1e13, method="marginal").steps
    assert (steps.ratio[1:] <= steps.ratio[:-1] * (1 + 1e-7)).all()
    for count in np.linspace(1, steps.part.size, 25).astype(int):
        stock = parts.stock + np.bincount(steps.part[:count], minlength=1500)
        ebo = backorders(parts.pipeline, stock, parts.vmr)
        assert steps.level[count - 1] == stock[steps.part[count - 1]]
        assert steps.cost[count - 1] == pytest.approx(
            (stock - parts.stock) @ parts.price, rel=1e-12
        )
        assert steps.ebo[count - 1] == pytest.approx(ebo.sum(), rel=1e-9)
        availability = fleet_availability(ebo, 60, parts.qpa)
        assert steps.availability[count - 1] == pytest.approx(availability, rel=1e-7, abs=0)


def test_tau_keeps_its_digits_to_the_end_of_the_curve():
    parts = mixed_fleet()
    steps = allocate(parts, objective="backorders", budget=1e13, method="marginal").steps
    ebo_reduction = shortage(parts.pipeline[steps.part], steps.level - 1, parts.vmr[steps.part])
    np.testing.assert_allclose(steps.ratio * parts.price[steps.part], ebo_reduction, rtol=1e-7)
    assert ebo_reduction.min() < 2e-12


def test_curve_runs_past_the_budget_to_where_money_is_of_no_visible_use():
    modest = allocate(TANG, objective="backorders", budget=10).steps
    assert modest.ebo[-1] <= 0.005 * 5.5 < modest.ebo[-2]
    assert allocate(TANG, objective="backorders", budget=100).steps.cost[-1] > 120
    assert (
        allocate(AYED, objective="availability", aircraft=40, budget=0).steps.availability[-1]
        > 0.999
    )


def test_falling_order_is_a_stable_sort():
    random = np.random.default_rng(4)
    ratio = random.choice([1e-300, 0.3, 7, 1e200], 5000) * (
        1 + random.integers(0, 40, 5000) * 2e-16
    )
    ratio[::97] = np.inf
    assert descending_order(ratio).tolist() == np.argsort(-ratio, kind="stable").tolist()
