"""Paints pages into a new workbook file, with XlsxWriter."""

import datetime as dt
import io
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, BinaryIO

import xlsxwriter

from xlsparing import progress
from xlsparing.tables.grid import Area
from xlsparing.workbook.drawing.cells import reference
from xlsparing.workbook.drawing.printing import header_text, print_setup
from xlsparing.workbook.form import Form
from xlsparing.workbook.page import Block, Page, Style
from xlsparing.workbook.xlsx import charts, controls, long_tables

# A workbook from an older calculation engine is recalculated on opening, which without the
# add-in would turn the stored values into #NAME?.
CURRENT_ENGINE = 191029
A4 = 9


def write(
    stream: BinaryIO,
    forms: Sequence[Form],
    title: str,
    macros: bytes | None = None,
    created: dt.datetime | None = None,
    shown: str = "",
) -> None:
    """Write the sheets in order, with `shown` or the first in front. Buttons need `macros`."""
    draft = io.BytesIO()
    left_out = [long_tables.long_blocks(form) for form in forms]
    book = xlsxwriter.Workbook(draft, {"in_memory": True, "use_zip64": True})
    book.set_properties({"title": title, **({"created": created} if created else {})})
    book.set_calc_mode("auto", CURRENT_ENGINE)
    book.calc_on_load = False
    book.set_size(1900, 1100)
    if macros:
        book.add_vba_project(io.BytesIO(macros), is_stream=True)
        book.set_vba_name("ThisWorkbook")
    formats = cache(lambda style: book.add_format(_format(style)))
    for number, form in enumerate(forms, 1):
        progress.report("Writing the workbook", (number - 1) / (2 * len(forms)))
        sheet = book.add_worksheet(form.page.name)
        if form.page.name == shown:
            sheet.activate()
        _set_up(sheet, form.page)
        _set_printing(sheet, form.page)
        controls.add_entry_aids(sheet, form, formats)
        for cell, target in form.page.links:  # their words and style are painted over them
            sheet.write_url(cell.row, cell.column, "internal:" + reference(target, Area(0, 0)))
        long = set(map(id, left_out[number - 1]))
        for block in form.page.blocks:
            for part in _ends(block) if id(block) in long else [block]:
                _paint(sheet, part, formats(block.style))
        _paint_marks(sheet, form, formats)
        for block, formula in form.arrays:
            _paint_array(sheet, block, formula, formats(block.style))
        _decorate(book, sheet, form.page)
        if macros:
            sheet.set_vba_name(f"Sheet{number}")
            controls.add_buttons(book, sheet, form)
    progress.report("Writing the workbook", 0.5)
    book.close()
    long_tables.finish(draft, left_out, stream)


def _ends(block: Block) -> list[Block]:
    area, values = block.area, block.values
    return [
        Block(area._replace(row=area.row + row, height=1), [values[row]], block.style)
        for row in (0, len(values) - 1)
    ]


def _format(style: Style) -> dict[str, object]:
    properties: dict[str, object] = {
        "num_format": style.number_format,
        "font_size": style.size,
        "font_color": style.colour,
        "bold": style.bold,
        "italic": style.italic,
        "text_wrap": style.wrap,
        "indent": style.indent,
        "valign": "vcenter" if style.valign == "center" else style.valign,
    }
    if style.align != "general":
        properties["align"] = style.align
    if style.fill:
        properties["bg_color"] = style.fill
    if style.rule:
        properties |= {"bottom": 1, "bottom_color": style.rule}
    if style.divider:
        properties |= {"left": 1, "left_color": style.divider}
    return properties


def _set_up(sheet: Any, page: Page) -> None:
    sheet.hide_gridlines(2)
    _set_sizes(sheet, page)
    if any(page.frozen):
        sheet.freeze_panes(*page.frozen)
    if page.tab_colour:
        sheet.set_tab_color(page.tab_colour)
    if page.hidden or page.folded:
        sheet.hide()
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})


def _set_sizes(sheet: Any, page: Page) -> None:
    """Excel looks before a fold to see whether it is closed, and Calc looks after it."""

    def outline(index: int, folded: Sequence[int]) -> dict[str, object]:
        if index in folded:
            return {"level": 1, "hidden": True}
        return {"collapsed": index + 1 in folded or index - 1 in folded}

    if page.folded_rows or page.folded_columns:
        sheet.outline_settings(True, False, False)
    columns, rows = (
        [n + d for n in each for d in (0, 1)] for each in (page.folded_columns, page.folded_rows)
    )
    for column, width in (dict.fromkeys(columns) | dict(enumerate(page.widths))).items():
        sheet.set_column(column, column, width, None, outline(column, page.folded_columns))
    for row, points in (dict.fromkeys(rows) | dict(page.heights)).items():
        sheet.set_row(row, points, None, outline(row, page.folded_rows))


