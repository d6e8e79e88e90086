"""A site's name that changes the network is queried beside the answer."""

import pandas as pd
import pytest

import xlsparing


@pytest.mark.parametrize(
    ("site", "demand", "said"),
    [
        ("lhr", 12, '"lhr" and "LHR" are taken as two sites'),
        ("All sites", 24, '"All sites" is taken as one more base'),
        ("Central warehouse", 0, "stock there serves nobody"),
        ("SIN", 12, None),
    ],
)
def test_a_third_site(site, demand, said):
    parts = pd.DataFrame({"Part": "A", "Site": ["LHR", "JFK", site], "Stock": 1, "Price": 100})
    parts["Annual demand"] = [12, 12, demand]
    parts[["NRTS", "Ship time (days)", "Depot time (days)"]] = 1, 3, 30
    answer = "\n".join(xlsparing.run("network", parts, budget=300).answer)
    assert said in answer if said else "DataFrame!" not in answer
