"""A time that stands for "not known" is not used in silence."""

import pandas as pd
import pytest

import xlsparing


@pytest.mark.parametrize("study", ["protection", "backorders", "reorder"])
@pytest.mark.parametrize(("days", "queried"), [(999, True), (9999, True), (99, False)])
def test_a_lead_time_of_all_nines_is_named(study, days, queried):
    parts = pd.DataFrame(
        {"Part": ["A", "B"], "Annual demand": 2, "Lead time (days)": [30, days], "Price": 5}
    )
    answer = "\n".join(xlsparing.run(study, parts, target=0.9).answer)
    assert (f"C3: Lead time is {days} here" in answer) == queried
