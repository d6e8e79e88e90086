"""The result in words that a planner can read out in a meeting."""

import math

from xlsparing.checks import Check, Phrase, Words
from xlsparing.checks.prose import counted, money, percent
from xlsparing.models.network.optimizer import Plan
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.network.outcome import Outcome
from xlsparing.studies.stock.plan.sentences import (
    describe_binding_limits,
    describe_go_parts,
    describe_overrides,
    why_nothing_is_bought,
)

TINY_GAP, LARGE_GAP = 1e-4, 0.05


def answer(outcome: Outcome, settings: Settings) -> list[Words]:
    """What to buy and move, what that gives, how sure it is, and what each choice costs."""
    sentences = [
        _purchase(outcome),
        *(outcome.money.sentences() if outcome.money else ()),
        bound(outcome) if outcome.plan.gap else _proof(outcome),
        outcome.recommended.sentence if outcome.recommended else None,
        _moves(outcome),
        _saving(outcome),
        _unstocked(outcome),
        _minimum_availability(outcome),
        describe_go_parts(outcome.go_parts, settings) if outcome.go_parts else None,
        _overrides(outcome),
    ]
    return [sentence for sentence in sentences if sentence]


def backorders(amount: float) -> str:
    """Backorders to three figures, or to the hundredth if that is finer.

    >>> backorders(1234.567), backorders(0.0012345)
    ('1,234.57', '0.00123')
    """
    return f"{amount:,.2f}" if amount >= 1 else f"{amount:.3g}"


def headline(outcome: Outcome) -> str:
    """The plan and its chief effect, in the one sentence that stands above the figures."""
    if not outcome.buy.any() and not outcome.moves.units.any():
        return f"Buy nothing: {why_nothing_is_bought(outcome.problem.goal)}."
    before, after = outcome.availability_before, outcome.availability
    now, left = backorders(outcome.lru_ebo_before.sum()), backorders(outcome.ebo)
    effect = f"expected backorders go from {now} to {left}"
    if outcome.problem.goal_kind == "fill_rate":
        effect = f"the fill rate is {percent(outcome.fleet_fill_rate)}"
    elif before is not None and after:
        effect = f"availability goes from {percent(before)} to {percent(after)}"
    return f"{_action(outcome)}, and {effect}."


def _action(outcome: Outcome, by_site: bool = False) -> str:
    """What to move and to buy."""
    units, moved = int(outcome.buy.sum()), int(outcome.moves.units.sum())
    at_depot, cost = int(outcome.buy[:, 0].sum()), round(outcome.plan.cost - outcome.moving_cost, 6)
    action = "buy nothing"
    if units:
        store = outcome.problem.sites[0] if outcome.problem.main_base else "the depot"
        others = "stations" if outcome.problem.has_stations else "bases"
        split = f": {at_depot:,} for {store} and {units - at_depot:,} for the {others}"
        action = f"buy {counted(units, 'unit')} for {money(cost)}{split if by_site else ''}"
    if moved:
        paid = f" for {money(outcome.moving_cost)}" if outcome.moving_cost else ""
        action = f"move {counted(moved, 'unit')}{paid}, and {action}"
    return action[0].upper() + action[1:]


def _purchase(outcome: Outcome) -> str:
    units = int(outcome.buy.sum())
    before, after = outcome.availability_before, outcome.availability
    moved, grounding = int(outcome.moves.units.sum()), outcome.problem.grounding
    which = " that ground aircraft" if grounding else ""
    filled = ""
    if outcome.problem.goal_kind == "fill_rate":
        filled = f"The fill rate is {percent(outcome.fleet_fill_rate)}. "
    if not units and not moved:
        why = why_nothing_is_bought(outcome.problem.goal)
        now = "" if after is None else f", and availability at {percent(after)}"
        left = backorders(outcome.ebo)
        return f"Buy nothing: {why}. {filled}Backorders{which} stay at {left}{now}."
    now = outcome.lru_ebo_before.sum()
    sentence = (
        f"{_action(outcome, by_site=True)}. {filled}Expected backorders{which or ' at the bases'} "
        f"{'fall' if outcome.ebo < now else 'go'} from {backorders(now)} to "
        f"{backorders(outcome.ebo)}"
    )
    if before is None or after is None:
        return f"{sentence}."
    return f"{sentence}, and availability goes from {percent(before)} to {percent(after)}."


def _proof(outcome: Outcome) -> Phrase | None:
    """That no plan is better, unless there was nothing to choose."""
    plan, for_budget = outcome.plan, outcome.problem.goal.is_budget
    model = plan.candidates.model.upper()
    if outcome.problem.goal.is_least_cost:
        return Phrase("network.proven_least_yearly", model=model)
    if not plan.cost and not (for_budget and outcome.moves.units.any()):
        return None
    return Phrase("network.proven_best" if for_budget else "network.proven_cheapest", model=model)


