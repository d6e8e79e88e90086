"""Reads one study's workbook for another, as if the second had imported the same file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from xlsparing import studies
from xlsparing.checks import Check, InputError, Phrase, raise_errors
from xlsparing.checks.prose import counted, listed
from xlsparing.commands.handover import demand_from
from xlsparing.commands.recognition import recognise, with_own_example
from xlsparing.stores.inspection import InspectedTable
from xlsparing.stores.reader import reading_of
from xlsparing.studies.framework.oversights import is_example
from xlsparing.studies.framework.run import Request, input_sheets, read_settings, tables_wanted
from xlsparing.studies.framework.study import Study
from xlsparing.tables.fields import HISTORY
from xlsparing.tables.grid import Cell, Sheet, column_letters
from xlsparing.tables.table import Table
from xlsparing.workbook.importing import acceptance, attempt, file_headings, import_sheet, state
from xlsparing.workbook.importing.attempt import Attempt
from xlsparing.workbook.importing.carried_mapping import carry_mapping, fields_named
from xlsparing.workbook.importing.choices import specs_of
from xlsparing.workbook.importing.file_headings import HeldTable, names_by_column
from xlsparing.workbook.importing.state import ImportState
from xlsparing.workbook.template import builder, record
from xlsparing.workbook.template.contents import classify_sheets

Typed = Mapping[str, tuple[Cell, tuple[str, str]]]


@dataclass(frozen=True)
class CarriedOver:
    """What the new workbook is made from. `said` tells what came over, and `to_do` what did not."""

    tried: Attempt
    into: attempt.Destination
    origin: str
    said: str
    to_do: Sequence[Check]


def study_of(sheets: Sequence[Sheet]) -> Study | None:
    """The study whose template this is. None for any other workbook."""
    found = record.find(sheets)
    if not (found and found.study in studies.NAMES):
        return None
    study = studies.load(found.study)
    return study if classify_sheets(study, sheets).areas else None


def why_not(first: Study, request: Request) -> Phrase | None:
    """Why no other study can take this workbook's data, if so. Its own errors are raised."""
    if first.parts_table:
        return None
    if not first.parts_list:
        return Phrase("jobs.not_a_parts_list")
    return _by_site(_read(first, request)[0][first.tables[0].name])


def carry_over(
    study: Study,
    sheets: Sequence[Sheet],
    name: str,
    settings: Mapping[str, Cell],
    mapping: Mapping[str, str],
) -> CarriedOver:
    """The workbook called `name`, for `study`. `settings` and `mapping` go over its own."""
    _, first, contents = recognise(sheets)
    if first.name == study.name:
        raise InputError(Check.error("jobs.same_study"))
    own = replace(contents.request, sheets=input_sheets(first, contents.request))
    tables, inspected = _read(first, own)
    typed = _shared_settings(first, study, own, any(each.history for each in tables.values()))
    given = Request([], typed, settings, mapping)
    into = attempt.Destination([], ImportState(), asking=False)
    try:
        if not (study.parts_list and (first.parts_list or first.parts_table)):
            raise InputError(Check.of("error", Phrase("jobs.not_a_parts_list")))
        if first.parts_table:
            handed = demand_from(first, sheets, name, study, [])
            tried = attempt.read_file(
                study, name, replace(given, sheets=handed.sheets, checks=handed.checks)
            )
            raise_errors(tried.checks)
        else:
            held = _held(first, sheets, own, tables, inspected)
            tried, into = _carry_parts(first, study, sheets, name, own, held, given)
    except InputError as error:
        lead = Check.error("jobs.not_carried", workbook=name, job=studies.JOBS[study.name])
        raise InputError([lead, *error.checks]) from None
    first = with_own_example(first, sheets)
    is_own = builder.has_own_data(sheets) or not is_example(first, tables)
    origin = builder.OWN_DATA if is_own else first.example().origin
    to_do = _tables_to_fill_in(first, study, tried)
    if first.parts_list and (earlier := state.find(sheets)) and earlier.asked:
        to_do.append(Check.warning("jobs.questions_open", workbook=name, file=earlier.asked.source))
    return CarriedOver(tried, into, origin, _describe(study, tried), to_do)


