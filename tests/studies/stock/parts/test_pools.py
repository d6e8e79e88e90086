"""Interchangeable parts are one pool, under the newest number."""

import itertools

import pandas as pd
import pytest

from tests.studies.stock.lists import MONTH, beside_answer, by_part, places, refusal, run

CHAIN = {
    "Part": ["P-1", "P-2", "P-3"],
    "Pipeline": [1.5, 2.5, 1.0],
    "Price": [70, 80, 100],
    "Stock": [4, 2, 1],
    "Replaced by": ["P-2", "P-3", None],
    "Interchangeability": [2, 2, None],
}
FLEET = {"aircraft": 10, "hours_per_month": 300}


def pooled(parts, *columns, **settings):
    plan = run("backorders", parts, budget=0, **settings).tables["plan"].set_index("part")
    return {part: tuple(row) for part, row in plan[list(columns)].iterrows()}


@pytest.mark.parametrize("order", list(itertools.permutations(range(3))))
def test_a_chain_adds_up_under_its_newest_number_and_price_in_any_order(order):
    parts = pd.DataFrame(CHAIN).iloc[list(order)]
    assert pooled(parts, "pipeline", "stock", "price") == {"P-3": (5, 7, 100)}


def test_an_mtbur_for_the_same_positions_counts_once_and_the_newest_is_taken():
    parts = {"Part": ["OLD", "NEW"], "MTBUR": [1000, 3000], "QPA": 2, "TAT (days)": MONTH}
    parts |= {"Price": 5, "Replaced by": ["NEW", None]}
    assert pooled(parts, "pipeline", **FLEET) == {"NEW": (pytest.approx(2),)}
    only_old = parts | {"MTBUR": [1000, None], "TAT (days)": [MONTH, None]}
    assert pooled(only_old, "pipeline", **FLEET) == {"NEW": (pytest.approx(6),)}


@pytest.mark.parametrize(
    ("study", "settings", "column"),
    [("protection", {}, "buy"), ("reorder", {"target": 0.95}, "order_now")],
)
def test_histories_add_up_as_if_they_were_one_row(study, settings, column):
    months = [f"2025-{month:02}" for month in range(1, 13)]
    old, new = [5, 4, 6, 3, 2, 1, 0, 1, 0, 0, 0, 0], [0, 0, 0, 1, 3, 4, 5, 3, 6, 4, 5, 5]
    shared = {"Lead time (days)": 60, "Price": 10}
    two = {"Part": ["OLD", "NEW"], "Stock": [1, 2], "Superseded by": ["NEW", None]} | shared
    two |= dict(zip(months, zip(old, new, strict=True), strict=True))
    one = {"Part": ["NEW"], "Stock": [3]} | shared
    one |= {month: [a + b] for month, a, b in zip(months, old, new, strict=True)}
    found, wanted = (by_part(run(study, each, **settings), column) for each in (two, one))
    assert found == wanted and found["NEW"] > 0


def test_older_one_way_units_count_only_as_far_as_their_own_demand_uses_them():
    parts = CHAIN | {"Interchangeability": ["one-way", "two-way", None]}
    assert pooled(parts, "pipeline", "stock") == {"P-3": (5, 1 + 2 + 1)}
    assert "provisioning.one_way" in beside_answer(run("backorders", parts, budget=0))


def test_one_one_way_step_holds_for_all_that_is_older():
    assert pooled(CHAIN | {"Interchangeability": [2, 1, None]}, "stock") == {"P-3": (1 + 2 + 1,)}


def test_one_way_units_all_count_while_only_their_own_number_has_demand():
    parts = CHAIN | {"Pipeline": [1.5, 0, 0], "Interchangeability": [1, 1, None]}
    assert pooled(parts | {"Stock": [4, 0, 1]}, "stock") == {"P-3": (5,)}


@pytest.mark.parametrize("code", [3, 4, 5, "none"])
def test_parts_that_are_not_freely_interchangeable_stay_apart(code):
    parts = CHAIN | {"Interchangeability": [code, 2, None]}
    assert pooled(parts, "pipeline", "stock") == {"P-1": (1.5, 4), "P-3": (3.5, 3)}
    assert "provisioning.not_pooled" in beside_answer(run("backorders", parts, budget=0))


