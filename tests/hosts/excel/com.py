"""xlwings' real server: through COM on Windows, and elsewhere on doubles of pywin32."""

import contextlib
import ctypes
import importlib
import sys
from functools import cache
from unittest import mock

import xlwings
from pyopenvba.interpreter._objects import VBAObject, method
from pyopenvba.interpreter._values import EMPTY, MISSING, VBAArray, VBAErrorValue, VBAInt, error

WINDOWS = sys.platform == "win32"
if WINDOWS:
    from tests.windows import real_com

PYWIN32 = (
    "pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone "
    "win32com win32com.client win32com.server win32com.server.dispatcher "
    "win32com.server.policy win32com.server.util"
)
AUTOMATION_ERROR, SERVER_GONE = 440, 462


@cache
def com_server():
    """xlwings' `com_server`, with our own server module decorated as it is on Windows."""
    doubles = {name: mock.MagicMock() for name in PYWIN32.split()}
    doubles["pywintypes"].TimeType = type("Time", (), {})
    doubles["win32com"].server.util.unwrap.side_effect = ValueError
    with contextlib.ExitStack() as stack:
        stack.enter_context(mock.patch("atexit.register", lambda function: function))
        for name in ("oledll", "windll", "PyDLL"):
            stack.enter_context(mock.patch.object(ctypes, name, create=True))
        doubles["pythoncom"].__file__ = "pythoncom"
        sys.modules.update(doubles)
        stack.callback(lambda: [sys.modules.pop(name) for name in doubles])
        windows = importlib.import_module("xlwings._xlwindows")
        served = importlib.import_module("xlwings.com_server")
    xlwings.engines.add(xlwings.Engine(impl=windows.engine))
    udfs = xlwings.udfs
    with mock.patch.multiple(xlwings, func=udfs.xlfunc, arg=udfs.xlarg, ret=udfs.xlret):
        importlib.reload(importlib.import_module("xlsparing.hosts.excel.server"))
    return served


class Server(VBAObject):
    """What xlwings' DLL hands to VBA. `process` is a server that the real DLL has started."""

    deaths = 0

    def __init__(self, process=None):
        self.process, self.alive, self.calls = process, True, []

    def kill(self):
        if self.process:
            real_com.kill(self.process)
            Server.deaths += 1
        else:
            self.alive = False

    @method
    def CallUDF(self, script, name, arguments):
        if not self.alive:
            raise error(SERVER_GONE)
        self.calls.append((name, from_vba(arguments)))
        if WINDOWS:
            return (self.process or real_com.on_a_thread()).call("CallUDF", script, name, arguments)
        try:
            result = com_server().XLPython().CallUDF(script, name, self.calls[-1][1])
        except Exception as fault:
            raise error(AUTOMATION_ERROR, repr(fault)) from fault
        return to_vba(result)


def from_vba(value):
    """A VARIANT as pywin32 presents it."""
    if isinstance(value, VBAArray):
        cells = [from_vba(item) for item in value.items]
        if value.dimensions == 1:
            return tuple(cells)
        height = value.bounds[0][1] - value.bounds[0][0] + 1
        return tuple(tuple(cells[row::height]) for row in range(height))
    if isinstance(value, VBAErrorValue):
        return ctypes.c_int32(0x800A0000 + value.number).value
    if value is MISSING:
        return ctypes.c_int32(0x80020004).value
    assert not isinstance(value, VBAObject), "only values may cross to Python"
    return None if value is EMPTY else int(value) if isinstance(value, VBAInt) else value


def to_vba(value):
    """The VARIANT that pywin32 makes, for the types that it converts without surprises."""
    if not isinstance(value, list):
        assert type(value) in (str, float, int, bool), f"{value!r} is not safe to send over COM"
        return VBAInt(value, "Long") if type(value) is int else value
    if not isinstance(value[0], list):
        return VBAArray([(0, len(value) - 1)], items=list(map(to_vba, value)))
    items = [to_vba(cell) for column in zip(*value, strict=True) for cell in column]
    return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=items)
