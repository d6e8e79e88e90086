"""Draws a chart, with its points in cells of the same sheet, to the right of what is printed."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xlsparing.models.downsampling import downsample_curve
from xlsparing.studies.framework.report import WHOLE, Chart, Series
from xlsparing.tables.grid import Area, address
from xlsparing.workbook.drawing import styles
from xlsparing.workbook.drawing.cells import column_block, display_value, text_block
from xlsparing.workbook.drawing.chart_labels import label_sides
from xlsparing.workbook.drawing.sizes import pixels
from xlsparing.workbook.page import (
    Block,
    CellValue,
    ChartKind,
    Line,
    Marker,
    Page,
    Plot,
    Selector,
    Trace,
)

MAX_LINE_POINTS = 400
DATA_ROW = 3
DATA_WIDTH = 12.0

_LINES = {"line": Line(2), "dashes": Line(1.5, "dash")}
_MARKERS = {"points": Marker("circle", 4), "marker": Marker("diamond", 11)}


def draw(page: Page, chart: Chart, area: Area) -> None:
    """Draw the chart over `area`. A chart with choices takes the first row for its drop-down."""
    kind = _kind(chart)
    if not chart.choices:
        traces = [_trace(kind, series, *_store_points(page, series)) for series in chart.series]
    else:
        traces = _selected_traces(page, kind, chart, area)
        area = area._replace(row=area.row + 1, height=area.height - 1)
    texts = (chart.title, chart.x_title, chart.y_title, _x_format(chart), chart.y_format)
    if kind == "scatter" and traces:
        drawn = next(iter(chart.choices.values()), chart.series)
        width, height = pixels(page, area)
        for index, side in label_sides(chart, drawn, (0.75 * width, 0.75 * height)).items():
            traces[index] = replace(traces[index], label=side)
    legend = len(traces) > 1 and not chart.small
    limits = chart.y_low, chart.y_high
    page.plots.append(Plot(area, kind, *texts, *limits, traces, legend, chart.log_from))


def _kind(chart: Chart) -> ChartKind:
    """One series of bars makes the whole chart a column chart."""
    drawn = next(iter(chart.choices.values()), chart.series)
    return "column" if any(series.look == "bars" for series in drawn) else "scatter"


def _x_format(chart: Chart) -> str:
    """Labels of six digits or more would run into each other."""
    axes = [np.asarray(series.x) for series in chart.series]
    most = max((x.max(initial=0) for x in axes if x.dtype.kind in "fiu"), default=0)
    if chart.x_format != WHOLE or not most >= 1e5:
        return chart.x_format
    return '#,##0.0#,,"M"' if most >= 1e6 else '#,##0,"k"'


def _trace(kind: ChartKind, series: Series, x: Area, y: Area) -> Trace:
    colour = styles.CHART_COLOURS[series.colour]
    if kind == "column":
        return Trace(series.name, x, y, colour)
    return Trace(series.name, x, y, colour, _LINES.get(series.look), _MARKERS.get(series.look))


def _points(series: Series) -> tuple[list[CellValue], list[CellValue]]:
    x, y = np.asarray(series.x), np.asarray(series.y)
    if series.look in _LINES and x.dtype.kind in "fiu":
        kept = downsample_curve(x.astype(float), y.astype(float), MAX_LINE_POINTS)
        x, y = x[kept], y[kept]
    return list(map(display_value, x.tolist())), list(map(display_value, y.tolist()))


def _store_points(page: Page, series: Series) -> tuple[Area, Area]:
    x, y = _points(series)
    return _store(page, "Chart data", x), _store(page, series.name, y)


def _store(
    page: Page, heading: str, values: Sequence[CellValue], formulas: Sequence[str] = ()
) -> Area:
    """Put values in the next free column."""
    column = len(page.widths)
    page.widths.append(DATA_WIDTH)
    body = column_block(DATA_ROW + 1, column, list(values) or [None], styles.CHART_DATA)
    page.blocks.append(text_block(DATA_ROW, column, heading, styles.CHART_DATA))
    page.blocks.append(Block(body.area, body.values, body.style, [[f] for f in formulas] or None))
    return body.area


def _selected_traces(page: Page, kind: ChartKind, chart: Chart, area: Area) -> list[Trace]:
    """Every choice's points are stored, and formulas copy out those of the one picked."""
    names = list(chart.choices)
    cell = Area(area.row, area.column + 1)
    page.blocks.append(text_block(cell.row, area.column, "Choose:", styles.SELECTOR_LABEL))
    page.blocks.append(
        text_block(cell.row, cell.column, names[0], styles.SELECTOR, min(3, area.width - 1))
    )
    source = _store(page, "Choices", names)
    page.selectors.append(Selector(cell, source))
    # EXACT, not MATCH, which would read a * or ? in a part number as a wildcard.
    offered = source.a1(absolute=True)
    position = f"=MAX(1,SUMPRODUCT(EXACT({offered},{cell.a1(True)})*(ROW({offered})-{source.row})))"
    picked = _store(page, "Chosen", [1], [position]).a1(absolute=True)
    return [
        _trace(kind, alike[0], *_store_choices(page, alike, picked))
        for alike in zip(*chart.choices.values(), strict=True)
    ]


def _store_choices(page: Page, alike: Sequence[Series], picked: str) -> tuple[Area, Area]:
    xs, ys = zip(*map(_points, alike), strict=True)
    ends = np.cumsum([0, *map(len, xs)])
    offsets = _store(page, "Points before", ends.tolist()).a1(absolute=True)
    first, last = f"INDEX({offsets},{picked})", f"INDEX({offsets},{picked}+1)"
    # A short choice repeats its last point, which a chart cannot show, in place of #N/A.
    steps = range(1, max(map(len, xs)) + 1)
    indices = [min(step, len(xs[0])) for step in steps]
    rows = _store(page, "Point", indices, [f"=MIN({first}+{step},{last})" for step in steps])
    areas = []
    for values in (xs, ys):
        every = _store(page, "All choices", [v for each in values for v in each]).a1(absolute=True)
        formulas = [f"=INDEX({every},{address(rows.row + s - 1, rows.column)})" for s in steps]
        areas.append(_store(page, alike[0].name, [values[0][i - 1] for i in indices], formulas))
    return areas[0], areas[1]
