"""The list of jobs, Another question and Send, by a planner's own clicks in real Calc."""

import shutil
import subprocess

import pytest

from tests.hosts import exports
from tests.hosts.calc import keys, session, sheets
from xlsparing.hosts.calc import oxt

pytestmark = session.MARKS


def test_no_two_entries_of_a_menu_share_a_letter():
    menus = [oxt._menu(), *(to for _, to in oxt._menu() if isinstance(to, list))]
    for items in menus:
        letters = [title.split("~")[1][0].lower() for title, _ in items if title]
        assert len(set(letters)) == len(letters)


def test_new_is_chosen_by_its_job(calc, tmp_path):
    keys.menu(calc, calc.new(), "n", "c", files=[tmp_path / "new.xlsm"])
    assert "Options" in calc.documents()["new.xlsm"].Sheets.ElementNames


def test_cancelling_the_list_of_jobs_makes_nothing(calc, tmp_path):
    files, job = exports.write(tmp_path, january=exports.JANUARY), keys.Job("")
    assert keys.menu(calc, calc.new(), "i", files=[*files, job]) == ""
    assert (job.offered[0], job.offered[-1]) == (
        "Buy the fewest shortages  ✓",
        "Choose how fast to repair",
    )
    assert len(calc.documents()) == 1


def test_a_planner_imports_asks_another_question_and_sends_its_order(calc, tmp_path):
    files = exports.write(tmp_path, january=exports.JANUARY)
    keys.menu(calc, calc.new(), "i", files=[*files, keys.Job(), tmp_path / "first.xlsm"])
    first = calc.documents()["first.xlsm"]
    sheets.setting(first, "currency").String = "EUR"
    answers = [keys.Job("protection"), tmp_path / "second.xlsm"]
    said = keys.menu(calc, first, "w", "a", files=answers)
    assert said.startswith("This workbook has the 3 parts of first.xlsm, and its settings for Curr")
    second = calc.documents()["second.xlsm"]
    first.close(True)
    assert calc.command(second, "run") == ""
    assert "3 lines to order" in keys.menu(calc, second, "s", "p", files=[tmp_path / "order.csv"])
    assert '"EUR",36,"Acme"' in (tmp_path / "order.csv").read_text("utf-8-sig")


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_the_pdf_for_finance_has_the_report_and_no_working_sheet(calc, template, tmp_path):
    document, path = calc.open(template("alerts")), tmp_path / "finance.pdf"
    assert "has Results and Report." in keys.menu(calc, document, "s", "f", files=[path])
    text = subprocess.check_output(["pdftotext", path, "-"], text=True)
    assert "Reliability report for" in text and "Watch list, by component" not in text
    assert len(calc.documents()) == 1


def test_show_all_sheets_is_answered(calc, template):
    said = keys.menu(calc, calc.open(template("repair")), "b", "s")
    assert said.startswith("All the sheets are shown, and will stay so.")
