"""Starts the server for Excel on Windows. It has no window, so a failure to start goes to a log.

Only the standard library is imported before that log can be written.
"""

import atexit
import ctypes
import os
import sys
import time
import traceback
from contextlib import suppress
from importlib import import_module

from xlsparing.hosts.excel import machine

_FOLDERS = ("TEMP", "TMP", "APPDATA", "LOCALAPPDATA", "USERPROFILE")
_QUERY_AND_DUPLICATE = 0x8 | 0x2


def main() -> None:
    """Serve the COM class that the command line names, until Excel ends this process."""
    _restore_folders()
    log = machine.roaming_folder() / machine.LOG
    with suppress(OSError):
        log.unlink()
    try:
        import_module("xlsparing.hosts.excel.server")
        xlwings = import_module("xlwings")
        if sys.platform == "win32":
            # On leaving, xlwings would end every Excel that has no window, other programs' too.
            atexit.unregister(xlwings._xlwindows.cleanup)
        xlwings.serve(sys.argv[1])
    except Exception:
        with suppress(OSError):
            heading = f"{time.ctime()}: {sys.executable} could not serve Excel."
            log.write_text(f"{heading}\n{traceback.format_exc()}", encoding="utf-8")
        raise


def _restore_folders() -> None:
    """xlwings' DLL passes the environment on in 8 bits, which garbles a name such as Zoë or 王."""
    lost = [name for name in _FOLDERS if not os.path.isdir(os.environ.get(name, ""))]  # noqa: PTH112
    if lost:
        true = _users_environment()
        os.environ.update({name: true[name] for name in lost if name in true})


def _users_environment() -> dict[str, str]:
    """The variables that Windows gives this user's programs."""
    variables: dict[str, str] = {}
    if sys.platform == "win32":
        windows, token, block = ctypes.windll, ctypes.c_void_p(), ctypes.c_void_p()
        this_process = ctypes.c_void_p(-1)
        windows.advapi32.OpenProcessToken(this_process, _QUERY_AND_DUPLICATE, ctypes.byref(token))
        if windows.userenv.CreateEnvironmentBlock(ctypes.byref(block), token, False):
            address = block.value
            while entry := ctypes.wstring_at(address):
                name, _, value = entry.partition("=")
                variables[name.upper()] = value
                address += len(entry.encode("utf-16-le", "surrogatepass")) + 2
            windows.userenv.DestroyEnvironmentBlock(block)
        windows.kernel32.CloseHandle(token)
    return variables


if __name__ == "__main__":
    main()
