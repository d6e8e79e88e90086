"""The money case on one page, for a reader who has not seen the plan."""

import pandas as pd

from xlsparing.checks import Phrase
from xlsparing.checks.prose import money
from xlsparing.studies.framework.report import (
    ONE_PLACE,
    WHOLE,
    Chart,
    ColumnFormat,
    Figure,
    Figures,
    Listing,
    Report,
    Section,
    Series,
    Text,
    fine_percent,
)
from xlsparing.studies.stock.money.case import MoneyCase
from xlsparing.studies.stock.plan.columns import Formats

SHEET = "Money case"


def money_report(case: MoneyCase, pooled: int = 0, moves: float = 0.0) -> Report:
    """The sheet, for a plan that has so many parts `pooled`, and spends so much on `moves`."""
    today, plan = case.today, case.plan
    action = (
        Phrase("money.spend", spend=plan.spend) if plan.spend else Phrase("money.spend_nothing")
    )
    pool = Phrase("money.leave_to_pool", parts=pooled) if pooled else None
    figures = [
        Figure("Spend on spares now", plan.spend, is_money=True),
        Figure("Yearly cost today", today.total, is_money=True),
        Figure("Yearly cost with the plan", plan.total, is_money=True),
        Figure(
            "Saved each year" if case.saving >= 0 else "Added each year",
            abs(case.saving),
            is_money=True,
        ),
    ]
    if (months := case.payback_months) is not None:
        figures.append(Figure("Months to pay back", months, ONE_PLACE if months >= 0.1 else "0.00"))
    said = [None if today.value else Phrase("money.no_spares_today"), case.better_plan()]
    said += [Phrase("money.includes_moves", cost=moves)] if moves else []
    sections: list[Section] = [
        Text(Phrase("general.sentences", sentences=[action, pool, case.verdict()]), "lead"),
        Figures(figures),
        *(Text(each) for each in said if each),
        *_today_and_plan(case),
        *([_chart(case)] if len(case.curve) > 1 else []),
        _other_aog_costs(case),
        Text(Phrase("money.basis", aircraft=plan.rates.aircraft)),
    ]
    return Report(SHEET, "The money case for spares", sections, one_page=True)


def _today_and_plan(case: MoneyCase) -> list[Listing]:
    today, plan, rates = case.today, case.plan, case.plan.rates
    bills = {"repairs": "Repairs", "loans": "Loans", "fees": "Pool fees"}
    costs = {
        "holding": (f"Holding stock, at {100 * rates.holding_rate:.4g}% of its value", WHOLE),
        "grounded": (f"Aircraft on the ground, at {money(rates.aog_cost)} a day", WHOLE),
        **{
            n: (label, WHOLE) for n, label in bills.items() if getattr(today, n) or getattr(plan, n)
        },
        "total": ("Total", WHOLE),
    }
    causes = {
        "value": ("Value of the stock", WHOLE),
        "aog_days": ("Aircraft-days on the ground a year", ONE_PLACE),
        "availability": (
            "Share of the fleet not waiting for parts",
            fine_percent(plan.availability),
        ),
    }
    return [
        _side_by_side(case, "What a year costs", costs),
        _side_by_side(case, "What lies behind it", causes),
    ]


def _side_by_side(case: MoneyCase, title: str, lines: Formats) -> Listing:
    rows = [(lines[name][0], getattr(case.today, name), getattr(case.plan, name)) for name in lines]
    frame = pd.DataFrame(rows, columns=["item", "before", "after"])
    columns = [
        ColumnFormat("item", title, max_width=30),
        ColumnFormat("before", "Today"),
        ColumnFormat("after", "With the plan"),
        ColumnFormat("change", "Change"),
    ]
    frame = frame.assign(change=frame["after"] - frame["before"])
    return Listing(frame, columns, row_formats=[digits for _, digits in lines.values()])


def _chart(case: MoneyCase) -> Chart:
    curve, plan, least = case.curve, case.plan, case.least[1]
    series = [
        Series("Yearly cost", curve["cost"].to_numpy(), curve["annual_cost"].to_numpy()),
        Series("This plan", [plan.spend], [plan.total], "marker", "orange"),
    ]
    if not case.is_least:
        series.append(Series("Least yearly cost", [least.spend], [least.total], "marker", "green"))
    title = "Yearly cost against the money spent on spares"
    return Chart(title, "Spent on spares now", "Yearly cost", series, y_format=WHOLE, y_low=0)


def _other_aog_costs(case: MoneyCase) -> Listing:
    frame = case.tables()["aog_sensitivity"]
    words = ("Half as much", "As assumed", "Twice as much")
    labels = [f"{w}: {money(cost)}" for w, cost in zip(words, frame["aog_cost"], strict=True)]
    columns = [
        ColumnFormat("label", "A day on the ground costs"),
        ColumnFormat("cost", "Best amount to spend", WHOLE),
        ColumnFormat("aog_days", "Its days on the ground", ONE_PLACE),
        ColumnFormat("annual_cost", "Its yearly cost", WHOLE),
        ColumnFormat("annual_cost_kept", "Yearly cost of this plan", WHOLE),
    ]
    return Listing(frame.assign(label=labels), columns, "If a grounded aircraft costs less or more")
