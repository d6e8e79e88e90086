"""Sorts a workbook's sheets into settings, input tables, and our own that a run must not read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from xlsparing import studies
from xlsparing.checks import Check, Place
from xlsparing.checks.remedies import mapping_line
from xlsparing.studies.framework.run import Request
from xlsparing.studies.framework.study import Study
from xlsparing.tables.grid import Area, Sheet
from xlsparing.tables.headings.mapping import BLANKS_UNRECORDED
from xlsparing.tables.headings.words import key
from xlsparing.tables.history.series import OLDEST_FIRST
from xlsparing.workbook.importing import acceptance, state
from xlsparing.workbook.importing.reminders import reminders
from xlsparing.workbook.importing.state import ImportState
from xlsparing.workbook.refresh import last_proposals
from xlsparing.workbook.results import ownership
from xlsparing.workbook.template import provenance, record, start


@dataclass(frozen=True)
class Contents:
    """What a workbook asks for, and the cells that its settings stand in."""

    request: Request
    areas: Sequence[tuple[str, Area]] = ()
    cells: Mapping[str, Area] = field(default_factory=dict)  # by setting, on the first area's sheet

    def start_sheet(self, sheets: Sequence[Sheet]) -> Sheet:
        """The one of a template's `sheets` that has its settings, whatever it is called now."""
        name, _ = self.areas[0]
        return next(sheet for sheet in sheets if sheet.name == name)


def classify_sheets(study: Study, sheets: Sequence[Sheet]) -> Contents:
    """A template gives its settings and headings; a planner's own file gives only tables."""
    found = record.find(sheets)
    theirs = [s for s in sheets if not record.is_record(s) and not ownership.is_ours(s)]
    # A planner may keep a copy of the first sheet, or rename it.
    for sheet in sorted(theirs, key=lambda sheet: sheet.name != start.SHEET):
        if typed := start.read(sheet, study):
            filled_with = provenance.filled_with(study, [sheet])
            tables = [
                replace(other, origin=replace(other.origin, filled_with=filled_with))
                for other in theirs
                if other is not sheet
            ]
            request = Request(tables, typed.settings, mapping=typed.mapping)
            made_for = found.study if found else study.name
            request = _known_settings(study, made_for, request)
            if (kept := last_proposals.find(sheets)) and made_for == study.name:
                request = replace(request, last=kept.frame)
            if last := state.find(sheets):
                request = _after_import(_study_called(made_for, study), sheets, last, request)
            return Contents(replace(request, repeats=acceptance.repeats), typed.areas, typed.cells)
    checks = [Check.warning("workbook.no_settings")] if found else []
    return Contents(Request(theirs, checks=checks))


def _after_import(
    study: Study, sheets: Sequence[Sheet], last: ImportState, request: Request
) -> Request:
    """The request without the copies of a file, and with what the import still has to say."""
    copies = {each.sheet for each in last.copies}
    # Every other choice has shaped the input sheets already. These two leave no trace there.
    lines = map(mapping_line, (BLANKS_UNRECORDED, OLDEST_FIRST))
    kept = {name: value for name, value in lines if key(last.mapping.get(name, "")) == key(value)}
    return replace(
        request,
        sheets=[sheet for sheet in request.sheets if sheet.name not in copies],
        mapping={**kept, **request.mapping},
        checks=[*reminders(study, sheets), *request.checks],
    )


def _study_called(name: str, otherwise: Study) -> Study:
    return studies.load(name) if name in studies.NAMES else otherwise


def _known_settings(study: Study, made_for: str, request: Request) -> Request:
    """Keep the settings that mean the same to this study, which may not be the template's own."""
    meant = studies.load(made_for).settings if made_for in studies.NAMES else ()
    shared = {setting.name for setting in study.settings if setting in meant}
    checks = [
        Check.warning("settings.not_used", Place(*place), name=name, study=study.name)
        for name, (cell, place) in request.typed.items()
        if name not in shared and cell not in (None, "")
    ]
    typed = {name: entry for name, entry in request.typed.items() if name in shared}
    return replace(request, typed=typed, checks=checks)
