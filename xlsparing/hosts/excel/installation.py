"""Installs the Excel add-in for one user, checks each link to Python, and removes it again."""

import hashlib
import json
import math
import subprocess
import sys
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from importlib.resources import files
from pathlib import Path
from typing import Any

from xlsparing.hosts.diagnosis import Diagnosis
from xlsparing.hosts.excel import defender, probe, shortcuts
from xlsparing.hosts.excel.machine import SCRIPT, Machine, current, has_excel

ADD_IN, INTERPRETER, VERSIONS = "Excel add-in", "Excel's Python", "Excel versions"
DLL, APPLESCRIPT = "Excel DLL", "Excel AppleScript"
SERVER, DEFENDER = "Excel's link to Python", "Microsoft Defender"
PROBE_SECONDS = 120

_REINSTALL = "Close Excel, and run: xlsparing install"
_SET_UP_AGAIN = "Close Excel, and run xlsparing's setup.cmd again."
_PRIVACY = (
    "macOS keeps other programs out of Excel's folders. Allow it when it asks, or give your "
    "terminal Full Disk Access in System Settings, Privacy & Security."
)
_NO_EXCEL = Diagnosis("Excel", "There is no desktop Excel for this system.")
_STORE_PYTHON = Diagnosis(
    INTERPRETER,
    "This Python is from the Microsoft Store. Windows hides the files that it writes from Excel.",
    "Install Python from python.org, delete the .venv folder, and run install\\setup.cmd again.",
)


@dataclass(frozen=True)
class Receipt:
    """What the add-in was built for, and the folders that had to be made for it."""

    interpreter: str = ""
    dll_folder: str = ""
    versions: dict[str, str] = field(default_factory=dict)
    digest: str = ""
    folders: list[str] = field(default_factory=list)


def found(machine: Machine | None = None) -> bool:
    """Whether this computer has desktop Excel."""
    machine = machine or current()
    return machine is not None and has_excel(machine)


def install(machine: Machine | None = None) -> list[Diagnosis]:
    """Build the add-in and put it where Excel loads it. Gives the state of every link."""
    # Imported late, because it loads every study, and `doctor` has to work when one cannot load.
    from xlsparing.hosts.excel.addin import build

    if (machine := machine or current()) is None:
        return [_NO_EXCEL]
    if machine.from_store:
        return [_STORE_PYTHON]
    add_in = build(machine)
    try:
        # The folders are noted first, so that `uninstall` knows them even if the rest fails.
        old = _read_receipt(machine) or Receipt()
        receipt = replace(old, folders=[*old.folders, *_make_folders(machine)])
        _write_receipt(machine, receipt)
        if machine.mac:
            _put(machine, machine.script, _script())
        _put(machine, machine.add_in, add_in)
        python = (str(machine.interpreter), str(machine.dll_folder), probe.versions())
        _write_receipt(machine, Receipt(*python, _digest(add_in), receipt.folders))
    except OSError as error:
        return [_failure(machine, error, "install")]
    return [
        *diagnose(machine),
        *_add_shortcuts(machine),
        Diagnosis("Excel", "The xlsparing tab appears when Excel next starts."),
    ]


def uninstall(machine: Machine | None = None) -> list[Diagnosis]:
    """Remove the files that `install` wrote, and the folders that it made if they are empty."""
    if (machine := machine or current()) is None:
        return [_NO_EXCEL]
    receipt = _read_receipt(machine) or Receipt()
    try:
        present = [p for p in (*_files(machine), machine.log, *shortcuts.places()) if p.exists()]
        for path in present:
            path.unlink()
    except OSError as error:
        return [_failure(machine, error, "uninstall")]
    ours = {folder for path in _files(machine) for folder in path.parents}
    for folder in sorted(ours & set(map(Path, receipt.folders)), reverse=True):
        with suppress(OSError):
            folder.rmdir()
    return [Diagnosis(ADD_IN, f"Removed {machine.add_in}" if present else "It was not installed.")]


