"""An airline's network: one list for all its stations, and a main base that is also the store."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from xlsparing.checks import Check, InputError, MapColumn, Place, raise_errors
from xlsparing.models.arrays import Bools
from xlsparing.studies.framework.study import Inputs
from xlsparing.studies.network.site_grid import SiteGrid, refuse_too_many
from xlsparing.studies.stock.parts.blanking import blanked
from xlsparing.studies.stock.parts.fields import ESSENTIALITY, OWNED
from xlsparing.studies.stock.parts.owned import with_units_owed
from xlsparing.studies.stock.parts.preparation import rates_to_fill_in
from xlsparing.studies.stock.places import at_first
from xlsparing.tables.grid import Cell
from xlsparing.tables.table import Table

_OF_A_SHELF = (
    "stock",
    "minimum",
    "maximum",
    "fixed",
    "recommended",
    "due_back",
    *(f.name for f in OWNED),
)
_OF_A_PART = (
    "part",
    "parent",
    "description",
    "price",
    "qpa",
    "depot_time",
    "order_multiple",
    *(f.name for f in ESSENTIALITY),
)
_OF_A_BASE = ("aircraft", "hours_per_month", "ship_time")


def is_one_list(parts: Table) -> bool:
    """Whether the list names no site, and so is for the whole fleet."""
    return not (parts.texts("site") != "").any()


def columns_to_fill_in(tables: Mapping[str, Table]) -> dict[str, Mapping[str, Sequence[Cell]]]:
    """One list needs a table of stations, and none of the columns of a row for each base."""
    found = rates_to_fill_in(tables)
    if "parts" in tables and is_one_list(tables["parts"]):
        found |= {
            "parts": {"stock": ()},
            "bases": dict.fromkeys(("site", "departures", "ship_time"), ()),
        }
    elif "bases" in tables and "departures" in tables["bases"]:
        found["bases"] = {"ship_time": ()}
    return found


def rows_by_site(inputs: Inputs) -> tuple[SiteGrid, list[Check]]:
    """A row for each part at each base. A main base's rows still hold what is on its shelf."""
    table, depot = with_units_owed(inputs.tables["parts"]), inputs.settings.text("depot")
    if is_one_list(table):
        return _at_every_station(table, inputs)
    blank = Check.error("reading.blank", heading="Site", hint=table.spec.field("site").hint)
    raise_errors(table.at_each("site", table.texts("site") == "", blank))
    checks: list[Check] = []
    if (bases := inputs.tables.get("bases")) and _lists_stations(bases, table, depot):
        depot, checks = _main_base(bases, inputs)
    rows = SiteGrid.of(table, depot, _flies_from_depot(table, inputs, depot))
    if rows.main_base and (absent := ~np.isin(rows.part, rows.part[rows.site == 1])).any():
        count = len(np.unique(rows.part[absent]))
        warning = Check.warning("network.not_at_main_base", parts=count, site=rows.sites[0])
        checks.append(at_first(table, "part", absent, warning).beside_answer())
    return rows, checks


def with_depot_rows(rows: SiteGrid, above: pd.DataFrame | None) -> SiteGrid:
    """Move the shelf of a main base, or all that one list owns, to rows for the depot.

    In a chain, one list owns at each site what the year `above` left there.
    """
    if not (rows.main_base or rows.one_list):
        return rows
    count, first = len(rows.table), np.flatnonzero(rows.site == 1)
    taken = np.append(np.arange(count), first)
    table, at_depot = rows.table.take(taken), np.arange(len(taken)) >= count
    table = blanked(table, _OF_A_SHELF, ~at_depot & ((rows.site[taken] == 1) | rows.one_list))
    others = table.values.keys() - {"site", *_OF_A_SHELF, *_OF_A_PART}
    table = blanked(table, others, at_depot)
    site = np.where(at_depot, 0, rows.site[taken])
    values = {"site": np.array(rows.sites, object)[site]}
    if rows.one_list and above is not None:
        places = pd.MultiIndex.from_arrays([table.texts("part"), values["site"]])
        left = above["stock"].reindex(places, fill_value=0).to_numpy(float)
        values["stock"] = np.where((site == 1) & rows.main_base, 0, left)
    if table.history:
        table.history.values[at_depot] = np.nan
    return replace(rows, table=table.with_values(values), part=rows.part[taken], site=site)


