"""Explains a part of the spares list, by the level that each number of spares achieves."""

from dataclasses import replace

import numpy as np
import pandas as pd

from xlsparing.checks import Phrase
from xlsparing.models.single_site import scrap
from xlsparing.studies.framework.explaining import (
    Row,
    about,
    find_row,
    quantities_around,
    stock_ladder,
)
from xlsparing.studies.protection.read import ProtectionProblem
from xlsparing.studies.protection.sentences import remarks
from xlsparing.studies.stock.demand.explain import (
    describe_demand,
    describe_lumps,
    describe_risks,
    rate_in_words,
    time_in_words,
)
from xlsparing.studies.stock.plan import explain


def explain_row(
    problem: ProtectionProblem, plan: pd.DataFrame, approach: int, row: Row
) -> list[Phrase]:
    """Why the row's part has its spares, its demand, and its risk at the numbers near that."""
    if (part := find_row(plan["part"].to_numpy(), row.get("part"))) is None:
        return []
    line: Row = {str(name): cell for name, cell in plan.iloc[part].items()}
    spares, compared = int(line["spares"]), [line["on_hand"]]
    held, level = explain.why_held({**line, "remark": remarks(plan, problem)[part]})
    said = [held]
    if line["shortfall"] and line["on_hand"] > 0:
        said.append(Phrase("explain.shortfall", owned=line["on_hand"], units=line["shortfall"]))
    if "difference" in row:
        said.append(Phrase("explain.makers_list", units=row["recommended"]))
        compared.append(row["recommended"])
    said.append(_demand(problem, part))
    if not line["demand"] > 0:
        return said
    multiple, variance = int(problem.limits.multiple[part]), line["demand"] * line["vmr"]
    stocks = quantities_around(spares, *compared, multiple=multiple, variance=variance)
    same = np.full(len(stocks), part)
    risks = 1 - scrap.level(problem.cover[same], problem.removals[same], stocks, approach)
    if problem.cover.repairable[part]:
        said += describe_risks(stocks, risks, spares)
        said += describe_lumps(line["demand"], spares, line["vmr"])
    else:
        stock, risk, others = stock_ladder(stocks, risks, spares)
        said.append(Phrase("explain.short_before_order", stock=stock, risk=risk, others=others))
    return [*said, level]


def _demand(problem: ProtectionProblem, part: int) -> Phrase:
    """The times are those that were covered, which a shelf life may have cut short."""
    rate, horizon = problem.removals.mean[part], problem.cover.horizon[part]
    if not rate > 0:
        return Phrase("explain.no_use")
    if not problem.timed[part]:
        return Phrase("explain.away_at_a_time", mean=about(rate * horizon))
    if problem.cover.repairable[part]:
        covered = problem.cover.horizon
        demand = replace(problem.demand, horizon=covered, mean=problem.removals.mean * covered)
        return describe_demand(demand, part, problem.cover.scrap_rate[part])[0]
    unit_days = problem.demand.unit_days[part]
    yearly, period = rate_in_words(rate, unit_days)
    time = time_in_words(horizon, unit_days)
    return Phrase("explain.used_in_period", demand=yearly, period=period, time=time)
