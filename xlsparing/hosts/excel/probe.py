"""Run by `doctor` in the add-in's own interpreter, to do what Excel will.

Alone, it prints the versions, once it has imported what a Mac needs. Given the folder of xlwings'
DLLs, it starts the server as Windows.bas does, and prints its answer to `=EBO(2, 1)`.
"""

import ctypes
import json
import os
import struct
import sys
from importlib import import_module, metadata
from pathlib import Path

from xlsparing import __version__

SERVER = "xlsparing.hosts.excel.server"
COMMAND = r".\pythonw.exe -E -P -m xlsparing.hosts.excel.startup $(CLSID)"


def versions() -> dict[str, str]:
    """The versions that an add-in has to match."""
    return {"xlsparing": __version__, "xlwings": metadata.version("xlwings")}


def _call_through_com(dll_folder: str) -> object:
    if sys.platform == "win32":
        pythoncom = import_module("pythoncom")
        name = f"xlwings{8 * struct.calcsize('P')}-{versions()['xlwings']}.dll"
        dll = ctypes.WinDLL(str(Path(dll_folder, name)))
        os.chdir(Path(sys.executable).parent)
        variant = ctypes.create_string_buffer(24)
        failed = dll.XLPyDLLActivateAuto(variant, COMMAND.encode(), 1)
        (address,) = struct.unpack_from("P", variant, 8)
        if failed:
            sys.exit(ctypes.wstring_at(address).splitlines()[0])
        server = pythoncom.ObjectFromAddress(address, pythoncom.IID_IDispatch)
        call = (SERVER, "worksheet_function", ("EBO", False, "--", 2.0, 1.0))
        member = server.GetIDsOfNames("CallUDF")
        return server.Invoke(member, 0, pythoncom.DISPATCH_METHOD, True, *call)
    sys.exit("Only Windows has COM.")


if __name__ == "__main__":
    if sys.argv[1:]:
        print(json.dumps(_call_through_com(sys.argv[1])))
    else:
        if sys.platform != "win32":
            import_module("xlsparing.hosts.excel.exchange")
        print(json.dumps(versions()))
