"""The order list: its ceilings, its cash, its reasons and the lines that are set aside."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest

import xlsparing
from tests.studies.reorder.plant import plant_store
from tests.studies.reorder.test_solve import RATES, STORE, run, sheet
from xlsparing import InputError
from xlsparing.studies.reorder.example import MONTHS

STEADY = [4, 6] * 24


def store(histories, **columns):
    parts = {"Part": [f"P{n}" for n in range(len(histories))], "Lead time (days)": 60}
    parts |= {"Price": 10, "Stock": 0, "Min": 1, "Max": 1} | columns
    months = MONTHS[-len(histories[0]) :]
    return pd.concat([pd.DataFrame(parts), pd.DataFrame(histories, columns=months)], axis=1)


def once(units, ago):
    return [units * (month == 47 - ago) for month in range(48)]


def test_one_old_order_is_set_aside_and_the_others_are_planned_as_without_it(case):
    parts = pd.read_csv(case("orders/one-big-order.csv"))
    with_it, without = (xlsparing.run("reorder", each, target=0.95) for each in (parts, parts[1:]))
    columns = ["min", "max", "order_now"]
    plan = with_it.tables["plan"]
    assert (
        plan[columns][1:].to_numpy().tolist() == without.tables["plan"][columns].to_numpy().tolist()
    )
    assert plan["order_now"][0] == 0 and with_it.summary["cost"] == pytest.approx(
        without.summary["cost"]
    )
    decision = with_it.tables["decisions"].iloc[0]
    assert decision["part"] == "P00000" and "20,000 in 2022-09" in decision["reason"]
    assert "P00000" not in sheet(with_it, "For the ERP")[1].index


@pytest.mark.parametrize("measure", ["both", "lines", "units"])
def test_more_money_never_meets_less(case, measure):
    met = []
    for budget in range(1500, 2600, 100):
        summary = run(case("orders/more-money.csv"), budget=budget, measure=measure).summary
        met.append(sum(summary[f"{m}_met"] for m in ("lines", "units") if measure in (m, "both")))
    assert met == sorted(met) and met[-1] > met[0]


@pytest.mark.parametrize("blanks", [{}, {"blanks": "zero"}])
def test_the_whole_plant_orders_under_a_million_and_nothing_beyond_its_past(real_file, blanks):
    path = real_file("plant-stores.xls")
    result = xlsparing.run("reorder", path, mapping=blanks)
    used = (
        pd.read_excel(path, sheet_name=1, engine="calamine").iloc[:, 10:].clip(lower=0).sum(axis=1)
    )
    plan = result.tables["plan"]
    assert result.summary["cost"] <= 1_000_000
    limit = np.maximum(used, plan["present_max"])
    assert (plan["order_now"] <= limit).all() and (plan["max"] <= limit).all()


def test_the_plant_is_served_better_from_its_own_shelf_for_less_cash(real_file):
    parts = plant_store(real_file("plant-stores.xls"))
    result = xlsparing.run("reorder", parts, cash_limit=1_700_000)
    theirs, ours = result.tables["replay"].iloc[:, 1:6].to_numpy()
    assert result.summary["parts"] == 6195
    # The plant's own figures were computed independently.
    assert theirs.tolist() == pytest.approx([0.914, 0.873, 5.17e6, 3089, 2.80e6], rel=1e-3)
    assert (ours[:3] * [1, 1, -1] >= theirs[:3] * [1, 1, -1]).all()
    assert ours[3] <= 3400 and ours[4] <= 1_900_000


def test_both_policies_are_replayed_from_the_present_max_and_the_cash_adds_up():
    table = run(store([STEADY], Min=3, Max=8), target=0.999).tables["replay"].set_index("policy")
    # From 8, each pair of months takes 10 and so ends in one order of 10.
    assert table.loc["present", ["spent", "first_orders", "orders"]].tolist() == [600, 0, 6]
    assert table.loc["proposed", "first_orders"] > 0 == table.loc["present", "closing_stock"]
    assert table.loc["proposed", "spent"] > 600
    assert table.loc["proposed", "closing_stock"] > table.loc["present", "closing_stock"]


@pytest.mark.parametrize("months", [24, 8])
def test_no_max_is_raised_above_the_use_in_its_months_of_cover(months):
    plan = run(budget=1e7, max_cover_months=months).tables["plan"]
    used = STORE[MONTHS[-months:]].sum(axis=1)
    quick = STORE["Lead time (days)"] <= 90
    assert (plan["max"] <= np.maximum(used, STORE["present_max"]))[quick].all()
    assert (plan["max"] == used).any()


def test_a_long_lead_time_a_suppliers_rule_and_planned_flying_may_need_more():
    parts = store([STEADY] * 3, MOQ=[1, 1, 100], **{"Lead time (days)": [30, 360, 30]})
    result = run(parts, target=0.9, max_cover_months=4)
    plain, slow, packed = result.tables["plan"].to_dict("records")
    assert plain["max"] <= 20 and slow["max"] > 60 and packed["order_now"] >= 100
    assert "the supplier's minimum" in packed["why"]
    flying = pd.DataFrame({"Month": [*MONTHS, "2027-01"], "Fleet hours": [100] * 48 + [1000]})
    tables = {"Parts": parts[:1], "Flying": flying}
    assert run(tables, target=0.9, max_cover_months=4).tables["plan"]["max"][0] > 50


def test_an_idle_part_keeps_its_policy_or_less_and_goes_to_decisions():
    lumps = [once(40, ago) for ago in range(0, 24, 2)]
    parts = store(
        [once(40, 26), once(40, 30), *lumps], Min=[1, 0, *[1] * 12], MOQ=[1, 5, *[1] * 12]
    )
    result = run(parts.assign(Max=parts["Min"]), budget=1e5)
    plan = result.tables["plan"]
    assert plan[["min", "max"]][:2].to_numpy().tolist() == [[1, 1], [0, 0]]
    assert plan["why"][0] == "Below your Min; no demand seen"
    decision = result.tables["decisions"].set_index("part").loc["P0"]
    assert decision["reason"] == "No demand seen in 24 months." and decision["model_max"] > 2
    assert result.summary["cost"] == plan["order_now"] @ plan["price"]


def test_a_spike_is_no_use_to_stock_for():
    spiked = [*STEADY[:40], 200, *STEADY[41:]]
    assert run(store([spiked] + [STEADY] * 3), budget=1e6).tables["plan"]["max"][0] <= 122


def test_a_part_too_large_to_plan_does_not_stop_the_others():
    result = run(RATES.assign(**{"Annual demand": [60, 9e9, 0]}), target=0.9)
    assert result.tables["decisions"]["part"].tolist() == ["B"]
    assert result.summary["lines_met"] >= 0.9 and "B is set aside" in " ".join(result.answer)


def test_a_target_beyond_what_use_supports_is_planned_as_far_as_it_goes_and_said():
    parts = store([once(9, ago) for ago in range(0, 48, 2)], Min=0, Max=0)
    result = run(parts, target=0.95)
    assert result.summary["units_met"] < 0.95
    assert any(c.code == "reorder.target_beyond_cover" and c.prominent for c in result.checks)


def test_each_order_line_shows_its_use_its_cover_and_why():
    result = run(store([STEADY], Stock=2, Min=3, Max=8), target=0.95)
    line = sheet(result, "Order list")[1].iloc[0]
    assert line[["Used last year", "Largest demand", "Why"]].tolist() == [
        60,
        6,
        "Min raised from 3",
    ]
    assert line["Months of cover"] == pytest.approx((2 + line["Order now"]) / 5)


def test_a_cash_limit_is_kept_month_by_month_and_the_saving_is_stock_run_down():
    result = run(cash_limit=95_000)
    summary, spending = result.summary, result.tables["spending"]
    assert 0.99 * 95_000 <= summary["purchases"] <= 95_000 < summary["purchases_before"]
    assert spending["proposed"].sum() == pytest.approx(summary["purchases"])
    assert spending["proposed"][0] == pytest.approx(summary["cost"])
    assert summary["run_down"] == pytest.approx(summary["annual_use"] - summary["purchases"])
    assert "is stock run down" in " ".join(result.answer)


def test_a_cash_limit_comes_before_a_target_only_where_it_binds():
    free = run(target=0.97).summary
    slack, tight = (run(target=0.97, cash_limit=free["purchases"] * k) for k in (1.1, 0.8))
    assert slack.summary["stock_value"] == pytest.approx(free["stock_value"])
    assert tight.summary["purchases"] <= 0.8 * free["purchases"]
    said = [
        any(c.code == "reorder.target_needs_more_cash" for c in r.checks) for r in (slack, tight)
    ]
    assert said == [False, True]


def test_a_cash_limit_below_the_years_need_is_refused_with_that_need():
    with pytest.raises(InputError, match=r"needs orders of 2,391\.7\d"):
        run(RATES, cash_limit=1000)


def test_a_max_is_used_up_within_its_shelf_life():
    parts = store([STEADY] * 2, Price=1, Max=90, **{"Shelf life (months)": [3, None]})
    short, long = run(parts, target=0.95).tables["plan"].to_dict("records")
    assert short["max"] <= 5 * (3 + 2) + 1 < long["max"] and "shelf life" in short["why"]


def test_a_phase_out_runs_the_stock_down():
    ends = [dt.date(2026, 11, 1), dt.date(2027, 1, 20), dt.date(2027, 5, 1), None]
    parts = store([STEADY] * 4, Stock=8, Min=15, Max=60, **{"Phase-out date": ends})
    plan = run(parts, target=0.95, as_of="2027-01-01").tables["plan"]
    assert plan["max"][:2].tolist() == [0, 0] and plan["order_now"][:2].tolist() == [0, 0]
    assert plan["max"][2] <= 27 < plan["max"][3] and plan["dead"].tolist() == [1, 0, 0, 0]


def test_a_lead_time_that_varies_needs_a_higher_min():
    fixed, varied = (
        run(store([STEADY], **{"Lead time SD": sd}), target=0.97).tables["plan"]["min"][0]
        for sd in (0, 40)
    )
    assert varied >= fixed + 5


def test_a_rare_lump_is_covered_once_and_not_twice():
    yearly = [56 * (month % 12 == 5) for month in range(48)]
    plan = run(store([yearly], Price=75), target=0.9).tables["plan"]
    assert plan["min"][0] <= 56 and plan["max"][0] <= 112


def test_more_months_of_cover_let_older_use_count():
    parts = store([[*[5] * 20, *[0] * 28], STEADY], Min=0, Max=0)
    maxes = [run(parts, budget=1e4, max_cover_months=m).tables["plan"]["max"][0] for m in (24, 36)]
    assert maxes[0] == 0 < maxes[1] <= 40


def with_part(history, **columns):
    """Twelve steady parts, and then one more."""
    others = store(np.random.default_rng(0).poisson(5, (12, 48)), Stock=20, Min=15, Max=40)
    part = store([history], **{"Part": ["NEW"], "Price": 100, "Min": 0, "Max": 0} | columns)
    return others, pd.concat([others, part], ignore_index=True)


@pytest.mark.parametrize("goal", [{"cash_limit": 7500}, {"target": 0.95}])
@pytest.mark.parametrize("units", [300, 1000, 9000])
@pytest.mark.parametrize("introduced", [None, dt.date(2026, 8, 1)])
def test_a_part_issued_once_takes_no_cash_or_service_from_the_others(goal, units, introduced):
    lists = with_part(once(units, 4), Price=20, **{"Introduction date": introduced})
    without, with_it = (run(each, **goal) for each in lists)
    for name in ("cost", "purchases", "lines_met", "units_met", "stock_value"):
        assert with_it.summary[name] == pytest.approx(without.summary[name], rel=0.01)
    assert with_it.tables["decisions"]["part"].tolist() == ["NEW"]


def test_a_wild_part_is_still_ordered_under_its_own_min_and_max():
    parts = with_part(once(9000, 4), Price=0.02, Min=2000, Max=6000, Backordered=100)[1]
    assert run(parts, target=0.95).tables["plan"]["order_now"].iloc[-1] == 6100


@pytest.mark.parametrize(("stock", "end"), [(7, "2027-02-15"), (30, "2027-06-25")])
def test_stock_that_is_needed_until_a_phase_out_is_no_surplus_and_moves_no_other_part(stock, end):
    lists = with_part(STEADY, Stock=stock, Min=15, Max=40, **{"Phase-out date": end})
    without, with_it = (run(each, target=0.95, as_of="2027-01-01") for each in lists)
    part = with_it.tables["plan"].iloc[-1]
    assert (part["surplus"], part["order_now"], part["max"]) == (0, 0, 0)
    assert with_it.summary["stock_value"] == pytest.approx(without.summary["stock_value"], rel=0.05)


def test_a_suppliers_minimum_beyond_the_shelf_life_is_said_on_its_line():
    parts = store([STEADY], MOQ=200, Min=15, Max=30, **{"Shelf life (months)": 1})
    why = run(parts, target=0.95).tables["plan"]["why"][0]
    assert why.endswith("the supplier's minimum; some may outlast its shelf life")


def test_backorders_that_an_order_partly_covers_are_said_as_they_are():
    parts = store([STEADY], Backordered=5, **{"On order": 2})
    why = run(parts, target=0.9).tables["plan"]["why"][0]
    assert why == "3 waiting that nothing due in will cover"


@pytest.mark.parametrize("review", [{}, {"review_days": 7}])
def test_flying_that_rose_before_the_months_of_cover_does_not_raise_a_ceiling(review):
    parts = store([[1] * 24 + [10] * 24], Price=0.01)
    flying = pd.DataFrame({"Month": [*MONTHS, "2027-01"], "Fleet hours": [10] * 24 + [100] * 25})
    result = run({"Parts": parts, "Flying": flying}, target=0.99, **review)
    assert result.tables["plan"]["max"][0] <= 240
