"""The demo's constructed files to import: one for each of the manual's guides."""

import csv
import datetime as dt
import io
import math
import random
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import xlsxwriter

from xlsparing.commands.templates import CREATED
from xlsparing.studies.availability import makers_list
from xlsparing.studies.reorder.example import MAX_COVER, MIN_COVER, PARTS
from xlsparing.tables.grid import Cell

Sheets = Mapping[str, Sequence[Sequence[Cell]]]

MAKERS_LIST = "makers-list.xlsx"
_ORIGIN = "Constructed: every number is made up."
_SHORT_LIST: tuple[Sequence[Cell], ...] = (
    ("P/N", "Description", "QPA", "MTBUR", "TAT (days)", "Unit cost", "On hand"),
    ("0412-07", "Starter generator", 2, 2400, 45, 18500, 2),
    ("1180-33", "Fuel pump", 2, 3800, 30, 7200, 1),
    ("2207-01", "Air data computer", 2, 5200, 60, 31000, 1),
    ("3350-12", "Main wheel", 4, 900, 14, 4100, 3),
    ("3350-40", "Brake unit", 4, 1500, 28, 9800, 2),
    ("5521-09", "Landing light", 2, 1100, 21, 640, 1),
)
_MONTHS = [dt.date(2023 + (n + 11) // 12, (n + 11) % 12 + 1, 1) for n in range(37)]
_SIZES = 5  # of each of the store's parts
_SUPPLIERS = ("Supplier A", "Supplier B", "Supplier C")
# Description, ATA chapter, removals a month, and the months in which those are three times as many.
_COMPONENTS = (
    ("Fuel pump", 28, 3.0, range(30, 36)),
    ("Starter", 80, 2.5, range(31, 36)),
    ("Brake unit", 32, 4.0, range(27, 31)),
    *((name, chapter, rate, range(0)) for name, chapter, rate in (
        ("Main wheel", 32, 6.0),
        ("VHF radio", 23, 1.0),
        ("Pack valve", 21, 2.0),
        ("Outflow valve", 21, 0.8),
        ("Hydraulic pump", 29, 1.5),
        ("Air data computer", 34, 0.7),
        ("Radio altimeter", 34, 1.2),
        ("Generator", 24, 1.0),
        ("Battery", 24, 2.2),
    )),
)  # fmt: skip
_TRIES = 40  # a month, each of which may be a removal


class DemoFile(NamedTuple):
    """A file's name, what it is, and its bytes."""

    name: str
    about: str
    content: io.BytesIO


def demo_files() -> Iterator[DemoFile]:
    """Each file, which is the same every time."""
    text = io.StringIO()
    csv.writer(text).writerows(_SHORT_LIST)
    yield DemoFile("parts.csv", "A short parts list", io.BytesIO(text.getvalue().encode()))
    yield DemoFile(MAKERS_LIST, "A maker's list for a new fleet", _workbook(makers_list.sheets()))
    this_month, next_month = map(_workbook, _stores())
    yield DemoFile("stores.xlsx", "A store's stock and use", this_month)
    yield DemoFile("stores-next-month.xlsx", "The same store a month later", next_month)
    yield DemoFile("removals.xlsx", "A fleet's removals and hours", _workbook(_removals()))


def _stores() -> list[Sheets]:
    """Two exports, a month apart. Between them, what was below its Min has been ordered."""
    draw = random.Random(11).random  # the one method whose sequence Python keeps from changing
    headings = ["Material", "Description", "Supplier", "Unit price", "Lead time (days)"]
    headings += ["On hand", "On order", "Min", "Max", *(f"{month:%Y-%m}" for month in _MONTHS)]
    first: list[Sequence[Cell]] = [[_ORIGIN], [], headings[:-1]]
    second: list[Sequence[Cell]] = [[_ORIGIN], [], headings]
    for number in range(_SIZES * len(PARTS)):
        description, price, days, share, size = PARTS[number // _SIZES]
        use = [(draw() < share) * math.ceil(size * (0.2 + 1.3 * draw())) for _ in _MONTHS]
        monthly = sum(use[:12]) / 12
        low, high = (max(math.ceil(n * monthly), 2) for n in (MIN_COVER, MAX_COVER))
        stock = max(round(high * 1.1 * draw()), use[-1])
        part: list[Cell] = [f"ST-{1001 + number}", f"{description}, type {number % _SIZES + 1}"]
        part += [_SUPPLIERS[number // _SIZES % 3], round(price * (0.7 + 0.6 * draw()), 2), days]
        ordered = high - stock if stock < low else 0
        first.append([*part, stock, 0, low, high, *use[:-1]])
        second.append([*part, stock - use[-1], ordered, low, high, *use])
    return [{"Stores": first}, {"Stores": second}]


def _removals() -> Sheets:
    """Three years of a growing fleet, in which two rates have risen, and one rose and fell."""
    draw, months = random.Random(5).random, _MONTHS[:-1]
    hours = [5000 + 50 * number for number in range(len(months))]
    components: list[Sequence[Cell]] = [["Part", "Description", "ATA", "QPA"]]
    removals: list[tuple[dt.date, str, str]] = []
    for number, (description, chapter, rate, risen) in enumerate(_COMPONENTS, 1001):
        components.append([f"PN-{number}", description, str(chapter), 2])
        for index, month in enumerate(months):
            chance = rate * (3 if index in risen else 1) * hours[index] / 6000 / _TRIES
            for _ in range(sum(draw() < chance for _ in range(_TRIES))):
                day, kind = 1 + int(28 * draw()), "NFF" if draw() < 0.2 else "Unscheduled"
                removals.append((month.replace(day=day), f"PN-{number}", kind))
    return {
        "Removals": [[_ORIGIN], [], ["Removal date", "Part", "Removal type"], *sorted(removals)],
        "Components": components,
        "Flying": [["Month", "Flight hours"], *zip(months, hours, strict=True)],
    }


def _workbook(sheets: Sheets) -> io.BytesIO:
    """A plain workbook, as a stores system or a maker would send it."""
    workbook = io.BytesIO()
    options = {"in_memory": True, "default_date_format": "yyyy-mm-dd"}
    with xlsxwriter.Workbook(workbook, options) as book:
        book.set_properties({"created": CREATED})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
            sheet.set_column(0, 2, 22)
    return workbook
