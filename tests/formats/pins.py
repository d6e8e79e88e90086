"""What a release gave, and how a later version is compared with it.

Each release has a folder: `1` is 1.0.0. Its `cases.json` gives the arguments of `xlsparing run` for
each case, and `pins/` holds what the release printed with `--json`, to 12 digits. A pin is never
regenerated: a value that was wrong is put right in `corrections.py`.

A later version may add keys, tables, columns and checks. It may not drop or change a pinned key,
table, column or value, change a table's rows or their order, or leave unread a column or setting
that the release read. Numbers agree to one part in 10⁹, or within 10⁻¹² near zero.

Prose may be reworded, but not left empty. Prose is the sentences that `PROSE` lists, and nothing
else: statuses, patterns, measures, dates, part names and the names of policies are values. Checks
are not pinned, and are searched only for the headings and settings that they quote.
"""

import io
import json
import math
import re
from contextlib import redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

from tests.formats.corrections import CORRECTIONS
from xlsparing.cli import main

HERE = Path(__file__).parent
FILES = (".csv", ".xlsm", ".xlsx")
PROSE = {
    ("alerts", "tables", "components", "action"),
    ("alerts", "tables", "components", "reason"),
    ("alerts", "tables", "limits", "note"),
    ("repair", "summary", "policy"),
    ("repair", "tables", "options", "reason"),
}


@dataclass(frozen=True)
class Case:
    """One pinned run. `arguments` are a study, files within `folder`, and options."""

    folder: Path
    name: str
    arguments: tuple[str, ...]

    def __str__(self):
        return f"{self.folder.name}/{self.name}"

    @property
    def study(self):
        return self.arguments[0]

    @property
    def workbook(self):
        """The workbook that the case runs on, or None for plain files."""
        path = self.folder / self.arguments[1]
        return path if path.suffix == ".xlsm" else None

    def run(self, *options):
        """What this version gives."""
        given = [self.folder / a if a.endswith(FILES) else a for a in self.arguments]
        return run(*given, *options)

    def pin(self):
        return load(self.folder, self.name)


def cases(folder):
    listed = json.loads((folder / "cases.json").read_text("utf-8"))
    return [Case(folder, name, tuple(line.split())) for name, line in listed.items()]


FOLDERS = sorted(path.parent for path in HERE.glob("*/cases.json"))
CASES = [case for folder in FOLDERS for case in cases(folder)]
WORKBOOK_CASES = [case for case in CASES if case.workbook]


def pin_path(folder, name):
    return folder / "pins" / f"{name}.json"


def load(folder, name, corrections=CORRECTIONS):
    """A pin, with its corrections made."""
    pin = json.loads(pin_path(folder, name).read_text("utf-8"))
    for correction in corrections:
        if correction.case == f"{folder.name}/{name}":
            *parents, last = correction.path
            holder = _at(pin, parents)
            right = (
                correction.value(holder[last]) if callable(correction.value) else correction.value
            )
            assert holder[last] != right, f"{correction} corrects nothing"
            holder[last] = right
    return pin


def command(*arguments):
    """What the command line prints. It runs in this process, to save a start for every case."""
    argv = ["xlsparing", *map(str, arguments)]
    with mock.patch("sys.argv", argv), redirect_stdout(io.StringIO()) as printed:
        try:
            main()
        except SystemExit as stop:
            assert not stop.code, f"{' '.join(argv)} ended with code {stop.code}"
    return printed.getvalue()


def run(*arguments):
    """The JSON of a run, with its tables by column, and the names that its checks quote."""
    output = json.loads(command("run", *arguments, "--json"))
    messages = [check["message"] for check in output["checks"]]
    unread = _quoted(message for message in messages if "not used" in message.lower())
    return output | {
        "tables": {
            name: {column: [row[column] for row in rows] for column in (rows[0] if rows else ())}
            for name, rows in output["tables"].items()
        },
        "check_keys": sorted({key for check in output["checks"] for key in check}),
        "read": _quoted(message for message in messages if message.startswith("Read ")),
        "unread": unread,
    }


def flags(*words):
    """The options that a command's help lists."""
    options = command(*words, "--help").partition("\nOptions:")[2]
    starts = re.findall(r"^  (-[\w-]+(?:, -[\w-]+)*)", options, re.M)
    return sorted(flag for start in starts for flag in start.split(", "))


def differences(pin, now):
    """Every way in which a run breaks its pin."""
    found = [
        line
        for key in ("study", "summary", "tables")
        for line in changes(pin[key], now[key], (pin["study"], key))
    ]
    lost = set(pin["read"]) - set(now["read"]) | set(now["unread"]) - set(pin["unread"])
    found += [f'"{name}" is no longer read' for name in sorted(lost)]
    return found + [f"checks have no {k}" for k in pin["check_keys"] if k not in now["check_keys"]]


def changes(pinned, now, path):
    """Where `now` lacks or alters something of `pinned`. `path` starts with its owner's name."""
    place = "/".join(map(str, path[1:]))
    if isinstance(pinned, dict) and isinstance(now, dict):
        for key, value in pinned.items():
            if key in now:
                yield from changes(value, now[key], (*path, key))
            else:
                yield f"{place}/{key} is missing"
    elif isinstance(pinned, list) and isinstance(now, list):
        if len(pinned) != len(now):
            yield f"{place} had {len(pinned)} rows, and has {len(now)}"
        else:
            for row, pair in enumerate(zip(pinned, now, strict=True)):
                yield from changes(*pair, (*path, row))
    elif path[:4] in PROSE:
        if pinned and not (now and isinstance(now, str)):
            yield f"{place} was a sentence, and is {now!r}"
    elif not _same(pinned, now):
        yield f"{place} was {pinned!r}, and is {now!r}"


def unpainted(pin, paths, sheets):
    """Those of `paths` whose pinned numbers are not on `sheets`, each a sequence of rows.

    A summary's number may stand anywhere. The numbers of a table's column must all stand in one
    column of one sheet, in any order. Headings and positions play no part.
    """
    columns = [_numbers(column) for rows in sheets for column in zip(*rows, strict=True)]
    return [
        path for path in paths if not any(_holds(c, pinned_numbers(pin, path)) for c in columns)
    ]


def pinned_numbers(pin, path):
    value = _at(pin, path)
    return _numbers(value if isinstance(value, list) else [value])


def _holds(shown, wanted):
    """Whether one sorted list has every number of another, repeats included."""
    remaining = iter(shown)
    return all(any(_same(number, other) for other in remaining) for number in wanted)


def _numbers(values):
    return sorted(filter(_is_number, values))


def _is_number(value):
    return isinstance(value, int | float) and not isinstance(value, bool)


def _same(pinned, now):
    if _is_number(pinned) and _is_number(now):
        return math.isclose(pinned, now, rel_tol=1e-9, abs_tol=1e-12)
    return type(pinned) is type(now) and pinned == now


def _at(value, path):
    for step in path:
        value = value[step]
    return value


def _quoted(messages):
    return sorted({name for message in messages for name in re.findall(r'"([^"]+)"', message)})
