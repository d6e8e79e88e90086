"""A cure that changes the mapping or a setting is data, which a sheet words in its own way."""

import pandas as pd
import pytest

import xlsparing
from tests.studies.alerts.fleets import TIMES, run
from xlsparing.checks import ChangeSetting, IgnoreColumn, InputError, MapColumn
from xlsparing.checks.sheet import SHEET_RENDERER, ReportRenderer


def checks_of(columns):
    try:
        return xlsparing.run("alerts", pd.DataFrame({"Hours": TIMES, **columns})).checks
    except InputError as error:
        return error.checks


@pytest.mark.parametrize(
    ("columns", "code", "remedies"),
    [
        ({}, "alerts.unnamed_part", [MapColumn("part")]),
        ({"N": range(1, 11)}, "alerts.count_like_row_numbers", [IgnoreColumn("N")]),
        ({"N": 10**6}, "alerts.count_out_of_range", [IgnoreColumn("N")]),
        ({"Hours on": 2000}, "alerts.clock_runs_back", [IgnoreColumn("Hours on")]),
        (
            {"Status": [0, 1] * 5},
            "alerts.ambiguous_outcome",
            [MapColumn("failed", "Status"), MapColumn("censored", "Status")],
        ),
        (
            {"Status": range(10, 20)},
            "alerts.outcome_column_not_understood",
            [MapColumn("count", "Status")],
        ),
        (
            {"Removal type": "Unscheduled", "Failed": [0, 1] * 5},
            "alerts.outcomes_disagree",
            [IgnoreColumn("Removal type")],
        ),
    ],
)
def test_a_doubt_about_a_life_table_carries_its_change_to_the_mapping(columns, code, remedies):
    check = next(check for check in checks_of(columns) if check.code == code)
    assert list(check.remedies) == remedies
    assert "=" not in SHEET_RENDERER.words(check.phrase)


def test_units_with_no_flying_name_the_setting_that_gives_it():
    result = run(installed={"age": [100, 200]})
    (check,) = [check for check in result.checks if check.code == "alerts.no_flying_planned"]
    cure = ChangeSetting("hours_per_month", "Hours per month", "HOURS", is_placeholder=True)
    assert check.remedies == (cure,)
    assert result.answer[-1].endswith("or set hours_per_month=HOURS.")
    below = result.reports()[0].sections[1]
    assert ReportRenderer().words(below.text).endswith("or fill in the Hours per month setting.")


def test_failed_and_suspended_counts_that_go_up_by_one_are_not_taken_for_row_numbers():
    checks = checks_of({"Failed": range(1, 21, 2), "Suspended": range(2, 22, 2)})
    codes = {check.code for check in checks}
    assert "alerts.outcomes_are_counts" in codes and "alerts.count_like_row_numbers" not in codes
