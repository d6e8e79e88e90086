"""The answer in words."""

from tests.studies.alerts.fleets import run


def test_without_any_flying_the_advice_and_the_answer_ask_for_it():
    result = run(None, {"serial": [7, 8, 9], "age": [1000, 5, 5]})
    action = result.tables["components"]["action"][0]
    assert "for serial 7, past the alert line" in action
    assert "Give its flying" in action
    assert any("give a flying plan" in sentence for sentence in result.answer)
