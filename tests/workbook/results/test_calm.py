"""What a planner sees first: a short top on Results, few tabs, and legible pages."""

import io
import re
from functools import cache

import numpy as np
import openpyxl
import pytest

import xlsparing
from tests.commands.books import Workbook
from tests.commands.templates import template_file
from tests.hosts import exports
from tests.workbook.painting import Book
from xlsparing import studies
from xlsparing.checks import InputError
from xlsparing.commands.demo_files import demo_files
from xlsparing.commands.dispatch import perform
from xlsparing.commands.requests import Destination, FileForPurchasing, ImportData, PdfForFinance
from xlsparing.commands.templates import import_data
from xlsparing.studies.availability import airline
from xlsparing.tables.grid import Area, Origin, Sheet
from xlsparing.workbook.drawing.cells import sheet_of
from xlsparing.workbook.drawing.printing import LANDSCAPE, PORTRAIT, print_setup, printed_points
from xlsparing.workbook.form import Form
from xlsparing.workbook.page import ROW_POINTS
from xlsparing.workbook.template import builder
from xlsparing.workbook.xlsx import writer

FLEET = {"aircraft": 24, "hours_per_month": 270, "transit_days": 10, "target_availability": 0.98}
CODES = {"scrap_rate": "SCR (per thousand)", "essentiality": "ESS"}
FILES = {
    "plant-stores.xls": ("reorder", {}, {}),
    "raf-demand.xls": ("backorders", {}, {"budget": 2e6}),
    "airbus-removals.xlsx": ("alerts", {}, {}),
    "makers-list.xlsx": ("network", CODES, FLEET),
    "stores.xlsx": ("reorder", {}, {}),
    "removals.xlsx": ("alerts", {}, {}),
}
ADDRESS_OR_COMMAND = re.compile(
    r"![A-Z]+\d|\bin [A-Z]{1,2}\d+\b|--\w|\w=\S|map \"|xlsparing [a-z>]"
)
LIST = "Item no,Nomenclature,MTBUR,TAT (days),Unit cost,Qty on hand\nA,Pump,900,30,700,1\n"


def imported(folder, source, study, mapping, settings):
    request = ImportData(study, template_file(folder / "book.xlsm"), [source], mapping, settings)
    pages = import_data(request).pages
    return Workbook.opened(folder / "book.xlsm"), pages


def assert_calm(before, update):
    results = update.pages[0]
    cells = sheet_of(results).cells[:, : results.print_area.width]
    above = [str(cell) for cell in cells[: results.plots[0].area.row].ravel() if cell is not None]
    assert len(" ".join(above).split()) <= 100
    assert cells[3, 0].endswith(".") and ". " not in cells[3, 0]
    assert sum("attention" in text for text in above) <= 1
    assert [c for c in cells.ravel() if isinstance(c, str) and ADDRESS_OR_COMMAND.search(c)] == []
    tabs = {page.name for page in (*before, *update.pages) if not page.hidden} - set(update.hide)
    assert len(tabs) <= 8 and {"Start", "Results"} <= tabs
    for page in update.pages[:-1]:
        assert smallest_printed_type(page) >= 8, page.name
        assert not page.frozen[1], page.name


def smallest_printed_type(page):
    """In points, on A4, from the page's own sizes and not from the scale that it asks for."""
    setup, area = print_setup(page), page.print_area
    across, down = LANDSCAPE if setup.landscape else PORTRAIT
    scale = min(1, across / sum(map(printed_points, page.widths[: area.width])))
    if page.one_page:
        heights = dict(page.heights)
        scale = min(scale, down / sum(heights.get(row, ROW_POINTS) for row in range(area.height)))
    printed = [b for b in page.blocks if b.area.row < area.height and b.area.column < area.width]
    size = min([block.style.size for block in printed] + [10] * len(page.plots))
    return size * (setup.scale / 100 if setup.scale else scale)


@cache
def template(name):
    study = studies.load(name)
    return builder.draw(study, builder.example_data(study))


def saved(*forms):
    stream = io.BytesIO()
    writer.write(stream, forms, "")
    return openpyxl.load_workbook(stream)


@pytest.mark.parametrize("name", FILES)
def test_a_files_results_are_calm(name, tmp_path, real_file):
    if constructed := next((each for each in demo_files() if each.name == name), None):
        (tmp_path / name).write_bytes(constructed.content.getvalue())
    source = tmp_path / name if constructed else real_file(name)
    book, pages = imported(tmp_path, source, *FILES[name])
    assert_calm(pages, book.press())


@pytest.mark.parametrize("name", studies.NAMES)
def test_an_examples_results_are_calm_and_none_of_its_rows_is_hidden(name):
    update = Book(name).press()
    assert_calm([form.page for form in template(name)], update)
    assert not {spec.sheet for spec in studies.load(name).tables} & set(update.hide)


