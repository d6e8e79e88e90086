"""5,000 parts at 20 bases, from a CSV file to the result, each in a process of its own."""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd

from tests.benchmarks.measure import Row
from tests.models.network.networks import random_network
from tests.studies.network.frames import frame_of

SECONDS_AIMED_AT = 10
MAX_BYTES = 1e9
MAX_GAP = 0.05
FLEETS = {
    "5,000 units": [[]] * 5000,
    "1,000 units with 4,000 sub-assemblies": [[0, 0, 0, 0]] * 1000,
}


def rows() -> Iterator[Row]:
    """The budget is 1.6 times the value of the units in repair or transit."""
    for name, shapes in FLEETS.items():
        network = random_network(1, shapes, 20)
        away = network.nrts * (network.ship_time + network.depot_time)
        pipeline = network.removals * (away + (1 - network.nrts) * network.base_time)
        budget = round(1.6 * pipeline.sum(axis=1) @ network.price)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "parts.csv")
            frame_of(network).to_csv(path, index=False, float_format="%.8g")
            seen = _in_a_process({"budget": budget, "aircraft": 20_000}, path)
        yield Row(
            f"Network plan from a CSV file: {name} at 20 bases",
            "the aim",
            seen["seconds"],
            SECONDS_AIMED_AT,
            at_most_times=1,
            note=(
                f"{seen['bytes'] / 1e6:,.0f} MB at most; {seen['processor']:.1f} s of processor "
                f"time; proven gap {seen['gap']:.2g}; at most {seen['silence']:.1f} s between "
                "progress reports"
            ),
            sound=seen["bytes"] <= MAX_BYTES
            and seen["gap"] < MAX_GAP
            and 0.9999 * budget < seen["cost"] <= budget,
        )
    for goal in ("target_availability", "target_fill_rate"):
        with tempfile.TemporaryDirectory() as folder:
            settings = {goal: 0.95, "aircraft": 100, "hours_per_month": 250}
            seen = _in_a_process(settings, *_makers_list(Path(folder)))
        yield Row(
            f"A maker's list of 5,000 parts at 20 stations, for a {goal}",
            "the aim",
            seen["seconds"],
            SECONDS_AIMED_AT,
            at_most_times=1,
            note=f"{seen['bytes'] / 1e6:,.0f} MB at most; proven gap {seen['gap']:.2g}",
            sound=seen["bytes"] <= MAX_BYTES and seen[goal.removeprefix("target_")] >= 0.95,
        )


def _makers_list(folder, size=5000):
    random = np.random.default_rng(1)
    parts = {
        "PNR": [f"P{number}" for number in range(size)],
        "ESS": random.integers(1, 4, size),
        "MTBUR": np.geomspace(2500, 2e5, size).round(),
        "QPA": random.integers(1, 5, size),
        "MST": random.integers(10, 60, size),
        "UNP": random.lognormal(8, 1.5, size).round(2) + 1,
    }
    parts["REC"] = np.ceil(parts["QPA"] * parts["MST"] * 1250 / parts["MTBUR"]) + 2
    stations = {
        "Site": [f"S{number}" for number in range(20)],
        "Departures": [900, *random.integers(10, 200, 19)],
        "Shipping time (days)": [0, *random.uniform(0.3, 3, 19).round(1)],
    }
    for name, columns in (("parts", parts), ("stations", stations)):
        pd.DataFrame(columns).to_csv(folder / f"{name}.csv", index=False)
        yield folder / f"{name}.csv"


def _in_a_process(settings, *paths):
    command = [sys.executable, "-m", "tests.benchmarks.network", json.dumps(settings), *paths]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def _measure(settings, paths):
    import resource  # not on Windows

    import xlsparing
    from xlsparing import progress

    heard, processor = [time.perf_counter()], time.process_time()
    with progress.reporting(lambda stage, done: heard.append(time.perf_counter())):
        result = xlsparing.run("network", paths, **settings)
        result.reports()
    heard.append(time.perf_counter())
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return result.summary | {
        "seconds": heard[-1] - heard[0],
        "processor": time.process_time() - processor,
        "silence": max(later - earlier for earlier, later in pairwise(heard)),
        "bytes": peak * (1 if sys.platform == "darwin" else 1024),
    }


if __name__ == "__main__":
    if sys.argv[1:]:
        print(json.dumps(_measure(json.loads(sys.argv[1]), sys.argv[2:])))
    else:
        print(*rows(), sep="\n")
