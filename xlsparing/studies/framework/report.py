"""What a study wants shown, in its own terms. The workbook layer decides where it goes."""

import datetime as dt
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from xlsparing.checks import Words

WHOLE = "#,##0"
ONE_PLACE = "#,##0.0"
TWO_PLACES = "#,##0.00"
FOUR_PLACES = "#,##0.0000"
PERCENT = "0.0%"
FINE_PERCENT = "0.00%"
SMALL = "0.000E+00"
DATE = "yyyy-mm-dd"

PAPER = "Paper"  # the sheet that sets a paper's figures beside ours

Role = Literal["main", "extra", "working"]
Colour = Literal["blue", "green", "orange", "red", "grey", "navy"]


def fine_percent(*shares: float | None) -> str:
    """FINE_PERCENT, or finer if that would round one of these `shares` up to a certainty.

    >>> fine_percent(0.96, 1), fine_percent(0.99996)
    ('0.00%', '0.000%')
    """
    nearest = max((share for share in shares if share and share < 1), default=0)
    places = next((n for n in range(2, 4) if round(100 * nearest, n) < 100), 4)
    return f"0.{'0' * places}%"


def format_of(cells: Iterable[object]) -> str:
    """The number format for a column of which nothing is known but its cells.

    A zero among dates, which some systems write for no date, is read as midnight.

    >>> format_of([dt.date(2008, 3, 1), dt.time()]), format_of([dt.time()])
    ('yyyy-mm-dd', '[h]:mm')
    """
    given = [cell for cell in cells if cell is not None and not isinstance(cell, str)]
    kinds = set(map(type, given))
    dates = {kind for kind in kinds if issubclass(kind, dt.date)}
    if dates and all(type(cell) in dates or cell == dt.time() for cell in given):
        return DATE
    return "[h]:mm" if kinds and kinds <= {dt.time, dt.timedelta} else "General"


@dataclass(frozen=True)
class Text:
    """A paragraph. `lead` is for the answer, `caution` for what could make it wrong.

    An `aside` is for the screen, and ends the print area. A click opens the sheet called `link`.
    """

    text: Words
    tone: Literal["plain", "lead", "caution", "heading", "aside"] = "plain"
    link: str = ""


SIGNATURES = Text((" " * 50).join(["Prepared by:", "Approved by:", "Date:"]), "heading")


@dataclass(frozen=True)
class Figure:
    """One headline number. On `Results`, its cell is named `result_` and its `name`.

    That is made from the label if it is not given. Planners' formulas use it, so keep it as it is.
    """

    label: str
    value: float | str
    number_format: str = WHOLE
    name: str = ""
    is_money: bool = False  # and so is shown with the currency


@dataclass(frozen=True)
class Figures:
    """Up to six headline numbers side by side."""

    figures: Sequence[Figure]


@dataclass(frozen=True)
class LiveFormula:
    """A cell of a template's `Paper` sheet that holds a formula, such as `EBO(2, 1)`."""

    formula: str


@dataclass(frozen=True)
class ColumnFormat:
    """A column of a listing. GREEN, YELLOW and RED in a `status` column also get the colour."""

    name: str
    heading: str
    number_format: str = "General"
    status: bool = False
    max_width: float | None = None  # in characters, beyond which its text wraps


@dataclass(frozen=True, eq=False)
class Listing:
    """A table. Alone or last on its sheet and long, it gets frozen headings and a filter.

    NaN, None and NaT are shown blank. `row_formats`, one a row, overrides the columns' number
    formats, for a table whose rows are unlike quantities. The columns named in `totals` are added
    up above their headings. A table that is not `printed` ends the sheet's print area.
    Each value of the column `page_by` starts a printed page.
    """

    frame: pd.DataFrame
    columns: Sequence[ColumnFormat]
    title: str = ""
    row_formats: Sequence[str] = ()
    totals: Sequence[str] = ()
    printed: bool = True
    page_by: str = ""


@dataclass(frozen=True, eq=False)
class Series:
    """Points of a chart. Bars take their labels from `x`; `marker` is one labelled point."""

    name: str
    x: NDArray[np.float64] | Sequence[float] | Sequence[str]
    y: NDArray[np.float64] | Sequence[float]
    look: Literal["line", "dashes", "points", "marker", "bars"] = "line"
    colour: Colour = "blue"


@dataclass(frozen=True)
class Chart:
    """A native chart, of bars or of x against y. Long lines are thinned when drawn.

    With `choices` in place of `series`, a drop-down above the chart picks which is shown. Every
    choice then has the same series in the same order, none of them empty.
    """

    title: str
    x_title: str
    y_title: str
    series: Sequence[Series] = ()
    x_format: str = WHOLE
    y_format: str = "General"
    y_low: float | None = None
    y_high: float | None = None
    choices: Mapping[str, Sequence[Series]] = field(default_factory=dict)
    log_from: float | None = None  # makes both axes logarithmic, with x starting here
    small: bool = False  # half as wide and less tall, with no legend


Section = Text | Figures | Listing | Chart


@dataclass(frozen=True)
class Report:
    """One sheet: its sections from the top down. Two charts in a row stand side by side.

    The tab of a `main` sheet always shows, that of an `extra` one if there is room, and that of a
    `working` one when the planner asks for it.
    """

    sheet: str
    title: str
    sections: Sequence[Section]
    one_page: bool = False  # on paper, if that is legible. So is the first sheet.
    role: Role = "main"

    @property
    def is_empty(self) -> bool:
        """Whether it has tables, but not one row in them, and no chart."""
        tables = [each.frame for each in self.sections if isinstance(each, Listing)]
        charted = any(isinstance(each, Chart) for each in self.sections)
        return bool(tables) and not charted and all(frame.empty for frame in tables)
