"""Real COM for the simulated VBA: xlwings' DLL, and IDispatch with raw VARIANTs.

This side does without pywin32, so each type is exactly the one that VBA would send or be given.
"""

import contextlib
import ctypes
import threading
import time
import uuid
from ctypes import POINTER, byref, c_int16, c_int32, c_uint16, c_uint32, c_void_p
from functools import cache

from pyopenvba.interpreter._values import EMPTY, MISSING, VBAArray, VBAErrorValue, VBAInt, error

from xlsparing.hosts.excel import probe

VT_I4, VT_R8, VT_BSTR, VT_DISPATCH = 3, 5, 8, 9
VT_ERROR, VT_BOOL, VT_VARIANT, VT_ARRAY, VT_BYREF = 10, 11, 12, 0x2000, 0x4000
IID_DISPATCH = uuid.UUID("00020400-0000-0000-c000-000000000046").bytes_le
LOCAL_SERVER, METHOD_OR_GET, ENGLISH = 4, 3, 0x409
CELL_ERROR, OMITTED = 0x800A0000, 0x80020004
AUTOMATION_ERROR = 440

kernel, ole, automation = map(ctypes.WinDLL, ("kernel32", "ole32", "oleaut32"))
kernel.LoadLibraryW.restype = c_void_p
automation.SysAllocStringLen.restype = automation.SafeArrayCreate.restype = c_void_p
ole.CoInitialize(None)


