"""The cheapest plan that meets a share of all removals from the shelf.

The search is that for backorders, with the demands that are missed in their place. Each base's fill
rate is taken at its concave envelope, which makes the knapsack's cost a lower bound. Where the
envelope is too good, the plan is checked and the target tightened.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from xlsparing import progress
from xlsparing.models.arrays import Ints
from xlsparing.models.errors import OutOfReachError
from xlsparing.models.network import metric
from xlsparing.models.network.candidates import Candidates
from xlsparing.models.network.goal import Goal, Solution, penalty_at
from xlsparing.models.network.knapsack import Constraint
from xlsparing.models.network.metric import Model
from xlsparing.models.network.structure import Network

_TRIES = 60
_SUBPLANS = 4
_AMPLE = 1e6  # units of every part


def solve_for_fill_rate(
    network: Network, model: Model, goal: Goal, by_backorders: Callable[[Goal], Solution]
) -> Solution:
    """The cheapest plan found for `network` whose fill rate under `model` meets the `goal`.

    Sub-assemblies are stocked as in the plans that `by_backorders` gives for like money. Nothing is
    then proven, so the bound is only what the minimums cost.
    """
    least = network.place_surplus(network.on_hand)
    found = _around(network, model, goal, [least])
    if not network.is_assembly.any():
        if found is None:
            raise OutOfReachError
        return found
    subplans, plans = [least], [found]
    for _ in range(_SUBPLANS):
        best = _cheapest(network, plans)
        money = _cost(network, best) if best else _AMPLE * float(network.price.sum())
        subplans.append(by_backorders(replace(goal, kind="budget", limit=money)).stock)
        # Families that have a part in common cannot each choose their own stock of it.
        plans.append(
            _around(network, model, goal, subplans[-1:] if network.pool is not None else subplans)
        )
    if (best := _cheapest(network, plans)) is None:
        raise OutOfReachError
    return replace(best, bound=float(network.spend(least).sum()))


def _cost(network: Network, plan: Solution) -> float:
    return float(network.spend(plan.stock).sum())


def _cheapest(network: Network, plans: list[Solution | None]) -> Solution | None:
    return min(filter(None, plans), key=lambda plan: _cost(network, plan), default=None)


def _around(network: Network, model: Model, goal: Goal, subplans: list[Ints]) -> Solution | None:
    """The best stock of the units, with each family's sub-assemblies as in one of `subplans`."""
    candidates, families = Candidates(network, model), np.arange(len(network.units))
    # The weights average 1 a family, so that a negligible gain is as small as for backorders.
    whole = float(len(families))
    weight = network.removals * (whole / (network.removals.sum() or 1))
    for stock in subplans:
        known = candidates.subplans(families, stock)
        echelons = replace(
            known.pipelines.echelons,
            weight=np.column_stack([np.zeros(len(network)), weight]),
            for_fill_rate=True,
        )
        known = replace(known, pipelines=replace(known.pipelines, echelons=echelons))
        candidates.add(known, "Splitting stock between sites")
    allowed, bound = whole * (1 - goal.limit), None
    for attempt in range(_TRIES):
        progress.report("Reaching the fill rate", attempt / _TRIES)
        choice = candidates.knapsack.choose(Constraint(allowed, False))
        stock, bound = candidates.stock(choice.picks), choice.bound if bound is None else bound
        short = goal.limit - metric.fill_rate(network, metric.evaluate(network, stock, model))
        if short <= 0:
            return Solution(stock, bound, penalty_at(network, choice.rate), candidates)
        if choice.rate == np.inf:
            return None
        # This choice is ruled out, and after a few tries those near it too.
        margin = whole * short * min(2.0 ** (attempt - 10), 1)
        allowed = min(allowed, choice.backorders) * (1 - 1e-9) - margin
    return None
