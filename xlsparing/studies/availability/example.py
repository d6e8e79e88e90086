"""What a new template holds: the paper's own example."""

from xlsparing.studies.framework.study import Example

SOURCE = (
    'Ayed, Sorour, Istafanos and Ibrahim, "An Optimization Approach for Aircraft Sparing" (2008)'
)
AIRCRAFT, BUDGET = 40, 160_000


def example() -> Example:
    """The paper's Tables 1 and 2."""
    return Example(
        {"budget": BUDGET, "aircraft": AIRCRAFT, "hours_per_month": 15, "flying_days": 20},
        {
            "parts": {
                "part": ["74ACO", "74ANO", "74ADO", "74AMO", "74DFO"],
                "stock": [18, 7, 7, 9, 9],
                "qpa": [1, 1, 1, 1, 1],
                "mtbr": [325, 300, 100, 1250, 230],
                "nrts": [0.86, 0.04, 0.24, 0.53, 0.73],
                "base_time": [15, 15, 15, 15, 15],
                "depot_time": [180, 180, 180, 180, 180],
                "price": [10_000, 2_000, 6_000, 5_000, 7_000],
            }
        },
        f"The example is Tables 1 and 2 of {SOURCE}.",
        {"base_time": "TTRI (flying days)", "depot_time": "TTRD (flying days)"},
    )
