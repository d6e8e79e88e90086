"""What a new template holds: the paper's part in its three forms, and a constructed fleet."""

from xlsparing.studies.framework.study import Example

MTBR, QPA, AIRCRAFT, HOURS_PER_MONTH, MONTHS, TARGET = 7500, 4, 2, 225, 24, 0.9
REPAIR_MONTHS, SCRAP_RATE = 3, 0.1

_COLUMNS = (
    *("part", "description", "mtbr", "qpa", "repair_time", "scrap_rate", "lead_time"),
    *("essentiality", "target", "price", "stock"),
)
_ROWS = (
    ("PAPER-4.2", "Not repairable", MTBR, QPA, None, None, None, None, None, 1200, 4),
    ("PAPER-4.4", "Repairable", MTBR, QPA, REPAIR_MONTHS, None, None, None, None, 1200, 1),
    ("PAPER-4.6", "With scrap", MTBR, QPA, REPAIR_MONTHS, SCRAP_RATE, None, None, None, 1200, 1),
    ("EX-2401", "Starter generator", 2400, 2, 2, 0.05, None, "no-go", None, 18500, 2),
    ("EX-2902", "Hydraulic pump", 5200, 2, 1.5, 0.08, None, "no-go", None, 12400, 1),
    ("EX-3203", "Brake unit", 1500, 4, 1, 0.02, None, "no-go", 0.99, 9600, 4),
    ("EX-3404", "Air data computer", 9000, 2, 2, None, None, "go-if", None, 27000, 1),
    ("EX-2105", "Outflow valve", 14000, 1, 2.5, 0.15, None, "go-if", None, 8300, 0),
    ("EX-7406", "Igniter plug", 1800, 4, None, None, 6, "go-if", None, 410, 6),
    ("EX-3307", "Landing lamp", 600, 2, None, None, 3, "go", None, 95, 12),
    ("EX-2508", "Coffee maker", 3200, 1, 1, 0.1, None, "go", None, 3900, 0),
    ("EX-2509", "Seat belt", 60000, 30, None, None, None, "go", None, 140, 2),
)


def example() -> Example:
    """The paper's fleet and target, with higher targets for parts that can stop a flight."""
    settings = {
        "aircraft": AIRCRAFT,
        "hours_per_month": HOURS_PER_MONTH,
        "months": MONTHS,
        "target": TARGET,
        "target_no_go": 0.98,
        "target_go_if": 0.95,
    }
    origin = (
        'The fleet and the first three parts are the examples of "Spare Parts Stock Level '
        'Calculation". The other parts, the class targets, prices and stock are constructed.'
    )
    columns = dict(zip(_COLUMNS, zip(*_ROWS, strict=True), strict=True))
    return Example(settings, {"parts": columns}, origin)
