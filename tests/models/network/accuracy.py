"""Prints each model's error against simulation.

python -m tests.models.network.accuracy
"""

import numpy as np
import pandas as pd

from tests.models.network.networks import random_network, with_common, with_lumpy_demand
from xlsparing.models.demand import distribution
from xlsparing.models.network import metric
from xlsparing.models.network.optimizer import optimize
from xlsparing.models.simulation.experiment import Experiment, estimate, simulate
from xlsparing.models.simulation.repair_times import LAWS, RepairTimes

MODELS = ("vari-metric", "metric")
KINDS = {
    "No sub-assemblies": [[], [], [], []],
    "Two indentures": [[0, 0, 0], [0, 0], [0], []],
    "Three indentures": [[0, 0, 1, 1], [0, 1], [0, 0], []],
}
COMMON = {"Two indentures": [(1, 5, 8), (2, 6)], "Three indentures": [(2, 7, 9), (3, 10)]}


def _plan(network, left):
    """The plan that leaves this share of the backorders that there are with no stock."""
    unstocked = metric.lru_backorders(network, metric.evaluate(network, network.on_hand, "metric"))
    return optimize(network, "vari-metric", "backorders", left * unstocked.sum(), proof=False).stock


def errors(seeds=range(90), removals=4e6, lumpy=False, common=False):
    """One row a network and model: relative error in backorders, and points in the other two.

    With `common`, the two kinds that have sub-assemblies are given some in common.
    """
    rows = []
    for seed in seeds:
        random, kind = np.random.default_rng([seed, 1]), list(KINDS)[seed % 3]
        kind = list(COMMON)[seed % 2] if common else kind
        bases, demand_level = int(random.integers(2, 11)), np.exp(random.uniform(1, 3.5))
        network = random_network(seed, KINDS[kind], bases, removals=demand_level, spread=0.7)
        if lumpy:
            network = with_lumpy_demand(network, seed)
        if common:
            network, kind = with_common(network, *COMMON[kind]), "Common sub-assemblies"
        stock = _plan(network, np.exp(random.uniform(np.log(0.01), np.log(0.3))))
        rate = network.removals[network.units]
        aircraft = np.maximum(np.round(rate.sum(axis=0) / 4), 2)
        experiment = Experiment(RepairTimes(LAWS[seed // 3 % 3]), removals, seed)
        seen = simulate(network, stock, experiment, aircraft)
        backorders = estimate(seen.backorders.sum(axis=(1, 2)))
        for model in MODELS:
            plan = metric.evaluate(network, stock, model)
            lru_ebo = metric.lru_backorders(network, plan)
            fill = distribution.fill_rate(plan.mean, stock, plan.vmr)[network.units, 1:]
            up = metric.availability(lru_ebo, aircraft, network.per_aircraft[network.units])
            rows.append(
                {
                    "kind": kind,
                    "model": model,
                    "backorders": lru_ebo.sum() / backorders.value - 1,
                    "noise": backorders.high / backorders.value - 1,
                    "fill": np.average(fill, weights=rate)
                    - seen.filled.sum() / seen.removals.sum(),
                    "up": up - seen.aircraft_up.sum(axis=1).mean() / aircraft.sum(),
                }
            )
    return pd.DataFrame(rows)


def main():
    found = errors()
    for kind, rows in [
        *found.groupby("kind", sort=False),
        ("All", found),
        ("Common sub-assemblies", errors(range(5), 1.5e6, common=True)),
    ]:
        for model, each in rows.groupby("model", sort=False):
            off = each["backorders"]
            print(
                f"| {kind} | {model.upper()} | {off.abs().median():.1%} | "
                f"{off.abs().quantile(0.9):.1%} | {off[off.abs().idxmax()]:+.1%} | "
                f"{100 * each['fill'].abs().median():.2f} | {100 * each['up'].abs().median():.2f} |"
            )
    print(f"Median 95% interval of simulated backorders: ±{found['noise'].median():.1%}")
    print("Understated:", (found["backorders"] < 0).groupby(found["model"]).sum().to_dict())
    for model, each in errors(range(30), removals=2e6, lumpy=True).groupby("model"):
        off = each["backorders"]
        print(
            f"With lumpy demand, {model.upper()} is off by {off.abs().median():.1%} at the median "
            f"and {off[off.abs().idxmax()]:+.1%} at worst, within ±{each['noise'].median():.1%}."
        )


if __name__ == "__main__":
    main()
