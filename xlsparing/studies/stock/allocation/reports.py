"""The result sheets of both studies."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from xlsparing.checks import Phrase, Words
from xlsparing.models.single_site.optimizer import Steps
from xlsparing.studies.framework.report import (
    FINE_PERCENT,
    FOUR_PLACES,
    PERCENT,
    SMALL,
    TWO_PLACES,
    WHOLE,
    Chart,
    Figure,
    Figures,
    Report,
    Section,
    Series,
    Text,
)
from xlsparing.studies.stock.allocation import sentences
from xlsparing.studies.stock.allocation.curve import MAX_CURVE_POINTS
from xlsparing.studies.stock.allocation.outcome import Outcome
from xlsparing.studies.stock.parts.fields import OWNED
from xlsparing.studies.stock.plan import explain, sensitivity
from xlsparing.studies.stock.plan.columns import Formats, formats, listing, money_format

_COLUMNS = formats(
    "step part description essentiality pipeline grounding_pipeline vmr stock on_order in_repair "
    "backordered on_hand buy new_stock recommended order_multiple sort_factor tau price cost "
    "reason limit ebo_before ebo ebo_grounding fill_rate unit_fill_rate availability share "
    "grounded missed",
    {
        "grounding_pipeline": ("Pipeline that grounds", TWO_PLACES),
        "stock": ("On hand", WHOLE),
        "reason": (explain.REASON, "General"),
        "limit": (explain.LIMIT, "General"),
        "missed": ("Share of all demand missed", FINE_PERCENT),
        "step": ("Step", WHOLE),
        "sort_factor": ("Sort factor", SMALL),
        "tau": ("τ", SMALL),
        "share": ("Share of all backorders", PERCENT),
        "grounded": ("Fleet waiting for it", FINE_PERCENT),
    },
)
_MEASURES = {
    "availability": ("Availability", FINE_PERCENT),
    "fill_rate": ("Fill rate", FINE_PERCENT),
    "ebo": ("Backorders", FOUR_PLACES),
}


def draw(
    outcome: Outcome, tables: Mapping[str, pd.DataFrame], answer: Sequence[Words]
) -> list[Report]:
    """The overview, the buy list, every part, the curve, and the steps if there are any."""
    money = money_format(outcome.parts.price)
    plan = tables["plan"]
    shown = _plan_columns(outcome, plan)
    bought = plan[plan["buy"] > 0].sort_values("cost", ascending=False, kind="stable")
    ordered = ["part", "description", "on_hand", "buy", "new_stock", "price", "cost"]
    total = Text(Phrase("stock.dearest_first", purchase=answer[0]) if len(bought) else answer[0])
    reports = [
        Report(
            "Results", "What to buy, and what it gives", _overview(outcome, tables, answer, money)
        ),
        Report("Buy list", "Buy list", [total, listing(bought.filter(ordered), shown, money)]),
        Report("Plan", "Every part, before and after", [listing(plan, shown, money)]),
        Report("Curve", "What each budget would give", _curve(outcome, tables["curve"], money)),
    ]
    if "steps" in tables:
        about = Text(
            "Each step buys the one unit that gains most for its price. Cost is the total."
        )
        steps = listing(tables["steps"], _COLUMNS, money)
        reports.append(Report("Steps", "Marginal analysis, step by step", [about, steps]))
    return reports


def _plan_columns(outcome: Outcome, plan: pd.DataFrame) -> Formats:
    """What is on hand is all that is owned, unless the list has more."""
    shown, measure = dict(_COLUMNS), outcome.question.measure
    if any(field.name in plan for field in OWNED):
        shown["on_hand"] = ("Owned", WHOLE)
    else:
        del shown["stock"]
    last, more, _ = explain.GAINS[measure]
    digits = FOUR_PLACES if measure == "ebo" else "0.000%"
    shown |= {"last_unit_gain": (last, digits), "next_unit_gain": (more, digits)}
    return shown | ({"surplus": ("Surplus", WHOLE)} if outcome.surplus.any() else {})


def curve_chart(curve: pd.DataFrame, measure: str, points: Sequence[Series]) -> Chart:
    """The curve of `availability`, `fill_rate` or `ebo` against cost, with some points marked."""
    line = Series("What each cost gives", curve["cost"].to_numpy(), curve[measure].to_numpy())
    if measure == "ebo":
        title, axis = "Backorders against cost", "Expected backorders"
        digits = WHOLE if curve["ebo"].max() > 10 else "General"
        return Chart(
            title, "Cost of spares bought", axis, [line, *points], y_low=0, y_format=digits
        )
    least = min(curve[measure].min(), *(each.y[0] for each in points), 1)
    low = min(float(np.floor(10 * least) / 10), 0.9)
    return Chart(
        f"{_MEASURES[measure][0]} against cost",
        "Cost of spares bought",
        "Fill rate" if measure == "fill_rate" else "Fleet availability",
        [line, *points],
        y_format="0%",
        y_low=low,
        y_high=1,
    )


def _overview(
    outcome: Outcome, tables: Mapping[str, pd.DataFrame], answer: Sequence[Words], money: str
) -> list[Section]:
    plan, equal = outcome.plan, outcome.equal
    figures = [
        Figure("Cost", plan.cost, money if plan.cost < 1e4 else WHOLE),
        Figure("Units to buy", int(outcome.buy.sum())),
    ]
    if plan.fill_rate is not None and outcome.fill_rate_before is not None:
        figures.append(Figure("Fill rate before", outcome.fill_rate_before, FINE_PERCENT))
        figures.append(Figure("Fill rate after", plan.fill_rate, FINE_PERCENT))
    elif plan.availability is not None and outcome.availability_before is not None:
        figures.append(Figure("Availability before", outcome.availability_before, FINE_PERCENT))
        figures.append(Figure("Availability after", plan.availability, FINE_PERCENT))
    which = "Grounding backorders" if outcome.counts_grounding else "Backorders"
    for when, ebo in zip(("before", "after"), outcome.headline_ebo, strict=True):
        figures.append(Figure(f"{which} {when}", ebo, TWO_PLACES, f"backorders_{when}"))
    measure = outcome.question.measure
    points = [Series("This plan", [plan.cost], [getattr(plan, measure)], "marker", "orange")]
    if makers := outcome.recommended:
        go = outcome.go_parts if outcome.question.target_go else None
        points.append(makers.marker(measure, go["cost"] if go else 0))
    elif equal and equal.cost > plan.cost and equal.level >= sentences.LEAST_LEVEL_COMPARED:
        name = "Every part protected alike"
        points.append(Series(name, [equal.cost], [equal.result], "marker", "grey"))
    known = plan.availability is not None and measure != "fill_rate"
    title = "The parts that " + ("hold availability back most" if known else "are short most")
    return [
        Text(answer[0], "lead"),
        *map(Text, answer[1:]),
        Figures(figures),
        curve_chart(tables["curve"], measure, points),
        *(makers.listings(money) if makers else ()),
        listing(tables["drivers"], _COLUMNS, money, title),
        *_what_matters(outcome, tables, money),
    ]


def _what_matters(
    outcome: Outcome, tables: Mapping[str, pd.DataFrame], money: str
) -> list[Section]:
    measure = outcome.question.measure
    name, digits = _MEASURES[measure]
    shown = {
        "part": _COLUMNS["part"],
        "description": _COLUMNS["description"],
        f"{measure}_kept": (f"{name} with this plan", digits),
        measure: (f"{name} if planned again", digits),
        "cost": ("Cost if planned again", money),
        "gain": (f"{name} {'removed' if measure == 'ebo' else 'gained'}", digits),
        "saving": ("Or spending saved", WHOLE if outcome.plan.cost >= 1e3 else TWO_PLACES),
    }
    notes = []
    if measure == "availability" and outcome.cost_per_point:
        each = round(outcome.cost_per_point, 0 if outcome.cost_per_point > 100 else 2)
        notes.append(Phrase("stock.cost_per_point", cost=each))
    if not outcome.surplus.any() and (afresh := sentences.afresh(outcome)):
        notes.append(afresh)
    found = sensitivity.sections(tables["sensitivity"], tables["turnaround"], shown, money)
    return [*found, Text(Phrase("general.sentences", sentences=notes))] if notes else found


def _curve(outcome: Outcome, curve: pd.DataFrame, money: str) -> list[Section]:
    chart = curve_chart(curve, outcome.question.measure, [])
    points = replace(listing(curve, _COLUMNS, money), printed=False)
    if not isinstance(outcome.plan.curve, Steps):
        about = "Each row is the best fill rate for its cost. There are other plans between them."
        return [Text(about), chart, points]
    about = "Marginal analysis, one unit a row. Between two rows, the optimal method may do better."
    if (steps := len(outcome.plan.curve.part)) >= MAX_CURVE_POINTS:
        about = (
            f"{len(curve):,} of the {steps:,} steps of marginal analysis, evenly spaced along the "
            "curve. Between two steps, the optimal method may do better."
        )
    return [Text(about), chart, points]
