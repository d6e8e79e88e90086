"""The functions that fill a template's live columns, worked out in LibreOffice's own Python.

A round trip to the worker takes many times as long as these sums. Each gives None for whatever is
not an everyday case, and the worker then answers or says what is wrong. LibreOffice has no numpy,
so this cannot call the models; the tests hold it to their results.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

MAX_TERMS = 500  # a longer sum is slower than the worker
_LARGEST = 1e9
_FAINT = 1e-250  # a smaller probability has too few digits to build on
_CANCELLED = 1e-2  # of the stock: a difference below this has lost too many digits


def short_cut(name: str) -> Callable[[tuple[Any, ...]], float | None]:
    """Takes a function's arguments as Calc passes them."""
    compute, has_vmr = _FUNCTIONS.get(name), name in _WITH_VMR

    def attempt(arguments: tuple[Any, ...]) -> float | None:
        if compute is None:
            return None
        numbers = []
        for given in arguments[:2] if has_vmr and arguments[2] is None else arguments:
            single = type(given) is tuple and len(given) == 1 and len(given[0]) == 1
            cell = given[0][0] if single else given
            if type(cell) is not float or not 0 <= cell <= _LARGEST:
                return None
            numbers.append(cell)
        return compute(*numbers)

    return attempt


def _up_to(mean: float, stock: float, vmr: float) -> tuple[float, float, float] | None:
    """P(X = stock), P(X < stock), and the mean stock on the shelf."""
    if not (stock.is_integer() and max(mean, stock, vmr) <= MAX_TERMS and vmr >= 1):
        return None
    extra = vmr - 1
    mass = math.exp(-mean * (math.log1p(extra) / extra if extra else 1))
    below = shelf = 0.0
    for count in range(int(stock)):
        below += mass
        shelf += below
        mass *= (mean + extra * count) / (vmr * (count + 1))
    return mass, below, shelf


def _backorders(mean: float, stock: float, vmr: float = 1.0) -> float | None:
    if (sums := _up_to(mean, stock, vmr)) is None:
        return None
    mass, _, shelf = sums
    if (total := mean - stock + shelf) >= _CANCELLED * stock:
        return total
    if mass < _FAINT:
        return None if mean else 0.0
    total, extra = 0.0, vmr - 1
    for short in range(1, MAX_TERMS):
        mass *= (mean + extra * (stock + short - 1)) / (vmr * (stock + short))
        total += short * mass
        if short * mass < 1e-17 * total:
            return total
    return None


def _fill_rate(mean: float, stock: float, vmr: float = 1.0) -> float | None:
    sums = _up_to(mean, stock, vmr)
    return min(sums[1], 1.0) if sums else None


def _protection(mean: float, stock: float, vmr: float = 1.0) -> float | None:
    return _fill_rate(mean, stock + 1, vmr) if stock.is_integer() else None


def _pipeline(demand: float, nrts: float, base_days: float, depot_days: float) -> float | None:
    return demand * ((1 - nrts) * base_days + nrts * depot_days) if nrts <= 1 else None


def _removals(mtbr: float, qpa: float, aircraft: float, hours: float) -> float | None:
    everyday = min(mtbr, qpa, aircraft) >= 1 and qpa.is_integer()
    return qpa * (aircraft * hours) / mtbr if everyday else None


_WITH_VMR = {"EBO": _backorders, "FILLRATE": _fill_rate, "PROTECTION": _protection}
_FUNCTIONS: dict[str, Callable[..., float | None]] = {
    **_WITH_VMR,
    "PIPELINE": _pipeline,
    "REMOVALS": _removals,
}
