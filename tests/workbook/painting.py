"""A workbook as bare sheets of cells, on which a test can type and press the button."""

import numpy as np

from xlsparing import studies
from xlsparing.commands.requests import RunWorkbook
from xlsparing.commands.run import run_workbook
from xlsparing.tables.grid import Sheet
from xlsparing.workbook.drawing.cells import apply_patch, sheet_of
from xlsparing.workbook.template import builder

LEVELS = ("warning", "attention")


def press(sheets, simulate=False):
    return run_workbook(RunWorkbook(sheets, simulate))


class Book:
    def __init__(self, study_name):
        study = studies.load(study_name)
        forms = builder.draw(study, builder.example_data(study))
        self.sheets = {form.page.name: sheet_of(form.page) for form in forms}

    def press(self, **options):
        update = press(list(self.sheets.values()), **options)
        self.sheets |= {page.name: sheet_of(page) for page in update.pages}
        self.sheets |= {p.name: apply_patch(self.sheets[p.name], p) for p in update.patches}
        for name in update.remove:
            del self.sheets[name]
        return update

    def find(self, sheet, value):
        row, column = np.argwhere(self.sheets[sheet].cells == value)[0]
        return int(row), int(column)

    def type(self, sheet, row, column, value):
        old = self.sheets[sheet].cells
        cells = np.empty((max(len(old), row + 1), max(old.shape[1], column + 1)), dtype=object)
        cells[: old.shape[0], : old.shape[1]] = old
        cells[row, column] = value
        self.sheets[sheet] = Sheet(sheet, cells)

    def paste(self, sheet, rows, top=3, left=0):
        for row, cells in enumerate(rows, top):
            for column, cell in enumerate(cells, left):
                self.type(sheet, row, column, cell)

    def set(self, setting, value):
        self.type("Start", self.find("Start", setting)[0], 1, value)

    def column(self, sheet, heading):
        row, column = self.find(sheet, heading)
        return [cell for cell in self.sheets[sheet].cells[row + 1 :, column] if cell is not None]

    def cautions(self):
        """The rows of Checks that Results' attention line counts, each after its place."""
        rows = [row for row in self.sheets["Checks"].cells.tolist() if row[0] in LEVELS]
        assert bool(rows) == ("attention before you rely on this" in self.text("Results"))
        places = ["!".join(filter(None, row[1:3])) for row in rows]
        return "\n".join(f"{place}: {row[-1]}" for place, row in zip(places, rows, strict=True))

    def text(self, sheet):
        return "\n".join(str(cell) for cell in self.sheets[sheet].cells.ravel() if cell is not None)
