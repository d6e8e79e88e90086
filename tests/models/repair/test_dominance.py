import numpy as np
import pytest

from tests.models.repair import oracles
from tests.models.repair.oracles import shop_of
from xlsparing.models.repair.dominance import Dropped, monotonicity, screen
from xlsparing.models.repair.policies import count_monotone, monotone_policies

RATES, COSTS = [4, 1, 2, 4, 3, 0.5], [40, 10, 30, 41, 45, 12]


def test_each_dropped_option_has_its_reason():
    screening = screen(shop_of(1, [0, 1, 2], RATES, COSTS))
    assert screening.admissible.tolist() == [1, 0]
    assert screening.dropped == {
        2: Dropped("mixture", (1, 0)),
        3: Dropped("same rate", (0,)),
        4: Dropped("slower and no cheaper", (0,)),
        5: Dropped("slower and no cheaper", (1,)),
    }


def test_a_slow_dear_option_is_kept_when_costs_fall():
    assert screen(shop_of(1, [0, 9, 2], RATES, COSTS)).admissible.tolist() == [5, 1, 0]


def test_an_option_above_the_line_is_kept_when_the_choice_is_held():
    assert screen(shop_of(1, [0, 1, 2], RATES, COSTS), held=True).admissible.tolist() == [1, 2, 0]


def test_the_case_study_passes_the_papers_test():
    shop = shop_of(0.01, 500 * np.arange(7), [0.05, 0.083], [30, 50])
    test = monotonicity(shop, screen(shop).admissible)
    assert (test.assured, test.rise, test.needed) == (True, 500, pytest.approx(0.2 / 0.033))


def test_a_monotone_policy_is_optimal_whenever_the_test_says_so():
    assured = beaten = 0
    for seed in range(600):
        shop = oracles.random_shop(seed, states=3)
        admissible = screen(shop).admissible
        least, least_monotone = (
            min(oracles.product_form_cost(shop, policy) for policy in policies)
            for policies in (oracles.all_policies(shop), monotone_policies(admissible, 3))
        )
        if monotonicity(shop, admissible).assured:
            assert least_monotone == pytest.approx(least, rel=1e-12), seed
            assured += len(admissible) > 1
        beaten += least_monotone > least * 1.0001
    assert min(assured, beaten) > 20


def test_monotone_policies_are_those_of_all_policies_that_never_slow_down():
    every = oracles.all_policies(shop_of(1, np.zeros(6), [1, 2, 3], [1, 2, 3]))
    expected = every[(np.diff(every) >= 0).all(axis=1)]
    assert monotone_policies(np.arange(3), 5).tolist() == expected.tolist()
    assert count_monotone(3, 5) == len(expected)
