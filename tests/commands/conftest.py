import pytest

from xlsparing.commands.demo_files import MAKERS_LIST, demo_files


@pytest.fixture(scope="session")
def makers_list(tmp_path_factory):
    path = tmp_path_factory.mktemp("maker") / MAKERS_LIST
    path.write_bytes(next(f.content for f in demo_files() if f.name == MAKERS_LIST).getvalue())
    return path
