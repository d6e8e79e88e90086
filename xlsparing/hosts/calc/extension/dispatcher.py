"""Takes the menu's and the buttons' addresses, such as `org.xlsparing:run`, to their commands."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import unohelper
from com.sun.star.frame import FeatureStateEvent, XDispatch, XDispatchProvider
from com.sun.star.lang import DisposedException, XInitialization

from . import commands
from .configuration import JOBS, PROTOCOL
from .dialogs import show_message
from .explain import explain
from .office import soon
from .selftest import self_test
from .tasks import Task

COMMANDS: dict[str, Any] = {
    "new": commands.new,
    "import": commands.import_,
    "sheet": commands.import_sheet,
    "refresh": commands.refresh,
    "clear": commands.clear,
    "run": commands.run,
    "simulate": commands.simulate,
    "scenarios": commands.scenarios,
    "another": commands.another_question,
    "pdf": commands.pdf_for_finance,
    "purchasing": commands.file_for_purchasing,
    "showall": commands.show_all,
    "export": commands.export,
    "share": commands.share,
    "explain": explain,
    "selftest": self_test,
    "help": commands.help_,
}
STOP = "stop"

_watchers: list[tuple[Any, Any]] = []


class Dispatcher(unohelper.Base, XInitialization, XDispatchProvider, XDispatch):
    """LibreOffice makes one for a window whenever it meets one of our addresses."""

    def __init__(self, context: Any, *arguments: Any) -> None:
        self.initialize(arguments)

    def initialize(self, arguments: tuple[Any, ...]) -> None:
        self._frame = arguments[0] if arguments else None

    def queryDispatch(self, url: Any, target: str, flags: int) -> Dispatcher | None:
        known = url.Complete.startswith(PROTOCOL) and _parts(url)[0] in (*COMMANDS, STOP)
        return self if known else None

    def queryDispatches(self, requests: Any) -> tuple[Any, ...]:
        return tuple(self.queryDispatch(each.FeatureURL, "", 0) for each in requests)

    def dispatch(self, url: Any, arguments: tuple[Any, ...]) -> None:
        """A macro can pass `Source` and `Destination`, as paths, in place of the file choosers.

        A study after the command, as in `import/reorder`, takes the place of the list of jobs.
        """
        name, *study = _parts(url)
        paths = {a.Name: a.Value for a in arguments if a.Name in ("Source", "Destination")}
        if name == STOP:
            if Task.running:
                JOBS.stop()
        elif Task.running:
            busy = "xlsparing is still working. Wait for it, or choose xlsparing > Stop."
            soon(lambda: show_message(self._frame, busy))
        else:
            task = Task.running = Task(self._frame, _notify_listeners)
            task.study, task.paths = "/".join(study), paths
            _notify_listeners()
            soon(lambda: task.start(COMMANDS[name]))

    def addStatusListener(self, listener: Any, url: Any) -> None:
        _watchers.append((listener, url))
        _notify(listener, url)

    def removeStatusListener(self, listener: Any, url: Any) -> None:
        _watchers[:] = [w for w in _watchers if w[0] != listener or w[1].Complete != url.Complete]


def _parts(url: Any) -> list[str]:
    address: str = url.Complete
    return address[len(PROTOCOL) :].split("/")


def _notify_listeners() -> None:
    for watcher in list(_watchers):
        with suppress(DisposedException):
            _notify(*watcher)


def _notify(listener: Any, url: Any) -> None:
    """Stop is enabled while a command runs, and the others while none does."""
    enabled = (_parts(url)[0] == STOP) == (Task.running is not None)
    listener.statusChanged(FeatureStateEvent(FeatureURL=url, IsEnabled=enabled))
