"""A maker's list as a workbook: what Import asks for, and what a Refresh keeps."""

import pytest

from tests.commands.books import Workbook
from tests.hosts import exports
from xlsparing.commands.requests import RunWorkbook
from xlsparing.commands.run import run_workbook

LIST = """PNR,MTBUR,QPA,MST,UNP,ICR,INC,RPN
100-01,1000,1,30,100,EUR,2,100-02
100-02,1000,1,30,200,EUR,,
200-01,1000,1,30,50,USD,,
"""


def fill_in(book, sheet, heading, values):
    top, column = book.find(sheet, heading)
    for row, value in enumerate(values, top + 1):
        book.type(sheet, row, column, value)


def planned_prices(book):
    book.apply(run_workbook(RunWorkbook(list(book.sheets.values()))))
    return book.by_part("Price", "Buy list")


@pytest.mark.parametrize("study", ["availability", "network"])
def test_import_leaves_tables_to_fill_in_and_a_refresh_keeps_them(study, tmp_path):
    book = Workbook.imported(tmp_path, exports.write(tmp_path, maker=LIST), study)
    assert list(book.by_part("UNP")) == ["100-01", "100-02", "200-01"]
    fill_in(book, "Currencies", "Rate", [1.5, 1])
    if study == "network":
        fill_in(book, "Bases", "Site", ["HUB", "FAR"])
        fill_in(book, "Bases", "Departures", [9, 1])
        fill_in(book, "Bases", "Shipping time (days)", [0, 2])
    for name, value in {"aircraft": 10, "hours_per_month": 200, "budget": 1500}.items():
        book.type("Start", book.find("Start", name)[0], 1, value)
    assert planned_prices(book) == {"100-02": 300, "200-01": 50}
    book.refresh(tmp_path, LIST.replace(",200,", ",100,"))
    assert planned_prices(book) == {"100-02": 150, "200-01": 50}
