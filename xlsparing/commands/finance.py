"""PDF for finance: the management pages alone, as a workbook that a host turns into a PDF."""

import io
from typing import BinaryIO

from xlsparing import progress
from xlsparing.checks.prose import listed
from xlsparing.commands.export import differences, run_inputs, write_values
from xlsparing.commands.message_box import paragraphs
from xlsparing.commands.replies import PdfDrafted
from xlsparing.commands.requests import PdfFile, PdfForFinance
from xlsparing.files.saving import check_destination, replacing
from xlsparing.studies.alerts.reports import report_pages
from xlsparing.studies.framework import carried
from xlsparing.studies.framework.run import Run
from xlsparing.studies.framework.scenarios.reports import COMPARISON
from xlsparing.studies.framework.study import Study
from xlsparing.studies.stock.money import reports as money
from xlsparing.workbook.results import result_sheets
from xlsparing.workbook.template import start

PAGES = ("Results", money.SHEET, carried.SHEET, COMPARISON, report_pages.SHEET)


def pdf_for_finance(request: PdfForFinance) -> PdfDrafted:
    """The pages come from the inputs, so that a stale or edited sheet is never passed on."""
    check_destination(request.destination, ".pdf")
    last, study, run = run_inputs(request.sheets)
    with replacing(request.draft) as stream:
        names = _write_pages(study, run, f"from {request.workbook}", stream)
    message = paragraphs(
        f"{request.destination} has {listed(names)}.",
        start.RENDERER.words(run.result.sentences[0]),
        *differences(request.sheets, last),
    )
    return PdfDrafted(request.draft, request.destination, message)


def save_pdf(study: Study, run: Run, source: str, file: PdfFile) -> str:
    """Write the PDF with no spreadsheet open, and say what it has."""
    draft = io.BytesIO()
    names = _write_pages(study, run, source, draft)
    progress.report("Making the PDF", 0)
    content = file.convert(draft.getvalue())
    with replacing(file.path) as stream:
        stream.write(content)
    return f"{file.path} has {listed(names)}."


def _write_pages(study: Study, run: Run, source: str, stream: BinaryIO) -> list[str]:
    workbook = result_sheets.Workbook(on_paper=True)
    drawn, _ = result_sheets.draw_into(workbook, run.result, run.settings, source)
    pages = [page for name in PAGES for page in drawn if page.name == name]
    write_values(stream, pages, study.title)
    return [page.name for page in pages]
