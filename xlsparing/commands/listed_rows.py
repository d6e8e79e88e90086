"""Finds the row of a result, or of an input table, that some cells of a sheet show.

It goes by the places of the columns and by what is in them, so neither a sort nor a heading counts.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from xlsparing.commands.last_run import same_value
from xlsparing.studies.framework.explaining import SELECTED, Row
from xlsparing.studies.framework.report import Listing, Report
from xlsparing.tables.grid import Cell
from xlsparing.tables.table import Table
from xlsparing.tables.values.cells import as_text
from xlsparing.workbook.drawing.cells import (
    display_value,
    display_values,
    stored_value,
    without_signed_zero,
)
from xlsparing.workbook.page import CellValue

# The columns that say what a row is about, and those that tell the rows of one subject apart.
_SUBJECTS = ("part", "name", "what", "state", "policy", "option")
_QUALIFIERS = ("site", "from", "to", "aircraft_type", "serial", "aircraft", "operator", "measure")


@dataclass(frozen=True, eq=False)
class ListedRow:
    """The result's own row. It `differs` if the sheet has other numbers for its subject."""

    row: Row
    differs: bool = False


def is_named_after(sheet: str, report: str) -> bool:
    """A result sheet gets a number if its name is taken.

    >>> is_named_after("Plan 2", "Plan"), is_named_after("Report tables", "Report")
    (True, False)
    """
    return re.fullmatch(rf"{re.escape(report)}( \d+)?", sheet) is not None


def find_listed_row(
    reports: Sequence[Report], sheet: str, cells: Sequence[Cell], column: int | None
) -> ListedRow | None:
    """None if the cells name nothing in a list. A sheet that was renamed may be any report."""
    named = [report for report in reports if is_named_after(sheet, report.sheet)]
    listings = [s for report in named or reports for s in report.sections if isinstance(s, Listing)]
    shown, differing = list(map(stored_value, cells)), None
    for listing in listings:
        for row in _rows_of_subject(listing, shown):
            if column is not None and column < len(listing.columns):
                row = {**row, SELECTED: listing.columns[column].name}
            if _has_numbers(listing, row, shown):
                return ListedRow(row)
            differing = differing or ListedRow(row, differs=True)
    return differing


def _rows_of_subject(listing: Listing, shown: Sequence[CellValue]) -> Iterator[Row]:
    cells = {column.name: cell for column, cell in zip(listing.columns, shown, strict=False)}
    subject = next((name for name in cells if name in _SUBJECTS), None)
    if subject is None or cells[subject] is None:
        return
    frame = listing.frame
    for name in (subject, *(name for name in _QUALIFIERS if name in cells)):
        same = [same_value(value, cells[name]) for value in display_values(frame[name])]
        frame = frame.loc[pd.Series(same, frame.index, bool)]
    for row in frame.to_dict("records"):
        yield {str(name): value for name, value in row.items()}


def _has_numbers(listing: Listing, row: Row, shown: Sequence[CellValue]) -> bool:
    """A planner's note over a text or a blank changes no figure."""
    for column, cell in zip(listing.columns, shown, strict=False):
        value = display_value(row[column.name])
        if isinstance(value, int | float):
            drawn = without_signed_zero(value, column.number_format)
            if not (same_value(value, cell) or same_value(drawn, cell)):
                return False
        elif isinstance(cell, int | float):
            return False
    return True


def find_input_row(tables: Mapping[str, Table], sheet: str, cells: Sequence[Cell]) -> Row | None:
    """The part that a row of an input table names, with its site or aircraft type."""
    for table in tables.values():
        if table.sheet != sheet or table.turned:
            continue
        row = {
            name: as_text(cells[table.columns[name]])
            for name in ("part", "site", "aircraft_type")
            if name in table and name not in table.borrowed and table.columns[name] < len(cells)
        }
        if "part" in row and (table.texts("part") == row["part"]).any():
            return row
    return None
