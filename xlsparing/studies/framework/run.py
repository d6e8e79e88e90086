"""From sheets and settings to a result: the one path that every host takes."""

import difflib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import pandas as pd

from xlsparing import progress
from xlsparing.checks import Check, InputError, Phrase, Place, raise_errors
from xlsparing.stores.reader import read_tables
from xlsparing.stores.refusals import Filterable, arrange_refusal
from xlsparing.studies.framework.carried import grouping_for, with_carried
from xlsparing.studies.framework.oversights import is_example, oversights
from xlsparing.studies.framework.own_headings import with_own_headings
from xlsparing.studies.framework.proposals import with_moves
from xlsparing.studies.framework.scenarios.changes import scenario_fields
from xlsparing.studies.framework.scenarios.read import Scenario, from_sheets, from_sweep
from xlsparing.studies.framework.scenarios.run import BASE, solve_scaled, solve_scenarios
from xlsparing.studies.framework.settings import Settings, Value
from xlsparing.studies.framework.study import Inputs, Result, Study
from xlsparing.tables.fields import TableSpec
from xlsparing.tables.grid import Area, Cell, Sheet
from xlsparing.tables.table import Table
from xlsparing.tables.values.cells import is_blank
from xlsparing.tables.values.parsing import read_value


@dataclass(frozen=True)
class Request:
    """What to run on. `typed` settings have a sheet and a cell; `overrides` win over them."""

    sheets: Sequence[Sheet]
    typed: Mapping[str, tuple[Cell, tuple[str, str]]] = field(default_factory=dict)
    overrides: Mapping[str, Cell] = field(default_factory=dict)
    mapping: Mapping[str, str] = field(default_factory=dict)
    checks: Sequence[Check] = ()
    sweep: Mapping[str, Sequence[Cell]] = field(default_factory=dict)
    brief: bool = False  # only the answer, the checks and the first table will be shown
    last: pd.DataFrame | None = None  # the proposals from before the workbook's last Refresh
    # Whether one of `checks`, which a workbook saved at its import, is one that the run has found.
    repeats: Callable[[Check, Check], bool] = Check.repeats


@dataclass(frozen=True)
class Run:
    """A result, with the settings that made it and the cells that were read for it."""

    result: Result
    settings: Settings
    areas: Sequence[tuple[str, Area]]
    tables: Mapping[str, Table] = field(default_factory=dict)


def run_study(study: Study, request: Request) -> Run:
    """Read the request, reporting all its problems together, and solve it."""
    raise_errors(request.checks)
    progress.report("Reading the tables", 0)
    listed = from_sheets(study, request.sheets)
    scenarios = from_sweep(request.sweep) or (listed.scenarios if listed else [])
    settings, factors, problems = _settings_of(study, request, scenarios[0] if scenarios else BASE)
    try:
        specs = tables_wanted(study, request, scenarios)
        reading = read_tables(specs, input_sheets(study, request), request.mapping)
    except InputError as error:
        raise InputError([*problems, *error.checks]) from None
    raise_errors(problems)
    progress.report("Solving", 0)
    inputs = as_read = Inputs(reading.tables, settings, request.brief, request.last)
    areas, prepared = list(reading.areas), list[Check]()
    if grouping := grouping_for(as_read):
        areas.append(grouping.area)
    try:
        if study.parts_list:
            inputs, prepared = study.parts_list.prepare(as_read)
            grouping = grouping and grouping_for(inputs)
        if scenarios:
            read = partial(_checked_settings, study, request)
            result, settings = solve_scenarios(study, inputs, scenarios, read, bool(request.sweep))
        else:
            result = solve_scaled(study, inputs, factors)
    except InputError as error:
        tables = list(map(Filterable.of_table, reading.tables.values()))
        raise InputError(arrange_refusal(error.checks, tables)) from None
    # A blank setting that the tables have settled, such as the currency, is shown as they have it.
    settled = inputs.settings.values.items() - as_read.settings.values.items()
    settings = replace(settings, values={**settings.values, **dict(settled)})
    result = with_carried(with_moves(result, request.last, study.comparison), inputs, grouping)
    result = with_own_headings(result, reading.tables)
    if listed:
        areas.append((listed.sheet.name, listed.area))
        if request.sweep and listed.scenarios:
            problems.append(
                Check.warning("settings.sweep_replaces_scenarios", Place(listed.sheet.name))
            )
    checks = [*problems, *reading.checks, *prepared, *result.checks]
    checks[:0] = [c for c in request.checks if not any(request.repeats(c, own) for own in checks)]
    checks += oversights(study, as_read, request.sheets)
    if any(check.unless_example for check in checks) and is_example(study, as_read.tables):
        checks = [
            replace(c, level="note", prominent=False) if c.unless_example else c for c in checks
        ]
    answer = [*result.sentences, *(check.placed_phrase for check in checks if check.prominent)]
    return Run(replace(result, checks=checks, sentences=answer), settings, areas, reading.tables)


