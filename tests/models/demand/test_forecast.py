import numpy as np
import pytest

from xlsparing.models.demand import forecast, pooled
from xlsparing.models.demand.distribution import protection, spares_for
from xlsparing.models.demand.forecast import fit_forecast
from xlsparing.models.demand.history import demand_stats, predict


@pytest.fixture
def random():
    return np.random.default_rng(0)


def rates(random, parts=1000):
    return random.lognormal(-0.5, 1.3, (parts, 1))


def test_on_steady_poisson_demand_it_buys_at_most_five_per_cent_more_than_history(random):
    history = random.poisson(rates(random), (1000, 36)).astype(float)
    ahead = random.integers(1, 7, 1000).astype(float)
    laws = fit_forecast(history).predict(ahead), predict(demand_stats(history), ahead, True)
    for target in (0.9, 0.95, 0.99):
        ours, theirs = (spares_for(mean, target, vmr).sum() for mean, vmr in laws)
        assert ours <= 1.05 * theirs


@pytest.mark.parametrize("kind", ["steady", "lumpy", "dying", "gaps"])
def test_the_level_said_is_held_in_unseen_periods(random, kind):
    rate = rates(random, 2000) * np.ones(33)
    if kind == "dying":
        rate *= np.arange(33) < random.uniform(10, 60, (2000, 1))
    demand = random.negative_binomial(rate / 4, 0.1) if kind == "lumpy" else random.poisson(rate)
    history = demand[:, :30].astype(float)
    if kind == "gaps":
        history[random.random(history.shape) < 0.3] = np.nan
    mean, vmr = fit_forecast(history).predict(3)
    stock, later = spares_for(mean, 0.95, vmr), demand[:, 30:].sum(axis=1)
    assert (later <= stock).mean() == pytest.approx(protection(mean, stock, vmr).mean(), abs=0.015)
    assert mean.sum() == pytest.approx(later.sum(), rel=0.1)


def test_recent_periods_count_for_more_only_in_a_list_whose_demand_drifts(random):
    probes = np.array([[0.0] * 18 + [4] * 18, [4.0] * 18 + [0] * 18])
    drift = np.exp(random.normal(0, 0.25, (500, 36)).cumsum(axis=1))
    ratios = []
    for rate in (np.full((500, 36), 1.0), drift):
        history = np.vstack([probes, random.poisson(rate * rates(random, 500))])
        rising, fallen = fit_forecast(history).predict(1)[0][:2]
        ratios.append(rising / fallen)
    assert ratios[0] < 2
    assert ratios[1] > 8


def test_idle_parts_get_what_the_lists_other_idle_parts_went_on_to_need(random):
    busy = random.poisson(1, (300, 24))
    waking = random.poisson(np.arange(24) >= random.uniform(0, 60, (300, 1)))
    means = [
        fit_forecast(np.vstack([np.zeros(24), busy, idle])).predict(1)[0][0]
        for idle in (np.zeros((300, 24)), waking)
    ]
    assert 0 < means[0] < 0.003
    assert means[1] > 0.02


def test_the_order_of_the_parts_changes_nothing_even_when_they_are_sampled(random, monkeypatch):
    monkeypatch.setattr(forecast, "MAX_PARTS_FITTED", 100)
    history, order = random.poisson(rates(random, 400), (400, 20)) * 1.0, random.permutation(400)
    listed = np.array(fit_forecast(history).predict(2))
    forecast.learn.cache_clear()
    assert np.array(fit_forecast(history[order]).predict(2)) == pytest.approx(listed[:, order])


def test_demand_follows_the_flying_that_is_planned(random):
    rate, flown = rates(random, 300) / 1000, np.linspace(500, 3000, 24)
    fitted = fit_forecast(random.poisson(rate * flown).astype(float), flown)
    assert fitted.predict(2, 6000)[0].sum() == pytest.approx(2 * 6000 * rate.sum(), rel=0.05)


def test_a_blend_with_good_makers_rates_beats_either_alone_on_a_short_history(random):
    makers = random.lognormal(-1.5, 1, 2000)
    true = makers * random.gamma(2, 0.5, 2000)
    history = random.poisson(true[:, None], (2000, 6)).astype(float)
    blend, alone = (fit_forecast(history, None, each).predict(1)[0] for each in (makers, None))
    errors = [np.abs(each - true).mean() for each in (blend, alone, makers)]
    assert errors[0] < 0.9 * min(errors[1:])


def test_a_makers_rate_that_is_far_too_low_is_outweighed():
    mean, _ = fit_forecast(np.full((1, 12), 3.0), None, np.array([0.001])).predict(1)
    assert mean[0] == pytest.approx(3, rel=0.1)


@pytest.mark.parametrize("periods", [1, 2, 3, 9])
@pytest.mark.parametrize("value", [0, 1e-9, 0.25, 1, 1e9, np.nan])
@pytest.mark.parametrize("spiky", [False, True])
def test_any_history_gives_a_finite_law(periods, value, spiky):
    history = np.full((2, periods), float(value))
    history[:, :-1] *= not spiky
    mean, vmr = fit_forecast(history).predict(np.array([0, 2.5]))
    assert mean[0] == 0
    assert 0 <= mean[1] <= 10 * max(np.nan_to_num(value), 1)
    assert (np.isfinite(vmr) & (vmr >= 1)).all()


def test_with_nothing_to_learn_from_the_weights_are_the_priors():
    fitted = fit_forecast(np.array([[1.0, 2]]))
    assert (fitted.evidence, fitted.weights.tolist()) == (0, pooled.PRIOR.tolist())
