"""One part's best split between the depot and the bases: for each quantity, or at a price."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from xlsparing import progress
from xlsparing.models.arrays import Bools, Floats, Ints, concatenate_ranges
from xlsparing.models.network.increments import (
    NEGLIGIBLE,
    BaseIncrements,
    Splits,
    TableExtent,
    base_increments,
    splits,
    table_extent,
)
from xlsparing.models.network.knapsack import pareto_front
from xlsparing.models.network.metric import Echelons
from xlsparing.models.network.structure import buy_and_move

_STAY_PUT = 1 + 1e-9  # of two units that would save the same, the one already there is preferred


@dataclass(frozen=True, eq=False)
class Curves:
    """Points of each part's curve: what one costs, and the least weighted backorders for that.

    `units` has three columns, all above the stock on hand: units for the depot, units for the
    bases, and owned units that stay at their bases. The last are counted apart only where a move
    has a cost.
    """

    part: Ints
    units: Ints
    cost: Floats
    backorders: Floats


def best_splits(parts: Echelons, extent: TableExtent, stage: str = "") -> Curves:
    """For each quantity of each of the `parts`, the split between sites with the fewest backorders.

    The curves are exact within `extent`, and end where backorders become negligible. They are not
    convex. Progress is reported under the name `stage`, if there is one.
    """
    found = []
    pays = (parts.move_cost > 0) & (parts.owned > parts.on_hand).any(axis=1)
    for which, points in ((~pays, _by_quantity), (pays, _by_moves)):
        if len(these := np.flatnonzero(which)):
            limits = TableExtent(extent.depot[these], extent.base[these])
            found += [replace(c, part=these[c.part]) for c in points(parts[these], limits, stage)]
    return Curves(*map(np.concatenate, zip(*(vars(c).values() for c in found), strict=True)))


def _priced(parts: Echelons, part: Ints, units: Ints, backorders: Floats) -> Curves:
    """Points with their costs, less those whose order the maximums have no room for."""
    change = parts.on_hand - parts.owned
    at_depot = change[part, 0] + units[:, 0]
    gained, spare = (np.maximum(x, 0).sum(axis=1)[part] for x in (change[:, 1:], -change[:, 1:]))
    bought, moved = buy_and_move(
        np.maximum(at_depot, 0) + gained + units[:, 1],
        np.maximum(-at_depot, 0) + spare - units[:, 2],
        parts.multiple[part],
    )
    cost = parts.price[part] * bought + parts.move_cost[part] * moved
    fits = bought <= parts.room[part]
    if fits.all():
        return Curves(part, units, cost, backorders)
    return Curves(part[fits], units[fits], cost[fits], backorders[fits])


def _in_shops(parts: Echelons, rows: Splits) -> Floats:
    """Each row's weighted backorders that hold up the parent's repairs at the depot."""
    return np.asarray((parts.weight[:, 0] * parts.owed[:, 0])[rows.part] * rows.backorders)


def _by_quantity(parts: Echelons, extent: TableExtent, stage: str) -> Iterator[Curves]:
    """The best split of each number of units."""
    bases = parts.mean.shape[1] - 1
    lengths = extent.depot + extent.base * bases + 1
    starts = np.cumsum(lengths) - lengths
    least, for_depot = np.full(lengths.sum(), np.inf), np.zeros(lengths.sum(), np.intp)
    rows = splits(parts, extent)
    done, work, in_shops = 0, extent.size(bases).sum(), _in_shops(parts, rows)
    for increments in base_increments(parts, rows, extent):
        left = _best_first(increments.left.sum(axis=1), increments.ebo_reduction)
        if in_shops.any():
            left += in_shops[increments.rows, None]
        first = starts[rows.part[increments.rows]] + rows.bought[increments.rows]
        where = (first[:, None] + np.arange(left.shape[1])).ravel()
        np.minimum.at(least, where, left.ravel())
        best = np.flatnonzero(left.ravel() == least[where])
        for_depot[where[best]] = rows.bought[increments.rows][best // left.shape[1]]
        if stage:
            done += increments.ebo_reduction.size
            progress.report(stage, float(done / work))
    part = np.repeat(np.arange(len(parts)), lengths)
    count = concatenate_ranges(np.zeros_like(lengths), lengths)
    near_least = np.minimum.reduceat(least, starts)[part] + NEGLIGIBLE
    last = np.minimum.reduceat(np.where(least <= near_least, count, lengths[part]), starts)
    kept = np.flatnonzero(count <= last[part])
    units = np.column_stack([for_depot[kept], (count - for_depot)[kept], np.zeros_like(kept)])
    yield _priced(parts, part[kept], units, least[kept])


def _by_moves(parts: Echelons, extent: TableExtent, stage: str) -> Iterator[Curves]:
    """The same for each number of owned units that stay at their bases, the most useful first."""
    rows = splits(parts, extent)
    done, in_shops = 0, _in_shops(parts, rows)
    for increments in base_increments(parts, rows, extent):
        part, gain = rows.part[increments.rows], increments.ebo_reduction
        is_owned = _is_owned(parts, part, increments)
        left = _best_first(increments.left.sum(axis=1) + in_shops[increments.rows], gain * is_owned)
        saved = gain.sum(axis=(0, 2))[:, None]
        saved = saved - _best_first(saved[:, 0], gain * ~is_owned)
        next_owned = -np.diff(left, append=left[:, -1:])
        last_new = np.diff(saved, prepend=-np.inf)
        found = []
        for staying in range(int((next_owned > 0).sum(axis=1).max()) + 1):
            # No unit is brought in that saves less than an owned one which is let go.
            useful = last_new > np.maximum(next_owned[:, staying, None], NEGLIGIBLE / 100)
            if staying:
                useful &= next_owned[:, staying - 1, None] > 0
            row, new = np.nonzero(useful)
            units = [rows.bought[increments.rows][row], new, np.full_like(new, staying)]
            found.append((part[row], np.column_stack(units), left[row, staying] - saved[row, new]))
        part, counts, backorders = map(np.concatenate, zip(*found, strict=True))
        points = _priced(parts, part, counts, np.maximum(backorders, 0))
        kept = pareto_front(points.part, points.cost, points.backorders)
        yield Curves(*(column[kept] for column in vars(points).values()))
        if stage:
            progress.report(stage, (done := done + len(increments.rows)) / len(rows.part))


def _is_owned(parts: Echelons, part: Ints, increments: BaseIncrements) -> Bools:
    """By level, row and base: whether that unit is already there."""
    level = np.arange(len(increments.ebo_reduction))[:, None, None]
    return np.asarray(level < parts.owned[part, 1:])


def _best_first(start: Floats, gain: Floats) -> Floats:
    """Backorders after 0, 1, 2, … units, each given to the base where it saves most."""
    levels, rows, bases = gain.shape
    left = np.empty((rows, levels * bases + 1))
    left[:, 0] = start
    # Negated, the greatest gains sort first, and all the rest can be done in place.
    np.negative(gain.transpose(1, 0, 2), out=left[:, 1:].reshape(rows, levels, bases))
    left[:, 1:].sort(axis=1)
    np.cumsum(left, axis=1, out=left)
    return np.maximum(left, 0, out=left)


def distribute_units(parts: Echelons, extent: TableExtent, units: Ints) -> Ints:
    """The stock of `parts` at every site, for the `units` of one point on each one's curve.

    `extent` is that with which the curves were made.
    """
    stock = parts.on_hand.copy()
    stock[:, 0] += units[:, 0]
    rows = Splits(np.arange(len(parts)), units[:, 0], *parts.at_depot(stock[:, 0]))
    for increments in base_increments(parts, rows, extent):
        part, gain = increments.rows, increments.ebo_reduction
        levels, count, bases = gain.shape
        is_owned = _is_owned(parts, part, increments)
        apart = is_owned & (parts.move_cost[part, None] > 0)
        groups = [(np.where(is_owned, _STAY_PUT, 1.0) * gain * ~apart, units[part, 1])]
        groups += [(gain * apart, units[part, 2])] if apart.any() else []
        for saved, wanted in groups:
            order = np.argsort(-saved.transpose(1, 0, 2).reshape(count, -1), kind="stable")
            row, place = np.nonzero(np.arange(levels * bases) < wanted[:, None])
            np.add.at(stock, (part[row], 1 + order[row, place] % bases), 1)
    return stock


def best_stock_at_penalty(parts: Echelons, penalty: Floats, by_unit: Bools) -> Ints:
    """The stock of `parts` with the least spend + `penalty` × backorders, or very nearly.

    `penalty` is the money that a waiting parent costs at the depot and at each base. `by_unit`
    marks the parts of which every unit costs the same, for which a quicker method serves.
    """
    weight = penalty * np.column_stack([np.ones(len(parts)), parts.passed])
    parts, stock = replace(parts, weight=weight), parts.on_hand.copy()
    tail = parts.price / np.maximum(weight.max(axis=1), parts.price) / 4
    for which, best in ((by_unit, _best_by_unit), (~by_unit, _best_on_curve)):
        if len(these := np.flatnonzero(which)):
            stock[these] = best(parts[these], tail[these])
    return stock


def _best_by_unit(parts: Echelons, tail: Floats) -> Ints:
    """Every unit that saves more than its price is bought."""
    extent = table_extent(parts, tail)
    rows = splits(parts, extent)
    total = parts.price[rows.part] * rows.bought + _in_shops(parts, rows)
    bought = np.zeros((len(total), parts.mean.shape[1] - 1), np.int32)
    for increments in base_increments(parts, rows, extent):
        price = parts.price[rows.part[increments.rows], None]
        profit = np.maximum(increments.ebo_reduction - price, 0)
        total[increments.rows] += (increments.left - profit.sum(axis=0)).sum(axis=1)
        bought[increments.rows] = np.count_nonzero(profit, axis=0)
    best = np.lexsort((total, rows.part))[rows.bought == 0]
    return np.asarray(parts.on_hand + np.column_stack([rows.bought[best], bought[best]]))


def _best_on_curve(parts: Echelons, tail: Floats) -> Ints:
    """Units that are already paid for are worth placing however little they save."""
    extent = table_extent(parts, tail / 1e4)
    curves = best_splits(parts, extent)
    order = np.lexsort((curves.cost + curves.backorders, curves.part))
    best = order[np.flatnonzero(np.diff(curves.part[order], prepend=-1))]
    return distribute_units(parts, extent, curves.units[best])
