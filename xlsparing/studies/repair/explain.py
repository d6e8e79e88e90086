"""Explains a state of the best policy, or a whole policy."""

import numpy as np

from xlsparing.checks import Phrase, Words
from xlsparing.checks.prose import shorten
from xlsparing.models.arrays import Ints
from xlsparing.models.repair.fleet import readiness
from xlsparing.studies.framework.explaining import Row, amount_of, chance
from xlsparing.studies.repair.procedure import Procedure
from xlsparing.studies.repair.repair_queue import RepairQueue
from xlsparing.studies.repair.sentences import money, policy_sentence

MAX_OPTIONS_NAMED = 4
MAX_REPAIRS_NAMED = 3
_SAME_COST = 1e-12


def explain_row(queue: RepairQueue, best: Ints, procedure: Procedure, row: Row) -> list[Words]:
    """A row that names only an option stands for the policy of always using it."""
    if "probability" in row:
        return _state(queue, best, row["state"], row["probability"])
    if "number" in row:
        return _policy(queue, best, np.full(queue.shop.cap, row["number"] - 1))
    if "policy" in row:
        return _policy(queue, best, procedure.listed[row["policy"]])
    return []


def _state(queue: RepairQueue, best: Ints, down: int, share: float) -> list[Words]:
    shop = queue.shop
    cost = money(shop.state_costs[down])
    in_state = Phrase("explain.share_of_time", share=chance(share), cost=cost)
    arrivals = Phrase("explain.queue_full")
    if down < shop.cap:
        arrivals = Phrase("explain.next_failure", time=_hours(shop.failure_rates[down]))
    if not down:
        return [Phrase("explain.none_down"), in_state, arrivals]
    chosen = int(best[down - 1])
    varied = np.tile(best, (len(queue.names), 1))
    varied[:, down - 1] = np.arange(len(queue.names))
    costs = queue.costs(varied)["cost"].to_numpy()
    rivals = [option for option in np.argsort(costs, kind="stable").tolist() if option != chosen]
    compared = [
        Phrase("explain.cost_with", cost=money(costs[option]), option=_name(queue, option))
        for option in [chosen, *rivals][:MAX_OPTIONS_NAMED]
    ]
    return [
        Phrase("explain.use_option", down=down, option=_name(queue, chosen)),
        in_state,
        arrivals,
        _repair(queue, chosen),
        Phrase("explain.cost_by_option", costs=compared),
    ]


def _policy(queue: RepairQueue, best: Ints, policy: Ints) -> list[Words]:
    averages = queue.averages(policy)
    own, least = averages[queue.objective], float(queue.averages(best)[queue.objective].cost)
    cost, ready = float(own.cost), readiness(queue.fleet, averages["time"].probability)
    verdict = Phrase("explain.policy_cheapest", cost=money(cost))
    if cost > least * (1 + _SAME_COST):
        verdict = Phrase("explain.policy_dearer", cost=money(cost), extra=money(cost - least))
    downtime, repair = money(float(own.downtime_cost)), money(float(own.repair_cost))
    return [
        Phrase("explain.this_policy", policy=policy_sentence(queue, policy)),
        verdict,
        Phrase("explain.policy_costs", downtime=downtime, repair=repair),
        Phrase("explain.first_failure", time=_hours(queue.shop.failure_rates[0])),
        *(_repair(queue, option) for option in np.unique(policy)[:MAX_REPAIRS_NAMED].tolist()),
        Phrase(
            "explain.policy_gives",
            down=ready.units_down,
            required=queue.fleet.required,
            risk=chance(1 - ready.required_available),
        ),
    ]


def _repair(queue: RepairQueue, option: int) -> Phrase:
    time, cost = _hours(queue.shop.repair_rates[option]), money(queue.shop.repair_costs[option])
    return Phrase("explain.repair_takes", option=_name(queue, option), time=time, cost=cost)


def _name(queue: RepairQueue, option: int) -> str:
    return shorten(queue.option_name(option))


def _hours(rate: float) -> str:
    return amount_of(1 / rate, "hour")
