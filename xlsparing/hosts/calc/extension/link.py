"""Starts a worker, asks it things, and replaces it when it dies or falls silent."""

from __future__ import annotations

import os
import pickle
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .messages import Evaluate, Job, Reply

PROTOCOL = 4
TIMEOUT_SECONDS = 20.0
START_SECONDS = 90.0  # a virus scanner can make the first import of scipy very slow
SECONDS_A_BYTE = 5e-6  # a large request earns more time
REST_SECONDS = 30.0
_BROKEN = (OSError, EOFError, ValueError, pickle.UnpicklingError)


class UserError(Exception):
    """Something cannot be done. The text is for the planner."""


class WorkerError(UserError):
    """The worker did not start, died or hung."""

    def __init__(self, cause: str) -> None:
        super().__init__(f"xlsparing's Python {cause}\n\nTo find the cure, run: xlsparing doctor")
        self.cause = cause


class Link:
    """One worker, started when first needed. One thread asks at a time; any may `stop` it."""

    def __init__(self, python: str) -> None:
        self._python = python
        self._timeout = _timeout()
        self._process: Any = None
        self._deadline: float | None = None
        self._hung = False
        self._stopped = False
        self._failures = 0
        self._last_failure = (0.0, "")
        self._lock = threading.RLock()

    def ask(
        self, request: Evaluate | Job, listener: Callable[[str, float], None] | None = None
    ) -> Any:
        """The worker's answer. If the worker fails, a fresh one is asked once more."""
        message = pickle.dumps(request, PROTOCOL)
        with self._lock:
            # Otherwise each of ten thousand cells would wait for its own failure.
            if self._failures > 1 and time.monotonic() < self._last_failure[0] + REST_SECONDS:
                raise WorkerError(self._last_failure[1])
            for _ in range(2):
                self._raise_if_stopped()
                try:
                    if self._process is None:
                        self._start()
                    return self._exchange(message, listener)
                except _BROKEN as error:
                    cause = self._reap(error)
                finally:
                    self._deadline = None
            self._raise_if_stopped()
            self._failures += 1
            self._last_failure = (time.monotonic(), cause)
            raise WorkerError(cause)

    def ask_if_idle(self, request: Evaluate | Job) -> Any:
        """The same, or None at once if the worker is busy or has not been started."""
        if self._process is None or self._stopped or not self._lock.acquire(blocking=False):
            return None
        try:
            return self.ask(request)
        finally:
            self._lock.release()

    def warm_up(self, request: Evaluate | Job) -> None:
        """Start the worker in the background, with a request that makes it load what it needs."""

        def ask() -> None:
            with suppress(UserError):  # whoever next needs the worker hears of it
                self.ask(request)

        if self._process is None:
            threading.Thread(target=ask, daemon=True).start()

    def forgive(self) -> None:
        """Let the next request try again at once, whatever has failed or been stopped before."""
        self._failures, self._stopped = 0, False

    def stop(self) -> None:
        """End the worker, and refuse the request in hand, or on its way, until forgiven."""
        self._stopped = True
        process = self._process
        if process is not None:
            process.kill()
            process.wait()

    def _raise_if_stopped(self) -> None:
        if self._stopped:
            raise UserError("Stopped. The workbook is as it was.")

    def _start(self) -> None:
        self._hung = False
        self._stderr: IO[bytes] = tempfile.TemporaryFile()  # noqa: SIM115 (see _reap)
        # -E and -P keep the environment and the current folder off the module path.
        self._process = subprocess.Popen(
            [self._python, "-E", "-P", "-X", "utf8", "-m", "xlsparing.hosts.calc.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._stderr,
            cwd=Path(self._python).parent,
            env=_environment(),
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._deadline = time.monotonic() + max(START_SECONDS, self._timeout)
        threading.Thread(target=self._watch, args=(self._process,), daemon=True).start()
        pickle.load(self._process.stdout)

    def _exchange(self, message: bytes, listener: Callable[[str, float], None] | None) -> Any:
        timeout = self._timeout + SECONDS_A_BYTE * len(message)
        self._deadline = time.monotonic() + timeout
        self._process.stdin.write(message)
        self._process.stdin.flush()
        while True:
            reply: Reply = pickle.load(self._process.stdout)
            self._failures = 0
            if reply[0] == "answer":
                return reply[1]
            if reply[0] == "refusal":
                raise UserError(reply[1])
            if reply[0] == "progress" and listener:
                listener(*reply[1])
            self._deadline = time.monotonic() + timeout

    def _watch(self, process: Any) -> None:
        """A pipe has no time limit on Windows, so a late worker is killed, which ends the read."""
        while process.poll() is None:
            deadline = self._deadline
            if deadline is not None and time.monotonic() > deadline:
                self._hung = True
                process.kill()
            time.sleep(0.25)

    def _reap(self, error: Exception) -> str:
        """Clear away a failed worker, and say what became of it."""
        process, self._process = self._process, None
        with self._stderr as stderr:
            if process is None:
                return f"could not be started from {self._python}: {error}"
            process.kill()
            process.wait()
            for pipe in (process.stdin, process.stdout):
                with suppress(OSError):
                    pipe.close()
            stderr.seek(0)
            last_line = stderr.read().decode(errors="replace").strip().splitlines()[-1:]
        if self._hung:
            return f"gave no answer for {self._timeout:g} seconds."
        return " ".join(["ended unexpectedly.", *last_line])


def _timeout() -> float:
    try:
        return max(1.0, float(os.environ["XLSPARING_PATIENCE"]))
    except (KeyError, ValueError):
        return TIMEOUT_SECONDS


def _environment() -> dict[str, str]:
    """Without what LibreOffice sets for its own Python and libraries."""
    foreign = ("PYTHON", "LD_LIBRARY_PATH", "DYLD_", "__PYVENV_LAUNCHER__")
    return {name: value for name, value in os.environ.items() if not name.startswith(foreign)}
