"""The paper's procedure: screen the options, test for a monotone optimum, and list policies.

The optimum does not come from these lists. They show the planner what else was possible.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from xlsparing.checks import Phrase
from xlsparing.checks.terminal import TERMINAL_RENDERER
from xlsparing.models.arrays import Ints
from xlsparing.models.repair import policies
from xlsparing.models.repair.dominance import monotonicity, screen
from xlsparing.models.repair.interarrival import queue_root
from xlsparing.studies.repair import sentences
from xlsparing.studies.repair.repair_queue import RepairQueue

MAX_LISTED = 5_000
# Costing one policy takes m steps with Poisson arrivals, and m² with general ones.
_MAX_STEPS, _MAX_EMBEDDED_STEPS = 5e6, 5e7
_SAME_COST = 1e-12


@dataclass(frozen=True, eq=False)
class Procedure:
    """What each step found. A list of policies has no rows when there are too many."""

    options: pd.DataFrame
    dropped: Mapping[int, Phrase]  # why no policy needs each of these options
    monotone_assured: bool
    verdict: str
    monotone: pd.DataFrame
    every: pd.DataFrame
    listed: Mapping[str, Ints]  # each policy of those two tables, by its label


def run_procedure(queue: RepairQueue, least_cost: float) -> Procedure:
    """Every step, with each policy's cost set against the least."""
    shop = queue.shop
    screening = screen(shop, held=queue.chain is not None)
    admissible = screening.admissible
    test = monotonicity(shop, admissible) if queue.chain is None else None
    trivial = len(admissible) == 1 or shop.cap == 1
    dropped = {
        option: sentences.why_dropped(queue, why)
        for option, why in sorted(screening.dropped.items())
    }
    monotone, every = _monotone_policies(queue, admissible), _every_policy(queue, admissible)
    return Procedure(
        _options_table(queue, admissible, dropped, least_cost),
        dropped,
        trivial or (test is not None and test.assured),
        sentences.monotone_verdict(queue, test, len(admissible)),
        _cost_policies(queue, monotone, least_cost),
        _rank_policies(queue, every, least_cost),
        monotone | every,
    )


def _options_table(
    queue: RepairQueue, admissible: Ints, dropped: Mapping[int, Phrase], least_cost: float
) -> pd.DataFrame:
    shop, options = queue.shop, np.arange(len(queue.names))
    reasons = {option: TERMINAL_RENDERER.words(why) for option, why in dropped.items()}
    always = queue.costs(shop.constant_policies(options))["cost"]
    frame = pd.DataFrame(
        {
            "number": options + 1,
            "option": queue.names,
            "rate": shop.repair_rates,
            "cost": shop.repair_costs,
            "cost_if_always": always,
            "saving": _extra_cost(always, least_cost),
            "admissible": np.isin(options, admissible),
            "reason": [reasons.get(option, "") for option in range(len(options))],
        }
    )
    if queue.law is not None and queue.chain is not None:
        frame["root"] = [queue_root(queue.law, pace) for pace in queue.chain.paces]
    return frame


def _monotone_policies(queue: RepairQueue, admissible: Ints) -> dict[str, Ints]:
    if policies.count_monotone(len(admissible), queue.shop.cap) > _max_listed(queue):
        return {}
    listed = policies.monotone_policies(admissible, queue.shop.cap)
    return {sentences.policy_label(queue, policy): policy for policy in listed}


def _every_policy(queue: RepairQueue, admissible: Ints) -> dict[str, Ints]:
    cap = queue.shop.cap
    if len(admissible) == 1 or len(admissible) ** cap > _max_listed(queue):
        return {}
    listed = policies.every_policy(admissible, cap)
    return {" ".join(map(str, (policy + 1).tolist())): policy for policy in listed}


def _rank_policies(
    queue: RepairQueue, listed: Mapping[str, Ints], least_cost: float
) -> pd.DataFrame:
    frame = _cost_policies(queue, listed, least_cost)
    if not listed:
        return frame
    slowdowns = policies.slowdowns(np.array(list(listed.values())), queue.shop.repair_rates)
    frame["monotone"] = slowdowns.sum(axis=1) == 0
    return frame.sort_values("cost", kind="stable", ignore_index=True)


def _max_listed(queue: RepairQueue) -> float:
    cap = queue.shop.cap
    affordable = _MAX_STEPS / cap if queue.chain is None else _MAX_EMBEDDED_STEPS / cap**2
    return min(affordable, MAX_LISTED)


def _cost_policies(
    queue: RepairQueue, listed: Mapping[str, Ints], least_cost: float
) -> pd.DataFrame:
    if not listed:
        return pd.DataFrame(columns=["policy", "cost", "extra_cost"])
    frame = queue.costs(np.array(list(listed.values())))
    frame.insert(0, "policy", list(listed))
    frame["extra_cost"] = _extra_cost(frame["cost"], least_cost)
    return frame


def _extra_cost(costs: "pd.Series[float]", least_cost: float) -> "pd.Series[float]":
    """How far each cost is above the least, without the rounding error between equal ones."""
    return (costs - least_cost).where(costs > least_cost * (1 + _SAME_COST), 0.0)
