import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from tests.models.network import textbook
from tests.models.network.networks import random_network, with_lumpy_demand
from xlsparing.checks import InputError
from xlsparing.models.network.structure import single_site
from xlsparing.models.simulation.experiment import Experiment, estimate, simulate
from xlsparing.models.simulation.repair_times import LAWS, RepairTimes
from xlsparing.studies.network.paper import five_bases


def agrees(found, exact):
    """Within twice the interval, about four standard errors, and that a narrow one."""
    margin = np.maximum(found.high - found.value, found.value - found.low)
    return np.all(np.abs(found.value - exact) <= 2 * margin) and np.all(margin < 0.1 * exact)


def site(pipeline, stock, fitted=1):
    return single_site(np.array(pipeline, float), np.array(stock), np.full(len(stock), fitted))


@pytest.mark.parametrize("law", LAWS)
def test_one_site_is_poisson_whatever_the_repair_times(law):
    network = site([2, 9], [3, 8])
    seen = simulate(network, network.on_hand, Experiment(RepairTimes(law), 3e5))
    exact = [textbook.shortfall(mean, mean, stock)[0] for mean, stock in [(2, 3), (9, 8)]]
    assert agrees(estimate(seen.backorders[..., 0]), np.array(exact))
    filled = estimate(seen.filled[..., 0], seen.removals[..., 0])
    assert agrees(filled, stats.poisson.cdf([2, 7], [2, 9]))


@pytest.mark.parametrize("law", LAWS)
def test_batches_make_the_pipeline_negative_binomial(law):
    network = replace(site([9, 2], [10, 1]), vmr=np.array([[2.5], [1]]))
    experiment = Experiment(RepairTimes(law), 4e5)
    seen = simulate(network, network.on_hand, experiment)
    assert agrees(estimate(seen.backorders[..., 0]), np.array([1.45616289723187, 1.1353352832366]))


@pytest.mark.parametrize("shapes", [[[]], [[0, 0, 1]]])
def test_batches_give_each_base_its_own_ratio_when_only_the_bases_hold_stock(shapes):
    network = with_lumpy_demand(random_network(2, shapes, 3, removals=30, spread=0.3), 2)
    mean, vmr = textbook.backorders(network, network.on_hand, "metric")[0], network.vmr[0]
    stock, beyond = network.on_hand.copy(), np.arange(200)
    stock[0, 1:] = 3
    exact = beyond @ stats.nbinom.pmf(3 + beyond[:, None], mean / (vmr - 1), 1 / vmr)
    seen = simulate(network, stock, Experiment(removals=6e5))
    assert agrees(estimate(seen.backorders[:, 0]), exact)


def test_two_echelons_match_the_exact_distribution():
    """With fixed shipping, a base's pipeline is a Poisson plus a binomial share of the depot's."""
    count = np.arange(60)
    depot = np.bincount(np.maximum(count - 2, 0), stats.poisson.pmf(count, 92.8 * 0.02531), 60)
    owed = stats.binom.pmf(count[:, None], count, 0.2) @ depot
    pipeline = np.convolve(owed, stats.poisson.pmf(count, 0.232))[:60]
    seen = simulate(five_bases(), np.array([[2, 1, 1, 1, 1, 1]]), Experiment())
    assert agrees(estimate(seen.backorders.sum((1, 2))), 5 * pipeline @ np.maximum(count - 1, 0))
    assert agrees(estimate(seen.filled.sum((1, 2)), seen.removals.sum((1, 2))), pipeline[0])


def test_with_no_stock_three_indentures_match_littles_law():
    network = random_network(2, [[0, 0, 1], [0]], 3, spread=0.3)
    seen = simulate(network, network.on_hand, Experiment(removals=3e5))
    assert agrees(
        estimate(seen.backorders), textbook.backorders(network, network.on_hand, "metric")
    )
    assert not seen.filled.any()


@pytest.mark.parametrize("fitted", [1, 2])
def test_availability_is_that_of_holes_scattered_over_the_fleet(fitted):
    network, places, holes = site([1.5, 2.5, 1], [1, 2, 0], fitted), 4 * fitted, np.arange(40)
    whole = stats.hypergeom.pmf(0, places, np.minimum(holes, places), fitted)
    exact = np.prod(
        [
            np.bincount(np.maximum(holes - stock, 0), stats.poisson.pmf(holes, mean), 40) @ whole
            for mean, stock in [(1.5, 1), (2.5, 2), (1, 0)]
        ]
    )
    seen = simulate(network, network.on_hand, Experiment(removals=4e5), np.array([4.0]))
    assert agrees(estimate(seen.aircraft_up[:, 0] / 4), exact)


def test_the_intervals_hold_the_truth_about_nineteen_times_in_twenty():
    network, held = site([2], [1]), 0
    for seed in range(150):
        seen = simulate(network, network.on_hand, Experiment(removals=4e3, seed=seed))
        found = estimate(seen.backorders[:, 0, 0])
        held += found.low <= 1.1353352832366 <= found.high
    assert 134 <= held <= 149


def test_a_seed_repeats_its_run_and_another_does_not():
    network, short = site([2], [1]), Experiment(removals=1e3)
    runs = [simulate(network, network.on_hand, e) for e in (short, short, replace(short, seed=2))]
    assert (runs[0].backorders == runs[1].backorders).all()
    assert (runs[0].backorders != runs[2].backorders).all()


def test_a_run_too_large_for_memory_is_refused():
    network = site([1e6], [0])
    with pytest.raises(InputError, match="too large to simulate"):
        simulate(network, network.on_hand, Experiment())


def test_the_simulation_imports_none_of_the_analytic_models():
    code = "import sys, xlsparing.models.simulation.experiment; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    models = {
        name.removeprefix("xlsparing.models.") for name in loaded.split() if ".models." in name
    }
    others = {name for name in models if not name.startswith("simulation")}
    assert others == {"arrays", "network", "network.structure"}
