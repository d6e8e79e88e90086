"""Tang's printed results beside the computed ones."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from xlsparing.models.demand import distribution
from xlsparing.studies.backorders.example import SOURCE
from xlsparing.studies.framework.report import (
    FOUR_PLACES,
    WHOLE,
    ColumnFormat,
    Listing,
    Report,
    Section,
    Text,
)
from xlsparing.studies.framework.run import run_example
from xlsparing.studies.framework.study import Result, Study

# Table 3: τ of each part, its stock, total backorders and cost.
PRINTED_STEPS = [
    (np.nan, np.nan, np.nan, "0, 0, 0", 5.5, 0),
    (0.216175, 0.196750, 0.158367, "1, 0, 0", 4.6353, 4),
    (0.148525, 0.045100, 0.133467, "2, 0, 0", 4.0412, 8),
    (0.080875, 0.007200, 0.096117, "2, 0, 1", 3.091, 14),
    (0.035775, 0.000900, 0.058767, "2, 0, 2", 2.2902, 20),
    (0.013225, 0.0001105, 0.03075, "2, 0, 3", 1.7135, 26),
    (0.010218, 0.0, 0.00553, "2, 0, 4", 1.3609, 32),
]
PRINTED_STOCK = [2, 0, 4]


def reports(study: Study) -> list[Report]:
    """Tables 1 and 3."""
    marginal, optimal = run_example(study, method="marginal"), run_example(study)
    plan = optimal.tables["plan"]
    listed = distribution.backorders(plan["pipeline"].to_numpy(), PRINTED_STOCK).sum()
    sections: list[Section] = [
        Text(f"{SOURCE}. Its Table 2 is the Parts sheet."),
        Text(
            f"The paper ends at stock {_levels(PRINTED_STOCK)}, whose backorders are {listed:.4f}. "
            "It moves every τ on at each step, whether or not that part was bought. Its own "
            f"procedure gives {_levels(marginal.tables['plan']['new_stock'].tolist())}, and the "
            f"optimum is {_levels(plan['new_stock'].tolist())}, with {optimal.figure('ebo'):.4f}.",
            "caution",
        ),
        _steps("Table 3 as printed", PRINTED_STEPS),
        _steps("Table 3 as computed", _computed_steps(marginal)),
        _stock_balance(str(plan["part"][0]), float(plan["pipeline"][0]), int(plan["new_stock"][0])),
        Text("In the paper's equations 5 and 8, (S − x) belongs inside the sum."),
    ]
    return [Report("Paper", "The paper: printed beside computed", sections)]


def _levels(stock: list[int]) -> str:
    return ", ".join(map(str, stock))


def _computed_steps(marginal: Result) -> list[tuple[object, ...]]:
    plan = marginal.tables["plan"]
    pipeline, price = plan["pipeline"].to_numpy(), plan["price"].to_numpy()
    stock = np.zeros(len(plan), dtype=int)
    rows: list[tuple[object, ...]] = [(*[np.nan] * 3, _levels(stock.tolist()), pipeline.sum(), 0)]
    for step in marginal.tables["steps"].itertuples():
        tau = distribution.shortage(pipeline, stock) / price
        stock += plan["part"].to_numpy() == step.part
        rows.append((*tau, _levels(stock.tolist()), step.ebo, step.cost))
    return rows


def _steps(title: str, rows: Sequence[tuple[object, ...]]) -> Listing:
    columns = [
        *(ColumnFormat(f"tau_{part}", f"τ of LRU {part}", "0.000000") for part in (1, 2, 3)),
        ColumnFormat("stock", "Stock of LRU 1, 2, 3"),
        ColumnFormat("ebo", "Total backorders", FOUR_PLACES),
        ColumnFormat("cost", "Cost", WHOLE),
    ]
    frame = pd.DataFrame(rows, columns=[column.name for column in columns])
    return Listing(
        frame.assign(step=frame.index), [ColumnFormat("step", "Step", WHOLE), *columns], title
    )


def _stock_balance(part: str, pipeline: float, stock: int) -> Listing:
    due_in = np.arange(stock + 4)
    frame = pd.DataFrame(
        {
            "due_in": due_in,
            "probability": distribution.probability(pipeline, due_in),
            "on_hand": np.maximum(stock - due_in, 0),
            "backorders": np.maximum(due_in - stock, 0),
        }
    )
    columns = [
        ColumnFormat("due_in", "Due in", WHOLE),
        ColumnFormat("probability", "Probability", FOUR_PLACES),
        ColumnFormat("on_hand", "On hand", WHOLE),
        ColumnFormat("backorders", "Backorders", WHOLE),
    ]
    return Listing(frame, columns, f"Table 1: the stock balance, for {part} with {stock} spares")