def bound(outcome: Outcome) -> Phrase:
    """How much better than this plan the best one could be."""
    plan, compound = outcome.plan, outcome.problem.network.is_assembly.any()
    if outcome.problem.goal_kind == "fill_rate" and compound:
        return Phrase("network.fill_rate_not_proven")
    limit = Phrase("network.least_backorders", backorders=backorders(plan.bound))
    if not outcome.problem.goal.is_budget:
        limit = Phrase("network.least_cost", cost=round(plan.bound, 2))
    if (least := outcome.least_annual_cost) is not None:
        limit = Phrase("network.least_yearly_cost", cost=math.floor(least))
    gap: Words = f"{100 * outcome.gap:.2g}%" if outcome.gap < 0.1 else f"{outcome.gap:.0%}"
    if outcome.gap < TINY_GAP:
        gap = Phrase("network.tiny_gap", gap=TINY_GAP)
    return Phrase(
        "network.best_found",
        model=plan.candidates.model.upper(),
        limit=limit,
        gap=gap,
        record=Phrase("network.known_optima") if compound and plan.gap >= LARGE_GAP else None,
    )


def _instead(outcome: Outcome, other: Plan) -> Phrase:
    """What another plan for the same goal gives, beside this one."""
    plan, rates = outcome.plan, outcome.problem.rates
    if outcome.problem.goal.is_least_cost and rates:
        difference = round(rates.holding_rate * abs(other.value - plan.value))
        dearer = other.value > plan.value
        return Phrase(
            "network.yearly_would_be_more" if dearer else "network.yearly_would_be_less",
            difference=difference,
        )
    if not outcome.problem.goal.is_budget:
        return Phrase(
            "network.would_cost_more" if other.cost > plan.cost else "network.would_cost_less",
            cost=other.cost,
            difference=round(abs(other.cost - plan.cost), 6),
        )
    pairs = [(backorders(other.backorders), backorders(plan.backorders))]
    pairs += [(f"{other.backorders:,.{n}f}", f"{plan.backorders:,.{n}f}") for n in range(4, 9)]
    theirs, ours = next((pair for pair in pairs if pair[0] != pair[1]), pairs[0])
    return Phrase("network.would_leave", theirs=theirs, ours=ours)


def _moves(outcome: Outcome) -> Phrase | None:
    problem = outcome.problem
    if not problem.redistribute:
        return None
    if "moves" not in outcome.without:
        paid = problem.goal.is_budget and problem.network.move_cost.any()
        return Phrase("network.paid_moves_gain_nothing" if paid else "network.moves_gain_nothing")
    if (still := outcome.without["moves"]) is None:
        return Phrase("network.no_plan_without_moves")
    return Phrase("network.without_moves", result=_instead(outcome, still))


def _unstocked(outcome: Outcome) -> Phrase | None:
    """The cheapest way to a fill rate may give up dear parts altogether."""
    if outcome.problem.goal_kind != "fill_rate":
        return None
    removals = outcome.problem.network.removals
    bare = (removals * outcome.fill_rate[:, 1:]).sum(axis=1) < 0.5 * removals.sum(axis=1)
    return Phrase("network.low_fill_rates", parts=int(bare.sum())) if bare.any() else None


def _minimum_availability(outcome: Outcome) -> Phrase | None:
    if (free := outcome.without.get("floors")) is None:
        return None
    if free is outcome.plan:
        return Phrase("network.minimums_met_at_no_cost")
    return Phrase("network.minimums_met", result=_instead(outcome, free))


def binding_limits(outcome: Outcome) -> Check | None:
    """A warning of which limits bind, and what they cost; None if they cost nothing."""
    free, limits, stock = outcome.without.get("limits"), outcome.problem.limits, outcome.plan.stock
    if free is None or free is outcome.plan:
        return None
    counts = outcome.problem.network.is_first_row[:, None] & ~limits.fixed
    raised = (stock == limits.minimum) & (free.stock < stock)
    held = (stock >= limits.maximum) & (free.stock > stock)
    held[:, 0] |= (stock.sum(axis=1) >= limits.max_total) & (
        free.stock.sum(axis=1) > stock.sum(axis=1)
    )
    decide = describe_binding_limits(
        *(int((each & counts).any(axis=1).sum()) for each in (raised, held))
    )
    cost = Phrase("network.without_them", result=_instead(outcome, free))
    return Check.warning("network.limits_bind", limits=decide, cost=cost)


def _overrides(outcome: Outcome) -> Phrase | None:
    if (free := outcome.without.get("overrides")) is None:
        return None
    limits, first = outcome.problem.limits, outcome.problem.network.is_first_row
    overrides = describe_overrides(limits.fixed[first].sum(axis=1) > 0, limits.multiple[first])
    cost = Phrase("stock.cost_nothing")
    if free is not outcome.plan:
        cost = Phrase("network.without_them", result=_instead(outcome, free))
    return Phrase("general.sentences", sentences=[overrides, cost])


def _saving(outcome: Outcome) -> str:
    alone, cost = outcome.cost_alone, outcome.plan.cost
    if alone is None or not cost:
        return ""
    rule = "Stocking each base on its own, with nothing bought for the depot,"
    if alone <= cost + 0.005:
        return f"{rule} would do as well for {money(alone)}: depot stock saves nothing here."
    return (
        f"{rule} would take {money(alone)} to do as well. This plan saves {money(alone - cost)}, "
        f"or {1 - cost / alone:.0%}."
    )
