import numpy as np
import pandas as pd
import pytest

import xlsparing
from tests.benchmarks.reorder import constructed_store
from xlsparing import InputError
from xlsparing.checks.sheet import SHEET_RENDERER
from xlsparing.studies.framework.report import Text
from xlsparing.studies.framework.run import run_example
from xlsparing.studies.reorder import STUDY, replay
from xlsparing.studies.reorder.example import MONTHS

STORE = pd.DataFrame(STUDY.example().tables["parts"]).rename(
    columns={"lead_time": "Lead time (days)"}
)
RATES = pd.DataFrame(
    {
        "Part": list("ABC"),
        "Annual demand": [60, 60, 0],
        "Lead time (days)": 28,
        "Price": 40,
        "Stock": [0, 500, 3],
    }
)


def run(parts=STORE, **settings):
    return xlsparing.run("reorder", parts, **{"order_cost": 50} | settings)


def proposed(result):
    return result.tables["replay"].set_index("policy").loc["proposed"]


def test_with_no_goal_the_present_stock_value_is_kept_and_serves_better():
    summary = run().summary
    assert 0.98 * summary["stock_value_before"] <= summary["stock_value"] <= summary["budget"]
    assert summary["budget"] == pytest.approx(summary["stock_value_before"])
    assert summary["lines_met"] > summary["lines_met_before"] and "cash_limit" not in summary


def test_with_no_goal_a_store_that_cannot_use_its_stock_value_saves_cash_too():
    summary = run(constructed_store(300).assign(Min=2, Max=4)).summary
    assert (
        summary["stock_value"] <= summary["budget"] == pytest.approx(summary["stock_value_before"])
    )
    assert summary["purchases"] <= summary["cash_limit"] < summary["purchases_before"]
    assert summary["lines_met"] > summary["lines_met_before"]


@pytest.mark.parametrize(
    ("measure", "met"),
    [("lines", ["lines_met"]), ("units", ["units_met"]), ("both", ["lines_met", "units_met"])],
)
def test_a_target_is_just_met_in_its_measure(measure, met):
    summary = run(target=0.95, measure=measure).summary
    assert min(summary[name] for name in met) == pytest.approx(0.9505, abs=5e-4)


def test_nothing_from_the_held_back_periods_reaches_the_replayed_fit(
    monkeypatch,
):
    played, real = [], replay.replay

    def recording(items, low, high, demand, shelf):
        played.append([low.tolist(), high.tolist()])
        return real(items, low, high, demand, shelf)

    monkeypatch.setattr(replay, "replay", recording)
    later = STORE.assign(**{month: 3 * STORE[month] + 1 for month in MONTHS[-12:]})
    first, second = run(budget=50_000), run(later, budget=50_000)
    assert played[1] == played[3] and played[0] != played[1]
    assert proposed(second)["lines_met"] < proposed(first)["lines_met"]


def test_a_loss_is_reported_as_a_loss_and_the_replay_leads_the_results():
    result = run(budget=5_000)
    lead = next(each for each in result.answer if each.startswith("Replayed"))
    assert "does not beat your present Min and Max" in lead and "met fewer lines" in lead
    assert result.summary["replay_won"] is False
    assert f"leaves {(result.tables['plan']['max'] == 0).sum()} slow or dear parts" in str(
        result.answer
    )
    assert SHEET_RENDERER.words(result.reports()[0].sections[0].text) == lead


@pytest.mark.parametrize(
    "headings", [("Min", "Max"), ("Minimum stock", "Maximum stock"), ("Reorder point", "Max level")]
)
def test_min_and_max_are_the_present_policy_and_never_limits(headings):
    plan = run(
        RATES.assign(**dict(zip(headings, (1, 2), strict=True))), target=0.95, min_saving=0
    ).tables["plan"]
    assert plan["present_max"].tolist() == [2, 2, 2]
    assert plan["min"][0] > 2 and plan["max"][2] == 0


