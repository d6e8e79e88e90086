"""Import, Refresh and Clear example, on bare sheets of cells."""

import datetime as dt
from dataclasses import replace

import numpy as np
import pytest

import xlsparing
from tests.commands.books import Workbook
from tests.commands.templates import write_template
from tests.hosts import exports
from xlsparing import studies
from xlsparing.checks import InputError
from xlsparing.commands.clear import NO_EXAMPLE
from xlsparing.commands.refresh import refresh_workbook
from xlsparing.commands.replies import FilesWanted
from xlsparing.commands.requests import RefreshWorkbook
from xlsparing.studies.availability import airline
from xlsparing.tables.grid import Area, Origin, Sheet
from xlsparing.workbook.drawing.cells import sheet_of
from xlsparing.workbook.importing import reminders
from xlsparing.workbook.template import builder


@pytest.fixture
def book(tmp_path):
    book = Workbook.imported(tmp_path, exports.JANUARY)
    book.set("budget", 3000)
    return book


@pytest.fixture
def refused(tmp_path):
    return Workbook.imported(tmp_path, exports.REFUSED)


def mend(book):
    book.choose("Widget", "Change it to", "Part")
    book.choose("Warten", "Change it to", "Lead time")
    book.choose("Warten", "Unit", "weeks")
    book.choose("Werkstatt", "Keep only rows with", "1000")


def test_a_refused_file_is_mended_in_its_workbook_and_the_mapping_serves_the_next(
    refused, tmp_path
):
    assert not refused.read
    with pytest.raises(InputError, match="has not been read yet"):
        refused.press()
    mend(refused)
    assert 'Copy of export!E3: Price is "ask"' in refused.refresh()
    refused.type("Copy of export", 2, 4, 900)
    refused.refresh()
    assert "Copy of export" not in refused.sheets
    refused.set("budget", 0)
    refused.press()
    pipelines = refused.by_part("Pipeline", "Plan")
    assert list(pipelines.values()) == pytest.approx(exports.MENDED_PIPELINES)
    refused.refresh(tmp_path, exports.REFUSED.replace("ask", "950"))
    assert refused.changes() == {("PUMP", "changed", "Price", 900, 950)}


def test_all_but_some_rows_are_kept(refused, tmp_path):
    mend(refused)
    refused.choose("Werkstatt", "Keep only rows with", "<>1000")
    refused.refresh()
    assert refused.by_part("Demand per month") == {"FAN": 9}
    assert "<>1000" in refused.text("Import")


def test_one_meaning_for_two_headings_names_both_cells(refused):
    refused.choose("Widget", "Change it to", "Part")
    refused.choose("Warten", "Change it to", "Part")
    with pytest.raises(InputError, match=r'Import!E\d+: Part is chosen for "Widget" too, in E'):
        refused.refresh()


def test_a_line_whose_fields_have_slipped_is_still_refused_from_its_copy(tmp_path):
    book = Workbook.imported(tmp_path, "part,pipeline,price\nA,1,5\nB,2,1,250\nC,1,7\nD,1,8\n")
    assert "this line 4" in book.refresh()
    book.type("Copy of export", 2, 2, 1250)
    book.type("Copy of export", 2, 3, None)
    book.refresh()
    assert book.by_part("Price") == {"A": 5, "B": 1250, "C": 7, "D": 8}


def test_a_copy_keeps_dates_over_numbers(tmp_path):
    months = [dt.date(2025, month, 1) for month in range(1, 7)]
    sheet = Sheet.from_rows("Mine", [["Widget", *months], ["A", 1, 0, 2, 1, 0, 2], ["B", *[1] * 6]])
    book = Workbook.imported(tmp_path, sheet, "protection")
    book.choose("Widget", "Change it to", "Part")
    book.refresh()
    assert book.by_part("2025-03") == {"A": 2, "B": 1}


def test_a_warning_about_the_file_is_repeated_by_each_run_until_accepted(tmp_path):
    book = Workbook.imported(tmp_path, "part,pipeline,price,Stok\nA,1,5,3\nB,2,7,0\n")
    book.set("budget", 20)
    book.press()
    levels = dict(
        zip(book.column("Checks", "Message"), book.column("Checks", "Level"), strict=True)
    )
    assert [level for text, level in levels.items() if '"Stok" was' in text] == ["warning"]
    row, column = book.find("Import", "Accept?")
    book.type("Import", row + 1, column, "yes")
    book.press()
    assert "warning" not in book.column("Checks", "Level")
    assert "Accepted" in book.text("Checks")


