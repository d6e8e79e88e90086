"""What a column's values look like, whatever its heading says."""

import datetime as dt
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from xlsparing.tables.values.cells import Cells, as_text
from xlsparing.tables.values.dates import parse_date
from xlsparing.tables.values.numerals import Numeral, mark_shown, parse_number

_MOST = 0.7  # of the filled cells; the rest may say such things as "n/a"


@dataclass(frozen=True, eq=False)
class Profile:
    """A column's cells as text, with how often each filled one occurs."""

    cells: Cells
    texts: list[str]
    counts: Counter[str]

    @cached_property
    def _numerals(self) -> dict[str, Numeral]:
        return {text: found for text in self.counts if (found := parse_number(text))}

    @cached_property
    def numbers(self) -> NDArray[np.float64]:
        """Each cell's number, or NaN. A doubtful 1,234 is read as the rest of the column shows."""
        mark = mark_shown(self._numerals.values()) or "."
        values = {text: found.value(mark) for text, found in self._numerals.items()}
        return np.array([values.get(text) for text in self.texts], dtype=float)

    @cached_property
    def given(self) -> NDArray[np.float64]:
        """The numbers that there are."""
        return self.numbers[np.isfinite(self.numbers)]

    @property
    def numeric(self) -> bool:
        """Whether the column is one of numbers."""
        return len(self.given) > _MOST * self.counts.total()

    @property
    def whole(self) -> bool:
        """Whether it is one of whole numbers."""
        return self.numeric and bool((self.given == self.given.round()).all())

    @property
    def priced(self) -> bool:
        """Whether a cell has a currency sign."""
        return any(each.currency for each in self._numerals.values())

    @property
    def timed(self) -> bool:
        """Whether a cell has a unit of time, as "6 weeks" has."""
        return any(each.time for each in self._numerals.values())

    @cached_property
    def dated(self) -> bool:
        """Whether the column is one of dates. A bare number is not taken for one."""
        if any(isinstance(cell, dt.date | dt.time) for cell in self.cells.tolist()):
            return True
        dates = (n for t, n in self.counts.items() if t not in self._numerals and parse_date(t))
        return sum(dates) > _MOST * self.counts.total()


def profile(cells: Cells) -> Profile:
    """Look at some cells of a column.

    >>> seen = profile(np.array(["1.200,50", None, "7"], dtype=object))
    >>> seen.numeric, seen.whole, seen.given.tolist()
    (True, False, [1200.5, 7.0])
    """
    texts = list(map(as_text, cells.tolist()))
    return Profile(cells, texts, Counter(filter(None, texts)))