def _set_printing(sheet: Any, page: Page) -> None:
    setup = print_setup(page)
    if setup.landscape:
        sheet.set_landscape()
    if page.print_area:
        sheet.print_area(*page.print_area.corners)
    sheet.set_paper(A4)
    if setup.scale:
        sheet.set_print_scale(setup.scale)
    else:
        sheet.fit_to_pages(1, int(page.one_page))
    if setup.title_row is not None:
        sheet.repeat_rows(setup.title_row)
    if keys := setup.title_columns:
        sheet.repeat_columns(keys.column, keys.column + keys.width - 1)
    sheet.set_margins(0.5, 0.5, 0.6, 0.7)
    sheet.set_h_pagebreaks(page.breaks)
    sheet.set_footer("&L&A&RPage &P of &N")
    if page.caption:
        sheet.set_header("&R" + header_text(page.caption))


def _paint(sheet: Any, block: Block, cell_format: Any) -> None:
    top, left = block.area.row, block.area.column
    if block.merged:
        sheet.merge_range(*block.area.corners, "", cell_format)
    # Never `write`, which would take text that starts with "=" for a formula.
    text, number = sheet.write_string, sheet.write_number
    for row, values in enumerate(block.values, top):
        for column, value in enumerate(values, left):
            if block.formulas:
                formula = block.formulas[row - top][column - left]
                sheet.write_formula(row, column, formula, cell_format, value)
            elif isinstance(value, str):
                text(row, column, value, cell_format)
            elif value is None:
                sheet.write_blank(row, column, None, cell_format)
            elif isinstance(value, bool):
                sheet.write_boolean(row, column, value, cell_format)
            else:
                number(row, column, value, cell_format)


def _paint_marks(sheet: Any, form: Form, formats: Callable[[Style], Any]) -> None:
    """A cell's format is written with its value, so each coloured cell is painted again."""
    columns = (
        {b.area.column: b for b in form.page.blocks if b.area.height > 1} if form.marks else {}
    )
    for area, mark in form.marks:
        if mark.comment:
            sheet.write_comment(area.row, area.column, mark.comment)
            continue
        for column in range(area.column, area.column + area.width):
            block = columns[column]
            rows = slice(area.row - block.area.row, area.row - block.area.row + area.height)
            fill, colour = mark.fill or block.style.fill, mark.colour or block.style.colour
            style = replace(block.style, fill=fill, colour=colour)
            formulas = block.formulas[rows] if block.formulas else None
            part = Block(Area(area.row, column, area.height), block.values[rows], style, formulas)
            _paint(sheet, part, formats(style))


def _paint_array(sheet: Any, block: Block, formula: str, cell_format: Any) -> None:
    # XlsxWriter stores zeros in all but the first cell, so the values are painted over those.
    top, left = block.area.row, block.area.column
    sheet.write_array_formula(*block.area.corners, formula, cell_format, block.values[0][0])
    # A text in the way of a formula that spills would stop it, so "" is left blank.
    first, *rest = ([None if value == "" else value for value in row] for row in block.values)
    _paint(sheet, Block(Area(top, left + 1), [first[1:]], block.style), cell_format)
    _paint(sheet, Block(Area(top + 1, left), rest, block.style), cell_format)


def _decorate(book: Any, sheet: Any, page: Page) -> None:
    if page.filtered:
        sheet.autofilter(*page.filtered.corners)
    for highlight in page.highlights:
        colours = book.add_format({"font_color": highlight.colour, "bg_color": highlight.fill})
        rule = {"type": "cell", "criteria": "==", "value": f'"{highlight.text}"', "format": colours}
        sheet.conditional_format(*highlight.area.corners, rule)
    for selector in page.selectors:
        offered = {"validate": "list", "source": "=" + selector.source.a1(absolute=True)}
        sheet.data_validation(*selector.cell.corners, offered)
    for name, area in page.names.items():
        book.define_name(name, "=" + reference(page.name, area))
    for plot in page.plots:
        charts.add(book, sheet, page, plot)
