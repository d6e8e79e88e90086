"""The Checks of a run: what was left out, what was assumed, and what to doubt."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from xlsparing.checks import Check, Phrase, Place
from xlsparing.models.reliability.service import FLYING_ERROR, fit_record
from xlsparing.models.reliability.weighing import NEARLY_A_YEAR
from xlsparing.studies.alerts.analysis.component import ComponentAnalysis
from xlsparing.studies.alerts.analysis.life_data import WEAR_OUT, data_gaps
from xlsparing.studies.alerts.analysis.limit_checks import check_limits
from xlsparing.studies.alerts.fields import AGE, MEASURES, MONTHLY
from xlsparing.studies.alerts.inputs.calendar import format_date
from xlsparing.studies.framework.settings import Settings
from xlsparing.tables.table import DAYS_IN, Table

Analyses = Sequence[ComponentAnalysis]


def find_cautions(analyses: Analyses, removals: Table) -> Iterator[Check]:
    """What could make the fit or the forecast wrong."""
    for measure in MEASURES:
        if names := [a.component.name for a in analyses if _lacks_survivors(a, measure)]:
            yield Check.warning("alerts.no_survivors", components=names, measure=measure)
    dates = removals.dates("date")
    if np.isnat(dates).all():
        return
    first = dates[~np.isnat(dates)].min()
    start = format_date(first)
    months = float((analyses[0].calendar.as_of - first).astype(int)) / DAYS_IN["month"]
    if names := [a.component.name for a in analyses if _may_be_late(a)]:
        yield Check.warning("alerts.records_may_be_late", components=names, start=start)
    if months >= 12 and (names := [a.component.name for a in analyses if _unlike_last_year(a)]):
        yield Check.warning("alerts.unlike_last_year", components=names)
    if months < NEARLY_A_YEAR and (
        names := [a.component.name for a in analyses if a.last_year > 0]
    ):
        yield Check.warning("alerts.short_last_year", components=names, start=start)


def _lacks_survivors(analysis: ComponentAnalysis, measure: str) -> bool:
    fitted = (each for each in analysis.samples if each.measure == measure and each.fit)
    return any(not np.isfinite(each.ages).any() and not each.suspensions for each in fitted)


def _may_be_late(analysis: ComponentAnalysis) -> bool:
    sample = analysis.largest_sample
    placed = sample.record.dated or sample.record.has_entries
    return sample.pattern == WEAR_OUT and len(sample.ages) > 0 and not placed


def _unlike_last_year(analysis: ComponentAnalysis) -> bool:
    forecast = analysis.forecast.counts if analysis.forecast else None
    if forecast is None or analysis.calendar.horizon != 12:
        return False
    return analysis.last_year < forecast.low or analysis.last_year > forecast.high


def check_data(analyses: Analyses, tables: Mapping[str, Table], settings: Settings) -> list[Check]:
    """Each cell that was left out, and each component that lacks something."""
    checks = [
        Check.of("warning", gap).after(
            Phrase("alerts.of_sample", component=sample.component.name, measure=sample.measure)
        )
        for analysis in analyses
        for sample in analysis.samples
        for gap in data_gaps(sample)
    ]
    checks += [
        *_late_records(analyses, settings),
        *_entry_ages(analyses, tables),
        *check_limits(analyses, tables.get("installed")),
        *_forecast_gaps(analyses, settings),
        *_assumptions(analyses),
    ]
    timed = any(analysis.component.has_times for analysis in analyses)
    for measure in MEASURES:
        measured = [a for a in analyses if measure in a.component.measures and timed]
        checks += _missing_times(tables["removals"], measure, measured)
        if "installed" in tables:
            checks += _missing_ages(tables["installed"], measure, analyses)
    return checks


def _late_records(analyses: Analyses, settings: Settings) -> Iterator[Check]:
    samples = [analysis.largest_sample for analysis in analyses]
    if settings.text("left_truncation") == "off":
        if late := [s.component.name for s in samples if fit_record(s.record).truncated]:
            cure = settings.change("left_truncation", "auto")
            yield Check.warning(
                "alerts.late_records_ignored", components=late, cure=cure
            ).beside_answer()
    elif late := [s.component.name for s in samples if s.life.truncated]:
        note = Check.note("alerts.late_records_allowed_for", components=late)
        yield replace(note, prominent=True, unless_example=True)
    for sample in samples:
        if sample.life.truncated and sample.fit:
            yield Check.note(
                "alerts.shape_without_truncation",
                component=sample.component.name,
                measure=sample.measure,
                plain_shape=sample.life.plain_shape,
                shape=sample.fit.shape,
                flying_error=FLYING_ERROR,
            )


def _entry_ages(analyses: Analyses, tables: Mapping[str, Table]) -> Iterator[Check]:
    entered = [each for each in analyses if each.largest_sample.record.has_entries]
    if names := [each.component.name for each in entered]:
        yield Check.note("alerts.entry_ages_used", components=names).beside_answer()
    # Where the dates place the units in time, the missing ages at entry are estimated.
    if any(not each.largest_sample.record.dated for each in entered):
        for table in (tables[name] for name in ("removals", "installed") if name in tables):
            if not table.has_values("entry"):
                yield Check.warning("alerts.entry_ages_missing", Place(table.sheet)).beside_answer()


def _rows_in(table: Table, frames: Sequence[pd.DataFrame]) -> np.ndarray:
    chosen = np.zeros(len(table), dtype=bool)
    for frame in frames:
        chosen[frame.index] = True
    return chosen


def _missing_times(table: Table, measure: str, analyses: Analyses) -> Iterator[Check]:
    used = _rows_in(table, [each.component.removals for each in analyses])
    times = table.numbers(measure)
    blank, zero = used & np.isnan(times), used & (times == 0)
    if (blank | zero).any():
        yield Check.warning(
            "alerts.times_left_out",
            Place(table.sheet),
            measure=measure,
            blank=int(blank.sum()),
            zero=int(zero.sum()),
            removals=int(used.sum()),
        )
    yield from table.at_each(measure, blank, Check.note("alerts.blank_time", measure=measure))
    yield from table.at_each(measure, zero, Check.note("alerts.zero_time", measure=measure))


def _missing_ages(table: Table, measure: str, analyses: Analyses) -> Iterator[Check]:
    watched = [a.component for a in analyses if measure in a.watch.flying_ahead and a.needs_flying]
    fitted, ages = _rows_in(table, [each.units for each in watched]), table.numbers(AGE[measure])
    blank = fitted & np.isnan(ages)
    if blank.any():
        yield Check.warning(
            "alerts.ages_left_out", Place(table.sheet), measure=measure, units=int(blank.sum())
        )
    if AGE[measure] in table:
        yield from table.at_each(AGE[measure], blank, Check.note("alerts.blank_age"))


def _forecast_gaps(analyses: Analyses, settings: Settings) -> Iterator[Check]:
    """Why some installed units have no forecast."""
    watched = [each for each in analyses if len(each.watch.units)]
    for measure in MEASURES:
        if names := [a.component.name for a in watched if _unplanned(a, measure)]:
            cure = settings.fill_in(MONTHLY[measure], measure)
            yield Check.warning(
                "alerts.no_flying_planned", components=names, measure=measure, cure=cure
            )
    at_risk = [each for each in watched if np.isfinite(each.watch.risk).any()]
    if names := [a.component.name for a in at_risk if not a.forecast]:
        yield Check.warning("alerts.life_too_short", components=names)


def _assumptions(analyses: Analyses) -> Iterator[Check]:
    """What the spares and the forecast take for granted."""
    watched = [each for each in analyses if len(each.watch.units)]
    pooled = [each.component for each in watched if each.spares.pooled]
    if names := [component.name for component in pooled if math.isnan(component.scrap_rate)]:
        yield Check.note("alerts.no_scrap_rate", components=names)
    if names := [a.component.name for a in watched if a.forecast and not a.forecast.years]:
        yield Check.note("alerts.not_back_tested", components=names)
    if names := [a.component.name for a in watched if math.isnan(a.component.stock)]:
        yield Check.note("alerts.no_stock", components=names)


def _unplanned(analysis: ComponentAnalysis, measure: str) -> bool:
    watch = analysis.watch
    if measure not in watch.flying_ahead:
        return False
    return bool(
        (np.isnan(watch.flying_ahead[measure][:, -1]) & ~np.isnan(watch.ages[measure])).any()
    )
