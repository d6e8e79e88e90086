"""Explains a part, a part at a site, or a move.

A site's pipeline does not hang on its own stock, so its risk at each quantity is exact while the
other sites and parts hold what the plan gives them.
"""

from dataclasses import dataclass

import numpy as np

from xlsparing.checks import Phrase
from xlsparing.checks.prose import shorten
from xlsparing.models.arrays import Ints
from xlsparing.models.network import metric
from xlsparing.models.network.structure import NO_PARENT
from xlsparing.studies.framework.explaining import (
    SELECTED,
    Row,
    about,
    chance,
    find_row,
    part_name,
    quantities_around,
    stock_ladder,
)
from xlsparing.studies.network.outcome import Outcome
from xlsparing.studies.stock.allocation.reasons import ENOUGH
from xlsparing.studies.stock.demand.explain import (
    describe_risks,
    rate_in_words,
    shelf_empty,
    time_in_words,
)
from xlsparing.studies.stock.plan import explain
from xlsparing.studies.stock.plan.explain import BECAUSE

MAX_SITES_NAMED = 4
_NOTABLE_WAIT = 0.05  # of the time to replace a unit


def explain_row(outcome: Outcome, row: Row) -> list[Phrase]:
    """A row with no site is for the whole part, unless a site's cell of a grid is selected."""
    problem = outcome.problem
    if (part := find_row(problem.parts, row.get("part"))) is None:
        return []
    if "from" in row:
        source, destination = (problem.sites.index(row[end]) for end in ("from", "to"))
        return _move(
            _Shelf(outcome, part, source), _Shelf(outcome, part, destination), row["units"]
        )
    columns = [f"site_{number}" for number in range(len(problem.sites))]
    site = find_row(problem.sites, row.get("site"))
    if site is None:
        site = find_row(columns, row.get(SELECTED))
    if site is None:
        return _whole_part(outcome, part, row["recommended"] if "difference" in row else None)
    return _at_site(_Shelf(outcome, part, site))


@dataclass(frozen=True, eq=False)
class _Shelf:
    """One part at one site. A main base's shelf is the depot's."""

    outcome: Outcome
    part: int
    site: int

    @property
    def at(self) -> tuple[int, int]:
        return self.part, self.site

    @property
    def name(self) -> str:
        return shorten(self.outcome.problem.sites[self.site])

    @property
    def stock(self) -> int:
        return int(self.outcome.plan.stock[self.at])

    @property
    def mean(self) -> float:
        return float(self.outcome.pipelines.mean[self.at])

    @property
    def stocks(self) -> Ints:
        return quantities_around(self.stock, self.outcome.problem.network.owned[self.at])


def _part_name(outcome: Outcome, part: int) -> str:
    return part_name(outcome.problem.parts[part])


def _unit_days(outcome: Outcome) -> float:
    return float(np.fmax.reduce(outcome.problem.demand.unit_days))


def _at_site(shelf: _Shelf) -> list[Phrase]:
    outcome = shelf.outcome
    name = Phrase("explain.at_site", part=_part_name(outcome, shelf.part), site=shelf.name)
    stock = f"{shelf.stock:,}" if shelf.stock else "none"
    said = [Phrase("explain.hold_at", stock=stock, part=name, because=_reason(shelf))]
    if 0 < (buy := outcome.buy[shelf.at]) != shelf.stock:
        said.append(Phrase("explain.buy_there", units=buy))
    return [*said, *_parents(outcome, shelf.part), *_demand_and_risks(shelf), *_grace(shelf)]


