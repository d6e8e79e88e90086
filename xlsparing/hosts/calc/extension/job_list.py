"""The dialog that asks which job is to be done."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import unohelper
from com.sun.star.awt import XActionListener
from com.sun.star.awt.PosSize import POS

from .office import assign, service

if TYPE_CHECKING:
    from .messages import Offer

MARK = "✓"
# In a dialog's own units, which follow the size of its font.
WIDTH, MARGIN, NOTE, LINE, BUTTON = 220, 8, 28, 11, (50, 15)
OK, CANCEL = 1, 2


def choose_job(frame: Any, offer: Offer) -> str:
    """The study that the planner chooses, or "" if they cancel."""
    dialog = service("awt.UnoControlDialog")
    dialog.setModel(_model(offer))
    dialog.createPeer(service("awt.Toolkit"), frame.ContainerWindow)
    try:
        window, own = frame.ContainerWindow.PosSize, dialog.PosSize
        left, top = (window.Width - own.Width) // 2, (window.Height - own.Height) // 3
        dialog.setPosSize(max(left, 0), max(top, 0), 0, 0, POS)
        jobs, double_click = dialog.getControl("jobs"), _DoubleClick(dialog)
        jobs.addActionListener(double_click)
        jobs.setFocus()
        chosen = dialog.execute() == OK or double_click.made
        return offer["jobs"][max(jobs.SelectedItemPos, 0)][0] if chosen else ""
    finally:
        dialog.dispose()


def _model(offer: Offer) -> Any:
    model = service("awt.UnoControlDialogModel")

    def add(name: str, kind: str, x: int, y: int, size: tuple[int, int], **values: Any) -> None:
        control = model.createInstance(f"com.sun.star.awt.UnoControl{kind}Model")
        assign(control, PositionX=x, PositionY=y, Width=size[0], Height=size[1], **values)
        model.insertByName(name, control)

    lines = tuple(f"{words}  {MARK}" if served else words for _, words, served in offer["jobs"])
    inner, height = WIDTH - 2 * MARGIN, LINE * max(len(lines), 3)
    add("note", "FixedText", MARGIN, MARGIN, (inner, NOTE), Label=offer["note"], MultiLine=True)
    model.getByName("note").NoLabel = True  # so that a ~ in a file's name is shown
    top = MARGIN + NOTE
    add("jobs", "ListBox", MARGIN, top, (inner, height), StringItemList=lines, SelectedItems=(0,))
    top += height + MARGIN
    left = WIDTH - MARGIN - BUTTON[0]
    add("ok", "Button", left - 4 - BUTTON[0], top, BUTTON, PushButtonType=OK, DefaultButton=True)
    add("cancel", "Button", left, top, BUTTON, PushButtonType=CANCEL)
    assign(model, Title=offer["question"], Width=WIDTH, Height=top + BUTTON[1] + MARGIN)
    return model


class _DoubleClick(unohelper.Base, XActionListener):
    def __init__(self, dialog: Any) -> None:
        self._dialog = dialog
        self.made = False

    def actionPerformed(self, event: Any) -> None:
        self.made = True
        self._dialog.endExecute()

    def disposing(self, event: Any) -> None:
        pass
