"""What follows a buy list: what is owned, what grounds an aircraft, why, and what if."""

import itertools

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import xlsparing
from xlsparing import InputError
from xlsparing.studies.stock.allocation import what_ifs

FLEET = {"aircraft": 12, "hours_per_month": 200}
TUTORIAL = pd.DataFrame(
    {
        "Part": list("ABCDEF"),
        "QPA": [2, 2, 2, 4, 4, 2],
        "MTBUR": [2400, 3800, 5200, 900, 1500, 1100],
        "TAT (days)": [45, 30, 60, 14, 28, 21],
        "Price": [18500, 7200, 31000, 4100, 9800, 640],
        "Stock": [2, 1, 1, 3, 2, 1],
    }
)


def run(study, columns, **settings):
    frame = pd.DataFrame(columns)
    return xlsparing.run(study, frame.assign(Part=list("ABCDEF"[: len(frame)])), **settings)


def said(result):
    return " ".join(result.answer)


def ebo(mean, stock):
    count = np.arange(200)
    return np.maximum(count - np.asarray(stock)[..., None], 0) @ stats.poisson.pmf(count, mean)


@pytest.fixture(scope="module")
def graded(case):
    return xlsparing.run("availability", case("essentiality.csv"), budget=60_000, **FLEET)


def test_money_goes_to_the_parts_that_ground_an_aircraft_and_counts_what_is_due_in(graded):
    plan, summary = graded.tables["plan"], graded.summary
    assert (plan["buy"].tolist(), summary["cost"]) == ([1, 1, 0, 7, 3], 59_580)
    assert (plan["stock"].tolist(), plan["on_hand"].tolist()) == ([2, 1, 0, 1, 2], [3, 1, 0, 3, 3])
    before, after = summary["availability_before"], summary["availability"]
    assert (before, after) == pytest.approx((0.811713, 0.948117), abs=5e-7)
    assert summary["cost_per_point"] == pytest.approx(59_580 / 13.6404, rel=1e-5)
    for said in ("a go part does not count", "What is owned is stock"):
        assert sum(said in check.message for check in graded.checks) == 1


@pytest.mark.parametrize(
    ("own", "settings", "parts"),
    [
        ({}, {}, "2 go-if parts"),
        ({"MEL category": [None, "B", None]}, {}, "1 go-if part"),
        ({"Grace days": [None, 10, 10]}, {}, None),
        ({}, {"grace_days": 3}, None),
    ],
)
def test_the_default_grace_is_stated_when_parts_take_it(own, settings, parts):
    listed = TUTORIAL[:3].assign(ESS=[1, 2, 2], **own)
    result = xlsparing.run("availability", listed, budget=50_000, **FLEET, **settings)
    assert ("taken to fly on" in said(result)) == bool(parts)
    stated = f"For {parts}, an aircraft is taken to fly on for 10 days of grace."
    assert (stated in said(result)) == bool(parts)


def test_backorders_and_the_curve_still_count_every_part(graded):
    plan = graded.tables["plan"]
    whole = sum(map(ebo, plan["pipeline"], plan["new_stock"]))
    assert graded.summary["ebo"] == pytest.approx(whole)
    assert graded.tables["curve"]["ebo"][0] == pytest.approx(graded.summary["ebo_before"])
    assert "2508-01" not in graded.tables["drivers"]["part"].tolist()


def test_go_parts_are_costed_and_are_bought_only_for_their_target(graded, case):
    needed = stats.poisson.ppf(0.95, graded.tables["plan"]["pipeline"][2]) + 1
    assert graded.summary["go_parts"]["cost"] == needed * 3900
    assert "would cost 66,300 more" in said(graded)
    path, settings = case("essentiality.csv"), FLEET | {"target_go": 0.95}
    stocked = xlsparing.run("availability", path, budget=126_300, **settings).tables["plan"]
    assert (stocked["buy"].tolist(), stocked["limit"][2]) == ([1, 1, needed, 7, 3], "go target")
    with pytest.raises(InputError, match="the target for go parts"):
        xlsparing.run("availability", path, budget=60_000, **settings)


