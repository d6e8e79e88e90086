"""The days to and from a shop, and the class of a spare, decide how long a unit is away."""

import pytest

from tests.studies.stock.lists import beside_answer, by_part, places, refusal, run

PARTS = {
    "Part": ["ROTABLE", "EXPENDABLE"],
    "Demand per day": 0.1,
    "Repair time (weeks)": [3, None],
    "Lead time (days)": [200, 50],
    "Price": 1,
}


def pipelines(parts, **settings):
    return list(by_part(run("backorders", parts, budget=0, **settings), "pipeline").values())


def test_transit_adds_to_a_repair_and_not_to_a_purchase():
    assert pipelines(PARTS, transit_days=9) == pytest.approx([3, 5])


def test_transit_adds_only_to_the_share_that_leaves_the_base():
    parts = {"Part": ["A"], "Demand per day": 1, "NRTS": 0.25, "Price": 1}
    parts |= {"Base time (days)": 4, "Depot time (days)": 30}
    assert pipelines(parts, transit_days=10) == pytest.approx([0.75 * 4 + 0.25 * 40])


def test_transit_that_nothing_uses_is_said():
    result = run("backorders", PARTS | {"Repair time (weeks)": None}, budget=0, transit_days=9)
    assert "provisioning.transit_not_used" in beside_answer(result)


def test_transit_is_not_added_to_a_time_with_no_unit():
    parts = {"Part": ["A"], "Demand": 2, "Repair time": 3, "Price": 1}
    error = refusal("backorders", parts, budget=0, transit_days=9)
    assert places(error)[0][0] == "provisioning.transit_needs_unit"


def test_an_expendable_is_planned_on_its_lead_time_whatever_its_shop_time():
    parts = PARTS | {"Repair time (weeks)": 3, "Spares class": ["rotable", "expendable"]}
    assert pipelines(parts, transit_days=9) == pytest.approx([3, 5])


def test_a_rotable_is_never_planned_on_its_purchase_lead_time():
    error = refusal("backorders", PARTS | {"Spares class": [2, 6]}, budget=0)
    assert places(error) == [("provisioning.repaired_without_time", "C3")]
