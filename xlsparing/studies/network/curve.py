"""What each amount of money would give a network, and the stretch of that which is worth a look."""

import numpy as np
import pandas as pd

from xlsparing.models.arrays import Bools, Floats
from xlsparing.models.downsampling import downsample_curve
from xlsparing.models.network.optimizer import Plan
from xlsparing.studies.network.read import NetworkProblem

CURVE_POINTS = 100
CURVE_EFFORT = 600_000  # parts times sites times points whose availability is worked out
USEFUL = 8  # nobody weighs a plan that loses more than so many times as much as this one
_FEWEST_POINTS = 6


def curve_table(problem: NetworkProblem, plan: Plan, theirs: float) -> pd.DataFrame:
    """Corners of the convex hull, until well past the plan.

    With stations, an empty shelf is so far from any plan that the points are spent near this one,
    and as far back as another plan's backorders, `theirs`.
    """
    candidates, for_fill_rate = plan.candidates, problem.goal_kind == "fill_rate"
    cost, loss = candidates.knapsack.curve
    ours = plan.backorders
    if for_fill_rate:
        loss, ours, theirs = loss / len(problem.network.units), 1 - problem.goal.limit, 0
    near = problem.has_stations or for_fill_rate
    flat = loss < (ours / USEFUL if near else min(loss[0] / 500, ours / 3))
    end = int(flat.argmax()) + 1 if flat.any() else len(cost)
    shown = np.flatnonzero(useful_range(loss[:end], ours, theirs)) if near else np.arange(end)
    points = shown[downsample_curve(cost[shown], loss[shown], CURVE_POINTS)]
    curve = pd.DataFrame({"cost": cost[points], "ebo": loss[points]})
    if for_fill_rate:
        curve = curve.assign(ebo=np.nan, fill_rate=1 - loss[points])
    if problem.aircraft is not None:
        curve["availability"] = np.nan
    if for_fill_rate or problem.aircraft is not None:
        count = min(max(CURVE_EFFORT // plan.stock.size, _FEWEST_POINTS), len(points))
        for row in np.linspace(0, len(points) - 1, count).round().astype(np.intp).tolist():
            stock = candidates.stock(candidates.knapsack.picks_after(int(points[row])))
            lru_ebo = problem.grounding_backorders(stock)
            if for_fill_rate:
                curve.loc[row, "ebo"] = lru_ebo.sum()
            if problem.aircraft is not None:
                curve.loc[row, "availability"] = problem.availability(lru_ebo)
    return curve


def useful_range(loss: Floats, ours: float, theirs: float) -> Bools:
    """Which points of a falling `loss` to show: from near `ours`, or from `theirs`, on."""
    first = min(int((loss > max(USEFUL * ours, theirs)).sum()) - 1, len(loss) - _FEWEST_POINTS)
    return np.arange(len(loss)) >= first
