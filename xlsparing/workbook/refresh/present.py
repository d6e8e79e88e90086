"""The tables that a workbook holds now, which a Refresh is about to replace."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from xlsparing.checks import Check, Place
from xlsparing.stores.answers import is_filter
from xlsparing.stores.reader import FoundTable, survey
from xlsparing.studies.framework.run import Request, tables_wanted
from xlsparing.studies.framework.study import Study
from xlsparing.tables.grid import Area, Cell, Mark, Sheet, address, column_letters
from xlsparing.tables.headings.words import is_calculated, without_unread_mark
from xlsparing.tables.table import CarriedColumn, Table
from xlsparing.tables.values.cells import as_text, blanks, is_blank
from xlsparing.workbook.drawing.cells import region
from xlsparing.workbook.importing.own_columns import own_names
from xlsparing.workbook.importing.template_data import read_columns
from xlsparing.workbook.live.columns import InputColumn
from xlsparing.workbook.refresh.row_work import RowWork
from xlsparing.workbook.results.ownership import free_name
from xlsparing.workbook.template import inputs
from xlsparing.workbook.template.column_order import Slot
from xlsparing.workbook.template.marks import RowColumn, RowMark, marks_on

HEADINGS = -1  # in place of a row's number, for what is on the headings
UNHEADED = "My notes"


@dataclass(frozen=True, eq=False)
class PresentTable:
    """A table's sheet. It has no `table` if it has no rows, or its headings were not recognised."""

    sheet: Sheet
    found: FoundTable | None
    is_example: bool = False

    @property
    def table(self) -> Table | None:
        """The planner's rows, if there are any."""
        return None if self.is_example else self._table

    @cached_property
    def _table(self) -> Table | None:
        """What is typed beside the rows, under no heading, is a column of theirs too."""
        if not (self.found and self.found.built):
            return None
        table, candidate = self.found.built.table, self.found.candidate
        cells, formulas = self.sheet.cells, _formulas(self.sheet)
        known = {heading.column for heading in candidate.headings}
        carried = list(table.carried)
        for at in range(0 if table.turned else cells.shape[1]):
            unheaded = at not in known and blanks(cells[candidate.top : candidate.bottom, at]).all()
            typed = not (blanks(cells[table.rows, at]).all() or formulas[table.rows, at].any())
            if unheaded and typed:
                taken = [without_unread_mark(each.heading) for each in carried]
                carried.append(CarriedColumn(free_name(UNHEADED, taken), at, cells[table.rows, at]))
        return replace(table, carried=tuple(carried))

    @property
    def top(self) -> int:
        """The last row of the headings."""
        return self.found.candidate.bottom - 1 if self.found else inputs.HEADING_ROW

    @cached_property
    def marks(self) -> dict[RowColumn, Mark]:
        """The planner's comments and colours."""
        return marks_on(self.sheet, self.top + 1)

    def slots(self, study: Study) -> list[Slot]:
        """What each column of the sheet holds, up to the last that the table has."""
        texts = map(as_text, self.sheet.cells[self.top : self.top + 1].ravel().tolist())
        slots = [Slot(text, text, text) for text in texts]
        if (table := self._table) and not table.turned:
            for column in read_columns(study, table):
                if not column.period:
                    at, field = table.columns[column.field.name], column.field
                    slots[at] = Slot(field.name, field.heading, slots[at].typed)
            for name, each in zip(own_names(table.carried), table.carried, strict=True):
                slots[each.column] = Slot(name, each.heading, slots[each.column].typed)
            if table.history and table.history.area.width == len(table.history.periods):
                periods = region(table.history.area)[1]
                slots[periods] = [replace(slot, period=True) for slot in slots[periods]]
        while slots and not slots[-1].heading:
            slots.pop()
        return slots

    def as_typed(self, column: InputColumn) -> Sequence[Cell]:
        """A column's values. A blank cell was read as its default, and is to stay blank."""
        table, default = self.table, column.field.default
        if not table or table.turned or default is None:
            return column.values
        typed = self.sheet.cells[table.rows, table.columns[column.field.name]].tolist()
        return [
            None if is_blank(cell) and value == default else value
            for cell, value in zip(typed, column.values, strict=True)
        ]

    @cached_property
    def rows(self) -> dict[int, int]:
        """The table's row for each of the sheet's that has one, and `HEADINGS`."""
        if not self.table or self.table.turned:
            return {}
        return {at: row for row, at in enumerate(self.table.rows.tolist())} | {self.top: HEADINGS}

    def marks_by_row(self, slots: Sequence[Slot]) -> dict[int, RowWork]:
        """The marks on the table's rows and headings."""
        work: dict[int, RowWork] = {}
        for (row, column), mark in self.marks.items():
            slot = slots[column] if column < len(slots) else Slot("", "", "")
            if row in self.rows and (slot.heading or mark.comment):
                marks = work.setdefault(self.rows[row], RowWork()).marks
                marks[slot.name or column_letters(column)] = (slot.heading, mark)
        return work

    def marks_in_place(self, study: Study) -> Sequence[RowMark]:
        """The same, for a table whose rows are written again as they are."""
        work = self.marks_by_row(self.slots(study))
        return [(row, *each) for row in work for each in work[row].marks.values()]


