"""File for purchasing: saves what to order, with its headings in row 1 and nothing else."""

import csv
import datetime as dt
import io
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

import pandas as pd

from xlsparing.checks import Check, InputError
from xlsparing.checks.prose import counted
from xlsparing.commands.export import differences, run_inputs
from xlsparing.commands.message_box import list_checks, paragraphs
from xlsparing.commands.order_table import order_of
from xlsparing.commands.outputs import check_output
from xlsparing.commands.replies import CopyWritten
from xlsparing.commands.requests import FileForPurchasing
from xlsparing.files.saving import check_destination, replacing
from xlsparing.studies.framework.report import Listing
from xlsparing.tables.grid import Area
from xlsparing.workbook.drawing.cells import column_block, display_value, text_block
from xlsparing.workbook.drawing.sizes import MAX_TEXT_WIDTH, column_width
from xlsparing.workbook.form import Form
from xlsparing.workbook.page import CellValue, Page, Style
from xlsparing.workbook.xlsx import writer
from xlsparing.workbook.xlsx.long_tables import is_as_written

SHEET = "Order"
_FORMULA_STARTS = ("=", "+", "-", "@")


def file_for_purchasing(request: FileForPurchasing) -> CopyWritten:
    """The order comes from the inputs, so that a stale or edited list is never passed on."""
    path = request.destination.path
    check_order_file(path, [])
    last, study, run = run_inputs(request.sheets)
    said = save_order(order_of(study, run), path, str(request.destination))
    # The file has no room for what could make it wrong, so its sender is told.
    cautions = list_checks([check for check in run.result.checks if check.prominent])
    return CopyWritten(path, paragraphs(said, *differences(request.sheets, last), cautions))


def check_order_file(path: Path, sources: Sequence[Path]) -> None:
    """Refuse, before any long work, a name that cannot or must not be written."""
    if path.suffix.lower() == ".csv":
        check_destination(path, ".csv", sources)
    elif path.suffix.lower() == ".xlsx" or path.is_dir():
        check_output(path, sources)
    else:
        raise InputError(Check.error("jobs.purchasing_suffix", path=str(path)))


def may_hold_work(path: Path) -> bool:
    """Whether a file is there that someone may have typed in. A .csv never shows if they have."""
    return path.is_file() and path.stat().st_size > 0 and not is_as_written(path)


def save_order(order: Listing, path: Path, called: str) -> str:
    """Write the table in the form that the name gives, and say what it has."""
    with replacing(path) as stream:
        if path.suffix.lower() == ".csv":
            remarks = _write_csv(order, stream)
        else:
            remarks = []
            writer.write(stream, [Form(_page(order))], SHEET)
    return " ".join([*_describe(order, called), *remarks])


def _describe(order: Listing, called: str) -> list[str]:
    frame, names = order.frame, [column.name for column in order.columns]
    units = counted(int(frame["quantity"].sum()), "unit")
    said = f"{called} has {counted(len(frame), 'line')} to order: {units}"
    if "cost" not in names:
        return [f"{said}."]
    currency = f" {frame['currency'].iloc[0]}" if "currency" in names else ""
    sentences = [f"{said}, for {frame['cost'].sum():,.2f}{currency}."]
    if unpriced := int(frame["cost"].isna().sum()):
        sentences.append(f"That leaves out {counted(unpriced, 'line')} with no price.")
    if not currency:
        sentences.append("It has no Currency column, since that setting is blank.")
    return sentences


def _page(order: Listing) -> Page:
    page = Page(SHEET, frozen=(1, 0), landscape=True)
    for at, column in enumerate(order.columns):
        values = list(map(display_value, order.frame[column.name].tolist()))
        style = Style(column.number_format)
        heading = replace(style, number_format="@", bold=True)
        page.blocks += [
            text_block(0, at, column.heading, heading),
            column_block(1, at, values, style),
        ]
        width = column_width(column.heading, values, column.number_format)
        page.widths.append(min(max(width, len(column.heading) + 2), MAX_TEXT_WIDTH))
    page.print_area = Area(0, 0, len(order.frame) + 1, len(order.columns))
    return page


def _write_csv(order: Listing, stream: BinaryIO) -> list[str]:
    """Text is in quotes and numbers are not. Gives what the planner must know of the file."""
    columns = [[c.heading, *map(_csv_value, order.frame[c.name].tolist())] for c in order.columns]
    text = io.StringIO()
    rows = zip(*(map(_disarmed, column) for column in columns), strict=True)
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(rows)
    stream.write(text.getvalue().encode("utf-8-sig", "replace"))
    texts = [cell for column in columns for cell in column if isinstance(cell, str)]
    remarks = []
    if changed := sum(_disarmed(cell) != cell for cell in texts):
        remarks.append(
            f"An apostrophe was put before {counted(changed, 'text')} that a spreadsheet would "
            "take for a formula. An .xlsx needs none."
        )
    if any(cell.startswith("0") and cell[1:].isdigit() for cell in texts):
        remarks.append(
            "Its leading zeros are kept, but Excel drops them when it opens a .csv. For a person "
            "to read, save an .xlsx."
        )
    return remarks


def _csv_value(value: object) -> CellValue:
    if value is pd.NaT:
        return None
    if isinstance(value, dt.datetime) and value.time() == dt.time():
        return value.date().isoformat()
    if isinstance(value, dt.date | dt.time):
        return value.isoformat()
    shown = display_value(value)
    if isinstance(shown, float):
        shown = float(f"{shown:.15g}")  # as a spreadsheet shows it, so that 3 × 0.1 is 0.3
        return int(shown) if shown.is_integer() else shown
    return shown


def _disarmed(cell: CellValue) -> CellValue:
    risky = isinstance(cell, str) and cell.lstrip().startswith(_FORMULA_STARTS)
    return f"'{cell}" if risky else cell
