"""Each worksheet function with its named arguments and types, for Python's callers.

Generated from the declarations. Do not edit it: run `python -m tests.regenerate`.
"""

# A single value fits both overloads of a function, and the first is the one meant.
# mypy: disable-error-code="overload-overlap"

from __future__ import annotations

from typing import overload

import numpy as np
from numpy.typing import NDArray

from xlsparing.functions.python import Choice, Choices, Flag, Flags, Number, Numbers, call

__all__ = [
    "ALERT_LIMIT",
    "ALERT_RATE",
    "ALERT_STATUS",
    "AVAIL",
    "DEMAND_FORECAST",
    "EBO",
    "FILLRATE",
    "LIFE_FIT",
    "LIFE_RISK",
    "PIPELINE",
    "PROTECTION",
    "REMOVALS",
    "REPAIR_COST",
    "REPAIR_POLICY",
    "SPARES_FILLRATE",
    "SPARES_HISTORY",
    "SPARES_MARGINAL",
    "SPARES_PLAN",
    "SPARES_QTY",
    "UNIT_FILLRATE",
]


@overload
def EBO(pipeline: Number, stock: Number | None, vmr: Number | None = 1) -> float: ...
@overload
def EBO(
    pipeline: Numbers, stock: Numbers | None, vmr: Numbers | None = 1
) -> NDArray[np.float64]: ...
def EBO(
    pipeline: Numbers, stock: Numbers | None, vmr: Numbers | None = 1
) -> float | NDArray[np.float64]:
    """Expected backorders: the mean number of demands waiting for a spare.

    pipeline: Mean number of units in repair or on order.
    stock: Spares owned, a whole number. A blank cell is none.
    vmr: Variance-to-mean ratio of demand: 1 (the default) is Poisson, above 1 negative binomial.
    """
    result: float | NDArray[np.float64] = call("EBO", pipeline, stock, vmr)
    return result


@overload
def AVAIL(ebo: Numbers, aircraft: Number, qpa: Numbers | None = 1) -> float: ...
@overload
def AVAIL(ebo: Numbers, aircraft: Numbers, qpa: Numbers | None = 1) -> NDArray[np.float64]: ...
def AVAIL(ebo: Numbers, aircraft: Numbers, qpa: Numbers | None = 1) -> float | NDArray[np.float64]:
    """Fleet availability: the share of aircraft that are not waiting for any of these parts.

    ebo: Expected backorders of each part, as a range.
    aircraft: Aircraft in the fleet.
    qpa: Units of each part fitted to one aircraft; 1 by default.
    """
    result: float | NDArray[np.float64] = call("AVAIL", ebo, aircraft, qpa)
    return result


@overload
def SPARES_FILLRATE(
    demand: Number, target: Number, repairable: Flag | None = True, vmr: Number | None = 1
) -> int: ...
@overload
def SPARES_FILLRATE(
    demand: Numbers, target: Numbers, repairable: Flags | None = True, vmr: Numbers | None = 1
) -> NDArray[np.int64]: ...
def SPARES_FILLRATE(
    demand: Numbers, target: Numbers, repairable: Flags | None = True, vmr: Numbers | None = 1
) -> int | NDArray[np.int64]:
    """The fewest spares that meet a target fill rate or protection level.

    demand: Mean demand in the period to cover, such as the repair time.
    target: The level to reach, such as 0.95.
    repairable: TRUE (the default) meets a fill rate; FALSE meets a protection level.
    vmr: Variance-to-mean ratio of demand: 1 (the default) is Poisson, above 1 negative binomial.
    """
    result: int | NDArray[np.int64] = call("SPARES_FILLRATE", demand, target, repairable, vmr)
    return result


