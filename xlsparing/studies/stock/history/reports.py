"""The sheets that a history adds to a stock study: its back-test, and each part's forecast."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from xlsparing.checks import Check, InputError, Phrase
from xlsparing.checks.prose import counted
from xlsparing.models.arrays import Floats, Ints
from xlsparing.models.demand.backtest import MODELS, Backtest
from xlsparing.models.demand.distribution import MAX_PIPELINE, MAX_VMR, spares_for
from xlsparing.studies.framework.report import (
    PERCENT,
    TWO_PLACES,
    WHOLE,
    Chart,
    Colour,
    ColumnFormat,
    Listing,
    Report,
    Section,
    Series,
    Text,
)
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.stock.history.read import CHART_PART, HistoryDemand
from xlsparing.tables.table import Table

TARGETS = (0.7, 0.8, 0.9, 0.95, 0.98, 0.99)
MAX_CALIBRATED = 10_000
MAX_CHARTED = 50
MAX_PERIODS_CHARTED = 120
RANGE = (0.05, 0.95)

_COLOURS: dict[str, Colour] = {"poisson": "orange", "history": "green", "forecast": "blue"}
_COLUMNS = (
    ColumnFormat("model", "Demand model"),
    ColumnFormat("said", "Protection said", PERCENT),
    ColumnFormat("held", "Protection held", PERCENT),
    ColumnFormat("ebo_promised", "Backorders promised", TWO_PLACES),
    ColumnFormat("ebo_actual", "Backorders had", TWO_PLACES),
    ColumnFormat("value", "Value of the stock", WHOLE),
    ColumnFormat("verdict", "Verdict"),
)


def backtest_report(
    trial: Backtest,
    figures: pd.DataFrame,
    said: Sequence[Text],
    model: str,
    unit: str,
    replanned: bool,
) -> Report:
    """The "Back-test" sheet: what is `said` of the `model` in use, then every model's figures."""
    shown = figures.assign(
        model=[f"{each} (in use)" if each == model else each for each in figures["model"]],
        verdict=np.where(figures["contradicted"], "Contradicted", "Not contradicted"),
    )
    stock = "a plan made as this one was" if replanned else "that same stock"
    method = (
        f"Each model saw only the first {counted(trial.fitted_periods, unit)}, and was tried on "
        f"every lead time within the last {trial.tested_periods:,}. Protection is the share of "
        "lead times with no shortage, with each part stocked to a protection level. Whole units "
        f"make the level said higher than the target. The backorders are those of {stock}."
    )
    columns = [each for each in _COLUMNS if each.name != "value" or figures["value"].any()]
    sections: list[Section] = [
        *said,
        Listing(shown, columns),
        Text(method),
        _calibration(trial),
        Text(
            "A model that keeps its promises lies on the dashed line. Below it, stock runs short."
        ),
    ]
    return Report(
        "Back-test", "What each model promised, and what happened", sections, role="working"
    )


def _calibration(trial: Backtest) -> Chart:
    trial, series, lowest, least_said = trial.subsample(MAX_CALIBRATED), [], 0.9, 0.9
    for model in MODELS:
        scores = [trial.level(model, trial.stock(model, target)) for target in TARGETS]
        said, held = [each.promised for each in scores], [each.actual for each in scores]
        series.append(Series(model, said, held, "line", _COLOURS[model]))
        lowest, least_said = min(lowest, *said, *held), min(least_said, *said)
    return Chart(
        "Protection said and held, at targets from 70% to 99%",
        "Said",
        "Held",
        [Series("Held as said", [least_said, 1], [least_said, 1], "dashes", "grey"), *series],
        x_format="0%",
        y_format="0%",
        y_low=float(np.floor(20 * lowest) / 20),
        y_high=1,
    )


def forecast_report(
    table: Table, settings: Settings, history: HistoryDemand
) -> Callable[[], list[Report]]:
    """What draws the "Forecast" sheet. A part to chart that has no history is refused at once."""
    recorded = np.asarray(~np.isnan(history.values).all(axis=1))
    wanted = settings.text(CHART_PART.name)
    chosen = recorded & (table.texts("part") == wanted)
    if wanted and not chosen.any():
        place = settings.place(CHART_PART.name)
        raise InputError(Check.error("stock.chart_part_has_no_history", place, part=wanted))

    def draw() -> list[Report]:
        value = np.nan_to_num(history.per_period * table.numbers("price"))
        order = np.lexsort((-history.per_period, -value, ~chosen))
        rows = order[recorded[order]][:MAX_CHARTED]
        others = None
        if recorded.sum() > len(rows):
            number = "its number" if settings.place(CHART_PART.name).cell else "NUMBER"
            cure = settings.change(CHART_PART.name, number)
            others = Phrase("stock.chart_another_part", parts=len(rows), cure=cure)
        about = Phrase(
            "stock.forecast_chart",
            model=history.model,
            unit=history.unit,
            share=RANGE[1] - RANGE[0],
            others=others,
        )
        if not len(rows):
            return []
        sections: list[Section] = [Text(about), _forecast_chart(table, history, rows)]
        return [Report("Forecast", "A part's history and forecast", sections, role="working")]

    return draw


def _forecast_chart(table: Table, history: HistoryDemand, rows: Ints) -> Chart:
    span = history.values.shape[1]
    ahead = np.arange(span + 1, span + min(max(span // 4, 3), 12) + 1, dtype=np.float64)
    mean, vmr = np.array(history.outlook(rows, len(ahead))).transpose(1, 2, 0)
    low, high = (spares_for(mean.clip(0, MAX_PIPELINE), end, vmr.clip(1, MAX_VMR)) for end in RANGE)
    names = table.texts("part")[rows]
    if "site" in table:
        names = names + " at " + table.texts("site")[rows]
    choices = {
        str(name): [
            _past(history.values[row]),
            Series("Forecast", ahead, mean[at], "line", "orange"),
            Series("High", ahead, high[at].astype(float), "dashes", "red"),
            Series("Low", ahead, low[at].astype(float), "dashes", "grey"),
        ]
        for at, (name, row) in enumerate(zip(names, rows, strict=True))
    }
    first = table.history.periods[0] if table.history else "the first"
    axis = f"{history.unit.capitalize()}, counting {first} as 1"
    return Chart(f"Demand a {history.unit}", axis, "Units", y_low=0, choices=choices)


def _past(values: Floats) -> Series:
    recorded = np.flatnonzero(~np.isnan(values))[-MAX_PERIODS_CHARTED:]
    return Series("History", (recorded + 1).astype(float), values[recorded])
