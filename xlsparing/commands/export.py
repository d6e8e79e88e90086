"""Export results: a workbook's results alone, as values, for people who only read them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import BinaryIO

from xlsparing.checks.prose import listed
from xlsparing.commands.memory import remembering
from xlsparing.commands.message_box import paragraphs
from xlsparing.commands.outputs import check_output
from xlsparing.commands.recognition import recognise
from xlsparing.commands.replies import CopyWritten
from xlsparing.commands.requests import ExportResults
from xlsparing.files.saving import replacing
from xlsparing.studies.framework.run import Run, run_study
from xlsparing.studies.framework.study import Study
from xlsparing.tables.grid import Sheet
from xlsparing.workbook.form import Form
from xlsparing.workbook.page import Page
from xlsparing.workbook.results import freshness, ownership, result_sheets
from xlsparing.workbook.template import start
from xlsparing.workbook.template.record import Record
from xlsparing.workbook.xlsx import writer


def export_results(request: ExportResults) -> CopyWritten:
    """Write the results of an open workbook's inputs.

    They come from the inputs, so that a stale or edited sheet is never what gets passed on.
    """
    sheets, destination = request.sheets, request.destination
    check_output(destination.path, [])
    last, study, run = run_inputs(sheets)
    pages = result_sheets.draw(run.result, run.settings, f"from {request.workbook}")
    with replacing(destination.path) as stream:
        write_values(stream, pages, study.title)
    said = f"{destination} has the results as values, with no formulas, macros or input sheets."
    answer = start.RENDERER.words(run.result.sentences[0])
    return CopyWritten(destination.path, paragraphs(said, answer, *differences(sheets, last)))


def run_inputs(sheets: Sequence[Sheet]) -> tuple[Record, Study, Run]:
    """Solve an open workbook as it is now, with a simulation if its last run had one."""
    last, study, contents = recognise(sheets)
    simulated = study.simulates and any(name.startswith("Simulation") for name in last.owned)
    request = replace(contents.request, overrides={"simulate": True} if simulated else {})
    return last, study, run_study(remembering(study), request)


def write_values(stream: BinaryIO, pages: Sequence[Page], title: str) -> None:
    """Write result pages as a workbook with no formulas."""
    writer.write(stream, [Form(_values_only(page)) for page in pages], title)


def _values_only(page: Page) -> Page:
    """A chart that has a drop-down keeps its first choice."""
    blocks = [replace(block, formulas=None) for block in page.blocks]
    return replace(page, blocks=blocks, selectors=[])


def differences(sheets: Sequence[Sheet], last: Record) -> list[str]:
    """How what is passed on may differ from the result sheets that the planner sees."""
    shown = [sheet for sheet in sheets if sheet.name in last.owned]
    said = []
    if any(freshness.CHANGED in sheet.cells[:4, :1].ravel().tolist() for sheet in shown):
        said.append(
            "The inputs have changed since the last run. The export is of the inputs as they are "
            "now, so it may differ from this workbook's result sheets until you run again."
        )
    untouched = ownership.untouched_sheets(shown, last.owned)
    if edited := [sheet.name for sheet in shown if sheet.name not in untouched]:
        said.append(f"What was typed on {listed(edited)} is not in the export.")
    return said
