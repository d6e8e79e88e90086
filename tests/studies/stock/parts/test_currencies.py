"""Prices in several currencies are converted, and never added as they stand."""

import pytest

from tests.studies.stock.lists import beside_answer, by_part, places, refusal, run

PARTS = {"Part": list("ABC"), "Pipeline": 2.0, "Price": 100, "Currency": ["USD", "eur", "£"]}
RATES = {"Currency": ["EUR", "GBP"], "Rate": [1.1, 1.25]}


def rates(**columns):
    return {"Currencies": RATES | columns}


@pytest.mark.parametrize(
    ("study", "settings"),
    [
        ("backorders", {"budget": 900}),
        ("availability", {"target": 0.95, "aircraft": 10}),
        ("protection", {}),
        ("reorder", {"target": 0.9}),
    ],
)
def test_every_study_plans_as_with_prices_converted_beforehand(study, settings):
    parts = {"Part": list("ABC"), "Demand per year": 12, "Lead time (days)": 60, "Stock": 0}
    quoted = parts | {"Price": 100, "Currency": PARTS["Currency"]}
    converted = run(study, quoted, rates(), currency="USD", **settings)
    plain = run(study, parts | {"Price": [100, 110, 125]}, **settings)
    assert converted.summary["cost"] == plain.summary["cost"] > 0
    assert by_part(converted, "Quoted in") == {"A": "USD", "B": "EUR", "C": "GBP"}
    assert set(by_part(converted, "Quoted price").values()) == {100}


def test_the_currency_at_par_is_the_one_counted_in_and_that_of_a_blank():
    table = rates(Currency=["EUR", "GBP", "USD"], Rate=[1, 1.2, 0.9])
    result = run("backorders", PARTS | {"Currency": ["USD", None, "GBP"]}, table, budget=0)
    assert by_part(result, "price") == {"A": 90, "B": 100, "C": 120}


@pytest.mark.parametrize(
    ("others", "setting", "code", "cell"),
    [
        (None, "USD", "no_rates", "D3"),
        (rates(Currency=["EUR", "CHF"]), "USD", "no_rate", "D4"),
        (rates(Rate=[1.1, None]), "USD", "no_rate", "B3"),
        (rates(), None, "no_home_currency", ""),
        (rates(), "EUR", "home_rate", "B2"),
    ],
)
def test_a_rate_that_is_missing_or_cannot_be_right_is_refused(others, setting, code, cell):
    settings = {"currency": setting} if setting else {}
    error = refusal("backorders", PARTS, others, budget=0, **settings)
    assert places(error) == [(f"provisioning.{code}", cell)]


def test_a_list_all_in_another_currency_than_the_budget_needs_a_rate():
    parts = PARTS | {"Currency": "EUR"}
    assert "no_rates" in places(refusal("backorders", parts, budget=0, currency="USD"))[0][0]
    for settings in ({}, {"currency": "€"}, {"currency": "euros"}):
        assert run("backorders", parts, budget=300, **settings).summary["units_bought"] == 3


def test_prices_that_are_converted_already_are_taken_on_the_planners_word():
    result = run("backorders", PARTS, mapping={"Currency": "ignore"}, budget=300)
    assert result.summary["units_bought"] == 3


def test_rates_with_no_currency_beside_the_prices_are_not_passed_over_in_silence():
    parts = {heading: cells for heading, cells in PARTS.items() if heading != "Currency"}
    assert beside_answer(run("backorders", parts, rates(), budget=0)) == {
        "provisioning.rates_not_used"
    }


def test_one_foreign_currency_is_converted_to_the_one_at_par():
    table = rates(Currency=["EUR", "USD"], Rate=[1.1, 1])
    result = run("backorders", PARTS | {"Currency": ["EUR", None, None]}, table, budget=0)
    assert by_part(result, "price") == {"A": 110, "B": 100, "C": 100}


def test_money_is_never_given_the_name_of_another_currency():
    table = rates(Currency=["EUR", "GBP", "USD"], Rate=[1.1, 1.25, 1])
    error = refusal("backorders", PARTS, table, budget=0, currency="SEK")
    assert places(error) == [("provisioning.other_at_par", "B4")]
    error = refusal("backorders", PARTS, table, budget=0, sweep={"currency": ["USD", "EUR"]})
    assert places(error)[0][0] == "scenarios.currency_is_fixed"


def test_a_price_whose_heading_names_a_currency_is_not_converted_again():
    parts = {"Price (USD)" if heading == "Price" else heading: c for heading, c in PARTS.items()}
    error = refusal("backorders", parts, rates(), budget=0, currency="USD")
    assert places(error) == [("provisioning.heading_has_currency", "D3")]


@pytest.mark.parametrize(("listed", "setting"), [("$", "AUD"), ("CAD", "$")])
def test_a_bare_dollar_sign_may_be_any_dollar(listed, setting):
    result = run("backorders", PARTS | {"Currency": listed}, budget=300, currency=setting)
    assert result.summary["units_bought"] == 3
