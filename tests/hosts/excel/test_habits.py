"""A planner's habits in the in-memory Excel, as far as it can show them."""

import shutil
from pathlib import Path

import pytest
from pyopenvba.apps.excel._model import Range
from pyopenvba.interpreter._objects import MemberSpec
from pyopenvba.interpreter._values import error

from tests.hosts import pasted
from tests.hosts.excel.com import from_vba
from tests.hosts.excel.recorders import part
from xlsparing.commands import run
from xlsparing.workbook.live import headlines
from xlsparing.workbook.page import Block, Style
from xlsparing.workbook.results import freshness

RELEASED = Path(__file__).parents[2] / "formats" / "1" / "templates" / "availability.xlsm"
DESCENDING, HAS_HEADINGS = 2, 1


@pytest.fixture(params=["new", "released"])
def opened(request, excel, template, tmp_path):
    old = request.param == "released"
    excel.open(
        shutil.copy(RELEASED, tmp_path / "released.xlsm") if old else template("availability")
    )
    return excel


def get(thing, path):
    for name in path.split("."):
        thing = thing.vba_get(name)
    return from_vba(thing)


def beside(excel, sheet, label, down=0, right=0):
    cells = excel.sheets()[sheet].cells.tolist()
    row = next(n for n, each in enumerate(cells) if label in each)
    return excel.book.sheet_named(sheet).Cells(row + 1 + down, cells[row].index(label) + 1 + right)


def text(excel, sheet):
    return "\n".join(map(str, excel.sheets()[sheet].cells.ravel()))


def test_sorting_before_any_run_keeps_pasted_rows_and_an_added_column_whole(excel, template):
    excel.open(template("availability"))
    rows = pasted.own_list(40)
    excel.enter("Parts", "A4:H44", [pasted.HEADINGS, *rows])
    excel.enter("Parts", "M4:M5", [["Maximum stock"], [2.0]])
    price = excel.range("Parts", "F4")
    named = {"Key1": price, "Order1": DESCENDING, "Header": HAS_HEADINGS}
    price.vba_get("CurrentRegion").vba_get("Sort", [], named)
    after = excel.values("Parts", "A5:M44")
    assert [row[:8] for row in after] == sorted(rows, key=lambda row: -row[5])
    assert [(row[0], row[12]) for row in after if row[12]] == [(rows[0][0], 2)]


def test_a_run_fits_formats_validation_and_live_columns_to_a_pasted_list(opened):
    excel, rows = opened, pasted.own_list(30)
    excel.enter("Parts", "A4:H34", [pasted.HEADINGS, *rows])
    excel.run("XlsparingRun")
    assert excel.messages[-1].startswith("Buy ") and "could not" not in excel.messages[-1]
    assert excel.values("Parts", "A4:H34") == [pasted.HEADINGS, *rows]
    assert get(excel.range("Parts", "E5"), "Text") == "20"
    assert get(excel.range("Parts", "E34"), "Validation.Operator") == 7  # no upper limit now
    assert [row[0] for row in excel.values("Parts", "I5:I34")] == pytest.approx(
        pasted.pipelines(rows)
    )
    assert get(beside(excel, "Start", "Expected backorders", right=1), "Value2") == pytest.approx(
        get(beside(excel, "Results", "Backorders before", down=1), "Value2")
    )
    assert get(excel.book.sheet_named("Parts"), "ListObjects.Count") == 0
    assert headlines.UNFITTED not in text(excel, "Start")
    assert freshness.CURRENT in text(excel, "Results")


def test_a_number_typed_over_a_live_formula_is_told_from_the_formulas(excel, template):
    excel.open(template("availability"))
    excel.enter("Parts", "J7", [[3.0]])
    excel.run("XlsparingRun")
    assert "Something is typed" in text(excel, "Checks")
    assert excel.values("Parts", "J7") == [[3]]


def test_a_failure_while_fitting_leaves_the_input_sheet_as_it_was(excel, template, monkeypatch):
    def failing(*given, press=run.run_workbook):
        update = press(*given)
        last = update.patches[-1]
        last.blocks.append(Block(last.blocks[0].area, [[0]], Style(), [["=SUM("]]))
        return update

    excel.open(template("availability"))
    excel.enter("Parts", "A4:H10", [pasted.HEADINGS, *pasted.own_list(6)])
    before = get(excel.range("Parts", "A1:L30"), "Formula")
    monkeypatch.setattr(run, "run_workbook", failing)
    excel.run("XlsparingRun")
    assert "The workbook is as it was." in excel.messages[-1]
    assert get(excel.range("Parts", "A1:L30"), "Formula") == before


