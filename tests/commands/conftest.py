import pytest

from xlsparing.commands.demo import MAKERS_LIST, makers_workbook


@pytest.fixture(scope="session")
def makers_list(tmp_path_factory):
    path = tmp_path_factory.mktemp("maker") / MAKERS_LIST
    path.write_bytes(makers_workbook().getvalue())
    return path
