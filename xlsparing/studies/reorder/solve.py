"""From the parts list to a Min and a Max for each part, and their replay."""

from functools import partial

from xlsparing.checks import Check, InputError
from xlsparing.models.errors import CashOutOfReachError, OutOfReachError
from xlsparing.parallel import alongside
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.framework.study import Inputs, Result
from xlsparing.studies.reorder import reports, sentences
from xlsparing.studies.reorder.explain import explain_row
from xlsparing.studies.reorder.fields import CASH_LIMIT
from xlsparing.studies.reorder.outcome import Outcome
from xlsparing.studies.reorder.planning import plan_store
from xlsparing.studies.reorder.read import read
from xlsparing.studies.reorder.replay import replay_held_back
from xlsparing.studies.stock.actions import Supply, with_actions
from xlsparing.studies.stock.history.backtest import with_backtest


def solve(inputs: Inputs) -> Result:
    """The best policy for the goal, and how one made the same way did on held-back periods."""
    problem, settings = read(inputs), inputs.settings
    with alongside(partial(replay_held_back, problem), len(problem.table)) as replay:
        try:
            policy = plan_store(problem.store, settings, problem.ceilings.idle[problem.planned])
        except OutOfReachError as error:
            raise InputError(_out_of_reach(settings, error)) from None
        outcome = Outcome(problem, policy, replay())
    summary, tables = outcome.summary(), outcome.tables()
    answer, checks = sentences.answer(outcome), [*sentences.check_policy(outcome), *problem.checks]
    draw, explain = partial(reports.draw, outcome, tables), partial(explain_row, outcome)
    result = Result("reorder", summary, tables, checks, answer, draw, explain=explain)
    if "stock" in problem.table:
        supply = Supply.of(problem.demand, outcome.plan["min"].to_numpy() > 0)
        result = with_actions(result, problem.table, settings, supply)
    return with_backtest(result, problem.table, settings, problem.demand.history)


def _out_of_reach(settings: Settings, error: OutOfReachError) -> Check:
    if isinstance(error, CashOutOfReachError):
        place = settings.place(CASH_LIMIT.name)
        return Check.error("reorder.cash_limit_too_small", place, nearest=error.nearest)
    return Check.error(
        "reorder.target_out_of_reach" if "target" in settings else "reorder.budget_too_small",
        settings.place("target" if "target" in settings else "budget"),
        nearest=error.nearest,
    )
