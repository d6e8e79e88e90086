import numpy as np
import pandas as pd
import pytest

import xlsparing
from tests.models.repair import oracles
from xlsparing.studies.framework.run import run_example
from xlsparing.studies.repair import STUDY

FLEET = {"units": 12, "required": 12, "failure_rate": 0.01, "downtime_cost": 500}


def options(rates, costs):
    return pd.DataFrame({"option": list("ABCDEFGHIJ")[: len(rates)], "rate": rates, "cost": costs})


def test_a_plain_csv_gives_the_case_study(tmp_path):
    (path := tmp_path / "options.csv").write_text("option,rate,cost\n1,0.05,30\n2,0.083,50\n")
    result = xlsparing.run("repair", path, states=6, **FLEET)
    assert result.summary["cost"] == pytest.approx(74.516, abs=5e-4)
    assert result.tables["policy"]["option"].tolist() == ["", *"222222"]
    assert result.tables["policy"]["probability"].sum() == pytest.approx(1)
    assert xlsparing.run("repair", path, **FLEET).summary["states"] == 12


def test_units_that_stand_by_neither_fail_nor_cost():
    settings = {"units": 3, "required": 2, "failure_rate": 1, "downtime_cost": 10}
    result = xlsparing.run("repair", options([2], [4]), failure_basis="unit", **settings)
    # The failure rates are 2, 2 and 1, so the states weigh 1, 1, 1 and 1/2.
    expected = {
        "required_available": 2 / 3.5,
        "units_down": 4.5 / 3.5,
        "units_short": 2 / 3.5,
        "downtime_cost": 20 / 3.5,
        "repair_cost": 10 / 3.5,
        "cost": 30 / 3.5,
    }
    assert {name: result.summary[name] for name in expected} == pytest.approx(expected)


def test_tables_by_state_give_the_optimum_of_exhaustive_search():
    for seed in range(24):
        shop = oracles.random_shop(seed)
        by_state = pd.DataFrame(
            {
                "state": range(shop.cap + 1),
                "failure_rate": [*shop.failure_rates, 0],
                "downtime_cost": shop.state_costs,
            }
        )
        tables = {
            "options": options(shop.repair_rates, shop.repair_costs),
            "by_state": by_state[::-1],
        }
        result = xlsparing.run("repair", tables)
        least = min(oracles.product_form_cost(shop, each) for each in oracles.all_policies(shop))
        assert result.summary["cost"] == pytest.approx(least), seed
        assert [report.sheet for report in result.reports()][:2] == ["Results", "Policy"]


def test_the_policy_is_put_as_a_sentence_with_its_savings():
    settings = FLEET | {"failure_rate": 0.03, "downtime_cost": 100}
    result = xlsparing.run("repair", options([0.05, 0.083, 0.04], [30, 350, 35]), **settings)
    shop = oracles.shop_of(0.03, 100 * np.arange(13), [0.05, 0.083], [30, 350])
    best = min(oracles.all_policies(shop), key=lambda each: oracles.product_form_cost(shop, each))
    assert best.tolist() == [0, 0] + [1] * 10
    assert result.answer[0] == "Use A with 1 or 2 units down, and B from 3 down."
    saving = oracles.product_form_cost(shop, [0] * 12) - oracles.product_form_cost(shop, best)
    assert f"{saving:.2f} an hour against always using A" in result.answer[2]
    dropped = [(check.cell, check.message) for check in result.checks if "needs" in check.message]
    assert dropped == [("A4", "No policy needs this. It is slower than A, and no cheaper.")]


def test_each_objective_is_the_least_of_its_own_kind_of_cost():
    settings = FLEET | {"states": 6, "failure_rate": 0.03, "downtime_cost": 100}
    table = options([0.05, 0.083], [30, 250])
    time, seen = (
        xlsparing.run("repair", table, arrivals="fixed", objective=objective, **settings)
        for objective in ("time", "arrivals")
    )
    every = time.tables["policies"]
    assert time.answer[0] != seen.answer[0]
    assert time.summary["cost"] == pytest.approx(every["cost_over_time"].min())
    assert seen.summary["cost"] == pytest.approx(every["cost_seen_by_arrivals"].min())
    assert "as seen by arrivals, which is the cost minimised; averaged over time" in seen.answer[1]


def test_fixed_intervals_at_half_load_give_the_root_of_equation_10():
    result = xlsparing.run("repair", options([0.02], [30]), arrivals="fixed", **FLEET)
    assert result.tables["options"]["root"][0] == pytest.approx(0.203188, abs=5e-7)


@pytest.mark.parametrize("arrivals", ["exponential", "gamma", "erlang", "weibull"])
def test_exponential_intervals_with_one_option_cost_the_same_as_poisson(arrivals):
    result = xlsparing.run(
        "repair", options([0.05], [30]), arrivals=arrivals, shape=1, states=6, **FLEET
    )
    assert result.summary["cost"] == pytest.approx(run_example(STUDY).tables["monotone"]["cost"][0])


def test_equal_observed_intervals_are_fixed_ones_in_any_unit():
    tables = {
        "options": pd.DataFrame({"Option": ["A"], "MTTR (days)": [2], "Cost per hour": [30]}),
        "intervals": pd.DataFrame({"Time between failures (days)": [4] * 40}),
    }
    observed = xlsparing.run("repair", tables, arrivals="observed", **FLEET)
    settings = FLEET | {"failure_rate": 1 / 96}
    fixed = xlsparing.run("repair", options([1 / 48], [30]), arrivals="fixed", **settings)
    assert observed.summary["cost"] == pytest.approx(fixed.summary["cost"])


def test_a_large_fleet_is_solved_without_listing_policies():
    shop = oracles.busy_fleet(1000, 10)
    settings = {"units": 1000, "failure_rate": 0.001, "failure_basis": "unit", "downtime_cost": 5}
    result = xlsparing.run("repair", options(shop.repair_rates, shop.repair_costs), **settings)
    assert result.summary["cost"] == pytest.approx(oracles.linear_programme(shop)(), rel=1e-6)
    assert result.tables["monotone"].empty
    assert [report.sheet for report in result.reports()] == ["Results", "Policy", "Procedure"]