def test_stock_that_is_pooled_with_no_code_is_said_beside_the_answer():
    result = run("backorders", CHAIN | {"Interchangeability": None}, budget=0)
    assert beside_answer(result) == {"provisioning.assumed_two_way"}
    assert not beside_answer(run("backorders", CHAIN, budget=0))


def test_a_successor_that_is_not_listed_is_bought_with_the_last_known_figures():
    parts = CHAIN | {"Replaced by": ["P-2", "P-9", "-"]}
    assert pooled(parts, "pipeline", "price") == {"P-9": (4, 80), "P-3": (1, 100)}


def test_parts_that_name_each_other_are_bought_under_the_last_listed():
    parts = CHAIN | {"Replaced by": ["P-2", "P-1", None]}
    assert pooled(parts, "stock") == {"P-2": (6,), "P-3": (1,)}


def test_a_ban_on_buying_an_older_number_does_not_stop_the_pool():
    result = run("backorders", CHAIN | {"Maximum stock": [0, 0, None]}, budget=200)
    assert by_part(result, "buy") == {"P-3": 2}


@pytest.mark.parametrize(
    ("changed", "code", "cell"),
    [
        ({"Interchangeability": [2, "maybe", None]}, "unknown_interchangeability", "F3"),
        (
            {"Replaced by": ["P-2", "P-3", "P-1"], "Interchangeability": 1},
            "replacement_cycle",
            "E4",
        ),
    ],
)
def test_a_chain_that_cannot_be_followed_names_its_cell(changed, code, cell):
    error = refusal("backorders", CHAIN | changed, budget=0)
    assert places(error) == [(f"provisioning.{code}", cell)]


def test_a_filter_that_leaves_out_superseded_parts_still_does():
    assert pooled(CHAIN, "pipeline", where={"Replaced by": "(blank)"}) == {"P-3": (1,)}


def test_a_network_pools_at_each_site():
    times = {"NRTS": 1, "Depot time (days)": 30, "Shipping time (days)": 2, "Price": 10}
    two = {"Part": ["OLD", "NEW", "OLD"], "Site": ["N", "N", "S"], "Demand per year": [5, 7, 9]}
    two |= {"Stock": [1, 0, 1], "Replaced by": ["NEW", None, None]}
    one = {"Part": "NEW", "Site": ["N", "S"], "Demand per year": [12, 9], "Stock": 1}
    found, wanted = (run("network", each | times, budget=30).summary for each in (two, one))
    assert found == pytest.approx(wanted)


@pytest.mark.parametrize("remark", ["Obsolete", "Y", "see SB 21-104", "120", "2025-03-01"])
def test_a_remark_in_place_of_a_successor_pools_nothing(remark):
    parts = CHAIN | {"Replaced by": [remark, remark, None]}
    assert list(pooled(parts, "stock")) == CHAIN["Part"]
    assert "provisioning.not_a_successor" in beside_answer(run("backorders", parts, budget=0))


def test_two_older_numbers_with_different_rates_need_their_successors_own():
    parts = {"Part": list("ABC"), "MTBUR": [6000, 3000, None], "TAT (days)": MONTH, "Price": 1}
    parts |= {"Replaced by": ["C", "C", None]}
    error = refusal("backorders", parts, budget=0, **FLEET)
    assert places(error) == [("provisioning.rival_rates", cell) for cell in ("B2", "B3")]
    given = pooled(parts | {"MTBUR": [6000, 3000, 1000]}, "pipeline", **FLEET)
    assert given == {"C": (pytest.approx(3),)}


def test_a_rate_is_not_added_to_an_mtbur():
    parts = {"Part": ["A", "C"], "MTBUR": [6000, None], "Demand per year": [None, 1]}
    parts |= {"TAT (days)": 30, "Price": 1, "Replaced by": ["C", None]}
    error = refusal("backorders", parts, budget=0, **FLEET)
    assert places(error) == [("provisioning.demand_differs_in_kind", "C2")]


def test_a_pool_is_repaired_as_its_newest_number_is():
    parts = {"Part": ["A", "C"], "MTBUR": 1000, "TAT (days)": [None, MONTH], "NRTS": [1, None]}
    parts |= {"Depot time (days)": [90, None], "Price": 1, "Replaced by": ["C", None]}
    assert pooled(parts, "pipeline", **FLEET) == {"C": (pytest.approx(3),)}
