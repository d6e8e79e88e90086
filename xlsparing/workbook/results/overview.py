"""The Results sheet: one sentence, the key figures and a chart, and then all the rest."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import dropwhile, takewhile

import pandas as pd

from xlsparing.checks.prose import listed
from xlsparing.studies.framework.report import (
    Chart,
    ColumnFormat,
    Figure,
    Figures,
    Listing,
    Report,
    Section,
    Text,
)
from xlsparing.studies.framework.settings import CAPTION, Settings
from xlsparing.workbook.drawing.cells import display_value
from xlsparing.workbook.drawing.layout import NAME_PREFIX
from xlsparing.workbook.template.input_cells import number_format

NOT_THIS_TIME = "–"
CAUTIONS, MAX_CAUTIONS = "What needs attention", 10


def arrange(report: Report, before: Mapping[str, str], attention: Text | None) -> list[Section]:
    """The report's sections in that order. No sentence can then move a figure or the chart.

    `before` has the label of each figure of the last run, by name and in order.
    """
    lead, *rest = report.sections
    tiles = next((section for section in rest if isinstance(section, Figures)), Figures([]))
    # A figure keeps its column from run to run, even through a run that has no value for it.
    figures = {name: Figure(label, NOT_THIS_TIME, name=name) for name, label in before.items()}
    for figure in tiles.figures:
        own = figure.name or "_".join(re.findall("[a-z0-9]+", figure.label.lower()))
        figures[NAME_PREFIX + own] = replace(figure, name=NAME_PREFIX + own)
    from_chart = dropwhile(lambda section: not isinstance(section, Chart), rest)
    charts = list(takewhile(lambda section: isinstance(section, Chart), from_chart))[:2]
    moved = set(map(id, (tiles, *charts)))
    return [
        lead,
        *([Figures(list(figures.values()))] if figures else []),
        *([attention] if attention else []),
        *charts,
        *(section for section in rest if id(section) not in moved),
    ]


def attention_line(count: int, sheet: str) -> Text | None:
    """The link to the `sheet` that has `count` cautions. With none, they follow on this one."""
    if not count:
        return None
    points = "One point needs" if count == 1 else f"{count:,} points need"
    where = f"{sheet} ›" if sheet else f'"{CAUTIONS}" below.'
    return Text(f"{points} attention before you rely on this: see {where}", "caution", sheet)


def list_cautions(cautions: Sequence[str]) -> list[Section]:
    """The cautions themselves, for a reader who is not sent the sheet of checks."""
    texts = [Text(words) for words in cautions[:MAX_CAUTIONS]]
    if more := len(cautions) - len(texts):
        texts.append(Text(f"The workbook's Checks sheet has {more:,} more."))
    return [Text(CAUTIONS, "heading"), *texts] if texts else []


def foot(settings: Settings, hidden: Sequence[str]) -> list[Section]:
    """The settings that made the result, and the names of the `hidden` sheets."""
    used = [f for name, f in settings.fields.items() if name in settings and f not in CAPTION]
    used = [f for f in used if f.name not in settings.idle]
    used = [f for f in used if not (f.advanced and settings.values[f.name] == f.default)]
    labels = [f"{field.heading} ({field.unit})" if field.unit else field.heading for field in used]
    values = pd.Series([display_value(settings.values[field.name]) for field in used], dtype=object)
    table = Listing(
        pd.DataFrame({"setting": labels, "value": values}),
        [ColumnFormat("setting", "Setting"), ColumnFormat("value", "Value")],
        "Settings of this run",
        [number_format(field, [settings.values[field.name]]) for field in used],
    )
    more = Text(f"More sheets, which a right-click on any tab shows: {listed(hidden)}.", "aside")
    return [*([table] if used else []), *([more] if hidden else [])]
