import os
import shutil
from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.hosts.calc import session

collect_ignore = ["bridge.py"]  # a script for the Python that has uno

WORKBOOKS = Path(__file__).parents[3] / "workbooks"


@pytest.fixture(scope="session")
def libreoffice():
    if lacking := session.missing():
        if os.environ.get("CI"):
            pytest.fail(f"The Calc tests may not skip in CI, and this machine lacks {lacking}")
        pytest.skip(f"needs {lacking}")


@pytest.fixture(scope="session")
def profile(libreoffice, tmp_path_factory):
    folder = tmp_path_factory.mktemp("calc") / "Zoë's profile"
    session.install(folder)
    return folder


@pytest.fixture(scope="session")
def running(profile):
    """Gives the Calc that most tests share, and a new one if a test has brought it down."""
    with ExitStack() as stack:
        started = []

        def current():
            if not started or not started[-1].alive:
                stack.close()
                started.append(stack.enter_context(session.Calc(profile)))
            return started[-1]

        yield current


@pytest.fixture
def calc(running):
    calc = running()
    yield calc
    if calc.alive and calc.busy:  # a dialog left open would fail every later test
        calc.kill()
    if calc.alive:
        calc.close_all()


@pytest.fixture
def template(tmp_path):
    """Gives a scratch copy of a study's committed template."""

    def copy(study="availability"):
        path = tmp_path / f"{study} é.xlsm"
        shutil.copy(WORKBOOKS / f"{study}.xlsm", path)
        return path

    return copy
