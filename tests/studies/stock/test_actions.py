import datetime as dt

import pandas as pd
import pytest
from scipy.stats import poisson

import xlsparing

TODAY = {"as_of": "2026-11-01"}
FLEET = {"aircraft": 25, "hours_per_month": 250} | TODAY
GOALS = {
    "availability": {"target": 0.99},
    "backorders": {"budget": 0},
    "protection": {},
    "reorder": {"target": 0.9},
}


@pytest.mark.parametrize("study", GOALS)
def test_an_empty_shelf_with_overdue_repairs_leads_the_actions(case, study):
    result = xlsparing.run(study, case("orders/empty-shelf.csv"), **FLEET, **GOALS[study])
    (action,) = result.tables["actions"].to_dict("records")
    assert (action["part"], action["days_overdue"]) == ("A1", 31)
    assert action["action"] == "Chase the overdue repair"
    assert action["shortage_chance"] == pytest.approx(
        poisson.sf(0, 25 * 250 * 2 / 6000 * 30 / 30.4375)
    )
    assert "See to A1 first" in " ".join(result.answer)
    assert "Actions" in [report.sheet for report in result.reports()]


def actions(**columns):
    count = len(next(iter(columns.values())))
    parts = {"Part": list("ABCDE")[:count], "Daily demand": 0.1, "TAT (days)": 40, "Price": 10}
    return xlsparing.run("backorders", pd.DataFrame(parts | columns), budget=1000, **TODAY).tables


def test_parts_are_ranked_by_the_chance_of_a_shortage_before_the_next_unit():
    due = [dt.date(2026, 11, 3), dt.date(2026, 11, 21), None, None, dt.date(2026, 11, 2)]
    columns = {"Stock": [0, 1, 0, 2, 5], "In repair": [1, 1, 3, 0, 1], "Due back": due}
    listed = actions(**columns)["actions"]
    assert listed["part"].tolist() == list("DCBA")
    chances = [poisson.sf(2, 4), poisson.sf(0, 1), poisson.sf(1, 2), poisson.sf(0, 0.2)]
    assert listed["shortage_chance"].tolist() == pytest.approx(chances)
    assert listed["action"][0].startswith("Order or borrow")


def test_a_demand_that_waits_is_a_shortage_already():
    listed = actions(Stock=[0, 0], Backordered=[0, 2], **{"On order": [1, 5]})["actions"]
    assert listed[["part", "shortage_chance"]].iloc[0].tolist() == ["B", 1]


def test_a_date_with_nothing_away_is_not_overdue():
    columns = {"Stock": [20, 20], "On order": [0, 1], "Due back": dt.date(2026, 1, 5)}
    assert actions(**columns)["actions"]["part"].tolist() == ["B"]


def test_a_list_that_gives_only_what_is_owned_has_no_actions():
    assert "actions" not in actions(Stock=[0, 1])


def test_a_part_in_several_rows_is_due_on_its_earliest_date():
    due = [dt.date(2026, 12, 1), dt.date(2026, 10, 30), None]
    columns = {
        "Part": ["A"] * 3,
        "Location": list("XYZ"),
        "Stock": [1, 2, 3],
        "In repair": [1, 2, 0],
    }
    assert actions(**columns, **{"Due back": due})["actions"]["days_overdue"].tolist() == [2]


def test_a_network_lists_each_site_and_its_depot():
    parts = pd.DataFrame(
        {
            "Part": "A",
            "Site": ["North", "South", "depot"],
            "Daily demand": [0.1, 0.2, None],
            "NRTS": [1, 1, None],
            "Shipping time (days)": [2, 2, None],
            "Depot repair time (days)": [30, 30, None],
            "Price": 10,
            "Stock": [9, 0, 0],
            "In repair": [0, 0, 8],
            "Due back": [None, None, dt.date(2026, 11, 6)],
        }
    )
    listed = xlsparing.run("network", parts, budget=100, **TODAY).tables["actions"]
    chance = listed.set_index("site")["shortage_chance"]
    assert set(chance.index) == {"South", "depot"}
    assert chance["depot"] == pytest.approx(poisson.sf(0, 0.3 * 5))
