"""The parts whose forecast must not take money or service from the rest of the store."""

from dataclasses import dataclass, replace

import numpy as np

from xlsparing.checks import Check, raise_errors
from xlsparing.models.arrays import Bools
from xlsparing.models.single_site.reorder.candidates import highest_min
from xlsparing.models.single_site.reorder.store import Store
from xlsparing.studies.reorder.fields import MAX_LEVEL
from xlsparing.studies.reorder.usage import Usage
from xlsparing.tables.table import Table


@dataclass(frozen=True, eq=False)
class Unplanned:
    """Each keeps any present policy.

    A part is `doubted` if its forecast rests on one outlier, and `wild` if that outweighs the rest
    of the store. A `huge` one's Max could pass the limit.
    """

    doubted: Bools
    wild: Bools
    huge: Bools

    @property
    def set_aside(self) -> Bools:
        """Those that always go to Decisions, and are left out of the replay."""
        return self.wild | self.huge


def find_unplanned(table: Table, store: Store, usage: Usage, priced: Bools) -> Unplanned:
    """`store` has every row of the `table`. One in which every part is huge is refused."""
    huge = priced & (highest_min(store.items) + store.max_order > MAX_LEVEL)
    if (huge == priced).all():
        error = Check.error("reorder.max_too_large", most=MAX_LEVEL)
        raise_errors(table.at_each("part", huge, error))
    outliers, units = usage.outliers, np.nansum(usage.values, axis=1)
    odd = priced & outliers.found
    usual = (units - outliers.largest * odd) * priced
    outweighs = (outliers.largest > usual.sum()) | (
        outliers.largest * store.price > usual @ store.price
    )
    wild = odd & outweighs & (priced & ~odd).any()
    doubted = wild | outliers.lone
    return Unplanned(doubted, wild & ~store.present.kept if store.present else wild, huge)


def without_demand(store: Store, doubted: Bools, finished: Bools | bool = False) -> Store:
    """The store with no demand for these parts. The `doubted` ones keep their present policy."""
    items = replace(store.items, mean=store.items.mean * ~(doubted | finished))
    present = store.present and replace(store.present, kept=store.present.kept | doubted)
    return replace(store, items=items, present=present)
