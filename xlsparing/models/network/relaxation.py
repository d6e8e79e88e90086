"""A lower bound on spend + rate × backorders, over a set of plans for one family.

That set is a *node*. It fixes the depot stock of the line-replaceable unit, and allows each
sub-assembly some of its *ways* (see `subtrees`). A *wait* is the mean number of units held up for
want of a sub-assembly. The bound takes three steps, each of which can only lower the total:

    1. Give each of the unit's pipelines the least variance-to-mean ratio in the node, since
       backorders rise with that ratio.
    2. Replace the backorders by a tangent in the pipeline's mean, in which they are convex. Each
       wait then has a price, so the sub-assemblies can be stocked one at a time.
    3. Let each base pick its own depot way for each sub-assembly, and split that way's cost
       between the bases (Lagrangian decomposition). The bases can then be solved one at a time.

The bound holds wherever the tangents are taken, and however the costs are split; those choices only
make it tighter. docs/methods/network-bound.md has the inequalities, their proofs and the sources.
"""

from dataclasses import dataclass, fields, replace
from functools import cached_property, reduce

import numpy as np

from xlsparing.models.arrays import Bools, Floats, Ints, concatenate_ranges
from xlsparing.models.demand import distribution
from xlsparing.models.network import subtrees
from xlsparing.models.network.increments import NEGLIGIBLE
from xlsparing.models.network.intervals import TINY, Range, backorder_table, tangent_table
from xlsparing.models.network.metric import Echelons
from xlsparing.models.network.structure import reduce_runs
from xlsparing.models.network.subtrees import Ways

_MIXED = 0.7  # the steep line's weight in its mean with the next higher stock's tangent
_NEVER = 1e200  # the total of a stock that does not exist
_LEAST_MEAN = 1e-7  # a tangent is taken no nearer to 0, where its slope would lose its digits


@dataclass(frozen=True, eq=False)
class Families:
    """Line-replaceable units, and their sub-assemblies' ways. Weights include the rate."""

    units: Echelons
    ways: Ways
    family: Ints  # of each way
    top: int  # a depot stock above it is taken as ample
    depot_limit: Ints  # the highest depot stock of each unit, which stands for all above it

    @cached_property
    def longest_wait(self) -> Floats:
        """By way and base: the longest wait with any choice at that base."""
        return np.asarray(self.ways.base.high.max(axis=0))

    @cached_property
    def useful(self) -> Bools:
        """By base choice and way: whether it can be the best at any price that a wait may have.

        No price is above the unit's weight, and a lower one never favours a dearer choice.
        """
        cost = self.ways.base_cost
        total = cost + self.units.weight[self.family, 1:] * self.ways.base.low
        best = total.argmin(axis=0)[None]
        cheaper = cost < np.take_along_axis(cost, best, axis=0)
        return np.asarray((cheaper | (np.arange(len(cost))[:, None, None] == best)).any(axis=2))


@dataclass(frozen=True, eq=False)
class Nodes:
    """Sets of plans. `ways` lists those allowed, node after node, and `sizes` counts them."""

    family: Ints
    stock: Ints  # of the unit at the depot
    cost: Floats  # of that
    exact: Floats  # 0 if that stock stands for all higher ones too, and otherwise 1
    waits: Floats  # at the depot and each base, where the tangents are taken
    bound: Floats  # no plan in the node has a lower total
    sizes: Ints
    ways: Ints

    def __len__(self) -> int:
        return len(self.family)

    def __getitem__(self, nodes: Ints) -> "Nodes":
        places = concatenate_ranges((np.cumsum(self.sizes) - self.sizes)[nodes], self.sizes[nodes])
        own = {f.name: getattr(self, f.name)[nodes] for f in fields(self) if f.name != "ways"}
        return Nodes(**own, ways=self.ways[places])

    @cached_property
    def node(self) -> Ints:
        """The node of each entry in `ways`."""
        return np.repeat(np.arange(len(self)), self.sizes)

    def keep_ways(self, kept: Bools) -> "Nodes":
        """These nodes with only the entries of `ways` that are `kept`."""
        sizes = np.bincount(self.node[kept], minlength=len(self))
        return replace(self, sizes=sizes, ways=self.ways[kept])

    def groups(self, part: Ints) -> tuple[Ints, Ints, Ints]:
        """Entries go in groups by node and `part`.

        Gives each group's first entry, each entry's group, and each node's first group.
        """
        starts = (np.diff(self.node, prepend=-1) != 0) | (np.diff(part[self.ways], prepend=-1) != 0)
        first = np.flatnonzero(starts)
        return first, np.cumsum(starts) - 1, np.flatnonzero(np.diff(self.node[first], prepend=-1))


