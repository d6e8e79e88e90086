"""Marginal analysis: every unit in falling order of gain for its price.

The order is that of Tang (2017), τ = backorders removed / price, or of Ayed et al. (2008),
eq. 9 and 10, sort factor = relative rise in availability / price. A part's gains diminish, so
one sort of all the units gives the same order as the papers' choice of the best, step by step.
"""

import bisect
import math
import operator
from dataclasses import dataclass, replace

import numpy as np

from xlsparing import progress
from xlsparing.checks import Check, InputError
from xlsparing.models.arrays import Floats, Ints
from xlsparing.models.bisection import lowest_level
from xlsparing.models.single_site import increments as listing
from xlsparing.models.single_site.availability import log_availability
from xlsparing.models.single_site.increments import (
    NEGLIGIBLE,
    Increments,
    TooManyIncrementsError,
    increments_above,
    join_increments,
)
from xlsparing.models.single_site.problem import StockingProblem

# The curve runs on until more money is of no visible use, and in any case past the budget.
_VISIBLE_SHARE_OF_BACKORDERS = 0.005
_VISIBLE_AVAILABILITY = 0.001
_PAST_BUDGET = 1.2
_MAX_OVERFLOWS = 6


@dataclass(frozen=True)
class Curve:
    """Units in the papers' order. Running totals have one more entry: the start comes first."""

    units: Increments
    scaled_cost: Floats
    ebo: Floats
    unavailability: Floats | None  # −ln(availability)
    mandatory: int  # the first so many units go to parts that alone ground the fleet
    unlisted_gain: Floats  # by part, the most that a unit not on the curve can gain
    shown: int  # how many of the units are worth showing
    # True if its length did not depend on the budget, so that it serves any smaller budget too.
    suits_less: bool = False

    def loss(self, problem: StockingProblem) -> Floats:
        """The loss of `problem` before the first step, and after each."""
        by_backorders = problem.objective == "backorders"
        return self.ebo if by_backorders or self.unavailability is None else self.unavailability

    def stock(self, problem: StockingProblem, steps: int) -> Floats:
        """The stock of each part of `problem` after so many `steps`."""
        return problem.add_packs(problem.min_stock, self.units.part[:steps])


@dataclass(frozen=True)
class _StoppingPoint:
    """A point that the curve has passed once it has spent more and lost no more."""

    scaled_cost: float
    loss: float

    def passed(self, scaled_cost: float, loss: float) -> bool:
        return scaled_cost > self.scaled_cost and loss <= self.loss


def marginal_curve(
    problem: StockingProblem, scaled_cost: float = 0.0, removable: float = math.inf
) -> Curve:
    """The units of `problem` in order of gain for price, with the running cost and result.

    The curve goes at least past a spend of `scaled_cost`, and to within `removable` of the least
    loss that any stock gives.
    """
    first = _mandatory_units(problem)
    stock = problem.add_packs(problem.min_stock, first.part)
    start, least = _loss(problem, stock), _loss(problem, problem.max_stock)
    visible = _VISIBLE_SHARE_OF_BACKORDERS * (start - least)
    if problem.objective == "availability":
        visible = min(visible, _VISIBLE_AVAILABILITY)
    visible = min(visible, removable / 2)
    needed, wanted = (
        _StoppingPoint(scaled_cost, least + removable),
        _StoppingPoint(scaled_cost * _PAST_BUDGET, least + visible),
    )
    # At a cut-off ratio r, each part is left with a loss of roughly r × its price.
    cut_off = max(visible, NEGLIGIBLE) / (problem.price.sum() or 1.0)
    units, unlisted = _list_until(problem, stock, start, cut_off, needed, wanted, len(first))
    units = units[descending_order(sort_factor(problem, units))]
    units = join_increments(problem, [first, units])
    curve = _add_up(problem, units, len(first), unlisted)
    by_cost, by_loss = _steps_to(problem, curve, wanted)
    shown = min(max(by_cost, by_loss), len(units))
    return replace(curve, shown=shown, suits_less=by_cost <= by_loss <= len(units))


def descending_order(ratio: Floats) -> Ints:
    """The indices that sort a positive `ratio`, largest first, with ties in their own order.

    Positive floats sort as their bits do. Sorting those bits with the row number in place of the
    last few is several times faster than argsort; only rows that then tie need a second look.

    >>> descending_order(np.array([1.0, 3.0, 1.0, 1.0 + 2e-16]))
    array([1, 3, 0, 2])
    """
    row_bits = (1 << ratio.size.bit_length()) - 1
    keys = ratio.view(np.int64) | row_bits
    np.invert(keys, out=keys)
    keys |= np.arange(ratio.size)
    keys.sort()
    ties = (keys[1:] ^ keys[:-1]) <= row_bits
    order: Ints = np.bitwise_and(keys, row_bits, out=keys)
    if ties.any():
        tied = np.flatnonzero(np.append(ties, False) | np.append(False, ties))
        order[tied] = order[tied][np.argsort(-ratio[order[tied]], kind="stable")]
    return order


