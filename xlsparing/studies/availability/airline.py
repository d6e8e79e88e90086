"""A constructed airline fleet, for the demo. The names are of real kinds of unit; no number is."""

import math
import zlib
from importlib import resources

from xlsparing.studies.framework.study import Example

AIRCRAFT, HOURS_PER_MONTH, BUDGET = 24, 270, 2_000_000
ORIGIN = (
    f"A constructed fleet of {AIRCRAFT} narrow-body aircraft. Its part numbers, removal rates, "
    "turnaround times, prices and stock are made up, and describe no real airline."
)
# By size of unit: the range of its price, and of its turnaround in days.
_SIZES = {"S": ((600, 5e3), (15, 35)), "M": ((5e3, 3e4), (20, 50)), "L": ((4e4, 2.2e5), (35, 75))}
_MTBUR = (2_500, 40_000)


def example() -> Example:
    """Each part starts with its pipeline and a margin, whatever its price, by a rule of thumb."""
    text = resources.files(__package__).joinpath("airline.csv").read_text(encoding="utf-8")
    units = [line.split(",") for line in text.splitlines()[1:]]
    rows = [_part(number, *unit) for number, unit in enumerate(units, 1)]
    names = ("part", "description", "stock", "qpa", "mtbr", "repair_time", "price")
    return Example(
        {
            "budget": BUDGET,
            "currency": "USD",
            "aircraft": AIRCRAFT,
            "hours_per_month": HOURS_PER_MONTH,
        },
        {"parts": dict(zip(names, zip(*rows, strict=True), strict=True))},
        ORIGIN,
        {"mtbr": "MTBUR", "repair_time": "Repair time (days)"},
    )


def _part(number: int, ata: str, name: str, qpa: str, size: str) -> tuple[str | float, ...]:
    prices, times = _SIZES[size]
    mtbur = round(between(f"hours of {name}", *_MTBUR), -2)
    days = round(between(f"{name} in days", *times))
    pipeline = int(qpa) * AIRCRAFT * HOURS_PER_MONTH / mtbur * days / 30.4
    stock = round(pipeline + 1.7 * math.sqrt(pipeline))
    price = round(between(f"{name[::-1]} price", *prices), -1)
    return f"XS{ata}-{number:03}", name, stock, int(qpa), mtbur, days, price


def between(seed: str, low: float, high: float) -> float:
    """Evenly spread on a log scale, and the same on every machine."""
    return float(low * (high / low) ** (zlib.crc32(seed.encode()) / 2**32))
