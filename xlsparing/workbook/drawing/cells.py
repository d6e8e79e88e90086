"""Between Python's values, a page's plain values, and the cells that a host reads back."""

import datetime as dt
import gc
import math
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from xlsparing.functions.notation import literal
from xlsparing.models.arrays import Floats
from xlsparing.tables.grid import Area, Sheet
from xlsparing.workbook.page import Block, CellValue, Page, Patch, Style

SHEET_ROWS = 1_048_576
SHEET_COLUMNS = 16_384
CELL_CHARACTERS = 32_767
_DIGITS = re.compile(r"(\+?)[#,]*0(?:\.([0#]+))?(%?)")
_DAY = dt.timedelta(days=1)
_DAY_ZERO = dt.datetime(1899, 12, 30)


def stored_value(value: object) -> CellValue:
    """A value as a cell stores it: dates as serial numbers, nothing as None."""
    if value is None or type(value) is int or (type(value) is float and math.isfinite(value)):
        return value  # most cells, which need none of the slower tests
    if isinstance(value, np.generic):
        value = pd.Timestamp(value) if isinstance(value, np.datetime64) else value.item()
    if isinstance(value, str):
        return (value if len(value) <= CELL_CHARACTERS else _shortened(value)) or None
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else "∞" if value > 0 else "−∞"
    if isinstance(value, int | float):
        return value
    if value is pd.NaT or value is pd.NA:
        return None
    if isinstance(value, dt.time):
        value = dt.datetime.combine(_DAY_ZERO, value)
    if isinstance(value, dt.datetime):
        return (value.replace(tzinfo=None) - _DAY_ZERO) / _DAY
    if isinstance(value, dt.date):
        return (value - _DAY_ZERO.date()).days
    return value / _DAY if isinstance(value, dt.timedelta) else str(value)


def stored_values(values: Iterable[object]) -> list[CellValue]:
    """The same for many, in which blanks and finite numbers are spared a call."""
    return [
        v if v is None or (type(v) is float and v - v == 0) else stored_value(v) for v in values
    ]


def display_value(value: object) -> CellValue:
    """A value as a planner should see it: as stored, but with true and false in words."""
    if type(value) is float and math.isfinite(value):
        return value
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    return stored_value(value)


def shown_values(values: Iterable[object]) -> list[CellValue]:
    """`display_value` for many."""
    return [
        v if v is None or (type(v) is float and v - v == 0) else display_value(v) for v in values
    ]


def display_values(column: "pd.Series[Any]") -> list[CellValue]:
    """A whole column, in which finite numbers and ordinary text need no work."""
    values = column.to_numpy()
    if isinstance(column.dtype, np.dtype) and values.dtype.kind in "fiu":
        numbers: list[CellValue] = values.tolist()
        for row in np.flatnonzero(~np.isfinite(values)).tolist():
            numbers[row] = display_value(numbers[row])
        return numbers
    if isinstance(column.dtype, np.dtype) and values.dtype.kind == "M":
        days = (values.astype("datetime64[us]") - np.datetime64(_DAY_ZERO)) / np.timedelta64(1, "D")
        return display_values(pd.Series(days))
    return [
        (value or None)
        if type(value) is str and len(value) <= CELL_CHARACTERS
        else display_value(value)
        for value in column.tolist()
    ]


def without_signed_zeros(numbers: Floats, number_format: str) -> Floats:
    """The numbers, with 0 for each that this format would show as a sign and only zeros.

    >>> without_signed_zeros(np.array([-0.4, 0.4, -0.6]), "#,##0")
    array([ 0. ,  0.4, -0.6])
    """
    if not (digits := _DIGITS.fullmatch(number_format.split(";")[0])):
        return numbers
    plus, decimals, percent = digits.groups("")
    half = 0.5 / 10 ** (len(decimals) + 2 * len(percent))
    return np.where(
        (numbers > -half) & (numbers <= 0 if not plus else numbers < half), 0.0, numbers
    )


def without_signed_zero(value: float | str, number_format: str) -> float | str:
    """The same for one value, which may be text or a whole number."""
    if not isinstance(value, float):
        return value
    return float(without_signed_zeros(np.array(value), number_format))


def column_block(row: int, column: int, values: list[CellValue], style: Style) -> Block:
    """Values written downwards from a cell."""
    # The collector would scan each of these small lists many times over, and they hold no cycles.
    collecting = gc.isenabled()
    gc.disable()
    try:
        return Block(Area(row, column, len(values)), [[value] for value in values], style)
    finally:
        if collecting:
            gc.enable()


def text_block(row: int, column: int, value: CellValue, style: Style, width: int = 1) -> Block:
    """One value, across `width` columns."""
    return Block(Area(row, column, 1, width), [[value]], style, merged=width > 1)


def sheet_of(page: Page) -> Sheet:
    """The cells that a host would read from this page once it is painted."""
    height = max((block.area.row + block.area.height for block in page.blocks), default=0)
    width = max((block.area.column + block.area.width for block in page.blocks), default=0)
    cells = np.empty((height, width), dtype=object)
    for block in page.blocks:
        area = Area(block.area.row, block.area.column) if block.merged else block.area
        cells[region(area)] = block.values
    return Sheet(page.name, cells)


def apply_patch(sheet: Sheet, patch: Patch) -> Sheet:
    """The cells that a host would read from this sheet once the patch is painted."""
    drawn = sheet_of(Page(patch.name, patch.blocks)).cells
    cells = np.empty(np.maximum(sheet.cells.shape, drawn.shape), dtype=object)
    cells[: sheet.cells.shape[0], : sheet.cells.shape[1]] = sheet.cells
    for area in patch.cleared:
        cells[region(area)] = None
    for block in patch.blocks:
        cells[region(block.area)] = drawn[region(block.area)]
    return Sheet(sheet.name, cells)


def region(area: Area) -> tuple[slice, slice]:
    """An area as an index into a sheet's cells."""
    return slice(area.row, area.row + area.height), slice(area.column, area.column + area.width)


def reference(sheet: str, area: Area) -> str:
    """An absolute reference for a formula. The sheet's name is quoted, so it stays a name.

    >>> reference("Bob's parts", Area(0, 0))
    "'Bob''s parts'!$A$1"
    """
    return "'{}'!{}".format(sheet.replace("'", "''"), area.a1(absolute=True))


def links_as_formulas(page: Page) -> None:
    """Make the page's links HYPERLINK formulas, which any host paints as it does the others."""
    for cell, sheet in page.links:
        for index, block in enumerate(page.blocks):
            if block.area[:2] == cell[:2]:
                target = literal("#" + reference(sheet, Area(0, 0)))
                formula = f"=HYPERLINK({target},{literal(block.values[0][0])})"
                page.blocks[index] = replace(block, formulas=[[formula]])
    page.links.clear()


def _shortened(text: str) -> str:
    notice = " [cut: too long for a cell]"
    return text[: CELL_CHARACTERS - len(notice)] + notice