def _read(study: Study, request: Request) -> tuple[dict[str, Table], Sequence[InspectedTable]]:
    """The workbook's tables, as its own study reads them."""
    raise_errors(request.checks)
    request = replace(request, sheets=input_sheets(study, request))
    specs, inspection = attempt.inspect_file(tables_wanted(study, request), request)
    return reading_of(specs, inspection.survey).tables, inspection.tables


def _by_site(parts: Table) -> Phrase | None:
    repeated = "site" in parts and len(set(parts.texts("part"))) < len(parts)
    indented = "parent" in parts and any(parts.texts("parent"))
    return Phrase("jobs.by_site") if repeated or indented else None


def _shared_settings(first: Study, second: Study, request: Request, has_history: bool) -> Typed:
    """Those that both have under one label, and that the planner has chosen.

    A value that the first study only began with gives way to what the second begins with.
    """
    settings, problems = read_settings(first, request)
    usual = {setting.name: setting.default for setting in first.settings}
    if first.parts_list and has_history:
        usual |= first.parts_list.history_settings
    theirs = {(each.name, each.heading, each.kind) for each in second.settings}
    shared = [f.name for f in first.settings if (f.name, f.heading, f.kind) in theirs]
    places = set(map(settings.place, shared))
    raise_errors(c for c in problems if c.place in places and c.place.cell)
    return {
        name: request.typed[name]
        for name in shared
        if name in request.typed and settings.values.get(name) not in (None, usual[name])
    }


def _held(
    first: Study,
    sheets: Sequence[Sheet],
    own: Request,
    tables: Mapping[str, Table],
    inspected: Sequence[InspectedTable],
) -> HeldTable:
    parts, earlier = tables[first.tables[0].name], state.find(sheets)
    name = parts.spec.name
    in_file = [c for t in _tables_in_file(first, sheets) if t.name == name for c in t.columns]
    return HeldTable(
        parts,
        next(sheet for sheet in own.sheets if sheet.name == parts.sheet),
        next(table.heading_rows[-1] for table in inspected if table.name == name),
        in_file,
        earlier.supplied.get(name, ()) if earlier else (),
    )


def _tables_in_file(first: Study, sheets: Sequence[Sheet]) -> list[InspectedTable]:
    """Empty unless the Import sheet shows the file that the input sheets came from."""
    earlier, shown = state.find(sheets), import_sheet.find(sheets)
    if not (earlier and shown) or earlier.refused:
        return []
    return import_sheet.tables_shown(shown, first)


def _carry_parts(
    first: Study,
    second: Study,
    sheets: Sequence[Sheet],
    name: str,
    own: Request,
    held: HeldTable,
    given: Request,
) -> tuple[Attempt, attempt.Destination]:
    """The second study's reading, with the file's mapping, columns and warnings for a Refresh."""
    spec, earlier = tables_wanted(second, given)[0], state.find(sheets)
    if reason := _by_site(held.table):
        raise InputError(Check.of("error", reason))
    lost = file_headings.lost_headings(spec, held)
    raise_errors(Check.error("jobs.column_lost", heading=heading) for heading in lost)
    mapped = {field for _, field in fields_named(first, earlier.mapping if earlier else {})}
    parts = file_headings.sheet_for(spec, held, mapped)
    inputs = [parts if sheet is held.sheet else sheet for sheet in own.sheets]
    lines = carry_mapping(first, second, own.mapping, [sheet.name for sheet in inputs])
    request = replace(given, sheets=inputs, mapping={**lines, **given.mapping})
    tried = _without_spare(attempt.read_file(second, name, request), held)
    raise_errors(tried.checks)
    if earlier is None or not earlier.supplied:  # its own sheets are all the file that it had
        return tried, attempt.Destination([], ImportState(), asking=False)
    shown = import_sheet.find(sheets)
    accepted = import_sheet.read(shown, first).accepted if shown else frozenset()
    into = attempt.Destination(
        [],
        _renamed_state(earlier, held.table, tried.tables),
        accepted=accepted.union(earlier.accepted),
        asking=False,
        carried_over=True,
    )
    in_file = _tables_in_file(first, sheets)
    return _as_of_the_file(first, second, tried, held, earlier, in_file), into


