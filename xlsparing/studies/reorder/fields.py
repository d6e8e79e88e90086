"""The parts list and the settings that the reorder study reads."""

from dataclasses import replace

from xlsparing.stores import vocabulary
from xlsparing.stores.vocabulary import names
from xlsparing.studies.framework.settings import CURRENCY
from xlsparing.studies.stock import fleet
from xlsparing.studies.stock.demand.pipelines import DEMAND_SETTINGS
from xlsparing.studies.stock.history.read import DEMAND
from xlsparing.studies.stock.money.fields import HOLDING_RATE
from xlsparing.studies.stock.parts import fields
from xlsparing.studies.stock.parts.essentiality import GO_IF, NO_GO
from xlsparing.studies.stock.plan import goal
from xlsparing.tables.bounds import COUNT, POSITIVE, TARGET, Bounds
from xlsparing.tables.fields import Field, TableSpec

MAX_LEVEL = 1_000_000  # a Min, a Max or an order, in units
_QUANTITY = replace(COUNT, high=MAX_LEVEL)
_LIMITS = (fields.MINIMUM, fields.MAXIMUM)

# Here every kind of minimum and maximum is the store's present policy, and none is a limit.
PRESENT_MIN, PRESENT_MAX = (
    replace(
        present,
        kind="number",
        hint=hint,
        synonyms=(*present.synonyms, limit.name, limit.heading, *limit.synonyms, *names(more)),
        bounds=Bounds(0, MAX_LEVEL),
    )
    for present, limit, hint, more in zip(
        (fields.PRESENT_MIN, fields.PRESENT_MAX),
        _LIMITS,
        ("Today an order is placed when the stock falls below this.", "Today's order-up-to level."),
        (
            "reorder point, reorder level, ROP, current min",
            "order up to level, current max, maximum stock level",
        ),
        strict=True,
    )
)
MINIMUM_ORDER = Field(
    "minimum_order",
    "Minimum order",
    hint="The fewest units that the supplier will sell in one order. Blank is 1.",
    synonyms=names("MOQ, minimum order quantity, min order, min order quantity, minimum lot size"),
    bounds=_QUANTITY,
)
KEEP = Field(
    "keep",
    "Keep",
    "flag",
    "Yes leaves this part's present Min and Max as they are.",
    names("keep present, keep policy, do not change, frozen"),
)
_OWN = (
    replace(
        fields.LEAD_TIME,
        hint="Time from placing an order until it is on the shelf. Name the unit in the heading.",
    ),
    replace(vocabulary.STOCK, hint="Units on the shelf now, as a whole number."),
    *fields.OWNED,
    PRESENT_MIN,
    PRESENT_MAX,
    MINIMUM_ORDER,
    replace(fields.ORDER_MULTIPLE, bounds=_QUANTITY),
    vocabulary.ESSENTIALITY,
    KEEP,
    fields.SHELF_LIFE,
)
PARTS = TableSpec(
    "parts",
    "Parts",
    tuple(field for field in fields.parts_columns(_OWN) if field not in _LIMITS),
    "One row a part. It needs a price, a lead time, and its demand: best of all, a history of one "
    "column a period.",
    one_of=tuple(
        (source, time, "price")
        for source in ("history", "demand_rate", "mtbr", "pipeline")
        for time in ("lead_time", "repair_time")
    ),
    key=("part",),
    with_history=True,
)

GOALS = ("budget", "target")
USUAL_ORDER_COST = 50
CASH_LIMIT = Field(
    "cash_limit",
    "Cash limit",
    "money",
    "The most to spend on orders in the next 12 months, with today's. It may stand alone.",
)
MAX_COVER_MONTHS = Field(
    "max_cover_months",
    "Most months of cover",
    hint="No Max is raised above what the part used in this many months.",
    default=24,
    bounds=replace(POSITIVE, high=1200),
    unit="months",
    advanced=True,
)
WEIGHTS = {NO_GO: "weight_no_go", GO_IF: "weight_go_if"}
SETTINGS = (
    replace(
        goal.BUDGET,
        heading="Mean stock value",
        hint="The value to have on the shelf on average. With no goal or cash limit, it is "
        "that of the present Min and Max.",
    ),
    Field(
        "target",
        "Target fill rate",
        "share",
        "The share of demand to meet from the shelf at least cost, such as 95%.",
        bounds=TARGET,
        is_target=True,
    ),
    CASH_LIMIT,
    CURRENCY,
    Field(
        "measure",
        "Fill rate of",
        "choice",
        "A line is one part's demand in one period, and is met only in full. units counts each "
        "unit. both gives the two equal weight.",
        default="both",
        choices=("both", "lines", "units"),
    ),
    Field(
        "order_cost",
        "Cost of an order",
        "money",
        f"What it costs to place and receive an order for one part. Blank is {USUAL_ORDER_COST}.",
    ),
    HOLDING_RATE,
    Field(
        "review_days",
        "Review period",
        hint="Days between checks of the stock against Min. Blank is each period of a daily, "
        "weekly or monthly history, or else each week.",
        bounds=Bounds(1, 366),
        unit="days",
        advanced=True,
    ),
    MAX_COVER_MONTHS,
    Field(
        "min_saving",
        "Smallest change",
        "money",
        "A part's Min and Max are left alone unless a change is worth this much a year. Blank is "
        "the cost of an order.",
        unit="a year",
        advanced=True,
    ),
    *(
        Field(
            setting,
            f"Weight of a {name} shortage",
            hint=f"How many times as much a {name} part's shortage matters as a go part's.",
            default=default,
            bounds=replace(POSITIVE, high=1000),
            advanced=True,
        )
        for (name, setting), default in zip(WEIGHTS.items(), (4, 2), strict=True)
    ),
    *(replace(setting, advanced=True) for setting in fleet.SETTINGS),
    *(replace(each, default="forecast") if each is DEMAND else each for each in DEMAND_SETTINGS),
)
