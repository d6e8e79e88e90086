"""The month's report, from dated removals and each month's flying."""

import numpy as np
import pandas as pd
import pytest

import xlsparing
from tests.benchmarks.reliability_report import in_alert
from tests.studies.alerts import fleets
from tests.studies.alerts.monthly import AS_OF, airline, flying, line, log, months, run
from xlsparing.studies.framework.report import Chart, Listing

STEADY, RISEN = [4] * 36, [4] * 32 + [14] * 4


def test_a_rise_of_two_and_a_half_times_is_red_from_its_third_month_and_steady_months_are_not():
    assert in_alert(24, 2.5, 300)[:, 2:].all(axis=1).mean() >= 0.9
    assert in_alert(24, 1, 300).mean() <= 0.05


def test_dates_and_flying_are_enough_and_bring_no_warning():
    result = run(log({"A": RISEN, "B": STEADY}), components={"Part": ["A"], "QPA": [2]})
    found = line(result, "A")
    assert found[["removals_1", "removals_3", "removals_12"]].tolist() == [14, 42, 88]
    assert found[["rate_1", "rate_3", "rate_12"]].tolist() == pytest.approx(
        [14 / 12, 42 / 36, 88 / 144]
    )
    assert found[["status", "months", "mtbur"]].tolist() == ["RED", 4, 144_000 / 88]
    assert fleets.day(found["since"]) == "2026-08-31"
    assert (result.summary["as_of"], result.summary["in_alert"]) == (AS_OF, 1)
    assert [check for check in result.checks if check.level != "note"] == []
    assert [report.sheet for report in result.reports()][:2] == ["Results", "Report"]


def test_a_chapter_adds_up_its_components_per_aircraft_hour():
    parts = {"Part": ["A", "B", "C"], "ATA": ["32-41", "32", "21"], "QPA": [2, 4, 1]}
    result = run(log({"A": RISEN, "B": STEADY, "C": STEADY}), components=parts)
    chapters = result.tables["report_by_ata"].set_index("ata")
    assert chapters["status"].to_dict() == {"32": "RED", "21": "GREEN"}
    assert chapters.loc["32", ["rate_1", "per"]].tolist() == [3, "1,000 aircraft hours"]


def test_an_alert_that_has_ended_is_cleared_for_three_months():
    counts = {f"P{n}": [4] * (28 - n) + [20] * 3 + [2] * (5 + n) for n in (-2, 0, 1)}
    report = run(log(counts)).tables["report"].set_index("part")
    cleared = report["cleared"].map(fleets.day).to_dict()
    assert cleared == {"P-2": "2026-11-30", "P0": "2026-09-30", "P1": "NaT"}


def test_an_approved_level_takes_the_place_of_the_past():
    parts = {"Part": ["A", "B"], "Alert level": [0.5, 3]}
    result = run(log({"A": STEADY, "B": RISEN}), components=parts)
    assert [line(result, part)["status"] for part in "AB"] == ["RED", "GREEN"]
    assert line(result, "A")[["alert_level_3", "level_from"]].tolist() == [0.5, "approved"]


def test_an_approved_level_is_not_set_against_a_rate_in_another_measure():
    parts = {"Part": ["A"], "Alert level": [0.1], "Rate per": ["cycles"]}
    result = run(log({"A": STEADY}), components=parts)
    assert line(result, "A")["status"] == "GREEN"
    assert "approved alert level of A is not used" in " ".join(result.answer)


def test_a_rate_is_per_cycle_if_asked_and_the_mtbur_stays_in_hours():
    plan = flying(36).assign(**{"Fleet cycles": 2000})
    found = line(run(log({"A": STEADY}), plan, {"Part": ["A"], "Rate per": ["cycles"]}), "A")
    assert found[["rate_12", "per", "mtbur"]].tolist() == [2, "1,000 cycles", 1500]


