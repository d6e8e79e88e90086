"""Tang's printed results beside the computed ones."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from xlsparing.models.demand import distribution
from xlsparing.models.single_site.availability import fleet_availability
from xlsparing.studies.backorders.example import SOURCE
from xlsparing.studies.framework.report import (
    FOUR_PLACES,
    PAPER,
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
FLEET_SIZES = (10, 40)  # for equations 1 and 2, since the paper gives none


def reports(study: Study) -> list[Report]:
    """Tables 1 and 3, and equations 1 and 2."""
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
        _availability(plan),
        Text(
            "Equation 1 is the product of (1 − EBO / (N·Z)) ^ Z over the parts, for N aircraft "
            "with Z of a part on each. Equation 2 shortens it to 1 − (total backorders) / N, which "
            "is why the paper minimises backorders. It is never above equation 1, and is close "
            "when backorders are few beside N. The paper prints no N, Z or availability, so these "
            "fleets are constructed, with Z = 1."
        ),
    ]
    return [Report(PAPER, "The paper: printed beside computed", sections)]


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


def _availability(plan: pd.DataFrame) -> Listing:
    """With no stock, the paper's and the optimum."""
    pipeline, per_aircraft = plan["pipeline"].to_numpy(), np.ones(len(plan))
    printed = {stock: ebo for *_, stock, ebo, _ in PRINTED_STEPS}
    rows = []
    for aircraft in FLEET_SIZES:
        for stock in ([0] * len(plan), PRINTED_STOCK, plan["new_stock"].tolist()):
            ebo, levels = distribution.backorders(pipeline, stock), _levels(stock)
            product = fleet_availability(ebo, aircraft, per_aircraft)
            linear = 1 - ebo.sum() / aircraft
            rows.append((aircraft, levels, printed.get(levels, np.nan), ebo.sum(), product, linear))
    columns = [
        ColumnFormat("aircraft", "Aircraft", WHOLE),
        ColumnFormat("stock", "Stock of LRU 1, 2, 3"),
        ColumnFormat("printed", "Backorders, printed", FOUR_PLACES),
        ColumnFormat("ebo", "Backorders, computed", FOUR_PLACES),
        ColumnFormat("equation_1", "Equation 1", FOUR_PLACES),
        ColumnFormat("equation_2", "Equation 2", FOUR_PLACES),
    ]
    frame = pd.DataFrame(rows, columns=[column.name for column in columns])
    return Listing(frame, columns, "Equations 1 and 2: availability from backorders")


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
