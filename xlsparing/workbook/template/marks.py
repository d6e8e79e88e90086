"""A planner's comments and colours on an input sheet, told from the template's own colours."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, product

import numpy as np

from xlsparing.tables.grid import Area, Mark, Sheet
from xlsparing.workbook.drawing import styles
from xlsparing.workbook.drawing.cells import region
from xlsparing.workbook.form import Form
from xlsparing.workbook.page import Patch
from xlsparing.workbook.template.column_order import plain_heading
from xlsparing.workbook.template.inputs import HEADING_ROW

RowColumn = tuple[int, int]
RowMark = tuple[int, str, Mark]  # the table's row, or -1 for its headings; the column's heading

_OUR_FILLS = (None, "#FFFFFF", styles.INPUT.fill)
_OUR_COLOURS = (None, styles.CELL.colour, styles.INPUT.colour)


def marks_on(sheet: Sheet, top: int) -> dict[RowColumn, Mark]:
    """By cell, for a table whose rows start at `top`. Above it, only comments are the planner's."""
    height, width = sheet.cells.shape
    first = max(top, HEADING_ROW + 1)  # a paste at A1 lands on the colours of our title
    marks: dict[RowColumn, Mark] = {}
    for area, mark in sheet.origin.marks:
        fill = None if mark.fill in _OUR_FILLS else mark.fill
        colour = None if mark.colour in _OUR_COLOURS else mark.colour
        if mark.comment:
            _add(marks, (area.row, area.column), Mark(mark.comment))
        if fill or colour:
            rows = range(max(area.row, first), min(area.row + area.height, height))
            columns = range(area.column, min(area.column + area.width, width))
            for place in product(rows, columns):
                _add(marks, place, Mark("", fill, colour))
    return marks


def combine(first: Mark, second: Mark) -> Mark:
    """Both on one cell: every comment, and the first's colours where it has any."""
    comments = dict.fromkeys(filter(None, (first.comment, second.comment)))
    return Mark("\n".join(comments), first.fill or second.fill, first.colour or second.colour)


def restore_marks(patch: Patch, sheet: Sheet, top: int) -> None:
    """Have a patch put back the colours that it paints over, and the comments that it clears."""
    cleared = np.zeros(sheet.cells.shape, dtype=bool)
    for area in patch.cleared:
        cleared[region(area)] = True
    patch.marks += to_paint(
        [
            (place, mark if cleared[region(Area(*place))].any() else replace(mark, comment=""))
            for place, mark in marks_on(sheet, top).items()
        ]
    )


def with_marks(form: Form, marks: Sequence[RowMark]) -> Form:
    """An input sheet with these on it. A comment whose column has gone moves to the first."""
    exact = {heading: column for column, heading in enumerate(form.columns)}
    plain = {plain_heading(heading): column for heading, column in reversed(exact.items())}
    placed = []
    for row, heading, mark in marks:
        column = exact.get(heading, plain.get(plain_heading(heading)))
        if column is not None:
            placed.append(((HEADING_ROW + 1 + row, column), mark))
        elif mark.comment:
            comment = f"{heading}: {mark.comment}" if heading else mark.comment
            placed.append(((HEADING_ROW + 1 + row, 0), Mark(comment)))
    return replace(form, marks=to_paint(placed))


def to_paint(marks: Sequence[tuple[RowColumn, Mark]]) -> list[tuple[Area, Mark]]:
    """Each comment by itself, and the colours in as few rectangles as is easy."""
    cells: dict[RowColumn, Mark] = {}
    for place, mark in marks:
        _add(cells, place, mark)
    comments = [(Area(*at), Mark(mark.comment)) for at, mark in cells.items() if mark.comment]
    colours = {at: Mark("", m.fill, m.colour) for at, m in cells.items() if m.fill or m.colour}
    rectangles: dict[tuple[int, int, int, Mark], Area] = {}  # by the run that would extend each
    for area, mark in _runs(colours):
        above = rectangles.pop((area.row, area.column, area.width, mark), None)
        whole = above._replace(height=above.height + 1) if above else area
        rectangles[area.row + 1, area.column, area.width, mark] = whole
    return [*((area, key[-1]) for key, area in rectangles.items()), *comments]


def _add(marks: dict[RowColumn, Mark], place: RowColumn, mark: Mark) -> None:
    marks[place] = combine(marks[place], mark) if place in marks else mark


def _runs(marks: Mapping[RowColumn, Mark]) -> Iterator[tuple[Area, Mark]]:
    """Neighbours in a row that are marked alike, from the top row down."""

    def run_of(numbered: tuple[int, RowColumn]) -> tuple[int, int, Mark]:
        number, (row, column) = numbered
        return row, column - number, marks[row, column]

    for (_, _, mark), run in groupby(enumerate(sorted(marks)), run_of):
        places = [place for _, place in run]
        yield Area(*places[0], 1, len(places)), mark
