"""Puts other rows and settings into an open template, on the sheets that it has."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from xlsparing.studies.framework.settings import Value
from xlsparing.studies.framework.study import Study
from xlsparing.tables.grid import Area, Sheet
from xlsparing.tables.values.cells import quoted
from xlsparing.workbook.drawing.cells import SHEET_COLUMNS, display_value, text_block
from xlsparing.workbook.form import Form
from xlsparing.workbook.live import headlines
from xlsparing.workbook.live.columns import InputColumn, Placement, live_columns
from xlsparing.workbook.live.headlines import FittedTable
from xlsparing.workbook.live.placement import place_empty_table
from xlsparing.workbook.page import Page, Patch, Rule, Update
from xlsparing.workbook.refresh.named_tables import fit_tables
from xlsparing.workbook.template import inputs, record, start
from xlsparing.workbook.template.column_order import Slot, moved_columns
from xlsparing.workbook.template.contents import Contents
from xlsparing.workbook.template.input_cells import rule_for
from xlsparing.workbook.template.marks import RowMark, with_marks


@dataclass(frozen=True)
class KeptSheet:
    """What stays of a table's sheet: its name, its marks, and any `slots` for its columns."""

    sheet: str
    slots: Sequence[Slot] = ()
    marks: Sequence[RowMark] = ()


def rewrite(
    study: Study,
    sheets: Sequence[Sheet],
    contents: Contents,
    tables: Mapping[str, Sequence[InputColumn]],
    settings: Mapping[str, Value],
    message: str,
    origin: str | None = None,
    kept: Mapping[str, KeptSheet] | None = None,
) -> Update:
    """Replace these tables' sheets whole, and these settings' cells. Nothing else is touched.

    Formulas that point at those sheets survive. `origin` replaces the first sheet's line on where
    the data came from.
    """
    by_name = {sheet.name: sheet for sheet in sheets}
    first = contents.start_sheet(sheets)
    scope = start.settings_scope(study, settings, contents.cells, first.name)
    scope.forecast.read_layout(by_name, study.has_flying(tables, by_name))
    start.add_flying(scope, study.has_flying(tables, by_name))
    last = record.find(sheets)
    fits = dict(last.fits if last else {})
    pages: list[Page] = []
    patches, fitted = [], []
    for spec in study.tables:
        own = (kept or {}).get(spec.name, KeptSheet(spec.sheet))
        name = own.sheet
        if spec.name in tables:
            calculated = study.calculated.get(spec.name, ())
            form, table = inputs.draw(spec, tables[spec.name], calculated, scope, name, own.slots)
            fitted.append(table)
            fits[spec.name] = inputs.fit_of(table)
            if name in by_name:
                patches.append(
                    _replace_sheet(by_name[name], with_marks(form, own.marks), table.placed)
                )
                fit_tables(patches[-1], sheets, own.slots, form.columns)
                message += _describe_moves(name, own.slots, form.columns)
            else:
                pages.append(form.page)
            continue
        # The next run then fits this table, under whatever headings it has.
        fits.pop(spec.name, None)
        if name in by_name and (found := place_empty_table(study, spec, by_name[name])):
            live_columns(found.placed, (), scope, None)
            fitted.append(
                FittedTable(found.placed, by_name[name].cells[found.placed.top].tolist(), [])
            )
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


def _describe_moves(sheet: str, slots: Sequence[Slot], headings: Sequence[object]) -> str:
    shifted = [slots[at] for at in moved_columns(slots, headings) if not slots[at].period]
    if not shifted:
        return ""
    return (
        f"\n\nOn {sheet}, the new history has moved the columns from {quoted(shifted[0].typed)} "
        "on. Check any formula of yours that points at them by their letters."
    )


def _replace_sheet(old: Sheet, form: Form, placed: Placement) -> Patch:
    page = form.page
    patch = Patch(page.name, page.blocks, table=form.table, heights=page.heights, marks=form.marks)
    patch.widths += enumerate(page.widths)
    if old.cells.size:
        height, width = old.cells.shape
        whole = Area(
            0, 0, max(height + inputs.SPARE_ROWS, inputs.HEADING_ROW + 1 + inputs.MIN_ROWS), width
        )
        # A colour may run along a whole row. Excel deletes a table that is cleared in one piece.
        edges = (0, inputs.HEADING_ROW, inputs.HEADING_ROW + 1, whole.height)
        patch.cleared += [Area(a, 0, b - a, SHEET_COLUMNS) for a, b in pairwise(edges)]
        patch.rules.append(Rule(inputs.to_the_end(whole)))
    formats = {block.area: block.style.number_format for block in page.blocks}
    for entry in form.entries:
        patch.rules.append(rule_for(placed.reached(entry.area.column), entry.field))
        patch.formats.append((entry.area.column, formats[entry.area]))
    return patch