def test_what_a_life_table_had_to_assume_stays_beside_the_answer(tmp_path, case):
    write_template("alerts", tmp_path / "book.xlsm", [case("life-no-part.csv")])
    assert any(
        "No part is named" in s for s in xlsparing.run("alerts", tmp_path / "book.xlsm").answer
    )


def test_a_warning_that_the_template_raises_too_is_said_once(tmp_path, case):
    write_template("alerts", tmp_path / "book.xlsm", [case("life-intervals.csv")])
    answer = xlsparing.run("alerts", tmp_path / "book.xlsm").answer
    assert sum("fitted as intervals" in sentence for sentence in answer) == 1


def test_a_mapped_lead_time_sets_the_repair_time_aside_in_the_workbook_too(tmp_path):
    (file,) = exports.write(tmp_path, mine="part,price,demand_rate,TAT,Wait\nA,5,2,1,3\n")
    write_template("backorders", tmp_path / "book.xlsm", [file], mapping={"lead_time": "Wait"})
    plan = xlsparing.run("backorders", tmp_path / "book.xlsm", budget=0).tables["plan"]
    assert plan["pipeline"].tolist() == [6]


def test_a_run_says_that_a_choice_has_not_been_applied(book):
    book.press()
    assert "have changed since the file was read" not in book.cautions()
    book.choose("Stock", "Change it to", "(not used)")
    book.press()
    assert "have changed since the file was read" in book.cautions()


def test_refresh_keeps_settings_and_own_columns_by_part_and_lists_what_changed(book, tmp_path):
    book.add_column("Maximum stock", [2, 1, None])
    book.add_column("Remark", ["=mine", "call Borg", None])
    book.type("Parts", 1, 14, "a reminder")
    book.refresh(tmp_path, exports.FEBRUARY)
    assert book.by_part("Maximum stock") == {"SEAL": None, "FAN": None, "VALVE": 2}
    assert book.by_part("Remark") == {"SEAL": None, "FAN": None, "VALVE": "=mine"}
    assert book.changes() == {
        ("PUMP", "gone", "Maximum stock", 1, None),
        ("PUMP", "gone", "Remark", "call Borg", None),
        ("SEAL", "new", None, None, None),
        ("FAN", "changed", "Stock", 2, 4),
        ("O2", "removed", None, "a reminder", None),
    }
    book.press()
    assert (book.setting("budget"), book.by_part("New stock", "Plan")["VALVE"]) == (3000, 2)
    book.refresh(tmp_path, exports.JANUARY)
    assert book.by_part("Maximum stock") == {"VALVE": 2, "PUMP": 1, "FAN": None}


def test_last_months_stock_never_passes_for_this_months(book, tmp_path):
    book.refresh(tmp_path, exports.FEBRUARY.replace("Stock", "Zahl"))
    assert set(book.by_part("Stock").values()) == {None}
    book.press()
    assert 'The earlier file gave "Stock"' in book.cautions()


def test_a_refused_refresh_leaves_the_data_and_can_be_given_up(book, tmp_path):
    before = book.sheets["Parts"]
    assert "cannot be read yet" in book.refresh(tmp_path, exports.REFUSED)
    assert book.sheets["Parts"] is before
    del book.sheets["Copy of newer"]
    assert refresh_workbook(RefreshWorkbook(list(book.sheets.values()), [])) == FilesWanted()
    book.press()
    assert "newer.csv could not be read" in book.cautions()


def test_refresh_will_not_lose_a_formula_or_an_unreadable_cell_of_the_planners(book, tmp_path):
    column = book.add_column("Maximum stock", ["lots", 1, 2])
    with pytest.raises(InputError, match='"lots"'):
        book.refresh(tmp_path, exports.FEBRUARY)
    book.type("Parts", 4, column, 3)
    book.sheets["Parts"] = replace(book.sheets["Parts"], origin=Origin(formulas=[Area(5, column)]))
    with pytest.raises(InputError, match=r'6: Your column "Maximum stock" has formulas'):
        book.refresh(tmp_path, exports.FEBRUARY)


