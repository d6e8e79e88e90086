"""A run fits the table to what is there. Real hosts are tried in their own `test_habits`."""

from dataclasses import replace

import pytest

from tests.hosts import pasted
from tests.workbook.painting import Book, press
from xlsparing import studies
from xlsparing.commands.recognition import recognise
from xlsparing.tables.grid import Area, Origin, Sheet
from xlsparing.workbook.drawing.cells import apply_patch
from xlsparing.workbook.live import placement, refit
from xlsparing.workbook.refresh import rewriting
from xlsparing.workbook.template import builder


@pytest.fixture
def book():
    return Book("availability")


def paste(book, rows, top=3, left=0, sheet="Parts"):
    book.paste(sheet, rows, top, left)


def headings(book, row=3):
    return [cell for cell in book.sheets["Parts"].cells[row].tolist() if cell is not None]


def headline(book, label):
    row, _ = book.find("Start", label)
    return book.sheets["Start"].cells[row, 1]


def live(book, heading="Pipeline (live)"):
    return [cell for cell in book.column("Parts", heading) if cell != ""]


@pytest.mark.parametrize("name", studies.NAMES)
def test_a_template_that_still_fits_is_not_written_on(name):
    assert Book(name).press().patches == []


@pytest.mark.parametrize("name", studies.NAMES)
def test_fitting_a_template_afresh_gives_the_cells_that_it_had(name):
    book = Book(name)
    before = {name: sheet.cells.tolist() for name, sheet in book.sheets.items()}
    book.type("xlsparing", 0, 2, None)
    for patch in (patches := book.press().patches):
        assert book.sheets[patch.name].cells.tolist() == before[patch.name]
    assert "Start" in [patch.name for patch in patches]


def test_a_pasted_list_gets_live_columns_for_its_own_headings_and_every_row(book):
    rows = pasted.own_list(300)
    paste(book, [pasted.HEADINGS, *rows])
    book.press()
    assert live(book) == pytest.approx(pasted.pipelines(rows))
    assert book.sheets["Parts"].cells[4:304, :8].tolist() == rows
    assert headline(book, "Expected backorders") == pytest.approx(
        sum(book.column("Plan", "Backorders before"))
    )
    assert book.press().patches == []


def test_columns_added_by_hand_count_in_the_live_figures_or_hide_them(book):
    paste(book, [["On order"], [3], [None], [2]], left=12)
    book.press()
    assert live(book, "Owned (live)") == [21, 7, 9, 9, 9]
    before = book.column("Plan", "Backorders before")
    assert live(book, "Backorders (live)") == pytest.approx(before)
    assert 0 < headline(book, "Fleet availability") < 1
    paste(book, [["ESS"], [1], [3]], left=14)
    book.press()
    assert headline(book, "Fleet availability") == "Run to see"


def test_a_live_column_that_is_no_longer_needed_leaves_no_gap_for_a_sort_to_tear_at(book):
    paste(book, [pasted.HEADINGS, *pasted.own_list(6)])
    book.press()
    assert book.sheets["Parts"].cells[3, 8:12].tolist() == [
        *("Pipeline (live)", "Backorders (live)", "Fill rate (live)", None)
    ]
    other = Book("availability")
    paste(other, [[*pasted.HEADINGS], *pasted.own_list(6)])
    other.type("Parts", 3, 12, "Maximum stock")
    other.press()
    assert other.sheets["Parts"].cells[3, 11:13].tolist() == [refit.UNUSED, "Maximum stock"]


def test_a_paste_that_covers_live_columns_gets_them_again_beside_it(book):
    rows = [[*row, "x", "y"] for row in pasted.own_list(8)]
    paste(book, [[*pasted.HEADINGS, "Bin", "Buyer"], *rows])
    book.press()
    assert headings(book)[8:] == [
        *("Bin", "Buyer", "Pipeline (live)", "Backorders (live)", "Fill rate (live)")
    ]
    assert book.sheets["Parts"].cells[4:12, :10].tolist() == rows
    assert live(book) == pytest.approx(pasted.pipelines(rows))


def test_a_paste_at_the_top_of_the_sheet_takes_the_live_columns_up_with_it(book):
    rows = pasted.own_list(12)
    paste(book, [pasted.HEADINGS, *rows], top=0)
    book.press()
    assert headings(book, 0)[8:] == ["Pipeline (live)", "Backorders (live)", "Fill rate (live)"]
    assert live(book) == pytest.approx(pasted.pipelines(rows))


