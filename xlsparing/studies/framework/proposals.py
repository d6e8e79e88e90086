"""A run's proposals beside those from before the last Refresh: which have moved, and why."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from xlsparing.checks import Phrase
from xlsparing.studies.framework.report import WHOLE, ColumnFormat, Listing, Report, Text
from xlsparing.studies.framework.study import Comparison, Result

SHEET = "Proposals moved"
NOTABLE = 0.05  # the change in a figure for it to be named as a cause
_NO_CAUSE = "The goal, or the rest of the list"


def proposals_of(result: Result, by: Comparison) -> pd.DataFrame:
    """What to remember of a result: each row's keys, its proposal, and what that hangs on."""
    names = [each.name for each in (*by.proposals, *by.causes)]
    return result.tables[by.table].filter([*by.keys, *names])


def with_moves(result: Result, last: pd.DataFrame | None, by: Comparison) -> Result:
    """The result with its table `moved`, if there are `last` proposals to compare it with."""
    keys, names = list(by.keys), [each.name for each in by.proposals]
    if last is None or not names or not {*keys, *names} <= set(last):
        return result
    plan = result.tables[by.table]
    both = plan.merge(last.drop_duplicates(keys), on=keys, suffixes=("", "_before"))
    now, before = (both[[f"{n}{end}" for n in names]].to_numpy(float) for end in ("", "_before"))
    change = np.abs(np.nan_to_num(now - before)).max(axis=1)
    value = change * (np.nan_to_num(both["price"]) if "price" in both else 1)
    rows = np.lexsort((-change, -value))
    rows = rows[change[rows] > 0]
    pairs = [f"{name}{end}" for name in names for end in ("_before", "")]
    moved = both.iloc[rows].reset_index(drop=True)
    moved = moved.filter([*keys, "description", *pairs]).assign(why=_causes(moved, by.causes))
    result = replace(
        result,
        summary={**result.summary, "proposals_moved": len(moved)},
        tables={**result.tables, "moved": moved},
    )
    if moved.empty:
        return result.with_sheet(None, Phrase("proposals.none_moved"))
    sentence = Phrase("proposals.moved", moved=len(moved), parts=len(both))
    return result.with_sheet(_report(moved, by), sentence)


def _causes(both: pd.DataFrame, causes: Sequence[ColumnFormat]) -> "pd.Series[str]":
    said: list[list[str]] = [[] for _ in range(len(both))]
    for cause in (each for each in causes if f"{each.name}_before" in both):
        now, before = (both[f"{cause.name}{end}"].to_numpy(float) for end in ("", "_before"))
        for row in np.flatnonzero(np.abs(now - before) > NOTABLE * np.abs(before)).tolist():
            said[row].append(f"{cause.heading} from {_figure(before[row])} to {_figure(now[row])}")
    texts = ("; ".join(each) or _NO_CAUSE for each in said)
    return pd.Series([text[0].upper() + text[1:] for text in texts], dtype=str)


def _figure(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def _report(moved: pd.DataFrame, by: Comparison) -> Report:
    columns = [ColumnFormat(n, n.capitalize()) for n in (*by.keys, "description") if n in moved]
    for each in by.proposals:
        columns += [ColumnFormat(f"{each.name}_before", f"{each.heading} before", WHOLE), each]
    about = Text(
        "Those that move most money come first. Each names its own figures that changed, but the "
        "rest of the list moves it too, at times the other way. New parts are on What changed."
    )
    listing = Listing(moved, [*columns, ColumnFormat("why", "What moved it")])
    return Report(SHEET, "Proposals that have moved since the last Refresh", [about, listing])
