import itertools

import numpy as np
import pytest
from scipy import stats

from tests.models.demand.exact import exact
from xlsparing.models.demand import distribution

FIGURES = ["probability", "protection", "fill_rate", "shortage", "backorders", "backorder_variance"]
MEANS = [1e-12, 1e-3, 0.7, 9, 140, 2500.5, 1e6]
VMRS = [1, 1 + 2e-16, 1 + 1e-9, 1.01, 1.99, 2.5, 40, 1e4, 1e6]


def stocks_across(mean, vmr):
    """From far below to far above the mean, and either side of each change of method."""
    spread = (mean * vmr) ** 0.5
    levels = [mean + z * spread for z in (-35, -8, -1, 0, 2, 3.99, 4.01, 4.6, 10, 35)]
    levels += [mean + lumps * vmr for lumps in (1, 11.9, 12.1, 90)]
    return sorted({0, 1, 2} | {int(level) for level in levels if level > 0})


@pytest.mark.parametrize(("mean", "vmr"), list(itertools.product(MEANS, VMRS)))
def test_every_figure_agrees_with_mpmath_singly_and_in_arrays(mean, vmr):
    stocks = stocks_across(mean, vmr)
    truths = [exact(mean, stock, vmr) for stock in stocks]
    for name in FIGURES:
        figure = getattr(distribution, name)
        expected = pytest.approx([float(truth[name]) for truth in truths], rel=1e-9, abs=1e-290)
        assert figure(mean, stocks * 2, vmr)[: len(stocks)].tolist() == expected, name
        assert [float(figure(mean, stock, vmr)) for stock in stocks] == expected, name


@pytest.mark.parametrize(
    ("name", "arguments", "value"),
    [
        ("backorders", (2, 1), 1.1353352832366),
        ("backorders", (4, 30), 1.3392362534952e-17),
        ("backorders", (800, 900), 0.0019322411648595),
        ("backorders", (9, 10, 2.5), 1.45616289723187),
        ("protection", (220, 132), 9.94124129e-11),
    ],
)
def test_reference_values(name, arguments, value):
    assert getattr(distribution, name)(*arguments) == pytest.approx(value, rel=1e-9, abs=0)


@pytest.mark.parametrize("vmr", [1, 3])
def test_no_demand_means_no_shortage(vmr):
    at = {name: getattr(distribution, name)(0, [0, 1], vmr).tolist() for name in FIGURES}
    assert at == {
        "probability": [1, 0],
        "protection": [1, 1],
        "fill_rate": [0, 1],
        "shortage": [0, 0],
        "backorders": [0, 0],
        "backorder_variance": [0, 0],
    }


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", FIGURES)
def test_extreme_arguments_give_finite_figures_that_are_never_negative(name):
    means = np.array([0, 5e-324, 1e-300, 1e-100, 1, 1e6])[:, None, None]
    stocks = np.array([0, 1, 2, 600, 1e6, 1e9, 1e15, 1e300])[:, None]
    figures = getattr(distribution, name)(means, stocks, VMRS)
    assert figures.shape == (6, 8, len(VMRS))
    assert (np.isfinite(figures) & (figures >= 0)).all()
    if not name.startswith("backorder"):
        assert figures.max() <= 1


def test_a_long_mixed_array_gives_what_each_row_gives_alone():
    random = np.random.default_rng(1)
    mean, stock = random.lognormal(1, 2, 40_000), random.integers(0, 60, 40_000)
    vmr = random.choice([1, 1.5, 8, 900], 40_000)
    together = distribution.backorders(mean, stock, vmr)
    for row in range(0, 40_000, 197):
        alone = distribution.backorders(mean[row], stock[row], vmr[row])
        assert together[row] == pytest.approx(alone, rel=1e-11, abs=0)


def test_spares_are_the_fewest_that_meet_the_target():
    random = np.random.default_rng(2)
    mean = 10 ** random.uniform(-4, 6, 2000)
    vmr = np.where(random.random(2000) < 0.4, 1, 10 ** random.uniform(0, 6, 2000))
    target = random.choice([1e-9, 0.05, 0.5, 0.95, 0.999, 1 - 1e-12], 2000)
    spares = distribution.spares_for(mean, target, vmr)
    assert (distribution.protection(mean, spares, vmr) >= target).all()
    assert (distribution.protection(mean, spares - 1, vmr) < target).all()
    assert (distribution.spares_for(mean, target, vmr, repairable=True) == spares + 1).all()


def test_spares_reference_values():
    assert distribution.spares_for(1135, 0.92) == 1182
    assert distribution.spares_for(0, 0.95, repairable=True) == 0
    assert distribution.spares_for(3, 0, repairable=True) == 0
    assert distribution.spares_for([], 0.9).shape == (0,)


@pytest.mark.parametrize("mean", [1e-6, 0.3, 40, 599, 2500])
@pytest.mark.parametrize("vmr", [1, 1.001, 6])
def test_shortage_tables_agree_with_scipy(mean, vmr):
    level = np.arange(int(mean + 8 * (mean * vmr) ** 0.5 + 30))
    law = stats.poisson(mean) if vmr == 1 else stats.nbinom(mean / (vmr - 1), 1 / vmr)
    found = distribution.shortage_table(np.array([[mean, 0]]), np.array([[vmr, 1.0]]), len(level))
    assert found[:, 0, 0] == pytest.approx(law.sf(level), abs=1e-11)
    assert found[:, 0, 1] == pytest.approx(0, abs=1e-15)
