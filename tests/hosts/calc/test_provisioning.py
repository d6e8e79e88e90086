"""The new-fleet guide's path, from a maker's list to paper, by keys and clicks in real Calc."""

import pytest

import xlsparing
from tests.hosts.calc import keys, sheets
from tests.hosts.calc.session import MARKS, until
from tests.hosts.calc.test_importing import by_part
from xlsparing.commands.demo_files import MAKERS_LIST, demo_files

pytestmark = MARKS

SETTINGS = {"aircraft": 24, "hours_per_month": 270, "transit_days": 10, "target_availability": 0.98}


def printed(calc, document, name, path):
    """Print the sheet in front to a file, and count its pages."""
    document.CurrentController.setActiveSheet(document.Sheets.getByName(name))
    document.print(calc.named(FileName=path.as_uri(), Wait=True))
    until(lambda: path.exists() and b"%%EOF" in path.read_bytes())
    return path.read_bytes().count(b"/Type/Page/")


def test_a_makers_list_becomes_a_printed_buy_list_and_station_kits(calc, tmp_path):
    source = tmp_path / "maker.xlsx"
    source.write_bytes(next(f.content for f in demo_files() if f.name == MAKERS_LIST).getvalue())
    said = keys.menu(calc, calc.new(), "i", files=[source, keys.Job(), tmp_path / "fleet.xlsm"])
    assert '"SCR" names no scale' in said
    document = calc.documents()["fleet.xlsm"]
    calc.maximise(document)
    assert "gave 300" in calc.click(document, "Accept and refresh", "Import")
    for name, value in SETTINGS.items():
        keys.type_in(calc, document, sheets.setting(document, name), str(value))
    assert calc.click(document, "Optimize") == ""

    mapping = {"scrap_rate": "SCR (per thousand)"}
    wanted = xlsparing.run("network", source, mapping=mapping, **SETTINGS)
    bought = wanted.tables["plan"].groupby("part")["buy"].sum()
    assert by_part(document, "Buy list", "Buy") == bought[bought > 0].to_dict()
    cost = document.NamedRanges.getByName("result_cost").ReferredCells.Value
    assert cost == pytest.approx(wanted.summary["cost"])
    kits = set(sheets.values(document, "Station kits").values())
    assert set(wanted.tables["kits"]["part"]) < kits
    assert "The maker's list costs" in sheets.text(document, "Results")
    assert sheets.errors(document) == []
    live = ("Sites on the list", "Rows of parts")
    assert [sheets.find(document, "Start", label, right=1).Value for label in live] == [7, 300]
    for name in ("Buy list", "Station kits"):
        assert 1 <= printed(calc, document, name, tmp_path / f"{name}.pdf") <= 16
