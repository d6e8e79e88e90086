"""The stocking problem: the parts, their minimum and maximum stocks, and how a list is scored."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from xlsparing.checks import Check, InputError, Phrase
from xlsparing.models.arrays import Bools, Floats, Ints
from xlsparing.models.demand.distribution import MAX_PIPELINE, MAX_VMR
from xlsparing.models.money import Money, scale_prices
from xlsparing.models.single_site.availability import log_availability
from xlsparing.models.single_site.grace import late_backorders
from xlsparing.models.single_site.stock_levels import nearest_allowed_stock

Objective = Literal["backorders", "availability"]

MAX_STOCK = 1e15
MIN_PRICE, MAX_PRICE = 1e-12, 1e18


@dataclass(frozen=True)
class Parts:
    """One entry a part. A price of 0 or NaN means none: the part counts, but is never bought."""

    pipeline: Floats
    price: Floats
    stock: Floats  # below zero if more units are owed than are owned
    vmr: Floats
    minimum: Floats
    maximum: Floats  # infinite for no limit
    qpa: Floats
    multiple: Floats | None = None  # each part is bought in packs of so many; None for all 1
    early: Floats | None = None  # the mean units back within a grace: see `late_backorders`


@dataclass(frozen=True)
class StockingProblem:
    """Checked parts, and the loss to minimise: total backorders, or −ln(availability).

    A part with an order multiple is bought by the pack. Its price is then that of a pack, and a
    "unit" of the optimizer is a pack.
    """

    pipeline: Floats
    vmr: Floats
    qpa: Floats
    price: Floats  # 0 for none
    money: Money
    on_hand: Floats
    min_stock: Floats  # the stock on hand, raised to the minimum
    max_stock: Floats  # the maximum, or `min_stock` if that is more or the part has no price
    objective: Objective
    aircraft: float | None
    multiple: Floats | None = None
    early: Floats | None = None

    def backorders_at(self, rows: Ints, stock: Floats) -> Floats:
        """The expected backorders of the parts in `rows`, with a `stock` of 0 or more."""
        early = None if self.early is None else self.early[rows]
        return late_backorders(self.pipeline[rows], early, stock, self.vmr[rows])

    def backorders(self, stock: Floats) -> Floats:
        """Each part's expected backorders with this `stock`; 0 where that is infinite."""
        ebo = np.where(stock <= 0, self.pipeline - stock, 0.0)
        if (rows := np.flatnonzero((stock > 0) & (stock < np.inf))).size:
            ebo[rows] = self.backorders_at(rows, stock[rows])
        if self.early is not None and (rows := np.flatnonzero(stock <= 0)).size:
            ebo[rows] = self.backorders_at(rows, np.zeros(rows.size)) - stock[rows]
        return ebo

    def update_backorders(self, stock: Floats, other: Floats, its_ebo: Floats) -> Floats:
        """The backorders with `stock`, given `its_ebo` for an `other` list much like it."""
        same = stock == other
        return np.where(same, its_ebo, self.backorders(np.where(same, np.inf, stock)))

    def losses(self, ebo: Floats) -> Floats:
        """Each part's loss, from its `ebo`; infinite if it alone grounds the fleet."""
        if self.objective == "backorders" or self.aircraft is None:
            return ebo
        return -log_availability(ebo, self.aircraft, self.qpa)

    def score(self, ebo: Floats) -> "Score":
        """The list's score from each part's `ebo`. It does not depend on the parts' order."""
        total = math.fsum(ebo.data)
        if self.aircraft is None:
            return Score(total, None, total)
        logarithm = math.fsum(log_availability(ebo, self.aircraft, self.qpa).data)
        loss = total if self.objective == "backorders" else -logarithm
        return Score(total, math.exp(logarithm), loss)

    def spend(self, stock: Floats) -> float:
        """The scaled cost of raising the stock on hand to `stock`."""
        return self.money.spend(self.packs(stock - self.on_hand))

    def packs(self, units: Floats) -> Floats:
        """Each part's `units`, counted in its packs."""
        return units if self.multiple is None else units / self.multiple

    def add_packs(self, stock: Floats, bought: Ints) -> Floats:
        """`stock`, with one more pack for each time that a part's row is in `bought`."""
        packs = np.bincount(bought, minlength=stock.size)
        return stock + (packs if self.multiple is None else packs * self.multiple)

    def round_up_to_packs(self, stock: Floats) -> Floats:
        """The least stock of `stock` or more that can be reached by buying whole packs."""
        if self.multiple is None:
            return stock
        return self.on_hand + np.ceil(self.packs(stock - self.on_hand)) * self.multiple

    def loss_at(self, target: float) -> float:
        """A `target` of backorders or availability, as a loss."""
        if self.objective == "backorders":
            return target
        return -math.log(target) if target > 0 else math.inf

    def meets(self, score: "Score", target: float) -> bool:
        """Whether `score` is as good as `target`, by the problem's objective."""
        if self.objective == "backorders" or score.availability is None:
            return score.ebo <= target
        return score.availability >= target


