import datetime as dt

import numpy as np
import pandas as pd
import pytest

import xlsparing

PART = {"Part": ["A"], "Annual demand": 120, "Price": 10}


def plan(study="protection", columns=None, **settings):
    frame = pd.DataFrame(PART | (columns or {}))
    return xlsparing.run(study, frame, as_of="2026-01-01", **settings).tables["plan"].iloc[0]


def test_a_period_to_support_ends_at_the_phase_out():
    ends = [dt.date(2025, 6, 1), dt.date(2026, 4, 1), dt.date(2030, 1, 1)]
    demands = [plan(columns={"Phase-out date": end}, months=12)["demand"] for end in ends]
    assert demands == pytest.approx([0, 120 * 90 / 365.25, 120])


def test_nothing_is_bought_for_a_part_that_has_been_phased_out():
    columns = {"TAT (days)": 30, "Phase-out date": dt.date(2025, 6, 1)}
    assert plan("backorders", columns, budget=1000)["buy"] == 0


@pytest.mark.parametrize("spread", [{"Lead time SD": 20}, {"Lead time SD (weeks)": 20 / 7}])
def test_stock_for_a_lead_time_that_varies_holds_its_promise_in_simulation(spread):
    random = np.random.default_rng(0)
    demand = random.poisson(random.gamma(9, 60 / 9, 200_000) * 120 / 365.25)
    fixed, varied = (plan(columns={"Lead time (days)": 60} | each) for each in ({}, spread))
    assert np.mean(demand <= varied["spares"]) == pytest.approx(varied["achieved"], abs=0.002)
    assert np.mean(demand <= fixed["spares"]) < 0.87


def test_the_spread_of_a_lead_time_does_not_touch_a_repair():
    columns = {"TAT (days)": 30, "Lead time (days)": 60}
    assert plan(columns=columns | {"Lead time SD": 20})["spares"] == plan(columns=columns)["spares"]


def test_no_more_is_bought_than_is_used_within_the_shelf_life():
    short = plan(columns={"Shelf life (months)": 6}, months=36)
    assert short["spares"] == plan(months=6)["spares"]


def test_a_shelf_life_with_no_unit_is_asked_about():
    result = xlsparing.run("protection", pd.DataFrame(PART | {"Shelf life": 6}), months=36)
    (check,) = [each for each in result.checks if each.code == "history.shelf_life_has_no_unit"]
    assert check.prominent and "shelf_life=Shelf life (months)" in check.message


@pytest.mark.parametrize("heading", ["Shelf life (months)", "ETA", "Lead time SD", "Introduced on"])
@pytest.mark.parametrize("cell", ["TBA", "Y", -3])
def test_an_extra_column_that_cannot_be_read_is_pointed_out_and_counts_as_blank(heading, cell):
    result = xlsparing.run("protection", pd.DataFrame(PART | {heading: cell}), months=36)
    assert result.tables["plan"]["spares"][0] == plan(months=36)["spares"]
    assert any(c.level == "warning" and "counts as blank" in c.message for c in result.checks)
