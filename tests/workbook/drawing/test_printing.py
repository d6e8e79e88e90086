import io

import openpyxl
import pandas as pd
import pytest

from xlsparing import studies
from xlsparing.studies.framework.report import Chart, ColumnFormat, Listing, Report, Series
from xlsparing.tables.grid import Area
from xlsparing.workbook.drawing import layout
from xlsparing.workbook.drawing.cells import sheet_of
from xlsparing.workbook.drawing.printing import LANDSCAPE, PrintSetup, print_setup, printed_points
from xlsparing.workbook.form import Form
from xlsparing.workbook.page import ROW_POINTS, Page
from xlsparing.workbook.template import builder
from xlsparing.workbook.xlsx import writer


def table(columns, rows=30, first=("part",), text="twelve chars"):
    names = [*first, *map(str, range(columns - len(first)))]
    frame = pd.DataFrame(text, range(rows), names)
    return Listing(frame, [ColumnFormat(name, name) for name in names])


def page_of(*sections):
    return layout.lay_out(Report("Plan", "Title", sections), "")


def written(form):
    stream = io.BytesIO()
    writer.write(stream, [form], "")
    return openpyxl.load_workbook(stream).active


def test_a_table_that_is_legible_on_one_sheet_stays_one_sheet_wide():
    sheet = written(Form(page_of(table(11))))
    assert sheet.sheet_properties.pageSetUpPr.fitToPage and not sheet.print_title_cols


@pytest.mark.parametrize("columns", [12, 25, 60])
def test_a_wider_table_prints_at_8_points_with_its_part_and_headings(columns):
    page = page_of(table(columns))
    sheet, row = written(Form(page)), page.filtered.row + 1
    assert 8 <= 11 * sheet.page_setup.scale / 100 < 8.1
    assert not sheet.sheet_properties.pageSetUpPr.fitToPage
    assert (sheet.print_title_cols, sheet.print_title_rows) == ("$A:$A", f"${row}:${row}")


def test_part_and_site_are_repeated_together_unless_they_would_fill_the_paper():
    near = page_of(table(30, first=("step", "part", "site")))
    far = page_of(table(30, first=("part", *"abcdefg", "site")))
    assert print_setup(near).title_columns == Area(0, 1, 1, 2)
    assert print_setup(far).title_columns == Area(0, 0, 1, 1)


def test_charts_that_span_a_wide_sheet_are_not_cut():
    chart = Chart("T", "x", "y", [Series("s", [1, 2], [3, 4])])
    page = page_of(chart, chart, table(20))
    right = page.plots[-1].area.corners[3]
    assert print_setup(page).scale == 80  # at which a chart's 10-point type is 8
    assert 0.8 * sum(map(printed_points, page.widths[: right + 1])) <= LANDSCAPE[0]


def test_an_upright_sheet_is_turned_before_it_is_spread():
    assert print_setup(Page("Copy", widths=[15.0] * 11)) == PrintSetup(True, None)


@pytest.mark.parametrize("name", studies.NAMES)
def test_an_input_sheet_keeps_its_type_size_whatever_is_pasted_on_it(name):
    study = studies.load(name)
    sheet = written(builder.draw(study, builder.example_data(study))[1])
    assert not sheet.sheet_properties.pageSetUpPr.fitToPage
    assert (sheet.page_setup.scale or 100) >= 80 and sheet.print_title_rows == "$4:$4"


def test_a_tall_table_does_not_leave_its_title_alone_on_a_page():
    page = page_of(table(2, rows=14, text="many words " * 30))
    assert sum(points for _, points in page.heights) > 2 * LANDSCAPE[1]
    assert not page.breaks


def test_each_station_starts_a_printed_page():
    frame = pd.DataFrame({"site": list("AABBBC")})
    page = page_of(Listing(frame, [ColumnFormat("site", "Station")], page_by="site"))
    cells = sheet_of(page).cells[:, 0]
    assert [(cells[row - 1], cells[row]) for row in page.breaks] == [("A", "B"), ("B", "C")]


@pytest.mark.parametrize("name", studies.NAMES)
def test_start_goes_on_one_sheet_of_paper_while_it_is_folded(name):
    study = studies.load(name)
    sheet = written(builder.draw(study, builder.example_data(study))[0])
    rows = [sheet.row_dimensions[row] for row in range(1, sheet.max_row + 1)]
    down = sum(row.height or ROW_POINTS for row in rows if not row.hidden)
    assert down * (sheet.page_setup.scale or 100) / 100 <= LANDSCAPE[1]
