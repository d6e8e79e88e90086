import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import xlsparing
from xlsparing.checks import InputError
from xlsparing.studies.framework.run import run_example
from xlsparing.studies.protection import STUDY

FLEET = {"aircraft": 2, "hours_per_month": 225, "months": 24, "target": 0.9}
MONTHS = [f"{year}-{month:02}" for year in (2021, 2022, 2023) for month in range(1, 13)]
LUMPY = [12, 0, 0, 0, 0, 0] * 6


def run(columns, **settings):
    """The paper's part, once for each row of `columns`."""
    count = max(len(values) for values in columns.values())
    parts = {"part": [f"P{row}" for row in range(count)], "mtbr": 7500, "qpa": 4} | columns
    return xlsparing.run("protection", pd.DataFrame(parts), **FLEET | settings)


def run_history(histories, columns, periods=MONTHS, **settings):
    parts = pd.DataFrame({"part": [f"P{row}" for row in range(len(histories))]} | columns)
    frame = pd.concat([parts, pd.DataFrame(histories, columns=periods)], axis=1)
    return xlsparing.run("protection", frame, **settings)


def column(result, name):
    return result.tables["plan"][name].tolist()


def said(result, words):
    return [(check.level, check.cell) for check in result.checks if words in check.message]


@pytest.mark.parametrize("approach", [1, 2, 3])
def test_the_example_gives_the_papers_results_and_names_each_measure(approach):
    plan = run_example(STUDY, approach=approach).tables["plan"][:3]
    assert plan["spares"].tolist() == [9, 3, 4]
    assert plan["removals"].tolist() == pytest.approx([5.76] * 3)
    assert plan["demand"].tolist() == pytest.approx([5.76, 0.72, 1.296])
    assert plan["achieved"].tolist() == pytest.approx([0.9316, 0.9634, 0.9573], abs=5e-5)
    assert plan["measure"].tolist() == ["protection level", "fill rate", "fill rate"]


def test_a_plain_csv_runs_with_no_warning_and_unknown_costs(tmp_path):
    path = tmp_path / "parts.csv"
    path.write_text("part,mtbr,qpa,repair_months,scrap_rate\n007,7500,4,,\nB,7500,4,3,0.1\n")
    result = xlsparing.run("protection", path, **FLEET)
    assert (column(result, "part"), column(result, "spares")) == (["007", "B"], [9, 4])
    assert json.loads(json.dumps(result.summary, allow_nan=False))["cost"] is None
    assert not [check for check in result.checks if check.level == "warning"]


def test_scrap_during_repair_changes_only_parts_with_scrap():
    columns = {"repair_months": [None, 3, 3], "scrap_rate": [None, None, 0.1]}
    result = run(columns, scrap_in_repair=True)
    assert column(result, "demand") == pytest.approx([5.76, 0.72, 1.368])
    assert column(result, "removals") == pytest.approx([5.76] * 3)


def test_a_turnaround_in_days_is_a_repair_time_and_a_lead_time_replaces_the_period():
    result = run({"TAT (days)": [91.3125, None], "Lead time (years)": [None, 1]})
    assert column(result, "demand") == pytest.approx([0.72, 2.88])
    assert column(result, "measure") == ["fill rate", "protection level"]


def test_a_time_with_no_unit_is_read_as_months_with_a_warning():
    result = run({"TAT": [3]})
    assert column(result, "spares") == [3]
    assert said(result, "read as months") == [("warning", "D2")]


def test_a_parts_own_target_comes_before_its_class_and_that_before_the_general_one():
    classes = ["1", "No Go", "GO-IF", "3", None, "no-go"]
    columns = {"ESS": classes, "target": [None] * 5 + [0.8]}
    result = run(columns, target_no_go=0.99, target_go_if=0.95)
    targets = [0.99, 0.99, 0.95, 0.9, 0.9, 0.8]
    assert column(result, "target") == targets
    assert column(result, "spares") == stats.poisson.ppf(targets, 5.76).tolist()


def test_an_unknown_class_is_refused_only_when_classes_have_targets():
    assert column(run({"essentiality": ["go", "vital"]}), "spares") == [9, 9]
    with pytest.raises(InputError, match="D3: This essentiality is not one of"):
        run({"essentiality": ["go", "vital"]}, target_go=0.8)


def test_the_minimum_annual_demand_leaves_out_only_slower_parts_and_says_which():
    columns = {"mtbr": [7500, 7501, 7501], "essentiality": ["go", "go", "no-go"]}
    result = run(columns, min_annual_demand=2.88)
    assert column(result, "spares") == [9, 0, 0]
    assert column(result, "achieved")[1] == pytest.approx(np.exp(-5.76 * 7500 / 7501))
    assert result.summary["unstocked"] == 2
    assert sorted(said(result, "Left unstocked")) == [("note", "A3"), ("warning", "A4")]
    assert result.tables["levels"]["spares"].max() == stats.poisson.ppf(0.99, 5.76)


def test_cost_is_that_of_the_shortfall_and_a_surplus_offsets_nothing():
    result = run({"price": [100, 10, None], "stock": [4, 20, 0]})
    assert column(result, "shortfall") == [5, 0, 9]
    assert column(result, "achieved_now") == pytest.approx(stats.poisson.cdf([4, 20, 0], 5.76))
    totals = [result.summary[key] for key in ("spares", "shortfall", "cost", "value", "unpriced")]
    assert totals == [27, 14, 500, 990, 1]
    assert said(result, "price is blank") == [("warning", "D4")]
    assert "leaves out 1 part with no price" in " ".join(result.answer)


