"""Changes some cells of a planner's own sheet, and leaves the rest as it is."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from com.sun.star.sheet.CellFlags import FORMULA, OBJECTS

from . import sheet_setup, styling
from .formulas import bound, fill
from .office import area_of, assign, cells_of
from .reading import CELLS_AT_ONCE

ALL_BUT_DRAWINGS = 0x3FF & ~OBJECTS


def apply_patch(document: Any, patch: dict[str, Any], report: Callable[[str, float], None]) -> None:
    """Make a patch's changes, in its order."""
    sheet = document.Sheets.getByName(patch["name"])
    for area in patch["cleared"]:
        cells_of(sheet, area).merge(False)
        cells_of(sheet, area).clearContents(ALL_BUT_DRAWINGS)
    for column, code in patch["formats"]:
        sheet.Columns.getByIndex(column).NumberFormat = styling.number_format(document, code)
    for number, block in enumerate(patch["blocks"]):
        report(f"Fitting {patch['name']}", number / len(patch["blocks"]))
        if block["formulas"]:
            rows = tuple(tuple(map(bound, row)) for row in block["rows"])
            cells = cells_of(sheet, (block["row"], block["column"], len(rows), len(rows[0])))
            cells.NumberFormat = 0  # a cell formatted as text would keep the formula as text
            fill(cells, rows)
        else:
            list(write_block(sheet, block))
    styling.apply_styles(document, sheet, patch)
    for area in patch["merged"]:
        cells_of(sheet, area).merge(True)
    sheet_setup.set_sizes(sheet, patch)
    for rule in patch["rules"]:
        styling.set_validation(sheet, rule)
    if patch["table"]:
        release_tables(document)
        for table in _released_tables(document):
            if table.DataArea.Sheet == sheet.RangeAddress.Sheet:
                table.DataArea = cells_of(sheet, patch["table"]).RangeAddress


def write_block(sheet: Any, block: dict[str, Any]) -> Iterator[None]:
    """Write a block in slices, between which the window can be redrawn."""
    rows, width = block["rows"], len(block["rows"][0])
    step = max(1, CELLS_AT_ONCE // width)
    for first in range(0, len(rows), step):
        some = rows[first : first + step]
        cells = cells_of(sheet, (block["row"] + first, block["column"], len(some), width))
        if block["formulas"]:
            cells.setFormulaArray(tuple(tuple(map(bound, row)) for row in some))
        else:  # setDataArray never takes text for a number or a formula
            cells.setDataArray(some)
        yield


def release_tables(document: Any) -> None:
    """Take away the named tables of release 1.0.0, which Calc sorts without what was added to them.

    One that a formula names has to stay. It is stretched over all that adjoins it.
    """
    for table in _released_tables(document):
        if _is_named_in_a_formula(document, table.Name):
            sheet = document.Sheets.getByIndex(table.DataArea.Sheet)
            cursor = sheet.createCursorByRange(cells_of(sheet, area_of(table.DataArea)))
            cursor.collapseToCurrentRegion()
            table.DataArea = cursor.RangeAddress
        else:
            document.DatabaseRanges.removeByName(table.Name)


def _released_tables(document: Any) -> list[Any]:
    names = "Parts Bases Removals Installed Components Plan Options States Observed"
    ranges = document.DatabaseRanges
    return [
        ranges.getByName(f"{name}Table")
        for name in names.split()
        if ranges.hasByName(f"{name}Table")
    ]


def _is_named_in_a_formula(document: Any, name: str) -> bool:
    for sheet in document.Sheets:
        formulas = sheet.queryContentCells(FORMULA)
        search = formulas.createSearchDescriptor()
        assign(search, SearchString=name, SearchType=0)
        if formulas.Count and formulas.findFirst(search) is not None:
            return True
    return any(name.lower() in each.Content.lower() for each in document.NamedRanges)
