"""The days that a unit spends on its way to a repair shop and back."""

import numpy as np

from xlsparing.checks import Check
from xlsparing.models.arrays import Bools, Floats
from xlsparing.stores.vendor_units import vendor_unit
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.stock.places import at_first
from xlsparing.tables.bounds import Bounds
from xlsparing.tables.fields import Field, TimeUnit
from xlsparing.tables.table import DAYS_IN, Table

TRANSIT_DAYS = Field(
    "transit_days",
    "Transit to and from repair",
    hint="Calendar days that a unit travels to the shop and back. They add to each repair time.",
    bounds=Bounds(0, 366),
    unit="days",
    advanced=True,
)


def with_transit(
    times: dict[str, Floats], settings: Settings, unit: TimeUnit | None
) -> dict[str, Floats]:
    """`times`, which are in `unit`, with the transit added to each repair away from the base."""
    if not (days := settings.optional(TRANSIT_DAYS.name)) or unit is None:
        return times
    transit, repair = days / DAYS_IN[unit], times["repair_time"]
    return times | {
        "repair_time": repair + transit * (repair > 0),
        "depot_time": times["depot_time"] + transit,
    }


def check_transit(table: Table, settings: Settings, away: Bools, timed: Bools) -> list[Check]:
    """What the transit does to the rows that are repaired `away`. Some are `timed` in a unit."""
    days, place = settings.optional(TRANSIT_DAYS.name), settings.place(TRANSIT_DAYS.name)
    if days is None and (found := vendor_unit(table, "repair_time")):
        cure = settings.change(TRANSIT_DAYS.name, "10")
        note = Check.note("provisioning.shop_time_alone", heading=found.heading, cure=cure)
        return [at_first(table, "repair_time", away, note)]
    if not days:
        return []
    if not away.any():
        return [Check.warning("provisioning.transit_not_used", place).beside_answer()]
    if (away & ~timed).any():
        return [Check.error("provisioning.transit_needs_unit", place)]
    return [Check.note("provisioning.transit_added", place, parts=int(away.sum()), days=days)]


def check_shipping_is_used(table: Table, settings: Settings, one_time: Bools) -> list[Check]:
    """At a single site, a shipping time goes only with NRTS, and not in the rows of `one_time`."""
    if not (unused := one_time & (np.nan_to_num(table.numbers("ship_time")) > 0)).any():
        return []
    cure = settings.change(TRANSIT_DAYS.name, "10")
    warning = Check.warning("provisioning.shipping_not_used", parts=int(unused.sum()), cure=cure)
    return [at_first(table, "ship_time", unused, warning)]
