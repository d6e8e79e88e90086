"""Ayed's printed results beside the computed ones."""

from dataclasses import replace

import numpy as np
import pandas as pd

from xlsparing.models.demand import distribution
from xlsparing.models.single_site.availability import fleet_availability
from xlsparing.studies.availability.example import AIRCRAFT, BUDGET, SOURCE
from xlsparing.studies.framework.report import (
    FOUR_PLACES,
    ONE_PLACE,
    PAPER,
    SMALL,
    WHOLE,
    ColumnFormat,
    Listing,
    Report,
    Section,
    Series,
    Text,
)
from xlsparing.studies.framework.run import run_example
from xlsparing.studies.framework.study import Result, Study
from xlsparing.studies.stock.allocation.reports import curve_chart

PRINTED_STOCK, PRINTED_ADDED = [24, 7, 29, 9, 23], [6, 6, 22, 0, 14]
PRINTED_BEFORE, PRINTED_AFTER, PRINTED_GAIN, PRINTED_FOR_99 = 0.683, 0.999, 5063.5, 100_000
SIX_PLACES = "0.000000"


def reports(study: Study) -> list[Report]:
    """Tables 3 and 4, Figure 3, and the first step of the method."""
    marginal, optimal = run_example(study, method="marginal"), run_example(study)
    plan = optimal.tables["plan"]
    listed_cost = float((PRINTED_STOCK - plan["stock"].to_numpy()) @ plan["price"].to_numpy())
    listed_ebo = distribution.backorders(plan["pipeline"].to_numpy(), PRINTED_STOCK)
    listed = fleet_availability(listed_ebo, AIRCRAFT, np.ones(len(plan)))
    for_99 = {m: run_example(study, target=0.99, method=m) for m in ("marginal", "optimal")}
    outcomes = {
        "printed": [PRINTED_BEFORE, PRINTED_AFTER, BUDGET, PRINTED_GAIN, PRINTED_FOR_99],
        "listed": _outcome(optimal.figure("availability_before"), listed, listed_cost, np.nan),
        "marginal": _outcome_of(marginal, for_99["marginal"]),
        "optimal": _outcome_of(optimal, for_99["optimal"]),
    }
    points = [
        Series(
            "Optimal for 160,000", [BUDGET], [optimal.figure("availability")], "marker", "orange"
        ),
        Series("Table 4 as printed", [BUDGET], [PRINTED_AFTER], "marker", "red"),
        Series("Table 3's stock, computed", [listed_cost], [listed], "marker", "grey"),
    ]
    chart = curve_chart(optimal.tables["curve"], "availability", points)
    sections: list[Section] = [
        Text(f"{SOURCE}. Its Table 1 is the settings on Start, and its Table 2 is Parts."),
        Text(
            "The printed results do not follow from the paper's own data and equations. The stock "
            f"in its Table 3 costs {listed_cost:,.0f}, not {BUDGET:,}, and 74ANO is given 6 more "
            "while its stock stays at 7.",
            "caution",
        ),
        _table_3(marginal, optimal),
        _table_4(outcomes),
        replace(chart, title="Figure 3: availability against the budget"),
        *_first_step(plan),
        Text(
            "Slips in the method are put right here: equation 2 has S where X is meant, the note "
            "on equation 7 has Q for q, that on equation 9 has n + i for n + 1, and step F must "
            "sort in descending order."
        ),
    ]
    return [Report(PAPER, "The paper: printed beside computed", sections)]


def _outcome(before: float, after: float, cost: float, for_99: float) -> list[float]:
    return [before, after, cost, cost / (100 * (after - before)), for_99]


def _outcome_of(result: Result, for_99: Result) -> list[float]:
    before, after, cost = map(result.figure, ("availability_before", "availability", "cost"))
    return _outcome(before, after, cost, for_99.figure("cost"))


def _first_step(plan: pd.DataFrame) -> list[Section]:
    """Equations 7, 9 and 10 at the initial stock. Every QPA of the example is 1."""
    pipeline, stock = plan["pipeline"].to_numpy(), plan["stock"].to_numpy()
    ebo = distribution.backorders(pipeline, stock)
    q = 1 - ebo / AIRCRAFT
    q_next = 1 - distribution.backorders(pipeline, stock + 1) / AIRCRAFT
    improvement = (q_next - q) / q
    frame = plan[["part"]].assign(
        ebo=ebo,
        q=q,
        q_next=q_next,
        improvement=improvement,
        sort_factor=improvement / plan["price"],
    )
    columns = [
        ColumnFormat("part", "Part"),
        ColumnFormat("ebo", "Backorders", FOUR_PLACES),
        ColumnFormat("q", "q", SIX_PLACES),
        ColumnFormat("q_next", "q with one more unit", SIX_PLACES),
        ColumnFormat("improvement", "Improvement factor", SIX_PLACES),
        ColumnFormat("sort_factor", "Sort factor", SMALL),
    ]
    first = frame["part"].iloc[int(frame["sort_factor"].argmax())]
    return [
        Listing(frame, columns, "Each part's q and improvement factor, at the initial stock"),
        Text(
            "q (eq. 7) is the chance that an aircraft is not waiting for that part. The "
            "improvement factor (eq. 9) is the share by which one more unit raises q, and so the "
            f"fleet's availability. The sort factor (eq. 10) divides it by the price. {first} has "
            "the highest, and is bought first."
        ),
        Text(
            "The paper prints no q or factor, only the product of the five q (eq. 8). That is "
            f"printed as {PRINTED_BEFORE}, and comes to {q.prod():.4f}.",
            "caution",
        ),
    ]


def _table_3(marginal: Result, optimal: Result) -> Listing:
    frame = optimal.tables["plan"].assign(
        printed=PRINTED_STOCK, added=PRINTED_ADDED, marginal=marginal.tables["plan"]["new_stock"]
    )
    columns = [
        ColumnFormat("part", "Part"),
        ColumnFormat("stock", "Initial stock", WHOLE),
        ColumnFormat("printed", "New stock, printed", WHOLE),
        ColumnFormat("marginal", "New stock, marginal", WHOLE),
        ColumnFormat("new_stock", "New stock, optimal", WHOLE),
        ColumnFormat("added", "Items added, printed", WHOLE),
    ]
    return Listing(frame, columns, f"Table 3: stock for a budget of {BUDGET:,}")


def _table_4(outcomes: dict[str, list[float]]) -> Listing:
    rows = {
        "Availability before": FOUR_PLACES,
        "Availability after": FOUR_PLACES,
        "Cost": WHOLE,
        "Cost of 1% of availability": ONE_PLACE,
        "Cost to reach 0.99": WHOLE,
    }
    columns = [
        ColumnFormat("figure", "Figure"),
        ColumnFormat("printed", "Printed"),
        ColumnFormat("listed", "Table 3's stock, computed"),
        ColumnFormat("marginal", "Marginal"),
        ColumnFormat("optimal", "Optimal"),
    ]
    frame = pd.DataFrame({"figure": list(rows), **outcomes})
    return Listing(frame, columns, "Table 4: before and after", list(rows.values()))