def test_the_backorders_study_gives_the_same_availability_and_says_that_it_buys_alike(graded, case):
    result = xlsparing.run("backorders", case("essentiality.csv"), budget=60_000, **FLEET)
    before = graded.summary["availability_before"]
    assert result.summary["availability_before"] == pytest.approx(before)
    assert result.tables["curve"]["availability"][0] == pytest.approx(before)
    assert result.tables["plan"]["buy"][2] > 0
    assert "Essentiality does not change what this study buys" in said(result)


def late_backorders(late, early, stock):
    """Units out for longer than the grace, less those removed and back within it."""
    count = np.arange(stock, 60)
    return (count - stock) @ stats.skellam.pmf(count, late, early)


NRTS = {"NRTS": [0.25], "TTRI (days)": [4], "TTRD (days)": [50]}
SCRAP = {"TAT (days)": [6], "Scrap rate": [0.1], "Lead time (days)": [104]}


@pytest.mark.parametrize(
    ("columns", "pipeline"),
    [
        ({"Demand per day": [0.5], "Lead time (weeks)": [4]}, 9),
        ({"Demand per day": [0.5], "TAT (days)": [8]}, 0),
        ({"Demand per day": [0.5]} | NRTS, late_backorders(0.5 * 0.25 * 40, 0.5 * 0.75 * 6, 0)),
        ({"Demand per day": [0.5]} | SCRAP, late_backorders(0.5 * 0.1 * 100, 0.5 * 0.9 * 4, 0)),
        ({"Pipeline": [6], "TAT (days)": [30]}, 4),
        ({"Pipeline": [6]}, 6),
        ({"Demand": [2], "Lead time": [3]}, 6),
    ],
)
def test_a_go_if_part_counts_the_time_of_each_route_beyond_its_grace(columns, pipeline):
    result = run("availability", columns | {"Price": [1], "ESS": [2]}, budget=0, aircraft=50)
    assert result.summary["availability"] == pytest.approx(1 - pipeline / 50)
    assert ("counted as no-go" in said(result)) == (pipeline == 6)


@pytest.mark.parametrize("seed", range(15))
def test_a_plan_for_go_if_parts_with_two_routes_matches_exhaustive_search(seed):
    random = np.random.default_rng(seed)
    rate, nrts = random.uniform(0.05, 0.4, 3), random.uniform(0.05, 0.5, 3)
    price, stock = random.integers(3, 9, 3), random.integers(0, 2, 3)
    columns = {"Demand per day": rate, "NRTS": nrts, "TTRI (days)": 4, "TTRD (days)": 50}
    columns |= {"Price": price, "Stock": stock, "MEL category": "C"}
    late, early = rate * nrts * 40, rate * (1 - nrts) * 6
    up = [
        [1 - late_backorders(late[n], early[n], stock[n] + more) / 12 for more in range(16)]
        for n in range(3)
    ]
    bought = np.array(list(itertools.product(range(16), repeat=3)))
    cost, up = bought @ price, np.array(up)[np.arange(3), bought].prod(axis=1)
    for_money = run("availability", columns, budget=25, aircraft=12).summary
    assert for_money["availability"] == pytest.approx(up[cost <= 25].max())
    for_target = run("availability", columns, target=0.97, aircraft=12).summary
    assert for_target["cost"] == cost[up >= 0.97].min()


