"""The result in words that a planner can read out in a meeting."""

from collections.abc import Hashable, Mapping

from xlsparing.checks import Check, Phrase, Place, Words
from xlsparing.checks.prose import counted, money
from xlsparing.models.single_site.reorder.totals import MEASURES
from xlsparing.studies.reorder.fields import CASH_LIMIT
from xlsparing.studies.reorder.outcome import Outcome
from xlsparing.studies.reorder.replay import Replay

_SMALL_ORDERS = 0.5  # of the cost of an order that is counted
_NOTICEABLE = 0.005  # of a fill rate
_WON = {
    "lines_met": Phrase("reorder.met_more_lines"),
    "units_met": Phrase("reorder.met_more_units"),
    "stock_value": Phrase("reorder.held_less_stock"),
    "orders": Phrase("reorder.placed_fewer_orders"),
    "spent": Phrase("reorder.spent_less"),
}
_LOST = {
    "lines_met": Phrase("reorder.met_fewer_lines"),
    "units_met": Phrase("reorder.met_fewer_units"),
    "stock_value": Phrase("reorder.held_more_stock"),
    "orders": Phrase("reorder.placed_more_orders"),
    "spent": Phrase("reorder.spent_more"),
}


def answer(outcome: Outcome) -> list[Words]:
    """What held in the replay, what to change, and what to order."""
    replayed = _replayed(outcome.replay) if outcome.replay else []
    return [*replayed, _policy(outcome), *_qualified(outcome, _today(outcome))]


def headline(outcome: Outcome) -> Words:
    """What to do, in one sentence. If the policy lost in the replay, it says that instead."""
    if outcome.replay and _has_lost(outcome.replay.margins):
        return verdict(outcome.replay)
    plan, count = outcome.plan, int((outcome.plan["order_now"] > 0).sum())
    order = "Order nothing now"
    if count:
        order = f"Order {counted(count, 'part')} now"
    if cost := plan["cost"].sum():
        order += f" for {money(cost)}"
        if unpriced := int(((plan["order_now"] > 0) & ~(plan["price"] > 0)).sum()):
            order += f" plus the cost of {unpriced:,} with no price"
    if not outcome.problem.present:
        return f"{order}, and load the new Min and Max."
    if outcome.changes.empty:
        return f"{order}, and keep every Min and Max as it is."
    changed = f"{len(outcome.changes):,} of {counted(len(plan), 'part')}"
    return f"{order}, and change the Min or Max of {changed}."


def _has_lost(margins: Mapping[str, int]) -> bool:
    """It served worse than the present Min and Max, or did worse in something and no better."""
    served_worse = -1 in (margins.get("lines_met"), margins.get("units_met"))
    return served_worse or (-1 in margins.values() and 1 not in margins.values())


def details(outcome: Outcome) -> list[Words]:
    """What neither the headline nor a table says."""
    return _qualified(outcome, _idle_orders(outcome, "today's orders"))


def _qualified(outcome: Outcome, today: str) -> list[Words]:
    sentences: list[Words | None] = [
        _unstocked(outcome),
        today,
        _cash(outcome),
        _undecided(outcome),
    ]
    return [sentence for sentence in sentences if sentence]


def verdict(replay: Replay) -> Phrase:
    """How the policy fared in the replay."""
    return _replayed(replay)[0]


def check_policy(outcome: Outcome) -> list[Check]:
    """What the planner must know before loading the new policy."""
    problem, checks = outcome.problem, []
    limit = CASH_LIMIT.name if CASH_LIMIT.name in problem.settings else "budget"
    if not outcome.replay:
        note = Check.note("reorder.no_history_to_replay")
        if (history := problem.demand.history) and not problem.period:
            note = Check.note("reorder.history_too_coarse_to_replay", unit=history.unit)
        elif history and history.trial:
            note = Check.note("reorder.replay_not_possible")
        checks.append(note.at(Place(problem.table.sheet)))
    if outcome.policy.order_share < _SMALL_ORDERS:
        checks.append(Check.warning("reorder.orders_too_small", problem.settings.place(limit)))
    return [
        check.beside_answer()
        for check in checks + (_check_target(outcome) or _check_service(outcome))
    ]


def _check_target(outcome: Outcome) -> list[Check]:
    """A target is missed only for want of cash, or of use that would justify the stock."""
    target, settings = outcome.policy.goal.target, outcome.problem.settings
    met, measure = outcome.expected(outcome.measures), outcome.problem.store.measure
    reached = min(met[f"{each}_met"] for each in ("lines", "units") if measure in (each, "both"))
    if target is None or reached >= target - 1e-9:
        return []
    if outcome.policy.short_of_cash:
        place = settings.place(CASH_LIMIT.name)
        return [
            Check.warning("reorder.target_needs_more_cash", place, target=target, reached=reached)
        ]
    place = settings.place("target")
    return [Check.warning("reorder.target_beyond_cover", place, target=target, reached=reached)]


