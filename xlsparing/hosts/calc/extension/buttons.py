"""Connects a template's buttons to the extension, so that they need no macros."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import uno

from .configuration import PROTOCOL
from .office import assign
from .styling import BOLD

# The defined name of the cells that a button covers, and its command.
PLACES = {
    "XlsparingRunButton": "run",
    "XlsparingSimulateButton": "simulate",
    "XlsparingClearButton": "clear",
    "XlsparingRefreshButton": "refresh",
}


def connect(document: Any) -> None:
    """Put a working button at each named place, instead of any that is there.

    A button from the file calls VBA, and after Calc 7.4 has saved an .xlsm there is none at all.
    """
    for name, command in PLACES.items():
        known = document.NamedRanges.hasByName(name)
        place = document.NamedRanges.getByName(name).ReferredCells if known else None
        if place is not None:
            _replace(document, place, name, PROTOCOL + command)
    # In design mode, a click would select the button and not press it.
    document.ApplyFormDesignMode = False
    document.CurrentController.setFormDesignMode(False)


def targets(document: Any) -> list[str]:
    """The address that each button of the workbook calls."""
    return [shape.Control.TargetURL for s in document.Sheets for shape in _buttons(s.DrawPage)]


def _replace(document: Any, place: Any, name: str, url: str) -> None:
    page = place.Spreadsheet.DrawPage
    if url not in [shape.Control.TargetURL for shape in _buttons(page)]:  # an .ods keeps ours
        for shape in [shape for shape in _buttons(page) if _covers(shape, place)]:
            page.remove(shape)
        _add(document, place, name, url)
    for shape in _buttons(page):
        if shape.Control.TargetURL == url:
            # Straight to this window. As a hyperlink, it would go to whichever was last active.
            assign(shape.Control, DispatchURLInternal=True, TargetFrame="_self")


def _buttons(page: Any) -> Iterator[Any]:
    for shape in page:
        is_control = shape.supportsService("com.sun.star.drawing.ControlShape")
        if is_control and hasattr(shape.Control, "ButtonType"):
            yield shape


def _covers(shape: Any, place: Any) -> bool:
    if shape.Control.Label != place.getCellByPosition(0, 0).String:
        return False  # a button of the planner's own
    x = shape.Position.X + shape.Size.Width // 2 - place.Position.X
    y = shape.Position.Y + shape.Size.Height // 2 - place.Position.Y
    return bool(0 <= x <= place.Size.Width and 0 <= y <= place.Size.Height)


def _add(document: Any, place: Any, name: str, url: str) -> None:
    corner = place.getCellByPosition(0, 0)
    button = document.createInstance("com.sun.star.form.component.CommandButton")
    assign(button, Name=name, Label=corner.String, FocusOnClick=False, Printable=False)
    assign(button, FontName=corner.CharFontName, FontHeight=12.0, FontWeight=BOLD)
    assign(button, ButtonType=uno.Enum("com.sun.star.form.FormButtonType", "URL"), TargetURL=url)
    shape = document.createInstance("com.sun.star.drawing.ControlShape")
    shape.Control = button
    place.Spreadsheet.DrawPage.add(shape)
    assign(shape, Anchor=corner, Position=place.Position, Size=place.Size)
