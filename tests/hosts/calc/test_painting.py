"""What painting does to a workbook in real Calc, when it works and when it cannot."""

import pytest

from tests.hosts.calc import session, sheets
from tests.workbook.painting import press
from xlsparing.files.reading import read_sheets
from xlsparing.workbook.drawing.printing import print_setup
from xlsparing.workbook.results import freshness

pytestmark = session.MARKS

FAIL_ON_REQUEST = """
_working_draft = _draft

def _draft(document, page, draft, *others):
    _working_draft(document, page, draft, *others)
    if page["name"] == "Checks" and document.Sheets.hasByName("fail"):
        draft.getCellByPosition(-1, -1)
"""


def test_pages_get_their_styles_filter_view_and_print_set_up(calc, template):
    path = template("alerts")
    pages = [page for page in press(read_sheets(path)).pages if not page.hidden]
    assert all(any(getattr(p, has) for p in pages) for has in ("filtered", "selectors", "plots"))
    document = calc.open(path)
    for _ in range(2):
        assert calc.command(document, "run") == ""
    view, filters = document.CurrentController, document.getPropertyValue("UnnamedDatabaseRanges")
    for page in pages:
        sheet = document.Sheets.getByName(page.name)
        sheet.IsVisible = True
        view.setActiveSheet(sheet)
        assert (view.getSplitRow(), view.getSplitColumn()) == page.frozen
        index = sheet.RangeAddress.Sheet
        assert (filters.hasByTable(index) and filters.getByTable(index).AutoFilter) == bool(
            page.filtered
        )
        assert sheet.getPrintAreas()[0].EndRow == page.print_area.height - 1
        style = document.StyleFamilies.getByName("PageStyles").getByName(sheet.PageStyle)
        setup = print_setup(page)
        assert (style.IsLandscape, style.ScaleToPagesX) == (setup.landscape, int(not setup.scale))
        for block in page.blocks[::5]:
            cell = sheet.getCellByPosition(block.area.column, block.area.row)
            assert (cell.CharHeight, cell.CharWeight > 100) == (block.style.size, block.style.bold)
            assert cell.CellBackColor == int((block.style.fill or "#-1")[1:], 16)
            assert cell.IsMerged == block.merged
        for highlight in page.highlights:
            rules = sheet.getCellByPosition(
                highlight.area.column, highlight.area.row
            ).ConditionalFormat
            assert [rule.Formula1 for rule in rules].count(f'"{highlight.text}"') == 1
        for selector in page.selectors:
            cell = sheet.getCellRangeByName(selector.cell.a1())
            assert cell.Validation.Formula1 == selector.source.a1(absolute=True)
            before = sheets.chart_points(document, page.name)
            cell.String = sheet.getCellRangeByName(selector.source.a1()).getDataArray()[-1][0]
            assert sheets.chart_points(document, page.name) != before


def test_the_alert_level_is_dashed_as_the_report_says(calc, template):
    document = calc.open(template("alerts"))
    assert calc.command(document, "run") == ""
    chart = document.Sheets.getByName("Report").Charts.getByIndex(0).EmbeddedObject
    lines = chart.FirstDiagram.CoordinateSystems[0].ChartTypes[0].DataSeries
    (level,) = [line for line in lines if line.LineStyle == "DASH"]
    dashes = chart.createInstance("com.sun.star.drawing.DashTable").getByName(level.LineDashName)
    assert dashes.DotLen > dashes.Distance > 100  # per cent of the line's width


def test_a_wide_sheet_prints_legibly_with_its_part_column_until_it_is_narrow_again(calc, template):
    document = calc.open(template())
    own = document.Sheets.getByName("Parts").getCellRangeByName("P4:U5")
    styles = document.StyleFamilies.getByName("PageStyles")
    own.setDataArray((tuple(f"Remark {n}" for n in "UVWXYZ"), ("a long remark " * 3,) * 6))
    assert calc.command(document, "run") == ""
    plan = document.Sheets.getByName("Plan")
    style = styles.getByName(plan.PageStyle)
    assert style.PageScale == 73 and (style.ScaleToPagesX, style.IsLandscape) == (0, True)
    keys = plan.getTitleColumns()
    assert plan.getPrintTitleColumns() and (keys.StartColumn, keys.EndColumn) == (0, 0)
    own.setDataArray((("",) * 6,) * 2)
    assert calc.command(document, "run") == ""
    assert styles.getByName(plan.PageStyle).ScaleToPagesX == 1 and not plan.getPrintTitleColumns()


def test_sheet_that_a_planner_typed_on_is_kept(calc, template):
    document = calc.open(template())
    calc.command(document, "run")
    sheets.cell(document, "Plan!P9").String = "ask the supplier"
    calc.command(document, "run")
    assert sheets.cell(document, "Plan!P9").String == "ask the supplier"
    assert freshness.CURRENT in sheets.text(document, "Plan 2")


@pytest.mark.parametrize("protected", ["Plan", "structure"])
def test_protection_gets_a_plain_message(calc, template, protected):
    document = calc.open(template())
    calc.command(document, "run")
    sheets.setting(document, "budget").Value = 1_000
    (document if protected == "structure" else document.Sheets.getByName(protected)).protect("")
    before = sheets.everything(document)
    said = calc.command(document, "run")
    assert protected in said
    assert "is protected" in said
    assert sheets.everything(document) == before


def test_failure_while_painting_leaves_the_workbook_as_it_was(libreoffice, tmp_path, template):
    session.install(tmp_path, painting=FAIL_ON_REQUEST)
    with session.Calc(tmp_path) as calc:
        document = calc.open(template())
        assert calc.command(document, "run") == ""
        document.Sheets.insertNewByName("fail", 0)
        sheets.setting(document, "budget").Value = 1_000
        before = sheets.everything(document), sheets.chart_points(document, "Results")
        assert "IndexOutOfBounds" in calc.command(document, "simulate")
        assert (sheets.everything(document), sheets.chart_points(document, "Results")) == before
        document.Sheets.removeByName("fail")
        assert calc.command(document, "run") == ""
