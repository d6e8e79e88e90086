"""The network whose backorders are those that outlast their days of grace.

A demand that may wait g needs only what is left of its resupply time after g. Grace is taken from
shipping first, then from the depot's repair, and what is left over passes to the sub-assemblies.
"""

from dataclasses import dataclass, replace

import numpy as np

from xlsparing.models.arrays import Floats
from xlsparing.models.network.structure import NO_PARENT, Network
from xlsparing.models.single_site.grace import resupply_routes


@dataclass(frozen=True, eq=False)
class RepairRoutes:
    """What a network's mean repair times are made of, by part and base.

    Each includes the `scrap` share of the purchase `lead_time`. A main base's depot time also
    includes the `own_share` that it repairs itself, in its base time.
    """

    scrap: Floats
    lead_time: Floats
    own_share: Floats

    def of(self, network: Network, at_depot: bool) -> tuple[Floats, Floats]:
        """Each route's share and time, on a last axis, `at_depot` or at the bases of `network`."""
        own = self.own_share if at_depot else np.ones_like(self.scrap)
        away = (network.depot_time - own * network.base_time) / np.where(own < 1, 1 - own, np.inf)
        times = (each - self.scrap * self.lead_time for each in (network.base_time, away))
        routes = resupply_routes(*map(np.ravel, (1 - own, *times, self.scrap, self.lead_time)))
        share, time = (each.reshape(*own.shape, -1) for each in (routes.share, routes.time))
        return share, np.where(share > 0, time, 0)


def beyond_grace(network: Network, grace: Floats, routes: RepairRoutes) -> Network:
    """`network` with its times shortened, so that only backorders that outlast `grace` count.

    `grace` is by part and base. It is that of a line-replaceable unit, and infinite for a go part.
    Of a unit with no sub-assemblies, those that its `routes` bring back within the grace are
    `early`, and serve earlier demands. Leaving that out for an assembly errs on the safe side.
    """
    local, sent = routes.of(network, at_depot=False), routes.of(network, at_depot=True)
    at_base, in_depot = grace.copy(), np.full(grace.shape, np.inf)
    for parts in network.indentures[1:]:
        parents, at_depot = network.parent[parts], _at_depot(network, at_base, in_depot)
        repairs = network.nrts[parents] < 1
        left = at_base[parents] - local[1][parents].max(axis=2)
        at_base[parts] = np.where(repairs, np.maximum(left, 0), np.inf)
        in_depot[parts] = np.maximum(at_depot[parents] - sent[1][parents].max(axis=2), 0)
    for each in (at_base, in_depot):  # a common part has the least that any parent leaves it
        np.minimum.at(each, network.first_row, each.copy())
        each[:] = each[network.first_row]
    base_time, base_spare = _late_and_early(*local, at_base)
    depot_time, depot_spare = _late_and_early(*sent, _at_depot(network, at_base, in_depot))
    removals = network.removals * ((network.parent == NO_PARENT) & ~network.is_assembly)[:, None]
    back_at_depot = (removals * network.nrts * depot_spare).sum(axis=1)
    return replace(
        network,
        base_time=base_time,
        ship_time=np.maximum(network.ship_time - at_base, 0),
        depot_time=depot_time,
        early=np.column_stack([back_at_depot, removals * (1 - network.nrts) * base_spare]),
        weight=network.weight * np.isfinite(grace),
    )


def _late_and_early(share: Floats, time: Floats, grace: Floats) -> tuple[Floats, Floats]:
    """E[(T − g)⁺] and E[(g − T)⁺] over the routes; both 0 for an endless grace."""
    over = np.where(np.isinf(grace)[..., None], 0, time - grace[..., None])
    return (share * np.maximum(over, 0)).sum(axis=2), (share * np.maximum(-over, 0)).sum(axis=2)


def _at_depot(network: Network, at_base: Floats, in_depot: Floats) -> Floats:
    """The grace of a repair at the depot: the less of its two routes'."""
    return np.minimum(np.maximum(at_base - network.ship_time, 0), in_depot)