def diagnose(machine: Machine | None = None) -> list[Diagnosis]:
    """The state of each link from Excel to Python, as the installed add-in will find it."""
    if (machine := machine or current()) is None:
        return [_NO_EXCEL]
    if machine.from_store:
        return [_STORE_PYTHON]
    receipt = _read_receipt(machine)
    if receipt is None or not receipt.digest:
        return [Diagnosis(ADD_IN, "It is not installed for this user.", _REINSTALL)]
    bridge = _check_script(machine) if machine.mac else _check_dlls(receipt)
    links = [*_check_python(machine, receipt), bridge]
    if sys.platform == "win32" and all(link.ok for link in links):
        links.append(_check_server(machine, receipt))
    return [*links, _check_add_in(machine, receipt), *_check_defender()]


def _add_shortcuts(machine: Machine) -> list[Diagnosis]:
    paths = shortcuts.places(desktop=bool(defender.blocking_rules()))
    try:
        for path in paths:
            shortcuts.write(path, machine.interpreter)
    except (OSError, ImportError) as error:
        cure = "The add-in works without it. In its place, use: xlsparing run"
        return [Diagnosis("Shortcut", f"It could not be made: {error}", cure, in_doubt=True)]
    return [Diagnosis("Shortcut", str(path)) for path in paths]


def _check_python(machine: Machine, receipt: Receipt) -> list[Diagnosis]:
    python = Path(receipt.interpreter)
    on_mac = "Close Excel, and in the xlsparing folder run: sh install/setup.sh"
    cure = on_mac if machine.mac else _SET_UP_AGAIN
    for needed in [python] if machine.mac else [python, python.with_name("pythonw.exe")]:
        if not needed.exists():
            return [Diagnosis(INTERPRETER, f"{needed} has been moved or deleted.", cure)]
    try:
        versions = _versions_in(python)
    except (OSError, ValueError, subprocess.TimeoutExpired) as error:
        return [Diagnosis(INTERPRETER, f"{python} cannot run xlsparing: {error}", cure)]
    matched = Diagnosis(VERSIONS, _listed(versions))
    if versions != receipt.versions:
        detail = f"The add-in is for {_listed(receipt.versions)}; Python has {_listed(versions)}."
        matched = Diagnosis(VERSIONS, detail, _REINSTALL)
    return [Diagnosis(INTERPRETER, str(python)), matched]


def _versions_in(python: Path) -> dict[str, str]:
    return dict(_probe(python))


def _probe(python: Path, *arguments: str) -> Any:
    command = [str(python), "-E", "-P", "-m", probe.__name__, *arguments]
    done = subprocess.run(command, capture_output=True, timeout=PROBE_SECONDS, check=False)
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip().splitlines()
        raise ValueError(said[-1] if said else f"it ended with code {done.returncode}")
    return json.loads(done.stdout)


def _check_server(machine: Machine, receipt: Receipt) -> Diagnosis:
    try:
        answer = _probe(Path(receipt.interpreter), receipt.dll_folder)
    except (OSError, ValueError, subprocess.TimeoutExpired) as error:
        logged = (_content(machine.log) or b"").decode(errors="replace").splitlines()
        why = f" {machine.log} ends: {logged[-1]}" if logged else ""
        return Diagnosis(SERVER, f"The server did not answer: {error}{why}", _SET_UP_AGAIN)
    if not (isinstance(answer, float) and math.isclose(answer, 1 + math.exp(-2))):
        return Diagnosis(SERVER, f"EBO(2, 1) gave {answer!r}, not 1.1353.", _SET_UP_AGAIN)
    return Diagnosis(SERVER, "The server started, and answered EBO(2, 1) through COM.")


def _check_defender() -> list[Diagnosis]:
    """In doubt and not broken, since only Excel can show whether IT has made an exception."""
    cure = (
        "If Excel says that Python did not start, give docs\\reference\\it.md to your IT desk. "
        f'Meanwhile, save a workbook and drop its file on the shortcut "{shortcuts.NAME}", which '
        "set-up puts on your desktop."
    )
    rules = " and ".join(f'"{name}"' for name in defender.blocking_rules())
    detail = f"This PC is set to {rules}, which stops the add-in unless it is exempt."
    return [Diagnosis(DEFENDER, detail, cure, in_doubt=True)] if rules else []


