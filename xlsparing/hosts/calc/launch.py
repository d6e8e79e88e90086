"""Opens a workbook in Calc."""

from pathlib import Path

from xlsparing.checks import Check, InputError
from xlsparing.hosts.calc import installation, soffice


def open_workbook(path: Path) -> None:
    """Show `path` in Calc, and return without waiting for it to close."""
    program = soffice.program("soffice")
    if program is None and soffice.sandbox():
        diagnosis = installation.unusable()
        raise InputError(
            Check.error(
                "commands.libreoffice_unusable", detail=diagnosis.detail, cure=diagnosis.cure
            )
        )
    if program is None:
        raise InputError(Check.error("commands.no_libreoffice"))
    if not path.is_file():
        raise InputError(Check.error("commands.no_file", path=str(path)))
    soffice.start(program, "--calc", path.resolve())
