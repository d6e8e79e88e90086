"""New, Import, Share, Explain, Self-test and Help, from the ribbon of the in-memory Excel."""

import zipfile
from dataclasses import replace

import pytest
from pyopenvba.apps.excel._model import Range

from tests.hosts.excel import recorders
from xlsparing import studies
from xlsparing.functions.catalogue import FUNCTIONS
from xlsparing.workbook.template import record


def text_of(excel):
    return " ".join(str(cell) for sheet in excel.sheets().values() for cell in sheet.cells.ravel())


@pytest.mark.parametrize("study", studies.NAMES)
def test_new_opens_the_chosen_template(excel, tmp_path, study):
    excel.click(f"new {study}", str(tmp_path / "Zoë's plan"))
    assert (excel.messages, excel.book.name) == ([], "Zoë's plan.xlsm")
    assert record.find(list(excel.sheets().values())).study == study


def test_on_a_mac_new_makes_a_portable_workbook(mac_excel, tmp_path):
    mac_excel.click("new availability", str(tmp_path / "plan.xlsx"))
    assert mac_excel.formula("=EBO(2,0)") == [[pytest.approx(2)]]


def test_new_never_overwrites_and_may_be_cancelled(excel, tmp_path):
    (tmp_path / "plan.xlsm").write_text("a week's work")
    excel.click("new repair", False)
    excel.click("import repair", False)
    assert (excel.messages, excel.book) == ([], None)
    excel.click("new repair", str(tmp_path / "plan.xlsm"))
    assert "exists already" in excel.messages[0]
    assert (tmp_path / "plan.xlsm").read_text() == "a week's work"


@pytest.mark.parametrize("typed", ["repair.xlsm", "REPAIR"])
def test_new_suggests_a_name_that_is_not_open_and_refuses_one_that_is(excel, tmp_path, typed):
    for name in ("Repair.xlsm", "repair 2.xlsm"):
        excel.blank().name = name
    excel.click("new repair", str(tmp_path / typed))
    assert excel.suggested == ["repair 3"]
    assert "is open" in excel.messages[0] and "such as repair 3." in excel.messages[0].lower()
    assert list(tmp_path.iterdir()) == []