@pytest.mark.parametrize(
    ("heading", "words", "share", "failures"),
    [
        ("Removal type", ["NFF", "Unscheduled", "U", "No fault found"], 1 / 2, 24),
        ("Finding", ["NFF", "", "", ""], 1 / 4, 36),
        ("Shop finding", ["No Fault Found", "bearing seized", "awaiting report", ""], 1 / 2, 36),
        ("Finding", ["fault not confirmed", "confirmed", "RTOK", "leak"], 1 / 2, 24),
        (
            "Finding",
            ["Seal replaced, tested OK", "Fault not found", "At vendor", "tested OK"],
            2 / 3,
            24,
        ),
        ("Finding", ["NFF - awaiting release", "Confirmed - awaiting parts", "", ""], 1 / 2, 36),
        ("NFF", ["Y", "N", "Pending", "N/A"], 1 / 2, 36),
        ("NFF", ["Y", "N", "N", "N"], 1 / 4, 36),
        ("Fault confirmed", ["yes", "no", "no", "no"], 3 / 4, 12),
    ],
)
def test_no_fault_found_is_a_removal_but_not_a_failure(heading, words, share, failures):
    parts = {"Part": ["A"], "Guaranteed MTBUR": [3000], "MTBF": [1000]}
    found = line(run(log({"A": STEADY}, **{heading: words * 36}), components=parts), "A")
    assert found[["mtbur", "mtbur_share", "nff_share"]].tolist() == [1500, 0.5, share]
    assert found[["mtbf", "mtbf_share"]].tolist() == [72_000 / failures, 72 / failures]


def test_without_findings_there_is_no_mtbf():
    assert line(run(log({"A": STEADY})), "A")[["mtbf", "nff_share"]].isna().all()


def test_months_before_a_components_own_records_do_not_count():
    removals = log({"A": STEADY, "B": [4] * 8})
    assert "Records from" in run(removals).answer[-1]
    result = run(removals, components={"Part": ["B"], "Records from": ["2026-04-01"]})
    assert line(result, "B")[["status", "rate_12"]].tolist() == ["GREEN", 4 / 6]


SIZES = np.array([10] * 30 + [30] * 6)
TAILS = [
    (f"T{n}", month, 300)
    for month, size in zip(months(36), SIZES, strict=True)
    for n in range(size)
]


