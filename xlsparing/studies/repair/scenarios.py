"""What this study's scenarios scale, and how they are compared."""

from xlsparing.studies.framework.report import PERCENT, TWO_PLACES, ColumnFormat
from xlsparing.studies.framework.study import Comparison

COMPARISON = Comparison(
    figures=(
        ColumnFormat("cost", "Cost an hour", TWO_PLACES),
        ColumnFormat("units_down", "Units down", TWO_PLACES),
        ColumnFormat("required_available", "Time with enough units", PERCENT),
    ),
    table="policy",
    keys=("state",),
    columns=("option",),
    shown=("option", "repair option"),
    scales={
        "demand_scale": {
            "settings.failure_rate": 1,
            "by_state.failure_rate": 1,
            "intervals.interval": -1,
        },
        "lead_time_scale": {"options.repair_time": 1, "options.rate": -1},
        "price_scale": {"options.cost": 1},
    },
)
