"""Worksheet functions for alert lines, alert levels and Weibull lives."""

import math

import numpy as np

from xlsparing.checks import Check, InputError
from xlsparing.functions.declaration import Argument, Function, ReferenceCase
from xlsparing.models.arrays import Floats
from xlsparing.models.errors import NoFitError
from xlsparing.models.reliability.control_chart import (
    alert_level,
    control_limits,
    status,
    why_no_alert_line,
)
from xlsparing.models.reliability.history import removal_rate
from xlsparing.models.reliability.weibull import fit_weibull, removal_risk
from xlsparing.tables.bounds import POSITIVE

LINES = ("alert", "mean", "sd", "ucl", "lcl", "k")


def _alert_limit(times: Floats, line: str, z: float) -> float:
    times = times[times > 0]
    value: float = getattr(control_limits(times, z), line)
    if math.isnan(value):
        raise InputError(
            Check.error("functions.no_line", line=line, reason=why_no_alert_line(times))
        )
    return value


def _alert_rate(removals: Floats, hours: Floats, k: float) -> float:
    flown = hours > 0
    if removals[~flown].any():
        raise InputError(Check.error("functions.removals_without_hours"))
    if np.count_nonzero(flown) < 2:
        raise InputError(Check.error("functions.too_few_periods"))
    return alert_level(removal_rate(removals[flown], hours[flown]), k)


def _life_fit(times: Floats, suspensions: Floats) -> tuple[float, float]:
    try:
        weibull = fit_weibull(times, suspensions)
    except NoFitError as error:
        raise InputError(Check.error("functions.no_fit", reason=error.reason)) from None
    return weibull.shape, weibull.scale


_TIMES = Argument(
    "times", "Hours or cycles at each failure. Blanks and zeros are left out.", takes="list"
)

ALERT_LIMIT = Function(
    "ALERT_LIMIT",
    "A line of a control chart of times to failure. The alert line is an age: the mean of the "
    "times between the lower limit (mean − zσ) and the mean. It is not a reliability programme's "
    "alert level for a removal rate, which is ALERT_RATE.",
    (
        _TIMES,
        Argument(
            "line",
            'Which line: "alert" (the default), "mean", "sd", "ucl" or "lcl" (the upper and lower '
            'limits), or "k" (how many standard deviations the alert line is below the mean).',
            kind="choice",
            optional=True,
            default="alert",
            choices=LINES,
        ),
        Argument(
            "z",
            "Standard deviations from the mean to each control limit; 1.96 if omitted.",
            POSITIVE,
            optional=True,
            default=1.96,
        ),
    ),
    _alert_limit,
    ReferenceCase(
        ((410, 980, 1020, 1105, 1190, 1240, 1310, 1355, 1420, 1490, 1530, 1610),), 1073.75
    ),
    details=(
        "The limits are mean ± zσ, where σ divides by n. The alert line counts a time on the "
        "lower limit, but not one on the mean, and k = (mean − alert) / σ (Wijayarathne et al., "
        "eq. 1 to 8). One time, or equal times, have no alert line and no k."
    ),
    native=(
        "IF(MAX(times)=0,#NUM!,LET(used,1*(times>0),mean,SUM(times)/SUM(used),slack,mean*1E-12,"
        "spread,SQRT(SUM(used*(times-mean)^2)/SUM(used)),sigma,IF(spread<slack,0,spread),"
        "early,used*(times<mean-slack)*(times>=mean-z*sigma-slack),"
        "IF(AND(SUM(early)=0,OR(line=1,line=6)),#NUM!,LET(alert,SUM(early*times)/MAX(1,SUM(early)),"
        "CHOOSE(line,alert,mean,sigma,mean+z*sigma,mean-z*sigma,(mean-alert)/sigma)))))"
    ),
)

