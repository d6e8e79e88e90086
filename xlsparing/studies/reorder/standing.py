"""The policies that a store already has: its present Min and Max, and the last proposal."""

import numpy as np
import pandas as pd

from xlsparing.checks import Check
from xlsparing.models.single_site.reorder.store import Levels, Present
from xlsparing.studies.reorder.fields import (
    MAX_LEVEL,
)
from xlsparing.studies.stock.places import at_first
from xlsparing.tables.table import Table


def read_present(table: Table) -> tuple[Present | None, list[Check]]:
    low, high, kept = (table.numbers(name) for name in ("present_min", "present_max", "keep"))
    if not table.has_values("present_min"):
        alone = [name for name in ("present_max", "keep") if (table.numbers(name) > 0).any()]
        return None, [
            Check.error("reorder.needs_present_min", table.place(name, 0)) for name in alone
        ]
    checks = []
    if (rows := np.isnan(low)).any():
        warning = Check.warning("reorder.no_present_min", parts=int(rows.sum()))
        checks.append(at_first(table, "present_min", rows, warning).beside_answer())
    if (rows := ~(high >= low) & (low > 0)).any():
        warning = Check.warning("reorder.no_present_max", parts=int(rows.sum()))
        checks.append(at_first(table, "present_max", rows, warning).beside_answer())
    low = np.ceil(np.nan_to_num(low))
    high = np.maximum(np.round(np.nan_to_num(high)), low)
    return Present(low.astype(np.int64), high.astype(np.int64), kept == 1), checks


def read_last_proposal(table: Table, last: pd.DataFrame | None) -> Levels | None:
    if last is None or not {"part", "min", "max"} <= set(last):
        return None
    known = last.drop_duplicates("part").set_index("part")[["min", "max"]]
    low, high = known.reindex(table.texts("part")).to_numpy(float).T
    valid = (low >= 0) & (high >= low) & (high <= MAX_LEVEL)
    return Levels(*np.where(valid, [low, high], -1).astype(np.int64))
