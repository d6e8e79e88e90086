import re
from pathlib import Path

import pytest

from tests.models.network.accuracy import errors

README = Path(__file__).parents[3] / "README.md"


@pytest.mark.parametrize("common", [False, True])
def test_vari_metric_is_as_near_simulation_as_the_readme_says_and_metric_is_not(common):
    claim = re.search(r"within ([\d.]+)% of simulation at the median", README.read_text("utf-8"))
    found = errors(range(5), removals=1.5e6, common=common)
    # A simulation this short is allowed its own standard error, which is half its 95% interval.
    beyond_noise = found["backorders"].abs() - found["noise"] / 2
    median = beyond_noise.groupby(found["model"]).median()
    most = (float(claim[1]) + 0.05) / 100  # the claim is rounded to a tenth of a per cent
    assert median["vari-metric"] < most < median["metric"] / 3


def test_with_lumpy_demand_vari_metric_stays_near_simulation_and_metric_does_not():
    found = errors(range(6), removals=3e5, lumpy=True)
    median = found["backorders"].abs().groupby(found["model"]).median()
    assert median["vari-metric"] < 0.06 and median["metric"] > 0.3
