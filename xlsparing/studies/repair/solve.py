"""Solves the repair study, and says what the best policy costs and achieves."""

from functools import partial

import numpy as np
import pandas as pd

from xlsparing.checks import Check
from xlsparing.models.arrays import Floats, Ints
from xlsparing.models.repair.embedded import Objective
from xlsparing.models.repair.fleet import readiness
from xlsparing.models.repair.policies import slowdowns
from xlsparing.models.repair.shop import SteadyState
from xlsparing.studies.framework.study import Inputs, Result
from xlsparing.studies.repair import sentences
from xlsparing.studies.repair.explain import explain_row
from xlsparing.studies.repair.procedure import run_procedure
from xlsparing.studies.repair.read import read_queue
from xlsparing.studies.repair.repair_queue import RepairQueue
from xlsparing.studies.repair.reports import Solution, draw

MAX_SHARE_AT_CAP = 0.01

Averages = dict[Objective, SteadyState]


def solve(inputs: Inputs) -> Result:
    """The cheapest policy, beside the alternatives that the paper's procedure lists."""
    checks: list[Check] = []
    queue = read_queue(inputs, checks)
    policy = queue.best_policy()
    averages = queue.averages(policy)
    figures = _figures(queue, averages)
    procedure = run_procedure(queue, figures["cost"])
    checks += _cautions(inputs, queue, policy, averages["time"].probability)
    checks += [
        Check.note(
            "repair.option_not_needed", inputs.tables["options"].place("option", row), reason=reason
        )
        for row, reason in procedure.dropped.items()
    ]
    answer = sentences.answer(queue, policy, figures, procedure.options["saving"].tolist())
    by_state = _by_state(queue, policy, averages)
    summary = {
        **figures,
        "objective": queue.objective,
        "policy": answer[0],
        "states": queue.fleet.cap,
        "monotone_assured": procedure.monotone_assured,
    }
    tables = {
        "policy": by_state,
        "options": procedure.options,
        "monotone": procedure.monotone,
        "policies": procedure.every,
    }
    solution = Solution(queue, answer, figures, by_state, procedure)
    sheets, explain = partial(draw, solution), partial(explain_row, queue, policy, procedure)
    return Result("repair", summary, tables, checks, answer, sheets, explain=explain)


def _figures(queue: RepairQueue, averages: Averages) -> dict[str, float]:
    chosen = averages[queue.objective]
    figures = {
        "cost": chosen.cost,
        "downtime_cost": chosen.downtime_cost,
        "repair_cost": chosen.repair_cost,
        "cost_over_time": averages["time"].cost,
        **readiness(queue.fleet, averages["time"].probability)._asdict(),
    }
    if "arrivals" in averages:
        figures["cost_seen_by_arrivals"] = averages["arrivals"].cost
    return {name: float(figure) for name, figure in figures.items()}


def _by_state(queue: RepairQueue, policy: Ints, averages: Averages) -> pd.DataFrame:
    shop = queue.shop
    frame = pd.DataFrame(
        {
            "state": np.arange(shop.cap + 1),
            "option": ["", *queue.names[policy]],
            "probability": averages["time"].probability,
            "failure_rate": np.append(shop.failure_rates, 0),
            "repair_rate": np.insert(shop.repair_rates[policy], 0, 0),
            "downtime_cost": shop.state_costs,
            "repair_cost": np.insert(shop.repair_costs[policy], 0, 0),
        }
    )
    if "arrivals" in averages:
        frame.insert(3, "probability_after_arrival", averages["arrivals"].probability)
    return frame


def _cautions(inputs: Inputs, queue: RepairQueue, policy: Ints, shares: Floats) -> list[Check]:
    """Where the cap on the queue, and not the shop, shapes the answer."""
    fleet, place, checks = queue.fleet, inputs.settings.place("states"), []
    if fleet.cap < fleet.units and shares[-1] >= MAX_SHARE_AT_CAP:
        share = round(float(shares[-1]), 3)  # as it is shown, so that a scenario does not repeat it
        checks.append(Check.warning("repair.queue_at_cap", place, cap=fleet.cap, share=share))
    slowing = np.flatnonzero(slowdowns(policy, queue.shop.repair_rates))
    if len(slowing) and queue.shop.costs_never_fall:
        checks.append(Check.note("repair.policy_slows_down", place, state=int(slowing[0]) + 2))
    return checks
