"""The two papers' examples and a real file, against values that were computed independently."""

import numpy as np
import pytest
from scipy import stats

import xlsparing
from xlsparing import studies
from xlsparing.studies.framework.run import run_example
from xlsparing.workbook.drawing.layout import lay_out


def example(name, **settings):
    return run_example(studies.load(name), **settings)


@pytest.mark.parametrize(
    ("settings", "stock", "cost", "availability"),
    [
        ({"budget": 0}, [18, 7, 7, 9, 9], 0, 0.593257),
        ({"method": "marginal"}, [18, 7, 20, 9, 20], 155_000, 0.95973),
        ({}, [18, 9, 19, 9, 21], 160_000, 0.960477),
        ({"budget": 290_000}, [23, 7, 26, 9, 27], 290_000, 0.997866),
        ({"target": 0.99}, [20, 7, 24, 9, 24], 227_000, 0.990654),
        ({"target": "50%"}, [18, 7, 7, 9, 9], 0, 0.593257),
    ],
)
def test_ayeds_example(settings, stock, cost, availability):
    result = example("availability", **settings)
    plan = result.tables["plan"]
    assert plan["pipeline"].round(4).tolist() == [14.4831, 2.16, 16.38, 2.4588, 17.6674]
    assert plan["new_stock"].tolist() == stock
    assert result.summary["cost"] == plan["cost"].sum() == cost
    assert result.summary["availability"] == pytest.approx(availability, abs=5e-6)
    assert result.summary["optimal"] == (settings.get("method") != "marginal")


def test_ayeds_printed_stock_costs_more_and_gives_less_than_printed():
    (paper,) = studies.load("availability").paper()
    table_4 = next(s for s in paper.sections if getattr(s, "title", "").startswith("Table 4"))
    _, availability, cost, *_ = table_4.frame["listed"]
    assert (round(availability, 6), cost) == (0.993527, 290_000)


def paper_table(name, title):
    (paper,) = studies.load(name).paper()
    return next(s for s in paper.sections if getattr(s, "title", "").startswith(title)).frame


def test_ayeds_q_multiply_to_the_availability_and_the_factors_pick_the_first_unit():
    shown = paper_table("availability", "Each part's q")
    assert shown["q"].prod() == pytest.approx(0.593257, abs=5e-7)
    # One more unit lowers the backorders by the chance that the pipeline is above the stock.
    saved = stats.poisson.sf([18, 7, 7, 9, 9], [14.4831, 2.16, 16.38, 2.4588, 17.6674])
    improvement = saved / 40 / shown["q"].to_numpy()
    assert shown["improvement"].to_numpy() == pytest.approx(improvement, rel=1e-4)
    prices = np.array([10_000, 2_000, 6_000, 5_000, 7_000])
    assert shown["sort_factor"].to_numpy() == pytest.approx(improvement / prices, rel=1e-4)
    first = example("availability", method="marginal").tables["steps"]["part"][0]
    assert shown["part"][shown["sort_factor"].idxmax()] == first == "74ADO"


def test_tangs_equation_2_follows_from_the_backorders_and_stays_below_equation_1():
    shown = paper_table("backorders", "Equations 1 and 2")
    expected = [1 - ebo / aircraft for aircraft in (10, 40) for ebo in (5.5, 1.3607, 0.996674)]
    assert shown["equation_2"].tolist() == pytest.approx(expected, abs=1e-5)
    assert shown["printed"][:2].tolist() == pytest.approx(shown["ebo"][:2].tolist(), abs=3e-4)
    assert shown["equation_1"][0] == pytest.approx(0.8 * 0.95 * 0.7)
    assert (shown["equation_2"] < shown["equation_1"]).all()


@pytest.mark.parametrize("name", ["availability", "backorders", "repair"])
def test_the_paper_sheet_is_narrow_enough_to_print_upright(name):
    (paper,) = studies.load(name).paper()
    page = lay_out(paper, "")
    assert sum(page.widths[: page.print_area.width]) <= 125


def test_tangs_marginal_steps():
    result = example("backorders", method="marginal")
    steps = result.tables["steps"]
    assert [part[-1] for part in steps["part"]] == list("1231331")
    assert steps["ebo"].round(4).tolist() == [4.6353, 4.2419, 3.2917, 2.6977, 1.8968, 1.32, 0.9967]
    assert steps["tau"][0] == pytest.approx(0.216166, abs=1e-6)
    assert result.tables["curve"].iloc[0].tolist() == pytest.approx([0, 5.5])


def test_tangs_optimum():
    result = example("backorders")
    assert result.tables["plan"]["new_stock"].tolist() == [3, 1, 3]
    assert (result.summary["cost"], round(result.summary["ebo"], 6)) == (32, 0.996674)
    assert "availability" not in result.summary
    assert 0 < example("backorders", aircraft=10).summary["availability"] < 1


def test_tangs_printed_stock_has_the_backorders_that_the_paper_sheet_states():
    (paper,) = studies.load("backorders").paper()
    assert "2, 0, 4, whose backorders are 1.3607" in paper.sections[1].text


@pytest.mark.parametrize(
    ("budget", "method", "ebo"),
    [
        (250_000, "marginal", 5561.4125),
        (250_000, "optimal", 5561.3028),
        (1_000_000, "marginal", 1289.4507),
        (1_000_000, "optimal", 1288.8396),
    ],
)
def test_raf_demand_file_as_it_is(real_file, budget, method, ebo):
    result = xlsparing.run("backorders", real_file("raf-demand.xls"), budget=budget, method=method)
    assert round(result.summary["pipeline"], 3) == 52_889.595
    assert round(result.summary["ebo"], 4) == ebo
    assert result.summary["optimal"] == (method == "optimal")
    assert result.summary["cost"] <= budget
    assert any("contradicts Poisson" in check.message for check in result.checks)
