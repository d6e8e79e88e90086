"""Optimal (s, S) policies from an outside reference, beside this model's."""

import numpy as np
import pandas as pd

from xlsparing.models.single_site.reorder.candidates import CHANGED, find_candidates
from xlsparing.models.single_site.reorder.policy import (
    ON_HAND,
    ORDERS,
    UNITS_SHORT,
    Items,
    performance,
)
from xlsparing.models.single_site.reorder.store import Store
from xlsparing.studies.framework.report import (
    FOUR_PLACES,
    PAPER,
    ColumnFormat,
    Listing,
    Report,
    Text,
)

# Mean demand, vmr, shortage cost and order cost; then stockpyl's s, S and cost. Holding costs 1.
REFERENCE = (
    (6, 1, 4, 5, 4, 10, 8.034111561471642),
    (10, 1, 9, 64, 6, 40, 35.021555272320384),
    (21, 1, 9, 64, 15, 65, 50.40601989288997),
    (24, 1, 9, 64, 18, 54, 53.5178648087986),
    (0.5, 1, 19, 10, 0, 4, 3.8578403635464484),
    (2, 1, 99, 30, 3, 14, 13.321995636943683),
    (3, 5, 30, 20, 7, 18, 19.44764237029417),
)


def best_policy(mean: float, vmr: float, shortage: float, order: float) -> tuple[int, int, float]:
    """The Min, the Max and the cost of one part whose orders arrive for the next period."""
    one = np.ones(1, np.int64)
    items, prices = Items(mean * one * 1.0, vmr * one * 1.0, one, one, one), np.zeros(CHANGED + 1)
    store = Store(items, np.ones(1), np.ones(1), order, holding_rate=1, periods_a_year=1)
    prices[[UNITS_SHORT, ON_HAND, ORDERS]] = shortage, 1, order
    candidates = find_candidates(store, max_order=np.array([90.0]))
    low, high = candidates.policy(candidates.best(prices))
    return int(low[0]), int(high[0]), float(prices[:CHANGED] @ performance(items, low, high)[:, 0])


def reports() -> list[Report]:
    """The `Paper` sheet."""
    headings = (
        *("Mean demand", "VMR", "Shortage cost", "Order cost"),
        *("s, reference", "S, reference", "Cost, reference", "Min", "Max", "Cost, computed"),
    )
    frame = pd.DataFrame([(*row, *best_policy(*row[:4])) for row in REFERENCE], columns=headings)
    columns = [
        ColumnFormat(h, h, FOUR_PLACES if h.startswith("Cost") else "General") for h in headings
    ]
    about = (
        "For one part whose orders arrive at once, the model is the classic (s, S) problem. The "
        "reference is the exact algorithm of Zheng and Federgruen, as the stockpyl library "
        "computes it, with a holding cost of 1. It orders at or below s, so Min is s + 1."
    )
    sections = (Text(about), Listing(frame, columns, "The best policy, and its cost for a period"))
    return [Report(PAPER, "The (s, S) policy: reference beside computed", sections)]
