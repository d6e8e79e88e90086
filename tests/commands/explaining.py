"""Presses Explain on a workbook of bare sheets, as a host does."""

import re

from tests.commands.books import Workbook
from tests.commands.templates import write_template
from xlsparing.commands.dispatch import perform
from xlsparing.commands.replies import Explanation
from xlsparing.commands.requests import ExplainCell
from xlsparing.tables.grid import address


def explain(book, sheet, row, column=0):
    rows = book.sheets[sheet].cells[:, :60].tolist()
    sheets = list(book.sheets.values())
    reply = perform(
        ExplainCell(rows[:30], rows[row], address(row, column), sheet=sheet, sheets=sheets)
    )
    assert isinstance(reply, Explanation), reply
    return reply


def said(book, sheet, cell):
    """The explanation of the first row that has this cell."""
    reply = explain(book, sheet, book.find(sheet, cell)[0])
    assert reply.explained, reply
    return reply.message


def solved(folder, study, *files, **settings):
    """A workbook that has been run on these files, or on these texts of files."""
    paths = list(files)
    for number, file in enumerate(files):
        if isinstance(file, str):
            paths[number] = folder / f"list{number}.csv"
            paths[number].write_text(file, encoding="utf-8")
    write_template(study, folder / "book.xlsm", paths, settings=settings)
    book = Workbook.opened(folder / "book.xlsm")
    book.press()
    return book


def risks(message, words):
    """The percentage at each quantity, in the sentence that has these words."""
    (sentence,) = [each for each in re.split(r"(?<=\.) ", message) if words in each]
    found = {}
    for clause in sentence.split("; "):
        quantity = re.search(r"[Ww]ith (?:Min and Max at )?(none|\d+)", clause)[1]
        found[0 if quantity == "none" else int(quantity)] = re.search(r"([\d.]+)%", clause)[1]
    return {quantity: float(shown) / 100 for quantity, shown in found.items()}


def assert_shown(shown, truth, at_least=2):
    """Each risk is its true one, as far as it was rounded."""
    assert len(shown) >= at_least
    for quantity, risk in shown.items():
        true = min(max(truth(quantity), 0.001), 1)
        assert abs(risk - true) <= (0.00051 if risk < 0.1 else 0.0101 if risk == 0.99 else 0.0051)
