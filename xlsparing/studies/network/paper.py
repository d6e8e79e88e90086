"""Sherbrooke's five-base example: his figures beside the computed ones."""

import numpy as np
import pandas as pd

from xlsparing.models.network.metric import evaluate, lru_backorders
from xlsparing.models.network.optimizer import optimize
from xlsparing.models.network.structure import NO_PARENT, Network
from xlsparing.studies.framework.report import (
    FOUR_PLACES,
    PAPER,
    WHOLE,
    Chart,
    ColumnFormat,
    Listing,
    Report,
    Series,
    Text,
)

PUBLISHED = (3.5088, 2.6043, 1.9240, 1.5072, 1.2469, 0.9658, 0.5743, 0.3269, 0.2060)


def five_bases() -> Network:
    """One part at five equal bases, in years, at a price of 1."""
    each = np.ones((1, 5))
    return Network(
        parent=np.array([NO_PARENT]),
        price=np.ones(1),
        per_aircraft=np.ones(1),
        removals=23.2 * each,
        share=0 * each,
        nrts=0.8 * each,
        base_time=0.01 * each,
        ship_time=0.01 * each,
        depot_time=0.02531 * each,
        on_hand=np.zeros((1, 6), np.int64),
    )


def reports() -> list[Report]:
    """The best backorders for 0 to 8 units."""
    network = five_bases()
    plans = [optimize(network, "metric", "budget", units) for units in range(len(PUBLISHED))]
    frame = pd.DataFrame(
        {
            "units": range(len(plans)),
            "depot": [plan.stock[0, 0] for plan in plans],
            "bases": [plan.stock[0, 1:].sum() for plan in plans],
            "published": PUBLISHED,
            "metric": [plan.backorders for plan in plans],
            "vari": [
                lru_backorders(network, evaluate(network, p.stock, "vari-metric")).sum()
                for p in plans
            ],
        }
    )
    columns = [
        ColumnFormat("units", "Units", WHOLE),
        ColumnFormat("depot", "Depot", WHOLE),
        ColumnFormat("bases", "Bases", WHOLE),
        ColumnFormat("published", "Published", FOUR_PLACES),
        ColumnFormat("metric", "Computed, METRIC", FOUR_PLACES),
        ColumnFormat("vari", "VARI-METRIC, same stock", FOUR_PLACES),
    ]
    units = frame["units"].tolist()
    series = [
        Series("Computed, METRIC", units, frame["metric"].tolist()),
        Series("Published", units, PUBLISHED, "points", "orange"),
    ]
    sections = (
        Text(
            'The METRIC example in Sherbrooke, "Optimal Inventory Modeling of Systems": one part '
            "at five equal bases, each with 23.2 demands a year and NRTS 80%. Base repair takes "
            "0.01 years, shipping 0.01 and depot repair 0.02531."
        ),
        Listing(frame, columns, "The fewest expected backorders for each number of units"),
        Text(
            "The curve is not convex: the sixth unit saves more than the fourth or the fifth, "
            "because it pays to take stock out of the depot once every base can have one. A budget "
            "of 4 or 5 units is still spent in full."
        ),
        Chart("Backorders against units", "Units", "Expected backorders", series, WHOLE, "0.0", 0),
    )
    return [Report(PAPER, "Sherbrooke's five bases: published beside computed", sections)]
