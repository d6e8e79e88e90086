"""The repair study's result sheets."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from xlsparing.models.arrays import Floats
from xlsparing.studies.framework.report import (
    FINE_PERCENT,
    FOUR_PLACES,
    PERCENT,
    SMALL,
    TWO_PLACES,
    WHOLE,
    Chart,
    ColumnFormat,
    Figure,
    Figures,
    Listing,
    Report,
    Section,
    Series,
    Text,
)
from xlsparing.studies.repair import sentences
from xlsparing.studies.repair.procedure import Procedure
from xlsparing.studies.repair.repair_queue import RepairQueue

THREE_PLACES = "#,##0.000"
SIX_PLACES = "0.000000"
MAX_POLICY_BARS = 8
MAX_STATE_BARS = 16
MIN_CHARTED_SHARE = 1e-4  # of the likeliest state's share


@dataclass(frozen=True, eq=False)
class Solution:
    """All that the sheets show."""

    queue: RepairQueue
    answer: Sequence[str]
    figures: Mapping[str, float]
    by_state: pd.DataFrame
    procedure: Procedure


def draw(solution: Solution) -> list[Report]:
    """The answer, the policy state by state, the paper's procedure, and all policies if few."""
    sheets = [_results(solution), _policy(solution), _procedure(solution)]
    return [*sheets, _every_policy(solution)] if len(solution.procedure.every) else sheets


def _results(solution: Solution) -> Report:
    queue, figures = solution.queue, solution.figures
    lead, *rest = solution.answer
    tiles = [
        Figure("Cost an hour", figures["cost"], TWO_PLACES, "cost", is_money=True),
        Figure(
            "of which downtime",
            figures["downtime_cost"],
            TWO_PLACES,
            "downtime_cost",
            is_money=True,
        ),
        Figure("of which repair", figures["repair_cost"], TWO_PLACES, "repair_cost", is_money=True),
        Figure("Units down, on average", figures["units_down"], TWO_PLACES, "units_down"),
        Figure(
            f"Time with {queue.fleet.required:,} available",
            figures["required_available"],
            PERCENT,
            "required_available",
        ),
    ]
    fixed_rates = [
        ColumnFormat("option", "If always using"),
        ColumnFormat("cost_if_always", "Cost an hour", TWO_PLACES),
        ColumnFormat("saving", "Saving", TWO_PLACES),
    ]
    sections: list[Section] = [
        Text(lead, "lead"),
        Text(" ".join(rest)),
        Figures(tiles),
        _cost_chart(solution),
        _state_chart(solution.by_state),
        Listing(solution.procedure.options, fixed_rates, "What the best policy saves"),
    ]
    return Report("Results", "The cheapest repair policy", sections)


def _cost_chart(solution: Solution) -> Chart:
    """The monotone policies if they are few, else the best of the fixed rates."""
    listed = solution.procedure.monotone
    if not 0 < len(listed) <= MAX_POLICY_BARS:
        fixed = solution.procedure.options.nsmallest(MAX_POLICY_BARS, "cost_if_always")[::-1]
        listed = pd.DataFrame(
            {
                "policy": [
                    f"Always {solution.queue.option_name(option)}" for option in fixed.index
                ],
                "cost": fixed["cost_if_always"],
                "extra_cost": fixed["saving"],
            }
        )
    labels, costs = listed["policy"].tolist(), listed["cost"].tolist()
    if listed["extra_cost"].min() > 0:
        labels, costs = [*labels, "Best policy"], [*costs, solution.figures["cost"]]
    bars = Series("Cost an hour", labels, costs, "bars")
    return Chart("Cost by policy", "Policy", "Cost an hour", [bars], y_low=0)


def _state_chart(by_state: pd.DataFrame) -> Chart:
    shares = by_state["probability"].to_numpy()
    if len(shares) > MAX_STATE_BARS:
        visible = np.flatnonzero(shares >= MIN_CHARTED_SHARE * shares.max())
        by_state = by_state[max(visible[0] - 1, 0) : visible[-1] + 2]
    states, y = by_state["state"].to_numpy(float), by_state["probability"].to_numpy()
    if len(states) > MAX_STATE_BARS:
        series = Series("Share of time", states, y)
    else:
        series = Series("Share of time", [f"{state:,.0f}" for state in states], y, "bars")
    title = "Probability by state, under the best policy"
    return Chart(title, "Units down", "Share of time", [series], y_format=PERCENT, y_low=0)


def _rate_format(rates: Floats) -> str:
    """Four places, unless they would leave a rate with under two digits."""
    return FOUR_PLACES if rates.min() >= 0.001 else SMALL


