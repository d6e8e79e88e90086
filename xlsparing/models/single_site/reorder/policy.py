"""What a Min and a Max give in the long run: the periodic-review (s, S) policy.

At a review, a part whose position is below its Min is ordered up to its Max. The position is
on hand + on order − waiting. The order arrives at the start of the period `lead` periods later.
Demand is independent from one period to the next, and what is short waits.

Just after a review, the position is j below Max for a share of the time in proportion to the
renewal density of demand at j. That allows exactly for demand that jumps past Min. With an order
multiple the same is done in whole multiples, and the position is even within one. That is exact
for Min = Max and for demand of one unit at a time, and otherwise close.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy import fft, special

from xlsparing.models.arrays import Floats, Ints
from xlsparing.models.demand.distribution import probability, shortage_table
from xlsparing.models.matrices import matmul

LINES_SHORT, UNITS_SHORT, ON_HAND, ORDERS = range(4)
MIN_DEMAND = 1e-7  # a period; less is lost in the rounding of the tables
_CELLS_AT_ONCE = 2_000_000
_ALIASING = 1e-12
_LEAD_EDGES = np.array([0, 0.1, 0.35, 0.65, 0.85, 0.95, 0.99, 1])
LEAD_CHANCES = np.diff(_LEAD_EDGES)


@dataclass(frozen=True, eq=False)
class Items:
    """Each part's demand in one period, and the rules of its orders. Times are whole periods.

    Where lead times vary, `leads` has each part's, in a row, with the chances LEAD_CHANCES.
    """

    mean: Floats
    vmr: Floats
    lead: Ints
    minimum_order: Ints
    multiple: Ints
    review: int = 1
    leads: Ints | None = None

    def __len__(self) -> int:
        return len(self.mean)

    def __getitem__(self, rows: Ints) -> "Items":
        rules = self.lead[rows], self.minimum_order[rows], self.multiple[rows]
        leads = None if self.leads is None else self.leads[rows]
        return Items(self.mean[rows], self.vmr[rows], *rules, self.review, leads)

    @property
    def longest_lead(self) -> Ints:
        """The longest lead time that is allowed for."""
        return self.lead if self.leads is None else self.leads[:, -1]

    @property
    def lines(self) -> Floats:
        """The chance that a period has any demand. A period's demand counts as one line."""
        return 1 - probability(self.mean, 0, self.vmr)

    @property
    def min_steps(self) -> Ints:
        """The fewest multiples between Min and Max at which every order is large enough."""
        return np.maximum(-(-self.minimum_order // self.multiple) - 1, 0)


def likely_leads(mean: Floats, variation: Floats) -> Ints:
    """Lead times of this `mean`, in periods, and coefficient of `variation`, for `Items.leads`.

    They are the means of slices of a gamma law, each rounded up as any lead time is.

    >>> likely_leads(np.array([3.0, 3.0]), np.array([0.0, 0.5])).tolist()
    [[3, 3, 3, 3, 3, 3, 3], [1, 2, 3, 4, 6, 7, 9]]
    """
    shape = np.maximum(variation, 1e-3)[:, None] ** -2.0
    slices = np.diff(special.gammainc(shape + 1, special.gammaincinv(shape, _LEAD_EDGES)))
    times = mean[:, None] * np.where(variation[:, None] > 0, slices / LEAD_CHANCES, 1)
    return np.asarray(np.maximum(np.ceil(times - 1e-9), 1), np.int64)


def order_quantity(
    position: Floats, low: Floats | Ints, high: Floats | Ints, items: Items
) -> Floats:
    """What a review orders: up to `high` (Max) if `position` is below `low` (Min), else nothing.

    The order is raised to the minimum order and the multiple of `items`.

    >>> items = Items(*np.ones((2, 3)), np.ones(3, int), np.array([1, 1, 8]), np.array([1, 5, 1]))
    >>> order_quantity(np.array([2, 1, 1]), np.full(3, 2), np.full(3, 7), items)
    array([ 0., 10.,  8.])
    """
    wanted = np.maximum(high - position, items.minimum_order)
    return np.where(position < low, np.ceil(wanted / items.multiple - 1e-9) * items.multiple, 0.0)


def performance(items: Items, low: Ints, high: Ints) -> Floats:
    """What a Min of `low` and a Max of `high` give each of the `items` in the long run.

    The rows are LINES_SHORT, UNITS_SHORT, ON_HAND and ORDERS, each a mean for a period. Poisson
    demand of 1 a period, replaced at once, leaves e⁻¹ of one unit on the shelf:

    >>> one = np.ones(1, int)
    >>> performance(Items(one * 1.0, one * 1.0, one, one, one), one, one)[ON_HAND].round(4)
    array([0.3679])
    """
    steps = np.maximum((high - low) // items.multiple, items.min_steps)
    found = np.empty((4, len(items)))
    for rows in group_by_size(low + 1, (steps + 1) * items.multiple, 1):
        found[:, rows] = policy_table(items[rows], low[rows, None], steps[rows, None])[..., 0, 0]
    # With no demand the shelf stays as it was filled.
    found[:, items.mean == 0] = 0
    found[ON_HAND] = np.where(items.mean == 0, high, found[ON_HAND])
    return found


def group_by_size(depth: Ints, width: Ints, copies: int) -> Iterator[Ints]:
    """Groups of parts with tables of about one size, few enough to be worked out together.

    A part's table runs over `depth` Mins and `width` positions above each. About `copies` Mins, and
    as many order sizes, are to be tried.
    """
    sizes = np.ceil(np.log2([depth, width])).astype(np.int64)
    kinds = sizes[0] * 64 + sizes[1]
    for kind in np.unique(kinds):
        rows = np.flatnonzero(kinds == kind)
        cells = 3 * depth[rows].max() + 3 * copies * width[rows].max() + 4 * copies**2
        count = max(_CELLS_AT_ONCE // int(cells), 1)
        yield from (rows[first : first + count] for first in range(0, len(rows), count))


def policy_table(items: Items, lows: Ints, steps: Ints) -> Floats:
    """The four measures of many policies, by measure, part, Min and Max.

    Each of the `items` has a row of `lows`, its Mins, and one of `steps`, the numbers of order
    multiples from Min to Max.
    """
    multiple, parts = items.multiple[:, None], np.arange(len(items))[:, None]
    width = int(((steps + 1) * multiple).max())
    at_position, jumps = _by_position(items, int(lows.max()) + width + int(multiple.max()) + 1)
    # The chance that a review's demand takes the position down by more than n multiples.
    edges = np.minimum(np.arange(steps.max() + 2) * multiple, jumps.shape[1] - 1)
    density = _renewal_density(-np.diff(jumps[parts, edges], axis=1) / multiple)
    below_max = steps[:, None, :] - (np.arange(width) // multiple)[:, :, None]
    reviews = density.cumsum(axis=1)[parts, steps]
    weight = density[parts[:, :, None], np.maximum(below_max, 0)] * (below_max >= 0)
    weight /= (reviews * multiple)[:, None, :]
    windows = np.lib.stride_tricks.sliding_window_view(at_position, width, axis=2)
    table = np.empty((4, *lows.shape, steps.shape[1]))
    table[:ORDERS] = matmul(windows[:, parts, lows], weight)
    table[ORDERS] = 1 / (items.review * reviews[:, None, :])
    return table


def _by_position(items: Items, levels: int) -> tuple[Floats, Floats]:
    """Lines short, units short and stock for each position after a review, and E(X − position)⁺.

    X is the demand between two reviews. The position serves the periods from `lead` to
    `lead + review − 1` after it. A line is short if demand by its end has passed the position.
    Orders do not overtake each other, so a lead time that varies gives a mixture of fixed ones.
    """
    if items.leads is not None and (items.leads != items.lead[:, None]).any():
        fixed = [
            _by_position(replace(items, lead=each, leads=None), levels) for each in items.leads.T
        ]
        return np.tensordot(LEAD_CHANCES, [found for found, _ in fixed], 1), fixed[0][1]
    mean, review = np.maximum(items.mean, MIN_DEMAND), items.review
    position = np.arange(levels)

    def law(periods: Ints | int) -> tuple[Floats, Floats]:
        total = mean * periods
        short = shortage_table(total[:, None], items.vmr[:, None], levels)[:, :, 0].T
        return short, np.maximum(total[:, None] - short.cumsum(axis=1) + short, 0)

    idle = probability(mean, 0, items.vmr)[:, None]
    found = np.zeros((3, len(items), levels))
    short_before, waiting_before = law(items.lead - 1)
    for period in range(review):
        short, waiting = law(items.lead + period)
        found[LINES_SHORT] += short - idle * short_before
        found[UNITS_SHORT] += waiting - waiting_before
        found[ON_HAND] += position - (mean * (items.lead + period))[:, None] + waiting
        short_before, waiting_before = short, waiting
    return np.maximum(found / review, 0), law(review)[1]


def _renewal_density(beyond: Floats) -> Floats:
    """The mean number of reviews spent at each total of demand, given P(demand > n) for each n.

    It is the power series of 1 / (1 − P(z)) = 1 / ((1 − z)·Σ P(demand > n) zⁿ), found on a circle
    inside the unit one, where that has no pole.

    >>> _renewal_density(np.array([[0.5, 0, 0]])).round(9)
    array([[2., 2., 2.]])
    """
    count = beyond.shape[1]
    size = fft.next_fast_len(4 * count, real=True)
    damping = _ALIASING ** (np.arange(count + 1) / size)
    series = np.diff(beyond, axis=1, prepend=0, append=0) * damping
    density = fft.irfft(1 / fft.rfft(series, size, axis=1), size, axis=1)[:, :count]
    return np.asarray(np.maximum(density / damping[:count], 0))
