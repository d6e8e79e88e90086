"""How a row is known again in next month's file, and which of its cells a file left blank."""

import hashlib
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from xlsparing.tables.grid import Cell
from xlsparing.tables.table import Table
from xlsparing.tables.values.cells import as_text
from xlsparing.tables.values.parsing import missing
from xlsparing.workbook.cells import stored_value

Gaps = Mapping[str, str]  # by column: the digests of the rows, with commas between them


def gaps_in(table: Table) -> Gaps:
    """The blank cells that have no default, in a table whose rows have a key."""
    blank = {name: missing(table.values[name]) for name in table.columns if table.spec.key}
    blank = {name: rows for name, rows in blank.items() if rows.any()}
    known = np.array(digests(table) if blank else [])
    return {name: ",".join(known[rows]) for name, rows in blank.items()}


def digests(table: Table) -> list[str]:
    """A short name for each row, made from its key."""
    key = [name for name in table.spec.key if name in table]
    return [
        hashlib.blake2s(repr(row).encode(errors="replace"), digest_size=5).hexdigest()
        for row in identities(table, key)
    ]


def identities(table: Table, key: Sequence[str]) -> list[tuple[object, ...]]:
    """Rows that are alike are told apart by their order."""
    columns = [map(_plain, table.values[name].tolist()) for name in key]
    seen: Counter[tuple[str, ...]] = Counter()
    found: list[tuple[object, ...]] = []
    for row in zip(*columns, strict=True):
        seen[row] += 1
        found.append((*row, seen[row]))
    return found


def _plain(cell: Cell) -> str:
    return as_text(stored_value(cell))