@overload
def PIPELINE(
    daily_demand: Number, nrts: Number, base_days: Number, depot_days: Number
) -> float: ...
@overload
def PIPELINE(
    daily_demand: Numbers, nrts: Numbers, base_days: Numbers, depot_days: Numbers
) -> NDArray[np.float64]: ...
def PIPELINE(
    daily_demand: Numbers, nrts: Numbers, base_days: Numbers, depot_days: Numbers
) -> float | NDArray[np.float64]:
    """Units in repair on average, from the demand and the repair times at base and depot.

    daily_demand: Demands a day, for the whole fleet.
    nrts: The share of removals sent to the depot, such as 0.2.
    base_days: Days to repair at the base.
    depot_days: Days to repair at the depot, with transport.
    """
    result: float | NDArray[np.float64] = call(
        "PIPELINE", daily_demand, nrts, base_days, depot_days
    )
    return result


@overload
def REMOVALS(mtbr: Number, qpa: Number, aircraft: Number, hours: Number) -> float: ...
@overload
def REMOVALS(
    mtbr: Numbers, qpa: Numbers, aircraft: Numbers, hours: Numbers
) -> NDArray[np.float64]: ...
def REMOVALS(
    mtbr: Numbers, qpa: Numbers, aircraft: Numbers, hours: Numbers
) -> float | NDArray[np.float64]:
    """Expected removals while each aircraft flies the given hours.

    mtbr: Mean flying hours between removals of one unit.
    qpa: Units fitted to one aircraft.
    aircraft: Aircraft in the fleet.
    hours: Hours that each aircraft flies.
    """
    result: float | NDArray[np.float64] = call("REMOVALS", mtbr, qpa, aircraft, hours)
    return result


@overload
def FILLRATE(pipeline: Number, stock: Number | None, vmr: Number | None = 1) -> float: ...
@overload
def FILLRATE(
    pipeline: Numbers, stock: Numbers | None, vmr: Numbers | None = 1
) -> NDArray[np.float64]: ...
def FILLRATE(
    pipeline: Numbers, stock: Numbers | None, vmr: Numbers | None = 1
) -> float | NDArray[np.float64]:
    """Fill rate: the chance that a demand finds a spare on the shelf.

    pipeline: Mean number of units in repair or on order.
    stock: Spares owned, a whole number. A blank cell is none.
    vmr: Variance-to-mean ratio of demand: 1 (the default) is Poisson, above 1 negative binomial.
    """
    result: float | NDArray[np.float64] = call("FILLRATE", pipeline, stock, vmr)
    return result


@overload
def UNIT_FILLRATE(pipeline: Number, stock: Number | None, vmr: Number | None = 1) -> float: ...
@overload
def UNIT_FILLRATE(
    pipeline: Numbers, stock: Numbers | None, vmr: Numbers | None = 1
) -> NDArray[np.float64]: ...
def UNIT_FILLRATE(
    pipeline: Numbers, stock: Numbers | None, vmr: Numbers | None = 1
) -> float | NDArray[np.float64]:
    """Unit fill rate: the share of units demanded that are met at once from the shelf.

    pipeline: Mean number of units in repair or on order.
    stock: Spares owned, a whole number. A blank cell is none.
    vmr: Variance-to-mean ratio of demand: 1 (the default) is Poisson, above 1 negative binomial.
    """
    result: float | NDArray[np.float64] = call("UNIT_FILLRATE", pipeline, stock, vmr)
    return result


@overload
def PROTECTION(demand: Number, stock: Number | None, vmr: Number | None = 1) -> float: ...
@overload
def PROTECTION(
    demand: Numbers, stock: Numbers | None, vmr: Numbers | None = 1
) -> NDArray[np.float64]: ...
def PROTECTION(
    demand: Numbers, stock: Numbers | None, vmr: Numbers | None = 1
) -> float | NDArray[np.float64]:
    """Protection level: the chance of getting through the period with no shortage.

    demand: Mean demand in the period to cover, such as the repair time.
    stock: Spares owned, a whole number. A blank cell is none.
    vmr: Variance-to-mean ratio of demand: 1 (the default) is Poisson, above 1 negative binomial.
    """
    result: float | NDArray[np.float64] = call("PROTECTION", demand, stock, vmr)
    return result


