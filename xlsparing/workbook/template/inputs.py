"""A template's input sheet: the planner's columns, and live formulas beside them."""

from collections.abc import Sequence
from dataclasses import replace

from xlsparing.studies.framework.study import Calculated, Example
from xlsparing.tables.fields import Field, TableSpec, TimeUnit
from xlsparing.tables.grid import Area, Cell
from xlsparing.workbook.drawing import styles
from xlsparing.workbook.drawing.cells import SHEET_ROWS, column_block, stored_value, text_block
from xlsparing.workbook.drawing.layout import FILLER_WIDTH, LANDSCAPE_FROM
from xlsparing.workbook.drawing.listings import draw_headings
from xlsparing.workbook.drawing.printing import key_columns
from xlsparing.workbook.drawing.sizes import (
    MAX_TEXT_WIDTH,
    column_width,
    columns_spanning,
    text_points,
    title_width,
)
from xlsparing.workbook.form import Entry, Form
from xlsparing.workbook.live.columns import (
    InputColumn,
    Placement,
    live_columns,
    live_headings,
    pad_values,
    rows_reached,
)
from xlsparing.workbook.live.headlines import FittedTable
from xlsparing.workbook.live.scope import Scope
from xlsparing.workbook.page import Page
from xlsparing.workbook.template.column_order import Slot, arrange
from xlsparing.workbook.template.input_cells import input_style
from xlsparing.workbook.template.record import TableFit, checksum

HEADING_ROW = 3
DESCRIPTION_WIDTH = 90.0
MIN_ROWS = 25
SPARE_ROWS = 5
_TIMED = ("duration", "rate")
_FITTING = 2  # raise it to have the next run rewrite the live formulas of every saved workbook


def example_columns(spec: TableSpec, example: Example) -> list[InputColumn]:
    """An example's table as columns."""
    known = {
        field.name: replace(field, heading=example.headings.get(field.name, field.heading))
        for field in spec.fields
    }
    return [
        InputColumn(known[name], values) if name in known else period_column(name, values)
        for name, values in example.tables[spec.name].items()
    ]


def period_column(period: str, values: Sequence[Cell], unit: TimeUnit | None = None) -> InputColumn:
    """One period of a history."""
    field = Field(period, period, hint="The amount in this period.")
    return InputColumn(field, values, period=True, unit=unit)


def draw(
    spec: TableSpec,
    columns: Sequence[InputColumn],
    calculated: Sequence[Calculated],
    scope: Scope,
    sheet: str = "",
    slots: Sequence[Slot] = (),
    min_rows: int = MIN_ROWS,
) -> tuple[Form, FittedTable]:
    """The sheet. Its whole columns are added to `scope`, for the headlines to use.

    Columns that are among the `slots` keep their places.
    """
    height = max(min_rows, max(len(column.values) for column in columns) + SPARE_ROWS)
    page = Page(sheet or spec.sheet, frozen=(HEADING_ROW + 1, 1), tab_colour=styles.INPUT_TAB)
    reach = rows_reached(height, HEADING_ROW)
    placed = Placement(spec, page.name, HEADING_ROW, height, reach, dict(enumerate(columns)))
    wanted = live_headings(placed, calculated, scope)
    periods = [index for index, column in enumerate(columns) if column.period]
    order = arrange(slots, [*(column.field.heading for column in columns), *wanted], periods)
    placed = replace(placed, columns={order.index(n): each for n, each in enumerate(columns)})
    places = {heading: order.index(n) for n, heading in enumerate(wanted, len(columns))}
    live = live_columns(placed, calculated, scope, places)
    drawn, entries = [], []
    for index, which in enumerate(order):
        if isinstance(which, str):
            empty = column_block(HEADING_ROW + 1, index, [None] * height, styles.CELL)
            drawn.append((which, empty))
        elif column := placed.columns.get(index):
            values = pad_values(column, height)
            block = column_block(HEADING_ROW + 1, index, values, input_style(column.field, values))
            drawn.append((_heading(column, slots[index : index + 1]), block))
            entries.append(Entry(block.area, column.field))
        else:
            heading = wanted[which - len(columns)]
            drawn.append((heading, live[heading]))
    for heading, block in drawn:
        width = column_width(heading, [v for (v,) in block.values], block.style.number_format)
        page.blocks.append(block)
        page.widths.append(min(width, MAX_TEXT_WIDTH))
    draw_headings(page, HEADING_ROW, [(heading, block.style) for heading, block in drawn])
    _draw_title(page, spec)
    page.landscape = sum(page.widths) > LANDSCAPE_FROM * 0.75
    page.key_columns, page.grows = key_columns([column.field.name for column in columns]), True
    ours = [
        placed.columns[index].field.heading if index in placed.columns else heading
        for index, (heading, _) in enumerate(drawn)
    ]
    form = Form(page, entries, table=Area(HEADING_ROW, 0, height + 1, len(drawn)), columns=ours)
    return form, FittedTable(placed, [heading for heading, _ in drawn], sorted(places.values()))


def _heading(column: InputColumn, there: Sequence[Slot]) -> str:
    """The planner's own, unless the sheet has ours `there`, which their formulas may name."""
    ours = column.field.heading
    return ours if any(slot.typed == ours for slot in there) else column.own_heading or ours


def fit_of(table: FittedTable) -> TableFit:
    """What to record of a table, so that a later run can tell whether it still fits."""
    placed = table.placed
    read = {field.name for field in placed.spec.fields}
    reading = sorted(
        (
            index,
            column.field.name,
            column.field.kind in _TIMED and column.named_unit,
            column.meaning,
        )
        for index, column in placed.columns.items()
        if column.field.name in read
    )
    marks = [checksum(stored_value(heading)) for heading in table.headings]
    meant = checksum([reading, placed.reach, sorted(table.unusable), _FITTING])
    return TableFit(placed.sheet, placed.top, placed.height, marks, list(table.live), meant)


def to_the_end(area: Area) -> Area:
    """The same columns down to the sheet's last row, for rows that are added later."""
    return area._replace(height=SHEET_ROWS - area.row)


def _draw_title(page: Page, spec: TableSpec) -> None:
    """The title stays in the frozen column, and the description wraps beside it.

    It takes spare columns if the table is narrow.
    """
    page.widths[0] = max(page.widths[0], title_width(page.name))
    while sum(page.widths[1:]) < DESCRIPTION_WIDTH - FILLER_WIDTH:
        page.widths.append(FILLER_WIDTH)
    span = columns_spanning(page.widths, 1, DESCRIPTION_WIDTH)
    page.blocks.append(text_block(0, 0, page.name, styles.TITLE))
    page.blocks.append(text_block(1, 1, spec.description, styles.NOTE, span))
    points = text_points(spec.description, sum(page.widths[1 : 1 + span]), styles.NOTE)
    page.heights += [(0, styles.TITLE_POINTS), (1, points), (2, styles.GAP_POINTS)]
