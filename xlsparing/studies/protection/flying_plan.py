"""The fleet's planned hours, which turn an MTBUR into the demand of a last-time buy."""

import datetime as dt
from dataclasses import dataclass

import numpy as np

from xlsparing.checks import Check, InputError, Phrase, raise_errors
from xlsparing.models.arrays import Bools, Floats
from xlsparing.models.demand.flying_plan import peak_exposure
from xlsparing.models.single_site.scrap import ResupplyTimes
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.stock.history.flying import hours_by_period
from xlsparing.studies.stock.history.period_names import periods_named
from xlsparing.studies.stock.today import AS_OF, as_of
from xlsparing.tables.fields import TimeUnit
from xlsparing.tables.history.periods import containing
from xlsparing.tables.table import DAYS_IN, Table


@dataclass(frozen=True, eq=False)
class FlyingPlan:
    """The fleet's hours in each period to come, which is a `unit` long, from a `table`."""

    table: Table
    hours: Floats
    unit: TimeUnit

    @property
    def step(self) -> float:
        """The months in a period."""
        return DAYS_IN[self.unit] / DAYS_IN["month"]

    @property
    def months(self) -> float:
        """How long the plan runs."""
        return self.step * len(self.hours)

    @property
    def monthly_hours(self) -> float:
        """The mean over the plan."""
        return float(self.hours.sum() / self.months)

    def demand_factor(self, cover: ResupplyTimes) -> Floats:
        """Each part's demand in the time that it covers, over that at the mean flying."""
        period = np.where(cover.period > 0, cover.period, self.months * cover.repairable)
        lost = cover.loss_time / np.where(period > 0, period, 1)
        peak = peak_exposure(self.hours, period / self.step, cover.repair_time / self.step, lost)
        return np.where(cover.horizon > 0, peak, 1) / np.where(
            cover.horizon > 0, cover.horizon * self.monthly_hours, 1
        )

    def checks(self, settings: Settings, rows: Bools, cover: ResupplyTimes) -> list[Check]:
        """How the plan was used for these `rows`, and that it overrides the fleet's settings."""
        outlasts = (cover.period[rows] > self.months * (1 + 1e-9)).any()
        note = Check.note(
            "protection.flying_plan",
            self.table.place("fleet_hours", 0),
            parts=int(rows.sum()),
            hours=float(self.hours.sum()),
            months=self.months,
            after=Phrase("protection.last_period_holds") if outlasts else None,
        )
        cause = Phrase("protection.hours_are_planned", sheet=self.table.sheet)
        names = [name for name in ("aircraft", "hours_per_month") if name in settings]
        overridden = [settings.overridden(name, cause, "warning") for name in names]
        return [note.beside_answer(), *overridden]


def read_flying_plan(flying: Table | None, parts: Table, settings: Settings) -> FlyingPlan | None:
    """None unless there are hours to come, and an MTBUR to use them.

    Beside a history, they are those after it, and only a forecast reads them.
    """
    if flying is None or not parts.has_values("mtbr"):
        return None
    if history := parts.history:
        if settings.text("demand") != "forecast" or not history.unit:
            return None
        hours, unit = hours_by_period(flying, history)[len(history.periods) :], history.unit
    else:
        hours, unit = _hours_to_come(flying, settings)
    return FlyingPlan(flying, hours, unit) if hours.any() else None


def _hours_to_come(flying: Table, settings: Settings) -> tuple[Floats, TimeUnit]:
    """A plan that began within the last year is taken whole, unless a day is given."""
    hours, texts = flying.numbers("fleet_hours"), flying.texts("flying_period").tolist()
    raise_errors(
        flying.at_each("fleet_hours", np.isnan(hours), Check.error("stock.blank_flying_hours"))
    )
    scale, numbers = periods_named(texts, flying.headings["flying_period"])
    if not scale.unit or None in numbers:
        row = numbers.index(None) if scale.unit else 0
        error = Check.error("protection.not_a_period", text=texts[row])
        raise InputError(error.at(flying.place("flying_period", row)))
    place, today = np.array(numbers), dt.date.fromisoformat(str(as_of(settings)))
    first = int(place.min())
    if len(np.unique(place)) <= place.max() - first:
        raise InputError(Check.error("protection.gap_in_plan", flying.place("flying_period", 0)))
    if scale.dated:
        now, year_ago = (containing(today - dt.timedelta(d), scale.unit).number for d in (0, 365))
        if AS_OF.name in settings or first <= year_ago:
            first = max(first, now)
    return np.bincount(place[place >= first] - first, hours[place >= first]).astype(
        float
    ), scale.unit
