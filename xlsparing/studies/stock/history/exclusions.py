"""The cells of a history that say nothing of demand to come: one-offs, and a part's pre-history."""

import re
from dataclasses import dataclass

import numpy as np

from xlsparing.checks import Check, Phrase, Place, raise_errors
from xlsparing.models.arrays import Bools
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.stock.history.period_names import date_indices, period_indices
from xlsparing.studies.stock.parts.fields import INTRODUCTION_DATE, ONE_OFF
from xlsparing.studies.stock.places import at_first
from xlsparing.tables.fields import Field
from xlsparing.tables.table import History, Table
from xlsparing.tables.values.parsing import flag_named

ONE_OFF_PERIODS = Field(
    "one_off_periods",
    "One-off periods",
    "text",
    "Periods of the history that will not recur for any part, such as 2025-03; 2025-04. They are "
    "left out.",
    names_period=True,
    advanced=True,
)


@dataclass(frozen=True, eq=False)
class Exclusions:
    """By part and period, the `cells` to read as not recorded."""

    cells: Bools
    checks: list[Check]


def read_exclusions(table: Table, settings: Settings) -> Exclusions | None:
    """What the planner has marked; None if nothing. A mark that names no period is an error."""
    for_all, marks = settings.text(ONE_OFF_PERIODS.name), table.texts(ONE_OFF.name)
    dated, marked = ~np.isnat(table.dates(INTRODUCTION_DATE.name)), marks != ""
    if not (history := table.history) or not (for_all or marked.any() or dated.any()):
        return None
    cells, checks = np.zeros(history.values.shape, bool), list[Check]()
    # An export's own column of that name may only say yes or no.
    words = [t for t in set(marks[marked]) if not np.isnan(flag_named(t)) and not t.isdecimal()]
    flags = np.isin(marks, words)
    if flags.any():
        warning = Check.warning("history.one_off_is_a_flag", example=history.periods[-1])
        checks.append(at_first(table, ONE_OFF.name, flags, warning).beside_answer())
        marked = marked & ~flags
    if for_all:
        place = settings.place(ONE_OFF_PERIODS.name)
        indices, problems = _named_periods(for_all, history, place)
        cells[:, indices] = True
        checks += problems
    for text in dict.fromkeys(marks[marked]):
        rows = np.flatnonzero(marks == text)
        indices, problems = _named_periods(text, history, table.place(ONE_OFF.name, int(rows[0])))
        cells[np.ix_(rows, np.array(indices, np.int64))] = True
        checks += problems
    raise_errors(checks)
    if cells.any():
        note = Check.note(
            "history.one_offs_left_out", units=float(np.nansum(history.values[cells]))
        )
        place = settings.place(ONE_OFF_PERIODS.name)
        checks.append(
            at_first(table, ONE_OFF.name, marked, note) if marked.any() else note.at(place)
        )
    if dated.any():
        early, found = _before_introduction(table, history, dated)
        cells, checks = cells | early, checks + found
    return Exclusions(cells, checks)


def _named_periods(text: str, history: History, place: Place) -> tuple[list[int], list[Check]]:
    """A period that has dropped off the start of a rolling history is passed over."""
    labels = {label.casefold(): index for index, label in enumerate(history.periods)}
    whole = period_indices([text], history)[0] is not None  # "March 3, 2025" is one
    names = [text] if whole else [each.strip() for each in re.split("[;,]", text) if each.strip()]
    indices, checks = [], []
    for name, number in zip(names, period_indices(names, history), strict=True):
        index = labels.get(name.casefold(), number)
        if index is None or index >= len(history.periods):
            span = Phrase("history.span", first=history.periods[0], last=history.periods[-1])
            checks.append(Check.error("history.no_such_period", place, text=name, span=span))
        elif index >= 0:
            indices.append(index)
    return indices, checks


def _before_introduction(table: Table, history: History, dated: Bools) -> tuple[Bools, list[Check]]:
    """A demand before the date shows that the part was in use, so its history starts there."""
    name, first = INTRODUCTION_DATE.name, np.zeros(len(table), np.int64)
    indices = date_indices(table.dates(name)[dated].astype("datetime64[D]").tolist(), history)
    if indices is None:
        warning = Check.warning("history.introduction_not_used", example=history.periods[0])
        return np.zeros(history.values.shape, bool), [
            at_first(table, name, dated, warning).beside_answer()
        ]
    first[dated] = indices
    unused = ~np.logical_or.accumulate(history.values > 0, axis=1)
    early = unused & (np.arange(len(history.periods)) < first[:, None])
    note = Check.note("history.starts_at_introduction", parts=int(early[:, 0].sum()))
    return early, [at_first(table, name, early[:, 0], note)] if early.any() else []
