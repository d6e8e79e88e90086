"""What a new template holds: the paper's own example."""

from xlsparing.studies.framework.study import Example

SOURCE = (
    'Tang, "Allocating Aircraft Repairable Spare Parts Inventory for Single Training Base of a '
    'Flight University" (2017)'
)


def example() -> Example:
    """The paper's Table 2."""
    return Example(
        {"budget": 33, "currency": "10,000 yuan"},
        {
            "parts": {
                "part": ["LRU 1", "LRU 2", "LRU 3"],
                "demand_rate": [5, 0.5, 6],
                "lead_time": [0.4, 1, 0.5],
                "price": [4, 2, 6],
                "stock": [0, 0, 0],
            }
        },
        f"The example is Table 2 of {SOURCE}. Its money is in tens of thousands of yuan.",
        {"demand_rate": "Demand rate (per year)", "lead_time": "Lead time (years)"},
    )
