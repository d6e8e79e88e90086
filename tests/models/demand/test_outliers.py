import numpy as np
import pytest

from xlsparing.models.demand.distribution import spares_for
from xlsparing.models.demand.forecast import fit_forecast
from xlsparing.models.demand.outliers import find_outliers


def ordinary(parts, seed=0):
    random = np.random.default_rng(seed)
    return random.poisson(random.lognormal(-0.3, 1, (parts, 1)), (parts, 24)).astype(float)


def stock(history):
    mean, vmr = fit_forecast(history).predict(3)
    return spares_for(mean, 0.95, vmr)


def test_a_spike_is_above_ten_times_the_next_largest_demand_and_five():
    history = np.array([[2, 0, 25, 1], [2, np.nan, 26, 1], [300, 0, 290, 1.0]])
    found = find_outliers(history)
    assert found.spiked.tolist() == [False, True, False]
    np.testing.assert_array_equal(found.capped(history)[1], [2, np.nan, 25, 1])


def test_a_lone_demand_is_judged_by_the_other_parts_and_is_never_cut():
    history = np.vstack([ordinary(30), np.eye(24)[3] * 5000])
    found = find_outliers(history)
    assert np.flatnonzero(found.lone).tolist() == [30]
    assert found.capped(history)[30].sum() == 5000
    assert not find_outliers(np.vstack([1000 * ordinary(30), history[30]])).lone.any()


@pytest.mark.parametrize("parts", [10, 40, 1200])
@pytest.mark.parametrize("period", [2, 15, 23])
def test_one_cell_moves_the_other_parts_stock_by_under_five_per_cent(parts, period):
    history = ordinary(parts)
    row, spoilt = history.sum(axis=1).argmax(), history.copy()
    spoilt[row, period] = 50_000
    before, after = (np.delete(stock(each), row).sum() for each in (history, spoilt))
    assert after == pytest.approx(before, rel=0.05)


@pytest.mark.parametrize("period", [2, 15, 23])
def test_a_lone_order_leaves_the_others_alone_and_is_not_bought_many_times(period):
    history = ordinary(40)
    with_it = stock(np.vstack([history, np.eye(24)[period] * 49_980]))
    assert with_it[:-1].tolist() == stock(history).tolist()
    assert with_it[-1] < 2 * 49_980


@pytest.mark.parametrize("seed", range(3))
def test_a_list_that_has_ramped_up_is_forecast_near_its_new_level(seed):
    random = np.random.default_rng(seed)
    level = random.lognormal(1.5, 1, (100, 1))
    history = random.poisson(level * np.clip((np.arange(12) - 3) / 6, 0, 1) ** 2).astype(float)
    assert fit_forecast(history).predict(1)[0].sum() == pytest.approx(level.sum(), rel=0.15)
