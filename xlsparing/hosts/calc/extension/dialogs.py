"""Message boxes and file choosers."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import uno
from com.sun.star.awt.MessageBoxButtons import BUTTONS_OK
from com.sun.star.ui.dialogs.TemplateDescription import FILEOPEN_SIMPLE, FILESAVE_AUTOEXTENSION

from .office import service

MAX_CHARACTERS = 2_000  # more would push the button off the screen
KINDS = {".pdf": "PDF", ".csv": "CSV"}


def show_message(frame: Any, text: str, kind: str = "INFOBOX") -> None:
    """Show a message, and wait for OK."""
    if len(text) > MAX_CHARACTERS:
        text = text[:MAX_CHARACTERS] + "…"
    style = uno.Enum("com.sun.star.awt.MessageBoxType", kind)
    toolkit = service("awt.Toolkit")
    box = toolkit.createMessageBox(frame.ContainerWindow, style, BUTTONS_OK, "xlsparing", text)
    box.execute()
    box.dispose()


def choose_sources(title: str) -> list[str]:
    """The paths of a planner's files, or none if they cancel."""
    picker = service("ui.dialogs.FilePicker", FILEOPEN_SIMPLE)
    picker.appendFilter(
        "Tables", "*.xlsx;*.xlsm;*.xls;*.xlsb;*.ods;*.csv;*.tsv;*.txt;*.mht;*.mhtml"
    )
    picker.appendFilter("All files", "*.*")
    picker.setMultiSelectionMode(True)
    return _chosen(picker, title)


def choose_destination(title: str, name: str, *other_suffixes: str) -> str | None:
    """A path at which to save, or None. The chooser itself asks before replacing a file."""
    picker = service("ui.dialogs.FilePicker", FILESAVE_AUTOEXTENSION)
    # In one filter, or the chooser would put the first suffix in place of any that is typed.
    suffixes = (Path(name).suffix, *other_suffixes)
    kinds = " or ".join(KINDS.get(suffix, "Workbook") for suffix in suffixes)
    picker.appendFilter(kinds, ";".join("*" + suffix for suffix in suffixes))
    picker.setDefaultName(name)
    return next(iter(_chosen(picker, title)), None)


def _chosen(picker: Any, title: str) -> list[str]:
    picker.setTitle(title)
    try:
        return list(
            map(uno.fileUrlToSystemPath, picker.getSelectedFiles() if picker.execute() else ())
        )
    finally:
        picker.dispose()
