"""Paints an update into an open workbook, whole or not at all.

Each page is first drawn on a hidden draft sheet, and its charts beside the old ones. A failure
until then is undone by deleting what was added. Only then is each real sheet cleared and the draft
copied over it, which leaves the planner's references to that sheet as they are. A sheet that
is new needs no draft, since deleting it undoes all.
"""

from __future__ import annotations

import uuid
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import sheet_setup, styling
from .backups import save_backup
from .charts import add_chart, remove_charts
from .link import UserError
from .office import calculation_put_off, cells_of
from .patching import ALL_BUT_DRAWINGS, apply_patch, write_block

if TYPE_CHECKING:
    from .messages import Page, Patch, Update

    Report = Callable[[str, float], None]  # which Python 3.8 cannot evaluate


def paint(document: Any, update: Update, report: Report) -> None:
    """Replace or add each page's sheet, remove those that are no longer wanted, show the first."""
    sheets, pages, patches = document.Sheets, update["pages"], update["patches"]
    check_writable(document, changed_sheets(update))
    if update["backup"]:
        report("Keeping a copy", 0)
        save_backup(document, Path(update["backup"]))
    to_hide = list(update["hide"])  # only once its view is set, for which a sheet must be shown
    active_sheet = document.CurrentController.ActiveSheet
    with _locked(document), ExitStack() as drafts:
        with ExitStack() as undo:
            undo.callback(document.CurrentController.setActiveSheet, active_sheet)
            new = {page["name"] for page in pages if not sheets.hasByName(page["name"])}
            for page in pages:
                if page["name"] in new:
                    _add_sheet(sheets, page["name"], undo)
            drafted = []
            for page in pages:
                old_charts = _charts(sheets, page)
                if page["name"] in new:
                    _draft(document, page, sheets.getByName(page["name"]), undo, report)
                    continue
                draft = _add_sheet(sheets, _unique_name(), drafts)
                draft.IsVisible = False
                _draft(document, page, draft, undo, report)
                sheet_setup.reset_filter(document, draft)
                drafted.append((page, old_charts, draft))
            for patch in patches:
                _keep_copy(sheets, patch, drafts, undo)
                apply_patch(document, patch, report)
            undo.pop_all()
        for page, old_charts, draft in drafted:
            _replace(document, page, draft, old_charts)
        for page in pages:
            sheet = sheets.getByName(page["name"])
            sheet_setup.set_names(document, sheet, page)
            if page["folded"] and not sheet.IsVisible:
                to_hide.append(page["name"])
            sheet.IsVisible = not page["hidden"]
        if active_sheet.Name in update["remove"] and sheets.getByIndex(0).IsVisible:
            document.CurrentController.setActiveSheet(sheets.getByIndex(0))
        for name in filter(sheets.hasByName, update["remove"]):
            sheets.removeByName(name)
    for page in reversed(pages):
        if not page["hidden"]:
            sheet_setup.set_view(document.CurrentController, sheets.getByName(page["name"]), page)
    for names, visible in ((update["show"], True), (to_hide, False)):
        for name in filter(sheets.hasByName, names):
            sheets.getByName(name).IsVisible = visible
    document.UndoManager.clear()  # its steps refer to cells that are gone


def changed_sheets(update: Update) -> list[str]:
    """The name of every sheet that is written on or deleted."""
    written = [page["name"] for page in update["pages"]]
    return written + [patch["name"] for patch in update["patches"]] + update["remove"]


def check_writable(document: Any, names: list[str]) -> None:
    """Refuse a workbook in which these sheets cannot be written."""
    if document.isReadonly():
        raise UserError("This workbook is read-only. Choose Edit > Edit Mode, or save a copy.")
    if document.isProtected():
        raise UserError(
            "This workbook's structure is protected, so no sheet can be added. "
            "Switch off Tools > Protect Spreadsheet Structure, and run again."
        )
    for sheet in map(document.Sheets.getByName, filter(document.Sheets.hasByName, names)):
        if sheet.isProtected():
            raise UserError(
                f'The sheet "{sheet.Name}" is protected, so it cannot be rewritten. '
                "Show it, switch off Tools > Protect Sheet, and run again."
            )


def _locked(document: Any) -> ExitStack:
    """No drawing, recalculation or undo steps inside the block."""
    with ExitStack() as restore:
        document.lockControllers()
        restore.callback(document.unlockControllers)
        document.addActionLock()
        restore.callback(document.removeActionLock)
        restore.enter_context(calculation_put_off(document))
        for name in ("IsUndoEnabled", "RecordChanges"):
            restore.callback(setattr, document, name, getattr(document, name))
            setattr(document, name, False)
        return restore.pop_all()


def _add_sheet(sheets: Any, name: str, undo: ExitStack) -> Any:
    sheets.insertNewByName(name, sheets.Count)
    undo.callback(sheets.removeByName, name)
    return sheets.getByName(name)


def _keep_copy(sheets: Any, patch: Patch, drafts: ExitStack, undo: ExitStack) -> None:
    """A patch is made on the sheet itself, so a failure is undone from a copy of its cells."""
    sheet, copy = sheets.getByName(patch["name"]), _add_sheet(sheets, _unique_name(), drafts)
    copy.IsVisible = False
    _copy(sheet, copy, patch["size"])
    undo.callback(_copy, copy, sheet, patch["size"])


def _copy(source: Any, target: Any, size: Sequence[int]) -> None:
    whole = cells_of(source, (0, 0, *size))
    target.copyRange(target.getCellByPosition(0, 0).CellAddress, whole.RangeAddress)


def _charts(sheets: Any, page: Page) -> list[str]:
    return list(sheets.getByName(page["name"]).Charts.ElementNames)


def _draft(document: Any, page: Page, draft: Any, undo: ExitStack, report: Report) -> None:
    for number, block in enumerate(page["blocks"]):
        for _ in write_block(draft, block):
            report(f"Writing {page['name']}", number / len(page["blocks"]))
    styling.apply_styles(document, draft, page)
    for area in page["merged"]:
        cells_of(draft, area).merge(True)
    for highlight in page["highlights"]:
        styling.add_highlight(document, draft, highlight)
    # These steps cannot be copied. A hidden draft rehearses them, so that any failure comes now.
    for selector in page["selectors"]:
        styling.add_selector(draft, selector)
    sheet_setup.set_sizes(draft, page)
    sheet_setup.set_printing(document, draft, page)
    sheet_setup.set_filter(document, draft, page)
    sheet = document.Sheets.getByName(page["name"])
    for plot in page["plots"]:
        name = _unique_name()
        undo.callback(remove_charts, sheet, [name])
        add_chart(sheet, name, cells_of(draft, plot["area"]), plot, page)


def _replace(document: Any, page: Page, draft: Any, old_charts: list[str]) -> None:
    sheet = document.Sheets.getByName(page["name"])
    remove_charts(sheet, old_charts)
    sheet_setup.reset(document, sheet)
    sheet.clearContents(ALL_BUT_DRAWINGS)
    _copy(draft, sheet, page["size"])
    # A copied drop-down still takes its options from the draft, which is about to go.
    for selector in page["selectors"]:
        styling.add_selector(sheet, selector)
    sheet_setup.set_sizes(sheet, page)
    sheet_setup.set_printing(document, sheet, page)
    sheet_setup.set_filter(document, sheet, page)


def _unique_name() -> str:
    return f"xlsparing_{uuid.uuid4().hex[:12]}"
