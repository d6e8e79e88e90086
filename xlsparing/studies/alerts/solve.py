"""Analyses each component, and gathers the alerts study's result."""

import math
from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np
import pandas as pd

from xlsparing import progress
from xlsparing.studies.alerts.analysis.advice import components_table
from xlsparing.studies.alerts.analysis.component import ComponentAnalysis, analyse_component
from xlsparing.studies.alerts.analysis.data_checks import check_data, find_cautions
from xlsparing.studies.alerts.analysis.demand import demand_table
from xlsparing.studies.alerts.analysis.forecast import backtest_summary, backtest_table
from xlsparing.studies.alerts.analysis.life_data import limits_table, outside_table
from xlsparing.studies.alerts.analysis.rate_checks import check_rates
from xlsparing.studies.alerts.analysis.reliability_report import reliability_report
from xlsparing.studies.alerts.analysis.removal_rates import RATE_COLUMNS, rate_columns
from xlsparing.studies.alerts.analysis.rogues import rogues_table
from xlsparing.studies.alerts.analysis.spares import monthly_columns
from xlsparing.studies.alerts.analysis.watch_list import watch_columns
from xlsparing.studies.alerts.explain import explain_row
from xlsparing.studies.alerts.inputs.calendar import Calendar
from xlsparing.studies.alerts.inputs.component_attributes import KEY
from xlsparing.studies.alerts.read import read_fleet
from xlsparing.studies.alerts.reports.sheets import draw
from xlsparing.studies.alerts.sentences import answer
from xlsparing.studies.framework.study import Inputs, Result

_TOTALLED = ["installed", "red", "yellow", "past_tbo", "expected", "last_year", "short"]


def solve(inputs: Inputs) -> Result:
    """Limits, watch list, forecast, spares and removal rates for every component."""
    fleet = read_fleet(inputs)
    components, calendar = fleet.components, fleet.calendar
    analyses = []
    for done, component in enumerate(components):
        progress.report("Fitting lives", done / len(components))
        analyses.append(analyse_component(component, fleet, inputs.settings))
    report = reliability_report(analyses, fleet.past, inputs.settings)
    tables = _tables(analyses, calendar) | report.tables()
    if report.components and not tables["limits"]["n"].any():  # a terminal shows the first table
        tables = {"report": tables["report"], **tables}
    checks = [
        *fleet.checks,
        *check_data(analyses, fleet.tables, inputs.settings),
        *check_rates(analyses, fleet),
        *find_cautions(analyses, fleet.tables["removals"]),
    ]
    checks.sort(key=lambda check: bool(check.cell))  # or the few about the whole run are buried
    sentences = answer(tables, analyses, report, inputs.settings)
    return Result(
        "alerts",
        _summary(tables, calendar),
        tables,
        [*fleet.date_checks, *checks],
        sentences,
        lambda: draw(analyses, tables, report, sentences),
        explain=partial(explain_row, analyses, report),
    )


def _tables(analyses: Sequence[ComponentAnalysis], calendar: Calendar) -> dict[str, pd.DataFrame]:
    samples = [sample for analysis in analyses for sample in analysis.samples]
    components = components_table(analyses)
    rates = [rate_columns(each.component, each.rates) for each in analyses if each.rates]
    groups = components.assign(components=1).groupby(["aircraft_type", "ata"], as_index=False)
    return {
        "limits": limits_table(samples),
        "outside": outside_table(samples),
        "watch": _watch_table(analyses, calendar),
        "components": components,
        "groups": groups[["components", *_TOTALLED]].sum(min_count=1),
        "spares": _stacked(
            [monthly_columns(a.component, a.forecast, a.spares, calendar) for a in analyses]
        ),
        "rates": _stacked(rates) if rates else pd.DataFrame(columns=RATE_COLUMNS),
        "backtest": backtest_table([a.forecast for a in analyses if a.forecast], calendar),
        "rogues": rogues_table([unit for analysis in analyses for unit in analysis.rogues]),
        "demand": demand_table(analyses),
    }


def _watch_table(analyses: Sequence[ComponentAnalysis], calendar: Calendar) -> pd.DataFrame:
    """The highest risk first. Components whose ranking has no skill go last, oldest first."""
    watch = _stacked([watch_columns(analysis.watch, calendar) for analysis in analyses])
    no_skill = np.repeat(
        [a.skill[1] is False for a in analyses], [len(a.watch.units) for a in analyses]
    )
    keys = watch[["risk", "due_date", "age", "age_cycles"]].assign(last=no_skill)
    keys.loc[no_skill, ["risk", "due_date"]] = None
    order = ["last", "risk", "due_date", "age", "age_cycles"]
    watch = watch.loc[keys.sort_values(order, ascending=[True, False, True, False, False]).index]
    if (watch["tbo_status"] == "").all():
        watch = watch.drop(columns=watch.filter(like="tbo_month_").columns)
    ranks = {
        "rank": np.arange(1, len(watch) + 1),
        "component_rank": watch.groupby(KEY).cumcount() + 1,
    }
    return pd.concat([pd.DataFrame(ranks, watch.index), watch], axis=1).reset_index(drop=True)


def _stacked(parts: Sequence[Mapping[str, np.ndarray]]) -> pd.DataFrame:
    return pd.DataFrame({name: np.concatenate([part[name] for part in parts]) for name in parts[0]})


def _summary(tables: Mapping[str, pd.DataFrame], calendar: Calendar) -> dict[str, object]:
    totals = {name: tables["components"][name].sum(min_count=1) for name in _TOTALLED}
    counts = {name: None if math.isnan(total) else round(total) for name, total in totals.items()}
    return {
        "as_of": str(calendar.as_of),
        "horizon_months": calendar.horizon,
        "components": len(tables["components"]),
        **counts,
        "expected": None if counts["expected"] is None else float(totals["expected"]),
        "overhauls": int(tables["components"]["overhauls"].sum()),
        "in_alert": int((tables["report"]["status"] == "RED").sum()),
        "backtest": backtest_summary(tables["backtest"]),
    }
