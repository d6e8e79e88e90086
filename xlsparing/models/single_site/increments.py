"""Lists the units that could be bought, one row a unit, with what each one gains.

The unit that raises a stock from s to s + 1 removes P(X > s) backorders. Those chances come
from the recurrence of the probabilities, which is many times cheaper than an incomplete gamma
or beta function for each.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from xlsparing.models.arrays import Floats, Ints
from xlsparing.models.demand import distribution
from xlsparing.models.single_site.problem import StockingProblem

NEGLIGIBLE = 1e-12  # a unit that gains no more than this is never bought
MAX_UNITS = 20_000_000

# Subtraction loses digits as the tail thins, so start afresh each time that it has thinned so much.
_RESTART = 1e-4
_MANY_PARTS = 400  # above this, a level at a time; below it, a block of levels at a time
_BLOCK_CELLS = 500_000


class TooManyIncrementsError(Exception):
    """The list would pass the room allowed for it."""


@dataclass(frozen=True)
class Increments:
    """Units that could be bought. Parts are mixed, but each one's are in rising order of level."""

    part: Ints
    level: Ints  # the part's stock once this unit is bought
    ebo_reduction: Floats  # backorders removed
    log_availability_gain: Floats | None  # infinite while the part grounds the fleet

    def __len__(self) -> int:
        return self.part.size

    def __getitem__(self, rows: Ints | slice) -> "Increments":
        log_availability_gain = (
            None if self.log_availability_gain is None else self.log_availability_gain[rows]
        )
        return Increments(
            self.part[rows], self.level[rows], self.ebo_reduction[rows], log_availability_gain
        )

    def gain(self, problem: StockingProblem) -> Floats:
        """How far each unit lowers the loss of `problem`."""
        by_backorders = problem.objective == "backorders"
        return (
            self.ebo_reduction
            if by_backorders or self.log_availability_gain is None
            else self.log_availability_gain
        )


def join_increments(problem: StockingProblem, lists: Sequence[Increments]) -> Increments:
    """Several `lists` of units of the same `problem`, one after another."""
    lists = [units for units in lists if len(units)]
    if len(lists) == 1:
        return lists[0]
    whole, real = np.empty(0, np.int64), np.empty(0)
    log_gains = [
        units.log_availability_gain for units in lists if units.log_availability_gain is not None
    ]
    return Increments(
        np.concatenate([whole, *(units.part for units in lists)]),
        np.concatenate([whole, *(units.level for units in lists)]),
        np.concatenate([real, *(units.ebo_reduction for units in lists)]),
        None if problem.aircraft is None else np.concatenate([real, *log_gains]),
    )


def increments_above(
    problem: StockingProblem, stock: Floats, least_gain: Floats, room: int
) -> Increments:
    """Every unit of `problem` above `stock` that gains more than its part's `least_gain`.

    Raises TooManyIncrementsError if there are more than `room`.
    """
    found: list[Increments] = []
    rows = np.flatnonzero((stock < problem.max_stock) & (least_gain < np.inf))
    if problem.multiple is not None or problem.early is not None:
        multiple = np.ones(stock.size) if problem.multiple is None else problem.multiple
        packed = multiple[rows] > 1
        if problem.early is not None:  # the recurrence does not hold, so these are packs of one
            packed |= problem.early[rows] > 0
        for units in _list_packs(problem, multiple, rows[packed], stock, least_gain):
            found.append(units)
            if (room := room - len(units)) < 0:
                raise TooManyIncrementsError
        rows = rows[~packed]
    while rows.size:
        front = _front_at(problem, rows, stock[rows])
        wanted = _min_ebo_reduction(problem, front, least_gain[rows])
        front = replace(front, least_tail=np.maximum(wanted, front.tail * _RESTART))
        first = len(found)
        for units in _list_by_level(problem, front):
            if problem.objective == "availability":
                units = units[np.flatnonzero(units.gain(problem) > least_gain[units.part])]
            found.append(units)
            if (room := room - len(units)) < 0:
                raise TooManyIncrementsError
        rows = rows[front.least_tail > wanted]
        if rows.size:
            before, stock = stock, stock.copy()
            for units in found[first:]:
                stock[units.part] = units.level  # of repeated parts, the last and highest stays
            rows = rows[(stock[rows] > before[rows]) & (stock[rows] < problem.max_stock[rows])]
    return join_increments(problem, found)


