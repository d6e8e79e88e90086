"""Explain: why a cell is an error, or why a row of a result has its quantity."""

import re
from collections.abc import Sequence

from xlsparing.checks import Phrase, Words
from xlsparing.commands.last_run import last_run
from xlsparing.commands.listed_rows import find_input_row, find_listed_row, is_named_after
from xlsparing.commands.message_box import paragraphs
from xlsparing.commands.recognition import recognise
from xlsparing.commands.replies import Explanation
from xlsparing.commands.requests import ExplainCell
from xlsparing.studies.framework.run import Run
from xlsparing.studies.framework.scenarios.reports import CHANGES
from xlsparing.studies.stock import simulation
from xlsparing.studies.stock.plan.from_cells import explain_cells
from xlsparing.tables.grid import CellError, column_number
from xlsparing.tables.values.cells import is_blank
from xlsparing.workbook.results import ownership
from xlsparing.workbook.template import record, start

MAX_CHARACTERS = 800  # Excel's message box cuts off a longer text


def explain_cell(request: ExplainCell) -> Explanation:
    """What our functions said comes first, since a formula may have hidden their error."""
    if request.reasons:
        return Explanation(paragraphs(*dict.fromkeys(request.reasons)))
    if isinstance(request.cell, CellError):
        return Explanation(_explain_error(request.address, request.cell, request.on_mac))
    if record.find(request.sheets) and not all(map(is_blank, request.row)):
        return _explain_in_template(request)
    if sentences := explain_cells(request.top, request.row):
        return _explanation(sentences)
    return _select_a_cell(request)


def _explain_in_template(request: ExplainCell) -> Explanation:
    template = recognise(request.sheets)
    is_input = any(sheet.name == request.sheet for sheet in template.contents.request.sheets)
    is_result = request.sheet in template.last.owned or any(
        sheet.name == request.sheet and ownership.is_ours(sheet) for sheet in request.sheets
    )
    if not (is_input or is_result):
        return _select_a_cell(request)
    if not template.last.run:
        return _nothing(Phrase("explain.not_run"))
    simulated = template.study.simulates and is_named_after(request.sheet, simulation.SHEET)
    if not (run := last_run(template, request.sheets, simulated)):
        return _nothing(Phrase("explain.inputs_changed"))
    return _explain_result(request, run) if is_result else _explain_input(request, run)


def _explain_result(request: ExplainCell, run: Run) -> Explanation:
    letters = re.match(r"\$?([A-Z]+)\$?\d", request.address.rpartition("!")[2])
    column = column_number(letters[1]) if letters else None
    found = find_listed_row(run.result.reports(), request.sheet, request.row, column)
    if found and found.differs:
        return _nothing(Phrase("explain.row_differs"))
    if not (found and (sentences := run.result.explain(found.row))):
        return _nothing(Phrase("explain.select_a_row"))
    if is_named_after(request.sheet, CHANGES):
        sentences = [Phrase("explain.main_run"), *sentences]
    return _explanation(sentences)


def _explain_input(request: ExplainCell, run: Run) -> Explanation:
    if not (row := find_input_row(run.tables, request.sheet, request.row)):
        return _select_a_cell(request)
    sentences = run.result.explain(row)
    return _explanation(sentences) if sentences else _nothing(Phrase("explain.not_planned"))


def _explanation(sentences: Sequence[Words]) -> Explanation:
    """As many of the sentences as fit, from the first."""
    texts = [start.RENDERER.words(sentence) for sentence in sentences]
    while len(message := " ".join(texts)) >= MAX_CHARACTERS and len(texts) > 1:
        texts.pop()
    return Explanation(message)


def _select_a_cell(request: ExplainCell) -> Explanation:
    return _nothing(Phrase("explain.select_a_cell", address=request.address or "This cell"))


def _nothing(why: Phrase) -> Explanation:
    return Explanation(start.RENDERER.words(why), explained=False)


def _explain_error(address: str, error: CellError, on_mac: bool) -> str:
    """An error for which none of our functions gave a reason."""
    if on_mac:
        return (
            f"{address} is {error}. In a portable workbook, #VALUE! means that an argument is not "
            "a number, and #NUM! that it is out of range; Help lists what each may be. Other "
            "workbooks' xlsparing functions give #N/A on a Mac: use New, or a copy made by Share."
        )
    if error.code == "#SPILL!":
        return f"{address} has several results, and no room. Clear the cells below and beside."
    if error.code == "#NAME?":
        return f"{address} has a name that Excel does not know. Check its spelling in Help."
    return (
        f"{address} is {error}, but no xlsparing function in it refused its arguments. "
        "Select the cells that its formula uses, and press Explain there."
    )
