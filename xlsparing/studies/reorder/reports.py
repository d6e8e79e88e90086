"""The reorder study's result sheets."""

from collections.abc import Mapping
from dataclasses import replace
from typing import cast

import numpy as np
import pandas as pd

from xlsparing.checks.prose import counted, money
from xlsparing.studies.framework.report import (
    ONE_PLACE,
    PERCENT,
    WHOLE,
    Chart,
    Colour,
    ColumnFormat,
    Figure,
    Figures,
    Listing,
    Report,
    Section,
    Series,
    Text,
)
from xlsparing.studies.reorder import sentences
from xlsparing.studies.reorder.outcome import Outcome
from xlsparing.studies.reorder.reasons import NO_DEMAND
from xlsparing.studies.reorder.replay import PRESENT, PROPOSED, Replay
from xlsparing.studies.reorder.usage import IDLE_AFTER_YEARS
from xlsparing.studies.stock.parts.fields import OWNED
from xlsparing.studies.stock.plan.columns import formats, listing, money_format

_IDLE = f"no demand for {IDLE_AFTER_YEARS} years, or in all of a shorter history"
_POSITION = "stock on_order in_repair backordered"
_SIGNED = "+#,##0;−#,##0;0"
_COLUMNS = formats(
    "policy part description essentiality annual_demand present_min present_max min max stock "
    "on_order in_repair backordered order_now surplus model_max price cost extra_value "
    "used_last_year largest_demand months_of_cover why reason surplus_value dead_value lines_met "
    "units_met stock_value orders spent closing_stock stock_value_change lines_met_change saving",
    {
        "policy": ("Min and Max", "General"),
        "annual_demand": ("Demand a year", ONE_PLACE),
        "present_min": ("Present Min", WHOLE),
        "present_max": ("Present Max", WHOLE),
        "min": ("Min", WHOLE),
        "max": ("Max", WHOLE),
        "stock": ("On the shelf", WHOLE),
        "order_now": ("Order now", WHOLE),
        "model_max": ("Max wanted", WHOLE),
        "extra_value": ("Value of the difference", WHOLE),
        "used_last_year": ("Used last year", WHOLE),
        "largest_demand": ("Largest demand", WHOLE),
        "months_of_cover": ("Months of cover", WHOLE),
        "why": ("Why", "General"),
        "reason": ("Reason", "General"),
        "spent": ("Spent", WHOLE),
        "closing_stock": ("Closing stock", WHOLE),
        "surplus_value": ("Value of the surplus", WHOLE),
        "dead_value": ("Value of dead stock", WHOLE),
        "lines_met": ("Lines met", PERCENT),
        "units_met": ("Units met", PERCENT),
        "stock_value": ("Mean stock value", WHOLE),
        "orders": ("Orders a year", ONE_PLACE),
        "stock_value_change": ("Change in stock value", _SIGNED),
        "lines_met_change": ("More lines met a year", "+0.00;−0.00;0"),
        "saving": ("Worth a year", WHOLE),
    },
)
_TOTALLED = ("cost", "surplus_value", "dead_value", "stock_value", "stock_value_change", "saving")
_NAMES = {PRESENT: "Present", PROPOSED: "Proposed"}
_COLOURS: Mapping[str, Colour] = {_NAMES[PRESENT]: "grey", _NAMES[PROPOSED]: "orange"}


