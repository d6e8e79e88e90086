"""Why each line is on the order list, in a few words."""

import numpy as np
import pandas as pd

from xlsparing.checks.prose import counted
from xlsparing.studies.reorder.read import ReorderProblem

NO_DEMAND = "No demand seen"
_LONG_AGO = 12  # months


def order_reasons(problem: ReorderProblem, plan: pd.DataFrame) -> list[str]:
    """A reason for each row of the `plan`, which is "" where nothing is ordered."""
    reasons, items = [""] * len(plan), problem.items
    low, high, ordered = (plan[name].to_numpy() for name in ("min", "max", "order_now"))
    idle, since = plan["idle"].to_numpy(), problem.usage.months_since_demand
    for row in np.flatnonzero(ordered).tolist():
        position = problem.position[row]
        if position < 0:
            said = [f"{-position:,.0f} waiting, with none on order"]
        elif not problem.present:
            said = ["Below the Min"]
        elif (was := problem.present.low[row]) == low[row]:
            said = ["Below your Min"]
        else:
            said = [f"Min {'raised' if low[row] > was else 'lowered'} from {was:,}"]
        if idle[row]:
            said.append(NO_DEMAND.lower())
        elif since[row] >= _LONG_AGO:
            said.append(f"last used {counted(since[row], 'month')} ago")
        if (
            items.minimum_order[row] > 1
            and ordered[row] < items.minimum_order[row] + items.multiple[row]
        ):
            said.append("the supplier's minimum")
        elif ordered[row] > high[row] - position:
            said.append(f"in packs of {items.multiple[row]:,}")
        if problem.ceilings.ending[row]:
            said.append("enough until its phase-out")
        elif problem.ceilings.expiring[row] and high[row] >= problem.ceilings.high[row]:
            said.append("limited by shelf life")
        reasons[row] = "; ".join(said)
    return reasons
