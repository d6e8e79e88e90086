"""Bounds on backorders when a pipeline is known only to lie in a range.

Let θ be the pipeline's variance-to-mean ratio less 1, and B its backorders. Three facts are used,
which docs/methods/network-bound.md derives:

    1. At a fixed θ, E B is increasing and convex in the mean, so it lies above its tangents.
    2. At a fixed θ, the excess of B, its variance less its mean, is increasing in the mean.
    3. At a fixed mean, E B and E B(B − 1) are increasing in θ.

Backorders need not rise with the mean at a fixed excess, so it is θ that is bounded.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from xlsparing.models.arrays import Floats
from xlsparing.models.demand import distribution

TINY = 1e-100
_WIDE = 200  # a table with so many columns is quicker level by level


@dataclass(frozen=True, eq=False)
class Range:
    """The least and most of a count's mean, and of its excess: its variance less its mean."""

    low: Floats
    high: Floats
    excess_low: Floats
    excess_high: Floats

    @classmethod
    def exactly(cls, mean: Floats, excess: Floats) -> "Range":
        """The range that holds only this `mean` and `excess`."""
        return cls(mean, mean, excess, excess)

    def map(self, change: Callable[[Floats], Floats]) -> "Range":
        """The same `change` to all four arrays."""
        return Range(*(change(each) for each in vars(self).values()))

    def merge(self, reduce: Callable[[np.ufunc, Floats], Floats]) -> "Range":
        """A range that covers several, which `reduce` gathers with a minimum or a maximum."""
        pairs = zip((np.minimum, np.maximum) * 2, vars(self).values(), strict=True)
        return Range(*(reduce(extreme, each) for extreme, each in pairs))

    def __add__(self, other: "Range") -> "Range":
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Range(*(mine + theirs for mine, theirs in pairs))

    def share(self, fraction: Floats, batching: Floats) -> "Range":
        """The range of a binomial share, `fraction`, of this count.

        Its excess is `fraction`² × excess + `batching` × mean, as in `Echelons.owed_excess`.
        """
        low, high = fraction**2 * self.excess_low, fraction**2 * self.excess_high
        if batching.any():
            ends = batching * self.low, batching * self.high
            low, high = (
                np.maximum(low + np.minimum(*ends), 0),
                np.maximum(high + np.maximum(*ends), 0),
            )
        return Range(fraction * self.low, fraction * self.high, low, high)

    @property
    def vmr_low(self) -> Floats:
        """The least variance-to-mean ratio in the range."""
        return 1 + self.excess_low / np.maximum(self.high, TINY)

    @property
    def vmr_high(self) -> Floats:
        """The greatest variance-to-mean ratio in the range, up to MAX_VMR."""
        return np.minimum(1 + self.excess_high / np.maximum(self.low, TINY), distribution.MAX_VMR)


def backorder_table(mean: Floats, vmr: Floats, levels: int) -> Floats:
    """Backorders for this `mean` and `vmr` at each stock below `levels`, a new first axis."""
    return _running_down(mean, _shortage(mean, vmr, levels))


def tangent_table(mean: Floats, vmr: Floats, levels: int) -> tuple[Floats, Floats]:
    """Backorders at each stock below `levels`, and their derivative in the `mean` at a fixed `vmr`.

    The stocks are a new first axis. No mean may be 0.

    >>> tangent_table(np.array([2.0]), np.array([1.0]), 3)[1].ravel().round(4)
    array([1.    , 0.8647, 0.594 ])
    """
    spread = np.maximum(vmr - 1, TINY)
    shortage = _shortage(mean, vmr, levels)
    count = np.arange(levels).reshape(-1, *[1] * mean.ndim)
    falls = _running_down(np.log1p(spread) / spread, 1 / (mean + spread * count), least=-np.inf)
    mass = -np.diff(shortage, axis=0, prepend=1.0)  # `falls` is minus the derivative of its log
    at_most = _running_down(np.zeros_like(mean), mass * falls, least=-np.inf) - mass * falls
    slope = _running_down(np.ones_like(mean), -at_most)
    return _running_down(mean, shortage), np.minimum(slope, 1)


def shortfall_table(pipeline: Range, levels: int, poisson: bool) -> Range:
    """The range of the backorders of `pipeline` at each stock below `levels`, a new first axis.

    With `poisson` their excess is taken to be 0, as METRIC does.
    """

    def moments(mean: Floats, vmr: Floats) -> tuple[Floats, Floats]:
        first = backorder_table(mean, vmr, levels + 1)
        return first[:-1], _running_down(mean * (mean + vmr - 1), 2 * first[1:])  # E[B(B − 1)]

    low, second = moments(pipeline.low, pipeline.vmr_low)
    high, excess_low = low.copy(), np.maximum(second - low**2, 0)
    excess_high = excess_low.copy()
    wide = (pipeline.low < pipeline.high) | (pipeline.excess_low < pipeline.excess_high)
    if wide.any():
        these = pipeline.map(lambda each: each[wide])
        high[:, wide], most = moments(these.high, these.vmr_high)
        widest = backorder_table(these.low, these.vmr_high, levels)
        narrowest = backorder_table(these.high, these.vmr_low, levels)
        excess_low[:, wide] = np.maximum(second[:, wide] - widest**2, 0)
        excess_high[:, wide] = np.maximum(most - narrowest**2, 0)
    return Range(low, high, excess_low * (not poisson), excess_high * (not poisson))


def _shortage(mean: Floats, vmr: Floats, levels: int) -> Floats:
    table = distribution.shortage_table(mean.reshape(1, -1), vmr.reshape(1, -1), levels)
    return table.reshape(levels, *mean.shape)


def _running_down(start: Floats, steps: Floats, least: float = 0.0) -> Floats:
    """`start` less none, one, two… of the `steps`, and never below `least`."""
    table = np.empty_like(steps)
    table[0] = start
    if start.size < _WIDE:
        table[1:] = steps[:-1]
        np.subtract.accumulate(table, out=table)
    else:
        for level in range(1, len(steps)):
            np.subtract(table[level - 1], steps[level - 1], out=table[level])
    return np.maximum(table, least, out=table)
