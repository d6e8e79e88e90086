"""Essentiality in a network: which shortages ground an aircraft, and the stock of go parts."""

from dataclasses import dataclass, replace

import numpy as np

from xlsparing.checks import Check
from xlsparing.models.arrays import Bools, Floats, Ints
from xlsparing.models.network.go_parts import go_stock
from xlsparing.models.network.grace import RepairRoutes, beyond_grace
from xlsparing.models.network.metric import Model
from xlsparing.models.network.structure import NO_PARENT, Network
from xlsparing.models.simulation.deferral import Deferral
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.network.demand import SiteDemand
from xlsparing.studies.network.site_grid import ABSENT, SiteGrid
from xlsparing.studies.stock.demand.grace import check_go_if_times, routes_in_days
from xlsparing.studies.stock.parts.essentiality import GO, check_assumed_grace, read_essentiality
from xlsparing.studies.stock.parts.fields import ESSENTIALITY


@dataclass(frozen=True, eq=False)
class Grounding:
    """By row of the network and base, in its unit of time. A sub-assembly has no grace itself."""

    grace: Floats
    routes: RepairRoutes
    go: Bools  # by row: the line-replaceable units of that class

    def network(self, network: Network) -> Network:
        """The one whose backorders are those that ground aircraft."""
        return beyond_grace(network, self.grace, self.routes)

    def deferral(self, network: Network) -> Deferral:
        """For a simulation, in which a go-if part's units take each of their routes."""
        both = (self.routes.of(network, at_depot) for at_depot in (False, True))
        share, time = (np.stack(each, axis=2) for each in zip(*both, strict=True))
        mean, grace = (share * time).sum(axis=3, keepdims=True), self.grace.max(axis=1)
        deferred = ((grace > 0) & (grace < np.inf))[:, None, None, None] & (mean > 0)
        return Deferral(grace, share, np.where(deferred, time / np.where(deferred, mean, 1), 1))

    def with_go_stock(self, network: Network, model: Model, target: float) -> Network:
        """The network with that as a minimum. A multiple that cannot reach it is dropped."""
        minimum = np.maximum(network.minimum, go_stock(network, model, self.go, target))
        fits = network.has_room(np.maximum(network.on_hand, minimum))[network.first_row]
        return replace(network, minimum=minimum, multiple=np.where(fits, network.multiple, 1))


def read_grounding(
    rows: SiteGrid, settings: Settings, by_site: SiteDemand, parent: Ints, order: Ints
) -> tuple[Grounding | None, list[Check]]:
    """None if every shortage grounds an aircraft at once. A class need be given only once."""
    table, demand, checks, values = rows.table, by_site.rows, list[Check](), {}
    for field in ESSENTIALITY:
        if field.name in table:
            given, differing = rows.agreed(field.name)
            column, checks = table.values[field.name], checks + differing
            values[field.name] = np.where(
                given[rows.part] == ABSENT, column, column[given[rows.part]]
            )
    if not values:
        return None, []
    # Read once for each part, so that a doubt counts parts and not their rows.
    first = rows.first(rows.part, np.ones(len(table), bool))
    whole = table.with_values(values)
    by_part = {name: column[first] for name, column in whole.values.items()}
    found = read_essentiality(replace(whole, rows=table.rows[first], values=by_part), settings)
    inside, heading = parent != NO_PARENT, next(iter(values))
    unused = Check.note("network.sub_assembly_essentiality")
    checks += found.checks + rows.at_parts(heading, inside & (found.grace_days > 0), unused)
    if not (days := np.where(inside, 0, found.grace_days)).any():
        return None, checks
    timed = np.where((rows.site > 0) & (demand.mean > 0), days[rows.part], 0)
    checks += check_go_if_times(table, routes_in_days(table, demand), timed)
    checks += check_assumed_grace(settings, found.by_setting & ~inside)
    checks.append(Check.note("network.grace_counted", table.place(heading, 0)))
    unit_days = np.where(demand.route == "none", np.nan, demand.unit_days)
    grace = rows.grid(np.nan_to_num(days[rows.part] / unit_days), 0)
    grace[np.isinf(days)] = np.inf
    lead_time = np.nan_to_num(demand.times["lead_time"])
    scrap = np.nan_to_num(table.numbers("scrap_rate")) * (demand.route != "lead")
    routes = (rows.grid(each, 0)[order, 1:] for each in (scrap, lead_time, by_site.own_share))
    go = (found.classes == GO) & (days > 0)
    return Grounding(grace[order, 1:], RepairRoutes(*routes), go[order]), checks
