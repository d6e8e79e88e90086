"""The templates and their buttons in real Calc, with macros at their default setting."""

import zipfile

import pytest

import xlsparing
from tests.hosts.calc import keys, sheets
from tests.hosts.calc.session import MARKS, until
from tests.workbook.painting import press
from xlsparing import studies
from xlsparing.checks.sheet import ReportRenderer
from xlsparing.commands.demo import write_demo
from xlsparing.commands.requests import WriteDemo
from xlsparing.files.reading import read_sheets
from xlsparing.hosts.excel.forwarding import vba_project
from xlsparing.workbook.drawing.cells import region, sheet_of
from xlsparing.workbook.results import freshness
from xlsparing.workbook.template import record

pytestmark = MARKS


def assert_painted(document, update):
    assert sheets.errors(document) == []
    for page in update.pages:
        sheet = document.Sheets.getByName(page.name)
        assert sheet.IsVisible != (page.hidden or page.folded)
        if page.name != record.SHEET:
            drawn = sheet_of(page)
            assert sheets.values(document, page.name) == sheets.expected(drawn)
            charts = sheets.chart_points(document, page.name)
            for plot, chart in zip(page.plots, charts, strict=True):
                for trace, points in zip(plot.traces, chart, strict=True):
                    wanted = [y for y in drawn.cells[region(trace.y)].ravel() if y is not None]
                    assert [y for y in points if y not in (None, "")] == pytest.approx(wanted)


def availability(document):
    return sheets.find(document, "Start", "Fleet availability", right=1).Value


@pytest.mark.parametrize("study", studies.NAMES)
def test_stored_values_are_calcs_own_and_the_buttons_match_the_file_host(calc, template, study):
    path = template(study)
    from_file = read_sheets(path)
    document = calc.open(path)
    assert sheets.errors(document) == []
    assert not document.isModified()
    document.calculateAll()
    for sheet in from_file:
        assert sheets.values(document, sheet.name) == sheets.expected(sheet)

    assert calc.click(document, studies.load(study).button) == ""
    assert_painted(document, press(from_file))
    lead = xlsparing.run(study, path).reports()[0].sections[0]
    assert sheets.cell(document, "Results!A4").String == ReportRenderer().words(lead.text)
    assert document.CurrentController.ActiveSheet.Name == "Results"

    if studies.load(study).simulates:
        assert calc.click(document, "Simulate") == ""
        assert_painted(document, press(from_file, simulate=True))


def test_changing_a_stock_changes_availability_and_marks_the_results(calc, template):
    document = calc.open(template())
    calc.command(document, "run")
    before = availability(document)
    assert freshness.CURRENT in sheets.text(document, "Results")
    sheets.cell(document, "Parts!B5").Value += 3
    assert availability(document) > before
    assert freshness.CHANGED in sheets.text(document, "Results")


def test_the_readmes_demo_is_up_to_date_until_its_budget_is_changed(calc, tmp_path):
    path = next(write_demo(WriteDemo(tmp_path, vba_project))).path
    document = calc.open(path)
    status = sheets.cell(document, "Results!A3")
    document.calculateAll()
    assert (path.name, status.String) == ("airline.xlsm", freshness.CURRENT)
    keys.type_in(calc, document, sheets.setting(document, "budget"), "1500000")
    assert status.String == freshness.CHANGED
    assert calc.click(document, "Optimize") == ""
    assert 1_400_000 < sheets.find(document, "Results", "Cost", down=1).Value <= 1_500_000
    for name in ("Results", "Buy list", "Plan", "Checks"):
        assert sheets.cell(document, f"{name}!A3").String == freshness.CURRENT


def test_second_run_with_fewer_parts_leaves_nothing_stale(calc, template, tmp_path):
    document = calc.open(template())
    calc.command(document, "simulate")
    mine = sheets.cell(document, "Start!G1")
    mine.Formula = "=$Results.A4"
    sheets.cell(document, "Parts!A6:H29").clearContents(1 | 4)
    assert calc.command(document, "run") == ""

    fresh = calc.open(template().rename(tmp_path / "fresh.xlsm"))
    sheets.cell(fresh, "Parts!A6:H29").clearContents(1 | 4)
    calc.command(fresh, "run")
    assert document.Sheets.ElementNames == fresh.Sheets.ElementNames
    for name in fresh.Sheets.ElementNames[4:]:
        assert sheets.values(document, name) == sheets.values(fresh, name)
        assert sheets.chart_points(document, name) == sheets.chart_points(fresh, name)
    assert (mine.Formula, mine.String) == ("=$Results.A4", sheets.cell(fresh, "Results!A4").String)


@pytest.mark.parametrize("suffix", [".xlsm", ".ods"])
def test_saved_and_reopened_workbook_still_works(calc, template, tmp_path, suffix):
    document = calc.open(template())
    calc.command(document, "run")
    path = tmp_path / f"saved{suffix}"
    calc.save_as(document, path)
    sheets.setting(document, "budget").Value = 50_000
    calc.dispatch(document, ".uno:Save")
    until(lambda: not document.isModified())
    assert calc.dismiss() == []
    names = document.Sheets.ElementNames
    document.close(True)
    if suffix == ".xlsm":
        formulas = sheets.saved_formulas(path)
        assert ",EBO(" in formulas
        assert "XLSPARING." not in formulas.upper()
        assert "xl/vbaProject.bin" in zipfile.ZipFile(path).namelist()

    document = calc.open(path)
    assert sheets.errors(document) == []
    before = availability(document)
    sheets.cell(document, "Parts!B5").Value += 3
    assert availability(document) > before
    assert calc.click(document, "Optimize") == ""
    assert document.Sheets.ElementNames == names
    assert 40_000 < sheets.find(document, "Results", "Cost", down=1).Value <= 50_000
    assert len(sheets.chart_points(document, "Results")) == 1


def test_click_takes_the_budget_that_is_still_being_typed(calc, template):
    document = calc.open(template())
    calc.xdotool("mousemove", 700, 250, "click", 1)
    until(lambda: document.CurrentSelection.AbsoluteName != "$Start.$A$1")
    document.CurrentController.select(sheets.setting(document, "budget"))
    calc.xdotool("type", "12000")
    assert calc.click(document, "Optimize") == ""
    assert sheets.find(document, "Results", "Cost", down=1).Value == 12_000


def test_error_in_an_input_cell_is_named_and_not_read_as_blank(calc, template):
    document = calc.open(template())
    sheets.cell(document, "Parts!B6").Formula = "=1/0"
    before = sheets.everything(document)
    said = calc.command(document, "run")
    assert "Parts!B6" in said
    assert "#DIV/0!" in said
    assert sheets.everything(document) == before


def test_run_in_another_workbook_says_what_to_do(calc):
    assert "not an xlsparing template" in calc.command(calc.new(), "run")
