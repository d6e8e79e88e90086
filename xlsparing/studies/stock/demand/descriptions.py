"""The ways in which a row can describe its demand: a source of demand, and a route of resupply."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from xlsparing.checks import Check, Phrase
from xlsparing.models.arrays import Floats
from xlsparing.models.demand.pipeline import in_repair, removals
from xlsparing.models.single_site.scrap import ResupplyTimes
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.stock.demand.time_units import settle_units
from xlsparing.studies.stock.demand.transit import with_transit
from xlsparing.tables.fields import TimeUnit
from xlsparing.tables.table import CALENDAR_UNITS, DAYS_IN, Table

Source = Literal["pipeline", "demand_rate", "history", "mtbr"]
# A unit is repaired in one time, repaired at the base or the depot, or bought new.
Route = Literal["repair", "nrts", "lead", "none"]
Order = Sequence[tuple[Source, Route]]

SOURCE_COLUMNS = ("pipeline", "demand_rate", "mtbr")
NRTS_TIMES = ("base_time", "ship_time", "depot_time")
TIMES = (*NRTS_TIMES, "repair_time", "lead_time")
ROUTE_COLUMNS: Mapping[Route, tuple[str, ...]] = {
    "repair": ("repair_time",),
    "nrts": ("nrts", *NRTS_TIMES),
    "lead": ("lead_time",),
    "none": (),
}
_ROUTE_TIMES = {
    "repair": Phrase("stock.repair_time"),
    "nrts": Phrase("stock.time_in_repair"),
    "lead": Phrase("stock.lead_time"),
}


@dataclass(frozen=True)
class Rules:
    """Where the studies differ in reading one list. Each keeps what it was released with."""

    order: Order  # a row uses the first description that it has in full
    unit_defaults: Mapping[str, TimeUnit] = field(default_factory=dict)
    months: float = np.nan  # the lead time of a row that gives none
    scrap_in_repair: bool = False
    whole_periods: bool = False  # whether a history is read for one or more whole periods
    forecast_by_price: bool = False  # as a study must that foretells what will be spent
    own_lifetimes: bool = False  # the study itself allows for phase-outs and lead times that vary
    ships_to_bases: bool = False  # the study itself adds a shipping time to a row's one time


@dataclass(frozen=True, eq=False)
class Description:
    """One way to every row's pipeline. A figure is NaN in the rows that lack one of its cells.

    `rate` is per `unit`, and every time is in it. `times` holds the table's own columns, except
    that "repair_time" is the mean time in repair by this route, and 0 for a part bought new.
    """

    source: Source
    route: Route
    unit: TimeUnit | None
    rate: Floats
    times: Mapping[str, Floats]
    horizon: Floats  # the time's worth of demand that is in the pipeline
    mean: Floats
    formula: Phrase  # how the mean is worked out
    checks: list[Check]


def combinations(sources: Sequence[Source], routes: Sequence[Route]) -> Order:
    """Each of these sources with each of these routes, in order."""
    return [(source, route) for source in sources for route in routes]


def describe(
    table: Table, settings: Settings, rules: Rules, fleet_hours: Floats | float
) -> list[Description]:
    """The descriptions for which the table has columns, in the order in which rows try them."""
    order = rules.order
    if settings.text("demand") != "poisson":
        order = sorted(order, key=lambda each: each[0] != "history")
    with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
        return [
            _describe(table, settings, rules, fleet_hours, source, route)
            for source, route in order
            if (table.history if source == "history" else source in table)
            and (route in ("lead", "none") or ROUTE_COLUMNS[route][0] in table)
        ]


def _describe(
    table: Table,
    settings: Settings,
    rules: Rules,
    fleet_hours: Floats | float,
    source: Source,
    route: Route,
) -> Description:
    scrap = np.nan_to_num(table.numbers("scrap_rate"))
    used = [name for name in ROUTE_COLUMNS[route] if name in TIMES]
    if route in ("repair", "nrts") and scrap.any():
        used.append("lead_time")
    units = settle_units(table, settings, source, used, rules.unit_defaults)
    others = settle_units(table, settings, source, TIMES, rules.unit_defaults)
    unit = "month" if source == "mtbr" else units.of[source]
    flying_days = settings.number("flying_days") if source == "mtbr" else None
    times = {
        name: table.numbers(name) * _scale({**others.of, **units.of}[name], unit, flying_days)
        for name in TIMES
    }
    times = with_transit(times, settings, unit)
    lead = times["lead_time"]
    lead = times["lead_time"] = np.where(np.isnan(lead), rules.months * _scale("month", unit), lead)
    repair = times["repair_time"] = _repair_time(table, route, times)
    bought_in = lead if route == "lead" else np.nan_to_num(lead) * (repair > 0)
    cover = ResupplyTimes(bought_in, repair, scrap)
    horizon = (cover.with_scrap_in_repair() if rules.scrap_in_repair else cover).horizon
    if source == "history" and rules.whole_periods:
        horizon = np.maximum(np.ceil(horizon - 1e-9), 1)
    if source == "pipeline":
        given = table.numbers("pipeline")
        mean = given if route == "none" else np.where(horizon > 0, given, np.nan)
        rate, formula = mean / horizon, Phrase("stock.pipeline_as_given")
    else:
        rate, origin = _rate(table, source, fleet_hours)
        if source == "history" and settings.text("demand") == "forecast":
            origin = Phrase("stock.rate_by_forecast")
        mean = rate * horizon
        scrapped = route != "lead" and (scrap * lead > 0).any()
        formula = Phrase(
            "stock.pipeline_with_scrap" if scrapped else "stock.pipeline_by_time",
            rate=origin,
            time=_ROUTE_TIMES[route],
        )
    return Description(source, route, unit, rate, times, horizon, mean, formula, units.checks)


def _scale(
    given: TimeUnit | None, wanted: TimeUnit | None, flying_days: float | None = None
) -> float:
    """What turns a time into the `wanted` unit. With an MTBUR, a day is a flying day."""
    if given is None or wanted is None:
        return 1
    if flying_days and given not in CALENDAR_UNITS:
        return DAYS_IN[given] / flying_days
    return DAYS_IN[given] / DAYS_IN[wanted]


def _repair_time(table: Table, route: Route, times: Mapping[str, Floats]) -> Floats:
    """The mean time in repair; NaN in the rows that do not take this route."""
    repair = times["repair_time"]
    if route == "repair":
        # A repair time of 0 beside a lead time is how a list marks a part as not repairable.
        return np.where((repair == 0) & ~np.isnan(times["lead_time"]), np.nan, repair)
    if route == "lead":
        # Beside a scrap rate and base and depot times, the lead time is that of a scrapped unit.
        replaces_scrap = ~np.isnan(table.numbers("scrap_rate") + _repair_time(table, "nrts", times))
        return np.where((repair > 0) | replaces_scrap, np.nan, 0.0)
    if route == "none":
        return np.full(len(table), np.nan)
    nrts = table.numbers("nrts")
    # A time that no unit takes may be left blank.
    at_base = np.where(nrts == 1, 0, times["base_time"])
    via_depot = np.where(nrts == 0, 0, np.nan_to_num(times["ship_time"]) + times["depot_time"])
    return in_repair(np.ones(len(table)), nrts, at_base, via_depot)


def _rate(table: Table, source: Source, fleet_hours: Floats | float) -> tuple[Floats, Phrase]:
    """Demand in a month for an MTBUR, and otherwise in the source's own period."""
    if source == "demand_rate":
        return table.numbers("demand_rate"), Phrase("stock.rate_as_given")
    if source == "mtbr":
        heading = table.spec.field("mtbr").heading
        origin = Phrase("stock.rate_by_base_hours", heading=heading)
        if isinstance(fleet_hours, float):
            origin = Phrase("stock.rate_by_fleet_hours", hours=fleet_hours, heading=heading)
        return removals(table.numbers("mtbr"), table.numbers("qpa"), fleet_hours), origin
    assert table.history
    recorded = (~np.isnan(table.history.values)).sum(axis=1)
    mean = np.nansum(table.history.values, axis=1) / np.maximum(recorded, 1)
    otherwise = np.any([~np.isnan(table.numbers(n)) for n in SOURCE_COLUMNS], 0)
    return np.where((recorded == 0) & otherwise, np.nan, mean), Phrase("stock.rate_by_history")