def test_what_to_order_counts_what_is_on_order_and_keeps_the_suppliers_rules():
    parts = RATES.assign(Stock=0, **{"On order": [0, 50, 0], "MOQ": 70, "Order multiple": 25})
    first, second, idle = run(parts, target=0.99).tables["plan"].to_dict("records")
    assert (first["order_now"], first["cost"], first["new_stock"]) == (75, 3000, 75)
    assert second["order_now"] == idle["order_now"] == idle["max"] == 0


def test_surplus_is_what_lies_above_max_and_dead_stock_has_no_demand():
    result = run(RATES, target=0.95)
    plan = result.tables["plan"]
    assert plan["surplus"].tolist() == [0, 500 - plan["max"][1], 3]
    assert plan["dead"].tolist() == [False, False, True]
    assert result.summary["dead_stock_value"] == 120
    assert run().tables["plan"]["dead"].tolist()[-2:] == [False, True]


def sheet(result, name):
    """A list's words, and its table under the headings that it shows."""
    *texts, table = next(each for each in result.reports() if each.sheet == name).sections
    assert all(isinstance(each, Text) for each in texts)
    shown = pd.DataFrame({each.heading: table.frame[each.name] for each in table.columns})
    return " ".join(each.text for each in texts), shown.set_index("Part")


def test_the_surplus_sheet_shows_every_term_of_a_surplus():
    parts = RATES.assign(Stock=[0, 12, 0], Min=5, Max=10, Keep="yes")
    due = {"On order": [0, 9, 0], "Backordered": [0, 2, 0]}
    words, shown = sheet(run(parts.assign(**due), budget=9_000), "Surplus")
    terms = ["Stock", "On order", "Backordered", "Max", "Surplus"]
    assert shown.loc["B", terms].tolist() == [12, 9, 2, 10, 9]
    assert "counts what is due in" in words
    words, shown = sheet(run(parts, budget=9_000), "Surplus")
    assert "due in" not in words and "On order" not in shown


def test_an_order_for_an_idle_part_is_marked_and_its_stock_is_not_also_dead():
    parts = {"Part": list("ABCD"), "Lead time (days)": 30, "Price": 10, "Stock": [0, 1, 0, 3]}
    parts |= {"Min": 2, "Max": 4, "Keep": "yes"} | {month: [5, 0, 0, 0] for month in MONTHS[-12:]}
    result = run(pd.DataFrame(parts), budget=9_000)
    words, orders = sheet(result, "Order list")
    marks = {"A": False, "B": True, "C": True}
    assert orders["Why"].str.endswith("no demand seen").to_dict() == marks
    assert "marks 2 parts, costing 70," in words
    assert "Of that, 70 is for 2 parts with no demand seen" in " ".join(result.answer)
    words, spare = sheet(result, "Surplus")
    assert spare["Value of dead stock"].to_dict() == {"D": 30}
    assert result.summary["dead_stock_value"] == 30 and "will be ordered again" in words


def test_orders_that_all_rest_on_demand_need_no_mark():
    words, orders = sheet(run(RATES, target=0.95), "Order list")
    assert set(orders["Why"]) == {"Below the Min"} and "No demand" not in words


def test_a_no_go_part_is_served_better_than_a_go_part():
    plan = run(RATES.assign(ESS=[1, 3, 3]), target=0.9).tables["plan"]
    assert plan["lines_met"][0] > 0.9 > plan["lines_met"][1]


def test_a_dearer_order_gives_fewer_orders():
    assert (
        run(RATES, target=0.9, order_cost=500).summary["orders"]
        < run(RATES, target=0.9).summary["orders"] / 2
    )


def test_a_longer_review_period_needs_a_higher_min():
    mins = [
        run(STORE, target=0.95, review_days=days).tables["plan"]["min"].sum() for days in (30, 91)
    ]
    assert mins[0] < mins[1]


