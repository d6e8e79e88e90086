"""One list with a table of stations, and a main base that is the store."""

import numpy as np
import pandas as pd
import pytest

from tests.studies.stock.lists import beside_answer, places, poisson_backorders, refusal, run

STATIONS = {
    "Site": ["HUB", "NEAR", "FAR"],
    "Departures": [600, 250, 150],
    "Shipping time (hours)": [0, 24, 120],
}
FLEET = {"aircraft": 20, "hours_per_month": 250}
ONE = {"Part": ["A"], "MTBUR": 2000, "TAT (days)": 30, "Price": 10}


def constructed(seed, size=8):
    random = np.random.default_rng(seed)
    return pd.DataFrame(
        {
            "Part": [f"P{number}" for number in range(size)],
            "MTBUR": random.integers(10, 90, size) * 100,
            "QPA": random.integers(1, 4, size),
            "TAT (days)": random.integers(15, 50, size),
            "Price": random.lognormal(8, 1.2, size).round(),
            "Stock": random.integers(0, 3, size),
        }
    )


def in_full(parts, hub="HUB"):
    sites = {"Site": [hub, "NEAR", "FAR"], "Aircraft": [12, 5, 3], "Ship time (days)": [0, 1, 5]}
    rows = parts.merge(pd.DataFrame(sites), how="cross").assign(NRTS=1)
    rows["Stock"] *= rows["Site"] == hub
    return rows.rename(columns={"TAT (days)": "Depot time (days)"})


def with_stations(parts, stations=STATIONS, **settings):
    return run("network", parts, {"Stations": stations}, **FLEET | settings)


def stocks(result):
    return result.tables["plan"].set_index(["part", "site"])["new_stock"].to_dict()


@pytest.mark.parametrize(
    "goal",
    [{"budget": 90_000}, {"target": 0.3}, {"target_availability": 0.98}, {"target_fill_rate": 0.9}],
)
@pytest.mark.parametrize("seed", range(3))
def test_one_list_gives_the_plan_of_the_network_written_out_in_full(seed, goal):
    parts = constructed(seed)
    short = with_stations(parts, **goal)
    full = run("network", in_full(parts), depot="HUB", hours_per_month=250, **goal)
    assert stocks(short) == stocks(full)
    assert short.summary == pytest.approx(full.summary)


@pytest.mark.parametrize("seed", range(3))
def test_a_main_base_does_as_well_as_a_base_next_door_to_a_depot(seed):
    parts = constructed(seed).assign(Stock=0)
    apart = run("network", in_full(parts), hours_per_month=250, budget=90_000).summary
    assert with_stations(parts, budget=90_000).summary["ebo"] == pytest.approx(
        apart["ebo"], rel=0.03
    )


def test_the_main_base_alone_is_the_single_site():
    parts, hub = constructed(0), {name: cells[:1] for name, cells in STATIONS.items()}
    alone, single = (
        with_stations(parts, hub, budget=50_000),
        run("backorders", parts, budget=50_000, **FLEET),
    )
    assert alone.summary["ebo"] == pytest.approx(single.summary["ebo"])
    assert alone.tables["plan"]["fill_rate"].tolist() == pytest.approx(
        single.tables["plan"]["fill_rate"].tolist()
    )


@pytest.mark.parametrize(
    "departures", [[600, 250, 150], [830, 150, 20]], ids=["whole", "fractions"]
)
def test_the_plan_agrees_with_simulation(departures):
    stations = STATIONS | {"Departures": departures}
    settings = {"target_availability": 0.97, "simulate": True, "simulated_removals": 4e5}
    result = with_stations(constructed(1), stations, **settings)
    summary, simulated = result.summary, result.summary["simulation"]
    assert summary["ebo"] == pytest.approx(simulated["simulated_ebo"], rel=0.04)
    assert summary["availability"] == pytest.approx(simulated["simulated_availability"], abs=0.002)
    bases = result.tables["simulation_bases"]
    assert bases["predicted_fill_rate"].tolist() == pytest.approx(
        bases["simulated_fill_rate"].tolist(), abs=0.015
    )


def test_the_kits_are_the_plans_stock_away_from_the_main_base():
    result = with_stations(constructed(0), target_availability=0.99)
    kits = result.tables["kits"].set_index(["part", "site"])["new_stock"].to_dict()
    assert kits == {at: n for at, n in stocks(result).items() if n and at[1] != "HUB"}
    assert kits
    assert {"Buy list", "Station kits"} <= {report.title for report in result.reports()}


def test_the_curve_keeps_to_the_range_around_the_plan():
    result = with_stations(constructed(0, 60).assign(Stock=0), target_availability=0.98)
    curve = result.tables["curve"]
    assert curve["cost"].min() < result.summary["cost"] < curve["cost"].max()
    assert result.summary["availability_before"] < 0.1 and curve["availability"].min() > 0.8


def test_a_shipping_time_beside_a_turnaround_is_used():
    parts = {"Part": "A", "Site": ["N", "S"], "Demand per day": 0.1, "TAT (days)": 30, "Price": 1}
    result = run("network", parts | {"Shipping time (days)": [2, 8]}, budget=0)
    assert result.summary["ebo"] == pytest.approx(0.1 * (32 + 38))


def test_the_makers_quantities_are_given_their_best_places():
    result = with_stations(ONE | {"Recommended": 5}, budget=50)
    theirs = result.summary["recommended"]
    assert (theirs["cost"], theirs["ebo"]) == (50, pytest.approx(result.summary["ebo"]))
    assert theirs["ebo"] > poisson_backorders(20 * 250 / 2000 * 30 / 30.4375, 5)


