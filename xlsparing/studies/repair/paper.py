"""The paper's printed figures beside the computed ones."""

import pandas as pd

from xlsparing.studies.framework.report import (
    ColumnFormat,
    Listing,
    LiveFormula,
    Report,
    Section,
    Text,
)
from xlsparing.studies.repair.example import CAP, COSTS, DOWNTIME_COST, FAILURE_RATE, RATES
from xlsparing.studies.repair.reports import THREE_PLACES

# A policy's options in states 1 to 6, its printed cost, and a remark.
TABLE_1 = (
    ("111111", 130.95, ""),
    ("111112", 130.84, "Misprint: Appendix 2 has 130.896."),
    ("111122", 129.38, "Misprint."),
    ("111222", 129.42, "Misprint."),
    ("112222", 125.13, "Misprint."),
    ("122222", 121.24, "Misprint: Appendix 2 has 111.326."),
    ("222222", 74.15, "The optimum. Misprint: Appendix 2 has 74.516."),
)
APPENDIX_2 = (
    ("211111", 87.797, ""),
    ("112111", 126.187, ""),
    ("111211", 129.700, ""),
    ("111112", 130.896, ""),
    ("122222", 111.326, ""),
    ("222222", 74.516, "The optimum."),
)


def reports() -> list[Report]:
    """The Paper sheet."""
    source = (
        "T. M. Metwally, Optimum policies of repair rates for aircrafts and its components, First "
        "A.S.A.T. Conference, Cairo, 1985."
    )
    reading = (
        "Up to 6 aircraft are down. Failures come at 0.01 an hour, and each aircraft down costs "
        "500 an hour. Option 1 makes 0.05 repairs an hour for 30, and option 2 makes 0.083 for 50. "
        "A policy gives the option with 1 to 6 down. Each computed cost is a REPAIR_COST formula."
    )
    others = (
        "The paper gives R = 0 for a fleet with none standing by, where R is 12. It rounds "
        "H = 20 / 0.033 = 606 to 600. Its text also gives the second rate as 0.0833, but only "
        "0.083 reproduces Appendix 2. Its eq. 9 multiplies by the sum that it should divide by."
    )
    sections: list[Section] = [
        Text(source),
        Text(reading),
        _comparison(TABLE_1, "Table 1: the monotone policies", "0.00"),
        _comparison(APPENDIX_2, "Appendix 2: some of the 64 policies", THREE_PLACES),
        Text("Other slips", "heading"),
        Text(others),
    ]
    return [Report("Paper", "The paper's figures beside ours", sections)]


def _comparison(
    rows: tuple[tuple[str, float, str], ...], title: str, printed_format: str
) -> Listing:
    state_costs = [DOWNTIME_COST * state for state in range(1, CAP + 1)]
    shop = f"{FAILURE_RATE}, {state_costs}, {RATES}, {COSTS}"
    frame = pd.DataFrame(
        [
            (
                " ".join(policy),
                cost,
                LiveFormula(f"REPAIR_COST([{', '.join(policy)}], {shop})"),
                remark,
            )
            for policy, cost, remark in rows
        ],
        columns=["policy", "printed", "computed", "remark"],
    )
    columns = [
        ColumnFormat("policy", "Policy"),
        ColumnFormat("printed", "Printed", printed_format),
        ColumnFormat("computed", "Computed", THREE_PLACES),
        ColumnFormat("remark", "Remark"),
    ]
    return Listing(frame, columns, title)
