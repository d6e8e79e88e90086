"""The empty Scenarios sheet, which is added only to a workbook that asks for it."""

from collections.abc import Mapping, Sequence

from xlsparing.studies.framework.scenarios.changes import scenario_fields
from xlsparing.studies.framework.scenarios.read import NAME, SHEET, from_sheets
from xlsparing.studies.framework.study import Study
from xlsparing.tables.fields import Field
from xlsparing.tables.grid import Cell, Sheet
from xlsparing.workbook.drawing import styles
from xlsparing.workbook.drawing.cells import column_block, text_block
from xlsparing.workbook.drawing.listings import draw_headings
from xlsparing.workbook.drawing.sizes import text_points
from xlsparing.workbook.page import Page, Update
from xlsparing.workbook.template.input_cells import input_style
from xlsparing.workbook.template.inputs import HEADING_ROW

ROWS = 12
MAX_SETTINGS = 5
NAME_WIDTH, WIDTH = 26.0, 15.0
HOW = (
    "One row for each scenario. A blank cell keeps what Start says. A factor of 1.2 is 20% more. "
    "To change another setting, add a column headed with its label. Then press {button} on Start."
)


def add(study: Study, sheets: Sequence[Sheet], typed: Mapping[str, tuple[Cell, object]]) -> Update:
    """A sheet with a column for the goals and the main settings in use, unless there is one."""
    if listed := from_sheets(study, sheets):
        return Update([], [], f'Your scenarios are on the sheet "{listed.sheet.name}".')
    if any(sheet.name.lower() == SHEET.lower() for sheet in sheets):
        return Update([], [], f'A sheet called "{SHEET}" holds something else. Rename it first.')
    main = [each for each in study.settings if not each.advanced and each.name in typed]
    in_use = [f for f in main if f.name in study.alternatives or typed[f.name][0] not in (None, "")]
    fields = [
        Field("name", NAME, "text"),
        *(in_use or main)[:MAX_SETTINGS],
        *scenario_fields(study),
    ]
    how = HOW.format(button=study.button)
    return Update([_draw(fields, how)], [], how)


def _draw(fields: Sequence[Field], how: str) -> Page:
    widths = [NAME_WIDTH, *[WIDTH] * (len(fields) - 1)]
    page = Page(SHEET, widths=widths, frozen=(HEADING_ROW + 1, 0), tab_colour=styles.INPUT_TAB)
    looks = [input_style(field, []) for field in fields]
    page.blocks += [
        text_block(0, 0, SHEET, styles.TITLE),
        text_block(1, 0, how, styles.NOTE, len(fields)),
    ]
    page.blocks += [
        column_block(HEADING_ROW + 1, i, [None] * ROWS, look) for i, look in enumerate(looks)
    ]
    page.heights += [(0, styles.TITLE_POINTS), (1, text_points(how, sum(widths), styles.NOTE))]
    draw_headings(
        page, HEADING_ROW, [(f.heading, look) for f, look in zip(fields, looks, strict=True)]
    )
    return page
