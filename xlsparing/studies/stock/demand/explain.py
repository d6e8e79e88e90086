"""A part's demand, its time away and its risk of running short, as every stock study says them."""

import math

import numpy as np

from xlsparing.checks import Phrase
from xlsparing.models.arrays import Floats, Ints
from xlsparing.models.demand import distribution
from xlsparing.studies.framework.explaining import (
    about,
    amount_of,
    chance,
    duration,
    stock_ladder,
)
from xlsparing.studies.stock.demand.pipelines import RowDemand
from xlsparing.tables.table import DAYS_IN

_NOTABLE = 0.05  # how far a pipeline is from demand × time before it is named too
_LUMPY = 1.2  # times the share of demands that wait


def rate_in_words(rate: float, unit_days: float) -> tuple[str, str]:
    """A rate and its period: a year, unless the length of its own is not known."""
    if math.isnan(unit_days):
        return about(rate), "period"
    return about(rate * DAYS_IN["year"] / unit_days), "year"


def time_in_words(time: float, unit_days: float) -> str:
    """A time in units of so many days, or in periods if that is not known."""
    return amount_of(time, "period") if math.isnan(unit_days) else duration(time * unit_days)


def describe_demand(demand: RowDemand, row: int, scrap_rate: float) -> list[Phrase]:
    """The demand and the time from which a row's pipeline was worked out."""
    mean, rate, time = demand.mean[row], demand.rate[row], demand.horizon[row]
    if not (mean > 0 or rate > 0):
        return [Phrase("explain.no_use")]
    if demand.route[row] == "none" or not np.isfinite(rate * time):
        return [Phrase("explain.away_at_a_time", mean=about(mean))]
    yearly, period = rate_in_words(rate, demand.unit_days[row])
    away = time_in_words(time, demand.unit_days[row])
    if time == 0:
        said = Phrase("explain.replaced_at_once", demand=yearly, period=period)
    elif demand.route[row] == "lead" and demand.source[row] == "history":
        said = Phrase("explain.forecast_and_lead", demand=yearly, period=period, time=away)
    elif demand.route[row] == "lead":
        said = Phrase("explain.used", demand=yearly, period=period, time=away)
    elif scrap_rate * demand.times["lead_time"][row] > 0:
        said = Phrase(
            "explain.removed_or_scrapped",
            demand=yearly,
            period=period,
            time=away,
            scrap=chance(scrap_rate),
        )
    elif demand.route[row] == "nrts":
        said = Phrase("explain.removed_on_average", demand=yearly, period=period, time=away)
    else:
        said = Phrase("explain.removed", demand=yearly, period=period, time=away)
    if math.isclose(mean, rate * time, rel_tol=_NOTABLE):
        return [said]
    return [said, Phrase("explain.allows_for", mean=about(mean))]


def shelf_empty(mean: float, stocks: Ints, vmr: float) -> Floats:
    """The share of the time with no spare on the shelf, which is what a fill rate leaves."""
    return distribution.shortage(mean, stocks - 1, vmr)


def describe_risks(stocks: Ints, risks: Floats, planned: int, site: str = "") -> list[Phrase]:
    """How often a demand finds no spare with each of `stocks`. With none, it always does."""
    held = stocks > 0
    stock, risk, others = stock_ladder(stocks[held], risks[held], planned)
    none = Phrase("explain.none_held")
    said = Phrase("explain.short", stock=stock, risk=risk, others=others)
    if site:
        none = Phrase("explain.none_held_at", site=site)
        said = Phrase("explain.short_at", stock=stock, site=site, risk=risk, others=others)
    return [said] if planned > 0 else [none, said]


def describe_lumps(mean: float, stock: int, vmr: float) -> list[Phrase]:
    """The share of units that wait, if that is well above the share of demands that find none."""
    units = 1 - float(distribution.unit_fill_rate([mean], [stock], [vmr])[0])
    demands = float(shelf_empty(mean, np.array([stock]), vmr)[0])
    if units < _LUMPY * demands or chance(units) == chance(demands):
        return []
    return [Phrase("explain.lumps", stock=stock, risk=chance(units))]