def test_a_sheet_is_hidden_once_so_that_one_which_the_planner_shows_stays_shown():
    book = Book("availability")
    assert book.press().hide == ["Curve"]
    again = book.press()
    assert again.hide == [] and [page.name for page in again.pages if page.folded] == ["Curve"]
    del book.sheets["Curve"]
    assert book.press().hide == ["Curve"]


def test_import_is_hidden_by_a_run_only_once_it_asks_nothing(tmp_path):
    book = Workbook.imported(tmp_path, "Part,Demand per year,Lead time,Price\nA,30,45,10\n")
    book.set("budget", 50)
    assert "Import" not in book.press().hide
    book.refresh()
    assert "Import" in book.press().hide


def test_an_empty_list_is_not_made_but_one_that_formulas_may_point_at_is_not_deleted():
    book = Book("availability")
    book.set("budget", 1)
    assert "Buy list" not in [page.name for page in book.press().pages]
    book.set("budget", 160_000)
    book.press()
    book.set("budget", 1)
    assert book.press().remove == [] and "Buy nothing" in book.text("Buy list")


def test_the_attention_line_links_to_the_checks_of_this_run():
    book = Book("availability")
    book.type("Parts", 4, 7, None)
    book.press()
    book.type("Checks", 0, 3, "mine")
    results = book.press().pages[0]
    (link,) = [b.formulas[0][0] for b in results.blocks if "attention" in str(b.values)]
    assert link.startswith("=HYPERLINK(\"#'Checks 2'!$A$1\",") and "see Checks 2" in link


def test_every_printed_page_has_the_company_the_period_and_the_currency():
    book = Book("availability")
    for name, value in {"company": "R&D Air", "period": "Budget 2027", "currency": "EUR"}.items():
        book.set(name, value)
    *pages, _ = book.press().pages
    workbook = saved(*map(Form, pages))
    headers = {sheet.oddHeader.right.text for sheet in workbook}
    assert headers == {"R&&D Air · Budget 2027 · Money in EUR"}
    assert workbook["Results"]["A7"].number_format == '#,##0" EUR"'
    assert workbook["Results"]["B7"].number_format == "#,##0"


@pytest.mark.parametrize("name", studies.NAMES)
def test_start_folds_away_the_advanced_settings_and_the_code_names(name):
    study, start = studies.load(name), saved(*template(name))["Start"]
    rows = {row[4].value: row[4].row for row in start.iter_rows() if row[4].value}
    given = study.example().settings
    for setting in (each for each in study.settings if each.name in rows):
        unused = given.get(setting.name) in (None, setting.default)
        assert start.row_dimensions[rows[setting.name]].hidden == (setting.advanced and unused)
    assert start.column_dimensions["E"].hidden and start.column_dimensions["E"].outlineLevel == 1


@pytest.mark.parametrize("name", studies.NAMES)
def test_no_title_or_paragraph_crosses_a_frozen_column(name):
    for page in (form.page for form in template(name) if form.page.frozen[1]):
        assert all(block.area.column for block in page.blocks if block.merged)
        assert page.widths[0] >= 1.7 * len(page.name)


def test_the_airline_demo_has_no_paper():
    study = studies.load("availability")
    forms = builder.draw(study, builder.example_data(study, airline.example()))
    assert "Paper" not in [form.page.name for form in forms]


def test_the_planners_headings_stand_on_their_sheet_and_on_the_lists(tmp_path):
    book = Workbook.imported(tmp_path, LIST, "availability")
    for name, value in {"aircraft": 10, "hours_per_month": 200, "budget": 2000}.items():
        book.set(name, value)
    book.press()
    theirs = LIST.splitlines()[0].split(",")
    assert set(theirs) <= set(book.sheets["Parts"].cells[3])
    assert book.by_part("Unit cost", "Buy list") == {"A": 700}
    assert book.by_part("Qty on hand", "Buy list") == {"A": 1}
    book.refresh(tmp_path, LIST.replace("700", "800"))
    assert book.by_part("Unit cost") == {"A": 800}


@pytest.mark.parametrize("heading", ["Price (thousands)", "Price (EUR)"])
def test_a_heading_that_says_more_than_price_is_not_put_over_the_plans_prices(tmp_path, heading):
    book = Workbook.imported(tmp_path, f"Part,Pipeline,{heading}\nA,2,7\n")
    book.set("budget", 20_000)
    book.press()
    assert heading not in book.text("Buy list") and "Price" in book.text("Buy list")


def test_refresh_keeps_our_heading_where_a_formula_may_name_it(tmp_path):
    book = Workbook.imported(tmp_path, "Part,Pipeline,Price,Stock\nA,2,5,7\n")
    book.sheets["Sums"] = Sheet("Sums", np.array([[7]], object), Origin(formulas=[Area(0, 0)]))
    book.refresh(tmp_path, "Part,Pipeline,Price,Qty on hand\nA,2,5,8\n")
    assert book.by_part("Stock") == {"A": 8}