def test_a_plan_with_essentiality_and_overrides_matches_exhaustive_search():
    for seed in range(40):
        random = np.random.default_rng(seed)
        rate, days = random.uniform(0.02, 0.1, 3), random.integers(5, 50, 3)
        price, ess = random.integers(3, 9, 3), random.integers(1, 4, 3)
        due, owed, pack = (random.integers(low, low + 3, 3) for low in (0, 0, 1))
        fixed, budget = [None, None, 2 if seed % 2 else None], random.integers(70, 100)
        columns = {"Demand per day": rate, "TAT (days)": days, "Price": price, "ESS": ess}
        columns |= {"On order": due, "Backordered": owed, "Order multiple": pack, "Fixed": fixed}
        result = run("availability", columns, budget=int(budget), aircraft=6)
        mean = rate * np.maximum(days - np.array([0, 0, 10, 999])[ess], 0)
        options = []
        for part, owned in enumerate(due - owed):
            levels = np.arange(owned, 40, pack[part]) if not fixed[part] else np.array([2])
            levels = levels[levels >= 0]
            up = np.maximum(1 - ebo(mean[part], levels) / 6, 0)
            options.append(list(zip((levels - owned) * price[part], up, strict=True)))
        cost, up = np.array(list(itertools.product(*options))).transpose(2, 0, 1)
        best = up.prod(axis=1)[cost.sum(axis=1) <= budget].max()
        assert result.summary["availability"] == pytest.approx(best, rel=1e-9), seed


@pytest.mark.parametrize("study", ["availability", "backorders", "protection"])
def test_units_that_are_owed_are_bought_first_and_the_columns_add_up(study):
    columns = {"Pipeline": [0, 1], "Price": [10, 10], "Stock": [1, 0], "Backordered": [3, 0]}
    goal = {} if study == "protection" else {"budget": 20, "aircraft": 10}
    plan = run(study, columns, **goal).tables["plan"]
    assert plan.loc[0, ["on_hand", "buy", "new_stock", "cost"]].tolist() == [-2, 2, 0, 20]


def test_a_fill_rate_of_95_percent_on_the_tutorials_list_costs_226460():
    result = run("backorders", TUTORIAL, target_fill_rate=0.95, simulate=True, **FLEET)
    plan, rate = result.tables["plan"], TUTORIAL["QPA"] / TUTORIAL["MTBUR"]
    met = np.average(stats.poisson.cdf(plan["new_stock"] - 1, plan["pipeline"]), weights=rate)
    assert (result.summary["cost"], result.summary["optimal"]) == (226_460, True)
    assert result.summary["fill_rate"] == pytest.approx(met) and met >= 0.95
    assert result.summary["simulation"]["simulated_fill_rate"] == pytest.approx(met, abs=0.002)
    assert "1 part with a fill rate below 50%" in said(result)


def test_a_fill_rate_needs_every_parts_demand_in_one_unit():
    mixed = {"Pipeline": [2, None], "Annual demand": [None, 9], "TAT (days)": [None, 30]}
    with pytest.raises(InputError, match="weighs each part by its demand"):
        run("backorders", mixed | {"Price": 1}, target_fill_rate=0.9)
    alone = run("backorders", {"Pipeline": [2, 1], "Price": 1}, target_fill_rate=0.9)
    assert "weighs the parts by their pipelines" in said(alone)


@pytest.mark.parametrize(
    ("study", "goal", "measure", "sign"),
    [
        ("availability", {"budget": 90_000}, "availability", 1),
        ("backorders", {"budget": 90_000}, "ebo", -1),
        ("backorders", {"target_fill_rate": 0.9}, "fill_rate", 1),
    ],
)
def test_a_units_gain_is_the_change_in_the_result_with_and_without_it(study, goal, measure, sign):
    result = run(study, TUTORIAL, **goal, **FLEET)
    plan, idle = result.tables["plan"], {"budget": 0} if "budget" in goal else goal
    for step, column in ((-1, "last_unit_gain"), (1, "next_unit_gain")):
        stock = plan["new_stock"] + step * (plan.index == 4)
        other = run(study, TUTORIAL.assign(Stock=stock, Fixed=stock), **idle, **FLEET)
        change = sign * step * (other.summary[measure] - result.summary[measure])
        assert plan[column][4] == pytest.approx(change)


