"""Runs a study as it stands and once for each scenario, and adds the comparison to the result."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import pandas as pd

from xlsparing import progress
from xlsparing.checks import Check, InputError, Phrase, raise_errors
from xlsparing.checks.prose import counted
from xlsparing.studies.framework.report import Report, Text
from xlsparing.studies.framework.scenarios import compare, reports
from xlsparing.studies.framework.scenarios.changes import CHAIN, apply_factors
from xlsparing.studies.framework.scenarios.compare import Solved
from xlsparing.studies.framework.scenarios.read import Scenario
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.framework.study import Inputs, Result, Study

BASE = Scenario("As it stands", {})
# A scenario's settings, and its factors and chaining. Raises what is wrong with them.
ReadSettings = Callable[[Scenario], tuple[Settings, Settings]]


def solve_scaled(study: Study, inputs: Inputs, factors: Settings) -> Result:
    """One run. A scenario goes this way too, so it equals the same run made alone."""
    inputs, checks = apply_factors(study, inputs, factors)
    result = study.solve(inputs)
    return replace(result, checks=[*checks, *result.checks])


def solve_scenarios(
    study: Study, inputs: Inputs, scenarios: Sequence[Scenario], read: ReadSettings, swept: bool
) -> tuple[Result, Settings]:
    """The base run with the comparison added, and its settings.

    The first scenario is the base run of a sweep, and of settings that cannot be run as they are.
    """
    settings = {each.name: _read_settings(each, read) for each in scenarios}
    main, why_not = (None, []) if swept else _solve_base(study, inputs, read)
    base = main and Solved.of(BASE.name, {}, False, main[0], study.comparison)
    solved: list[Solved] = []
    carry, start = study.comparison.carry_stock, inputs
    follows = [bool(carry and settings[each.name][1].flag(CHAIN.name)) for each in scenarios]
    follows, said = [False, *follows[1:], False], list[Check]()
    for number, scenario in enumerate(scenarios):
        progress.report(f"Scenario {number + 1} of {len(scenarios)}", number / len(scenarios))
        own, factors = settings[scenario.name]
        start = start if (chained := follows[number]) else inputs
        try:
            brief = inputs.brief or main is not None  # only the base run is shown in full
            result = solve_scaled(study, replace(start, settings=own, brief=brief), factors)
            said += _check_changes_count(study, scenario, own, result)
        except InputError as error:
            raise _in_scenario(scenario, error) from None
        changed = {name: {**own.values, **factors.values}[name] for name in scenario.cells}
        main = main or (result, own)
        if carry and (chained or follows[number + 1]):
            end = carry(start, result)
            start, said = end.inputs, [*said, *end.checks]
            result = replace(result, summary={**result.summary, **end.figures})
        solved.append(Solved.of(scenario.name, changed, chained, result, study.comparison))
    assert main
    said += _cautions(study, replace(inputs, settings=main[1]), solved)
    result = replace(main[0], checks=[*why_not, *dict.fromkeys(said), *main[0].checks])
    return _add_comparison(study, result, base, solved), main[1]


def _check_changes_count(
    study: Study, scenario: Scenario, settings: Settings, result: Result
) -> list[Check]:
    """Refuse a change to a setting that a table overrides. If only in part, say so."""
    changed = [settings.place(name) for name in scenario.cells]
    found = [
        c for c in result.checks if c.code in study.comparison.overridden and c.place in changed
    ]
    raise_errors(replace(check, level="error") for check in found if check.level == "warning")
    return [replace(check, level="warning").beside_answer() for check in found]


def _cautions(study: Study, inputs: Inputs, solved: Sequence[Solved]) -> list[Check]:
    """Each of the study's warnings once, for the scenarios that differ from the base run."""
    if not (cautions := study.comparison.cautions):
        return []
    checks, usual = [], inputs.settings.values
    for each in solved:
        differing = [name for name, value in each.changed.items() if value != usual.get(name)]
        checks += cautions(inputs, differing)
    return list(dict.fromkeys(checks))


def _solve_base(
    study: Study, inputs: Inputs, read: ReadSettings
) -> tuple[tuple[Result, Settings] | None, list[Check]]:
    """None, and why, if it lacks something that the scenarios may give, such as a budget."""
    try:
        settings, factors = read(BASE)
        return (solve_scaled(study, replace(inputs, settings=settings), factors), settings), []
    except InputError as error:
        preface = Phrase("scenarios.base_failed")
        return None, [replace(check.after(preface), level="warning") for check in error.checks]


def _read_settings(scenario: Scenario, read: ReadSettings) -> tuple[Settings, Settings]:
    try:
        return read(scenario)
    except InputError as error:
        raise _in_scenario(scenario, error) from None


def _in_scenario(scenario: Scenario, error: InputError) -> InputError:
    preface = Phrase("scenarios.within", name=scenario.name)
    return InputError(check.after(preface) for check in error.checks)


def _top_ups(scenarios: pd.DataFrame) -> list[Phrase]:
    """A sentence for each chain that uses more than it holds. Chains are alternatives."""
    if "top_up_cost" not in scenarios:
        return []
    chains = [years for _, years in scenarios.groupby((~scenarios["chain"]).cumsum())]
    return [
        Phrase(
            "scenarios.topped_up",
            which=Phrase("scenarios.years_from", name=years["scenario"].iloc[0])
            if len(chains) > 1
            else None,
            top_up=float(years["top_up_cost"].sum()),
            whole=float(years["cumulative_cost"].iloc[-1]),
        )
        for years in chains
        if years["top_up_cost"].notna().any()
    ]


def _add_comparison(
    study: Study, result: Result, base: Solved | None, solved: Sequence[Solved]
) -> Result:
    by, runs = study.comparison, [base, *solved] if base else solved
    changes = compare.changes_table(runs[0], solved, by)
    tables = {"scenarios": compare.scenarios_table(solved, by), "changes": changes}
    said = f"{counted(len(solved), 'scenario')} {'are' if solved[1:] else 'is'} compared with it."
    checks: list[Check] = compare.new_warnings(runs[0], solved)
    if not base:
        said = f'This is the first of {counted(len(solved), "scenario")}, "{solved[0].name}".'

    def draw() -> list[Report]:
        first, *others = result.reports()
        pointer = Text(f"{said} The {reports.COMPARISON} sheet has them side by side.")
        lead, *rest = first.sections
        first = replace(first, sections=[lead, pointer, *rest])
        return [first, *reports.draw(study, runs, changes), *others]

    return replace(
        result,
        tables={**tables, **result.tables},
        checks=[*result.checks, *checks],
        sentences=[*result.sentences, said, *_top_ups(tables["scenarios"])],
        reports=draw,
    )
