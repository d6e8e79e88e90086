"""The last result that was solved in this process, for the next command on the same inputs."""

import datetime as dt
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, partial

from xlsparing import progress
from xlsparing.commands.digest import digest
from xlsparing.studies.framework.run import Run
from xlsparing.studies.framework.study import Inputs, Result, Study
from xlsparing.workbook.results.freshness import Snapshot


@dataclass(frozen=True, eq=False)
class KeptRun:
    """A workbook's whole run, with its scenarios and simulation, and the cells that it read."""

    run: Run
    inputs: Snapshot


_last: dict[str, Result] = {}
_kept: dict[tuple[str, str], KeptRun] = {}


class _UnwantedError(Exception):
    """A command has come for other inputs than those that are being solved ahead."""


class _Ahead(threading.Thread):
    """Work that the next command is likely to ask for. If not, it ends at its next report."""

    current: "_Ahead | None" = None

    def __init__(self, work: Callable[[], object]) -> None:
        super().__init__(daemon=True)
        self.work = work
        self.key = ""  # of the inputs that it solves, once it has read them
        self.wanted: str | None = None  # of those that a command is waiting for

    def run(self) -> None:
        # Whatever fails here fails again in the command that needs it, which can say so.
        with suppress(Exception), progress.reporting(self._check):
            self.work()

    def _check(self, stage: str, done: float) -> None:
        if self.key and self.wanted not in (None, self.key):
            raise _UnwantedError


def remembering(study: Study) -> Study:
    """The study, which now gives its last result again for the same inputs."""
    return replace(study, solve=partial(_solve, study))


def keep_run(name: str, run: Run, inputs: Snapshot) -> None:
    """Hold the run that a workbook's record knows by this `name`, in place of any other."""
    _kept.clear()
    _kept[run.result.study, name] = KeptRun(run, inputs)


def kept_run(study: str, name: str) -> KeptRun | None:
    """That run, unless another has been solved since."""
    return _kept.get((study, name))


def work_ahead(work: Callable[[], object]) -> None:
    """Start `work`, which solves a `remembering` study, while the host is busy."""
    _wait_for("")
    _Ahead.current = _Ahead(work)
    _Ahead.current.start()


def _wait_for(key: str) -> None:
    """Let any work ahead finish if it is on these inputs, and otherwise end it."""
    if ahead := _Ahead.current:
        ahead.wanted = key
        ahead.join()
        _Ahead.current = None


def _solve(study: Study, inputs: Inputs) -> Result:
    # A whole result serves a brief run too. The day counts, as a run may take it for its date.
    key = digest((study.name, dt.date.today(), replace(inputs, brief=False)))
    if isinstance(thread := threading.current_thread(), _Ahead):
        thread.key = key
    else:
        _wait_for(key)
    if key in _last:
        return _last[key]
    if inputs.brief:
        return study.solve(inputs)
    _last.clear()
    _kept.clear()
    result = study.solve(inputs)
    _last[key] = replace(result, reports=cache(result.reports))
    return _last[key]
