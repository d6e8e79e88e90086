"""What a store's Min and Max come to: its four figures, and the stock that is above them."""

import numpy as np

from xlsparing.models.arrays import Floats, Ints
from xlsparing.models.single_site.reorder.policy import LINES_SHORT, ON_HAND, ORDERS, UNITS_SHORT

MEASURES = ("lines_met", "units_met", "stock_value", "orders")


def store_totals(
    measures: Floats, price: Floats, lines: float, units: float, periods: float
) -> dict[str, float]:
    """A store's `MEASURES`, from each part's `measures` for a period, as `performance` gives them.

    The share met is 1 − Σ short / demanded, of the `lines` and the `units` demanded in a period.
    The stock value is Σ on hand·`price`, and the orders are those of so many `periods`.

    >>> measures = np.zeros((4, 1))
    >>> measures[[LINES_SHORT, UNITS_SHORT, ON_HAND, ORDERS], 0] = 0.5, 1, 3, 0.25
    >>> store_totals(measures, np.array([10.0]), lines=2, units=10, periods=12)
    {'lines_met': 0.75, 'units_met': 0.9, 'stock_value': 30.0, 'orders': 3.0}
    """
    figures = (
        1 - measures[LINES_SHORT].sum() / (lines or 1),
        1 - measures[UNITS_SHORT].sum() / (units or 1),
        measures[ON_HAND] @ price,
        round(measures[ORDERS].sum() * periods, 6),
    )
    return dict(zip(MEASURES, map(float, figures), strict=True))


def highest_position(low: Floats, high: Floats, minimum_order: Ints, multiple: Ints) -> Floats:
    """A bound on the stock position that the Min `low` and the Max `high` can lead to.

    max(Max, Min − 1 + `minimum_order`) + `multiple` − 1, since an order of the least size, rounded
    up, may rightly take the stock past Max.

    >>> highest_position(*np.array([[3, 3], [5, 5], [1, 10], [1, 4]])).tolist()
    [5, 15]
    """
    return np.asarray(np.fmax(high, low - 1 + minimum_order) + multiple - 1)
