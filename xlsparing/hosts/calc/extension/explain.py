"""Explain: why the selected cell is an error, or why a row of a plan has its quantity."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from com.sun.star.sheet.FormulaResult import ERROR

from .dialogs import show_message
from .formulas import enter_again
from .functions import Reasons
from .link import UserError
from .office import cells_of, untracked_changes
from .reading import read_workbook

if TYPE_CHECKING:
    from .tasks import Steps, Task

MAX_NAMED = 5
TOP_ROWS, COLUMNS = 30, 200  # within which a list has its headings


def explain(task: Task) -> Steps:
    """Calculate the cell again, listening to the functions that it calls."""
    cell = _selected_cell(task.document)
    name = _name(cell)
    if cell.Type.value != "FORMULA":
        top, row = (
            cells_of(cell.Spreadsheet, (first, 0, height, COLUMNS)).getDataArray()
            for first, height in ((0, TOP_ROWS), (cell.CellAddress.Row, 1))
        )
        sheets = read_workbook(task.document, task.report)
        said: str = yield ("explain_row", top, row[0], name, cell.Spreadsheet.Name, sheets)
        show_message(task.frame, said)
        return
    if cell.Spreadsheet.isProtected():
        raise UserError("Explain must calculate the cell again. Switch off Tools > Protect Sheet.")
    with Reasons() as reasons, untracked_changes(task.document):
        enter_again(cell)
        failed = cell.getError()
    if not failed:
        show_message(task.frame, f"{name} is not an error.")
        return
    lines = list(dict.fromkeys(reasons)) or [_from_calc(cell)]
    show_message(task.frame, "\n\n".join([f"{name} shows {cell.String}.", *lines]))


def _selected_cell(document: Any) -> Any:
    selection = document.CurrentSelection
    if not hasattr(selection, "getCellByPosition"):
        raise UserError("Select one cell that shows an error, then choose Explain.")
    return selection.getCellByPosition(0, 0)


def _from_calc(cell: Any) -> str:
    """Calc does not call an add-in at all when an argument is an error."""
    failing = cell.queryPrecedents(False).queryFormulaCells(ERROR)
    sources = []
    for each in failing.Cells:
        if each.AbsoluteName != cell.AbsoluteName:
            sources.append(f"{_name(each)} ({each.String})")
        if len(sources) == MAX_NAMED:
            break
    if sources:
        return f"It uses cells that are errors: {', '.join(sources)}. Explain those first."
    return (
        "The error is Calc's own, not from an xlsparing function. Check the spelling of each name "
        "and the number of arguments in Insert > Function."
    )


def _name(cell: Any) -> str:
    sheet, _, address = cell.AbsoluteName.rpartition(".")
    return f"{sheet[1:]}!{address.replace('$', '')}"
