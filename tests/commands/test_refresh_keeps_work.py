"""What Refresh keeps of a planner's, on bare sheets of cells and from file to file."""

import datetime as dt
from dataclasses import replace

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Color, Font, PatternFill

import xlsparing
from tests.commands.books import Workbook
from tests.commands.templates import template_file, write_template
from tests.hosts import exports
from xlsparing.commands.refresh import refresh_workbook
from xlsparing.commands.refresh_file import refresh_file
from xlsparing.commands.requests import RefreshFile, RefreshWorkbook
from xlsparing.tables import grid
from xlsparing.tables.grid import Area, Origin, Sheet


@pytest.fixture
def refreshed(case):
    def refresh(workbook, *names):
        book = Workbook.opened(case("workbooks", workbook))
        for name in names:
            update = refresh_workbook(
                RefreshWorkbook(list(book.sheets.values()), [case("workbooks", name)])
            )
            book.said = book.apply(update)
        return book

    return refresh


@pytest.fixture
def book(tmp_path):
    return Workbook.imported(tmp_path, exports.JANUARY)


def test_a_first_release_log_of_removals_keeps_its_rows_and_their_notes(refreshed):
    book = refreshed("alerts-1.0.0.xlsm", "removals.csv")
    assert "0 new, 0 changed and 3 as before" in book.said
    assert book.column("Removals", "My note") == [f"shop finding {n}" for n in (5, 6, 7)]


def test_a_first_release_import_does_not_keep_last_months_stock_and_times(refreshed, case):
    book = refreshed("backorders-1.0.0.xlsm", "no-stock.csv")
    book.set("budget", 90_000)
    fresh = xlsparing.run("backorders", case("workbooks", "no-stock.csv"), budget=90_000)
    assert book.press().message == fresh.answer[0]
    assert fresh.summary["units_bought"] == 122
    assert 'The earlier file gave "Stock"' in book.cautions()


def test_a_first_release_import_keeps_the_columns_that_were_added_to_it(case):
    book = Workbook.opened(case("workbooks", "backorders-1.0.0.xlsm"))
    book.add_column("On order", [3])
    files = [case("workbooks", "no-stock.csv")]
    book.apply(refresh_workbook(RefreshWorkbook(list(book.sheets.values()), files)))
    assert book.by_part("On order")["P00000"] == 3


def test_a_blank_that_was_filled_in_a_released_workbook_stays_filled(refreshed):
    book = refreshed("filled-blanks.xlsm", "with-blanks.csv", "with-blanks.csv")
    assert book.by_part("Supplier")["PUMP"] == "Typed by planner"
    assert book.by_part("Price")["PUMP"] == 900


def test_a_part_that_leaves_and_comes_back_has_its_override_and_its_note(refreshed):
    book = refreshed("with-overrides.xlsm", "february.csv", "february.csv", "january.csv")
    assert book.by_part("Fixed stock")["P00001"] == 4
    assert book.by_part("My note")["P00001"] == "call Acme first"
    assert ("P00001", "back", None, None, None) in book.changes()


def test_a_supplier_that_the_file_has_taken_out_is_not_taken_for_a_typed_one(book, tmp_path):
    book.refresh(tmp_path, exports.JANUARY.replace("Borg", ""))
    assert book.by_part("Supplier")["PUMP"] is None


def test_what_is_kept_for_a_return_outlasts_a_refused_file_and_keeps_its_kind(book, tmp_path):
    values = {"Seen": dt.date(2026, 3, 1), "Took (not used)": dt.timedelta(hours=36), "Bin": "=007"}
    for heading, value in values.items():
        book.add_column(heading, [None, value])
    book.refresh(tmp_path, exports.FEBRUARY)
    assert "cannot be read yet" in book.refresh(tmp_path, "Widget,Thing\nA,1\n")
    update = refresh_workbook(
        RefreshWorkbook(list(book.sheets.values()), exports.write(tmp_path, a=exports.JANUARY))
    )
    book.apply(update)
    assert [book.by_part(heading)["PUMP"] for heading in values] == [46082, 1.5, "=007"]
    (parts,) = [patch for patch in update.patches if patch.name == "Parts"]
    formats = dict(parts.formats)
    assert formats[book.find("Parts", "Took (not used)")[1]] == "[h]:mm"
    assert "yy" in formats[book.find("Parts", "Seen")[1]]


