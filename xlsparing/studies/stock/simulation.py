"""The Simulate button: a plan's predicted figures beside those of an event simulation."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from xlsparing.checks import Check, Phrase, Words
from xlsparing.models.arrays import Floats, Ints
from xlsparing.models.network.structure import Network
from xlsparing.models.simulation.comparison import (
    BY_BASE,
    BY_PART,
    WHOLE_FLEET,
    Compared,
    Predicted,
    compare,
    missed_measures,
)
from xlsparing.models.simulation.deferral import Deferral
from xlsparing.models.simulation.experiment import (
    RUNS,
    Experiment,
    simulate,
)
from xlsparing.models.simulation.practices import Practices
from xlsparing.models.simulation.repair_times import LAWS, RepairTimes
from xlsparing.studies.framework.report import (
    FINE_PERCENT,
    FOUR_PLACES,
    ColumnFormat,
    Listing,
    Report,
    Section,
    Text,
)
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.framework.study import Result
from xlsparing.tables.bounds import Bounds
from xlsparing.tables.fields import Field

SETTINGS = (
    Field(
        "simulate",
        "Simulate",
        "flag",
        "Yes checks the plan by simulation, as the Simulate button does.",
        default=False,
    ),
    Field(
        "repair_times",
        "Simulated repair times",
        "choice",
        "How repair times vary about their mean: exponential, fixed or lognormal.",
        default=LAWS[0],
        choices=LAWS,
        advanced=True,
    ),
    Field(
        "repair_spread",
        "Lognormal spread",
        hint="Standard deviation of a lognormal repair time over its mean, such as 0.5.",
        default=RepairTimes.spread,
        bounds=Bounds(0, 2, open_low=True),
        advanced=True,
    ),
    Field(
        "simulated_removals",
        "Removals to simulate",
        hint="Four times as many halve the confidence intervals, and take four times as long.",
        default=Experiment.removals,
        bounds=Bounds(1e3, 1e8, whole=True),
        number_format="#,##0",
        advanced=True,
    ),
    Field(
        "seed",
        "Simulation seed",
        hint="Any whole number. The same seed gives the same simulation.",
        default=Experiment.seed,
        bounds=Bounds(0, 2**32, whole=True),
        number_format="0",
        advanced=True,
    ),
)

SHEET = "Simulation"
FEW_SHORTAGES = 200
_NEARLY_ALL = 0.999  # an availability that needs more digits

MEASURES = {
    "ebo": ("Backorders", FOUR_PLACES),
    "fill_rate": ("Fill rate", FINE_PERCENT),
    "availability": ("Availability", FINE_PERCENT),
    "availability_cannibalised": ("Availability if cannibalised", FINE_PERCENT),
}
OVERALL = {
    "measure": "Measure",
    "predicted": "Predicted",
    "simulated": "Simulated",
    "low": "95% low",
    "high": "95% high",
    "difference": "Predicted less simulated",
    "within": "In the interval",
}


@dataclass(frozen=True, eq=False)
class Simulated:
    """What a simulation adds to a study's result."""

    summary: Mapping[str, object]
    tables: Mapping[str, pd.DataFrame]
    checks: Sequence[Check]
    sentence: str
    method: str

    def added_to(
        self, result: Result, draw: Callable[[Sequence[Words]], Sequence[Report]]
    ) -> Result:
        """The result with this simulation. `draw` makes the study's own sheets from an answer."""
        answer = [*result.sentences, self.sentence]
        return replace(
            result,
            summary={**result.summary, "simulation": self.summary},
            tables={**result.tables, **self.tables},
            checks=[*result.checks, *self.checks],
            sentences=answer,
            reports=lambda: [*draw(answer), self.report()],
        )

    def report(self) -> Report:
        """The "Simulation" sheet."""
        overall = self.tables["simulation"]
        measures = [MEASURES[measure] for measure in overall["measure"]]
        shown = overall.assign(
            measure=[heading for heading, _ in measures],
            within=np.where(overall["within"], "Yes", "No"),
        )
        columns = [ColumnFormat(name, heading) for name, heading in OVERALL.items()]
        sections: list[Section] = [Text(self.sentence, "lead")]
        sections += [Text(c.phrase, "caution") for c in self.checks]
        sections.append(Text(self.method))
        digits = [
            "0.0000%" if each == FINE_PERCENT and _NEARLY_ALL <= predicted < 1 else each
            for (_, each), predicted in zip(measures, overall["predicted"], strict=True)
        ]
        sections.append(Listing(shown, columns, "The whole fleet", digits))
        for name, key, title in (("bases", "site", "Base"), ("parts", "part", "Part")):
            if (frame := self.tables.get(f"simulation_{name}")) is not None:
                columns = [ColumnFormat(key, title), *_shown(frame)]
                sections.append(Listing(frame, columns, f"By {title.lower()}"))
        return Report(SHEET, "The plan, simulated", sections)


