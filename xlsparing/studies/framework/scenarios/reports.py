"""The sheets that put scenarios side by side."""

from collections.abc import Sequence

import pandas as pd

from xlsparing.checks.prose import counted
from xlsparing.studies.framework.report import (
    WHOLE,
    Chart,
    ColumnFormat,
    Listing,
    Report,
    Section,
    Series,
    Text,
)
from xlsparing.studies.framework.scenarios.changes import CHAIN, scenario_fields
from xlsparing.studies.framework.scenarios.compare import Solved, scenarios_table
from xlsparing.studies.framework.settings import Value
from xlsparing.studies.framework.study import Study
from xlsparing.tables.fields import Field

COMPARISON, CHANGES = "Comparison", "Scenario changes"


def draw(study: Study, runs: Sequence[Solved], changes: pd.DataFrame) -> list[Report]:
    """`runs` are the base run, and then each scenario that is not that run itself."""
    return [
        Report(COMPARISON, "Scenarios side by side", _figures(study, runs, changes)),
        Report(
            CHANGES, "What changes between scenarios", _rows(study, runs, changes), role="extra"
        ),
    ]


def _figures(study: Study, runs: Sequence[Solved], changes: pd.DataFrame) -> list[Section]:
    by, fields = study.comparison, {f.name: f for f in (*study.settings, *scenario_fields(study))}
    frame = scenarios_table(runs, by)
    counts = changes.drop_duplicates(["scenario", *by.keys])["scenario"].value_counts()
    frame["differs"] = [_in_words(fields, each) for each in runs]
    frame["rows"] = frame["scenario"].map(counts).fillna(0).where(frame.index > 0)
    figures = [f for f in by.figures if f.name in frame and frame[f.name].notna().any()]
    if "ebo_grounding" in frame:  # the rest ground no aircraft, and the plan is not made for them
        figures = [f for f in figures if f.name != "ebo"]
    columns = [ColumnFormat("scenario", "Scenario"), *figures]
    about = f'Each scenario is a full run of its own, and is compared with "{runs[0].name}".'
    if not runs[0].changed:
        about += " That is the answer for the main settings, as on Results."
    if "cumulative_cost" in frame:
        columns.insert(2, ColumnFormat("cumulative_cost", "Cost so far", WHOLE))
        about += " One that starts from the row above is compared with that row."
    if "used_up" in frame:
        columns.append(ColumnFormat("used_up", "Units used up", WHOLE))
        about += " It owns what is left after that row's year of expendables and scrap."
    if "top_up_cost" in frame:
        columns.insert(2, ColumnFormat("top_up_cost", "Bought during the year", WHOLE))
    columns.append(ColumnFormat("rows", "Rows that change", WHOLE))
    columns.append(ColumnFormat("differs", "Settings that differ"))
    # A figure that the scenarios hold steady, such as a budget, makes a chart of equal bars.
    moving = [f for f in figures if frame[f.name].max() > 1.005 * frame[f.name].min()]
    charts = [_chart(frame, figure) for figure in (moving or figures)[:2]]
    return [Text(about), Listing(frame, columns), *charts]


def _chart(frame: pd.DataFrame, figure: ColumnFormat) -> Chart:
    known = frame.dropna(subset=figure.name)
    bars = Series(figure.heading, known["scenario"].tolist(), known[figure.name].tolist(), "bars")
    share = figure.number_format.endswith("%")
    return Chart(
        f"{figure.heading} by scenario",
        "Scenario",
        figure.heading,
        [bars],
        y_format="0%" if share else WHOLE if known[figure.name].max() > 10 else "General",
        y_low=0,
        y_high=1 if share else None,
    )


def _in_words(fields: dict[str, Field], run: Solved) -> str:
    def shown(field: Field, value: Value) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, float):
            return f"{100 * value:.10g}%" if field.kind == "share" else f"{value:,.10g}"
        return str(value)

    words = [
        f"{fields[name].heading} {shown(fields[name], value)}"
        for name, value in run.changed.items()
        if name != CHAIN.name
    ]
    return "; ".join([*words, "starts from the row above"] if run.chained else words)


def _rows(study: Study, runs: Sequence[Solved], changes: pd.DataFrame) -> list[Section]:
    by, first = study.comparison, runs[0].rows
    name, meaning = by.shown
    wide = pd.concat({f"run_{i}": each.rows[name] for i, each in enumerate(runs)}, axis=1)
    listed = wide.index.isin(changes.set_index(list(by.keys)).index)
    if any(each.chained for each in runs):
        # A plan year by year must list the first year's purchases too.
        listed |= (wide > 0).any(axis=1).to_numpy()
    if not listed.any():
        return [Text(f"Every scenario gives the same {meaning}.")]
    frame = wide[listed].join(first.filter(["description"])).reset_index()
    labels = [ColumnFormat(n, n.capitalize()) for n in (*by.keys, "description") if n in frame]
    values = [ColumnFormat(f"run_{i}", each.name, WHOLE) for i, each in enumerate(runs)]
    about = f"The {meaning} in each scenario, for the {counted(len(frame), 'row')} affected."
    return [Text(about), Listing(frame, [*labels, *values])]
