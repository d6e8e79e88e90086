"""From the network study's inputs to its result."""

from functools import partial

import numpy as np
import pandas as pd

from xlsparing.checks import Check
from xlsparing.models.network.metric import lru_backorders
from xlsparing.models.network.structure import roams
from xlsparing.models.simulation.comparison import Predicted
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.framework.study import Inputs, Result
from xlsparing.studies.network import reports, sentences
from xlsparing.studies.network.explain import explain_row
from xlsparing.studies.network.outcome import Outcome
from xlsparing.studies.network.planning import plan_network
from xlsparing.studies.network.read import NetworkProblem, read
from xlsparing.studies.stock.actions import Supply, shows_shelf, with_actions
from xlsparing.studies.stock.history.backtest import with_backtest
from xlsparing.studies.stock.parts.essentiality import GO
from xlsparing.studies.stock.simulation import Simulated, simulate_network


def solve(inputs: Inputs) -> Result:
    """Stock the depot and the bases for the budget or target that is set."""
    settings, problem = inputs.settings, read(inputs)
    outcome = plan_network(problem, inputs)
    summary, tables, answer = (
        outcome.summary(),
        outcome.tables(),
        sentences.answer(outcome, settings),
    )
    checks = [*problem.checks, *_check_plan(outcome), *_check_settings(outcome, settings)]
    draw = partial(reports.draw, outcome, tables)
    explain = partial(explain_row, outcome)
    result = Result(
        "network", summary, tables, checks, answer, partial(draw, answer), outcome.used_up, explain
    )
    if settings.flag("simulate"):
        result = _simulate(outcome, settings).added_to(result, draw)
    if shows_shelf(problem.table):
        result = with_actions(result, problem.table, settings, _supply(problem, tables["plan"]))
    return with_backtest(result, problem.source, settings, problem.demand.history)


def _supply(problem: NetworkProblem, plan: pd.DataFrame) -> Supply:
    """Each row's demand as the plan has it, with a depot's and a sub-assembly's worked out."""
    table = problem.table
    sites = [problem.sites[0] if s not in problem.sites else s for s in table.texts("site")]
    known = plan.drop_duplicates(["part", "site"]).set_index(["part", "site"])
    rows = known.reindex(pd.MultiIndex.from_arrays([table.texts("part"), sites]))
    days = np.fmax.reduce(problem.demand.unit_days)
    pipeline, vmr, rate = rows[["pipeline", "vmr", "demand_rate"]].to_numpy(float).T
    return Supply(pipeline, np.fmax(vmr, 1), rate / days, rows["new_stock"].to_numpy() > 0)


def _check_settings(outcome: Outcome, settings: Settings) -> list[Check]:
    problem, limit = outcome.problem, outcome.problem.goal.limit
    checks = outcome.money.checks(settings) if outcome.money else []
    if problem.goal_kind == "backorders" and problem.aircraft is not None and 0.8 <= limit < 1:
        cure = settings.change("target_availability", f"{limit:g}")
        warning = Check.warning("network.target_like_availability", target=limit, cure=cure)
        checks.append(warning.at(settings.place("target")))
    if settings.text("model") == "metric" and (problem.network.vmr > 1).any():
        cure = settings.change("model", "vari-metric")
        warning = Check.warning("network.variance_not_used", settings.place("model"), cure=cure)
        checks.append(warning.beside_answer())
    if settings.optional("move_cost") and not problem.redistribute:
        cure = settings.change("redistribute", "yes")
        warning = Check.warning(
            "network.move_cost_not_used", settings.place("move_cost"), cure=cure
        )
        checks.append(warning.beside_answer())
    could_move = (problem.network.owned[:, 0] > 0) & outcome.buy[:, 1:].any(axis=1)
    if (
        problem.one_list
        and not problem.redistribute
        and (could_move & ~outcome.buy[:, 0].astype(bool)).any()
    ):
        cure = settings.change("redistribute", "yes")
        note = Check.note("network.owned_at_depot", site=problem.sites[0], cure=cure)
        checks.append(note.at(settings.place("redistribute")).beside_answer())
    if problem.goal_kind == "fill_rate" and (problem.grounding or "target_go" in settings):
        warning = Check.warning("network.fill_rate_counts_all", settings.place("target_fill_rate"))
        checks.append(warning.beside_answer())
    if problem.target_go is not None and not outcome.go_parts:
        place = settings.place("target_go")
        checks.append(Check.note("stock.class_target_not_used", place, essentiality=GO))
    return checks


def _check_plan(outcome: Outcome) -> list[Check]:
    problem, network = outcome.problem, outcome.problem.network
    checks = [Check.of("note", sentences.bound(outcome))] if outcome.plan.gap else []
    if binding := sentences.binding_limits(outcome):
        checks.append(binding.beside_answer())
    dropped = (problem.searched.multiple != problem.limits.multiple) & network.is_first_row
    for part in problem.parts[dropped][:1000]:
        checks.append(Check.warning("network.multiple_not_used", part=part).beside_answer())
    if problem.aircraft is not None:
        fleet = np.where(roams(problem.aircraft), problem.aircraft.sum(), problem.aircraft)
        places = np.outer(network.per_aircraft[network.units], fleet)
        for unit, base in np.argwhere((outcome.lru_ebo >= places) & (places > 0))[:1000]:
            part, site = problem.parts[network.units[unit]], problem.sites[base + 1]
            checks.append(Check.warning("network.part_grounds_base", part=part, site=site))
    return checks


def _simulate(outcome: Outcome, settings: Settings) -> Simulated:
    problem, units, deferral = outcome.problem, outcome.problem.network.units, None
    if problem.grounding:
        deferral = problem.grounding.deferral(problem.network)
    every = lru_backorders(problem.network, outcome.pipelines)
    return simulate_network(
        settings,
        problem.network,
        outcome.plan.stock,
        Predicted(every, outcome.fill_rate[units, 1:], outcome.lru_ebo if deferral else None),
        problem.parts[units],
        problem.sites[1:],
        problem.aircraft,
        deferral,
    )
