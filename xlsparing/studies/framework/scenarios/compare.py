"""Solved scenarios as two public tables: their summaries, and the rows that change."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from xlsparing.checks import Check, Phrase, Place
from xlsparing.studies.framework.settings import Value
from xlsparing.studies.framework.study import Comparison, Result

MAX_WARNINGS_EACH = 20


@dataclass(frozen=True, eq=False)
class Solved:
    """What is kept of one run: its summary, and its rows in the table that is compared."""

    name: str
    changed: Mapping[str, Value]
    chained: bool
    summary: Mapping[str, object]
    rows: pd.DataFrame  # indexed by the comparison's keys
    checks: Sequence[Check]

    @classmethod
    def of(
        cls, name: str, changed: Mapping[str, Value], chained: bool, result: Result, by: Comparison
    ) -> "Solved":
        """Keep only what is compared, so that many scenarios of a long list fit in memory."""
        kept = result.tables[by.table].set_index(list(by.keys))
        kept = kept.filter(list(dict.fromkeys(["description", *by.columns, by.shown[0]])))
        summary = {k: v for k, v in result.summary.items() if not isinstance(v, Mapping | list)}
        return cls(name, changed, chained, summary, kept, result.checks)


def scenarios_table(solved: Sequence[Solved], by: Comparison) -> pd.DataFrame:
    """A row each: the name, the main figures, the rest of the summary, and the settings changed."""
    frame = pd.DataFrame([{"scenario": s.name, **s.changed, **s.summary} for s in solved])
    first = ["scenario", *(each.name for each in by.figures if each.name in frame)]
    frame = frame[[*first, *(name for name in frame if name not in first)]]
    if any(each.chained for each in solved):
        chains = np.cumsum([not each.chained for each in solved])
        frame["chain"] = [each.chained for each in solved]
        spent = frame["cost"].astype(float)
        if "top_up_cost" in frame:
            spent = spent + frame["top_up_cost"].fillna(0)
        frame["cumulative_cost"] = spent.groupby(chains).cumsum()
    return frame


def changes_table(base: Solved, solved: Sequence[Solved], by: Comparison) -> pd.DataFrame:
    """Each value that differs from the base run's, or in a chain from the scenario above's."""
    frames = []
    for above, each in zip([base, *solved], solved, strict=False):
        before, after = (above if each.chained else base).rows.align(each.rows, "outer", axis=0)
        for column in by.columns:
            old, new = before[column], after[column]
            differs = (old != new) & (old.notna() | new.notna())
            pair = pd.DataFrame({"measure": column, "before": old, "after": new})[differs]
            if pd.api.types.is_numeric_dtype(new):
                pair["change"] = pair["after"] - pair["before"]
            frames.append(pair.reset_index().assign(scenario=each.name))
    changes = pd.concat(frames, ignore_index=True)
    return changes[["scenario", *changes.columns.drop("scenario")]]


def new_warnings(base: Solved, solved: Sequence[Solved]) -> list[Check]:
    """The warnings that a scenario has and the base run has not."""
    usual = {(check.place, check.phrase) for check in base.checks if check.level == "warning"}
    checks = []
    for each in solved:
        own = [c for c in each.checks if c.level == "warning" and (c.place, c.phrase) not in usual]
        preface = Phrase("scenarios.within", name=each.name)
        # Each is made afresh, since only the base run's warnings belong beside its answer.
        checks += [
            Check.of("warning", check.phrase, Place(check.sheet, check.cell)).after(preface)
            for check in own[:MAX_WARNINGS_EACH]
        ]
        if more := len(own[MAX_WARNINGS_EACH:]):
            checks.append(Check.warning("scenarios.more_warnings", name=each.name, count=more))
    return checks
