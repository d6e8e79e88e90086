"""The protection study's result sheets."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from xlsparing.checks import Words
from xlsparing.models.single_site import scrap
from xlsparing.studies.framework.report import (
    PERCENT,
    TWO_PLACES,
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
)
from xlsparing.studies.protection.read import ProtectionProblem
from xlsparing.studies.protection.sentences import Summary, headline, remarks
from xlsparing.studies.stock.parts.fields import OWNED
from xlsparing.studies.stock.plan import sensitivity
from xlsparing.studies.stock.plan.recommended import Recommendation

MEASURES = {
    "protection level": "Protection level, for a part that is not repairable, is the chance that "
    "the spares last until the next order arrives.",
    "fill rate": "Fill rate, for a repairable part, is the chance that a spare is on the shelf "
    "when a unit is removed. It takes one spare more than the same protection level, because one "
    "must be left after those away are counted.",
}
MAX_LADDERS = 50
MAX_RUNGS = 40

_LEVEL_COLUMNS = (
    ColumnFormat("target", "Target for every part", "0%"),
    ColumnFormat("spares", "Spares", WHOLE),
    ColumnFormat("value", "Value of the list", WHOLE),
    ColumnFormat("shortfall", "Shortfall", WHOLE),
    ColumnFormat("cost", "Cost of the shortfall", WHOLE),
)
_WHAT_IF_COLUMNS = {
    "part": ("Part", "General"),
    "description": ("Description", "General"),
    "achieved_kept": ("Level of this list", PERCENT),
    "spares": ("Spares if planned again", WHOLE),
    "value": ("Value of that list", WHOLE),
    "cost": ("Cost of its shortfall", WHOLE),
    "fewer": ("Fewer spares", WHOLE),
    "saving": ("Their value", WHOLE),
}
_PLAN_COLUMNS = (
    ColumnFormat("part", "Part"),
    ColumnFormat("description", "Description"),
    ColumnFormat("essentiality", "Class"),
    ColumnFormat("removals", "Removals in the period", TWO_PLACES),
    ColumnFormat("demand", "Demand to cover", TWO_PLACES),
    ColumnFormat("vmr", "Variance to mean", TWO_PLACES),
    ColumnFormat("measure", "Measure"),
    ColumnFormat("target", "Target", PERCENT),
    ColumnFormat("spares", "Spares", WHOLE),
    ColumnFormat("recommended", "Maker's list", WHOLE),
    ColumnFormat("achieved", "Achieved", PERCENT),
    ColumnFormat("unit_fill_rate", "Units met", PERCENT),
    ColumnFormat("stock", "On hand", WHOLE),
    *(ColumnFormat(field.name, field.heading, WHOLE) for field in OWNED),
    ColumnFormat("on_hand", "Owned", WHOLE),
    ColumnFormat("surplus", "Surplus", WHOLE),
    ColumnFormat("achieved_now", "Achieved by stock", PERCENT),
    ColumnFormat("shortfall", "Shortfall", WHOLE),
    ColumnFormat("price", "Price", TWO_PLACES),
    ColumnFormat("cost", "Cost of the shortfall", TWO_PLACES),
    ColumnFormat("value", "Value", TWO_PLACES),
    ColumnFormat("remark", "Remark"),
)


def draw(
    summary: Summary,
    tables: Mapping[str, pd.DataFrame],
    said: Sequence[Words],
    problem: ProtectionProblem,
    makers: Recommendation | None,
) -> list[Report]:
    """The overview, and the list itself on a sheet of its own."""
    plan, levels = tables["plan"], tables["levels"]
    hidden = _hidden_columns(summary, plan)
    idle = hidden | (set() if (plan["description"] != "").any() else {"description"})
    shown = {name: each for name, each in _WHAT_IF_COLUMNS.items() if name not in idle}
    overview: list[Section] = [
        Text(headline(summary, plan, problem), "lead"),
        *map(Text, said[1:]),
        _figures(summary, hidden),
        _cost_chart(levels, priced="value" not in hidden),
        Text("Levels are averaged over the parts, each weighted by how often it is removed."),
        Listing(
            levels,
            [shown for shown in _LEVEL_COLUMNS if shown.name not in hidden],
            "The list at other targets",
        ),
        *(makers.listings(WHOLE) if makers else ()),
        *_ladders(plan, problem),
        *sensitivity.sections(tables["sensitivity"], tables["turnaround"], shown, WHOLE),
    ]
    return [Report("Results", "Recommended spares", overview), _spares_list(summary, plan, problem)]


def _figures(summary: Summary, hidden: set[str]) -> Figures:
    figures = {
        "spares": Figure("Spares to hold", summary["spares"], name="spares"),
        "value": Figure("Value of the list", summary["value"], name="value", is_money=True),
        "shortfall": Figure("Shortfall", summary["shortfall"]),
        "cost": Figure("Cost of the shortfall", summary["cost"], name="cost", is_money=True),
        "achieved_now": Figure("Level of the stock", summary["achieved_now"], PERCENT),
        "achieved": Figure("Level of the list", summary["achieved"], PERCENT),
    }
    return Figures([figure for name, figure in figures.items() if name not in hidden])


def _hidden_columns(summary: Summary, plan: pd.DataFrame) -> set[str]:
    """What is not worth showing for a list with no prices, or with no stock to fall short of."""
    owns = plan["stock"].any() or plan["on_hand"].any()
    hidden = set() if owns else {"stock", "achieved_now", "shortfall", "cost"}
    return hidden | ({"price", "cost", "value"} if summary["cost"] is None else set())


def _cost_chart(levels: pd.DataFrame, priced: bool) -> Chart:
    targets = [f"{target:.0%}" for target in levels["target"]]
    bars = (("value", "Value of the list"), ("cost", "Cost of the shortfall"))
    if not priced:
        bars = (("spares", "Spares to hold"), ("shortfall", "Shortfall"))
    (whole, whole_name), (short, short_name) = bars
    series = [Series(whole_name, targets, levels[whole].to_numpy(float), "bars", "blue")]
    if not levels[short].equals(levels[whole]):
        series.append(Series(short_name, targets, levels[short].to_numpy(float), "bars", "orange"))
    return Chart(
        "What a higher target takes",
        "Target for every part",
        "Cost" if priced else "Units",
        series,
        y_format=WHOLE,
        y_low=0,
    )


def _ladders(plan: pd.DataFrame, problem: ProtectionProblem) -> list[Section]:
    """The paper's ladder, for the parts that tie up the most money."""
    ranked = plan[plan["demand"] > 0].sort_values(["value", "spares"], ascending=False)
    rows = ranked.index[:MAX_LADDERS]
    if not len(rows):
        return []
    choices = {str(plan["part"][row]): _ladder(plan, problem, row) for row in rows}
    which = f"the {MAX_LADDERS} largest holdings" if len(ranked) > len(rows) else "each part"
    title = f"What a spare adds, for {which}"
    return [Chart(title, "Spares", "Level", y_format="0%", y_low=0, y_high=1, choices=choices)]


