"""How a page goes on paper: which way up, how large, and what is repeated on every sheet of it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from xlsparing.tables.grid import Area
from xlsparing.workbook.page import Page, Style

# The printable part of A4, across and down, in points.
PORTRAIT, LANDSCAPE = (520.0, 740.0), (770.0, 495.0)
MIN_POINTS = 8  # of printed type
CHART_POINTS = 10  # a chart's smallest type
MAX_CAPTION = 110  # letters, which a line of A4 holds
_STEP = 5
# A column's printed width, as Calc has it. Excel's columns are a little narrower.
_POINTS_A_CHARACTER, _PADDING = 5.6, 4.0
_KEYS = ("part", "site", "serial")
_MAX_KEY_SHARE = 0.4  # of the paper's width


@dataclass(frozen=True)
class PrintSetup:
    """With no `scale`, the host shrinks the page to one sheet wide.

    With one, in per cent, it takes as many sheets across as it needs, and repeats `title_columns`.
    """

    landscape: bool
    title_row: int | None
    scale: int | None = None
    title_columns: Area | None = None


def print_setup(page: Page) -> PrintSetup:
    """One sheet wide if that is legible, and otherwise the fewest across that are."""
    # Each sheet of paper repeats a long table's headings, or else the title of a report.
    title_row = page.frozen[0] - 1 if page.frozen[0] else 0 if page.breaks else None
    title_row = page.filtered.row if page.filtered else title_row
    printed = page.widths[: page.print_area.width] if page.print_area else page.widths
    widths = list(map(printed_points, printed))
    if page.one_page or not widths:
        return PrintSetup(page.landscape, title_row)
    least = least_scale(page)
    landscape = page.landscape or sum(widths) > _room(PORTRAIT, least)
    paper = LANDSCAPE if landscape else PORTRAIT
    narrow = sum(widths) <= _room(paper, least)
    # Shrinking to fit is exact on any paper, but has no floor for columns that are added later.
    if narrow and not (page.grows or page.compact):
        return PrintSetup(landscape, title_row)
    first, count = page.key_columns
    if sum(widths[first : first + count]) > _MAX_KEY_SHARE * _room(paper, least):
        count = 1
    keys = Area(0, first, 1, count)
    # On several sheets across, larger type would only push more columns off the first.
    fitting = (each for each in range(100, least, -_STEP) if sum(widths) <= _room(paper, each))
    return PrintSetup(landscape, title_row, least if page.compact else next(fitting, least), keys)


def least_scale(page: Page) -> int:
    """The percentage at which the page's smallest printed type is just legible."""
    rows, columns = page.print_area[2:] if page.print_area else (math.inf, math.inf)
    sizes = [b.style.size for b in page.blocks if b.area.row < rows and b.area.column < columns]
    smallest = min([Style().size, *sizes, *([CHART_POINTS] if page.plots else [])])
    return math.ceil(100 * MIN_POINTS / smallest)


def printed_points(width: float) -> float:
    """A column's width on paper, at full size."""
    return _POINTS_A_CHARACTER * width + _PADDING


def header_text(caption: str) -> str:
    """A caption for the page header of an Excel sheet, in which & begins a code.

    >>> header_text("R&D")
    'R&&D'
    """
    return caption.replace("&", "&&")


def key_columns(names: Sequence[str]) -> tuple[int, int]:
    """The first and the count of the columns that say what a row is about.

    >>> key_columns(["step", "part", "site", "cost"]), key_columns(["policy", "cost"])
    ((1, 2), (0, 1))
    """
    places = [place for place, name in enumerate(names) if name in _KEYS] or [0]
    return places[0], places[-1] - places[0] + 1


def _room(paper: tuple[float, float], scale: int) -> float:
    return paper[0] * 100 / scale
