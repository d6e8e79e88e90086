import numpy as np
import pytest

from tests.models.repair import oracles
from tests.models.repair.oracles import shop_of
from xlsparing.checks import InputError
from xlsparing.models.repair import birth_death
from xlsparing.models.repair.birth_death import best_policy, evaluate


def least_by_search(shop):
    return min(oracles.product_form_cost(shop, policy) for policy in oracles.all_policies(shop))


def test_optimum_matches_exhaustive_search():
    for seed in range(400):
        shop = oracles.random_shop(seed)
        found = oracles.product_form_cost(shop, best_policy(shop))
        assert found == pytest.approx(least_by_search(shop), rel=1e-11), seed


def test_bisection_alone_matches_exhaustive_search(monkeypatch):
    monkeypatch.setattr(birth_death, "_MAX_ROUNDS", 0)
    for seed in range(100):
        shop = oracles.random_shop(seed)
        found = oracles.product_form_cost(shop, best_policy(shop))
        assert found == pytest.approx(least_by_search(shop), rel=1e-9), seed


def test_an_improvement_that_rounding_hides_from_policy_iteration_is_found():
    shop = shop_of([1, 1e25, 1e-25], [0, 0, 0, 2], [1e-30, 1e30], [0, 0.5])
    least = min(oracles.precise_cost(shop, policy) for policy in oracles.all_policies(shop))
    assert oracles.precise_cost(shop, best_policy(shop)) == pytest.approx(least, rel=1e-9, abs=0)


def test_stacked_policies_cost_what_the_product_form_gives():
    for seed in range(20):
        shop = oracles.random_shop(seed)
        policies = oracles.all_policies(shop)
        expected = [oracles.product_form_cost(shop, policy) for policy in policies]
        assert evaluate(shop, policies).cost == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("load", [1e-6, 0.999, 1, 50, 1e6])
def test_cost_matches_mpmath_where_products_overflow(load):
    shop = shop_of(load, np.arange(3001), [1, 1e4], [2, 7])
    for policy in (np.zeros(3000, dtype=int), np.arange(3000) // 1500):
        expected = oracles.precise_cost(shop, policy)
        assert evaluate(shop, policy).cost == pytest.approx(expected, rel=1e-10)


def test_two_likely_ends_share_the_time_across_a_valley_deeper_than_a_float():
    shop = shop_of(np.repeat([2.0**-10, 2.0**10], 500), np.arange(1001), [1], [0])
    assert evaluate(shop, np.zeros(1000, dtype=int)).cost == pytest.approx(500, rel=1e-9)


def test_optimum_of_a_large_fleet_matches_the_linear_programme():
    shop = oracles.busy_fleet(200, 10)
    policy = best_policy(shop)
    assert len(set(policy)) > 3
    assert evaluate(shop, policy).cost == pytest.approx(oracles.linear_programme(shop)(), rel=1e-6)


def test_the_policy_parks_the_queue_at_a_far_cheap_state():
    costs = np.where(np.arange(1001) == 700, 0, 10)
    policy = best_policy(shop_of(1, costs, [0.01, 100], [1, 1]))
    assert policy.tolist() == [0] * 700 + [1] * 300


def test_states_too_rare_to_show_in_the_cost_still_get_the_right_option():
    policy = best_policy(shop_of(0.01, np.arange(1001), [1, 2], [0, 500.5]))
    # With almost no failures, n down for 1 hour is set against n + 500.5 for half an hour.
    assert policy[:490].tolist() == [0] * 490
    assert policy[501:].tolist() == [1] * 499


def test_time_average_matches_simulation():
    shop = shop_of([1.2, 0.9, 0.6, 0.3], [0, 0, 40, 80, 120], [0.7, 1.6], [5, 30])
    policy = np.array([0, 1, 0, 1])

    def draw(random, state):
        return random.exponential(1 / shop.failure_rates[state]) if state < 4 else np.inf

    cost, _, shares = oracles.simulate(shop, policy, draw, held=False, failures=60_000)
    assert evaluate(shop, policy).cost == pytest.approx(cost, rel=0.02)
    assert evaluate(shop, policy).probability == pytest.approx(shares, abs=0.007)


@pytest.mark.parametrize(("states", "options"), [(100_001, 1), (1, 101)])
def test_a_shop_past_the_limits_is_refused(states, options):
    with pytest.raises(InputError, match="at most 100,000 states and 100 options"):
        shop_of(1, np.zeros(states + 1), np.ones(options), np.ones(options))
