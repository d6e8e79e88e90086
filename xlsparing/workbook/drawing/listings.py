"""Draws a table: headings, one block a column, and colour for status words."""

from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np
import pandas as pd

from xlsparing.studies.framework.report import ColumnFormat, Listing, LiveFormula
from xlsparing.tables.grid import Area
from xlsparing.workbook.drawing import styles
from xlsparing.workbook.drawing.cells import (
    column_block,
    display_values,
    without_signed_zero,
    without_signed_zeros,
)
from xlsparing.workbook.drawing.sizes import MAX_TEXT_WIDTH, column_width, text_points
from xlsparing.workbook.live.translation import Formula, constant_formula
from xlsparing.workbook.page import Block, CellValue, Highlight, Page, Style

MAX_LAST_TEXT_WIDTH = 90.0
FILTER_ARROW_POINTS = 14.0


@dataclass(frozen=True)
class Column:
    """A listing's column, converted and measured."""

    column_format: ColumnFormat
    values: list[CellValue]
    formulas: dict[int, Formula]
    width: float
    style: Style
    total: float | None = None


def measure(listing: Listing) -> list[Column]:
    """The listing's columns, ready to draw."""
    return [_measure(listing, column_format) for column_format in listing.columns]


def draw(page: Page, row: int, listing: Listing, columns: list[Column], filtered: bool) -> int:
    """Draw the table from `row` down, and give the first row below it."""
    height = len(columns[0].values)
    headings = [(column.column_format.heading, column.style) for column in columns]
    draw_headings(page, row, headings, FILTER_ARROW_POINTS * filtered)
    for index, column in enumerate(columns if height else []):
        page.blocks += _blocks(row + 1, index, column, listing)
        if column.column_format.status:
            area = Area(row + 1, index, height)
            words = [word for word in styles.STATUS_COLOURS if word in column.values]
            page.highlights += [Highlight(area, w, *styles.STATUS_COLOURS[w]) for w in words]
    page.quantities += _quantities(row + 1, listing) if height else []
    page.heights += _wrapped_rows(row + 1, columns, page.widths)
    if filtered:
        page.filtered = Area(row, 0, height + 1, len(columns))
    return row + 1 + height


def draw_totals(page: Page, row: int, columns: list[Column]) -> None:
    """A row of totals. It stands above the headings, where no sort or filter can take it in."""
    for index, column in enumerate(columns):
        label = "Total" if index == 0 else None
        like = column.style
        style = replace(
            styles.TOTAL, number_format=like.number_format, align=like.align, indent=like.indent
        )
        page.blocks.append(
            column_block(row, index, [label if column.total is None else column.total], style)
        )


def _quantities(top: int, listing: Listing) -> list[tuple[Area, Area | None]]:
    """Each run of columns of whole numbers, with the prices or else other numbers of their rows."""
    cells = [listing.frame[each.name] for each in listing.columns]
    fractions = [n for n, c in enumerate(cells) if c.dtype.kind == "f" and np.isfinite(c).all()]
    fractions.sort(key=lambda index: listing.columns[index].name != "price")
    beside = Area(top, fractions[0], len(listing.frame)) if fractions else None
    runs = groupby(
        range(len(cells)), lambda n: cells[n].dtype.kind in "iu" and not cells[n].hasnans
    )
    whole = [list(run) for is_whole, run in runs if is_whole]
    return [(Area(top, run[0], len(listing.frame), len(run)), beside) for run in whole]


def draw_headings(
    page: Page, row: int, headings: list[tuple[str, Style]], spare_points: float = 0
) -> None:
    """A row of headings, each aligned like its column, and tall enough for the longest."""
    for index, (heading, below) in enumerate(headings):
        page.blocks.append(column_block(row, index, [heading], styles.heading_over(below)))
    tallest = max(
        text_points(heading, width + 2 - 2 * below.indent, styles.COLUMN_HEADING)
        for (heading, below), width in zip(headings, page.widths, strict=False)
    )
    page.heights.append((row, tallest + spare_points))


def _wrapped_rows(top: int, columns: list[Column], widths: list[float]) -> list[tuple[int, float]]:
    """Heights for the rows with long text, since Calc does not fit them when it opens a file."""
    heights: dict[int, float] = {}
    for column, width in zip(columns, widths, strict=False):
        for row, text in enumerate(column.values if column.style.wrap else [], top):
            if isinstance(text, str) and len(text) > width - 4:
                heights[row] = max(heights.get(row, 0), text_points(text, width - 2, column.style))
    return list(heights.items())


def _measure(listing: Listing, column_format: ColumnFormat) -> Column:
    cells = listing.frame[column_format.name]
    shown = cells
    if cells.dtype == np.float64 and not listing.row_formats:
        shown = pd.Series(without_signed_zeros(cells.to_numpy(), column_format.number_format))
    values = display_values(shown)
    formulas = {}
    if cells.dtype == object:
        live = {index: cell for index, cell in enumerate(cells) if isinstance(cell, LiveFormula)}
        formulas = {index: constant_formula(cell.formula) for index, cell in live.items()}
        for index, formula in formulas.items():
            values[index] = formula.value
    formats = set(listing.row_formats) or {column_format.number_format}
    extremes = values
    if cells.dtype.kind in "fiu":
        extremes = display_values(cells[np.isfinite(cells)].agg(["min", "max"]))
    total = None
    if column_format.name in listing.totals and cells.notna().any():
        total = float(without_signed_zero(float(cells.sum()), column_format.number_format))
        extremes = [*extremes, 10 * total]  # a digit more, for the bold type
    width = max(column_width(column_format.heading, extremes, each) for each in formats)
    max_width = MAX_LAST_TEXT_WIDTH if column_format is listing.columns[-1] else MAX_TEXT_WIDTH
    max_width = column_format.max_width or max_width
    numeric = cells.dtype.kind in "fiuM" or any(isinstance(v, int | float) for v in values)
    style = replace(
        styles.CELL,
        number_format=column_format.number_format,
        align="center" if column_format.status else "right" if numeric else "left",
        indent=0 if column_format.status or numeric else 1,
        wrap=width > max_width,
    )
    return Column(column_format, values, formulas, min(width, max_width), style, total)


def _blocks(row: int, index: int, column: Column, listing: Listing) -> list[Block]:
    if not column.formulas and not listing.row_formats:
        return [column_block(row, index, column.values, column.style)]
    blocks = []
    for offset, value in enumerate(column.values):
        style = column.style
        if listing.row_formats and not isinstance(value, str):
            style = replace(style, number_format=listing.row_formats[offset])
        shown = value if value is None else without_signed_zero(value, style.number_format)
        formula = column.formulas.get(offset)
        texts = [[formula.text]] if formula else None
        blocks.append(Block(Area(row + offset, index), [[shown]], style, texts))
    return blocks
