"""Signs that a history's numbers are not each period's demand, though every cell can be read."""

from collections.abc import Mapping

import numpy as np

from xlsparing.checks import Check, Phrase
from xlsparing.models.arrays import Floats
from xlsparing.models.demand import anomalies
from xlsparing.models.demand.outliers import Outliers
from xlsparing.studies.stock.places import demand_place, history_place
from xlsparing.tables.fields import TimeUnit
from xlsparing.tables.table import MAX_CHECKS_OF_A_KIND, History, Table

# The periods for which a store may be shut. Those of no known length may be days.
_HOLIDAY: Mapping[TimeUnit | None, int] = {None: 14, "day": 14, "week": 2}
_NOTABLE_SHARE = 0.01  # of the value of all demand


def check_history_faults(
    table: Table, values: Floats, flown: Floats | None, a_year: int | None
) -> list[Check]:
    """A warning beside the answer for each sign in `values`, the `table`'s history as it is used.

    `flown` is the fleet's hours in each period, and `a_year` the periods in a year.
    """
    history = table.history
    assert history
    if anomalies.are_running_totals(values, a_year):
        found = [Check.warning("stock.running_totals")]
    else:
        exposure = anomalies.exposure_by_period(values, flown)
        found = _check_gaps(history, values, exposure) + _check_last_period(
            history, values, exposure
        )
    checks = [check.at(history_place(table)) for check in found]
    return [check.beside_answer() for check in checks + _check_spikes(table, history, values)]


def _check_gaps(history: History, values: Floats, exposure: Floats) -> list[Check]:
    """Periods with no demand at all, which so busy a list would not have by chance."""
    gaps = [
        gap for gap in anomalies.unlikely_gaps(values, exposure) if not _is_explained(history, gap)
    ]
    if not gaps:
        return []
    first, last = history.periods[gaps[-1].start], history.periods[gaps[-1].stop - 1]
    when = Phrase(
        "stock.in_period" if first == last else "stock.between_periods", first=first, last=last
    )
    others = Phrase("stock.more_gaps", gaps=len(gaps) - 1) if len(gaps) > 1 else None
    share = sum(gap.share for gap in gaps)
    return [Check.warning("stock.empty_periods", when=when, others=others, share=share)]


def _is_explained(history: History, gap: anomalies.Gap) -> bool:
    """True if the store may have been shut, or if the warning about blanks has this gap."""
    at_end = gap.stop == len(history.periods)
    if at_end and np.isnan(history.values[:, -1]).all():
        return True
    inside = gap.start > 0 and not at_end
    short = gap.stop - gap.start <= _HOLIDAY.get(history.unit, 0)
    return short and (inside or history.unit == "day")


def _check_last_period(history: History, values: Floats, exposure: Floats) -> list[Check]:
    """A last period far below every recent one, as in an export made in mid-month."""
    if history.unit == "day" or (share := anomalies.short_last_period(values, exposure)) is None:
        return []
    return [Check.warning("stock.last_period_short", period=history.periods[-1], share=share)]


def _check_spikes(table: Table, history: History, values: Floats) -> list[Check]:
    """One quantity that dwarfs the rest of its part's, as a document number in its place does."""
    rows = anomalies.spiked_rows(values).tolist()
    if not rows:
        return []
    row, period = rows[0], int(np.nanargmax(values[rows[0]]))
    warning = Check.warning(
        "stock.demand_spike",
        demand_place(table, row, period),
        part=table.texts("part")[row],
        demand=float(values[row, period]),
        period=history.periods[period],
        factor=anomalies.SPIKE_FACTOR,
        others=Phrase("stock.more_spikes", parts=len(rows) - 1) if len(rows) > 1 else None,
    )
    return [warning]


def check_outliers(table: Table, values: Floats, outliers: Outliers) -> list[Check]:
    """A note at each demand that the forecast distrusts. A dear one stands beside the answer."""
    assert table.history
    rows = np.flatnonzero(outliers.found)
    price = np.nan_to_num(table.numbers("price"), nan=1)
    excess = np.maximum(outliers.largest - outliers.limit, 0) * price
    rows = rows[np.argsort(-excess[rows], kind="stable")][:MAX_CHECKS_OF_A_KIND]
    leads = excess.max(initial=0) >= _NOTABLE_SHARE * (np.nansum(values, axis=1) @ price)
    leads &= not len(anomalies.spiked_rows(values))  # otherwise that warning is there already
    checks, lone = [], outliers.lone
    for row in rows.tolist():
        index = int(np.nanargmax(values[row]))
        period, more = table.history.periods[index], len(rows) - 1 if leads else 0
        note = Check.note(
            "history.lone_outlier" if lone[row] else "history.outlier",
            demand_place(table, row, index),
            part=table.texts("part")[row],
            demand=float(values[row, index]),
            period=period,
            limit=float(outliers.limit[row]),
            others=Phrase("history.more_outliers", parts=more) if more else None,
            cure=Phrase("history.mark_as_one_off", period=period),
        )
        checks.append(note.beside_answer() if leads else note)
        leads = False
    return checks
