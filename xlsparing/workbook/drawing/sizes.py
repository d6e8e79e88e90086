"""Estimates of the room that text and numbers need, since no host can measure them for us."""

import math
import textwrap
from collections.abc import Sequence

from xlsparing.tables.grid import Area
from xlsparing.workbook.page import ROW_POINTS, CellValue, Page, Style

MAX_TEXT_WIDTH = 44.0
SHORT_HEADING = 13


def column_width(heading: str, values: Sequence[CellValue], number_format: str) -> float:
    """Characters enough for every value, and for the heading on up to two lines."""
    distinct = dict.fromkeys(values)
    texts = [value for value in distinct if isinstance(value, str)]
    numbers = [value for value in distinct if isinstance(value, int | float)]
    longest = max(texts, key=len, default="")
    # Capitals and digits, of which part numbers are made, are wider than running text.
    needed = len(longest) * (1.2 if longest == longest.upper() else 1.0)
    if numbers:
        needed = max(needed, number_width(max(max(numbers), -min(numbers)), number_format))
    width = max(needed, 1.05 * _two_lines(heading), 7) + 3
    # A heading that only just fits on one line would touch its neighbour.
    return math.ceil(max(width, len(heading) + 1.5) if 0.8 * len(heading) < width else width)


def _two_lines(heading: str) -> int:
    """The longer line of a heading, once it is broken as evenly as it can be if it is long."""
    if len(heading) <= SHORT_HEADING:
        return len(heading)
    spaces = [index for index, letter in enumerate(heading) if letter == " "]
    return min((max(at, len(heading) - at - 1) for at in spaces), default=len(heading))


def number_width(largest: float, number_format: str) -> int:
    """Characters in the longest number of a column.

    >>> number_width(1234.5, "#,##0.00")
    8
    """
    if "yy" in number_format or "E+" in number_format:
        return 10
    if number_format == "General":
        return max(len(f"{largest:.0f}"), 8)
    number_format, _, unit = number_format.partition('"')
    whole = f"{largest * (100 if '%' in number_format else 1):,.0f}"
    _, point, decimals = number_format.split(";")[0].partition(".")
    return len(whole) + len(point) + len(decimals) + len(unit.rstrip('"'))


def text_points(text: str, width: float, style: Style) -> float:
    """The height of a row in which `text` wraps within `width` characters."""
    fits = max(int((width - 2) * 11 / style.size * (1.08 if style.bold else 1.14)), 1)
    lines = sum(
        len(textwrap.wrap(line, fits, break_long_words=False)) or 1 for line in text.split("\n")
    )
    return min(lines * ROW_POINTS * style.size / 11 + 4, 409.0)


def columns_spanning(widths: Sequence[float], start: int, wanted: float) -> int:
    """How many columns from `start` come nearest to `wanted` characters."""
    reach = [abs(sum(widths[start:end]) - wanted) for end in range(start + 1, len(widths) + 1)]
    return reach.index(min(reach)) + 1


def pixels(page: Page, area: Area) -> tuple[int, int]:
    """The width and height of an area on a screen at 96 dots an inch."""
    heights = dict(page.heights)
    width = sum(int(7 * each + 5) for each in page.widths[area.column : area.column + area.width])
    points = sum(heights.get(row, ROW_POINTS) for row in range(area.row, area.row + area.height))
    return width, int(points * 4 / 3)


def title_width(title: str) -> float:
    """The characters of column width that a sheet's title takes."""
    return math.ceil(1.8 * len(title) + 1)
