"""The network study's result sheets."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from xlsparing.checks import Phrase, Words
from xlsparing.models.arrays import Ints
from xlsparing.studies.framework.report import (
    FINE_PERCENT,
    FOUR_PLACES,
    PERCENT,
    TWO_PLACES,
    WHOLE,
    Chart,
    ColumnFormat,
    Figure,
    Figures,
    Listing,
    Report,
    Role,
    Section,
    Series,
    Text,
    fine_percent,
)
from xlsparing.studies.network import sentences
from xlsparing.studies.network.curve import useful_range
from xlsparing.studies.network.outcome import Outcome
from xlsparing.studies.stock.allocation.reports import curve_chart
from xlsparing.studies.stock.money.reports import money_report
from xlsparing.studies.stock.parts.fields import OWNED
from xlsparing.studies.stock.plan.columns import formats, listing, money_format

MAX_DETAIL_ROWS = 25_000  # more would keep the planner waiting for a sheet that nobody reads

_COLUMNS = formats(
    "part description parent site from to share_of_departures parts units value aircraft on_order "
    "in_repair backordered on_hand moved buy new_stock price cost ebo_saved demand_rate pipeline "
    "vmr ebo_before ebo ebo_grounding fill_rate availability_before availability "
    "minimum_availability",
    {
        "parent": ("Parent", "General"),
        "site": ("Site", "General"),
        "from": ("From", "General"),
        "to": ("To", "General"),
        "share_of_departures": ("Share of departures", PERCENT),
        "parts": ("Parts held", WHOLE),
        "units": ("Units", WHOLE),
        "value": ("Value", WHOLE),
        "moved": ("Moved in or out", '+#,##0;-#,##0;"–"'),
        "ebo_saved": ("Backorders saved", FOUR_PLACES),
        "minimum_availability": ("Minimum", FINE_PERCENT),
        **{field.name: (field.heading, WHOLE) for field in OWNED},
        "aircraft": ("Aircraft", WHOLE),
        "demand_rate": ("Demand rate", TWO_PLACES),
        "pipeline": ("Pipeline", FOUR_PLACES),
    },
)
_DASH_FOR_NONE = '#,##0;-#,##0;"–"'


def draw(
    outcome: Outcome, tables: Mapping[str, pd.DataFrame], answer: Sequence[Words]
) -> list[Report]:
    """The overview, the grids of part by site, every figure behind them, and the curve."""
    about = Text("What each site should own once the plan is bought, counting units in repair.")
    grid: list[Section] = [about, _grid(outcome, outcome.plan.stock)]
    role: Role = "extra" if outcome.problem.has_stations else "main"  # their kits say the same
    reports = [
        Report("Results", "What to stock, and where", _overview(outcome, tables, answer)),
        Report("Stock grid", "Stock by part and site", grid, role=role),
    ]
    if moved := bool(outcome.moves.units.any()):
        reports.append(Report("Moves", "Units to move", _moves(outcome, tables["moves"])))
    if outcome.problem.has_stations:
        reports[1:1] = [_buy_list(outcome, answer[0]), _kits(outcome, tables["kits"])]
    elif outcome.problem.network.owned.any() and (outcome.buy.any() or not moved):
        after = "The Moves sheet has the rest." if moved else "Nothing is moved between sites."
        about = Text(f"What to add to the stock on hand. {after}")
        reports.append(Report("Buy list", "Units to buy", [about, _grid(outcome, outcome.buy)]))
    if outcome.money:
        reports.insert(1, money_report(outcome.money, moves=outcome.moving_cost))
    return [
        *reports,
        Report("Plan", "Every part at every site", _detail(outcome, tables["plan"]), role="extra"),
        Report(
            "Curve", "What each budget would give", _curve(outcome, tables["curve"]), role="working"
        ),
    ]


def _buy_list(outcome: Outcome, purchase: Words) -> Report:
    """One line a part, as it is ordered. The Stock grid says where its units go."""
    bought = outcome.totals[outcome.totals["buy"] > 0]
    if not outcome.problem.network.owned.any():
        bought = bought.drop(columns=["on_hand", "new_stock"])
    bought = bought.sort_values("cost", ascending=False, kind="stable")
    about = Text(Phrase("stock.dearest_first", purchase=purchase) if len(bought) else purchase)
    return Report("Buy list", "Buy list", [about, _listing(outcome, bought, hidden=())])


def _kits(outcome: Outcome, kits: pd.DataFrame) -> Report:
    about = f"What each station holds. All the rest is at {outcome.problem.sites[0]}."
    columns = {
        name: _COLUMNS[name] for name in ("site", "part", "description", "new_stock", "value")
    }
    columns |= {"site": ("Station", "General"), "new_stock": ("Units", WHOLE)}
    table = replace(listing(kits, columns), totals=("new_stock", "value"), page_by="site")
    return Report("Station kits", "Station kits", [Text(about), table])


def _moves(outcome: Outcome, moves: pd.DataFrame) -> list[Section]:
    about = "Each row is one shipment of units that are already owned."
    if moves["ebo_saved"].isna().all():
        moves = moves.drop(columns="ebo_saved")
    else:
        about += (
            " Those that save most come first. A row's saving is what the plan would lose if only "
            "that shipment were left out."
        )
        if (moves["ebo_saved"] < 0).any():
            about += " One below zero is made to meet a minimum that you have set."
    if not outcome.moving_cost:
        about += " To keep only the moves that pay, enter the cost of moving a unit on Start."
        moves = moves.drop(columns="cost")
    return [Text(about), _listing(outcome, moves)]


def _listing(
    outcome: Outcome, frame: pd.DataFrame, title: str = "", hidden: Sequence[str] = ("price",)
) -> Listing:
    columns = {name: each for name, each in _COLUMNS.items() if name not in hidden}
    if unit := outcome.problem.demand.unit:
        columns["demand_rate"] = (f"Demand (per {unit})", TWO_PLACES)
    if outcome.problem.owned_terms:
        columns["on_hand"] = ("Owned", WHOLE)
    network = outcome.problem.network
    return listing(frame, columns, money_format(np.append(network.price, network.move_cost)), title)


def _grid(outcome: Outcome, units: Ints) -> Listing:
    first = outcome.problem.network.is_first_row
    names, units = outcome.names[first].reset_index(drop=True), units[first]
    every = [
        ColumnFormat(f"site_{number}", site, _DASH_FOR_NONE)
        for number, site in enumerate(outcome.problem.sites)
    ]
    counts = pd.DataFrame(units, columns=[site.name for site in every])
    sites = [every[0], *every[1 + outcome.problem.main_base :]]
    total = units.sum(axis=1)
    frame = pd.concat([names, counts], axis=1).assign(
        total=total, value=total * outcome.problem.network.price[first]
    )
    totals = [
        ColumnFormat("total", "All sites", WHOLE),
        ColumnFormat("value", "Value", money_format(outcome.problem.network.price)),
    ]
    return Listing(
        frame,
        [*_listing(outcome, names).columns, *sites, *totals],
        totals=[each.name for each in (*sites, *totals)],
    )


def _overview(
    outcome: Outcome, tables: Mapping[str, pd.DataFrame], answer: Sequence[Words]
) -> list[Section]:
    plan, bases = outcome.plan, tables["bases"]
    figures = [
        Figure(
            "Cost",
            plan.cost,
            money_format(outcome.problem.network.price) if plan.cost < 1e4 else WHOLE,
            is_money=True,
        ),
        Figure("Units to buy", int(outcome.buy.sum())),
        Figure("Backorders", outcome.ebo, TWO_PLACES if outcome.ebo > 10 else FOUR_PLACES),
    ]
    if outcome.problem.redistribute:
        figures.insert(2, Figure("Units to move", int(outcome.moves.units.sum())))
    if (availability := outcome.availability) is not None:
        figures.append(Figure("Availability", availability, fine_percent(availability)))
    if outcome.problem.goal_kind == "fill_rate":
        figures.append(Figure("Fill rate", outcome.fleet_fill_rate, FINE_PERCENT))
    if outcome.cost_alone is not None:
        figures.append(
            Figure("Saved by depot stock", max(outcome.cost_alone - plan.cost, 0), is_money=True)
        )
    makers = outcome.recommended
    return [
        Text(sentences.headline(outcome), "lead"),
        *map(Text, answer[1:]),
        Figures(figures),
        _curve_chart(outcome, tables["curve"]),
        *_by_base(outcome, bases),
        *(makers.listings(WHOLE) if makers else ()),
    ]


def _by_base(outcome: Outcome, bases: pd.DataFrame) -> list[Section]:
    if outcome.problem.has_stations:
        hidden = ("aircraft", "buy", "cost", "ebo_before", "availability_before")
        return [_listing(outcome, bases, "What each station holds", hidden)]
    measure, axis, y_format, top = "ebo", "Backorders", TWO_PLACES, None
    if "availability" in bases:
        measure, axis, y_format, top = "availability", "Availability", "0%", 1
    sites = bases["site"].tolist()
    bars = [
        Series("Before", sites, bases[f"{measure}_before"].fillna(0).tolist(), "bars", "grey"),
        Series("With this plan", sites, bases[measure].fillna(0).tolist(), "bars"),
    ]
    return [
        Chart(f"{axis} by base", "Base", axis, bars, y_format=y_format, y_low=0, y_high=top),
        _listing(outcome, bases, "By base"),
    ]


def _curve_chart(outcome: Outcome, curve: pd.DataFrame) -> Chart:
    """The measure that was asked for, or with stations availability, in the useful range."""
    problem, plan = outcome.problem, outcome.plan
    measure, result = "ebo", outcome.ebo
    if problem.goal_kind == "fill_rate":
        measure, result = "fill_rate", outcome.fleet_fill_rate
    elif outcome.availability and (problem.has_stations or outcome.recommended):
        measure, result = "availability", outcome.availability
    points = [Series("This plan", [plan.cost], [result], "marker", "orange")]
    if (makers := outcome.recommended) and measure in makers.figures:
        go = outcome.go_parts if problem.target_go else None
        points.append(makers.marker(measure, go["cost"] if go else 0))
    elif (alone := outcome.cost_alone) is not None and alone > plan.cost:
        points.append(Series("Each base on its own", [alone], [result], "marker", "grey"))
    if measure != "fill_rate":
        curve = curve[useful_range(curve["ebo"].to_numpy(), outcome.ebo, outcome.recommended_ebo)]
    return curve_chart(curve.dropna(subset=measure), measure, points)


def _detail(outcome: Outcome, plan: pd.DataFrame) -> list[Section]:
    about = (
        "Only the backorders of units without a parent, at bases, ground aircraft. The rest delay "
        "repairs and orders, and are already counted in those."
    )
    if len(plan) > MAX_DETAIL_ROWS:
        about += (
            f" These are the {MAX_DETAIL_ROWS // 10:,} rows with the most backorders, of "
            f"{len(plan):,}. The Stock grid has every quantity."
        )
        plan = plan.nlargest(MAX_DETAIL_ROWS // 10, "ebo")
    return [Text(about), _listing(outcome, plan)]


def _curve(outcome: Outcome, curve: pd.DataFrame) -> list[Section]:
    about = "Plans along the curve. A budget between two rows is used too: enter it to see."
    if outcome.problem.minimum_availability is not None:
        about += " They do not keep to the bases' minimum availability."
    if outcome.problem.network.pool is not None:
        about += " They all have this plan's stock of the common sub-assemblies."
    if "availability" in curve and curve["availability"].isna().any():
        about += " To save time, availability is worked out for only some rows."
    points = replace(_listing(outcome, curve), printed=False)
    return [Text(about), _curve_chart(outcome, curve), points]