def _lists_stations(bases: Table, table: Table, depot: str) -> bool:
    """Whether the sites are an airline's, of which one may be the store."""
    named = {site.casefold() for site in pd.unique(table.texts("site"))}
    based = bases.has_values("aircraft") or table.has_values("aircraft")
    return bases.has_values("departures") and not based and depot.casefold() not in named


def _flies_from_depot(table: Table, inputs: Inputs, depot: str) -> bool:
    """By its aircraft or departures. If no base has any, by its demand, unless it is "Depot"."""
    bases = inputs.tables.get("bases")

    def is_depot(of: Table) -> Bools:
        rows, names = pd.factorize(of.texts("site"))
        return np.array([name.casefold() == depot.casefold() for name in names])[rows]

    if not (there := is_depot(table)).any():
        return False
    counts = [(table.numbers("aircraft"), there)]
    if bases is not None:
        counts += [(bases.numbers(name), is_depot(bases)) for name in ("aircraft", "departures")]
    if any((count > 0).any() for count, _ in counts):
        return any((count[rows] > 0).any() for count, rows in counts)
    demand = (table.numbers("demand_rate") > 0) | (table.numbers("pipeline") > 0)
    if table.history:
        demand |= (table.history.values > 0).any(axis=1)
    return bool(demand[there].any()) and depot != inputs.settings.fields["depot"].default


def _at_every_station(table: Table, inputs: Inputs) -> tuple[SiteGrid, list[Check]]:
    if (bases := inputs.tables.get("bases")) is None:
        raise InputError(
            Check.error("network.no_sites", Place(table.sheet), cure=MapColumn("site"))
        )
    stations, (depot, checks) = bases.texts("site"), _main_base(bases, inputs)
    refuse_too_many(len(table), len(stations) + 1, bases.place("site", 0))
    for name in (name for name in _OF_A_BASE if table.has_values(name)):
        heading = table.headings.get(name, name)
        warning = Check.warning("network.column_of_a_base", heading=heading, sheet=bases.sheet)
        checks.append(warning.at(table.place(name, 0)).beside_answer())
    for name in ("minimum", "fixed"):
        if (limited := table.numbers(name) > 0).any():
            note = Check.note("network.limits_at_depot", heading=table.headings[name], site=depot)
            checks.append(at_first(table, name, limited, note))
    table = blanked(table, _OF_A_BASE, np.ones(len(table), bool))
    count, main = len(table), any(name.casefold() == depot.casefold() for name in stations)
    table = replace(table, carried=()).take(np.tile(np.arange(count), len(stations)))
    rows = SiteGrid.of(table.with_values({"site": np.repeat(stations, count)}), depot, main)
    return replace(rows, one_list=True), checks


def _main_base(bases: Table, inputs: Inputs) -> tuple[str, list[Check]]:
    """The Depot setting, or while that is left alone, the busiest station with no shipping."""
    settings, stations = inputs.settings, bases.texts("site")
    depot, place = settings.text("depot"), bases.place("site", 0)
    if any(name.casefold() == depot.casefold() for name in stations):
        return depot, []
    shipping = bases.numbers("ship_time")
    at_hand = np.flatnonzero(shipping == 0)
    if not len(at_hand) and np.isnan(shipping).sum() == 1:
        at_hand = np.flatnonzero(np.isnan(shipping))
    if not len(at_hand) or depot != settings.fields["depot"].default:
        cure = settings.change("depot", stations[np.nan_to_num(shipping).argmin()])
        return depot, [
            Check.note("network.depot_is_no_station", place, depot=depot, cure=cure).beside_answer()
        ]
    size = np.nan_to_num(np.fmax(bases.numbers("departures"), bases.numbers("aircraft")))
    row = int(at_hand[size[at_hand].argmax()])
    return stations[row], [
        Check.note("network.main_base_found", bases.place("site", row), site=stations[row])
    ]
