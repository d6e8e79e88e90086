"""Nothing that comes with a workbook can choose the interpreter, or put code on its path."""

import os
import shlex
import subprocess

import pytest
from pyopenvba import ExcelFile

from tests.hosts.excel.com import WINDOWS
from tests.hosts.excel.simulator import Excel
from xlsparing.hosts.excel import probe, sources

NAMES = ("xlwings", "xlsparing", "myaddin")
KEYS = ("INTERPRETER", "INTERPRETER_WIN", "INTERPRETER_MAC", "PYTHONPATH", "UDF MODULES")


def plant(folder):
    """Modules and configuration files that would take over, and leave a mark if they ran."""
    for name in (*NAMES, "numpy", "json", "sitecustomize", "availability"):
        (folder / f"{name}.py").write_text(f"open({str(folder / 'ran')!r}, 'w')")
        (folder / f"{name}.conf").write_text("".join(f'"{key}","{folder}"\n' for key in KEYS))


@pytest.mark.parametrize("computer", ["windows_pc", "macintosh"])
def test_configuration_sheets_and_files_change_nothing(request, tmp_path, computer):
    machine, seen = request.getfixturevalue(computer), []
    for hostile in (False, True):
        excel = Excel(machine, tmp_path)
        book = excel.blank()
        book.SaveAs(str(tmp_path / "availability.xlsx"))
        if hostile:
            plant(tmp_path)
            for name in NAMES:
                book.add_sheet(f"{name}.conf")
                excel.enter(f"{name}.conf", "A1:B5", [[key, str(tmp_path)] for key in KEYS])
            book.add_sheet("xlsparing.py").Range("A1").vba_set("Value", "raise SystemExit")
        excel.formula("=EBO(2,-1)", "A1", "Sheet1")
        excel.click("explain")
        excel.click("run")
        seen.append((excel.computer.started, excel.computer.loaded, excel.messages))
    assert seen[0] == seen[1]
    ours = machine.interpreter if machine.mac else machine.interpreter.parent
    assert {origin for origin, _ in excel.computer.started} == {ours}
    assert excel.computer.folder == str(tmp_path)
    assert not (tmp_path / "ran").exists()


def test_one_python_serves_all_workbooks_and_is_looked_for_once(excel, template):
    for study in ("repair", "backorders"):
        excel.open(template(study))
        assert excel.formula("=EBO(2,0)") == [[2.0]]
    assert (len(excel.computer.started), len(excel.computer.loaded)) == (1, 1)


@pytest.mark.parametrize("host", ["windows", "mac"])
def test_the_real_command_ignores_modules_in_the_current_folder(excel, tmp_path, host):
    plant(tmp_path)
    request = tmp_path / "request"
    request.write_bytes("n1\0n1\0slisten".encode("utf-16-le"))
    if host == "windows":
        options = excel.run("xlsparing.xlam!XLPyCommand").split()[1:]
    else:
        line = next(n for n in sources.read("xlsparing.applescript").splitlines() if " -m " in n)
        options = [*shlex.split(line.split('"')[1]), request]
    command = [excel.machine.interpreter, *options]
    environment = os.environ | {"PYTHONPATH": str(tmp_path), "APPDATA": str(tmp_path)}
    (tmp_path / "xlsparing").mkdir()
    subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, check=False)
    assert not (tmp_path / "ran").exists()
    if host == "windows":
        # It gets as far as xlwings.serve, which has no pywin32, or no real class to serve.
        logged = (tmp_path / "xlsparing/excel.log").read_text("utf-8")
        assert ("pywintypes.IID(clsid)" if WINDOWS else "raise_missing_pywin32") in logged
    else:
        assert "send" in request.read_bytes().decode("utf-16-le").split("\0")


def test_doctor_starts_the_server_as_the_add_in_does(excel):
    assert excel.run("xlsparing.xlam!XLPyCommand") == f"{probe.COMMAND} 0"


def test_the_add_in_has_none_of_xlwings_ways_to_read_configuration_or_run_text(windows_pc):
    with ExcelFile(windows_pc.add_in) as file:
        code = "".join(file.vba_modules().values())
    unwanted = ("GetConfig", "RunPython", "prepare_sys_path", ".Exec", ".Eval", "Shell", "cmd.exe")
    assert [word for word in unwanted if word in code] == []
