"""Prices and stocks that a newer file has moved tenfold, as a slipped digit or unit does."""

import numpy as np

from xlsparing.checks import Check, Phrase
from xlsparing.models.arrays import Bools, Floats, Ints
from xlsparing.tables.table import Table
from xlsparing.workbook.refresh.merging import MergedTable

CODE = "commands.value_jumped"
FACTOR = 10
MAX_NAMED = 10  # of a column; more are counted
_USUAL_UNITS = 10  # a stock may move by so many with no more said


def check_jumps(merged: MergedTable) -> list[Check]:
    """A warning for each, with the largest in money first and beside the answer."""
    old, new, checks = merged.old, merged.new, list[Check]()
    if old is None or not len(old) or new.spec.name != "parts":
        return []
    rows = np.array(merged.old_rows)
    for name in (name for name in ("price", "stock") if name in old and name in new):
        before, after = np.where(rows < 0, np.nan, old.numbers(name)[rows]), new.numbers(name)
        low, high = np.minimum(before, after), np.maximum(before, after)
        jumped = (low > 0) & (high >= FACTOR * low * (1 - 1e-3))  # a price is rounded to cents
        if name == "stock":
            jumped &= ~_is_explained(old, new, rows, before, after)
        other = np.fmax(new.numbers("stock"), 1) if name == "price" else new.numbers("price")
        found = np.flatnonzero(jumped)
        found = found[
            np.argsort(-((high - low) * np.nan_to_num(other, nan=1))[found], kind="stable")
        ]
        for rank, row in enumerate(found[:MAX_NAMED].tolist()):
            more = Phrase("commands.more_jumps", parts=len(found) - 1) if len(found) > 1 else None
            warning = Check.warning(
                "commands.value_jumped",
                new.place(name, row),
                column=name,
                part=new.texts("part")[row],
                before=float(before[row]),
                after=float(after[row]),
                others=None if rank else more,
            )
            checks.append(warning if rank else warning.beside_answer())
    return checks


def _is_explained(old: Table, new: Table, rows: Ints, before: Floats, after: Floats) -> Bools:
    """A rise may be a delivery that was due or fills the Max, and a fall may be demand."""

    def numbers(table: Table, name: str) -> Floats:
        known = name in table and table.values[name].dtype == np.float64
        return np.nan_to_num(table.numbers(name)) if known else np.zeros(len(table))

    due = (numbers(old, "on_order") + numbers(old, "in_repair"))[rows]
    delivered = after <= np.maximum(before + due, numbers(new, "present_max"))
    drawn = numbers(new, "in_repair")
    if new.history:
        drawn = drawn + np.nansum(new.history.values[:, -3:], axis=1)
    explained = np.where(after > before, delivered, before - after <= drawn)
    return np.asarray(explained | (np.abs(after - before) < _USUAL_UNITS))
