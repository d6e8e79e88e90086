"""No sheet or message box gives a remedy as a line for the command line."""

import re

import pytest

from tests.commands.books import Workbook
from tests.regenerate import ROOT
from tests.workbook.painting import Book
from xlsparing import studies
from xlsparing.commands.requests import RunFiles
from xlsparing.commands.run_files import run_files

CASES = sorted((ROOT / "tests" / "cases").glob("*.csv"))
UNREAD = "Part,Demand per year,Repair days,Price,Good qty\nA,4,30,5,3\nB,6,20,7,0\n"


def mapping_lines(book, said=""):
    shown = [book.text(name) for name in book.sheets if not name.startswith("xlsparing")]
    return re.findall(r".*\w!?=\w.*", "\n".join([said, *shown]))


@pytest.mark.parametrize("study", studies.NAMES)
def test_a_template_and_its_results_have_none(study):
    book = Book(study)
    assert mapping_lines(book, book.press().message) == []


@pytest.mark.parametrize("study", ["reorder", "alerts"])
def test_no_import_has_one_whether_it_is_read_or_refused(study, tmp_path):
    for path in CASES:
        (tmp_path / path.stem).mkdir()
        book = Workbook.imported(tmp_path / path.stem, [path], study)
        assert mapping_lines(book, book.said) == []


def test_a_pasted_list_is_sent_to_the_headings_on_start():
    book = Book("backorders")
    book.paste("Parts", [["Stok"], [3], [0]], left=book.sheets["Parts"].cells.shape[1])
    book.type("Parts", *book.find("Parts", "Stock"), "Remark")
    book.press()
    assert 'map "stock" to "Stok" under Headings on Start' in book.cautions()
    row, column = book.find("Start", "Your heading")
    book.paste("Start", [["stock", "Stok"]], row + 1, column - 1)
    book.press()
    assert '"Stok" as stock' in book.text("Checks")


def test_results_from_the_command_line_have_none_though_the_terminal_does(tmp_path):
    (tmp_path / "parts.csv").write_text(UNREAD, encoding="utf-8")
    request = RunFiles(
        "reorder", [tmp_path / "parts.csv"], {"target": 0.9}, output=tmp_path / "out.xlsx"
    )
    answer = " ".join(run_files(request).result.answer)
    assert "map stock=Good qty" in answer
    book = Workbook.opened(tmp_path / "out.xlsx")
    assert 'map "stock" to "Good qty"' in book.cautions()
    assert mapping_lines(book) == []
