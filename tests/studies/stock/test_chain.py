"""A year of a chain uses up expendables and scrap, and the next year buys them again."""

from tests.studies.stock.lists import beside_answer, run

YEARS = {"chain": "yes", "sweep": {"demand_scale": [1, 1.001, 1.002, 1.003]}}
PART = {"Part": ["A"], "Demand per year": 12, "Price": 1}


def years(study, parts, others=None, **settings):
    return run(study, parts, others, **YEARS, **settings).tables["scenarios"]


def test_a_rotable_that_is_never_scrapped_is_bought_once():
    found = years("backorders", PART | {"TAT (days)": 60}, target=0.05)
    assert found["cost"][0] > 0 == found["cost"][1:].sum()
    assert "used_up" not in found


def test_slow_scrap_counts_once_it_adds_up_to_a_unit():
    parts = PART | {"TAT (days)": 60, "Scrap rate": "3%", "Lead time (days)": 90}
    found = years("backorders", parts, target=0.05)
    assert found["used_up"].tolist() == [0, 1, 0, 0]  # 0.36 a year
    assert found["cost"][1:].tolist() == [0, 1, 0]


def test_what_is_bought_over_the_years_is_what_was_used_and_what_is_left():
    found = years("backorders", PART | {"Lead time (days)": 30}, target=0.05)
    assert found["cost"].max() < 12 == found["used_up"][0]
    assert found["cumulative_cost"].tolist() == [12, 24, 36, 48]
    answer = run("backorders", PART | {"Lead time (days)": 30}, budget=3, **YEARS).answer
    assert answer[-1].startswith("The years use up more")
    assert "a further 36, outside any budget, which makes 48 in all" in answer[-1]


def test_one_list_keeps_each_stations_kit_from_year_to_year():
    stations = {"Site": ["HUB", "FAR"], "Departures": [1, 1], "Shipping time (days)": [0, 20]}
    found = years("network", PART | {"TAT (days)": 30}, {"Stations": stations}, target=0.05)
    assert found["cost"][0] > 2 and found["cost"][1:].sum() == 0
    assert found["ebo"].max() <= 0.05


def test_use_that_has_no_unit_of_time_is_said_to_be_left_out():
    parts = {"Part": ["A"], "Demand": 2, "Lead time": 3, "Price": 1}
    assert "scenarios.use_not_known" in beside_answer(run("backorders", parts, target=1, **YEARS))


def test_each_chain_has_its_own_top_up_and_total():
    rows = {
        "Scenario": ["a1", "a2", "b1", "b2"],
        "Budget": [3, 3, 5, 5],
        "chain": [None, "yes"] * 2,
    }
    result = run("backorders", PART | {"Lead time (days)": 30}, {"Scenarios": rows}, budget=3)
    for said, name, top_up in zip(result.answer[-2:], ("a1", "b1"), (18, 14), strict=True):
        assert said.startswith(f'The years from "{name}" on use up')
        assert said.endswith(f"a further {top_up}, outside any budget, which makes 24 in all.")