def test_an_override_gives_way_to_the_file_only_where_that_has_a_value(book, tmp_path):
    book.add_column("Fixed stock", [2, 1, None])
    lines = exports.JANUARY.splitlines()
    book.refresh(
        tmp_path, "\n".join(map(",".join, zip(lines, ["Fixed stock", "5", "", ""], strict=True)))
    )
    assert book.by_part("Fixed stock") == {"VALVE": 5, "PUMP": 1, "FAN": None}


def test_a_note_under_no_heading_follows_its_part(book, tmp_path):
    book.type("Parts", 4, 15, "ask the shop")
    book.refresh(tmp_path, exports.FEBRUARY)
    assert book.by_part("My notes") == {"SEAL": None, "FAN": None, "VALVE": "ask the shop"}


@pytest.mark.parametrize(("was", "now"), [("VALVE", "Valve"), ("00123", "123")])
def test_a_part_number_that_is_only_spelt_otherwise_is_the_same_part(tmp_path, was, now):
    book = Workbook.imported(tmp_path, exports.JANUARY.replace("VALVE", was))
    book.add_column("Remark", ["mine"])
    assert "0 new" in book.refresh(tmp_path, exports.JANUARY.replace("VALVE", now))
    assert book.by_part("Remark") == {now: "mine", "PUMP": None, "FAN": None}


def test_two_parts_that_differ_only_in_case_keep_their_own_notes(tmp_path):
    book = Workbook.imported(tmp_path, "part,pipeline,price\nab,1,5\nAB,2,7\n")
    book.add_column("Remark", ["lower", "upper"])
    book.refresh(tmp_path, "part,pipeline,price\nAB,2,7\nAb,1,5\n")
    assert book.by_part("Remark") == {"AB": "upper", "Ab": None}


def test_a_note_on_a_removal_with_no_serial_or_date_never_moves_to_another(tmp_path):
    book = Workbook.imported(tmp_path, "part,hours\nA,100\nA,250\nA,400\n", "alerts")
    book.add_column("Remark", ["first", "second", None], "Removals")
    book.refresh(tmp_path, "part,hours\nA,900\nA,400\nA,250\n")
    assert book.sheets["Removals"].cells[4:7, book.find("Removals", "Remark")[1]].tolist() == [
        *(None, None, "second")
    ]


def test_a_note_on_a_removal_outlasts_a_correction_of_its_type(tmp_path):
    log = "part,serial,date,type,hours\nA,S1,2025-01-05,{},100\nA,S1,2025-06-05,unscheduled,250\n"
    book = Workbook.imported(tmp_path, log.format("unscheduled"), "alerts")
    book.add_column("My note", ["call the shop"], "Removals")
    assert "0 new, 1 changed" in book.refresh(tmp_path, log.format("scheduled"))
    assert book.sheets["Removals"].cells[4, book.find("Removals", "My note")[1]] == "call the shop"


def headings(book):
    return [heading for heading in book.sheets["Parts"].cells[3] if heading]


def point_at_parts(book):
    mine = Sheet.from_rows("Mine", [[0.0]])
    book.sheets["Mine"] = replace(mine, origin=Origin(formulas=[Area(0, 0)]))


def test_columns_keep_their_places_once_the_planner_has_formulas(book, tmp_path):
    book.add_column("Remark", ["mine"])
    point_at_parts(book)
    before = headings(book)
    book.refresh(tmp_path, exports.ON_ORDER)
    assert headings(book)[: len(before)] == before and "On order" in headings(book)
    wider = headings(book)
    book.refresh(tmp_path, exports.ON_ORDER.replace("ATA", "Chapter"))
    assert headings(book) == [h.replace("ATA", "ATA (not used)") for h in wider] + ["Chapter"]
    assert set(book.by_part("ATA (not used)").values()) == {None}
    assert "ATA" not in book.refresh(tmp_path, exports.ON_ORDER).partition("New in")[0]
    assert headings(book) == [*wider, "Chapter (not used)"]
    book.set("budget", 3000)
    fresh = xlsparing.run("backorders", tmp_path / "newer.csv", budget=3000)
    assert book.press().message == fresh.answer[0]


