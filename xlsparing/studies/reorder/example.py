"""What a new template holds: a constructed store, whose Min and Max follow a rule of thumb."""

import math
import random

from xlsparing.studies.framework.study import Example
from xlsparing.tables.grid import Cell

MONTHS = [f"{year}-{month:02}" for year in range(2023, 2027) for month in range(1, 13)]
# Description, price, lead time in days, share of months with a demand, and its mean size.
PARTS = (
    ("Packing, O-ring", 1.8, 30, 0.9, 24),
    ("Rivet, blind", 0.6, 45, 0.5, 80),
    ("Lamp, navigation", 42, 60, 0.7, 3),
    ("Lamp, landing", 165, 75, 0.8, 4),
    ("Filter, engine oil", 310, 50, 0.9, 5),
    ("Filter, fuel", 420, 90, 0.8, 3),
    ("Filter, cabin air", 890, 45, 0.6, 4),
    ("Igniter plug", 1350, 120, 0.4, 2),
    ("Static discharger", 58, 30, 0.6, 3),
    ("Wiper blade", 240, 60, 0.3, 2),
    ("Bearing, wheel", 380, 150, 0.6, 4),
    ("Panel, galley", 2900, 180, 0.1, 1),
    ("Hose, hydraulic", 720, 100, 0.2, 1),
    ("Battery, torch", 14, 15, 0.9, 10),
    ("Seat belt", 140, 70, 0.4, 6),
    ("Tie bolt, wheel", 86, 210, 0.25, 16),
    ("Fuse plug, wheel", 115, 90, 0.35, 3),
    ("Window shade, electric", 1650, 200, 0.15, 2),
    ("Lens, beacon", 980, 80, 0.08, 1),
    ("Brush set, generator", 540, 60, 0, 1),
)
MIN_COVER, MAX_COVER = 3, 6  # months of demand, whatever the part's price and lead time


def example() -> Example:
    """Four years of lumpy demand, drawn from a fixed seed."""
    draw = random.Random(7).random  # the one method whose sequence Python keeps from changing
    rows: list[tuple[Cell, ...]] = []
    for number, (description, price, days, share, size) in enumerate(PARTS, 1):
        history = [(draw() < share) * math.ceil(size * (0.2 + 1.3 * draw())) for _ in MONTHS]
        monthly = sum(history) / len(MONTHS)
        low, high = (max(math.ceil(cover * monthly), 2) for cover in (MIN_COVER, MAX_COVER))
        stock = round(high * (0.3 + 0.9 * draw()))
        rows.append((f"EX-{number:03}", description, price, days, stock, low, high, *history))
    names = ("part", "description", "price", "lead_time", "stock", "present_min", "present_max")
    return Example(
        {"budget": 24_000, "order_cost": 50},
        {"parts": dict(zip((*names, *MONTHS), zip(*rows, strict=True), strict=True))},
        "The example is constructed: it is no real store. Its present Min and Max are three and "
        "six months of demand.",
        {"lead_time": "Lead time (days)"},
    )
