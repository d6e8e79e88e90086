"""Worksheet functions for stock, backorders and availability."""

import math
from dataclasses import replace

import numpy as np

from xlsparing.functions import native_demand, native_marginal
from xlsparing.functions.declaration import Argument, Function, ReferenceCase
from xlsparing.models.arrays import Floats, Ints
from xlsparing.models.demand import distribution
from xlsparing.models.demand.pipeline import in_repair, removals
from xlsparing.models.single_site.availability import fleet_availability
from xlsparing.models.single_site.marginal_plan import marginal_stock
from xlsparing.models.single_site.optimizer import Parts, allocate
from xlsparing.models.single_site.problem import MAX_PRICE
from xlsparing.tables.bounds import COUNT, POSITIVE, POSITIVE_COUNT, SHARE, TARGET, Bounds

_MEAN = Bounds(0, distribution.MAX_PIPELINE)
_PIPELINE = Argument("pipeline", "Mean number of units in repair or on order.", _MEAN)
_DEMAND = Argument("demand", "Mean demand in the period to cover, such as the repair time.", _MEAN)
_STOCK = Argument("stock", "Spares owned, a whole number. A blank cell is none.", COUNT, default=0)
_AIRCRAFT = Argument("aircraft", "Aircraft in the fleet.", POSITIVE)
_QPA = Argument("qpa", "Units fitted to one aircraft.", POSITIVE_COUNT)
_VMR = Argument(
    "vmr",
    "Variance-to-mean ratio of demand: 1 (the default) is Poisson, above 1 negative binomial.",
    Bounds(1, distribution.MAX_VMR),
    optional=True,
    default=1,
)
_PIPELINES = replace(_PIPELINE, help="Each part's mean pipeline, as a range.", takes="list")
_PRICES = Argument(
    "price",
    "Each part's price. A part whose price is blank or 0 is not bought.",
    takes="aligned",
    default=0,
)
_BUDGET = Argument("budget", "Money to spend on top of the stock on hand.")
_ON_HAND = replace(_STOCK, help="Stock on hand; none by default.", takes="aligned", optional=True)
_QPAS = replace(
    _QPA,
    help="Units of each part fitted to one aircraft; 1 by default.",
    takes="aligned",
    optional=True,
    default=1,
)


def _spares(mean: Floats, target: Floats, repairable: Floats, vmr: Floats) -> Ints:
    return distribution.spares_for(mean, target, vmr, repairable != 0)


def _plan(pipeline: Floats, price: Floats, budget: float, stock: Floats, vmr: Floats) -> Ints:
    ones = np.ones_like(pipeline)
    parts = Parts(pipeline, price, stock, vmr, 0 * ones, math.inf * ones, ones)
    return allocate(parts, objective="backorders", budget=budget).stock


def _marginal(
    pipeline: Floats, price: Floats, budget: float, stock: Floats, aircraft: float, qpa: Floats
) -> Ints:
    ones = np.ones_like(pipeline)
    parts = Parts(pipeline, price, stock, ones, 0 * ones, math.inf * ones, qpa)
    return marginal_stock(parts, budget, None if math.isnan(aircraft) else aircraft)


