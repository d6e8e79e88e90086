import pytest

from xlsparing.commands.demo import write_demo
from xlsparing.commands.requests import WriteDemo
from xlsparing.hosts.excel.forwarding import vba_project


@pytest.fixture(scope="session")
def makers_list(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    list(write_demo(WriteDemo(folder, vba_project)))
    return folder / "makers-list.xlsx"
