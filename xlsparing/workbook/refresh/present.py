"""The tables that a workbook holds now, which a Refresh is about to replace."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from xlsparing.checks import Check
from xlsparing.studies.framework.run import Request
from xlsparing.studies.framework.study import Study
from xlsparing.tables.grid import Area, Cell, Sheet, address, column_letters
from xlsparing.tables.headings.words import is_calculated
from xlsparing.tables.reader import FoundTable, survey
from xlsparing.tables.table import Table
from xlsparing.tables.values.cells import blanks, quoted
from xlsparing.workbook import inputs
from xlsparing.workbook.cells import region
from xlsparing.workbook.review.choices import is_filter


@dataclass(frozen=True, eq=False)
class Present:
    """A table's sheet. It has no `table` if it has no rows, or its headings were not recognised."""

    sheet: Sheet
    found: FoundTable | None
    is_example: bool = False

    @property
    def table(self) -> Table | None:
        """The planner's rows, if there are any."""
        built = self.found.built if self.found and not self.is_example else None
        return built.table if built else None


def present_tables(study: Study, request: Request) -> dict[str, Present]:
    """Each table's own sheet, with every row. A sheet that the planner added is never replaced."""
    mapping = {left: right for left, right in request.mapping.items() if not is_filter(left)}
    seen = survey(study.tables, request.sheets, mapping)
    by_name = {sheet.name: sheet for sheet in request.sheets}
    present = {}
    for spec in study.tables:
        found = seen.tables.get(spec.name)
        if found and _is_input_sheet(found.candidate.sheet, spec.sheet):
            present[spec.name] = Present(found.candidate.sheet, found)
        elif spec.sheet in by_name:
            present[spec.name] = Present(by_name[spec.sheet], None)
    return present


def obstacles(present: Present, kept: Collection[int]) -> list[Check]:
    """What would be lost from the `kept` columns: a formula, or a cell that cannot be read."""
    if not present.found or not present.table:
        return []
    sheet, candidate, checks = present.sheet, present.found.candidate, []
    formulas = _formulas(sheet)[candidate.bottom :]
    for heading in candidate.headings:
        if heading.column in kept and (rows := np.flatnonzero(formulas[:, heading.column])).size:
            message = (
                f"Your column {quoted(heading.text)} has formulas, which Refresh cannot move with "
                "their rows. Move it to a sheet of its own, or copy it and paste it as values. "
                "Nothing has changed."
            )
            place = address(candidate.bottom + int(rows[0]), heading.column)
            checks.append(Check("error", message, sheet.name, place))
    letters = set(map(column_letters, kept))
    unreadable = (check for check in present.found.checks if check.level == "error")
    return checks + [check for check in unreadable if check.cell.rstrip("0123456789") in letters]


def strays(present: Present) -> Iterator[tuple[str, Cell]]:
    """What was typed on the sheet outside the table, with its address."""
    cells = present.sheet.cells
    outside = ~blanks(cells.ravel()).reshape(cells.shape)
    outside[inputs.HEADING_ROW : inputs.HEADING_ROW + 1] &= present.found is not None
    if present.found:
        candidate = present.found.candidate
        outside[candidate.top : candidate.bottom] = False
        outside[present.found.rows[:, None], [each.column for each in candidate.headings]] = False
    for (row, column), cell in np.ndenumerate(cells[: inputs.HEADING_ROW + 50]):
        if isinstance(cell, str) and is_calculated(cell):
            outside[row:, column] = False
    for row, column in np.argwhere(outside).tolist():
        if row > 1 or column:  # the title and the description are ours
            yield address(row, column), cells[row, column]


def _is_input_sheet(sheet: Sheet, usual: str) -> bool:
    """It may have been renamed, but then it still has its title."""
    return usual in (sheet.name, sheet.cells[0, 0])


def _formulas(sheet: Sheet) -> NDArray[np.bool_]:
    where = np.zeros(sheet.cells.shape, dtype=bool)
    areas: Collection[Area] = sheet.origin.formulas or ()
    for area in areas:
        where[region(area)] = True
    return where