def _policy(solution: Solution) -> Report:
    shop = solution.queue.shop
    columns = [
        ColumnFormat("state", "Units down", WHOLE),
        ColumnFormat("option", "Option to use"),
        ColumnFormat("probability", "Share of time", FINE_PERCENT),
        ColumnFormat("probability_after_arrival", "Share just after a failure", FINE_PERCENT),
        ColumnFormat("failure_rate", "Failures an hour", _rate_format(shop.failure_rates)),
        ColumnFormat("repair_rate", "Repairs an hour", _rate_format(shop.repair_rates)),
        ColumnFormat("downtime_cost", "Downtime cost an hour", TWO_PLACES),
        ColumnFormat("repair_cost", "Repair cost an hour", TWO_PLACES),
    ]
    about = "Change to a state's option as soon as the number of units down changes."
    if solution.queue.chain is not None:
        about = (
            "At each failure, count the units down, that one included, and keep that state's "
            "option until the next failure."
        )
    sections: list[Section] = [Text(about), _listing(solution.by_state, columns)]
    return Report("Policy", "The best policy, state by state", sections)


def _procedure(solution: Solution) -> Report:
    procedure = solution.procedure
    reasons = procedure.options["reason"]
    options = procedure.options.assign(verdict=("Dropped. " + reasons).where(reasons != "", "Kept"))
    columns = [
        ColumnFormat("option", "Option"),
        ColumnFormat("rate", "Repairs an hour", _rate_format(solution.queue.shop.repair_rates)),
        ColumnFormat("cost", "Cost an hour", TWO_PLACES),
        ColumnFormat("root", "Root S of eq. 10", SIX_PLACES),
        ColumnFormat("verdict", "Verdict"),
    ]
    sections: list[Section] = [_listing(options, columns, "1. Which options are admissible")]
    if "root" in options:
        root = (
            "S is the chance that a failure would find the shop busy, with that option alone and "
            "no cap on the queue. It is 1 where the option cannot keep up."
        )
        sections.append(Text(root))
    sections += [
        Text("2. Must the best policy be monotone?", "heading"),
        Text(f"Monotone means never slowing down as more units fail. {procedure.verdict}"),
        Text("3. The monotone policies", "heading"),
    ]
    return Report(
        "Procedure", "The paper's procedure", [*sections, *_monotone(solution)], role="working"
    )


def _monotone(solution: Solution) -> list[Section]:
    listed = solution.procedure.monotone
    columns = [ColumnFormat("policy", "Policy"), *_cost_columns(solution.queue)]
    if listed.empty:
        return [Text("There are too many to list. None is cheaper than the best policy.")]
    if len(listed) <= MAX_POLICY_BARS:
        return [Listing(listed, columns)]
    about = Text(f"There are {len(listed):,}. The cheapest comes first.")
    return [about, Listing(listed.sort_values("cost", kind="stable"), columns)]


def _every_policy(solution: Solution) -> Report:
    every, options = solution.procedure.every, solution.procedure.options
    kept = options[options["admissible"]]
    key = ", ".join(f"{row.number} is {row.option}" for row in kept.itertuples())
    about = f"The option in each state from 1 unit down, where {key}. The cheapest comes first."
    columns = [
        ColumnFormat("policy", "Policy"),
        *_cost_columns(solution.queue),
        ColumnFormat("monotone", "Monotone"),
    ]
    frame = every.assign(monotone=np.where(every["monotone"], "yes", "no"))
    title = f"All {len(every):,} policies"
    return Report("All policies", title, [Text(about), Listing(frame, columns)], role="working")


def _cost_columns(queue: RepairQueue) -> list[ColumnFormat]:
    if queue.chain is None:
        return [
            ColumnFormat("cost", "Cost an hour", THREE_PLACES),
            ColumnFormat("extra_cost", "Above the best", THREE_PLACES),
        ]
    names = sentences.COST_NAMES
    return [
        ColumnFormat("cost_over_time", f"Cost an hour, {names['time']}", THREE_PLACES),
        ColumnFormat("cost_seen_by_arrivals", f"Cost an hour, {names['arrivals']}", THREE_PLACES),
        ColumnFormat("extra_cost", f"Above the best, {names[queue.objective]}", THREE_PLACES),
    ]


def _listing(frame: pd.DataFrame, columns: Sequence[ColumnFormat], title: str = "") -> Listing:
    """A listing of those `columns` that the frame has; some are only for general arrivals."""
    return Listing(frame, [column for column in columns if column.name in frame], title)