def test_flying_days_a_target_of_95_named_figures_and_an_edited_buy_cell(excel, template):
    excel.open(template("availability"))
    excel.run("XlsparingRun")
    assert excel.formula("=result_cost", "G1", "Start") == [[160_000]]
    assert excel.formula("=Results!A7", "G2", "Start") == [[160_000]]

    excel.enter("Parts", "A4:H10", pasted.BY_FLYING)
    beside(excel, "Start", "Budget", right=1).vba_get("ClearContents")
    beside(excel, "Start", "Target availability", right=1).vba_set("Value2", 95.0)
    excel.run("XlsparingRun")
    assert "pipelines of 6 parts 52% larger" in text(excel, "Checks")
    assert 0.95 <= excel.formula("=result_availability_after", "G3", "Start")[0][0] < 0.97
    cost = get(beside(excel, "Results", "Cost", down=1), "Value2")
    assert excel.values("Start", "G1:G2") == [[cost], [cost]] != [[160_000]] * 2
    assert part(excel.book.sheet_named("Results"), "PageSetup")["FitToPagesWide"] == 1

    assert excel.values("Buy list", "A3") == [[freshness.CURRENT]]
    beside(excel, "Buy list", "Buy", down=1).vba_set("Value2", 99.0)
    assert excel.values("Buy list", "A3")[0][0].startswith(freshness.EDITED)


@pytest.mark.parametrize("host", ["excel", "mac_excel"])
def test_start_agrees_with_the_run_in_a_portable_workbook(request, template, host):
    excel = request.getfixturevalue(host)
    excel.open(template("availability", portable=True))
    excel.enter("Parts", "A4:H34", [pasted.HEADINGS, *pasted.own_list(30)])
    excel.click("run")
    before = get(beside(excel, "Results", "Availability before", down=1), "Value2")
    assert 0.5 < before < 1
    assert get(beside(excel, "Start", "Fleet availability", right=1), "Value2") == pytest.approx(
        before
    )


def test_a_figure_that_an_earlier_release_entered_wrongly_is_mended_by_a_run(excel, tmp_path):
    released = RELEASED.parents[2] / "1.1.0" / "templates" / "availability.xlsx"
    excel.open(shutil.copy(released, tmp_path))
    figure = beside(excel, "Start", "Fleet availability", right=1)
    right = get(figure, "Value2")
    figure.vba_set("Formula", get(figure, "Formula"))
    assert get(figure, "Value2") != pytest.approx(right)
    excel.click("run")
    assert get(figure, "Value2") == pytest.approx(right)


def test_an_excel_without_formula2_still_runs_a_portable_workbook(excel, template, monkeypatch):
    def lacking(*_):
        raise error(438)

    spec = MemberSpec("Formula2", "method", lacking, lacking)
    monkeypatch.setitem(Range._vba_members, "formula2", spec)
    excel.open(template("availability", portable=True))
    excel.enter("Parts", "A4:H10", [pasted.HEADINGS, *pasted.own_list(6)])
    excel.click("run")
    assert excel.messages[-1].startswith("Buy ") and "could not" not in excel.messages[-1]
    assert freshness.CURRENT in text(excel, "Results")


@pytest.mark.parametrize(("pressed_on", "left_on"), [("Parts", "Parts"), ("Plan", "Start")])
def test_clear_example_leaves_the_planner_where_they_were_or_on_start(
    excel, template, pressed_on, left_on
):
    book = excel.open(template("backorders"))
    excel.click("run")
    book.sheet_named(pressed_on).Activate()
    excel.click("clear")
    assert book.active_sheet.name == left_on


def test_if_restoring_fails_too_the_inputs_are_there_and_their_copy_is_named(
    excel, template, monkeypatch
):
    def failing(*given, press=run.run_workbook):
        update = press(*given)
        parts = update.patches[0]
        parts.blocks.append(Block(parts.blocks[-1].area, [[0]], Style(), [["=SUM("]]))
        return update

    def copy(source, destination, spec=Range._vba_members["copy"]):
        restored.extend({destination.sheet.name} & {"Start", "Parts"})
        if destination.sheet.name == "Parts":
            raise error(1004, "There is not enough memory.")
        return spec.getter(source, destination)

    book, restored = excel.open(template("availability")), []
    names, rows = list(excel.sheets()), [pasted.HEADINGS, *pasted.own_list(6)]
    excel.enter("Parts", "A4:H10", rows)
    monkeypatch.setattr(run, "run_workbook", failing)
    spec = MemberSpec("Copy", "method", copy, parameters=("Destination",))
    monkeypatch.setitem(Range._vba_members, "copy", spec)
    excel.run("XlsparingRun")
    (kept,) = [sheet.name for sheet in book.sheets_ if sheet.name not in names]
    assert f"Parts as it was is on the sheet {kept}." in excel.messages[-1]
    assert "untouched" not in excel.messages[-1]
    assert excel.values("Parts", "A4:H10") == excel.values(kept, "A4:H10") == rows
    assert restored == ["Parts"]  # Start had not been changed yet
