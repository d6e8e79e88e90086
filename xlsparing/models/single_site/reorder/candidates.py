"""The Mins and Maxes worth trying for each part, and the best of them at given prices."""

from dataclasses import dataclass, replace

import numpy as np

from xlsparing import progress
from xlsparing.models.arrays import Bools, Floats, Ints
from xlsparing.models.demand.distribution import MAX_PIPELINE, spares_for
from xlsparing.models.single_site.reorder.policy import (
    ON_HAND,
    Items,
    group_by_size,
    performance,
    policy_table,
)
from xlsparing.models.single_site.reorder.purchases import purchase_table, purchases
from xlsparing.models.single_site.reorder.store import Levels, Store

CHANGED = 4  # a fifth measure: whether the candidate is other than a standing policy
CASH = 5  # if asked for: the next 12 months' purchases, and after it their number of orders
TOP_PROTECTION = 0.9999  # of the highest Min that is tried
MAX_CANDIDATES = 1_500_000  # over the whole store, unless even the coarsest spread has more
# The numbers of Mins and of order sizes for each part, from which the finest that fits is taken.
SPREADS = ((256, 96), (128, 48), (64, 24), (40, 16), (28, 12), (20, 8))
BARRED = 1e60  # as the measure CHANGED of a candidate that may not be taken


@dataclass(frozen=True, eq=False)
class Block:
    """Parts whose tables are of one shape. The standing policies follow the table."""

    rows: Ints
    lows: Ints
    steps: Ints
    measures: Floats  # by part, candidate and measure


@dataclass(frozen=True, eq=False)
class Candidates:
    """Each part's policies, with shortages times the part's weight, and units times its price.

    The `standing` policies are any last proposal, and then any present policy.
    """

    items: Items
    standing: list[Levels]
    blocks: list[Block]

    @property
    def size(self) -> int:
        """How many candidates there are."""
        return sum(block.measures[..., 0].size for block in self.blocks)

    @property
    def width(self) -> int:
        """How many measures each has."""
        return int(self.blocks[0].measures.shape[-1])

    def best(self, prices: Floats) -> Ints:
        """Each part's cheapest candidate when the measures have these `prices`."""
        picks = np.empty(len(self.items), np.int64)
        for block in self.blocks:
            costs = block.measures.reshape(-1, self.width) @ prices
            picks[block.rows] = costs.reshape(len(block.rows), -1).argmin(axis=1)
        return picks

    def measures(self, picks: Ints) -> Floats:
        """The measures of the candidate that each part has in `picks`."""
        found = np.empty((len(picks), self.width))
        for block in self.blocks:
            found[block.rows] = block.measures[np.arange(len(block.rows)), picks[block.rows]]
        return found

    def policy(self, picks: Ints) -> tuple[Ints, Ints]:
        """The Min and the Max of the candidate that each part has in `picks`."""
        low, high = np.empty((2, len(picks)), np.int64)
        for block in self.blocks:
            rows, parts = block.rows, np.arange(len(block.rows))
            which_low, which_steps = np.divmod(picks[rows], block.steps.shape[1])
            low[rows] = block.lows[parts, which_low % block.lows.shape[1]]
            high[rows] = low[rows] + block.steps[parts, which_steps] * self.items.multiple[rows]
            for pick, levels in enumerate(
                self.standing, block.lows.shape[1] * block.steps.shape[1]
            ):
                same = rows[picks[rows] == pick]
                low[same], high[same] = levels.low[same], levels.high[same]
        return low, high


def highest_min(items: Items) -> Ints:
    """For each of the `items`, the Min beyond which more stock does next to nothing."""
    mean = items.mean * (items.longest_lead + items.review - 1)
    return spares_for(np.minimum(mean, MAX_PIPELINE), TOP_PROTECTION, items.vmr) + 1


