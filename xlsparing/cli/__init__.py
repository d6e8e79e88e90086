"""The command line. Each command imports what it needs when it runs, so `--help` is quick."""

import atexit
import gc
import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from xlsparing import __version__, studies
from xlsparing.checks import Check, InputError
from xlsparing.hosts.collector import collect_seldom

BAD_INPUT = 2
BROKEN_LINK = 1
_EXAMPLES = {
    "--set": "budget=160000",
    "--map": 'price="Unit cost"',
    "--where": "Plant=1000,2000",
    "--sweep": "budget=100000,200000",
}

app = typer.Typer(
    help="Aircraft spare-parts planning: what to buy, what availability it gives, which units "
    "to watch and how fast to repair. Start with: xlsparing demo",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

StudyName = Annotated[str, typer.Argument(metavar="STUDY", help=", ".join(studies.NAMES) + ".")]
Mappings = Annotated[
    list[str] | None,
    typer.Option("--map", metavar="COLUMN=HEADING", help="Read a column from this heading."),
]
Filters = Annotated[
    list[str] | None,
    typer.Option("--where", metavar="HEADING=A,B", help="Read only the rows with these values."),
]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Give a setting.")
]
Files = Annotated[
    list[Path], typer.Argument(metavar="FILE...", help="A template, or your own files.")
]


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"xlsparing {__version__}")
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version.")
    ] = False,
) -> None:
    """Options that come before a command."""


@app.command()
def demo(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where to write.")] = Path("demo"),
) -> None:
    """Write every template, solved, and say what each found."""
    from xlsparing.cli import workbooks

    workbooks.demo(folder)


@app.command()
def new(
    study: StudyName,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The workbook to write.")],
    portable: Annotated[
        bool,
        typer.Option("--portable", help="An .xlsx with no macros, for use without the add-in."),
    ] = False,
    data: Annotated[
        list[Path] | None,
        typer.Option(
            "--from",
            metavar="DATA",
            help="Fill it from your own file, or another study's workbook.",
        ),
    ] = None,
    mappings: Mappings = None,
    filters: Filters = None,
    settings: Settings = None,
) -> None:
    """Write a study's template."""
    from xlsparing.cli import workbooks

    mapping = _mapping(mappings, filters)
    with _asking(mapping):
        workbooks.new(study, file, data or [], portable, mapping, _pairs("--set", settings))


@app.command()
def refresh(
    workbook: Annotated[Path, typer.Argument(metavar="WORKBOOK", help="A filled-in template.")],
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="The newer data.")],
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="NEW.xlsm", help="The workbook to write.")
    ],
    mappings: Mappings = None,
    filters: Filters = None,
) -> None:
    """Copy a workbook with newer data, keeping its settings, mapping and your own columns."""
    from xlsparing.cli import workbooks

    mapping = _mapping(mappings, filters)
    with _asking(mapping):
        workbooks.refresh(workbook, files, output, mapping)


@app.command()
def run(
    study: StudyName,
    files: Files,
    settings: Settings = None,
    mappings: Mappings = None,
    filters: Filters = None,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="OUT.xlsx", help="Write the results as a workbook."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the results as JSON.")] = False,
    sweep: Annotated[
        list[str] | None,
        typer.Option("--sweep", metavar="KEY=V1,V2", help="Compare several values of a setting."),
    ] = None,
    pdf: Annotated[
        Path | None,
        typer.Option(
            "--pdf", metavar="OUT.pdf", help="Write the pages for finance. Needs LibreOffice."
        ),
    ] = None,
    purchasing: Annotated[
        Path | None,
        typer.Option("--purchasing", metavar="OUT", help="Write what to order, as .xlsx or .csv."),
    ] = None,
) -> None:
    """Run a study. The input is never changed."""
    from xlsparing.cli import workbooks

    given, mapping = _pairs("--set", settings), _mapping(mappings, filters)
    with _asking(mapping, json_for=study if as_json else ""):
        swept = _pairs("--sweep", sweep)
        workbooks.run(study, files, given, mapping, output, as_json, swept, pdf, purchasing)


@app.command()
def inspect(
    study: StudyName, files: Files, mappings: Mappings = None, filters: Filters = None
) -> None:
    """Show how each column is read, even in a file that a run refuses."""
    from xlsparing.cli import inspection

    inspection.inspect(study, files, _mapping(mappings, filters))


@app.command()
def install() -> None:
    """Install the add-in, for this user, in Excel and Calc where they are found."""
    _set_up("install")


@app.command()
def uninstall() -> None:
    """Remove what install added."""
    _set_up("uninstall")


@app.command()
def doctor() -> None:
    """Check each link between the spreadsheet and Python, and give the cure for a broken one."""
    _set_up("diagnose")


@app.command("open")
def open_file(file: Annotated[Path, typer.Argument(metavar="FILE")]) -> None:
    """Open a workbook in Excel, or else in Calc."""
    from xlsparing.hosts import programs

    programs.open_workbook(file)


def _set_up(action: str) -> None:
    from xlsparing.cli import installation

    if not installation.run_action(action):
        raise typer.Exit(BROKEN_LINK)


@contextmanager
def _asking(mapping: Mapping[str, str], json_for: str = "") -> Iterator[None]:
    """End a command that stops on questions with the command that answers them.

    If the results of the study `json_for` were wanted as JSON, so are its questions.
    """
    try:
        yield
    except InputError as error:
        if not error.proposal:
            raise
        from xlsparing.cli import questions, terminal
        from xlsparing.files import json_output

        typed = questions.Invocation(sys.argv[1:], mapping)
        if json_for:
            command = questions.ready_command(error.checks, typed)
            json_output.write_questions(json_for, error, command, sys.stdout)
        print(terminal.printable(questions.refusal(error.checks, typed)), file=sys.stderr)
        raise typer.Exit(BAD_INPUT) from None


def _mapping(mappings: list[str] | None, filters: list[str] | None) -> dict[str, str]:
    from xlsparing.tables.headings.mapping import where_lines

    where = _pairs("--where", filters)
    if len(where) < len(filters or []):
        raise InputError(Check.error("commands.where_twice", example="Plant=A,B"))
    return _pairs("--map", mappings) | where_lines(where)


def _pairs(option: str, given: list[str] | None) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for text in given or []:
        key, equals, value = (part.strip() for part in text.partition("="))
        if not equals or not key:
            example = _EXAMPLES[option]
            raise InputError(
                Check.error("commands.no_pair", option=option, text=text, sign="=", example=example)
            )
        pairs[key] = value
    return pairs


def write_any_letter() -> None:
    """Write UTF-8 to a pipe or file, where Windows would use a code page of few letters."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=stream.encoding if chosen else "utf-8", errors="replace")


def main() -> None:
    """Run a command. Bad input ends in its messages and exit code 2, never a traceback."""
    write_any_letter()
    collect_seldom()
    atexit.register(gc.freeze)  # or Python would search all of pandas for cycles as it ends
    try:
        app(prog_name="xlsparing")
    except InputError as error:
        message = str(error)
    except OSError as error:
        from xlsparing.files.saving import system_error

        message = str(system_error(error))
    except MemoryError:
        message = str(Check.error("general.no_memory"))
    else:
        return
    # Only now has the exception let go of the memory that the run held.
    from xlsparing.cli.terminal import printable

    print(printable(message), file=sys.stderr)
    sys.exit(BAD_INPUT)
