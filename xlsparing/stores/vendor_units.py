"""The unit of a time whose heading names none, where a vendor always gives it in one."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from xlsparing.checks import Check, ChooseUnit, Place
from xlsparing.stores.vendors import Vendors, known_vendors
from xlsparing.tables.fields import TimeUnit
from xlsparing.tables.headings.rivals import Region
from xlsparing.tables.headings.words import key, spellings, words
from xlsparing.tables.table import Table


class VendorUnit(NamedTuple):
    """The `unit` in which `vendor` gives the column under `heading`."""

    heading: str
    unit: TimeUnit
    vendor: str


def vendor_unit(table: Table, name: str) -> VendorUnit | None:
    """What a vendor's file says of the unit of the time `name`, unless its cells name another."""
    if name not in table.headings or table.spec.field(name).kind != "duration":
        return None
    found = _unit_of(table.headings[name], tuple(table.headings.values()), known_vendors())
    return found if found and table.units.get(name, found.unit) == found.unit else None


@lru_cache(maxsize=256)
def _unit_of(heading: str, headings: tuple[str, ...], vendors: Vendors) -> VendorUnit | None:
    for vendor in (each for each in reversed(vendors.each) if each.speaks_for(headings)):
        for listed, unit in vendor.units.items():
            # A database's DELIVERYTIME says which system it is from, and "Delivery time" does not.
            if len(name := words(listed)) == 1 and len(words(heading)) > 1:
                continue
            if key(heading) in spellings(name, vendors.abbreviations):
                return VendorUnit(heading, unit, vendor.name)
    return None


def with_vendor_units(region: Region, table: Table) -> tuple[Table, list[Check]]:
    """`table` with a unit for each time that had none, if a vendor's file gives one."""
    units, checks = dict(table.units), []
    for name in table.columns:
        if name not in units and (found := vendor_unit(table, name)) and table.has_values(name):
            units[name] = found.unit
            other = "weeks" if found.unit == "month" else "months"
            note = Check.note(
                "vendors.unit_of_heading",
                region.place(table.columns[name]),
                heading=found.heading,
                vendor=found.vendor,
                unit=found.unit,
                other=other,
                remedy=ChooseUnit(name, found.heading, other),
            )
            checks.append(note)
    return replace(table, units=units), checks


def check_overruled_setting(table: Table, name: str, chosen: TimeUnit, place: Place) -> list[Check]:
    """A warning if the time `name` is in a vendor's unit, and not in the one `chosen`."""
    if not (found := vendor_unit(table, name)) or found.unit == chosen:
        return []
    warning = Check.warning(
        "vendors.unit_despite_setting",
        place,
        heading=found.heading,
        unit=found.unit,
        vendor=found.vendor,
        chosen=chosen,
        remedy=ChooseUnit(name, found.heading, f"{chosen}s"),
    )
    return [warning.beside_answer()]


def has_vendor_unit(table: Table) -> bool:
    """Whether some time is in a vendor's unit. That says nothing of the length of a period."""
    return any(vendor_unit(table, name) for name in table.units)
