"""Limits and fits, from tables that are full or sparse."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.studies.alerts.fleets import TIMES, run, said, watched
from xlsparing.functions import LIFE_FIT
from xlsparing.studies.framework.report import Listing


def test_scheduled_removals_and_installed_units_are_suspensions():
    removals = {"hours": [*TIMES, 1700], "type": ["unscheduled"] * 10 + ["Scheduled"]}
    limits = run(removals, {"age": [1600, 0]}).tables["limits"].iloc[0]
    assert limits[["n", "suspensions", "alert"]].tolist() == [10, 2, 1000]
    assert limits[["shape", "scale"]].tolist() == pytest.approx(LIFE_FIT(TIMES, [1700, 1600]))


def test_outliers_and_the_deviation_from_tbo_are_reported():
    serials = [f"S{number}" for number in range(12)]
    result = run({"hours": [100, *TIMES, 2300], "serial": serials, "TBO": 1600})
    outside = result.tables["outside"][["serial", "side"]].to_numpy().tolist()
    assert outside == [["S0", "below LCL"], ["S11", "above UCL"]]
    limits = result.tables["limits"].iloc[0]
    assert limits[["tbo_deviation", "tbo_deviation_share"]].tolist() == [-400, -0.25]


def test_a_component_without_a_result_leaves_the_others_theirs():
    removals = {"part": ["One", "Same", "Same", *["Pump"] * 10], "hours": [5, 7, 7, *TIMES]}
    result = run(removals, {"part": ["One", "New", "Pump"], "age": [1, 1, 1000]}, hours_per_month=9)
    limits = result.tables["limits"].set_index("part")
    assert limits["alert"].dropna().to_dict() == {"Pump": 1000}
    assert said(result, "One, hours: There is no alert line and no Weibull fit: there is only one")
    assert said(result, "Same, hours: There is no alert line: all 2 times to failure are equal")
    assert said(result, "Same, hours: There is no Weibull fit")
    assert watched(result)["status"].tolist() == ["NO LINE", "NO LINE", "RED"]


times = st.sampled_from([None, 0, 1, 500, 500, 900, 40_000])
parts = st.sampled_from("AB")


@settings(max_examples=30)
@given(
    st.lists(st.tuples(parts, times, times, st.sampled_from([None, "2026-01-05"])), min_size=1),
    st.lists(st.tuples(parts, times, times), min_size=1),
    st.sampled_from([None, 0, 300]),
    st.sampled_from([None, 600]),
)
def test_any_sparse_fleet_gets_a_consistent_result(removals, units, flying, tbo):
    removals = [*removals, ("B", 0, None, None)]
    result = run(
        dict(zip(["part", "hours", "cycles", "date"], zip(*removals, strict=True), strict=True)),
        dict(zip(["part", "age", "age_cycles"], zip(*units, strict=True), strict=True)),
        {"part": ["A"], "tbo": [tbo]},
        hours_per_month=flying,
    )
    watch, spares = result.tables["watch"], result.tables["spares"]
    assert result.summary["red"] == (watch["status"] == "RED").sum()
    assert watch["risk"].dropna().between(0, 1).all()
    assert spares["order"].sum() == result.summary["short"]
    assert ((spares["order"] > 0) == spares["order_by"].notna()).all()
    listings = [s for report in result.reports() for s in report.sections if isinstance(s, Listing)]
    assert all(listing.columns for listing in listings)