def _listed(versions: dict[str, str]) -> str:
    return " and ".join(f"{name} {version}" for name, version in versions.items())


def _check_dlls(receipt: Receipt) -> Diagnosis:
    """Excel loads the DLL of its own width, whatever Python's is, so both have to be there."""
    version = receipt.versions.get("xlwings")
    dlls = [Path(receipt.dll_folder, f"xlwings{bits}-{version}.dll") for bits in (32, 64)]
    if missing := [dll.name for dll in dlls if not dll.is_file()]:
        cure = (
            f'Close Excel, and run: "{receipt.interpreter}" -m pip install --force-reinstall '
            f"--no-deps xlwings=={version}  (only its package for 64-bit x86 Python has the DLLs). "
            "If you installed from the zip, run setup.cmd of the unpacked zip instead."
        )
        return Diagnosis(DLL, f"{receipt.dll_folder} lacks {' and '.join(missing)}.", cure)
    return Diagnosis(DLL, f"For 32- and 64-bit Excel, in {receipt.dll_folder}")


def _check_script(machine: Machine) -> Diagnosis:
    if _content(machine.script) != _script():
        return Diagnosis(APPLESCRIPT, f"{machine.script} is missing or has changed.", _REINSTALL)
    return Diagnosis(APPLESCRIPT, str(machine.script))


def _check_add_in(machine: Machine, receipt: Receipt) -> Diagnosis:
    try:
        content = machine.add_in.read_bytes()
    except PermissionError as error:
        return _failure(machine, error, "doctor")
    except OSError:
        return Diagnosis(ADD_IN, f"{machine.add_in} is missing.", _REINSTALL)
    if _digest(content) != receipt.digest:
        return Diagnosis(ADD_IN, f"{machine.add_in} has changed since it was built.", _REINSTALL)
    return Diagnosis(ADD_IN, str(machine.add_in))


def _failure(machine: Machine, error: OSError, command: str) -> Diagnosis:
    verb = "read" if command == "doctor" else "change"
    detail = f"Could not {verb} {error.filename2 or error.filename}: {error.strerror}."
    cure = f"Excel locks the add-in while it is open. Close Excel, and run: xlsparing {command}"
    if not isinstance(error, PermissionError):
        cure = (
            f"Check that the folder can be written to and has room. Then run: xlsparing {command}"
        )
    elif machine.mac:
        cure = f"{_PRIVACY} Then run: xlsparing {command}"
    return Diagnosis(ADD_IN, detail, cure)


def _files(machine: Machine) -> list[Path]:
    return [machine.add_in, *([machine.script] if machine.mac else []), machine.receipt]


def _make_folders(machine: Machine) -> list[str]:
    missing = {folder for path in _files(machine) for folder in path.parents if not folder.exists()}
    for folder in sorted(missing):
        folder.mkdir()
    return list(map(str, sorted(missing)))


def _put(machine: Machine, path: Path, content: bytes) -> None:
    """Write whole or not at all. An identical file is left alone, so Excel may have it open."""
    if _content(path) == content:
        return
    # Not beside the add-in: Excel tries to open every file in its start-up folder.
    staged = machine.receipt.with_name("staged")
    try:
        staged.write_bytes(content)
        staged.replace(path)
    finally:
        staged.unlink(missing_ok=True)


def _read_receipt(machine: Machine) -> Receipt | None:
    try:
        return Receipt(**json.loads(machine.receipt.read_bytes()))
    except (OSError, ValueError, TypeError):
        return None


def _write_receipt(machine: Machine, receipt: Receipt) -> None:
    _put(machine, machine.receipt, json.dumps(asdict(receipt), indent=2).encode())


def _content(path: Path) -> bytes | None:
    try:
        return path.read_bytes()
    except OSError:
        return None


def _script() -> bytes:
    return files(__package__).joinpath(SCRIPT).read_text("ascii").encode()


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
