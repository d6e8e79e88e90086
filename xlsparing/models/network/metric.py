"""METRIC and VARI-METRIC: the backorders that a stock plan leaves at every site.

A part's pipeline at a site is its units in repair or in transit, its units that wait for a
sub-assembly, and, at a base, its share of the depot's backorders. METRIC (Sherbrooke 1968) takes
each pipeline to be Poisson. VARI-METRIC (Sherbrooke 1986) carries the variance along as well, and
fits a negative binomial.

Removals with a variance-to-mean ratio above 1 are taken to come in batches whose units share a
cause and a repair. So the ratio holds for each route that they take, and for their sub-assemblies.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from xlsparing.models.arrays import Bools, Floats, Ints
from xlsparing.models.demand import distribution
from xlsparing.models.network.structure import NO_PARENT, Network, roams
from xlsparing.models.single_site.availability import log_availability
from xlsparing.models.single_site.grace import late_backorder_variance, late_backorders, less_early

Model = Literal["vari-metric", "metric"]


@dataclass(frozen=True, eq=False)
class Echelons:
    """Parts at the depot (column 0) and the bases, before any wait for the depot is counted."""

    model: Model
    price: Floats
    move_cost: Floats
    multiple: Ints
    owned: Ints
    on_hand: Ints
    max_stock: Floats
    room: Floats
    weight: Floats  # of a backorder in the depot's shops, and at each base
    demand: Floats
    mean: Floats
    excess: Floats  # variance less mean
    early: Floats  # the mean units back within a grace, which serve earlier demands
    owed: Floats  # shares of the depot's backorders: to the parent's shop, then to each base
    batching: Floats  # what batches add to each share's variance, for each depot backorder
    passed: Floats  # by base: the share of its backorders that holds up this parent
    passed_batching: Floats
    shares_shelf: Bools  # by base
    for_fill_rate: bool = False  # what is weighed is the demands missed, and not the backorders

    def __len__(self) -> int:
        return len(self.price)

    def __getitem__(self, parts: Ints) -> "Echelons":
        arrays = {n: x.take(parts, axis=0) for n, x in vars(self).items() if hasattr(x, "take")}
        return Echelons(self.model, **arrays, for_fill_rate=self.for_fill_rate)

    def shortfall(
        self, mean: Floats, excess: Floats, stock: Ints, early: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """The backorders' mean and excess, from a pipeline's `mean` and `excess`, and `stock`.

        `early` is as for `late_backorders`.
        """
        ratio = vmr(mean, excess)
        backorders = late_backorders(mean, early, stock, ratio)
        if self.model == "metric":
            return backorders, np.zeros_like(backorders)
        variance = late_backorder_variance(mean, early, stock, ratio, backorders)
        return backorders, np.maximum(variance - backorders, 0)

    def at_depot(self, stock: Ints) -> tuple[Floats, Floats]:
        """The mean and excess of the depot's backorders with this `stock`."""
        return self.shortfall(self.mean[:, 0], self.excess[:, 0], stock, self.early[:, 0])

    def at_bases(self, backorders: Floats, excess: Floats) -> tuple[Floats, Floats]:
        """The mean and excess of the bases' pipelines, given the depot's `backorders` and `excess`.

        A base is owed a binomial share f of the depot's backorders, which adds f·EBO to the mean
        and f(1 − f)·EBO + f²·VBO to the variance. Batches add `batching`·EBO to that. Units
        that are back `early` come off, but not in METRIC, which could not carry their variance.
        """
        mean = self.mean[:, 1:] + self.owed[:, 1:] * backorders[:, None]
        excess = self.excess[:, 1:] + self.owed_excess(backorders, excess, slice(1, None))
        if self.model != "metric" and (quick := self.early[:, 1:] > 0).any():
            late, early = mean[quick], self.early[:, 1:][quick]
            mean[quick], excess[quick] = less_early(late, early, vmr(late, excess[quick]))
        return mean, excess

    def owed_excess(self, backorders: Floats, excess: Floats, sites: slice) -> Floats:
        """The excess of what `sites` are owed, given the depot's `backorders` and `excess`."""
        shared = self.owed[:, sites] ** 2 * excess[:, None]
        if not self.batching.any():
            return shared
        return np.maximum(shared + self.batching[:, sites] * backorders[:, None], 0)

    def to_parent(self, backorders: Floats, excess: Floats) -> tuple[Floats, Floats]:
        """The mean and excess of the parents that wait, given the bases' `backorders` and `excess`.

        Each backorder holds up this parent, unless the part is common; then a binomial share do.
        """
        held_up = self.passed**2 * excess + self.passed_batching * backorders
        return self.passed * backorders, held_up


