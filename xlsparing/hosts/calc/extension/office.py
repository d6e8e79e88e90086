"""Short ways to say what UNO says at length."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import uno
import unohelper
from com.sun.star.awt import XCallback
from com.sun.star.beans import PropertyValue
from com.sun.star.document.MacroExecMode import NEVER_EXECUTE
from com.sun.star.frame import XStatusListener
from com.sun.star.util import URL

SPREADSHEET = "com.sun.star.sheet.SpreadsheetDocument"


def service(name: str, *arguments: Any) -> Any:
    """A new instance of `com.sun.star.<name>`."""
    context = uno.getComponentContext()
    manager, name = context.ServiceManager, f"com.sun.star.{name}"
    if arguments:
        return manager.createInstanceWithArgumentsAndContext(name, arguments, context)
    return manager.createInstanceWithContext(name, context)


def properties(**values: Any) -> tuple[Any, ...]:
    """Named arguments, as UNO takes them."""
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


def assign(target: Any, **values: Any) -> None:
    """Set several properties."""
    for name, value in values.items():
        setattr(target, name, value)


def colour(text: str) -> int:
    """The number for "#RRGGBB"."""
    return int(text[1:], 16)


def cells_of(sheet: Any, area: Sequence[int]) -> Any:
    """The range for (row, column, height, width)."""
    row, column, height, width = area
    return sheet.getCellRangeByPosition(column, row, column + width - 1, row + height - 1)


def area_of(address: Any) -> tuple[int, int, int, int]:
    """(row, column, height, width) for a range's address."""
    row, column = address.StartRow, address.StartColumn
    return row, column, address.EndRow - row + 1, address.EndColumn - column + 1


def used_cells(sheet: Any) -> Any:
    """The range from A1 to the last cell in use."""
    cursor = sheet.createCursor()
    cursor.gotoEndOfUsedArea(False)
    end = cursor.RangeAddress
    return sheet.getCellRangeByPosition(0, 0, end.EndColumn, end.EndRow)


def load(url: str, **options: Any) -> Any:
    """Open a document in a window of its own."""
    return service("frame.Desktop").loadComponentFromURL(url, "_blank", 0, properties(**options))


def open_file(path: str, **options: Any) -> Any:
    """Open a workbook with its VBA switched off, which the extension makes needless."""
    return load(uno.systemPathToFileUrl(path), MacroExecutionMode=NEVER_EXECUTE, **options)


def file_of(document: Any) -> Path | None:
    """Where a document is saved, if that is on this computer."""
    is_file = document.URL.startswith("file:")
    return Path(uno.fileUrlToSystemPath(document.URL)) if is_file else None


def finish_typing(document: Any) -> None:
    """Enter what the planner is still typing in a cell."""
    frame = document.CurrentController.Frame
    service("frame.DispatchHelper").executeDispatch(frame, ".uno:AcceptFormula", "", 0, ())


def workbooks() -> list[Any]:
    """Every open spreadsheet."""
    return [
        document
        for document in service("frame.Desktop").Components
        if hasattr(document, "supportsService") and document.supportsService(SPREADSHEET)
    ]


def untracked_changes(document: Any) -> ExitStack:
    """For changes that are not the planner's: no step to undo, and no question on closing."""
    # Not a `contextmanager`, through which a UNO exception cannot pass in Python 3.11.
    restore = ExitStack()
    if not document.isModified():
        restore.callback(lambda: document.isModified() and document.setModified(False))
    if document.isReadonly():  # as a mailed workbook is; only the copy in memory changes
        document.IsChangeReadOnlyEnabled = True
        restore.callback(setattr, document, "IsChangeReadOnlyEnabled", False)
    document.UndoManager.lock()
    restore.callback(document.UndoManager.unlock)
    document.addActionLock()
    restore.callback(document.removeActionLock)
    return restore


def calculation_put_off(document: Any) -> ExitStack:
    """For changes to many formulas, each of which would be calculated again after the next."""
    restore = ExitStack()
    restore.callback(document.enableAutomaticCalculation, document.isAutomaticCalculationEnabled())
    document.enableAutomaticCalculation(False)
    restore.callback(setattr, document, "IsAdjustHeightEnabled", document.IsAdjustHeightEnabled)
    document.IsAdjustHeightEnabled = False
    return restore


def soon(action: Callable[[], None]) -> None:
    """Have LibreOffice's main thread do `action` when it is next free. Any thread may call this."""
    service("awt.AsyncCallback").addCallback(_Callback(action), None)


class _Callback(unohelper.Base, XCallback):
    def __init__(self, action: Callable[[], None]) -> None:
        self._action = action

    def notify(self, _: Any) -> None:
        self._action()


def address_of(command: str) -> Any:
    """A command such as ".uno:Save", parsed as a dispatcher wants it."""
    return service("util.URLTransformer").parseStrict(URL(Complete=command))[1]


def switch(frame: Any, command: str, on: bool) -> None:
    """Set a toggle of the user interface that has no property of its own."""
    url, state = address_of(command), _State()
    dispatch = frame.queryDispatch(url, "_self", 0)
    if dispatch is not None:
        dispatch.addStatusListener(state, url)
        dispatch.removeStatusListener(state, url)
        if state.value is (not on):
            dispatch.dispatch(url, properties(SynchronMode=True))


class _State(unohelper.Base, XStatusListener):
    value = None

    def statusChanged(self, event: Any) -> None:
        self.value = event.State

    def disposing(self, event: Any) -> None:
        pass
