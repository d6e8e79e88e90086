"""Explain's figures, against sums and simulations that share no code with the models."""

import re

import numpy as np
import pytest
from scipy import stats

from tests.commands.explaining import assert_shown, explain, risks, said, solved
from tests.workbook.painting import Book
from xlsparing import studies
from xlsparing.models.reliability.renewal import chance_of_more
from xlsparing.models.single_site.rotable_pool import pool_risk, pool_sizes
from xlsparing.studies.framework.run import run_example

PIPELINE = 14 * 45 / 365.25
LIST = "Part,Demand per year,TAT (days),Price{}\nPUMP,14,45,100{}\n"
COUNTS = np.arange(200)


def parts(**columns):
    headings, cells = ("".join(f",{each}" for each in row) for row in (columns, columns.values()))
    return LIST.format(headings.replace("_", " "), cells)


def test_a_part_has_its_demand_its_time_away_and_its_risks(tmp_path):
    message = said(solved(tmp_path, "backorders", parts(), budget=500), "Buy list", "PUMP")
    assert (
        "About 14 are removed a year, and each is away 45 days. "
        "With 4 you run short 9.7% of the time; with 5, 3.1%; with 6, 0.9%."
    ) in message
    assert_shown(risks(message, "run short"), lambda n: stats.poisson.sf(n - 1, PIPELINE))


def test_a_fixed_stock_of_a_lumpy_part_has_the_lumpy_laws_risks(tmp_path):
    book = solved(tmp_path, "backorders", parts(VMR=3, Fixed_stock=7), budget=900)
    message = said(book, "Plan", "PUMP")
    assert "you fixed its stock" in message and "comes in lumps" in message
    assert_shown(risks(message, "run short"), lambda n: stats.nbinom.sf(n - 1, PIPELINE / 2, 1 / 3))


def test_days_of_grace_come_off_the_time_that_grounds(tmp_path):
    text = parts(Essentiality="go-if", Grace_days=10)
    message = said(solved(tmp_path, "availability", text, budget=200, aircraft=5), "Plan", "PUMP")
    late = stats.poisson.pmf(COUNTS, 14 * 35 / 365.25)
    assert "may wait 10 days" in message
    assert_shown(risks(message, "on the ground"), lambda n: late @ (COUNTS - n).clip(0) / 5)


def test_a_part_that_borrows_does_so_by_erlangs_formula(tmp_path):
    text = parts(**{"Loan cost": 50, "Loan time (days)": 2})
    book = solved(tmp_path, "availability", text, budget=300, aircraft=5, aog_cost=1000)
    law = stats.poisson(PIPELINE)
    assert_shown(risks(said(book, "Plan", "PUMP"), "borrow"), lambda n: law.pmf(n) / law.cdf(n))


def test_a_pooled_part_waits_only_for_the_pool(tmp_path):
    text = parts(**{"Pool cost per year": 1, "Pool time (days)": 3, "Repair cost": 900})
    book = solved(tmp_path, "availability", text, aircraft=5, aog_cost=100)
    message = said(book, "Own or pool", "PUMP")
    assert "the pool replaces each in 3 days" in message
    assert_shown(risks(message, "run short"), lambda n: stats.poisson.sf(n - 1, 14 * 3 / 365.25))


def test_a_kit_must_last_its_mission(tmp_path):
    book = solved(tmp_path, "availability", parts(), budget=200, aircraft=5, mission_days=30)
    shown = risks(said(book, "Plan", "PUMP"), "running short")
    assert_shown(shown, lambda n: stats.poisson.sf(n, 14 * 30 / 365.25))


def test_the_spares_list_has_the_risks_of_the_papers_two_kinds_of_part():
    book = Book("protection")
    book.press()
    used_up, repaired = (said(book, "Spares list", f"PAPER-4.{n}") for n in (2, 4))
    assert_shown(risks(used_up, "running short"), lambda n: stats.poisson.sf(n, 5.76))
    assert_shown(risks(repaired, "run short"), lambda n: stats.poisson.sf(n - 1, 0.72))


NETWORK = """\
Part,Site,Demand per year,NRTS,Base time (days),Shipping time (days),Depot time (days),Price,\
Fixed stock,Essentiality,Grace days
PUMP,Depot,,,,,40,900,2,go-if,3
PUMP,North,24,100%,0,5,40,900,2,go-if,3
PUMP,South,6,100%,0,5,40,900,1,go-if,3
"""


