"""What happens when a workbook is opened or saved. Other people's workbooks are left alone."""

from __future__ import annotations

import re
from functools import partial
from pathlib import Path
from typing import Any

import uno
import unohelper
from com.sun.star.task import XJob

from . import buttons
from .configuration import FUNCTIONS, PREFIX, RECORD
from .dialogs import show_message
from .formulas import bound, calling, rewrite
from .link import UserError
from .office import SPREADSHEET, calculation_put_off, soon, untracked_changes
from .reading import is_record
from .saved import shorten_names
from .tables import release_tables


class Hooks(unohelper.Base, XJob):
    """Called for the events in Jobs.xcu."""

    def __init__(self, context: Any) -> None:
        pass

    def execute(self, arguments: Any) -> None:
        given = {each.Name: each.Value for each in arguments}
        event = {each.Name: each.Value for each in given["Environment"]}
        document = event.get("Model")
        if document is not None and document.supportsService(SPREADSHEET):
            (prepare if event["EventName"] == "OnLoad" else _repair_saved)(document)


def prepare(document: Any) -> None:
    """Bind a workbook's formulas, and a template's buttons, to the extension."""
    template = _is_template(document)
    theirs = set() if template else set(FUNCTIONS) & _own_names(document)
    _warn_of_takeover(document, theirs)
    names = set(FUNCTIONS) - theirs
    found = list(calling(document, names)) if names else []
    if not template and not found:
        return
    problems = set()
    with untracked_changes(document), calculation_put_off(document):
        for cells in found:
            try:
                rewrite(cells, partial(bound, names=names))
            except UserError as error:
                problems.add(str(error))
        if template:
            buttons.connect(document)
            release_tables(document)
    document.UndoManager.clear()  # the buttons leave steps even while it is locked
    if problems:
        _warn_soon(document, "\n\n".join(sorted(problems)))


def _warn_of_takeover(document: Any, theirs: set[str]) -> None:
    """As it loads a file, a current Calc prefers an add-in's function to the workbook's own."""
    taken: dict[str, str] = {}
    for cells in calling(document, theirs) if theirs else ():
        formulas = str(cells.getFormulaArray())
        for name in sorted(theirs):
            if f"{PREFIX}{name}(" in formulas:
                taken.setdefault(name, cells.AbsoluteName.replace("$", ""))
    if taken:
        places = ", ".join(f"{name} in {place}" for name, place in taken.items())
        text = (
            f"Calc uses xlsparing's function in place of this workbook's own: {places}. "
            "Those formulas may now give other numbers. Rename the workbook's function in Excel, "
            "or disable xlsparing under Tools > Extensions, and open the workbook again."
        )
        _warn_soon(document, text)


def _warn_soon(document: Any, text: str) -> None:
    soon(lambda: show_message(document.CurrentController.Frame, text, "WARNINGBOX"))


def _is_template(document: Any) -> bool:
    return document.Sheets.hasByName(RECORD) and is_record(document.Sheets.getByName(RECORD))


def _own_names(document: Any) -> set[str]:
    """The workbook's own defined names and macros, which may well be called AVAIL or PIPELINE."""
    names = list(document.NamedRanges.ElementNames)
    libraries = document.BasicLibraries
    for library in filter(libraries.isLibraryLoaded, libraries.ElementNames):
        modules = libraries.getByName(library)
        for module in modules.ElementNames:
            names += re.findall(r"\bFunction\s+(\w+)", modules.getByName(module), re.IGNORECASE)
    return {name.upper() for name in names}


def _repair_saved(document: Any) -> None:
    url = document.URL
    if not url.startswith("file:") or not url.lower().endswith((".xlsx", ".xlsm", ".xltx")):
        return
    if next(calling(document, FUNCTIONS), None) is None:
        return
    try:
        shorten_names(Path(uno.fileUrlToSystemPath(url)))
    except OSError as error:
        text = (
            "The workbook is saved and works in Calc, but Excel will not know its xlsparing "
            f"functions, because their names could not be shortened ({error.strerror}). "
            "Use xlsparing > Send > Share for a copy that works there, or upgrade LibreOffice."
        )
        _warn_soon(document, text)
