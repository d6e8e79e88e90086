import math

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import xlsparing
from tests.files.reading.cases import CASES
from tests.studies.alerts.fleets import TIMES, run
from tests.tables.sheets import refusal

ENTRY = [0, 700, 0, 950, 300, 1200, 0, 100, 1000, 650]


def fitted(result, row=0):
    return result.tables["limits"].loc[row, ["shape", "scale"]].tolist()


def codes(result):
    return [check.code for check in result.checks if "entry" in check.code]


def loss(logs, time, failed, entry):
    law = stats.weibull_min(math.exp(logs[0]), scale=math.exp(logs[1]))
    return -(np.where(failed, law.logpdf(time), law.logsf(time)) - law.logsf(entry)).sum()


def maximised(time, failed, entry):
    start, options = [0.5, math.log(np.mean(time))], {"xatol": 1e-8, "fatol": 1e-12}
    found = optimize.minimize(loss, start, (time, failed, entry), "Nelder-Mead", options=options)
    return np.exp(found.x).tolist()


def survivors(random, count, shape):
    """Units that had not failed when records began, watched for 400 hours. The scale is 1,000."""
    life, entry = 1000 * random.weibull(shape, count), random.uniform(200, 1200, count)
    life, entry = life[life > entry], entry[life > entry]
    return {"hours": np.minimum(life, entry + 400), "failed": life < entry + 400, "entry": entry}


def test_the_fit_and_its_bounds_are_those_of_the_truncated_likelihood():
    result = xlsparing.run("alerts", CASES / "entry-age.csv")
    data = pd.read_csv(CASES / "entry-age.csv").to_numpy().T
    assert fitted(result) == pytest.approx([4.02, 55.1], rel=2e-3)
    assert fitted(result) == pytest.approx(maximised(*data), rel=1e-5)
    best, steps = np.log(fitted(result)), 1e-4 * np.eye(2)
    curvature = [
        [
            sum(i * j * loss(best + i * a + j * b, *data) for i in (1, -1) for j in (1, -1)) / 4e-8
            for b in steps
        ]
        for a in steps
    ]
    high = np.exp(best + 1.959964 * np.sqrt(np.diag(np.linalg.inv(curvature))))
    limits = result.tables["limits"].loc[0]
    assert limits[["shape_high", "scale_high"]].tolist() == pytest.approx(high, rel=1e-4)
    assert limits["truncated"]
    assert codes(result) == ["alerts.entry_ages_used"]


def test_rtes_transformers_are_read_as_they_are(real_file):
    result = xlsparing.run("alerts", real_file("power_transformer.csv"))
    assert fitted(result) == pytest.approx([3.466, 81.44], rel=1e-4)


@pytest.mark.parametrize("shape", [1, 3])
def test_the_bounds_take_in_a_simulated_fleets_law_only_with_its_entries(shape):
    random, inside = np.random.default_rng(2), 0
    for _ in range(20):
        table = survivors(random, 600, shape)
        limits = run(table).tables["limits"].loc[0]
        inside += int(limits["shape_low"] < shape < limits["shape_high"])
        inside += int(limits["scale_low"] < 1000 < limits["scale_high"])
    assert inside >= 35
    del table["entry"]
    assert run(table).tables["limits"].loc[0, "shape_low"] > shape


def test_a_random_failure_forecast_counts_only_the_hours_that_were_watched():
    table = pd.DataFrame(survivors(np.random.default_rng(2), 3000, 1))
    off, on = table[table["failed"]], table[~table["failed"]]
    installed = {"age": on["hours"].tolist(), "entry": on["entry"].tolist()}
    result = run(off.to_dict("list"), installed, hours_per_month=10)
    rate = len(off) / (table["hours"] - table["entry"]).sum()
    assert result.summary["expected"] == pytest.approx(rate * 120 * len(on), rel=1e-2)


