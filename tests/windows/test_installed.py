"""What setup.cmd has installed, with real processes, locks, shortcuts and registry."""

import contextlib
import os
import shutil
import sysconfig
import winreg
from pathlib import Path

import pytest

from tests.conftest import ROOT
from tests.hosts.excel.simulator import Excel
from tests.windows.desktop import EXCEL_KEY, PC, drop, held_open, moved_away, script, xlsparing
from xlsparing.hosts.excel import defender, shortcuts

SITE = Path(sysconfig.get_path("purelib"))


@pytest.fixture(autouse=True)
def installed():
    if not PC.add_in.exists():
        xlsparing("install")


def test_doctor_gets_an_answer_through_com():
    assert "answered EBO(2, 1) through COM" in xlsparing("doctor")


def test_a_server_that_cannot_start_leaves_its_traceback_for_excel_and_doctor_to_name(tmp_path):
    excel = Excel(PC, tmp_path)
    excel.computer.session += " broken"
    excel.blank()
    with moved_away(SITE / "scipy"):
        excel.click("explain")
        assert f"{PC.log} ends: ModuleNotFoundError" in xlsparing("doctor", code=1)
    assert str(PC.log) in excel.messages[0]
    assert "No module named 'scipy'" in PC.log.read_text("utf-8")
    excel.click("explain")
    assert excel.messages[1].startswith("A1 is not an error") and not PC.log.exists()


def test_a_temp_folder_that_the_dll_garbled_is_put_right(tmp_path):
    garbled = tmp_path / "王"
    garbled.mkdir()
    excel = Excel(PC, tmp_path)
    excel.computer.session += " garbled"
    excel.blank()
    with pytest.MonkeyPatch.context() as patch:
        for name in ("TEMP", "TMP"):
            patch.setenv(name, str(garbled))
        excel.click("explain")
    (server,) = excel.computer.servers.values()
    seen = tmp_path / "seen"
    code = (
        f"import os, pathlib; pathlib.Path({str(seen)!r}).write_text(os.environ['TEMP'], 'utf-8')"
    )
    with contextlib.suppress(AssertionError):  # Exec gives no value, which the add-in never meets
        server.process.call("Exec", code)
    assert Path(seen.read_text("utf-8")).is_dir()


def test_a_defender_rule_is_named_and_a_dropped_workbook_still_gets_its_results(tmp_path):
    rule, name = next(iter(defender.RULES.items()))
    on_desktop = shortcuts.places()[-1]
    on_desktop.unlink(missing_ok=True)
    with winreg.CreateKey(winreg.HKEY_LOCAL_MACHINE, defender.KEYS[1]) as key:
        winreg.SetValueEx(key, rule, 0, winreg.REG_SZ, "1")
        try:
            assert f'CHECK   Microsoft Defender: This PC is set to "{name}"' in xlsparing("install")
        finally:
            winreg.DeleteValue(key, rule)
    book = shutil.copy(ROOT / "workbooks/backorders.xlsm", tmp_path / "备件 & %OS% [1].xlsm")
    with held_open(book):
        drop(on_desktop, book)
    assert (tmp_path / "备件 & %OS% [1] results.xlsx").exists()


def test_an_add_in_that_excel_has_open_is_kept_whole():
    built = PC.add_in.read_bytes()
    PC.add_in.write_bytes(b"older")
    with held_open(PC.add_in):
        for command in ("install", "uninstall"):
            assert "Close Excel" in xlsparing(command, code=1)
    assert PC.add_in.read_bytes() == b"older"
    PC.add_in.write_bytes(built)


def test_results_that_excel_has_open_are_kept_whole_and_a_pipe_gets_every_letter(tmp_path):
    parts, results = tmp_path / "parts.csv", tmp_path / "out.xlsx"
    parts.write_text("part,pipeline,price\n备件,2,4\n", "utf-8")
    words = ("run", "backorders", parts, "--set", "budget=8", "-o", results)
    assert "备件" in xlsparing(*words)
    before = results.read_bytes()
    with held_open(results):
        assert "open in another program" in xlsparing(*words, code=2)
    assert results.read_bytes() == before


def test_with_no_python_set_up_says_how_to_get_one(tmp_path):
    shutil.copytree(ROOT / "install", tmp_path / "install")
    assert "Extract All" in script(tmp_path / "install/setup.cmd", code=1)
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    bare = os.environ | {"PATH": r"C:\windows\system32"}
    assert "found none that it can use" in script(tmp_path / "install/setup.cmd", code=1, env=bare)


def test_uninstall_leaves_nothing_and_set_up_without_excel_does_not_say_to_start_it():
    xlsparing("uninstall")
    ours = (PC.add_in.parent, PC.receipt.parent, *shortcuts.places())
    assert [path for path in ours if path.exists()] == []
    winreg.DeleteKey(*EXCEL_KEY)
    try:
        printed = script(ROOT / "install/setup.cmd")
    finally:
        winreg.CreateKey(*EXCEL_KEY).Close()
    assert "Excel was not found" in printed and "Start Excel" not in printed