def test_a_maximum_holds_for_the_whole_fleet():
    free, capped = (
        with_stations(ONE, budget=60),
        with_stations(ONE | {"Maximum stock": 6}, budget=500),
    )
    assert stocks(capped) == stocks(free) and len(capped.tables["kits"])
    assert "network.limits_bind" in beside_answer(capped)


@pytest.mark.parametrize("goal", [{"target_fill_rate": 0.95}, {"target_availability": 0.995}])
def test_a_maximum_that_is_out_of_reach_changes_nothing(goal):
    capped = with_stations(ONE | {"Maximum stock": 50}, **goal)
    assert stocks(capped) == stocks(with_stations(ONE, **goal))


def test_stock_that_could_fill_a_kit_is_pointed_out():
    result = with_stations(ONE | {"Stock": 12}, target_fill_rate=0.9)
    assert result.summary["cost"] > 0 and "network.owned_at_depot" in beside_answer(result)
    moved = with_stations(ONE | {"Stock": 12}, target_fill_rate=0.9, redistribute=True)
    assert moved.summary["cost"] == 0


def test_rows_by_site_find_their_main_base_in_the_table_of_stations():
    parts = constructed(0).assign(Stock=0)
    rows = parts.merge(pd.DataFrame({"Site": STATIONS["Site"]}), how="cross")
    assert stocks(with_stations(rows, budget=90_000)) == stocks(with_stations(parts, budget=90_000))


def test_bases_that_each_have_their_aircraft_keep_them_beside_departures():
    rows = in_full(constructed(0)).drop(columns="Aircraft")
    bases = {"Site": STATIONS["Site"], "Aircraft": [12, 5, 3], "Departures": 100}
    result = with_stations(rows, bases, budget=0)
    assert result.tables["bases"]["aircraft"].tolist() == [12, 5, 3]
    assert "network.departures_not_used" in beside_answer(result)


GO_IF = {"Part": ["X"], "Demand per day": 0.5, "Price": 1000, "MEL category": "C"}
TWO_ROUTES = GO_IF | {"NRTS": 0.1, "Base time (days)": 2, "Depot time (days)": 60}
SCRAP = GO_IF | {"TAT (days)": 4, "Scrap rate": "10%", "Lead time (days)": 70}
FIXED = {"simulate": True, "repair_times": "fixed", "simulated_removals": 3e5}


@pytest.mark.parametrize("parts", [TWO_ROUTES, SCRAP])
def test_a_quick_route_counts_at_a_main_base_as_at_a_single_site(parts):
    hub = {name: cells[:1] for name, cells in STATIONS.items()}
    ours = with_stations(parts, hub, aircraft=10, target_availability=0.99).summary
    single = run("availability", parts, aircraft=10, target=0.99).summary
    assert ours["units_bought"] == single["units_bought"] > 0
    assert ours["ebo"] == pytest.approx(single["ebo_grounding"])


def test_a_quick_route_counts_at_any_base():
    parts = TWO_ROUTES | {"Site": "N", "Shipping time (days)": 0, "Aircraft": 10}
    summary = run("network", parts, target_availability=0.99).summary
    assert summary["ebo_before"] == pytest.approx(0.508803, abs=1e-4)
    assert (summary["units_bought"], summary["ebo"]) == (3, pytest.approx(0.044628, rel=0.2))


@pytest.mark.parametrize("parts", [TWO_ROUTES, SCRAP])
def test_two_routes_with_stations_agree_with_simulation(parts):
    summary = with_stations(parts, target_availability=0.99, **FIXED).summary
    down = 1 - summary["simulation"]["simulated_availability"]
    assert 1 - summary["availability"] == pytest.approx(down, rel=0.25)


@pytest.mark.parametrize("study", ["availability", "network"])
def test_a_go_part_with_a_category_is_still_stocked_to_the_target_for_go_parts(study):
    parts, hub = ONE | {"Essentiality": "go"}, {name: cells[:1] for name, cells in STATIONS.items()}
    others = {"Stations": hub} if study == "network" else None
    for target in ({}, {"target_go": 0.9}):
        plain, limited = (
            run(study, each, others, budget=500, **FLEET | target)
            for each in (parts, parts | {"MEL category": "D"})
        )
        assert limited.summary["go_parts"] == plain.summary["go_parts"]
        assert limited.summary["units_bought"] == plain.summary["units_bought"] == 6 * bool(target)


def test_a_setting_that_the_stations_override_is_said():
    stations = STATIONS | {"Flying hours per month": 100}
    assert "settings.overridden" in beside_answer(with_stations(ONE, stations, budget=0))


def test_a_setting_that_some_stations_override_names_them():
    stations = STATIONS | {"Flying hours per month": [None, 100, None]}
    checks = with_stations(ONE, stations, budget=0).checks
    assert any("is not used at NEAR because the table" in check.message for check in checks)


def test_a_store_that_is_at_no_station_is_said():
    stations = STATIONS | {"Shipping time (hours)": [6, 24, 120]}
    assert "network.depot_is_no_station" in beside_answer(with_stations(ONE, stations, budget=0))


@pytest.mark.parametrize(
    ("changed", "code", "cell"),
    [
        ({"Departures": [600, None, 150]}, "network.no_departures", "B3"),
        ({"Departures": 0}, "network.nothing_departs", "B2"),
        ({"Shipping time (hours)": [0, 24, None]}, "network.station_needs_shipping", "C4"),
    ],
)
def test_a_station_that_lacks_a_figure_names_its_cell(changed, code, cell):
    error = refusal(ONE, STATIONS | changed, using=with_stations, budget=0)
    assert places(error) == [(code, cell)]


def test_a_list_with_no_sites_asks_for_the_stations():
    assert places(refusal("network", ONE, budget=0, **FLEET))[0][0] == "network.no_sites"