@dataclass(frozen=True, eq=False)
class Pipelines:
    """A stock and what it gives: a row for each part, and columns for the depot and each base."""

    echelons: Echelons
    stock: Ints
    mean: Floats
    vmr: Floats
    backorders: Floats


def vmr(mean: Floats, excess: Floats) -> Floats:
    """The variance-to-mean ratio, 1 + `excess` / `mean`; 1 for an empty pipeline."""
    return 1 + excess / np.maximum(mean, 1e-300)


def flows(network: Network) -> tuple[Floats, Floats]:
    """Rates of failure by part and base of `network`: found at the base, and found at the depot.

    The second counts failures found inside the parents that the base sent there.
    """
    at_bases = network.removals + network.other_demand
    in_depot = network.other_depot_demand.copy()
    for parts in network.indentures[1:]:
        parents, share = network.parent[parts], network.share[parts]
        sent = at_bases[parents] * network.nrts[parents]
        at_bases[parts] += share * (at_bases[parents] - sent)
        in_depot[parts] += share * (sent + in_depot[parents])
    return at_bases, in_depot


def without_waiting(network: Network, model: Model) -> Echelons:
    """Each part's demand in `network`, and its pipelines under `model` if nothing were ever short.

    By Palm's theorem, a pipeline's mean is its demand rate times its mean time.
    """
    at_bases, in_depot = flows(network)
    sent = at_bases * network.nrts
    requests = np.column_stack([in_depot.sum(axis=1), sent])
    at_depot = requests.sum(axis=1)
    in_repair = (sent + in_depot) * network.depot_time
    mean = np.column_stack(
        [
            in_repair.sum(axis=1),
            (at_bases - sent) * network.base_time + sent * network.ship_time,
        ]
    )
    requests[:, 0] -= network.other_depot_demand.sum(axis=1)
    passed = 1 - network.other_demand / np.maximum(at_bases, 1e-300)
    owed = requests / np.where(at_depot > 0, at_depot, 1)[:, None]
    rates = np.column_stack([at_depot, at_bases])
    excess, batching = np.zeros(mean.shape), np.zeros(mean.shape)
    extra = np.zeros(passed.shape)
    if model == "vari-metric" and (network.vmr > 1).any():
        extra = network.vmr - 1  # for a sub-assembly, that of its other parents' demand
        other = network.other_demand + network.other_depot_demand
        own = 1 - other / np.maximum(at_bases + in_depot, 1e-300)
        for parts in network.indentures[1:]:
            extra[parts] += own[parts] * (extra[network.parent[parts]] - extra[parts])
        in_repair = np.where(mean[:, :1] > 0, in_repair, sent + in_depot)
        pooled = _weighted_mean(extra, in_repair)
        excess = mean * np.column_stack([pooled, extra])
        # A batch is owed whole to one site. This is what gives each share of an unstocked depot's
        # backorders the ratio of that site's own demand.
        own = np.column_stack([_weighted_mean(extra, in_depot), extra])
        batching = owed * own - owed**2 * pooled[:, None]
    return Echelons(
        model=model,
        price=network.price,
        move_cost=network.move_cost,
        multiple=network.multiple,
        owned=network.owned,
        on_hand=network.on_hand,
        max_stock=network.max_stock,
        room=network.room,
        weight=np.column_stack([np.zeros(len(network)), network.weight]),
        demand=rates,
        mean=mean,
        excess=excess,
        early=network.early,
        owed=owed,
        batching=batching,
        passed=passed,
        passed_batching=extra * passed * (1 - passed),
        shares_shelf=network.shares_shelf,
    )


def _weighted_mean(values: Floats, weights: Floats) -> Floats:
    """Each row's mean over the bases; 0 where it has no weight."""
    return np.asarray((values * weights).sum(axis=1) / np.maximum(weights.sum(axis=1), 1e-300))


