"""What a Min and a Max will buy in the reviews to come, from the stock position as it is.

Let D(t) be the demand of t reviews, and let the position start m above Min. The first order comes
at the review t at which D(t) first passes m, with the chance f(t). It leaves the position g above
Min, and all starts afresh. So the units bought in h reviews are

    C(m, h) = E(D(h) − m)⁺ + Σ f(t)·A(h − t),    A(k) = g − E D(k) + C(g, k),

where A(k) is the mean height above Min, k reviews after an order. The number of orders is likewise
N(m, h) = Σ f(t)·(1 + N(g, h − t)). That is exact, but for a minimum
order or a multiple: g then varies a little, and is taken after a demand of the usual size.
"""

from dataclasses import replace

import numpy as np

from xlsparing.models.arrays import Floats, Ints
from xlsparing.models.demand.distribution import shortage_table
from xlsparing.models.matrices import matmul
from xlsparing.models.single_site.reorder.policy import (
    MIN_DEMAND,
    Items,
    group_by_size,
    order_quantity,
)

MAX_REVIEWS = 52  # more are taken several at a time
_TAIL = 20  # demand that is so far beyond its mean is left out


def purchases(items: Items, position: Floats, low: Ints, high: Ints, reviews: Ints) -> Floats:
    """The mean units bought and orders placed, by number of `reviews` and part.

    The `items` have a Min of `low` and a Max of `high`. One whose `position` is below its Min is
    ordered at once, which is review 0. Here that is 3 units, and then each 2 are replaced:

    >>> one = np.ones(1, int)
    >>> items = Items(one * 2.0, one * 1.0, one, one, one)
    >>> purchases(items, one * 1.0, one * 4, one * 4, np.array([0, 1, 12]))[0].T.round(6)
    array([[ 3.,  5., 27.]])
    """
    table = purchase_table(items, position, low[:, None], (high - low)[:, None], reviews)
    return table[..., 0, 0]


def purchase_table(
    items: Items, position: Floats, lows: Ints, spans: Ints, reviews: Ints
) -> Floats:
    """The same for many policies, by measure, number of `reviews`, part, Min and Max.

    Each of the `items` has a `position`, a row of Mins in `lows`, and `spans` from Min to Max.
    """
    count = int(min(reviews.max(), MAX_REVIEWS))
    stride = reviews.max() / count
    times = np.rint(reviews / stride).astype(np.int64)
    stepped = replace(items, mean=np.maximum(items.mean, MIN_DEMAND) * items.review * stride)
    low, span = lows.T[:, None], spans.T[None]  # parts last, as `order_quantity` has them
    now = order_quantity(position, low, low + span, items).transpose(2, 0, 1)
    usual = np.maximum(np.rint(stepped.mean / stepped.lines), 1)
    landing = (order_quantity(-usual, 0 * span, span, items) - usual)[0].T
    heights = np.hstack([np.maximum(position[:, None] - lows, 0), landing]).astype(np.int64)
    total = stepped.mean * count
    # A negative binomial's tail falls by a factor of e in about every vmr units.
    likely = total + _TAIL * (np.sqrt(total * items.vmr) / 2 + items.vmr)
    reach = np.minimum(heights.max(axis=1), likely)
    found = np.empty((2, len(times), *now.shape))
    for rows in group_by_size(
        reach.astype(np.int64) + 1, np.full(len(items), count), lows.shape[1]
    ):
        levels = int(reach[rows].max()) + 1
        from_stock, from_order = _later(stepped[rows], heights[rows], lows.shape[1], levels, times)
        found[:, :, rows] = np.where(now[rows] > 0, from_order[..., None, :], from_stock)
    return np.asarray(np.array([now, now > 0])[:, None] + found * (items.mean > 0)[:, None, None])


def _later(
    items: Items, heights: Ints, mins: int, levels: int, times: Ints
) -> tuple[Floats, Floats]:
    """C and N at these `times`: by part, Min and Max from today, and by Max from an order.

    Each part's `heights` are m for so many `mins`, and then g for each Max.
    """
    count, parts = int(times.max()), np.arange(len(items))[:, None]
    within, at = heights < levels, np.minimum(heights, levels - 1)
    passed, beyond = np.zeros((2, count + 1, *heights.shape))
    for time in range(1, count + 1):
        total = items.mean[:, None] * time
        short = shortage_table(total, items.vmr[:, None], levels)[:, :, 0].T
        passed[time] = short[parts, at] * within
        beyond[time] = np.maximum(total - (short.cumsum(axis=1) - short)[parts, at], 0) * within
    first = np.diff(passed, axis=0, prepend=0)
    # What is still to come after an order, by reviews left: the height A, and 1 + N.
    after = np.ones((2, *beyond[:, :, mins:].shape))
    after[0] = heights[:, mins:] - items.mean[:, None] * np.arange(count + 1)[:, None, None]
    from_order = np.array([beyond[:, :, mins:], np.zeros_like(after[0])])
    for time in range(1, count + 1):
        from_order[:, time] += (first[time:0:-1, :, mins:] * after[:, :time]).sum(axis=1)
        after[:, time] += from_order[:, time]
    from_stock = np.stack(
        [
            matmul(
                first[time::-1, :, :mins].transpose(1, 2, 0), after[:, : time + 1].swapaxes(1, 2)
            )
            for time in times
        ],
        axis=1,
    )
    from_stock[0] += beyond[times, :, :mins, None]
    return np.maximum(from_stock, 0), np.maximum(from_order[:, times], 0)
