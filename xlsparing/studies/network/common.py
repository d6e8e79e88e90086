"""A sub-assembly that is common to several parents has a row under each, and is one part."""

from dataclasses import replace

import numpy as np

from xlsparing.checks import Check, raise_errors
from xlsparing.models.arrays import Ints
from xlsparing.studies.network.site_grid import ABSENT, SiteGrid
from xlsparing.studies.stock.parts.fields import OWNED

_OWN_TO_A_ROW = ("part", "site", "parent", "share", "description", "demand_rate", "qpa")
_COUNTED = ("stock", *(field.name for field in OWNED))


def merge_common_rows(rows: SiteGrid) -> SiteGrid:
    """One row for each part and site. A figure need be given under only one of the parents."""
    table, place = rows.table, rows.part * len(rows.sites) + rows.site
    place = np.where(rows.site == 0, place.max() + 1 + np.arange(len(place)), place)
    _, first, owner = np.unique(place, return_index=True, return_inverse=True)
    if len(first) == len(table):
        return rows
    kept, values, checks = np.sort(first), dict(table.values), list[Check]()
    for field in table.spec.fields:
        if field.name in table and field.name not in _OWN_TO_A_ROW:
            column = table.values[field.name]
            filled = column != "" if column.dtype == object else ~np.isnan(column)
            filled &= column != field.default
            given: Ints = rows.first(owner, filled)[owner]
            values[field.name] = np.where(given == ABSENT, column, column[given])
            again = filled & (given != np.arange(len(table)))
            error = Check.error("network.common_stock_twice")
            if field.name not in _COUNTED:
                again &= column != column[given]
                error = Check.error("network.differs_by_parent", heading=field.heading)
            checks += table.at_each(field.name, again, error)
    raise_errors(checks)
    table = table.with_values(values).take(kept)
    return replace(rows, table=table, part=rows.part[kept], site=rows.site[kept])
