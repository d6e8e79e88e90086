"""What travels between the extension and the worker. Both sides are type-checked against this.

Only built-in types travel, because LibreOffice's Python has no others. An installed extension may
be older than the worker, so a request keeps its fields, and an answer may only gain keys.

An area is (row, column, height, width), counted from zero. A colour is "#RRGGBB".
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Literal, TypedDict

if TYPE_CHECKING:  # Python 3.8 cannot evaluate these
    Area = Sequence[int]
    Rows = tuple[tuple[float | str, ...], ...]
    ReadRows = Sequence[Sequence[float | str | None]]
    Argument = float | str | Rows | None  # of a worksheet function

    # Its answer is an `Evaluated`: the results, and why any of them is an error.
    # "explain_call" is the same while Explain listens, and may give a further reason.
    Evaluate = (
        tuple[Literal["evaluate"], str, tuple[Argument, ...]]
        | tuple[Literal["explain_call"], str, tuple[Argument, ...]]
    )
    Evaluated = tuple[Rows, list[str]]

    # The long work. After each is its answer.
    Sheets = Sequence["Sheet"]
    Paths = Sequence[str]
    Job = (
        tuple[Literal["press"], Sheets, bool]  # whether to simulate: Update
        | tuple[Literal["clear"], Sheets]  # Update
        | tuple[Literal["scenarios"], Sheets]  # Update
        # The files, the workbook's name, and folders for its copy: Update, or None to choose files
        | tuple[Literal["refresh"], Sheets, Paths, str, Paths]
        | tuple[Literal["refresh"], Sheets, Paths]  # as release 1.1.0 asks for it
        | tuple[Literal["template"], str, str, "Paths | Sheet"]  # study, destination, data: text
        | tuple[Literal["jobs"], "Paths | Sheet"]  # Offer
        | tuple[Literal["other_jobs"], Sheets]  # Offer
        # The study, the destination, and the open workbook's sheets and name: text
        | tuple[Literal["another"], str, str, Sheets, str]
        # The workbook's name, where to write the pages, and where their PDF is to go: text
        | tuple[Literal["pdf"], Sheets, str, str, str]
        | tuple[Literal["purchasing"], Sheets, str]  # destination: text
        | tuple[Literal["show_all"], Sheets]  # Update
        | tuple[Literal["share"], str, str]  # source, destination: text
        | tuple[Literal["export"], Sheets, str, str]  # the workbook's name, destination: text
        # The top rows, the cell's row, its address, and its sheet's name: text
        | tuple[Literal["explain_row"], ReadRows, Sequence[float | str | None], str, str, Sheets]
        # As release 1.1.0 asks for it: text, or "" if the row is not one that can be explained
        | tuple[Literal["explain"], ReadRows, Sequence[float | str | None]]
        | tuple[Literal["help"]]  # Update
        | tuple[Literal["selftest_cases"], str]  # where to write a template: Cases
        # The program, its sheet of formulas, and the template's sheets or what failed: Update
        | tuple[Literal["selftest_verdict"], str, "Sheet", Sheets | str]
    )
    Cases = list[tuple[str, tuple[int, ...]]]  # each formula, and its area

    # Any number of "alive" and "progress" come before the one "answer" or "refusal".
    Reply = (
        tuple[Literal["ready", "alive"], None]
        | tuple[Literal["progress"], tuple[str, float]]
        | tuple[Literal["answer"], "Evaluated | Update | Offer | Cases | str | None"]
        | tuple[Literal["refusal"], str]
    )


class Offer(TypedDict):
    """The jobs to choose from, the likeliest first."""

    question: str
    note: str
    jobs: Sequence[tuple[str, str, bool]]  # the study, its words, and whether the data serves it


class _SheetCells(TypedDict):
    name: str
    rows: ReadRows
    errors: Sequence[tuple[int, int, int, int, int]]  # an area, and Calc's number for its error
    formats: Sequence[tuple[int, int, int, int, str]]  # an area, and "truth", "date" or "time"
    origin: tuple[int, int, int]  # the day that is numbered 0


class Sheet(_SheetCells, total=False):
    """A sheet as it is read. Earlier extensions send fewer keys, and only Refresh sends tables."""

    marks: Sequence[tuple[Area, str, str | None, str | None]]  # comment, fill, colour of text
    formulas: Sequence[Area]
    protected: bool
    tables: list[tuple[str, Area, bool]]  # with whether it has a row of totals
    table_formulas: list[tuple[str, str]]


# The rest are those of `workbook.page`, with sizes in points and formulas in Calc's spelling.


class Style(TypedDict):
    number_format: str
    size: int
    bold: bool
    italic: bool
    colour: str
    fill: str | None
    rule: str | None
    align: str
    valign: str
    wrap: bool
    indent: int
    divider: str | None


class Block(TypedDict):
    row: int
    column: int
    rows: Rows
    formulas: bool  # whether the rows hold formulas, or values


class Line(TypedDict):
    width: float
    dash: str


class Marker(TypedDict):
    shape: str
    size: int


class Trace(TypedDict):
    name: str
    x: Area
    y: Area
    colour: str
    line: Line | None
    marker: Marker | None
    label: str | None


class Plot(TypedDict):
    area: Area
    kind: str
    title: str
    x_title: str
    y_title: str
    x_format: str
    y_format: str
    y_low: float | None
    y_high: float | None
    traces: list[Trace]
    legend: bool
    log_from: float | None
    points: float  # of its smallest type, which the scale of a printed page counts on


class Ink(TypedDict):
    """The colours of a chart's title, its axes and its grid."""

    title: str
    axis: str
    hairline: str


class Highlight(TypedDict):
    area: Area
    text: str
    colour: str
    fill: str


class Selector(TypedDict):
    cell: Area
    source: str


class Rule(TypedDict):
    area: Area
    title: str
    hint: str
    kind: str
    choices: Sequence[str]
    low: float
    above: bool
    high: float | None
    error: str


class Mark(TypedDict):
    comment: str
    fill: str | None
    colour: str | None


class NamedTable(TypedDict):
    name: str
    area: Area


class Cells(TypedDict):
    """What a page and a patch both have. `size` is the rows and columns that they reach."""

    name: str
    size: Sequence[int]
    font: str
    blocks: list[Block]
    styles: Sequence[tuple[Style, Sequence[Area]]]
    merged: Sequence[Area]
    widths: Sequence[tuple[int, int, float]]  # first, count, points
    heights: Sequence[tuple[int, int, float]]


class Page(Cells):
    ink: Ink
    plots: list[Plot]
    highlights: list[Highlight]
    selectors: list[Selector]
    frozen: Sequence[int]
    filtered: Area | None
    print_area: Area | None
    landscape: bool
    title_row: int | None
    scale: int | None
    title_columns: Area | None
    breaks: list[int]
    tab_colour: str | None
    hidden: bool
    folded: bool
    caption: str
    one_page: bool
    names: Mapping[str, Area]


class Patch(Cells):
    cleared: Sequence[Area]
    formats: Sequence[tuple[int, str]]
    rules: list[Rule]
    table: Area | None
    marks: Sequence[tuple[Area, Mark]]
    resized: list[NamedTable]
    unlisted: list[str]


class Update(TypedDict):
    pages: list[Page]
    patches: list[Patch]
    remove: list[str]
    show: list[str]
    hide: list[str]
    backup: str
    message: str