def _list_packs(
    problem: StockingProblem, multiple: Floats, rows: Ints, stock: Floats, least_gain: Floats
) -> Iterator[Increments]:
    """A pack gains what its units do together, so packs too gain less and less."""
    start, width = stock[rows], 1
    while rows.size:
        width = max(1, min(3 * width, _BLOCK_CELLS // rows.size))
        level = start[:, None] + multiple[rows, None] * np.arange(width + 1)
        ebo = problem.backorders_at(rows[:, None], level)
        headroom = None
        if problem.aircraft is not None:
            headroom = (problem.aircraft * problem.qpa[rows, None] - ebo[:, :-1]).ravel()
        # Rounding must not let a later pack seem to gain more, or any to gain nothing.
        reduction = np.maximum(np.minimum.accumulate(-np.diff(ebo), axis=1), 1e-300).ravel()
        part, after = np.repeat(rows, width), level[:, 1:].ravel()
        packs = _units(problem, part, after.astype(np.int64), reduction, headroom)
        wanted = (packs.gain(problem) > least_gain[part]) & (after <= problem.max_stock[part])
        wanted = np.logical_and.accumulate(wanted.reshape(-1, width), axis=1)
        yield packs[np.flatnonzero(wanted)]
        rows, start = rows[wanted[:, -1]], level[wanted[:, -1], -1]


@dataclass(frozen=True)
class _Front:
    """The parts still being listed, each at the level that it has reached."""

    part: Ints
    level: Ints
    mean: Floats
    mass: Floats  # P(X = level)
    tail: Floats  # P(X > level)
    least_tail: Floats  # the part's list ends when the tail falls to this
    vmr: Floats | None  # None when all are Poisson
    max_stock: Floats | None  # None when none has a maximum
    headroom: Floats | None  # installed quantity less backorders; None without aircraft

    def only(self, rows: Ints) -> "_Front":
        return _Front(*(None if each is None else each.take(rows) for each in vars(self).values()))  # type: ignore[arg-type]


def _front_at(problem: StockingProblem, rows: Ints, stock: Floats) -> _Front:
    mean, vmr, max_stock = problem.pipeline[rows], problem.vmr[rows], problem.max_stock[rows]
    mass, tail = distribution.start_recurrence(mean, stock, vmr)
    headroom = None
    if problem.aircraft is not None:
        headroom = problem.aircraft * problem.qpa[rows] - distribution.backorders(mean, stock, vmr)
    return _Front(
        rows, stock.astype(np.int64), mean, mass, tail, tail,
        vmr if (vmr > 1).any() else None, max_stock if max_stock.min() < np.inf else None, headroom,
    )  # fmt: skip


def _min_ebo_reduction(problem: StockingProblem, front: _Front, least_gain: Floats) -> Floats:
    """No unit that removes fewer backorders than this can gain `least_gain`."""
    if problem.objective == "backorders" or front.headroom is None:
        return least_gain
    with np.errstate(over="ignore"):
        return front.headroom * np.expm1(least_gain / problem.qpa[front.part])


def _list_by_level(problem: StockingProblem, front: _Front) -> Iterator[Increments]:
    """List each part's units until its tail falls to `least_tail`."""
    front = _unfinished(front)
    if (
        front.part.size > _MANY_PARTS
        and (faint := front.mass < distribution.MIN_RECURRENCE_MASS).any()
    ):
        yield from _list_in_blocks(problem, front.only(np.flatnonzero(faint)))
        front = front.only(np.flatnonzero(~faint))
    while front.part.size > _MANY_PARTS:
        level, headroom = front.level + 1, front.headroom
        yield _units(problem, front.part, level, front.tail, headroom)
        mass = front.mass * distribution.probability_ratio(front.mean, level, front.vmr)
        headroom = None if headroom is None else headroom + front.tail
        front = replace(front, level=level, mass=mass, tail=front.tail - mass, headroom=headroom)
        front = _unfinished(front)
    yield from _list_in_blocks(problem, front)


def _list_in_blocks(problem: StockingProblem, front: _Front) -> Iterator[Increments]:
    width = 8
    while front.part.size:
        width = max(1, min(3 * width, _BLOCK_CELLS // front.part.size))
        level = front.level[:, None] + np.arange(1, width + 1)
        mass = distribution.continue_recurrence(front.mean, level, front.vmr, front.mass)
        tail = np.subtract.accumulate(np.column_stack([front.tail, mass]), axis=1)
        wanted = tail[:, :-1] > front.least_tail[:, None]
        if front.max_stock is not None:
            wanted &= level <= front.max_stock[:, None]
        part, before, after = np.repeat(front.part, wanted.sum(axis=1)), None, None
        if front.headroom is not None:
            headroom = np.cumsum(np.column_stack([front.headroom, tail[:, :-1]]), axis=1)
            before, after = headroom[:, :-1][wanted], headroom[:, -1]
        yield _units(problem, part, level[wanted], tail[:, :-1][wanted], before)
        front = _unfinished(
            replace(front, level=level[:, -1], mass=mass[:, -1], tail=tail[:, -1], headroom=after)
        )


def _unfinished(front: _Front) -> _Front:
    going = front.tail > front.least_tail
    if front.max_stock is not None:
        going &= front.level < front.max_stock
    return front if going.all() else front.only(np.flatnonzero(going))


def _units(
    problem: StockingProblem,
    part: Ints,
    level: Ints,
    ebo_reduction: Floats,
    headroom: Floats | None,
) -> Increments:
    if headroom is None:
        return Increments(part, level, ebo_reduction, None)
    with np.errstate(divide="ignore"):
        log_availability_gain = problem.qpa[part] * np.log1p(
            ebo_reduction / np.maximum(headroom, 0.0)
        )
    return Increments(part, level, ebo_reduction, log_availability_gain)
