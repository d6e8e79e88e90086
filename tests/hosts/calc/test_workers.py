"""Workers that die or hang, and what may influence them, in real Calc."""

import os
import signal
from pathlib import Path

import pytest

from tests.hosts.calc import session, sheets
from tests.hosts.calc.session import LONG

pytestmark = session.MARKS


@pytest.fixture(scope="module")
def mailed(tmp_path_factory):
    """A folder of modules that leave a mark if they are ever imported."""
    folder = tmp_path_factory.mktemp("mailed")
    for name in ("numpy", "xlsparing", "xlsparing_calc", "pandas"):
        (folder / f"{name}.py").write_text(f"open({str(folder / 'imported')!r}, 'w')\n")
    (folder / "xlwings.conf").write_text('"INTERPRETER","/bin/false"\n')
    (folder / "configuration.json").write_text('{"python": "/bin/false", "functions": {}}')
    return folder


@pytest.fixture(scope="module")
def impatient(libreoffice, tmp_path_factory, mailed):
    folder = tmp_path_factory.mktemp("impatient")
    session.install(folder)
    with session.Calc(folder, cwd=mailed, XLSPARING_PATIENCE="4") as calc:
        yield calc


@pytest.fixture
def calc(impatient):
    yield impatient
    impatient.close_all()


@pytest.fixture
def solved(calc, template):
    """A template that has been run, which leaves both workers waiting."""
    document = calc.open(template())
    assert calc.command(document, "run") == ""
    sheets.setting(document, "budget").Value = 12_000
    return document


def signal_workers(calc, number):
    workers = calc.workers()
    assert len(workers) == 2
    for worker in workers:
        os.kill(worker, number)
    return workers


def cost(document):
    return sheets.find(document, "Results", "Cost", down=1).Value


def test_files_beside_a_workbook_change_nothing(calc, template, mailed):
    document = calc.open(template().rename(mailed / "mailed.xlsm"))
    assert calc.command(document, "run") == ""
    assert sheets.errors(document) == []
    assert not (mailed / "imported").exists()


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGSTOP], ids=["killed", "hung"])
def test_failed_workers_are_replaced(calc, solved, number):
    old = signal_workers(calc, number)
    sheets.cell(solved, "Start!G1").Formula = f"=EBO({LONG + number}.5;0)"
    assert sheets.cell(solved, "Start!G1").Value == LONG + number + 0.5
    assert calc.command(solved, "run") == ""
    assert cost(solved) == 12_000
    assert not any(Path(f"/proc/{worker}").exists() for worker in old)


def hold_up_a_run(calc, document):
    """Start a run that the worker is slow to answer. Gives that worker."""
    (worker,) = [w for w in calc.workers() if "pandas" in Path(f"/proc/{w}/maps").read_text()]
    os.kill(worker, signal.SIGSTOP)
    calc.dispatch(document, "org.xlsparing:run")
    calc.settle()
    return worker


def test_calc_stays_usable_during_a_run_and_keeps_what_is_typed(calc, solved):
    worker = hold_up_a_run(calc, solved)
    sheets.cell(solved, "Plan!P9").Formula = f"=EBO({LONG};0)"
    assert sheets.cell(solved, "Plan!P9").Value == LONG
    assert calc.busy
    os.kill(worker, signal.SIGCONT)
    assert calc.finish() == ""
    assert cost(solved) == 12_000
    assert sheets.cell(solved, "Plan!P9").Value == LONG


def test_stop_gives_up_a_run(calc, solved):
    before = sheets.everything(solved)
    hold_up_a_run(calc, solved)
    assert "Stopped" in calc.command(solved, "stop")
    assert sheets.everything(solved) == before
    assert calc.command(solved, "run") == ""


def test_closing_the_workbook_during_a_run_is_harmless(calc, solved):
    worker = hold_up_a_run(calc, solved)
    solved.close(True)
    os.kill(worker, signal.SIGCONT)
    assert calc.finish() == ""
    assert calc.command(calc.new(), "help") == ""
