"""PDF for finance, File for purchasing and Show all sheets."""

import csv
import shutil
import subprocess
import zipfile

import pytest

import xlsparing
from tests.commands.books import Workbook
from tests.commands.templates import write_template
from tests.hosts import exports
from xlsparing.cli import main
from xlsparing.commands import requests
from xlsparing.commands.dispatch import perform
from xlsparing.files.reading import read_sheets
from xlsparing.hosts.calc import soffice

PARTS = """\
Part,Supplier,Demand per month,TAT (months),Price,Stock
00123,Acme,2,1,400.10,1
=1+1,@Borg,1,2,900,0
FAN,Acme,3,1,150,50
"""


def workbook(folder, study="backorders", text=PARTS, **settings):
    files = exports.write(folder, parts=text) if text else []
    return write_template(study, folder / "book.xlsm", files, settings=settings).path


def order(book, path):
    return perform(
        requests.FileForPurchasing(read_sheets(book), requests.Destination(path))
    ).message


def command(monkeypatch, *arguments):
    monkeypatch.setattr("sys.argv", ["xlsparing", *map(str, arguments)])
    with pytest.raises(SystemExit) as stop:
        main()
    return stop.value.code or 0


def test_the_order_is_one_plain_table_in_which_text_stays_text(tmp_path):
    path = tmp_path / "order.xlsx"
    assert "2 lines to order" in order(workbook(tmp_path, budget=4000, currency="EUR"), path)
    (sheet,) = read_sheets(path)
    top, *rows = sheet.cells.tolist()
    assert top == ["Part", "Quantity", "Price", "Cost", "Currency", "Supplier"]
    assert {(r[0], r[4], r[5]) for r in rows} == {
        ("00123", "EUR", "Acme"),
        ("=1+1", "EUR", "@Borg"),
    }
    assert b"<f>" not in zipfile.ZipFile(path).read("xl/worksheets/sheet1.xml")


def test_a_csv_keeps_leading_zeros_and_starts_no_formula(tmp_path):
    said = order(workbook(tmp_path, budget=4000), path := tmp_path / "order.csv")
    rows = list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
    assert {(r["Part"], r["Supplier"]) for r in rows} == {("00123", "Acme"), ("'=1+1", "'@Borg")}
    assert "apostrophe was put before 2 texts" in said and "no Currency column" in said


@pytest.mark.parametrize(
    "study", ["availability", "backorders", "protection", "network", "reorder"]
)
def test_the_order_adds_up_to_the_plan(tmp_path, study):
    order(book := workbook(tmp_path, study, text=""), path := tmp_path / "order.csv")
    rows, plan = (
        list(csv.DictReader(path.read_text("utf-8-sig").splitlines())),
        xlsparing.run(study, book),
    )
    assert sum(int(row["Quantity"]) for row in rows) == plan.tables["plan"]["buy"].sum()
    assert sum(float(r["Cost"]) for r in rows) == pytest.approx(plan.tables["plan"]["cost"].sum())


def test_the_sender_of_an_order_is_told_what_could_make_it_wrong(tmp_path):
    book = workbook(tmp_path, text=exports.NO_UNIT.replace("2,4,400", "2,120,400"), budget=9e6)
    cautions = [check for check in xlsparing.run("backorders", book).checks if check.prominent]
    assert cautions and "Parts!" in order(book, tmp_path / "order.xlsx")


def test_alerts_order_by_a_date(tmp_path):
    order(book := workbook(tmp_path, "alerts", text=""), path := tmp_path / "order.csv")
    rows, result = (
        list(csv.DictReader(path.read_text("utf-8-sig").splitlines())),
        xlsparing.run("alerts", book),
    )
    assert sum(int(row["Quantity"]) for row in rows) == result.tables["spares"]["order"].sum() > 0
    assert all(len(row["Order by"]) == 10 for row in rows)


@pytest.mark.parametrize(
    ("study", "settings", "name", "said"),
    [
        ("repair", {}, "order.xlsx", "buys no parts"),
        ("backorders", {"budget": 0}, "order.csv", "orders nothing"),
        ("backorders", {}, "order.txt", ".xlsx or .csv"),
    ],
)
def test_an_order_that_cannot_be_made_is_refused(tmp_path, study, settings, name, said):
    assert said in order(workbook(tmp_path, study, text="", **settings), tmp_path / name)
    assert not (tmp_path / name).exists()


@pytest.mark.parametrize(
    ("study", "settings", "pages"),
    [
        ("alerts", {}, ["Results", "Report"]),
        ("availability", {"aog_cost": 5000}, ["Results", "Money case"]),
        ("protection", {"totals_by": "essentiality"}, ["Results", "Totals"]),
    ],
)
def test_finance_gets_the_management_pages_alone(tmp_path, study, settings, pages):
    sheets, draft = read_sheets(workbook(tmp_path, study, "", **settings)), tmp_path / "draft.xlsx"
    perform(requests.PdfForFinance(sheets, "book.xlsm", draft, tmp_path / "a.pdf"))
    assert [sheet.name for sheet in read_sheets(draft)] == pages


@pytest.mark.skipif(
    not (soffice.program("soffice") and shutil.which("pdftotext")), reason="needs LibreOffice"
)
def test_the_command_line_writes_the_pdf_of_a_sweep(tmp_path, monkeypatch):
    book, pdf = workbook(tmp_path, text=""), tmp_path / "für Zoë.pdf"
    assert not command(
        monkeypatch, "run", "backorders", book, "--sweep", "budget=9,33", "--pdf", pdf
    )
    text = subprocess.check_output(["pdftotext", pdf, "-"], text=True)
    assert "Scenarios side by side" in text and "Every part, before and after" not in text


def test_without_libreoffice_the_pdf_is_refused_before_anything_is_read(monkeypatch, capsys):
    monkeypatch.setattr(soffice, "program", lambda _: None)
    assert command(monkeypatch, "run", "backorders", "absent.csv", "--pdf", "a.pdf") == 2
    assert "--pdf needs LibreOffice" in capsys.readouterr().err


def test_the_command_line_spares_the_input_and_keeps_a_file_that_it_replaces(tmp_path, monkeypatch):
    parts, notes = exports.write(tmp_path, parts=PARTS, order="the buyer's notes")
    run = ("run", "backorders", parts, "--set", "budget=4000", "--purchasing")
    assert command(monkeypatch, *run, parts) == 2 and parts.read_text() == PARTS
    assert command(monkeypatch, *run, notes) == 0 and "00123" in notes.read_text()
    (copy,) = tmp_path.glob("order (replaced*")
    assert copy.read_text() == "the buyer's notes"


def test_show_all_sheets_leaves_the_machines_own_hidden(tmp_path):
    history = exports.with_history(1, 12).replace("Lead time (days)", "Lead time")
    book = Workbook.imported(tmp_path, history)
    assert {"xlsparing", "xlsparing import", "Live forecast", "Copy of export"} <= set(book.sheets)
    update = perform(requests.ShowAllSheets(list(book.sheets.values())))
    assert (update.show, update.changed) == (["Start", "Parts", "Import"], ["xlsparing"])
    book.apply(update)
    book.set("budget", 50)
    assert [book.press().hide for _ in range(2)] == [[], []]
