"""Explains a unit, a component or a chapter."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from xlsparing.checks import Phrase
from xlsparing.checks.prose import shorten
from xlsparing.models.reliability.alert_levels import NO_LEVEL, WINDOW, running_sums
from xlsparing.models.reliability.renewal import chance_of_more
from xlsparing.models.single_site.rotable_pool import pool_risk
from xlsparing.studies.alerts.analysis.component import ComponentAnalysis
from xlsparing.studies.alerts.analysis.reliability_report import ReliabilityReport
from xlsparing.studies.alerts.analysis.removal_rates import NOT_FLOWN, RemovalRates
from xlsparing.studies.alerts.analysis.watch_list import WatchList
from xlsparing.studies.alerts.fields import AGE, MEASURES
from xlsparing.studies.alerts.inputs.calendar import format_date
from xlsparing.studies.framework.explaining import (
    Row,
    about,
    chance,
    duration,
    quantities_around,
    stock_ladder,
)

_NEAR_CERTAIN = 0.999  # no failure is certain, whatever a sum rounds to


def explain_row(
    analyses: Sequence[ComponentAnalysis], report: ReliabilityReport, row: Row
) -> list[Phrase]:
    """What the row is about comes first, and then the rest of what is known of its component."""
    named = [each for each in analyses if each.component.part == row.get("part")]
    if len(named) > 1:
        named = [each for each in named if each.component.aircraft_type == row.get("aircraft_type")]
    if not named:
        chapters = [line for line in report.chapters if line.name == row.get("name")]
        return (
            _rate(chapters[0].name, chapters[0].rates, chapters[0].row["per"]) if chapters else []
        )
    analysis = named[0]
    name, rates = analysis.component.name, analysis.rates
    if "risk" in row:
        return _unit(analysis, row)
    if "last_removed" in row:
        unit, usual = _unit_name(analysis, row), about(row["expected"])
        return [Phrase("explain.rogue", unit=unit, failures=row["failures"], expected=usual)]
    if "needed_so_far" in row:
        return _spares(analysis, row["month"])
    spares = _spares(analysis, analysis.calendar.horizon)
    if rates and "rate" in row:
        return _rate(name, rates, rates.per, int(np.searchsorted(rates.ends, _day(row["date"]))))
    rate = _rate(name, rates, rates.per) if rates else []
    if "rate_3" in row:
        return rate + spares
    return _life(analysis, row["measure"]) + spares if "measure" in row else spares + rate


def _day(date: pd.Timestamp) -> np.datetime64:
    return np.datetime64(date.date())


def _unit_name(analysis: ComponentAnalysis, row: Row) -> Phrase:
    part = shorten(analysis.component.name)
    if row["serial"]:
        return Phrase("explain.serial_of", serial=shorten(row["serial"]), part=part)
    return Phrase("explain.unit_of", part=part)


def _unit(analysis: ComponentAnalysis, row: Row) -> list[Phrase]:
    """Its age, its flying and risk, and when it comes to each line."""
    watch, horizon, name = analysis.watch, analysis.calendar.horizon, _unit_name(analysis, row)
    unit = _find_unit(watch, row)
    ages = [f"{row[AGE[m]]:,.0f} {m}" for m in MEASURES if not math.isnan(row[AGE[m]])]
    said = [Phrase("explain.unit", unit=name, ages=ages)]
    if not ages:
        said = [Phrase("explain.unit_without_age", unit=name)]
    ahead = {measure: flying[unit, horizon] for measure, flying in watch.flying_ahead.items()}
    if math.isnan(row["risk"]):
        said.append(Phrase("explain.unit_risk_unknown"))
    else:
        flying = [f"{each:,.0f} {measure}" for measure, each in ahead.items() if each >= 0]
        risk = chance(min(row["risk"], _NEAR_CERTAIN))
        said.append(Phrase("explain.unit_risk", flying=flying, months=horizon, risk=risk))
        said += [Phrase("explain.no_skill")] if analysis.skill[1] is False else []
    said += _alert_line(analysis, watch.alert.days[unit], row["due_date"])
    if watch.overhaul.days[unit] == 0:
        said.append(Phrase("explain.past_tbo"))
    elif not pd.isna(row["tbo_date"]):
        said.append(Phrase("explain.reaches_tbo", date=format_date(_day(row["tbo_date"]))))
    if watch.expiry.days[unit] == 0:
        said.append(Phrase("explain.past_life"))
    elif not pd.isna(row["life_date"]):
        said.append(Phrase("explain.reaches_life", date=format_date(_day(row["life_date"]))))
    return said


def _find_unit(watch: WatchList, row: Row) -> int:
    """Serials may be blank, so all that the row says of its unit must agree."""
    same = np.ones(len(watch.units), bool)
    for name in ("serial", "aircraft", "operator"):
        same &= watch.units[name].to_numpy() == row[name]
    for name, values in {"risk": watch.risk, **{AGE[m]: watch.ages[m] for m in MEASURES}}.items():
        same &= np.isclose(values, row[name], rtol=1e-12, atol=0, equal_nan=True)
    for name, due in (("tbo_status", watch.overhaul), ("life_status", watch.expiry)):
        same &= (due.days == 0) == (row[name] == "RED")
    return int(np.flatnonzero(same)[0])


def _alert_line(analysis: ComponentAnalysis, days_left: float, date: pd.Timestamp) -> list[Phrase]:
    lines = [f"{s.limits.alert:,.0f} {s.measure}" for s in analysis.samples if s.limits.alert > 0]
    if not lines:
        return []
    if days_left == 0:
        said = Phrase("explain.past_line", lines=lines)
    elif pd.isna(date):
        said = Phrase("explain.alert_line", lines=lines)
    else:
        said = Phrase("explain.reaches_line", lines=lines, date=format_date(_day(date)))
    return [said] if analysis.line_is_a_guide else [said, Phrase("explain.line_is_no_guide")]


def _life(analysis: ComponentAnalysis, measure: str) -> list[Phrase]:
    limits = next(sample.limits for sample in analysis.samples if sample.measure == measure)
    if not limits.n:
        return []
    said = [Phrase("explain.line_from", failures=limits.n, mean=limits.mean, measure=measure)]
    if limits.alert > 0:
        said.append(Phrase("explain.alert_line", lines=[f"{limits.alert:,.0f} {measure}"]))
    return said


def _spares(analysis: ComponentAnalysis, month: int) -> list[Phrase]:
    """The spares needed by the end of a `month`, the removals behind that, and the risks."""
    spares, calendar, forecast = analysis.spares, analysis.calendar, analysis.forecast
    part = shorten(analysis.component.name)
    if not (forecast or spares.removals):
        return [Phrase("explain.no_forecast", part=part)]
    needed = int(np.searchsorted(spares.needed_on, calendar.days(month)[-1], side="right"))
    date, owned, months = format_date(calendar.ends([month])[0]), spares.owned, calendar.horizon
    said = [
        Phrase(
            "explain.pool_needed" if spares.pool_for else "explain.spares_needed",
            part=part,
            needed=needed,
            date=date,
            owned=owned,
        )
    ]
    if forecast and month < months and not spares.pool_for:
        said.append(
            Phrase("explain.failures_by_then", expected=about(forecast.counts.expected[month]))
        )
    elif forecast:
        counts = forecast.counts
        expected, low, high = about(counts.expected[-1]), counts.low, counts.high
        said.append(
            Phrase(
                "explain.failures_expected", expected=expected, months=months, low=low, high=high
            )
        )
    if spares.dated:
        said.append(Phrase("explain.dated_removals", units=spares.dated, months=months))
    if spares.pool_for:
        said.append(Phrase("explain.turnaround", time=duration(analysis.component.turnaround)))
        stocks = quantities_around(needed, owned)
        stocks = stocks[stocks > 0]
        # By a month's end, the pool must be ready for the month that follows.
        risks = pool_risk(spares.pool_for, min(month, months - 1), stocks)
        stock, risk, others = stock_ladder(stocks, risks, needed)
        return [*said, Phrase("explain.short_at_busiest", stock=stock, risk=risk, others=others)]
    said.append(Phrase("explain.no_turnaround"))
    # Only the failures in the whole horizon have a law. Overhauls, and earlier months, have none.
    if forecast and not spares.dated and month == months:
        counts = forecast.counts
        stocks = np.unique([owned, needed, counts.high])
        risks = chance_of_more(counts.expected[-1], counts.variance, stocks).clip(max=_NEAR_CERTAIN)
        stock, risk, others = stock_ladder(stocks, risks, needed)
        said.append(Phrase("explain.run_out", stock=stock, months=months, risk=risk, others=others))
    return said


def _rate(name: str, rates: RemovalRates, per: str, month: int | None = None) -> list[Phrase]:
    """The rate against its level, in one of the months that were judged or else the latest."""
    if month is None and rates.status == NOT_FLOWN:
        return [Phrase("explain.not_flown", name=shorten(name))]
    at = -1 if month is None else month
    rate, level, status = rates.over(WINDOW)[at], rates.levels.level_3[at], rates.levels.status[at]
    said = Phrase(
        "explain.rate",
        date=format_date(rates.ends[at]),
        name=shorten(name),
        removals=running_sums(rates.removals, WINDOW)[-len(rates.judged) :][at],
        rate=_rate_figure(rate),
        per=per,
    )
    if status == NO_LEVEL:
        return [said, Phrase("explain.no_level")]
    shown = _rate_figure(level)
    if status == "RED":
        above = rate > level * (1 + 1e-9)
        return [
            said,
            Phrase("explain.in_alert" if above else "explain.still_in_alert", level=shown),
        ]
    high = status == "YELLOW"
    return [said, Phrase("explain.one_high_month" if high else "explain.not_in_alert", level=shown)]


def _rate_figure(rate: float) -> str:
    return np.format_float_positional(rate, 3, fractional=False, trim="-")