def test_each_row_has_its_reason():
    columns = {
        "Pipeline": [2, 2, 5, 2, 1, 1],
        "Price": [10, 9000, 10, 10, 10, 500],
        "Stock": [0, 0, 0, 0, 30, 0],
        "Maximum stock": [None, None, 1, None, None, None],
        "Minimum stock": [None, None, None, None, None, 1],
        "Fixed": [None, None, None, 1, None, None],
    }
    plan = run("backorders", columns, budget=560).tables["plan"]
    assert plan["reason"].tolist() == [
        *("worth its price", "too dear", "at a limit", "fixed", "enough owned", "at a limit")
    ]
    assert plan["limit"].tolist() == ["", "", "maximum", "", "", "minimum"]


def test_limits_that_bind_are_costed_beside_the_answer(case):
    result = xlsparing.run("backorders", case("min-max-as-limits.csv"), budget=2000)
    parts = pd.read_csv(case("min-max-as-limits.csv")).drop(columns=["Min", "Max"])
    free = xlsparing.run("backorders", parts, budget=2000).summary
    assert result.summary["without_limits"] == {"cost": free["cost"], "ebo": free["ebo"]}
    assert "a maximum holds down 2 parts" in said(result) and "not 3.61" in said(result)
    loose = xlsparing.run("backorders", parts.assign(Max=99), budget=300)
    assert "bind" not in said(loose) and "limit" not in loose.tables["plan"]


def test_overrides_cost_what_the_same_target_saves_without_them():
    overrides = {"Fixed": [9, *[None] * 5], "Order multiple": [None, 5, None, None, 4, 0]}
    result = run("availability", TUTORIAL.assign(**overrides), target=0.95, **FLEET)
    plan, free = result.tables["plan"], run("availability", TUTORIAL, target=0.95, **FLEET)
    assert (plan["new_stock"][0], plan["buy"][1] % 5, plan["buy"][4] % 4) == (9, 0, 0)
    assert f"They cost {result.summary['cost'] - free.summary['cost']:,.0f}:" in said(result)


def test_surplus_is_valued_and_the_investment_is_spent_afresh():
    columns = {"Pipeline": [1, 6], "Price": [100, 50], "Stock": [20, 1]}
    result = run("backorders", columns, budget=100)
    extra = 20 - (stats.poisson.ppf(0.999, 1) + 1)
    assert result.tables["plan"]["surplus"].tolist() == [extra, 0]
    assert result.summary["surplus_value"] == 100 * extra
    anew = run("backorders", columns | {"Stock": 0}, budget=2150).summary["ebo"]
    assert result.summary["afresh"] == {"investment": 2150, "ebo": anew}


@pytest.mark.parametrize("goal", [{"budget": 150_000}, {"target": 0.97}])
def test_each_sensitivity_equals_the_run_with_that_change(goal):
    parts = TUTORIAL.assign(ESS=[1, 2, 2, 1, 3, 2])
    table = run("availability", parts, **goal, **FLEET).tables["sensitivity"]
    for row, (name, factor) in enumerate((("MTBUR", 1 / 1.2), ("TAT (days)", 1.2), ("Price", 1.2))):
        alone = run("availability", parts.assign(**{name: parts[name] * factor}), **goal, **FLEET)
        found = table.loc[row + 1, ["cost", "availability"]].tolist()
        assert found == pytest.approx([alone.summary["cost"], alone.summary["availability"]])
    assert table["availability_kept"][2] < table["availability_kept"][1]  # the grace stays


def test_a_shorter_turnaround_saves_what_the_run_with_it_does():
    result = run("availability", TUTORIAL, target=0.97, **FLEET)
    best = result.tables["turnaround"].iloc[0]
    days = TUTORIAL["TAT (days)"] * np.where(TUTORIAL["Part"] == best["part"], 0.8, 1)
    alone = run("availability", TUTORIAL.assign(**{"TAT (days)": days}), target=0.97, **FLEET)
    assert best["saving"] == result.summary["cost"] - alone.summary["cost"] > 0