def find_candidates(
    store: Store, cash: bool = False, max_order: Floats | None = None
) -> Candidates:
    """The policies to try in `store`: all for a slow part, and a spread for a fast one.

    They have the coming year's measures only if `cash` is true. No order size above `max_order`,
    or else the store's own, is tried unless the part's rules need it.
    """
    # A part with no demand is never ordered, so the size of its orders holds no stock.
    items, moves = store.items, store.items.mean > 0
    minimum, multiple = (np.where(moves, each, 1) for each in (items.minimum_order, items.multiple))
    items = replace(items, minimum_order=minimum, multiple=multiple)
    top, fewest = highest_min(items), items.min_steps
    most = np.ceil((store.max_order if max_order is None else max_order) / multiple).astype(
        np.int64
    )
    if store.ceiling:
        top, most = _within(top, store.ceiling.low), _within(most, store.ceiling.high // multiple)
    most = np.maximum(most, fewest)
    spread = next(
        (
            each
            for each in SPREADS
            # A part shares its table's shape with others up to twice as large each way.
            if 2 * np.minimum(top + 1, each[0]) @ np.minimum(most - fewest + 1, each[1])
            <= MAX_CANDIDATES
        ),
        SPREADS[-1],
    )
    standing = [each for each in (store.last, store.present) if each]
    extra = [_of_standing(store, each, cash) for each in standing]
    blocks, done = [], 0
    for rows in group_by_size(top + 1, (most + 1) * multiple, spread[0]):
        progress.report("Trying each Min and Max", done / len(items))
        these, done = store[rows], done + len(rows)
        lows = _lows(items[rows], top[rows], spread[0])
        steps = fewest[rows, None] + _spread(most[rows] - fewest[rows], spread[1])
        measures = np.hstack(
            [_of_table(these, items[rows], lows, steps, cash), *(e[rows, None] for e in extra)]
        )
        measures[..., :ON_HAND] *= these.weight[:, None, None]
        measures[..., [ON_HAND, CASH][: 1 + cash]] *= these.price[:, None, None]
        blocks.append(Block(rows, lows, steps, measures))
    return Candidates(items, standing, blocks)


def _within(reach: Ints, ceiling: Ints) -> Ints:
    """A table that would be mostly barred stops at its ceiling, and so is smaller and finer."""
    return np.where(2 * ceiling < reach, ceiling, reach)


def _of_table(store: Store, items: Items, lows: Ints, steps: Ints, cash: bool) -> Floats:
    """The measures of each Min with each Max, by part, candidate and measure.

    The long run is that of `items`, and what is bought this year keeps the `store`'s own rules.
    """
    spans = steps * items.multiple[:, None]
    measures = np.empty((*lows.shape, steps.shape[1], CASH + 2 * cash))
    measures[..., :CHANGED] = np.moveaxis(policy_table(items, lows, steps), 0, -1)
    barred = _passes_ceiling(store, lows.T[:, None], lows.T[:, None] + spans.T)
    barred = barred | (store.present.kept if store.present else False)
    measures[..., CHANGED] = np.where(barred, BARRED, 1).transpose(2, 0, 1)
    if cash:
        year = np.array([store.reviews_a_year])
        measures[..., CASH:] = np.moveaxis(
            purchase_table(*store.coming_year, lows, spans, year)[:, 0], 0, -1
        )
    return measures.reshape(len(lows), -1, CASH + 2 * cash)


def _of_standing(store: Store, levels: Levels, cash: bool) -> Floats:
    """The measures of a policy to which no change need be made, by part and measure."""
    low, high = np.maximum(levels.low, 0), np.maximum(levels.high, 0)
    barred = _passes_ceiling(store, low, high) | (levels.low < 0)
    if store.present:
        barred = np.where(store.present.kept, levels is not store.present, barred)
    measures = [*performance(store.items, low, high), BARRED * barred]
    if cash:
        measures += [
            *purchases(*store.coming_year, low, high, np.array([store.reviews_a_year]))[:, 0]
        ]
    return np.transpose(measures)


def _passes_ceiling(store: Store, low: Ints, high: Ints) -> Bools:
    """The parts are the last axis of `low` and `high`."""
    if not store.ceiling:
        return np.zeros(high.shape, bool)
    smallest = low + store.items.min_steps * store.items.multiple
    return (low > store.ceiling.low) | (high > np.maximum(store.ceiling.high, smallest))


def _spread(top: Ints, count: int) -> Ints:
    """From 0 to each `top`: every whole number at first, and then in growing strides.

    >>> _spread(np.array([3, 100]), 6).tolist()
    [[0, 1, 2, 3, 3, 3], [0, 2, 5, 15, 39, 100]]
    """
    count = min(count, int(top.max()) + 1)
    growing = np.rint((top[:, None] + 1.0) ** np.linspace(0, 1, count)).astype(np.int64) - 1
    every = np.minimum(np.arange(count), top[:, None])
    return np.where(top[:, None] < count, every, np.maximum(growing, every))


def _lows(items: Items, top: Ints, count: int) -> Ints:
    """Half are spread upwards from 0, and half over the likely demands in a lead time."""
    if top.max() < count:
        return _spread(top, count)
    mean = items.mean * (items.lead + items.review - 1)
    bottom = np.clip(mean - 2 * np.sqrt(mean * items.vmr), 0, top)[:, None]
    share = np.arange(1, count // 2 + 1) / (count // 2 + 1)
    # Lumpy demand has a long tail, in which the likely demands are those nearest the bottom.
    likely = np.rint(bottom + (top[:, None] - bottom) * share ** np.where(bottom > 0, 1, 2))
    return np.sort(np.hstack([_spread(top, count - count // 2), likely.astype(np.int64)]))
