"""Finds LibreOffice, and the environment in which it runs safely."""

import os
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

_OURS_ALONE = ("PYTHONHOME", "PYTHONPATH", "VIRTUAL_ENV", "CONDA_PREFIX", "__PYVENV_LAUNCHER__")
_SYSTEM_PATH = "/usr/bin:/bin:/usr/sbin:/sbin"


def program(name: str) -> Path | None:
    """Where `soffice` or `unopkg` is, if LibreOffice is installed."""
    if sys.platform == "win32":
        # Only the .com form of unopkg writes to a pipe.
        name += ".com" if name == "unopkg" else ".exe"
    return next((folder / name for folder in _folders() if (folder / name).is_file()), None)


def environment() -> dict[str, str]:
    """Ours, without any other Python: LibreOffice 7.4 crashes when one is first on PATH."""
    clean = {name: value for name, value in os.environ.items() if name not in _OURS_ALONE}
    if sys.platform != "win32":
        clean["PATH"] = _SYSTEM_PATH
    return clean


def _folders() -> Iterator[Path]:
    if sys.platform == "win32":
        # PATH is not searched, because Windows would try the current folder first.
        for variable in ("PROGRAMW6432", "PROGRAMFILES", "PROGRAMFILES(X86)"):
            if root := os.environ.get(variable):
                yield Path(root, "LibreOffice", "program")
        return
    for name in ("soffice", "libreoffice"):
        if found := shutil.which(name):
            yield Path(found).resolve().parent
    if sys.platform == "darwin":
        for root_folder in (Path("/"), Path.home()):
            yield root_folder / "Applications/LibreOffice.app/Contents/MacOS"
    else:
        yield from sorted(Path("/opt").glob("libreoffice*/program"), reverse=True)
