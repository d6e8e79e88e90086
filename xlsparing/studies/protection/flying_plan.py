"""The fleet's planned hours, which turn an MTBUR into the demand of a last-time buy."""

import datetime as dt
from dataclasses import dataclass, replace

import numpy as np

from xlsparing.checks import Check, IgnoreColumn, InputError, Phrase, raise_errors
from xlsparing.models.arrays import Bools, Floats
from xlsparing.models.demand.flying_plan import peak_exposure
from xlsparing.models.single_site.scrap import ResupplyTimes
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.stock.history.flying import FLYING, hours_by_period
from xlsparing.studies.stock.history.period_names import periods_named
from xlsparing.studies.stock.today import AS_OF, as_of
from xlsparing.tables.fields import Field, TimeUnit
from xlsparing.tables.headings.words import words
from xlsparing.tables.history.periods import containing
from xlsparing.tables.table import DAYS_IN, Table

AIRCRAFT = Field(
    "aircraft",
    "Aircraft",
    hint="In place of the Fleet hours: how many will fly in this period, for the hours on Start.",
    synonyms=("number of aircraft", "fleet size"),
    advanced=True,
)
FLYING_PLAN = replace(
    FLYING,
    fields=(*FLYING.fields, AIRCRAFT),
    one_of=(*FLYING.one_of, ("flying_period", AIRCRAFT.name)),
)


@dataclass(frozen=True, eq=False)
class FlyingPlan:
    """The fleet's hours in each period to come, which is a `unit` long, from a `table`."""

    table: Table
    hours: Floats
    unit: TimeUnit
    gone: float = 0  # the share of the first period that is over

    @property
    def step(self) -> float:
        """The months in a period."""
        return DAYS_IN[self.unit] / DAYS_IN["month"]

    @property
    def months(self) -> float:
        """How long the plan still runs."""
        return self.step * (len(self.hours) - self.gone)

    @property
    def total(self) -> float:
        """The hours that are still to be flown."""
        return float(self.hours.sum() - self.gone * self.hours[0])

    @property
    def monthly_hours(self) -> float:
        """The mean over the plan."""
        return self.total / self.months

    def demand_factor(self, cover: ResupplyTimes, months_left: Floats) -> Floats:
        """Each part's demand in the time that it covers, over that at the mean flying.

        At the mean flying, a part that is phased out in `months_left` has that share of the time.
        """
        period = np.where(cover.period > 0, cover.period, self.months * cover.repairable)
        lost = cover.loss_time / np.where(period > 0, period, 1)
        peak = peak_exposure(
            self.hours,
            np.minimum(period, months_left) / self.step,
            np.minimum(cover.repair_time, months_left) / self.step,
            lost,
            self.gone,
        )
        at_the_mean = np.minimum(cover.horizon, months_left) * self.monthly_hours
        return np.where(at_the_mean > 0, peak, 1) / np.where(at_the_mean > 0, at_the_mean, 1)

    def checks(
        self, parts: Table, settings: Settings, rows: Bools, cover: ResupplyTimes
    ) -> list[Check]:
        """How the plan was used for these `rows`, and that it overrides the fleet's settings."""
        outlasts = (cover.period[rows] > self.months * (1 + 1e-9)).any()
        reordered, again = rows & (cover.loss_time > 0) & (parts.numbers("lead_time") >= 0), None
        if reordered.any():
            cure = IgnoreColumn(parts.headings["lead_time"])
            again = Phrase("protection.bought_again", parts=int(reordered.sum()), cure=cure)
        note = Check.note(
            "protection.flying_plan",
            self.table.place("flying_period", 0),
            parts=int(rows.sum()),
            hours=self.total,
            months=self.months,
            after=Phrase("protection.last_period_holds") if outlasts else None,
            again=again,
        )
        cause = Phrase("protection.hours_are_planned", sheet=self.table.sheet)
        names = ["aircraft", *(["hours_per_month"] if has_fleet_hours(self.table) else [])]
        overridden = [settings.overridden(n, cause, "warning") for n in names if n in settings]
        return [check.beside_answer() for check in (note, *overridden)]


def has_fleet_hours(flying: Table) -> bool:
    """Whether the table gives hours, and not only aircraft."""
    return flying.has_values("fleet_hours") or not flying.has_values(AIRCRAFT.name)


def read_flying_plan(flying: Table | None, parts: Table, settings: Settings) -> FlyingPlan | None:
    """None unless there are hours to come, and an MTBUR to use them.

    Beside a history, hours are those after it, and only a forecast reads them.
    """
    if flying is None or not parts.has_values("mtbr"):
        return None
    if history := parts.history:
        if settings.text("demand") != "forecast" or not history.unit or not has_fleet_hours(flying):
            return None
        hours = hours_by_period(flying, history)[len(history.periods) :]
        plan = FlyingPlan(flying, hours, history.unit)
    else:
        plan = _plan_to_come(flying, settings)
    return plan if plan.hours.any() else None


def _plan_to_come(flying: Table, settings: Settings) -> FlyingPlan:
    """A plan that began within the last year and still runs is whole, unless a day is given."""
    texts = flying.texts("flying_period").tolist()
    scale, numbers = periods_named(texts, flying.headings["flying_period"])
    if not scale.unit or None in numbers:
        row = numbers.index(None) if scale.unit else 0
        error = Check.error("protection.not_a_period", text=texts[row])
        raise InputError(error.at(flying.place("flying_period", row)))
    unit, place, today = scale.unit, np.array(numbers), dt.date.fromisoformat(str(as_of(settings)))
    hours, first, gone = _hours(flying, settings, unit), int(place.min()), 0.0
    if len(np.unique(place)) <= place.max() - first:
        raise InputError(Check.error("protection.gap_in_plan", flying.place("flying_period", 0)))
    if scale.dated:
        around = np.array(
            [containing(today + dt.timedelta(d), unit).number for d in range(-365, 366)]
        )
        year_ago, now = around[0], around[365]
        if first <= now and (AS_OF.name in settings or first <= year_ago or place.max() < now):
            first, gone = now, float((around[:365] == now).sum() / (around == now).sum())
    to_come = np.bincount(place[place >= first] - first, hours[place >= first])
    return FlyingPlan(flying, to_come.astype(float), unit, gone)


def _hours(flying: Table, settings: Settings, unit: TimeUnit) -> Floats:
    """Each row's hours for the whole fleet."""
    name = "fleet_hours" if has_fleet_hours(flying) else AIRCRAFT.name
    given, blank = flying.numbers(name), Check.error("stock.blank_flying_hours")
    raise_errors(flying.at_each(name, np.isnan(given), blank))
    if name == AIRCRAFT.name:
        if "hours_per_month" not in settings:
            raise InputError(settings.missing("hours_per_month"))
        return given * settings.number("hours_per_month") * DAYS_IN[unit] / DAYS_IN["month"]
    heading = flying.headings[name]
    if flying.has_values(AIRCRAFT.name) and {"fleet", "total"}.isdisjoint(words(heading)):
        cure = IgnoreColumn(flying.headings[AIRCRAFT.name])
        error = Check.error("protection.whose_hours", heading=heading, cure=cure)
        raise InputError(error.at(flying.place(name, 0)))
    return given
