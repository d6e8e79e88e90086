"""The Checks sheet, on which a finding that holds for many rows is said once."""

import re
from collections.abc import Sequence
from itertools import groupby

import pandas as pd

from xlsparing.checks import Check
from xlsparing.checks.sheet import SheetRenderer
from xlsparing.studies.framework.report import ColumnFormat, Listing, Report, Text

SHEET = "Checks"
MAX_NAMED = 25
_WIDTHS = {"sheet": 20, "cell": 18, "about": 30}  # so that the message is on the screen and page
_CELL = re.compile(r"([A-Z]+)(\d+)")


def report(checks: Sequence[Check], renderer: SheetRenderer) -> Report:
    """What needs attention first, and otherwise in the order in which they were found."""
    rows = [
        [
            level,
            sheet,
            _some(_ranges([check.cell for check in group]), 8),
            _some(_subjects(group), MAX_NAMED),
            message,
        ]
        for (level, sheet, message), group in _group_alike(checks, renderer).items()
    ]
    frame = pd.DataFrame(rows, None, ["level", "sheet", "cell", "about", "message"])
    shown = [name for name in frame.columns if name != "about" or frame[name].any()]
    columns = [
        ColumnFormat(name, name.capitalize(), status=name == "level", max_width=_WIDTHS.get(name))
        for name in shown
    ]
    about = Text("How the input was read, what was left out, and what was assumed.")
    return Report(SHEET, SHEET, [about, Listing(frame, columns)])


def cautions(checks: Sequence[Check], renderer: SheetRenderer) -> list[str]:
    """The words of the rows that need attention, which are at the top of the sheet."""
    rows = _group_alike([check for check in checks if _level(check) != "note"], renderer)
    return [words for _, _, words in rows]


def _level(check: Check) -> str:
    """An assumption that the answer hangs on is no fault, but is not to be lost among the notes."""
    return "attention" if check.prominent and check.level == "note" else check.level


def _group_alike(
    checks: Sequence[Check], renderer: SheetRenderer
) -> dict[tuple[str, str, str], list[Check]]:
    """The checks of each row, by its level, its sheet and its words."""
    alike: dict[tuple[str, str, str], list[Check]] = {}
    for check in sorted(checks, key=lambda check: (not check.prominent, check.level != "warning")):
        row = (_level(check), check.sheet, renderer.words(check.phrase))
        alike.setdefault(row, []).append(check)
    return alike


def _subjects(checks: Sequence[Check]) -> list[str]:
    return list(dict.fromkeys(check.subject for check in checks if check.subject))


def _ranges(cells: Sequence[str]) -> list[str]:
    """The cells, with neighbours in a column joined.

    >>> _ranges(["E5", "E6", "E7", "E9"])
    ['E5:E7', 'E9']
    """
    cells = list(dict.fromkeys(filter(None, cells)))

    def stretch(numbered: tuple[int, str]) -> object:
        place = _CELL.fullmatch(numbered[1])
        return (place[1], int(place[2]) - numbered[0]) if place else numbered

    runs = ([cell for _, cell in run] for _, run in groupby(enumerate(cells), stretch))
    return [":".join(dict.fromkeys((run[0], run[-1]))) for run in runs]


def _some(names: Sequence[str], most: int) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more