DECLARED = (
    Function(
        "EBO",
        "Expected backorders: the mean number of demands waiting for a spare.",
        (_PIPELINE, _STOCK, _VMR),
        distribution.backorders,
        ReferenceCase((2, 1), 1.1353352832366),
        details="The sum of (x − stock)·P(X = x) over every x above the stock.",
        native=native_demand.backorders("pipeline", "stock", "vmr"),
    ),
    Function(
        "AVAIL",
        "Fleet availability: the share of aircraft that are not waiting for any of these parts.",
        (
            Argument("ebo", "Expected backorders of each part, as a range.", takes="list"),
            _AIRCRAFT,
            _QPAS,
        ),
        fleet_availability,
        ReferenceCase(((2, 1), 10), 0.72),
        details=(
            "The product over parts of (1 − EBO / (aircraft·QPA)) ^ QPA. It is 0 when a part has "
            "as many backorders as the fleet has places for it."
        ),
        native="LET(fitted,1-ebo/(aircraft*qpa),IF(MIN(fitted)>0,EXP(SUM(qpa*LN(fitted))),0))",
    ),
    Function(
        "SPARES_FILLRATE",
        "The fewest spares that meet a target fill rate or protection level.",
        (
            _DEMAND,
            Argument("target", "The level to reach, such as 0.95.", TARGET),
            Argument(
                "repairable",
                "TRUE (the default) meets a fill rate; FALSE meets a protection level.",
                kind="flag",
                optional=True,
                default=1,
            ),
            _VMR,
        ),
        _spares,
        ReferenceCase((5.76, 0.9, False), 9),
        result_type=int,
        details=(
            "A repairable part needs P(X ≤ spares − 1) ≥ target, so that a spare is on the shelf "
            "when the next unit fails. Any other needs P(X ≤ spares) ≥ target, one spare fewer. "
            "With no demand, no spare is needed."
        ),
        native=f"IF(demand=0,0,repairable+{native_demand.spares('demand', 'target', 'vmr')})",
    ),
    Function(
        "PIPELINE",
        "Units in repair on average, from the demand and the repair times at base and depot.",
        (
            Argument("daily_demand", "Demands a day, for the whole fleet."),
            Argument("nrts", "The share of removals sent to the depot, such as 0.2.", SHARE),
            Argument("base_days", "Days to repair at the base."),
            Argument("depot_days", "Days to repair at the depot, with transport."),
        ),
        in_repair,
        ReferenceCase((0.1, 0.04, 15, 180), 2.16),
        native="daily_demand*((1-nrts)*base_days+nrts*depot_days)",
    ),
    Function(
        "REMOVALS",
        "Expected removals while each aircraft flies the given hours.",
        (
            Argument("mtbr", "Mean flying hours between removals of one unit.", POSITIVE),
            _QPA,
            _AIRCRAFT,
            Argument("hours", "Hours that each aircraft flies."),
        ),
        lambda mtbr, qpa, aircraft, hours: removals(mtbr, qpa, aircraft * hours),
        ReferenceCase((7500, 4, 2, 5400), 5.76),
        native="qpa*aircraft*hours/mtbr",
    ),
    Function(
        "FILLRATE",
        "Fill rate: the chance that a demand finds a spare on the shelf.",
        (_PIPELINE, _STOCK, _VMR),
        distribution.fill_rate,
        ReferenceCase((0.72, 3), 0.9634, 1e-4),
        details=(
            "P(X ≤ stock − 1). For Poisson demand this is also the share of units met at once. "
            "With a vmr above 1 units come in batches, and that share is lower: see "
            "`UNIT_FILLRATE`."
        ),
        native=f"IF(stock=0,0,{native_demand.protection('pipeline', 'stock-1', 'vmr')})",
    ),
    Function(
        "UNIT_FILLRATE",
        "Unit fill rate: the share of units demanded that are met at once from the shelf.",
        (_PIPELINE, _STOCK, _VMR),
        distribution.unit_fill_rate,
        ReferenceCase((10, 39, 20), 0.864816, 1e-6),
        details=(
            "It equals `FILLRATE` when vmr is 1. Above that, demands come in batches of "
            "logarithmic size, which is what makes the pipeline negative binomial, and a batch "
            "may be met in part."
        ),
    ),
    Function(
        "PROTECTION",
        "Protection level: the chance of getting through the period with no shortage.",
        (_DEMAND, _STOCK, _VMR),
        distribution.protection,
        ReferenceCase((5.76, 9), 0.9316, 1e-4),
        details="P(X ≤ stock).",
        native=native_demand.protection("demand", "stock", "vmr"),
    ),
    Function(
        "SPARES_PLAN",
        "The stock of each part that leaves the fewest backorders for a budget.",
        (_PIPELINES, _PRICES, _BUDGET, _ON_HAND, replace(_VMR, takes="aligned")),
        _plan,
        ReferenceCase(((2, 0.5, 3), (4, 2, 6), 33), (3, 1, 3)),
        returns="aligned",
        result_type=int,
        details=(
            "The result includes the stock on hand. It is the `backorders` study's optimal plan; "
            "run the study to see the proof, the curve and the checks."
        ),
    ),
    Function(
        "SPARES_MARGINAL",
        "The new stock of each part by marginal analysis, for a budget: for the fewest backorders, "
        "or for the most availability if the aircraft are given.",
        (
            _PIPELINES,
            replace(_PRICES, bounds=Bounds(0, MAX_PRICE)),
            _BUDGET,
            _ON_HAND,
            Argument(
                "aircraft",
                "Aircraft in the fleet, to plan for availability. Leave it out for backorders.",
                Bounds(1),
                optional=True,
                default=math.nan,
            ),
            _QPAS,
        ),
        _marginal,
        ReferenceCase(((2, 0.5, 3), (4, 2, 6), 33), (3, 1, 3)),
        returns="aligned",
        result_type=int,
        details=(
            "Demand is Poisson. Units are bought in order of gain for their price, up to the first "
            "that the budget does not cover, and a tie goes to the part listed first. This is the "
            "papers' plan, which is [near the optimum](portable.md#the-live-buy-list) and may "
            "leave some money unspent. "
            f"The LAMBDA takes up to {native_marginal.MAX_ROWS:,} rows, whose "
            f"pipelines add up to at most {native_marginal.MAX_TOTAL_PIPELINE:,}, and says so in "
            "the cell past that."
        ),
        native=native_marginal.PLAN,
    ),
)
