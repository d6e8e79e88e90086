"""What Painting.bas and Drawing.bas make of a page, on Windows and on a Mac."""

import datetime as dt
from dataclasses import replace

import pytest
from pyopenvba.interpreter._values import error

from tests.hosts.excel import recorders
from tests.hosts.excel.com import from_vba
from tests.hosts.excel.recorders import part
from xlsparing.commands import run
from xlsparing.hosts.excel import steps
from xlsparing.tables.grid import Area, CellError
from xlsparing.workbook.page import (
    Block,
    Highlight,
    Line,
    Marker,
    Page,
    Plot,
    Selector,
    Style,
    Trace,
    Update,
)

TEXTS = ["=1+1", "00123", "1E10", "3-4", "'quoted", "TRUE", "#N/A", "+1", "@x", " 7 ", "50%"]
TEXTS += ["备件 Zoë 𝄞", "two\nlines", "x" * 3000]
HEADING = Style("0.0%", 14, True, True, "#102030", "#405060", "#708090", "left", "top", True, 2)


@pytest.fixture(params=["excel", "mac_excel"])
def host(request):
    excel = request.getfixturevalue(request.param)
    excel.blank()
    return excel


@pytest.fixture
def paint(host, monkeypatch):
    def press_to_get(*pages, remove=()):
        monkeypatch.setattr(
            run, "run_workbook", lambda *_: Update(list(pages), list(remove), "Done.")
        )
        host.click("run")

    return press_to_get


def full_page(rows=3):
    x, y = Area(2, 0, rows), Area(2, 1, rows)
    traces = [
        Trace("=cmd", x, y, "#FF0000", Line(1.5, "dash")),
        Trace("Plan", x, y, "#0000FF", marker=Marker("diamond", 11)),
    ]
    return Page(
        "Plan",
        [
            Block(Area(0, 0, 1, 3), [[f"{rows} rows"]], HEADING, merged=True),
            Block(Area(1, 0, 1, 2), [["Cost", "Gain"]], Style()),
            Block(Area(2, 0, rows, 2), [[n, n / 4] for n in range(rows)], Style(rule="#708090")),
            Block(Area(1, 4), [[0]], Style("@"), [[f"=SUM({y.a1()})"]]),
        ],
        widths=[10.0 + min(rows, 20), 20.0],
        heights=[(0, 20.0), (rows, 30.0)],
        plots=[
            Plot(
                Area(1, 6, 10, 5),
                "scatter",
                "Curve",
                "Cost",
                "Gain",
                "0",
                "0%",
                0,
                None,
                traces,
                True,
            )
        ],
        highlights=[Highlight(y, 'say "RED"', "#9C0006", "#FFC7CE")],
        selectors=[Selector(Area(0, 5), x)],
        frozen=(2, 1),
        filtered=Area(1, 0, rows + 1, 2),
        print_area=Area(0, 0, 12, 11),
        tab_colour="#00FF00",
        breaks=[rows],
    )


def get(thing, path):
    for name in path.split("."):
        thing = thing.vba_get(name)
    return from_vba(thing)


def state(excel):
    """All that a failed run has to leave as it was."""
    properties = "Formula NumberFormat Font.Bold Interior.Color MergeCells RowHeight ColumnWidth"
    sheets = {
        sheet.name: (
            [
                get(cell, property_path)
                for cell in sheet.Range("A1:F9").vba_iterate()
                for property_path in properties.split()
            ],
            sheet.auto_filter and get(sheet, "AutoFilter.Range.Address"),
            [*part(sheet, "ChartObjects").items, *part(sheet, "FormatConditions").items],
            len(sheet.validations),
            sheet.visible,
        )
        for sheet in excel.book.sheets_
    }
    return list(sheets.items()), excel.book.active_sheet.name, excel.settings()


@pytest.mark.parametrize("number_format", ["General", "@", "0.00"])
def test_text_stays_text_and_reads_back_the_same(host, paint, monkeypatch, number_format):
    rows = [[text, 0.1 + 0.2, True, None] for text in TEXTS]
    paint(Page("Plan", [Block(Area(0, 0, len(rows), 4), rows, Style(number_format))]))
    assert host.values("Plan", f"A1:D{len(rows)}") == rows
    assert get(host.range("Plan", f"A1:D{len(rows)}"), "HasFormula") is False
    host.formula("=1/0", "D1")
    read = []
    monkeypatch.setattr(run, "run_workbook", lambda request: read.extend(request.sheets))
    host.click("run")
    assert read[1].cells[:, 0].tolist() == TEXTS
    assert read[1].cells[1, 1:].tolist() == [pytest.approx(0.3), True, None]
    assert read[1].cells[0, 3] == ("=1/0" if number_format == "@" else CellError("#DIV/0!"))


