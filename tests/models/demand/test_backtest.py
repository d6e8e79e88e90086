import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from xlsparing.models.demand.backtest import MODELS, backtest, holdout_periods
from xlsparing.models.demand.distribution import spares_for
from xlsparing.models.demand.history import demand_stats


def held(trial, model, target):
    return trial.level(model, trial.stock(model, target)).actual


def held_by_a_plain_loop(row, horizon, target, fitted):
    """One part's share of windows covered with Poisson and with its own variance, or None."""
    older = row[:fitted][~np.isnan(row[:fitted])]
    length = math.ceil(horizon)
    totals = [row[start : start + length].sum() for start in range(fitted, len(row) - length + 1)]
    totals = np.array([total for total in totals if not math.isnan(total)])
    if not (length and len(totals) and len(older) >= 6 and np.nansum(row)):
        return None
    mean, stocks = older.mean() * length, (0, 0)
    if mean:
        vmr = max(older.var(ddof=1) / older.mean(), 1) * (1 + length / len(older))
        lumpy = stats.nbinom.ppf(target, mean / (vmr - 1), 1 / vmr)
        stocks = stats.poisson.ppf(target, mean), lumpy
    return [np.mean(totals <= stock) for stock in stocks]


def test_backtest_matches_a_plain_loop_with_gaps_idle_parts_and_fractional_lead_times():
    random = np.random.default_rng(1)
    history = random.negative_binomial(random.lognormal(-2, 2, (300, 1)), 0.3, (300, 21)) * 1.0
    history[random.random(history.shape) < random.random((300, 1)) ** 3] = np.nan
    horizon, target = random.integers(0, 18, 300) / 2, random.uniform(0.5, 0.99, 300)
    expected = [
        held_by_a_plain_loop(*row, 14) for row in zip(history, horizon, target, strict=True)
    ]
    trial = backtest(history, horizon, 7)
    assert 50 < trial.tested.sum() < 250
    assert trial.tested.tolist() == [each is not None for each in expected]
    assert [held(trial, model, target) for model in ("poisson", "history")] == pytest.approx(
        np.mean([*filter(None, expected)], axis=0)
    )


def test_promised_and_actual_backorders_match_a_count_by_hand():
    trial = backtest(np.array([[1.0] * 8 + [0, 5, 1, 2]]), np.array([2.0]), 4)
    score = trial.backorders("poisson", np.array([3]))
    assert score.actual == pytest.approx((2 + 3 + 0) / 3)
    assert score.promised == pytest.approx(stats.poisson.expect(lambda x: x - 3, (2,), lb=3))


def test_the_periods_tested_play_no_part_in_any_model():
    history = np.random.default_rng(3).negative_binomial(0.3, 0.2, (80, 24)).astype(float)
    history[:10] = 0
    other = np.c_[history[:, :16], history[::-1, 16:] * 9]
    one, two = (backtest(each, np.full(80, 2.0), 8) for each in (history, other))
    for model in MODELS:
        assert np.array_equal(one.laws[model], two.laws[model])
        stock = one.stock(model, 0.9)
        assert one.backorders(model, stock).promised == two.backorders(model, stock).promised
        assert held(one, model, 0.9) > held(two, model, 0.9)


def test_said_matches_held_although_parts_that_stay_idle_are_not_tested():
    random = np.random.default_rng(4)
    history = random.poisson(random.gamma(0.2, 0.1, (4000, 1)), (4000, 18)).astype(float)
    trial = backtest(history, np.full(4000, 6.0), 6)
    level = trial.level("forecast", trial.stock("forecast", 0.9))
    assert trial.tested.mean() < 0.25
    assert level.promised == pytest.approx(level.actual, abs=0.04)


def test_a_lead_time_that_is_whole_but_for_rounding_is_not_rounded_up():
    assert backtest(np.ones((1, 12)), np.array([3 + 1e-14]), 4).windows.tolist() == [2]


@pytest.mark.parametrize(("periods", "horizon"), [(0, 1), (2, 1), (7, 1), (12, 5), (12, 1e300)])
def test_too_little_history_gives_no_backtest(periods, horizon):
    assert backtest(np.ones((2, periods)), np.full(2, float(horizon)), periods // 3) is None


@pytest.mark.parametrize(
    ("periods", "per_year", "held"), [(84, 12, 24), (36, 12, 12), (35, 12, 11), (20, 4, 4)]
)
def test_a_third_is_held_back_in_whole_years_where_it_reaches_one(periods, per_year, held):
    assert holdout_periods(periods, per_year) == held


@pytest.mark.parametrize("target", [0.8, 0.9, 0.95])
def test_only_the_lumpy_model_keeps_its_promise_on_simulated_lumpy_demand(target):
    random = np.random.default_rng(2)
    history = random.negative_binomial(2, 0.25, (3000, 72)).astype(float)
    trial = backtest(history, random.integers(2, 13, 3000) * 1.0, 24)
    assert held(trial, "history", target) == pytest.approx(target, abs=0.015)
    assert held(trial, "poisson", target) < target - 0.1


def test_raf_backtest_matches_the_independent_recomputation(real_file):
    items = pd.read_excel(real_file("raf-demand.xls"), engine="calamine")
    history, lead_time = items.iloc[:, 4:].to_numpy(float), items.iloc[:, 2].to_numpy(float)
    trial = backtest(history, lead_time, 24)
    assert (trial.fitted_periods, trial.tested.sum()) == (60, 4361)
    assert [held(trial, model, 0.95) for model in MODELS[:2]] == pytest.approx(
        [0.867, 0.946], abs=5e-4
    )

    # Each part's own variance, without the error of its mean, falls short of 94%.
    seen = demand_stats(history[:, :60])
    stock = spares_for(seen.mean * lead_time, 0.95, np.maximum(seen.vmr, 1))
    covered = [
        np.mean(np.convolve(history[i, 60:], np.ones(int(lead_time[i])), "valid") <= stock[i])
        for i in np.flatnonzero(trial.tested)
    ]
    assert np.mean(covered) == pytest.approx(0.939, abs=5e-4)
