"""The charts of life and of the removal rate. Most offer a choice of component."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from xlsparing.checks.prose import counted
from xlsparing.models.arrays import Floats
from xlsparing.models.reliability.alert_levels import WINDOW
from xlsparing.models.reliability.censoring import observed_cumulative_hazard
from xlsparing.models.reliability.control_chart import ControlLimits, control_limits
from xlsparing.models.reliability.weibull import WeibullFit
from xlsparing.studies.alerts.analysis.life_data import LifeData
from xlsparing.studies.alerts.analysis.removal_rates import RemovalRates
from xlsparing.studies.framework.report import WHOLE, Chart, Series

_DAY_ZERO = np.datetime64("1899-12-30")
MONTH_AND_YEAR = "mmm yy"
MAX_PLOTTED = 150
_MARGIN = 1.1
_HAZARDS = (1e-9, 1e3)


def control_chart(samples: Sequence[LifeData]) -> Chart:
    """The paper's chart, for whichever of these samples is chosen. Each must have failures."""
    drawn = {
        f"{sample.component.name}, {sample.measure}": _control_series(
            sample.times, sample.limits, sample.component.tbo[sample.measure]
        )
        for sample in samples
    }
    choices = dict(zip(drawn, _with_the_same_series(list(drawn.values())), strict=True))
    measures = " or ".join(dict.fromkeys(sample.measure for sample in samples))
    return replace(_axes("Time to failure, with its control limits", measures), choices=choices)


def plain_control_chart(title: str, times: Floats, measure: str) -> Chart:
    """The paper's chart of one set of times."""
    (series,) = _with_the_same_series([_control_series(times, control_limits(times), math.nan)])
    return replace(_axes(title, measure), series=series)


def lacks_a_series(chart: Chart) -> bool:
    """Whether the legend names something that one of the choices does not show."""
    return any(series.y[0] < 0 for choice in chart.choices.values() for series in choice)


def _axes(title: str, measure: str) -> Chart:
    y_title = f"{measure.capitalize()} at failure"
    return Chart(title, "Failures, oldest first", y_title, y_format=WHOLE, y_low=0)


def _control_series(times: Floats, limits: ControlLimits, tbo: float) -> list[Series]:
    """Blue limits, a green mean and an orange alert line, as in the paper's Figure 4.

    A series that these times do not have is empty.
    """
    order = np.arange(1.0, len(times) + 1)
    outside = limits.below(times) | limits.above(times)

    def line(level: float) -> tuple[list[float], list[float]]:
        return ([0, len(times) + 1], [level, level]) if level > 0 else ([], [])

    return [
        Series("Failure", order[~outside], times[~outside], "points", "navy"),
        Series("Outside the limits", order[outside], times[outside], "points", "red"),
        Series("UCL", *line(limits.ucl), "line", "blue"),
        Series("LCL", *line(limits.lcl), "line", "blue"),
        Series("Mean", *line(limits.mean), "line", "green"),
        Series("Alert line", *line(limits.alert), "line", "orange"),
        Series("TBO", *line(tbo), "dashes", "grey"),
    ]


def _with_the_same_series(choices: list[list[Series]]) -> list[list[Series]]:
    """A series that no choice has is dropped. One that only some lack goes below their axis."""
    used = {series.name for choice in choices for series in choice if len(series.y)}

    def filled(choice: list[Series]) -> list[Series]:
        unseen = -max(level for series in choice for level in series.y) or -1.0
        first = next(float(series.x[0]) for series in choice if len(series.y))
        return [
            series if len(series.y) else replace(series, x=[first], y=[unseen])
            for series in choice
            if series.name in used
        ]

    return list(map(filled, choices))