ALERT_STATUS = Function(
    "ALERT_STATUS",
    "GREEN, YELLOW or RED, for a unit's age against an alert line or a TBO.",
    (
        Argument("age", "The unit's hours or cycles since it was fitted."),
        Argument("limit", "The age at which it turns red: an alert line or a TBO.", POSITIVE),
        Argument("margin", "Hours or cycles flown in the time that corrective action takes."),
    ),
    status,
    ReferenceCase((3700, 3988, 300), "YELLOW"),
    result_type=str,
    details="RED when age ≥ limit, YELLOW when age ≥ limit − margin, and otherwise GREEN.",
    native='LET(due,limit*(1-1E-12),IF(age>=due,"RED",IF(age+margin>=due,"YELLOW","GREEN")))',
)

ALERT_RATE = Function(
    "ALERT_RATE",
    "A reliability programme's alert level: mean + kσ of removals per 1,000 hours.",
    (
        Argument("removals", "Unscheduled removals in each past period.", takes="list"),
        Argument("hours", "Hours flown in each period, or one value for all.", takes="aligned"),
        Argument(
            "k", "Standard deviations above the mean; 2 if omitted.", optional=True, default=2
        ),
    ),
    _alert_rate,
    # Rates of 2, 4, 4, 4, 5, 5, 7 and 9 have a mean of 5 and a σ of 2.
    ReferenceCase(((2, 4, 8, 4, 5, 10, 7, 9), (1000, 1000, 2000, 1000, 1000, 2000, 1000, 1000)), 9),
    details=(
        "Each period's rate counts equally, and σ divides by n. A period with no flying and no "
        "removals is left out. For a rate per 1,000 unit hours, give flying hours × QPA."
    ),
    native=(
        "LET(flown,filled*(hours>0),IF(OR(SUM(flown)<2,SUM(removals*(1-flown))>0),#NUM!,"
        "LET(rates,1000*removals/(hours+(1-flown)),mean,SUM(rates)/SUM(flown),"
        "mean+k*SQRT(SUM(flown*(rates-mean)^2)/SUM(flown)))))"
    ),
)

LIFE_FIT = Function(
    "LIFE_FIT",
    "Weibull shape and scale, side by side, from failures and the units that have not failed.",
    (
        _TIMES,
        Argument(
            "suspensions",
            "Ages of units still flying, or removed without having failed.",
            takes="list",
            optional=True,
        ),
    ),
    _life_fit,
    ReferenceCase(
        ((54, 187, 216, 240, 244, 335, 361, 373, 375, 386), (500,) * 10),
        (1.7208, 606.528),
        tolerance=5e-5,
    ),
    returns="row",
    details=(
        "The maximum-likelihood fit. A shape above 1 means wear-out, 1 random failures, and below "
        "1 early failures. It needs two failures or more. Leaving out the units that are still "
        "flying makes life look shorter than it is. The example is from the NIST/SEMATECH "
        "e-Handbook of Statistical Methods, 8.4.1.3."
    ),
)

LIFE_RISK = Function(
    "LIFE_RISK",
    "The chance that a unit of this age is removed in the hours or cycles ahead.",
    (
        Argument("age", "The unit's hours or cycles since it was fitted."),
        Argument("ahead", "The hours or cycles that it is to fly."),
        Argument("shape", "The Weibull shape, from LIFE_FIT.", POSITIVE),
        Argument("scale", "The Weibull scale, from LIFE_FIT, in the unit of age.", POSITIVE),
    ),
    removal_risk,
    ReferenceCase((1000, 500, 2, 2000), 0.2683843710533582),  # 1 − exp(0.5² − 0.75²)
    details="1 − exp((age / scale)^shape − ((age + ahead) / scale)^shape).",
    # 1 − exp(−x) as 2t / (1 + t), with t = tanh(x / 2), which keeps its digits when x is small.
    native="LET(half,TANH((((age+ahead)/scale)^shape-(age/scale)^shape)/2),2*half/(1+half))",
)

DECLARED = (ALERT_LIMIT, ALERT_STATUS, ALERT_RATE, LIFE_FIT, LIFE_RISK)
