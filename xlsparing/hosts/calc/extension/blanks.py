"""Tells an empty cell from a zero, where the cell is given for an optional argument.

Calc hands an add-in 0 for `C5` when it is empty, and does not say which formula is calling. But
for the range `C5:C5`, which means the same in every spreadsheet, it hands over a blank. So when a
zero arrives that could be a blank, the references that do point at an empty cell are widened.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from .configuration import FUNCTIONS, PREFIX
from .formulas import calling, rewrite
from .office import soon, untracked_changes, workbooks

_PIECES = re.compile(r"""  "[^"]*" | (?:'[^']*'|[\w.$])+\(? | . """, re.VERBOSE | re.DOTALL)
_CELL = re.compile(r"(?:\$?(?P<sheet>(?:'[^']*')+|\w+)\.)?(?P<cell>\$?[A-Z]{1,3}\$?[0-9]+)")
_NAME = re.compile(r"[^\W\d][\w.]*")

_doubted: set[str] = set()


def check_soon(name: str) -> None:
    """Look at this function's formulas once the calculation in hand is over."""
    if not _doubted:
        soon(_check)
    _doubted.add(name)


def widened(formula: str, widen: Callable[[str], str]) -> str:
    """The formula with `widen` applied to each optional argument that is a single word."""
    pieces = _PIECES.findall(formula)
    solid = [index for index, piece in enumerate(pieces) if not piece.isspace()]
    open_calls: list[list[Any]] = []  # for each open bracket: its doubtful places, and the place
    for at, index in enumerate(solid):
        piece = pieces[index]
        if piece.endswith(("(", "{", "[")):
            name = piece[len(PREFIX) : -1] if piece.startswith(PREFIX) else ""
            open_calls.append([FUNCTIONS.get(name, ()), 0])
        elif not open_calls:
            continue
        elif piece in ")}]":
            open_calls.pop()
        elif piece == ";":
            open_calls[-1][1] += 1
        elif open_calls[-1][1] in open_calls[-1][0]:
            neighbours = "".join(pieces[each] for each in solid[at - 1 : at + 2 : 2])
            if neighbours in (";;", ";)"):
                pieces[index] = widen(piece)
    return "".join(pieces)


def _check() -> None:
    names = sorted(_doubted)
    _doubted.clear()
    for document in workbooks():
        for cells in list(calling(document, names)):
            if not cells.Spreadsheet.isProtected():
                widen = partial(_widen_if_empty, document, cells.Spreadsheet)
                with untracked_changes(document):
                    rewrite(cells, partial(widened, widen=widen))


def _widen_if_empty(document: Any, sheet: Any, word: str) -> str:
    match = _CELL.fullmatch(word)
    if match:
        name = (match["sheet"] or "").strip("'").replace("''", "'")
        if name and not document.Sheets.hasByName(name):
            return word
        cell = (document.Sheets.getByName(name) if name else sheet).getCellRangeByName(
            match["cell"]
        )
        return f"{word}:{match['cell']}" if cell.Type.value == "EMPTY" else word
    if _NAME.fullmatch(word) and document.NamedRanges.hasByName(word):
        cell = document.NamedRanges.getByName(word).ReferredCells
        if hasattr(cell, "CellAddress") and cell.Type.value == "EMPTY":
            return f"{word}:{word}"
    return word