def test_refresh_takes_over_the_mapping_of_a_pasted_list(tmp_path):
    book = Workbook("backorders")
    book.clear()
    book.sheets["Parts"] = Sheet.from_rows("Parts", [["Widget", "pipeline", "price"], ["A", 1, 5]])
    row, column = book.find("Start", "Your heading")
    book.type("Start", row + 1, column - 1, "part")
    book.type("Start", row + 1, column, "Widget")
    book.set("budget", 50)
    for price in (6, 7):
        book.refresh(tmp_path, f"Widget,pipeline,price\nA,1,{price}\n")
        book.press()
        assert book.by_part("Price", "Plan") == {"A": price}


def test_a_file_that_replaces_the_example_clears_its_settings_but_not_the_planners(tmp_path):
    book = Workbook("availability")
    book.set("aircraft", 12)
    book.refresh(tmp_path, exports.JANUARY)
    assert [book.setting(name) for name in ("aircraft", "budget", "flying_days")] == [
        12,
        None,
        None,
    ]
    assert "What changed" not in book.sheets


def example_names(study):
    """The texts that name things in the example. Codes such as "unscheduled" are not names."""
    example = study.example()
    names = ("part", "serial", "site", "option", "aircraft")
    columns = (c for table in example.tables.values() for n, c in table.items() if n in names)
    texts = {value for column in columns for value in column if isinstance(value, str)}
    return {example.origin, *texts} - {"", *(setting.default for setting in study.settings)}


@pytest.mark.parametrize("name", studies.NAMES)
def test_clearing_leaves_no_row_or_setting_of_the_example(name):
    book, study = Workbook(name), studies.load(name)
    book.clear()
    for spec in (spec for spec in study.tables if spec.name in study.example().tables):
        cells = book.sheets[spec.sheet].cells
        typed = [n for n, heading in enumerate(cells[3]) if heading and "(live)" not in heading]
        assert not any(cell is not None for cell in cells[4:, typed].ravel())
    assert {book.setting(setting) for setting in study.example().settings} == {None}
    assert not example_names(study).intersection(book.sheets["Start"].cells.ravel())
    assert book.clear() == NO_EXAMPLE


def test_clearing_removes_the_examples_results_unless_they_were_typed_on():
    book = Workbook("backorders")
    book.press()
    book.type("Plan", 30, 0, "my note")
    book.clear()
    assert "Results" not in book.sheets and "my note" in book.text("Plan")


def test_clearing_takes_out_the_demos_airline_too():
    book, study = Workbook("availability"), studies.load("availability")
    forms = builder.draw(study, builder.example_data(study, airline.example()))
    book.sheets = {form.page.name: sheet_of(form.page) for form in forms}
    book.clear()
    assert (book.column("Parts", "Part"), book.setting("aircraft")) == ([], None)


def test_clearing_after_a_short_narrow_paste_leaves_only_what_was_pasted():
    book = Workbook("availability")
    pasted = [["P/N", "On hand", "MTBUR"], ["A", 18, 900], ["B", 2, 300]]
    for (row, column), value in np.ndenumerate(np.array(pasted, dtype=object)):
        book.type("Parts", 3 + row, column, value)
    book.set("budget", 777)
    assert "Flying days" in book.clear()
    left = [
        [cell for cell in row if cell is not None] for row in book.sheets["Parts"].cells[4:, :8]
    ]
    assert list(filter(None, left)) == pasted[1:]
    assert (book.setting("budget"), book.setting("flying_days")) == (777, None)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("availability", exports.JANUARY),
        ("backorders", exports.JANUARY),
        ("protection", exports.JANUARY),
        ("reorder", exports.JANUARY),
        ("network", "part,site,demand_rate,nrts,depot_time,price\nA,Here,1,1,2,5\n"),
        ("alerts", "part,hours\nA,100\nA,250\nA,400\n"),
        ("repair", "option,rate,cost\nOne,1,5\nTwo,2,9\n"),
    ],
)
def test_an_imported_workbook_has_no_leftovers_of_the_example(tmp_path, name, text):
    book, study = Workbook.imported(tmp_path, text, name), studies.load(name)
    assert book.read
    assert not any(sheet.startswith("Paper") for sheet in book.sheets)
    texts = {str(cell) for sheet in book.sheets.values() for cell in sheet.cells.ravel()}
    assert not example_names(study) & texts
    assert not [text for text in texts if "example" in text.lower()]
    for setting, value in study.example().settings.items():
        default = next(each.default for each in study.settings if each.name == setting)
        assert book.setting(setting) != value or value == default


