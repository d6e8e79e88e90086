"""A plan year by year: what each year leaves on the books for the next."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from xlsparing.checks import Check, Place
from xlsparing.models.arrays import Floats
from xlsparing.studies.framework.study import Inputs, Result, YearEnd
from xlsparing.studies.stock.demand.pipelines import RowDemand
from xlsparing.tables.table import DAYS_IN, Table
from xlsparing.tables.values.parsing import nothing, with_defaults

# A plan's new stock already counts these.
_SETTLED = ("on_order", "in_repair", "backordered")


def share_used_up(table: Table, demand: RowDemand) -> Floats:
    """The share of each row's removals that never comes back: all, or those that are scrapped."""
    scrap = np.nan_to_num(table.numbers("scrap_rate")) * (demand.route != "none")
    return np.where(demand.route == "lead", 1.0, scrap)


def used_up_in_a_year(table: Table, demand: RowDemand) -> Floats:
    """Each row's expected units; NaN if some are used up at a rate with no unit of time."""
    share = share_used_up(table, demand)
    return np.where(share > 0, share * demand.rate * DAYS_IN["year"] / demand.unit_days, 0)


def carry_stock(inputs: Inputs, result: Result) -> YearEnd:
    """The inputs once the plan of `result` has been bought, and a year's expected use has gone.

    Use is rounded as it adds up over the years, so that slow scrap counts in the end. What a year
    uses beyond its stock must be bought as it goes, and is that year's `top_up_cost`.
    """
    table, plan = inputs.tables["parts"], result.tables["plan"]
    keys = list(table.spec.key)
    rows = plan.set_index(keys)
    yearly = np.zeros(len(plan)) if result.used_up is None else result.used_up
    before = np.zeros(len(plan))
    if inputs.above is not None:
        before = inputs.above["used"].reindex(rows.index, fill_value=0).to_numpy()
    so_far = before + np.nan_to_num(yearly)
    used = np.floor(so_far + 0.5) - np.floor(before + 0.5)
    left = rows["new_stock"] - np.minimum(used, rows["new_stock"].clip(lower=0))
    figures, checks = {}, []
    if so_far.any():
        figures["used_up"] = float(used.sum())
    if (top_up := used - (rows["new_stock"] - left)).any():
        figures["top_up_cost"] = round(float((top_up * rows["price"]).sum()), 6)
    if unknown := int(np.isnan(yearly).sum()):
        warning = Check.warning("scenarios.use_not_known", Place(table.sheet), rows=unknown)
        checks.append(warning.beside_answer())
    tables = {**inputs.tables, "parts": _with_stock(table, left)}
    above = pd.DataFrame({"stock": left, "used": so_far})
    return YearEnd(replace(inputs, tables=tables, above=above), figures, checks)


def _with_stock(table: Table, stock: "pd.Series[int]") -> Table:
    """A network's list with no sites is left to take its stock from `Inputs.above`."""
    keys, places = list(table.spec.key), stock.index.to_frame(index=False)
    if "site" in keys and (table.texts("site") != "").any():
        table = table.with_values({"site": _as_spelt_in(places["site"], table.texts("site"))})
        unlisted = ~stock.index.isin(_keys_of(table, keys)) & (stock > 0).to_numpy()
        table = _with_rows(table, places[unlisted])
    settled = {name: np.zeros(len(table)) for name in _SETTLED if name in table}
    carried = stock.reindex(_keys_of(table, keys), fill_value=0).to_numpy(float)
    carried = carried * ~_keys_of(table, keys).duplicated()  # a common part has one stock
    return table.with_values({"stock": carried, **settled})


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
    return replace(table, rows=rows, values=values, history=history, carried=())