def draw(outcome: Outcome, tables: Mapping[str, pd.DataFrame]) -> list[Report]:
    """The overview, the lists to act on, every part, and the sheet to load into the ERP."""
    plan, cents = tables["plan"], money_format(outcome.problem.store.price)

    def shown(frame: pd.DataFrame, names: str = "") -> Listing:
        kept = frame.filter(["part", "description", *names.split()]) if names else frame
        return replace(listing(kept, _COLUMNS, cents), totals=[n for n in _TOTALLED if n in kept])

    reports = [Report("Results", "Min and Max for the store", _overview(outcome, tables))]
    if len(outcome.changes):
        about = Text(
            "The changes that move most money come first. A change's worth counts holding and "
            "ordering costs, and shortages at the price that your goal puts on them."
        )
        reports.append(
            Report("Min Max changes", "Changes worth making", [about, shown(outcome.changes)])
        )
    orders = plan[plan["order_now"] > 0].sort_values("cost", ascending=False, kind="stable")
    if len(orders):
        used = (
            "used_last_year largest_demand"
            if orders["used_last_year"].notna().any()
            else "annual_demand"
        )
        listed = shown(
            orders, f"min max {_POSITION} order_now price cost {used} months_of_cover why"
        )
        reports.append(
            Report("Order list", "What to order now", [*_describe_orders(outcome), listed])
        )
    if len(outcome.decisions):
        listed = replace(shown(outcome.decisions), totals=())
        reports.append(
            Report(
                "Decisions",
                "Lines for you to decide",
                [_describe_decisions(outcome), listed],
                role="extra",
            )
        )
    spare = plan[(plan["surplus"] > 0) | plan["dead"]]
    if len(spare):
        spare = spare.assign(
            dead_value=np.where(spare["dead"], spare["stock"] * spare["price"], np.nan)
        )
        spare = spare.sort_values(["surplus_value", "dead_value"], ascending=False, kind="stable")
        columns = f"annual_demand min max {_POSITION} surplus price surplus_value dead_value"
        sections: list[Section] = [_describe_surplus(spare), shown(spare, columns)]
        reports.append(Report("Surplus", "Surplus and dead stock", sections, role="extra"))
    columns = (
        "essentiality annual_demand present_min present_max min max price lines_met units_met "
        "stock_value orders"
    )
    reports.append(
        Report("Plan", "Every part, and what to expect of it", [shown(plan, columns)], role="extra")
    )
    load = [ColumnFormat(name, name.capitalize()) for name in ("part", "min", "max")]
    return [
        *reports,
        Report(
            "For the ERP",
            "Min and Max to load",
            [Listing(plan[~plan["set_aside"]].dropna(subset="min"), load)],
            role="extra",
        ),
    ]


def _describe_orders(outcome: Outcome) -> list[Text]:
    about = Text(
        "These parts are below their new Min, counting what is on order and waiting. The cover is "
        f"after this order, at the mean use of the last {IDLE_AFTER_YEARS} years."
    )
    idle = outcome.idle_orders
    if idle.empty:
        return [about]
    caution = (
        f'"{NO_DEMAND}" marks {counted(len(idle), "part")}, costing {money(idle["cost"].sum())}, '
        f"with {_IDLE}. Such an order rests on your present Min, or on a backorder. If the part is "
        "obsolete, do not order it, and take it off the list."
    )
    return [about, Text(caution, "caution")]


def _describe_decisions(outcome: Outcome) -> Text:
    about = (
        "The forecast would hold much more of these than their own past supports, and no total "
        "counts the difference. If you know that a demand will recur, give the Min and Max that "
        "you want as the present ones, and a yes in a column headed Keep."
    )
    if outcome.problem.unplanned.set_aside.any():
        about += (
            " A part with no Max wanted was not planned at all. If one large demand of "
            "it will not recur, enter that period in a column headed One-off."
        )
    return Text(about)


def _describe_surplus(spare: pd.DataFrame) -> Text:
    about = f"Stock worth {money(spare['surplus_value'].sum())} is above the new Max."
    if any(field.name in spare for field in OWNED):
        about += (
            " That counts what is due in and waiting, so a surplus can be all that is on the "
            "shelf. Cancel an order before you dispose of stock."
        )
    if spare["dead"].any():
        about += (
            f" Stock worth {money(spare['dead_value'].sum())} is dead: it has had {_IDLE}. Check "
            "whether a dead part is held as insurance before you dispose of it."
        )
    if (spare["dead"] & (spare["min"] > 0)).any():
        about += " Unless its Min is then set to 0, it will be ordered again."
    return Text(about)


