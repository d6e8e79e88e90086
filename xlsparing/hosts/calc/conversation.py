"""Answers a job from the extension: decodes it, has the command done, and encodes the reply."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, assert_never

from xlsparing.commands import replies, requests, selftest
from xlsparing.commands.ahead import solve_ahead
from xlsparing.commands.dispatch import perform
from xlsparing.commands.requests import Destination, HostRequest, TemplateFile
from xlsparing.hosts.calc.cells import sheet_from
from xlsparing.hosts.calc.dialect import calc_formula
from xlsparing.hosts.calc.pages import encode_update
from xlsparing.hosts.excel.forwarding import vba_project
from xlsparing.tables.grid import Sheet
from xlsparing.workbook.page import Update

if TYPE_CHECKING:
    from xlsparing.hosts.calc.extension import messages

_IN_CALC = (
    "To get a range of results back, enter a formula with Ctrl+Shift+Enter. Stop gives up a run. "
    "If every function gives #N/A, run xlsparing doctor in a terminal."
)


def answer(job: messages.Job) -> messages.Reply:
    """The reply to the job's last request, or to the first that is refused."""
    for request in _decode(job):
        reply = perform(request)
        if isinstance(reply, replies.Refused):
            break
    encoded = _encode(reply)
    if job[0] == "explain" and isinstance(reply, replies.Explanation) and not reply.explained:
        encoded = "answer", ""  # an earlier extension has its own words for this
    solve_ahead(request, reply)
    return encoded


def _decode(job: messages.Job) -> list[HostRequest]:
    if job[0] == "press":
        return [requests.RunWorkbook(_sheets(job[1]), simulate=job[2])]
    if job[0] == "clear":
        return [requests.ClearExample(_sheets(job[1]))]
    if job[0] == "scenarios":
        return [requests.AddScenarios(_sheets(job[1]))]
    if job[0] == "refresh":
        sheets, files = _sheets(job[1]), list(map(Path, job[2]))
        if len(job) == 3:
            return [requests.RefreshWorkbook(sheets, files)]
        return [requests.RefreshWorkbook(sheets, files, workbook=job[3], backup_folders=job[4])]
    if job[0] == "template":
        _, study, destination, data = job
        if not data:
            return [requests.NewTemplate(study, _template_file(destination))]
        return [requests.ImportData(study, _template_file(destination), _source(data))]
    if job[0] == "jobs":
        return [requests.OfferJobs(_source(job[1]))]
    if job[0] == "other_jobs":
        return [requests.OfferOtherJobs(_sheets(job[1]))]
    if job[0] == "another":
        file = _template_file(job[2])
        return [requests.AnotherQuestion(job[1], file, _sheets(job[3]), workbook=job[4])]
    if job[0] == "pdf":
        return [requests.PdfForFinance(_sheets(job[1]), job[2], Path(job[3]), Path(job[4]))]
    if job[0] == "purchasing":
        return [requests.FileForPurchasing(_sheets(job[1]), Destination(Path(job[2])))]
    if job[0] == "show_all":
        return [requests.ShowAllSheets(_sheets(job[1]))]
    if job[0] == "share":
        return [requests.ShareWorkbook(Path(job[1]), Destination(Path(job[2])))]
    if job[0] == "export":
        return [requests.ExportResults(_sheets(job[1]), job[2], Destination(Path(job[3])))]
    if job[0] == "explain":
        return [requests.ExplainCell(top=job[1], row=job[2])]
    if job[0] == "explain_row":
        _, top, row, address, sheet, read = job
        return [requests.ExplainCell(top, row, address, sheet=sheet, sheets=_sheets(read))]
    if job[0] == "help":
        return [requests.ShowHelp(_IN_CALC)]
    if job[0] == "selftest_cases":
        template = requests.NewTemplate(selftest.BUTTON_STUDY, _template_file(job[1]))
        return [template, requests.ListSelfTest()]
    if job[0] == "selftest_verdict":
        _, host, computed, pressed = job
        after_button = pressed if isinstance(pressed, str) else _sheets(pressed)
        return [requests.JudgeSelfTest(host, sheet_from(computed), after_button)]
    raise KeyError(job[0])


def _sheets(read: messages.Sheets) -> list[Sheet]:
    return list(map(sheet_from, read))


def _source(data: messages.Paths | messages.Sheet) -> list[Path] | Sheet:
    return sheet_from(data) if isinstance(data, Mapping) else list(map(Path, data))


def _template_file(path: str) -> TemplateFile:
    """A template that is made in Calc has Excel's macros too, so that it can be passed on."""
    return TemplateFile(Path(path), vba_project)


def _encode(reply: replies.HostReply) -> messages.Reply:
    match reply:
        case replies.Refused():
            return "refusal", reply.message
        case Update():
            return "answer", encode_update(reply)
        case replies.FilesWanted():
            return "answer", None
        case replies.JobsOffered():
            jobs = [(job.study, job.words, job.served) for job in reply.jobs]
            offer: messages.Offer = {"question": reply.question, "note": reply.note, "jobs": jobs}
            return "answer", offer
        case replies.TemplateWritten() | replies.CopyWritten() | replies.PdfDrafted():
            return "answer", reply.message
        case replies.Explanation():
            return "answer", reply.message
        case replies.NewSheet():
            return "answer", encode_update(Update([reply.page], [], reply.message))
        case replies.Formulas():
            return "answer", [(calc_formula(text), tuple(area)) for text, area in reply.entries]
        case _:
            assert_never(reply)
