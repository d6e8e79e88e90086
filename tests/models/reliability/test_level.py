"""The level of a removal rate, on simulated yearly counts."""

import numpy as np
import pytest
from scipy import stats

from xlsparing.models.reliability.level import group_multiples, present_level


@pytest.mark.parametrize("drift", [0, 0.1, 0.3])
def test_next_years_count_lies_within_the_stated_doubt_about_nine_times_in_ten(drift):
    random, inside = np.random.default_rng(1), []
    for _ in range(400):
        *past, actual = random.poisson(200 * np.exp(random.normal(0, drift, 7).cumsum()))
        level = present_level(np.array(past, float), np.ones(6))
        mean, size = level.ratio * np.mean(past), 1 / (level.doubt + level.drift + 1 / sum(past))
        low, high = stats.nbinom.interval(0.9, size, size / (size + mean))
        inside.append(low <= actual <= high)
    assert 0.85 < np.mean(inside) < 0.98


def test_a_steady_rate_is_seldom_taken_to_move():
    counts = np.random.default_rng(2).poisson(50, (300, 6)).astype(float)
    assert np.mean([present_level(years, np.ones(6)).ratio != 1 for years in counts]) < 0.05


def test_groups_differ_only_when_chance_cannot_explain_them():
    group, expected = np.repeat([0, 1], 400), np.full(800, 0.25)

    def multiples(first):
        failed = np.arange(800) % 400 < np.where(group, 200 - first, first)
        return group_multiples(group, failed, expected)[[0, -1]]

    assert multiples(110).tolist() == [1, 1]
    assert multiples(150) == pytest.approx([1.5, 0.5], abs=0.02)
