"""Builds the extension (.oxt) from the declared functions and studies, for this interpreter."""

import json
import sys
import zipfile
import zlib
from collections.abc import Iterable, Mapping
from pathlib import Path
from string import Template
from typing import TYPE_CHECKING
from xml.sax.saxutils import escape

from xlsparing import __version__, studies
from xlsparing.hosts.accelerators import accelerators

if TYPE_CHECKING:
    from xlsparing.functions.declaration import Function

IDENTIFIER = "org.xlsparing.calc"
HERE = Path(__file__).parent
ROWS = "sequence<sequence<any> >"
SEPARATOR = ("", "private:separator")

Item = tuple[str, "str | list[Item]"]  # a title, and its address or its submenu


def contents() -> dict[str, str]:
    """Every file of the extension, by its path inside it."""
    files = _sources()
    description = Template(files["description.xml"])
    files["description.xml"] = description.substitute(identifier=IDENTIFIER, version=version())
    return files


def version() -> str:
    """Our version, then a checksum that changes with the code, the functions or the interpreter."""
    return f"{__version__}.{zlib.crc32(json.dumps(_sources(), sort_keys=True).encode())}"


def write_extension(path: Path, files: Mapping[str, str]) -> None:
    """Pack `files` as an .oxt."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in sorted(files.items()):
            archive.writestr(name, text)


def _sources() -> dict[str, str]:
    # Imported late, because it loads scipy, and `doctor` has to work when that cannot load.
    from xlsparing.functions.catalogue import FUNCTIONS

    package = HERE / "package"
    files = {
        path.relative_to(package).as_posix(): path.read_text("utf-8")
        for path in package.rglob("*.*")
    }
    for name, values in {
        "XFunctions.idl": {"methods": "\n".join(map(_method, FUNCTIONS.values()))},
        "CalcAddIns.xcu": {"functions": "".join(map(_wizard_help, FUNCTIONS.values()))},
        "Addons.xcu": {"menu": _menu_items(_menu())},
    }.items():
        files[name] = Template(files[name]).substitute(values)
    for path in (HERE / "extension").glob("*.py"):
        folder = "" if path.name == "component.py" else "pythonpath/xlsparing_calc/"
        files[folder + path.name] = path.read_text("utf-8")
    files["pythonpath/xlsparing_calc/configuration.json"] = json.dumps(
        {
            "python": sys.executable,
            "elementwise": [name for name, f in FUNCTIONS.items() if f.elementwise],
            "functions": {name: _zero_is_not_default(f) for name, f in FUNCTIONS.items()},
        }
    )
    return files


def _zero_is_not_default(function: "Function") -> list[int]:
    """The places of the optional arguments for which a blank and a zero differ."""
    return [
        place
        for place, argument in enumerate(function.arguments)
        if argument.optional and argument.default != 0
    ]


def _method(function: "Function") -> str:
    arguments = ", ".join(
        f"[in] {'any' if argument.optional else ROWS} a{place}"
        for place, argument in enumerate(function.arguments)
    )
    return f"        {ROWS} {function.name}({arguments});"


def _wizard_help(function: "Function") -> str:
    arguments = (
        _fragment("argument", key=f"a{place}", name=argument.name, help=argument.help)
        for place, argument in enumerate(function.arguments)
    )
    return _fragment("function", arguments, name=function.name, help=function.help)


def _menu() -> list[Item]:
    def item(title: str, command: str) -> Item:
        return title, f"org.xlsparing:{command}"

    jobs = zip(studies.JOBS, _with_accelerators(studies.JOBS.values()), strict=True)
    what_if = [
        item("~Scenarios", "scenarios"),
        item("Si~mulate", "simulate"),
        item("~Another question…", "another"),
    ]
    send = [
        item("PDF for ~finance…", "pdf"),
        item("File for ~purchasing…", "purchasing"),
        item("~Export results…", "export"),
        item("~Share…", "share"),
    ]
    workbook = [
        item("~Show all sheets", "showall"),
        item("~Clear example", "clear"),
        item("~Import this sheet…", "sheet"),
    ]
    return [
        ("~New", [item(title, f"new/{study}") for study, title in jobs]),
        item("~Import…", "import"),
        item("Re~fresh…", "refresh"),
        SEPARATOR,
        item("~Run", "run"),
        item("~Explain", "explain"),
        item("St~op", "stop"),
        SEPARATOR,
        ("~What if", what_if),
        ("~Send", send),
        ("Work~book", workbook),
        ("~Help", [item("~Help", "help"), item("~Self-test", "selftest")]),
    ]


def _with_accelerators(titles: Iterable[str]) -> list[str]:
    return [title[:at] + "~" + title[at:] for title, at in accelerators(titles).items()]


def _menu_items(items: list[Item]) -> str:
    # LibreOffice orders a menu by its nodes' names.
    return "".join(
        _fragment("menu_item", key=f"m{place:02}", title=title, url=target)
        if isinstance(target, str)
        else _fragment("menu_item", [_menu_items(target)], key=f"m{place:02}", title=title, url="")
        for place, (title, target) in enumerate(items)
    )


def _fragment(kind: str, children: Iterable[str] = (), **texts: str) -> str:
    template = Template((HERE / "fragments" / f"{kind}.xml").read_text("utf-8"))
    escaped = {name: escape(text) for name, text in texts.items()}
    return template.substitute(escaped, children="".join(children))