def test_on_a_long_list_the_savings_read_from_the_curve_are_near_the_exact_ones(monkeypatch):
    random = np.random.default_rng(3)
    parts = pd.DataFrame(
        {"Pipeline": random.lognormal(1, 1.2, 300), "Price": random.lognormal(6, 1, 300).round()}
    ).assign(Part=[f"P{n}" for n in range(300)])
    read = xlsparing.run("backorders", parts, target=20).tables["turnaround"]
    monkeypatch.setattr(what_ifs, "MAX_PARTS_REPLANNED", 300)
    exact = xlsparing.run("backorders", parts, target=20).tables["turnaround"]
    assert read["saving"].tolist() == pytest.approx(exact["saving"].tolist(), rel=0.1)


@pytest.mark.parametrize(
    "columns",
    [
        {"Pipeline": [2, 1], "Price": [5, 5], "ESS": [3, 3]},
        {"Pipeline": [0, 0], "Price": [5, 5], "Stock": [4, 0]},
        {"Pipeline": [90, 80], "Price": [5, 5], "Stock": [1, 0], "Order multiple": [3, 1]},
        {"Pipeline": [2, 1], "Price": [None, None], "Backordered": [2, 1], "ESS": [3, 1]},
    ],
)
@pytest.mark.parametrize(
    ("study", "goal"),
    [
        ("availability", {"budget": 20, "target_go": 0.1}),
        ("availability", {"target": 0.9, "method": "marginal"}),
        ("backorders", {"target_fill_rate": 0.9}),
    ],
)
def test_an_odd_list_still_gets_a_plan_that_adds_up_and_its_sheets(columns, study, goal):
    result = run(study, columns, aircraft=4, **goal)
    plan = result.tables["plan"]
    assert (plan["on_hand"] + plan["buy"]).equals(plan["new_stock"])
    assert plan["cost"].sum() == result.summary["cost"]
    assert "nan" not in said(result) and result.reports()[0].sheet == "Results"


@pytest.mark.parametrize("times", [{"TAT (days)": [30, 21, 40]}, {"TAT (days)": [30, 8, 40]}])
def test_go_if_availability_agrees_with_simulation_under_fixed_repair_times(times):
    columns = times | {"Demand per day": 0.1, "Price": 1, "Stock": [2, 1, 0], "ESS": [2, 2, 3]}
    settings = {"simulate": True, "repair_times": "fixed", "simulated_removals": 2e5}
    result = run("availability", columns, budget=0, aircraft=10, **settings)
    simulated = result.summary["simulation"]
    assert result.summary["availability"] < 0.95
    assert simulated["simulated_availability_low"] < result.summary["availability"]
    assert simulated["simulated_availability_high"] > result.summary["availability"]


def test_with_two_routes_the_plan_and_the_simulation_give_the_exact_late_backorders():
    columns = NRTS | {"Demand per day": [0.2], "Price": [1], "Stock": [1], "ESS": [2]}
    settings = {"simulate": True, "repair_times": "fixed", "simulated_removals": 2e5}
    result = run("availability", columns, budget=0, aircraft=30, **settings)
    late = late_backorders(0.2 * 0.25 * 40, 0.2 * 0.75 * 6, 1)
    simulated = result.summary["simulation"]["simulated_availability"]
    assert simulated == pytest.approx(1 - late / 30, abs=5e-4)
    assert result.summary["availability"] == pytest.approx(1 - late / 30)


def test_units_that_are_owed_count_in_each_parts_backorders():
    parts = pd.DataFrame(
        {"part": ["A", "B"], "pipeline": [2, 1], "price": [None, 5], "backordered": [3, 0]}
    )
    result = xlsparing.run("backorders", parts, budget=0)
    # With nothing on the shelf, all that is away is waited for, and so is all that is owed.
    assert result.tables["plan"]["ebo"].tolist() == pytest.approx([2 + 3, 1])
    assert result.summary["ebo_before"] == pytest.approx(6)
