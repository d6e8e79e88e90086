"""Where things are on this user's computer."""

import os
import sys
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

ADD_IN = "xlsparing.xlam"
SCRIPT = "xlsparing.applescript"
LOG = "xlsparing/excel.log"


@dataclass(frozen=True)
class Machine:
    """A user's Windows PC or Mac, and the Python in which xlsparing is installed."""

    mac: bool
    home: Path  # on Windows, %APPDATA%
    interpreter: Path
    dll_folder: Path
    from_store: bool = False  # whether Python came from the Microsoft Store

    @property
    def add_in(self) -> Path:
        """The add-in, in the folder whose files Excel opens as it starts."""
        if not self.mac:
            return self.home / "Microsoft/Excel/XLSTART" / ADD_IN
        office = self.home / "Library/Group Containers/UBF8T346G9.Office"
        return office / "User Content.localized/Startup.localized/Excel" / ADD_IN

    @property
    def script(self) -> Path:
        """The AppleScript, in the one folder from which Excel for Mac may run it."""
        return self.home / "Library/Application Scripts/com.microsoft.Excel" / SCRIPT

    @property
    def receipt(self) -> Path:
        """The list of what `install` added."""
        folder = self.home / "Library/Application Support" if self.mac else self.home
        return folder / "xlsparing" / "excel.json"

    @property
    def log(self) -> Path:
        """On Windows, why the server last failed to start."""
        return self.home / LOG


def current() -> Machine | None:
    """This computer, or None where Excel does not exist."""
    system: str = sys.platform
    # Not resolved: an environment's interpreter is a link to one that lacks its packages.
    interpreter = Path(sys.executable)
    if system == "darwin":
        return Machine(True, Path.home(), interpreter, Path(sys.prefix))
    if system != "win32":
        return None
    home = roaming_folder()
    from_store = "PythonSoftwareFoundation.Python." in sys.base_prefix
    return Machine(False, home, interpreter.with_name("python.exe"), _dll_folder(), from_store)


def roaming_folder() -> Path:
    """%APPDATA%."""
    return Path(os.environ.get("APPDATA") or Path.home() / "AppData/Roaming")


def has_excel(machine: Machine) -> bool:
    """Whether desktop Excel is installed, or has been used by this user."""
    if machine.mac:
        folders = (Path("/"), machine.home)
        return any((folder / "Applications/Microsoft Excel.app").exists() for folder in folders)
    return _registered() or (machine.home / "Microsoft/Excel").exists()


def _registered() -> bool:
    if sys.platform == "win32":
        import winreg

        try:
            winreg.OpenKey(winreg.HKEY_CLASSES_ROOT, r"Excel.Application\CLSID").Close()
        except OSError:
            return False
        return True
    return False


def _dll_folder() -> Path:
    """Where pip put xlwings' DLLs, which is not the same in every kind of installation."""
    dlls = [file for file in metadata.files("xlwings") or () if file.suffix == ".dll"]
    return Path(os.path.normpath(dlls[0].locate())).parent if dlls else Path(sys.prefix)
