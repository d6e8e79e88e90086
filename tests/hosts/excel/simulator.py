"""pyOpenVBA's in-memory Excel, with the built add-in loaded and each workbook's own VBA."""

import re
from functools import cache
from pathlib import Path

from pyopenvba import ExcelFile
from pyopenvba.apps.excel._bridge import ExcelBridge
from pyopenvba.apps.excel._calc import Calculator
from pyopenvba.apps.excel._engine_book import model_value, scalar
from pyopenvba.apps.excel._io import save_workbook
from pyopenvba.apps.excel._model import Application, Range, Workbook, Workbooks
from pyopenvba.formula._calc import nodes, values
from pyopenvba.formula._calc.evaluator import Context
from pyopenvba.interpreter._objects import MemberSpec
from pyopenvba.interpreter._parse import parse_module
from pyopenvba.interpreter._preprocess import strip_directives
from pyopenvba.interpreter._runtime import Interpreter, ModuleRuntime
from pyopenvba.interpreter._values import EMPTY, MISSING, VBAArray, VBAErrorValue, VBAInt, error

from tests.hosts.excel.com import from_vba, to_vba
from tests.hosts.excel.computer import Computer, local
from tests.hosts.excel.recorders import Recorder, add_member
from xlsparing.functions.catalogue import FUNCTIONS
from xlsparing.hosts.excel import cells
from xlsparing.tables.grid import Sheet

HERE = Path(__file__).parent
SETTINGS = (
    *("Calculation", "EnableEvents", "DisplayAlerts", "ScreenUpdating"),
    *("CopyObjectsWithCells", "ReferenceStyle", "StatusBar", "PrintCommunication"),
)
# What pyOpenVBA cannot run, and what takes its place. Windows.bas and Mac.bas define the rest.
REWRITES = {
    r"^ *(Attribute \w+\.VB_|(Private )?Declare ).*$": "",
    r"^Private (Sub WriteText|Function ReadText)(.|\n)*?^End (Sub|Function)": "",
    r"StrPtr\((\w+)\)": r"\1",
    r"\bKill ": 'CreateObject("Computer").Remove ',
}


