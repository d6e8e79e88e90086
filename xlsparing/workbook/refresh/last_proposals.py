"""The hidden sheet on which Refresh keeps what the workbook proposed before it."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from xlsparing.tables.grid import Area, Sheet
from xlsparing.tables.values.cells import as_text
from xlsparing.workbook.page import Block, CellValue, Page, Style
from xlsparing.workbook.results.ownership import BYLINE, free_name

SHEET = "Last proposals"
_TITLE = f"{BYLINE}. What this workbook proposed before the last Refresh."
_KEYS = ("part", "site")


@dataclass(frozen=True, eq=False)
class LastProposals:
    """Their `sheet`, and the `run` that was the workbook's latest when they were kept."""

    sheet: str
    run: str
    frame: pd.DataFrame


def draw(frame: pd.DataFrame, run: str, sheets: Sequence[Sheet]) -> Page:
    """The sheet, in place of any earlier one among `sheets`."""
    name = next((s.name for s in sheets if _is_it(s)), free_name(SHEET, [s.name for s in sheets]))
    top: list[list[CellValue]] = [[_TITLE], [run or None]]
    rows: list[list[CellValue]] = [
        list(frame.columns),
        *frame.astype(object).where(frame.notna(), None).to_numpy().tolist(),
    ]
    blocks = [
        Block(Area(0, 0, 2), top, Style()),
        Block(Area(2, 0, len(rows), frame.shape[1]), rows, Style()),
    ]
    return Page(name, blocks, hidden=True)


def find(sheets: Sequence[Sheet]) -> LastProposals | None:
    """What a Refresh has kept. A cell that has been spoilt counts as blank."""
    if not (sheet := next(filter(_is_it, sheets), None)):
        return None
    columns = {
        str(name): list(map(as_text, cells))
        if name in _KEYS
        else pd.Series([c if isinstance(c, int | float) else None for c in cells], dtype=float)
        for name, *cells in sheet.cells[2:].T.tolist()
        if name
    }
    return LastProposals(sheet.name, as_text(sheet.cells[1, 0]), pd.DataFrame(columns))


def _is_it(sheet: Sheet) -> bool:
    return len(sheet.cells) > 2 and sheet.cells[0, :1].tolist() == [_TITLE]