@overload
def SPARES_PLAN(
    pipeline: Number,
    price: Numbers | None,
    budget: Number,
    stock: Numbers | None = 0,
    vmr: Numbers | None = 1,
) -> int: ...
@overload
def SPARES_PLAN(
    pipeline: Numbers,
    price: Numbers | None,
    budget: Number,
    stock: Numbers | None = 0,
    vmr: Numbers | None = 1,
) -> NDArray[np.int64]: ...
def SPARES_PLAN(
    pipeline: Numbers,
    price: Numbers | None,
    budget: Number,
    stock: Numbers | None = 0,
    vmr: Numbers | None = 1,
) -> int | NDArray[np.int64]:
    """The stock of each part that leaves the fewest backorders for a budget.

    pipeline: Each part's mean pipeline, as a range.
    price: Each part's price. A part whose price is blank or 0 is not bought.
    budget: Money to spend on top of the stock on hand.
    stock: Stock on hand; none by default.
    vmr: Variance-to-mean ratio of demand: 1 (the default) is Poisson, above 1 negative binomial.
    """
    result: int | NDArray[np.int64] = call("SPARES_PLAN", pipeline, price, budget, stock, vmr)
    return result


@overload
def SPARES_MARGINAL(
    pipeline: Number,
    price: Numbers | None,
    budget: Number,
    stock: Numbers | None = 0,
    aircraft: Number | None = None,
    qpa: Numbers | None = 1,
) -> int: ...
@overload
def SPARES_MARGINAL(
    pipeline: Numbers,
    price: Numbers | None,
    budget: Number,
    stock: Numbers | None = 0,
    aircraft: Number | None = None,
    qpa: Numbers | None = 1,
) -> NDArray[np.int64]: ...
def SPARES_MARGINAL(
    pipeline: Numbers,
    price: Numbers | None,
    budget: Number,
    stock: Numbers | None = 0,
    aircraft: Number | None = None,
    qpa: Numbers | None = 1,
) -> int | NDArray[np.int64]:
    """The new stock of each part by marginal analysis, for a budget: for the fewest backorders, or
    for the most availability if the aircraft are given.

    pipeline: Each part's mean pipeline, as a range.
    price: Each part's price. A part whose price is blank or 0 is not bought.
    budget: Money to spend on top of the stock on hand.
    stock: Stock on hand; none by default.
    aircraft: Aircraft in the fleet, to plan for availability. Leave it out for backorders.
    qpa: Units of each part fitted to one aircraft; 1 by default.
    """
    result: int | NDArray[np.int64] = call(
        "SPARES_MARGINAL", pipeline, price, budget, stock, aircraft, qpa
    )
    return result


@overload
def SPARES_QTY(
    mtbr: Number,
    qpa: Number,
    aircraft: Number,
    hours_per_month: Number,
    months: Number,
    target: Number,
    repair_months: Number | None = 0,
    scrap_rate: Number | None = 0,
    approach: Number | None = 2,
) -> int: ...
@overload
def SPARES_QTY(
    mtbr: Numbers,
    qpa: Numbers,
    aircraft: Numbers,
    hours_per_month: Numbers,
    months: Numbers,
    target: Numbers,
    repair_months: Numbers | None = 0,
    scrap_rate: Numbers | None = 0,
    approach: Numbers | None = 2,
) -> NDArray[np.int64]: ...
def SPARES_QTY(
    mtbr: Numbers,
    qpa: Numbers,
    aircraft: Numbers,
    hours_per_month: Numbers,
    months: Numbers,
    target: Numbers,
    repair_months: Numbers | None = 0,
    scrap_rate: Numbers | None = 0,
    approach: Numbers | None = 2,
) -> int | NDArray[np.int64]:
    """The spares to hold for one part, from its MTBR and the fleet's flying, with repair and scrap.

    mtbr: Mean flying hours between removals of one unit.
    qpa: How many are fitted to one aircraft.
    aircraft: How many aircraft are supported.
    hours_per_month: Flying hours of one aircraft in a month.
    months: The period to support, or the time until a new order arrives.
    target: The chance of having a spare when needed, such as 0.95.
    repair_months: Months to repair a unit. Blank or 0: the part is not repairable.
    scrap_rate: The share of a repairable part's removals that are scrapped, such as 0.1.
    approach: How scrap is counted: 1 an allowance, 2 summed means (the default), 3 convolution.
    """
    result: int | NDArray[np.int64] = call(
        "SPARES_QTY",
        mtbr,
        qpa,
        aircraft,
        hours_per_month,
        months,
        target,
        repair_months,
        scrap_rate,
        approach,
    )
    return result


