"""The parts of the Calc host that can be checked with no LibreOffice."""

import ast
import datetime as dt
import math
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from pathlib import Path
from types import SimpleNamespace
from unittest import mock
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlsparing.checks import InputError
from xlsparing.functions import sheet
from xlsparing.functions.catalogue import FUNCTIONS
from xlsparing.hosts.calc import installation, launch, oxt, soffice
from xlsparing.hosts.calc.cells import sheet_from
from xlsparing.hosts.calc.extension.link import Link, UserError, WorkerError
from xlsparing.hosts.calc.worker import BLANK_HINT
from xlsparing.tables.grid import CellError

INSIDE_OFFICE = {"uno", "unohelper", "com", "org"}


def test_extension_is_well_formed_and_needs_only_python_3_8():
    for name, text in oxt.contents().items():
        if name.endswith((".xml", ".xcu")):
            ElementTree.fromstring(text)
        elif name.endswith(".py"):
            nodes = list(ast.walk(ast.parse(text, feature_version=(3, 8))))
            modules = [n.module for n in nodes if isinstance(n, ast.ImportFrom) and not n.level]
            modules += [a.name for n in nodes if isinstance(n, ast.Import) for a in n.names]
            assert {m.split(".")[0] for m in modules} <= sys.stdlib_module_names | INSIDE_OFFICE


def test_sheet_gets_back_its_errors_dates_durations_and_truth_values():
    read = {
        "name": "Parts",
        "rows": [("", None, 45292.0, 51.4375, 1.0, "text")],
        "errors": [(0, 1, 1, 1, 32767)],
        "formats": [(0, 2, 1, 1, "date"), (0, 3, 1, 1, "time"), (0, 4, 1, 2, "truth")],
        "origin": (1899, 12, 30),
    }
    (row,) = sheet_from(read).cells.tolist()
    hours = dt.timedelta(hours=1234, minutes=30)
    assert row == [None, CellError("#N/A"), dt.date(2024, 1, 1), hours, True, "text"]
    assert row[4] is True


@pytest.mark.parametrize("name", [name for name, f in FUNCTIONS.items() if f.elementwise])
@given(data=st.data())
def test_short_cut_for_single_numbers_equals_the_general_path(name, data):
    function = FUNCTIONS[name]
    odd = st.sampled_from([None, "", "2", True, -1.0, 0.0, 0.5, 1.0, 2.0, 1e6, 1e300, math.nan])
    known = [float(a) if isinstance(a, int) else a for a in function.known.arguments]
    arguments = known + [None] * (len(function.arguments) - len(known))
    for place in data.draw(st.sets(st.integers(0, len(arguments) - 1), max_size=2)):
        arguments[place] = data.draw(odd | st.floats(0, 50))
    quick, general = [], []
    result = sheet.evaluate(name, arguments, quick)
    with mock.patch.object(sheet, "_one_number", return_value=None):
        assert (sheet.evaluate(name, arguments, general), general) == (result, quick)


def test_range_of_numbers_gives_what_its_cells_give_one_by_one():
    numbers = [2.0, -1.0, 0.0, math.inf, 1e7]
    assert sheet.evaluate("EBO", [[[n] for n in numbers], 1.0]) == [
        sheet.evaluate("EBO", [n, "1"])[0] for n in numbers
    ]


