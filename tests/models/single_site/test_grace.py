import numpy as np
import pytest
from scipy import stats

from xlsparing.models.single_site.grace import (
    early_share,
    grounding_share,
    late_backorder_variance,
    late_backorders,
    less_early,
    resupply_routes,
)


@pytest.mark.parametrize("grace", [0, 3, 10, 60, 500])
def test_the_grounding_share_is_that_of_units_drawn_at_random(grace):
    away, scrapped = np.random.default_rng(0).random((2, 400_000)) < [[0.3], [0.1]]
    time = np.where(away, 40, 5) + 120 * scrapped
    routes = resupply_routes(*np.array([[0.3], [5], [40], [0.1], [120]]))
    assert routes.mean == pytest.approx(time.mean(), rel=0.01)
    late = np.maximum(time - grace, 0).mean() / time.mean()
    assert grounding_share(routes, np.array([grace], float)) == pytest.approx(late, abs=0.005)


def test_with_unknown_times_only_a_go_part_is_let_off():
    routes = resupply_routes(np.ones(2), np.zeros(2), np.full(2, np.nan), np.zeros(2), np.zeros(2))
    assert grounding_share(routes, np.array([10, np.inf])).tolist() == [1, 0]


def skellam_backorders(late, early, stock):
    count = np.arange(300)
    chance = stats.skellam.pmf(count, late, early)
    return np.maximum(count - np.asarray(stock)[..., None], 0) @ chance


@pytest.mark.parametrize(("late", "early"), [(0.01, 4), (2.5, 3.6), (90, 0.2), (120, 110)])
def test_late_backorders_are_those_of_a_difference_of_two_poisson_counts(late, early):
    stock = np.arange(0, 30, 3)
    found = late_backorders(np.array(late), np.array(early), stock, np.array(1.0))
    assert found == pytest.approx(skellam_backorders(late, early, stock), abs=1e-10)


def test_late_backorders_are_those_of_demands_served_in_turn():
    random, stock, grace = np.random.default_rng(1), 3, 10
    removed = random.exponential(2, 1_000_000).cumsum()
    back = np.sort(removed + np.where(random.random(len(removed)) < 0.1, 60, 2))
    late = np.maximum(back[:-stock] - removed[stock:] - grace, 0).sum() / removed[-1]
    routes = resupply_routes(*np.array([[0.1], [2], [60], [0], [0]]))
    shares = (how(routes, np.array([10.0])) for how in (grounding_share, early_share))
    means = (0.5 * routes.mean * share for share in shares)
    assert late_backorders(*means, np.array([stock]), np.ones(1)) == pytest.approx(late, rel=0.05)


@pytest.mark.parametrize("vmr", [1.0, 2.5])
@pytest.mark.parametrize(("late", "early"), [(0.01, 4), (2.5, 3.6), (90, 0.2), (900, 880)])
def test_the_moments_of_what_is_left_are_those_of_the_two_counts_convolved(late, early, vmr):
    count = np.arange(1500)
    away, back = (
        stats.nbinom.pmf(count, m / (vmr - 1), 1 / vmr) if vmr > 1 else stats.poisson.pmf(count, m)
        for m in (late, early)
    )
    chance = np.convolve(away, back[::-1])[len(count) - 1 :]
    mean = count @ chance
    variance = count**2 @ chance - mean**2
    late, early, vmr = np.array([[late], [early], [vmr]], float)
    found = late_backorder_variance(late, early, np.array([0]), vmr, np.array([mean]))
    assert found == pytest.approx(variance)
    wanted = [mean, max(variance - mean, 0)]
    assert np.ravel(less_early(late, early, vmr)) == pytest.approx(wanted, abs=1e-6)