def present_tables(study: Study, request: Request) -> dict[str, PresentTable]:
    """Each table's own sheet, with every row. A sheet that the planner added is never replaced."""
    mapping = {left: right for left, right in request.mapping.items() if not is_filter(left)}
    specs = tables_wanted(study, request)
    seen = survey(specs, request.sheets, mapping)
    if specs[0].enough_with and specs[0].name not in seen.tables:  # a kit's, with no days yet
        more = (group for _, groups in specs[0].enough_with for group in groups)
        specs[0] = replace(specs[0], one_of=(*specs[0].one_of, *more))
        seen = survey(specs, request.sheets, mapping)
    by_name = {sheet.name: sheet for sheet in request.sheets}
    present = {}
    for spec in study.tables:
        found = seen.tables.get(spec.name)
        if found and _is_input_sheet(found.candidate.sheet, spec.sheet):
            present[spec.name] = PresentTable(found.candidate.sheet, found)
        elif spec.sheet in by_name:
            present[spec.name] = PresentTable(by_name[spec.sheet], None)
    return present


def check_kept_columns(present: PresentTable, kept: Collection[int]) -> list[Check]:
    """What would be lost from the `kept` columns: a formula, or a cell that cannot be read."""
    if not present.found or not present.table:
        return []
    sheet, candidate, checks = present.sheet, present.found.candidate, []
    formulas = _formulas(sheet)
    for table in (table for table in sheet.origin.tables if table.has_totals):
        formulas[table.area.corners[2] :][:1] = False  # the table makes these again
    formulas = formulas[candidate.bottom :]
    for heading in candidate.headings:
        if heading.column in kept and (rows := np.flatnonzero(formulas[:, heading.column])).size:
            place = Place(sheet.name, address(candidate.bottom + int(rows[0]), heading.column))
            checks.append(
                Check.error("workbook.own_column_has_formulas", place, heading=heading.text)
            )
    letters = set(map(column_letters, kept))
    unreadable = (check for check in present.found.checks if check.level == "error")
    return checks + [check for check in unreadable if check.cell.rstrip("0123456789") in letters]


def cells_outside_table(present: PresentTable) -> Iterator[tuple[str, Cell]]:
    """What was typed or commented on the sheet and belongs to no row, with its address."""
    cells = present.sheet.cells
    outside = ~blanks(cells.ravel()).reshape(cells.shape)
    outside[inputs.HEADING_ROW : inputs.HEADING_ROW + 1] &= present.found is not None
    if present.found:
        candidate = present.found.candidate
        carried = present.table.carried if present.table else ()
        columns = [each.column for each in candidate.headings] + [each.column for each in carried]
        outside[candidate.top : candidate.bottom] = False
        outside[present.found.rows[:, None], columns] = False
    # Where a file does not say which cells have formulas, a live column has nothing else.
    typed = ~_formulas(present.sheet) & (present.sheet.origin.formulas is not None)
    for (row, column), cell in np.ndenumerate(cells[: inputs.HEADING_ROW + 50]):
        if isinstance(cell, str) and is_calculated(cell):
            outside[row, column] = False
            outside[row:, column] &= typed[row:, column]
    for row, column in np.argwhere(outside).tolist():
        if (row, column) not in ((0, 0), (1, 0), (1, 1)):  # the title and the description are ours
            yield address(row, column), cells[row, column]
    for place, mark in present.marks.items():
        if mark.comment and place[0] not in present.rows:
            yield address(*place), mark.comment


def _is_input_sheet(sheet: Sheet, usual: str) -> bool:
    """It may have been renamed, but then it still has its title."""
    return usual in (sheet.name, sheet.cells[0, 0])


def _formulas(sheet: Sheet) -> NDArray[np.bool_]:
    where = np.zeros(sheet.cells.shape, dtype=bool)
    areas: Collection[Area] = sheet.origin.formulas or ()
    for area in areas:
        where[region(area)] = True
    return where
