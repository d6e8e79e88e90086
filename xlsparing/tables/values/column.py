"""A column on its way from cells to values."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from xlsparing.tables.fields import Conversion, Field, TimeUnit
from xlsparing.tables.grid import UNCALCULATED, CellError
from xlsparing.tables.headings.units import NO_UNITS, Units
from xlsparing.tables.values.cells import CellFinding, Cells, quoted
from xlsparing.tables.values.conventions import Conventions

_NO_EVIDENCE = Conventions()


@dataclass(frozen=True, eq=False)
class Column:
    """Cells to be read as a field, with all that bears on how. `label` names it in messages."""

    field: Field
    cells: Cells
    label: str
    units: Units = NO_UNITS
    conversion: Conversion | None = None
    conventions: Conventions = _NO_EVIDENCE
    shown_as_percent: bool | None = None

    def fault(self, index: int, cure: str) -> str:
        """A message about a cell that cannot be used."""
        cell = self.cells[index]
        if cell == UNCALCULATED:
            cure = "Open the file in Excel or Calc, recalculate it and save it."
        elif isinstance(cell, CellError):
            cure = "Mend its formula, or type the value."
        return f"{self.label} is {quoted(cell)}. {cure}".strip()


@dataclass(frozen=True, eq=False)
class Values:
    """A column once read. A cell that could not be read has an error, and is blank here."""

    array: NDArray[Any]
    findings: list[CellFinding]
    unit: TimeUnit | None = None
