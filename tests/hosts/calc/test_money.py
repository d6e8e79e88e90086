"""The money case and a deployment kit, from a file to paper, by keys and clicks in real Calc."""

import pytest

from tests.hosts.calc import keys, sheets
from tests.hosts.calc.session import MARKS
from tests.hosts.calc.test_importing import by_part
from tests.hosts.calc.test_provisioning import printed

pytestmark = MARKS

FLEET = {"aircraft": 12, "hours_per_month": 250}


def optimized(calc, source, folder, button="Optimize", **settings):
    assert "Imported" in keys.menu(
        calc, calc.new(), "i", files=[source, keys.Job("availability"), folder / "fleet.xlsm"]
    )
    document = calc.documents()["fleet.xlsm"]
    calc.maximise(document)
    for name, value in (FLEET | settings).items():
        assert keys.type_in(calc, document, sheets.setting(document, name), str(value)) == ""
    assert calc.click(document, button) == ""
    assert sheets.errors(document) == []
    return document


def test_pools_and_a_loan_become_a_money_case_on_one_page(calc, case, tmp_path):
    heading, *rows = case("money/pool.csv").read_text().splitlines()
    lines = [f"{heading},Loan cost,Loan time (days)", *(f"{row},," for row in rows)]
    source = tmp_path / "offers.csv"
    source.write_text("\n".join([*lines, "APU,12,30,60000,,,,,8000,1"]))
    document = optimized(calc, source, tmp_path, aog_cost=50_000, holding_rate=20)
    assert by_part(document, "Own or pool", "Own or pool") == {"A": "pool", "B": "own"}
    assert by_part(document, "Buy list", "Buy") == {"APU": 4, "B": 4}
    said = sheets.text(document, "Money case")
    assert "Spend 480,000 on spares. Leave 1 part to the pool." in said
    assert "to 244,362" in said
    assert printed(calc, document, "Money case", tmp_path / "case.pdf") == 1


def test_a_list_with_no_repair_times_becomes_a_kit(calc, case, tmp_path):
    settings = {"mission_days": 30, "budget": 200_000, "weight_limit": 100}
    document = optimized(calc, case("money/kit.csv"), tmp_path, **settings)
    assert by_part(document, "Buy list", "Buy") == {"ADC": 3, "PUMP": 5, "VALVE": 5}
    assert "87 kg, of the 100 kg allowed" in sheets.text(document, "Results")
    assert pytest.approx(0.822734, abs=5e-7) in list(sheets.values(document, "Day by day").values())


def test_redundancy_and_cannibalisation_are_planned_and_simulated(calc, case, tmp_path):
    settings = {"target": "95%", "cannibalise": "yes", "simulated_removals": 50_000}
    document = optimized(calc, case("money/redundancy.csv"), tmp_path, "Simulate", **settings)
    assert by_part(document, "Buy list", "Buy") == {"PUMP": 1, "VALVE": 3}
    assert "the same stock gives 99.7%" in sheets.text(document, "Results")
    assert "Availability if cannibalised" in sheets.text(document, "Simulation")
    assert "Run to see" in sheets.text(document, "Start")
