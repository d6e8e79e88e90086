"""How a row is known again in next month's file, and which of its cells a file left blank."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from xlsparing.tables.fields import TableSpec
from xlsparing.tables.grid import Cell
from xlsparing.tables.table import Table
from xlsparing.tables.values.cells import as_text, blanks
from xlsparing.tables.values.parsing import missing
from xlsparing.workbook.cells import stored_value
from xlsparing.workbook.own_columns import own_name

Gaps = Mapping[str, str]  # by column: the digests of the rows, with commas between them
Keys = Mapping[str, Sequence[str]]  # by field: each row's value, as text

# In a table with no key, these say which unit or event a row is about. The rest describe it.
_LASTING = ("part", "serial", "date")


def gaps_in(table: Table) -> Gaps:
    """The blank cells that have no default, for each column."""
    blank = {name: missing(table.values[name]) for name in table.columns}
    blank |= {own_name(c.heading): blanks(c.values) for c in table.carried if c.values is not None}
    known = np.array(digests(table) if any(rows.any() for rows in blank.values()) else [])
    return {name: ",".join(known[rows]) if rows.any() else "" for name, rows in blank.items()}


def digests(table: Table) -> list[str]:
    """A short name for each row, made from its key. Rows that are alike differ by their order."""
    keys = keys_of(table, table.spec.key or _LASTING)
    seen: Counter[tuple[str, ...]] = Counter()
    found = []
    for row in _rows(keys, list(keys)) or [()] * len(table):
        seen[row] += 1
        identity = repr((*row, seen[row])).encode(errors="replace")
        found.append(hashlib.blake2s(identity, digest_size=5).hexdigest())
    return found


def keys_of(table: Table, names: Sequence[str] = ()) -> Keys:
    """The columns by which rows are matched: the table's key, or with no key all of them."""
    wanted = names or table.spec.key or table.columns
    return {n: list(map(_plain, table.values[n].tolist())) for n in wanted if n in table}


def match_rows(
    spec: TableSpec, old: Keys, new: Keys, taken: Collection[int] = ()
) -> dict[int, int]:
    """The old row for each new one that has one, and is not `taken`.

    Rows that are the same are matched first, in their order. Then come those that are only alike,
    as "a-1" is to "A-1", unless one could be taken for another.
    """
    shared = [name for name in new if name in old]
    if spec.key:
        same, alike = [shared], [shared]
    else:
        described = [name for name in shared if spec.field(name).kind in ("text", "date")]
        lasting = [name for name in shared if name in _LASTING]
        numbers = [name for name in shared if name not in described]
        same = [shared, [*lasting, *numbers] if lasting and numbers else []]
        alike = [described, lasting if "part" in lasting else []]
    matched: dict[int, int] = {}
    for number, names in enumerate([*same, *alike]):
        exact, used = number < len(same), set(matched.values())
        before, after = (_grouped(keys, names, folded=not exact) for keys in (old, new))
        for key, rows in after.items():
            free = [row for row in rows if row not in matched and row not in taken]
            earlier = [row for row in before.get(key, ()) if row not in used]
            if exact or len(free) == len(rows) == len(earlier) == len(before.get(key, ())):
                matched.update(zip(free, earlier, strict=False))
    return matched


def _grouped(keys: Keys, names: Sequence[str], folded: bool) -> dict[tuple[str, ...], list[int]]:
    """A spreadsheet that an export has been through may have changed its case, or lost zeros."""
    groups = defaultdict(list)
    for number, row in enumerate(_rows(keys, names)):
        key = tuple(text.casefold().lstrip("0") for text in row) if folded else row
        groups[key].append(number)
    return groups


def _rows(keys: Keys, names: Sequence[str]) -> list[tuple[str, ...]]:
    return list(zip(*(keys[name] for name in names), strict=True))


def _plain(cell: Cell) -> str:
    return as_text(stored_value(cell))
