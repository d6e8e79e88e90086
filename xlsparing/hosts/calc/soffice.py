"""Finds LibreOffice, and starts it in an environment in which it runs safely."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from pathlib import Path

_OURS_ALONE = ("PYTHONHOME", "PYTHONPATH", "VIRTUAL_ENV", "CONDA_PREFIX", "__PYVENV_LAUNCHER__")
_SYSTEM_PATH = "/usr/bin:/bin:/usr/sbin:/sbin"
_REGISTRY_KEY = r"SOFTWARE\LibreOffice\UNO\InstallPath"  # its default value is the program folder
# What each kind of sandbox leaves on the computer, for everyone or for one user.
SANDBOXES = {
    "Snap": ("/snap/bin/libreoffice", "/var/lib/snapd/snap/bin/libreoffice"),
    "Flatpak": (
        "/var/lib/flatpak/app/org.libreoffice.LibreOffice",
        "~/.local/share/flatpak/app/org.libreoffice.LibreOffice",
    ),
}


def program(name: str) -> Path | None:
    """Where `soffice` or `unopkg` is, if LibreOffice is installed."""
    if sys.platform == "win32":
        # Only the .com form of unopkg writes to a pipe.
        name += ".com" if name == "unopkg" else ".exe"
    return next((folder / name for folder in _folders() if (folder / name).is_file()), None)


def sandbox() -> str | None:
    """Whether there is a "Snap" or "Flatpak" LibreOffice, which cannot start our Python."""
    for kind, places in SANDBOXES.items() if sys.platform == "linux" else ():
        if any(os.path.lexists(Path(place).expanduser()) for place in places):
            return kind
    return None


def environment() -> dict[str, str]:
    """Ours, without any other Python: LibreOffice 7.4 crashes when one is first on PATH."""
    clean = {name: value for name, value in os.environ.items() if name not in _OURS_ALONE}
    if sys.platform != "win32":
        clean["PATH"] = _SYSTEM_PATH
    return clean


def start(program: Path, *arguments: str | Path) -> "subprocess.Popen[bytes]":
    """Start it in a process group of its own, with nothing to read and nowhere to print."""
    return subprocess.Popen(
        [program, *arguments],
        # LibreOffice's Python would otherwise start in a folder of other people's files.
        cwd=program.parent,
        env=environment(),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )


def _folders() -> Iterator[Path]:
    if sys.platform == "win32":
        yield from _registered_folders()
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


def _registered_folders() -> list[Path]:
    """Where Windows' registry says that it is, for this user or for all, in 64 or 32 bits."""
    folders: list[Path] = []
    if sys.platform == "win32":
        import winreg

        hives = (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE)
        for hive, view in product(hives, (winreg.KEY_WOW64_64KEY, winreg.KEY_WOW64_32KEY)):
            access = winreg.KEY_READ | view
            with suppress(OSError), winreg.OpenKey(hive, _REGISTRY_KEY, 0, access) as key:
                folders.append(Path(str(winreg.QueryValueEx(key, "")[0])))
    return [folder for folder in folders if folder.is_absolute()]
