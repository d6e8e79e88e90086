"""Moves, common parts, floors, essentiality, what is owned and overrides, from the tables."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import xlsparing
from xlsparing.checks import InputError

PARTS = """Part,Site,Demand rate (per year),NRTS,Base repair time (days),Shipping time (days),\
Depot repair time (days),Price,Stock
Pump,Hub,40,0.5,8,4,30,100,0
Pump,Strip,4,0.5,8,9,30,100,4
Valve,Hub,25,0.8,5,4,20,30,1
Valve,Strip,3,0.8,5,9,20,30,0
"""
BASES = pd.DataFrame({"site": ["Hub", "Strip"], "aircraft": [20, 2]})
COMMON = """part,site,parent,share,demand_rate,nrts,base_time,ship_time,depot_time,price,stock
Radar,East,,,20,0.4,0.02,0.01,0.1,100,
Radio,East,,,30,0.5,0.02,0.01,0.1,80,
Card,East,Radar,0.5,,0.8,0.02,0.01,0.08,20,1
Card,East,Radio,0.4,,,,,,,
"""


def parts(text=PARTS, **columns):
    return pd.read_csv(io.StringIO(text)).assign(**columns)


def run(table, bases=BASES, **settings):
    result = xlsparing.run("network", {"parts": table, "bases": bases}, **settings)
    json.dumps(result.summary, allow_nan=False)
    result.reports()
    return result


def refusal(*tables, **settings):
    with pytest.raises(InputError) as raised:
        run(*tables, **settings)
    return raised.value.checks[0]


def by_place(result, column):
    return result.tables["plan"].set_index(["part", "site"])[column]


def said(result):
    return " ".join([*result.answer, *(check.message for check in result.checks)])


def test_a_budget_does_as_well_as_the_target_plan_of_the_same_cost(case):
    found = xlsparing.run("network", case("network-budget-255.csv"), budget=255).summary
    assert found["cost"] <= 255 and found["ebo"] <= 0.195189


def test_with_no_budget_the_moves_say_where_what_is_owned_should_be():
    result, still = run(parts(), budget=0, redistribute=True), run(parts(), budget=0)
    plan, moves, stock = result.tables["plan"], result.tables["moves"], by_place(still, "stock")
    assert (result.summary["cost"], plan["buy"].sum(), result.summary["optimal"]) == (0, 0, True)
    assert (plan["on_hand"] + plan["moved"] + plan["buy"]).equals(plan["new_stock"])
    for part, source, to, units in moves[["part", "from", "to", "units"]].to_numpy():
        stock[part, source] -= units
        stock[part, to] += units
    assert stock.equals(by_place(result, "new_stock"))
    assert moves["units"].sum() == plan["moved"].abs().sum() / 2 == result.summary["units_moved"]
    assert result.summary["without_moves"]["ebo"] == still.summary["ebo"] > result.summary["ebo"]
    assert "Moves" in [report.sheet for report in result.reports()] and "moves" not in still.tables


def test_a_shipments_saving_is_what_the_plan_loses_without_it():
    result = run(parts(), budget=0, redistribute=True)
    move, stock = result.tables["moves"].iloc[0], by_place(result, "new_stock")
    stock[move["part"], move["from"]] += move["units"]
    stock[move["part"], move["to"]] -= move["units"]
    undone = (
        parts()
        .drop(columns="Stock")
        .merge(stock.rename("Stock").rename_axis(["Part", "Site"]).reset_index(), how="outer")
    )
    lost = run(undone, budget=0).summary["ebo"] - result.summary["ebo"]
    assert move["ebo_saved"] == pytest.approx(lost)


def test_moves_are_paid_for_out_of_the_budget_and_not_made_for_a_target_already_met():
    paid = run(parts(), budget=14, redistribute=True, move_cost=5).summary
    assert (paid["units_moved"], paid["cost"], paid["cost_of_moves"]) == (2, 10, 10)
    met = run(parts(), target=50, redistribute=True)
    assert met.tables["moves"].empty and "would gain nothing" in said(met)
    assert "nothing may move" in said(run(parts(), budget=0, move_cost=5))


def test_a_common_part_has_one_row_one_stock_and_both_parents_demand():
    result = run(parts(COMMON), BASES[:1].assign(site="East"), budget=260)
    plan = result.tables["plan"]
    card = plan[plan["part"] == "Card"].set_index("site")
    assert (len(card), card.loc["East", "parent"]) == (2, "Radar, Radio")
    assert card["demand_rate"].tolist() == pytest.approx([4 + 6 + 0.8 * 12, 6 + 6])
    assert (card.loc["East", "on_hand"], result.summary["parts"]) == (1, 3)
    assert plan["cost"].sum() == result.summary["cost"] <= 260 and card["buy"].sum()


@pytest.mark.parametrize(
    "column, value, cell, words",
    [("stock", 1, "K5", "one stock at a site"), ("nrts", 0.7, "F5", "under another parent")],
)
def test_a_common_part_described_twice_is_refused(column, value, cell, words):
    table = parts(COMMON)
    table.loc[3, column] = value
    check = refusal(table, budget=0)
    assert check.cell == cell and words in check.message


def test_a_floor_lifts_the_small_station_and_says_what_that_costs():
    table = parts(Stock=0)
    free = run(table, target_availability=0.95)
    held = run(
        table, BASES.assign(**{"Minimum availability": [None, 0.97]}), target_availability=0.95
    )
    assert free.tables["bases"]["availability"][1] < 0.97 <= held.tables["bases"]["availability"][1]
    assert held.summary["without_floors"]["cost"] == free.summary["cost"] < held.summary["cost"]
    assert held.summary["availability"] >= 0.95 and "Without those minimums" in said(held)
    assert "each base its minimum" in refusal(table, budget=30, minimum_availability=0.97).message


def test_units_on_order_and_in_repair_are_owned_and_those_owed_are_bought_first():
    columns = {"On order": [1, 0, 0, 0], "In repair": [0, 0, 2, 0], "Backordered": [0, 1, 0, 2]}
    result = run(parts(**columns), budget=60)
    assert result.tables["plan"].query("site != 'Depot'")["on_hand"].tolist() == [1, 3, 3, -2]
    assert by_place(result, "buy")["Valve", "Strip"] == 2 and result.summary["cost"] == 60
    assert result.summary["ebo"] == pytest.approx(
        run(parts(Stock=[1, 3, 3, 0]), budget=0).summary["ebo"]
    )
    assert "units that are owed" in refusal(parts(**columns), budget=59).message


def test_overrides_and_binding_limits_are_kept_and_costed():
    free = run(parts(), target=0.2).summary["cost"]
    result = run(
        parts(Fixed=[4, None, None, None], **{"Order multiple": [None, None, 5, None]}), target=0.2
    )
    assert by_place(result, "new_stock")["Pump", "Hub"] == 4
    assert by_place(result, "buy")["Valve"].sum() == 5
    assert result.summary["without_overrides"]["cost"] == free < result.summary["cost"]
    limited = run(parts(**{"Minimum stock": [0, 0, 0, 4]}), target=0.2)
    assert limited.summary["without_limits"]["cost"] == free
    assert "a minimum raises 1 part" in said(limited)


def test_a_go_if_part_counts_only_the_time_beyond_its_grace():
    result = run(parts(Stock=0, Essentiality=["go-if", None, "go", None]), budget=0)
    # At each base, half are late from the depot, and half are mended two days within the grace.
    half, count = np.array([[20], [2]]) / 365.25, np.arange(40)
    away = half * (np.array([[4], [9]]) + 30 - 10)
    late = (stats.skellam.pmf(count, away, 2 * half) @ count).sum()
    assert result.summary["ebo"] == pytest.approx(late, rel=1e-3)
    assert "For 1 go-if part, an aircraft is taken to fly on for 10 days" in " ".join(result.answer)
    assert result.summary["ebo_all"] == pytest.approx(run(parts(Stock=0), budget=0).summary["ebo"])


@pytest.mark.parametrize("grace", [6, 10])
def test_go_if_downtime_agrees_with_simulation(grace):
    settings = {"simulate": True, "repair_times": "fixed", "simulated_removals": 1e5}
    table = parts(Stock=0, Essentiality=["go-if", None, "go", None])
    up = run(table, budget=100, grace_days=grace, **settings).tables["simulation"].iloc[-1]
    assert 0.96 < (1 - up["predicted"]) / (1 - up["simulated"]) < 1.04


def test_a_go_part_is_bought_only_to_its_own_target():
    table = parts(Stock=0, Essentiality=[1, 1, 3, 3])
    left, stocked = run(table, budget=900), run(table, budget=900, target_go=0.95)
    pipelines = np.array([25 * (1 + 0.8 * 24), 3 * (1 + 0.8 * 29)]) / 365.25
    wanted = stats.poisson.ppf(0.95, pipelines) + 1
    assert by_place(left, "buy")["Valve"].sum() == 0
    assert by_place(stocked, "buy")["Valve"].tolist() == [0, *wanted]
    costs = [each.summary["go_parts"]["cost"] for each in (left, stocked)]
    assert costs == [30 * wanted.sum()] * 2
