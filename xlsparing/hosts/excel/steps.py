"""Turns an update into the steps that Painting.bas and Drawing.bas carry out.

Every item is a rectangle of plain values, which is all that both links to VBA can carry. A step is
one row: its verb, its sheet, then its details. "values" and "formulas" are followed by their grid.
"""

from collections.abc import Iterator, Sequence

from xlsparing.tables.grid import Area
from xlsparing.workbook.drawing import styles
from xlsparing.workbook.drawing.printing import header_text, print_setup
from xlsparing.workbook.page import (
    FONT,
    Block,
    CellValue,
    Page,
    Patch,
    Plot,
    Rule,
    Style,
    Trace,
    Update,
)
from xlsparing.workbook.portable.array_formulas import needs_array
from xlsparing.workbook.portable.lambdas import PORTABLE
from xlsparing.workbook.template.input_cells import released_table_name

Value = str | float | int | bool
Item = list[list[Value]]

MESSAGE_LETTERS = 900  # MsgBox shows about 1,024, and Painting.bas may add a note
MAX_CELLS = 200_000  # in one write, so that 32-bit Excel has the memory for it
MAX_BREAKS = 1026  # Excel's limit for a sheet

# Excel's own constants.
_ALIGN = {"general": 1, "left": -4131, "center": -4108, "right": -4152}
_VALIGN = {"top": -4160, "center": -4108, "bottom": -4107}
_COLUMNS, _LINES, _POINTS = 51, 75, -4169
_CATEGORY_AXIS, _VALUE_AXIS = 1, 2
_PORTRAIT, _LANDSCAPE = 1, 2
_CHART_TYPES = {"column": _COLUMNS, "scatter": _POINTS}
_DASH_STYLES = {"solid": 1, "dash": 4}
_VALIDATIONS = {"any": 0, "whole": 1, "decimal": 2, "list": 3}
_BETWEEN, _ABOVE, _AT_LEAST = 1, 5, 7
_LABEL_POSITIONS: dict[str | None, Value] = {
    None: "",
    "above": 0,
    "below": 1,
    "left": -4131,
    "right": -4152,
}
_MARKER_STYLES = {"circle": 8, "diamond": 2}


def step(verb: str, *details: Value) -> Item:
    """One step. It has at least two values, because xlwings would unwrap a single one."""
    return [[verb, *(details or [""])]]


def say(message: str, trouble: bool = False) -> Item:
    """The step that puts `message` in a box when the command ends."""
    if len(message) > MESSAGE_LETTERS:
        kept = message[:MESSAGE_LETTERS].rsplit("\n", 1)[0]
        message = f"{kept}\n... and more."
    return step("say", message, trouble)


def status(stage: str, done: float) -> Item:
    """The step that shows progress in the status bar."""
    return step("status", f"xlsparing: {stage}, {done:.0%}"[:250])


def paint(update: Update) -> Iterator[Item]:
    """All the steps of an update, but for its message."""
    if update.backup:
        yield step("backup", update.backup)
    yield step("paint")
    # Every sheet exists before any formula can refer to it.
    yield from (step("sheet", page.name) for page in update.pages)
    yield from (step("keep", patch.name) for patch in update.patches)
    for number, page in enumerate(update.pages):
        yield status("Writing the results", number / len(update.pages))
        yield from _content(page)
        yield from _finishing(page)
    for patch in update.patches:
        yield from _patch(patch)
    yield from (step("hide", page.name) for page in update.pages if page.hidden)
    yield from (step("hide", name) for name in update.hide)
    yield from (step("unhide", name) for name in update.show)
    yield from (step("remove", name) for name in update.remove)
    yield from (step("show", page.name) for page in update.pages[:1] if not page.hidden)
    yield step("painted")


def new_workbook(update: Update) -> Iterator[Item]:
    """The steps that show an update's pages in a workbook of their own."""
    yield step("blank", update.pages[0].name)
    yield from paint(update)


def colour(code: str) -> int:
    """Excel's number for "#RRGGBB".

    >>> hex(colour("#112233"))
    '0x332211'
    """
    return int.from_bytes(bytes.fromhex(code[1:]), "little")


def _content(page: Page) -> Iterator[Item]:
    name = page.name
    for column, width in enumerate(page.widths):
        yield step("width", name, Area(0, column).a1(), width)
    for block in page.blocks:
        yield from _block(name, block)
    for row, points in page.heights:
        yield step("height", name, Area(row, 0).a1(), min(points, 409))
    for mark in page.highlights:
        rule = '="' + mark.text.replace('"', '""') + '"'
        yield step("highlight", name, mark.area.a1(), rule, colour(mark.colour), colour(mark.fill))
    for selector in page.selectors:
        yield step("selector", name, selector.cell.a1(), "=" + selector.source.a1(absolute=True))
    for plot in page.plots:
        yield from _chart(name, plot)


def _patch(patch: Patch) -> Iterator[Item]:
    name = patch.name
    if patch.table:
        yield step("unlist", name, patch.table.a1(), released_table_name(name))
    yield from (step("unlist", name, "A1", table) for table in patch.unlisted)
    yield from (step("resize", name, table.area.a1(), table.name) for table in patch.resized)
    yield from (step("clear", name, area.a1()) for area in patch.cleared)
    yield from (step("column format", name, Area(0, n).a1(), code) for n, code in patch.formats)
    for block in patch.blocks:
        # These cells may be formatted as text, which would keep a formula as it is typed.
        yield step("format", name, block.area.a1(), "General")
        yield from _block(name, block)
    for area, style in patch.styles:
        yield from _style(name, area.a1(), style)
    yield from (step("width", name, Area(0, n).a1(), width) for n, width in patch.widths)
    yield from (step("height", name, Area(n, 0).a1(), points) for n, points in patch.heights)
    yield from (_validation(name, rule) for rule in patch.rules)
    for area, mark in patch.marks:
        if mark.fill:
            yield step("fill", name, area.a1(), colour(mark.fill))
        if mark.colour:
            yield step("colour", name, area.a1(), colour(mark.colour))
        if mark.comment:
            yield step("comment", name, area.a1(), mark.comment)
    yield from (step("totals", name, table.name) for table in patch.resized if table.has_totals)