class Excel:
    """Excel as a user has it after `xlsparing install`, or, with no add-in file, before it."""

    def __init__(self, machine, scratch, bits=64):
        self.machine, self.scratch, self.bits = machine, scratch, bits
        self.computer = Computer(machine, scratch)
        self.application = Application()
        self.application.excel = self
        self.options = {"CopyObjectsWithCells": True, "ReferenceStyle": VBAInt(1, "Long")}
        self.options["PrintCommunication"] = True
        self.suggested = []  # the names that Save As dialogs began with
        self.prompts, self.exported = [], {}  # input boxes; the sheets of each PDF, or None to fail
        self.meanwhile = lambda: None  # what the user does whenever VBA lets Excel handle events
        self.dialogs, self.answers, self.described, self.statuses = [], [], {}, []
        self.projects, self.add_in = {}, None
        if machine.add_in.exists():
            self.add_in = self.application._this_workbook = Workbook(
                self.application, machine.add_in.name
            )
            self._load(self.add_in, machine.add_in)

    @property
    def book(self):
        return self.application.active_book

    @property
    def messages(self):
        return [prompt for _, prompt, _, _ in self.dialogs]

    def open(self, path):
        book = Workbooks.Open(self.application.workbooks_, str(path))
        if Path(path).suffix == ".xlsm":
            self._load(book, path)
        return book

    def blank(self):
        return self.application.workbooks_.Add()

    def click(self, tag, *answers):
        """Press a ribbon button, giving these answers to its file dialogs and input boxes."""
        self.answers = list(answers)
        control = Recorder("IRibbonControl")
        control.set["Tag"] = tag
        self.run(f"{self.add_in.name}!XlsparingRibbon", control)

    def run(self, macro, *arguments):
        """Application.Run, which finds a macro in the named workbook, or in the active one."""
        name, _, procedure = macro.rpartition("!")
        book = _workbook(self.application, name.strip("'")) if name else self.book
        return self.projects[book].run(procedure, arguments)

    def range(self, sheet, address):
        return self.book.sheet_named(sheet).vba_get("Range", [address])

    def values(self, sheet, address):
        return cells.rows(from_vba(self.range(sheet, address).vba_get("Value2")))

    def enter(self, sheet, address, rows):
        self.range(sheet, address).vba_set("Value2", to_vba(rows))

    def formula(self, text, address="Z1", sheet=None):
        """Enter a formula that may spill, and give its results."""
        sheet = sheet or self.book.active_sheet.name
        cell = self.range(sheet, address)
        cell.vba_set("Formula2", text)
        cell.vba_get("Value2")
        return self.values(sheet, address + "#" * cell.vba_get("HasSpill"))

    def sheets(self):
        """Every sheet of the active workbook, as the project sees one."""
        ends = {s.name: s.vba_get("UsedRange").vba_get("Address") for s in self.book.sheets_}
        return {
            name: Sheet.from_rows(name, self.values(name, "A1:" + end.split(":")[-1]))
            for name, end in ends.items()
        }

    def settings(self):
        return {name: from_vba(self.application.vba_get(name)) for name in SETTINGS}

    def _input_box(self, prompt, title, default):
        """An answer of None is OK, pressed on the default."""
        self.prompts.append((title, prompt))
        answer = self.answers.pop(0)
        return default if answer is None else answer

    def _load(self, book, path):
        bridge = ExcelBridge(self.application)
        built_in = bridge.global_object
        bridge.global_object = lambda name: book if name == "thisworkbook" else built_in(name)
        bridge.create = lambda name: self.computer
        project = self.projects[book] = Interpreter(bridge)
        project.dialogs = self.dialogs
        project.ask_for_input = self._input_box
        home = str(self.scratch) if self.machine.mac else "C:\\Users\\?"
        project._intrinsics = project._intrinsics | {
            "environ": lambda *_: home,
            "doevents": lambda *_: self.meanwhile() or EMPTY,
        }
        with ExcelFile(path) as file:
            modules = file.vba_modules()
        if book is self.add_in:
            modules["Computer"] = (
                HERE / ("Mac.bas" if self.machine.mac else "Windows.bas")
            ).read_text()
        for name, source in modules.items():
            if name == "ThisWorkbook" or "VB_Base" not in source:
                project.modules[name.lower()] = ModuleRuntime(
                    _parsed(name, source, self.bits), project
                )
        project.bind_document("ThisWorkbook", book)


@cache
def _parsed(name, source, bits):
    text = strip_directives(source.replace("\r", ""), constants={"Win64": bits == 64})
    for pattern, replacement in REWRITES.items():
        text = re.sub(pattern, replacement, text, flags=re.M)
    return parse_module(text, name=name, kind="document" if name == "ThisWorkbook" else "standard")


def _workbook(application, name):
    add_in = application.excel.add_in
    if add_in and name == add_in.name:
        return add_in
    return application.workbooks_.vba_get("Item", [name])


def _workbooks(application, index):
    if isinstance(index, str) and hasattr(application, "excel"):
        return _workbook(application, index)
    return Application.Workbooks(application, index)


def _run(application, macro, *arguments):
    if not hasattr(application, "excel"):
        return Application.Run(application, macro, *arguments)
    return application.excel.run(macro, *arguments)


def _open(books, name):
    excel = getattr(books.application, "excel", None)
    return excel.open(local(name)) if excel else Workbooks.Open(books, name)


def _dialog(application, *_):
    return to_vba(application.excel.answers.pop(0))


def _save_dialog(application, suggested, _):
    application.excel.suggested.append(suggested)
    return _dialog(application)


def _describe(application, macro, summary, category, details):
    book, _, name = macro.rpartition("!")
    owner = _workbook(application, book[1:-1].replace("''", "'"))
    if getattr(owner, "is_add_in", False):
        raise error(1004, "Cannot edit a macro on a hidden workbook.")
    project = application.excel.projects.get(owner)
    if not (project and project.find_procedure(name)[0]):
        raise error(1004)
    application.excel.described[owner.name, name] = (summary, category, from_vba(details))
    owner.saved = False


def _set_status(application, text):
    application.status_bar = text
    if hasattr(application, "excel"):
        application.excel.statuses.append(text)


