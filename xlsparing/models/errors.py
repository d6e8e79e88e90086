"""The ways in which a model can have no answer. Each error holds its particulars as fields."""

from xlsparing.checks import Check, InputError, Phrase
from xlsparing.checks.terminal import TERMINAL_RENDERER


class BudgetTooSmallError(InputError):
    """The minimum stocks alone cost `needed`, which is more than the `budget`."""

    def __init__(self, needed: float, budget: float) -> None:
        super().__init__(Check.error("models.minimums_over_budget", needed=needed, budget=budget))
        self.needed, self.budget = needed, budget


class OutOfReachError(ValueError):
    """No plan meets the goal.

    `nearest` is the least cost for a budget, or the best result for a target; NaN if not known.
    """

    def __init__(self, nearest: float = float("nan")) -> None:
        super().__init__(nearest)
        self.nearest = nearest


class CashOutOfReachError(OutOfReachError):
    """Even the leanest policy buys more than the cash limit."""


class MinimumAvailabilityOutOfReachError(OutOfReachError):
    """No plan was found that gives each base its minimum availability."""


class MinimumAvailabilityOverBudgetError(ValueError):
    """The cheapest plan found that gives each base its minimum availability costs `needed`."""

    def __init__(self, needed: float) -> None:
        super().__init__(needed)
        self.needed = needed


class NoFitError(ValueError):
    """The likelihood has no finite maximum. `reason` says why, as a clause."""

    def __init__(self, reason: Phrase) -> None:
        super().__init__(TERMINAL_RENDERER.words(reason))
        self.reason = reason
