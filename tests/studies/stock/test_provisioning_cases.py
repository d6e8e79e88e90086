"""The right values for the lists in cases/provisioning."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import xlsparing
from tests.studies.stock.lists import beside_answer, by_part, places, refusal

FLEET = {"aircraft": 25, "hours_per_month": 250, "target": 0.99, "currency": "USD"}
PER_THOUSAND = {"scrap_rate": "SCR (per thousand)"}


@pytest.fixture
def run(case):
    def on_files(study, names, **settings):
        files = [case(f"provisioning/{name}.csv") for name in names.split()]
        return xlsparing.run(study, files, **settings)

    return on_files


def test_a_makers_list_is_planned_as_it_came(run):
    result = run("availability", "makers-list currencies", mapping=PER_THOUSAND, **FLEET)
    pipelines = {"100-02": 1.409993, "200-01": 0.725530, "300-01": 0.581793}
    assert by_part(result, "pipeline") == pytest.approx(pipelines, abs=1e-6)
    assert by_part(result, "buy") == {"100-02": 3, "200-01": 3, "300-01": 1}
    ours, theirs = result.summary, result.summary["recommended"]
    assert (ours["cost"], ours["availability"]) == (136_950, pytest.approx(0.991148, abs=1e-6))
    assert (theirs["cost"], theirs["availability"]) == (174_450, pytest.approx(0.985892, abs=1e-6))
    assert not beside_answer(result)


def test_it_asks_for_the_scale_of_the_scrap_rate(run):
    error = refusal("availability", "makers-list currencies", using=run, **FLEET)
    assert places(error) == [("vendors.scale_of_scrap", "H1")]
    assert error.proposal == PER_THOUSAND


def test_it_asks_for_the_rates(run):
    error = refusal("availability", "makers-list", using=run, mapping=PER_THOUSAND, **FLEET)
    assert places(error) == [("provisioning.no_rates", "K4")]


@pytest.mark.parametrize(
    ("files", "settings"),
    [
        ("hub-as-depot", {"depot": "HUB"}),
        ("one-list stations", {"depot": "HUB", "aircraft": 25}),
        ("one-list stations", {"aircraft": 25}),
    ],
)
def test_the_aircraft_of_a_hub_that_is_the_store_count(run, files, settings):
    result = run("network", files, hours_per_month=250, target_availability=0.98, **settings)
    assert (result.summary["units_bought"], result.summary["cost"]) == (6, 600_000)
    bases = result.tables["bases"].set_index("site")
    assert bases["aircraft"].to_dict() == {"HUB": 20, "OS1": 5}
    away = 25 * 2 * 250 / 4000 * 45 / 30.4375
    assert bases["fill_rate"]["HUB"] == pytest.approx(stats.poisson.cdf(5, away))


def test_a_quick_route_ends_the_waits_of_a_go_if_part(run):
    summary = run("availability", "go-if-two-routes", aircraft=10, target=0.99).summary
    assert summary["units_bought"] == 3
    assert summary["ebo_grounding"] == pytest.approx(0.044628, abs=1e-6)


def test_a_headline_gives_only_the_backorders_that_ground_aircraft(run):
    result = run("availability", "go-if-two-routes", aircraft=10, target=0.99)
    assert result.summary["ebo"] > 1
    assert "to 0.04" in result.answer[0]
    assert f"{result.summary['ebo']:.2f}" not in result.answer[0]


def test_a_mel_category_limits_a_go_part_too(run):
    result = run("availability", "go-with-category", aircraft=10, hours_per_month=250, target=0.99)
    as_go_if = pd.DataFrame({"Part": ["A", "B"], "MTBUR": 2000, "QPA": 2, "TAT (days)": 45 - 3})
    alike = xlsparing.run(
        "availability", as_go_if.assign(Price=9000), aircraft=10, hours_per_month=250, target=0.99
    )
    assert by_part(result, "buy") == by_part(alike, "buy")
    assert by_part(result, "buy")["A"] > 0
    assert result.summary["availability"] == pytest.approx(alike.summary["availability"])


def test_each_year_of_a_run_down_buys_what_the_last_used_up(run):
    fleet = [20, 16, 12, 8, 4]
    settings = {"months": 12, "hours_per_month": 250, "chain": "yes"}
    years = run("protection", "run-down", sweep={"aircraft": fleet}, **settings).tables["scenarios"]
    stock = bought = 0
    for used in np.array(fleet) * 250 * 12 / 6000:
        needed = max(stock, stats.poisson.ppf(0.95, used))
        stock, bought = needed - used, bought + needed - stock
    assert years["cumulative_cost"].iloc[-1] == 1000 * bought == 33_000
    assert years["used_up"].tolist() == [10, 8, 6, 4, 2]


def test_one_last_time_buy_covers_the_whole_run_down(case):
    hours = [aircraft * 250 * 12 for aircraft in (20, 16, 12, 8, 4)]
    flying = pd.DataFrame({"Period": range(2031, 2036), "Fleet hours": hours})
    result = xlsparing.run("protection", [case("provisioning/run-down.csv"), flying])
    assert by_part(result, "buy") == {"X": 39} == {"X": stats.poisson.ppf(0.95, 30)}


def test_a_sweep_of_hours_that_every_base_overrides_is_refused(run):
    sweep = {"hours_per_month": [60, 120]}
    error = refusal(
        "network", "surge-parts surge-bases", using=run, target_availability=0.95, sweep=sweep
    )
    assert "each of the bases has its own flying hours" in str(error)


def test_without_the_bases_own_hours_the_surge_costs_more(case):
    bases = pd.read_csv(case("provisioning/surge-bases.csv"))[["site", "aircraft"]]
    data, sweep = [case("provisioning/surge-parts.csv"), bases], {"hours_per_month": [60, 120]}
    result = xlsparing.run("network", data, target_availability=0.95, sweep=sweep)
    assert result.tables["scenarios"]["cost"].tolist() == [225_000, 745_000]