def _whole_part(outcome: Outcome, part: int, recommended: int | None) -> list[Phrase]:
    """Its totals, and the risks at the site for which most is bought, or else held or needed."""
    problem, buy, stock = outcome.problem, outcome.buy[part], outcome.plan.stock[part]
    needed = outcome.pipelines.mean[part].copy()
    needed[1:][problem.network.shares_shelf[part]] = -1
    shelf = _Shelf(outcome, part, int(np.lexsort((needed, stock, buy))[-1]))
    because = _reason_for_all(outcome, part)
    said = [explain.describe_purchase(problem.parts[part], buy.sum(), stock.sum(), because)]
    if recommended is not None:
        said.append(Phrase("explain.makers_list", units=recommended))
    said += _where_held(outcome, part) + _parents(outcome, part)
    removals = problem.network.removals[part]
    if removals.any() and problem.rated[part].all():
        yearly, period = rate_in_words(removals.sum(), _unit_days(outcome))
        missed = 1 - removals @ outcome.fill_rate[part, 1:] / removals.sum()
        said.append(
            Phrase("explain.whole_fleet", demand=yearly, period=period, risk=chance(missed))
        )
        sent_for = removals * problem.network.nrts[part] * ~problem.network.shares_shelf[part]
        if stock[0] > 0 and sent_for[stock[1:] == 0].any():
            said.append(Phrase("explain.shipped_from", site=shorten(problem.sites[0])))
    return [*said, *_demand_and_risks(shelf), *_grace(shelf)]


def _move(source: _Shelf, destination: _Shelf, units: int) -> list[Phrase]:
    because = _limit(destination) or Phrase("explain.moved_in")
    part = _part_name(source.outcome, source.part)
    return [
        Phrase(
            "explain.move",
            units=units,
            part=part,
            source=source.name,
            destination=destination.name,
            because=because,
        ),
        *_demand_and_risks(destination, destination.stock - units),
        *_demand_and_risks(source, source.stock + units),
    ]


def _limit(shelf: _Shelf) -> Phrase | None:
    """What the planner's limits require of a shelf that gains units, if they require all."""
    problem, stock = shelf.outcome.problem, shelf.stock
    if problem.limits.fixed[shelf.at]:
        return BECAUSE[explain.FIXED]
    if stock <= problem.network.owned[shelf.at] or stock > problem.searched.minimum[shelf.at]:
        return None
    if stock == 0:
        return BECAUSE[explain.OWED]
    by_hand = stock == problem.limits.minimum[shelf.at]
    return BECAUSE[explain.MINIMUM if by_hand else explain.GO_TARGET]


def _reason(shelf: _Shelf) -> Phrase:
    outcome, problem, stock = shelf.outcome, shelf.outcome.problem, shelf.stock
    if limit := _limit(shelf):
        return limit
    total = outcome.plan.stock[shelf.part].sum()
    capped = stock >= problem.limits.maximum[shelf.at]
    capped |= total >= problem.limits.max_total[shelf.part]
    buy, moved = outcome.buy[shelf.at], outcome.moved[shelf.at]
    # As in a single store, what is owned is enough if demands seldom wait.
    waiting = shelf_empty(shelf.mean, np.array([stock + 1]), outcome.pipelines.vmr[shelf.at])[0]
    harmless = problem.goal_kind != "fill_rate" and problem.harmless[shelf.part]
    in_packs = problem.searched.multiple[shelf.part] > 1
    reasons = [
        (moved < 0, Phrase("explain.moved_out")),
        (capped and shelf.mean > 0, BECAUSE[explain.MAXIMUM]),
        (buy > 0 and in_packs, Phrase("explain.worth_it_in_multiples")),
        (buy > 0, BECAUSE[explain.WORTH_IT]),
        (moved > 0, Phrase("explain.moved_in")),
        (not outcome.pipelines.echelons.demand[shelf.at], Phrase("explain.no_demand_there")),
        (harmless, BECAUSE[explain.HARMLESS]),
        (stock > 0 and waiting <= ENOUGH, BECAUSE[explain.ENOUGH]),
    ]
    return next((why for holds, why in reasons if holds), Phrase("explain.held_elsewhere"))