def test_columns_that_a_longer_history_has_to_move_are_named(tmp_path):
    book = Workbook.imported(tmp_path, exports.with_history(1, 8))
    point_at_parts(book)
    assert "moved" not in book.refresh(tmp_path, exports.with_history(2, 9))
    assert "has moved the columns from" in book.refresh(tmp_path, exports.with_history(2, 10))


def test_the_terminals_refresh_carries_comments_and_colours_with_their_parts(tmp_path):
    many = "".join(f"X{n},1,Acme,1,1,10,0\n" for n in range(300))  # enough to be written in bulk
    january, february = exports.write(tmp_path, a=exports.JANUARY + many, b=exports.FEBRUARY + many)
    write_template("backorders", tmp_path / "0.xlsm", [january])
    book = openpyxl.load_workbook(tmp_path / "0.xlsm", keep_vba=True)
    parts = book["Parts"]
    parts["A5"].comment = Comment("=VALVE\nsecond line", "")
    parts["B5"].fill = PatternFill("solid", fgColor=Color(theme=5, tint=0.3999755851924192))
    parts["A6"].comment = Comment("PUMP", "")
    parts["A6"].font = Font(color="FFFF0000")
    parts["B4"].comment = Comment("on the heading", "")
    book.save(tmp_path / "0.xlsm")

    refresh_file(RefreshFile(tmp_path / "0.xlsm", [february], template_file(tmp_path / "1.xlsm")))
    parts = openpyxl.load_workbook(tmp_path / "1.xlsm")["Parts"]
    comments = {cell.value: cell.comment.text for row in parts for cell in row if cell.comment}
    assert comments == {"VALVE": "=VALVE\nsecond line", "Stock": "on the heading"}
    # Excel's own palette shows this theme colour, 40% lighter, as DA9694.
    shown = bytes.fromhex(parts["B7"].fill.fgColor.rgb[2:])
    assert list(shown) == pytest.approx([0xDA, 0x96, 0x94], abs=1)
    assert (parts["B7"].value, parts["B5"].fill.fgColor.rgb) == (1, "FFFFF9E5")

    refresh_file(RefreshFile(tmp_path / "1.xlsm", [january], template_file(tmp_path / "2.xlsm")))
    pump = openpyxl.load_workbook(tmp_path / "2.xlsm")["Parts"]["A6"]
    assert (pump.value, pump.comment.text, pump.font.color.rgb) == ("PUMP", "PUMP", "FFFF0000")


def test_each_column_of_notes_under_no_heading_is_kept_apart(book, tmp_path):
    for notes in (["first", "second"], ["third"]):
        for column, note in enumerate(notes, 15):
            book.type("Parts", book.find("Parts", "VALVE")[0], column, note)
        book.refresh(tmp_path, exports.FEBRUARY)
    kept = [book.by_part(heading)["VALVE"] for heading in headings(book) if "My notes" in heading]
    assert kept == ["first", "second", "third"]


def test_two_columns_of_a_file_under_one_heading_are_both_kept(tmp_path):
    export = "part,pipeline,price,Remark,Remark\nA,1,5,left,right\n"
    book = Workbook.imported(tmp_path, export)
    before = book.sheets["Parts"].cells[3:5].tolist()
    for _ in range(2):
        book.refresh(tmp_path, export)
    assert book.sheets["Parts"].cells[3].tolist() == before[0]
    assert {"left", "right"} <= set(book.sheets["Parts"].cells[4])


@pytest.mark.parametrize("between", [[], ["part,hours\nB,5\n"]])
def test_what_was_typed_for_undated_removals_never_lands_on_later_ones(tmp_path, between):
    book = Workbook.imported(tmp_path, "part,hours\nA,100\nA,250\n", "alerts")
    book.add_column("Remark", ["first", "second"], "Removals")
    for export in (*between, "part,hours\nA,3000\nA,4000\n"):
        book.refresh(tmp_path, export)
    assert "first" not in book.text("Removals")


def test_a_part_that_returns_does_not_get_the_override_of_a_like_one(tmp_path):
    top = "part,pipeline,price\nC,1,1\n"
    book = Workbook.imported(tmp_path, f"{top}ab,1,5\nAB,2,7\n")
    book.add_column("Fixed stock", [None, 9])
    book.refresh(tmp_path, top)
    book.refresh(tmp_path, f"{top}AB,2,7\n")
    assert book.by_part("Fixed stock") == {"C": None, "AB": None}


