"""How the stock studies take part in scenarios: what is scaled, and how stock is carried on."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from xlsparing.checks import Check, Place
from xlsparing.studies.framework.report import FINE_PERCENT, TWO_PLACES, WHOLE, ColumnFormat
from xlsparing.studies.framework.study import Comparison, Inputs, Result
from xlsparing.studies.stock.demand.descriptions import TIMES
from xlsparing.studies.stock.fleet import AIRCRAFT, HOURS_PER_MONTH, check_fleet_settings
from xlsparing.studies.stock.history.flying import hours_by_period
from xlsparing.tables.table import History, Table
from xlsparing.tables.values.parsing import nothing, with_defaults

SCALES = {
    "demand_scale": {
        "parts.demand_rate": 1,
        "parts.pipeline": 1,
        "parts.history": 1,
        "parts.mtbr": -1,
    },
    "lead_time_scale": {f"parts.{name}": 1 for name in (*TIMES, "pipeline")},
    "price_scale": {"parts.price": 1},
}
FIGURES = (
    ColumnFormat("cost", "Cost", WHOLE),
    ColumnFormat("availability", "Availability", FINE_PERCENT),
    ColumnFormat("ebo", "Backorders", TWO_PLACES),
    ColumnFormat("units_bought", "Units to buy", WHOLE),
)
# A plan's new stock already counts these.
_SETTLED = ("on_order", "in_repair", "backordered")


def stock_comparison(
    figures: Sequence[ColumnFormat] = FIGURES,
    keys: tuple[str, ...] = ("part",),
    time_settings: Sequence[str] = (),
) -> Comparison:
    """The comparison of plans by these keys. `time_settings` are scaled with the lead times."""
    times = SCALES["lead_time_scale"] | {f"settings.{name}": 1 for name in time_settings}
    return Comparison(
        figures=figures,
        table="plan",
        keys=keys,
        columns=("new_stock",),
        shown=("buy", "units to buy"),
        scales=SCALES | {"lead_time_scale": times},
        carry_stock=carry_stock,
        proposals=[ColumnFormat("buy", "Buy", WHOLE)],
        causes=[
            ColumnFormat("on_hand", "units owned"),
            ColumnFormat("pipeline", "pipeline"),
            ColumnFormat("demand", "demand to cover"),
            ColumnFormat("price", "price"),
        ],
        cautions=check_demand_left_behind,
    )


def check_demand_left_behind(inputs: Inputs, changed: Collection[str]) -> list[Check]:
    """A larger fleet would seem to need nothing more of a part whose demand is given outright."""
    if "demand_scale" in changed or {AIRCRAFT.name, HOURS_PER_MONTH.name}.isdisjoint(changed):
        return []
    table = inputs.tables["parts"]
    given = (table.numbers("demand_rate") > 0) | (table.numbers("pipeline") > 0)
    if table.history and not _forecast_by_the_settings(inputs, table.history):
        given |= (table.history.values > 0).any(axis=1)
    if not given.any():
        return []
    parts = len(set(table.texts("part")[given]))
    return [
        Check.warning("stock.demand_left_behind", Place(table.sheet), parts=parts).beside_answer()
    ]


def _forecast_by_the_settings(inputs: Inputs, history: History) -> bool:
    """Whether the forecast is by the flying hour, with no hours planned in the table."""
    flying = inputs.tables.get("flying")
    if not flying or inputs.settings.text("demand") != "forecast":
        return False
    planned = len(hours_by_period(flying, history)) > len(history.periods)
    return not planned and not check_fleet_settings(inputs.settings)


def carry_stock(inputs: Inputs, result: Result) -> Inputs:
    """The inputs as they would be once the plan of `result` had been bought and delivered."""
    table, plan = inputs.tables["parts"], result.tables["plan"]
    keys = list(table.spec.key)
    stock = plan.set_index(keys)["new_stock"]
    if "site" in keys:
        table = table.with_values({"site": _as_spelt_in(plan["site"], table.texts("site"))})
    listed = _keys_of(table, keys)
    table = _with_rows(table, plan[~stock.index.isin(listed) & (plan["new_stock"] > 0)][keys])
    settled = {name: np.zeros(len(table)) for name in _SETTLED if name in table}
    carried = stock.reindex(_keys_of(table, keys), fill_value=0).to_numpy(float)
    carried = carried * ~_keys_of(table, keys).duplicated()  # a common part has one stock
    return replace(
        inputs, tables={**inputs.tables, "parts": table.with_values({"stock": carried, **settled})}
    )


def _keys_of(table: Table, keys: Sequence[str]) -> pd.Index:
    return pd.DataFrame({name: table.texts(name) for name in keys}).set_index(list(keys)).index


def _as_spelt_in(sites: "pd.Series[str]", typed: NDArray[np.object_]) -> NDArray[np.object_]:
    """A plan has one spelling of the depot, whichever case its rows are in."""
    known = set(sites)
    spelt = {name.casefold(): name for name in known}
    return np.array([n if n in known else spelt[n.casefold()] for n in typed], dtype=object)


def _with_rows(table: Table, added: pd.DataFrame) -> Table:
    """A network's plan may stock a depot that the list gives no row."""
    count = len(added)
    if not count:
        return table
    values = {
        field.name: np.concatenate(
            [
                table.values[field.name],
                added[field.name].to_numpy(object)
                if field.name in added
                else with_defaults(field, nothing(field, count)),
            ]
        )
        for field in table.spec.fields
    }
    history = table.history
    if history:
        blank = np.full((count, len(history.periods)), np.nan)
        history = replace(history, values=np.vstack([history.values, blank]))
    rows = np.append(table.rows, np.full(count, table.rows[-1]))
    return replace(table, rows=rows, values=values, history=history)
