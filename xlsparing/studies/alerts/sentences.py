"""The alerts study's answer in words: the forecast, how far to trust it, and what to do."""

from collections.abc import Iterator, Mapping, Sequence

import pandas as pd

from xlsparing.checks import Phrase, Words
from xlsparing.checks.prose import counted, listed
from xlsparing.models.reliability.alert_levels import NO_LEVEL
from xlsparing.studies.alerts.analysis.advice import describe_ageing
from xlsparing.studies.alerts.analysis.component import ComponentAnalysis
from xlsparing.studies.alerts.analysis.forecast import backtest_summary
from xlsparing.studies.alerts.analysis.reliability_report import ReliabilityReport
from xlsparing.studies.alerts.inputs.calendar import format_date
from xlsparing.studies.framework.settings import Settings

Analyses = Sequence[ComponentAnalysis]


def answer(
    tables: Mapping[str, pd.DataFrame],
    analyses: Analyses,
    report: ReliabilityReport,
    settings: Settings,
) -> list[Words]:
    """The whole run in a few sentences."""
    components = tables["components"]
    alerts = list(alert_sentences(report))
    if not components["installed"].sum():
        if not any(analysis.component.has_times for analysis in analyses):
            return [*alerts] or ["A reliability report needs three months of dated removals."]
        return [*alerts[:1], *_without_units(analyses)]
    in_alert = any(line.rates.in_alert for line in report.components)
    sentences: list[Words] = [
        *(alerts[:1] if in_alert else ()),
        *_forecast(components, analyses),
        *_track_record(tables["backtest"]),
        *_overhauls(components, analyses),
        *_spares(analyses, settings),
        *_units(components, analyses, tables["rogues"]),
    ]
    if not any(a.watch.planned for a in analyses) and any(a.needs_flying for a in analyses):
        cure = settings.fill_in("hours_per_month", "hours")
        sentences.append(Phrase("alerts.give_flying", cure=cure))
    return sentences or ["There are too few removals for a forecast or an alert line."]


def alert_sentences(report: ReliabilityReport) -> Iterator[str]:
    """Which removal rates are in alert, and which have cleared."""
    lines = report.components
    judged = [line for line in lines if line.row["status"] != NO_LEVEL]
    if names := [line.name for line in lines if line.rates.in_alert]:
        count = f"{len(names):,} of {len(lines):,} components: " if len(lines) > 1 else ""
        yield f"The removal rate is in alert for {count}{listed(names)}."
    elif judged:
        yield "No component's removal rate is in alert."
    if unjudged := len(lines) - len(judged):
        yield f"Six months of records are needed to judge {counted(unjudged, 'component')}."
    if names := [line.name for line in report.named_chapters if line.rates.in_alert]:
        yield f"By chapter, it is in alert for {listed(names)}."
    if names := [line.name for line in (*lines, *report.named_chapters) if line.has_cleared]:
        yield f"The alert has cleared for {listed(names)}."


def _without_units(analyses: Analyses) -> Iterator[str]:
    drawn = sum(any(s.limits.alert > 0 for s in analysis.samples) for analysis in analyses)
    yield f"Alert lines are drawn for {drawn:,} of {counted(len(analyses), 'component')}."
    sample = analyses[0].largest_sample
    if len(analyses) == 1 and sample.fit:
        yield (
            f"From {counted(sample.limits.n, 'failure')} and "
            f"{counted(sample.suspensions, 'suspension')}, the Weibull shape is "
            f"{sample.fit.shape:.2f} and the scale {sample.fit.scale:,.0f} {sample.measure}."
        )
        yield from describe_ageing(sample)
    yield "For a watch list, add the installed units: part, serial and age."


def _forecast(components: pd.DataFrame, analyses: Analyses) -> Iterator[str]:
    forecast, calendar = components.dropna(subset="expected"), analyses[0].calendar
    if forecast.empty:
        return
    expected = counted(round(forecast["expected"].sum()), "unscheduled removal")
    if len(forecast) == 1:
        low, high = forecast[["expected_low", "expected_high"]].iloc[0]
        expected += f" (90% range {low:,.0f} to {high:,.0f})"
    before = ""
    if forecast["last_year"].notna().all():
        before = f", against {forecast['last_year'].sum():,.0f} in the last year"
    months = counted(calendar.horizon, "month")
    yield f"Expect about {expected} in the {months} from {format_date(calendar.as_of)}{before}."


def _track_record(backtest: pd.DataFrame) -> Iterator[str]:
    if not (score := backtest_summary(backtest)):
        return
    ours, naive = (round(score[name], 2) for name in ("error", "last_year_error"))
    verdict = "better than" if ours < naive else "worse than" if ours > naive else "the same as"
    yield (
        f"Tried on your own past, this forecast was out by {ours:.0%}, which is {verdict} last "
        f"year's count ({naive:.0%}), and its 90% range held {score['inside']} of "
        f"{counted(score['years'], 'time')}."
    )


def _overhauls(components: pd.DataFrame, analyses: Analyses) -> Iterator[str]:
    months = counted(analyses[0].calendar.horizon, "month")
    if past := components["past_life_limit"].sum():
        yield f"Remove and scrap {counted(past, 'unit')} past the life limit."
    if scrapped := components["scrapped"].sum():
        yield f"Life limits use up {counted(scrapped, 'unit')} in {months}."
    if past := components["past_tbo"].sum():
        yield f"Remove {counted(past, 'unit')} past TBO."
    if overhauls := components["overhauls"].sum():
        yield f"If none fails first, TBO brings {counted(overhauls, 'overhaul')} in {months}."


def _spares(analyses: Analyses, settings: Settings) -> Iterator[Words]:
    short = sorted((a for a in analyses if a.spares.short), key=lambda a: -a.spares.short)
    if pools := [f"{a.spares.short:,} of {a.component.name}" for a in short if a.spares.pooled]:
        yield f"Add to the pool: {listed(pools)}."
    if names := [a.component.name for a in short if not a.spares.pooled]:
        cure = settings.fill_in("turnaround", "days")
        yield Phrase("alerts.give_turnaround", components=names, cure=cure)


def _units(components: pd.DataFrame, analyses: Analyses, rogues: pd.DataFrame) -> Iterator[str]:
    if len(rogues):
        yield f"Look into {counted(len(rogues), 'rogue unit')}, failing too often for chance."
    guided = [a.component.name for a in analyses if a.line_is_a_guide and len(a.watch.units)]
    if guided:
        rows = components[components["name"].isin(guided)]
        which = f" of {listed(guided)}" if len(components) > len(guided) else ""
        yield (
            f"On {format_date(analyses[0].calendar.as_of)}, {rows['red'].sum():,} of "
            f"{counted(rows['installed'].sum(), 'installed unit')}{which} had passed the alert "
            "line."
        )