def _validation(name: str, rule: Rule) -> Item:
    """After the texts: Excel's type and operator, and the two limits."""
    operator = _BETWEEN if rule.high is not None else _ABOVE if rule.above else _AT_LEAST
    low: Value = ",".join(rule.choices) if rule.kind == "list" else float(rule.low)
    limits = (_VALIDATIONS[rule.kind], operator, low, float(rule.high or 0))
    return step("validation", name, rule.area.a1(), rule.title, rule.hint, rule.error, *limits)


def _block(name: str, block: Block) -> Iterator[Item]:
    if not (block.area.height and block.area.width):
        return
    # Before the style: a cell formatted as text would keep formulas and apostrophes as typed.
    rows: Sequence[Sequence[Value]] = block.formulas or _entries(block)
    at_once = max(1, MAX_CELLS // block.area.width)
    for first in range(0, len(rows), at_once):
        grid: Item = [list(row) for row in rows[first : first + at_once]]
        part = Area(block.area.row + first, block.area.column, len(grid), len(grid[0]))
        if block.formulas:
            as_array = any(needs_array(formula, PORTABLE) for formula in block.formulas[first])
            yield step("formulas", name, part.a1(), as_array)
        else:
            yield step("values", name, part.a1())
        yield grid
    if block.merged:
        yield step("merge", name, block.area.a1())
    yield from _style(name, block.area.a1(), block.style)


def _style(name: str, area: str, style: Style) -> Iterator[Item]:
    font = (FONT, style.size, style.bold, style.italic, colour(style.colour))
    placing = (_ALIGN[style.align], _VALIGN[style.valign], style.wrap, style.indent)
    yield step("style", name, area, style.number_format, *font, *placing)
    if style.fill:
        yield step("fill", name, area, colour(style.fill))
    if style.rule:
        yield step("rule", name, area, colour(style.rule))
    if style.divider:
        yield step("divider", name, area, colour(style.divider))


def _entries(block: Block) -> Item:
    return [list(map(_entry, row)) for row in block.values]


def _entry(value: CellValue) -> Value:
    """Excel reads a string as if it were typed. After an apostrophe, all of it is text."""
    if value is None or value == "":
        return ""
    if isinstance(value, str):
        return "'" + value
    return value if isinstance(value, bool) else float(value)


def _chart(name: str, plot: Plot) -> Iterator[Item]:
    if not plot.traces:
        return
    area = plot.area.a1()
    # An axis takes its format from its cells. Its own NumberFormat, unlike a cell's, is read with
    # the user's separators, so that "#,##0" would mean three decimals in much of Europe.
    for trace in plot.traces:
        yield step("format", name, trace.x.a1(), plot.x_format)
        yield step("format", name, trace.y.a1(), plot.y_format)
    yield step("chart", name, area, _CHART_TYPES[plot.kind])
    for trace in plot.traces:
        kind, *details = _series_format(trace)
        cells = (trace.y.a1(), trace.x.a1())
        yield step(
            "series",
            name,
            *cells,
            _label(trace.name),
            kind,
            colour(trace.colour),
            *details,
            _LABEL_POSITIONS[trace.label],
        )
    grid = colour(styles.HAIRLINE)
    low, high = ("" if limit is None else float(limit) for limit in (plot.y_low, plot.y_high))
    start, log = plot.log_from or "", bool(plot.log_from)
    yield step("axis", name, area, _CATEGORY_AXIS, _label(plot.x_title), grid, start, "", log)
    yield step("axis", name, area, _VALUE_AXIS, _label(plot.y_title), grid, low, high, log)
    yield step("title", name, area, _label(plot.title), colour(styles.NAVY), plot.legend)


def _series_format(trace: Trace) -> tuple[int, int, float]:
    """Excel's chart type for the series, then dash style and weight, or marker style and size."""
    if trace.line:
        return _LINES, _DASH_STYLES[trace.line.dash], trace.line.width
    if trace.marker:
        return _POINTS, _MARKER_STYLES[trace.marker.shape], trace.marker.size
    return _COLUMNS, 0, 0


def _label(text: str) -> str:
    """In a chart too, a leading "=" would make a formula."""
    return (" " + text if text.startswith("=") else text)[:255]


def _finishing(page: Page) -> Iterator[Item]:
    if page.hidden:
        return
    tab = colour(page.tab_colour) if page.tab_colour else -1
    yield step("view", page.name, *page.frozen, tab, page.folded, header_text(page.caption))
    for name, cell in page.names.items():
        yield step("name", page.name, cell.a1(), name)
    if page.filtered:
        yield step("filter", page.name, page.filtered.a1())
    setup = print_setup(page)
    heading = "" if setup.title_row is None else f"${setup.title_row + 1}:${setup.title_row + 1}"
    printed = page.print_area.a1(absolute=True) if page.print_area else ""
    orientation = _LANDSCAPE if setup.landscape else _PORTRAIT
    breaks = [Area(row, 0).a1() for row in page.breaks[:MAX_BREAKS]]
    yield step("print", page.name, orientation, printed, heading, page.one_page, *breaks)
    if setup.scale and setup.title_columns:
        yield step("scale", page.name, setup.title_columns.a1(), setup.scale)
