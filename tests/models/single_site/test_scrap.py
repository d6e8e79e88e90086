import numpy as np
import pytest
from scipy import stats

from xlsparing.models.demand.convolution import Demand
from xlsparing.models.single_site.scrap import ResupplyTimes, level, spares


def part(monthly=0.24, period=24, repair_time=0, scrap_rate=0):
    cover = ResupplyTimes(*np.array([[period], [repair_time], [scrap_rate]], dtype=float))
    return cover, Demand(np.array([monthly], dtype=float), np.ones(1))


@pytest.mark.parametrize(
    ("repair_time", "scrap_rate", "approach", "quantity", "achieved"),
    [
        (0, 0, 2, 9, 0.9316),
        (3, 0, 2, 3, 0.9634),
        (3, 0.1, 1, 4, 0.9573),
        (3, 0.1, 2, 4, 0.9573),
        (3, 0.1, 3, 4, 0.9573),
    ],
)
def test_the_papers_quantities_come_out(repair_time, scrap_rate, approach, quantity, achieved):
    case = part(repair_time=repair_time, scrap_rate=scrap_rate)
    needed = spares(*case, 0.9, approach)
    assert needed.tolist() == [quantity]
    assert level(*case, needed, approach) == pytest.approx(achieved, abs=5e-5)


def test_note_2_adds_the_scrap_rate_of_the_mean_in_repair():
    cover, _ = part(repair_time=3, scrap_rate=0.1)
    assert 0.24 * cover.with_scrap_in_repair().horizon == pytest.approx(1.296 + 0.1 * 0.72)


def test_a_whole_allowance_is_not_rounded_up_by_floating_point():
    assert stats.poisson.ppf(0.9, 88) == 100
    without, with_scrap = (spares(*part(1, 88, 2, rate), 0.9, 1) for rate in (0, 0.07))
    assert with_scrap - without == 7


@pytest.mark.parametrize("approach", [2, 3])
def test_spares_are_the_fewest_that_meet_the_target(approach):
    random = np.random.default_rng(1)
    repair_time, scrap_rate = random.random((2, 400)) * (random.random((2, 400)) < 0.7)
    cover = ResupplyTimes(random.uniform(1, 36, 400), 6 * repair_time, scrap_rate)
    removals = Demand(random.lognormal(-1, 2, 400), random.choice([1, 1.5, 8], 400))
    target = random.uniform(0.5, 0.999, 400)
    needed = spares(cover, removals, target, approach)
    assert (level(cover, removals, needed, approach) >= target).all()
    assert (level(cover, removals, needed - 1, approach) < target).all()


@pytest.mark.parametrize("approach", [1, 2, 3])
def test_a_part_that_is_never_removed_needs_nothing_and_lacks_nothing(approach):
    case = part(monthly=0, repair_time=3, scrap_rate=0.1)
    assert spares(*case, 0.99, approach) == 0
    assert level(*case, np.zeros(1, dtype=int), approach) == 1


@pytest.mark.parametrize("approach", [1, 2, 3])
def test_an_empty_shelf_fills_no_demand(approach):
    assert level(*part(repair_time=3, scrap_rate=0.1), np.zeros(1, dtype=int), approach) == 0


def test_fill_rate_with_scrap_matches_simulated_removals_at_the_end_of_the_period():
    """A unit is away for 3 months after its removal, and for good if the shop then scraps it."""
    random, runs = np.random.default_rng(2), 200_000
    run = np.repeat(np.arange(runs), random.poisson(0.24 * 27, runs))
    months_ago = random.uniform(0, 27, len(run))
    away = np.bincount(run, (months_ago < 3) | (random.random(len(run)) < 0.1), runs)
    computed = level(*part(repair_time=3, scrap_rate=0.1), np.array([3]), 3)
    assert computed == pytest.approx(np.mean(away < 3), abs=0.003)
