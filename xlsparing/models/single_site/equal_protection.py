"""The usual rule that the optimum is compared with: protect every part to the same level."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from xlsparing import progress
from xlsparing.models.arrays import Floats, Ints
from xlsparing.models.demand.distribution import protection, quantile
from xlsparing.models.single_site.problem import Objective, Parts, StockingProblem, make_problem

# Levels are searched by their log-odds, upward or downward from 95%, to the ends of a float.
_FIRST_ODDS, _MIN_ODDS, _MAX_ODDS = 3.0, -700.0, 36.0
_ODDS_RESOLUTION = 1e-11
_SAME_RESULT = 1e-12


@dataclass(frozen=True)
class EqualProtection:
    """The stock that protects every part to one level, and what it costs and gives."""

    level: float  # every part that may be bought has at least this chance of no shortage
    stock: Ints
    cost: float
    ebo: float
    availability: float | None


@dataclass(frozen=True)
class _Trial:
    odds: float
    stock: Floats
    ebo: Floats


def equal_protection(
    parts: Parts,
    *,
    objective: Objective,
    aircraft: float | None = None,
    ebo: float,
    availability: float | None = None,
) -> EqualProtection | None:
    """The lowest protection level for all the `parts` that does as well as a given plan.

    That plan has total backorders of `ebo`, and this `availability` with so many `aircraft`.
    `objective` says which of the two to match. Stock stays between each part's minimum and maximum,
    and parts without a price are not bought. None if no level does as well.
    """
    problem = make_problem(parts, objective, aircraft)
    if objective == "availability" and not availability:
        # Every plan matches an availability of zero, so backorders are what is left to compare.
        problem = make_problem(parts, "backorders", aircraft)
    goal = problem.loss_at(ebo if problem.objective == "backorders" else availability or 0.0)
    goal += _SAME_RESULT * goal + (2e-16 if problem.objective == "availability" else 0.0)
    found = _search(problem, goal)
    if found is None:
        return None
    free = np.flatnonzero((found.stock < problem.max_stock) & (problem.pipeline > 0))
    levels = protection(problem.pipeline[free], found.stock[free], problem.vmr[free])
    level = float(levels.min() if free.size else expit(found.odds))
    score, cost = problem.score(found.ebo), problem.money.amount(problem.spend(found.stock))
    return EqualProtection(level, found.stock.astype(np.int64), cost, score.ebo, score.availability)


def _search(problem: StockingProblem, goal: float) -> _Trial | None:
    low = _Trial(-math.inf, problem.min_stock, problem.backorders(problem.min_stock))
    high = _Trial(math.inf, problem.max_stock, problem.backorders(problem.max_stock))
    if problem.losses(low.ebo).sum() <= goal:
        return low
    if problem.losses(high.ebo).sum() > goal:
        return None
    odds, stride = _FIRST_ODDS, 2.0
    rows = np.flatnonzero(low.stock < high.stock)
    # With every part at its maximum, the level given is a trial's own, so depends on the strides.
    unlimited = (problem.pipeline[high.stock == np.inf] > 0).any()
    while low.odds < _MAX_ODDS and high.odds > max(_MIN_ODDS, low.odds + _ODDS_RESOLUTION):
        progress.report("Comparing with equal protection", 1 - rows.size / low.stock.size)
        trial = _try(problem, odds, rows, low, high)
        loss = float(problem.losses(trial.ebo).sum())
        if odds == _FIRST_ODDS and unlimited and min(loss, goal) > 0:
            # The loss falls about as the odds rise, and a short stride leaves few parts in doubt.
            stride = min(stride, 0.01 + 2 * abs(math.log(loss) - math.log(goal)))
        if loss <= goal:
            high, odds = trial, max(odds - stride, (low.odds + odds) / 2, _MIN_ODDS)
        else:
            low, odds = trial, min(odds + stride, (odds + high.odds) / 2, _MAX_ODDS)
        rows, stride = rows[low.stock[rows] < high.stock[rows]], 2 * stride
        if high.odds < math.inf and _one_apart(problem, rows, low, high):
            break
    return high if high.odds < math.inf else None


def _one_apart(problem: StockingProblem, rows: Ints, low: _Trial, high: _Trial) -> bool:
    return rows.size <= 1 and problem.packs(high.stock - low.stock).sum() <= 1


def _try(problem: StockingProblem, odds: float, rows: Ints, low: _Trial, high: _Trial) -> _Trial:
    """Protect to one level. Only `rows` differ between the trials below and above it."""
    stock, ebo = low.stock.copy(), low.ebo.copy()
    least, most = low.stock[rows], high.stock[rows]
    between = np.maximum(least, 0), np.maximum(most, 1)  # a stock is below 0 if units are owed
    spares = quantile(problem.pipeline[rows], expit(odds), problem.vmr[rows], between)
    stock[rows] = np.minimum(spares, most)
    stock = problem.round_up_to_packs(stock)
    raised = rows[stock[rows] > least]
    ebo[raised] = high.ebo[raised]
    raised = raised[stock[raised] != high.stock[raised]]
    ebo[raised] = problem.backorders_at(raised, stock[raised])
    return _Trial(odds, stock, ebo)
