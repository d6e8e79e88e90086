"""Plays recorded demand through a Min and a Max. It shares no formula with the model."""

from dataclasses import dataclass

import numpy as np

from xlsparing.models.arrays import Floats, Ints
from xlsparing.models.single_site.reorder.policy import (
    LINES_SHORT,
    ON_HAND,
    ORDERS,
    UNITS_SHORT,
    Items,
    order_quantity,
)


@dataclass(frozen=True, eq=False)
class Played:
    """The `measures` of `policy.performance`, and each part's units."""

    measures: Floats
    first_order: Floats  # placed before the first period
    ordered: Floats  # in all
    closing: Floats  # on the shelf after the last period


def replay(items: Items, low: Ints, high: Ints, demand: Floats, shelf: Floats | Ints) -> Played:
    """Play recorded `demand` through a Min of `low` and a Max of `high`.

    It starts from this `shelf` with nothing on order, and orders at once what is below its Min.
    `demand` has a row for each of the `items`, of which only the rules for ordering are used. In
    each period deliveries arrive, demand is served or waits, and then comes any review.

    >>> one = np.ones(1, int)
    >>> items = Items(one * 0.0, one * 1.0, one * 2, one, one)
    >>> played = replay(items, one, one * 2, np.array([[2.0, 1, 0, 1]]), one * 2)
    >>> (4 * played.measures).ravel(), played.ordered
    (array([1., 1., 1., 2.]), array([4.]))
    """
    count, periods = demand.shape
    parts, totals = np.arange(count), np.zeros((4, count))
    net, position = shelf.astype(float), shelf.astype(float)
    arriving = np.zeros((periods + 1, count))

    def review(period: int) -> Floats:
        ordered = order_quantity(position, low, high, items)
        totals[ORDERS] += ordered > 0
        position[:] += ordered
        arriving[np.minimum(period + items.lead, periods), parts] += ordered
        return ordered

    first = review(-1)
    for period, asked in enumerate(np.ascontiguousarray(demand.T)):
        net += arriving[period]
        short = asked - np.clip(net, 0, asked)
        totals[LINES_SHORT] += short > 1e-9
        totals[UNITS_SHORT] += short
        net -= asked
        position -= asked
        totals[ON_HAND] += np.maximum(net, 0)
        if (period + 1) % items.review == 0:
            review(period)
    return Played(totals / periods, first, arriving.sum(axis=0), np.maximum(net, 0))
