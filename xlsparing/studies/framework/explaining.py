"""What every study's explanation of a row shares: round figures, and a risk at each quantity."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from xlsparing.checks.prose import counted, shorten
from xlsparing.models.arrays import Floats, Ints
from xlsparing.tables.table import DAYS_IN

# A row of a listing's frame by column name, with the columns that are not shown.
Row = Mapping[str, Any]
SELECTED = "selected column"  # in a row: the name of the column that the planner's cell is in
_NOISE = 1e-9
_USUAL_RISKS = (1, 2, 5, 10)  # per cent, that targets leave


def part_name(part: object) -> str:
    """A part in a sentence, where a bare number would read as a count.

    >>> part_name("14290"), part_name("3350-40")
    ('part 14290', '3350-40')
    """
    name = shorten(str(part))
    return f"part {name}" if name.isdigit() else name


def about(amount: float) -> str:
    """An amount to two digits, or to the nearest whole number if it has more.

    >>> about(14.2), about(1.726), about(0.0312), about(1234.5), about(0.00004)
    ('14', '1.7', '0.031', '1,234', '0.00004')
    """
    if amount >= 10:
        return f"{amount:,.0f}"
    shown = np.format_float_positional(amount, 2, fractional=False, trim="-")
    return "1.0" if shown == "1" else shown  # which reads as a plural, like any other


def chance(share: float) -> str:
    """A share that is never rounded to nothing, up to a certainty, or down to a usual target.

    >>> chance(0.0902), chance(0.0042), chance(1e-7), chance(0.998), chance(1)
    ('9%', '0.4%', 'under 0.1%', 'over 99%', '100%')
    >>> chance(0.0504)
    'just over 5%'
    """
    if share < 0.001:
        return "under 0.1%"
    if 0.99 < share < 1 - _NOISE:
        return "over 99%"
    points = round(100 * share, 1 if share < 0.1 else 0)
    misses_target = points in _USUAL_RISKS and 100 * share > points * (1 + _NOISE)
    return f"{'just over ' if misses_target else ''}{points:g}%"


def duration(days: float) -> str:
    """A time, in months if it is a whole number of them, and in hours if it is short.

    >>> duration(45), duration(365.25 / 4), duration(0.5), duration(1), duration(2.54)
    ('45 days', '3 months', '12 hours', '1 day', '2.5 days')
    """
    months = days / DAYS_IN["month"]
    if months >= 0.5 and math.isclose(months, round(months)):
        return counted(months, "month")
    amount, unit = (days, "day") if days >= 1 - _NOISE or not days else (24 * days, "hour")
    return amount_of(amount, unit)


def amount_of(amount: float, unit: str) -> str:
    """A round amount with its unit."""
    shown = about(amount).removesuffix(".0")
    return f"{shown} {unit}{'' if shown == '1' else 's'}"


def quantities_around(planned: int, *others: float, multiple: int = 1, variance: float = 0) -> Ints:
    """The plan's quantity, one on each side of it, and the `others`, such as what is owned.

    The step is a whole `multiple`, and is longer for a large stock or a demand of large `variance`.

    >>> quantities_around(5, 2).tolist(), quantities_around(0).tolist()
    ([2, 4, 5, 6], [0, 1, 2])
    >>> quantities_around(200).tolist()
    [190, 200, 210]
    >>> quantities_around(12, multiple=4, variance=900).tolist()
    [4, 12, 20]
    """
    step = multiple * max(round(max(planned / 20, math.sqrt(variance) / 4) / multiple), 1)
    near = [planned - step, planned, planned + step] if planned > 0 else [0, step, 2 * step]
    return np.unique(np.maximum([*near, *others], 0)).astype(np.int64)


class Ladder(NamedTuple):
    """The first quantity and its risk, in words, and then the others as a sentence's end."""

    stock: str
    risk: str
    others: str


def ladder(
    quantities: Sequence[str], risks: Floats, planned: int, word: Callable[[float], str] = chance
) -> Ladder:
    """A quantity is left out if its risk reads as that at `planned`, the place of the plan's own.

    >>> ladder(["4", "5", "6"], np.array([0.09, 1e-4, 1e-5]), 1)
    Ladder(stock='4', risk='9%', others='; with 5, under 0.1%')
    """
    words = [word(risk) for risk in risks.tolist()]
    first, *rest = [
        (quantity, risk)
        for place, (quantity, risk) in enumerate(zip(quantities, words, strict=True))
        if place == planned or risk != words[planned]
    ]
    return Ladder(*first, "".join(f"; with {quantity}, {risk}" for quantity, risk in rest))


def stock_ladder(
    stocks: Ints, risks: Floats, planned: int, word: Callable[[float], str] = chance
) -> Ladder:
    """The `ladder` of rising `stocks`, for a plan that holds `planned`."""
    names = [f"{stock:,}" if stock else "none" for stock in stocks.tolist()]
    return ladder(names, risks, int(np.searchsorted(stocks, planned)), word)


def find_row(names: Sequence[str] | np.ndarray, name: object) -> int | None:
    """The first place of `name`, if it is there."""
    found = np.flatnonzero(np.asarray(names, dtype=object) == name)
    return int(found[0]) if len(found) else None
