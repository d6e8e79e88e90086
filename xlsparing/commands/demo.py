"""Writes a constructed airline fleet and every template, solved, and some files to import."""

import io
import re
import zipfile
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import BinaryIO

from xlsparing import studies
from xlsparing.checks import Check, InputError
from xlsparing.commands.demo_files import demo_files
from xlsparing.commands.replies import Demonstration
from xlsparing.commands.requests import Macros, RunWorkbook, WriteDemo
from xlsparing.commands.run import run_workbook
from xlsparing.commands.templates import write_workbook
from xlsparing.files.saving import replacing
from xlsparing.studies.availability import airline
from xlsparing.studies.framework.study import Example, Study
from xlsparing.workbook.drawing.cells import sheet_of
from xlsparing.workbook.form import Form
from xlsparing.workbook.template import builder

AIRLINE = "airline"
_OF_THE_DAY = re.compile(rb' on \d{4}-\d\d-\d\d|\{"text": \d+')


def write_demo(request: WriteDemo) -> Iterator[Demonstration]:
    """Write the workbooks one by one, as they are asked for."""
    folder = request.folder
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            Check.error("commands.folder_not_made", folder=str(folder), cause=error.strerror)
        ) from error
    for name, study in _demonstrations():
        workbook = io.BytesIO()
        example = airline.example() if name == AIRLINE else None
        answer = write_solved(study, request.macros, workbook, example)
        yield Demonstration(_save(folder / f"{name}.xlsm", workbook), study.question, answer)
    for name, about, content in demo_files():
        yield Demonstration(
            _save(folder / name, content), f"{about}, to import", "It is constructed."
        )


def write_solved(
    study: Study, macros: Macros, stream: BinaryIO, example: Example | None = None
) -> str:
    """Write a study's template as it is once its button has been pressed. Gives the answer."""
    *forms, unsolved = builder.draw(study, builder.example_data(study, example))
    update = run_workbook(RunWorkbook([sheet_of(form.page) for form in (*forms, unsolved)]))
    for form in forms:
        form.page.folded = form.page.name in update.hide
    write_workbook(study, [*forms, *map(Form, update.pages)], macros, stream)
    return update.message


def _demonstrations() -> list[tuple[str, Study]]:
    every = [(name, studies.load(name)) for name in studies.NAMES]
    return [(AIRLINE, studies.load("availability")), *every]


def _save(wanted: Path, workbook: io.BytesIO) -> Path:
    """A planner may have saved work in an earlier demonstration, so that one is left alone."""
    paths = (wanted if n == 1 else wanted.with_stem(f"{wanted.stem} {n}") for n in count(1))
    parts = _undated(workbook)
    path = next(p for p in paths if not p.exists() or _undated(p) == parts)
    with replacing(path) as stream:
        stream.write(workbook.getvalue())
    return path


def _undated(workbook: Path | io.BytesIO) -> list[bytes]:
    """A workbook's parts, without the day of the run and the fingerprints that depend on it."""
    try:
        with zipfile.ZipFile(workbook) as archive:
            return [_OF_THE_DAY.sub(b"", archive.read(name)) for name in archive.namelist()]
    except zipfile.BadZipFile:
        return [workbook.read_bytes() if isinstance(workbook, Path) else workbook.getvalue()]
    except OSError:
        return []
