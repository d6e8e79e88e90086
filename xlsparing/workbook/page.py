"""A sheet fully laid out: all that a host needs in order to paint it, and nothing to decide.

Pages hold only plain values, so `dataclasses.asdict` makes them ready for JSON.
"""

from dataclasses import dataclass, field
from typing import Literal

from xlsparing.tables.grid import Area, Mark, NamedTable

FONT = "Calibri"
ROW_POINTS = 15.0

# A string is always text, whatever it begins with. Dates are serial numbers.
CellValue = str | float | int | bool | None
Side = Literal["above", "below", "left", "right"]
ChartKind = Literal["column", "scatter"]


@dataclass(frozen=True)
class Style:
    """How cells look. Colours are "#RRGGBB"; `rule` is that of a thin line under each cell."""

    number_format: str = "General"
    size: int = 11
    bold: bool = False
    italic: bool = False
    colour: str = "#000000"
    fill: str | None = None
    rule: str | None = None
    align: Literal["general", "left", "center", "right"] = "general"
    valign: Literal["top", "center", "bottom"] = "center"
    wrap: bool = False
    indent: int = 0
    divider: str | None = None  # the colour of a thin line at its left


@dataclass(frozen=True)
class Block:
    """A rectangle in one style, written in one go.

    `values` are its rows. With `formulas` (same shape; English, commas, leading "="), they are the
    computed values to store. A `merged` block is one cell across its area, with one value.
    """

    area: Area
    values: list[list[CellValue]]
    style: Style
    formulas: list[list[str]] | None = None
    merged: bool = False


@dataclass(frozen=True)
class Line:
    """The line through a series' points. Its width is in points."""

    width: float
    dash: Literal["solid", "dash"] = "solid"


@dataclass(frozen=True)
class Marker:
    """The symbol at each of a series' points. Its size is in points."""

    shape: Literal["circle", "diamond"]
    size: int


@dataclass(frozen=True)
class Trace:
    """A chart's series, whose points are cells of the same page.

    In a scatter chart it has either a line or a marker. In a column chart it has neither.
    """

    name: str
    x: Area
    y: Area
    colour: str
    line: Line | None = None
    marker: Marker | None = None
    label: Side | None = None  # where its name stands, beside its one point


@dataclass(frozen=True)
class Plot:
    """A native chart that covers `area`. Its legend, if it has one, is at the bottom."""

    area: Area
    kind: ChartKind
    title: str
    x_title: str
    y_title: str
    x_format: str
    y_format: str
    y_low: float | None
    y_high: float | None
    traces: list[Trace]
    legend: bool
    log_from: float | None = None  # makes both axes logarithmic, with x starting here


@dataclass(frozen=True)
class Highlight:
    """A conditional format: cells in `area` that equal `text` take these colours."""

    area: Area
    text: str
    colour: str
    fill: str


@dataclass(frozen=True)
class Selector:
    """A drop-down in `cell` that offers the values of `source`, on the same page."""

    cell: Area
    source: Area


@dataclass
class Page:
    """One sheet, without gridlines. `printing.print_setup` says how it goes on paper."""

    name: str
    blocks: list[Block] = field(default_factory=list)
    widths: list[float] = field(default_factory=list)  # in characters, from column A
    heights: list[tuple[int, float]] = field(default_factory=list)  # (row, points)
    plots: list[Plot] = field(default_factory=list)
    highlights: list[Highlight] = field(default_factory=list)
    selectors: list[Selector] = field(default_factory=list)
    frozen: tuple[int, int] = (0, 0)  # rows, columns
    filtered: Area | None = None  # its first row is repeated on each printed page
    print_area: Area | None = None
    landscape: bool = False
    breaks: list[int] = field(default_factory=list)  # rows that start a printed page
    tab_colour: str | None = None
    hidden: bool = False  # as a sheet is that only the program reads
    folded: bool = False  # hidden in a new file. In an open workbook, its tab is left as it is.
    folded_rows: list[int] = field(default_factory=list)  # of a new file: a + in the margin opens
    folded_columns: list[int] = field(default_factory=list)
    links: list[tuple[Area, str]] = field(default_factory=list)  # a cell, and the sheet it opens
    caption: str = ""  # at the top of each printed page
    one_page: bool = False  # shrunk to one printed page
    compact: bool = False  # shrunk as far as is legible, to take the fewest sheets
    key_columns: tuple[int, int] = (0, 1)  # first, count: those that say what a row is about
    grows: bool = False  # the planner may add columns to it
    names: dict[str, Area] = field(default_factory=dict)  # defined for the whole workbook
    # Tables' whole numbers, each with any column of the same rows that tells those rows apart.
    quantities: list[tuple[Area, Area | None]] = field(default_factory=list)


@dataclass(frozen=True)
class Rule:
    """What may be typed in `area`, and the hint shown there. With no title, it only lifts others.

    A number must be `low` or more, or above it if `above`, and up to `high` if there is one.
    """

    area: Area
    title: str = ""
    hint: str = ""
    kind: Literal["any", "list", "decimal", "whole"] = "any"
    choices: tuple[str, ...] = ()
    low: float = 0.0
    above: bool = False
    high: float | None = None
    error: str = ""


@dataclass
class Patch:
    """Changes to some cells of a sheet that is the planner's. The rest is left as it is.

    They are made in this order: the named tables, `cleared`, `formats`, `blocks`, `styles`, and
    then the others.
    """

    name: str
    blocks: list[Block] = field(default_factory=list)
    cleared: list[Area] = field(default_factory=list)  # of contents and formats
    formats: list[tuple[int, str]] = field(default_factory=list)  # of whole columns
    styles: list[tuple[Area, Style]] = field(default_factory=list)  # their values are kept
    widths: list[tuple[int, float]] = field(default_factory=list)
    heights: list[tuple[int, float]] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    table: Area | None = None  # the sheet's table, with its headings
    marks: list[tuple[Area, Mark]] = field(default_factory=list)  # the planner's, put back
    resized: list[NamedTable] = field(default_factory=list)  # the planner's, as they are to be
    unlisted: list[str] = field(default_factory=list)  # the planner's, to become plain ranges


@dataclass(frozen=True)
class Update:
    """What a button does to an open workbook, whole or not at all.

    Each page replaces the sheet of its name in place, so that formulas pointing at it survive, or
    is added at the end. The sheets in `remove` are deleted, and the first page is shown.
    Each patch changes part of a sheet that is there already. Before any of this, the workbook is
    saved as it is at the path `backup`, if there is one. After it, the sheets in `show` are made
    visible, and those in `hide` are hidden.
    """

    pages: list[Page]
    remove: list[str]
    message: str
    patches: list[Patch] = field(default_factory=list)
    backup: str = ""
    show: list[str] = field(default_factory=list)
    hide: list[str] = field(default_factory=list)

    @property
    def changed(self) -> list[str]:
        """The name of every sheet that is written on or deleted."""
        return [*(page.name for page in self.pages), *(p.name for p in self.patches), *self.remove]
