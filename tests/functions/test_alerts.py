import math
import statistics

import pytest

from xlsparing.functions import ALERT_LIMIT, ALERT_RATE, ALERT_STATUS, LIFE_FIT, LIFE_RISK
from xlsparing.functions.catalogue import FUNCTIONS
from xlsparing.functions.sheet import evaluate
from xlsparing.tables.grid import NUM, VALUE

TIMES = [410, 980, 1020, 1105, 1190, 1240, 1310, 1355, 1420, 1490, 1530, 1610]


def test_alert_limits_help_says_what_its_line_is_and_is_not_and_fits_the_wizard():
    said = FUNCTIONS["ALERT_LIMIT"].help
    assert "between the lower limit" in said and "ALERT_RATE" in said
    assert len(said.replace("σ", "sigma")) <= 255


def column(*cells):
    return [[cell] for cell in cells]


def test_every_line_of_the_chart_can_be_asked_for():
    mean, sd = statistics.mean(TIMES), statistics.pstdev(TIMES)
    lines = ALERT_LIMIT(TIMES, ["alert", "mean", "SD", "ucl", "lcl", "k"])
    k = (mean - 1073.75) / sd
    assert lines == pytest.approx([1073.75, mean, sd, mean + 1.96 * sd, mean - 1.96 * sd, k])
    assert ALERT_LIMIT(TIMES, z=3) == 941


def test_blank_and_zero_times_are_left_out():
    assert evaluate("ALERT_LIMIT", [column(0, None, "", *TIMES)]) == [[1073.75]]
    assert evaluate("LIFE_FIT", [column(0, None, *TIMES), column(0)]) == [[*LIFE_FIT(TIMES)]]


def test_equal_times_have_a_mean_but_no_alert_line():
    reasons = []
    assert evaluate("ALERT_LIMIT", [column(5, 5), [["mean", "alert"]]], reasons) == [[5, NUM]]
    assert "all 2 times to failure are equal" in reasons[0]


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda: ALERT_LIMIT([5, -1, 7]), "value 2 of 3"),
        (lambda: ALERT_LIMIT([5]), "only one"),
        (lambda: ALERT_LIMIT(TIMES, "median"), "alert, mean, sd"),
        (lambda: LIFE_FIT([5, 5]), "the same age"),
        (lambda: LIFE_RISK(1, 1, 0, 1), "shape"),
        (lambda: ALERT_RATE([1, 2], [100, 0]), "removals but no hours"),
        (lambda: ALERT_RATE([1], [100]), "two or more periods"),
        (lambda: ALERT_RATE([1, 2, 3], [100, 100]), "same size"),
    ],
)
def test_bad_arguments_say_what_is_wrong(call, reason):
    with pytest.raises(ValueError, match=reason):
        call()


def test_status_fills_a_column_and_a_bad_age_spoils_only_its_own_row():
    statuses = evaluate("ALERT_STATUS", [column(100, 800, None, 1000, -1, "old"), 1000, 200])
    assert statuses == column("GREEN", "YELLOW", "", "RED", NUM, VALUE)
    assert ALERT_STATUS(1000, 1000, 200) == "RED"


def test_alert_rate_is_the_mean_plus_k_deviations_of_the_periods_that_flew():
    rates = [3 / 1.2, 0, 5 / 0.9]
    level = statistics.mean(rates) + 3 * statistics.pstdev(rates)
    assert ALERT_RATE([3, 0, 0, 5], [1200, 0, 800, 900], 3) == pytest.approx(level)
    assert ALERT_RATE([1, 3], 500) == 8


def test_age_makes_no_difference_to_risk_when_the_shape_is_one():
    assert LIFE_RISK([0, 1e3, 1e9], 500, 1, 2000) == pytest.approx([1 - math.exp(-0.25)] * 3)
