"""What this study's scenarios scale, and how they are compared."""

from xlsparing.studies.framework.report import PERCENT, WHOLE, ColumnFormat
from xlsparing.studies.framework.study import Comparison
from xlsparing.studies.stock.scenarios import SCALES, check_demand_left_behind

COMPARISON = Comparison(
    figures=(
        ColumnFormat("stock_value", "Mean stock value", WHOLE),
        ColumnFormat("lines_met", "Lines met", PERCENT),
        ColumnFormat("units_met", "Units met", PERCENT),
        ColumnFormat("orders", "Orders a year", WHOLE),
        ColumnFormat("cost", "To order now", WHOLE),
        ColumnFormat("purchases", "To buy in 12 months", WHOLE),
    ),
    table="plan",
    keys=("part",),
    columns=("min", "max"),
    shown=("min", "Min"),
    scales=SCALES,
    proposals=(ColumnFormat("min", "Min", WHOLE), ColumnFormat("max", "Max", WHOLE)),
    causes=(
        ColumnFormat("annual_demand", "forecast a year"),
        ColumnFormat("used_last_year", "last year's use"),
        ColumnFormat("price", "price"),
        ColumnFormat("lead_periods", "periods of lead time"),
        ColumnFormat("present_min", "your Min"),
        ColumnFormat("present_max", "your Max"),
        ColumnFormat("on_hand", "units owned"),
    ),
    cautions=check_demand_left_behind,
)
