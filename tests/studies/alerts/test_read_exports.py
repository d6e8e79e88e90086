"""Exports as maintenance systems write them give the results of tidy tables."""

import csv

import pytest

import xlsparing
from tests.studies.alerts.fleets import AS_OF, TIMES, run, said, watched

FAILURES = [["P/N", "S/N", "TSI"], *(["Pump", f"F{n}", time] for n, time in enumerate(TIMES))]
BOTH = {"hours": TIMES, "cycles": [time / 2 for time in TIMES]}
UNITS = {"aircraft": ["G-A", "G-B"], "age": 500, "age_cycles": 250}


@pytest.fixture
def files(tmp_path):
    def solved(mapping=None, **tables):
        for name, rows in tables.items():
            with (tmp_path / f"{name}.csv").open("w", newline="") as file:
                csv.writer(file).writerows(rows)
        paths = [tmp_path / f"{name}.csv" for name in tables]
        return xlsparing.run("alerts", paths, mapping=mapping, as_of=AS_OF)

    return solved


def lines(result):
    return result.tables["limits"][["measure", "n", "mean", "alert"]].to_numpy().tolist()


TIDY = [["hours", 10, 1200, 1000]]


def risks(**plan):
    return watched(run(BOTH, UNITS, plan=plan))["risk"].tolist()


def test_a_second_list_of_removals_does_not_pass_for_installed_units(files):
    dated = [[*FAILURES[0], "Removal date"], *([*row, "2026-03-15"] for row in FAILURES[1:])]
    result = files({"removals": "y2025"}, y2025=dated, y2026=dated)
    assert result.tables["watch"].empty
    assert [(c.level, c.sheet) for c in said(result, "was not read")] == [("warning", "y2026")]


def test_headings_that_suit_both_tables_get_a_warning_until_a_name_settles_them(files):
    doubt = "would do for the removals table"
    assert said(files(removals=FAILURES, other=FAILURES), doubt)[0].level == "warning"
    assert not said(files({"installed": "other"}, removals=FAILURES, other=FAILURES), doubt)
    flying = [["P/N", "S/N", "Date", "TSI"], ["Pump", "U1", "2026-01-03", 100]]
    result = files(failures=FAILURES, on_wing=flying)
    assert (lines(result), list(watched(result).index)) == (TIDY, ["U1"])


@pytest.mark.parametrize(
    "when",
    [
        {"month": ["2027-01", "2027-01", "2027-06"]},
        {"date": ["2027-01-01", "2027-01-01", "2027-06-01"]},
        {"year": 2027, "month": ["Jan", "Jan", "Jun"]},
    ],
)
def test_a_month_with_no_row_in_the_plan_is_not_a_month_on_the_ground(when):
    aircraft, hours = ["G-A", "G-B", "G-A"], [40, 50, 60]
    months = ["2027-01", "2027-01", "2027-06"]
    expected = risks(aircraft=aircraft, month=months, hours_per_month=hours)
    assert min(expected) > 0.1
    assert risks(aircraft=aircraft, **when, hours=hours) == pytest.approx(expected)


def test_a_plans_cycles_may_change_from_month_to_month():
    plan = {"aircraft": "G-A", "month": ["2027-01", "2027-02"], "FH": 1, "FC": [100, 200]}
    unit = watched(run(BOTH, UNITS, plan=plan)).loc["S0"]
    assert (unit["month_1"], unit["month_2"]) == ("YELLOW", "RED")  # 250 + 100 + 200 passes 500


@pytest.mark.parametrize(
    ("heading", "amount"),
    [
        ("hours per year", 600),
        ("Annual FH", 600),
        ("utilisation (h/day)", 50 / 30.4375),
        ("FH per week", 50 / 30.4375 * 7),
    ],
)
def test_flying_for_another_period_is_converted_to_a_month(heading, amount):
    expected = risks(aircraft=["G-A", "G-B"], hours_per_month=50)
    assert risks(aircraft=["G-A", "G-B"], **{heading: amount}) == pytest.approx(expected)


@pytest.mark.parametrize("label", [["Total", ""], ["", "Subtotal"]])
def test_a_subtotal_that_bears_the_parts_name_is_no_failure(files, label):
    rows = [["P/N", "S/N", "Remark", "TSI"], *([*row[:2], "", row[2]] for row in FAILURES[1:])]
    assert lines(files(removals=[*rows, ["Pump", *label, sum(TIMES)]])) == TIDY


def test_an_operator_called_total_is_no_subtotal(files):
    rows = [[*FAILURES[0], "Operator"], *([*row, "Total"] for row in FAILURES[1:])]
    assert lines(files(removals=rows)) == TIDY


def test_cycles_under_since_new_are_not_cycles_at_removal(files):
    top = [[*FAILURES[0], "Since new", ""], ["", "", "", "Hours", "Cycles"]]
    assert lines(files(removals=[*top, *([*row, 9000, 4000] for row in FAILURES[1:])])) == TIDY


def test_a_type_or_an_aircraft_is_the_same_in_any_case_and_punctuation():
    removals = {"hours": TIMES, "aircraft_type": ["A320", "a-320"] * 5}
    plan = {"aircraft": ["ga", "G B"], "hours_per_month": 50}
    result = run(removals, UNITS, plan=plan)
    assert lines(result) == TIDY
    assert watched(result)["risk"].notna().all()
    assert said(result, '"a-320" is taken to be "A320"')[0].cell == "C3"


def test_parts_that_differ_only_in_case_stay_apart_with_a_warning():
    result = run({"part": ["Pump"] * 9 + ["PUMP"], "hours": TIMES})
    assert sorted(result.tables["limits"]["n"]) == [1, 9]
    assert said(result, '"PUMP" is kept apart from "Pump"')[0].level == "warning"


def test_scheduled_removals_under_a_strange_heading_get_a_warning():
    result = run({"hours": TIMES, "Code": ["Unscheduled"] * 9 + ["Scheduled"]})
    assert said(result, "map type=Code")[0].level == "warning"


def test_a_file_that_gave_nothing_gets_a_warning(files):
    result = files(removals=FAILURES, flights=[["Kennzeichen", "Flugzeit"], ["G-A", 3]])
    assert said(result, "Nothing was read from this file")[0].level == "warning"


def test_a_removal_that_is_listed_twice_gets_a_warning(files):
    assert said(files(removals=[*FAILURES, FAILURES[1]]), "listed twice")[0].cell == "B12"


def test_the_lack_of_survivors_is_told_for_its_own_measure():
    result = run(BOTH, {"age": [500]})
    assert said(result, "has an age in cycles")
    assert not said(result, "has an age in hours")
