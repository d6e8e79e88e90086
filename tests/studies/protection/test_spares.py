import numpy as np
import pandas as pd
import pytest
from scipy import stats

import xlsparing

PARTS = pd.DataFrame(
    {
        "Part": list("ABC"),
        "Demand per month": [2, 5, 1],
        "Lead time (months)": 3,
        "Price": [10, 4, 99],
    }
)
NEEDED = stats.poisson.ppf(0.95, [6, 15, 3])  # 10, 22 and 6


def run(**columns):
    return xlsparing.run("protection", PARTS.assign(**columns))


def test_the_shortfall_is_against_all_that_is_owned():
    result = run(Stock=[1, 2, 40], **{"On order": [3, 0, 0], "In repair": [0, 5, 0]})
    plan = result.tables["plan"]
    assert plan["shortfall"].tolist() == plan["buy"].tolist() == [6, 15, 0]
    assert plan["achieved_now"][0] == pytest.approx(stats.poisson.cdf(4, 6))
    assert plan["surplus"].tolist() == [0, 0, 40 - stats.poisson.ppf(0.999, 3) - 1]
    assert "What is owned falls short by 21" in result.answer[0]


def test_overrides_are_kept_to_and_costed():
    result = run(Stock=1, Fixed=[4, None, None], **{"Order multiple": [None, 10, None]})
    assert result.tables["plan"]["new_stock"].tolist() == [4, 31, 6]
    assert result.summary["without_overrides"]["cost"] == (NEEDED - 1) @ PARTS["Price"]
    assert "would cost 669, not 645" in result.answer[1]
    assert not [check for check in result.checks if check.level == "warning"]


def test_limits_that_bind_are_marked_and_costed():
    result = run(**{"Minimum stock": [12, 1, None], "Maximum stock": [None, 99, 2]})
    assert result.tables["plan"]["limit"].tolist() == ["minimum", "", "maximum"]
    assert "would cost 782, not 406" in result.answer[-1]


def test_what_matters_most_equals_the_lists_with_those_changes():
    tables = run().tables
    busier, quicker = (stats.poisson.ppf(0.95, f * np.array([6, 15, 3])) for f in (1.2, 0.8))
    values = np.array([NEEDED, busier, busier, 1.2 * NEEDED]) @ PARTS["Price"].to_numpy()
    assert tables["sensitivity"]["value"].tolist() == pytest.approx(values)
    saved = (NEEDED - quicker) * PARTS["Price"]
    assert tables["turnaround"]["saving"].tolist() == sorted(saved, reverse=True)