class Variant(ctypes.Structure):
    class Content(ctypes.Union):
        _fields_ = (
            *(("short", c_int16), ("long", c_int32), ("double", ctypes.c_double)),
            *(("address", c_void_p), ("widest", c_void_p * 2)),
        )

    _anonymous_ = ("content",)
    _fields_ = (("kind", c_uint16), ("reserved", c_uint16 * 3), ("content", Content))

    def write(self, value):
        if isinstance(value, VBAArray):
            sizes = [int(n) for low, high in value.bounds for n in (high - low + 1, low)]
            bounds = (c_int32 * len(sizes))(*sizes)
            self.kind = VT_ARRAY | VT_VARIANT
            self.address = automation.SafeArrayCreate(VT_VARIANT, len(value.bounds), bounds)
            with self._elements(len(value.items)) as elements:
                for element, item in zip(elements, value.items, strict=True):
                    element.write(item)
        elif isinstance(value, VBAErrorValue):
            self.kind, self.long = VT_ERROR, CELL_ERROR + value.number
        elif value is MISSING:
            self.kind, self.long = VT_ERROR, OMITTED
        elif isinstance(value, bool):
            self.kind, self.short = VT_BOOL, -value
        elif isinstance(value, int):
            self.kind, self.long = VT_I4, int(value)
        elif isinstance(value, float):
            self.kind, self.double = VT_R8, value
        elif isinstance(value, str):
            units = value.encode("utf-16-le", "surrogatepass")
            self.kind, self.address = VT_BSTR, automation.SysAllocStringLen(units, len(units) // 2)
        else:
            assert value is EMPTY, f"{value!r} is not a plain value"

    def read(self):
        if self.kind == VT_ARRAY | VT_VARIANT:
            array, bounds, size = c_void_p(self.address), [], 1
            for dimension in range(automation.SafeArrayGetDim(array)):
                low, high = c_int32(), c_int32()
                automation.SafeArrayGetLBound(array, dimension + 1, byref(low))
                automation.SafeArrayGetUBound(array, dimension + 1, byref(high))
                bounds.append((low.value, high.value))
                size *= high.value - low.value + 1
            with self._elements(size) as elements:
                return VBAArray(bounds, items=[element.read() for element in elements])
        if self.kind == VT_BSTR:
            return _text(self.address)
        if self.kind == VT_I4:
            return VBAInt(self.long, "Long")
        assert self.kind in (VT_R8, VT_BOOL), f"The add-in expects no VARIANT of type {self.kind}"
        return self.double if self.kind == VT_R8 else bool(self.short)

    @contextlib.contextmanager
    def _elements(self, size):
        array, first = c_void_p(self.address), c_void_p()
        automation.SafeArrayAccessData(array, byref(first))
        yield (Variant * size).from_address(first.value) if size else []
        automation.SafeArrayUnaccessData(array)


class Parameters(ctypes.Structure):
    _fields_ = (("values", POINTER(Variant)), ("names", c_void_p), ("counts", c_uint32 * 2))


class Fault(ctypes.Structure):
    _fields_ = (("head", c_void_p * 2), ("description", c_void_p), ("tail", c_void_p * 5))


def _text(address):
    size = automation.SysStringByteLen(c_void_p(address))
    return ctypes.string_at(address, size).decode("utf-16-le", "surrogatepass") if size else ""


class Dispatch:
    """A COM object, called as VBA calls a variable that is declared As Object."""

    calls = 0

    def __init__(self, address):
        self.address = c_void_p(address)
        self.members = {}  # VBA asks again at each call, which would double these tests' time
        self.methods = ctypes.cast(address, POINTER(POINTER(c_void_p))).contents

    def call(self, name, *arguments):
        Dispatch.calls += 1
        member, no_interface = c_int32(), bytes(16)
        names = byref(ctypes.c_wchar_p(name))
        if name not in self.members:
            self._check(self._method(5, no_interface, names, 1, ENGLISH, byref(member)))
            self.members[name] = member.value
        # COM takes the arguments last first, and VBA passes a variable by reference.
        values, variable, result = (Variant * len(arguments))(), Variant(), Variant()
        for slot, argument in zip([variable, *values[1:]], reversed(arguments), strict=True):
            slot.write(argument)
        values[0].kind, values[0].address = VT_BYREF | VT_VARIANT, ctypes.addressof(variable)
        given, fault = Parameters(values, None, (len(values), 0)), Fault()
        pointers = map(byref, (given, result, fault, c_uint32()))
        try:
            status = self._method(
                6, self.members[name], no_interface, ENGLISH, METHOD_OR_GET, *pointers
            )
            self._check(status, fault.description)
            return result.read()
        finally:
            for each in (*values, variable, result):
                automation.VariantClear(byref(each))

    def _method(self, slot, *arguments):
        signature = ctypes.WINFUNCTYPE(c_uint32, *[c_void_p] * (1 + len(arguments)))
        return signature(self.methods[slot])(self.address, *arguments)

    def _check(self, status, description=None):
        if status:
            raise error(AUTOMATION_ERROR, f"{status:#x} {_text(description)}")


def load_library(path):
    return bool(kernel.LoadLibraryW(path))


def activate(command, folder):
    """The DLL's XLPyDLLActivateAuto. As for a Declare, the DLL must be loaded already."""
    dll, result = (
        ctypes.WinDLL(f"xlwings64-{probe.versions()['xlwings']}.dll", winmode=0),
        Variant(),
    )
    with contextlib.chdir(folder):
        if dll.XLPyDLLActivateAuto(byref(result), command.encode("mbcs"), 1):
            raise error(1000, result.read())
    assert result.kind == VT_DISPATCH
    return Dispatch(result.address)


def kill(dispatch):
    """End the process of a server that `activate` started, as a crash would."""
    with contextlib.suppress(Exception):
        dispatch.call("Exec", "import os; os._exit(9)")


@cache
def on_a_thread():
    """xlwings' real server in this process, where it sees what a test has patched."""
    import pythoncom
    import xlwings

    clsid, address = uuid.uuid4(), c_void_p()

    def serve():
        pythoncom.CoInitialize()
        xlwings.serve(f"{{{clsid}}}")

    threading.Thread(target=serve, daemon=True).start()
    for _ in range(600):
        if not ole.CoCreateInstance(
            clsid.bytes_le, None, LOCAL_SERVER, IID_DISPATCH, byref(address)
        ):
            return Dispatch(address.value)
        time.sleep(0.1)
    raise TimeoutError("The server did not register its class.")
