"""The alerts study's result sheets."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from xlsparing.checks import Phrase, Words
from xlsparing.checks.prose import counted
from xlsparing.studies.alerts.analysis.component import ComponentAnalysis
from xlsparing.studies.alerts.analysis.forecast import SKILL
from xlsparing.studies.alerts.analysis.reliability_report import ReliabilityReport
from xlsparing.studies.alerts.inputs.calendar import Calendar, format_date
from xlsparing.studies.alerts.inputs.component_attributes import KEY
from xlsparing.studies.alerts.reports import column_formats
from xlsparing.studies.alerts.reports.charts import (
    control_chart,
    forecast_chart,
    lacks_a_series,
    probability_plot,
    rate_chart,
)
from xlsparing.studies.alerts.reports.column_formats import filled_listing
from xlsparing.studies.alerts.reports.report_pages import (
    MAX_BESIDE_RATES,
    report_figures,
    report_pages,
    report_tables,
)
from xlsparing.studies.framework.report import (
    ColumnFormat,
    Figure,
    Figures,
    Report,
    Section,
    Text,
)

MAX_ADVISED = 5
MAX_CHARTED = 8
MAX_FORECAST = 15
MAX_RISKIEST = 10
MAX_OF_ONE_PART = 3

Tables = Mapping[str, pd.DataFrame]


def draw(
    analyses: Sequence[ComponentAnalysis],
    tables: Tables,
    report: ReliabilityReport,
    answer: Sequence[Words],
) -> list[Report]:
    """The sheets that have something to show, from what to do to the evidence for it."""
    calendar, components = analyses[0].calendar, _prepare_for_display(tables["components"])
    rest = [Text(Phrase("general.sentences", sentences=answer[1:]))] if answer[1:] else []
    lead = [Text(answer[0], "lead"), *rest, *_chart(analyses, components, report)]
    if not (len(tables["watch"]) or any(each.component.has_times for each in analyses)):
        return [
            Report(
                "Results", "Alerts: what to do next", [*lead, *_rates_alone(components, report)]
            ),
            *report_pages(report),
            *_rate_sheet(analyses, tables, report),
        ]
    first = [*lead, *_results(components, tables, calendar)]
    return [
        Report("Results", "Alerts: what to do next", first),
        *report_pages(report),
        *_actions_sheet(components, tables),
        *_watch_sheet(components, tables["watch"], calendar),
        *_spares_sheet(tables),
        _life_sheet(analyses, tables),
        *_rate_sheet(analyses, tables, report),
    ]


def _chart(
    analyses: Sequence[ComponentAnalysis], components: pd.DataFrame, report: ReliabilityReport
) -> list[Section]:
    """The forecast of the most pressing components, or else the most pressing rate."""
    if len(forecast := components.dropna(subset="expected").head(MAX_CHARTED)):
        return [forecast_chart(forecast, analyses[0].calendar.horizon)]
    rates = {analysis.component.name: analysis.rates for analysis in analyses if analysis.rates}
    if name := next((line.name for line in report.components if line.name in rates), None):
        chart, title = rate_chart({name: rates[name]}), f"Unscheduled removal rate of {name}"
        return [replace(chart, title=title, series=chart.choices[name], choices={})]
    return []


def _prepare_for_display(components: pd.DataFrame) -> pd.DataFrame:
    return components.assign(
        advice=(components["action"] + " " + components["reason"]).str.strip(),
        overhauls=components["overhauls"].where(components["overhauls"] > 0),
        scrapped=components["scrapped"].where(components["scrapped"] > 0),
        in_repair=components["in_repair"].where(components["in_repair"] > 0),
        removals=components["removals"].where(components["installed"] > 0),
    )


def _rates_alone(components: pd.DataFrame, report: ReliabilityReport) -> Iterator[Section]:
    """Results, where the removals have dates and nothing more."""
    if report.components:
        yield report_figures(report)
    if names := [line.name for line in report.components if line.rates.in_alert][:MAX_ADVISED]:
        yield Text("What to do next", "heading")
        actions = components.set_index("name")["action"]
        yield from (Text(f"{name}:  {actions[name]}") for name in names)
    if report.components:
        yield Text("The Report sheet is the page to print and sign.")
    yield Text("For a forecast and a watch list, add the installed units and their ages.")


def _results(components: pd.DataFrame, tables: Tables, calendar: Calendar) -> Iterator[Section]:
    watch, months = tables["watch"], counted(calendar.horizon, "month")
    if len(watch):
        yield _figures(components, months)
    yield Text("What to do next", "heading")
    advised = components.head(MAX_ADVISED)
    yield from map(Text, advised["name"] + ":  " + advised["advice"])
    if rest := len(components) - len(advised):
        yield Text(f"The Actions sheet has {counted(rest, 'more component')}.")
    if components["removals"].any():
        title = f"Removals and spares in the next {months}"
        if len(components) > MAX_FORECAST:
            title += ": the most pressing components"
        yield filled_listing(components.head(MAX_FORECAST), column_formats.FORECAST, title)
    skilled = watch.merge(components[components["ranking"] == SKILL[True]][KEY])
    riskiest = skilled[skilled["component_rank"] <= MAX_OF_ONE_PART].head(MAX_RISKIEST)
    if len(riskiest):
        flown_by = riskiest["aircraft"].where(riskiest["aircraft"] != "", riskiest["operator"])
        title = f"Highest risks in the next {months}, where the ranking has shown skill"
        yield filled_listing(riskiest.assign(flown_by=flown_by), column_formats.RISKIEST, title)
    if len(rogues := tables["rogues"]):
        now = np.where(rogues["installed"], "On aircraft", "Not on aircraft")
        title = "Rogue units: more failures than chance allows for their flying"
        yield filled_listing(rogues.assign(now=now), column_formats.ROGUES, title)
    if len(tables["groups"]) > 1:
        yield filled_listing(
            tables["groups"], column_formats.GROUPS, "By aircraft type and ATA chapter"
        )
    if not len(watch):
        more = len(tables["limits"]) > MAX_FORECAST
        title = "Alert lines (the Life sheet has the rest)" if more else "Alert lines"
        yield filled_listing(tables["limits"].head(MAX_FORECAST), column_formats.ALERT_LINES, title)


def _figures(components: pd.DataFrame, months: str) -> Figures:
    pooled = components["pool"].notna().any()
    labels = {
        "expected": f"Failures expected in {months}",
        "last_year": "Failures last year",
        "pool": "Pool needed",
        "short": "Spares short" if pooled else "Spares short, before repairs",
        "installed": "Units watched",
    }
    known = [name for name in labels if components[name].notna().any()]
    return Figures(
        [Figure(labels[name], float(components[name].sum()), name=name) for name in known]
    )


def _actions_sheet(components: pd.DataFrame, tables: Tables) -> Iterator[Report]:
    if len(components) > MAX_ADVISED:
        formats = column_formats.ACTIONS if len(tables["watch"]) else column_formats.ADVICE
        about = Text("Every component, the most pressing first.")
        yield Report(
            "Actions", "Actions", [about, filled_listing(components, formats)], role="extra"
        )


def _watch_sheet(
    components: pd.DataFrame, watch: pd.DataFrame, calendar: Calendar
) -> Iterator[Report]:
    if not len(watch):
        return
    # Components whose ranking has skill come first, and those shown to have none last.
    order = components["ranking"].map({SKILL[True]: 0, SKILL[None]: 1, SKILL[False]: 2})
    ranked = components.loc[order.sort_values(kind="stable").index, [*KEY, "ranking"]]
    all_red = ~components["line_is_a_guide"] & (2 * components["red"] > components["installed"])
    watch = ranked.assign(all_red=all_red).merge(watch)
    ends = calendar.ends(np.arange(1, calendar.horizon + 1))
    months = {f"month_{n}": format_date(end) for n, end in enumerate(ends, 1)}
    watch.loc[watch["all_red"], list(months)] = ""
    watch = watch.assign(
        **{
            m: watch[m].mask(watch[f"tbo_{m}"] == "RED", "TBO")
            for m in months
            if f"tbo_{m}" in watch
        }
    )
    for name, end in zip(months, ends, strict=True):
        watch[name] = watch[name].mask(watch["life_date"] <= end, "LIFE")
    about = Text(
        f"Risk is the chance of failing in the next {counted(calendar.horizon, 'month')}. Go by it "
        "only where the ranking has skill; a component with none is listed oldest first. RED is "
        "past the line, and YELLOW is within one corrective action of it. The months show each "
        "unit's alert, unless most units outlive the line, or its TBO or life limit, if it is "
        f"not replaced. {format_date(calendar.as_of)} means now or earlier."
    )
    by_month = [ColumnFormat(name, end, status=True) for name, end in months.items()]
    listing = filled_listing(watch, [*column_formats.WATCH, *by_month, column_formats.FLEET_RANK])
    yield Report("Watch list", "Watch list, by component", [about, listing])


def _spares_sheet(tables: Tables) -> Iterator[Report]:
    if len(tables["watch"]):
        about = Text(
            "With a turnaround, the spares needed are the pool, and units in repair count toward "
            "it. Without one, every failure and overhaul needs a spare, as no repair is counted. "
            "Units coming due reach their alert line or a limit; the line itself removes none."
        )
        watched = tables["spares"].merge(tables["watch"][KEY].drop_duplicates())
        yield Report(
            "Spares",
            "Spares by month",
            [about, filled_listing(watched, column_formats.SPARES)],
            role="extra",
        )


def _life_sheet(analyses: Sequence[ComponentAnalysis], tables: Tables) -> Report:
    samples = [s for analysis in analyses for s in analysis.samples if s.limits.n]
    samples.sort(key=lambda sample: math.isnan(sample.limits.alert))
    sections: list[Section] = []
    if samples:
        chart = control_chart(samples)
        about = (
            "The limits come from the units that failed. The alert line is the mean of the times "
            "between the lower limit and the mean, which is k σ below the mean. A lower limit "
            "below zero means that no failure is too early for chance."
        )
        if lacks_a_series(chart):
            about += " A line that the chosen component lacks is in the legend, but is not drawn."
        sections += [chart, Text(about)]
    if fitted := [sample for sample in samples if sample.fit]:
        about = (
            "Failures that follow a Weibull law lie along the line, whose slope is the shape. "
            "Installed units and scheduled removals count as suspensions. Low and high are 95% "
            "confidence bounds. Risk rises with age only if the shape's low bound is above 1."
        )
        sections += [probability_plot(fitted), Text(about)]
    limits = tables["limits"].assign(late=np.where(tables["limits"]["truncated"], "Yes", ""))
    sections += [
        filled_listing(limits, column_formats.FITS, "Weibull fit"),
        filled_listing(limits, column_formats.LIMITS, "Control limits"),
    ]
    if len(outside := tables["outside"]):
        sections.append(
            filled_listing(outside, column_formats.OUTSIDE, "Failures outside the limits")
        )
    return Report("Life", "Life: control chart and Weibull fit", sections, role="extra")


def _rate_sheet(
    analyses: Sequence[ComponentAnalysis], tables: Tables, report: ReliabilityReport
) -> Iterator[Report]:
    sections: list[Section] = []
    if 0 < len(report.components) <= MAX_BESIDE_RATES:
        sections += report_tables(report)
    rates = {analysis.component.name: analysis.rates for analysis in analyses if analysis.rates}
    if rates:
        about = Text(
            "The alert level is for the rate over three months: the most that chance would allow, "
            "going by earlier years. The level for one month is their mean + kσ."
        )
        sections += [about, rate_chart(rates)]
    if len(tested := tables["backtest"]):
        held = tested.assign(held=np.where(tested["inside"], "Yes", "No"))
        about = Text(
            "Each year was forecast from the records up to its eve, for the units then flying. AUC "
            "is how often a unit that failed had been ranked above one that did not: 0.5 is chance."
        )
        sections += [
            filled_listing(held, column_formats.BACKTEST, "Back-test of the forecast"),
            about,
        ]
    if rates:
        months = filled_listing(tables["rates"], column_formats.RATES, "Removals by month")
        sections.append(replace(months, printed=len(rates) <= MAX_BESIDE_RATES))
    if sections:
        yield Report("Removal rate", "Removal rate and back-test", sections, role="extra")