def simulate_network(
    settings: Settings,
    network: Network,
    stock: Ints,
    predicted: Predicted,
    units: NDArray[np.object_],
    bases: Sequence[str],
    aircraft: Floats | None,
    deferral: Deferral | None = None,
    practices: Practices | None = None,
) -> Simulated:
    """Simulate `stock` in a network whose line-replaceable units and bases have these names."""
    experiment = Experiment(
        RepairTimes(settings.text("repair_times"), settings.number("repair_spread")),
        settings.number("simulated_removals"),
        int(settings.number("seed")),
    )
    observed = simulate(network, stock, experiment, aircraft, deferral, practices)
    by_part, by_base, fleet = (
        compare(network, predicted, observed, aircraft, over)
        for over in (BY_PART, BY_BASE, WHOLE_FLEET)
    )
    overall = _overall(fleet)
    tables = {"simulation": overall, "simulation_parts": _frame("part", units, by_part)}
    if bases:
        tables["simulation_bases"] = _frame("site", bases, by_base)
    checks = _check_predictions(fleet)
    borrows = practices is not None and not np.isnan(practices.loan_time).all()
    if not bases and not borrows and "ebo" in missed_measures(fleet):
        checks = [Check.warning("stock.simulation_unlucky")]
    short = float((observed.removals - observed.filled).sum())
    if short < FEW_SHORTAGES and network.removals.any():
        place = settings.place("simulated_removals")
        checks.append(Check.warning("stock.few_simulated_shortages", place, shortages=short))
    if (network.vmr[network.units] > 1).any():
        checks.append(Check.note("stock.simulated_in_batches"))
    if deferral and bases:
        checks.append(Check.note("stock.simulated_with_grace"))
    method = (
        f"{RUNS} independent runs measured {observed.removals.sum():,.0f} removals after warming "
        f"up, with {experiment.repairs.law} repair times and seed {experiment.seed}. The intervals "
        "are 95% confidence intervals: even an exact prediction falls outside one in twenty."
    )
    summary = {
        name: float(value)
        for name, value in _columns(fleet).items()
        if name.startswith("simulated") and np.isfinite(value)
    }
    return Simulated(summary, tables, checks, _sentence(fleet), method)


def _columns(comparison: Compared) -> dict[str, Floats]:
    columns = {}
    for measure, (predicted, simulated) in comparison.items():
        columns[f"predicted_{measure}"] = predicted
        columns[f"simulated_{measure}"] = simulated.value
        columns[f"simulated_{measure}_low"] = simulated.low
        columns[f"simulated_{measure}_high"] = simulated.high
    return columns


def _frame(
    key: str, names: Sequence[str] | NDArray[np.object_], comparison: Compared
) -> pd.DataFrame:
    return pd.DataFrame({key: names, **_columns(comparison)})


def _shown(frame: pd.DataFrame) -> list[ColumnFormat]:
    return [
        ColumnFormat(name, heading, number_format)
        for measure, (label, number_format) in MEASURES.items()
        for name, heading in (
            (f"predicted_{measure}", f"{label} predicted"),
            (f"simulated_{measure}", f"{label} simulated"),
            (f"simulated_{measure}_low", "95% low"),
            (f"simulated_{measure}_high", "95% high"),
        )
        if name in frame
    ]


def _overall(fleet: Compared) -> pd.DataFrame:
    rows = [
        (measure, float(predicted), float(found.value), float(found.low), float(found.high))
        for measure, (predicted, found) in fleet.items()
    ]
    frame = pd.DataFrame(rows, columns=["measure", "predicted", "simulated", "low", "high"])
    return frame.dropna().assign(
        difference=lambda seen: seen["predicted"] - seen["simulated"],
        within=lambda seen: seen["predicted"].between(seen["low"] - 1e-9, seen["high"] + 1e-9),
    )


def _sentence(fleet: Compared) -> str:
    predicted, found = fleet["ebo"]
    form = ",.3f" if predicted >= 0.01 else ",.5f"
    sentence = (
        f"Simulation gives {found.value:{form}} backorders (95% interval {found.low:{form}} to "
        f"{found.high:{form}}) against {predicted:{form}} predicted"
    )
    if "availability" in fleet:
        predicted, found = fleet["availability"]
        form = ".2%" if predicted < _NEARLY_ALL else ".4%"
        sentence += (
            f", and {found.value:{form}} availability ({found.low:{form}} to {found.high:{form}}) "
            f"against {predicted:{form}}"
        )
    if "availability_cannibalised" in fleet:
        predicted, found = fleet["availability_cannibalised"]
        sentence += f". If cannibalised, it gives {found.value:{form}} against {predicted:{form}}"
    return sentence + "."


def _check_predictions(fleet: Compared) -> list[Check]:
    checks = []
    for measure in missed_measures(fleet):
        predicted, found = fleet[measure]
        way = Phrase("stock.understates" if predicted < found.value else "stock.overstates")
        if measure == "ebo":
            share = float(abs(predicted / found.value - 1))
            checks.append(Check.warning("stock.backorders_mispredicted", way=way, share=share))
        else:
            points = float(100 * abs(predicted - found.value))
            checks.append(Check.warning("stock.availability_mispredicted", way=way, points=points))
    return checks