def test_refresh_never_leaves_the_last_files_heading_over_this_files_figures(tmp_path):
    book = Workbook.imported(tmp_path, "Part,Pipeline,Price,Owned\nA,2,5,7\n")
    said = book.refresh(tmp_path, "Part,Pipeline,Price,On hand\nA,2,5,8\n")
    assert book.by_part("On hand") == {"A": 8} and "moved" not in said


def test_a_heading_that_is_believed_only_when_mapped_is_not_kept(tmp_path):
    rows = "A,2000,3,0,30,1000\nB,1000,2,0,60,200\nC,1500,1,,40,500\n"
    (source,) = exports.write(tmp_path, parts=f"Part,MTBUR,QPA,Required,TAT (days),Price\n{rows}")
    settings, mapping = (
        {"aircraft": 10, "hours_per_month": 300, "target": 0.98},
        {"required": "Required"},
    )
    book, _ = imported(tmp_path, source, "availability", mapping, settings)
    book.press()
    direct = xlsparing.run("availability", source, mapping=mapping, **settings)
    assert book.sheets["Results"].cells[6, 0] == direct.summary["cost"] == 2500


def test_a_price_for_a_hundred_is_not_shown_for_one_under_its_old_heading(tmp_path):
    book = Workbook.imported(tmp_path, "Part,Pipeline,Standard price,Price unit\nA,2,250,100\n")
    assert book.by_part("Price") == {"A": 2.5}


def test_the_currency_is_that_of_the_prices_heading_and_no_other(tmp_path):
    book = Workbook.imported(tmp_path, "Part,Pipeline,Price (EUR)\nA,2,7\n")
    book.set("budget", 20)
    assert book.press().pages[0].caption == "Money in EUR"
    book.set("currency", "USD")
    with pytest.raises(InputError, match="is in EUR, but money is counted in USD"):
        book.press()


@pytest.mark.parametrize(
    ("study", "parts", "settings", "words"),
    [
        (
            "protection",
            "Part,Demand per month,TAT (days),Price\nA,2,30,10\nB,30,60,\n",
            {},
            "for 60 plus the cost of 1 part with no price.",
        ),
        (
            "protection",
            "Part,Demand per year,TAT (days),Price\nA,20,30,10\nB,1,600,5\n",
            {"min_annual_demand": 2},
            "which leaves 1 part unstocked.",
        ),
        (
            "reorder",
            "Part,Demand per month,Lead time (days),Price,Stock,Min,Max\n"
            "A,2,30,10,9,1,3\nB,30,60,,0,5,10\n",
            {},
            "Order 1 part now, and",
        ),
        (
            "backorders",
            "Part,Pipeline,Price,Stock,Maximum stock\nA,2,10,1,1\n",
            {"target": 0.1},
            "the target is out of reach",
        ),
    ],
)
def test_the_one_sentence_hides_no_gap_in_its_total_or_its_target(
    tmp_path, study, parts, settings, words
):
    result = xlsparing.run(study, exports.write(tmp_path, parts=parts), **settings)
    assert words in result.reports()[0].sections[0].text


def test_an_order_for_shelves_that_the_file_did_not_give_needs_attention(tmp_path):
    parts = "Part,Demand per month,Lead time (days),Price,Min,Max\nA,2,30,10,4,8\n"
    book = Workbook.imported(tmp_path, parts, "reorder")
    book.press()
    assert "empty shelves" in book.cautions()
    book.type("Parts", 4, book.find("Parts", "Stock")[1], 0)
    book.press()
    assert "empty shelves" not in book.cautions()


def test_the_pages_for_finance_list_the_cautions_that_they_count(tmp_path):
    book = Book("availability")
    book.type("Parts", 4, 7, None)
    perform(
        PdfForFinance(
            list(book.sheets.values()), "book", tmp_path / "draft.xlsx", tmp_path / "a.pdf"
        )
    )
    text = Workbook.opened(tmp_path / "draft.xlsx").text("Results")
    assert "has no price" in text.partition("\nWhat needs attention\n")[2] and "Checks" not in text
    assert "Approved by:" in text


def test_the_file_for_purchasing_has_no_heading_twice(tmp_path):
    parts = "Part,Demand per month,Lead time (days),Cost,On hand\nA,2,30,10,1\n"
    book, path = Workbook.imported(tmp_path, parts, "protection"), tmp_path / "order.csv"
    perform(FileForPurchasing(list(book.sheets.values()), Destination(path)))
    assert path.read_text("utf-8-sig").splitlines()[0] == '"Part","Quantity","Price","Cost"'