def _without_spare(tried: Attempt, held: HeldTable) -> Attempt:
    """The first template's empty columns are no columns of the planner's."""
    name, spare = held.table.spec.name, held.spare
    if name not in tried.tables:
        return tried
    table = tried.tables[name]
    table = replace(table, carried=tuple(c for c in table.carried if c.column not in spare))
    inspected = [
        replace(t, columns=tuple(c for c in t.columns if c.column not in spare))
        if t.name == name
        else t
        for t in tried.inspected
    ]
    return replace(tried, tables={**tried.tables, name: table}, inspected=inspected)


def _renamed_state(earlier: ImportState, before: Table, tables: Mapping[str, Table]) -> ImportState:
    """What the file supplied and left blank, under the names that its columns have now."""
    parts = before.spec.name
    now = names_by_column(tables[parts])
    new = {name: now[at] for at, name in names_by_column(before).items() if at in now}
    supplied = {name: columns for name, columns in earlier.supplied.items() if name in tables}
    gaps = {name: each for name, each in earlier.gaps.items() if name in tables}
    supplied[parts] = [new.get(name, name) for name in supplied.get(parts, ())]
    gaps[parts] = {new.get(name, name): rows for name, rows in gaps.get(parts, {}).items()}
    return ImportState(supplied=supplied, gaps=gaps)


def _as_of_the_file(
    first: Study,
    second: Study,
    tried: Attempt,
    held: HeldTable,
    earlier: ImportState,
    in_file: Sequence[InspectedTable],
) -> Attempt:
    """The attempt as the Import sheet is to show it, which is of the file and not of a workbook."""
    parts, known = held.table.spec.name, specs_of(second)
    now = next(table for table in tried.inspected if table.name == parts)
    before = [table for table in in_file if table.name in known]
    shown = [file_headings.as_read_now(t, held, now) if t.name == parts else t for t in before]
    about_file = {
        a: b for a, b in tried.request.mapping.items() if not fields_named(second, {a: b})
    }
    names = [*(table.sheet for table in in_file), *earlier.mapping.values()]
    mapping = about_file | carry_mapping(first, second, earlier.mapping, names)
    # A warning about a column goes if that column now means something else.
    changed = {
        (old.sheet, column_letters(was.column))
        for old, new in zip(before, shown, strict=True)
        for was, column in zip(old.columns, new.columns, strict=True)
        if was.read_as != column.read_as
    }
    kept = [w for w in earlier.warnings if (w.sheet, w.cell.rstrip("0123456789")) not in changed]
    fresh = [c for c in tried.checks if not any(acceptance.repeats(old, c) for old in kept)]
    return replace(
        tried,
        request=replace(tried.request, mapping=_with_times_named(second, mapping, shown)),
        inspected=shown or tried.inspected,
        checks=[*kept, *fresh],
    )


def _with_times_named(
    study: Study, mapping: Mapping[str, str], tables: Sequence[InspectedTable]
) -> dict[str, str]:
    """To some studies, a mapping that names one time and not another says to use that one alone."""
    spec = study.tables[0]
    times = {field.name for field in spec.fields if field.kind == "duration"}
    named = {field for table, field in fields_named(study, mapping) if table == spec.name}
    if not (study.for_template and named & times):
        return dict(mapping)
    columns = (column for table in tables if table.name == spec.name for column in table.columns)
    return {**mapping, **{c.read_as: c.heading for c in columns if c.read_as in times - named}}


def _describe(study: Study, tried: Attempt) -> str:
    parts = counted(len(tried.tables[study.tables[0].name]), "part")
    labels = [each.heading for each in study.settings if each.name in tried.request.typed]
    settings = f", and its settings for {listed(labels)}" if labels else ""
    return f"This workbook has the {parts} of {tried.source}{settings}."


def _tables_to_fill_in(first: Study, second: Study, tried: Attempt) -> list[Check]:
    """The tables that the file may have had, and that the first study had no place for."""
    had = {HISTORY, *tried.tables, *(spec.name for spec in first.tables)}
    return [
        Check.warning("jobs.table_to_fill_in", sheet=spec.sheet, workbook=tried.source)
        for spec in second.tables
        if spec.name not in had and spec.name in second.example().tables
    ]
