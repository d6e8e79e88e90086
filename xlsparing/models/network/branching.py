"""Branch and bound on each family's depot stocks, for a lower bound on spend + rate × backorders.

Every plan of a family lies in one node, and `relaxation` bounds each node. A node is dropped only
when its bound reaches the value to be returned, so the result holds wherever the search stops. See
docs/methods/network-bound.md.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from xlsparing import progress
from xlsparing.models.arrays import Floats, Ints, concatenate_ranges
from xlsparing.models.network import subtrees
from xlsparing.models.network.increments import TableExtent, table_extent
from xlsparing.models.network.metric import Model, evaluate, without_waiting
from xlsparing.models.network.relaxation import (
    Families,
    Nodes,
    Relaxation,
    argmin_by_group,
    base_choices,
    bound_by_enumeration,
    join_nodes,
)
from xlsparing.models.network.structure import Network
from xlsparing.models.network.subtrees import Ways

MAX_WORK = 1.5e7  # table entries, over all families, after each has had its first bound
MAX_BASE_CHOICES = 3000  # of a family, for them all to be tried
_CHUNK = 3e5  # families go together until their size is about this
_FINE = 2000  # parts times sites, below which the ways are told apart more finely
_BATCH = 150_000  # entries times bases at a time
_CLOSE = 1e-3  # of a family's rate × backorders: a bound so near is not worth raising
_BANDS = (1, 2, 3, 5, 8, 13, 22, 40, 70, 130, 250, 500, 1000)  # distances that start a band
_STAGE = "Proving how good the plan is"


@dataclass(frozen=True, eq=False)
class Incumbent:
    """The best known stock of each family at a going rate, where the search for a bound starts."""

    rate: float
    total: Floats  # by family: spend + rate × backorders
    backorders: Floats
    waits: Floats  # by family and site: line-replaceable units waiting for a sub-assembly
    at_depot: Ints  # by part: its stock there
    price: Floats  # by part: what one more unit is worth, which is its price if any is bought


def lower_bounds(network: Network, model: Model, known: Incumbent) -> Floats:
    """For each family of `network`, a value that no stock's spend + rate × backorders is below.

    Backorders are those of `model`, and the rate is that of `known`. The stock in `known` only
    guides the search: the bound holds however poor that is.
    """
    found, allowance = known.total - _CLOSE * known.rate * known.backorders, MAX_WORK
    if network.on_hand.size > 20 * _FINE:
        allowance /= 3  # the first bounds have taken seconds already
    at_depot = known.at_depot[network.units]
    for chosen, share, families in _chunks(network, model, known):
        nodes, merged, loose = _roots(families, known.waits[chosen], at_depot[chosen])
        bound = _by_base(merged, loose, np.ones(1))[0].sum(axis=1)
        nodes = replace(nodes, bound=bound)[np.flatnonzero(bound < found[chosen][nodes.family])]
        found[chosen], work = _branch(families, nodes, found[chosen], allowance * share)
        allowance -= min(work, allowance * share)
    return found


def lower_bounds_by_base(
    network: Network, model: Model, known: Incumbent, rate: float, scales: Floats
) -> Floats:
    """Lower bounds on the total of `network` under `model`, as terms by scale and base.

    Let each base price its backorders at `rate` times any one of the `scales`. Then the sum of each
    base's term at its own scale is a lower bound on spend plus priced backorders. No scale may be
    above 1, and the bound is tightest at the first. `known` only guides the search.
    """
    found, at_depot = np.zeros((len(scales), network.bases)), known.at_depot[network.units]
    for chosen, _, families in _chunks(network, model, replace(known, rate=rate)):
        nodes, merged, loose = _roots(families, known.waits[chosen], at_depot[chosen])
        values = _by_base(merged, loose, scales)
        near = np.flatnonzero(values[0].sum(axis=1) < known.total[chosen][nodes.family])
        near = near[network.family_sizes[chosen][nodes.family[near]] > 1]
        if len(near):
            values[:, near] = _by_base(families, nodes[near], scales)
        # Each base may pick its own node. These transfers between bases add up to 0 in any node.
        first = np.flatnonzero(np.diff(nodes.family, prepend=-1))
        total, demand = values[0].sum(axis=1), families.units.demand[nodes.family, 1:] + 1e-100
        best = argmin_by_group(total, first, nodes.family)[nodes.family]
        lost = (total - total[best])[:, None] * demand / demand.sum(axis=1, keepdims=True)
        values += values[0, best] - values[0] + lost
        found += np.minimum.reduceat(values, first, axis=1).sum(axis=1)
    return found


def _by_base(families: Families, nodes: Nodes, scales: Floats) -> Floats:
    found = [
        Relaxation(families, batch).bounds_by_base(scales) for batch in _batches(families, nodes)
    ]
    return np.concatenate(found, axis=1)


def _chunks(
    network: Network, model: Model, known: Incumbent
) -> Iterator[tuple[Ints, float, Families]]:
    """Families of like size, with their share of the work that is left, and their ways."""
    weight = known.rate * network.weight
    priced = replace(network, price=known.price, weight=weight)
    worst = evaluate(network, network.on_hand, model).echelons
    penalty = np.maximum(weight[network.units].max(axis=1), 1e-100)[network.family]
    extent = table_extent(worst, known.price / penalty / 8)
    if not (fine := network.on_hand.size < _FINE):
        # A wait seldom costs much more than another unit of what is waiting.
        seldom = np.minimum(penalty, 3 * network.price[network.units][network.family])
        extent = replace(extent, base=table_extent(worst, known.price / seldom / 2).base)
    room = np.minimum(network.max_stock[:, 0] - network.on_hand[:, 0], extent.depot + 1)
    extent = TableExtent(room.astype(np.intp), extent.base)
    top = int(table_extent(replace(worst, on_hand=0 * worst.on_hand)).depot.max()) + 1
    size = np.bincount(network.family, extent.size(network.bases) + 20)
    order = np.argsort(size, kind="stable")
    before = np.cumsum(size[order]) - size[order]
    for chosen in np.split(order, np.flatnonzero(np.diff(before // _CHUNK)) + 1):
        done = before[np.flatnonzero(order == chosen[0])[0]]
        progress.report(_STAGE, float(done / size.sum()))
        members = network.members(chosen)
        limits = TableExtent(extent.depot[members], extent.base[members])
        families = _families(
            priced.take(chosen), model, limits, top, None if fine else known.at_depot[members]
        )
        yield chosen, float(size[chosen].sum() / (size.sum() - done)), families


def _families(
    network: Network, model: Model, extent: TableExtent, top: int, near: Ints | None
) -> Families:
    """The ways of each unit's own sub-assemblies. A unit with none gets one that does nothing.

    To save work, depot stocks may be told apart only `near` some level, and less so further off.
    """
    alone = without_waiting(network, model)
    most = (150, 16) if near is None else (8, 3)

    def of(parts: Ints, inside: Ways | None = None) -> Ways:
        limits = TableExtent(extent.depot[parts], extent.base[parts])
        found = subtrees.list_ways(alone[parts], limits, top, inside)
        return replace(found, part=parts[found.part])

    def both(one: Ways, other: Ways) -> Ways:
        left, right = np.indices((len(one.part), len(other.part))).reshape(2, -1)
        return subtrees.coarsen(subtrees.combine_ways(one[left], other[right]), *most)

    def subtree(part: np.intp) -> Ways:
        inside = [
            subtrees.coarsen(subtree(p), *most) for p in np.flatnonzero(network.parent == part)
        ]
        return of(np.array([part]), reduce(both, inside) if inside else None)

    bare = network.units[network.family_sizes == 1]
    found = [replace(subtrees.empty_ways(len(bare), network.bases), part=bare)]
    own = np.flatnonzero(np.isin(network.parent, network.units))
    if len(simple := own[~network.is_assembly[own]]):
        found.append(leaves := of(simple))
        if near is not None:
            bought = np.arange(len(leaves.part)) - np.searchsorted(leaves.part, leaves.part)
            off = bought - (near - network.on_hand[:, 0])[leaves.part]
            band = np.sign(off) * np.searchsorted(_BANDS, np.abs(off), side="right")
            starts = (bought == 0) | (np.diff(band, prepend=0) != 0)
            found[-1] = leaves.merge_rows(np.flatnonzero(starts))
    ways = subtrees.stack_ways(found + [subtree(part) for part in own[network.is_assembly[own]]])
    if (np.diff(family := network.family[ways.part]) < 0).any():
        ways = ways[np.argsort(family, kind="stable")]
    units = alone[network.units]
    depot_limit = units.on_hand[:, 0] + extent.depot[network.units]
    return Families(units, ways, network.family[ways.part], top, depot_limit)


def _roots(families: Families, waits: Floats, best: Ints) -> tuple[Nodes, Families, Nodes]:
    """A node for each depot stock of each unit.

    Also gives the families with each one's ways merged into one, and the same nodes for those. That
    gives a quick first bound, in which nothing waits for a sub-assembly.
    """
    units, ways = families.units, families.ways
    most = families.depot_limit
    extent = TableExtent((most - units.on_hand[:, 0]).astype(np.intp), np.zeros(0, np.intp))
    family, stock, cost = subtrees.depot_levels(units, extent)
    exact = ((stock < most[family]) | (stock >= units.max_stock[family, 0])).astype(float)
    parts = np.flatnonzero(np.diff(ways.part, prepend=ways.part[0] - 1))
    firsts = np.flatnonzero(np.diff(families.family[parts], prepend=-1))

    def gathered(extreme: np.ufunc, values: Floats) -> Floats:
        return np.asarray(np.add.reduceat(extreme.reduceat(values, parts), firsts))

    def at_bases(extreme: np.ufunc, values: Floats) -> Floats:
        return gathered(extreme, extreme.reduce(values))[None]

    each = np.arange(len(units))
    anything = Ways(
        each,
        gathered(np.minimum, ways.depot_cost),
        ways.depot.merge(gathered),
        at_bases(np.minimum, ways.base_cost),
        ways.base.merge(at_bases),
    )
    merged, unknown = replace(families, ways=anything, family=each), np.full(len(family), -np.inf)
    loose = Nodes(family, stock, cost, exact, 0 * waits[family], unknown, family * 0 + 1, family)
    sizes, waits = np.bincount(families.family)[family], waits[family]
    # With more units than the `best` stock at the depot, it pays to let more of them wait.
    more = np.maximum(stock - best[family], 0)
    more = np.maximum(0.3 * more, more - 0.7 * np.sqrt(units.mean[family, 0]))
    waits = waits + more[:, None] * np.column_stack([0.7 + 0 * more, 0.3 * units.owed[family, 1:]])
    nodes = replace(
        loose, waits=waits, sizes=sizes, ways=concatenate_ranges(parts[firsts][family], sizes)
    )
    return nodes, merged, loose


def _batches(families: Families, nodes: Nodes) -> Iterator[Nodes]:
    batch = np.cumsum(nodes.sizes + 4) * families.units.passed.shape[1] // _BATCH
    for some in np.split(np.arange(len(nodes)), np.flatnonzero(np.diff(batch)) + 1):
        yield nodes[some]


def _bounded(families: Families, nodes: Nodes, best: Floats) -> tuple[Nodes, float]:
    """The nodes and ways that may still beat `best`, with their bounds, and the work done."""
    found, work = [], 0
    for batch in _batches(families, nodes):
        relaxed = Relaxation(families, batch)
        solved, entries = relaxed.bound_nodes()
        solved = solved.keep_ways(entries < best[solved.family][solved.node])
        found.append(solved[np.flatnonzero(solved.bound < best[solved.family])])
        work += relaxed.work + 20_000
    return join_nodes(found), work


def _branch(
    families: Families, nodes: Nodes, best: Floats, allowance: float
) -> tuple[Floats, float]:
    """Split the nodes with the lowest bounds until none can beat `best`, or the work is done."""
    nodes, work = _bounded(families, nodes, best)[0] if len(nodes) else nodes, 0.0
    while len(nodes) and work < allowance:
        lowest = best.copy()
        np.minimum.at(lowest, nodes.family, nodes.bound)
        due = nodes.bound <= (lowest + 0.5 * (best - lowest))[nodes.family]
        now, nodes = nodes[np.flatnonzero(due)], nodes[np.flatnonzero(~due)]
        single = now.sizes == np.bincount(now.node[now.groups(families.ways.part)[0]])
        work += _finish(families, now[np.flatnonzero(single)], best)
        if not single.all():
            halves, done = _bounded(families, _halved(families, now[np.flatnonzero(~single)]), best)
            nodes, work = join_nodes([nodes, halves]), work + done
        nodes = nodes[np.flatnonzero(nodes.bound < best[nodes.family])]
    np.minimum.at(best, nodes.family, nodes.bound)
    return best, work


def _halved(families: Families, nodes: Nodes) -> Nodes:
    """Each node as two, split on the sub-assembly whose ways differ most in their waits."""
    first, group, first_group = nodes.groups(families.ways.part)
    wait = families.ways.depot.low[nodes.ways] + families.longest_wait[nodes.ways].sum(axis=1)
    wait += 1e-9 * (1 + wait) * (np.arange(len(wait)) - first[group])  # so that no two are equal
    low, high = (extreme.reduceat(wait, first) for extreme in (np.minimum, np.maximum))
    widest = argmin_by_group(low - high, first_group, nodes.node[first])
    others, below = group != widest[nodes.node], wait < ((low + high) / 2)[group]
    return join_nodes([nodes.keep_ways(others | below), nodes.keep_ways(others | ~below)])


def _finish(families: Families, nodes: Nodes, best: Floats) -> float:
    """Lower `best` to the bounds of nodes that allow one way each. Gives the work done."""
    work = 0.0
    for family in np.unique(nodes.family):
        own = np.flatnonzero(nodes.family == family)
        own = own[np.argsort(nodes.bound[own], kind="stable")]
        while len(own := own[nodes.bound[own] < best[family]]):
            some, own = nodes[own[:24]], own[24:]
            each, least = base_choices(families, some), some.bound
            if math.prod(len(ways.base_cost) for ways in each) <= MAX_BASE_CHOICES:
                exact, done = bound_by_enumeration(families, some, each)
                least, work = np.maximum(least, exact), work + done + 20_000
            best[family] = min(best[family], least.min())
    return work
