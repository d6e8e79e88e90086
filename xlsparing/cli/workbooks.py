"""The commands that read and write workbooks."""

import re
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from xlsparing import studies
from xlsparing.checks import Check, InputError
from xlsparing.cli import terminal
from xlsparing.commands import requests
from xlsparing.commands.run_files import run_files
from xlsparing.files import json_output


def demo(folder: Path) -> None:
    """Write each study's solved template into `folder`."""
    from xlsparing.commands.demo import write_demo
    from xlsparing.hosts.excel.forwarding import vba_project

    for each in write_demo(requests.WriteDemo(folder, vba_project)):
        terminal.say(f"{each.path.stem}: {each.question}", "bold")
        terminal.say(f"  {each.answer}\n  {each.path}\n")
    terminal.say("To try one, change its inputs and press its button: xlsparing open FILE")


def new(
    study: str,
    path: Path,
    data: Sequence[Path],
    portable: bool,
    mapping: Mapping[str, str],
    settings: Mapping[str, str],
) -> None:
    """Write a template, but never over a file that may hold someone's work."""
    from xlsparing.commands.templates import import_data, new_template
    from xlsparing.hosts.excel.forwarding import vba_project

    if mapping and not data:
        raise InputError(Check.error("commands.mapping_without_file"))
    if not path.suffix and not path.is_dir():
        path = path.with_suffix(".xlsx" if portable else ".xlsm")
    if path.is_file():
        raise InputError(_exists(path))
    if path.suffix.lower() == ".xlsx" and not portable:
        raise InputError(Check.error("commands.no_room_for_macros", path=str(path)))
    file = requests.TemplateFile(path, vba_project, portable)
    with terminal.showing_progress():
        if data:
            request = requests.ImportData(study, file, data, mapping, settings, strict=True)
            written = import_data(request)
        else:
            written = new_template(requests.NewTemplate(study, file, settings))
    terminal.show_checks(written.checks)
    terminal.say(f"Wrote {path}")
    if written.asks:
        terminal.say(
            "It opens on its Import sheet, where one button accepts the likeliest answers."
        )


def refresh(workbook: Path, files: Sequence[Path], path: Path, mapping: Mapping[str, str]) -> None:
    """Write a refreshed copy of a workbook, but never over a file."""
    from xlsparing.commands.refresh_file import refresh_file
    from xlsparing.hosts.excel.forwarding import vba_project

    if path.is_file():
        raise InputError(_exists(path))
    file = requests.TemplateFile(path, vba_project, portable=path.suffix.lower() == ".xlsx")
    with terminal.showing_progress():
        written = refresh_file(requests.RefreshFile(workbook, files, file, mapping))
    terminal.say(written.message)


def run(
    study: str,
    files: Sequence[Path],
    settings: Mapping[str, str],
    mapping: Mapping[str, str],
    output: Path | None,
    as_json: bool,
    sweep: Mapping[str, str],
    pdf: Path | None = None,
    purchasing: Path | None = None,
) -> None:
    """Run a study, and print or save its result."""
    studies.load(study)  # first, so that a slow import is not shown as long work
    swept = {name: _sweep_values(name, values) for name, values in sweep.items()}
    brief = not (output or as_json or pdf or purchasing)
    pdf_file = _pdf_file(pdf) if pdf else None
    request = requests.RunFiles(
        study, files, settings, mapping, swept, output, brief, pdf_file, purchasing
    )
    with terminal.showing_progress():
        solved = run_files(request)
    kept = [f"The file that was at {path} is kept as {copy}" for path, copy in solved.kept.items()]
    if as_json:
        for remark in (*solved.remarks, *kept):
            print(terminal.printable(remark), file=sys.stderr)
        json_output.write(solved.result, sys.stdout)
        return
    terminal.show_result(solved.result)
    wrote = f"Wrote {output}" if output else "For all the results, add -o FILE.xlsx or --json."
    for remark in (wrote, *solved.remarks, *kept):
        terminal.say(remark)


def _pdf_file(path: Path) -> requests.PdfFile:
    from xlsparing.hosts.calc.pdf import converter

    return requests.PdfFile(path, converter())


def _exists(path: Path) -> Check:
    return Check.error("commands.output_exists", path=str(path))


def _sweep_values(name: str, text: str) -> list[str]:
    values = [value.strip() for value in text.split(",")]
    if any(re.fullmatch(r"0\d\d", value) for value in values):
        raise InputError(Check.error("commands.sweep_commas", given=f"{name}={text}"))
    return values