@pytest.mark.parametrize(("heading", "value"), [("cycles", 33), ("Serial", "S9")])
def test_a_blank_that_was_filled_in_a_log_stays_with_its_row(tmp_path, heading, value):
    log = "part,serial,hours,cycles\nA,,100,\nA,,250,120\nA,S3,400,190\n"
    book = Workbook.imported(tmp_path, log, "alerts")
    book.type("Removals", 4, book.find("Removals", heading)[1], value)
    assert "1 new, 0 changed and 3 as before" in book.refresh(tmp_path, log + "A,S4,700,300\n")
    assert book.sheets["Removals"].cells[4, book.find("Removals", heading)[1]] == value


def test_a_note_that_comes_back_to_no_column_is_listed(book, tmp_path):
    book.add_column("Remark", [None, "call Borg"])
    book.refresh(tmp_path, exports.FEBRUARY)
    book.type("Parts", 3, book.find("Parts", "Remark")[1], "Other")
    said = book.refresh(tmp_path, exports.JANUARY)
    assert "is back" not in said and "1 value of yours" in said
    assert ("PUMP", "removed", "Remark", "call Borg", None) in book.changes()


def test_an_override_outlasts_a_file_that_had_its_column_for_a_month(book, tmp_path):
    book.add_column("Fixed stock", [None, 1])
    lines = zip(exports.JANUARY.splitlines(), ["Fixed stock", "5", "", ""], strict=True)
    book.refresh(tmp_path, "\n".join(map(",".join, lines)))
    book.refresh(tmp_path, exports.JANUARY)
    assert book.by_part("Fixed stock") == {"VALVE": None, "PUMP": 1, "FAN": None}


def test_a_month_that_was_filled_in_stays_filled(tmp_path):
    export = exports.with_history(1, 8).replace("VALVE,100,30,1,2", "VALVE,100,30,1,")
    book = Workbook.imported(tmp_path, export)
    book.type("Parts", 4, book.find("Parts", "2025-02")[1], 7)
    book.refresh(tmp_path, export)
    assert book.by_part("2025-02")["VALVE"] == 7


def test_among_many_blank_months_only_the_typed_one_is_kept_and_their_record_is_small(tmp_path):
    def export(parts, blanked=None):
        lines = ["Part,Price,Lead time (days)," + ",".join(f"2025-{m:02}" for m in range(1, 13))]
        for n in parts:
            months = ["" if m < n % 11 or n == blanked else str(m % 3) for m in range(11)]
            lines.append(f"P{n},5,30," + ",".join(months) + ",1")
        return "\n".join(lines)

    book = Workbook.imported(tmp_path, export(range(600)))
    blanks = sum(n % 11 for n in range(600))
    assert sum(len(str(cell)) for cell in book.sheets["xlsparing import"].cells.flat) < 4 * blanks
    book.type("Parts", 4 + 20, book.find("Parts", "2025-03")[1], 7)
    book.refresh(tmp_path, export(reversed(range(600)), blanked=12))
    march = book.by_part("2025-03")
    assert (march["P20"], march["P19"], march["P12"], march["P13"]) == (7, None, None, 2)


def test_an_input_column_that_is_still_empty_stays_in_use(book, tmp_path):
    book.add_column("Fixed stock", [])
    point_at_parts(book)
    book.refresh(tmp_path, exports.FEBRUARY)
    assert "Fixed stock" in headings(book)


def test_a_tables_row_of_totals_is_no_formula_that_would_be_lost(book, tmp_path):
    column = book.add_column("Weight", [1, 2, 3, 6])
    table = grid.NamedTable("Mine", Area(3, 0, 5, column + 1), has_totals=True)
    book.type("Parts", 7, 0, "Total")
    origin = Origin(formulas=[Area(7, column)], tables=[table])
    book.sheets["Parts"] = replace(book.sheets["Parts"], origin=origin)
    book.refresh(tmp_path, exports.FEBRUARY)
    assert book.by_part("Weight") == {"SEAL": None, "FAN": 3, "VALVE": 1}
