"""Turns a workbook into a PDF with LibreOffice, where no window of it need be open."""

import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from xlsparing.checks import Check, InputError, Phrase
from xlsparing.hosts.calc import soffice

TIMEOUT_SECONDS = 180


def converter() -> Callable[[bytes], bytes]:
    """The function from an .xlsx to its PDF. Without LibreOffice, this is refused at once."""
    program = soffice.program("soffice")
    if program is None:
        raise InputError(Check.error("jobs.pdf_needs_libreoffice"))
    return partial(_convert, program)


def _convert(program: Path, workbook: bytes) -> bytes:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        draft, made = folder / "pages.xlsx", folder / "pages.pdf"
        draft.write_bytes(workbook)
        # With the planner's own profile, the work would be handed to any Calc that is open.
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        options = (profile, "--headless", "--norestore", "--convert-to", "pdf", "--outdir", folder)
        process = soffice.start(program, *options, draft)
        try:
            cause = Phrase("jobs.pdf_exit", status=process.wait(TIMEOUT_SECONDS))
        except subprocess.TimeoutExpired:
            cause = Phrase("jobs.pdf_too_slow", seconds=TIMEOUT_SECONDS)
        else:
            if made.is_file():
                return made.read_bytes()
        finally:
            _end(process)
    raise InputError(Check.error("jobs.pdf_failed", cause=cause))


def _end(process: "subprocess.Popen[bytes]") -> None:
    """The program that was started is only a launcher, so its children are ended too."""
    if process.poll() is None:
        if sys.platform != "win32":
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
        process.kill()
        process.wait()
