import os
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).parent.parent
REAL_FILES = Path(os.environ.get("XLSPARING_REAL_FILES", ROOT.parent / "shared" / "data"))

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def real_file():
    """Finds a public data file, kept outside the project because its terms are unstated."""

    def find(name):
        if not (REAL_FILES / name).exists():
            pytest.skip(f"{name} is not part of the project, and there is no copy beside it")
        return REAL_FILES / name

    return find


@pytest.fixture(scope="session")
def case():
    """Finds one of the constructed inputs in tests/cases."""
    return (ROOT / "tests" / "cases").joinpath
