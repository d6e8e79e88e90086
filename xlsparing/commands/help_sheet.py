"""The sheet that Help opens. It is made from the declarations, so it needs no network."""

from collections.abc import Iterable

import pandas as pd

from xlsparing import __version__, studies
from xlsparing.checks.sheet import SHEET_RENDERER
from xlsparing.commands.replies import NewSheet
from xlsparing.commands.requests import ShowHelp
from xlsparing.functions.catalogue import FUNCTIONS
from xlsparing.functions.operands import what_to_enter
from xlsparing.studies.framework.report import ColumnFormat, Listing, Report, Section, Text
from xlsparing.workbook.drawing.layout import lay_out

_START = (
    "Start with Import if you have a file, or with New for a worked example. A workbook's first "
    "sheet has three steps. The docs folder has the manual."
)
_COMMANDS = {
    "New": "Saves and opens a workbook for one of the jobs, filled with a worked example.",
    "Import": "Reads your own file, asks what you want to do, and makes the workbook for that job.",
    "Refresh": "Reads a newer file into this workbook, and keeps your settings and own columns.",
    "Run": "Solves the workbook in front and rewrites its result sheets, as its button does.",
    "Explain": "Says why the selected cell is an error, or explains the selected row of a list.",
    "What if > Scenarios": "Adds a sheet on which to list what-ifs. Run puts them side by side.",
    "What if > Simulate": "Runs, then checks the plan by simulation.",
    "What if > Another question": "Makes a workbook for another job from this one's parts, mapping "
    "and fleet.",
    "Send > PDF for finance": "Saves the management pages alone, as a PDF.",
    "Send > File for purchasing": "Saves what to order as one plain table, in an .xlsx or a .csv.",
    "Send > Export results": "Saves the results alone, as values, with none of your input sheets.",
    "Send > Share": "Saves a copy for people without xlsparing.",
    "Workbook > Show all sheets": "Shows the working sheets that a run has hidden.",
    "Workbook > Clear example": "Takes the example's rows and settings out of this workbook.",
    "Workbook > Import this sheet": "The same as Import, from the sheet in front.",
    "Help > Self-test": "Tries every function and a button, and gives a sheet for a bug report.",
}


def show_help(request: ShowHelp) -> NewSheet:
    """A sheet of the commands, the jobs, and every function."""
    questions = [(words, studies.load(name).question) for name, words in studies.JOBS.items()]
    sections: list[Section] = [
        Text(_START, "lead"),
        *([Text(request.remark, "caution")] if request.remark else []),
        _listing("Commands", ("Command", "What it does"), _COMMANDS.items()),
        _listing("Jobs", ("Job", "Question"), questions),
    ]
    for function in FUNCTIONS.values():
        rows = [
            (each.name, f"{each.help} {SHEET_RENDERER.words(what_to_enter(each))}")
            for each in function.arguments
        ]
        sections += [Text(function.signature, "heading"), Text(function.help)]
        sections.append(_listing("", ("Argument", "Meaning"), rows))
    report = Report("Help", "How to use xlsparing", sections)
    return NewSheet(lay_out(report, f"Version {__version__}"))


def _listing(title: str, headings: tuple[str, str], rows: Iterable[tuple[str, str]]) -> Listing:
    frame = pd.DataFrame(list(rows), columns=list(headings))
    return Listing(frame, [ColumnFormat(heading, heading) for heading in headings], title)
