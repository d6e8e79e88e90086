from itertools import product

import numpy as np
import pytest

from xlsparing.models.single_site.reorder.policy import Items, order_quantity, performance
from xlsparing.models.single_site.reorder.totals import highest_position, store_totals


def test_a_store_that_holds_nothing_meets_nothing_and_orders_for_each_line():
    mean, none, one = np.array([0.5, 2]), np.zeros(2, np.int64), np.ones(2, np.int64)
    lines = (1 - np.exp(-mean)).sum()
    measures = performance(Items(mean, np.ones(2), one, one, one), none, none)
    expected = {"lines_met": 0, "units_met": 0, "stock_value": 0, "orders": 12 * lines}
    found = store_totals(measures, np.ones(2), lines, mean.sum(), 12)
    assert found == pytest.approx(expected, abs=1e-6)


def test_no_order_takes_the_stock_past_the_highest_position():
    cases = product(range(-9, 4), (1, 4), (4, 9), (1, 6, 11), (1, 5))
    position, low, high, least, multiple = np.array(list(cases)).T
    items = Items(*np.ones((2, len(low))), np.ones_like(low), least, multiple)
    after = position + order_quantity(position, low, high, items)
    slack = highest_position(low, high, least, multiple) - after
    assert slack.min() == 0