@pytest.mark.parametrize(
    "plan",
    [
        {"Month": months(36), "Hours": 300 * SIZES},
        {"Month": months(36), "Fleet hours": 300 * SIZES, "Number of aircraft": SIZES},
        {"Month": months(36)[[0, 30]], "Hours per month": 300, "Number of aircraft": [10, 30]},
        pd.DataFrame(TAILS, columns=["Tail", "Month", "Hours"]),
    ],
)
def test_a_growing_fleet_is_followed_however_its_flying_is_given(plan):
    rates = run(log({"A": SIZES // 5}), pd.DataFrame(plan), as_of=AS_OF).tables["rates"]
    assert rates["hours"].tolist() == (300 * SIZES[-24:]).tolist()
    assert set(rates["status"]) == {"GREEN"}


def test_an_operator_that_has_left_counts_for_the_months_that_it_flew():
    plan = {"Operator": ["X", "Y"], "Number of aircraft": [5, 10], "Hours per month": 100}
    tables = {
        "removals": log({"A": [3] * 12 + [1] * 12}),
        "installed": pd.DataFrame({"Part": "A", "Operator": "X", "Age": [100] * 10}),
        "plan": pd.DataFrame(plan | {"End of contract": [None, "2025-11-30"]}),
    }
    rates = xlsparing.run("alerts", tables, as_of=AS_OF).tables["rates"]
    assert rates["hours"].tolist() == [3000] * 12 + [1000] * 12


def test_each_aircraft_counts_only_for_its_own_type():
    plan = pd.DataFrame(
        {"Tail": ["X", "Y"], "Fleet": ["A320", "A330"], "Hours per month": [100, 400]}
    )
    removals = log({"A": STEADY}, Fleet="A320")
    assert line(run(removals, plan, as_of=AS_OF), "A")["hours_12"] == 1200


def test_the_page_leads_with_the_alerts_and_what_has_cleared_and_charts_the_most_urgent():
    result = xlsparing.run("alerts", airline())
    page = next(report for report in result.reports() if report.sheet == "Report")
    report = result.tables["report"]
    assert page.one_page and page.title == "Reliability report for Nov 2026"
    listings = [each.title for each in page.sections if isinstance(each, Listing)]
    assert listings == ["In alert", "Cleared in the last three months"]
    noted = report["name"][(report["status"] == "RED") | report["cleared"].notna()]
    assert {"PN-1001", "PN-1002", "PN-1003"} <= set(noted)
    charted = [each.title for each in page.sections if isinstance(each, Chart)]
    assert charted == report["name"][report["status"] == "RED"].tolist()[:4]


def test_a_yes_or_no_beside_the_shops_words_settles_the_finding():
    removals = log({"A": STEADY}, **{"Shop findings": "see report", "NFF": ["Y", "N"] * 72})
    assert line(run(removals), "A")["nff_share"] == 0.5


def test_the_report_is_for_the_last_month_flown_though_it_had_no_removal():
    removals, plan = log({"A": [1] * 28 + [9] * 3 + [0] * 5}), flying(36)
    removals["Removal date"] -= pd.DateOffset(years=8)
    plan["Month"] -= pd.DateOffset(years=8)
    result = run(removals, plan)
    assert (result.summary["as_of"], result.summary["in_alert"]) == ("2018-11-30", 0)


def test_a_fleet_that_no_longer_flies_is_not_in_alert():
    plan = flying(36, [6000] * 30 + [0] * 6)
    found = line(run(log({"A": [1] * 27 + [9] * 3 + [0] * 6}), plan, as_of=AS_OF), "A")
    assert found[["status", "months"]].tolist() == ["NOT FLOWN", 6]


def test_a_removal_in_a_grounded_month_counts_against_the_month_flown_before():
    rates = run(log({"A": STEADY}), flying(36, [6000] * 34 + [0, 6000])).tables["rates"]
    assert rates["removals"].tolist()[-3:] == [4, 8, 4]
    assert set(rates["per"]) == {"1,000 hours"}


def test_the_fleets_own_hours_come_before_the_setting():
    tables = {
        "removals": log({"A": STEADY}),
        "installed": pd.DataFrame({"Part": "A", "Tail": ["X", "X", "Y", "Y"], "Age": 100}),
        "plan": flying(36),
    }
    result = xlsparing.run("alerts", tables, as_of=AS_OF, hours_per_month=100)
    assert line(result, "A")["hours_12"] == 2 * 72_000


def test_plain_cycles_beside_fleet_hours_are_the_fleets_too():
    plan = flying(36).assign(**{"Cycles": 1000, "Number of aircraft": 20})
    assert (
        line(run(log({"A": STEADY}), plan, {"Part": ["A"], "Rate per": ["cycles"]}), "A")["rate_12"]
        == 4
    )


def test_a_total_beside_each_types_hours_is_not_added_to_them():
    plan = pd.concat(
        flying(36, hours).assign(Fleet=kind)
        for kind, hours in [("A320", 3000), ("B737", 1000), ("", 4000)]
    )
    assert line(run(log({"A": STEADY}), plan), "A")["hours_12"] == 48_000


def test_one_total_for_two_types_is_said_to_be_counted_twice():
    result = run(log({"A": STEADY}, Fleet=["A320", "B737"] * 72))
    assert "Give the plan an Aircraft type" in result.answer[-1]


def test_an_aircraft_with_no_row_for_a_month_of_the_log_did_not_fly_then():
    rows = [(tail, month, 300) for tail in "XY" for month in months(36)]
    plan = pd.DataFrame(rows[:-3] + rows[-1:], columns=["Tail", "Month", "Total hours"])
    assert line(run(log({"A": STEADY}), plan), "A")["hours_12"] == 22 * 300


def test_a_new_component_is_listed_and_counts_in_its_chapter_and_so_does_one_never_removed():
    parts = {"Part": ["A", "B", "C"], "ATA": "21", "Records from": [None, "2026-10-01", None]}
    result = run(log({"A": STEADY, "B": [1, 1]}), components=parts)
    assert [line(result, part)["status"] for part in "ABC"] == ["GREEN", "NO LEVEL", "GREEN"]
    assert result.tables["report_by_ata"]["removals_12"].tolist() == [50]
