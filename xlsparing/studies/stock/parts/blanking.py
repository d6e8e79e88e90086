"""Some cells of a parts list, as if the planner had left them blank."""

from collections.abc import Collection

import numpy as np

from xlsparing.models.arrays import Bools
from xlsparing.tables.table import Table
from xlsparing.tables.values.parsing import nothing, with_defaults


def blanked(table: Table, names: Collection[str], rows: Bools) -> Table:
    """The table with these `rows` blank, or at their default, in the columns with these `names`."""
    fields = (field for field in table.spec.fields if field.name in names)
    return table.with_values(
        {
            f.name: np.where(rows, with_defaults(f, nothing(f, 1)), table.values[f.name])
            for f in fields
        }
    )
