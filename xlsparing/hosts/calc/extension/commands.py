"""The commands of the menu and the buttons."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any

import uno
import unohelper
from com.sun.star.io import IOException
from com.sun.star.util import XModifyListener

from . import dialogs, office
from .backups import EarlyBackup, backup_places
from .configuration import FORMULAS, JOBS
from .job_list import choose_job
from .link import UserError
from .painting import changed_sheets, check_writable, paint
from .reading import cells_to_read, read_cells, read_workbook
from .saved import shorten_names
from .tables import add_tables

if TYPE_CHECKING:
    from collections.abc import Callable, Generator

    from .messages import Job, Sheet, Update
    from .tasks import Steps, Task


def run(task: Task) -> Steps:
    """The template's main button."""
    yield from press(task, task.document, simulating=False)


def simulate(task: Task) -> Steps:
    """The Simulate button."""
    yield from press(task, task.document, simulating=True)


def press(task: Task, document: Any, simulating: bool) -> Steps:
    """Read the workbook, have the worker solve it, and paint the results."""
    yield from _update(task, document, lambda sheets: ("press", sheets, simulating))


def refresh(task: Task) -> Steps:
    """Read a newer file into this workbook, or read a refused one again from its copy."""
    workbook, folders = backup_places(task.document)
    files = _given(task)

    def job(sheets: list[Sheet]) -> Job:
        add_tables(task.document, sheets)
        task.meanwhile = backup.save if files else None
        return "refresh", sheets, files, workbook, folders

    with EarlyBackup(task.document) as backup:
        update = yield from _update(task, task.document, job, backup)
        if update is None and (files := dialogs.choose_sources("Choose the file to refresh from")):
            update = yield from _update(task, task.document, job, backup)
    _show_message_of(task, update)


def clear(task: Task) -> Steps:
    """Take the example's rows and settings out of this workbook."""
    update = yield from _update(task, task.document, lambda sheets: ("clear", sheets))
    _show_message_of(task, update)


def scenarios(task: Task) -> Steps:
    """Add a sheet on which to list scenarios."""
    update = yield from _update(task, task.document, lambda sheets: ("scenarios", sheets))
    _show_message_of(task, update)


def show_all(task: Task) -> Steps:
    """Show every sheet that is meant for people."""
    update = yield from _update(task, task.document, lambda sheets: ("show_all", sheets))
    _show_message_of(task, update)


def _show_message_of(task: Task, update: Update | None) -> None:
    if update:
        dialogs.show_message(task.frame, update["message"])


def _update(
    task: Task,
    document: Any,
    make_job: Callable[[list[Sheet]], Job],
    backup: EarlyBackup | None = None,
) -> Generator[Job, Any, Update | None]:
    """Paint what a job makes of the workbook's sheets, if anything, and give that update."""
    check_writable(document, [])
    while True:
        office.finish_typing(document)
        sheets = read_workbook(document, task.report)
        job = make_job(sheets)
        with _Edits(document) as edits:
            update: Update | None = yield job
            office.finish_typing(document)
        if update is None:
            return None
        # Calc stays usable meanwhile. Typing on a result sheet makes it the planner's: ask again.
        if not edits.made or _replaced_sheets_match(task, document, update, sheets):
            break
    check_writable(document, changed_sheets(update))  # so that a refusal leaves no copy
    if backup and update["backup"] and not edits.made and backup.keep_as(Path(update["backup"])):
        update["backup"] = ""
    paint(document, update, task.report)
    return update


def new(task: Task) -> Steps:
    """Save a fresh template, and open it."""
    yield from _template(task, [])


def import_(task: Task) -> Steps:
    """Save a template that holds the planner's own tables, and open it."""
    JOBS.warm_up(("explain", (), ()))  # while the planner chooses the files
    if sources := _given(task) or dialogs.choose_sources("Choose the file to import"):
        yield from _template(task, sources)


def import_sheet(task: Task) -> Steps:
    """The same, from the sheet in front."""
    document = task.document
    office.finish_typing(document)
    document.calculate()
    cells = office.used_cells(document.CurrentController.ActiveSheet)
    yield from _template(task, read_cells(document, cells, task.report))


def another_question(task: Task) -> Steps:
    """Save a workbook for another job from this one's data, and open it."""
    sheets = _read(task)
    study = task.study or choose_job(task.frame, (yield ("other_jobs", sheets)))
    if study and (destination := _new_workbook(task, study)):
        _open(destination, (yield ("another", study, destination, sheets, task.document.Title)))


def share(task: Task) -> Steps:
    """Save a copy that works without xlsparing."""
    name = f"{Path(task.document.Title).stem} (shared).xlsx"
    destination = _destination(task, "Save a copy to share", name)
    if destination:
        office.finish_typing(task.document)
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder, "copy.xlsx")
            as_xlsx = office.properties(FilterName="Calc MS Excel 2007 XML")
            task.document.storeToURL(uno.systemPathToFileUrl(str(copy)), as_xlsx)
            shorten_names(copy)
            message: str = yield ("share", str(copy), destination)
        dialogs.show_message(task.frame, message)


