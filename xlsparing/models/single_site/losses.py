"""Each measure of a stock list as a sum of the parts' losses, and what one unit does to it.

A stock below zero is units that are owed.
"""

from typing import Literal

import numpy as np

from xlsparing.models.arrays import Floats, Ints
from xlsparing.models.demand import distribution
from xlsparing.models.single_site.grace import late_backorders

Measure = Literal["availability", "ebo", "fill_rate"]


def measure_from_loss(measure: Measure, loss: Floats | float) -> Floats:
    """The `measure` that a total `loss` gives.

    The loss is −ln A for availability, the backorders themselves, or 1 − the fill rate.

    >>> float(measure_from_loss("availability", np.log(2)))
    0.5
    """
    if measure == "availability":
        return np.asarray(np.exp(-np.asarray(loss)))
    return np.asarray(loss if measure == "ebo" else 1 - loss)


def backorder_loss(
    pipeline: Floats, stock: Floats | Ints, vmr: Floats, early: Floats | None = None
) -> Floats:
    """Each part's expected backorders, with any that are owed.

    E[(X − s)⁺], where s is `stock`, and X has the mean `pipeline` and variance-to-mean ratio `vmr`.
    With `early`, they are those of `late_backorders`.

    >>> backorder_loss(np.array([2.0, 2.0]), np.array([0, -3]), np.ones(2)).tolist()
    [2.0, 5.0]
    """
    ebo = late_backorders(pipeline, early, np.maximum(stock, 0), vmr)
    return np.asarray(ebo + np.maximum(-stock, 0))


def fill_rate_loss(pipeline: Floats, stock: Floats | Ints, vmr: Floats, weight: Floats) -> Floats:
    """The share of all demand that finds each part's shelf empty.

    w·P(X ≥ s), where w is `weight`, the part's share of all demand, s is `stock`, and X has the
    mean `pipeline` and variance-to-mean ratio `vmr`.

    >>> fill_rate_loss(np.ones(2), np.array([0, 1]), np.ones(2), np.full(2, 0.5)).round(3).tolist()
    [0.5, 0.316]
    """
    short = distribution.shortage(pipeline, np.maximum(stock - 1, 0), vmr)
    return np.asarray(weight * np.where(stock > 0, short, 1))


def backorders_saved(pipeline: Floats, stock: Ints, vmr: Floats) -> Floats:
    """The backorders that one more unit of each part removes.

    EBO(s) − EBO(s + 1) = P(X > s), with `pipeline`, `stock` and `vmr` as in `backorder_loss`. It
    is taken from the tail itself, since a difference of two small backorders loses digits.

    >>> backorders_saved(np.ones(2), np.array([-1, 0]), np.ones(2)).round(3).tolist()
    [1.0, 0.632]
    """
    return np.where(stock < 0, 1, distribution.shortage(pipeline, stock.clip(0), vmr))


def availability_with_each(losses: Floats, changed: Floats) -> Floats:
    """The fleet's availability if each part alone had its `changed` loss in place of its own.

    Aᵢ = exp(−`changed`ᵢ − Σ `losses`ⱼ), over all j but i. An infinite loss grounds the fleet.

    >>> availability_with_each(-np.log([0.5, 0.8]), np.zeros(2)).round(3).tolist()
    [0.8, 0.5]
    """
    grounds = losses == np.inf
    finite = np.where(grounds, 0, losses)
    others = np.exp(finite - finite.sum()) * (grounds.sum() == grounds)
    return np.asarray(others * np.exp(-changed))


def loss_along_steps(before: Floats, after: Floats, final: float) -> Floats:
    """The total loss before each of a run of purchases, and after the last, when it is `final`.

    `before` and `after` are the loss of the part that each step buys. The gains are summed from the
    end, Lₖ = final + Σ (beforeⱼ − afterⱼ) over j ≥ k, so an infinite loss spoils no later total.

    >>> loss_along_steps(np.array([np.inf, 3]), np.array([3.0, 1]), 1.5).tolist()
    [inf, 3.5, 1.5]
    """
    gain = before - np.where(after < np.inf, after, 0)
    return np.cumsum(np.append(gain, final)[::-1])[::-1]
