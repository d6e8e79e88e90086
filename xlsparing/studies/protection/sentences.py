"""The result in words that a planner can read out in a meeting."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from xlsparing.checks import Check, Phrase, Words
from xlsparing.checks.prose import counted, listed, money
from xlsparing.models.arrays import Bools
from xlsparing.models.single_site import scrap
from xlsparing.studies.protection.read import ProtectionProblem
from xlsparing.studies.stock.plan.explain import (
    BELOW_TARGET,
    IN_MULTIPLES,
    MAXIMUM,
    MINIMUM,
    TOO_SLOW,
)
from xlsparing.studies.stock.plan.sentences import (
    describe_binding_limits,
    describe_overrides,
    describe_surplus,
)

Summary = Mapping[str, Any]


def answer(summary: Summary, plan: pd.DataFrame, problem: ProtectionProblem) -> list[Words]:
    """What to hold and what to buy, then whatever qualifies it."""
    sentences: list[Words] = [f"{_hold(summary, problem)}. {_purchase(summary, plan)}".strip()]
    if summary["unpriced"] and summary["cost"] is not None:
        sentences.append(
            f"The cost leaves out {counted(summary['unpriced'], 'part')} with no price."
        )
    if summary["unstocked"]:
        slow = counted(summary["unstocked"], "part")
        sentences.append(f"The minimum annual demand leaves {slow} unstocked.")
    causes = ("Maximum stock", "Approach 1")
    for cause, missed in zip(causes, missed_targets(plan, problem), strict=True):
        if missed.any():
            sentences.append(f"{cause} leaves {counted(missed.sum(), 'part')} below target.")
    if free := summary.get("without_overrides"):
        overrides = describe_overrides(problem.limits.fixed, problem.limits.multiple)
        cost = _without(summary, free)
        sentences.append(Phrase("general.sentences", sentences=[overrides, cost]))
    if summary["surplus"]:
        sentences.append(describe_surplus(plan["surplus"].to_numpy(), summary["surplus_value"]))
    return sentences


def headline(summary: Summary, plan: pd.DataFrame, problem: ProtectionProblem) -> str:
    """What to hold and to buy, in the one sentence that stands above the figures."""
    short, cost = summary["shortfall"], summary["cost"]
    price = f" for {money(cost)}" if cost else ""
    if price and (unpriced := int(((plan["shortfall"] > 0) & ~(plan["price"] > 0)).sum())):
        price += f" plus the cost of {counted(unpriced, 'part')} with no price"
    bought = "all of them" if short == summary["spares"] else f"{short:,} of them"
    buy = f"buy {bought}{price}" if short else "buy none"
    counts = {"below target": int(below_target(plan).sum()), "unstocked": summary["unstocked"]}
    left = [f"{counted(count, 'part')} {how}" for how, count in counts.items() if count]
    below = f", which leaves {listed(left)}" if left else ""
    return f"{_hold(summary, problem)}, and {buy}{below}."


def _hold(summary: Summary, problem: ProtectionProblem) -> str:
    low, high = (f"{100 * end:.10g}%" for end in (problem.target.min(), problem.target.max()))
    targets = f"a target of {low}" if low == high else f"targets from {low} to {high}"
    spares, parts = counted(summary["spares"], "spare"), counted(len(problem.target), "part")
    return f"Hold {spares} across {parts} for {targets}"


def binding_limits(summary: Summary, plan: pd.DataFrame) -> Check:
    """A warning of which limits bind, and what they cost."""
    held = (int((plan["limit"] == kind).sum()) for kind in (MINIMUM, MAXIMUM))
    cost = _without(summary, summary["without_limits"])
    return Check.warning("protection.limits_bind", limits=describe_binding_limits(*held), cost=cost)


def _without(summary: Summary, free: Summary) -> Phrase:
    if all(summary[name] == free[name] for name in ("spares", "shortfall", "cost", "value")):
        return Phrase("stock.cost_nothing")
    if summary["cost"] is None:
        short = Phrase(
            "protection.shortfall_instead", theirs=free["shortfall"], ours=summary["shortfall"]
        )
    else:
        short = Phrase("protection.cost_instead", theirs=free["cost"], ours=summary["cost"])
    return Phrase(
        "protection.without_them",
        shortfall=short,
        theirs=free["achieved"],
        ours=summary["achieved"],
    )


def remarks(plan: pd.DataFrame, problem: ProtectionProblem) -> NDArray[np.str_]:
    """For each part, what else than its target has settled its quantity, if anything."""
    slow = ~plan["stocked"] & (plan["annual_demand"] > 0) & (plan["spares"] == 0)
    limit = plan["limit"].to_numpy() if "limit" in plan else np.full(len(plan), "")
    holds = {
        "Fixed": problem.limits.fixed,
        "At its minimum": limit == MINIMUM,
        "At its maximum": limit == MAXIMUM,
        TOO_SLOW: slow.to_numpy(),
        BELOW_TARGET: below_target(plan).to_numpy(),
        IN_MULTIPLES: (problem.limits.multiple > 1) & (plan["buy"].to_numpy() > 0),
    }
    return np.select(list(holds.values()), list(holds), "")


def below_target(plan: pd.DataFrame) -> "pd.Series[bool]":
    """Which parts are stocked, yet miss their target."""
    return plan["stocked"] & (plan["achieved"] < plan["target"] - scrap.ROUNDING)


def missed_targets(plan: pd.DataFrame, problem: ProtectionProblem) -> tuple[Bools, Bools]:
    """The parts that a maximum keeps below their target, and the others that are below it."""
    limits = problem.limits
    below = below_target(plan).to_numpy() & ~limits.fixed
    capped = plan["spares"].to_numpy() + limits.multiple > limits.maximum
    return below & capped, below & ~capped


def _purchase(summary: Summary, plan: pd.DataFrame) -> str:
    held = "The stock on hand" if plan["stock"].equals(plan["on_hand"]) else "What is owned"
    short, cost = summary["shortfall"], summary["cost"]
    if not short:
        return f"{held} covers that." if summary["spares"] else ""
    if short == summary["spares"]:
        return "" if cost is None else f"They cost {money(cost)}."
    price = "" if cost is None else f", at a cost of {money(cost)}"
    return f"{held} falls short by {short:,}{price}."
