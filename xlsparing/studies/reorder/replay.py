"""The held-back periods, played under the present policy and under one that has not seen them."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from xlsparing.models.arrays import Bools, Floats, Ints
from xlsparing.models.errors import OutOfReachError
from xlsparing.models.single_site.reorder.replay import replay
from xlsparing.models.single_site.reorder.store import Levels, Store
from xlsparing.models.single_site.reorder.totals import MEASURES, store_totals
from xlsparing.studies.reorder.money_check import correct_spend
from xlsparing.studies.reorder.planning import plan_store
from xlsparing.studies.reorder.read import ReorderProblem
from xlsparing.studies.reorder.unplanned import without_demand

PRESENT, PROPOSED = "present", "proposed"
JUDGED = (*MEASURES, "spent")
COLUMNS = ("policy", *JUDGED, "first_orders", "closing_stock")


@dataclass(frozen=True, eq=False)
class Replay:
    """A row for each policy, and what it was tried on."""

    table: pd.DataFrame
    parts: int
    fitted_periods: int
    periods: int
    unit: str
    lines: int

    @property
    def margins(self) -> dict[str, int]:
        """For each measure, 1 if the proposed policy did better, −1 if worse, and 0 if the same."""
        rows = self.table.set_index("policy")[list(JUDGED)]
        if PRESENT not in rows.index:
            return {}
        now, new = rows.to_numpy(float)
        better = np.sign((new - now) * [1, 1, -1, -1, -1]) * ~np.isclose(new, now, rtol=1e-9)
        return dict(zip(JUDGED, better.astype(int).tolist(), strict=True))


def replay_held_back(problem: ReorderProblem) -> Replay | None:
    """Both policies from one shelf: the present Max, or with no present policy today's stock.

    None if there is too little history, the goal could not have been met then, or nothing was
    demanded afterwards.
    """
    history = problem.demand.history
    if history is None or history.trial is None or problem.period is None:
        return None
    played = ~np.isnan(history.mean) & ~problem.unplanned.wild
    trial, rows = history.trial, np.flatnonzero(played[problem.planned])
    demand = np.nan_to_num(history.values[problem.planned[rows], trial.fitted_periods :])
    if not demand.any():
        return None
    older, idle = _store_before_holdout(problem)
    try:
        policy = plan_store(older, problem.settings, idle)
    except OutOfReachError:
        return None
    policies = {PRESENT: older.present, PROPOSED: policy}
    table = pd.DataFrame(
        {"policy": name, **_play(older, each, rows, demand)}
        for name, each in policies.items()
        if each
    )
    lines = int((demand > 0).sum())
    return Replay(table, len(rows), trial.fitted_periods, trial.tested_periods, history.unit, lines)


def _store_before_holdout(problem: ReorderProblem) -> tuple[Store, Bools]:
    """The store as it looked before the held-back periods, and its idle parts."""
    history, store, rows = problem.demand.history, problem.store, problem.planned
    assert history and history.trial
    (mean, vmr), recorded = history.trial.laws[history.model], ~np.isnan(history.mean)
    if history.model == "poisson":
        vmr = problem.demand.vmr
    items = replace(
        problem.items,
        mean=np.where(recorded, mean / problem.items.lead, problem.items.mean),
        vmr=np.where(recorded, vmr, problem.items.vmr),
    )
    held_back, growth = history.trial.tested_periods, 1.0
    if history.flying:
        past = history.flying.past
        growth = past[-held_back:].mean() / (past[:-held_back].mean() or np.inf)
    usage, never = problem.usage.before(held_back), np.full(len(items), np.inf)
    ceilings = problem.rule.ceilings(items, usage, problem.present, growth, never)
    shelf = store.present.high if store.present else np.maximum(problem.position[rows], 0)
    older = replace(
        store,
        items=items[rows],
        present=problem.present and problem.present[rows],
        position=shelf.astype(np.float64),
        ceiling=ceilings[rows],
        last=None,
        drawn=np.full(len(rows), correct_spend(history, problem.table.numbers("price"), held_back)),
    )
    return without_demand(
        older, (usage.outliers.lone | problem.unplanned.wild)[rows]
    ), ceilings.idle[rows]


def _play(store: Store, levels: Levels, rows: Ints, demand: Floats) -> dict[str, float]:
    store, periods = store[rows], demand.shape[1]
    items, shelf = store.coming_year
    played = replay(items, levels.low[rows], levels.high[rows], demand, shelf)
    lines, units = (demand > 0).sum() / periods, demand.sum() / periods
    return {
        **store_totals(played.measures, store.price, lines, units, periods),
        "spent": float(played.ordered @ store.price),
        "first_orders": float(played.first_order @ store.price),
        "closing_stock": float(played.closing @ store.price),
    }