@pytest.mark.parametrize(
    ("heading", "values"),
    [("NRTS %", [86, 4, 24, 53, 73]), ("RTS", [0.14, 0.96, 0.76, 0.47, 0.27])],
)
def test_live_columns_read_a_column_on_the_scale_that_the_run_reads_it(book, heading, values):
    before = live(book)
    paste(book, [[cell] for cell in (heading, *values)], left=4)
    assert book.press().patches
    assert live(book) == pytest.approx(before)


def test_a_repair_rate_per_day_gives_the_same_live_hours():
    book = Book("repair")
    top, column = book.find("Options", studies.load("repair").tables[0].field("rate").heading)
    hours = book.column("Options", "Hours for one repair (live)")
    rates = [[24 * rate] for rate in book.sheets["Options"].cells[top + 1 :, column] if rate]
    paste(book, [["Repair rate (per day)"], *rates], top, column, "Options")
    assert book.press().patches
    assert book.column("Options", "Hours for one repair (live)") == pytest.approx(hours)


def test_numbers_held_as_text_give_no_live_figure_rather_than_a_wrong_one(book):
    book.type("Parts", 4, 6, "25 weeks")
    book.press()
    assert "Pipeline (live)" not in headings(book)
    assert headline(book, "Fleet availability") is None
    assert "leave out this column" in book.text("Checks")


def test_a_total_row_is_not_counted_in_the_first_sheets_figures(book):
    paste(book, [["Total", 50, None, None, None, None, None, 30_000]], top=9)
    book.press()
    assert headline(book, "Value of the stock on hand") == 344_000


def test_a_very_long_list_is_run_without_live_columns(book, monkeypatch):
    monkeypatch.setattr(placement, "MAX_LIVE_ROWS", 4)
    book.press()
    assert "more than 4 rows" in book.text("Checks")
    assert headline(book, "Fleet availability") is None


def test_what_is_typed_in_a_live_column_is_kept_and_said(book):
    paste(book, [[f"N{n}", 1, 1, 500, 0.5, 10, 20, 99] for n in range(30)], top=9)
    book.type("Parts", 5, 9, 7.5)
    formulas = [Area(4, 8, 25), Area(4, 9), Area(6, 9, 23), Area(4, 10, 25, 2)]
    book.sheets["Parts"] = replace(book.sheets["Parts"], origin=Origin(formulas=formulas))
    book.press()
    assert len(live(book)) == 35
    assert live(book)[1] == 7.5
    assert 'Parts!J6: Something is typed under "Pipeline (live)"' in book.cautions()


def test_a_protected_input_sheet_is_run_as_it_is(book):
    paste(book, [pasted.HEADINGS, *pasted.own_list(30)])
    book.sheets["Parts"] = replace(book.sheets["Parts"], origin=Origin(protected=True))
    assert book.press().patches == []


def test_a_sheet_that_the_planner_added_is_never_written_on(book):
    del book.sheets["Parts"]
    book.sheets["Export"] = Sheet.from_rows("Export", [pasted.HEADINGS, *pasted.own_list(9)])
    assert [patch.name for patch in book.press().patches] == ["Start"]
    assert headline(book, "Fleet availability") is None


def test_an_empty_column_inside_the_table_is_warned_of(book):
    paste(book, [["Maximum stock"], [20]], left=13)
    book.press()
    assert "Column M is empty, so sorting" in book.cautions()


def test_a_protection_list_without_the_optional_columns_still_gets_live_spares():
    book = Book("protection")
    book.sheets["Parts"].cells[3:, :11] = None
    paste(book, [["Part", "MTBUR", "QPA"], ["A", 900, 2], ["B", 4000, 1]])
    book.press()
    assert live(book, "Spares (live)") == book.column("Spares list", "Spares")[-2:]


@pytest.mark.parametrize("name", studies.NAMES)
def test_rewriting_a_used_workbook_with_the_example_gives_the_templates_sheets(name):
    book, fresh, study = Book(name), Book(name), studies.load(name)
    paste(book, [["x"] * 30] * 40, sheet=study.tables[0].sheet)
    sheets, data = list(book.sheets.values()), builder.example_data(study)
    contents = recognise(sheets)[2]
    update = rewriting.rewrite(study, sheets, contents, data.tables, data.settings, "", data.origin)
    after = {p.name: apply_patch(book.sheets[p.name], p) for p in update.patches}
    for sheet in after.values():
        wanted = fresh.sheets[sheet.name].cells
        assert sheet.cells[: len(wanted), : wanted.shape[1]].tolist() == wanted.tolist()
        assert "x" not in sheet.cells.ravel().tolist()
    assert press(list((book.sheets | after).values())).patches == []
