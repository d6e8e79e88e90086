"""Every way to stock a sub-assembly and all that is inside it, as its parent sees them.

A *way* is a choice of stock for the depot, with a list of the choices that then remain at each
base. The parent sees only a choice's cost, and how many parents wait. A choice may stand for
several, such as "this many or more". It then has the least of their costs, and a range that covers
all their waits, so a lower bound worked out from it holds for each of them.
"""

from dataclasses import dataclass, replace

import numpy as np

from xlsparing.models.arrays import Floats, Ints, concatenate_ranges
from xlsparing.models.network.increments import TableExtent
from xlsparing.models.network.intervals import Range, shortfall_table
from xlsparing.models.network.metric import Echelons
from xlsparing.models.network.structure import reduce_runs


@dataclass(frozen=True, eq=False)
class Ways:
    """A row for each choice at the depot. The bases' arrays are by choice, row and base."""

    part: Ints
    depot_cost: Floats
    depot: Range  # parents that wait at the depot
    base_cost: Floats
    base: Range

    def __getitem__(self, rows: Ints) -> "Ways":
        return Ways(
            self.part[rows],
            self.depot_cost[rows],
            self.depot.map(lambda each: each[rows]),
            self.base_cost[:, rows],
            self.base.map(lambda each: each[:, rows]),
        )

    def merge_rows(self, starts: Ints) -> "Ways":
        """Each run of rows, from these `starts`, as one."""
        return Ways(
            self.part[starts],
            np.minimum.reduceat(self.depot_cost, starts),
            self.depot.merge(lambda extreme, each: extreme.reduceat(each, starts)),
            reduce_runs(np.minimum, self.base_cost, starts, axis=1),
            self.base.merge(lambda extreme, each: reduce_runs(extreme, each, starts, axis=1)),
        )

    def merge_base_choices(self, starts: Ints) -> "Ways":
        """Each run of base choices, from these `starts`, as one."""
        base = self.base.merge(lambda extreme, each: extreme.reduceat(each, starts))
        return replace(self, base_cost=np.minimum.reduceat(self.base_cost, starts), base=base)


def site_cost(parts: Echelons, stock: Ints, sites: slice) -> Floats:
    """The cost of this `stock` of `parts` at each of the `sites`, taken one site at a time.

    A unit gained costs the price, and a unit given up earns the price less the cost of its move.
    The sum over the sites is no more than the part's real spend. That stays true if any value from
    the cost of a move to the real price is used as the price.
    """
    change = stock - parts.owned[:, sites]
    earned = (parts.price - parts.move_cost)[:, None]
    return np.asarray(np.where(change > 0, parts.price[:, None], earned) * change)


def depot_levels(parts: Echelons, extent: TableExtent) -> tuple[Ints, Ints, Floats]:
    """For each depot stock of `parts` within `extent`: its part, that stock, and its cost."""
    part = np.repeat(np.arange(len(parts)), extent.depot + 1)
    stock = parts.on_hand[part, 0] + concatenate_ranges(
        np.zeros_like(extent.depot), extent.depot + 1
    )
    return part, stock, site_cost(parts[part], stock[:, None], slice(1))[:, 0]


def base_levels(parts: Echelons, levels: int) -> tuple[Ints, Floats, Floats]:
    """The stocks below `levels` that a base may hold of `parts`, by choice, part and base.

    Gives the stock, its cost, and a flag that is 0 where it stands for all higher stocks too.
    """
    least, most = parts.on_hand[:, 1:], parts.max_stock[:, 1:]
    if _is_plain(parts, levels) and not parts.owned.any():
        level, shape = np.arange(levels)[:, None, None], (levels, *least.shape)
        cost, exact = parts.price[:, None] * level, 1.0 * (level < levels - 1)
        return (
            np.broadcast_to(level, shape),
            np.broadcast_to(cost, shape),
            np.broadcast_to(exact, shape),
        )
    count = max(levels - int(least.min()), 1)
    stock = np.minimum(least + np.arange(count)[:, None, None], most).astype(np.int64)
    stock = np.minimum(stock, np.maximum(least, levels - 1))
    exact = (stock < levels - 1) | ((stock == levels - 1) & (stock >= most))
    cost = site_cost(parts, stock, slice(1, None))
    return np.minimum(stock, levels - 1).astype(np.intp), cost, exact.astype(float)


def at_levels(parts: Echelons, table: Floats, level: Ints) -> Floats:
    """A `table` by stock, at each `level` that `base_levels` gives for `parts`."""
    return table if _is_plain(parts, len(table)) else np.take_along_axis(table, level, axis=0)


def _is_plain(parts: Echelons, levels: int) -> bool:
    """Whether every base may have any stock from 0 to so many."""
    return not parts.on_hand[:, 1:].any() and bool(parts.max_stock.min() >= levels)


def _at_level(table: Range, level: Ints, exact: Floats) -> Range:
    """A `shortfall_table` at one level each, or at that and all above it where not `exact`."""
    columns = table.low[0].size
    places = level * columns + np.arange(columns).reshape(table.low.shape[1:])
    found = table.map(lambda each: each.take(places))
    beyond = found.excess_high + found.high**2 * (1 - exact)
    return Range(found.low * exact, found.high, found.excess_low * exact, beyond)


