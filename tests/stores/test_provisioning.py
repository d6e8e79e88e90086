"""Spec 2000's short headings count only together, and an unconfirmed code is asked about."""

import pytest

from tests.studies.stock.lists import beside_answer, by_part, places, refusal, run

LIST = {
    "PNR": ["100-01", "200-01"],
    "KWD": ["PUMP", "SEAL"],
    "SPC": [2, 1],
    "MTBUR": 1000,
    "QPA": 1,
    "MST": [20, None],
    "LTM": [200, 50],
    "UNP": [900, 4],
}
FLEET = {"aircraft": 10, "hours_per_month": 304.375, "budget": 1000}  # a removal in ten days


def pipelines(parts, **settings):
    return list(by_part(run("availability", parts, **FLEET, **settings), "pipeline").values())


def test_a_rotable_has_its_shop_time_and_an_expendable_its_lead_time():
    assert pipelines(LIST) == pytest.approx([2, 5])


def test_a_removal_rate_is_per_thousand_hours():
    parts = {heading: cells for heading, cells in LIST.items() if heading != "MTBUR"}
    assert pipelines(parts | {"URR": 1.0}) == pytest.approx([2, 5])


def test_a_standard_pack_is_bought_whole():
    bought = by_part(run("availability", LIST | {"SPQ": [1, 25]}, **FLEET), "buy")
    assert bought["200-01"] == 25


@pytest.mark.parametrize("scrap", [1, 5, 150])
def test_a_scrap_rate_with_no_scale_is_a_question_whose_proposal_is_per_thousand(scrap):
    parts = LIST | {"SCR": [scrap, None]}
    error = refusal("availability", parts, **FLEET)
    assert places(error) == [("vendors.scale_of_scrap", "I1")]
    assert pipelines(parts, mapping=error.proposal)[0] == pytest.approx(2 + 20 * scrap / 1000)


def test_a_scrap_rate_may_be_declared_in_per_cent():
    found = pipelines(LIST | {"SCR": [5, None]}, mapping={"scrap_rate": "SCR (%)"})
    assert found[0] == pytest.approx(3)


def test_a_class_that_the_shop_time_contradicts_is_a_question():
    parts = LIST | {"MST": [20, 10]}
    error = refusal("availability", parts, **FLEET)
    assert places(error) == [("vendors.classes_of_spares", "C1")]
    assert pipelines(parts, mapping=error.proposal) == pytest.approx([2, 5])
    assert pipelines(parts, mapping={"SPC": "ignore"}) == pytest.approx([2, 1])


def test_essentiality_codes_are_said_until_they_are_confirmed():
    parts, code = LIST | {"ESS": [1, 3]}, "vendors.codes_of_essentiality"
    assert code in {check.code for check in run("availability", parts, **FLEET).checks}
    confirmed = run("availability", parts, mapping={"essentiality": "ESS"}, **FLEET)
    assert code not in {check.code for check in confirmed.checks}


@pytest.mark.parametrize("others", [{"Part": ["120", "60"], "Pipeline": 1, "Price": 1}, LIST])
def test_a_risk_priority_number_is_no_successor(others):
    result = run("availability", others | {"RPN": [60, 240]}, **FLEET)
    assert list(by_part(result, "buy")) == next(iter(others.values()))


def test_small_numbers_that_are_parts_of_the_list_are_successors():
    parts = {"PNR": [101, 102, 103], "MTBUR": 1000, "QPA": 1, "MST": 20, "UNP": 1}
    assert pipelines(parts | {"RPN": [102, 103, None]}) == pytest.approx([2])


def test_a_class_is_known_with_a_leading_zero_and_an_unknown_one_is_said():
    error = refusal("availability", LIST | {"SPC": ["02", "02"]}, **FLEET)
    assert places(error) == [("provisioning.repaired_without_time", "F3")]
    result = run("availability", LIST | {"SPC": ["R", "R"]}, **FLEET)
    assert "provisioning.unknown_class" in beside_answer(result)


def test_reorder_does_not_offer_the_recommendation_as_the_stock():
    result = run("reorder", LIST | {"REC": [3, 8]}, aircraft=10, hours_per_month=300, target=0.9)
    assert "stock=REC" not in " ".join(map(str, result.checks))