def probability_plot(samples: Sequence[LifeData]) -> Chart:
    """Weibull paper, for whichever of these samples is chosen. Each must have a fit."""
    choices = {
        f"{sample.component.name}, {sample.measure}": _probability_series(sample, sample.fit)
        for sample in samples
        if sample.fit
    }
    youngest = min(min(choice[0].x) for choice in choices.values())
    measures = " or ".join(dict.fromkeys(sample.measure for sample in samples))
    return Chart(
        "Weibull probability plot, with 95% bounds",
        f"Age in {measures}",
        "−ln(1 − share failed)",
        x_format="General",
        choices=choices,
        log_from=10.0 ** math.floor(math.log10(float(youngest))),
    )


def _probability_series(sample: LifeData, fit: WeibullFit) -> list[Series]:
    lives = sample.record.lives(sample.life.truncated)
    ages, hazard = observed_cumulative_hazard(lives)
    # No unit was watched before the first age of entry, so the points start from the fit there.
    hazard += fit.cumulative_hazard_between(np.zeros(1), lives.entry.min(keepdims=True))
    # Points are thinned evenly along the axis, which keeps all the early ones.
    shown = np.unique(
        np.searchsorted(ages, np.geomspace(ages[0], ages[-1], MAX_PLOTTED)).clip(max=len(ages) - 1)
    )
    shown = shown if len(ages) > MAX_PLOTTED else np.arange(len(ages))
    line = np.geomspace(ages[0] / _MARGIN, ages[-1] * _MARGIN, 24)
    low, high = (bound.clip(*_HAZARDS) for bound in fit.cumulative_hazard_bounds(line))
    return [
        Series("Failures", ages[shown], hazard[shown], "points", "navy"),
        Series(
            "Weibull fit",
            line,
            fit.cumulative_hazard_between(0 * line, line).clip(*_HAZARDS),
            "line",
            "green",
        ),
        Series("Low bound", line, low, "dashes", "blue"),
        Series("High bound", line, high, "dashes", "blue"),
        Series("10% failed", line[[0, -1]], [-math.log(0.9)] * 2, "dashes", "orange"),
        Series("63.2% failed", line[[0, -1]], [1.0, 1.0], "dashes", "grey"),
    ]


def forecast_chart(components: pd.DataFrame, months: int) -> Chart:
    """Each component's expected failures, beside last year's if the two can be compared."""
    names = components["name"].tolist()
    series = [Series("Expected", names, components["expected"].to_numpy(float), "bars")]
    if months == 12 and components["last_year"].notna().all():
        last_year = components["last_year"].to_numpy(float)
        series.insert(0, Series("Last year", names, last_year, "bars", "grey"))
    title = f"Failures expected in the next {counted(months, 'month')}"
    return Chart(title, "", "Unscheduled removals", series, y_low=0)


def rate_chart(rates: dict[str, RemovalRates]) -> Chart:
    """Removals by month against their alert level, for whichever component is chosen."""
    units = " or ".join(sorted({each.per for each in rates.values()}))
    drawn = _with_the_same_series([_rate_series(each) for each in rates.values()])
    return Chart(
        "Unscheduled removal rate, with its alert level",
        "Month ending",
        f"Removals per {units}",
        x_format=MONTH_AND_YEAR,
        y_low=0,
        choices=dict(zip(rates, drawn, strict=True)),
    )


def small_rate_chart(name: str, rates: RemovalRates) -> Chart:
    """The three-month rate of one line of the report, against its alert level."""
    series = [each for each in _rate_series(rates)[1:] if len(each.y)]
    return Chart(name, "", "", series, x_format=MONTH_AND_YEAR, y_low=0, small=True)


def _rate_series(rates: RemovalRates) -> list[Series]:
    days, level = (rates.ends - _DAY_ZERO).astype(float), rates.levels.level_3
    over_3, known, red = rates.over(WINDOW), np.isfinite(level), rates.levels.in_alert
    return [
        Series("One month", days, rates.over(1), "points", "grey"),
        Series("Three months", days, over_3, "line", "navy"),
        Series("Alert level", days[known], level[known], "dashes", "orange"),
        Series("In alert", days[red], over_3[red], "points", "red"),
    ]