def work_upward(
    network: Network, model: Model, choose: Callable[[Ints, Echelons], Ints]
) -> Pipelines:
    """Stock and evaluate `network` under `model`, from the deepest indenture up.

    `choose` is given each indenture's parts and their pipelines, which include the waits for the
    parts below, and returns their stock.
    """
    everything = without_waiting(network, model)
    stock = np.zeros_like(network.on_hand)
    mean, excess, backorders = (np.zeros(stock.shape) for _ in range(3))
    for parts in reversed(network.indentures):
        these = everything[parts]
        stock[parts] = choose(parts, these)
        depot, depot_excess = these.at_depot(stock[parts, 0])
        pipeline, spread = these.at_bases(depot, depot_excess)
        parents, owed = network.parent[parts], these.owed[:, 0]
        if NO_PARENT in parents:
            bases = distribution.backorders(pipeline, stock[parts, 1:], vmr(pipeline, spread))
        else:
            bases, bases_excess = these.shortfall(pipeline, spread, stock[parts, 1:])
            in_shops = these.owed_excess(depot, depot_excess, slice(1))
            waiting, waiting_excess = these.to_parent(bases, bases_excess)
            np.add.at(everything.mean, parents, np.column_stack([owed * depot, waiting]))
            np.add.at(everything.excess, parents, np.column_stack([in_shops, waiting_excess]))
        mean[parts] = np.column_stack([these.mean[:, 0], pipeline])
        excess[parts] = np.column_stack([these.excess[:, 0], spread])
        backorders[parts] = np.column_stack([depot, bases])
    return Pipelines(everything, stock, mean, vmr(mean, excess), backorders)


def evaluate(network: Network, stock: Ints, model: Model) -> Pipelines:
    """The pipelines and backorders that `stock` gives `network` under `model`.

    >>> from xlsparing.models.network.structure import single_site
    >>> network = single_site(np.array([2.0]), np.array([1]), np.ones(1))
    >>> evaluate(network, network.on_hand, "metric").backorders.round(4)
    array([[0.    , 1.1353]])
    """
    return work_upward(network, model, lambda parts, _: stock[parts])


def lru_backorders(network: Network, pipelines: Pipelines) -> Floats:
    """The backorders in `pipelines` that ground aircraft, by unit and base of `network`."""
    return pipelines.backorders[network.units, 1:]


def weighted_backorders(network: Network, pipelines: Pipelines) -> Floats:
    """The `lru_backorders` of `pipelines` times their weights in `network`: what is minimised."""
    return lru_backorders(network, pipelines) * network.weight[network.units]


def fill_rates(network: Network, pipelines: Pipelines) -> Floats:
    """By part and site of `network`: the share of demands that `pipelines` meet from the shelf.

    A main base has the depot's.
    """
    met = distribution.fill_rate(pipelines.mean, pipelines.stock, pipelines.vmr)
    met[:, 1:] = np.where(network.shares_shelf, met[:, :1], met[:, 1:])
    return met


def fill_rate(network: Network, pipelines: Pipelines) -> float:
    """The share of all removals from the aircraft of `network` that `pipelines` meet at once."""
    removals = network.removals
    met = float((removals * fill_rates(network, pipelines)[:, 1:]).sum())
    return met / float(removals.sum()) if removals.any() else 1.0


def base_availability(backorders: Floats, aircraft: Floats, per_aircraft: Floats) -> Floats:
    """Each base's availability, ∏ (1 − EBO / (N·QPA)) ^ QPA over the line-replaceable units.

    EBO is `backorders`, by unit and base, N is the base's `aircraft` and QPA is `per_aircraft`. A
    base with no aircraft counts as 1.

    >>> base_availability(np.array([[2.0, 0.0], [1.0, 1.0]]), np.array([10, 4]), np.ones(2))
    array([0.72, 0.75])
    """
    each = backorders / np.where(aircraft > 0, aircraft, np.inf)
    return np.asarray(np.exp(log_availability(each, 1, per_aircraft[:, None]).sum(axis=-2)))


def availability(backorders: Floats, aircraft: Floats, per_aircraft: Floats) -> Floats:
    """The fleet's availability: the mean of the bases', weighted by their `aircraft`.

    `backorders` and `per_aircraft` are as for `base_availability`. A fleet that `roams` is one
    base, with the backorders of all.
    """
    if roams(aircraft):
        backorders, aircraft = backorders.sum(axis=-1, keepdims=True), aircraft.sum(keepdims=True)
    return base_availability(backorders, aircraft, per_aircraft) @ aircraft / float(aircraft.sum())