def test_python_path_of_the_environment_does_not_reach_the_worker(tmp_path, monkeypatch):
    (tmp_path / "numpy.py").write_text("raise SystemExit('the wrong numpy')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    link = Link(sys.executable)
    try:
        assert link.ask(("evaluate", "EBO", (2.0, 0.0, None))) == (((2.0,),), [])
    finally:
        link.stop()


def test_explain_hints_at_an_empty_cell_only_where_a_zero_was_refused():
    link = Link(sys.executable)
    try:
        hinted = [
            BLANK_HINT in link.ask(request)[1]
            for request in (
                ("explain_call", "REMOVALS", (0.0, 1.0, 10.0, 200.0)),
                ("explain_call", "EBO", (2.0, 0.5)),
                ("explain_call", "EBO", (-1.0, 0.0)),
                ("evaluate", "REMOVALS", (0.0, 1.0, 10.0, 200.0)),
            )
        ]
    finally:
        link.stop()
    assert hinted == [True, False, False, False]


def test_worker_reports_the_progress_of_a_job(tmp_path):
    link, heard = Link(sys.executable), []
    request = ("template", "repair", str(tmp_path / "new.xlsm"), [])
    try:
        link.ask(request, lambda stage, done: heard.append(stage))
    finally:
        link.stop()
    assert "Writing the workbook" in heard


def test_only_a_worker_that_is_started_and_free_is_idle(tmp_path):
    link, heard = Link(sys.executable), []
    request = ("evaluate", "EBO", (2.0, 0.0, None))
    try:
        assert link.ask_if_idle(request) is None
        with ThreadPoolExecutor(1) as other:
            link.ask(
                ("template", "repair", str(tmp_path / "new.xlsm"), []),
                lambda *_: heard.append(other.submit(link.ask_if_idle, request).result()),
            )
        assert set(heard) == {None}
        assert link.ask_if_idle(request) == (((2.0,),), [])
    finally:
        link.stop()


def test_a_stop_that_comes_just_before_its_request_is_not_lost():
    link, request = Link(sys.executable), ("evaluate", "EBO", (2.0, 0.0, None))
    try:
        link.ask(request)
        link.stop()
        assert link.ask_if_idle(request) is None
        with pytest.raises(UserError, match="Stopped"):
            link.ask(request)
        link.forgive()
        assert link.ask(request) == (((2.0,),), [])
    finally:
        link.stop()


def test_worker_that_cannot_start_is_not_tried_for_every_cell(tmp_path):
    link = Link(str(tmp_path / "python"))
    with mock.patch("subprocess.Popen", wraps=subprocess.Popen) as start:
        for _ in range(100):
            with pytest.raises(WorkerError, match="could not be started"):
                link.ask(("evaluate", "EBO", (2.0, 0.0)))
    assert start.call_count == 4


def registry(folders):
    """A stand-in for winreg, with LibreOffice's folder by hive and view."""

    def open_key(hive, name, _, access):
        assert name == r"SOFTWARE\LibreOffice\UNO\InstallPath"
        if (hive, access) not in folders:
            raise FileNotFoundError
        return nullcontext(folders[hive, access])

    return SimpleNamespace(
        **{"HKEY_CURRENT_USER": "user", "HKEY_LOCAL_MACHINE": "machine", "KEY_READ": 0},
        **{"KEY_WOW64_64KEY": 64, "KEY_WOW64_32KEY": 32, "OpenKey": open_key},
        QueryValueEx=lambda folder, name: {"": (str(folder), 1)}[name],
    )


@pytest.mark.parametrize("place", [("machine", 64), ("machine", 32), ("user", 64)])
def test_simulated_windows_finds_libreoffice_wherever_the_registry_says(
    tmp_path, monkeypatch, place
):
    (tmp_path / "unopkg.com").touch()
    monkeypatch.setattr(soffice, "sys", mock.Mock(platform="win32"))
    monkeypatch.setitem(sys.modules, "winreg", registry({place: tmp_path}))
    assert soffice.program("unopkg") == tmp_path / "unopkg.com"


@pytest.fixture(params=["Snap", "Flatpak"])
def sandbox(request, tmp_path, monkeypatch):
    """A computer whose only LibreOffice is in a sandbox."""
    monkeypatch.setattr(soffice, "sys", mock.Mock(platform="linux"))
    monkeypatch.setattr(soffice, "_folders", list)
    monkeypatch.setattr(soffice, "SANDBOXES", {request.param: (str(tmp_path),)}, raising=False)
    return request.param


def test_a_sandboxed_libreoffice_is_named_with_its_cure(sandbox, tmp_path):
    assert installation.found()
    (diagnosis,) = installation.diagnose()
    assert installation.install() == [diagnosis]
    assert not diagnosis.ok and sandbox in diagnosis.detail and "libreoffice.org" in diagnosis.cure
    assert installation.uninstall()[0].ok
    with pytest.raises(InputError, match=sandbox):
        launch.open_workbook(tmp_path)


def test_a_sandboxed_libreoffice_beside_a_usable_one_is_only_a_doubt(sandbox, monkeypatch):
    monkeypatch.setattr(soffice, "program", Path)
    monkeypatch.setattr(installation, "_listing", str)
    office = installation.diagnose()[0]
    assert office.ok and office.in_doubt and sandbox in office.detail


@pytest.mark.parametrize(
    ("platform", "unopkg"),
    [
        ("win32", "LibreOffice/program/unopkg.com"),
        ("darwin", "Applications/LibreOffice.app/Contents/MacOS/unopkg"),
    ],
)
def test_simulated_windows_and_mac_install_for_this_user(tmp_path, monkeypatch, platform, unopkg):
    home = tmp_path / "Zoë Ünal"
    (home / unopkg).parent.mkdir(parents=True)
    (home / unopkg).touch()
    for name in ("HOME", "PROGRAMW6432", "PATH"):
        monkeypatch.setenv(name, str(home))
    monkeypatch.setattr(soffice, "sys", mock.Mock(platform=platform))
    monkeypatch.setitem(sys.modules, "winreg", registry({}))
    monkeypatch.setattr(installation, "_is_root", lambda: False)
    with mock.patch("subprocess.run", return_value=mock.Mock(returncode=0)) as run:
        assert installation.install()[0].ok
    assert run.call_args.args[0][:-1] == [str(home / unopkg), "add", "--force"]


def test_absent_libreoffice_is_said_plainly(monkeypatch, tmp_path):
    monkeypatch.setattr(soffice, "program", lambda name: None)
    monkeypatch.setattr(soffice, "sandbox", lambda: None)
    assert not installation.found()
    assert installation.install() == installation.diagnose() == [installation.NO_OFFICE]
    assert installation.uninstall()[0].ok
    with pytest.raises(InputError, match="LibreOffice was not found"):
        launch.open_workbook(tmp_path)