GAPS = """Part,Removals L12M,Avg Shop TAT (days),Price,Qty blocked
A,12,30,100,1
B,,30,200,0
C,6,30,300,2
"""


def test_a_blank_demand_is_announced_at_import_and_cured_on_the_sheet(tmp_path):
    book = Workbook.imported(tmp_path, GAPS)
    assert "If a blank means no demand, read blanks as zero." in book.said
    book.type("Import", book.find("Import", "Blank demand means")[0], 2, "zero")
    book.refresh(tmp_path, GAPS)
    assert book.by_part("Demand rate (per year)") == {"A": 12, "B": 0, "C": 6}


def test_a_blank_that_was_filled_in_stays_filled_until_the_file_fills_it(tmp_path):
    book, rate = Workbook.imported(tmp_path, GAPS), "Demand rate (per year)"
    book.type("Parts", book.find("Parts", "B")[0], book.find("Parts", rate)[1], 4)
    assert "still has a blank there: 1 cell" in book.refresh(tmp_path, GAPS.replace("C,6", "C,"))
    assert book.by_part(rate) == {"A": 12, "B": 4, "C": None}
    book.refresh(tmp_path, GAPS)
    assert book.by_part(rate) == {"A": 12, "B": 4, "C": 6}
    book.refresh(tmp_path, GAPS.replace("B,,", "B,9,"))
    book.refresh(tmp_path, GAPS)
    assert book.by_part(rate) == {"A": 12, "B": None, "C": 6}


def test_a_filled_blank_is_not_carried_into_another_unit(tmp_path):
    book = Workbook.imported(tmp_path, GAPS)
    column = book.find("Parts", "Demand rate (per year)")[1]
    book.type("Parts", book.find("Parts", "B")[0], column, 4)
    book.refresh(tmp_path, GAPS.replace("Removals L12M", "Demand per month"))
    assert book.by_part("Demand per month")["B"] is None


def test_what_was_accepted_outlasts_a_refused_file_and_a_title_typed_over(tmp_path):
    whole = GAPS.replace("B,,", "B,9,")
    book = Workbook.imported(tmp_path, whole)
    row, column = book.find("Import", "Accept?")
    book.type("Import", row + 1, column, "yes")
    book.type("Import", 0, 0, "oops")
    assert "cannot be read yet" in book.refresh(tmp_path, "Widget,Thing\nA,1\n")
    book.refresh(tmp_path, whole)
    said = reminders.reminders(studies.load("backorders"), list(book.sheets.values()))
    assert [check.message[:9] for check in said] == ["Accepted:"]


def test_a_total_that_is_counted_twice_is_queried_once_in_each_run(tmp_path):
    text = "Part,Pipeline,Price,Qty good,In repair,Stock\nA,1,5,4,2,6\nB,2,5,1,3,4\nC,1,9,2,0,2\n"
    book = Workbook.imported(tmp_path, text)
    book.set("budget", 10)
    book.press()
    assert book.cautions().count("count twice") == 1


def test_a_plant_typed_beside_one_list_is_kept_in_the_ledger_too(tmp_path):
    moves = [
        f"A,{plant},2026-{n:02}-10,{used}"
        for n in range(1, 13)
        for plant, used in ((1, 2), (2, 50))
    ]
    files = exports.write(
        tmp_path,
        parts="Part,Plant,Price,Lead time (days),Stock\nA,1,10,30,3\nB,2,10,30,3\n",
        ledger="\n".join(["Part,Plant,Date,Quantity issued", *moves]),
    )
    book = Workbook.imported(tmp_path, files, "reorder")
    book.choose("Plant", "Keep only rows with", "1")
    book.apply(refresh_workbook(RefreshWorkbook(list(book.sheets.values()), files)))
    assert book.by_part("2026-05") == {"A": 2}
