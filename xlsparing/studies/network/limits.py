"""What the planner holds a network to: stock limits, overrides, and minimum availability."""

from dataclasses import dataclass, replace

import numpy as np

from xlsparing.checks import Check, Phrase, Place
from xlsparing.models.arrays import Bools, Floats, Ints
from xlsparing.models.network.structure import Network, roams
from xlsparing.studies.framework.study import Inputs
from xlsparing.studies.network.fields import MINIMUM_AVAILABILITY
from xlsparing.studies.network.site_grid import SiteGrid
from xlsparing.studies.stock.parts.limits import LimitKind, StockLimits, lift_limits, read_limits
from xlsparing.studies.stock.plan.goal import TARGET_FILL_RATE


@dataclass(frozen=True, eq=False)
class SiteLimits:
    """By row of the network and site. An order multiple is of a part's purchase for all sites."""

    minimum: Ints
    maximum: Floats
    fixed: Bools
    multiple: Ints
    one_list: bool

    @property
    def max_total(self) -> Floats:
        """One list's maximum stands at the depot, and is for the whole fleet."""
        return np.where(self.one_list, self.maximum[:, 0], np.inf)

    def on(self, network: Network) -> Network:
        """The network within these limits. A multiple that they leave no room for is dropped."""
        network = replace(
            network,
            minimum=self.minimum,
            maximum=self.maximum,
            multiple=self.multiple,
            max_total=self.max_total,
        )
        fits = network.has_room(np.maximum(network.on_hand, self.minimum))[network.first_row]
        return (
            network if fits.all() else replace(network, multiple=np.where(fits, self.multiple, 1))
        )


def read_site_limits(
    rows: SiteGrid, order: Ints
) -> tuple[SiteLimits, dict[LimitKind, SiteLimits], list[Check]]:
    """The limits, those that would be left without each kind, and the checks."""
    given, checks = rows.agreed("order_multiple")
    multiple = np.fmax(rows.numbers("order_multiple", given), 1).astype(np.int64)[order]

    def by_site(limits: StockLimits, multiple: Ints) -> SiteLimits:
        return SiteLimits(
            rows.grid(limits.minimum.astype(np.int64), 0)[order],
            rows.grid(limits.maximum, np.inf)[order],
            rows.grid(limits.fixed, False)[order],
            multiple,
            rows.one_list,
        )

    limits = read_limits(rows.table.without("order_multiple"))
    without = {
        kind: by_site(rest, multiple if kind == "limits" else np.ones_like(multiple))
        for kind, rest in lift_limits(rows.table).items()
    }
    return by_site(limits, multiple), without, checks + limits.checks


def read_minimum_availability(
    inputs: Inputs, rows: SiteGrid, fleet: Floats | None
) -> tuple[Floats | None, list[Check]]:
    """Each base's least availability: its own, or else the setting. None if no base has one."""
    settings, bases = inputs.settings, inputs.tables.get("bases")
    minimum_availability = np.full(
        len(rows.sites) - 1, settings.optional(MINIMUM_AVAILABILITY.name) or 0.0
    )
    checks = []
    if bases is not None:
        places = map(rows.base_called, bases.texts("site"))
        own = dict(zip(places, bases.numbers(MINIMUM_AVAILABILITY.name), strict=True))
        given = np.array([own.get(base, np.nan) for base in range(len(minimum_availability))])
        if MINIMUM_AVAILABILITY.name in settings and not np.isnan(given).any():
            cause = Phrase("network.every_base_has_minimum")
            checks.append(settings.overridden(MINIMUM_AVAILABILITY.name, cause, "note"))
        minimum_availability = np.where(np.isnan(given), minimum_availability, given)
    if not minimum_availability.any():
        return None, checks
    if TARGET_FILL_RATE.name in settings:
        error = Check.error("network.minimum_with_fill_rate")
        return None, [error.at(minimum_availability_place(inputs))]
    if fleet is None:
        error = Check.error("network.minimum_needs_aircraft")
        return None, [error.at(minimum_availability_place(inputs))]
    if roams(fleet):
        error = Check.error("network.minimum_needs_own_aircraft")
        return None, [error.at(minimum_availability_place(inputs))]
    return minimum_availability, checks


def minimum_availability_place(inputs: Inputs) -> Place:
    """The setting's cell, or else that of the first minimum which the Bases table gives."""
    name = MINIMUM_AVAILABILITY.name
    if name in inputs.settings:
        return inputs.settings.place(name)
    bases = inputs.tables["bases"]
    return bases.place(name, int((bases.numbers(name) > 0).argmax()))
