"""Install, doctor and uninstall, on simulated Windows and Mac home folders."""

import re
import sys
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest

from tests.conftest import ROOT
from tests.hosts.excel.com import WINDOWS
from tests.hosts.excel.computer import make_machine
from tests.hosts.excel.simulator import Excel
from xlsparing.hosts.excel import defender, installation, probe
from xlsparing.hosts.excel import machine as machines
from xlsparing.hosts.excel.installation import diagnose, found, install, uninstall

pytestmark = pytest.mark.skipif(WINDOWS, reason="tests/windows does these for real")
real_versions_in = installation._versions_in
probed_once = cache(lambda: real_versions_in(Path(sys.executable)))


@pytest.fixture(params=["windows", "mac"])
def machine(request, tmp_path, monkeypatch):
    """A working interpreter takes seconds to probe, so its answer is reused."""

    def versions_in(python):
        return probed_once() if "exec " in python.read_text() else real_versions_in(python)

    monkeypatch.setattr(installation, "_versions_in", versions_in)
    return make_machine(tmp_path, mac=request.param == "mac")


def tree(machine):
    return {path: path.is_file() and path.read_bytes() for path in machine.home.rglob("*")}


def broken(diagnoses):
    return [diagnosis for diagnosis in diagnoses if not diagnosis.ok]


def lock(monkeypatch, locked):
    """As Windows does with a file that Excel has open, and macOS after a refused privacy prompt."""

    def guard(name):
        real = getattr(Path, name)

        def guarded(*paths, **options):
            if locked in paths:
                raise PermissionError(13, "Access is denied", str(locked))
            return real(*paths, **options)

        monkeypatch.setattr(Path, name, guarded)

    guard("replace")
    guard("unlink")


def test_install_gives_an_add_in_that_works_and_can_be_repeated(machine, tmp_path):
    assert broken(install(machine)) == []
    first = tree(machine)
    assert broken(install(machine)) == broken(diagnose(machine)) == []
    assert tree(machine) == first
    assert list(machine.add_in.parent.iterdir()) == [machine.add_in]
    excel = Excel(machine, tmp_path)
    excel.blank()
    excel.click("explain")
    assert excel.messages[0].startswith("A1 is not an error.")


@pytest.mark.parametrize("used", [False, True], ids=["new user", "has other add-ins"])
def test_uninstall_removes_exactly_what_was_added(machine, used):
    if used:
        machine.add_in.parent.mkdir(parents=True)
        machine.add_in.with_name("PERSONAL.XLSB").write_text("theirs")
        machine.script.parent.mkdir(parents=True)
    before = tree(machine)
    install(machine)
    install(machine)
    assert broken(uninstall(machine)) == []
    assert tree(machine) == before
    assert uninstall(machine)[0].detail == "It was not installed."
    assert "not installed" in broken(diagnose(machine))[0].detail


def test_uninstall_keeps_a_folder_that_has_since_been_used(machine):
    install(machine)
    theirs = machine.add_in.with_name("PERSONAL.XLSB")
    theirs.write_text("theirs")
    uninstall(machine)
    assert [path for path, content in tree(machine).items() if content] == [theirs]


def test_with_the_add_in_out_of_reach_nothing_is_half_done(machine, monkeypatch, tmp_path):
    install(machine)
    before = tree(machine)
    lock(monkeypatch, machine.add_in)
    assert broken(install(machine)) == []
    elsewhere = replace(machine, interpreter=tmp_path / "python.exe")
    for diagnoses in (install(elsewhere), uninstall(machine)):
        assert ("Privacy & Security" if machine.mac else "locks") in broken(diagnoses)[0].cure
        assert tree(machine) == before


def bridge(machine):
    return machine.script if machine.mac else next(machine.dll_folder.glob("xlwings32*"))


def older(machine):
    text = machine.receipt.read_text()
    machine.receipt.write_text(text.replace(f'"{probe.versions()["xlsparing"]}"', '"0.9"'))


