"""The copy of a workbook that is saved before Refresh changes it."""

from __future__ import annotations

import shutil
import tempfile
from pathlib import Path
from typing import Any

import uno
from com.sun.star.io import IOException

from .link import UserError
from .office import file_of, properties
from .saved import shorten_names

_HOW_SAVED = ("FilterName", "FilterOptions", "EncryptionData")


def backup_places(document: Any) -> tuple[str, list[str]]:
    """The workbook's name, and the folders to try for its copy."""
    file = file_of(document)
    if file:
        return file.name, [str(file.parent), tempfile.gettempdir()]
    name = uno.fileUrlToSystemPath("file:///" + document.URL.rpartition("/")[2])
    return Path(name).name or "workbook.ods", [tempfile.gettempdir()]


def save_backup(document: Any, path: Path) -> None:
    """In the workbook's own format, with its password if it has one."""
    file = file_of(document)
    how = {each.Name: each.Value for each in document.Args if each.Name in _HOW_SAVED}
    if "EncryptionData" in how:  # Python has lost its type, without which Calc ignores it
        how["EncryptionData"] = uno.Any("[]com.sun.star.beans.NamedValue", how["EncryptionData"])
    try:
        if file and file.is_file() and not document.isModified():
            shutil.copy(file, path)
        else:
            document.storeToURL(uno.systemPathToFileUrl(str(path)), properties(**how))
            shorten_names(path)
    except (OSError, IOException) as error:
        path.unlink(missing_ok=True)
        raise UserError(
            f"A copy of the workbook has to be kept first, and {path} could not be saved. "
            "Check that the disk has room, and try again. Nothing has changed."
        ) from error
