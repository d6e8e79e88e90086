"""The result in words that a planner can read out in a meeting."""

from xlsparing.checks import Check, Phrase, Words
from xlsparing.checks.prose import counted, money, percent
from xlsparing.models.demand import distribution
from xlsparing.models.single_site.optimizer import Steps
from xlsparing.studies.stock.allocation.mission import mean_availability
from xlsparing.studies.stock.allocation.outcome import Outcome
from xlsparing.studies.stock.allocation.read import AllocationProblem
from xlsparing.studies.stock.allocation.solution import Solution
from xlsparing.studies.stock.plan.sentences import (
    describe_binding_limits,
    describe_go_parts,
    describe_other_minimums,
    describe_overrides,
    describe_surplus,
    why_nothing_is_bought,
)

LEAST_LEVEL_COMPARED = 0.5  # nobody stocks every part to less, so the comparison would say nothing


def answer(outcome: Outcome) -> list[Words]:
    """What to buy and what it gives, how sure that is, and what it saves."""
    sentences = [
        _purchase(outcome),
        *(outcome.money.sentences() if outcome.money else ()),
        _loans_and_pool(outcome),
        _kit(outcome),
        _cannibalised(outcome),
        proof(outcome),
        _unspent(outcome),
        outcome.recommended.sentence if outcome.recommended else _comparison(outcome),
        Phrase("money.makers_list_owns_all")
        if outcome.recommended and outcome.plan.pooled is not None
        else None,
        _low_fill_rates(outcome),
        _go_parts(outcome),
        _overrides(outcome),
        _surplus(outcome),
    ]
    return [sentence for sentence in sentences if sentence]


def headline(outcome: Outcome) -> str:
    """The purchase and its chief effect, in the one sentence that stands above the figures."""
    plan, units, mission = outcome.plan, int(outcome.buy.sum()), outcome.problem.mission
    pooled = 0 if plan.pooled is None else int(plan.pooled.sum())
    pool = f", leave {counted(pooled, 'part')} to the pool" if pooled else ""
    if not units:
        if outcome.question is not outcome.asked and plan.availability is not None:
            return f"Buy nothing{pool}, and availability is {percent(plan.availability)}."
        if not plan.reached:
            return "Buy nothing: the target is out of reach, and no purchase that is allowed helps."
        return f"Buy nothing: {_why_nothing(outcome)}."
    which = "backorders that ground aircraft" if outcome.counts_grounding else "backorders"
    measure, before, after = f"expected {which} go", *(f"{e:,.2f}" for e in outcome.headline_ebo)
    if outcome.fill_rate_before is not None and plan.fill_rate is not None:
        measure = "the fill rate goes"
        before, after = percent(outcome.fill_rate_before), percent(plan.fill_rate)
    elif outcome.availability_before is not None and plan.availability:
        measure = f"availability on day {mission.days:,} goes" if mission else "availability goes"
        before, after = percent(outcome.availability_before), percent(plan.availability)
    short = "" if plan.reached else ", which misses the target"
    return f"{_action(outcome)}{pool}, and {measure} from {before} to {after}{short}."


def _action(outcome: Outcome) -> str:
    """What to buy, and for how much."""
    if not (units := int(outcome.buy.sum())):
        return "Buy nothing"
    parts = counted(int((outcome.buy > 0).sum()), "part")
    return f"Buy {counted(units, 'unit')} of {parts} for {money(outcome.plan.cost)}"


def proof(outcome: Outcome) -> Phrase | None:
    """What is proven about the plan, if that is worth saying."""
    plan, question = outcome.plan, outcome.question
    aim, for_availability = outcome.asked.aim, question.objective == "availability"
    for_budget, yearly = aim == "loss", aim in ("running_cost", "yearly_cost")
    if not plan.reached:
        return out_of_reach(outcome)
    if plan.optimal and yearly:
        if aim == "running_cost":
            return Phrase("money.proven_least_running_cost")
        return Phrase(
            "money.proven_least_in_budget" if question.goal.is_budget else "money.proven_least"
        )
    if plan.optimal:
        if for_budget and for_availability and not plan.availability:
            return Phrase("stock.availability_stays_zero")
        proven = Phrase("stock.proven_best" if for_budget else "stock.proven_cheapest")
        if question.payload:
            proven = Phrase("readiness.proven_best" if for_budget else "readiness.proven_cheapest")
        return proven if plan.cost else None
    measure = question.objective if for_budget else "yearly cost" if yearly else "cost"
    bound = Phrase("stock.proven_within", percent=100 * plan.gap, measure=measure)
    marginal = question.method == "marginal" and plan.fill_rate is None
    return Phrase("stock.marginal_analysis" if marginal else "stock.work_limit", bound=bound)


def out_of_reach(outcome: Outcome) -> Phrase:
    """That no plan meets the target."""
    limited = outcome.question.payload is not None
    return Phrase("readiness.target_out_of_reach" if limited else "stock.target_out_of_reach")