def _ladder(plan: pd.DataFrame, problem: ProtectionProblem, row: int) -> list[Series]:
    spares, target = int(plan["spares"][row]), float(problem.target[row])
    top = max(spares + 3, round(1.3 * spares))
    rungs = np.union1d(np.linspace(0, top, MAX_RUNGS).round().astype(np.int64), [spares])
    same = np.full(len(rungs), row)
    level = scrap.level(problem.cover[same], problem.removals[same], rungs)
    return [
        Series("Level achieved", rungs.astype(float), level),
        Series("Target", [0, top], [target, target], "dashes", "grey"),
        Series("Recommended", [spares], [float(plan["achieved"][row])], "marker", "orange"),
    ]


def _spares_list(summary: Summary, plan: pd.DataFrame, problem: ProtectionProblem) -> Report:
    frame = plan.assign(remark=remarks(plan, problem))
    idle = {name for name in ("description", "essentiality", "remark") if (frame[name] == "").all()}
    absent = {field.name for field in OWNED if field.name not in plan}
    idle |= absent | ({"on_hand"} if len(absent) == len(OWNED) else set())
    idle |= set() if summary["surplus"] else {"surplus"}
    idle |= {"vmr"} if (plan["vmr"] == 1).all() else set()
    idle |= (
        {"removals"}
        if np.allclose(plan["removals"].fillna(plan["demand"]), plan["demand"])
        else set()
    )
    idle |= {"unit_fill_rate", "recommended"} - set(plan)
    hidden = _hidden_columns(summary, plan)
    idle |= hidden | (set() if "cost" in hidden else {"value"})
    sections: list[Section] = [
        _figures(summary, hidden | {"achieved", "achieved_now"}),
        *(Text(meaning) for name, meaning in MEASURES.items() if (plan["measure"] == name).any()),
        Listing(
            frame,
            [shown for shown in _PLAN_COLUMNS if shown.name not in idle],
            totals=("spares", "shortfall", "cost", "value"),
        ),
    ]
    return Report("Spares list", "Recommended spares list", sections)
