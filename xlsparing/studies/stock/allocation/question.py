"""What is asked of a parts list, and its answer. Every what-if is such a question, changed."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlsparing.checks import InputError
from xlsparing.models.arrays import Bools, Floats, Ints
from xlsparing.models.demand import distribution
from xlsparing.models.demand.pipeline import Routes
from xlsparing.models.single_site.availability import log_availability
from xlsparing.models.single_site.fill_rate import allocate_for_fill_rate, list_fill_rate
from xlsparing.models.single_site.grace import early_share, grounding_share
from xlsparing.models.single_site.knapsack import WORK_LIMIT
from xlsparing.models.single_site.losses import (
    Measure,
    backorder_loss,
    fill_rate_loss,
    measure_from_loss,
)
from xlsparing.models.single_site.optimizer import Method, Parts, Steps, allocate
from xlsparing.models.single_site.problem import Objective
from xlsparing.models.single_site.stock_levels import nearest_allowed_stock
from xlsparing.studies.stock.parts.limits import StockLimits
from xlsparing.studies.stock.plan.goal import GoalSetting

Rows = Ints | slice
EVERY = slice(None)
# The share of the work limit that a what-if may use. It still proves all but the hardest lists.
WHAT_IF_EFFORT = 0.02


@dataclass(frozen=True, eq=False)
class Solution:
    """A stock list, what it gives, and what is proven of it. See `optimizer.Plan`."""

    stock: Ints
    cost: float
    ebo: float
    availability: float | None
    fill_rate: float | None
    optimal: bool
    gap: float
    reached: bool
    curve: Steps | tuple[Floats, Floats]  # for a fill rate, the costs and the fill rates


@dataclass(frozen=True, eq=False)
class Question:
    """The parts, with their whole pipelines, and the measure and goal of a plan for them."""

    parts: Parts
    measure: Measure
    goal: GoalSetting
    method: Method
    aircraft: float | None
    weight: Floats | None  # each part's share of all demand, if a fill rate is asked for
    repairable: Bools
    grace_days: Floats
    go: Bools  # the parts of that class
    routes: Routes | None  # in days; None unless some part is go-if or go
    target_go: float | None

    @property
    def objective(self) -> Objective:
        """The optimizer's name for the measure."""
        return "availability" if self.measure == "availability" else "backorders"

    @cached_property
    def harmless(self) -> Bools:
        """The go parts whose shortages, if any, end within their grace."""
        return np.asarray(self.go & (self.grounding == 0))

    @cached_property
    def grounding(self) -> Floats:
        """What counts for availability of each pipeline."""
        if self.routes is None:
            return self.parts.pipeline
        return self.parts.pipeline * grounding_share(self.routes, self.grace_days)

    @cached_property
    def early(self) -> Floats | None:
        """Each part's mean units that are back within its grace; None if no part has any."""
        if self.routes is None or not (share := early_share(self.routes, self.grace_days)).any():
            return None
        return np.minimum(self.parts.pipeline * share, distribution.MAX_PIPELINE)

    @cached_property
    def planned(self) -> Parts:
        """The parts as the optimizer sees them."""
        parts = self.parts
        if self.measure != "availability" or self.routes is None:
            return parts
        minimum = parts.minimum
        if self.target_go is not None:
            minimum = np.maximum(minimum, self.go_stock(self.target_go))
        # What is owed of a go part that cannot be bought must not count against availability.
        stock = np.where(
            np.isinf(self.grace_days) & ~(parts.price > 0), np.maximum(parts.stock, 0), parts.stock
        )
        return replace(
            parts, pipeline=self.grounding, stock=stock, minimum=minimum, early=self.early
        )

    def go_stock(self, target: float) -> Floats:
        """The stock at which each go part meets a target, as in the protection study; else 0."""
        parts = self.parts
        wanted = distribution.spares_for(
            parts.pipeline * self.go, target, parts.vmr, self.repairable
        )
        return np.minimum(np.minimum(self.within_limits(wanted), parts.maximum), wanted)

    def within_limits(self, wanted: Floats | Ints) -> Floats:
        """The nearest stock to `wanted`, or above it, that the limits and multiples allow."""
        parts = self.parts
        multiple = np.ones(parts.stock.size) if parts.multiple is None else parts.multiple
        nearest = nearest_allowed_stock(wanted, parts.stock, parts.minimum, parts.maximum, multiple)
        return np.where(parts.price > 0, nearest, parts.stock)

    @cached_property
    def lowest(self) -> Floats:
        """The stock once all that is compulsory has been bought."""
        return self.within_limits(self.planned.minimum)

    def backorders(
        self, stock: Floats | Ints, rows: Rows = EVERY, grounding: bool = False
    ) -> Floats:
        """Each part's backorders, or only those that ground an aircraft. Owed units count."""
        if not grounding:
            return backorder_loss(self.parts.pipeline[rows], stock, self.parts.vmr[rows])
        stock = np.where(np.isinf(self.grace_days[rows]), np.maximum(stock, 0), stock)
        early = None if self.early is None else self.early[rows]
        return backorder_loss(self.grounding[rows], stock, self.parts.vmr[rows], early)

    def losses(self, stock: Floats | Ints, measure: Measure, rows: Rows = EVERY) -> Floats:
        """Each part's term of the sum that is to be least: see `measure_from_loss`."""
        parts = self.parts
        if measure == "availability" and self.aircraft:
            ebo = self.backorders(stock, rows, grounding=True)
            return -log_availability(ebo, self.aircraft, parts.qpa[rows])
        if measure == "fill_rate" and self.weight is not None:
            return fill_rate_loss(parts.pipeline[rows], stock, parts.vmr[rows], self.weight[rows])
        return self.backorders(stock, rows)

    def score(self, stock: Floats | Ints, measure: Measure) -> float:
        """What a stock list gives."""
        return float(measure_from_loss(measure, math.fsum(self.losses(stock, measure).data)))

    def changed(self, demand: float = 1.0, time: Floats | float = 1.0) -> "Question":
        """The question with every demand, and each part's times, multiplied by so much."""
        routes = self.routes
        if routes is not None:
            routes = Routes(routes.share, routes.time * np.reshape(time, (-1, 1)))
        pipeline = np.minimum(self.parts.pipeline * demand * time, distribution.MAX_PIPELINE)
        return replace(self, parts=replace(self.parts, pipeline=pipeline), routes=routes)

    def limited_by(self, limits: StockLimits) -> "Question":
        """The question with other limits."""
        parts = replace(
            self.parts, minimum=limits.minimum, maximum=limits.maximum, multiple=limits.multiple
        )
        return replace(self, parts=parts)

    def solve(self, effort: float = 1.0, richer: Solution | None = None) -> Solution:
        """The plan, or an `InputError` if the goal allows none.

        `richer` is this question's plan for a greater budget, which spares ranking the units again.
        """
        budget, target = (self.goal.limit, None) if self.goal.is_budget else (None, self.goal.limit)
        if self.measure == "fill_rate" and self.weight is not None:
            found = allocate_for_fill_rate(
                self.parts, self.weight, budget=budget, target=target, effort=effort
            )
            return Solution(
                found.stock, found.cost, *self._scores(found.stock),
                list_fill_rate(self.parts, self.weight, found.stock),
                found.optimal, found.gap, found.reached, found.curve,
            )  # fmt: skip
        graded = self.routes is not None
        plan = allocate(
            self.planned,
            objective=self.objective,
            aircraft=None if graded and self.measure == "ebo" else self.aircraft,
            budget=budget,
            target=target,
            method=self.method,
            work_limit=int(effort * WORK_LIMIT),
            richer=richer.curve if richer and isinstance(richer.curve, Steps) else None,
        )
        stock = np.where(self.parts.price > 0, plan.stock, self.parts.stock).astype(np.int64)
        ebo, availability = self._scores(stock) if graded else (plan.ebo, plan.availability)
        return Solution(
            stock, plan.cost, ebo, availability, None,
            plan.optimal, plan.gap, plan.reached, plan.steps,
        )  # fmt: skip

    def stock_for(self, pipeline: Floats, vmr: Floats) -> Ints:
        """The stock that would be planned for other demand."""
        weight, before = self.weight, self.parts.pipeline
        if weight is not None:
            weight = weight * pipeline / np.where(before > 0, before, 1)
            weight /= weight.sum() or 1
        parts = replace(self.parts, pipeline=pipeline, vmr=vmr)
        return replace(self, parts=parts, weight=weight).solve().stock.clip(0)

    def what_if(
        self, effort: float = WHAT_IF_EFFORT, richer: Solution | None = None
    ) -> Solution | None:
        """The plan for a changed question, without its curve, or None if it has none."""
        try:
            # A long list's curve takes far more memory than all the rest.
            return replace(self.solve(effort, richer), curve=(np.empty(0), np.empty(0)))
        except InputError:
            return None

    def result(self, solution: Solution) -> float:
        """What a plan gives, by the measure."""
        return float(getattr(solution, self.measure))

    def beats(self, one: Solution, other: Solution) -> bool:
        """Whether `one` serves the goal better, by more than rounding."""
        if not self.goal.is_budget and (one.reached or other.reached):
            return one.reached and (not other.reached or one.cost < other.cost * (1 - 1e-12))
        gain = self.result(one) - self.result(other)
        return (-gain if self.measure == "ebo" else gain) > 1e-9 * self.result(other) + 1e-9

    def _scores(self, stock: Ints) -> tuple[float, float | None]:
        return self.score(stock, "ebo"), self.aircraft and self.score(stock, "availability")
