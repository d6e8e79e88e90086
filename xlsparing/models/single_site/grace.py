"""How much of a pipeline can ground an aircraft, once its days of grace are taken off."""

from collections.abc import Callable

import numpy as np

from xlsparing.models.arrays import Floats, Ints, concatenate_ranges
from xlsparing.models.demand import distribution
from xlsparing.models.demand.pipeline import Routes

_TAIL = 1e-13  # the chance beyond which a count is left out of a sum
_ROUNDING = 1e-11  # what subtraction may leave of nothing
_TERMS_AT_A_TIME = 1_000_000


def resupply_routes(
    nrts: Floats, base_time: Floats, away_time: Floats, scrap_rate: Floats, lead_time: Floats
) -> Routes:
    """Each part's four routes: repaired at the base or away, and then kept or scrapped.

    The share `nrts` takes `away_time`, and the rest `base_time`. Of each, the share `scrap_rate`
    is then bought new, which adds `lead_time`.

    >>> routes = resupply_routes(*np.array([[0.5], [5], [30], [0.2], [100]]))
    >>> routes.share.tolist(), routes.time.tolist()
    ([[0.4, 0.1, 0.4, 0.1]], [[5.0, 105.0, 30.0, 130.0]])
    """
    share = [place * fate for place in (1 - nrts, nrts) for fate in (1 - scrap_rate, scrap_rate)]
    time = [repair + wait for repair in (base_time, away_time) for wait in (0, lead_time)]
    return Routes(np.array(share).T, np.array(time).T)


def grounding_share(routes: Routes, grace: Floats) -> Floats:
    """The share of each pipeline that counts for availability: 1 for no-go, and 0 for go.

    E[(T − g)⁺] / E[T], where T is the time that a unit takes by its `routes`, and g its `grace`,
    which is infinite for a go part. A go-if part whose times are not known counts in full.

    >>> routes = Routes(np.ones((3, 1)), np.full((3, 1), 40.0))
    >>> grounding_share(routes, np.array([0, 10, np.inf])).tolist()
    [1.0, 0.75, 0.0]
    """
    late = np.nan_to_num(routes.share_beyond(grace), nan=1.0)
    return np.select([grace == 0, grace == np.inf], [1.0, 0.0], late)


def early_share(routes: Routes, grace: Floats) -> Floats:
    """The units that quick `routes` bring back within the `grace`, as a share of each pipeline.

    E[(g − T)⁺] / E[T]. It is 0 for a part with no late route, which has no wait for them to end.

    >>> routes = Routes(np.full((2, 2), 0.5), np.array([[5.0, 35.0], [5.0, 8.0]]))
    >>> early_share(routes, np.full(2, 10.0)).tolist()
    [0.125, 0.0]
    """
    finite = np.where(grace < np.inf, grace, 0)
    return np.where(
        grounding_share(routes, grace) > 0, np.nan_to_num(routes.share_within(finite)), 0
    )


def late_backorders(
    late: Floats, early: Floats | None, stock: Floats | Ints, vmr: Floats
) -> Floats:
    """The expected backorders that have outlasted their grace g, for a `stock` of 0 or more.

    Demands are served in turn. So those older than g that still wait are (X − Y − `stock`)⁺, where
    X is the older removals that are still away, and Y the newer ones that are back already. These
    count different removals, and so are independent. Their means are `late` and `early`, and both
    have the ratio `vmr`. The result is Σ P(Y = y)·EBO(`stock` + y).

    >>> late_backorders(np.array([2.5]), np.array([3.6]), np.array([3]), np.ones(1)).round(6)
    array([0.044628])
    """
    ebo = distribution.backorders(late, stock, vmr)
    if early is None or not (early > 0).any():
        return ebo
    return _over_early_units(distribution.backorders, ebo, late, early, stock, vmr)


def late_backorder_variance(
    late: Floats, early: Floats | None, stock: Ints, vmr: Floats, ebo: Floats
) -> Floats:
    """The variance of the `late_backorders` of `late`, `early`, `stock` and `vmr`, which are `ebo`.

    >>> late_backorder_variance(np.array([2.5]), None, np.array([0]), np.ones(1), np.array([2.5]))
    array([2.5])
    """
    if early is None or not (early > 0).any():
        return distribution.backorder_variance(late, stock, vmr, ebo)

    def square(mean: Floats, level: Floats | Ints, ratio: Floats) -> Floats:
        first = distribution.backorders(mean, level, ratio)
        return distribution.backorder_variance(mean, level, ratio, first) + first**2

    return _over_early_units(square, square(late, stock, vmr), late, early, stock, vmr) - ebo**2


def less_early(late: Floats, early: Floats, vmr: Floats) -> tuple[Floats, Floats]:
    """The mean, and the variance less the mean, of (X − Y)⁺ as in `late_backorders`.

    It goes by recurrence, which suits many short pipelines. `late`, `early` and `vmr` are lists.

    >>> np.round(less_early(np.array([2.5]), np.array([3.6]), np.ones(1)), 4).tolist()
    [[0.5088], [0.6079]]
    """
    ends = distribution.quantile(
        np.array([late.max(), early.max()]), 1 - _TAIL, np.full(2, vmr.max())
    )
    levels = int(ends.min()) + 2
    away, back = (
        distribution.shortage_table(x[None], vmr[None], levels)[:, 0] for x in (late, early)
    )
    # The unit above level k comes off if both counts pass k. It takes 2·EBO(k + 1) off E[W(W − 1)].
    mean = np.maximum(late - (away * back).sum(axis=0), 0)
    pairs = late * (late + vmr - 1) - 2 * ((late - away.cumsum(axis=0)) * back).sum(axis=0)
    return mean, np.maximum(pairs - mean**2, 0) * (mean > _ROUNDING * (1 + late**2))


def _over_early_units(
    moment: Callable[[Floats, Floats, Floats], Floats],
    without: Floats,
    late: Floats,
    early: Floats,
    stock: Floats | Ints,
    vmr: Floats,
) -> Floats:
    """Σ P(Y = y)·`moment`(`late`, `stock` + y, `vmr`); `without` where none are `early`."""
    late, early, level, vmr = (
        np.broadcast_to(each, without.shape).astype(float).ravel()
        for each in (late, early, stock, vmr)
    )
    rows, found = np.flatnonzero((early > 0) & (without.ravel() > 0)), without.copy()
    low, high = (distribution.quantile(early[rows], q, vmr[rows]) for q in (_TAIL, 1 - _TAIL))
    terms = (high - low + 1).astype(np.intp)
    batch = np.cumsum(terms) // _TERMS_AT_A_TIME
    for these in np.split(np.arange(len(rows)), np.flatnonzero(np.diff(batch)) + 1):
        row, count = np.repeat(rows[these], terms[these]), terms[these]
        back = concatenate_ranges(low[these].astype(np.intp), count).astype(float)
        chance = distribution.probability(early[row], back, vmr[row])
        waiting = chance * moment(late[row], level[row] + back, vmr[row])
        found.flat[rows[these]] = np.bincount(np.repeat(np.arange(len(count)), count), waiting)
    return found
