import datetime as dt

import numpy as np
import pandas as pd
import pytest

import xlsparing
from tests.benchmarks.forecast_robustness import shifted
from xlsparing import InputError

MONTHS = [f"2025-{month:02}" for month in range(1, 13)]


def parts(*histories, **columns):
    named = {"Part": list("ABC")[: len(histories)], "Lead time (months)": 2, "Price": 10}
    return pd.concat(
        [pd.DataFrame(named | columns), pd.DataFrame(histories, columns=MONTHS)], axis=1
    )


def monthly(frame, **settings):
    return (
        xlsparing.run("protection", frame, **settings).tables["plan"]["annual_demand"] / 12
    ).tolist()


def test_one_spike_hardly_moves_the_other_parts_and_its_cell_is_named(case):
    before, after = (
        xlsparing.run("protection", case(f"orders/spike-{when}.csv"), demand="forecast")
        for when in ("before", "after")
    )
    others = [each.tables["plan"]["spares"][1:].sum() for each in (before, after)]
    assert others[0] == 306 and others[1] == pytest.approx(306, rel=0.1)
    (named,) = [check for check in after.checks if check.code == "history.outlier"]
    assert named.place.cell == "AB2" and named.prominent
    assert "had 500 in 2023-12" in named.message and "counts it as 85" in named.message
    assert not any("outlier" in check.code for check in before.checks)


def test_a_spike_is_named_at_its_own_cell_when_the_latest_period_is_first(case):
    frame = pd.read_csv(case("orders/spike-after.csv"))
    turned = frame[[*frame.columns[:4], *frame.columns[:3:-1]]]
    checks = xlsparing.run("protection", turned, demand="forecast").checks
    assert [check.place.cell for check in checks if check.code == "history.outlier"] == ["E2"]


def test_a_ramp_that_has_levelled_off_is_not_overshot(case):
    assert 18 <= monthly(case("orders/ramp.csv"), demand="forecast", months=1)[0] <= 28


@pytest.mark.parametrize("mark", ["2025-03", "Mar 2025", dt.date(2025, 3, 1), "2024-07; 2025-03"])
def test_a_demand_that_is_marked_as_a_one_off_is_left_out(mark):
    history = [2, 2, 46, *[2] * 9]
    frame = parts(history, history, **{"One-off": [mark, None]})
    assert monthly(frame) == pytest.approx([2, 68 / 12])


def test_a_period_can_be_a_one_off_for_every_part():
    frame = parts([9, 9, *[1] * 10], [30, 0, *[3] * 10])
    assert monthly(frame, one_off_periods="2025-01, 2025-02") == pytest.approx([1, 3])


def test_a_one_off_stays_out_where_blanks_mean_no_demand():
    frame = parts([None, 40, *[1] * 10], **{"One-off": "2025-02"})
    assert monthly(frame) == pytest.approx([10 / 11])


@pytest.mark.parametrize("mark", ["spring", "2026-03", "Week 3"])
def test_a_mark_that_names_no_period_is_refused_at_its_cell(mark):
    with pytest.raises(
        InputError, match=r"D3: .* is no period of the history.* 2025-01 to 2025-12"
    ):
        monthly(parts([1] * 12, [1] * 12, **{"One-off": [None, mark]}))


def test_a_yes_under_one_off_is_pointed_out_and_does_not_stop_the_run():
    result = xlsparing.run("protection", parts([1] * 12, **{"One-off": "Y"}))
    assert "A yes or no under One-off was not used" in " ".join(result.answer)


def test_months_before_a_parts_introduction_are_not_zeros():
    late = [*[0] * 8, 3, 3, 3, 3]
    dates = [dt.date(2025, 7, 15), None, dt.date(2025, 12, 1)]
    frame = parts(late, late, late, **{"Introduction date": dates})
    assert monthly(frame) == pytest.approx([2, 1, 3])


def test_a_part_that_is_not_yet_introduced_takes_its_other_source_of_demand():
    columns = {"Introduction date": [dt.date(2026, 6, 1), None], "Annual demand": [24, None]}
    assert monthly(parts([0] * 12, [1] * 12, **columns), demand="history") == pytest.approx([2, 1])


def warned(kind, seed):
    history = shifted(kind, 300, np.random.default_rng(seed))[:, :36]
    frame = pd.DataFrame(
        history, columns=pd.period_range("2023-01", periods=36, freq="M").astype(str)
    )
    frame.insert(0, "Part", [f"P{n}" for n in range(300)])
    result = xlsparing.run("protection", frame, demand="forecast", months=3)
    assert result.summary["backtest"]["contradicted"]
    assert result.summary["backtest"]["warned"] == ("contradicts the" in result.answer[0])
    return result.summary["backtest"]["warned"]


@pytest.mark.parametrize("seed", range(2))
def test_a_missed_back_test_is_warned_of_only_if_the_miss_goes_on(seed):
    assert warned("doubled in month 33", seed)
    assert not warned("tripled for four months", seed)
    assert not warned("one spike", seed)
