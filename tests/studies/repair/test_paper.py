"""The paper's case study."""

import itertools
import json

import pytest

from xlsparing.studies.framework.run import run_example
from xlsparing.studies.repair import STUDY


def test_the_case_study_gives_the_papers_optimum_and_table_1():
    result = run_example(STUDY)
    assert result.summary["cost"] == pytest.approx(74.516, abs=5e-4)
    assert result.summary["monotone_assured"] is True
    assert result.answer[0] == "Use Fast whenever a unit is down."
    assert result.tables["monotone"]["cost"].tolist() == pytest.approx(
        [130.955, 130.896, 130.620, 129.498, 125.305, 111.326, 74.516], abs=5e-4
    )
    assert result.tables["options"]["saving"].tolist() == pytest.approx([56.439, 0], abs=1e-3)
    assert json.loads(json.dumps(result.summary)) == result.summary


def test_the_case_study_lists_all_64_policies_of_appendix_2():
    listed = run_example(STUDY).tables["policies"].set_index("policy")
    assert set(listed.index) == {" ".join(each) for each in itertools.product("12", repeat=6)}
    assert listed["monotone"].sum() == 7
    printed = {"2 1 1 1 1 1": 87.797, "1 1 2 1 1 1": 126.187, "1 1 1 2 1 1": 129.700}
    assert listed["cost"][list(printed)].to_dict() == pytest.approx(printed, abs=5e-4)
