"""The time for which each part will be wanted or will keep, and how much its lead time varies."""

import numpy as np

from xlsparing.checks import Check, ChooseUnit
from xlsparing.models.arrays import Bools, Floats
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.stock.parts.fields import LEAD_TIME_SD, PHASE_OUT_DATE, SHELF_LIFE
from xlsparing.studies.stock.places import at_first
from xlsparing.studies.stock.today import as_of
from xlsparing.tables.table import Table


def days_to_phase_out(table: Table, settings: Settings) -> Floats:
    """Infinite for a part with no such date, and 0 once it has passed."""
    days = (table.dates(PHASE_OUT_DATE.name) - as_of(settings)) / np.timedelta64(1, "D")
    return np.where(np.isnan(days), np.inf, np.maximum(days, 0))


def share_before_phase_out(
    table: Table, settings: Settings, horizon_days: Floats
) -> tuple[Floats, list[Check]]:
    """The share of each row's horizon in which it still has demand."""
    left, name = days_to_phase_out(table, settings), PHASE_OUT_DATE.name
    with np.errstate(invalid="ignore", divide="ignore"):
        share = np.where(left == 0, 0, np.fmin(left / horizon_days, 1))
    untimed = np.isfinite(left) & (left > 0) & np.isnan(horizon_days)
    checks = table.at_each(name, untimed, Check.warning("history.phase_out_not_used"))
    if (share < 1).any():
        note = Check.note("history.phased_out", parts=int((share < 1).sum()))
        checks.append(at_first(table, name, share < 1, note))
    return share, checks


def shelf_life_days(table: Table) -> tuple[Floats, list[Check]]:
    """Infinite for a blank or 0. Makers give it in months and SAP in days, so none is assumed."""
    name = SHELF_LIFE.name
    given = table.numbers(name) > 0
    if given.any() and name not in table.units:
        heading = table.headings.get(name, SHELF_LIFE.heading)
        cure = ChooseUnit(name, heading, "months")
        warning = Check.warning("history.shelf_life_has_no_unit", cure=cure, proposal=[cure])
        return np.full(len(table), np.inf), [at_first(table, name, given, warning).beside_answer()]
    return np.where(given, table.durations(name, "day"), np.inf), []


def lead_time_variation(
    table: Table, lead_days: Floats, bought: Bools
) -> tuple[Floats, list[Check]]:
    """The coefficient of variation of each lead time, in the rows of parts that are `bought` new.

    A standard deviation with no unit is in that of the lead time. The spread of a repair time is
    not read: repairs overtake each other, and then only their mean counts (Palm's theorem).
    """
    name = LEAD_TIME_SD.name
    given = table.numbers(name) > 0
    with np.errstate(invalid="ignore", divide="ignore"):
        variation = table.numbers(name) / table.numbers("lead_time")
        if name in table.units:
            variation = table.durations(name, "day") / lead_days
    used = given & bought & np.isfinite(variation)
    checks = []
    if (given & ~used).any():
        note = Check.note("history.spread_not_used", parts=int((given & ~used).sum()))
        checks.append(at_first(table, name, given & ~used, note))
    return np.where(used, variation, 0), checks