def tables_wanted(
    study: Study, request: Request, scenarios: Sequence[Scenario] = ()
) -> list[TableSpec]:
    """The study's tables, as the settings that the request or any scenario fills in need them."""
    given = {name: cell for name, (cell, _) in request.typed.items()} | dict(request.overrides)
    changed = [(name, cell) for each in scenarios for name, (cell, _) in each.cells.items()]
    filled = {name for name, cell in (*given.items(), *changed) if not is_blank(cell)}
    return [spec.given(filled) for spec in study.tables]


def input_sheets(study: Study, request: Request) -> list[Sheet]:
    """The sheets on which tables are sought, which a list of scenarios is not."""
    listed = from_sheets(study, request.sheets)
    return [sheet for sheet in request.sheets if not listed or sheet is not listed.sheet]


def _settings_of(
    study: Study, request: Request, scenario: Scenario
) -> tuple[Settings, Settings, list[Check]]:
    """The study's settings under a scenario, its factors and chaining, and what is wrong."""
    replaced = set(scenario.cells)
    if replaced.intersection(study.alternatives):
        replaced.update(study.alternatives)
    typed = {name: cell for name, cell in request.typed.items() if name not in replaced}
    overrides = {name: cell for name, cell in request.overrides.items() if name not in replaced}
    extra = scenario_fields(study)
    both = replace(study, settings=(*study.settings, *extra))
    changed = replace(request, typed=typed | dict(scenario.cells), overrides=overrides)
    every, problems = read_settings(both, changed)
    problems += [_unknown(both, name) for name in scenario.cells if name not in every.fields]
    return every.only(study.settings), every.only(extra), problems


def _checked_settings(
    study: Study, request: Request, scenario: Scenario
) -> tuple[Settings, Settings]:
    settings, factors, problems = _settings_of(study, request, scenario)
    raise_errors(problems)
    return settings, factors


def run_example(study: Study, **settings: Cell) -> Result:
    """Solve the study's own example, with some of its settings changed."""
    example = study.example()
    sheets = []
    for spec in study.tables:
        if columns := example.tables.get(spec.name):
            headings = {each.name: each.heading for each in spec.fields} | dict(example.headings)
            top = [headings.get(name, name) for name in columns]
            sheets.append(Sheet.from_rows(spec.sheet, [top, *zip(*columns.values(), strict=True)]))
    typed = {name: (value, ("", "")) for name, value in example.settings.items()}
    return run_study(study, Request(sheets, typed, settings)).result


def read_settings(study: Study, request: Request) -> tuple[Settings, list[Check]]:
    """The settings, and whatever is wrong with them."""
    fields = {setting.name: setting for setting in study.settings}
    problems = [_unknown(study, name) for name in request.overrides if name not in fields]
    cells = dict(request.typed)
    if any(request.overrides.get(name) not in (None, "") for name in study.alternatives):
        cells = {name: cell for name, cell in cells.items() if name not in study.alternatives}
    places = {name: place for name, (_, place) in cells.items() if name not in request.overrides}
    given = {name: cell for name, (cell, _) in cells.items()} | dict(request.overrides)
    values: dict[str, Value] = {}
    for name, setting in fields.items():
        try:
            values[name] = read_value(replace(setting, required=False), given.get(name))
        except InputError as error:
            place = Place(*places.get(name, (f"Setting {name}", "")))
            problems += [check.at(place) for check in error.checks]
    settings = Settings(fields, values, places, study.idle_settings(values))
    for name in values:
        if fields[name].required and name not in settings:
            problems.append(settings.missing(name))
    filled = [name for name in study.alternatives if values.get(name) is not None]
    if len(filled) > 1:
        labels = [fields[name].heading for name in filled]
        problems.append(
            Check.error("settings.alternatives", settings.place(filled[-1]), labels=labels)
        )
    return settings, problems


def _unknown(study: Study, name: str) -> Check:
    names = [setting.name for setting in study.settings]
    if near := difflib.get_close_matches(name.lower(), names, 1):
        cure = Phrase("settings.did_you_mean", name=near[0])
    else:
        cure = Phrase("settings.choose_from", names=", ".join(names))
    return Check.error("settings.unknown", study=study.name, name=name, cure=cure)
