"""A planner's own keys and pointer in real Calc."""

import subprocess
from contextlib import suppress

from tests.hosts.calc import sheets
from tests.hosts.calc.session import until
from xlsparing import studies


def go_to(calc, document, cell):
    """Click in the grid, so that it has the keyboard, and put the cursor in a cell."""
    view = document.CurrentController
    view.setActiveSheet(cell.Spreadsheet)
    view.select(cell.Spreadsheet.getCellRangeByName("A1"))

    def clicked():
        calc.xdotool("mousemove", 1300, 700, "click", 1, "sleep", 0.6)
        return not document.CurrentSelection.AbsoluteName.endswith("$A$1")

    until(clicked)
    view.select(cell)
    view.select(document.createInstance("com.sun.star.sheet.SheetCellRanges"))
    calc.settle()


def type_in(calc, document, cell, text):
    """Type and press Enter. Gives what Calc says, if it refuses."""
    go_to(calc, document, cell)
    here = document.CurrentSelection.AbsoluteName
    calc.xdotool("type", text)
    calc.xdotool("key", "Return")
    said = []
    until(
        lambda: (
            said.extend(calc.dismiss()) or said or document.CurrentSelection.AbsoluteName != here
        )
    )
    if said:
        calc.xdotool("key", "Escape")
    return "".join(said)


def paste(calc, document, reference, rows):
    """Copy cells from another workbook, and press Ctrl+V."""
    other = calc.new()
    source = other.Sheets.getByIndex(0).getCellRangeByPosition(
        0, 0, len(rows[0]) - 1, len(rows) - 1
    )
    source.setDataArray(rows)
    other.CurrentController.select(source)
    calc.dispatch(other, ".uno:Copy")
    other.close(True)
    target = sheets.cell(document, reference)
    go_to(calc, document, target)
    calc.office.service("sheet.GlobalSheetSettings").ReplaceCellsWarning = False
    calc.xdotool("key", "ctrl+v")
    until(lambda: target.String == rows[0][0])
    calc.settle()


def sort_descending(calc, document, reference):
    """Choose Data > Sort Descending with the keyboard, with the cursor in a cell."""
    cell = sheets.cell(document, reference)
    go_to(calc, document, cell)
    before = sheets.values(document, cell.Spreadsheet.Name)
    calc.xdotool("key", "alt+d", "sleep", 0.5, "key", "Down", "Down", "Return")
    until(lambda: sheets.values(document, cell.Spreadsheet.Name) != before)
    calc.settle()


def pick(calc, document, cell, option):
    """Open a cell's drop-down with Alt+Down, and choose an option by typing its start."""
    go_to(calc, document, cell)
    calc.xdotool("key", "alt+Down", "sleep", 0.5, "type", option.split()[0])
    calc.xdotool("key", "Return")
    until(lambda: cell.String)
    assert cell.String == option


def menu(calc, document, *letters, files=()):
    """Click our menu, choose by its letters, and type a path in each file chooser.

    A `Job` among the `files` is picked from the list of jobs.
    """
    calc.maximise(document)
    go_to(calc, document, document.CurrentController.ActiveSheet.getCellRangeByName("A1"))
    commands = calc.office.count_commands(document.CurrentController.Frame)
    window = document.CurrentController.Frame.ContainerWindow
    (ours,) = [m for m in calc.office.find(window, "MENU") if m.AccessibleName == "xlsparing"]
    corner = ours.getLocationOnScreen()
    calc.xdotool("mousemove", corner.X + 10, corner.Y + 8, "click", 1)
    for letter in letters:
        calc.xdotool("sleep", 0.7, "key", letter)
    until(lambda: calc.office.commands > commands)
    seen = set()
    for path in files:
        (chooser,) = until(lambda: _choosers(calc) - seen)
        seen.add(chooser)
        calc.xdotool("windowfocus", "--sync", chooser, "sleep", 0.5)
        if isinstance(path, Job):
            path.pick(calc)
            continue
        calc.xdotool("key", "ctrl+a")
        calc.xdotool("type", "--delay", 25, path)  # any faster, a doubled letter can be lost
        calc.xdotool("sleep", 0.5, "key", "Return")
    return calc.finish()


class Job:
    """An answer to the list of jobs: a study, None for the one selected, or "" to cancel.

    Afterwards it has the lines that were `offered`.
    """

    def __init__(self, study=None):
        self.study, self.offered = study, []

    def pick(self, calc):
        (dialog,) = calc.office.dialogs()
        items = calc.office.find(dialog, "LIST_ITEM")
        self.offered = [item.AccessibleName for item in items]
        if not self.study:
            calc.xdotool("key", "Return" if self.study is None else "Escape")
            return
        (item,) = [i for i in items if i.AccessibleName.startswith(studies.JOBS[self.study])]
        corner = item.getLocationOnScreen()
        calc.xdotool("mousemove", corner.X + 30, corner.Y + 6, "sleep", 0.3)
        calc.xdotool("click", "--repeat", 2, "--delay", 80, 1)


def _choosers(calc):
    with suppress(subprocess.CalledProcessError):
        titles = "^(Choose the file|Save the|Export the results|What do you want)"
        return set(calc.xdotool("search", "--onlyvisible", "--name", titles).split())
    return set()
