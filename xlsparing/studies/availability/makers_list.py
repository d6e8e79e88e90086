"""A constructed maker's list in Spec 2000's headings, with an airline's stations, for the demo."""

import math
from collections.abc import Iterator

import numpy as np

from xlsparing.models.demand.distribution import spares_for
from xlsparing.studies.availability.airline import (
    AIRCRAFT,
    HOURS_PER_MONTH,
    between,
    example,
)
from xlsparing.tables.grid import Cell

Row = list[Cell]

ORIGIN = (
    "Constructed: the part numbers and every figure are made up, and describe no real aircraft."
)
HEADINGS = "PNR KWD ESS SPC MTBUR QPA MST SCR LTM UNP ICR SPQ INC RPN REC"
STATIONS: list[Row] = [
    ["Station", "Departures a week", "Shipping time (hours)"],
    ["Main base", 410, 0],
    ["North", 120, 8],
    ["South", 105, 10],
    ["East", 84, 14],
    ["West", 63, 20],
    ["Coast", 42, 24],
    ["Island", 21, 48],
]
RATES: dict[str, float] = {"USD": 1, "EUR": 1.1, "GBP": 1.25}
_SIZES = 4  # of each expendable
_EXPENDABLES = (
    "21 Recirculation filter, 21 Duct coupling, 21 Temperature sensor, 23 Static discharger, "
    "24 Circuit breaker, 24 Relay, 24 Contactor, 25 Seat belt, 25 Galley latch, 26 Squib, "
    "26 Detector loop, 27 Proximity switch, 27 Cable tensioner, 27 Hinge bearing, 28 Fuel probe, "
    "28 Drain valve, 29 Return filter, 29 Pressure switch, 29 Hydraulic hose, 30 Wiper blade, "
    "32 Fuse plug, 32 Strut seal, 32 Wheel bearing, 33 Reading light, 33 Landing lamp, "
    "35 Oxygen generator, 36 Sense line, 38 Water filter, 49 APU igniter, 52 Door seal, "
    "73 Fuel filter, 74 Igniter plug, 79 Oil filter, 79 Chip detector"
)
_SUPERSEDED_EVERY = 9  # of the repaired units
_MAKERS_LEVEL = 0.98  # the maker protects each part alike


def sheets() -> dict[str, list[Row]]:
    """The list, the stations and the rates, each as the rows of a sheet."""
    rows = sorted([*_repaired(), *_expendables()], key=lambda row: str(row[0]))
    rates: list[Row] = [[currency, rate] for currency, rate in RATES.items()]
    return {
        "Maker's list": [[ORIGIN], [], [*HEADINGS.split()], *rows],
        "Stations": STATIONS,
        "Currencies": [["Currency", "Rate"], *rates],
    }


def _repaired() -> Iterator[Row]:
    """The airline demo's units, of which some also have an older number."""
    parts = example().tables["parts"]
    names = ("part", "description", "qpa", "mtbr", "repair_time", "price")
    for index, (part, name, *figures) in enumerate(zip(*(parts[n] for n in names), strict=True)):
        qpa, mtbur, turnaround, price = np.array(figures, float).tolist()
        shop_days = max(round(turnaround) - 10, 7)
        scrap = round(between(f"scrap of {name}", 2, 25 if price > 30_000 else 150))
        row = _row(f"{part}-02", str(name), mtbur, qpa, price, shop_days, scrap)
        if index % _SUPERSEDED_EVERY == 0:
            one_way = index % (3 * _SUPERSEDED_EVERY) == 0
            yield [f"{part}-01", *row[1:12], 1 if one_way else 2, row[0], 0]
        yield row


def _expendables() -> Iterator[Row]:
    for index, kind in enumerate(_EXPENDABLES.split(", ")):
        ata, name = kind.split(" ", 1)
        for size in range(1, _SIZES + 1):
            seed = f"{size * 7919} {name} {size}"
            mtbur = round(between(f"hours {seed}", 6_000, 90_000), -2)
            price = round(between(f"{seed[::-1]} price", 15, 1_800))
            qpa = math.floor(between(f"fitted {seed} a time", 1, 9))
            yield _row(f"XS{ata}-{500 + index}-0{size}", f"{name}, type {size}", mtbur, qpa, price)


def _row(
    part: str, name: str, mtbur: float, qpa: float, price: float, shop_days: int = 0, scrap: int = 0
) -> Row:
    kind = name.partition(",")[0]
    essentiality = 1 + np.searchsorted([1.35, 2.5], between(f"{kind[::-1]} flies", 1, 2.7))
    if part[2:4] in ("25", "38"):  # the cabin and its water
        essentiality = np.intp(3)
    currency = list(RATES)[np.searchsorted([2.0, 2.6], between(f"maker of {kind}", 1, 3))]
    lead_days = 15 * round(between(f"lead {name}", *((4, 16) if shop_days else (2, 8))))
    pack = 5 if price < 60 else 1
    days = shop_days + 10 + lead_days * scrap / 1000 if shop_days else lead_days
    pipeline = qpa * AIRCRAFT * HOURS_PER_MONTH / mtbur * days / 30.4
    recommended = int(spares_for(pipeline, _MAKERS_LEVEL, repairable=shop_days > 0))
    return [
        part, name.upper(), int(essentiality), (2 if price > 5000 else 6) if shop_days else 1,
        mtbur, qpa, shop_days or None, scrap or None, lead_days, round(price / RATES[currency]),
        currency, pack, None, None, pack * math.ceil(recommended / pack),
    ]  # fmt: skip
