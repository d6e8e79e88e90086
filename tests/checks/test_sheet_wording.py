"""What a planner reads in a spreadsheet is about their data, and has a cure they can reach."""

import ast
import re
from string import Formatter

import pytest

from tests.checks.test_catalogue import PACKAGE, TEMPLATES
from xlsparing.checks import ChangeSetting, MapColumn, Phrase
from xlsparing.workbook.template.start import RENDERER

OUT_OF_PLACE = re.compile(
    r"\breleases?\b|\b(first|earlier|older|previous) version| \d\.\d\.\d(?!\.?\d)"
    r"|benchmark|\btrials?\b|\bour (own )?tests?\b|constructed networks|\bRAF\b"
    r"|terminal|command.line|command prompt|(^|\s)--[a-z]|\bJSON\b|\bpip\b|\b(map|set) \w+="
    r"|xlsparing (run|new|inspect|open|refresh|demo|install|doctor)\b",
    re.IGNORECASE,
)
# No sheet shows these. Each is given only where it says.
FOR_A_TERMINAL = {
    "commands.where_twice": "cli/",
    "commands.sweep_commas": "cli/",
    "commands.mapping_without_file": "cli/",
    "commands.no_room_for_macros": "cli/",
    "commands.no_workbook": "hosts/programs.py",  # `xlsparing open`
    "commands.no_program": "hosts/programs.py",
    "jobs.pdf_needs_libreoffice": "hosts/calc/pdf.py",  # `xlsparing run --pdf`
    "jobs.pdf_failed": "hosts/calc/pdf.py",
    "commands.unknown_xlwings": "hosts/excel/addin.py",  # a broken installation
}
REMEDIES = (MapColumn("price", "Net"), ChangeSetting("budget", "Budget", "9", ""))
SOURCES = {
    path.relative_to(PACKAGE).as_posix(): path.read_text(encoding="utf-8")
    for path in PACKAGE.rglob("*.py")
}


def stand_in(name, spec):
    if name in ("cure", "cures", "remedy", "remedies", "proposal"):
        return REMEDIES if spec.endswith(("and", "or", "or capital")) else REMEDIES[0]
    value = "Net" if "quoted" in spec else 2
    for word in spec.split():
        if word in ("and", "or", "commas", "semicolons", "pluses"):
            value = (value, value)
    return value


def on_a_sheet(code):
    slots = [(name, spec) for _, name, spec, _ in Formatter().parse(TEMPLATES[code]) if name]
    # Of several slots with one name, the last decides, and the longest format asks the most.
    slots.sort(key=lambda slot: 0 if "|" in slot[1] else 1 + len(slot[1]))
    return RENDERER.words(Phrase(code, **{name: stand_in(name, spec) for name, spec in slots}))


def texts_in(source):
    """Its strings of several words, other than docstrings."""
    nodes = list(ast.walk(ast.parse(source)))
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    constants = (n.value for n in nodes if isinstance(n, ast.Constant) and n not in docstrings)
    return [text for text in constants if isinstance(text, str) and " " in text]


def test_no_message_speaks_of_a_release_our_trials_or_a_terminal():
    assert {code for code in TEMPLATES if OUT_OF_PLACE.search(on_a_sheet(code))} == set(
        FOR_A_TERMINAL
    )


@pytest.mark.parametrize(("code", "place"), FOR_A_TERMINAL.items())
def test_a_message_for_a_terminal_is_given_nowhere_else(code, place):
    assert all(path.startswith(place) for path, text in SOURCES.items() if f'"{code}"' in text)


def test_no_hint_report_or_note_speaks_of_them_either():
    found = [
        (path, text)
        for path, source in SOURCES.items()
        if not path.startswith(("cli/", "hosts/"))
        for text in texts_in(source)
        if OUT_OF_PLACE.search(text)
    ]
    assert found == []
