"""The maker's recommended stock in a network, scored as a plan is."""

from dataclasses import replace

import numpy as np
import pandas as pd

from xlsparing import progress
from xlsparing.models.arrays import Ints
from xlsparing.models.network.optimizer import optimize
from xlsparing.models.network.structure import Network
from xlsparing.studies.network.read import NetworkProblem
from xlsparing.studies.network.search import what_if
from xlsparing.studies.stock.plan.goal import GoalSetting
from xlsparing.studies.stock.plan.recommended import Figures, Recommendation, differing_lines


def score_recommended(problem: NetworkProblem, parts: pd.DataFrame, wanted: Ints) -> Recommendation:
    """One list's quantities are given their best places. `parts` has our plan's totals."""
    progress.report("Comparing with the maker's list", 0)
    network, owned = problem.planned, problem.network.owned
    first = network.is_first_row
    if problem.one_list:
        stock = _best_placed(problem, np.maximum(wanted.sum(axis=1), owned.sum(axis=1)))
    else:
        stock = np.maximum(wanted, owned)
    spend = (stock - owned).sum(axis=1) * network.price * first
    figures = _figures(problem, stock, round(float(spend.sum()), 6))
    measure, go_cost = "availability" if "availability" in figures else "ebo", 0.0
    if (go := problem.harmless).any():
        go_cost, go = round(float(spend[go].sum()), 6), go[:, None]
        network = replace(
            network,
            minimum=np.where(go, stock, network.minimum),
            maximum=np.where(go, np.inf, network.maximum),
            max_total=np.where(go[:, 0], np.inf, network.max_total),
            multiple=np.where(go[:, 0], 1, network.multiple),
        )
    target = "target_availability" if measure == "availability" else "target"
    slack = -1e-12 if measure == "availability" else 1e-12
    lines = parts.assign(recommended=wanted.sum(axis=1)[first])
    return Recommendation(
        figures,
        measure,
        differing_lines(lines, stock.sum(axis=1)[first].astype(float)),
        _best(problem, network, "budget", figures["cost"]),
        _best(problem, network, target, figures[measure] * (1 + slack))
        if figures[measure]
        else None,
        go_cost,
    )


def _best_placed(problem: NetworkProblem, units: Ints) -> Ints:
    held = np.zeros_like(problem.network.on_hand)
    held[:, 0] = units
    free = replace(
        problem.planned,
        on_hand=held,
        opening=None,
        minimum=np.array(0),
        maximum=np.array(np.inf),
        max_total=np.array(np.inf),
        multiple=np.array(1),
        move_cost=np.array(0.0),
    )
    return optimize(free, problem.model, "budget", 0, redistribute=True, proof=False).stock


def _best(problem: NetworkProblem, network: Network, setting: str, limit: float) -> Figures | None:
    # The maker's list may use what one list owns at any site, and so may these.
    moves = problem.redistribute or problem.one_list
    plan = what_if(replace(problem, goal=GoalSetting(setting, limit), redistribute=moves), network)
    return _figures(problem, plan.stock, plan.cost) if plan else None


def _figures(problem: NetworkProblem, stock: Ints, cost: float) -> Figures:
    lru_ebo = problem.grounding_backorders(stock)
    up = problem.availability(lru_ebo)
    return {
        "cost": cost,
        **({} if up is None else {"availability": up}),
        "ebo": float(lru_ebo.sum()),
    }
