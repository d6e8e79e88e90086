import mpmath
import numpy as np
import pytest
from scipy import stats

from xlsparing.models.repair import interarrival
from xlsparing.models.repair.interarrival import continuous, queue_root, repairs_in_an_interval


@pytest.mark.parametrize("shape", [0.05, 1, 3, 10_000])
@pytest.mark.parametrize("pace", [1e-9, 0.7, 400, 1e9])
def test_gamma_intervals_give_the_negative_binomial(shape, pace):
    repairs = repairs_in_an_interval(continuous("gamma", shape), pace, 600)
    with mpmath.workdps(40):
        k, odds = mpmath.mpf(shape), mpmath.mpf(pace) / shape
        terms = [(1 + odds) ** -k]
        for count in range(600):
            terms.append(terms[-1] * (k + count) / (count + 1) * odds / (1 + odds))
        tails = [float(1 - below) for below in np.cumsum(terms)]
    assert repairs.exactly == pytest.approx([float(t) for t in terms], rel=1e-9, abs=1e-15)
    assert repairs.more_than == pytest.approx(tails, rel=1e-9, abs=1e-20)


@pytest.mark.parametrize(
    ("family", "shape"),
    [("weibull", 0.2), ("weibull", 2.5), ("weibull", 100), ("lognormal", 0.3), ("lognormal", 3)],
)
def test_weibull_and_lognormal_match_mpmath(family, shape):
    def chance(count, score):
        if family == "weibull":
            length = mpmath.exp(score / shape) / mpmath.gamma(1 + 1 / shape)
            density = mpmath.exp(score - mpmath.exp(score))
        else:
            length, density = mpmath.exp(shape * score - shape**2 / 2), mpmath.npdf(score)
        return density * (3 * length) ** count * mpmath.exp(-3 * length) / mpmath.factorial(count)

    exactly = repairs_in_an_interval(continuous(family, shape), 3, 20).exactly
    edges = [-40, -20, -10, -5, *np.arange(-2, 3, 0.25), 3, 5, 9]
    for count in (0, 7):
        expected = mpmath.quad(lambda score, count=count: chance(count, score), edges)
        assert exactly[count] == pytest.approx(float(expected), rel=1e-9)


def test_observed_intervals_give_the_mean_of_their_poisson_laws():
    hours = np.append(np.random.default_rng(1).exponential(50, 3000).round(2), 0)
    repairs = repairs_in_an_interval(interarrival.observed(hours), 2, 500)
    expected = stats.poisson.pmf(np.arange(501)[:, None], 2 * hours / hours.mean()).mean(axis=1)
    assert repairs.exactly == pytest.approx(expected, rel=1e-9, abs=1e-200)


def test_the_chance_of_no_repair_survives_underflow():
    assert repairs_in_an_interval(interarrival.fixed(), 5000, 3).log_none == -5000


@pytest.mark.parametrize(
    ("law", "pace", "root"),
    [
        (interarrival.fixed(), 2, 0.20318786997998),
        (interarrival.fixed(), 100, np.exp(-100)),
        (continuous("gamma", 1), 1.0001, 1 / 1.0001),
        (continuous("weibull", 1), 8, 1 / 8),
        (continuous("gamma", 2), 2, (3 - np.sqrt(5)) / 2),
        (interarrival.fixed(), 1, 1),
        (continuous("lognormal", 1), 0.5, 1),
    ],
)
def test_root_of_equation_10_matches_closed_forms(law, pace, root):
    assert queue_root(law, pace) == pytest.approx(root, rel=1e-9, abs=0)
