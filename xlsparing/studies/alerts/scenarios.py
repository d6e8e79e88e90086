"""What this study's scenarios scale, and how they are compared."""

from xlsparing.studies.framework.report import ONE_PLACE, WHOLE, ColumnFormat
from xlsparing.studies.framework.study import Comparison

# Demand here follows from the flying, which is a setting, and nothing has a price.
COMPARISON = Comparison(
    figures=(
        ColumnFormat("expected", "Removals expected", ONE_PLACE),
        ColumnFormat("short", "Spares short", WHOLE),
        ColumnFormat("red", "Red units", WHOLE),
        ColumnFormat("yellow", "Yellow units", WHOLE),
    ),
    table="components",
    keys=("name",),
    columns=("short", "needed"),
    shown=("short", "spares short"),
    scales={
        "lead_time_scale": dict.fromkeys(
            ("components.lead_time", "components.turnaround", "settings.turnaround"), 1
        )
    },
)
