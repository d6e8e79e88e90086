"""The maker's list beside the plan, against every list that could be bought."""

import itertools

import numpy as np
import pytest

from tests.studies.stock.lists import poisson_backorders, run
from xlsparing.studies.framework.report import Chart

AIRCRAFT = 8


@pytest.mark.parametrize("seed", range(12))
def test_the_same_money_and_the_same_availability_match_exhaustive_search(seed):
    random = np.random.default_rng(seed)
    mean, price = random.uniform(0.2, 2.5, 3), random.integers(3, 9, 3)
    stock, theirs = random.integers(0, 2, 3), random.integers(0, 5, 3)
    parts = {"Part": list("ABC"), "Pipeline": mean, "Price": price, "Stock": stock}
    result = run("availability", parts | {"Recommended": theirs}, budget=20, aircraft=AIRCRAFT)

    def score(lists):
        ebo = np.column_stack([poisson_backorders(mean[n], lists[:, n]) for n in range(3)])
        return (lists - stock) @ price, (1 - ebo / AIRCRAFT).prod(axis=1)

    cost, up = score(stock + np.array(list(itertools.product(range(16), repeat=3))))
    (its_cost,), (its_up,) = score(np.maximum(theirs, stock)[None])
    found = result.summary["recommended"]
    assert (found["cost"], found["availability"]) == pytest.approx((its_cost, its_up))
    assert found["same_money"]["availability"] == pytest.approx(up[cost <= its_cost].max())
    assert found["same_result"]["cost"] == cost[up >= its_up - 1e-12].min()


PARTS = {"Part": list("ABC"), "Pipeline": [2, 1, 3], "Price": [10, 200, 5]}
PARTS |= {"Recommended": [2, 4, 6]}


def test_the_lines_that_move_the_most_money_come_first_and_the_list_is_on_the_curve():
    result = run("availability", PARTS, target=0.95, aircraft=AIRCRAFT)
    lines, theirs = result.tables["recommended"], result.summary["recommended"]
    assert lines["part"][0] == "B"
    assert lines["difference"].sum() == result.summary["cost"] - theirs["cost"]
    chart = next(b for b in result.reports()[0].sections if isinstance(b, Chart))
    marker = next(each for each in chart.series if each.name == "Maker's list")
    assert (*marker.x, *marker.y) == (theirs["cost"], theirs["availability"])


def test_no_saving_is_claimed_for_leaving_out_the_makers_go_parts():
    parts = PARTS | {"Essentiality": ["no-go", "go", "no-go"]}
    theirs = run("availability", parts, target=0.95, aircraft=AIRCRAFT).summary["recommended"]
    assert theirs["go_cost"] == 800 < theirs["same_result"]["cost"] <= theirs["cost"] == 850


def test_a_list_without_the_column_gains_nothing():
    parts = {heading: cells for heading, cells in PARTS.items() if heading != "Recommended"}
    result = run("availability", parts, target=0.95, aircraft=AIRCRAFT)
    assert "recommended" not in result.summary | result.tables