def join_nodes(several: list[Nodes]) -> Nodes:
    """`several` lists of nodes as one."""
    names = [each.name for each in fields(Nodes)]
    return Nodes(*(np.concatenate([getattr(each, name) for each in several]) for name in names))


def argmin_by_group(values: Floats, first: Ints, group: Ints) -> Ints:
    """The index of the least of the `values` in each group.

    Groups are consecutive. `first` is the index at which each starts, and `group` that of each
    value.
    """
    found = np.flatnonzero(values == np.minimum.reduceat(values, first)[group])
    return found[np.flatnonzero(np.diff(group[found], prepend=-1))]


class Relaxation:
    """The tangents that bound these `nodes` of `families`.

    Arrays are by the unit's base stock, node or entry, and base. An entry is a way in a node.

    Each base stock has its own tangent, but waits are priced at only three slopes. The *likeliest*
    stock, the best at the tangent point, has its own. Lower stocks take that of the next one down,
    which is no steeper than theirs. Higher stocks have nearly flat tangents, which would make long
    waits free. But where one of them is best, so is this line a lower bound:

        total ≥ best total at the tangent point + steep × (pipeline − tangent point)

    Here `steep` is the likeliest stock's slope, or the cost of a unit if that is less. A weighted
    mean of two lower bounds is a lower bound, so the line is averaged with the flat tangents.
    """

    def __init__(self, families: Families, nodes: Nodes) -> None:
        self.families, self.nodes, ways = families, nodes, families.ways
        self.first, self.group, self.first_group = nodes.groups(ways.part)
        units = families.units[nodes.family]
        waiting = ways.depot.merge(lambda extreme, each: self._over(extreme, each[nodes.ways]))
        longest = self._over(np.maximum, families.longest_wait.take(nodes.ways, axis=0))
        # The range of each base's pipeline, for its least variance-to-mean ratio.
        depot = subtrees.depot_shortfall(units, waiting, nodes.stock, nodes.exact, families.top)
        pipeline = subtrees.base_pipelines(units, depot)
        pipeline = replace(pipeline, high=pipeline.high + longest)
        # By the depot's tangent, a base's mean is at least fixed + passed_on × depot wait + wait.
        depot_wait = np.clip(nodes.waits[:, 0], waiting.low, waiting.high)
        owed, passed_on = self._at_depot(units, waiting, depot_wait)
        self.passed_on = units.owed[:, 1:] * passed_on[:, None]
        fixed = units.mean[:, 1:] + units.owed[:, 1:] * owed[:, None]
        at = fixed + self.passed_on * depot_wait[:, None] + np.minimum(nodes.waits[:, 1:], longest)
        at = np.maximum(at, _LEAST_MEAN)
        # The tangent at `at` for each base stock, and the three slopes that waits are priced at.
        levels = _levels(units, at, pipeline.vmr_low) + 1
        level, self.cost, exact = subtrees.base_levels(units, levels)
        ebo, slope = (
            subtrees.at_levels(units, table, level) * (exact * units.weight[:, 1:])
            for table in tangent_table(at, pipeline.vmr_low, levels)
        )
        self.intercept = ebo + slope * (fixed - at)
        likeliest = (self.cost + ebo).argmin(axis=0)
        self.offset = (np.arange(len(ebo))[:, None, None] - likeliest).astype(float)
        self.offset[1:][level[1:] == level[:-1]] = np.nan  # a maximum repeats the stock before
        near = np.clip(likeliest + np.arange(-1, 2)[:, None, None], 0, len(ebo) - 1)
        self.slope = np.take_along_axis(slope, near, axis=0)
        # The steep line, and the slope that it gives the higher stocks.
        self.ebo, self.wait_at_tangent = ebo, at - fixed
        self.steep = np.minimum((units.price - units.move_cost).clip(0)[:, None], self.slope[1])
        flat, margin = (
            self.slope[2],
            np.diff(np.take_along_axis(self.cost + ebo, near[1:], 0), axis=0)[0],
        )
        self.mixed = _MIXED * ((self.steep - flat) * (pipeline.high - at) > margin)
        self.slope[2] = np.minimum(flat + self.mixed * (self.steep - flat), self.steep)
        # Any shares of the depot's costs that add up to 1 would give a bound.
        harm = np.sqrt(self.slope[1]) * units.demand[:, 1:] + TINY
        self.shares = harm / harm.sum(axis=1, keepdims=True)
        self.work = at.shape[1] * (3 * len(nodes.ways) + 4 * levels * len(nodes))

    def _over(self, extreme: np.ufunc, values: Floats) -> Floats:
        """Each node's sum, over its sub-assemblies, of the `extreme` of their entries."""
        return np.asarray(
            np.add.reduceat(reduce_runs(extreme, values, self.first), self.first_group)
        )

    def _at_depot(self, units: Echelons, waiting: Range, wait: Floats) -> tuple[Floats, Floats]:
        """The intercept and slope of a tangent to the depot's backorders at this `wait`."""
        own, nodes = Range.exactly(units.mean[:, 0], units.excess[:, 0]), self.nodes
        at = np.maximum(own.low + wait, _LEAST_MEAN)
        level = np.minimum(nodes.stock, self.families.top).astype(np.intp)
        exact = nodes.exact * (nodes.stock == level)
        tables = tangent_table(at, (own + waiting).vmr_low, int(level.max()) + 1)
        ebo, slope = (table[level, np.arange(len(nodes))] * exact for table in tables)
        return ebo + slope * (own.low - at), slope

    def _waits(self, scale: float) -> Floats:
        """By slope: the least that each entry's base stock and waits cost."""
        families, ways, sizes = self.families, self.families.ways, self.nodes.sizes
        rows = self.nodes.ways
        price = np.repeat(scale * self.slope, sizes, axis=1)
        least = price * ways.base.low[0].take(rows, axis=0)
        least += ways.base_cost[0].take(rows, axis=0)
        for choice, useful in enumerate(families.useful[1:, rows], 1):
            if 2 * len(some := np.flatnonzero(useful)) > len(rows):  # quicker than to pick them out
                total = price * ways.base.low[choice].take(rows, axis=0)
                total += ways.base_cost[choice].take(rows, axis=0)
                np.minimum(least, total, out=least)
            elif len(some):
                total = price.take(some, axis=1)
                total *= ways.base.low[choice].take(rows[some], axis=0)
                total += ways.base_cost[choice].take(rows[some], axis=0)
                least[:, some] = np.minimum(least.take(some, axis=1), total, out=total)
        price *= np.repeat(self.passed_on, sizes, axis=0) * ways.depot.low[rows, None]
        least += price
        return np.asarray(least)

    def _charges(self, likely: Floats) -> tuple[Floats, Floats]:
        """What each node's depot costs, and what each base is charged for each entry.

        An entry's charges add up to its depot cost less a constant of its group, which is in the
        node's cost. So a plan whose bases all pick the same entries pays just what those cost.
        """
        total = self.families.ways.depot_cost[self.nodes.ways] + likely.sum(axis=1)
        least = np.minimum.reduceat(total, self.first)
        charge = self.shares[self.nodes.node] * (total - least[self.group])[:, None] - likely
        return self.nodes.cost + np.add.reduceat(least, self.first_group), charge

    def _totals(self, entries: Floats, scale: float) -> tuple[Floats, Floats]:
        """By slope: the least of the charged `entries` in each group, and the nodes' totals."""
        least = reduce_runs(np.minimum, entries, self.first, axis=1)
        totals, own = (
            np.add.reduceat(least, self.first_group, axis=1),
            self.cost + scale * self.intercept,
        )
        lower, same, next_up, higher = (
            np.where(which, own, _NEVER).min(axis=0)
            for which in (self.offset < 0, self.offset == 0, self.offset == 1, self.offset > 1)
        )
        line = (self.cost + scale * self.ebo).min(
            axis=0
        ) - scale * self.steep * self.wait_at_tangent
        next_up, higher = (
            np.where(each < _NEVER, each + share * (line - each), _NEVER)
            for each, share in (
                (next_up, self.mixed),
                (higher, self.slope[2] / (self.steep + TINY)),
            )
        )
        totals += [lower, same, np.minimum(next_up, higher)]
        return least, totals

    def bounds_by_base(self, scales: Floats) -> Floats:
        """By scale, node and base: terms whose sum over the bases is a lower bound.

        Each base may have the rate times any one of the `scales`, none of which is above 1.
        """
        found, charges = [], None
        for scale in scales.tolist():
            entries = self._waits(scale)
            depot, charge = charges = charges or self._charges(entries[1])
            totals = self._totals(entries + charge, scale)[1]
            found.append(totals.min(axis=0) + depot[:, None] * self.shares)
        return np.array(found)

    def bound_nodes(self) -> tuple[Nodes, Floats]:
        """The nodes with their bounds and better tangent points, and a bound for each entry.

        An entry's bound is for the plans in its node that use that way.
        """
        nodes, ways, entries = self.nodes, self.families.ways, self._waits(1.0)
        depot, charge = self._charges(entries[1])
        entries += charge
        least, totals = self._totals(entries, 1.0)
        entries += (totals.take(nodes.node[self.first], axis=1) - least).take(self.group, axis=1)
        bounds = entries.min(axis=0).sum(axis=1) + depot[nodes.node]
        best = argmin_by_group(bounds, self.first, self.group)
        bound = np.maximum(np.maximum.reduceat(bounds[best], self.first_group), nodes.bound)
        rows = nodes.ways[best]
        slope = np.take_along_axis(self.slope, totals.argmin(axis=0)[None], axis=0)[0]
        low, cost = ways.base.low.take(rows, axis=1), ways.base_cost.take(rows, axis=1)
        choice = (cost + slope[nodes.node[best]] * low).argmin(axis=0)
        waits = np.column_stack([ways.depot.low[rows], np.take_along_axis(low, choice[None], 0)[0]])
        waits = 0.7 * np.add.reduceat(waits, self.first_group) + 0.3 * nodes.waits
        return replace(nodes, bound=bound, waits=waits), bounds


