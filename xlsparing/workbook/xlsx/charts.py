"""Native charts in a workbook file."""

from typing import Any

from xlsparing.workbook.drawing import styles
from xlsparing.workbook.drawing.printing import CHART_POINTS
from xlsparing.workbook.drawing.sizes import pixels
from xlsparing.workbook.page import Page, Plot, Trace

_AXIS_FONT = {"size": CHART_POINTS, "bold": False, "color": styles.GREY}
_AXIS_LINE = {"color": "#BFBFBF"}
_CHART_TYPES = {"column": {"type": "column"}, "scatter": {"type": "scatter", "subtype": "straight"}}
_DASH_TYPES: dict[str, dict[str, str]] = {"solid": {}, "dash": {"dash_type": "dash"}}


def add(book: Any, sheet: Any, page: Page, plot: Plot) -> None:
    """Put the chart over its area."""
    chart = book.add_chart(_CHART_TYPES[plot.kind])
    for trace in plot.traces:
        chart.add_series(
            {
                "name": _literal(trace.name),
                "categories": [page.name, *trace.x.corners],
                "values": [page.name, *trace.y.corners],
                **_series_format(trace),
            }
        )
    title_font = {"size": 12, "bold": True, "color": styles.NAVY}
    chart.set_title({"name": _literal(plot.title), "name_font": title_font})
    logs = {"log_base": 10, "crossing": "min"} if plot.log_from else {}
    across = {"label_position": "low", "min": plot.log_from, **logs}
    chart.set_x_axis(_axis(plot.x_title, plot.x_format) | across)
    grid = {"visible": True, "line": {"color": styles.HAIRLINE}}
    scale = {"min": plot.y_low, "max": plot.y_high, "major_gridlines": grid, **logs}
    chart.set_y_axis(_axis(plot.y_title, plot.y_format) | scale)
    legend = {"position": "bottom", "font": {"size": CHART_POINTS}}
    chart.set_legend(legend if plot.legend else {"none": True})
    chart.set_chartarea({"border": {"color": styles.HAIRLINE}})
    width, height = pixels(page, plot.area)
    chart.set_size({"width": width - 4, "height": height - 4})
    placing = {"description": plot.title, "x_offset": 1, "y_offset": 2, "object_position": 2}
    sheet.insert_chart(plot.area.row, plot.area.column, chart, placing)


def _literal(text: str) -> str:
    """XlsxWriter takes a name like `=Sheet1!A1` for a reference; a zero-width space stops that."""
    return text.replace("!", "!\u200b")


def _axis(title: str, number_format: str) -> dict[str, object]:
    return {
        "name": _literal(title),
        "name_font": _AXIS_FONT,
        "num_font": _AXIS_FONT,
        "num_format": number_format,
        "line": _AXIS_LINE,
    }


def _series_format(trace: Trace) -> dict[str, object]:
    colour = {"color": trace.colour}
    if line := trace.line:
        stroke = {"width": line.width, **_DASH_TYPES[line.dash]}
        return {"line": colour | stroke, "marker": {"type": "none"}}
    if marker := trace.marker:
        symbol = {"type": marker.shape, "size": marker.size, "fill": colour, "border": colour}
        font = {"size": CHART_POINTS, "bold": True, "color": trace.colour}
        label = {"series_name": True, "position": trace.label, "font": font}
        return {"line": {"none": True}, "marker": symbol} | (
            {"data_labels": label} if trace.label else {}
        )
    return {"fill": colour, "gap": 60}
