"""The numbers in a table's rows, and what the rows that a total could stand for add up to."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from xlsparing.tables.locating.candidate_table import CandidateTable
from xlsparing.tables.values.cells import Indices
from xlsparing.tables.values.profile import profile

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

_MAX_COLUMNS_SUMMED = 24
_LARGEST = 1e150  # beyond any real amount, and small enough that no sum overflows


def text_columns(candidate: CandidateTable) -> list[int]:
    """The columns that are read as text, besides that of the rows' names."""
    groups = (*candidate.columns.values(), *candidate.log.values())
    kinds = {column: each.field.kind for group in groups for column, each in group.items()}
    return [c for c, kind in kinds.items() if kind == "text" and c != candidate.name_column]


def amounts_of(candidate: CandidateTable, rows: Indices) -> Floats:
    """A row for each of `rows`, and a column for each that is read as numbers. A blank is 0."""
    texts = {candidate.name_column, *text_columns(candidate)}
    summed = [column for column in candidate.used if column not in texts][:_MAX_COLUMNS_SUMMED]
    numbers = [profile(candidate.sheet.cells[rows, column]).numbers for column in summed]
    amounts = np.nan_to_num(np.reshape(numbers, (len(summed), len(rows)))).T
    return amounts.clip(-_LARGEST, _LARGEST)


@dataclass(frozen=True, eq=False)
class RunningSums:
    """The sums of some rows, and their number, above each row of a table and above its end."""

    sums: Floats
    counts: Indices

    @classmethod
    def of(cls, amounts: Floats, counted: Flags) -> "RunningSums":
        """The running sums of the rows of `amounts` that are `counted`."""
        sums = np.cumsum(amounts * counted[:, None], axis=0)
        return cls(np.vstack([np.zeros(amounts.shape[1]), sums]), np.r_[0, np.cumsum(counted)])

    def between(self, index: int, ends: Indices) -> tuple[Floats, Indices]:
        """The sums and the number of rows from the row at `index` up or down to each of `ends`.

        >>> running = RunningSums.of(np.array([[1.0], [2], [3], [9]]), np.arange(4) != 2)
        >>> sums, sizes = running.between(2, np.array([0, 4]))
        >>> sums.ravel().tolist(), sizes.tolist()
        ([3.0, 9.0], [2, 1])
        """
        low, high = ends.clip(max=index), ends.clip(min=index)
        return self.sums[high] - self.sums[low], self.counts[high] - self.counts[low]


def agree(sums: Floats, own: Floats) -> Flags:
    """Which of `sums` are a row's `own` numbers, but for the rounding of a printed list."""
    return np.isclose(sums, own, rtol=1e-4, atol=0)
