"""Demand from a table's history, for every study that takes one, with what to say about it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from xlsparing.checks import (
    ChangeSetting,
    Check,
    Phrase,
    raise_errors,
)
from xlsparing.models.arrays import Bools, Floats, Ints
from xlsparing.models.demand.backtest import MIN_FITTED, MODELS, Backtest, backtest, holdout_periods
from xlsparing.models.demand.contradiction import retest
from xlsparing.models.demand.distribution import MAX_VMR
from xlsparing.models.demand.forecast import Forecast, fit_forecast, mean_flying
from xlsparing.models.demand.history import (
    MAX_IN_A_PERIOD,
    DemandStats,
    blank_means_none,
    contradicts_poisson,
    demand_stats,
    predict,
)
from xlsparing.studies.stock.history.faults import check_history_faults, check_outliers
from xlsparing.studies.stock.history.flying import Flying
from xlsparing.studies.stock.history.total import check_forecast_total
from xlsparing.studies.stock.places import at_first, history_place
from xlsparing.tables.fields import Field, TimeUnit
from xlsparing.tables.headings.mapping import BLANKS_AS_ZERO, BLANKS_UNRECORDED
from xlsparing.tables.history.series import NEWEST_FIRST, OLDEST_FIRST
from xlsparing.tables.table import History, Table

_LEAST_CHANGE_BY_ORDER = 0.05  # of the forecast, added up over the parts
DEMAND = Field(
    "demand",
    "Demand model",
    "choice",
    hint="For parts with a demand history. poisson uses only the mean, as the papers do. history "
    "adds each part's own variability and the uncertainty of its mean. forecast learns from the "
    "whole list, and keeps its promises best.",
    default="poisson",
    choices=MODELS,
    advanced=True,
)
CHART_PART = Field(
    "chart_part",
    "Part to chart",
    "text",
    "A part to show first on the Forecast sheet, if its list of parts lacks it.",
    advanced=True,
)
PER_YEAR: Mapping[TimeUnit | None, int] = {"day": 365, "week": 52, "month": 12, "quarter": 4}
MIN_EVIDENCE = 200  # with fewer demands to learn from, a forecast owes much to its priors


@dataclass(frozen=True, eq=False)
class HistoryDemand:
    """Each row's demand over its horizon, and what is needed to test and to chart the model.

    `outlook` gives some rows' mean and vmr in each of so many periods to come.
    """

    mean: Floats
    vmr: Floats
    per_period: Floats
    checks: list[Check]
    model: str
    unit: str
    periods_a_year: int | None
    values: Floats
    blended: Bools  # with a maker's rate
    target: Floats
    trial: Backtest | None
    retest: Callable[[], Backtest | None]
    flying: Flying | None
    excluded: Bools | None
    outlook: Callable[[Ints, int], list[tuple[Floats, Floats]]]


def read_history(
    table: Table,
    periods: Floats,
    demand: str,
    target: float | Floats = 0.95,
    flying: Flying | None = None,
    makers_rate: Floats | None = None,
    excluded: Bools | None = None,
    price: Floats | None = None,
) -> HistoryDemand:
    """Demand over the next `periods` of the history's own periods, by the `demand` setting.

    A row whose `periods` is NaN does not use its history: its mean is NaN, and nothing is said
    of it. The back-test is of stocking every part to `target`. Only the forecast reads `flying`,
    and `makers_rate`, which is for a flying hour if there is `flying`, and otherwise a period.
    The `excluded` cells count as not recorded. The forecast learns from any `price` too.
    """
    history = table.history
    if history is None:
        raise ValueError(f"The table on {table.sheet} has no history.")
    used = ~np.isnan(periods)
    values, checks = _settle_blanks(history, table, used)
    if excluded is not None:
        values[excluded] = np.nan
    raise_errors(_check_quantities(table, values))
    seen, flown = demand_stats(values), flying.past if flying else None
    forecast = fit_forecast(values, flown, makers_rate, price) if demand == "forecast" else None

    def law(ahead: Floats, planned: Floats | None) -> tuple[Floats, Floats]:
        if forecast:
            return forecast.predict(ahead, planned)
        return predict(seen, ahead, lumpy=demand == "history")

    def outlook(rows: Ints, count: int) -> list[tuple[Floats, Floats]]:
        plan = [flying.planned[: n + 1][-1] if flying else None for n in range(count)]
        laws = {each: law(np.ones(len(used)), each) for each in set(plan)}
        return [(history.growth * laws[each][0][rows], laws[each][1][rows]) for each in plan]

    horizon = np.nan_to_num(periods)
    planned = mean_flying(flying.planned, horizon) if flying else None
    mean, vmr = law(periods, planned)
    checks += _check_thin_histories(table, seen, used, demand)
    unit, a_year = history.unit or "period", PER_YEAR.get(history.unit)
    checks += check_history_faults(table, values, flown, a_year)
    if forecast:
        checks += _check_forecast(table, forecast, seen)
        checks += check_outliers(table, values, forecast.outliers)
        if history.assumed_oldest:
            backwards = fit_forecast(values[:, ::-1], flown, makers_rate, price)
            checks += _ask_order(table, mean[used], backwards.predict(periods, planned)[0][used])
        cure = ChangeSetting(DEMAND.name, DEMAND.heading, "history")
        if total := check_forecast_total(forecast, values, unit, a_year, flown, planned, cure=cure):
            checks.append(total.at(history_place(table)))
    checks += table.at_each(
        "part", vmr > MAX_VMR, Check.warning("stock.variance_capped", most=MAX_VMR)
    )
    held_back = holdout_periods(values.shape[1], a_year)
    trial = backtest(values, horizon, held_back, flown, makers_rate, price)
    if used.any():
        checks += _check_poisson(table, seen) if demand == "poisson" else []
        notes = _check_backtest(horizon, trial, int(used.sum()))
        checks += [note.at(history_place(table)) for note in notes]
    return HistoryDemand(
        mean=mean,
        vmr=np.minimum(vmr, MAX_VMR),
        per_period=law(np.ones(len(used)), planned)[0],
        checks=checks,
        model=demand,
        unit=unit,
        periods_a_year=a_year,
        values=values,
        blended=~np.isnan(forecast.makers_rate) if forecast else np.zeros_like(used),
        target=np.broadcast_to(target, used.shape),
        trial=trial,
        retest=lambda: trial and retest(values, trial, flown, makers_rate, price),
        flying=flying,
        excluded=excluded,
        outlook=outlook,
    )


def _ask_order(table: Table, forwards: Floats, backwards: Floats) -> list[Check]:
    """The question which period is the latest, if the forecast hangs on it."""
    assert table.history
    moved, whole = np.nansum(abs(backwards - forwards)), np.nansum(forwards)
    if not whole or moved <= _LEAST_CHANGE_BY_ORDER * whole:
        return []
    question = Check.warning(
        "vendors.order_of_periods",
        history_place(table),
        first=table.history.assumed_oldest,
        change=float(moved / whole),
        remedy=NEWEST_FIRST,
        proposal=[OLDEST_FIRST],
    )
    return [question.beside_answer()]


def _settle_blanks(history: History, table: Table, used: Bools) -> tuple[Floats, list[Check]]:
    values = np.where(used[:, None], history.values, np.nan)
    blank = np.isnan(values) & used[:, None]
    if not blank.any() or history.blanks_unrecorded:
        return values, []
    if blank_means_none(values):
        to_come = np.isnan(values[:, -1]).all()
        warning = Check.warning(
            "stock.blanks_to_come_as_zero" if to_come else "stock.blanks_as_zero",
            history_place(table),
            cells=int(blank.sum()),
            proposal=[] if to_come else [BLANKS_AS_ZERO],
        )
        return np.where(blank, 0.0, values), [warning.beside_answer() if to_come else warning]
    gaps = np.asarray(blank.any(axis=1) & ~blank.all(axis=1))
    if not gaps.any():
        return values, []
    means = np.nanmean(values[gaps], axis=1).sum(), np.nan_to_num(values[gaps]).mean(axis=1).sum()
    effect = (
        Phrase("stock.zeros_would_lower", share=float(1 - means[1] / means[0]))
        if means[0]
        else None
    )
    warning = Check.warning(
        "stock.blanks_left_out",
        parts=int(gaps.sum()),
        cure=BLANKS_AS_ZERO,
        effect=effect,
        proposal=[BLANKS_UNRECORDED],
    )
    first = at_first(table, "part", gaps, warning).beside_answer()
    return values, [first, *table.at_each("part", gaps, Check.note("stock.history_has_blanks"))]


def _check_quantities(table: Table, values: Floats) -> list[Check]:
    absurd = np.asarray((values > MAX_IN_A_PERIOD).any(axis=1))
    return table.at_each("part", absurd, Check.error("stock.absurd_demand", most=MAX_IN_A_PERIOD))


def _check_thin_histories(table: Table, seen: DemandStats, used: Bools, demand: str) -> list[Check]:
    blank = used & (seen.periods == 0)
    idle = (seen.periods > 0) & (seen.mean == 0) & (demand != "forecast")
    short = (seen.mean > 0) & (seen.periods < MIN_FITTED) & (demand == "history")
    return [
        *table.at_each("part", blank, Check.warning("stock.blank_history")),
        *table.at_each("part", idle, Check.note("stock.no_demand_in_history")),
        *table.at_each("part", short, Check.warning("stock.short_history", fewest=MIN_FITTED)),
    ]


def _check_forecast(table: Table, forecast: Forecast, seen: DemandStats) -> list[Check]:
    checks, blended = [], ~np.isnan(forecast.makers_rate) & (seen.periods > 0)
    if forecast.evidence < MIN_EVIDENCE:
        note = Check.note("stock.little_evidence", history_place(table), demands=forecast.evidence)
        checks.append(note.beside_answer())
    if blended.any():
        heading, own = table.spec.field("mtbr").heading, np.median(forecast.credibility()[blended])
        note = Check.note(
            "stock.forecast_blended", parts=int(blended.sum()), heading=heading, weight=float(own)
        )
        checks.append(at_first(table, "mtbr", blended, note))
    limited = any(each.name == "maximum" for each in table.spec.fields)
    cure = Phrase("stock.give_no_stock" if limited else "stock.take_off_the_list")
    if (idle := (seen.periods > 0) & (seen.mean == 0) & ~blended).any():
        note = Check.note("stock.idle_parts_forecast", parts=int(idle.sum()), cure=cure)
        checks.append(at_first(table, "part", idle, note))
    return checks


def _check_poisson(table: Table, seen: DemandStats) -> list[Check]:
    lumpy = contradicts_poisson(seen)
    if not lumpy.any():
        return []
    warning = Check.warning(
        "stock.not_poisson",
        history_place(table),
        lumpy=int(lumpy.sum()),
        parts=int((seen.mean > 0).sum()),
        vmr=float(np.median(seen.vmr[lumpy])),
    )
    return [warning]


def _check_backtest(horizon: Floats, trial: Backtest | None, parts: int) -> list[Check]:
    if trial is None:
        return [Check.note("stock.no_backtest", fewest=MIN_FITTED)]
    notes = []
    if left_out := max(parts - int(trial.tested.sum()), 0):
        notes.append(
            Check.note(
                "stock.backtest_leaves_out", left_out=left_out, parts=parts, fewest=MIN_FITTED
            )
        )
    if (np.abs(horizon - horizon.round()) > 1e-9).any():
        notes.append(Check.note("stock.backtest_rounds_up"))
    return notes
