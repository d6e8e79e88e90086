"""The template's live columns and headlines."""

from xlsparing.studies.framework.report import ONE_PLACE, PERCENT, TWO_PLACES, WHOLE
from xlsparing.studies.framework.study import Calculated

_OPERATING = 'IF(settings.required == "", settings.units, settings.required)'
_FLEET_RATE = f'failure_rate * IF(failure_basis == "unit", {_OPERATING}, 1)'
_RATE_IS_TABLED = 'OR(arrivals == "observed", COUNT(by_state.failure_rate) > 0)'
_HOURS = (
    'IF(rate == "", repair_time, 1 / rate)',
    'IF(rate == "", "", 1 / rate)',
    'IF(repair_time == "", "", repair_time)',
)

COLUMNS = (
    *(Calculated("hours", "Hours for one repair", hours, ONE_PLACE) for hours in _HOURS),
    Calculated("each", "Cost of one repair", 'IFERROR(cost * hours, "")', TWO_PLACES),
)

HEADLINES = (
    Calculated("options", "Repair options", "COUNT(options.hours)", WHOLE),
    Calculated("fastest", "Hours for the fastest repair", "MIN(options.hours)", ONE_PLACE),
    Calculated(
        "between",
        "Hours between failures, none down",
        f'IF({_RATE_IS_TABLED}, "", 1 / ({_FLEET_RATE}))',
        ONE_PLACE,
    ),
    Calculated(
        "load",
        "Load on the shop at its fastest",
        f'IF({_RATE_IS_TABLED}, "", {_FLEET_RATE} * MIN(options.hours))',
        PERCENT,
    ),
)
