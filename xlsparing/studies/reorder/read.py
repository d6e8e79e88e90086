"""From the parts list to a store that the model can work on, counted in whole periods."""

from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from xlsparing.checks import Check, InputError, Place, raise_errors
from xlsparing.models.arrays import Bools, Floats, Ints
from xlsparing.models.single_site.reorder.policy import Items
from xlsparing.models.single_site.reorder.store import Measure, Present, Store
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.framework.study import Inputs
from xlsparing.studies.reorder.ceilings import Ceilings, CoverRule
from xlsparing.studies.reorder.fields import (
    CASH_LIMIT,
    GOALS,
    MAX_COVER_MONTHS,
    USUAL_ORDER_COST,
    WEIGHTS,
)
from xlsparing.studies.reorder.money_check import correct_spend
from xlsparing.studies.reorder.periods import history_unit, items_in_periods, period_of_history
from xlsparing.studies.reorder.standing import read_last_proposal, read_present
from xlsparing.studies.reorder.unplanned import Unplanned, find_unplanned, without_demand
from xlsparing.studies.reorder.usage import Usage
from xlsparing.studies.stock.demand.descriptions import Rules, combinations
from xlsparing.studies.stock.demand.lifetimes import days_to_phase_out, shelf_life_days
from xlsparing.studies.stock.demand.pipelines import (
    RowDemand,
    assumed_units,
    check_has_demand,
    check_has_times,
    read_demand,
)
from xlsparing.studies.stock.parts import essentiality
from xlsparing.studies.stock.parts.owned import stock_level, with_units_owed
from xlsparing.studies.stock.places import at_first
from xlsparing.studies.stock.plan.goal import check_has_goal
from xlsparing.tables.fields import TimeUnit
from xlsparing.tables.table import DAYS_IN, Table

RULES = Rules(
    combinations(("history", "demand_rate", "mtbr", "pipeline"), ("repair", "lead", "nrts")),
    {"lead_time": "day", "repair_time": "day", "history": "month"},
    whole_periods=True,
    forecast_by_price=True,
    own_lifetimes=True,
)


@dataclass(frozen=True, eq=False)
class ReorderProblem:
    """Every part, and as a `store` those of them that have a price and can be planned."""

    table: Table
    settings: Settings
    demand: RowDemand
    items: Items
    present: Present | None
    position: Floats
    usage: Usage
    rule: CoverRule
    ceilings: Ceilings
    unplanned: Unplanned
    days_left: Floats  # to its phase-out
    planned: Ints  # the rows of the store
    store: Store
    period: TimeUnit | None  # the history's, if time is counted in that
    checks: list[Check]


def read(inputs: Inputs) -> ReorderProblem:
    """Check the list, raising the errors together as far as they do not hide each other."""
    table, settings = with_units_owed(inputs.tables["parts"]), inputs.settings
    present, checks = read_present(table)
    period = period_of_history(table, settings)
    rules = replace(RULES, whole_periods=period is not None)
    demand = read_demand(table, settings, rules, unit="day", flying=inputs.tables.get("flying"))
    period = period if demand.history else None
    problems = check_has_demand(table, settings, demand) + check_has_times(table, demand)
    problems += checks + ([] if present else check_has_goal(settings, (*GOALS, CASH_LIMIT.name)))
    raise_errors(problems)
    raise_errors(demand.checks)
    position, days_left = stock_level(table), days_to_phase_out(table, settings)
    items, days, period_checks = items_in_periods(table, settings, demand, period)
    items = replace(items, mean=items.mean * (days_left > 0))
    priced, price_checks = _priced_rows(table, present)
    usage, (life, life_checks) = _usage(table, settings, demand), shelf_life_days(table)
    blended = demand.history.blended if demand.history else np.zeros(len(table), bool)
    rule = CoverRule(days, settings.number(MAX_COVER_MONTHS.name) * DAYS_IN["month"], blended, life)
    # No more is bought once an order would come too late, or what is owned will see the part out.
    with np.errstate(invalid="ignore"):
        finished = (days_left <= items.lead * days) | (position >= items.mean / days * days_left)
    growth = _growth(table, demand, rule.cover_days / usage.days)
    ceilings = rule.ceilings(items, usage, present, growth, np.where(finished, 0, days_left))
    store, store_checks = _store(table, settings, items, days, present)
    correction = correct_spend(demand.history, table.numbers("price"))
    store = replace(
        store,
        position=position,
        ceiling=ceilings,
        last=read_last_proposal(table, inputs.last),
        drawn=correction * np.clip((days_left - items.lead * days) / DAYS_IN["year"], 0, 1),
    )
    unplanned = find_unplanned(table, store, usage, priced)
    store = without_demand(store, unplanned.doubted, finished)
    planned = np.flatnonzero(priced & ~unplanned.huge)
    if "stock" not in table or "stock" in table.blank:
        checks.append(Check.warning("reorder.no_stock_column", Place(table.sheet)).beside_answer())
    checks += store_checks + demand.checks + period_checks + price_checks + life_checks
    return ReorderProblem(
        table, settings, demand, items, present, position, usage, rule, ceilings,
        unplanned, days_left, planned, store[planned], period, checks,
    )  # fmt: skip


