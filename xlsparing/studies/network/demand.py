"""Each row's demand and times, as the shared reading gives them, in a network's own terms."""

from dataclasses import dataclass, replace

import numpy as np

from xlsparing.checks import Check, InputError, raise_errors
from xlsparing.models.arrays import Bools, Floats, Ints
from xlsparing.models.network.structure import NO_PARENT
from xlsparing.studies.framework.study import Inputs
from xlsparing.studies.network import bases
from xlsparing.studies.network.bases import Fleet
from xlsparing.studies.network.site_grid import SiteGrid
from xlsparing.studies.stock.demand.descriptions import Rules, Source, combinations
from xlsparing.studies.stock.demand.pipelines import (
    RowDemand,
    assumed_units,
    check_has_times,
    read_demand,
)
from xlsparing.studies.stock.places import at_first
from xlsparing.tables.table import Table

_SOURCES: tuple[Source, ...] = ("demand_rate", "history", "mtbr", "pipeline")
RULES = Rules(
    [*combinations(_SOURCES, ("nrts", "repair", "lead")), ("pipeline", "none")], ships_to_bases=True
)


@dataclass(frozen=True, eq=False)
class SiteDemand:
    """By row: the demand rate, NRTS and three times, in one unit. NaN is a blank."""

    source: Table  # the rows that were read, to which any history belongs
    rows: RowDemand
    columns: dict[str, Floats]
    own_share: Floats  # of a main base's depot time: the units that it repairs itself
    checks: list[Check]


def find_assumed_units(inputs: Inputs) -> list[Check]:
    """What a run would assume about units of time."""
    return assumed_units(inputs.tables["parts"], inputs.settings, RULES)


def read_site_demand(inputs: Inputs, grid: SiteGrid, parent: Ints, fleet: Fleet) -> SiteDemand:
    """A row's one time is at the depot if it has a shipping time, and otherwise at its base."""
    table, at_base = _with_blanks_filled(grid), grid.site > 0
    own = at_base & (parent == NO_PARENT)[grid.part]
    read = _read_one_list if grid.one_list else _read_each_site
    source, demand = read(inputs, replace(grid, table=table), own, fleet)
    times, nrts = demand.times, table.numbers("nrts")
    shipping, checks = bases.shipping_times(inputs, grid, demand)
    main = grid.main_base & (grid.site == 1)
    shipping = np.where(main, np.nan_to_num(shipping), shipping)
    untimed = (demand.route == "none") & ~np.isnan(demand.mean)
    one_time = at_base & (demand.route != "nrts") & ~np.isnan(demand.horizon)
    if grid.one_list:
        raise_errors(_check_stations_ship(inputs, grid, one_time & np.isnan(shipping)))
    local = one_time & np.isnan(shipping) | untimed
    # Wherever a unit is scrapped, its replacement arrives there a lead time after the repair.
    replacement = np.nan_to_num(table.numbers("scrap_rate") * times["lead_time"])
    nrts = np.select([local, one_time], [0, np.nan_to_num(nrts, nan=1)], nrts)
    base_time = np.select(
        [untimed, one_time], [1, demand.horizon], times["base_time"] + replacement
    )
    depot_time = np.where(one_time & ~local, demand.horizon, times["depot_time"] + replacement)
    # What the main base repairs itself goes back on the same shelf as all the rest.
    either = np.where(nrts < 1, (1 - nrts) * base_time, 0) + np.where(
        nrts > 0, nrts * depot_time, 0
    )
    merged = main & ~np.isnan(either + nrts)
    columns = {
        "demand_rate": np.where(untimed, demand.mean, demand.rate),
        "nrts": np.where(merged, 1, nrts),
        "base_time": base_time,
        "ship_time": shipping,
        "depot_time": np.where(merged, either, depot_time),
    }
    untimed_parent = untimed & np.isin(grid.part, parent)
    checks += table.at_each("pipeline", untimed_parent, Check.error("network.parent_needs_time"))
    unshared = untimed & (main | (grid.one_list & (grid.site == 1)))
    checks += table.at_each("pipeline", unshared, Check.error("network.pipeline_needs_time"))
    checks += demand.checks + _check_local_resupply(table, local & (columns["demand_rate"] > 0))
    return SiteDemand(source, demand, columns, np.where(merged, 1 - nrts, 0), checks)


