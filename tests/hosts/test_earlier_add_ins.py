"""An add-in or extension that an earlier release installed still talks to this Python."""

import pytest

from tests.commands.books import Workbook
from tests.hosts import exports
from xlsparing.hosts.calc import conversation as calc
from xlsparing.hosts.excel import cells, steps
from xlsparing.hosts.excel import conversation as excel
from xlsparing.tables.grid import Area


@pytest.fixture(scope="module")
def january(tmp_path_factory):
    book = Workbook.imported(tmp_path_factory.mktemp("january"), exports.JANUARY)
    return {name: sheet.cells.tolist() for name, sheet in book.sheets.items()}


@pytest.fixture
def february(tmp_path):
    return str(*exports.write(tmp_path, february=exports.FEBRUARY))


def test_excels_refresh_needs_no_workbook_name_or_folders(january, february):
    sheets = [field for name, rows in january.items() for field in (name, False, rows, "")]
    assert excel.answer(["refresh", "", False, *sheets]) == [
        steps.step("choose"),
        steps.step("end"),
    ]
    *painting, ((verb, message, trouble),), _ = excel.answer(["refresh", february, False, *sheets])
    assert (verb, trouble) == ("say", False) and message.startswith("february.csv gave")
    assert painting[0] == steps.step("paint")


def test_excels_detail_lines_need_no_named_kind():
    sheet = cells.sheet("Parts", False, [[45292.0, 2.0]], "1 1 1 1 d/m/yy\n= 1 2 1 1\n")
    assert (str(sheet.cells[0, 0]), sheet.origin.formulas) == ("2024-01-01", [Area(0, 1)])


def test_calcs_refresh_needs_no_workbook_name_folders_or_marks(january, february):
    plain = {"errors": [], "formats": [], "origin": (1899, 12, 30)}
    sheets = [{"name": name, "rows": rows, **plain} for name, rows in january.items()]
    assert calc.answer(("refresh", sheets, [])) == ("answer", None)
    kind, update = calc.answer(("refresh", sheets, [february]))
    assert kind == "answer" and update["message"].startswith("february.csv gave")
    assert update["patches"] and not update["backup"]


def test_calcs_earlier_explain_still_gets_no_words_for_a_row_that_has_none():
    assert calc.answer(("explain", [["Colour"]], ["red"])) == ("answer", "")
    assert calc.answer(("explain_row", [["Colour"]], ["red"], "A2", "Sheet1", []))[1]


def test_excels_explain_needs_no_sheets():
    ((verb, _, trouble),), _ = excel.answer(["explain", "A2", "red", False, "Colour", "red"])
    assert (verb, trouble) == ("say", False)
