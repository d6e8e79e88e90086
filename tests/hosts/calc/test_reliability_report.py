"""The month's reliability report, from an operator's files to paper, by clicks in real Calc."""

from tests.hosts.calc import keys, sheets
from tests.hosts.calc.session import MARKS
from tests.hosts.calc.test_provisioning import printed
from tests.studies.alerts.monthly import airline, save

pytestmark = MARKS


def test_dated_removals_and_fleet_hours_become_one_printed_page(calc, tmp_path):
    source = tmp_path / "operator.xlsx"
    save(airline(), source)
    assert "Imported" in keys.menu(
        calc, calc.new(), "i", files=[source, keys.Job(), tmp_path / "r.xlsm"]
    )
    document = calc.documents()["r.xlsm"]
    calc.maximise(document)
    assert calc.click(document, "Check alerts") == ""
    assert sheets.errors(document) == []
    said = sheets.text(document, "Report")
    assert "Reliability report for Nov 2026" in said
    assert "in alert for 4 of 40 components: PN-1001, PN-1002" in said
    assert "No fault found" in sheets.text(document, "Report tables")
    assert printed(calc, document, "Report", tmp_path / "report.pdf") == 1