def _loans_and_pool(outcome: Outcome) -> Phrase | None:
    said, support = [], outcome.question.support
    if support and outcome.plan.pooled is not None:
        offered, pooled = int(outcome.asked.offered.sum()), int(outcome.plan.pooled.sum())
        fees = round(float(support.fees.sum()))
        some = Phrase("money.parts_pooled", pooled=pooled, offered=offered, fees=fees)
        said.append(some if pooled else Phrase("money.none_pooled", offered=offered))
    if outcome.loans:
        count, cost = (float(each.sum()) for each in outcome.loans)
        said.append(Phrase("money.loans_expected", count=count, cost=round(cost)))
        said += [Phrase("money.loans_not_weighed")] if outcome.asked.aim == "loss" else []
    return Phrase("general.sentences", sentences=said) if said else None


def _kit(outcome: Outcome) -> Phrase | None:
    if not (mission := outcome.problem.mission) or outcome.by_day is None:
        return None
    unit, weight = f" {mission.weight_unit}".rstrip(), None
    if outcome.weight is not None:
        weighs = f"{outcome.weight:,.10g}{unit}"
        weight = Phrase("readiness.kit_weighs", weight=weighs)
        if mission.weight_limit:
            limit = f"{mission.weight_limit:,.10g}{unit}"
            weight = Phrase("readiness.kit_weighs_within", weight=weighs, limit=limit)
    mean = mean_availability(outcome.by_day)
    return Phrase("readiness.kit", days=mission.days, mean=mean, weight=weight)


def _cannibalised(outcome: Outcome) -> Phrase | None:
    if outcome.cannibalised is None:
        return None
    return Phrase("readiness.cannibalised", availability=outcome.cannibalised)


def _purchase(outcome: Outcome) -> str:
    plan, units = outcome.plan, int(outcome.buy.sum())
    before, after = outcome.availability_before, plan.availability
    backorders, left = (f"{ebo:,.2f}" for ebo in outcome.headline_ebo)
    which = "backorders that ground aircraft" if outcome.counts_grounding else "backorders"
    filled = outcome.fill_rate_before
    mission = outcome.problem.mission
    availability = f"Availability on day {mission.days:,}" if mission else "Availability"
    if before is not None and after is not None and outcome.question is not outcome.asked:
        return f"{_action(outcome)}. Availability goes from {percent(before)} to {percent(after)}."
    if not units:
        now = "" if before is None else f"{availability} stays at {percent(before)}. "
        now = now if filled is None else f"The fill rate stays at {percent(filled)}. {now}"
        return f"Buy nothing: {_why_nothing(outcome)}. {now}Expected {which} stay at {backorders}."
    effect = f"xpected {which} fall from {backorders} to {left}."
    if before is None or after is None:
        effect = f"E{effect}"
    elif after > before:
        effect = f"{availability} rises from {percent(before)} to {percent(after)}, and e{effect}"
    else:
        effect = f"{availability} stays at {percent(after)}, but e{effect}"
    if filled is not None and plan.fill_rate is not None:
        rise = f"The fill rate rises from {percent(filled)} to {percent(plan.fill_rate)}."
        effect = f"{rise} {effect}"
    return f"{_action(outcome)}. {effect}"


def _why_nothing(outcome: Outcome) -> str:
    question = outcome.question
    if question.goal.is_target and outcome.plan.reached:
        return why_nothing_is_bought(question.goal)
    if not (outcome.question.parts.price > 0).any():
        return "no part has a price"
    if not question.is_plain and outcome.plan.availability == 1:
        return "no purchase would raise availability"
    if question.payload:
        return "no useful unit fits the limits"
    if outcome.plan.curve is None and not question.goal.is_target:
        return why_nothing_is_bought(question.goal)
    if not isinstance(steps := outcome.plan.curve, Steps) or not len(steps.part):
        return "no purchase would help"
    if outcome.settings.text("method") == "marginal":
        return "the first step does not fit the budget"
    return why_nothing_is_bought(question.goal)


def _unspent(outcome: Outcome) -> str:
    budget, cost = outcome.settings.optional("budget"), outcome.plan.cost
    if not budget or not cost or budget - cost < 0.005 * budget:
        return ""
    return f"It leaves {money(budget - cost)} of the budget unspent."


def _comparison(outcome: Outcome) -> str:
    equal, cost = outcome.equal, outcome.plan.cost
    if equal is None or not cost or not equal.cost or (outcome.limit == "maximum").all():
        return ""
    if equal.level < LEAST_LEVEL_COMPARED:
        return ""
    question, level = outcome.question, percent(equal.level)
    which = "part that can ground an aircraft" if outcome.counts_grounding else "part"
    rule = f"Protecting every {which} to the same level, {level}, to do as well"
    if question.measure == "fill_rate":
        rule = f"Giving every part a fill rate of {level}"
    if equal.cost <= cost:
        return f"{rule} would cost {money(equal.cost)}."
    return f"{rule} would cost {money(equal.cost)}, which is {money(equal.cost - cost)} more."