FAILING = "#!/bin/sh\necho \"ModuleNotFoundError: No module named 'scipy'\" >&2; exit 1"
FAULTS = {
    "interpreter gone": (lambda m: m.interpreter.unlink(), "Python", "moved or deleted"),
    "package gone": (lambda m: m.interpreter.write_text(FAILING), "Python", "named 'scipy'"),
    "upgraded since": (older, "versions", "The add-in is for xlsparing 0.9"),
    "bridge gone": (lambda m: bridge(m).unlink(), "DLL|AppleScript", "lacks xlwings32|is missing"),
    "add-in gone": (lambda m: m.add_in.unlink(), "add-in", "is missing"),
    "add-in damaged": (lambda m: m.add_in.write_bytes(b"PK"), "add-in", "has changed"),
    "receipt damaged": (lambda m: m.receipt.write_text("[1"), "add-in", "not installed"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_doctor_names_a_planted_fault_and_no_other(machine, fault):
    plant, link, detail = FAULTS[fault]
    install(machine)
    plant(machine)
    (diagnosis,) = broken(diagnose(machine))
    assert re.search(link, diagnosis.link) and re.search(detail, diagnosis.detail)
    if diagnosis.cure.endswith("xlsparing install"):
        assert broken(install(machine)) == []
    else:
        assert re.search(r"setup\.(sh|cmd)", diagnosis.cure)


CHILDREN, WIN32 = defender.RULES


@pytest.mark.parametrize(
    ("local", "group_policy", "intune", "blocking"),
    [
        ([], [], [], []),
        ([(CHILDREN, 1)], [(WIN32.upper(), "6")], [], [CHILDREN, WIN32]),
        ([(CHILDREN, 1)], [(CHILDREN, "2"), (WIN32, "0")], [], []),
        ([], [], [("ASRRules", f"{CHILDREN}=2|{WIN32}=1|{'0' * 36}=1")], [WIN32]),
    ],
    ids=["none", "block and warn", "policy only audits", "Intune"],
)
def test_a_defender_rule_counts_only_if_it_blocks(
    monkeypatch, local, group_policy, intune, blocking
):
    registry = dict(zip(defender.KEYS, (local, group_policy, intune), strict=True))
    monkeypatch.setattr(defender, "_values", registry.get)
    assert defender.blocking_rules() == [defender.RULES[rule] for rule in blocking]


def test_the_real_probe_runs_from_an_awkward_path(tmp_path):
    assert real_versions_in(make_machine(tmp_path).interpreter) == probe.versions()


def test_the_microsoft_stores_python_is_refused_before_anything_is_written(tmp_path):
    machine = replace(make_machine(tmp_path), from_store=True)
    assert "python.org" in broken(install(machine))[0].cure
    assert tree(machine) == {}


def test_excel_is_found_only_where_it_is(machine, monkeypatch):
    monkeypatch.setattr(machines, "_registered", lambda: False)
    if not Path("/Applications/Microsoft Excel.app").exists():
        assert not found(machine)
    sign = "Applications/Microsoft Excel.app" if machine.mac else "Microsoft/Excel"
    (machine.home / sign).mkdir(parents=True)
    assert found(machine)


@pytest.mark.parametrize(
    ("system", "folder"),
    [("win32", "Microsoft/Excel/XLSTART"), ("darwin", "Startup.localized/Excel")],
)
def test_each_system_has_its_start_up_folder(monkeypatch, tmp_path, system, folder):
    for name in ("APPDATA", "HOME"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.setattr(sys, "platform", system)
    add_in = machines.current().add_in
    assert add_in.is_relative_to(tmp_path) and add_in.parent.as_posix().endswith(folder)


def test_setup_cmd_does_not_name_its_python_by_the_drive_letter_that_pushd_lends():
    script = (ROOT / "install/setup.cmd").read_text()
    assert script.index('set "OURS=%~dp0') < script.index("\npushd ")
    assert script.count('set "OURS=') == 1