def _check_service(outcome: Outcome) -> list[Check]:
    """Service may be given up for fewer orders or less stock, but not in silence."""
    if outcome.measures_now is None:
        return []
    now, new = outcome.expected(outcome.measures_now), outcome.expected(outcome.measures)
    if all(new[name] > now[name] - _NOTICEABLE for name in ("lines_met", "units_met")):
        return []
    place = outcome.problem.settings.place("target")
    return [Check.warning("reorder.service_given_up", place, service=_service(now))]


def _replayed(replay: Replay) -> list[Phrase]:
    *present, proposed = replay.table.to_dict("records")
    tried = Phrase("reorder.replayed", periods=replay.periods, unit=replay.unit)
    if not present:
        return [Phrase("reorder.replay_alone", tried=tried, service=_played(proposed))]
    won, lost = (
        [words[name] for name, margin in replay.margins.items() if margin == sign]
        for words, sign in ((_WON, 1), (_LOST, -1))
    )
    if won and lost:
        result = Phrase("reorder.mixed", won=won, lost=lost)
    elif lost:
        result = Phrase("reorder.lost", lost=lost)
    else:
        result = Phrase("reorder.won" if won else "reorder.tied", won=won)
    return [
        Phrase("reorder.replay_compared", tried=tried, verdict=result),
        Phrase("reorder.replay_figures", proposed=_played(proposed), present=_played(present[0])),
    ]


def _played(figures: Mapping[Hashable, float]) -> Phrase:
    return Phrase("reorder.played", service=_service(figures), spent=round(figures["spent"]))


def _service(figures: Mapping[Hashable, float] | Mapping[str, float]) -> Phrase:
    lines, units, value, orders = (figures[name] for name in MEASURES)
    return Phrase("reorder.service", lines=lines, units=units, value=round(value), orders=orders)


def _policy(outcome: Outcome) -> Phrase:
    service = _service(outcome.expected(outcome.measures))
    if not outcome.problem.present:
        return Phrase("reorder.first_policy", service=service)
    if outcome.changes.empty:
        return Phrase("reorder.no_change", service=service)
    changed, parts = len(outcome.changes), len(outcome.plan)
    return Phrase("reorder.changes", changed=changed, parts=parts, service=service)


def _unstocked(outcome: Outcome) -> str:
    """A fill rate for the whole store is bought cheapest by dropping dear, slow parts."""
    plan = outcome.plan
    had = plan["present_max"] if outcome.problem.present else plan["annual_demand"]
    unplanned = outcome.problem.unplanned
    chosen = ~(unplanned.doubted | unplanned.huge | outcome.problem.ceilings.ending)
    dropped = plan[(plan["max"] == 0) & (had > 0) & chosen]
    if dropped.empty:
        return ""
    return (
        f"The plan leaves {counted(len(dropped), 'slow or dear part')} unstocked, to be ordered "
        "when needed. For any that must not wait, give the Min that you want as its present one, "
        "and a yes in a column headed Keep."
    )


def _today(outcome: Outcome) -> str:
    summary = outcome.plan[["cost", "surplus_value"]].sum()
    count = int((outcome.plan["order_now"] > 0).sum())
    order = "Nothing needs ordering now."
    if count:
        order = f"Order {counted(count, 'part')} now, for {money(summary['cost'])}."
    order = f"{order} {_idle_orders(outcome, 'that')}".strip()
    if not summary["surplus_value"]:
        return order
    return f"{order} Stock worth {money(summary['surplus_value'])} is above the new Max."


def _idle_orders(outcome: Outcome, whole: str) -> str:
    if not len(idle := outcome.idle_orders):
        return ""
    return (
        f"Of {whole}, {money(idle['cost'].sum())} is for {counted(len(idle), 'part')} with no "
        "demand seen, marked on the Order list."
    )


def _cash(outcome: Outcome) -> Phrase:
    """Both policies meet the same demand in the end, so what one saves is a difference in stock."""
    cash = {name: round(value) for name, value in outcome.cash.items()}
    bought, before = cash["purchases"], cash.get("purchases_before")
    against = None if before is None else Phrase("reorder.against_yours", purchases=before)
    saving = (before or 0) - bought
    run_down = min(max(cash["run_down"], 0), saving)
    if saving <= _NOTICEABLE * bought:
        once = None
    elif not run_down:
        once = Phrase("reorder.saved_by_not_adding")
    elif run_down == saving:
        once = Phrase("reorder.saved_by_running_down")
    else:
        once = Phrase("reorder.saved_both_ways", run_down=run_down)
    return Phrase(
        "reorder.cash", purchases=bought, against=against, once=once, use=cash["annual_use"]
    )


def _undecided(outcome: Outcome) -> Phrase | None:
    lines, aside = len(outcome.decisions), outcome.plan["part"][outcome.plan["set_aside"]].tolist()
    if aside:
        return Phrase("reorder.set_aside", parts=aside)
    return Phrase("reorder.decisions", lines=lines) if lines else None
