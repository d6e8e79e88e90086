"""The lines that are set aside for the planner, outside the totals, each with its reason."""

from dataclasses import replace

import numpy as np
import pandas as pd

from xlsparing.checks.prose import counted
from xlsparing.models.arrays import Floats, Ints
from xlsparing.models.single_site.reorder.candidates import highest_min
from xlsparing.models.single_site.reorder.optimizer import Policy, without_ceilings
from xlsparing.studies.reorder.fields import MAX_LEVEL
from xlsparing.studies.reorder.read import ReorderProblem
from xlsparing.studies.reorder.usage import IDLE_AFTER_YEARS
from xlsparing.tables.table import DAYS_IN

MUCH_MORE = 2  # times the Max that is given
LEAST_SHARE = 0.001  # of the plan's stock value, for the difference to be worth a decision
MAX_HELD_BACK = 30  # lines
_MAX_TRIED = 500  # parts, those with most at stake
_NEAR_CEILING = 0.8


def decisions(
    problem: ReorderProblem, policy: Policy, plan: pd.DataFrame, stock_value: float
) -> pd.DataFrame:
    """The parts that could not be planned, and then those of which the model wanted much more."""
    aside = np.flatnonzero(problem.unplanned.set_aside)
    held, wanted = _held_back(problem, policy, stock_value)
    rows = np.concatenate([aside, held])
    frame = plan.iloc[rows].filter(["part", "description", "used_last_year", "max", "price"])
    frame["model_max"] = np.append(np.full(len(aside), np.nan), wanted)
    frame["extra_value"] = (frame["model_max"] - frame["max"]) * frame["price"]
    frame["reason"] = pd.Series(
        [*(_why_aside(problem, row) for row in aside.tolist()), *_why_held(problem, held)],
        frame.index,
        object,
    )
    return frame.reset_index(drop=True)


def _held_back(problem: ReorderProblem, policy: Policy, stock_value: float) -> tuple[Ints, Floats]:
    """Their rows, dearest first, and the Max that each would have had."""
    planned, ceilings = problem.planned, problem.ceilings
    present = problem.present and problem.present[planned]
    store = replace(problem.store, items=problem.items[planned], present=present)  # as forecast
    limited = policy.high >= np.floor(_NEAR_CEILING * ceilings.high[planned])
    limited &= ~(ceilings.ending | problem.unplanned.wild)[planned]
    limited &= ~store.present.kept if store.present else True
    # It would take at least its one demand to meet that again, whatever the forecast makes of it.
    usage = problem.usage
    lone = (usage.outliers.largest * usage.outliers.lone * ~usage.idle)[planned]
    at_stake = (np.maximum(highest_min(store.items), lone) - policy.high) * store.price * limited
    tried = _dearest(at_stake, _MAX_TRIED)
    if not len(tried):
        return tried, np.zeros(0)
    wanted, given = without_ceilings(store, policy, tried).high, policy.high[tried]
    wanted = np.maximum(wanted, lone[tried])
    extra = (wanted - given) * store.price[tried]
    much = (wanted >= MUCH_MORE * given) & (wanted > ceilings.high[planned[tried]])
    extra *= much & (extra >= LEAST_SHARE * stock_value)
    listed = _dearest(extra, MAX_HELD_BACK)
    return planned[tried[listed]], wanted[listed].astype(np.float64)


def _dearest(values: Floats, most: int) -> Ints:
    """The places of at `most` so many of the `values` that are above 0, largest first."""
    return np.argsort(-values, kind="stable")[: min(int((values > 0).sum()), most)]


def _why_aside(problem: ReorderProblem, row: int) -> str:
    if not problem.unplanned.wild[row]:
        return f"Its Max could pass {MAX_LEVEL:,}. Count it in a larger unit, such as boxes."
    return f"One demand, {_largest(problem, row)}, outweighs all the rest of the store."


def _why_held(problem: ReorderProblem, rows: Ints) -> list[str]:
    ceilings, usage, reasons = problem.ceilings, problem.usage, []
    used = usage.used(ceilings.cover_days)
    for row in rows.tolist():
        months = min(ceilings.cover_days[row], usage.periods[row] * usage.days) / DAYS_IN["month"]
        if ceilings.expiring[row]:
            reasons.append("More would outlast its shelf life.")
        elif ceilings.idle[row]:
            reasons.append(
                f"No demand seen in {counted(min(months, 12 * IDLE_AFTER_YEARS), 'month')}."
            )
        elif usage.outliers.lone[row]:
            reasons.append(f"Its only demand was {_largest(problem, row)}.")
        elif usage.outliers.spiked[row]:
            reasons.append(f"Its demand of {_largest(problem, row)} dwarfs its others.")
        elif usage.periods[row]:
            reasons.append(f"It used only {used[row]:,.0f} in {counted(months, 'month')}.")
        else:
            reasons.append("More would be beyond the most months of cover.")
    return reasons


def _largest(problem: ReorderProblem, row: int) -> str:
    assert problem.table.history
    period = problem.table.history.periods[int(np.nanargmax(problem.usage.values[row]))]
    return f"{problem.usage.outliers.largest[row]:,.0f} in {period}"
