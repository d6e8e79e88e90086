"""A workbook as bare sheets of cells, which a test can import, refresh and clear."""

from tests.commands.templates import template_file
from tests.hosts import exports
from tests.workbook.painting import Book
from xlsparing.commands.clear import clear_example
from xlsparing.commands.refresh import refresh_workbook
from xlsparing.commands.requests import ClearExample, ImportData, RefreshWorkbook
from xlsparing.commands.templates import import_data
from xlsparing.files.reading import read_sheets
from xlsparing.workbook.drawing.cells import apply_patch, sheet_of


class Workbook(Book):
    @classmethod
    def opened(cls, path):
        book = cls.__new__(cls)
        book.sheets = {sheet.name: sheet for sheet in read_sheets(path)}
        return book

    @classmethod
    def imported(cls, folder, data, study="backorders"):
        source = exports.write(folder, export=data) if isinstance(data, str) else data
        written = import_data(ImportData(study, template_file(folder / "book.xlsm"), source))
        book = cls.opened(folder / "book.xlsm")
        book.said, book.read = written.message, not written.needs_mending
        return book

    def apply(self, update):
        self.sheets |= {page.name: sheet_of(page) for page in update.pages}
        self.sheets |= {p.name: apply_patch(self.sheets[p.name], p) for p in update.patches}
        for name in update.remove:
            del self.sheets[name]
        return update.message

    def refresh(self, folder=None, text=None):
        files = exports.write(folder, newer=text) if text else []
        return self.apply(refresh_workbook(RefreshWorkbook(list(self.sheets.values()), files)))

    def clear(self):
        return self.apply(clear_example(ClearExample(list(self.sheets.values()))))

    def choose(self, heading, under, value):
        row = self.sheets["Import"].cells[:, 0].tolist().index(heading)
        self.type("Import", row, self.find("Import", under)[1], value)

    def add_column(self, heading, values, sheet="Parts"):
        free = self.sheets[sheet].cells.shape[1]
        for row, value in enumerate([heading, *values], 3):
            self.type(sheet, row, free, value)
        return free

    def by_part(self, heading, sheet="Parts"):
        top, column = self.find(sheet, heading)
        headings = self.sheets[sheet].cells[top].tolist()
        part = headings.index("Part") if "Part" in headings else 0  # under the file's own heading
        return {r[part]: r[column] for r in self.sheets[sheet].cells[top + 1 :] if r[part]}

    def setting(self, name):
        return self.sheets["Start"].cells[self.find("Start", name)[0], 1]

    def changes(self):
        if "Item" not in self.sheets["What changed"].cells:
            return set()
        top = self.find("What changed", "Item")[0]
        return {tuple(row[:5]) for row in self.sheets["What changed"].cells[top + 1 :].tolist()}
