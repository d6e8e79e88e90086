"""The list of jobs, Another question and Send, from the ribbon of the in-memory Excel."""

import pytest

from tests.hosts import exports
from xlsparing.commands import explain
from xlsparing.commands.replies import Explanation
from xlsparing.workbook.template import record


@pytest.fixture(params=["excel", "mac_excel"])
def host(request):
    return request.getfixturevalue(request.param)


def study_of(excel):
    return record.find(list(excel.sheets().values())).study


def chosen(excel, folder):
    path = str(*exports.write(folder, january=exports.JANUARY))
    return path if excel.machine.mac else [path]


def test_import_lists_the_jobs_and_ok_takes_the_likeliest(host, tmp_path):
    host.click("import", chosen(host, tmp_path), None, str(tmp_path / "plan"))
    ((title, prompt),) = host.prompts
    assert title == "What do you want to do?" and prompt.isascii() and len(prompt) < 1000
    assert "1   Buy the fewest shortages  *\n" in prompt
    assert "7   Choose how fast to repair\n" in prompt
    assert study_of(host) == "backorders"


def test_a_number_that_is_not_listed_is_asked_again_and_cancel_does_nothing(excel, tmp_path):
    excel.click("import", chosen(excel, tmp_path), "8", "1.5", "")
    assert excel.prompts[2][1].startswith("That is not a number in the list.")
    assert (excel.messages, excel.book, excel.suggested) == ([], None, [])


def test_a_file_that_cannot_be_read_gets_no_list(excel, tmp_path):
    excel.click("import", [str(tmp_path / "gone.csv")])
    assert "gone.csv" in excel.messages[0] and excel.prompts == []


def test_import_this_sheet_lists_the_jobs_too(excel, tmp_path):
    excel.blank()
    excel.enter("Sheet1", "A1:G4", [line.split(",") for line in exports.JANUARY.splitlines()])
    excel.click("sheet", " 2 ", str(tmp_path / "plan"))
    assert study_of(excel) == "protection"


def test_another_question_opens_a_workbook_with_the_fleet(host, template, tmp_path):
    host.open(template("availability", portable=host.machine.mac))
    host.click("another", None, str(tmp_path / "next"))
    assert "Buy the most availability" not in host.prompts[0][1]
    assert study_of(host) != "availability" and "Aircraft" in host.messages[0]


def test_the_pdf_is_exported_from_a_draft_that_is_then_gone(host, template, tmp_path):
    book = host.open(template("backorders", portable=host.machine.mac))
    host.click("pdf", str(tmp_path / "for Zoë"))
    assert host.exported == {tmp_path / "for Zoë.pdf": ["Results"]}, host.messages
    assert host.application.workbooks_.books == [book] and list(host.scratch.iterdir()) == []
    assert "for Zoë.pdf has Results." in host.messages[0]


def test_a_pdf_that_excel_cannot_write_is_not_announced(excel, template, tmp_path):
    book = excel.open(template("backorders"))
    excel.exported = None
    excel.click("pdf", str(tmp_path / "a.pdf"))
    assert excel.messages[0].startswith("Excel could not write")
    assert excel.application.workbooks_.books == [book] and list(excel.scratch.iterdir()) == []


@pytest.mark.parametrize(("typed", "name"), [("order", "order.xlsx"), ("order.CSV", "order.CSV")])
def test_the_file_for_purchasing_takes_its_form_from_its_name(
    excel, template, tmp_path, typed, name
):
    excel.open(template("backorders"))
    excel.click("purchasing", str(tmp_path / typed))
    assert "3 lines to order" in excel.messages[0] and (tmp_path / name).exists()


@pytest.mark.parametrize(("tag", "name"), [("pdf", "a.pdf"), ("purchasing", "a.csv")])
def test_only_a_workbook_can_go_to_a_web_address(excel, template, tag, name):
    excel.open(template("backorders"))
    excel.click(tag, f"https://example.sharepoint.com/Documents/{name}")
    assert "cannot be saved at a web address" in excel.messages[0]


def test_show_all_sheets_is_answered(excel, template):
    excel.open(template("repair"))
    excel.click("showall")
    assert excel.messages[0].startswith("All the sheets are shown, and will stay so.")


@pytest.mark.parametrize(("entry", "sheets"), [("text", ["Sheet1"]), ("=1+1", []), ("=1/0", [])])
def test_explain_sends_the_workbook_only_for_a_plain_cell(excel, monkeypatch, entry, sheets):
    asked = []
    monkeypatch.setattr(explain, "explain_cell", lambda r: asked.append(r) or Explanation("So."))
    excel.blank()
    excel.range("Sheet1", "A1").vba_set("Formula", entry)
    excel.range("Sheet1", "A1").vba_get("Select")
    excel.click("explain")
    (request,) = asked
    assert (request.sheet, len(request.row)) == ("Sheet1", 200)
    assert [sheet.name for sheet in request.sheets] == sheets