def test_the_back_test_counts_a_unit_only_from_its_entry():
    """Random failure at 1 in 1,000 hours, recorded for four years, of 100 hours a month."""
    random, removals, units = np.random.default_rng(4), [], []
    for _ in range(150):
        entry, flown = random.exponential(1000), 0.0
        while flown + (life := random.exponential(1000)) < 4800:
            flown += life
            day = np.datetime64("2026-12-31") - np.timedelta64(
                round((4800 - flown) * 365.25 / 1200), "D"
            )
            removals.append({"hours": entry + life, "entry": entry, "date": day})
            entry = 0
        units.append({"age": entry + 4800 - flown, "entry": entry})
    tables = (pd.DataFrame(rows).to_dict("list") for rows in (removals, units))
    tested = run(*tables, hours_per_month=100, left_truncation="off").tables["backtest"]
    assert tested["expected"].tolist() == pytest.approx([180] * 3, rel=0.15)


def test_an_entry_in_hours_is_the_same_share_of_the_cycles():
    halves = [time / 2 for time in TIMES]
    result = run({"hours": TIMES, "cycles": halves, "entry": ENTRY})
    shape, scale = maximised(TIMES, True, ENTRY)
    assert fitted(result) + fitted(result, 1) == pytest.approx([shape, scale, shape, scale / 2])
    assert fitted(run({"cycles": TIMES, "entry": ENTRY})) == pytest.approx([shape, scale])


def test_a_failure_found_at_a_first_inspection_came_after_its_entry():
    upper = [time + 400 for time in TIMES]
    found = run({"lower": [None, *TIMES[1:]], "upper": upper, "entry": [900, *ENTRY[1:]]})
    said = run({"lower": TIMES, "upper": upper, "entry": [900, *ENTRY[1:]]})
    assert fitted(found) == fitted(said)


@pytest.mark.parametrize("entry", [1000, 1200])
@pytest.mark.parametrize("heading", ["entry", "Age at entry"])
def test_an_entry_at_or_above_the_age_is_an_error_at_its_cell(heading, entry):
    message = refusal(run, {"hours": TIMES, heading: [*ENTRY[:2], entry, *ENTRY[3:]]})
    assert f'!C4: "{heading}" is not below the unit\'s age' in message
    assert "!D3" in refusal(run, None, {"age": [900, 1000, 50], heading: [0, entry, 20]})


def test_entries_in_only_one_table_get_a_warning():
    result = run({"hours": TIMES, "entry": ENTRY}, {"age": [900, 1000]})
    assert "alerts.entry_ages_missing" in codes(result)


@pytest.mark.parametrize(
    ("values", "code"),
    [
        (range(1, 11), "entry_is_no_age"),
        (range(10), "entry_is_no_age"),
        ([4, 2, 9, 1, 3, 12, 8, 7, 5, 6], "entry_is_no_age"),
        ([1, 1, 2, 2, 2, 3, 4, 4, 5, 5], "entry_is_no_age"),
        (range(100, 2100, 200), "entry_is_no_age"),
        (range(45000, 45300, 30), "entry_is_no_age"),
        ([0, 1] * 5, "entry_is_no_age"),
        ([2019, 2021] * 5, "entry_is_no_age"),
        ([17, 4, 250, 33, 90, 61, 8, 140, 72, 29], "entry_in_doubt"),
    ],
)
def test_an_entry_that_is_something_else_leaves_the_fit_as_it_was(values, code):
    result = run({"Entry": list(values), "hours": TIMES})
    assert fitted(result) == fitted(run())
    assert codes(result) == [f"alerts.{code}"]


@pytest.mark.parametrize("heading", ["Entry", "Entry (log)"])
@pytest.mark.parametrize("value", ["2024-01-05", pd.Timestamp("2024-01-05"), "TL-104"])
def test_an_entry_of_dates_or_words_is_not_read(heading, value):
    assert fitted(run({heading: [value] * 10, "hours": TIMES})) == fitted(run())
    assert "Enter hours" in refusal(run, {"Age at entry": [value] * 10, "hours": TIMES})


def test_a_mapping_settles_that_row_numbers_are_ages():
    entry = list(range(801, 811))
    result = run({"Entry": entry, "hours": TIMES}, mapping={"entry": "Entry"})
    assert fitted(result) == pytest.approx(maximised(TIMES, True, entry))
