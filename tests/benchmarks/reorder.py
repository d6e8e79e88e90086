"""The reorder study on a real store and on a very long list, and its replay against the store's."""

import resource
import time
from collections.abc import Iterator

import numpy as np
import pandas as pd

import xlsparing
from tests.benchmarks.measure import Row
from tests.conftest import REAL_FILES
from tests.studies.reorder.plant import plant_store

PLANT_CASH = 1_700_000


def constructed_store(parts, months=44):
    random = np.random.default_rng(1)
    rate, size = random.lognormal(-2.5, 1.2, (parts, 1)), random.lognormal(0.3, 1, (parts, 1))
    history = random.poisson(rate, (parts, months)) * np.ceil(
        random.exponential(size, (parts, months))
    )
    low = np.ceil(3 * history.mean(axis=1))
    columns = {"Part": np.arange(parts), "Min": low, "Max": 2 * low, "Stock": low}
    columns |= {
        "Price": random.lognormal(5, 1.7, parts),
        "Lead time (months)": random.integers(1, 9, parts),
    }
    periods = pd.period_range("2023-01", periods=months, freq="M").astype(str)
    return pd.concat([pd.DataFrame(columns), pd.DataFrame(history, columns=periods)], axis=1)


def timed(parts, **settings):
    start = time.process_time()
    return xlsparing.run("reorder", parts, **settings), time.process_time() - start


def replayed(result):
    return "; ".join(
        f"{row.policy} {row.lines_met:.1%} of lines, {row.units_met:.1%} of units, "
        f"{row.stock_value:,.0f}, {row.orders:,.0f} orders, {row.spent:,.0f} spent, "
        f"{row.closing_stock:,.0f} left"
        for row in result.tables["replay"].itertuples()
    )


def rows() -> Iterator[Row]:
    if (path := REAL_FILES / "plant-stores.xls").exists():
        result, seconds = timed(path, mapping={"blanks": "zero"})
        note = f"{result.summary['cost']:,.0f} to order now"
        yield Row(
            "Reorder, the plant's file", "a limit of 10 s", seconds, 10, at_most_times=1, note=note
        )
        plant = plant_store(path)
        for settings in (
            {},
            *({"cash_limit": PLANT_CASH, "measure": m} for m in ("both", "lines", "units")),
            {"budget": 3_000_000},
        ):
            result, seconds = timed(plant, **settings)
            work = f"Reorder, the plant's 6,195 parts, {settings or 'no goal'}"
            yield Row(work, "a limit of 10 s", seconds, 10, at_most_times=1, note=replayed(result))
    _, seconds = timed(constructed_store(100_000))
    gigabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    note = f"{gigabytes:.1f} GB at its peak, of 3 allowed"
    yield Row(
        "Reorder, 100,000 parts",
        "a limit of 60 s",
        seconds,
        60,
        at_most_times=1,
        note=note,
        sound=gigabytes < 3,
    )