def _reason_for_all(outcome: Outcome, part: int) -> Phrase:
    """That of the sites for which it is bought, or else of those that need it, if they agree."""
    buy, needed = outcome.buy[part], outcome.pipelines.echelons.demand[part] > 0
    needed[1:] &= ~outcome.problem.network.shares_shelf[part]
    if not buy.any() and outcome.moved[part].any():
        return Phrase("explain.moves_do")
    if not (sites := np.flatnonzero(buy if buy.any() else needed).tolist()):
        return BECAUSE[explain.NO_DEMAND]
    first, *others = dict.fromkeys(_reason(_Shelf(outcome, part, site)) for site in sites)
    if others and buy.any():
        return Phrase("explain.worth_and_limits")
    if others or first == Phrase("explain.held_elsewhere"):
        return Phrase("explain.better_elsewhere")
    return first


def _where_held(outcome: Outcome, part: int) -> list[Phrase]:
    stock, sites = outcome.plan.stock[part], outcome.problem.sites
    held = np.argsort(-stock, kind="stable")[: np.count_nonzero(stock > 0)]
    named = held if len(held) <= MAX_SITES_NAMED else held[: MAX_SITES_NAMED - 1]
    places = [Phrase("explain.units_at", units=stock[s], site=shorten(sites[s])) for s in named]
    if len(rest := held[len(named) :]):
        places.append(Phrase("explain.at_other_sites", units=stock[rest].sum(), sites=len(rest)))
    return [Phrase("explain.where_held", places=places)] if places else []


def _parents(outcome: Outcome, part: int) -> list[Phrase]:
    if outcome.problem.network.parent[part] == NO_PARENT:
        return []
    return [Phrase("explain.inside", parents=shorten(outcome.names["parent"].iloc[part]))]


def _demand_and_risks(shelf: _Shelf, other_stock: int | None = None) -> list[Phrase]:
    """By Little's law, the time to replace a unit is the pipeline over the demand."""
    outcome, pipelines = shelf.outcome, shelf.outcome.pipelines
    rate, unit_days = float(pipelines.echelons.demand[shelf.at]), _unit_days(outcome)
    if not rate:
        return []
    if outcome.problem.rated[shelf.at]:
        waiting, wait = shelf.mean - pipelines.echelons.mean[shelf.at], None
        if waiting > _NOTABLE_WAIT * shelf.mean:
            depot = shorten(outcome.problem.sites[0])
            time = time_in_words(waiting / rate, unit_days)
            wait = Phrase("explain.of_which_waiting", time=time, site=depot)
        yearly, period = rate_in_words(rate, unit_days)
        said = Phrase(
            "explain.needed_at",
            site=shelf.name,
            demand=yearly,
            period=period,
            time=time_in_words(shelf.mean / rate, unit_days),
            wait=wait,
        )
    else:
        said = Phrase("explain.away_from", mean=about(shelf.mean), site=shelf.name)
    stocks = shelf.stocks if other_stock is None else quantities_around(shelf.stock, other_stock)
    risks = shelf_empty(shelf.mean, stocks, pipelines.vmr[shelf.at])
    return [said, *describe_risks(stocks, risks, shelf.stock, shelf.name)]


def _grace(shelf: _Shelf) -> list[Phrase]:
    """For a part that may wait: the shortages that outlast that, with each stock on this shelf."""
    outcome, problem = shelf.outcome, shelf.outcome.problem
    grace = problem.grounding.grace[shelf.part].max() if problem.grounding else 0
    if not 0 < grace < np.inf or problem.goal_kind == "fill_rate":
        return []
    said = [Phrase("explain.grace", time=time_in_words(grace, _unit_days(outcome)))]
    stocks = shelf.stocks
    families = np.full(len(stocks), problem.planned.family[shelf.part])
    copies = problem.planned.take(families)
    stock = outcome.plan.stock[problem.planned.members(families)]
    stock[copies.units, shelf.site] = stocks
    late = metric.weighted_backorders(copies, metric.evaluate(copies, stock, problem.model))
    if not late.any():
        return said
    first, risk, others = stock_ladder(stocks, late.sum(axis=1), shelf.stock, _backorders)
    return [
        *said,
        Phrase("explain.outlast", stock=first, site=shelf.name, risk=risk, others=others),
    ]


def _backorders(mean: float) -> str:
    return about(mean) if mean >= 0.001 else "under 0.001"
