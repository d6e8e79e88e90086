"""The week's work: empty shelves, overdue repairs and orders, and what to expedite first."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from xlsparing.checks import Phrase, Words
from xlsparing.models.arrays import Bools, Floats
from xlsparing.models.single_site.expediting import share_of_wait, shortage_chance
from xlsparing.studies.framework.explaining import Row, chance
from xlsparing.studies.framework.report import DATE, WHOLE, Report, Text
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.framework.study import Result
from xlsparing.studies.stock.demand.pipelines import RowDemand
from xlsparing.studies.stock.parts.essentiality import read_classes
from xlsparing.studies.stock.parts.fields import DUE_BACK, IN_REPAIR, ON_ORDER
from xlsparing.studies.stock.parts.owned import owned_columns
from xlsparing.studies.stock.plan.columns import formats, listing
from xlsparing.studies.stock.today import as_of
from xlsparing.tables.table import Table

SHEET = "Actions"
LIKELY = 0.2  # the chance of a shortage from which a part with stock on its shelf is listed
_COLUMNS = formats(
    "part site description essentiality action shortage_chance stock backordered in_repair "
    "on_order due_back days_overdue",
    {
        "site": ("Site", "General"),
        "action": ("What to do", "General"),
        "shortage_chance": ("Chance of a shortage", "0%"),
        "stock": ("On the shelf", WHOLE),
        "due_back": ("Due back", DATE),
        "days_overdue": ("Days overdue", WHOLE),
    },
)


@dataclass(frozen=True, eq=False)
class Supply:
    """By row: the mean and vmr of demand in a resupply time, and whether the plan stocks the part.

    The demand a day is NaN where times have no known unit.
    """

    pipeline: Floats
    vmr: Floats
    daily: Floats
    stocked: Bools

    @classmethod
    def of(cls, demand: RowDemand, stocked: Bools) -> "Supply":
        """From the rows' own descriptions. A lead time is not rounded to whole periods."""
        lead = demand.rate * demand.times["lead_time"]
        pipeline = np.where((demand.route == "lead") & ~np.isnan(lead), lead, demand.mean)
        return cls(pipeline, demand.vmr, demand.rate / demand.unit_days, stocked)


def shows_shelf(table: Table) -> bool:
    """Whether the list tells what is on the shelf from what is owned."""
    dated = not np.isnat(table.dates(DUE_BACK.name)).all()
    return "stock" in table and (dated or bool(owned_columns(table)))


def with_actions(result: Result, table: Table, settings: Settings, supply: Supply) -> Result:
    """The result with its table `actions`, and if that has rows, their sheet and a sentence."""
    today = as_of(settings)
    actions = list_actions(table, supply, today)
    result = replace(result, tables={**result.tables, "actions": actions})
    if actions.empty:
        return result
    sentence = _describe(actions)
    about = Text(Phrase("actions.about", today=str(today), likely=LIKELY))
    shown = actions.dropna(axis=1, how="all")
    sheet = Report(
        SHEET, "What to chase this week", [about, listing(shown, _COLUMNS)], role="extra"
    )
    return replace(result.with_sheet(sheet, sentence), explain=partial(_explain_row, result))


def _explain_row(result: Result, row: Row) -> list[Words]:
    """A row of Actions has its own reason, before what the study says of its part."""
    said = list(result.explain(row))
    if "shortage_chance" not in row:
        return said
    action, waiting = row["action"], row.get("backordered", 0) - row["stock"]
    if waiting > 0:
        return [Phrase("explain.action_waiting", action=action, waiting=waiting), *said]
    if np.isnan(row["shortage_chance"]):
        return [Phrase("explain.action_alone", action=action), *said]
    shelf, risk = f"{row['stock']:,}" if row["stock"] else "none", chance(row["shortage_chance"])
    return [Phrase("explain.action", action=action, shelf=shelf, risk=risk), *said]


def list_actions(table: Table, supply: Supply, today: np.datetime64) -> pd.DataFrame:
    """The rows that need attention, by their chance of a shortage before the next unit arrives.

    An overdue unit has no date any more, so it is taken to be a whole resupply time away.
    """
    in_repair, on_order = table.numbers(IN_REPAIR.name), table.numbers(ON_ORDER.name)
    due, counted = table.dates(DUE_BACK.name), IN_REPAIR.name in table or ON_ORDER.name in table
    away = in_repair + on_order > 0 if counted else ~np.isnat(due)
    due = np.where(away, due, np.datetime64("NaT", "D"))  # the others date a past delivery
    days = (due - today) / np.timedelta64(1, "D")
    overdue, until_due = days < 0, supply.daily * days
    undated = supply.pipeline * np.where(overdue, 1, share_of_wait(in_repair, on_order))
    shelf = table.numbers("stock") - table.numbers("backordered")
    risk = shortage_chance(shelf, np.where(until_due >= 0, until_due, undated), supply.vmr)
    at_risk = (risk >= LIKELY) | ((shelf == 0) & (supply.pipeline > 0))
    listed = overdue | (shelf < 0) | (at_risk & (away | supply.stocked))
    what = np.where(in_repair > 0, "repair", np.where(on_order > 0, "order", "delivery"))
    verb = np.where(overdue, "Chase the overdue ", "Expedite the ")
    frame = pd.DataFrame(
        {
            **{n: table.texts(n) for n in ("part", "site", "description") if n in table},
            **({"essentiality": read_classes(table)} if "essentiality" in table else {}),
            "action": np.where(away, np.char.add(verb, what), "Order or borrow: nothing is due in"),
            "shortage_chance": risk,
            "stock": table.numbers("stock").astype(np.int64),
            **owned_columns(table),
            "due_back": due,
            "days_overdue": np.where(overdue, -days, np.nan),
        }
    )
    order = np.lexsort((np.nan_to_num(days), shelf, -np.nan_to_num(risk)))
    return frame.take(order[listed[order]]).reset_index(drop=True)


def _describe(actions: pd.DataFrame) -> Phrase:
    empty, overdue = int((actions["stock"] == 0).sum()), int(actions["days_overdue"].count())
    found = [Phrase("actions.empty", parts=empty)] if empty else []
    found += [Phrase("actions.overdue", parts=overdue)] if overdue else []
    others = int(((actions["stock"] != 0) & actions["days_overdue"].isna()).sum())
    found += [Phrase("actions.others", parts=others)] if found and others else []
    first = actions.iloc[0]
    return Phrase(
        "actions.summary",
        found=found or [Phrase("actions.at_risk", parts=len(actions))],
        first=f"{first['part']} at {first['site']}" if "site" in actions else first["part"],
    )
