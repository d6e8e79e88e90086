import json

import numpy as np
import pandas as pd
import pytest

import xlsparing
from tests.models.network import textbook
from tests.models.network.networks import random_network
from tests.studies.network.frames import frame_of
from xlsparing.studies.framework.report import Listing
from xlsparing.studies.framework.run import run_example
from xlsparing.studies.network import STUDY, reports

SHERBROOKE = (3.5088, 2.6043, 1.9240, 1.5072, 1.2469, 0.9658, 0.5743, 0.3269, 0.2060)


def listing(report):
    return next(section for section in report.sections if isinstance(section, Listing))


@pytest.fixture(scope="module")
def example():
    return run_example(STUDY)


@pytest.mark.parametrize("budget", range(9))
def test_a_plain_csv_gives_sherbrookes_five_base_figures(budget, tmp_path):
    rows = [f"LRU,Base {n},23.2,0.8,0.01,0.01,0.02531,1" for n in range(1, 6)]
    heading = "part,site,demand_rate,nrts,base_time,ship_time,depot_time,price"
    (tmp_path / "five.csv").write_text("\n".join([heading, *rows]))
    result = xlsparing.run("network", tmp_path / "five.csv", budget=budget, model="metric")
    assert round(result.summary["ebo"], 4) == SHERBROOKE[budget]
    assert (result.summary["cost"], result.summary["optimal"]) == (budget, True)
    stock = result.tables["plan"].set_index("site")["stock"]
    assert (len(stock), stock.sum()) == (6, budget)
    assert stock["Depot"] == (0, 1, 2, 3, 3, 2, 1, 2, 3)[budget]


def test_the_paper_sheet_computes_the_published_figures():
    shown = listing(STUDY.paper()[0]).frame
    assert shown["metric"].round(4).tolist() == shown["published"].tolist() == list(SHERBROOKE)


@pytest.mark.parametrize("goal", [{"budget": 33}, {"budget": 4321.5}, {"target": 2.5}], ids=str)
def test_one_base_with_nrts_zero_equals_the_backorders_study(goal):
    random = np.random.default_rng(1)
    parts = pd.DataFrame(
        {
            "part": [f"P{n}" for n in range(40)],
            "demand_rate": random.lognormal(0, 1, 40) * np.where(np.arange(40), 1, 1500),
            "price": random.uniform(1, 60, 40).round(2),
            "stock": random.poisson(0.5, 40),
            "qpa": random.integers(1, 4, 40),
        }
    )
    single = xlsparing.run("backorders", parts.assign(lead_time=0.7), aircraft=2000, **goal)
    network = parts.assign(site="Home", nrts=0, base_time=0.7)
    found = xlsparing.run("network", network, aircraft=2000, **goal)
    assert found.summary["cost"] == pytest.approx(single.summary["cost"])
    assert found.summary["optimal"] and found.summary["saving"] == 0
    if "budget" in goal:  # equally cheap plans for a target may differ
        for name in ("ebo", "availability"):
            assert found.summary[name] == pytest.approx(single.summary[name], rel=1e-9)
        plan = found.tables["plan"].query("site == 'Home'")
        assert plan["stock"].tolist() == single.tables["plan"]["new_stock"].tolist()


def test_rows_in_any_order_give_a_plan_whose_figures_recompute():
    network = random_network(7, [[0, 0, 1], [], [0]], 3, on_hand=0.3)
    frame = frame_of(network).sample(frac=1, random_state=1)
    bases = pd.DataFrame({"site": ["B2", "B0", "B1"], "aircraft": [4, 10, 6]})
    result = xlsparing.run("network", {"parts": frame, "bases": bases}, target_availability=0.98)
    grid = result.tables["plan"].pivot(index="part", columns="site", values="stock")
    stock = grid[["Depot", "B0", "B1", "B2"]].to_numpy()
    lru_ebo = textbook.backorders(network, stock, "vari-metric")
    assert (stock >= network.on_hand).all()
    assert result.summary["cost"] == pytest.approx(network.spend(stock).sum())
    assert result.summary["ebo"] == pytest.approx(lru_ebo.sum())
    up = textbook.availability(lru_ebo, np.array([10, 6, 4]))
    assert result.summary["availability"] == pytest.approx(up) and 0.98 <= up < 0.982
    by_base = result.tables["bases"].set_index("site").loc[["B0", "B1", "B2"], "availability"]
    assert by_base.to_numpy() == pytest.approx(np.prod(1 - lru_ebo / [10, 6, 4], axis=0))
    assert not result.summary["optimal"]
    assert result.summary["least_cost"] == pytest.approx(
        result.summary["cost"] * (1 - result.summary["gap"])
    )
    assert "best plan found" in result.answer[1]


def test_the_example_is_proven_and_its_tables_add_up(example):
    summary, plan, curve = example.summary, example.tables["plan"], example.tables["curve"]
    assert json.loads(json.dumps(summary, allow_nan=False)) == summary
    assert summary["optimal"] and summary["saving"] > 0
    assert plan["cost"].sum() == summary["cost"] <= 900_000
    grounding = plan[(plan["site"] != "Depot") & (plan["parent"] == "")]
    assert grounding["ebo"].sum() == pytest.approx(summary["ebo"])
    assert example.tables["bases"]["ebo"].sum() == pytest.approx(summary["ebo"])
    assert curve.iloc[0].tolist() == pytest.approx(
        [0, summary["ebo_before"], summary["availability_before"]]
    )
    assert curve["ebo"].is_monotonic_decreasing and curve["cost"].iloc[-1] > summary["cost"]
    assert {check.level for check in example.checks} == {"note"}


def test_the_grids_show_the_plan_by_part_and_site(example):
    sheets = {report.sheet: report for report in example.reports()}
    for sheet, column in (("Stock grid", "stock"), ("Buy list", "buy")):
        shown = listing(sheets[sheet])
        grid = shown.frame.rename(columns={c.name: c.heading for c in shown.columns})
        grid = grid.set_index("Part")
        for row in example.tables["plan"].itertuples():
            assert grid.loc[row.part, row.site] == getattr(row, column)


def test_a_long_plan_sheet_says_that_it_is_cut(example, monkeypatch):
    monkeypatch.setattr(reports, "MAX_DETAIL_ROWS", 20)
    (sheet,) = (report for report in example.reports() if report.sheet == "Plan")
    assert len(listing(sheet).frame) == 2 and "of 28" in sheet.sections[0].text


def test_a_target_given_for_a_run_replaces_the_budget():
    assert 1.9 < run_example(STUDY, target=2).summary["ebo"] <= 2