def _overview(outcome: Outcome, tables: Mapping[str, pd.DataFrame]) -> list[Section]:
    policies = {PRESENT: outcome.measures_now, PROPOSED: outcome.measures}
    expected = pd.DataFrame(
        {"policy": _NAMES[name], **outcome.expected(measures)}
        for name, measures in policies.items()
        if measures is not None
    )
    columns = {**_COLUMNS, "orders": ("Orders a year", WHOLE)}
    lead = sentences.headline(outcome)
    verdict = sentences.verdict(outcome.replay) if outcome.replay else None
    return [
        Text(lead, "lead"),
        *([Text(verdict)] if verdict and verdict != lead else []),
        *map(Text, sentences.details(outcome)),
        _figures(outcome.summary()),
        _spending_chart(outcome),
        _curve_chart(outcome, tables["curve"], expected),
        listing(expected, columns, title="Expected in the long run"),
        *(_replay(outcome.replay) if outcome.replay else []),
    ]


def _figures(summary: Mapping[str, object]) -> Figures:
    labels = {
        "stock_value": "Mean stock value",
        "parts_changed": "Parts to change",
        "cost": "To order now",
        "surplus_value": "Surplus",
        "dead_stock_value": "Dead stock",
        "purchases": "To buy in 12 months",
    }
    known = {name: cast("float", summary.get(name, 0)) for name in labels}
    return Figures(
        [
            Figure(label, known[name], WHOLE, name, is_money=name != "parts_changed")
            for name, label in labels.items()
        ]
    )


def _replay(replay: Replay) -> list[Section]:
    frame = replay.table.assign(policy=replay.table["policy"].map(_NAMES))
    title = f"Replay of the last {counted(replay.periods, replay.unit)}"
    shelf = "Both start from your Max" if replay.margins else "It starts from today's stock"
    about = (
        f"The proposed policy was fitted on the {counted(replay.fitted_periods, replay.unit)} "
        f"before. {shelf}, with nothing on order. A line is one part's demand in a {replay.unit}, "
        f"and there were {replay.lines:,}."
    )
    if replay.margins:
        about += " Your Min and Max are today's, so they may have been set knowing that demand."
    # The stock of those months is not the long run's, so it has another name.
    columns = {
        **_COLUMNS,
        "orders": ("Orders", WHOLE),
        "stock_value": ("Held in the replay", WHOLE),
    }
    return [listing(frame, columns, title=title), Text(about)]


def _curve_chart(outcome: Outcome, curve: pd.DataFrame, expected: pd.DataFrame) -> Chart:
    measure = "units_met" if outcome.problem.store.measure == "units" else "lines_met"
    # The far end of the curve would crowd the two policies into a corner.
    near = curve[curve["stock_value"] <= 2.5 * expected["stock_value"].max()]
    series = [
        Series("Best for each value", near["stock_value"].to_numpy(), near[measure].to_numpy())
    ]
    for row in expected.to_dict("records"):
        colour = _COLOURS[row["policy"]]
        series.append(Series(row["policy"], [row["stock_value"]], [row[measure]], "marker", colour))
    lowest = min(near[measure].min(), expected[measure].min())
    return Chart(
        "Service against stock value",
        "Mean stock value",
        _COLUMNS[measure][0],
        series if len(near) else series[1:],
        y_format="0%",
        y_low=min(float(np.floor(10 * np.nan_to_num(lowest)) / 10), 0.9),
        y_high=1,
    )


def _spending_chart(outcome: Outcome) -> Chart:
    months = list(map(str, range(13)))
    series = [
        Series(label, months, outcome.spending[name].to_numpy(), "bars", _COLOURS[label])
        for name, label in _NAMES.items()
        if name in outcome.spending
    ]
    return Chart(
        "Expected spending", "Month from now (0 is today)", "Value ordered", series, y_format=WHOLE
    )
