"""Solves a long list that was just imported or refreshed, while the host opens or paints it.

The next command is nearly always Optimize or Export. With the same settings it finds its result
ready, and with others it still finds the forecast fitted.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from xlsparing.checks import InputError
from xlsparing.commands.memory import remembering, work_ahead
from xlsparing.commands.recognition import recognise
from xlsparing.commands.replies import HostReply, TemplateWritten
from xlsparing.commands.requests import AnotherQuestion, HostRequest, ImportData, RefreshWorkbook
from xlsparing.studies.framework.run import run_study
from xlsparing.tables.grid import Sheet
from xlsparing.workbook.drawing.cells import apply_patch, sheet_of
from xlsparing.workbook.page import Update

MIN_CELLS = 50_000  # a shorter list is solved before anybody has begun to wait


def solve_ahead(request: HostRequest, reply: HostReply) -> None:
    """Start on the workbook that this `reply` makes, if it has new data."""
    match request, reply:
        case ImportData() | AnotherQuestion(), TemplateWritten(pages=pages):
            sheets: Sequence[Sheet] = []
            update = Update(list(pages), [], "")
        case RefreshWorkbook(sheets=sheets), Update() as update:
            pass
        case _:
            return
    blocks = [block for page in update.pages for block in page.blocks]
    blocks += [block for patch in update.patches for block in patch.blocks]
    if sum(block.area.height * block.area.width for block in blocks) >= MIN_CELLS:
        work_ahead(partial(_solve, sheets, update))


def _solve(sheets: Sequence[Sheet], update: Update) -> None:
    after = {sheet.name: sheet for sheet in sheets if sheet.name not in update.remove}
    after |= {patch.name: apply_patch(after[patch.name], patch) for patch in update.patches}
    after |= {page.name: sheet_of(page) for page in update.pages}
    _, study, contents = recognise(list(after.values()))
    try:
        run_study(remembering(study), contents.request).result.reports()
    except InputError:  # most likely for want of a goal, which the forecast does not hang on
        run_study(
            remembering(study), replace(contents.request, overrides={"budget": 0}, brief=True)
        )
