"""The whole periods in which the reorder study counts time, and each part's demand in one."""

import numpy as np

from xlsparing.checks import Check, Phrase
from xlsparing.models.single_site.reorder.policy import Items, likely_leads
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.stock.demand.pipelines import (
    RowDemand,
)
from xlsparing.studies.stock.demand.time_units import UNITS_BY_CHOICE
from xlsparing.tables.fields import TimeUnit
from xlsparing.tables.table import DAYS_IN, Table

_MIN_SHARE_OF_A_PERIOD = 0.75  # a shorter review period divides the history's periods
_MAX_ROUNDING = 1.5  # of the lead times, before the answer points it out


def history_unit(table: Table, settings: Settings) -> TimeUnit:
    """The length of a period of the history."""
    named = table.history.unit if table.history else None
    return named or UNITS_BY_CHOICE.get(settings.text("time_unit"), "month")


def period_of_history(table: Table, settings: Settings) -> TimeUnit | None:
    """None if the stock is checked more often. No store checks it only by quarter or year."""
    unit = history_unit(table, settings)
    review = settings.optional("review_days") or DAYS_IN["month"]
    return unit if review >= _MIN_SHARE_OF_A_PERIOD * DAYS_IN[unit] else None


def items_in_periods(
    table: Table, settings: Settings, demand: RowDemand, unit: TimeUnit | None
) -> tuple[Items, float, list[Check]]:
    """The period is the history's, or else the review period. Also gives its days."""
    asked = settings.optional("review_days")
    days = DAYS_IN[unit] if unit else asked or DAYS_IN["week"]
    review = max(round((asked or days) / days), 1)
    lead = np.maximum(np.ceil(demand.horizon / days - 1e-9), 1)
    with np.errstate(invalid="ignore"):
        daily = np.where(demand.horizon > 0, demand.mean / demand.horizon, demand.rate)
    minimum, multiple = (
        np.fmax(table.numbers(name), 1).astype(np.int64)
        for name in ("minimum_order", "order_multiple")
    )
    leads = None
    if demand.lead_variation.any():
        varied = likely_leads(
            np.nan_to_num(demand.times["lead_time"]) / days, demand.lead_variation
        )
        leads = np.where(demand.lead_variation[:, None] > 0, varied, lead[:, None]).astype(np.int64)
    items = Items(daily * days, demand.vmr, lead.astype(np.int64), minimum, multiple, review, leads)
    place = settings.place("review_days")
    period = (
        Phrase("reorder.named_period", unit=unit) if unit else Phrase("reorder.days", days=days)
    )
    timing = Phrase(
        "reorder.every_period" if review == 1 else "reorder.every_few_periods", periods=review
    )
    counting = Phrase("reorder.time_in_periods", period=period, review=timing)
    real = np.nansum(list(demand.times.values()), axis=0)
    if days > DAYS_IN["week"] and np.median(lead * days - _MAX_ROUNDING * real) > 0:
        cure = settings.change("review_days", "7")
        warning = Check.warning("reorder.periods_too_long", place, counting=counting, cure=cure)
        return items, days, [warning.beside_answer()]
    note = Check.of("note", counting, place)
    rounded = asked and abs(review * days / asked - 1) > 0.1
    return items, days, [note.beside_answer() if rounded else note]