def depot_shortfall(parts: Echelons, waiting: Range, stock: Ints, exact: Floats, top: int) -> Range:
    """The range of the depot's backorders for each of the `parts`, with this `stock`.

    `waiting` is the range of the units held up there for a sub-assembly. Where `exact` is 0, or the
    stock is above `top`, the range covers all higher stocks too.
    """
    pipeline = waiting + Range.exactly(parts.mean[:, 0], parts.excess[:, 0])
    level = np.minimum(stock, top).astype(np.intp)
    table = shortfall_table(pipeline, int(level.max()) + 1, parts.model == "metric")
    return _at_level(table, level[None], (exact * (stock <= top))[None]).map(lambda each: each[0])


def base_pipelines(parts: Echelons, depot: Range) -> Range:
    """The range of each base's pipeline of `parts`, given that of the `depot`'s backorders.

    Waits for a sub-assembly at the base are not included.
    """
    owed = depot.map(lambda each: each[:, None]).share(parts.owed[:, 1:], parts.batching[:, 1:])
    return owed + Range.exactly(parts.mean[:, 1:], parts.excess[:, 1:])


def list_ways(parts: Echelons, extent: TableExtent, top: int, inside: Ways | None = None) -> Ways:
    """The ways to stock `parts` that have nothing in them, or one part with each way `inside` it.

    Stocks go as far as `extent`, and the last stands for all above it. So does a depot stock above
    `top`.
    """
    part, stock, depot_cost = depot_levels(parts, extent)
    exact = (stock < (parts.on_hand[:, 0] + extent.depot)[part]) | (
        stock >= parts.max_stock[part, 0]
    )
    if inside is None:
        inside = empty_ways(len(part), parts.passed.shape[1])
    else:
        own, inner = np.indices((len(part), len(inside.part))).reshape(2, -1)
        part, stock, depot_cost, exact = part[own], stock[own], depot_cost[own], exact[own]
        inside = inside[inner]
    rows = parts[part]
    depot = depot_shortfall(rows, inside.depot, stock, exact.astype(float), top)
    levels = int(extent.base.max()) + 1
    table = shortfall_table(
        base_pipelines(rows, depot) + inside.base, levels, parts.model == "metric"
    )
    level, cost, whole = base_levels(parts, levels)
    base = _at_level(table, level[:, None, part], whole[:, None, part])
    if (rows.passed < 1).any():
        base = base.share(rows.passed, rows.passed_batching)
    shape = (-1, *rows.passed.shape)
    return Ways(
        part,
        depot_cost + inside.depot_cost,
        depot.share(rows.owed[:, 0], rows.batching[:, 0]),
        (cost[:, None, part] + inside.base_cost).reshape(shape),
        base.map(lambda each: each.reshape(shape)),
    )


def empty_ways(rows: int, bases: int) -> Ways:
    """So many `rows` of ways with no cost and no waiting, for so many `bases`."""
    depot, base = np.zeros(rows), np.zeros((1, rows, bases))
    return Ways(
        np.zeros(rows, np.intp), depot, Range.exactly(depot, depot), base, Range.exactly(base, base)
    )


def combine_ways(one: Ways, other: Ways) -> Ways:
    """The ways of two sub-assemblies, `one` and `other`, added row by row.

    The choices at a base are every pair of theirs.
    """
    shape = (-1, *one.base_cost.shape[1:])
    base = one.base.map(lambda each: each[:, None]) + other.base
    return Ways(
        one.part,
        one.depot_cost + other.depot_cost,
        one.depot + other.depot,
        (one.base_cost[:, None] + other.base_cost).reshape(shape),
        base.map(lambda each: each.reshape(shape)),
    )


def coarsen(fine: Ways, rows: int, choices: int) -> Ways:
    """The `fine` ways cut to at most so many `rows` and base `choices`.

    Those that are nearest in cost are merged.
    """
    if (count := len(fine.base_cost)) > choices:
        order = np.argsort(fine.base_cost[:, 0].sum(axis=1), kind="stable")
        fine = replace(
            fine, base_cost=fine.base_cost[order], base=fine.base.map(lambda x: x[order])
        )
        fine = fine.merge_base_choices(_runs_growing(count, choices))
    if (count := len(fine.part)) <= rows:
        return fine
    fine, starts = fine[np.argsort(fine.depot_cost, kind="stable")], _runs_growing(count, rows)
    return fine.merge_rows(starts)


def _runs_growing(count: int, most: int) -> Ints:
    """The starts of `most` runs that cover `count` things, the first runs shortest."""
    place = np.arange(most)
    return place + ((count - most) * (place / most) ** 4).astype(np.intp)


def stack_ways(several: list[Ways]) -> Ways:
    """The rows of `several` sets of ways, as one. Those with fewer base choices repeat the last."""
    choices = np.arange(max(len(each.base_cost) for each in several))

    def bases(arrays: list[Floats]) -> Floats:
        return np.concatenate([x[np.minimum(choices, len(x) - 1)] for x in arrays], axis=1)

    if len(several) == 1:
        return several[0]
    names = list(vars(several[0].base))
    return Ways(
        np.concatenate([each.part for each in several]),
        np.concatenate([each.depot_cost for each in several]),
        Range(*(np.concatenate([getattr(w.depot, name) for w in several]) for name in names)),
        bases([each.base_cost for each in several]),
        Range(*(bases([getattr(w.base, name) for w in several]) for name in names)),
    )
