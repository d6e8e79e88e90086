"""New, Import and Another question: write a template, with an example or a planner's data."""

import datetime as dt
import io
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import BinaryIO

import numpy as np

from xlsparing import studies
from xlsparing.checks import Check, InputError, raise_errors
from xlsparing.commands.carry_over import CarriedOver, carry_over, study_of
from xlsparing.commands.message_box import list_checks, paragraphs
from xlsparing.commands.replies import TemplateWritten
from xlsparing.commands.requests import (
    AnotherQuestion,
    ImportData,
    Macros,
    NewTemplate,
    TemplateFile,
)
from xlsparing.commands.sources import read_ahead, read_sources, source_name
from xlsparing.files.saving import check_destination, replacing
from xlsparing.studies.framework.run import Request, read_settings
from xlsparing.studies.framework.settings import Value
from xlsparing.studies.framework.study import Study
from xlsparing.tables.grid import Sheet
from xlsparing.tables.values.cells import blanks
from xlsparing.workbook.form import Form
from xlsparing.workbook.importing import attempt, import_sheet
from xlsparing.workbook.importing.state import ImportState
from xlsparing.workbook.importing.template_data import imported_data, with_demand_model
from xlsparing.workbook.portable.conversion import convert
from xlsparing.workbook.results.ownership import is_ours
from xlsparing.workbook.template import builder
from xlsparing.workbook.xlsx import writer

# Fixed, so that the same template is always the same bytes.
CREATED = dt.datetime(2026, 1, 1)


def new_template(request: NewTemplate) -> TemplateWritten:
    """Write a study's template, filled with its example."""
    study, file = studies.load(request.study), request.file
    check_destination(file.path, file.suffix)
    example = builder.example_data(study)
    if request.settings:
        typed = {name: (value, ("", "")) for name, value in example.settings.items()}
        settings = settings_for(study, Request([], typed, request.settings))
        example = replace(example, settings=settings)
    save_template(study, builder.draw(study, example, file.portable), file)
    return TemplateWritten(file.path)


def import_data(request: ImportData) -> TemplateWritten:
    """Write a study's template, filled from the planner's data, with its Import sheet."""
    study, file, source = studies.load(request.study), request.file, request.source
    # A portable workbook from a terminal is meant for people who have no button to press.
    into = attempt.Destination([], ImportState(), asking=not (file.portable and request.strict))
    if isinstance(source, Sheet):
        check_destination(file.path, file.suffix)
        check_has_data(source)
        given = Request([source], overrides=request.settings, mapping=request.mapping)
        tried = attempt.read_file(study, f'The sheet "{source.name}"', given)
    else:
        check_destination(file.path, file.suffix, source)
        first, *others = read_ahead(source)
        if not others and (made_for := study_of(first)) and made_for.name != study.name:
            carried = carry_over(study, first, source[0].name, request.settings, request.mapping)
            return _write_carried(study, carried, file)
        given = read_sources(study, list(source), request.settings, request.mapping)
        if not request.strict:  # which gives these errors together with the file's own
            raise_errors(given.checks)
        tried = attempt.read_file(study, source_name(source), given)
    if request.strict:
        raise_errors(tried.checks)
    return _write_import(study, tried, into, file, builder.OWN_DATA)


def another_question(request: AnotherQuestion) -> TemplateWritten:
    """Write a study's template from an open workbook of another, with no second import."""
    study, file = studies.load(request.study), request.file
    check_destination(file.path, file.suffix)
    return _write_carried(study, carry_over(study, request.sheets, request.workbook, {}, {}), file)


def _write_carried(study: Study, carried: CarriedOver, file: TemplateFile) -> TemplateWritten:
    written = _write_import(study, carried.tried, carried.into, file, carried.origin)
    message = paragraphs(
        f"{carried.said} Fill in the rest of the settings, and press {study.button}.",
        list_checks([*carried.to_do, *carried.tried.warnings]),
    )
    return replace(written, message=message, checks=[*carried.to_do, *written.checks])


def _write_import(
    study: Study, tried: attempt.Attempt, into: attempt.Destination, file: TemplateFile, origin: str
) -> TemplateWritten:
    settings = with_demand_model(
        study, settings_for(study, tried.request), tried.tables, tried.request
    )
    data = imported_data(study, tried.tables, settings, origin)
    *forms, last = builder.draw(study, data, file.portable)
    taken = [form.page.name for form in (*forms, last)]
    drawn = attempt.draw(study, tried, replace(into, taken=taken))
    in_front = import_sheet.SHEET if tried.errors or drawn.asks else ""
    save_template(study, forms := [*forms, *drawn.forms, last], file, in_front)
    if tried.errors:
        return TemplateWritten(file.path, drawn.message, tried.checks, needs_mending=True)
    shown = "" if drawn.asks else f" The {import_sheet.SHEET} sheet shows how each column was read."
    message = paragraphs(
        f"Imported. {drawn.message}{shown}",
        f"{'Then fill' if drawn.asks else 'Fill'} in the settings, and press {study.button}.",
        list_checks(drawn.warnings),
    )
    checks, pages = [*tried.checks, *tried.assumptions], [form.page for form in forms]
    return TemplateWritten(file.path, message, checks, asks=drawn.asks, pages=pages)


def save_template(study: Study, forms: Sequence[Form], file: TemplateFile, shown: str = "") -> None:
    """Write the sheets in `forms` as `file`, with the one called `shown` or the first in front."""
    with replacing(file.path) as stream:
        if file.portable:
            usual = io.BytesIO()
            write_workbook(study, forms, file.macros, usual, shown)
            convert(usual, stream)
        else:
            write_workbook(study, forms, file.macros, stream, shown)


def write_workbook(
    study: Study, forms: Sequence[Form], macros: Macros, stream: BinaryIO, shown: str = ""
) -> None:
    """Write the sheets in `forms` to `stream`, as a workbook with our macros."""
    writer.write(stream, forms, study.title, macros(len(forms)), CREATED, shown)


def settings_for(study: Study, request: Request) -> Mapping[str, Value]:
    """The values to put in a template. One that is needed may be left for the planner."""
    settings, problems = read_settings(study, request)
    later = set(map(settings.missing, settings.fields))
    raise_errors(problem for problem in problems if problem not in later)
    if "simulate" in request.overrides:
        raise InputError(Check.error("commands.simulate_not_a_setting"))
    return settings.values


def check_has_data(sheet: Sheet) -> None:
    """Refuse a sheet that is one of our results, or is all but empty."""
    if is_ours(sheet) or np.count_nonzero(~blanks(sheet.cells.ravel())) < 2:
        raise InputError(Check.error("commands.nothing_to_import", sheet=sheet.name))
