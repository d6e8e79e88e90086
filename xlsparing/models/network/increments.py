"""Every stock level of a part at once: what each further unit at a base would save.

Once a part's depot stock is fixed its bases are independent, and each one's backorders are convex
in its stock. So a table for each depot level is all that any search needs.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from xlsparing.models.arrays import Floats, Ints, concatenate_ranges
from xlsparing.models.demand import distribution
from xlsparing.models.network.metric import Echelons, vmr

NEGLIGIBLE = 1e-9  # backorders; stock that saves less is not considered
_CHUNK = 100_000  # numbers at a time, to stay in the processor's cache


@dataclass(frozen=True, eq=False)
class TableExtent:
    """How far each part's tables go."""

    depot: Ints  # the most units to buy for the depot
    base: Ints  # the highest stock at a base

    def size(self, bases: int) -> Floats:
        """How many numbers each part's tables hold, with so many `bases`."""
        return (self.depot + 1.0) * self.base * bases


@dataclass(frozen=True, eq=False)
class Splits:
    """One row for each part and number bought for the depot."""

    part: Ints
    bought: Ints
    backorders: Floats  # at the depot
    excess: Floats


@dataclass(frozen=True, eq=False)
class BaseIncrements:
    """The bases of some rows of `Splits`. Arrays are by stock level, row and base."""

    rows: Ints
    left: Floats  # by row and base: backorders with the stock on hand
    ebo_reduction: Floats  # P(X > level): what one more unit saves; 0 where it cannot be bought

    def backorders(self) -> Floats:
        """Backorders at each level from 0 to the highest; as on hand for the levels below it."""
        saved = np.concatenate(
            [np.zeros_like(self.ebo_reduction[:1]), self.ebo_reduction.cumsum(axis=0)]
        )
        return np.asarray(np.maximum(self.left - saved, 0))


def table_extent(parts: Echelons, tail: Floats | float = NEGLIGIBLE) -> TableExtent:
    """The stock levels of `parts` beyond which a unit saves less than `tail` backorders.

    That is so even if no other stock is bought.
    """
    covered = np.clip(1 - np.asarray(tail), 0.5, 1 - NEGLIGIBLE)
    ratio = vmr(parts.mean[:, 0], parts.excess[:, 0])
    at_depot = distribution.spares_for(parts.mean[:, 0], covered, ratio) - parts.on_hand[:, 0]
    mean, excess = parts.at_bases(*parts.at_depot(parts.on_hand[:, 0]))
    mean, ratio = mean * ~parts.shares_shelf, np.where(parts.shares_shelf, 1, vmr(mean, excess))
    at_base = distribution.spares_for(mean.max(axis=1), covered, ratio.max(axis=1))
    room = parts.max_stock[:, 0] - parts.on_hand[:, 0]
    # A demand is met only by a unit more than those that are away.
    at_depot = np.minimum(at_depot + parts.for_fill_rate, room).astype(np.intp)
    return TableExtent(np.maximum(at_depot, 0), at_base.astype(np.intp) + 1)


def splits(parts: Echelons, extent: TableExtent) -> Splits:
    """The depot's backorders for each of the `parts`, at every depot stock within `extent`."""
    part = np.repeat(np.arange(len(parts)), extent.depot + 1)
    bought = concatenate_ranges(np.zeros_like(extent.depot), extent.depot + 1)
    mean, excess, early = (x[part, 0] for x in (parts.mean, parts.excess, parts.early))
    stock = parts.on_hand[part, 0] + bought
    return Splits(part, bought, *parts.shortfall(mean, excess, stock, early))


def base_increments(parts: Echelons, rows: Splits, extent: TableExtent) -> Iterator[BaseIncrements]:
    """What each unit at each base saves, for all `rows` of `parts`, a few rows at a time.

    The levels go as far as `extent`. Backorders count by their weight. For a fill rate, the chance
    that a demand is missed stands in their place.
    """
    levels = extent.base[rows.part]
    order = np.argsort(levels, kind="stable")
    bases = parts.mean.shape[1] - 1
    for alike in np.split(order, np.flatnonzero(np.diff(levels[order])) + 1) if len(order) else ():
        count = int(levels[alike[0]])
        step = max(_CHUNK // (count * bases), 1)
        for first in range(0, len(alike), step):
            chunk = alike[first : first + step]
            these = parts[rows.part[chunk]]
            mean, excess = these.at_bases(rows.backorders[chunk], rows.excess[chunk])
            ebo_reduction = shortage = distribution.shortage_table(mean, vmr(mean, excess), count)
            if parts.for_fill_rate:
                mean, ebo_reduction = _demands_missed(these, rows.bought[chunk], shortage)
            elif these.on_hand[:, 1:].any():
                ebo_reduction = shortage * (np.arange(count)[:, None, None] >= these.on_hand[:, 1:])
                mean = np.maximum(mean - (shortage - ebo_reduction).sum(axis=0), 0)
            if these.max_stock.min() < count:
                allowed = np.arange(count)[:, None, None] < these.max_stock[:, 1:]
                ebo_reduction = ebo_reduction * allowed
            if ((weight := these.weight[:, 1:]) != 1).any():
                mean, ebo_reduction = mean * weight, ebo_reduction * weight
            yield BaseIncrements(chunk, mean, ebo_reduction)


def _demands_missed(parts: Echelons, bought: Ints, shortage: Floats) -> tuple[Floats, Floats]:
    """Each base's chance of an empty shelf with its stock on hand, and what each unit takes off it.

    The unit above level s takes off P(X = s), which rises up to the mode. So the units up to the
    one with the best mean gain each count as gaining that mean. This concave envelope is exact at
    that level and above it, and too good below it.
    """
    level, on_hand = np.arange(len(shortage))[:, None, None], parts.on_hand[:, 1:]
    mass = -np.diff(shortage, axis=0, prepend=1)
    missed = np.maximum(1 - (mass * (level < on_hand)).sum(axis=0), 0)
    mass *= (level >= on_hand) & (level < parts.max_stock[:, 1:])
    mean_gain = mass.cumsum(axis=0) / np.maximum(level - on_hand + 1, 1)
    first_lot = (level >= on_hand) & (level <= mean_gain.argmax(axis=0))
    # Of bases that are alike, one is given its whole first lot before the next.
    gain = np.where(first_lot, mean_gain.max(axis=0), mass) * (
        1 - 1e-14 * np.arange(missed.shape[1])
    )
    if parts.shares_shelf.any():
        ratio, stock = vmr(parts.mean[:, 0], parts.excess[:, 0]), parts.on_hand[:, 0] + bought
        at_depot = 1 - distribution.fill_rate(parts.mean[:, 0], stock, ratio)
        missed = np.where(parts.shares_shelf, at_depot[:, None], missed)
    return missed, gain
