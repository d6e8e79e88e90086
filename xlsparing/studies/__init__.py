"""The studies. Each is a package here whose `STUDY` declares it."""

from importlib import import_module
from typing import TYPE_CHECKING

from xlsparing.checks import Check, InputError

if TYPE_CHECKING:
    from xlsparing.studies.framework.study import Study

NAMES = ("availability", "backorders", "protection", "alerts", "repair", "network", "reorder")
# Each study in a planner's words, in the order in which the hosts offer them.
JOBS = {
    "network": "Provision a fleet and its stations",
    "reorder": "Review Min and Max, and order",
    "alerts": "Report reliability, and watch units",
    "availability": "Buy the most availability",
    "backorders": "Buy the fewest shortages",
    "protection": "Size each part to a protection level",
    "repair": "Choose how fast to repair",
}


def load(name: str) -> "Study":
    """The study called `name`, imported only now, so that `--help` need not wait for scipy."""
    if name not in NAMES:
        raise InputError(Check.error("settings.unknown_study", name=name, names=", ".join(NAMES)))
    study: Study = import_module(f"{__name__}.{name}").STUDY
    return study
