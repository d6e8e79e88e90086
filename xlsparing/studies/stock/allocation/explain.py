"""Explains a part of an optimized list, by the pipeline that it was planned with."""

import math

import numpy as np
import pandas as pd

from xlsparing.checks import Phrase
from xlsparing.models.arrays import Ints
from xlsparing.models.demand import distribution
from xlsparing.studies.framework.explaining import (
    Row,
    about,
    duration,
    find_row,
    part_name,
    quantities_around,
    stock_ladder,
)
from xlsparing.studies.stock.allocation.outcome import Outcome
from xlsparing.studies.stock.allocation.question import Question
from xlsparing.studies.stock.demand.explain import (
    describe_demand,
    describe_lumps,
    describe_risks,
    shelf_empty,
)
from xlsparing.studies.stock.plan.explain import describe_gains, why_bought
from xlsparing.tables.table import DAYS_IN


def explain_row(outcome: Outcome, plan: pd.DataFrame, row: Row) -> list[Phrase]:
    """Why the row's part has its stock, its demand, and its risk at the stocks near that."""
    if (part := find_row(outcome.table.texts("part"), row.get("part"))) is None:
        return []
    line: Row = {str(name): cell for name, cell in plan.iloc[part].items()}
    said, planned, compared = [why_bought(line)], max(int(line["new_stock"]), 0), [line["on_hand"]]
    if "step" in row:
        name, level = part_name(line["part"]), row["new_stock"]
        said.insert(0, Phrase("explain.step", step=row["step"], part=name, stock=level))
        compared.append(level)
    if "difference" in row:
        said.append(Phrase("explain.makers_list", units=row["recommended"]))
        compared.append(row["recommended"])
    if not math.isnan(line.get("break_even_fee", math.nan) + line.get("pool_cost", math.nan)):
        said.append(
            Phrase("explain.pool_fee", fee=line["pool_cost"], turning=line["break_even_fee"])
        )
    said += _demand(outcome, part)
    if line["pipeline"] > 0:
        multiple, variance = line.get("order_multiple", 1), line["pipeline"] * line.get("vmr", 1)
        stocks = quantities_around(planned, *compared, multiple=multiple, variance=variance)
        said += _risks(outcome, part, stocks, planned)
        said += _grounding(outcome.question, part, stocks, planned)
    return said + describe_gains(line, outcome.question.measure)


def _demand(outcome: Outcome, part: int) -> list[Phrase]:
    support, pipeline = outcome.question.support, outcome.parts.pipeline[part]
    if (mission := outcome.problem.mission) and pipeline > 0:
        return [Phrase("explain.on_a_mission", demand=about(pipeline), time=duration(mission.days))]
    if support and support.in_pool[part]:
        yearly, days = about(DAYS_IN["year"] * support.daily[part]), support.pool_days[part]
        return [Phrase("explain.from_the_pool", demand=yearly, time=duration(days))]
    return describe_demand(outcome.problem.demand, part, outcome.table.numbers("scrap_rate")[part])


def _risks(outcome: Outcome, part: int, stocks: Ints, planned: int) -> list[Phrase]:
    question, mean, vmr = outcome.question, outcome.parts.pipeline[part], outcome.parts.vmr[part]
    if outcome.problem.mission:
        stock, risk, others = stock_ladder(
            stocks, distribution.shortage(mean, stocks, vmr), planned
        )
        return [Phrase("explain.short_on_mission", stock=stock, risk=risk, others=others)]
    if question.borrows[part]:
        held = stocks[stocks > 0]
        borrowed = question.share_borrowed(held, np.full(len(held), part))
        stock, risk, others = stock_ladder(held, borrowed, planned)
        said = Phrase("explain.borrow", stock=stock, risk=risk, others=others)
        return [said] if planned else [Phrase("explain.none_borrowed"), said]
    risks = describe_risks(stocks, shelf_empty(mean, stocks, vmr), planned)
    return risks + describe_lumps(mean, planned, vmr)


def _grounding(question: Question, part: int, stocks: Ints, planned: int) -> list[Phrase]:
    """For a part whose shortage need not ground an aircraft: why not, and how often it does."""
    if question.measure != "availability":
        return []
    said, grace = [], question.grace_days[part]
    if question.routes is not None and 0 < grace < np.inf and question.routes.mean[part] > 0:
        said.append(Phrase("explain.grace", time=duration(grace)))
    if question.required is not None and question.redundant[part]:
        required, fitted = question.required[part], question.parts.qpa[part]
        said.append(Phrase("explain.required", required=required, fitted=fitted))
    if question.support and question.borrows[part]:
        said.append(Phrase("explain.loan_time", time=duration(question.support.loan_days[part])))
    if not said:
        return []
    losses = question.losses(stocks.astype(float), "availability", np.full(len(stocks), part))
    if not losses.any():
        return said
    stock, risk, others = stock_ladder(stocks, -np.expm1(-losses), planned)
    return [*said, Phrase("explain.grounds", stock=stock, risk=risk, others=others)]
