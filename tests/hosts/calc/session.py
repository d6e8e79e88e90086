"""A real Calc on a private screen and profile, which leaves no process behind."""

import ctypes
import itertools
import os
import shutil
import signal
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager, suppress
from pathlib import Path
from unittest import mock

import pytest

from tests.hosts.calc.remote import WATCHDOG_SECONDS, Bridge
from xlsparing.hosts.calc import installation, oxt, soffice
from xlsparing.hosts.calc.extension.short_cuts import MAX_TERMS

LONG = 2 * MAX_TERMS  # a pipeline that only the worker answers for
MARKS = [pytest.mark.calc, pytest.mark.xdist_group("calc")]
SYSTEM_PYTHON = "/usr/bin/python3"
PR_SET_PDEATHSIG = 1
SCREEN = (1400, 900)
USE_SETTING = 3  # MacroExecMode.USE_CONFIG: the profile's default, as when a planner opens a file
FILTERS = {
    ".xlsm": "Calc MS Excel 2007 VBA XML",
    ".xlsx": "Calc MS Excel 2007 XML",
    ".ods": "calc8",
}


def missing():
    """What these tests need and this computer lacks, or ""."""
    if sys.platform != "linux":
        return "Linux"
    if not soffice.program("soffice"):
        return "LibreOffice Calc"
    if (
        not shutil.which(SYSTEM_PYTHON)
        or subprocess.run([SYSTEM_PYTHON, "-c", "import uno"]).returncode
    ):
        return "python3-uno"
    return ", ".join(tool for tool in ("Xvfb", "xdotool") if not shutil.which(tool))


@contextmanager
def private_profile(folder):
    """Inside the block, LibreOffice keeps its settings and all extensions in `folder`."""
    settings = folder / "profile" / "user" / "registrymodifications.xcu"
    if not settings.exists():
        settings.parent.mkdir(parents=True)
        shutil.copy(Path(__file__).with_name("registrymodifications.xcu"), settings)
        (folder / "shared" / "cache").mkdir(parents=True)
    variables = {
        "UserInstallation": (folder / "profile").as_uri(),
        "UNO_SHARED_PACKAGES": (folder / "shared").as_uri(),
        "UNO_SHARED_PACKAGES_CACHE": (folder / "shared" / "cache").as_uri(),
        "SAL_USE_VCLPLUGIN": "gen",
        "LC_ALL": "C.UTF-8",
    }
    with mock.patch.dict(os.environ, variables):
        yield


def install(folder, **appended):
    """Install in a private profile, appending code to the extension's modules of these names."""
    files = oxt.contents()
    for module, code in appended.items():
        files[f"pythonpath/xlsparing_calc/{module}.py"] += code
    with private_profile(folder), mock.patch.object(oxt, "contents", lambda: files):
        (diagnosis,) = installation.install()
    assert diagnosis.ok, diagnosis


def until(condition):
    """Wait for a true value, and give it."""
    deadline = time.monotonic() + WATCHDOG_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return value


def _end_with_parent():
    """Even if pytest itself is killed, the screen ends, and Calc with it."""
    ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, int(signal.SIGTERM))


