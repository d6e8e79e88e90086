"""Native charts, formatted like those in a workbook file."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import uno
from com.sun.star.awt import Rectangle, Size
from com.sun.star.chart2 import DataPointLabel, Symbol
from com.sun.star.drawing import LineDash

from .office import assign, cells_of, colour, service
from .styling import BOLD, NORMAL, number_format, quoted

if TYPE_CHECKING:
    from .messages import Page, Plot, Trace

AXIS_LINE = 0xBFBFBF
DASHES = "xlsparing dashes"
INSET = 50
BAR_GAP = 60
_PLACEMENTS = {"above": 2, "left": 4, "below": 6, "right": 8}  # chart.DataLabelPlacement
_SYMBOLS = {"diamond": 1, "circle": 8}
_CHART_TYPES = {"column": "chart2.ColumnChartType", "scatter": "chart2.ScatterChartType"}


def add_chart(sheet: Any, name: str, place: Any, plot: Plot, page: Page) -> None:
    """Draw `plot` on `sheet`, as large as the range `place` and at the same spot."""
    at, size = place.Position, place.Size
    box = Rectangle(at.X + INSET, at.Y + INSET, size.Width - 2 * INSET, size.Height - 2 * INSET)
    # Only a chart that starts with some range is tied to the workbook's cells.
    sheet.Charts.addNewByName(
        name, box, (cells_of(sheet, (0, 0, 1, 1)).RangeAddress,), False, False
    )
    chart = sheet.Charts.getByName(name).EmbeddedObject
    chart.lockControllers()
    try:
        _draw(chart, sheet, plot, page)
    finally:
        chart.unlockControllers()


def remove_charts(sheet: Any, names: list[str]) -> None:
    """Remove them as shapes, because `Charts.removeByName` can crash Calc 7.4."""
    for shape in [each for each in sheet.DrawPage if getattr(each, "PersistName", "") in names]:
        sheet.DrawPage.remove(shape)


def _draw(chart: Any, sheet: Any, plot: Plot, page: Page) -> None:
    ink, traces = page["ink"], plot["traces"]
    font = {"CharFontName": page["font"], "CharHeight": plot["points"]}
    bars = plot["kind"] == "column"
    diagram = chart.getFirstDiagram()
    system = diagram.getCoordinateSystems()[0]
    kind = service(_CHART_TYPES[plot["kind"]])
    system.setChartTypes((kind,))
    kind.setDataSeries([_series(chart, sheet, trace, bars, font) for trace in traces])
    across, up = (system.getAxisByDimension(dimension, 0) for dimension in (0, 1))
    scale = across.ScaleData
    scale.AxisType, scale.AutoDateAxis = (2 if bars else 0), False
    if bars:
        uno.invoke(
            kind, "setPropertyValue", ("GapwidthSequence", uno.Any("[]long", (BAR_GAP,) * 2))
        )
        scale.Categories = _labelled(chart, "categories", cells_of(sheet, traces[0]["x"]))
    scale.ShiftedCategoryPosition = bars
    across.ScaleData = scale
    scale = up.ScaleData
    scale.Minimum, scale.Maximum = plot["y_low"], plot["y_high"]
    up.ScaleData = scale
    if plot["log_from"]:
        for axis, low in ((across, plot["log_from"]), (up, plot["y_low"])):
            scale = axis.ScaleData
            scale.Scaling, scale.Minimum = service("chart2.LogarithmicScaling"), low
            axis.ScaleData = scale
            axis.CrossoverPosition = _enum("chart.ChartAxisPosition", "START")
    _format_axis(chart, across, plot["x_title"], plot["x_format"], font, ink["axis"])
    _format_axis(chart, up, plot["y_title"], plot["y_format"], font, ink["axis"])
    across.LabelPosition = _enum("chart.ChartAxisLabelPosition", "OUTSIDE_START")
    if up.getTitleObject():
        up.getTitleObject().TextRotation = 90.0
    assign(up.GridProperties, Show=True, LineColor=colour(ink["hairline"]))
    chart.setTitleObject(_title(plot["title"], {**font, "CharHeight": 12.0}, BOLD, ink["title"]))
    legend = service("chart2.Legend")
    diagram.setLegend(legend)
    assign(legend, Show=plot["legend"], **font)
    legend.AnchorPosition = _enum("chart2.LegendPosition", "PAGE_END")
    legend.Expansion = _enum("chart.ChartLegendExpansion", "WIDE")
    for plain in (legend, diagram.getWall()):
        assign(plain, LineStyle=_line("NONE"), FillStyle=_enum("drawing.FillStyle", "NONE"))
    assign(chart.getPageBackground(), LineStyle=_line("SOLID"), LineColor=colour(ink["hairline"]))


def _format_axis(
    chart: Any, axis: Any, title: str, code: str, font: dict[str, Any], grey: str
) -> None:
    assign(axis, **font, CharColor=colour(grey))
    assign(axis, LineColor=AXIS_LINE, LinkNumberFormatToSource=False)
    axis.NumberFormat = number_format(chart, code)
    axis.setTitleObject(_title(title, font, NORMAL, grey))


def _title(text: str, font: dict[str, Any], weight: float, ink: str) -> Any:
    if not text:
        return None
    words = service("chart2.FormattedString")
    words.setString(text)
    assign(words, **font, CharWeight=weight)
    words.CharColor = colour(ink)
    title = service("chart2.Title")
    title.setText((words,))
    return title


def _series(chart: Any, sheet: Any, trace: Trace, bars: bool, font: dict[str, Any]) -> Any:
    values = _labelled(chart, "values-y", cells_of(sheet, trace["y"]))
    values.setLabel(_sequence(chart, "label", quoted(trace["name"])))
    series = service("chart2.DataSeries")
    places = [] if bars else [_labelled(chart, "values-x", cells_of(sheet, trace["x"]))]
    series.setData([*places, values])
    series.Color = ink = colour(trace["colour"])
    line, marker = trace["line"], trace["marker"]
    if bars:
        series.BorderColor = ink
    if marker:
        shape, size = _SYMBOLS[marker["shape"]], _hundredths_of_mm(marker["size"])
        symbol = Symbol(StandardSymbol=shape, Size=Size(size, size), FillColor=ink, BorderColor=ink)
        symbol.Style = _enum("chart2.SymbolStyle", "STANDARD")
        assign(series, Symbol=symbol, LineStyle=_line("NONE"))
    if trace["label"]:
        _label(series, trace["label"], ink, font)
    if line:
        series.LineWidth = _hundredths_of_mm(line["width"])
        if line["dash"] == "dash":
            assign(series, LineStyle=_line("DASH"), LineDashName=_dashes(chart))
    return series


def _dashes(chart: Any) -> str:
    """Calc draws fine dots, unless the pattern has a name in the chart's own table."""
    table = chart.createInstance("com.sun.star.drawing.DashTable")
    if not table.hasByName(DASHES):
        style = _enum("drawing.DashStyle", "RECTRELATIVE")
        table.insertByName(DASHES, LineDash(style, 1, 400, 0, 0, 300))
    return DASHES


def _label(series: Any, side: str, ink: int, font: dict[str, Any]) -> None:
    assign(series, Label=DataPointLabel(ShowSeriesName=True), **font)
    assign(series, LabelPlacement=_PLACEMENTS[side], CharWeight=BOLD, CharColor=ink)


def _hundredths_of_mm(points: float) -> int:
    return round(points * 2540 / 72)


def _labelled(chart: Any, role: str, cells: Any) -> Any:
    labelled = service("chart2.data.LabeledDataSequence")
    labelled.setValues(_sequence(chart, role, cells.AbsoluteName))
    return labelled


def _sequence(chart: Any, role: str, source: str) -> Any:
    provider = chart.getDataProvider()
    if role != "label":
        # The provider reads ranges in the planner's own formula syntax, whichever that is.
        source = provider.convertRangeFromXML(source)
    sequence = provider.createDataSequenceByRangeRepresentation(source)
    sequence.Role = role
    return sequence


def _line(style: str) -> Any:
    return _enum("drawing.LineStyle", style)


def _enum(kind: str, value: str) -> Any:
    return uno.Enum(f"com.sun.star.{kind}", value)