def _store(
    table: Table, settings: Settings, items: Items, days: float, present: Present | None
) -> tuple[Store, list[Check]]:
    """Every row as a store, in which 1 stands in for a missing price."""
    weight, checks = _weights(table, settings)
    order_cost = settings.optional("order_cost")
    if order_cost is None:
        order_cost = USUAL_ORDER_COST
        cure = settings.change("order_cost", "100")
        note = Check.note("reorder.order_cost_assumed", cost=order_cost, cure=cure)
        checks.insert(0, note.at(settings.place("order_cost")).beside_answer())
    min_saving, price = settings.optional("min_saving"), table.numbers("price")
    store = Store(
        items=items,
        price=np.where(price > 0, price, 1),
        weight=weight,
        order_cost=order_cost,
        holding_rate=settings.number("holding_rate"),
        periods_a_year=DAYS_IN["year"] / days,
        measure=cast("Measure", settings.text("measure")),
        present=present,
        min_saving=order_cost if min_saving is None else min_saving,
    )
    return store, checks


def _usage(table: Table, settings: Settings, demand: RowDemand) -> Usage:
    days = DAYS_IN[history_unit(table, settings)]
    if not (history := demand.history):
        return Usage(np.full((len(table), 1), np.nan), days, np.zeros(len(table)))
    periods = np.full(len(table), float(history.values.shape[1]))
    if history.excluded is not None:
        periods -= np.logical_and.accumulate(history.excluded, axis=1).sum(axis=1)
    return Usage(history.values, days, periods * ~np.isnan(history.mean))


def _growth(table: Table, demand: RowDemand, cover: float) -> float:
    """The demand to come over that of the history, as far as a scenario or planned flying says.

    The flying is set against that of the history's last periods, so many as `cover`.
    """
    growth = table.history.growth if table.history else 1.0
    if demand.history and (flying := demand.history.flying):
        periods = max(round(cover), 1)
        growth *= float(flying.planned.max() / (flying.past[-periods:].mean() or np.inf))
    return growth


def find_assumed_units(inputs: Inputs) -> list[Check]:
    """What a run would assume about units of time."""
    return assumed_units(inputs.tables["parts"], inputs.settings, RULES)


def _priced_rows(table: Table, present: Present | None) -> tuple[Bools, list[Check]]:
    priced = table.numbers("price") > 0
    if not priced.any():
        raise InputError(Check.error("reorder.no_prices", table.place("price", 0)))
    if priced.all():
        return priced, []
    warning = Check.warning(
        "reorder.unpriced_kept" if present else "reorder.unpriced_unplanned",
        parts=int((~priced).sum()),
    )
    first = at_first(table, "price", ~priced, warning).beside_answer()
    each = table.at_each("price", ~priced, Check.note("reorder.no_price"))
    return priced, [first, *each]


def _weights(table: Table, settings: Settings) -> tuple[Floats, list[Check]]:
    """A part with no class counts as no-go, as in the other studies."""
    named = essentiality.read_classes(table)
    weight = np.full(len(table), settings.number(WEIGHTS[essentiality.NO_GO]))
    weight[named == essentiality.GO_IF] = settings.number(WEIGHTS[essentiality.GO_IF])
    weight[named == essentiality.GO] = 1
    checks = essentiality.check_mel_letters(table)
    if (unknown := essentiality.is_unknown_class(named)).any():
        warning = Check.warning("reorder.unknown_essentiality", parts=int(unknown.sum()))
        checks.append(at_first(table, "essentiality", unknown, warning).beside_answer())
    return weight, checks
