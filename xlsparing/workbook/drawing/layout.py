"""Lays a report's sections down a page, on one grid of columns."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise, zip_longest

from xlsparing.checks.sheet import SHEET_RENDERER
from xlsparing.studies.framework.report import Chart, Figures, Listing, Report, Section, Text
from xlsparing.tables.grid import Area
from xlsparing.workbook.drawing import charts, listings, styles
from xlsparing.workbook.drawing.cells import (
    SHEET_ROWS,
    display_value,
    text_block,
    without_signed_zero,
)
from xlsparing.workbook.drawing.printing import (
    LANDSCAPE,
    PORTRAIT,
    key_columns,
    least_scale,
    print_setup,
    printed_points,
)
from xlsparing.workbook.drawing.sizes import (
    columns_spanning,
    number_width,
    text_points,
)
from xlsparing.workbook.page import ROW_POINTS, Page

STATUS_ROW = 2
NAME_PREFIX = "result_"
TEXT_WIDTH = 112.0
SCREEN_SPAN, MAX_SPAN_WIDTH = 135.0, 160.0
SCREEN_WIDTH = 260.0
FILLER_WIDTH = 14.0
FIGURE_WIDTH = 15.0
CHART_ROWS, SMALL_CHART_ROWS = 19, 10
LONG_LISTING = 15
MAX_LISTED = SHEET_ROWS - 1000
MAX_FROZEN_POINTS = 220.0
LANDSCAPE_FROM = 135.0
MIN_PAGE_SHARE = 0.25  # a table is split sooner than leave a printed page emptier than this


@dataclass
class _Flow:
    """A page being filled from the top, and how far down it has come."""

    page: Page
    span: int  # the columns that a paragraph or a chart takes
    row: int = 0
    together: list[tuple[int, int]] = field(default_factory=list)  # rows to print on one page
    headings: list[int] = field(default_factory=list)
    printed: int | None = None  # the rows to print, if not all

    def line(self, points: float) -> int:
        self.page.heights.append((self.row, points))
        self.row += 1
        return self.row - 1

    def gap(self) -> None:
        if self.page.heights[-1] != (self.row - 1, styles.GAP_POINTS):
            self.line(styles.GAP_POINTS)


def lay_out(report: Report, byline: str, one_page: bool = False) -> Page:
    """The report as a page, under its title and a line of small print."""
    sections = [part for section in report.sections for part in _fitted(section)]
    measured = {id(s): listings.measure(s) for s in sections if isinstance(s, Listing)}
    widths = _widths(sections, [[column.width for column in c] for c in measured.values()])
    page = Page(report.sheet, widths=list(widths), landscape=sum(widths) > LANDSCAPE_FROM)
    flow = _Flow(page, _span(sections, widths))
    page.blocks.append(text_block(flow.line(styles.TITLE_POINTS), 0, report.title, styles.TITLE))
    page.blocks.append(text_block(flow.line(ROW_POINTS), 0, byline, styles.SMALL_PRINT))
    flow.line(ROW_POINTS)  # STATUS_ROW
    if any(isinstance(section, Chart) for section in sections):
        # The charts' data goes after these empty columns, off the first screen.
        page.widths += [FILLER_WIDTH] * max(1, round((SCREEN_WIDTH - sum(widths)) / FILLER_WIDTH))
    index = 0
    while index < len(sections):
        section, taken = sections[index], 2 if _is_pair(sections, index) else 1
        if isinstance(section, Text):
            _draw_text(flow, section)
        elif isinstance(section, Figures):
            _draw_figures(flow, section)
        elif isinstance(section, Listing):
            _draw_listing(flow, section, measured[id(section)], section is sections[-1])
        else:
            _draw_charts(flow, [s for s in sections[index : index + taken] if isinstance(s, Chart)])
        index += taken
    page.print_area = Area(0, 0, flow.printed or flow.row, len(widths))
    across = sum(map(printed_points, widths))
    if one_page:
        _fit_one_page(flow, across)
    if not page.one_page:
        breaks = sorted({*page.breaks, *_breaks(flow, across)})
        page.breaks = [row for row in breaks if row < page.print_area.height]
    return page


def _fitted(section: Section) -> list[Section]:
    if not isinstance(section, Listing) or len(section.frame) <= MAX_LISTED:
        return [section]
    notice = (
        f"This table has {len(section.frame):,} rows, more than a sheet holds, so only the first "
        f"{MAX_LISTED:,} are here. Plan the parts in several smaller lists to see them all."
    )
    return [Text(notice, "caution"), replace(section, frame=section.frame.head(MAX_LISTED))]


def _is_pair(sections: Sequence[Section], index: int) -> bool:
    return [type(section) for section in sections[index : index + 2]] == [Chart, Chart]


def _span(sections: Sequence[Section], widths: list[float]) -> int:
    """The columns that a paragraph or a chart takes: a line's length, and no less than figures."""
    # A paragraph or a chart must fit across one sheet of paper.
    most = max(1, sum(total <= MAX_SPAN_WIDTH for total in accumulate(widths)))
    if sum(widths) <= SCREEN_SPAN or any(
        _is_pair(sections, index) for index in range(len(sections))
    ):
        return most
    tiles = [len(section.figures) for section in sections if isinstance(section, Figures)]
    return min(most, max([columns_spanning(widths, 0, TEXT_WIDTH), *tiles]))


