"""Puts other rows and settings into an open template, on the sheets that it has."""

from collections.abc import Mapping, Sequence

from xlsparing.studies.framework.settings import Value
from xlsparing.studies.framework.study import Study
from xlsparing.tables.grid import Area, Sheet
from xlsparing.workbook import headlines, inputs, record, start
from xlsparing.workbook.cells import display_value, text_block
from xlsparing.workbook.contents import Contents
from xlsparing.workbook.entry import Form, rule_for
from xlsparing.workbook.headlines import Fitted
from xlsparing.workbook.live import InputColumn, Placement, live_columns
from xlsparing.workbook.page import Page, Patch, Rule, Update
from xlsparing.workbook.placing import place_empty


def rewrite(
    study: Study,
    sheets: Sequence[Sheet],
    contents: Contents,
    tables: Mapping[str, Sequence[InputColumn]],
    settings: Mapping[str, Value],
    message: str,
    origin: str | None = None,
    sheet_names: Mapping[str, str] | None = None,
) -> Update:
    """Replace these tables' sheets whole, and these settings' cells. Nothing else is touched.

    Formulas that point at those sheets survive. `sheet_names` says where a table is, if not on
    its usual sheet, and `origin` replaces the first sheet's line on where the data came from.
    """
    by_name = {sheet.name: sheet for sheet in sheets}
    first = by_name[contents.areas[0][0]]
    scope = start.settings_scope(study, settings, contents.cells, first.name)
    last = record.find(sheets)
    fits = dict(last.fits if last else {})
    pages: list[Page] = []
    patches, fitted = [], []
    for spec in study.tables:
        name = (sheet_names or {}).get(spec.name, spec.sheet)
        if spec.name in tables:
            calculated = study.calculated.get(spec.name, ())
            form, table = inputs.draw(spec, tables[spec.name], calculated, scope, name)
            fitted.append(table)
            fits[spec.name] = inputs.fit_of(table)
            if name in by_name:
                patches.append(_replacing(by_name[name], form, table.placed))
            else:
                pages.append(form.page)
            continue
        # The next run then fits this table, under whatever headings it has.
        fits.pop(spec.name, None)
        if name in by_name and (found := place_empty(study, spec, by_name[name])):
            live_columns(found.placed, (), scope, None)
            fitted.append(Fitted(found.placed, by_name[name].cells[found.placed.top].tolist(), []))
    patch = headlines.redraw(study, study.headlines, scope, fitted, first)
    start.mend_targets(patch, study, contents.cells)
    fields = {setting.name: setting for setting in study.settings}
    for name, value in settings.items():
        if cell := contents.cells.get(name):
            style = start.setting_style(fields[name], value)
            patch.blocks.append(text_block(cell.row, cell.column, display_value(value), style))
    if origin is not None:
        start.replace_origin(patch, study, first, origin)
    return Update(pages, [], message, [patch, *patches, record.with_fits(fits)])


def _replacing(old: Sheet, form: Form, placed: Placement) -> Patch:
    page = form.page
    patch = Patch(page.name, page.blocks, table=form.table, heights=page.heights)
    patch.widths += enumerate(page.widths)
    if old.cells.size:
        height, width = old.cells.shape
        whole = Area(
            0, 0, max(height + inputs.SPARE_ROWS, inputs.HEADING_ROW + 1 + inputs.MIN_ROWS), width
        )
        patch.cleared.append(whole)
        patch.rules.append(Rule(inputs.to_the_end(whole)))
    formats = {block.area: block.style.number_format for block in page.blocks}
    for entry in form.entries:
        patch.rules.append(rule_for(placed.reached(entry.area.column), entry.field))
        patch.formats.append((entry.area.column, formats[entry.area]))
    return patch