def _save_as(book, name, _):
    if "://" not in name:
        return Workbook.SaveAs(book, name)
    book.path, _, book.name = name.rpartition("/")
    return EMPTY


def _export_pdf(book, kind, name):
    if from_vba(kind) != 0 or book.application.excel.exported is None:
        raise error(1004, "Document not saved.")
    book.application.excel.exported[local(name)] = [sheet.name for sheet in book.sheets_]
    return EMPTY


def _add_option(name):
    add_member(
        Application,
        name,
        lambda application: application.excel.options[name],
        setter=lambda application, value: application.excel.options.update({name: value}),
    )


def _call_from_cell(context, node):
    """pyOpenVBA's formulas cannot call VBA. As in Excel, a name comes first, then own macros."""
    book = getattr(context.book, "book", None)
    excel = getattr(getattr(book, "application", None), "excel", None)
    if not excel or node.function not in FUNCTIONS or book.names_.find(node.function):
        return _BUILT_IN_CALL(context, node)
    project = excel.projects.get(book) or excel.projects[excel.add_in]
    arguments = [
        MISSING if isinstance(each, nodes.Missing) else _argument(book, context.evaluate(each))
        for each in node.args
    ]
    result = project.run(node.function, arguments)
    if not isinstance(result, VBAArray):
        return scalar(result)
    height = result.bounds[0][1] + 1 if result.dimensions == 2 else 1
    return values.Array([list(map(scalar, result.items[row::height])) for row in range(height)])


def _argument(book, value):
    if isinstance(value, values.Reference):
        sheet = book.sheet_named(value.areas[0].sheet)
        corners = [
            (sheet.Cells(a.top, a.left), sheet.Cells(a.bottom, a.right)) for a in value.areas
        ]
        return Range(sheet, [sheet.Range(*pair).first for pair in corners])
    if isinstance(value, values.Array):
        items = [
            _argument(book, cell) for column in zip(*value.rows, strict=True) for cell in column
        ]
        bounds = [(1, value.height), (1, value.width)]
        return VBAArray(bounds[1:] if value.height == 1 else bounds, items=items)
    if isinstance(value, values.CellError):
        codes = {error.code: number for number, error in cells.ERRORS.items()}
        return VBAErrorValue(codes[value.code])
    return EMPTY if isinstance(value, values.Empty) else model_value(value)


def _settle_from_the_top(calculator, sheet):
    """pyOpenVBA works out every spill inside each other, and takes the 24th for a circle."""
    if not calculator._depth:
        _BUILT_IN_SETTLE(calculator, sheet)


_BUILT_IN_SETTLE = Calculator._settle
Calculator._settle = _settle_from_the_top
_BUILT_IN_CALL = Context._call
Context._call = _call_from_cell
Application._vba_members["run"] = MemberSpec("Run", "method", _run, varargs=True)
for _name in ("CopyObjectsWithCells", "ReferenceStyle", "EnableCancelKey", "PrintCommunication"):
    _add_option(_name)
add_member(Application, "Workbooks", _workbooks, ("Index",))
add_member(Application, "StatusBar", Application.StatusBar, setter=_set_status)
add_member(Application, "OperatingSystem", lambda _: "a simulated system")
add_member(Application, "GetSaveAsFilename", _save_dialog, ("InitialFilename", "FileFilter"))
add_member(Application, "GetOpenFilename", _dialog, ("Title", "MultiSelect"))
add_member(
    Application,
    "MacroOptions",
    _describe,
    ("Macro", "Description", "Category", "ArgumentDescriptions"),
)
add_member(Workbooks, "Open", _open, ("Filename",))
add_member(Workbook, "Date1904", lambda book: getattr(book, "from_1904", False))
add_member(Workbook, "FileFormat", lambda book: VBAInt(51 + book.name.endswith(".xlsm"), "Long"))
add_member(Workbook, "SaveCopyAs", lambda book, name: save_workbook(book, local(name)), ("Name",))
add_member(Workbook, "ExportAsFixedFormat", _export_pdf, ("Type", "Filename"))
add_member(Workbook, "SaveAs", _save_as, ("Filename", "FileFormat"))
add_member(
    Workbook,
    "IsAddin",
    lambda book: book.is_add_in,
    setter=lambda book, value: setattr(book, "is_add_in", value),
)