@overload
def SPARES_HISTORY(
    failures: Number, hours_seen: Number, hours_ahead: Number, target: Number
) -> int: ...
@overload
def SPARES_HISTORY(
    failures: Numbers, hours_seen: Numbers, hours_ahead: Numbers, target: Numbers
) -> NDArray[np.int64]: ...
def SPARES_HISTORY(
    failures: Numbers, hours_seen: Numbers, hours_ahead: Numbers, target: Numbers
) -> int | NDArray[np.int64]:
    """The spares to hold when the failure rate is known only from a few failures, or none.

    failures: How many have failed so far. It may be 0.
    hours_seen: The hours flown so far, summed over all units.
    hours_ahead: The hours to cover, summed over all units.
    target: The chance of having a spare when needed, such as 0.95.
    """
    result: int | NDArray[np.int64] = call(
        "SPARES_HISTORY", failures, hours_seen, hours_ahead, target
    )
    return result


def DEMAND_FORECAST(
    history: Numbers,
    periods: Numbers,
    makers_rate: Numbers | None = None,
    flying: Numbers | None = None,
) -> NDArray[np.float64]:
    """Each part's mean demand and its vmr, side by side, learned from the whole list's history.

    history: Demand, with one row a part and one column a period, oldest first.
    periods: How many periods to cover, such as the lead time: one a part, or one for all.
    makers_rate: Demand a period by the maker's MTBUR, or a flying hour if flying is given.
    flying: The fleet's hours in each period of the history, and then those planned.
    """
    result: NDArray[np.float64] = call("DEMAND_FORECAST", history, periods, makers_rate, flying)
    return result


@overload
def ALERT_LIMIT(
    times: Numbers, line: Choice | None = "alert", z: Number | None = 1.96
) -> float: ...
@overload
def ALERT_LIMIT(
    times: Numbers, line: Choices | None = "alert", z: Numbers | None = 1.96
) -> NDArray[np.float64]: ...
def ALERT_LIMIT(
    times: Numbers, line: Choices | None = "alert", z: Numbers | None = 1.96
) -> float | NDArray[np.float64]:
    """A line of a control chart of times to failure. The alert line is an age: the mean of the
    times between the lower limit (mean − zσ) and the mean. It is not a reliability programme's
    alert level for a removal rate, which is ALERT_RATE.

    times: Hours or cycles at each failure. Blanks and zeros are left out.
    line: Which line: "alert" (the default), "mean", "sd", "ucl" or "lcl" (the upper and lower
        limits), or "k" (how many standard deviations the alert line is below the mean).
    z: Standard deviations from the mean to each control limit; 1.96 if omitted.
    """
    result: float | NDArray[np.float64] = call("ALERT_LIMIT", times, line, z)
    return result