def export(task: Task) -> Steps:
    """Save the results alone, as values."""
    title = task.document.Title
    destination = _destination(task, "Export the results", f"{Path(title).stem} (results).xlsx")
    if destination:
        message: str = yield ("export", _read(task), title, destination)
        dialogs.show_message(task.frame, message)


def pdf_for_finance(task: Task) -> Steps:
    """Save the management pages alone, as a PDF."""
    title = task.document.Title
    destination = _destination(task, "Save the PDF for finance", f"{Path(title).stem}.pdf")
    if destination:
        with tempfile.TemporaryDirectory() as folder:
            draft = str(Path(folder, "pages.xlsx"))
            message: str = yield ("pdf", _read(task), title, draft, destination)
            _export_pdf(draft, destination)
        dialogs.show_message(task.frame, message)


def _export_pdf(draft: str, destination: str) -> None:
    pages = office.open_file(draft, Hidden=True)
    try:
        as_pdf = office.properties(FilterName="calc_pdf_Export")
        pages.storeToURL(uno.systemPathToFileUrl(destination), as_pdf)
    except IOException:
        raise UserError(
            f"Calc could not write {destination}. Close it if it is open, or choose another name."
        ) from None
    finally:
        pages.close(True)


def file_for_purchasing(task: Task) -> Steps:
    """Save what to order, as one plain table."""
    name = f"{Path(task.document.Title).stem} (order).xlsx"
    destination = _destination(task, "Save the file for purchasing", name, ".csv")
    if destination:
        message: str = yield ("purchasing", _read(task), destination)
        dialogs.show_message(task.frame, message)


def help_(task: Task) -> Steps:
    """A page on the commands and functions."""
    show_page(task, (yield ("help",)))


def show_page(task: Task, update: Update) -> None:
    """Paint in a workbook of its own, which closes without a question."""
    document = office.load("private:factory/scalc")
    paint(document, {**update, "remove": list(document.Sheets.ElementNames)}, task.report)
    document.setTitle(f"xlsparing {update['pages'][0]['name']}")
    document.setModified(False)


def _given(task: Task) -> list[str]:
    return [task.paths["Source"]] if "Source" in task.paths else []


def _read(task: Task) -> list[Sheet]:
    office.finish_typing(task.document)
    return read_workbook(task.document, task.report)


def _template(task: Task, sources: list[str] | Sheet) -> Steps:
    study = task.study or choose_job(task.frame, (yield ("jobs", sources)))
    if study and (destination := _new_workbook(task, study)):
        _open(destination, (yield ("template", study, destination, sources)))


def _new_workbook(task: Task, study: str) -> str | None:
    destination = _destination(task, "Save the new workbook", f"{study}.xlsm")
    if destination:
        FORMULAS.warm_up(("evaluate", "EBO", (1.0, 1.0)))  # ready by the time the file opens
    return destination


def _open(path: str, notes: str) -> None:
    document = office.open_file(path)
    if notes:
        dialogs.show_message(document.CurrentController.Frame, notes)


def _destination(task: Task, title: str, name: str, *other_suffixes: str) -> str | None:
    path = task.paths.get("Destination") or dialogs.choose_destination(title, name, *other_suffixes)
    if path and any(_is_at(document, Path(path)) for document in office.workbooks()):
        raise UserError(f"{Path(path).name} is open. Close it first, or choose another name.")
    return path


def _is_at(document: Any, path: Path) -> bool:
    file = office.file_of(document)
    return file is not None and file.resolve() == path.resolve()


def _replaced_sheets_match(task: Task, document: Any, update: Update, sheets: list[Sheet]) -> bool:
    then = {sheet["name"]: sheet["rows"] for sheet in sheets}
    names = [page["name"] for page in update["pages"] if not page["hidden"]] + update["remove"]
    names += [patch["name"] for patch in update["patches"]]
    now = (document.Sheets.getByName(name) for name in names if document.Sheets.hasByName(name))
    return all(
        read_cells(document, cells_to_read(sheet), task.report)["rows"] == then.get(sheet.Name)
        for sheet in now
    )


class _Edits(unohelper.Base, XModifyListener):
    """Notes whether a workbook changes inside a `with` block."""

    def __init__(self, document: Any) -> None:
        self._document = document
        self.made = False

    def __enter__(self) -> _Edits:
        self._document.addModifyListener(self)
        return self

    def __exit__(self, *_: object) -> None:
        self._document.removeModifyListener(self)

    def modified(self, event: Any) -> None:
        self.made = True

    def disposing(self, event: Any) -> None:
        pass
