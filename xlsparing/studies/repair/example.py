"""The template's example: the paper's case study."""

from xlsparing.studies.framework.study import Example

FAILURE_RATE, DOWNTIME_COST, CAP = 0.01, 500, 6
RATES, COSTS = [0.05, 0.083], [30, 50]


def example() -> Example:
    """Twelve aircraft and two repair rates."""
    return Example(
        {
            "units": 12,
            "required": 12,
            "states": CAP,
            "failure_rate": FAILURE_RATE,
            "downtime_cost": DOWNTIME_COST,
            "currency": "EGP",
        },
        {
            "options": {"option": ["Normal", "Fast"], "rate": RATES, "cost": COSTS},
            "by_state": {"state": [], "failure_rate": [], "downtime_cost": []},
            "intervals": {"interval": []},
        },
        "The example is the case study of Metwally (1985): 12 EgyptAir aircraft, with costs in "
        "Egyptian pounds. The paper calls its data semi-artificial, and does not name the options.",
    )
