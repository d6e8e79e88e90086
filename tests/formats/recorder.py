"""Records pins from the code as it stands, so run it only on the commit that is released.

    python -m tests.formats.recorder FOLDER [NAME ...]

FOLDER holds `cases.json`. A NAME is a case, or `surface` for the functions, settings and commands.
Without one, every pin that is missing is recorded. An existing pin is never overwritten.
"""

import inspect
import json
import re
import sys
import tempfile
from pathlib import Path

import numpy as np
import openpyxl

from tests.formats import pins
from xlsparing import functions, studies


def record(folder, names=()):
    """Write the named pins, or all that are missing, and give their names."""
    cases = {case.name: case for case in pins.cases(folder)}
    known = [*cases, "surface"]
    if unknown := [name for name in names if name not in known]:
        sys.exit(f"{folder / 'cases.json'} does not list {', '.join(unknown)}.")
    missing = [name for name in known if not pins.pin_path(folder, name).exists()]
    if not missing or set(names) - set(missing):
        sys.exit("Already pinned, so nothing was written. Correct a value in corrections.py.")
    (folder / "pins").mkdir(exist_ok=True)
    for name in names or missing:
        pin = _surface() if name == "surface" else _case(cases[name])
        with pins.pin_path(folder, name).open("x", encoding="utf-8", newline="\n") as file:
            file.write(_text(pin) + "\n")
    return names or missing


def _case(case):
    pin = case.run()
    del pin["checks"]
    return pin | _painting(case, pin) if case.workbook else pin


def _painting(case, pin):
    """Which of the pin's numbers the result sheets show, and which sheets are already there."""
    with tempfile.TemporaryDirectory() as scratch:
        case.run("-o", Path(scratch, "results.xlsx"))
        book = openpyxl.load_workbook(Path(scratch, "results.xlsx"), data_only=True)
    sheets = {sheet.title: list(sheet.values) for sheet in book if sheet.sheet_state == "visible"}
    paths = [("summary", key) for key in pin["summary"]]
    paths += [("tables", name, key) for name, table in pin["tables"].items() for key in table]
    # A lone small whole number, or a column of zeros, would be found on any sheet by chance.
    telling = [
        path
        for path in paths
        if len(set(numbers := pins.pinned_numbers(pin, path))) > 1
        or any(number % 1 or number > 20 for number in numbers)
    ]
    absent = pins.unpainted(pin, telling, sheets.values())
    saved = openpyxl.load_workbook(case.workbook).sheetnames
    return {
        "painted": [path for path in telling if path not in absent],
        "saved_result_sheets": [name for name in saved if name in sheets],
    }


def _surface():
    commands = re.findall(r"^  (\w+)", pins.command("--help").partition("\nCommands:")[2], re.M)
    return {
        "functions": {name: _function(name) for name in functions.__all__},
        "settings": {s: [each.name for each in studies.load(s).settings] for s in studies.NAMES},
        "commands": {name: pins.flags(*name.split()) for name in ["", *commands]},
    }


def _function(name):
    function, given = getattr(functions, name), functions.FUNCTIONS[name].known.arguments
    parameters = inspect.signature(function).parameters.values()
    return {
        "arguments": [each.name for each in parameters],
        "defaults": {e.name: e.default for e in parameters if e.default is not e.empty},
        "given": given,
        "value": np.asarray(function(*given)).tolist(),
    }


def _text(value):
    """JSON with a line for each key or column."""
    if isinstance(value, dict) and value:
        lines = (f"{json.dumps(key)}:{_text(each)}" for key, each in value.items())
        return "{\n" + ",\n".join(lines) + "}"
    if isinstance(value, list | tuple):
        return "[" + ",".join(map(_text, value)) + "]"
    rounded = float(f"{value:.12g}") if isinstance(value, float) else value
    return json.dumps(rounded, ensure_ascii=False, allow_nan=False)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    print("Recorded", ", ".join(record(Path(sys.argv[1]), sys.argv[2:])))
