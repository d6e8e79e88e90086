"""5,000 parts at 20 bases, from a CSV file to the result, each in a process of its own."""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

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
            command = [sys.executable, "-m", "tests.benchmarks.network", path, str(budget)]
            seen = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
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


def _measure(path, budget):
    import resource  # not on Windows

    import xlsparing
    from xlsparing import progress

    heard, processor = [time.perf_counter()], time.process_time()
    with progress.reporting(lambda stage, done: heard.append(time.perf_counter())):
        result = xlsparing.run("network", path, budget=budget, aircraft=20_000)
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
        print(json.dumps(_measure(sys.argv[1], float(sys.argv[2]))))
    else:
        print(*rows(), sep="\n")
