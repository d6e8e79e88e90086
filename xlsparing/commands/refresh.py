"""Refresh, in an open workbook: all that the button does, short of painting."""

from collections.abc import Sequence
from dataclasses import replace

from xlsparing.commands.message_box import paragraphs
from xlsparing.commands.recognition import recognise
from xlsparing.commands.replies import FilesWanted
from xlsparing.commands.requests import RefreshWorkbook
from xlsparing.commands.rereading import Refreshed, read_again, remember_proposals
from xlsparing.files.saving import backup_path
from xlsparing.stores.mapping import parse_mapping
from xlsparing.studies.framework.study import Study
from xlsparing.tables.grid import Sheet
from xlsparing.workbook.importing import state
from xlsparing.workbook.page import Update
from xlsparing.workbook.refresh.named_tables import tables_on
from xlsparing.workbook.refresh.rewriting import KeptSheet, rewrite
from xlsparing.workbook.template import builder, clearing, start
from xlsparing.workbook.template.contents import Contents


def refresh_workbook(request: RefreshWorkbook) -> Update | FilesWanted:
    """Say what to paint in an open workbook. Nothing is changed here."""
    sheets = request.sheets
    last, study, contents = recognise(sheets)
    done = read_again(study, sheets, contents, request.files)
    if done is None:
        return FilesWanted()
    pages = [form.page for form in done.forms]
    if not done.tables:
        return Update(pages, done.spent, done.lead)
    cleared = clearing.describe(study, done.example_settings, done.example_tables)
    backup, way_back = "", ""
    if request.workbook and any(each.old for each in done.tables.values()):
        backup = str(backup_path(request.workbook, "before Refresh", request.backup_folders))
        way_back = f"To take this back, open {backup}"
    # The way back comes before any warnings, since a message box may cut the end off.
    said = [done.lead, way_back, done.details, cleared, f"Press {study.button} for new results."]
    update = rewrite(
        study,
        sheets,
        contents,
        {name: each.columns for name, each in done.tables.items()},
        dict.fromkeys(done.example_settings),
        paragraphs(*said),
        builder.OWN_DATA if done.replaces_example else None,
        {name: _kept(study, name, done, contents) for name in done.present},
    )
    patch, first = update.patches[0], contents.start_sheet(sheets)
    start.clear_mapping(patch, first, _outdated_lines(contents, done, sheets))
    if done.replaces_example:
        start.replace_steps(patch, first, study, builder.without_example(study))
    patches = [*update.patches, *(each.patch for each in done.example_tables.values())]
    pages += update.pages
    if last.run:
        pages += filter(None, [remember_proposals(study, sheets, contents, done, last.run)])
    return replace(update, pages=pages, remove=done.spent, patches=patches, backup=backup)


def _kept(study: Study, name: str, done: Refreshed, contents: Contents) -> KeptSheet:
    """Columns keep their places if a formula of the planner's may point at them."""
    present = done.present[name]
    inputs = [each.sheet.name for each in done.present.values()]
    pointed_at = tables_on(present.sheet) or any(
        sheet.origin.formulas for sheet in contents.request.sheets if sheet.name not in inputs
    )
    slots = present.slots(study) if pointed_at else ()
    return KeptSheet(
        present.sheet.name, slots, done.tables[name].marks if name in done.tables else ()
    )


def _outdated_lines(contents: Contents, done: Refreshed, sheets: Sequence[Sheet]) -> list[str]:
    """The first sheet's mappings that the Import sheet has taken over, or that name a heading."""
    mapping = contents.request.mapping
    if state.find(sheets) is None:
        return list(mapping)
    specs = [each.spec for each in done.tried.tables.values()]
    return [
        left
        for left, right in mapping.items()
        if parse_mapping({left: right}, specs, [])[0].column_mappings
    ]
