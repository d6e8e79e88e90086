import numpy as np
import pytest
from scipy import stats

from xlsparing.models.demand import convolution
from xlsparing.models.demand.convolution import Demand, shortage_of_sum, stock_for_sum


def poisson(*means):
    return Demand(np.array(means, dtype=float), np.ones(len(means)))


def test_the_papers_ladder_comes_out_term_by_term():
    ladder = 1 - shortage_of_sum(poisson(*[0.576] * 6), poisson(*[0.72] * 6), np.arange(6))
    assert ladder == pytest.approx([0.2736, 0.6282, 0.8580, 0.9573, 0.9895, 0.9978], abs=5e-5)


def test_unlike_laws_whose_sum_has_no_closed_form_match_numpy_convolve(monkeypatch):
    monkeypatch.setattr(convolution, "TERMS_AT_ONCE", 97)
    counts = np.arange(120)
    below = np.convolve(stats.nbinom.pmf(counts, 0.5, 1 / 9), stats.poisson.pmf(counts, 7))
    below = below[:120].cumsum()
    first, second = Demand(np.full(120, 4.0), np.full(120, 9.0)), poisson(*[7] * 120)
    assert 1 - shortage_of_sum(first, second, counts) == pytest.approx(below, abs=1e-12)
    targets = np.linspace(0.01, 0.999, 120)
    assert (
        stock_for_sum(first, second, targets).tolist() == np.searchsorted(below, targets).tolist()
    )


def test_two_poisson_demands_need_the_stock_of_their_summed_mean_at_any_size():
    random = np.random.default_rng(1)
    means = np.c_[10 ** random.uniform(-4, 3, (2, 300)), [4e5, 6e5], [0, 2], [2, 0], [0, 0]]
    targets = random.uniform(0.05, 0.9999, means.shape[1])
    stock = stock_for_sum(poisson(*means[0]), poisson(*means[1]), targets)
    assert stock.tolist() == stats.poisson.ppf(targets, means.sum(axis=0)).tolist()


def test_a_target_next_to_one_is_reached():
    target = np.nextafter(np.ones(1), 0)
    (stock,) = stock_for_sum(poisson(2), poisson(3), target)
    assert stats.poisson.sf(stock, 5) <= 1 - target < stats.poisson.sf(stock - 1, 5)
