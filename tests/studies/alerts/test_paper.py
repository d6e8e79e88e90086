"""The paper's figures from the template's data."""

import pytest

PAPER = {
    ("Fuel control unit", "hours"): (5057.094, 1233.026, 7473.825, 2640.363, 3988.182, 0.8669),
    ("Landing light", "hours"): (2241.781, 305.8488, 2841.245, 1642.317, 1985.366, 0.8384),
    ("Landing light", "cycles"): (1073.781, 145.8618, 1359.670, 787.892, 961.5, 0.7698),
}


@pytest.mark.parametrize("key", PAPER)
def test_the_template_gives_the_papers_figures(example, key):
    row = example.tables["limits"].set_index(["part", "measure"]).loc[key]
    assert row[["mean", "sd", "ucl", "lcl", "alert"]].tolist() == pytest.approx(
        PAPER[key][:5], abs=5e-4
    )
    assert round(row["k"], 4) == PAPER[key][5]
