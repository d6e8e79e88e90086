"""The fleet's flying in each period of the history, and that planned after it."""

from dataclasses import dataclass

import numpy as np

from xlsparing.checks import Check, InputError, Phrase, raise_errors
from xlsparing.models.arrays import Floats
from xlsparing.stores.vocabulary import PART, names
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.stock import fleet
from xlsparing.studies.stock.history.period_names import period_indices
from xlsparing.tables.fields import Field, TableSpec, TimeUnit
from xlsparing.tables.table import DAYS_IN, History, Table

FLYING = TableSpec(
    "flying",
    "Flying",
    (
        Field(
            "flying_period",
            "Period",
            "text",
            "A period of the demand history, or one after it, such as Jan 2027.",
            names("month, quarter, week, year"),
            names_period=True,
        ),
        Field(
            "fleet_hours",
            "Fleet hours",
            "hours",
            "The hours that the whole fleet flew in this period, or is to fly.",
            names("fleet flying hours, fleet flight hours, flying hours, flight hours, FH"),
        ),
    ),
    "The whole fleet's hours in each period of any demand history, and then those planned. A "
    "forecast reads them, and so does an MTBUR in the protection study.",
    required=False,
    one_of=(("flying_period", "fleet_hours"),),
    never=(PART,),
)


@dataclass(frozen=True, eq=False)
class Flying:
    """Fleet hours by period. The last of those `planned` holds from then on."""

    past: Floats
    planned: Floats
    checks: list[Check]


def read_flying(
    table: Table, history: History, unit: TimeUnit | None, settings: Settings
) -> Flying:
    """The table's hours by the history's periods, which are a `unit` long."""
    hours, span = hours_by_period(table, history), len(history.periods)
    past, planned = hours[:span], hours[span:]
    from_table = len(planned) > 0
    monthly = fleet.monthly_hours(settings) * (DAYS_IN[unit] if unit else np.nan)
    if not from_table:
        planned = past[-1:] if np.isnan(monthly) else np.array([monthly / DAYS_IN["month"]])
    first, last = float(planned[0]), float(planned[-1])
    ahead = Phrase("stock.hours" if first == last else "stock.hours_range", first=first, last=last)
    flying = Phrase(
        "stock.past_and_planned_flying", mean=float(past.mean()), unit=unit or "period", ahead=ahead
    )
    if from_table:
        check = Check.note("stock.flying_as_planned", flying=flying)
    elif np.isnan(monthly):
        check = Check.warning("stock.flying_as_last_period", flying=flying)
    else:
        check = Check.note("stock.flying_as_settings", flying=flying)
    return Flying(past, planned, [check.at(table.place("fleet_hours", -1)).beside_answer()])


def hours_by_period(table: Table, history: History) -> Floats:
    """Hours in each period from the history's first on. Rows of one period are added up."""
    blank = np.isnan(table.numbers("fleet_hours"))
    raise_errors(table.at_each("fleet_hours", blank, Check.error("stock.blank_flying_hours")))
    texts, span = table.texts("flying_period"), len(history.periods)
    numbers = period_indices(texts.tolist(), history)
    for row, number in enumerate(numbers):
        if number is None:
            error = Check.error(
                "stock.unlike_flying_period", text=texts[row], example=history.periods[-1]
            )
            raise InputError(error.at(table.place("flying_period", row)))
    place = np.array(numbers, np.int64)
    listed = np.unique(place[place >= 0])
    whole = int((listed == np.arange(len(listed))).sum())
    if whole < max(span, len(listed)):
        which = history.periods[whole] if whole < span else Phrase("stock.a_planned_period")
        raise InputError(
            Check.error("stock.flying_gap", table.place("flying_period", 0), period=which)
        )
    hours = np.bincount(place[place >= 0], table.numbers("fleet_hours")[place >= 0])
    if not hours[:span].any():
        raise InputError(Check.error("stock.no_past_flying", table.place("fleet_hours", 0)))
    return np.asarray(hours, dtype=np.float64)
