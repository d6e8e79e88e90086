"""Decodes what Commands.bas sends, which is a name and then its fields in a fixed order.

An add-in that an earlier release built sends the same names, so a name keeps its fields for good.
"""

import shutil
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from xlsparing.checks import Check, InputError
from xlsparing.commands import requests, selftest
from xlsparing.commands.requests import Destination, HostRequest, TemplateFile
from xlsparing.hosts.excel import cells
from xlsparing.hosts.excel.cells import Received
from xlsparing.hosts.excel.forwarding import vba_project
from xlsparing.tables.grid import Cell, Sheet

SELF_TEST_FOLDER = "xlsparing-self-test"
SELF_TEST_SHEET = "Self-test formulas"
PDF_DRAFT = "xlsparing-pages.xlsx"
_ON_MAC = (
    "On a Mac, New makes portable workbooks, in which the closed-form functions are built in. "
    "The other functions need Excel for Windows, or LibreOffice Calc."
)

# Why each function gave an error value while Explain recalculated its cell.
REASONS: list[str] = []


class Decoder:
    """Reads one message, and notes what Excel alone has to know when the reply is encoded.

    `protected` names the protected sheets. `upload` is the OneDrive or SharePoint address, if any,
    at which Excel is to save the file that is written. `clean_up` is done after the command.
    """

    def __init__(self, message: Sequence[Received], clean_up: ExitStack) -> None:
        self._fields = iter(message)
        self._clean_up = clean_up
        self.protected: list[str] = []
        self.upload = ""

    def decode(self) -> HostRequest | None:
        """The request. "listen" has none: it only tells us that Explain is about to calculate."""
        match name := self._text():
            case "press":
                simulate = self._flag()
                return requests.RunWorkbook(self._sheets_to_change(), simulate)
            case "reload":
                return self._refresh(workbook=self._text(), folders=self._text().splitlines())
            case "refresh":  # as the add-in of release 1.1.0 asks for it
                return self._refresh(workbook="", folders=[])
            case "clear":
                return requests.ClearExample(self._sheets_to_change())
            case "scenarios":
                return requests.AddScenarios(self._sheets_to_change())
            case "new":
                return self._new()
            case "sheet":
                return self._import_sheet()
            case "jobs":
                return requests.OfferJobs(_local_paths(self._text()))
            case "sheet_jobs":
                return requests.OfferJobs(self._sheet_called(self._text()))
            case "other_jobs":
                return requests.OfferOtherJobs(self._sheets())
            case "another":
                study, file = self._text(), self._template_file(self._text(), self._text())
                workbook = self._text()
                return requests.AnotherQuestion(study, file, self._sheets(), workbook)
            case "showall":
                return requests.ShowAllSheets(self._sheets_to_change())
            case "pdf":
                workbook, draft = self._text(), Path(self._text(), PDF_DRAFT)
                path = self._destination(self._text(), ".pdf").path
                return requests.PdfForFinance(self._sheets(), workbook, draft, path)
            case "purchasing":
                chosen = self._text()
                extension = ".csv" if chosen.lower().endswith(".csv") else ".xlsx"
                destination = self._destination(chosen, extension)
                return requests.FileForPurchasing(self._sheets(), destination)
            case "export":
                workbook, destination = self._text(), self._destination(self._text(), ".xlsx")
                return requests.ExportResults(self._sheets(), workbook, destination)
            case "share":
                copy = Path(self._text())
                self._clean_up.callback(copy.unlink, missing_ok=True)
                return requests.ShareWorkbook(copy, self._destination(self._text(), ".xlsx"))
            case "listen":
                REASONS.clear()
                return None
            case "explain":
                return self._explain()
            case "help":
                return requests.ShowHelp(_ON_MAC if self._flag() else "")
            case "selftest_workbook":
                return self._self_test_template()
            case "selftest_formulas":
                return requests.ListSelfTest(portable=self._flag())
            case "selftest_verdict":
                return self._self_test_verdict()
        raise KeyError(name)

    def _refresh(self, workbook: str, folders: Sequence[str]) -> requests.RefreshWorkbook:
        files, sheets = self._text(), self._sheets_to_change()
        return requests.RefreshWorkbook(sheets, _local_paths(files), workbook, folders)

    def _new(self) -> requests.NewTemplate | requests.ImportData:
        study, chosen, extension = self._text(), self._text(), self._text()
        files, file = _local_paths(self._text()), self._template_file(chosen, extension)
        if files:
            return requests.ImportData(study, file, files)
        return requests.NewTemplate(study, file)

    def _import_sheet(self) -> requests.ImportData:
        study, chosen, extension, name = self._text(), self._text(), self._text(), self._text()
        sheet = self._sheet_called(name)
        return requests.ImportData(study, self._template_file(chosen, extension), sheet)

    def _sheet_called(self, name: str) -> Sheet:
        return next(sheet for sheet in self._sheets() if sheet.name == name)

    def _explain(self) -> requests.ExplainCell:
        self._clean_up.callback(REASONS.clear)
        address, cell, on_mac = self._text(), self._rows()[0][0], self._flag()
        top, row = self._rows(), self._rows()[0]
        sheet, sheets = self._text(), self._sheets()
        return requests.ExplainCell(top, row, address, cell, tuple(REASONS), on_mac, sheet, sheets)

    def _self_test_template(self) -> requests.NewTemplate:
        folder, on_mac = Path(self._text(), SELF_TEST_FOLDER), self._flag()
        study = selftest.DROP_DOWN_STUDY if self._flag() else selftest.BUTTON_STUDY
        folder.mkdir(exist_ok=True)
        path = folder / f"{SELF_TEST_FOLDER}-{study}{'.xlsx' if on_mac else '.xlsm'}"
        return requests.NewTemplate(study, TemplateFile(path, vba_project, portable=on_mac))

    def _self_test_verdict(self) -> requests.JudgeSelfTest:
        version, scratch, on_mac, failure = self._text(), self._text(), self._flag(), self._text()
        faults = {
            "A study with a drop-down": self._text(),
            "Charts, views and printing": self._text(),
        }
        shutil.rmtree(Path(scratch, SELF_TEST_FOLDER), ignore_errors=True)
        sheets = {sheet.name: sheet for sheet in self._sheets()}
        computed = sheets.pop(SELF_TEST_SHEET)
        after_button = failure or list(sheets.values())
        return requests.JudgeSelfTest(f"Excel {version}", computed, after_button, on_mac, faults)

    def _template_file(self, chosen: str, extension: str) -> TemplateFile:
        path = self._destination(chosen, extension).path
        return TemplateFile(path, vba_project, portable=extension == ".xlsx")

    def _destination(self, chosen: str, extension: str) -> Destination:
        """Python cannot write to a web address, so that file is written here first."""
        if not chosen.lower().endswith(extension):
            chosen += extension
        if _is_web_address(chosen):
            if extension in (".pdf", ".csv"):  # only a workbook can be opened and saved there
                raise InputError(Check.error("jobs.local_only", suffix=extension))
            folder = Path(tempfile.gettempdir(), "xlsparing-upload")
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir(exist_ok=True)
            self.upload = chosen
            return Destination(folder / f"xlsparing{extension}", chosen)
        if Path(chosen).exists():
            raise InputError(Check.error("commands.destination_kept", path=chosen))
        return Destination(Path(chosen))

    # Each of these takes the next field. One that an earlier add-in does not send is blank.

    def _text(self) -> str:
        return str(next(self._fields, None) or "")

    def _flag(self) -> bool:
        return bool(next(self._fields, None))

    def _rows(self) -> list[list[Cell]]:
        return cells.rows(next(self._fields, None))

    def _sheets(self) -> list[Sheet]:
        """All the remaining fields: Reading.bas gives four for each sheet."""
        sheets = [
            cells.sheet(str(name), self._flag(), self._rows(), self._text())
            for name in self._fields
        ]
        self.protected = [sheet.name for sheet in sheets if sheet.origin.protected]
        return sheets

    def _sheets_to_change(self) -> list[Sheet]:
        """The same, after the field that says whether the workbook's structure is protected."""
        if self._flag():
            raise InputError(Check.error("commands.structure_protected"))
        return self._sheets()


def _local_paths(lines: str) -> list[Path]:
    names = lines.splitlines()
    if any(map(_is_web_address, names)):
        raise InputError(Check.error("commands.web_address"))
    return list(map(Path, names))


def _is_web_address(path: str) -> bool:
    return path.lower().startswith(("http://", "https://"))