def test_hours_and_dates_are_read_as_their_formats_show_them(host, monkeypatch):
    read_back = {
        "[h]:mm": dt.timedelta(hours=36),
        "hh:mm:ss": dt.timedelta(hours=36),
        "dd/mm/yyyy hh:mm": dt.datetime(1899, 12, 31, 12),
        '0.0 "hours";[Red]-0.0': 1.5,
        "0.0\\h": 1.5,
        "General": 1.5,
    }
    for row, code in enumerate(read_back, 2):
        host.enter("Sheet1", f"B{row}:C{row}", [[1.5, 46023.0]])
        host.range("Sheet1", f"B{row}").vba_set("NumberFormat", code)
    host.range("Sheet1", "C2").vba_set("NumberFormat", "mmm-yy")
    read = []
    monkeypatch.setattr(run, "run_workbook", lambda request: read.extend(request.sheets))
    host.click("run")
    assert read[0].cells[1:, 1].tolist() == list(read_back.values())
    assert read[0].cells[1:3, 2].tolist() == [dt.date(2026, 1, 1), 46023.0]


def test_everything_on_a_page_is_drawn(host, paint):
    paint(full_page(), Page("Record", hidden=True))
    sheet, title = host.book.sheet_named("Plan"), host.range("Plan", "A1")
    assert host.messages == ["Done."]
    properties = {
        **{"NumberFormat": "0.0%", "Font.Size": 14, "Font.Bold": True, "Font.Italic": True},
        **{"Font.Color": 0x302010, "Interior.Color": 0x605040, "WrapText": True, "IndentLevel": 2},
        **{"HorizontalAlignment": -4131, "VerticalAlignment": -4160, "ColumnWidth": 13},
        "MergeArea.Address": "$A$1:$C$1",
    }
    assert {path: get(title, path) for path in properties} == properties
    assert get(host.range("Plan", "A3").vba_get("Borders", [9]), "Color") == 0x908070
    assert get(host.range("Plan", "A4"), "RowHeight") == 30
    assert host.values("Plan", "E2") == [[0.75]]
    assert get(host.range("Plan", "F1"), "Validation.Formula1") == "=$A$3:$A$5"
    assert get(sheet, "AutoFilter.Range.Address") == "$A$2:$B$5"
    window = ("FreezePanes", "SplitRow", "SplitColumn", "DisplayGridlines")
    assert [get(host.application, f"ActiveWindow.{name}") for name in window] == [True, 2, 1, False]
    (rule,) = part(sheet, "FormatConditions").items
    assert rule.given == ["$B$3:$B$5", 1, 3, '="say ""RED"""']
    printing = part(sheet, "PageSetup")
    assert (printing["PrintArea"], printing["PrintTitleRows"]) == ("$A$1:$K$12", "$2:$2")
    assert [get(mark.given[0], "Address") for mark in part(sheet, "HPageBreaks").items] == ["$A$4"]
    assert get(sheet, "DisplayPageBreaks") is False
    assert part(sheet, "Tab")["Color"] == 0x00FF00
    assert not host.book.sheet_named("Record").visible


def test_a_chart_plots_its_cells_and_takes_no_name_for_a_formula(host, paint):
    paint(full_page())
    (frame,) = part(host.book.sheet_named("Plan"), "ChartObjects").items
    chart = frame["Chart"]
    dashes, marker = chart["SeriesCollection"].items
    plotted = [from_vba(dashes[axis]) for axis in ("XValues", "Values")]
    assert plotted == [((0,), (1,), (2,)), ((0,), (0.25,), (0.5,))]
    constant = host.projects[host.add_in].host.constant
    assert dashes["Name"] == " =cmd"
    assert dashes["Format"]["Line"]["DashStyle"] == constant("msoLineDash")
    assert marker["MarkerStyle"] == constant("xlMarkerStyleDiamond")
    assert (chart["Axes2"]["MinimumScale"], "MaximumScale" in chart["Axes2"].set) == (0, False)
    assert chart["Legend"]["Position"] == constant("xlLegendPositionBottom")


def test_an_axis_takes_its_format_from_its_cells_which_no_locale_misreads(host, paint):
    paint(full_page())
    (frame,) = part(host.book.sheet_named("Plan"), "ChartObjects").items
    for axis, cells, code in ("Axes1", "A3:A5", "0"), ("Axes2", "B3:B5", "0%"):
        assert frame["Chart"][axis]["TickLabels"].set == {"NumberFormatLinked": True}
        assert get(host.range("Plan", cells), "NumberFormat") == code


def test_a_wide_sheet_gets_a_scale_and_its_part_column_until_it_is_narrow_again(host, paint):
    wide = Page("Plan", [Block(Area(0, 0), [["wide"]], Style())], [15.0] * 20, key_columns=(1, 2))
    paint(wide)
    printing = part(host.book.sheet_named("Plan"), "PageSetup")
    names = ("Zoom", "PrintTitleColumns", "Orientation")
    assert [printing[name] for name in names] == [73, "$B:$C", 2]
    paint(replace(wide, widths=[15.0] * 4))
    assert [printing[name] for name in names] == [False, "", 1]
    assert host.messages == ["Done."] * 2


def test_margins_and_footers_are_set_once(host, paint):
    paint(full_page())
    printing = part(host.book.sheet_named("Plan"), "PageSetup")
    assert (printing["LeftMargin"], printing["LeftFooter"]) == (36, "&A")
    printing.set["LeftMargin"] = 72
    paint(replace(full_page(), landscape=True))
    assert (printing["LeftMargin"], printing["Orientation"]) == (72, 2)


