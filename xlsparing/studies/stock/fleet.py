"""The fleet and its flying, which turn an MTBUR into a demand rate."""

from dataclasses import replace

import numpy as np

from xlsparing.checks import Check, Phrase
from xlsparing.models.arrays import Floats
from xlsparing.studies.framework.settings import Settings
from xlsparing.tables.bounds import POSITIVE, POSITIVE_COUNT, Bounds
from xlsparing.tables.fields import Field
from xlsparing.tables.table import DAYS_IN

AIRCRAFT = Field(
    "aircraft", "Aircraft", hint="The number of aircraft in the fleet.", bounds=POSITIVE_COUNT
)
HOURS_PER_MONTH = Field(
    "hours_per_month",
    "Flying hours",
    "hours",
    "The hours that one aircraft flies in a month, such as 225. Only an MTBUR or MTBD needs it.",
    bounds=Bounds(0, 31 * 24),
    unit="a month, each",
)
FLYING_DAYS = Field(
    "flying_days",
    "Flying days",
    hint="Leave it blank, unless your times in days count only the days of flying. Then enter "
    "how many of those a month has.",
    default=DAYS_IN["month"],
    bounds=replace(POSITIVE, high=31),
    unit="a month",
    advanced=True,
)
SETTINGS = (AIRCRAFT, HOURS_PER_MONTH, FLYING_DAYS)
_NEEDED = (AIRCRAFT.name, HOURS_PER_MONTH.name)


def monthly_hours(settings: Settings) -> float:
    """The hours that the whole fleet flies in a month; NaN until the settings say."""
    if check_fleet_settings(settings):
        return np.nan
    return settings.number("aircraft") * settings.number("hours_per_month")


def check_fleet_settings(settings: Settings) -> list[Check]:
    """An error for each blank setting that an MTBUR needs."""
    return [settings.missing(name) for name in _NEEDED if name not in settings]


def check_flying_days(settings: Settings, pipelines: Floats, every_day: Floats) -> Check:
    """What the Flying days do to the `pipelines`, which without them would be `every_day`."""
    days = settings.number(FLYING_DAYS.name)
    changed = ~np.isclose(pipelines, every_day, equal_nan=True)
    place = settings.place(FLYING_DAYS.name)
    check = Check.note("stock.flying_days_change_nothing", place, days=days)
    if changed.any():
        ratio = float(pipelines[changed].sum() / every_day[changed].sum())
        way = Phrase("stock.larger" if ratio > 1 else "stock.smaller", share=abs(ratio - 1))
        check = Check.warning(
            "stock.flying_days_change_pipelines",
            place,
            days=days,
            parts=int(changed.sum()),
            change=way,
        )
    # A value that is given for one run has no place, and is never the example's.
    return replace(check, prominent=True, unless_example=FLYING_DAYS.name in settings.places)
