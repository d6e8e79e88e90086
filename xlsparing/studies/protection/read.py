"""From the parts list to what the model needs: removals a month, and the time to cover."""

from dataclasses import dataclass, replace

import numpy as np

from xlsparing.checks import Check, Phrase, raise_errors
from xlsparing.models.arrays import Bools, Floats
from xlsparing.models.demand.convolution import Demand
from xlsparing.models.single_site.scrap import ResupplyTimes
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.framework.study import Inputs
from xlsparing.studies.protection.flying_plan import has_fleet_hours, read_flying_plan
from xlsparing.studies.protection.targets import targets
from xlsparing.studies.stock.demand.descriptions import TIMES, Rules, combinations
from xlsparing.studies.stock.demand.lifetimes import days_to_phase_out, shelf_life_days
from xlsparing.studies.stock.demand.pipelines import (
    RowDemand,
    assumed_units,
    check_has_demand,
    check_pipeline_size,
    read_demand,
)
from xlsparing.studies.stock.parts.essentiality import read_classes
from xlsparing.studies.stock.parts.limits import StockLimits, read_limits
from xlsparing.studies.stock.parts.owned import check_owned, stock_level, with_units_owed
from xlsparing.studies.stock.places import at_first
from xlsparing.tables.fields import TimeUnit
from xlsparing.tables.table import DAYS_IN, Table
from xlsparing.tables.values.parsing import flag_named

ORDER = [
    *combinations(("history", "mtbr", "demand_rate", "pipeline"), ("repair", "nrts", "lead")),
    ("pipeline", "none"),
]


@dataclass(frozen=True, eq=False)
class ProtectionProblem:
    """Every part's removals a month, its times in months, its target and its limits."""

    removals: Demand
    timed: Bools  # False for a pipeline with no time, which stands as one month's removals
    period: Floats  # NaN for a part that is always repaired, if no period is given
    cover: ResupplyTimes
    target: Floats
    limits: StockLimits
    owned: Floats
    min_monthly: Floats  # the removals below which each part is left unstocked
    demand: RowDemand
    checks: list[Check]

    @property
    def stocked(self) -> Bools:
        """Which parts are removed often enough to be stocked."""
        return self.removals.mean >= self.min_monthly

    def changed(self, demand: float = 1.0, time: float = 1.0) -> "ProtectionProblem":
        """The problem with every demand and every time multiplied by so much."""
        removals, cover = Demand(self.removals.mean * demand, self.removals.vmr), self.cover
        cover = ResupplyTimes(cover.period * time, cover.repair_time * time, cover.scrap_rate)
        return replace(self, removals=removals, cover=cover)


def read(inputs: Inputs) -> ProtectionProblem:
    """The parts, or an `InputError` with every row and setting that cannot be used."""
    table, settings = with_units_owed(inputs.tables["parts"]), inputs.settings
    (target, checks), limits = targets(table, settings), read_limits(table)
    rules, flying, hours = _rules(table, settings), inputs.tables.get("flying"), None
    if planned := read_flying_plan(flying, table, settings):
        rules = replace(rules, months=settings.optional("months") or planned.months)
        flying, hours = flying if table.history else None, planned.monthly_hours
    elif flying and not has_fleet_hours(flying):
        unused = Check.warning("protection.aircraft_not_used", flying.place("aircraft", 0))
        flying, checks = None, [*checks, unused.beside_answer()]
    demand = read_demand(
        table, settings, rules, unit="month", fleet_hours=hours, target=target, flying=flying
    )
    checks += limits.checks + demand.checks
    timed = demand.route != "none"
    period = np.where(timed, demand.times["lead_time"], 1)
    life, found = shelf_life_days(table)
    life /= DAYS_IN["month"]
    expiring = (demand.route == "lead") & (life < period)
    period = np.where(expiring, life, period)
    checks += found + _check_expiring(table, expiring)
    cover = _cover(table, settings, demand, period)
    problems = check_has_demand(table, settings, demand)
    if np.isnan(period[~cover.repairable | (cover.scrap_rate > 0)]).any():
        problems.append(settings.missing("months"))
    raise_errors(problems + checks)
    if planned and (flown := demand.source == "mtbr").any():
        left = days_to_phase_out(table, settings) / DAYS_IN["month"]
        factor = np.where(flown, planned.demand_factor(cover, left), 1)
        demand = replace(demand, rate=demand.rate * factor, mean=demand.mean * factor)
        checks += planned.checks(table, settings, flown, cover)
    checks += _check_period_is_used(table, settings, cover)
    monthly = np.where(timed, demand.rate, demand.mean)
    raise_errors(check_pipeline_size(table, monthly * cover.longest))
    minimum = settings.number("min_annual_demand")
    # The margin keeps a part that is at the minimum, but for rounding, on the list.
    least = timed * minimum / 12 * (1 - 1e-12)
    checks += _check_times(table, cover) + _check_unstocked(
        table, (monthly < least) & (monthly > 0), minimum
    )
    return ProtectionProblem(
        Demand(monthly, demand.vmr), timed, period, cover, target, limits, stock_level(table),
        least, demand, checks + check_owned(table),
    )  # fmt: skip