def _levels(units: Echelons, mean: Floats, vmr: Floats) -> int:
    """Enough base stocks that the last, which is taken to leave no backorders, hardly ever pays."""
    weight = np.maximum(units.weight[:, 1:].max(axis=1), TINY)
    covered = np.clip(1 - units.price / weight / 2, 0.5, 1 - NEGLIGIBLE)
    mean, vmr = mean.max(axis=1), vmr.max(axis=1)
    widest = np.argsort(mean - 0.3 * np.log1p(-covered))[-3:]
    return int(distribution.spares_for(mean[widest], covered[widest], vmr[widest]).max()) + 2


def base_choices(families: Families, nodes: Nodes) -> list[Ways]:
    """Each sub-assembly's ways, with a row for each node, and only the base choices that matter.

    The `nodes` are all of one of the `families`, and allow one way for each sub-assembly.
    """
    found = []
    for rows in nodes.ways.reshape(len(nodes), -1).T:
        ways, weight = families.ways[rows], families.units.weight[nodes.family, 1:]
        # The last choices go together, from where that is no better than one of those before.
        cost, low = (np.minimum.accumulate(x[::-1])[::-1] for x in (ways.base_cost, ways.base.low))
        best = (ways.base_cost + weight * ways.base.low).min(axis=0)
        apart = (cost + weight * low < best).any(axis=(1, 2)) | families.useful[:, rows].any(axis=1)
        count = min(np.flatnonzero(apart)[-1] + 2, len(apart))
        found.append(ways.merge_base_choices(np.arange(count)))
    return found


def bound_by_enumeration(families: Families, nodes: Nodes, each: list[Ways]) -> tuple[Floats, int]:
    """Lower bounds on `nodes` of `families` with no tangents, and the work done.

    It tries every combination of the choices at a base in `each`, which is from `base_choices`.
    """
    inside, units = reduce(subtrees.combine_ways, each), families.units[nodes.family]
    depot = subtrees.depot_shortfall(units, inside.depot, nodes.stock, nodes.exact, families.top)
    pipeline = subtrees.base_pipelines(units, depot) + inside.base
    levels = _levels(units, pipeline.high[0], pipeline.vmr_low[0]) + 1
    level, cost, exact = subtrees.base_levels(units, levels)
    table = backorder_table(pipeline.low, pipeline.vmr_low, levels)
    table = subtrees.at_levels(units, table, level[:, None])
    table *= (exact * units.weight[:, 1:])[:, None]
    table += cost[:, None]
    total = table.min(axis=0) + inside.base_cost
    return nodes.cost + inside.depot_cost + total.min(axis=0).sum(axis=1), table.size