@pytest.mark.parametrize("last", ["A1", "B2", "C8", "D9", "Q1", "A33"])
def test_a_stray_format_far_away_is_not_read_and_every_value_is(host, monkeypatch, last):
    host.enter("Sheet1", last, [[7.0]])
    host.range("Sheet1", "IV4096").vba_set("NumberFormat", "0.0")
    read = []
    monkeypatch.setattr(run, "run_workbook", lambda request: read.extend(request.sheets))
    host.click("run")
    row, column = (get(host.range("Sheet1", last), name) for name in ("Row", "Column"))
    height, width = read[0].cells.shape
    assert read[0].cells[row - 1, column - 1] == 7
    assert height < 2 * row and width < 2 * column


def test_a_page_is_rewritten_in_place_so_that_formulas_pointing_at_it_survive(host, paint):
    paint(full_page(6), Page("Old"))
    sheet = host.book.sheet_named("Plan")
    host.formula("=Plan!A1", "A1", "Sheet1")
    host.range("Plan", "A2:B8").vba_get("AutoFilter", [1, ">3"])
    paint(Page("Plan", [Block(Area(0, 0), [["bare"]], Style())]), remove=["Old"])
    assert [each.name for each in host.book.sheets_] == ["Sheet1", "Plan"]
    assert host.book.sheet_named("Plan") is sheet
    assert host.values("Sheet1", "A1") == [["bare"]]
    rewritten = dict(state(host)[0])["Plan"]
    paint(Page("Fresh", [Block(Area(0, 0), [["bare"]], Style())]))
    assert rewritten == dict(state(host)[0])["Fresh"]


def test_if_painting_fails_the_workbook_and_excel_are_as_they_were(host, paint):
    paint(full_page(6), Page("Old"), Page("Record", hidden=True))
    host.book.sheet_named("Sheet1").Activate()
    for name, value in ("Calculation", 2), ("EnableEvents", False):
        host.application.vba_set(name, value)
    before = state(host)
    last = replace(full_page(), name="New")
    last.blocks.append(Block(Area(9, 0), [[0]], Style(), [["=SUM("]]))
    paint(full_page(), Page("Record", hidden=True), last, remove=["Old"])
    assert "The workbook is as it was." in host.messages[-1]
    assert state(host) == before


@pytest.mark.parametrize(
    ("member", "step", "charts"),
    [("Chart", "chart", 0), ("Line", "series", 0), ("Legend", "title", 1)],
)
def test_a_failing_chart_keeps_the_numbers_and_is_never_left_with_part_of_its_data(
    host, paint, monkeypatch, member, step, charts
):
    paint(full_page(6))
    monkeypatch.setitem(recorders.NEEDS, member, "a flag that is never set")
    columns = full_page()
    columns.plots[0].traces.pop(0)
    paint(full_page(), replace(columns, name="Next"))
    assert host.values("Plan", "A1") == [["3 rows"]]
    assert host.messages[-1].startswith("Done.") and f"Plan ({step}): " in host.messages[-1]
    drawn = [part(host.book.sheet_named(name), "ChartObjects").items for name in ("Plan", "Next")]
    assert list(map(len, drawn)) == [charts, member != "Chart"]


def test_page_settings_reach_the_printer_together_and_footers_apart(excel, monkeypatch):
    sheet, direct = excel.blank().add_sheet("Plan"), []

    def note(name, *_, **__):
        if excel.options["PrintCommunication"]:
            direct.append(name)

    monkeypatch.setattr(part(sheet, "PageSetup"), "vba_set", note)
    monkeypatch.setattr(run, "run_workbook", lambda *_: Update([full_page()], [], "Done."))
    excel.click("run")
    assert direct == ["PrintArea", "LeftFooter", "RightFooter"]


def test_without_a_printer_the_results_stay_and_the_message_says_what_is_missing(
    host, paint, monkeypatch
):
    def refuse(name, *_, **__):
        if name != "PrintArea":
            raise error(1004, "No printer is installed.")

    paint(full_page(6))
    monkeypatch.setattr(part(host.book.sheet_named("Plan"), "PageSetup"), "vba_set", refuse)
    paint(full_page(), Page("Record", hidden=True))
    assert host.values("Plan", "A1") == [["3 rows"]]
    assert host.messages[-1].startswith("Done.") and "No printer" in host.messages[-1]
    assert host.settings()["PrintCommunication"]
    assert not host.book.sheet_named("Record").visible


def test_a_long_list_takes_no_more_steps_than_a_short_one():
    short, long = (list(steps.paint(Update([full_page(n)], [], ""))) for n in (3, 50_000))
    assert len(short) == len(long)


def test_a_very_large_block_is_written_in_parts(host, paint, monkeypatch):
    monkeypatch.setattr(steps, "MAX_CELLS", 4)
    paint(full_page(5))
    assert host.values("Plan", "A3:B8") == [*([n, n / 4] for n in range(5)), [None, None]]
