"""The paper's printed figures beside the computed ones."""

import pandas as pd

from xlsparing.studies.alerts.example import example_table
from xlsparing.studies.alerts.reports.charts import plain_control_chart
from xlsparing.studies.framework.report import (
    FOUR_PLACES,
    PAPER,
    ColumnFormat,
    Listing,
    LiveFormula,
    Report,
    Section,
    Text,
)

SOURCE = (
    'Wijayarathne, Kaluthantri, Asanga, Keeregala and Rodrigo, "Alert value calculation model for '
    'aircraft rotatable components"'
)
LINES = {"mean": "Mean", "sd": "σ", "ucl": "UCL", "lcl": "LCL", "alert": "Alert line", "k": "k"}
PRINTED = {
    ("Fuel control unit", "hours"): (5057.094, 1233.026, 7473.824, 2640.363, 3988.182, 0.8667),
    ("Landing light", "hours"): (2241.781, 305.8488, 2841.24459, 1642.317285, 1985.366, 0.8383),
    ("Landing light", "cycles"): (1073.781, 145.8618, 1359.67, 787.8922, 961.5, 0.7698),
}
_THREE_PLACES = "#,##0.000"
_ROW_FORMATS = [_THREE_PLACES, FOUR_PLACES, *[_THREE_PLACES] * 3, FOUR_PLACES]


def reports() -> list[Report]:
    """The paper's three sample tests, each with its control chart."""
    removals = pd.DataFrame(example_table("removals"))
    sections: list[Section] = [
        Text(
            f"{SOURCE}. The paper prints no data. The example's removals are constructed to give "
            "its means, σ and alert lines, so these tables check the method, not the findings."
        ),
        Text(
            "The paper prints k = 0.8667 for the fuel control unit, but its own figures give "
            "0.8669. It cuts 7,473.825 and 0.8384 short instead of rounding them. Its equation 6 "
            "takes the points below the mean to have R > 0, where R < 0 is meant.",
            "caution",
        ),
    ]
    for number, ((part, measure), printed) in enumerate(PRINTED.items(), 5):
        times = removals[measure][removals["part"] == part].to_numpy(float)
        sections += [_comparison(f"{part}, {measure}", times.tolist(), printed)]
        sections += [plain_control_chart(f"Figure {number}: {part.lower()}", times, measure)]
    return [Report(PAPER, "The paper: printed beside computed", sections)]


def _comparison(title: str, times: list[float], printed: tuple[float, ...]) -> Listing:
    computed = [LiveFormula(f"ALERT_LIMIT({times}, {line!r})") for line in LINES]
    frame = pd.DataFrame({"line": list(LINES.values()), "printed": printed, "computed": computed})
    formats = [
        ColumnFormat("line", "Figure"),
        ColumnFormat("printed", "Printed"),
        ColumnFormat("computed", "Computed"),
    ]
    return Listing(frame, formats, title, _ROW_FORMATS)
