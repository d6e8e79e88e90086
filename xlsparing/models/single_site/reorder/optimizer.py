"""A Min and a Max for every part of a store, for a stock value, a cash limit or a fill rate."""

from dataclasses import dataclass, replace

import numpy as np

from xlsparing.models.arrays import Floats, Ints
from xlsparing.models.errors import CashOutOfReachError, OutOfReachError
from xlsparing.models.single_site.reorder.candidates import CASH, find_candidates
from xlsparing.models.single_site.reorder.least_cost import least_cost
from xlsparing.models.single_site.reorder.most_service import most_service
from xlsparing.models.single_site.reorder.policy import ON_HAND
from xlsparing.models.single_site.reorder.pricing import HIGHEST, LOWEST, Path
from xlsparing.models.single_site.reorder.store import Levels, Store

# Under a cash limit, the long run still counts for the rest. Otherwise a part with a surplus, which
# costs no cash this year, would be given a Min that keeps the surplus for good.
CASH_SHARE = 0.8
_CURVE_POINTS = 30
_MARGIN = 1 + 1e-9  # lets the present policy itself fit, whatever order its sums are taken in


@dataclass(frozen=True)
class Goal:
    """At most one of `budget` and `target`, and perhaps a `cash_limit`.

    The budget limits the mean stock value, and the cash limit the mean purchases of the next 12
    months. The target is a fill rate, and gives way to the cash limit.
    """

    budget: float | None = None
    target: float | None = None
    cash_limit: float | None = None


@dataclass(frozen=True, eq=False)
class Policy(Levels):
    """Each part's Min and Max, and the goal and the prices at which they were chosen."""

    goal: Goal
    saving: Floats  # a year against the present policy, with shortages at their price
    order_share: float  # below 1 if the money forced orders smaller than their cost warrants
    curve: Floats  # by point: the share of lines and of units met, the stock value, the orders
    prices: Floats  # of each measure of a candidate
    short_of_cash: bool = False  # the cash limit kept it from its target


def optimize(store: Store, goal: Goal) -> Policy:
    """The Mins and Maxes of `store` that give the most service, or a target at least cost.

    An empty `goal` improves on the present policy. Raises OutOfReachError if no policy will do.

    >>> from xlsparing.models.single_site.reorder.policy import Items
    >>> one = np.ones(1, int)
    >>> store = Store(Items(one * 2.0, one * 1.0, one, one, one), one * 50.0, one * 1.0, 0, 0.2, 12)
    >>> optimize(store, Goal(target=0.95)).low
    array([4])
    """
    if goal == Goal():
        return _stay_near_last(store) if store.last else _improve_on_present(store)
    counts_cash = goal.cash_limit is not None
    candidates = find_candidates(store, counts_cash)
    by_stock, by_cash = Path(store, candidates), Path(store, candidates, CASH_SHARE)
    paths = [by_stock, by_cash] if counts_cash else [by_stock]
    if goal.target is not None:
        for path in paths:
            picks, level = least_cost(path, goal.target)
            if goal.cash_limit is None or path.total(picks)[CASH] <= goal.cash_limit:
                return _policy(path, picks, level, goal)
    policy = _most_service(paths if goal.budget is not None else [by_cash], goal)
    return replace(policy, short_of_cash=goal.target is not None)


def without_ceilings(store: Store, policy: Policy, rows: Ints) -> Levels:
    """The Min and Max that `rows` of `store` would have at `policy`'s prices, with no ceilings."""
    candidates = find_candidates(replace(store[rows], ceiling=None), len(policy.prices) > CASH)
    return Levels(*candidates.policy(candidates.best(policy.prices)))


def _improve_on_present(store: Store) -> Policy:
    """The most service for the present stock value, unless most parts cannot use that much.

    If it would hold most at their ceilings, the last of the money buys next to nothing. The cash is
    then limited too: halfway from the present policy's to the least that serves as well.
    """
    ceiling, as_now = store.ceiling, np.full(len(store.items), -1)
    by_stock = Path(store, find_candidates(store))
    present = by_stock.total(as_now)
    goal = Goal(budget=float(present[ON_HAND]) * _MARGIN)
    spent = by_stock.at(by_stock.first_level(lambda total: total[ON_HAND] >= present[ON_HAND]))
    if not ceiling or np.mean(by_stock.candidates.policy(spent)[1] >= ceiling.high) <= 0.5:
        return _most_service([by_stock], goal)
    del by_stock  # its tables are large
    by_cash = Path(store, find_candidates(store, cash=True), CASH_SHARE)
    present = by_cash.total(as_now)
    serves = by_cash.first_level(lambda total: by_cash.short(total - present) <= 0)
    cash = float(min(by_cash.total(by_cash.at(serves))[CASH], present[CASH]) + present[CASH]) / 2
    return _most_service([by_cash], replace(goal, cash_limit=cash * _MARGIN))


def _stay_near_last(store: Store) -> Policy:
    """With no goal there is no sum to meet exactly, so nothing is moved just to meet one.

    Each part is set against its last proposal at the prices of a plan that is made afresh.
    """
    fresh = _improve_on_present(replace(store, last=None))
    path = Path(store, find_candidates(store, len(fresh.prices) > CASH))
    picks = path.candidates.best(fresh.prices)
    low, high = path.candidates.policy(picks)
    saving = path.savings(picks, fresh.prices)
    return replace(fresh, low=low, high=high, saving=saving, goal=Goal(fresh.goal.budget))


def _most_service(paths: list[Path], goal: Goal) -> Policy:
    """With two limits either may bind, so the plan is the best of the `paths` that price them."""
    given = {ON_HAND: goal.budget, CASH: goal.cash_limit}
    limits = {measure: limit for measure, limit in given.items() if limit is not None}
    paths = [path.with_knee() for path in paths]
    least = paths[0].total(paths[0].at(-np.inf))
    for measure, limit in limits.items():
        if least[measure] > limit:
            error = CashOutOfReachError if measure == CASH else OutOfReachError
            raise error(float(least[measure]))
    plans = [(path, *most_service(path, limits)) for path in paths]
    short = [path.short(path.total(picks)) for path, picks, _ in plans]
    return _policy(*plans[int(np.argmin(short))], goal)


def _policy(path: Path, picks: Ints, level: float, goal: Goal) -> Policy:
    around = np.linspace(max(level - 4, LOWEST), min(level + 4, HIGHEST), _CURVE_POINTS)
    curve = np.array([path.figures(path.at(each)) for each in around])
    prices, levels = path.prices(level), path.candidates.policy(picks)
    return Policy(
        *levels, goal, path.savings(picks, prices), path.order_share(level), curve, prices
    )