class Calc:
    """Starts with the profile in `folder`. `variables` are added to its environment."""

    def __init__(self, folder, cwd=None, **variables):
        with private_profile(folder):
            self.environment = soffice.environment() | variables
        self._cwd = cwd
        self._processes = []

    def __enter__(self):
        try:
            self._start()
        except BaseException:
            self.kill()
            raise
        return self

    def __exit__(self, *_):
        self.kill()

    def _start(self):
        size = "{}x{}x24".format(*SCREEN)
        screen = self._spawn(
            "Xvfb",
            "-displayfd",
            "1",
            "-nolisten",
            "tcp",
            "-screen",
            "0",
            size,
            stdout=subprocess.PIPE,
        )
        self.environment["DISPLAY"] = f":{int(screen.stdout.readline())}"
        pipe = f"xlsparing{uuid.uuid4().hex}"
        options = ("--norestore", "--nologo", "--nodefault", "--nolockcheck")
        self.soffice = self._spawn(
            soffice.program("soffice"), *options, f"--accept=pipe,name={pipe};urp;"
        )
        bridge = Bridge(SYSTEM_PYTHON, self.environment, self.kill)
        self._processes.append(bridge.process)
        self.office = bridge.root
        self.office.connect(pipe)
        self.desktop = self.office.service("frame.Desktop")
        self._keeper = self.new(Hidden=True)  # Calc would quit with its last document
        self._keeper.setTitle("keeper")

    def _spawn(self, *command, **options):
        options |= {"start_new_session": True, "preexec_fn": _end_with_parent}
        process = subprocess.Popen(command, env=self.environment, cwd=self._cwd, **options)
        self._processes.append(process)
        return process

    def kill(self):
        while self._processes:
            with self._processes.pop() as process, suppress(ProcessLookupError):
                # Xvfb, the first, tidies its socket away if it is asked politely.
                os.killpg(process.pid, signal.SIGKILL if self._processes else signal.SIGTERM)

    @property
    def alive(self):
        return bool(self._processes) and self.soffice.poll() is None

    @property
    def version(self):
        provider = self.office.service("configuration.ConfigurationProvider")
        product = provider.createInstanceWithArguments(
            "com.sun.star.configuration.ConfigurationAccess",
            self.named(nodepath="/org.openoffice.Setup/Product"),
        )
        return tuple(map(int, product.getByName("ooSetupVersion").split(".")))

    def named(self, **values):
        return [self.office.named(name, value) for name, value in values.items()]

    def new(self, **options):
        return self.desktop.loadComponentFromURL(
            "private:factory/scalc", "_blank", 0, self.named(**options)
        )

    def open(self, path, **options):
        """Open a file, and press OK if Calc says that its macros are disabled."""
        named = self.named(MacroExecutionMode=USE_SETTING, **options)
        load = self.desktop.loadComponentFromURL
        loading = self.office.begin(load, path.as_uri(), "_blank", 0, named)
        self.said_on_opening = []
        until(lambda: self.said_on_opening.extend(self.dismiss()) or loading.done())
        document = loading.result()
        self.maximise(document)
        return document

    def maximise(self, document):
        document.CurrentController.Frame.ContainerWindow.setPosSize(0, 0, *SCREEN, 15)
        self.settle()

    def save_as(self, document, path):
        document.storeAsURL(path.as_uri(), self.named(FilterName=FILTERS[path.suffix]))
        self.settle()

    def documents(self):
        return {d.Title: d for d in self.desktop.Components if d.Title != "keeper"}

    def close_all(self):
        self.dismiss()
        for document in self.documents().values():
            document.close(True)

    def settle(self):
        """Let the main thread do what is waiting, and what that leaves waiting."""
        for _ in range(2):
            self.office.wait_for_main_thread()

    def dispatch(self, document, command, **arguments):
        helper, frame = (
            self.office.service("frame.DispatchHelper"),
            document.CurrentController.Frame,
        )
        helper.executeDispatch(frame, command, "", 0, self.named(**arguments))

    def command(self, document, name, **paths):
        """Choose a command of our menu, and wait. Gives the text of its message box, if any."""
        self.dispatch(document, f"org.xlsparing:{name}", **{k: str(v) for k, v in paths.items()})
        return self.finish()

    @property
    def busy(self):
        return self.office.is_enabled(self._keeper.CurrentController.Frame, "org.xlsparing:stop")

    def finish(self):
        said = []
        until(lambda: said.extend(self.dismiss()) or not self.busy)
        return "\n".join(said)

    def dismiss(self):
        """Close the message boxes, and give their texts."""
        said = []
        for box in self.office.message_boxes():
            texts = (text for role in ("STATIC", "TEXT") for text in self.office.find(box, role))
            said += [text.Text for text in texts]
            self.office.find(box, "PUSH_BUTTON")[0].doAccessibleAction(0)
            self.settle()
        return said

    def xdotool(self, *arguments):
        command = ["xdotool", *map(str, arguments)]
        said = subprocess.check_output(command, env=self.environment, timeout=WATCHDOG_SECONDS)
        return said.decode().strip()

    def click(self, document, caption, sheet="Start"):
        """Press a form button with the real pointer."""
        controller = document.CurrentController
        controller.setActiveSheet(document.Sheets.getByName(sheet))
        controller.setFirstVisibleRow(0)
        controller.setFirstVisibleColumn(0)
        self.settle()
        (shape,) = [s for s in controller.ActiveSheet.DrawPage if s.Control.Label == caption]
        control = controller.getControl(shape.Control)
        pointer, wiggle = self.office.watch_pointer(control), itertools.cycle((10, 11))

        def is_under_pointer():  # not before the window has been drawn
            corner = control.AccessibleContext.getLocationOnScreen()
            self.xdotool("mousemove", corner.X + next(wiggle), corner.Y + 10)
            self.office.service("awt.Toolkit").processEventsToIdle()
            return pointer.inside

        self.xdotool("mousemove", 0, 0)
        until(is_under_pointer)
        # A window manager would have given the focus. Without it, the first click does only that.
        self.xdotool("windowfocus", "--sync", self.xdotool("getmouselocation").rpartition(":")[2])
        self.office.service("awt.Toolkit").processEventsToIdle()
        commands = self.office.count_commands(controller.Frame)
        self.xdotool("sleep", 0.3, "mousedown", 1, "sleep", 0.1, "mouseup", 1)
        until(lambda: self.office.commands > commands)
        return self.finish()

    def screenshot(self, path):
        subprocess.run(["import", "-window", "root", path], env=self.environment, check=True)

    def workers(self):
        """The process ids of this Calc's workers, oldest first."""
        found = []
        for entry in Path("/proc").glob("[0-9]*"):
            with suppress(OSError):
                ours = os.getpgid(int(entry.name)) == self.soffice.pid
                if ours and b"hosts.calc.worker" in (entry / "cmdline").read_bytes():
                    found.append(int(entry.name))
        return sorted(found)
