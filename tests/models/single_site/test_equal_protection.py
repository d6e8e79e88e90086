import numpy as np
import pytest

from tests.models.single_site.stock_lists import TANG, parts_of, small_list
from xlsparing.models.demand.distribution import backorders, protection
from xlsparing.models.single_site.availability import fleet_availability
from xlsparing.models.single_site.optimizer import allocate, equal_protection


def every_equal_plan(parts):
    """The stock list for each level at which any part's stock changes, cheapest first."""
    chances = protection(parts.pipeline[:, None], np.arange(200), parts.vmr[:, None])
    lowest = np.maximum(parts.stock, parts.minimum)
    for level in np.unique(np.append(chances[chances < 1], 0)):
        stock = np.maximum(np.minimum((chances < level).sum(axis=1), parts.maximum), lowest)
        yield np.where(parts.price > 0, stock, parts.stock)


@pytest.mark.parametrize("objective", ["backorders", "availability"])
def test_level_is_the_cheapest_that_does_as_well(objective):
    for seed in range(60):
        parts, aircraft, random = small_list(seed)
        settings = {"objective": objective, "aircraft": aircraft}
        budget = np.nansum(parts.price * (parts.minimum + random.uniform(0, 3)))
        plan = allocate(parts, budget=budget, **settings)
        equal = equal_protection(parts, ebo=plan.ebo, availability=plan.availability, **settings)
        for stock in every_equal_plan(parts):
            ebo = backorders(parts.pipeline, stock, parts.vmr)
            if objective == "availability" and plan.availability:
                if fleet_availability(ebo, aircraft, parts.qpa) >= plan.availability * (1 - 1e-13):
                    break
            elif ebo.sum() <= plan.ebo * (1 + 1e-13):
                break
        assert equal.stock.tolist() == stock.tolist(), seed
        assert equal.cost >= plan.cost * (1 - 1e-12), seed


def test_level_is_the_least_protection_that_any_part_gets():
    equal = equal_protection(TANG, objective="backorders", ebo=0.9967)
    assert (equal.stock.tolist(), equal.cost) == ([2, 1, 4], 34)
    assert equal.level == pytest.approx(np.exp(-2) * (1 + 2 + 2))


@pytest.mark.parametrize("parts", [parts_of([2, 3], [4, 0]), parts_of([2, 3], 4, maximum=1), TANG])
def test_none_when_no_level_does_as_well(parts):
    assert equal_protection(parts, objective="backorders", ebo=0 if parts is TANG else 1) is None
