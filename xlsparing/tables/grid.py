"""Cells as every host hands them over, and their addresses."""

import datetime as dt
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from xlsparing.checks import Phrase

# What a template says that it was filled with. "unknown" if it says neither, and None for any file
# that is not a template.
FilledWith = Literal["example", "own data", "unknown"] | None


@dataclass(frozen=True)
class CellError:
    """An error value in a cell, such as `#N/A`."""

    code: str

    def __str__(self) -> str:
        return self.code


NUM = CellError("#NUM!")
VALUE = CellError("#VALUE!")
NOT_AVAILABLE = CellError("#N/A")
UNCALCULATED = CellError("a formula with no stored value")
ERROR_CODES = frozenset({"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"})

# None and "" are both blank. A date may also arrive as its day number.
Cell = str | float | int | bool | dt.date | dt.time | dt.timedelta | CellError | None


@dataclass(frozen=True)
class Mark:
    """A cell's comment, and the colours of its fill and its text, as "#RRGGBB"."""

    comment: str = ""
    fill: str | None = None
    colour: str | None = None


@dataclass(frozen=True)
class NamedTable:
    """An Excel table, or a database range of Calc's. Its `area` starts with its headings."""

    name: str
    area: "Area"
    has_totals: bool = False


@dataclass(frozen=True, eq=False)
class Origin:
    """What a file or a host shows about a sheet besides its values."""

    file: str = ""
    separator: str = ""  # between the fields of a text file
    widths: NDArray[np.int64] | None = None  # how many fields each line of a text file has
    hidden_rows: Sequence[int] = ()
    percent_columns: frozenset[int] | None = None  # None where formats are not known
    remarks: tuple[Phrase, ...] = ()  # what had to be assumed, told if the sheet is used
    formulas: Sequence["Area"] | None = None  # None where they are not known
    protected: bool = False
    turned: bool = False  # the cells are the sheet's, with rows and columns exchanged
    marks: Sequence[tuple["Area", Mark]] = ()  # of any cell, so also the colours of a template
    tables: Sequence[NamedTable] = ()
    # The cell or defined name, and the text, of each formula that names any table of the workbook.
    table_formulas: Sequence[tuple[str, str]] = ()
    notes: tuple[Phrase, ...] = ()  # what was made of its layout, told if the sheet is used
    filled_with: FilledWith = None  # of the template that the sheet is in


@dataclass(frozen=True, eq=False)
class Sheet:
    """A named rectangle of cells whose first is A1."""

    name: str
    cells: NDArray[np.object_]
    origin: Origin = Origin()

    @classmethod
    def from_rows(cls, name: str, rows: Sequence[Sequence[Cell]]) -> Self:
        """Build a sheet from rows, padding the short ones with blanks."""
        width = max(map(len, rows), default=0)
        cells = np.empty((len(rows), width), dtype=object)
        if cells.size:
            cells[:] = [
                row if len(row) == width else [*row, *[None] * (width - len(row))] for row in rows
            ]
        return cls(name, cells)


class Area(NamedTuple):
    """A rectangle on a sheet, counted from zero."""

    row: int
    column: int
    height: int = 1
    width: int = 1

    @property
    def corners(self) -> tuple[int, int, int, int]:
        """First row, first column, last row, last column."""
        return self.row, self.column, self.row + self.height - 1, self.column + self.width - 1

    def turned(self) -> "Area":
        """The same cells once rows and columns are exchanged."""
        return Area(self.column, self.row, self.width, self.height)

    def a1(self, absolute: bool = False) -> str:
        """The address as a spreadsheet writes it.

        >>> Area(1, 0, 3, 2).a1(absolute=True)
        '$A$2:$B$4'
        """
        first = address(self.row, self.column, absolute)
        last = address(*self.corners[2:], absolute)
        return first if first == last else f"{first}:{last}"


def column_letters(column: int) -> str:
    """The letters of a column counted from zero.

    >>> column_letters(27)
    'AB'
    """
    before, letter = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + letter)


def column_number(letters: str) -> int:
    """The column, counted from zero, that has these letters.

    >>> column_number("ab")
    27
    """
    digits = (ord(letter) - ord("A") + 1 for letter in reversed(letters.upper()))
    return sum(digit * int(26**place) for place, digit in enumerate(digits)) - 1


def address(row: int, column: int, absolute: bool = False) -> str:
    """The A1 address of a cell counted from zero."""
    pin = "$" if absolute else ""
    return f"{pin}{column_letters(column)}{pin}{row + 1}"


def name_apart(sheets: Sequence[Sheet]) -> list[Sheet]:
    """Two files may each have a Sheet1. They are then named as Excel would: [a.xlsx]Sheet1."""
    counts = Counter(sheet.name for sheet in sheets)
    named: dict[str, Sheet] = {}
    for number, sheet in enumerate(sheets, start=1):
        name = sheet.name
        if counts[name] > 1:
            name = f"[{sheet.origin.file or number}]{sheet.name}"
            name = f"[{number}]{sheet.name}" if name in named else name
        named[name] = replace(sheet, name=name)
    return list(named.values())
