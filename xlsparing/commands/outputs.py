"""Guards what is already at the path of an output: an input, a template, or someone's work."""

import shutil
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook

from xlsparing.checks import Check, InputError
from xlsparing.files.saving import backup_path, check_destination, replacing
from xlsparing.workbook.template import record, start


def check_output(path: Path, sources: Sequence[Path]) -> None:
    """Results may replace an earlier file, but not the input, and not a template's typed data."""
    check_destination(path, ".xlsx", sources)
    if path.exists() and {start.SHEET, record.SHEET} <= _sheet_names(path):
        raise InputError(Check.error("commands.output_is_template", path=str(path)))


def may_hold_work(path: Path) -> bool:
    """True for anything but an empty file, or results that no program has saved since a run."""
    from xlsparing.workbook.xlsx.long_tables import is_as_written

    if not (path.is_file() and path.stat().st_size):
        return False
    return not (record.SHEET in _sheet_names(path) and is_as_written(path))


def keep_copy(path: Path) -> Path:
    """Copy a file that is about to be replaced, and give the path of that copy."""
    copy = backup_path(path.name, "replaced", [path.absolute().parent])
    with replacing(copy) as stream, path.open("rb") as original:
        shutil.copyfileobj(original, stream)
    shutil.copymode(path, copy)
    return copy


def _sheet_names(path: Path) -> set[str]:
    with suppress(OSError, CalamineError), CalamineWorkbook.from_path(path) as book:
        return set(book.sheet_names)
    return set()