def test_trivial_changes_are_left_alone_and_the_rest_are_ranked_by_money():
    every, few = (run(min_saving=saving).tables["policy_changes"] for saving in (0, 400))
    assert 0 < len(few) < len(every)
    assert few["stock_value_change"].abs().is_monotonic_decreasing


def test_a_part_that_keeps_its_policy_shows_no_change_at_all():
    plan = run_example(STUDY).tables["plan"].query("min == present_min and max == present_max")
    assert len(plan) and not plan[["stock_value_change", "lines_met_change"]].any(axis=None)


def test_a_part_with_no_price_keeps_its_policy_and_the_answer_says_so():
    result = run(STORE.assign(price=[None, *STORE["price"][1:]]))
    row = result.tables["plan"].iloc[0]
    assert (row["min"], row["max"]) == (row["present_min"], row["present_max"])
    assert np.isnan(row["lines_met"]) and "1 part with no price" in " ".join(result.answer)


def test_an_assumed_order_cost_and_a_missing_replay_stand_beside_the_answer():
    said = " ".join(xlsparing.run("reorder", RATES, target=0.9).answer)
    assert "An order is taken to cost 50" in said and "There is no replay" in said


def test_the_erp_sheet_has_only_part_min_and_max():
    (sheet,) = next(each for each in run().reports() if each.sheet == "For the ERP").sections
    assert [column.heading for column in sheet.columns] == ["Part", "Min", "Max"]


@pytest.mark.parametrize(
    ("parts", "settings", "message"),
    [
        (RATES, {}, "neither a budget nor a target"),
        (RATES.assign(Price=0), {"target": 0.9}, "D2: No part has a price"),
        (RATES.assign(Max=4), {"target": 0.9}, "F2: This needs the present Min"),
        (RATES.assign(MOQ=100), {"budget": 100}, "Minimum orders, order multiples and kept parts"),
        (RATES.assign(Min=0, Keep="yes"), {"target": 0.9}, "highest fill rate within reach"),
        (RATES.assign(**{"Annual demand": 9e6, "Price": 0.001}), {"target": 0.9}, "larger unit"),
    ],
)
def test_what_cannot_be_planned_is_refused_with_the_cure(parts, settings, message):
    with pytest.raises(InputError, match=message):
        run(parts, **settings)


def with_history(periods, each, **columns):
    part = {"Part": ["A"], "Lead time (days)": 7, "Price": 40, "Stock": 3}
    return pd.DataFrame(part | columns | dict.fromkeys(periods, each))


@pytest.mark.parametrize(
    ("periods", "each", "review"),
    [(["2023", "2024", "2025"], 120, {}), (MONTHS, 10, {"review_days": 7})],
)
def test_a_history_coarser_than_the_review_plans_as_its_rate_does(periods, each, review):
    asked = {"target": 0.95, "demand": "poisson"} | review
    result = run(with_history(periods, each), **asked)
    by_rate = run(with_history(["Annual demand"], 120), **asked)
    assert {name: result.summary[name] for name in by_rate.summary} == pytest.approx(
        by_rate.summary
    )
    assert "checked more often" in " ".join(result.answer)


def test_lead_times_far_shorter_than_the_period_are_pointed_out():
    said = "over half as long again"
    assert said in " ".join(run(with_history(MONTHS, 10), target=0.95).answer)
    assert said not in " ".join(run().answer)


def test_service_that_is_given_up_is_said_beside_the_answer():
    said = "give up some service"
    assert said in " ".join(
        run(with_history(["Annual demand"], 52, Min=9, Max=20), target=0.8).answer
    )
    assert said not in " ".join(run().answer)


def test_a_store_with_no_demand_meets_any_target_with_no_stock():
    plan = run(with_history(MONTHS, 0), target=0.95, demand="poisson").tables["plan"]
    assert plan[["min", "max", "dead"]].to_numpy().tolist() == [[0, 0, True]]