@overload
def ALERT_STATUS(age: Number, limit: Number, margin: Number) -> str: ...
@overload
def ALERT_STATUS(age: Numbers, limit: Numbers, margin: Numbers) -> NDArray[np.str_]: ...
def ALERT_STATUS(age: Numbers, limit: Numbers, margin: Numbers) -> str | NDArray[np.str_]:
    """GREEN, YELLOW or RED, for a unit's age against an alert line or a TBO.

    age: The unit's hours or cycles since it was fitted.
    limit: The age at which it turns red: an alert line or a TBO.
    margin: Hours or cycles flown in the time that corrective action takes.
    """
    result: str | NDArray[np.str_] = call("ALERT_STATUS", age, limit, margin)
    return result


@overload
def ALERT_RATE(removals: Numbers, hours: Numbers, k: Number | None = 2) -> float: ...
@overload
def ALERT_RATE(removals: Numbers, hours: Numbers, k: Numbers | None = 2) -> NDArray[np.float64]: ...
def ALERT_RATE(
    removals: Numbers, hours: Numbers, k: Numbers | None = 2
) -> float | NDArray[np.float64]:
    """A reliability programme's alert level: mean + kσ of removals per 1,000 hours.

    removals: Unscheduled removals in each past period.
    hours: Hours flown in each period, or one value for all.
    k: Standard deviations above the mean; 2 if omitted.
    """
    result: float | NDArray[np.float64] = call("ALERT_RATE", removals, hours, k)
    return result


def LIFE_FIT(times: Numbers, suspensions: Numbers | None = None) -> NDArray[np.float64]:
    """Weibull shape and scale, side by side, from failures and the units that have not failed.

    times: Hours or cycles at each failure. Blanks and zeros are left out.
    suspensions: Ages of units still flying, or removed without having failed.
    """
    result: NDArray[np.float64] = call("LIFE_FIT", times, suspensions)
    return result


@overload
def LIFE_RISK(age: Number, ahead: Number, shape: Number, scale: Number) -> float: ...
@overload
def LIFE_RISK(
    age: Numbers, ahead: Numbers, shape: Numbers, scale: Numbers
) -> NDArray[np.float64]: ...
def LIFE_RISK(
    age: Numbers, ahead: Numbers, shape: Numbers, scale: Numbers
) -> float | NDArray[np.float64]:
    """The chance that a unit of this age is removed in the hours or cycles ahead.

    age: The unit's hours or cycles since it was fitted.
    ahead: The hours or cycles that it is to fly.
    shape: The Weibull shape, from LIFE_FIT.
    scale: The Weibull scale, from LIFE_FIT, in the unit of age.
    """
    result: float | NDArray[np.float64] = call("LIFE_RISK", age, ahead, shape, scale)
    return result


def REPAIR_POLICY(
    failure_rates: Numbers, state_costs: Numbers, repair_rates: Numbers, repair_costs: Numbers
) -> NDArray[np.int64]:
    """The cheapest repair option (1, 2, ...) to use with 1 to m units down.

    failure_rates: Failures an hour with 0 to m - 1 units down, or one number for all.
    state_costs: Downtime cost an hour with 1 to m units down.
    repair_rates: Repairs an hour under each option.
    repair_costs: Cost of each option for an hour of work.
    """
    result: NDArray[np.int64] = call(
        "REPAIR_POLICY", failure_rates, state_costs, repair_rates, repair_costs
    )
    return result


def REPAIR_COST(
    policy: Numbers,
    failure_rates: Numbers,
    state_costs: Numbers,
    repair_rates: Numbers,
    repair_costs: Numbers,
) -> float:
    """The long-run cost an hour, downtime and repair together, of a repair policy.

    policy: The option (1, 2, ...) used with 1 to m units down, or one number for all.
    failure_rates: Failures an hour with 0 to m - 1 units down, or one number for all.
    state_costs: Downtime cost an hour with 1 to m units down.
    repair_rates: Repairs an hour under each option.
    repair_costs: Cost of each option for an hour of work.
    """
    result: float = call(
        "REPAIR_COST", policy, failure_rates, state_costs, repair_rates, repair_costs
    )
    return result
