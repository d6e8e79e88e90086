"""The day on which a parts list's stocks and due dates stand."""

import datetime as dt

import numpy as np

from xlsparing.studies.framework.settings import Settings
from xlsparing.tables.fields import Field

AS_OF = Field(
    "as_of",
    "As of",
    "date",
    "The day of the stock figures, against which due dates are read. Blank is today.",
    advanced=True,
)


def as_of(settings: Settings) -> np.datetime64:
    """The day that the planner gave, or else today."""
    return np.datetime64(settings.text(AS_OF.name) or dt.date.today().isoformat(), "D")