def test_new_lets_excel_save_to_a_onedrive_address(excel, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    excel.click("new repair", "https://example.sharepoint.com/Documents/plan.xlsm")
    assert (excel.book.path, excel.messages) == ("https://example.sharepoint.com/Documents", [])
    assert list(tmp_path.rglob("*.xlsm")) == []


@pytest.mark.parametrize("host", ["excel", "mac_excel"])
def test_import_fills_a_template_from_a_planners_file(request, tmp_path, host):
    excel, parts = request.getfixturevalue(host), tmp_path / "备件.csv"
    parts.write_text("part,price,pipeline\n00123,10,1.5\n=1+1,20,0.5\n", "utf-8")
    excel.click(
        "import backorders", [str(parts)] if host == "excel" else str(parts), str(tmp_path / "p")
    )
    assert excel.messages[0].startswith("Imported.")
    assert "00123" in text_of(excel) and "=1+1" in text_of(excel)


def test_import_explains_that_it_needs_a_local_file(excel, tmp_path):
    excel.click("import repair", ["https://example.sharepoint.com/a.csv"], str(tmp_path / "p"))
    assert "Download the file" in excel.messages[0]


def test_share_saves_a_macro_free_copy_with_the_unsaved_edits(excel, template, tmp_path):
    book = excel.open(template("availability"))
    excel.enter("Start", "Z1", [["'not saved yet"]])
    excel.click("share", str(tmp_path / "for Zoë"))
    assert excel.book is book and list(excel.scratch.iterdir()) == []
    assert "xl/vbaProject.bin" not in zipfile.ZipFile(tmp_path / "for Zoë.xlsx").namelist()
    excel.open(tmp_path / "for Zoë.xlsx")
    assert excel.values("Start", "Z1") == [["not saved yet"]]


def test_share_to_onedrive_names_the_address(excel, template, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    excel.open(template("backorders"))
    excel.click("share", "https://example.sharepoint.com/Documents/copy.xlsx")
    assert excel.messages[0].startswith("https://example.sharepoint.com/Documents/copy.xlsx ")
    assert excel.book.name == "copy.xlsx"


@pytest.mark.parametrize(
    ("formula", "selected", "said"),
    [
        ("=EBO(2,1.5)", "A1", "EBO: stock is 1.5. Enter a whole number"),
        ("=EBO({2;-1},1)", "A2", "EBO: pipeline (value 2 of 2) is -1."),
        ("=EBO(2,1)", "A1", "A1 is not an error"),
        ("=EBO(2,1)/0", "A1", "A1 is #DIV/0!, but no xlsparing function"),
        ("=EBBO(2,1)", "A1", "a name that Excel does not know"),
    ],
)
def test_explain_says_why_the_selected_cell_is_an_error(excel, formula, selected, said):
    excel.blank()
    excel.formula("=FILLRATE(-1,1)", "F9")
    excel.formula(formula, "A1")
    excel.range("Sheet1", selected).vba_get("Select")
    excel.click("explain")
    (message,) = excel.messages
    assert said in message and "FILLRATE" not in message


def test_explain_says_why_a_row_of_the_plan_has_its_quantity(excel, template):
    excel.open(template("backorders"))
    excel.click("run")
    row = excel.sheets()["Plan"].cells[:, 0].tolist().index("LRU 2") + 1
    excel.range("Plan", "A1").vba_get("Worksheet").vba_get("Activate")
    excel.range("Plan", f"C{row}").vba_get("Select")
    excel.click("explain")
    assert excel.messages[-1].startswith("Buy 1 of LRU 2, for a stock of 1, because that is worth")


@pytest.mark.parametrize("host", ["excel", "mac_excel"])
def test_self_test_passes_and_leaves_only_its_verdict(request, host):
    excel = request.getfixturevalue(host)
    before = excel.settings()
    excel.click("selftest")
    ((_, message, _, icon),) = excel.dialogs
    assert icon == 64, message
    assert "Excel 16.0" in text_of(excel)
    assert excel.application.workbooks_.books == [excel.book]
    assert (list(excel.scratch.iterdir()), excel.settings()) == ([], before)


def test_self_test_fails_when_a_function_is_broken(excel, monkeypatch):
    broken = replace(FUNCTIONS["REMOVALS"], compute=lambda mtbr, *_: mtbr)
    monkeypatch.setitem(FUNCTIONS, "REMOVALS", broken)
    excel.click("selftest")
    ((_, message, _, icon),) = excel.dialogs
    assert icon == 48 and "REMOVALS" in message


def test_self_test_fails_when_a_chart_or_a_drop_down_does(excel, monkeypatch):
    monkeypatch.setitem(recorders.NEEDS, "ChartTitle", "a flag that is never set")
    refused = replace(
        Range._vba_members["validation"], getter=lambda area: recorders.Refusing("Add")
    )
    monkeypatch.setitem(Range._vba_members, "validation", refused)
    excel.click("selftest")
    ((_, message, _, icon),) = excel.dialogs
    assert icon == 48 and "FAIL Optimize" not in message
    assert "FAIL A study with a drop-down" in message
    assert "FAIL Charts, views and printing" in message and "(title)" in message


def test_help_lists_every_function_and_job(excel):
    excel.click("help")
    text = text_of(excel)
    assert all(f"{name}(" in text for name in FUNCTIONS)
    assert all(words in text for words in studies.JOBS.values())
    assert excel.messages == []


def test_on_a_mac_a_python_that_fails_says_why(mac_excel):
    mac_excel.computer.refusal = "No such file or directory (127)"
    mac_excel.click("help")
    assert "(127)" in mac_excel.messages[0] and "install/setup.sh" in mac_excel.messages[0]
    assert list(mac_excel.scratch.iterdir()) == []


def test_the_function_wizard_has_help_in_the_add_in_and_in_a_template(excel, template):
    excel.add_in.is_add_in = True
    excel.run("xlsparing.xlam!ThisWorkbook.Workbook_Open")
    book = excel.open(template("repair"))
    book.name = "Zoë's.xlsm"
    excel.run("Auto_Open")
    assert set(excel.described) == {
        (b, f) for b in ("xlsparing.xlam", book.name) for f in FUNCTIONS
    }
    for (_, name), (summary, _, details) in excel.described.items():
        assert len(details) == len(FUNCTIONS[name].arguments)
        assert all(10 < len(text) <= 255 for text in (summary, *details))
    assert excel.add_in.is_add_in and excel.add_in.saved and book.saved
