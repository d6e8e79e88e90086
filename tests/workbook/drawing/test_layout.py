import io

import numpy as np
import openpyxl
import pandas as pd
import pytest
from pyopenvba.apps.excel import ExcelApplication

from tests.workbook.engines import pyopenvba
from xlsparing.studies.framework.report import (
    Chart,
    ColumnFormat,
    Figure,
    Figures,
    Listing,
    Report,
    Series,
)
from xlsparing.tables.grid import Area
from xlsparing.workbook.drawing import layout
from xlsparing.workbook.drawing.cells import region, sheet_of
from xlsparing.workbook.form import Form
from xlsparing.workbook.live.translation import constant_formula
from xlsparing.workbook.page import Line, Marker
from xlsparing.workbook.xlsx import writer


def page_of(*sections):
    return layout.lay_out(Report("Sheet", "Title", sections), "")


def test_a_table_too_long_for_a_sheet_says_that_it_is_cut(monkeypatch):
    monkeypatch.setattr(layout, "MAX_LISTED", 3)
    cells = sheet_of(
        page_of(Listing(pd.DataFrame({"n": range(101, 106)}), [ColumnFormat("n", "N")]))
    ).cells
    assert cells[-3:, 0].tolist() == [101, 102, 103]
    assert any("has 5 rows" in str(cell) and "smaller lists" in str(cell) for cell in cells[:, 0])


@pytest.mark.parametrize(
    ("number_format", "numbers", "shown"),
    [
        ("+#,##0;−#,##0;0", [700.0, -700.3, 0.2, -0.2], [0, 700, -700.3, 0, 0]),
        ("#,##0.00", [-0.004, 0.004, -0.006], [-0.006, 0, 0.004, -0.006]),
        ("0.0%", [-0.0004, -0.004], [-0.0044, 0, -0.004]),
        ("General", [-1e-9], [-1e-9, -1e-9]),
    ],
)
def test_no_total_or_cell_shows_as_a_signed_zero(number_format, numbers, shown):
    columns = [ColumnFormat("n", "N", number_format)]
    cells = sheet_of(page_of(Listing(pd.DataFrame({"n": numbers}), columns, totals=["n"]))).cells
    assert [cell for cell in cells[:, 0] if isinstance(cell, float)] == pytest.approx(shown)


def test_no_headline_figure_shows_as_a_signed_zero():
    page = page_of(Figures([Figure("Saved", -0.2), Figure("Lost", -2.0)]))
    assert sheet_of(page).cells[-1].tolist() == [0, -2]


def test_a_long_curve_makes_a_light_chart_with_both_its_ends():
    x = np.arange(200_000.0)
    page = page_of(Chart("", "", "", [Series("curve", x, np.sqrt(x))]))
    drawn = sheet_of(page).cells[region(page.plots[0].traces[0].x)].ravel()
    assert 100 < len(drawn) <= 400
    assert (drawn[0], drawn[-1]) == (0, 199_999)


def test_the_selector_picks_a_choices_points_even_if_its_name_has_wildcards(tmp_path):
    choices = {"AB": [Series("s", [1, 2, 3], [10, 20, 30])], "A*": [Series("s", [7, 8], [70, 80])]}
    page = page_of(Chart("", "", "", choices=choices))
    with (tmp_path / "chart.xlsx").open("wb") as stream:
        writer.write(stream, [Form(page)], "")
    y = page.plots[0].traces[0].y
    cells = [Area(y.row + offset, y.column).a1() for offset in range(y.height)]
    sheet = ExcelApplication.open(tmp_path / "chart.xlsx", with_vba=False).sheet(1)
    assert [sheet.value(cell) for cell in cells] == [10, 20, 30]
    sheet.set_value(page.selectors[0].cell.a1(), "A*")
    assert [sheet.value(cell) for cell in cells] == [70, 80, 80]


@pytest.mark.parametrize(
    "text", ["=1+1", "+A1", "-2", "@SUM(A1)", "{=1}", "<r>x</r>", "#N/A", "http://x.example"]
)
def test_any_text_is_written_as_text(text):
    stream = io.BytesIO()
    writer.write(
        stream, [Form(page_of(Listing(pd.DataFrame({"t": [text]}), [ColumnFormat("t", text)])))], ""
    )
    column = openpyxl.load_workbook(stream).active["A"][-2:]
    assert [(cell.value, cell.data_type, cell.hyperlink) for cell in column] == [
        (text, "s", None)
    ] * 2


@pytest.mark.parametrize(
    "expression",
    [
        "1 - (2 - 3) * 4 / (5 / 6)",
        'IF("a" == "A", 2 + -1, 0)',
        'IFERROR(1 / 0, "none")',
        '"x" + 1',
        'SUM([1, "b", 2]) + COUNT([1, "b"]) + MAX(1, 4)',
        "SUMPRODUCT([1, 2], [3, 4]) >= 11",
    ],
)
def test_a_stored_value_is_what_a_spreadsheet_computes(expression, tmp_path):
    with (tmp_path / "empty.xlsx").open("wb") as stream:
        writer.write(stream, [Form(page_of())], "")
    formula = constant_formula(expression)
    (found,) = pyopenvba(tmp_path / "empty.xlsx", [formula.text])
    assert formula.value == (
        pytest.approx(found) if isinstance(found, float) else getattr(found, "code", found)
    )


@pytest.mark.parametrize(
    ("looks", "kind", "formats", "legend"),
    [
        (["line"], "scatter", [(Line(2), None)], False),
        (["points"], "scatter", [(None, Marker("circle", 4))], False),
        (
            ["dashes", "marker"],
            "scatter",
            [(Line(1.5, "dash"), None), (None, Marker("diamond", 11))],
            True,
        ),
        (["line", "bars"], "column", [(None, None)] * 2, True),
    ],
)
def test_the_page_settles_a_charts_kind_lines_markers_and_legend(looks, kind, formats, legend):
    series = [Series(look, [1, 2], [3, 4], look) for look in looks]
    for chart in (Chart("T", "x", "y", series), Chart("T", "x", "y", choices={"A": series})):
        (plot,) = layout.lay_out(Report("Sheet", "Title", [chart]), "").plots
        assert (plot.kind, plot.legend) == (kind, legend)
        assert [(trace.line, trace.marker) for trace in plot.traces] == formats


COST = np.linspace(0, 100, 200)
RISING = Series("curve", COST, 1 - 0.45 * np.exp(-COST / 15))


def sides_of(line, **markers):
    series = [Series(name, [x], [y], "marker") for name, (x, y) in markers.items()]
    page = page_of(Chart("T", "x", "y", [line, *series], y_low=0.5, y_high=1))
    return [trace.label for trace in page.plots[0].traces[1:]]


@pytest.mark.parametrize(("cost", "sides"), [(44, ["above", "below"]), (85, ["below", "below"])])
def test_names_on_the_flat_of_a_curve_stand_clear_of_it_and_of_each_other(cost, sides):
    markers = {"This plan": (40, 0.97), "Every part protected alike": (cost, 0.97)}
    assert sides_of(RISING, **markers) == sides


def test_a_name_on_a_steep_line_stands_beside_it():
    assert sides_of(Series("line", [50, 51, 100], [0.5, 1, 1]), Plan=(50.5, 0.75)) == ["right"]


def test_a_name_with_no_clear_side_is_left_to_the_legend():
    flat = Series("line", [0, 100], [0.51, 0.51])
    markers = {"This plan": (40, 0.51), "Each base on its own": (43, 0.51)}
    assert sides_of(flat, **markers) == ["above", None]