def _widths(sections: Sequence[Section], needs: list[list[float]]) -> list[float]:
    for section in sections:
        if isinstance(section, Figures):
            lengths = [
                len(f.value) if isinstance(f.value, str) else number_width(f.value, f.number_format)
                for f in section.figures
            ]
            needs = [*needs, [max(FIGURE_WIDTH, 1.5 * length + 1) for length in lengths]]
    widths = [max(column) for column in zip_longest(*needs, fillvalue=0.0)]
    while sum(widths) < TEXT_WIDTH - FILLER_WIDTH or len(widths) < 2:
        widths.append(FILLER_WIDTH)
    return widths


def _draw_text(flow: _Flow, text: Text) -> None:
    style, words = styles.TONES[text.tone], SHEET_RENDERER.words(text.text)
    if text.tone == "heading":
        flow.headings.append(flow.row)
        flow.page.blocks.append(text_block(flow.line(styles.HEADING_POINTS), 0, words, style))
        return
    if text.tone == "aside":
        flow.printed = flow.printed or flow.row
        flow.gap()
    row = flow.line(text_points(words, sum(flow.page.widths[: flow.span]), style))
    if text.link:
        flow.page.links.append((Area(row, 0), text.link))
    flow.page.blocks.append(text_block(row, 0, display_value(words), style, flow.span))


def _draw_figures(flow: _Flow, figures: Figures) -> None:
    flow.gap()
    page = flow.page
    tiles = list(zip(figures.figures, page.widths, strict=False))
    labels = flow.line(max(text_points(f.label, width, styles.FIGURE_LABEL) for f, width in tiles))
    values = flow.line(styles.TITLE_POINTS)
    for column, figure in enumerate(figures.figures):
        style = replace(styles.FIGURE, number_format=figure.number_format)
        page.blocks.append(text_block(labels, column, figure.label, styles.FIGURE_LABEL))
        value = display_value(without_signed_zero(figure.value, figure.number_format))
        page.blocks.append(text_block(values, column, value, style))
        if figure.name.startswith(NAME_PREFIX):
            page.names[figure.name] = Area(values, column)
    flow.gap()


def _draw_listing(
    flow: _Flow, listing: Listing, columns: list[listings.Column], last: bool
) -> None:
    top = flow.row
    if not listing.printed:
        flow.printed = flow.printed or top
    if listing.title:
        _draw_text(flow, Text(listing.title, "heading"))
    else:
        flow.gap()
    if any(column.total is not None for column in columns):
        listings.draw_totals(flow.page, flow.line(ROW_POINTS + 4), columns)
        flow.line(3.0)
    heading = flow.row
    long = len(listing.frame) > LONG_LISTING
    # Filtering hides whole rows, which would also hide the points of a chart on this sheet.
    filtered = last and long and not flow.page.plots
    flow.row = listings.draw(flow.page, heading, listing, columns, filtered)
    if listing.page_by:
        groups = listing.frame[listing.page_by].tolist()
        flow.page.breaks += [
            row for row, (a, b) in enumerate(pairwise(groups), heading + 2) if a != b
        ]
    heights = dict(flow.page.heights)
    above = sum(heights.get(row, ROW_POINTS) for row in range(heading + 1))
    if filtered and above <= MAX_FROZEN_POINTS:
        flow.page.frozen = (heading + 1, 0)  # a frozen column would cut the title in two
    if last:
        flow.page.key_columns = key_columns([column.name for column in listing.columns])
    if not long:
        flow.together.append((top, flow.row))
    if not last:
        flow.gap()


def _draw_charts(flow: _Flow, row_of_charts: list[Chart]) -> None:
    flow.gap()
    widths = flow.page.widths[: flow.span]
    rows = SMALL_CHART_ROWS if row_of_charts[0].small else CHART_ROWS
    halved = len(row_of_charts) > 1 or row_of_charts[0].small
    left = columns_spanning(widths[:-1], 0, sum(widths) / 2) if halved else flow.span
    spans = [(0, left), (left, flow.span - left)]
    for chart, (column, width) in zip(row_of_charts, spans, strict=False):
        charts.draw(flow.page, chart, Area(flow.row, column, rows, width))
    flow.together.append((flow.row, flow.row + rows))
    flow.row += rows
    flow.gap()


def _fit_one_page(flow: _Flow, width: float) -> None:
    """Turn the page whichever way leaves the type larger, unless neither leaves it legible."""
    page, heights = flow.page, dict(flow.page.heights)
    down = sum(heights.get(row, ROW_POINTS) for row in range(flow.printed or flow.row))
    upright, sideways = (
        min(paper[0] / width, paper[1] / down, 1) for paper in (PORTRAIT, LANDSCAPE)
    )
    page.one_page = 100 * max(upright, sideways) >= least_scale(page)
    page.landscape, page.compact = page.one_page and sideways > upright, not page.one_page


def _breaks(flow: _Flow, width: float) -> list[int]:
    """Page breaks that keep each chart and short table whole."""
    setup = print_setup(flow.page)
    across, down = LANDSCAPE if setup.landscape else PORTRAIT
    room = down * (100 / setup.scale if setup.scale else max(1, width / across))
    heights, ends = dict(flow.page.heights), dict(sorted(flow.together))
    # A heading goes with its paragraphs, and with the chart or table that they introduce.
    for top in sorted(flow.headings, reverse=True):
        following = [end for start, end in ends.items() if top <= start <= top + 4]
        ends[top] = following[0] if following else top + 4
    breaks, used = [], 0.0
    for row in range(max(ends, default=-1) + 1):
        needed = sum(heights.get(r, ROW_POINTS) for r in range(row, ends.get(row, row + 1)))
        if used < room * MIN_PAGE_SHARE:
            needed = heights.get(row, ROW_POINTS)
        if used + needed > room:
            breaks.append(row)
            used = styles.TITLE_POINTS  # which is repeated
        used += heights.get(row, ROW_POINTS)
    return breaks
