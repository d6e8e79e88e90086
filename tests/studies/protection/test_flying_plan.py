"""A last-time buy follows the planned flying."""

import datetime as dt

import pytest
from scipy import stats

from tests.studies.stock.lists import beside_answer, by_part, places, refusal, run

PART = {"Part": ["A"], "MTBUR": 1000, "QPA": 2, "Price": 1}
PLAN = {"Period": [2031, 2032, 2033], "Fleet hours": [9000, 5000, 1000]}


@pytest.mark.parametrize(
    ("settings", "hours"),
    [
        ({}, 15_000),
        ({"months": 18}, 11_500),
        ({"months": 48}, 16_000),
        ({"as_of": "2032-01-01"}, 6000),
        ({"as_of": "2031-12-31"}, 6025),
        ({"as_of": "2031-07-02", "months": 12}, 7000),
        ({"aircraft": 99, "hours_per_month": 300}, 15_000),
    ],
)
def test_an_expendable_covers_the_hours_of_the_period(settings, hours):
    result = run("protection", PART, {"Flying": PLAN}, **settings)
    assert by_part(result, "buy") == {"A": stats.poisson.ppf(0.95, 2 * hours / 1000)}
    assert "protection.flying_plan" in beside_answer(result)
    overridden = [check for check in result.checks if check.code == "settings.overridden"]
    assert len(overridden) == 2 * ("aircraft" in settings)


def test_the_plan_may_give_the_aircraft_in_place_of_their_hours():
    plan = {"Year": [2031, 2032], "Aircraft": [20, 5]}
    result = run("protection", PART, {"Flying": plan}, hours_per_month=50)
    assert by_part(result, "demand") == {"A": pytest.approx(2 * 25 * 600 / 1000)}
    assert "settings.overridden" not in beside_answer(result)


def test_a_phase_out_ends_the_hours_that_count():
    parts = PART | {"Phase-out date": "2032-01-01"}
    result = run("protection", parts, {"Flying": PLAN}, as_of="2031-01-01")
    assert by_part(result, "demand") == {"A": pytest.approx(18, rel=1e-3)}


def test_flying_that_is_over_is_no_plan():
    month = dt.date.today().replace(day=1) - dt.timedelta(40)
    past = {"Period": [f"{month:%Y-%m}"], "Fleet hours": 50}
    result = run("protection", PART, {"Flying": past}, aircraft=10, hours_per_month=100, months=6)
    assert by_part(result, "demand") == {"A": pytest.approx(12)}


def test_a_part_that_can_be_bought_again_says_how_to_make_it_a_last_time_buy():
    parts = PART | {"Lead time (months)": 4}
    result = run("protection", parts, {"Flying": PLAN})
    assert by_part(result, "demand") == {"A": pytest.approx(6)}
    assert "For a last-time buy, map Lead time (months)=ignore" in " ".join(result.answer)
    once = run("protection", parts, {"Flying": PLAN}, mapping={"Lead time (months)": "ignore"})
    assert by_part(once, "demand") == {"A": pytest.approx(30)}


def test_a_rotable_covers_its_turnaround_in_the_busiest_year():
    result = run("protection", PART | {"TAT (months)": 4}, {"Flying": PLAN})
    assert by_part(result, "buy") == {"A": stats.poisson.ppf(0.95, 2 * 3000 / 1000) + 1}


@pytest.mark.parametrize(
    ("changed", "code"),
    [
        ({"Period": [2031, 2032, 2034]}, "protection.gap_in_plan"),
        ({"Period": ["2031", "later", "2033"]}, "protection.not_a_period"),
        ({"Fleet hours": [9000, None, 1000]}, "stock.blank_flying_hours"),
    ],
)
def test_a_plan_with_a_hole_in_it_is_refused(changed, code):
    assert places(refusal("protection", PART, {"Flying": PLAN | changed}))[0][0] == code


def test_hours_beside_the_aircraft_are_asked_about():
    plan = {"Year": [2031, 2032], "Aircraft": [20, 5], "Flying hours": 3000}
    assert places(refusal("protection", PART, {"Flying": plan})) == [
        ("protection.whose_hours", "C2")
    ]
    result = run("protection", PART, {"Flying": plan}, mapping={"Aircraft": "ignore"})
    assert by_part(result, "demand") == {"A": pytest.approx(12)}