@dataclass(frozen=True)
class Score:
    """A stock list's total backorders, its availability if the fleet is known, and its loss."""

    ebo: float
    availability: float | None
    loss: float


def make_problem(parts: Parts, objective: Objective, aircraft: float | None) -> StockingProblem:
    """Check the `parts`, and work out the range in which each one's stock may lie.

    `aircraft` is needed if the `objective` is availability.
    """
    if objective not in ("backorders", "availability"):
        raise InputError(Check.error("models.unknown_objective", objective=objective))
    if aircraft is None and objective == "availability":
        raise InputError(Check.error("models.no_aircraft"))
    if aircraft is not None and not 0 < aircraft < math.inf:
        raise InputError(Check.error("models.bad_aircraft", aircraft=aircraft))
    columns = {n: np.asarray(x, np.float64) for n, x in vars(parts).items() if x is not None}
    if any(column.shape != (columns["pipeline"].size,) for column in columns.values()):
        raise InputError(Check.error("models.unequal_columns"))
    parts = Parts(**columns)
    price = np.where(np.isnan(parts.price), 0.0, parts.price)
    _check(parts, price)
    min_stock = np.where(price > 0, np.maximum(parts.stock, parts.minimum), parts.stock)
    max_stock = np.where(price > 0, np.maximum(parts.maximum, min_stock), min_stock)
    multiple = parts.multiple if parts.multiple is not None and (parts.multiple > 1).any() else None
    if multiple is not None:
        limits = (parts.stock, min_stock, max_stock, multiple)
        min_stock = nearest_allowed_stock(min_stock, *limits)
        max_stock = nearest_allowed_stock(max_stock, *limits)
        price = price * multiple
    money = scale_prices(price)
    return StockingProblem(
        parts.pipeline, parts.vmr, parts.qpa, price, money,
        parts.stock, min_stock, max_stock, objective, aircraft, multiple, parts.early,
    )  # fmt: skip


def _check(parts: Parts, price: Floats) -> None:
    def need(name: str, values: Floats, sound: Bools, wanted: Phrase) -> None:
        if not sound.all():
            row = int(sound.argmin())
            value = float(values[row])
            raise InputError(
                Check.error("models.bad_value", name=name, part=row + 1, value=value, wanted=wanted)
            )

    pipeline, vmr, most = parts.pipeline, parts.vmr, parts.maximum
    in_range = (pipeline >= 0) & (pipeline <= MAX_PIPELINE)
    need(
        "pipeline", pipeline, in_range, Phrase("models.a_number_in_range", low=0, high=MAX_PIPELINE)
    )
    in_range = (vmr >= 1) & (vmr <= MAX_VMR)
    need("vmr", vmr, in_range, Phrase("models.a_number_in_range", low=1, high=MAX_VMR))
    in_range = (price == 0) | (price >= MIN_PRICE) & (price <= MAX_PRICE)
    need("price", price, in_range, Phrase("models.a_price_in_range", low=MIN_PRICE, high=MAX_PRICE))
    need(
        "QPA", parts.qpa, (parts.qpa > 0) & (parts.qpa < np.inf), Phrase("models.a_positive_number")
    )
    for name, low in (("stock", -MAX_STOCK), ("minimum", 0), ("multiple", 1)):
        if (level := getattr(parts, name)) is not None:
            whole = (level >= low) & (level <= MAX_STOCK) & (level == np.floor(level))
            wanted = Phrase("models.a_whole_number_in_range", low=low, high=MAX_STOCK)
            need(name, level, whole, wanted)
    whole = (most >= parts.minimum) & (most == np.floor(most))
    need("maximum", most, whole, Phrase("models.at_least_the_minimum"))
