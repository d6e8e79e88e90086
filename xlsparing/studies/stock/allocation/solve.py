"""From a checked parts list to the plan, its public tables and its summary."""

from dataclasses import replace
from functools import partial

import numpy as np

from xlsparing import progress
from xlsparing.checks import Check, InputError
from xlsparing.models.arrays import Bools
from xlsparing.models.errors import BudgetTooSmallError
from xlsparing.models.single_site.problem import Objective
from xlsparing.parallel import alongside
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.framework.study import Inputs, Result
from xlsparing.studies.stock.actions import Supply, shows_shelf, with_actions
from xlsparing.studies.stock.allocation import reports, sentences, what_ifs
from xlsparing.studies.stock.allocation.curve import with_both_measures
from xlsparing.studies.stock.allocation.explain import explain_row
from xlsparing.studies.stock.allocation.outcome import Outcome
from xlsparing.studies.stock.allocation.question import Question
from xlsparing.studies.stock.allocation.read import AllocationProblem, read
from xlsparing.studies.stock.allocation.read_readiness import without_units_away
from xlsparing.studies.stock.allocation.simulation import simulate_plan
from xlsparing.studies.stock.allocation.solution import Solution
from xlsparing.studies.stock.allocation.tables import public_tables, what_if_table
from xlsparing.studies.stock.chain import used_up_in_a_year
from xlsparing.studies.stock.history.backtest import Replan, replay_models, with_backtest
from xlsparing.studies.stock.parts.owned import with_units_owed

_NOTABLE_SHARE = 0.1


def solve(objective: Objective, inputs: Inputs) -> Result:
    """Buy the most availability, or the fewest backorders, that the settings ask for."""
    problem = read(objective, inputs)
    table = with_units_owed(inputs.tables["parts"])
    table = without_units_away(table) if problem.mission else table
    asked, history, rows = problem.question, problem.demand.history, len(table)
    more_demand = (lambda: None) if inputs.brief else partial(what_ifs.for_more_demand, asked)
    with (
        alongside(partial(replay_models, table, history, _replan(asked)), rows) as replayed,
        alongside(more_demand, rows) as busier,
    ):
        outcome = Outcome(table, inputs.settings, problem, _optimize(problem, inputs.settings))
        with (
            alongside(partial(what_if_table, outcome, busier, inputs.brief), rows) as sensitivity,
            alongside(partial(public_tables, outcome, sensitivity, inputs.brief), rows) as tabled,
        ):
            summary = outcome.summary()
            progress.report("Trying other demand, lead times and prices", 0)
            tables = tabled()
        replays = replayed()
    answer = sentences.answer(outcome)
    checks = [*_check_plan(outcome), *problem.checks]
    draw = partial(reports.draw, outcome, tables)
    explain = partial(explain_row, outcome, tables["plan"])
    result = Result(
        objective, summary, tables, checks, answer, partial(draw, answer), explain=explain
    )
    if not problem.mission:
        result = replace(result, used_up=used_up_in_a_year(table, problem.demand))
    if inputs.settings.flag("simulate"):
        result = simulate_plan(outcome).added_to(result, draw)
    if shows_shelf(table) and not problem.mission:
        supply = Supply.of(problem.demand, outcome.plan.stock > 0)
        result = with_actions(result, table, inputs.settings, supply)
    return with_backtest(result, table, inputs.settings, history, replays)


def _replan(asked: Question) -> Replan | None:
    if (asked.offered | asked.borrows).any():  # the past had neither to lean on
        return None
    return Replan(asked.parts.pipeline, asked.parts.vmr, asked.stock_for)


def _optimize(problem: AllocationProblem, settings: Settings) -> Solution:
    question = problem.question
    try:
        return with_both_measures(question, question.solve())
    except BudgetTooSmallError as error:
        why = Check.error(
            "stock.minimums_over_budget",
            cause=error.checks[0].phrase,
            others=sentences.describe_minimums(problem),
        )
        raise question.goal.refused(settings, why) from None
    except InputError as error:
        raise question.goal.refused(settings, error.checks[0]) from None


def _check_plan(outcome: Outcome) -> list[Check]:
    table, question, settings = outcome.table, outcome.question, outcome.settings
    parts, checks = question.planned, []
    if not outcome.plan.reached:
        place = settings.place(question.goal.setting)
        checks.append(Check.of("warning", sentences.out_of_reach(outcome), place))
    elif (
        not outcome.plan.optimal
        and question.method == "optimal"
        and (proof := sentences.proof(outcome))
    ):
        checks.append(Check.of("warning", proof, settings.place("method")))
    if question.measure == "fill_rate" and question.method == "marginal":
        checks.append(Check.note("stock.marginal_not_for_fill_rate", settings.place("method")))
    if binding := sentences.binding_limits(outcome):
        row = int(np.isin(outcome.limit, ("minimum", "maximum")).argmax())
        column = outcome.limit[row] if outcome.limit[row] in table else "minimum"
        checks.append(binding.at(table.place(column, row)).beside_answer())
    unpriced = ~(parts.price > 0) & ((outcome.parts.pipeline > 0) | (parts.minimum > parts.stock))
    checks += table.at_each("price", unpriced, Check.warning("stock.no_price"))
    checks += _check_unpriced_backorders(outcome, unpriced)
    checks += outcome.money.checks(settings) if outcome.money else []
    if question.aircraft:
        grounding = question.losses(outcome.plan.stock, "availability") == np.inf
        checks += table.at_each("part", grounding, Check.warning("stock.part_grounds_fleet"))
    return checks


def _check_unpriced_backorders(outcome: Outcome, unpriced: Bools) -> list[Check]:
    """No budget mends these, so they can hold the whole result down."""
    held, left = outcome.ebo[unpriced].sum(), outcome.ebo.sum()
    if held <= _NOTABLE_SHARE * left:
        return []
    worst = outcome.table.place("price", int(np.where(unpriced, outcome.ebo, -1).argmax()))
    note = Check.note(
        "stock.unpriced_backorders", worst, share=float(held / left), parts=int(unpriced.sum())
    )
    return [note.beside_answer()]
