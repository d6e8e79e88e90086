"""Why each line is on the order list, in a few words."""

import numpy as np
import pandas as pd

from xlsparing.checks.prose import counted
from xlsparing.studies.reorder.read import ReorderProblem

NO_DEMAND = "No demand seen"
_NEAR = 0.9  # its ceiling
_LONG_AGO = 12  # months


def order_reasons(problem: ReorderProblem, plan: pd.DataFrame) -> list[str]:
    """A reason for each row of the `plan`, which is "" where nothing is ordered."""
    reasons, items = [""] * len(plan), problem.items
    low, high, ordered = (plan[name].to_numpy() for name in ("min", "max", "order_now"))
    idle, since = plan["idle"].to_numpy(), problem.usage.months_since_demand
    ceilings, smallest = problem.ceilings, items.min_steps * items.multiple
    for row in np.flatnonzero(ordered).tolist():
        position = problem.position[row]
        if position < 0:
            said = [f"{-position:,.0f} waiting that nothing due in will cover"]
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
        if items.minimum_order[row] > 1 and high[row] - low[row] <= smallest[row]:
            said.append("the supplier's minimum")
        elif ordered[row] > high[row] - position:
            said.append(f"in packs of {items.multiple[row]:,}")
        beyond = position + ordered[row] > ceilings.high[row]
        if ceilings.ending[row]:
            said.append("more than it will use" if beyond else "phasing out")
        elif ceilings.expiring[row] and beyond:
            said.append("some may outlast its shelf life")
        elif ceilings.expiring[row] and high[row] >= _NEAR * ceilings.high[row]:
            said.append("limited by shelf life")
        reasons[row] = "; ".join(said)
    return reasons
