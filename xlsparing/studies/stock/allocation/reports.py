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
    ONE_PLACE,
    PERCENT,
    SMALL,
    TWO_PLACES,
    WHOLE,
    Chart,
    Colour,
    Figure,
    Figures,
    Report,
    Section,
    Series,
    Text,
    fine_percent,
)
from xlsparing.studies.stock.allocation import sentences
from xlsparing.studies.stock.allocation.curve import MAX_CURVE_POINTS
from xlsparing.studies.stock.allocation.outcome import Outcome
from xlsparing.studies.stock.money.fields import POOL_COST
from xlsparing.studies.stock.money.reports import money_report
from xlsparing.studies.stock.parts.fields import OWNED
from xlsparing.studies.stock.plan import explain, sensitivity
from xlsparing.studies.stock.plan.columns import Formats, formats, listing, money_format

_COLUMNS = formats(
    "step part description essentiality qpa required supply pipeline grounding_pipeline vmr stock "
    "on_order in_repair backordered on_hand buy new_stock recommended order_multiple sort_factor "
    "tau price cost weight loans "
    "reason limit ebo_before ebo ebo_grounding fill_rate unit_fill_rate availability share "
    "grounded missed",
    {
        "grounding_pipeline": ("Pipeline that grounds", TWO_PLACES),
        "stock": ("On hand", WHOLE),
        "qpa": ("QPA", WHOLE),
        "required": ("Number required", WHOLE),
        "supply": ("Own or pool", "General"),
        "weight": ("Weight of the stock", ONE_PLACE),
        "loans": ("Loans a year", TWO_PLACES),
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
    ordered = ["part", "description", "on_hand", "buy", "new_stock", "price", "cost", "weight"]
    total = Text(Phrase("stock.dearest_first", purchase=answer[0]) if len(bought) else answer[0])
    curve = _curve(outcome, tables["curve"], money)
    reports = [
        Report(
            "Results", "What to buy, and what it gives", _overview(outcome, tables, answer, money)
        ),
        Report("Buy list", "Buy list", [total, listing(bought.filter(ordered), shown, money)]),
        Report("Plan", "Every part, before and after", [listing(plan, shown, money)], role="extra"),
        Report("Curve", "What each budget would give", curve, role="working"),
    ]
    if "pool" in tables:
        reports.insert(2, _pool(outcome, tables["pool"]))
    if outcome.money:
        reports.insert(1, money_report(outcome.money, int((plan["supply"] == "pool").sum())))
    if "days" in tables:
        reports.insert(2, _mission(tables["days"]))
    if "steps" in tables:
        about = Text(
            "Each step buys the one unit that gains most for its price. Cost is the total."
        )
        steps = listing(tables["steps"], _COLUMNS, money)
        reports.append(
            Report("Steps", "Marginal analysis, step by step", [about, steps], role="working")
        )
    return reports


def _plan_columns(outcome: Outcome, plan: pd.DataFrame) -> Formats:
    """What is on hand is all that is owned, unless the list has more."""
    shown, measure = dict(_COLUMNS), outcome.question.measure
    if any(field.name in plan for field in OWNED):
        shown["on_hand"] = ("Owned", WHOLE)
    else:
        del shown["stock"]
    if outcome.plan.pooled is None:
        del shown["supply"]
    last, more, _ = explain.GAINS[measure]
    digits = FOUR_PLACES if measure == "ebo" else "0.000%"
    shown |= {"last_unit_gain": (last, digits), "next_unit_gain": (more, digits)}
    return shown | ({"surplus": ("Surplus", WHOLE)} if outcome.surplus.any() else {})


def _pool(outcome: Outcome, pool: pd.DataFrame) -> Report:
    unit = outcome.table.units.get(POOL_COST.name, "year")
    per, digits = ("flying hour", TWO_PLACES) if unit == "hour" else (unit, WHOLE)
    shown = {name: _COLUMNS[name] for name in ("part", "description", "supply", "buy", "new_stock")}
    shown |= {
        "pool_cost": (f"Pool's fee a {per}", digits),
        "break_even_fee": ("Fee at which the choice turns", digits),
        **({} if unit == "year" else {"annual_fee": ("Pool's fee a year", WHOLE)}),
        "annual_repairs": ("Repairs a year if owned", WHOLE),
    }
    about, table = Text(Phrase("money.about_pool")), replace(listing(pool, shown), totals=())
    return Report("Own or pool", "Own each part, or leave it to the pool", [about, table])


def _days_chart(days: pd.DataFrame) -> Chart:
    lines: dict[str, tuple[str, Colour]] = {
        "availability": ("With this kit", "blue"),
        "availability_cannibalised": ("With this kit, cannibalised", "green"),
        "availability_before": ("With the stock on hand", "grey"),
    }
    series = [
        Series(label, days["day"].to_numpy(float), days[name].to_numpy(), colour=colour)
        for name, (label, colour) in lines.items()
        if name in days
    ]
    title = "Availability day by day"
    return Chart(title, "Day", "Fleet availability", series, y_format="0%", y_low=0, y_high=1)


def _mission(days: pd.DataFrame) -> Report:
    shown = {
        "day": ("Day", WHOLE),
        "availability_before": ("With the stock on hand", FINE_PERCENT),
        "availability": ("With this kit", FINE_PERCENT),
        "availability_cannibalised": ("Cannibalised", FINE_PERCENT),
    }
    about = Text("The share of the fleet that is not waiting for a part at the end of each day.")
    return Report(
        "Day by day", "The mission, day by day", [about, listing(days, shown)], role="extra"
    )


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
        Figure("Cost", plan.cost, money if plan.cost < 1e4 else WHOLE, is_money=True),
        Figure("Units to buy", int(outcome.buy.sum())),
    ]
    if plan.fill_rate is not None and outcome.fill_rate_before is not None:
        figures.append(Figure("Fill rate before", outcome.fill_rate_before, FINE_PERCENT))
        figures.append(Figure("Fill rate after", plan.fill_rate, FINE_PERCENT))
    elif plan.availability is not None and outcome.availability_before is not None:
        figures.append(Figure("Availability before", outcome.availability_before, FINE_PERCENT))
        figures.append(
            Figure("Availability after", plan.availability, fine_percent(plan.availability))
        )
    which = "Grounding backorders" if outcome.counts_grounding else "Backorders"
    for when, ebo in zip(("before", "after"), outcome.headline_ebo, strict=True):
        figures.append(Figure(f"{which} {when}", ebo, TWO_PLACES, f"backorders_{when}"))
    measure = outcome.question.measure
    points = [Series("This plan", [plan.cost], [getattr(plan, measure)], "marker", "orange")]
    if makers := outcome.recommended:
        go = outcome.go_parts if outcome.question.target_go else None
        points.append(makers.marker(measure, go["cost"] if go else 0))
    elif equal and equal.cost > plan.cost and equal.level >= sentences.LEAST_LEVEL_COMPARED:
        name = "All protected alike"
        points.append(Series(name, [equal.cost], [equal.result], "marker", "grey"))
    known = plan.availability is not None and measure != "fill_rate"
    title = "The parts that " + ("hold availability back most" if known else "are short most")
    charts = _curve_charts(outcome, tables["curve"], points)
    if "days" in tables:
        charts = [_days_chart(tables["days"])]
    drivers = [listing(tables["drivers"], _COLUMNS, money, title)] if len(tables["drivers"]) else []
    return [
        Text(sentences.headline(outcome), "lead"),
        *map(Text, answer[1:]),
        Figures(figures),
        *charts,
        *(makers.listings(money) if makers else ()),
        *drivers,
        *_what_matters(outcome, tables, money if plan.cost < 1e4 else WHOLE),
    ]


def _what_matters(
    outcome: Outcome, tables: Mapping[str, pd.DataFrame], money: str
) -> list[Section]:
    measure = outcome.question.measure
    name, digits = _MEASURES[measure]
    result_digits = digits if measure == "ebo" else fine_percent(*tables["sensitivity"][measure])
    shown = {
        "part": _COLUMNS["part"],
        "description": _COLUMNS["description"],
        f"{measure}_kept": (f"{name} with this plan", result_digits),
        measure: (f"{name} if planned again", result_digits),
        "cost": ("Cost if planned again", money),
        "annual_cost": ("Its yearly cost", WHOLE),
        "gain": (f"{name} {'removed' if measure == 'ebo' else 'gained'}", result_digits),
        "saving": ("Or spending saved", WHOLE if outcome.plan.cost >= 1e3 else TWO_PLACES),
    }
    notes = []
    if measure == "availability" and outcome.cost_per_point:
        each = round(outcome.cost_per_point, 0 if outcome.cost_per_point > 100 else 2)
        notes.append(Phrase("stock.cost_per_point", cost=each))
    if not outcome.surplus.any() and (afresh := sentences.afresh(outcome)):
        notes.append(afresh)
    found = sensitivity.sections(
        tables["sensitivity"], tables.get("turnaround", pd.DataFrame()), shown, money
    )
    return [*found, Text(Phrase("general.sentences", sentences=notes))] if notes else found


def _curve_charts(outcome: Outcome, curve: pd.DataFrame, points: Sequence[Series]) -> list[Chart]:
    """None if nothing is worth buying, as the curve is then one point."""
    return [curve_chart(curve, outcome.question.measure, points)] if len(curve) > 1 else []


def _curve(outcome: Outcome, curve: pd.DataFrame, money: str) -> list[Section]:
    charts = _curve_charts(outcome, curve, [])
    points = replace(listing(curve, _COLUMNS, money), printed=False)
    if not isinstance(outcome.plan.curve, Steps):
        measure = _MEASURES[outcome.question.measure][0].lower()
        about = f"Each row is the best {measure} for its cost. There are other plans between them."
        if outcome.plan.pooled is not None:
            about += " They all leave the same parts to the pool as this plan does."
        if outcome.question.payload:
            about += " They do not keep to the weight limit."
        return [Text(about), *charts, points]
    about = "Marginal analysis, one unit a row. Between two rows, the optimal method may do better."
    if (steps := len(outcome.plan.curve.part)) >= MAX_CURVE_POINTS:
        about = (
            f"{len(curve):,} of the {steps:,} steps of marginal analysis, evenly spaced along the "
            "curve. Between two steps, the optimal method may do better."
        )
    return [Text(about), *charts, points]
