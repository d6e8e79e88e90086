"""Install, doctor, uninstall and open with real LibreOffice, in a private profile."""

import os
import sys
from pathlib import Path

import pytest

from tests.hosts.calc import session, sheets
from xlsparing.hosts.calc import installation, launch

pytestmark = session.MARKS


@pytest.fixture
def home(libreoffice, tmp_path):
    folder = tmp_path / "Zoë Ünal"
    with session.private_profile(folder):
        yield folder


def broken():
    return {diagnosis.link: diagnosis for diagnosis in installation.diagnose() if not diagnosis.ok}


def ebo(calc):
    cell = sheets.cell(calc.new(), "A1")
    cell.Formula = f"=EBO({session.LONG};0)-{session.LONG - 2}"
    return cell.String


def test_install_reinstall_doctor_and_uninstall(home):
    assert installation.found()
    assert broken()["Calc extension"].detail == "not installed"
    assert installation.install()[0].ok
    with session.Calc(home) as calc:
        assert ebo(calc) == "2"
        assert installation.install()[0].ok  # again, and with Calc open
        assert broken() == {}
    with session.Calc(home) as calc:
        assert ebo(calc) == "2"
    assert installation.uninstall()[0].detail.startswith("removed")
    assert installation.uninstall()[0].detail == "was not installed"
    with session.Calc(home) as calc:
        assert ebo(calc) == "#NAME?"
    assert list(home.glob("**/uno_packages/**/configuration.json")) == []


def test_python_that_has_gone_is_named_by_doctor_and_by_explain(home, monkeypatch):
    gone = str(home / "python")
    with monkeypatch.context() as patch:
        patch.setattr(sys, "executable", gone)
        assert installation.install()[0].ok
        assert gone in broken()["Calc worker"].detail
    assert "another Python" in broken()["Calc extension"].detail
    with session.Calc(home) as calc:
        assert ebo(calc) == "#N/A"
        (document,) = calc.documents().values()
        said = calc.command(document, "explain")
    assert gone in said
    assert "xlsparing doctor" in said


def test_open_shows_the_workbook_though_our_python_is_first_on_path(calc, template, monkeypatch):
    for name, value in calc.environment.items():
        monkeypatch.setenv(name, value)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    path = template()
    launch.open_workbook(path)

    def has_button():
        calc.dismiss()
        document = calc.documents().get(path.name)
        return document and document.Sheets.getByIndex(0).DrawPage.getByIndex(0).Control.TargetURL

    assert session.until(has_button) == "org.xlsparing:run"