def find_assumed_units(inputs: Inputs) -> list[Check]:
    """What a run would assume about units of time."""
    table, settings = inputs.tables["parts"], inputs.settings
    return assumed_units(table, settings, _rules(table, settings))


def _rules(table: Table, settings: Settings) -> Rules:
    """A time with no unit is in months, except that a lead time and a history go by each other."""
    period = (table.history.unit if table.history else None) or table.units.get(
        "lead_time", "month"
    )
    defaults: dict[str, TimeUnit] = {"repair_time": "month", "lead_time": period, "history": period}
    if not any(map(table.has_values, TIMES)):
        defaults |= {"demand_rate": "month", "pipeline": "month"}
    months = settings.optional("months") or np.nan
    return Rules(ORDER, defaults, months, settings.flag("scrap_in_repair"))


def _cover(table: Table, settings: Settings, demand: RowDemand, period: Floats) -> ResupplyTimes:
    columns = (period, demand.times["repair_time"], table.numbers("scrap_rate"))
    cover = ResupplyTimes(*map(np.nan_to_num, columns))
    return cover.with_scrap_in_repair() if settings.flag("scrap_in_repair") else cover


def _check_times(table: Table, cover: ResupplyTimes) -> list[Check]:
    scraps, used_up = cover.scrap_rate, ~cover.repairable
    marked = np.full(len(table), np.nan)
    if "repairable" in table:
        marked[:] = [flag_named(text) for text in table.texts("repairable")]
    findings = (
        ("repairable", marked == used_up, Check.warning("protection.repairable_not_used")),
        ("lead_time", used_up & (cover.period == 0), Check.note("protection.zero_lead_time")),
        (
            "repair_time",
            table.numbers("repair_time") == 0,
            Check.note("protection.zero_repair_time"),
        ),
        ("scrap_rate", cover.repairable & (scraps == 1), Check.warning("protection.all_scrapped")),
    )
    return [each for finding in findings for each in table.at_each(*finding)]


def _check_period_is_used(table: Table, settings: Settings, cover: ResupplyTimes) -> list[Check]:
    lost = cover.loss_time > 0
    if (
        "months" not in settings
        or not lost.any()
        or np.isnan(table.numbers("lead_time")[lost]).any()
    ):
        return []
    return [settings.overridden("months", Phrase("protection.own_lead_times"), "note")]


def _check_expiring(table: Table, expiring: Bools) -> list[Check]:
    note = Check.note("history.period_cut_to_shelf_life", parts=int(expiring.sum()))
    return [at_first(table, "shelf_life", expiring, note).beside_answer()] if expiring.any() else []


def _check_unstocked(table: Table, left: Bools, minimum: float) -> list[Check]:
    no_go = read_classes(table) == "no-go"
    warning = Check.warning("protection.no_go_left_unstocked", minimum=minimum)
    note = Check.note("protection.left_unstocked", minimum=minimum)
    return table.at_each("part", left & no_go, warning) + table.at_each("part", left & ~no_go, note)
