import math

import numpy as np
import pytest
from scipy import stats

from xlsparing import InputError
from xlsparing.functions import DEMAND_FORECAST, FILLRATE, UNIT_FILLRATE
from xlsparing.functions.sheet import evaluate
from xlsparing.tables.grid import NUM, VALUE

ROWS = [[0.0, 5, 0, 1, 0, 0], [2.0, 1, None, 3, 2, 2], [0.0] * 6]


def test_two_periods_give_the_priors_worked_by_hand():
    mean, root = 3 * (4 + 0.15 * 4 / 2 + 0.1 / 2), 2**-0.5
    lumps = math.exp(-0.3 + 0.5 * root) * root * 3**0.1
    drift = mean * math.exp(-3 + root) * root**0.5
    assert DEMAND_FORECAST([4, 4], 3) == pytest.approx([mean, 1 + 3 / 2 + lumps + drift])


def test_blank_rows_and_rows_with_no_periods_are_blank_and_change_nothing():
    alone = evaluate("DEMAND_FORECAST", [ROWS, [[1.0], [2.0], [3.0]]])
    padded = [[None] * 6, *ROWS, [9.0] * 6]
    found = evaluate("DEMAND_FORECAST", [padded, [[1.0], [1.0], [2.0], [3.0], [""]]])
    assert found == [["", ""], *alone, ["", ""]]


def test_blanks_in_a_history_with_no_zeros_are_no_demand():
    assert evaluate("DEMAND_FORECAST", [[[3.0, None, None, 1.0]], 2.0]) == evaluate(
        "DEMAND_FORECAST", [[[3.0, 0.0, 0.0, 1.0]], 2.0]
    )


@pytest.mark.parametrize(
    ("arguments", "error", "why"),
    [
        ([[[1.0, "n/a"], [0.0, 1.0]], 1.0], VALUE, 'history (value 2 of 4) is "n/a"'),
        ([[[1.0, -1.0]], 1.0], NUM, "history (value 2 of 2) is -1"),
        ([ROWS, [[1.0], [2.0]]], VALUE, "has 2 cells, but the first argument has 3 rows"),
        ([ROWS, 1.0, None, [[100.0] * 6]], NUM, "then those planned"),
    ],
)
def test_bad_arguments_give_one_error_with_its_reason(arguments, error, why):
    reasons = []
    assert evaluate("DEMAND_FORECAST", arguments, reasons) == [[error]]
    assert why in reasons[0]


def test_python_refuses_an_empty_history():
    with pytest.raises(InputError, match="history is empty"):
        DEMAND_FORECAST([], 1)


@pytest.mark.parametrize("vmr", [1 + 1e-6, 1.3, 4, 20, 3000])
@pytest.mark.parametrize("mean", [1e-4, 0.3, 10, 5000])
def test_unit_fill_rate_matches_a_sum_over_each_units_place_in_its_batch(mean, vmr):
    for stock in {1, 2, round(mean) + 1, round(mean + 3 * (mean * vmr) ** 0.5) + 3}:
        place, odds = np.arange(1, stock + 1), 1 - 1 / vmr
        sizes = np.exp(place * np.log(odds)) / place / np.log(vmr)
        reached = 1 - (sizes.cumsum() - sizes)
        room = stats.nbinom.cdf(stock - place, mean / (vmr - 1), 1 / vmr)
        expected = reached @ room / ((vmr - 1) / np.log(vmr))
        assert UNIT_FILLRATE(mean, stock, vmr) == pytest.approx(expected, abs=1e-7)


def test_unit_fill_rate_is_the_fill_rate_for_poisson_demand_and_for_no_stock():
    arguments = ([2, 2, 0, 5], [3, 0, 1, 0], [1, 1, 4, 4])
    assert UNIT_FILLRATE(*arguments).tolist() == FILLRATE(*arguments).tolist()
