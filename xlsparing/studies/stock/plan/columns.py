"""The columns that every plan has, and how a plan's columns look on a sheet."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from xlsparing.models.arrays import Floats, Ints
from xlsparing.models.demand.distribution import unit_fill_rate
from xlsparing.studies.framework.report import (
    FINE_PERCENT,
    FOUR_PLACES,
    PERCENT,
    TWO_PLACES,
    WHOLE,
    ColumnFormat,
    Listing,
)

Formats = Mapping[str, tuple[str, str]]  # by column: its heading and its number format

_MONEY = ("price", "cost")
FORMATS: Formats = {
    "part": ("Part", "General"),
    "description": ("Description", "General"),
    "pipeline": ("Pipeline", TWO_PLACES),
    "vmr": ("VMR", TWO_PLACES),
    "on_hand": ("On hand", WHOLE),
    "on_order": ("On order", WHOLE),
    "in_repair": ("In repair", WHOLE),
    "backordered": ("Backordered", WHOLE),
    "essentiality": ("Class", "General"),
    "order_multiple": ("Order multiple", WHOLE),
    "surplus": ("Surplus", WHOLE),
    "buy": ("Buy", WHOLE),
    "new_stock": ("New stock", WHOLE),
    "recommended": ("Maker's list", WHOLE),
    "price": ("Price", WHOLE),
    "cost": ("Cost", WHOLE),
    "ebo_before": ("Backorders before", FOUR_PLACES),
    "ebo": ("Backorders after", FOUR_PLACES),
    "ebo_grounding": ("Backorders that ground", FOUR_PLACES),
    "fill_rate": ("Fill rate after", PERCENT),
    "unit_fill_rate": ("Units met after", PERCENT),
    "availability_before": ("Availability before", FINE_PERCENT),
    "availability": ("Availability", FINE_PERCENT),
}


def stock_columns(on_hand: Floats | Ints, wanted: Floats | Ints) -> dict[str, Ints]:
    """`on_hand`, `buy` and `new_stock`. Nothing that is owned is given up.

    `on_hand` is the stock level of `owned.stock_level`, so the three add up even if it is negative.

    >>> {k: v.tolist() for k, v in stock_columns(np.array([1, 5]), np.array([3, 2])).items()}
    {'on_hand': [1, 5], 'buy': [2, 0], 'new_stock': [3, 5]}
    """
    before, after = on_hand.astype(np.int64), np.maximum(on_hand, wanted).astype(np.int64)
    return {"on_hand": before, "buy": after - before, "new_stock": after}


def unit_fill_column(mean: Floats, stock: Ints, vmr: Floats) -> dict[str, Floats]:
    """`unit_fill_rate`, if lumpy demand makes it differ from the fill rate for any part."""
    if not ((vmr > 1) & (mean > 0)).any():
        return {}
    return {"unit_fill_rate": np.where(mean > 0, unit_fill_rate(mean, stock, vmr), np.nan)}


def formats(order: str, own: Formats) -> Formats:
    """The columns named in `order`, each in its shared format unless a study has its `own`."""
    return {name: {**FORMATS, **own}[name] for name in order.split()}


def money_format(price: Floats) -> str:
    """Cents are shown only if some price has them."""
    return TWO_PLACES if (np.nan_to_num(price) % 1).any() else WHOLE


def listing(frame: pd.DataFrame, shown: Formats, money: str = WHOLE, title: str = "") -> Listing:
    """Those of the `shown` columns that the frame has."""
    columns = [
        ColumnFormat(name, heading, money if name in _MONEY else number_format)
        for name, (heading, number_format) in shown.items()
        if name in frame
    ]
    return Listing(
        frame, columns, title, totals=("buy", "cost") if {"part", "buy"} <= set(frame) else ()
    )
