"""Explains a part's Min and Max, by what the levels near them give in the long run."""

import math

import numpy as np

from xlsparing.checks import Phrase, Words
from xlsparing.models.single_site.reorder.policy import LINES_SHORT, UNITS_SHORT, performance
from xlsparing.studies.framework.explaining import (
    Row,
    about,
    chance,
    duration,
    find_row,
    ladder,
    part_name,
    quantities_around,
)
from xlsparing.studies.reorder.outcome import Outcome
from xlsparing.studies.reorder.read import ReorderProblem
from xlsparing.studies.stock.plan import explain

_ROUNDED = 1.05  # times its own lead time, before the plan's is named too
_LUMPY = 1.2  # times the share of lines that are short


def explain_row(outcome: Outcome, row: Row) -> list[Words]:
    """Why the row's part has its levels and its order, its demand, and its risks."""
    problem = outcome.problem
    if (part := find_row(problem.table.texts("part"), row.get("part"))) is None:
        return []
    line: Row = {str(name): cell for name, cell in outcome.plan.iloc[part].items()}
    name, decision = part_name(line["part"]), _decision(outcome, line["part"])
    because = _reason(problem, part, line, held_back=bool(decision))
    said: list[Words] = [Phrase("explain.no_levels", part=name, because=because)]
    if not math.isnan(line["min"]):
        low, high = int(line["min"]), int(line["max"])
        said = [Phrase("explain.levels", part=name, low=low, high=high, because=because)]
    said += decision
    if line["order_now"]:
        position = problem.position[part]
        said.append(Phrase("explain.order_now", units=line["order_now"], position=position))
    if line["surplus"]:
        said.append(Phrase("explain.above_max", shelf=line["stock"], units=line["surplus"]))
    if line["dead"]:
        said.append(Phrase("explain.dead"))
    said += _demand(problem, part, line)
    if _has_risk(problem, part, line):
        said += _risks(problem, part, int(line["min"]), int(line["max"]))
    if line["order_now"] and problem.items.multiple[part] > 1:
        said.append(Phrase("explain.multiples", multiple=problem.items.multiple[part]))
    return said


def _has_risk(problem: ReorderProblem, part: int, line: Row) -> bool:
    """A part with no price is not planned, but its present levels can still be judged."""
    if line["price"] > 0:
        return not math.isnan(line["lines_met"])
    return line["min"] >= 0 and line["annual_demand"] > 0 and not problem.unplanned.doubted[part]


def _reason(problem: ReorderProblem, part: int, line: Row, held_back: bool) -> Phrase:
    ceilings, present, low, high = problem.ceilings, problem.present, line["min"], line["max"]
    same = present is not None and (low, high) == (present.low[part], present.high[part])
    last, place = problem.store.last, problem.planned == part
    as_last = last is not None and ((last.low == low) & (last.high == high) & place).any()
    capped = held_back or high >= ceilings.high[part] or low >= ceilings.low[part]
    reasons = [
        (not line["price"] > 0 and same, Phrase("explain.unpriced_stay")),
        (not line["price"] > 0, explain.BECAUSE[explain.NO_PRICE]),
        (line["set_aside"], Phrase("explain.set_aside")),
        (present is not None and present.kept[part], Phrase("explain.kept")),
        (problem.unplanned.doubted[part], Phrase("explain.one_demand")),
        (ceilings.ending[part] and capped, Phrase("explain.phasing_out")),
        (same and high > 0 and not held_back, Phrase("explain.not_worth_changing")),
        (not line["annual_demand"] > 0, Phrase("explain.nothing_expected")),
        (ceilings.idle[part] and capped, Phrase("explain.idle")),
        (ceilings.expiring[part] and capped, Phrase("explain.expiring")),
        (capped and problem.usage.periods[part], Phrase("explain.past_use")),
        (capped, Phrase("explain.most_cover")),
        (high == 0, Phrase("explain.not_worth_stocking")),
        (as_last, Phrase("explain.as_last_time")),
    ]
    return next((why for holds, why in reasons if holds), Phrase("explain.best_levels"))


def _decision(outcome: Outcome, part: str) -> list[Words]:
    """What the Decisions sheet says of a part, if it is there."""
    decisions = outcome.decisions
    if (place := find_row(decisions["part"].to_numpy(), part)) is None:
        return []
    wanted, reason = decisions["model_max"].iloc[place], str(decisions["reason"].iloc[place])
    return [reason] if math.isnan(wanted) else [Phrase("explain.max_wanted", wanted=wanted), reason]


def _demand(problem: ReorderProblem, part: int, line: Row) -> list[Phrase]:
    """A forecast that the plan does not go by is not given."""
    if problem.unplanned.doubted[part]:
        return []
    if not line["annual_demand"] > 0:
        return [Phrase("explain.no_use")]
    demand, items, days = problem.demand, problem.items, problem.rule.days
    yearly, counted = about(line["annual_demand"]), items.lead[part] * days
    said = [Phrase("explain.yearly_use", demand=yearly)]
    if not math.isnan(used := line["used_last_year"]):
        said = [Phrase("explain.forecast_and_use", demand=yearly, used=used)]
    own = demand.times["lead_time"][part]
    if demand.route[part] != "lead":
        scrapped = np.nan_to_num(problem.table.numbers("scrap_rate")[part] * own)
        own = demand.times["repair_time"][part] + scrapped
    rounded = None
    if counted > _ROUNDED * own:
        rounded = Phrase("explain.rounded_up", time=duration(counted))
    said.append(Phrase("explain.resupply_takes", time=duration(own), rounded=rounded))
    if items.review > 1:
        said.append(Phrase("explain.reviewed", time=duration(items.review * days)))
    return said


def _risks(problem: ReorderProblem, part: int, low: int, high: int) -> list[Phrase]:
    """The Min and the Max move together, so that the size of an order stays as it is."""
    one = problem.items[np.array([part])]
    lows = quantities_around(low, variance=float((one.mean * one.lead * one.vmr)[0]))
    planned, count = int(np.searchsorted(lows, low)), len(lows)
    highs = lows + high - low
    names = [f"{each:,} and {top:,}" for each, top in zip(lows, highs, strict=True)]
    if present := problem.present:
        lows, highs = np.append(lows, present.low[part]), np.append(highs, present.high[part])
    items = one[np.zeros_like(lows)]
    measures = performance(items, lows, highs)
    lines = np.clip(measures[LINES_SHORT] / items.lines, 0, 1)
    units = np.clip(measures[UNITS_SHORT] / items.mean, 0, 1)
    stock, risk, others = ladder(names, lines[:count], planned)
    said = [Phrase("explain.short_with_levels", stock=stock, risk=risk, others=others)]
    if present and (lows[-1], highs[-1]) != (low, high):
        now = chance(lines[-1])
        said.append(Phrase("explain.short_with_present", low=lows[-1], high=highs[-1], risk=now))
    if units[planned] > _LUMPY * lines[planned] and chance(units[planned]) != chance(
        lines[planned]
    ):
        risk = chance(units[planned])
        said.append(Phrase("explain.lumps_with_levels", stock=names[planned], risk=risk))
    return said
