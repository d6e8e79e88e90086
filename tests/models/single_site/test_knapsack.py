import numpy as np
import pytest

from xlsparing.models.single_site import knapsack
from xlsparing.models.single_site.knapsack import pack


def best_by_table(value, weight, capacity):
    """Bellman's table over every whole capacity."""
    best = np.zeros(capacity + 1)
    for worth, size in zip(value, weight.astype(int), strict=True):
        if size <= capacity:
            best[size:] = np.maximum(best[size:], best[:-size] + worth)
    return best[-1]


def items(kind, size, random):
    weight = random.integers(1, 60, size).astype(float)
    if kind == "few kinds":
        weight = random.choice([4.0, 14.0, 22.0, 57.0], size)
    value = {
        "unrelated": random.uniform(1, 60, size),
        "loosely related": weight + random.uniform(0, 6, size),
        "weight and a constant": weight + 10,
        "same ratio": weight * 0.3,
        "few kinds": weight + random.integers(0, 3, size),
    }[kind]
    return value, weight


KINDS = ["unrelated", "loosely related", "weight and a constant", "same ratio", "few kinds"]


@pytest.mark.parametrize("kind", KINDS)
def test_packing_matches_bellmans_table(kind):
    for seed in range(120):
        random = np.random.default_rng(seed)
        value, weight = items(kind, random.integers(1, 150), random)
        capacity = int(random.uniform(0, 1.05) ** 2 * weight.sum())
        packing = pack(value, weight, capacity, step=1e-9)
        assert weight[packing.taken].sum() <= capacity, seed
        assert packing.shortfall == 0, seed
        best = best_by_table(value, weight, capacity)
        assert value[packing.taken].sum() == pytest.approx(best, abs=1e-8), seed


@pytest.mark.parametrize("kind", KINDS)
def test_a_list_too_long_to_sort_whole_matches_bellmans_table(kind):
    value, weight = items(kind, 12_000, np.random.default_rng(1))
    packing = pack(value, weight, 20_011, step=1e-7)
    assert weight[packing.taken].sum() <= 20_011
    assert value[packing.taken].sum() == pytest.approx(
        best_by_table(value, weight, 20_011), abs=1e-6
    )


@pytest.mark.parametrize("work_limit", [0, 1, 8_000, 25_000])
def test_shortfall_at_the_work_limit_covers_the_true_optimum(work_limit):
    missed = 0
    for seed in range(60):
        value, weight = items(KINDS[1 + seed % 2], 120, np.random.default_rng(seed))
        packing = pack(value, weight, 1500, step=1e-9, work_limit=work_limit)
        found, best = value[packing.taken].sum(), best_by_table(value, weight, 1500)
        assert weight[packing.taken].sum() <= 1500
        assert found + packing.shortfall >= best - 1e-8, seed
        missed += found < best - 1e-8
    assert missed


def test_no_items():
    assert pack(np.empty(0), np.empty(0), 5).taken.size == 0


@pytest.mark.parametrize(("heaviest", "width"), [(150, 10**6), (150, 3), (6, 10**6), (6, 2)])
@pytest.mark.parametrize("kind", KINDS)
def test_heavy_first_is_exact_or_owns_up_to_what_it_left(kind, heaviest, width, monkeypatch):
    monkeypatch.setattr(knapsack, "_PASSES", [(1.0, width)])
    monkeypatch.setattr(knapsack, "_HEAVIEST", heaviest)
    proven = 0
    for seed in range(20):
        value, weight = items(kind, 24, np.random.default_rng(seed))
        packing = pack(value, weight, 301, step=1e-9, work_limit=1_000_000)
        assert weight[packing.taken].sum() <= 301
        best = best_by_table(value, weight, 301)
        assert value[packing.taken].sum() + packing.shortfall >= best - 1e-8, seed
        proven += packing.shortfall == 0
    if width > 3:
        assert proven >= 10
