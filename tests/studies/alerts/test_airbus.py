"""The Airbus workbook, read as it is."""

import json
import subprocess
import sys

import pytest

import xlsparing
from tests.benchmarks.removal_forecast import outcomes, scores
from tests.studies.alerts.fleets import said
from tests.studies.alerts.histories import airbus_cuts
from xlsparing.checks.sheet import SHEET_RENDERER
from xlsparing.studies.framework.report import Text

AIRBUS = {
    "A": (490, 22019.747, 11350.451, 2220, 2700, 1.33465, 109005.8),
    "B": (89, 3738.140, 1438.993, 158, 200, 0.84099, 18642.95),
    "C": (1594, 12348.801, 6895.023, 1737, 1737, 1.28038, 32936.61),
    "C-new": (53, 3374.362, 1135.712, 842, 913, 0.69864, 420300),
}


@pytest.fixture(scope="module")
def airbus(real_file):
    return xlsparing.run("alerts", real_file("airbus-removals.xlsx"))


def test_the_airbus_workbook_gives_the_reference_table_on_the_command_line(real_file):
    command = ["run", "alerts", str(real_file("airbus-removals.xlsx")), "--json"]
    command += ["--set", "left_truncation=off"]
    printed = subprocess.run(
        [sys.executable, "-m", "xlsparing", *command], capture_output=True, check=True
    )
    names = "n", "mean", "alert", "past_alert", "installed", "shape", "scale"
    limits = json.loads(printed.stdout)["tables"]["limits"]
    found = {row["part"]: [row[name] for name in names] for row in limits}
    assert found == {part: pytest.approx(row, rel=5e-6) for part, row in AIRBUS.items()}


def test_the_forecast_beats_last_years_count_on_years_that_it_has_not_seen(real_file):
    cuts = [f"{year}-12-31" for year in (2016, 2017, 2018)]
    found = outcomes(airbus_cuts(real_file("airbus-removals.xlsx"), cuts))
    error, bias = scores(found, "forecast")
    assert len(found) == 10
    assert error < scores(found, "last_year")[0]
    assert abs(bias) < 0.1
    assert found["inside"].sum() >= 8


def test_the_airbus_watch_list_is_not_led_by_new_units(airbus):
    watch = airbus.tables["watch"]
    assert ((watch["status"] == "RED").sum(), len(watch)) == (4957, 5550)
    assert (watch["age"][watch["component_rank"] <= 3] > 5000).all()


def test_airbus_checks_count_what_was_left_out(airbus):
    assert said(airbus, "92 blank times and 52 zero times")
    assert len(said(airbus, "No hours are given")) == 92
    assert said(airbus, "38 installed units with no age")
    assert said(airbus, "after many units of A, B and C were fitted")


def test_airbus_forecast_stands_beside_last_year_and_the_stored_spares(airbus):
    components = airbus.tables["components"].set_index("part").sort_index()
    assert components["last_year"].tolist() == [127, 32, 139, 16]
    assert components["stock"].tolist() == [61, 34, 5, 77]
    assert (components["expected_low"] <= components["last_year"]).all()
    assert (components["last_year"] <= components["expected_high"]).all()
    assert components["pattern"]["C"] == "random"


def test_a_part_that_is_being_brought_in_raises_no_alert_for_its_growing_number(airbus):
    assert set(airbus.tables["rates"]["status"]) == {"GREEN"}
    (note,) = [check for check in airbus.checks if check.code == "alerts.units_worked_back"]
    assert "B and C-new" in note.message


def test_airbus_results_open_with_the_forecast_and_what_to_do(airbus):
    lead, _, _, _, heading, first, *_ = airbus.reports()[0].sections
    answer = SHEET_RENDERER.words(lead.text)
    assert answer.startswith("Expect about") and "alert line" not in answer
    assert heading == Text("What to do next", "heading")
    assert first.text.startswith("C:")
    assert "removals to cover, 5 on hand), so act now" in first.text