def test_the_list_is_costed_at_six_levels():
    levels = run({"price": [100], "stock": [8], "target": [0.5]}).tables["levels"]
    spares = stats.poisson.ppf([0.8, 0.85, 0.9, 0.95, 0.98, 0.99], 5.76)
    assert levels["value"].tolist() == (100 * spares).tolist()
    assert levels["cost"].tolist() == (100 * (spares - 8)).tolist()


def test_approach_1_is_warned_of_where_it_misses_the_target():
    columns = {"mtbr": [180], "repair_months": [0.1], "scrap_rate": [0.1]}
    result = run(columns, approach=1)
    assert column(result, "achieved")[0] < 0.9
    assert said(result, "below its target") == [("warning", "E2")]
    assert not said(run(columns, approach=3), "below its target")


def test_doubtful_repair_and_scrap_entries_are_each_said():
    result = run({"repair_months": [0, None, 3], "scrap_rate": [None, 0.1, 1]})
    assert column(result, "spares")[:2] == [9, 9]
    assert said(result, "repair time is 0") == [("note", "D2")]
    assert said(result, "no repair time") == [("warning", "E3")]
    assert said(result, "Every unit is scrapped") == [("warning", "E4")]


def test_every_missing_setting_and_mtbr_is_reported_at_once():
    parts = pd.DataFrame({"part": ["A", "B"], "mtbr": [7500, None]})
    with pytest.raises(InputError) as refused:
        xlsparing.run("protection", parts)
    starts = [check.message.split(" is ")[0] for check in refused.value.checks]
    assert starts == ["MTBR", "Aircraft", "Flying hours", "Period to support"]


def test_parts_that_are_always_repaired_need_no_period():
    assert column(run({"repair_months": [3]}, months=None), "spares") == [3]


@pytest.mark.parametrize("mtbr", [1e-3, 1e-320])
def test_an_absurd_demand_is_refused_at_its_row(mtbr):
    with pytest.raises(InputError, match="A3: Its pipeline comes to more than 1,000,000"):
        run({"mtbr": [7500, mtbr]})


def test_a_history_is_covered_for_its_lead_time_or_else_the_period():
    result = run_history([LUMPY] * 3, {"Lead time (months)": [3, None, 0]}, months=10)
    assert column(result, "demand") == pytest.approx([6, 20, 0])
    assert column(result, "spares") == [*stats.poisson.ppf(0.95, [6, 20]), 0]
    assert said(result, "contradicts Poisson")


def test_demand_history_stocks_to_the_negative_binomial_and_is_backtested():
    result = run_history([LUMPY], {"Lead time (months)": [3]}, demand="history")
    vmr = np.var(LUMPY, ddof=1) / 2 * (1 + 3 / 36)
    assert column(result, "spares") == [stats.nbinom.ppf(0.95, 6 / (vmr - 1), 1 / vmr)]
    trial = result.summary["backtest"]
    assert (trial["promised"], trial["achieved"], trial["poisson"]) == (0.95, 1, 0.6)


def test_a_quarterly_history_meets_times_in_months():
    quarters = [f"2023 Q{quarter}" for quarter in range(1, 5)]
    columns = {"repair_months": [6], "scrap_rate": [0.25]}
    result = run_history([[3, 0, 6, 3]], columns, quarters, months=24)
    assert column(result, "annual_demand") == pytest.approx([12])
    assert column(result, "demand") == pytest.approx([6 + 0.25 * 24])


def test_a_row_uses_its_history_if_it_has_one_and_otherwise_its_mtbr():
    result = run_history([LUMPY, [None] * 36], {"mtbr": 7500, "qpa": 4}, demand="history", **FLEET)
    assert column(result, "demand") == pytest.approx([48, 5.76])
    assert column(result, "spares")[1] == 9
    assert said(result, "history was used") == [("note", "B2")]
    assert said(result, "(1 of 2) stay Poisson")


@pytest.mark.parametrize(("demand", "achieved"), [("poisson", 0.867), ("history", 0.946)])
def test_raf_file_as_it_is_gives_the_recomputed_backtest(real_file, demand, achieved):
    result = xlsparing.run("protection", real_file("raf-demand.xls"), demand=demand, target=0.95)
    trial = result.summary["backtest"]
    assert (trial["promised"], trial["parts"]) == (0.95, 4361)
    assert trial["achieved"] == pytest.approx(achieved, abs=5e-4)
    assert sum(column(result, "demand")) == pytest.approx(52_889.595, abs=5e-4)
    if demand == "poisson":
        assert result.summary["cost"] == pytest.approx(2_930_564, abs=0.5)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"target": 0.05}, "If you meant 95%"),
        ({"target_go": 0.05}, "If you meant 95%"),
        ({"target": 0.1}, "not the risk of a shortage"),
        ({"target_go": 0.3}, "not the risk of a shortage"),
        ({"hours_per_month": 0}, "fly 0 hours"),
    ],
)
def test_a_setting_that_leaves_the_shelf_bare_gets_a_warning(settings, words):
    parts = pd.DataFrame({"part": ["A"], "mtbr": [7500], "essentiality": ["go"]})
    fleet = {"aircraft": 2, "hours_per_month": 225, "months": 24}
    checks = xlsparing.run("protection", parts, **fleet | settings).checks
    (warning,) = [check for check in checks if check.level == "warning"]
    assert words in warning.message


def test_a_repairable_mark_that_the_repair_time_contradicts_gets_a_warning():
    marks = {"repairable": ["no", "yes", "Y", "N", "?"], "repair_months": [3, None, 3, None, 3]}
    warned = [check.cell for check in run(marks).checks if check.level == "warning"]
    assert warned == ["D2", "D3"]
