"""From the parts list to the recommended spares, what they achieve, and what they cost."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from xlsparing.checks import Check, Place
from xlsparing.models.single_site import scrap
from xlsparing.models.single_site.stock_levels import surplus_units
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.framework.study import Inputs, Result
from xlsparing.studies.protection import reports, sentences
from xlsparing.studies.protection.explain import explain_row
from xlsparing.studies.protection.read import ProtectionProblem, read
from xlsparing.studies.protection.spares import (
    average_level,
    recommend_spares,
    totals,
    totals_and_level,
    what_ifs,
    worth,
)
from xlsparing.studies.stock.actions import Supply, shows_shelf, with_actions
from xlsparing.studies.stock.chain import used_up_in_a_year
from xlsparing.studies.stock.history.backtest import with_backtest
from xlsparing.studies.stock.parts.essentiality import read_classes
from xlsparing.studies.stock.parts.limits import lift_limits
from xlsparing.studies.stock.parts.owned import owned_columns, with_units_owed
from xlsparing.studies.stock.plan.columns import stock_columns, unit_fill_column
from xlsparing.studies.stock.plan.explain import MAXIMUM, MINIMUM
from xlsparing.studies.stock.plan.recommended import (
    Recommendation,
    differing_lines,
    recommended_stock,
)
from xlsparing.tables.table import Table


def solve(inputs: Inputs) -> Result:
    """The list at each part's target, and what it would be at other targets and demands."""
    table = with_units_owed(inputs.tables["parts"])
    approach = int(inputs.settings.number("approach"))
    problem = read(inputs)
    plan = _plan(table, problem, approach)
    spares = plan["spares"].to_numpy()
    free = {
        name: recommend_spares(replace(problem, limits=limits), approach)
        for name, limits in lift_limits(table).items()
    }
    unlimited = free.get("limits", spares)
    if (unlimited != spares).any():
        plan["limit"] = np.select([unlimited < spares, unlimited > spares], [MINIMUM, MAXIMUM], "")
    summary: dict[str, object] = {
        "parts": len(plan),
        **totals(table, problem, spares),
        "achieved": average_level(problem, plan["achieved"].to_numpy()),
        "achieved_now": average_level(problem, plan["achieved_now"].to_numpy()),
        "parts_short": int((plan["shortfall"] > 0).sum()),
        "unstocked": int(np.sum(~problem.stocked & (problem.removals.mean > 0))),
        "unpriced": int((plan["price"].isna() & (plan["shortfall"] > 0)).sum()),
        "surplus": int(plan["surplus"].sum()),
        "surplus_value": worth(table, plan["surplus"].to_numpy()),
        **{
            f"without_{name}": totals_and_level(table, problem, each) for name, each in free.items()
        },
        "backtest": None,
    }
    checks = [
        *problem.checks,
        *_check_prices(table, plan),
        *_check_targets_met(table, inputs.settings, plan, problem),
    ]
    if "limit" in plan:
        row = int((plan["limit"] != "").argmax())
        binding = sentences.binding_limits(summary, plan)
        checks.append(binding.at(table.place(plan["limit"][row], row)).beside_answer())
    tables = {"plan": plan, **({} if inputs.brief else what_ifs(table, problem, plan, approach))}
    answer = sentences.answer(summary, plan, problem)
    if makers := _score_recommended(table, problem, plan):
        summary["recommended"], tables["recommended"] = makers.summary, makers.lines
        answer.append(makers.sentence)
    sheets = partial(reports.draw, summary, tables, answer, problem, makers)
    used_up = used_up_in_a_year(table, problem.demand)
    explain = partial(explain_row, problem, plan, approach)
    result = Result("protection", summary, tables, checks, answer, sheets, used_up, explain)
    if shows_shelf(table):
        result = with_actions(result, table, inputs.settings, Supply.of(problem.demand, spares > 0))
    return with_backtest(result, table, inputs.settings, problem.demand.history)


def _plan(table: Table, problem: ProtectionProblem, approach: int) -> pd.DataFrame:
    level = partial(scrap.level, problem.cover, problem.removals, approach=approach)
    owned, price = problem.owned.astype(np.int64), table.numbers("price")
    spares = recommend_spares(problem, approach)
    new = stock_columns(owned, spares)
    shortfall, monthly = new["buy"], np.where(problem.timed, problem.removals.mean, np.nan)
    demand, wanted = problem.removals.mean * problem.cover.horizon, recommended_stock(table)
    return pd.DataFrame(
        {
            "part": table.texts("part"),
            "demand": demand,
            "measure": np.where(problem.cover.repairable, "fill rate", "protection level"),
            "target": problem.target,
            "spares": spares,
            "achieved": level(spares),
            "shortfall": shortfall,
            "cost": shortfall * price,
            "description": table.texts("description"),
            "essentiality": read_classes(table),
            "annual_demand": 12 * monthly,
            "removals": monthly * problem.period,
            "vmr": problem.removals.vmr,
            "stocked": problem.stocked,
            "stock": table.numbers("stock").astype(np.int64),
            "achieved_now": level(owned),
            "price": price,
            "value": spares * price,
            **new,
            **unit_fill_column(demand * problem.cover.repairable, spares, problem.removals.vmr),
            **owned_columns(table),
            **({} if wanted is None else {"recommended": wanted.astype(np.int64)}),
            "surplus": surplus_units(problem.owned, demand, problem.removals.vmr, spares),
        }
    )


def _score_recommended(
    table: Table, problem: ProtectionProblem, plan: pd.DataFrame
) -> Recommendation | None:
    if (wanted := recommended_stock(table)) is None or not table.has_values("price"):
        return None
    stock = np.maximum(wanted, problem.owned).astype(np.int64)
    found = totals_and_level(table, problem, stock)
    figures = {name: found[name] or 0.0 for name in ("cost", "achieved")}
    filled = [
        name for name in plan if name not in ("description", "essentiality") or plan[name].any()
    ]
    return Recommendation(figures, "achieved", differing_lines(plan[filled], stock.astype(float)))


def _check_prices(table: Table, plan: pd.DataFrame) -> list[Check]:
    price, held = table.numbers("price"), plan["spares"].to_numpy() > 0
    if np.isnan(price).all():
        return [Check.note("protection.no_prices", Place(table.sheet))]
    return [
        *table.at_each("price", held & np.isnan(price), Check.warning("protection.blank_price")),
        *table.at_each("price", held & (price == 0), Check.note("protection.zero_price")),
    ]


def _check_targets_met(
    table: Table, settings: Settings, plan: pd.DataFrame, problem: ProtectionProblem
) -> list[Check]:
    """A stocked part misses its target only by its maximum, or by approach 1's rule of thumb."""
    capped, short = sentences.missed_targets(plan, problem)
    cure = settings.change("approach", str(scrap.SUMMED_MEANS))
    return [
        *table.at_each("maximum", capped, Check.warning("protection.maximum_below_target")),
        *table.at_each(
            "scrap_rate", short, Check.warning("protection.allowance_below_target", cure=cure)
        ),
    ]