def test_a_base_waits_for_its_share_of_the_depots_backorders(tmp_path):
    book = solved(tmp_path, "network", NETWORK, budget=4500, model="metric")
    in_repair = stats.poisson(30 * 40 / 365.25)
    owed = in_repair.pmf(COUNTS) @ (COUNTS - 2).clip(0)
    wait, north = owed / 30 * 365.25, said(book, "Plan", "North")
    assert f"takes {5 + wait:.0f} days to replace, of which {wait:.0f} days is waiting" in north
    away = 24 * (5 + wait) / 365.25
    assert_shown(risks(north, "run short"), lambda n: stats.poisson.sf(n - 1, away))
    assert_shown(risks(said(book, "Plan", "Depot"), "run short"), lambda n: in_repair.sf(n - 1))
    late = sum(
        stats.poisson.pmf(COUNTS, rate * (2 + wait) / 365.25) @ (COUNTS - stock).clip(0)
        for rate, stock in ((24, 2), (6, 1))
    )
    assert "longer; with 1, " in north and f"; with 2, {late:.2g};" in north


def test_a_min_and_a_max_run_short_as_often_as_in_a_simulation(tmp_path):
    text = "Part,Demand per week,Lead time (days),Price,Stock\nSEAL,2,21,40,0\n"
    message = said(solved(tmp_path, "reorder", text, target=0.85, review_days=7), "Plan", "SEAL")
    low, high = map(int, re.search(r"is (\d+) and its Max is (\d+)", message).groups())
    demands = np.random.default_rng(1).poisson(2, 200_000).tolist()
    shown = risks(message, "run short")
    assert low in shown and len(shown) == 3
    for least, risk in shown.items():
        shelf, due, short = least, [0, 0, 0], 0
        for demand in demands:
            shelf += due.pop(0) - demand
            short += demand > 0 and shelf < 0
            position = shelf + sum(due)
            due.append(least + high - low - position if position < least else 0)
        assert risk == pytest.approx(short / np.count_nonzero(demands), abs=0.01)


def test_a_pools_risk_is_that_of_its_busiest_turnaround():
    days, removals = np.array([0.0, 30, 60]), np.array([0.0, 2, 6])
    pools = np.arange(2, 10)
    found = pool_risk(lambda target: pool_sizes(removals, days, 30, 0, 0.1, target), 1, pools)
    assert found == pytest.approx(stats.nbinom.sf(pools - 1, 10, 1 / 1.4), rel=1e-3)


@pytest.mark.parametrize(
    ("variance", "law"), [(3, stats.binom(12, 0.5)), (12, stats.nbinom(6, 0.5))]
)
def test_the_chance_of_more_failures_is_by_the_law_of_the_range(variance, law):
    assert chance_of_more(6, variance, COUNTS[:20]) == pytest.approx(law.sf(COUNTS[:20]))


def test_each_months_pool_is_the_least_that_meets_the_target():
    book = Book("alerts")
    book.press()
    top = book.find("Spares", "Landing light")[0]
    for row in range(top, top + 13, 3):
        message = explain(book, "Spares", row).message
        needed, shown = int(re.search(r"pool of (\d+)", message)[1]), risks(message, "run short")
        assert shown[needed] <= 0.05 <= shown[needed - 1]


def test_a_unit_has_the_age_and_the_risk_of_its_own_row():
    book, watch = Book("alerts"), run_example(studies.load("alerts")).tables["watch"]
    book.press()
    unit = watch[watch["risk"].between(0.2, 0.9)].iloc[0]
    message = said(book, "Watch list", unit["serial"])
    assert f"has run {unit['age']:,.0f} hours" in message and f"is {unit['risk']:.0%}." in message


def test_a_states_cost_with_each_option_is_that_of_its_balance_equations():
    book = Book("repair")
    book.press()
    message = said(book, "Policy", "Fast")

    def cost(rates, prices):
        weights = np.append(1, np.cumprod(0.01 / np.array(rates)))
        return weights @ (500 * np.arange(7) + np.append(0, prices)) / weights.sum()

    fast, mixed = cost([0.083] * 6, [50] * 6), cost([0.05] + [0.083] * 5, [30] + [50] * 5)
    assert f"is {fast:.2f} with Fast and {mixed:.2f} with Normal." in message
    assert "fails every 100 hours" in message and "a repair takes 12 hours" in message