def _read_each_site(
    inputs: Inputs, grid: SiteGrid, own: Bools, fleet: Fleet
) -> tuple[Table, RowDemand]:
    table, flying = grid.table, inputs.tables.get("flying")
    hours = np.append(np.nan, fleet.monthly_hours)[grid.site]
    demand = read_demand(table, inputs.settings, RULES, fleet_hours=hours, among=own, flying=flying)
    grounded = own & np.isnan(demand.rate) & np.isnan(demand.mean) & (table.numbers("mtbr") > 0)
    if grounded.any() and fleet.share_of_departures is not None:
        raise_errors(_check_fleet_is_known(inputs, fleet))
    raise_errors(bases.check_base_flying(inputs, grid, fleet.aircraft, grounded))
    return table, demand


def _read_one_list(
    inputs: Inputs, grid: SiteGrid, own: Bools, fleet: Fleet
) -> tuple[Table, RowDemand]:
    """The whole fleet's demand is read once, and each station has its share."""
    rows, settings = np.flatnonzero(grid.site == 1), inputs.settings
    table, hours = grid.table.take(rows), float(fleet.monthly_hours.sum())
    if np.isnan(share := fleet.share_of_demand).any():
        stations = inputs.tables["bases"]
        row = int(np.isnan(stations.numbers("aircraft")).argmax())
        raise InputError(Check.error("network.no_share_of_fleet", stations.place("aircraft", row)))
    flying = inputs.tables.get("flying")
    demand = read_demand(table, settings, RULES, fleet_hours=hours, among=own[rows], flying=flying)
    if (own[rows] & np.isnan(demand.rate) & (table.numbers("mtbr") > 0)).any():
        raise_errors(_check_fleet_is_known(inputs, fleet))
    raise_errors(check_has_times(table, demand))
    row_of = np.empty(len(grid.parts), np.intp)
    row_of[grid.part[rows]] = np.arange(len(rows))
    return table, demand.spread(row_of[grid.part], np.append(np.nan, share)[grid.site])


def _check_fleet_is_known(inputs: Inputs, fleet: Fleet) -> list[Check]:
    settings, checks = inputs.settings, []
    if np.isnan(fleet.aircraft).any() and "aircraft" not in settings:
        checks.append(settings.missing("aircraft"))
    if np.isnan(fleet.monthly_hours).any() and "hours_per_month" not in settings:
        checks.append(settings.missing("hours_per_month"))
    return checks


def _check_stations_ship(inputs: Inputs, grid: SiteGrid, lacking: Bools) -> list[Check]:
    stations, names = inputs.tables["bases"], np.array(grid.sites)[np.unique(grid.site[lacking])]
    rows = np.isin(stations.texts("site"), names)
    return stations.at_each("ship_time", rows, Check.error("network.station_needs_shipping"))


def _with_blanks_filled(grid: SiteGrid) -> Table:
    """A part's QPA and MTBUR need be given only once, and its depot time in the depot's row."""
    table = grid.table

    def filled(name: str, among: Bools | bool = True) -> Floats:
        own = table.numbers(name)
        first = grid.numbers(name, grid.first(grid.part, ~np.isnan(own) & among))
        return np.where(np.isnan(own), first[grid.part], own)

    otherwise = ~np.isnan(table.numbers("demand_rate")) | ~np.isnan(table.numbers("pipeline"))
    return table.with_values(
        {
            "qpa": np.nan_to_num(filled("qpa"), nan=1),
            "mtbr": np.where(otherwise, table.numbers("mtbr"), filled("mtbr")),
            "depot_time": filled("depot_time", grid.site == 0),
        }
    )


def _check_local_resupply(table: Table, local: Bools) -> list[Check]:
    if not local.any():
        return []
    warning = Check.warning("network.resupplied_without_depot", rows=int(local.sum()))
    return [at_first(table, "nrts", local, warning).beside_answer()]
