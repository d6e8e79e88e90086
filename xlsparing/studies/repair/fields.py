"""The repair study's tables and settings."""

from xlsparing.models.repair.shop import MAX_STATES
from xlsparing.studies.framework.settings import CURRENCY
from xlsparing.tables.bounds import COUNT, POSITIVE, POSITIVE_COUNT, Bounds
from xlsparing.tables.fields import Field, TableSpec

_COST = Bounds(0, 1e14)
_RATE = Bounds(0, 1e9, open_low=True)

OPTIONS = TableSpec(
    "options",
    "Options",
    (
        Field(
            "option",
            "Option",
            "text",
            hint="A name for this way of working, such as Overtime.",
            synonyms=("repair option", "option name", "name", "decision", "action", "mode"),
            required=True,
        ),
        Field(
            "rate",
            "Repair rate (per hour)",
            "rate",
            hint="Repairs finished in an hour of work: 0.05 if one takes 20 hours on average.",
            synonyms=("repair rate", "service rate", "repairs"),
            bounds=_RATE,
        ),
        Field(
            "repair_time",
            "Repair time (hours)",
            "duration",
            hint="The mean time for one repair, in place of the rate.",
            synonyms=("MTTR", "mean repair time", "mean time to repair", "mean service time"),
            bounds=Bounds(1e-9),
        ),
        Field(
            "cost",
            "Cost (per hour)",
            "money",
            hint="What an hour of this option costs. It is paid only while a unit is in repair.",
            synonyms=("repair cost", "hourly cost", "cost per hour", "cost an hour", "cost rate"),
            required=True,
            bounds=_COST,
        ),
    ),
    "One row for each speed at which the shop can work. It repairs one unit at a time.",
    one_of=(("rate",), ("repair_time",)),
    key=("option",),
)

BY_STATE = TableSpec(
    "by_state",
    "States",
    (
        Field(
            "state",
            "Units down",
            hint="The state: how many units are down, from 0.",
            synonyms=("aircraft down", "failed units"),
            required=True,
            bounds=COUNT,
        ),
        Field(
            "failure_rate",
            "Failure rate (per hour)",
            "rate",
            hint="Failures an hour in the whole fleet while this many units are down.",
            synonyms=("failure rate", "arrival rate"),
            bounds=Bounds(0, _RATE.high),
        ),
        Field(
            "downtime_cost",
            "Downtime cost (per hour)",
            "money",
            hint="The whole cost of an hour with this many units down.",
            synonyms=("downtime cost", "state cost", "downtime cost per hour"),
            bounds=_COST,
        ),
    ),
    "Optional. A column filled in here, for every state, replaces its setting.",
    required=False,
    one_of=(("failure_rate",), ("downtime_cost",)),
    key=("state",),
)

INTERVALS = TableSpec(
    "intervals",
    "Observed",
    (
        Field(
            "interval",
            "Interval (hours)",
            "duration",
            hint="The time from one failure in the fleet to the next.",
            synonyms=("intervals", "time between failures", "interarrival time"),
            required=True,
            bounds=Bounds(0, 1e12),
        ),
    ),
    "Optional. Times between failures, for observed arrivals.",
    required=False,
    events=True,
)

SETTINGS = (
    Field(
        "units",
        "Units in the fleet",
        hint="All the aircraft or components, working or standing by, such as 12.",
        bounds=POSITIVE_COUNT,
        unit="units",
    ),
    Field(
        "required",
        "Units that must operate",
        hint="The rest stand by. Blank means all of them.",
        bounds=POSITIVE_COUNT,
        unit="units",
    ),
    Field(
        "states",
        "Most units down",
        hint="The cap on the repair queue. Blank means the whole fleet, or all of a States table.",
        bounds=Bounds(1, MAX_STATES, whole=True),
        unit="units",
        advanced=True,
    ),
    Field(
        "failure_rate",
        "Failure rate",
        hint="Failures an hour: 0.01 for one every 100 hours.",
        bounds=_RATE,
        unit="per hour",
    ),
    Field(
        "failure_basis",
        "Failure rate is for",
        "choice",
        hint="fleet: the whole fleet, however many are down. unit: each operating unit.",
        default="fleet",
        choices=("fleet", "unit"),
    ),
    Field(
        "downtime_cost",
        "Downtime cost",
        "money",
        hint="The cost of an hour for each unit short of those that must operate, such as 500.",
        bounds=_COST,
        unit="per unit-hour",
    ),
    CURRENCY,
    Field(
        "arrivals",
        "Time between failures",
        "choice",
        hint=(
            "poisson: at random, and the option may change at any moment. With any other, it is "
            "chosen at each failure. observed reads the Observed sheet."
        ),
        default="poisson",
        choices=(
            *("poisson", "exponential", "fixed", "gamma", "erlang"),
            *("weibull", "lognormal", "observed"),
        ),
        advanced=True,
    ),
    Field(
        "shape",
        "Shape",
        hint=(
            "For gamma, erlang or weibull, the shape: 1 is random, more is more regular. For "
            "lognormal, the standard deviation of the logarithm."
        ),
        bounds=POSITIVE,
        advanced=True,
    ),
    Field(
        "objective",
        "Cost to minimise",
        "choice",
        hint=(
            "time: the average over time, which is what you pay. arrivals: the paper's average "
            "just after each failure, for arrivals other than poisson."
        ),
        default="time",
        choices=("time", "arrivals"),
        advanced=True,
    ),
)
