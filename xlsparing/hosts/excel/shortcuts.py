"""The Windows shortcut on which a saved workbook is dropped, where Excel may not start Python."""

import ctypes
import sys
from importlib import import_module
from pathlib import Path

NAME = "xlsparing results"
# Windows' own numbers for these folders, which OneDrive or a policy may have moved.
DOCUMENTS, SEND_TO, DESKTOP = 0x05, 0x09, 0x10
_CREATE = 0x8000


def known_folder(number: int) -> Path | None:
    """One of this user's folders, or None if this is not Windows or has no such folder."""
    found = ctypes.create_unicode_buffer(260)
    if sys.platform == "win32":
        ctypes.windll.shell32.SHGetFolderPathW(None, number | _CREATE, None, 0, found)
    return Path(found.value) if found.value else None


def places(desktop: bool = True) -> list[Path]:
    """Where the shortcut goes: in Explorer's Send to menu, and perhaps on the desktop."""
    folders = map(known_folder, (SEND_TO, DESKTOP) if desktop else (SEND_TO,))
    return [folder / f"{NAME}.lnk" for folder in folders if folder]


def write(path: Path, interpreter: Path) -> None:
    """A shortcut straight to Python, so that no command interpreter reads a dropped file's name."""
    pythoncom, shell = import_module("pythoncom"), import_module("win32com.shell.shell")
    link = pythoncom.CoCreateInstance(
        shell.CLSID_ShellLink, None, pythoncom.CLSCTX_INPROC_SERVER, shell.IID_IShellLink
    )
    link.SetPath(str(interpreter))
    link.SetArguments("-E -P -m xlsparing.cli.dropped")
    link.SetDescription("Drop a saved xlsparing workbook here to get its results beside it.")
    try:
        link.QueryInterface(pythoncom.IID_IPersistFile).Save(str(path), True)
    except pythoncom.com_error as error:
        raise OSError(None, error.strerror, str(path)) from error
