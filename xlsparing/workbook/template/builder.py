"""A study's template, whole: the first sheet, the input sheets, the paper and the record."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from xlsparing.studies.framework.settings import Value
from xlsparing.studies.framework.study import Example, Study
from xlsparing.tables.grid import Sheet
from xlsparing.workbook.drawing.layout import lay_out
from xlsparing.workbook.form import Form
from xlsparing.workbook.live import headlines
from xlsparing.workbook.live.columns import InputColumn
from xlsparing.workbook.portable import live_plan
from xlsparing.workbook.results.ownership import BYLINE
from xlsparing.workbook.template import inputs, record, start

OWN_DATA = "The data and the settings in this workbook are your own."


@dataclass(frozen=True)
class TemplateData:
    """What a template starts with: the study's example, or a planner's data."""

    settings: Mapping[str, Value]
    tables: Mapping[str, Sequence[InputColumn]]
    origin: str
    is_example: bool = True
    has_paper: bool = True  # which explains only the study's own example


def example_data(study: Study, other: Example | None = None) -> TemplateData:
    """The study's own example, or an `other`."""
    example = other or study.example()
    tables = {
        spec.name: inputs.example_columns(spec, example)
        for spec in study.tables
        if spec.name in example.tables
    }
    return TemplateData(example.settings, tables, example.origin, has_paper=other is None)


def draw(study: Study, data: TemplateData, portable: bool = False) -> list[Form]:
    """Every sheet of the template, in order. One that is to be `portable` may plan by formulas."""
    study = study if data.is_example else without_example(study)
    study = study if data.has_paper else replace(study, paper=list)
    plans = portable and study.live_plan is not None
    if plans:
        parts, *others = study.tables
        tables_shown = (replace(parts, description=live_plan.PARTS_NOTE), *others)
        study = replace(study, steps=(study.steps[0], *live_plan.STEPS), tables=tables_shown)
    rows = {study.tables[0].name: live_plan.MIN_ROWS} if plans else {}
    scope = start.settings_scope(study, data.settings, start.setting_cells(study, data.settings))
    scope.forecast.may_draw = not study.has_flying(data.tables)
    start.add_flying(scope, study.has_flying(data.tables))
    drawn = [
        inputs.draw(
            spec,
            data.tables[spec.name],
            study.calculated.get(spec.name, ()),
            scope,
            min_rows=rows.get(spec.name, inputs.MIN_ROWS),
        )
        for spec in study.tables
        if spec.name in data.tables
    ]
    tables = [table for _, table in drawn]
    figures = headlines.draw(study, scope, tables, start.HEADLINES_ROW)
    first = start.draw(study, data.settings, figures, data.origin)
    if data.is_example:
        start.add_clear_button(first)
    papers = [
        lay_out(report, f"{BYLINE}. A run does not read this sheet.") for report in study.paper()
    ]
    forecast = [scope.forecast.form] if scope.forecast.form else []
    fits = {table.placed.spec.name: inputs.fit_of(table) for table in tables}
    hidden = record.draw(record.Record(study.name, fits=fits))
    plan = [live_plan.draw(study, tables[0], scope)] if plans else []
    sheets = [first, *(form for form, _ in drawn), *plan, *map(Form, papers)]
    return [*sheets, *forecast, Form(hidden)]


def has_own_data(sheets: Sequence[Sheet]) -> bool:
    """Whether the workbook was imported, or has had its example cleared."""
    return says_origin(sheets, OWN_DATA)


def says_origin(sheets: Sequence[Sheet], origin: str) -> bool:
    """Whether the first sheet says this of where the data came from."""
    return any(origin in sheet.cells[:10, :1].ravel().tolist() for sheet in sheets)


def without_example(study: Study) -> Study:
    """The study as a workbook of the planner's own data shows it."""
    first = f"Your data goes on the {study.tables[0].sheet} sheet. Refresh reads it from a file."
    return replace(study, steps=(first, *study.steps[1:]), paper=list)