def _low_fill_rates(outcome: Outcome) -> str:
    """The cheapest way to a fill rate may give up dear parts altogether."""
    if (weight := outcome.question.weight) is None:
        return ""
    parts = outcome.parts
    said = []
    met = distribution.fill_rate(parts.pipeline, outcome.plan.stock.clip(0), parts.vmr)
    if bare := int(((met < 0.5) & (parts.pipeline > 0)).sum()):
        said.append(
            f"It leaves {counted(bare, 'part')} with a fill rate below 50%, since only the whole "
            "list's counts. A Minimum stock prevents that."
        )
    if (parts.vmr > 1).any():
        units = distribution.unit_fill_rate(parts.pipeline, outcome.plan.stock.clip(0), parts.vmr)
        said.append(
            "Where demand comes in batches, the fill rate is the chance of finding the shelf not "
            f"empty. The share of units supplied at once is {percent(float(units @ weight))}."
        )
    return " ".join(said)


def _go_parts(outcome: Outcome) -> Phrase | None:
    return describe_go_parts(outcome.go_parts, outcome.settings) if outcome.go_parts else None


def describe_minimums(problem: AllocationProblem) -> Phrase | None:
    """What else counts as a minimum in this list, for the error that they cost too much."""
    question = problem.question
    go = bool(question.target_go and question.go.any())
    return describe_other_minimums(
        bool(problem.limits.fixed.any()), bool((question.parts.stock < 0).any()), go
    )


def _instead(outcome: Outcome, other: Solution) -> Phrase:
    """Another plan's result beside this one's, as in "an availability of 97.1%, not 96.0%"."""
    question = outcome.question
    values = question.result(other), question.result(outcome.plan)
    form = "f" if question.measure == "ebo" else "%"
    theirs, ours = (f"{value:,.2f}" if form == "f" else percent(value) for value in values)
    for places in range(3, 10):
        if theirs == ours:
            theirs, ours = (f"{value:,.{places}{form}}" for value in values)
    if question.measure == "ebo":
        return Phrase("stock.backorders_instead", theirs=theirs, ours=ours)
    for_fill_rate = question.measure == "fill_rate"
    return Phrase(
        "stock.fill_rate_instead" if for_fill_rate else "stock.availability_instead",
        theirs=theirs,
        ours=ours,
    )


def _without(outcome: Outcome, free: Solution) -> Phrase:
    """What the plan that is `free` of some limits would give or save."""
    plan = outcome.plan
    if outcome.asked.aim in ("running_cost", "yearly_cost") and plan.reached and free.reached:
        saved = round(outcome.asked.outlay(plan) - outcome.asked.outlay(free))
        return Phrase("money.free_plan_saves", saved=saved, cost=free.cost)
    if outcome.asked.aim == "loss" or not free.reached:
        return Phrase("stock.free_plan_gives", cost=free.cost, result=_instead(outcome, free))
    if not plan.reached:
        return Phrase("stock.free_plan_reaches", cost=free.cost)
    exact = free.optimal and plan.optimal
    return Phrase(
        "stock.free_plan_saves" if exact else "stock.free_plan_saves_about",
        saved=plan.cost - free.cost,
        cost=free.cost,
    )


def binding_limits(outcome: Outcome) -> Check | None:
    """A warning of which limits bind, and what they cost; None if they cost nothing."""
    free = outcome.free.get("limits", outcome.plan)
    if free is outcome.plan:
        return None
    held = (int((outcome.limit == kind).sum()) for kind in ("minimum", "maximum"))
    return Check.warning(
        "stock.limits_bind", limits=describe_binding_limits(*held), cost=_without(outcome, free)
    )


def _overrides(outcome: Outcome) -> Phrase | None:
    if not (free := outcome.free.get("overrides")):
        return None
    overrides = describe_overrides(outcome.problem.limits.fixed, outcome.problem.limits.multiple)
    cost = Phrase("stock.cost_nothing") if free is outcome.plan else _without(outcome, free)
    return Phrase("general.sentences", sentences=[overrides, cost])


def afresh(outcome: Outcome) -> Phrase | None:
    """What the whole investment could give; None if nothing is owned, or it could do no better."""
    if not (anew := outcome.afresh) or anew.plan is outcome.plan:
        return None
    return Phrase(
        "stock.spent_afresh", investment=anew.investment, result=_instead(outcome, anew.plan)
    )


def _surplus(outcome: Outcome) -> Phrase | None:
    if not outcome.surplus.any():
        return None
    surplus = describe_surplus(outcome.surplus, outcome.worth(outcome.surplus))
    return Phrase("general.sentences", sentences=[surplus, afresh(outcome)])
