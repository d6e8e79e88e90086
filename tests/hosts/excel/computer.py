"""A user's Windows PC or Mac in a folder, and what the add-in's VBA asks of it."""

import os
import shlex
import sys
from pathlib import Path

from pyopenvba.interpreter._objects import VBAObject, method
from pyopenvba.interpreter._values import EMPTY, VBAInt, error

from tests.hosts.excel import com
from tests.hosts.excel.com import WINDOWS, Server
from xlsparing.hosts.excel import exchange, probe
from xlsparing.hosts.excel.machine import Machine


def make_machine(root, mac=False):
    """An empty home, and an environment whose path would trouble a shell or a code page."""
    home = root / "Zoë O'Neil 王"
    quoted = "'more'" if WINDOWS else '"more"'
    environment = root / f"spare parts & {quoted} 备件 $(x) %PATH% 𝄞" / ".venv"
    interpreter = environment / ("bin/python" if mac else "Scripts/python.exe")
    home.mkdir(parents=True)
    interpreter.parent.mkdir(parents=True)
    for path in [interpreter] if mac else [interpreter, interpreter.with_name("pythonw.exe")]:
        path.write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} "$@"\n', "utf-8")
        path.chmod(0o755)
    for bits in () if mac else (32, 64):
        (environment / f"xlwings{bits}-{probe.versions()['xlwings']}.dll").write_bytes(b"MZ")
    return Machine(mac, home, interpreter, environment)


class Computer(VBAObject):
    """Reached from Windows.bas and Mac.bas. It keeps a record of all that was loaded or started."""

    def __init__(self, machine, folder):
        self.machine, self.scratch, self.folder = machine, folder, str(folder)
        self.loaded, self.started, self.servers = [], [], {}
        self.refusal = ""
        # On Windows the real DLL starts a real process, unless the machine is a made-up one.
        self.real = WINDOWS and (machine.dll_folder / "Lib").exists()
        # The DLL outlives each simulated Excel, and must not hand it another's dead server.
        self.session = f" {Server.deaths}"

    @method
    def LoadLibrary(self, name):
        self.loaded.append(local(name))
        found = com.real_com.load_library(joined(name)) if self.real else local(name).is_file()
        return VBAInt(found, "Long")

    @method
    def CurrentFolder(self):
        return self.folder

    @method
    def ScratchFolder(self):
        return f"{self.scratch}{os.sep}"

    @method
    def ChangeFolder(self, folder):
        if local(folder).is_dir():
            self.folder = str(local(folder))
        return VBAInt(local(folder).is_dir(), "Long")

    @method
    def Activate(self, command):
        """As xlwings' DLL does: one process for each command line, even after it has died."""
        if command not in self.servers:
            self.started.append((Path(self.folder), command))
            if self.refusal:
                raise error(1000, self.refusal)
            process = self.real and com.real_com.activate(command + self.session, self.folder)
            self.servers[command] = Server(process)
        return self.servers[command]

    @method
    def Remove(self, path):
        local(path).unlink()
        return EMPTY

    @method
    def WriteText(self, path, content):
        Path(path).write_bytes(content.encode("utf-16-le"))
        return EMPTY

    @method
    def ReadText(self, path):
        return Path(path).read_bytes().decode("utf-16-le")

    @method
    def RunScript(self, script, handler, given):
        path = self.machine.script.with_name(script)
        if not path.exists() or f"on {handler}(" not in path.read_text():
            raise error(5)
        interpreter, request = joined(given).split("\n")
        self.started.append((Path(interpreter), Path(request).name))
        if not self.refusal:
            exchange.exchange(Path(request))
        return self.refusal


def joined(text):
    """VBA holds a letter beyond U+FFFF as two halves."""
    return text.encode("utf-16", "surrogatepass").decode("utf-16")


def local(path):
    return Path(joined(path).replace("\\", "/"))
