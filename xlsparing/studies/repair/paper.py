"""The paper's printed figures beside the computed ones."""

from collections.abc import Sequence
from itertools import product

import pandas as pd

from xlsparing.studies.framework.report import (
    PAPER,
    ColumnFormat,
    Listing,
    LiveFormula,
    Report,
    Section,
    Text,
)
from xlsparing.studies.repair.example import CAP, COSTS, DOWNTIME_COST, FAILURE_RATE, RATES
from xlsparing.studies.repair.reports import THREE_PLACES

# A policy is its options in states 1 to 6.
OPTIMUM = "222222"
TABLE_1 = {
    "111111": 130.95,
    "111112": 130.84,
    "111122": 129.38,
    "111222": 129.42,
    "112222": 125.13,
    "122222": 121.24,
    "222222": 74.15,
}
TABLE_1_MISPRINTS = TABLE_1.keys() - {"111111"}
# The paper only numbers these policies, so each cost is given to the policy that it agrees with.
# The others are garbled in the scan.
APPENDIX_2 = {
    "211111": 87.797,
    "112111": 126.187,
    "111211": 129.700,
    "111112": 130.896,
    "122111": 111.869,
    "111221": 129.519,
    "211112": 87.759,
    "121211": 114.041,
    "112121": 126.005,
    "112112": 126.152,
    "221211": 76.326,
    "221121": 76.718,
    "212211": 84.083,
    "212121": 84.470,
    "211212": 86.935,
    "122211": 111.401,
    "122121": 111.757,
    "122112": 111.847,
    "121212": 114.020,
    "112221": 125.318,
    "222211": 74.566,
    "222121": 74.802,
    "222112": 74.861,
    "221221": 76.253,
    "221212": 76.312,
    "212221": 84.011,
    "211222": 86.824,
    "122221": 111.334,
    "212122": 84.456,
    "122222": 111.326,
    "212222": 84.002,
    "222221": 74.521,
    "222222": 74.516,
}
# The rows of matrix 4 that can be read in the scan.
MATRIX_4 = (
    ("1 − K0", "K0", "0", "0"),
    ("1 − K0 − K1", "K1", "K0", "0"),
    ("1 − K0 − K1 − K2", "K2", "K1", "K0"),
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
    matrix = (
        "A row is the number down that one failure finds, and a column the number that the next "
        "finds. Kj is the chance of j repairs in between (eq. 3). The paper gives only symbols. "
        "The figures are for its case study under the optimum, where Kj = (1 − p) p^j and "
        f"p = {RATES[-1]} / ({RATES[-1]} + {FAILURE_RATE}). The printed matrix stops at m − 1 "
        "down, which leaves its last row no place for K0, so state m is added here. A failure "
        f"that finds {CAP} down is lost, so the last two rows are alike."
    )
    appendix = (
        "Appendix 2 gives each policy only a number, and its scan is poor. So a printed cost is "
        f"shown beside the policy that it agrees with, which {len(APPENDIX_2)} do to the last "
        "digit. The rest are left blank, since a misprint cannot be told from a fault of the scan."
    )
    sections: list[Section] = [
        Text(source),
        Text(reading),
        _table_1(),
        _printed_matrix(),
        _computed_matrix(),
        Text(matrix),
        Text("Other slips", "heading"),
        Text(others),
        Text("Appendix 2: all 64 policies", "heading"),
        Text(appendix),
        _all_policies(),
    ]
    return [Report(PAPER, "The paper's figures beside ours", sections)]


def _cost(policy: str) -> LiveFormula:
    state_costs = [DOWNTIME_COST * state for state in range(1, CAP + 1)]
    shop = f"{FAILURE_RATE}, {state_costs}, {RATES}, {COSTS}"
    return LiveFormula(f"REPAIR_COST([{', '.join(policy)}], {shop})")


def _table_1() -> Listing:
    frame = pd.DataFrame(
        {
            "policy": [" ".join(policy) for policy in TABLE_1],
            "printed": list(TABLE_1.values()),
            "computed": [_cost(policy) for policy in TABLE_1],
            "appendix": [APPENDIX_2.get(policy) for policy in TABLE_1],
            "remark": ["Misprint." if policy in TABLE_1_MISPRINTS else "" for policy in TABLE_1],
        }
    )
    columns = [
        ColumnFormat("policy", "Policy"),
        ColumnFormat("printed", "Printed", "0.00"),
        ColumnFormat("computed", "Computed", THREE_PLACES),
        ColumnFormat("appendix", "Appendix 2", THREE_PLACES),
        ColumnFormat("remark", "Remark"),
    ]
    return Listing(frame, columns, "Table 1: the monotone policies, of which the last is best")


def _all_policies() -> Listing:
    options = map("".join, product("21", repeat=CAP))
    policies = sorted(options, key=lambda policy: policy.count("2"))
    frame = pd.DataFrame(
        {
            "policy": [" ".join(policy) for policy in policies],
            "printed": [APPENDIX_2.get(policy) for policy in policies],
            "computed": [_cost(policy) for policy in policies],
            "remark": [_remark(policy) for policy in policies],
        }
    )
    columns = [
        ColumnFormat("policy", "Policy"),
        ColumnFormat("printed", "Printed", THREE_PLACES),
        ColumnFormat("computed", "Computed", THREE_PLACES),
        ColumnFormat("remark", "Remark"),
    ]
    return Listing(frame, columns)


def _remark(policy: str) -> str:
    if policy == OPTIMUM:
        return "The optimum."
    return "In Table 1." if policy in TABLE_1 else ""


def _printed_matrix() -> Listing:
    return _matrix(MATRIX_4, "Matrix 4, the transition matrix: its first rows as printed")


def _computed_matrix() -> Listing:
    states = range(CAP + 1)
    rows = [[_transition(start, end) for end in states] for start in states]
    return _matrix(rows, "Matrix 4 as computed")


def _matrix(rows: Sequence[Sequence[object]], title: str) -> Listing:
    ends = [f"To {state}" for state in range(len(rows[0]))]
    frame = pd.DataFrame(rows, columns=ends).assign(start=[f"From {n}" for n in range(len(rows))])
    columns = [ColumnFormat(name, name, "0.000000") for name in ends]
    return Listing(frame, [ColumnFormat("start", "Units down"), *columns], title)


def _transition(start: int, end: int) -> LiveFormula | float:
    """The chance that a failure finds `end` units down, when the one before found `start`.

    With Poisson failures, the next event is a repair with the chance p = A / (A + B). So eq. 3
    gives K(j) = (1 − p) p^j, and the chance that all of n units are repaired is p^n.
    """
    repairs = min(start + 1, CAP) - end
    if repairs < 0:
        return 0.0
    both = f"({RATES[-1]} + {FAILURE_RATE})"
    factors = [f"{RATES[-1]} / {both}"] * repairs
    if end:
        factors.append(f"{FAILURE_RATE} / {both}")
    return LiveFormula(" * ".join(factors))
