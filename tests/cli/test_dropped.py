import io
import shutil

import openpyxl
import pytest

from tests.conftest import ROOT
from xlsparing.cli import dropped


@pytest.fixture(autouse=True)
def enter(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("\n"))


def test_results_go_beside_the_workbook_and_replace_nothing(tmp_path):
    book = shutil.copy(ROOT / "workbooks/availability.xlsm", tmp_path / "R&D [1].xlsm")
    earlier, before = tmp_path / "R&D [1] results.xlsx", book.read_bytes()
    earlier.write_text("my notes")
    assert dropped.main([str(book)]) == 0
    results = openpyxl.load_workbook(tmp_path / "R&D [1] results 2.xlsx")["Results"]
    assert any("for 160,000" in str(cell.value) for cell in results["A"])
    assert (book.read_bytes(), earlier.read_text()) == (before, "my notes")


def test_a_file_that_is_no_template_is_explained_and_the_others_still_run(tmp_path, capsys):
    (tmp_path / "parts.csv").write_text("part,price\nA,1\n")
    book = shutil.copy(ROOT / "workbooks/backorders.xlsm", tmp_path)
    assert dropped.main([str(tmp_path / "parts.csv"), book]) == 2
    assert "parts.csv has no new results.\nIt is not an xlsparing" in capsys.readouterr().out
    assert [path.name for path in tmp_path.glob("*.xlsx")] == ["backorders results.xlsx"]


def test_a_double_click_says_what_the_shortcut_is_for(capsys):
    assert dropped.main([]) == 2
    assert "drop its file" in capsys.readouterr().out
