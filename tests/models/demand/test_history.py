import itertools

import mpmath
import numpy as np
import pytest
from scipy import stats

from xlsparing.models.demand.distribution import protection
from xlsparing.models.demand.history import (
    FALSE_ALARM_RATE,
    contradicts_poisson,
    demand_stats,
    poisson_p_values,
    predict,
    predict_from_count,
)


def test_summary_matches_numpy_when_periods_are_missing():
    random = np.random.default_rng(1)
    history = random.negative_binomial(2, 0.3, (40, 30)).astype(float)
    history[random.random(history.shape) < 0.2] = np.nan
    seen = demand_stats(history)
    assert seen.mean == pytest.approx(np.nanmean(history, axis=1))
    assert seen.vmr * seen.mean == pytest.approx(np.nanvar(history, axis=1, ddof=1))


def test_blank_idle_single_and_steady_histories_are_no_steadier_than_poisson():
    seen = demand_stats(np.array([[np.nan, np.nan], [0, 0], [np.nan, 4], [3, 3]]))
    mean, vmr = predict(seen, np.full(4, 2.0), lumpy=True)
    assert mean.tolist() == [0, 0, 8, 6]
    assert vmr.tolist() == [1, 1, 3, 2]


def test_predicted_variance_is_the_simulated_squared_error_of_the_forecast():
    demand = np.random.default_rng(2).negative_binomial(1, 0.2, (40_000, 30)).astype(float)
    mean, vmr = predict(demand_stats(demand[:, :18]), np.full(len(demand), 12.0), lumpy=True)
    errors = demand[:, 18:].sum(axis=1) - mean
    assert np.mean(mean * vmr) == pytest.approx(np.mean(errors**2), rel=0.03)


@pytest.mark.parametrize(("failures", "seen", "ahead", "stock"), [(0, 2, 3, 3), (4, 10, 7, 5)])
def test_prediction_from_a_count_matches_integration_over_the_rate(failures, seen, ahead, stock):
    def posterior(rate):
        return rate ** (failures - 0.5) * mpmath.exp(-rate * seen)

    def covered(rate):
        return posterior(rate) * mpmath.gammainc(stock + 1, rate * ahead, regularized=True)

    rates = [0, 1, mpmath.inf]
    mean, vmr = predict_from_count(*np.array([[failures], [seen], [ahead]], dtype=float))
    expected = float(mpmath.quad(covered, rates) / mpmath.quad(posterior, rates))
    assert protection(mean, stock, vmr) == pytest.approx(expected, rel=1e-7)


def test_p_value_of_a_fast_part_is_that_of_the_chi_squared_test():
    history = np.random.default_rng(3).poisson(500, (20, 24)).astype(float)
    expected = stats.chisquare(history, axis=1).pvalue
    assert poisson_p_values(demand_stats(history)) == pytest.approx(expected, abs=0.002)


def test_p_value_of_a_slow_part_is_near_that_from_every_arrangement():
    periods, observed = 12, [3, 1, 1]
    arrangements = np.array(list(itertools.product(range(periods), repeat=sum(observed))))
    counts = (arrangements[:, :, None] == np.arange(periods)).sum(axis=1)
    exact = np.mean((counts**2).sum(axis=1) >= np.square(observed).sum())
    history = np.array([observed + [0.0] * (periods - len(observed))])
    assert poisson_p_values(demand_stats(history)) == pytest.approx(exact, rel=0.3)


@pytest.mark.parametrize("rate", [0.03, 0.3, 3, 300])
def test_poisson_demand_does_not_contradict_poisson(rate):
    history = np.random.default_rng(4).poisson(rate, (3000, 60)).astype(float)
    assert not contradicts_poisson(demand_stats(history)).any()


def test_one_lumpy_part_is_found_among_many_poisson_ones():
    history = np.random.default_rng(5).poisson(2, (500, 36)).astype(float)
    history[7] = [12, 0, 0, 0, 0, 0] * 6
    assert np.flatnonzero(contradicts_poisson(demand_stats(history))).tolist() == [7]


def test_the_parts_that_contradict_poisson_are_those_of_scipys_benjamini_hochberg():
    random = np.random.default_rng(4)
    seen = demand_stats(random.poisson(random.gamma(8, 0.25, (400, 36))).astype(float))
    expected = stats.false_discovery_control(poisson_p_values(seen)) < FALSE_ALARM_RATE
    assert 0 < expected.sum() < 400
    assert contradicts_poisson(seen).tolist() == expected.tolist()
