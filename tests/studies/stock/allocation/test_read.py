import numpy as np
import pandas as pd
import pytest

import xlsparing
from xlsparing import InputError

FLEET = {"aircraft": 10, "hours_per_month": 60, "flying_days": 20}
MONTHS = [f"2025-{month:02}" for month in range(1, 13)]


def run(columns, study="backorders", **settings):
    height = len(next(iter(columns.values())))
    frame = pd.DataFrame({"part": list("ABCDEF"[:height]), "price": [10] * height} | columns)
    return xlsparing.run(
        study, frame, **({"budget": 50} if "target" not in settings else {}) | settings
    )


def messages(result, level="warning"):
    return [str(check) for check in result.checks if check.level == level]


@pytest.mark.parametrize(
    ("columns", "settings"),
    [
        ({"pipeline": [3]}, {}),
        ({"demand_rate": [6], "lead_time": [0.5]}, {}),
        ({"Demand per year": [12], "Lead time (months)": [3]}, {}),
        ({"mtbd": [300], "nrts": [0.5], "ttri": [10], "ttrd": [50]}, FLEET),
        ({"mtbd": [600], "qpa": [2], "nrts": [1], "ttri": [None], "ttrd": [30]}, FLEET),
        # The fleet flies 600 hours in a month, on however many days.
        ({"MTBUR": [300], "TAT (weeks)": [1.5 * 365.25 / 12 / 7]}, FLEET),
        ({"mtbd": [300], "nrts": [0.5], "ttri (months)": [1], "ttrd (months)": [2]}, FLEET),
        ({"mtbd": [300], "Repair time (days)": [30]}, FLEET),
        ({"Lead time (months)": [2]} | dict(zip(MONTHS, [[0], [3]] * 6, strict=True)), {}),
    ],
)
def test_every_description_of_demand_gives_the_pipeline(columns, settings):
    assert run(columns, **settings).tables["plan"]["pipeline"].tolist() == pytest.approx([3])


def test_rows_may_describe_demand_in_different_ways():
    result = run(
        {"pipeline": [3, None, 1], "demand_rate": [None, 4, 4], "lead_time": [None, 0.5, 1]}
    )
    assert result.tables["plan"]["pipeline"].tolist() == [3, 2, 1]
    (warning,) = messages(result)
    assert warning.startswith("DataFrame!D4: Its demand is described twice")


def test_a_unit_of_time_that_is_assumed_is_a_warning():
    assert "read as days" in messages(run({"mtbd": [300], "lead_time": [30]}, **FLEET))[0]
    assert "demand per week" in messages(run({"demand_rate": [1], "Lead time (weeks)": [3]}))[0]


def test_history_demand_is_lumpier_and_so_needs_more():
    history = dict(zip(MONTHS, [[0], [0], [0], [12]] * 3, strict=True)) | {
        "Lead time (months)": [1]
    }
    poisson, lumpy = (run(history, target=0.1, demand=model) for model in ("poisson", "history"))
    assert lumpy.summary["cost"] > 2 * poisson.summary["cost"]
    assert lumpy.tables["plan"]["vmr"][0] > 5


@pytest.mark.parametrize("price", [None, 0])
def test_a_part_without_a_price_is_reported_not_bought_and_still_counted(price):
    result = run({"pipeline": [2, 5], "price": [10, price]}, budget=1000)
    assert result.tables["plan"]["buy"][1] == 0
    assert result.summary["ebo"] == pytest.approx(5, abs=1e-3)
    assert messages(result)[0].startswith("DataFrame!B3: It has no price")


def test_a_list_with_no_prices_is_not_told_that_buying_would_not_help():
    result = run({"pipeline": [2, 5], "price": [None, None]}, budget=1000)
    assert result.answer[0].startswith("Buy nothing: no part has a price.")


def test_minimum_and_maximum_stock_are_kept():
    result = run({"pipeline": [0, 9, 9], "minimum": [1, None, None], "maximum": [None, 1, None]})
    assert result.tables["plan"]["new_stock"].tolist() == [1, 1, 3]


def test_a_target_out_of_reach_is_said_to_be():
    result = run({"pipeline": [9], "maximum": [2]}, target=0.5)
    assert result.summary["target_reached"] is False
    reach, limit = messages(result)
    assert "out of reach" in reach and "the target would be met, for 110." in limit
    assert result.tables["plan"]["new_stock"].tolist() == [2]


def test_availability_climbs_from_zero():
    result = run({"pipeline": [12, 1]}, "availability", aircraft=5, budget=200)
    assert result.summary["availability_before"] == 0
    assert result.summary["availability"] > 0.9
    assert np.all(np.diff(result.tables["curve"]["availability"]) >= 0)


def test_the_parts_that_hold_availability_back_come_first():
    result = run({"pipeline": [0.1, 3, 1]}, "availability", aircraft=10, budget=0)
    drivers = result.tables["drivers"]
    assert drivers["part"].tolist() == ["B", "C", "A"]
    assert drivers["grounded"].tolist() == pytest.approx([0.3, 0.1, 0.01])


@pytest.mark.parametrize(
    ("columns", "settings", "message"),
    [
        ({"pipeline": [1, None]}, {}, "C3: Pipeline is blank"),
        ({"pipeline": [1], "minimum": [3], "maximum": [2]}, {}, "D2: The minimum stock is above"),
        ({"pipeline": [1], "minimum": [9]}, {}, "minimum"),
        ({"pipeline": [1]}, {"budget": None}, "neither a budget nor a target"),
        ({"pipeline": [1]}, {"budget": 5, "target": 1}, "filled in together"),
        ({"pipeline": [1]}, {"budgte": 5}, "Did you mean budget"),
        ({"pipeline": [1]}, {"budget": -5}, "Setting budget"),
        ({"pipeline": [1]}, {"study": "availability"}, "Aircraft is needed"),
        ({"mtbd": [9], "lead_time": [1]}, {}, "(?s)Aircraft is needed.*Flying hours is needed"),
        ({"demand_rate": [1e6], "lead_time": [9]}, {}, "A2: Its pipeline comes to more than"),
    ],
)
def test_bad_input_is_refused_with_its_place(columns, settings, message):
    with pytest.raises(InputError, match=message):
        run(columns, **settings)


def test_a_long_curve_is_thinned_but_keeps_its_ends():
    result = run({"pipeline": [9000.0]}, budget=90_000)
    curve = result.tables["curve"]
    assert len(curve) <= 2000
    assert curve.iloc[0].tolist() == pytest.approx([0, 9000])
    assert curve["cost"].iloc[-1] > 90_000


def test_no_plan_is_called_best_where_none_lifts_availability_above_zero():
    result = run({"pipeline": [20]}, "availability", aircraft=1, method="marginal")
    assert result.answer[1] == "No buy list within the budget lifts availability above zero."