def _mandatory_units(problem: StockingProblem) -> Increments:
    """The units without which availability is zero. Their sort factor is infinite, so τ decides."""
    if problem.objective == "backorders" or problem.aircraft is None:
        return join_increments(problem, [])
    installed = problem.aircraft * problem.qpa
    rows = np.flatnonzero(problem.backorders(problem.min_stock) >= installed)
    mean, installed = problem.pipeline[rows], installed[rows]
    if problem.early is not None:
        mean = mean - problem.early[rows]
    flying = problem.min_stock.copy()
    flying[rows] = lowest_level(
        lambda at, level: problem.backorders_at(rows[at], level) < installed[at],
        np.ceil(mean - installed),
    )
    max_stock = np.minimum(problem.round_up_to_packs(flying), problem.max_stock)
    up_to_flying = replace(problem, objective="backorders", max_stock=max_stock)
    try:
        units = increments_above(
            up_to_flying, problem.min_stock, np.zeros(flying.size), listing.MAX_UNITS
        )
    except TooManyIncrementsError:
        raise _too_large() from None
    units = units[descending_order(sort_factor(up_to_flying, units))]
    return replace(units, log_availability_gain=np.full(len(units), np.inf))


def _loss(problem: StockingProblem, stock: Floats) -> float:
    """The loss, leaving out parts that ground the fleet whatever is bought."""
    losses = problem.losses(problem.backorders(stock))
    return float(losses[losses < np.inf].sum())


def _list_until(
    problem: StockingProblem,
    stock: Floats,
    loss: float,
    cut_off: float,
    needed: _StoppingPoint,
    wanted: _StoppingPoint,
    listed: int,
) -> tuple[Increments, Floats]:
    """Lower the cut-off ratio until the units above it reach far enough, or no room is left."""
    found: list[Increments] = []
    unlisted = np.where(stock < problem.max_stock, np.inf, 0.0)
    start, fall, fitted, overflowed, overflows = loss, 2.0, math.inf, 0.0, 0
    while not wanted.passed(problem.spend(stock), loss) and (unlisted > NEGLIGIBLE).any():
        progress.report("Ranking units", 1 - 1 / (len(found) + 1))
        least = cut_off * problem.price
        least = np.maximum(
            least if problem.objective == "backorders" else np.log1p(least), NEGLIGIBLE
        )
        try:
            asked = np.where(least < unlisted, least, np.inf)
            found.append(increments_above(problem, stock, asked, listing.MAX_UNITS - listed))
        except TooManyIncrementsError:
            overflowed, overflows = cut_off, overflows + 1
        else:
            fitted, listed = cut_off, listed + len(found[-1])
            stock = problem.add_packs(stock, found[-1].part)
            unlisted = np.where(stock < problem.max_stock, np.minimum(unlisted, least), 0.0)
            loss -= float(found[-1].gain(problem).sum())
            if loss < 1e-4 * start or needed.loss < math.inf:
                loss = _loss(problem, stock)
        if overflows and found and needed.passed(problem.spend(stock), loss):
            break
        if overflows >= _MAX_OVERFLOWS or fitted < 1.01 * overflowed:
            raise _too_large()
        fall *= 2
        if overflows:
            cut_off = min(overflowed * fall**2, math.sqrt(overflowed * fitted))
        else:
            cut_off /= fall
    progress.report("Ranking units", 1.0)
    return join_increments(problem, found), unlisted


def _too_large() -> InputError:
    return InputError(Check.error("models.too_many_units", most=listing.MAX_UNITS))


def sort_factor(problem: StockingProblem, units: Increments) -> Floats:
    """The gain for its price of each of the `units`, by the objective of `problem`.

    For backorders it is τ = backorders removed / price (Tang 2017). For availability it is the
    relative rise in availability / price (Ayed et al. 2008, eq. 9 and 10).
    """
    gain = units.gain(problem)
    price = problem.price[units.part]
    if problem.objective == "availability":
        with np.errstate(over="ignore"):
            return np.expm1(gain) / price
    return np.divide(gain, price, out=price)


def _add_up(problem: StockingProblem, units: Increments, mandatory: int, unlisted: Floats) -> Curve:
    scaled_cost = np.empty(len(units) + 1)
    scaled_cost[0] = problem.spend(problem.min_stock)
    problem.money.scaled_price.take(units.part, out=scaled_cost[1:], mode="clip")
    np.cumsum(scaled_cost, out=scaled_cost)
    start = float(problem.backorders(problem.min_stock).sum())
    last_ebo, unavailability = start - float(units.ebo_reduction.sum()), None
    if last_ebo < 1e-3 * start or problem.aircraft is not None:
        ebo = problem.backorders(problem.add_packs(problem.min_stock, units.part))
        last_ebo = float(ebo.sum())
        if units.log_availability_gain is not None and problem.aircraft is not None:
            last = -float(log_availability(ebo, problem.aircraft, problem.qpa).sum())
            unavailability = _left_to_gain(units.log_availability_gain, last)
    running_ebo = _left_to_gain(units.ebo_reduction, last_ebo)
    return Curve(units, scaled_cost, running_ebo, unavailability, mandatory, unlisted, len(units))


def _left_to_gain(gain: Floats, last: float) -> Floats:
    """The loss before each step and after the last. Summed from the end, small ones stay exact."""
    running = np.append(gain, last)
    np.cumsum(running[::-1], out=running[::-1])
    return running


def _steps_to(problem: StockingProblem, curve: Curve, reach: _StoppingPoint) -> tuple[int, int]:
    """The steps that pass its cost, and its loss. Either is one more than all, if none does."""
    loss = curve.loss(problem)
    by_cost = int(np.searchsorted(curve.scaled_cost, reach.scaled_cost, side="right"))
    if loss[-1] == np.inf:
        return by_cost, len(loss)
    return by_cost, bisect.bisect_left(loss, -reach.loss, key=operator.neg)
