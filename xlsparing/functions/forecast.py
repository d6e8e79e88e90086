"""The worksheet function that forecasts demand."""

import math

import numpy as np

from xlsparing.checks import Check, InputError
from xlsparing.functions.declaration import Argument, Function, ReferenceCase
from xlsparing.models.arrays import Floats
from xlsparing.models.demand.distribution import MAX_PIPELINE, MAX_VMR
from xlsparing.models.demand.forecast import fit_forecast, mean_flying
from xlsparing.models.demand.history import MAX_IN_A_PERIOD, blank_means_none
from xlsparing.tables.bounds import Bounds


def _forecast(history: Floats, periods: Floats, makers_rate: Floats, flying: Floats) -> Floats:
    history = np.nan_to_num(history) if blank_means_none(history) else history
    flown, planned, span = None, None, history.shape[1]
    if len(flying):
        if len(flying) <= span or not flying[:span].any():
            raise InputError(Check.error("functions.flying_too_short", periods=span))
        flown, planned = flying[:span], mean_flying(flying[span:], periods)
    mean, vmr = fit_forecast(history, flown, makers_rate).predict(periods, planned)
    return np.column_stack([mean, np.minimum(vmr, MAX_VMR)])


DECLARED = (
    Function(
        "DEMAND_FORECAST",
        "Each part's mean demand and its vmr, side by side, learned from the whole list's history.",
        (
            Argument(
                "history",
                "Demand, with one row a part and one column a period, oldest first.",
                Bounds(0, MAX_IN_A_PERIOD),
                takes="rows",
            ),
            Argument(
                "periods",
                "How many periods to cover, such as the lead time: one a part, or one for all.",
                Bounds(0, MAX_PIPELINE),
                takes="aligned",
            ),
            Argument(
                "makers_rate",
                "Demand a period by the maker's MTBUR, or a flying hour if flying is given.",
                takes="aligned",
                optional=True,
                default=math.nan,
            ),
            Argument(
                "flying",
                "The fleet's hours in each period of the history, and then those planned.",
                takes="sequence",
                optional=True,
            ),
        ),
        _forecast,
        # Two periods are too few to learn from, so this is the priors' own arithmetic.
        ReferenceCase(((4, 4), 3), (13.05, 4.44069), 1e-5),
        returns="row",
        details=(
            "It is the [forecast](../methods/forecast.md) of `demand=forecast`. Give one formula "
            "the whole list, since each part's result draws on all the others; in Calc, "
            "enter it as an array formula two columns wide. "
            "A single column is one part's history. A row whose "
            "history or `periods` is blank is left out. A blank period has no record, unless the "
            "history has hardly any zeros."
        ),
    ),
)
