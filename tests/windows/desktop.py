"""What a planner, Excel and an IT desk do to a real Windows."""

import contextlib
import os
import subprocess
import sys
import winreg
from pathlib import Path

import pythoncom
import win32file
from win32com.shell import shell

from xlsparing.hosts.excel.machine import current

PC = current()
EXCEL_KEY = winreg.HKEY_CLASSES_ROOT, r"Excel.Application\CLSID"


def run(*words, code=0, **options):
    """What a program prints, once it has ended with this code."""
    done = subprocess.run(
        list(map(str, words)),
        input=b"\r\n",
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        check=False,
        **options,
    )
    printed = done.stdout.decode(errors="replace")
    assert done.returncode == code, printed
    return printed


def xlsparing(*words, **options):
    return run(sys.executable, "-P", "-m", "xlsparing", *words, **options)


def script(path, *words, **options):
    """A double-click on a .cmd file."""
    return run(os.environ["COMSPEC"], "/c", path.name, *words, cwd=path.parent, **options)


def drop(shortcut, file):
    """As Explorer does, add the file's path to the shortcut's command line."""
    link = pythoncom.CoCreateInstance(
        shell.CLSID_ShellLink, None, pythoncom.CLSCTX_INPROC_SERVER, shell.IID_IShellLink
    )
    link.QueryInterface(pythoncom.IID_IPersistFile).Load(str(shortcut))
    # Wine's GetPath has only the letters of the code page.
    target = shell.SHGetPathFromIDListW(link.GetIDList())
    return Path(target), run(target, *link.GetArguments().split(), file)


def held_open(path):
    """As Excel holds a workbook: others may only read it."""
    access = win32file.GENERIC_READ, win32file.FILE_SHARE_READ
    handle = win32file.CreateFile(str(path), *access, None, win32file.OPEN_EXISTING, 0, None)
    return contextlib.closing(handle)


@contextlib.contextmanager
def moved_away(path):
    away = path.rename(path.with_name("away"))
    try:
        yield
    finally:
        away.rename(path)
