"""Reads the files or DataFrames that a study is to be run on."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from xlsparing import progress
from xlsparing.checks import Check, InputError
from xlsparing.checks.prose import listed
from xlsparing.commands.handover import demand_from, giver_of_demand
from xlsparing.files.reading import read_sheets, sheet_from_frame
from xlsparing.studies.framework.run import Request
from xlsparing.studies.framework.study import Study
from xlsparing.tables.grid import Cell, Sheet
from xlsparing.workbook.template.contents import classify_sheets

Source = str | os.PathLike[str] | pd.DataFrame
Sources = Source | Sequence[Source] | Mapping[str, pd.DataFrame]

# Files that were read to see what they are, until the command that follows takes them.
_read_ahead: dict[tuple[Path, int, int], list[Sheet]] = {}


def read_ahead(files: Sequence[Path]) -> list[list[Sheet]]:
    """Each file's sheets, which the next `read_sources` then need not read again."""
    stamps = list(map(_stamp, files))
    books = list(map(_read, files))
    _read_ahead.clear()
    _read_ahead.update({s: book for s, book in zip(stamps, books, strict=True) if s})
    return books


def read_sources(
    study: Study, data: Sources, overrides: Mapping[str, Cell], mapping: Mapping[str, str]
) -> Request:
    """Everything that `data` holds for `study`, with `overrides` and `mapping` over its own.

    A later template's settings override an earlier one's.
    """
    read = [(source, _sheets_of(name, source)) for name, source in _named(study, data)]
    plain = [s for _, sheets in read if not giver_of_demand(study, sheets) for s in sheets]
    parts = [_request(study, source, sheets, plain) for source, sheets in read]
    return Request(
        [sheet for part in parts for sheet in part.sheets],
        {name: cell for part in parts for name, cell in part.typed.items()},
        overrides,
        {name: heading for part in parts for name, heading in part.mapping.items()} | dict(mapping),
        [check for part in parts for check in part.checks],
        last=next((part.last for part in parts if part.last is not None), None),
    )


def source_name(files: Sequence[Path]) -> str:
    """What a workbook calls the files that it came from. Their folders stay out of it."""
    return listed([path.name for path in files])


def _named(study: Study, data: Sources) -> list[tuple[str, object]]:
    if isinstance(data, Mapping):
        sheets = {spec.name: spec.sheet for spec in study.tables}
        return [(sheets.get(name, str(name)), source) for name, source in data.items()]
    if isinstance(data, list | tuple):
        return [(f"DataFrame {number}", source) for number, source in enumerate(data, 1)]
    return [("DataFrame", data)]


def _sheets_of(name: str, source: object) -> list[Sheet]:
    if isinstance(source, pd.DataFrame):
        return [sheet_from_frame(name, source)]
    if not isinstance(source, str | os.PathLike):
        raise InputError(Check.error("commands.not_a_source", kind=type(source).__name__))
    return _read(Path(source))


def _read(path: Path) -> list[Sheet]:
    if (stamp := _stamp(path)) and stamp in _read_ahead:
        return _read_ahead.pop(stamp)
    progress.report(f"Reading {path.name}", 0)
    return read_sheets(path)


def _stamp(path: Path) -> tuple[Path, int, int] | None:
    """What changes whenever the file does. None if it cannot be found."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return path.absolute(), status.st_mtime_ns, status.st_size


def _request(study: Study, source: object, sheets: list[Sheet], plain: Sequence[Sheet]) -> Request:
    if not isinstance(source, str | os.PathLike):
        return Request(sheets)
    path = Path(source)
    if giver := giver_of_demand(study, sheets):
        return demand_from(giver, sheets, path.name, study, plain)
    request = classify_sheets(study, sheets).request
    if not request.sheets:
        raise InputError(Check.error("commands.only_results", path=str(path)))
    return request
