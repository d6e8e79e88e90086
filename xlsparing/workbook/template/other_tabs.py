"""How much a planner needs to see each sheet of a template that holds no results."""

from collections.abc import Collection, Sequence

from xlsparing.studies.framework.report import PAPER
from xlsparing.studies.framework.study import Study
from xlsparing.tables.grid import Sheet
from xlsparing.workbook.importing import import_sheet, state
from xlsparing.workbook.refresh import changes
from xlsparing.workbook.results import ownership
from xlsparing.workbook.results.tabs import OtherTabs
from xlsparing.workbook.template.contents import Contents


def other_tabs(
    study: Study, sheets: Sequence[Sheet], contents: Contents, filled: Collection[str]
) -> OtherTabs:
    """Those of an open workbook, of whose tables the `filled` ones have rows.

    What a Refresh changed has been read by now, and so has an Import that asks nothing.
    """
    imports = [sheet.name] if (sheet := import_sheet.find(sheets)) else []
    asks = bool((imported := state.find(sheets)) and (imported.asked or imported.refused))
    ours = [sheet.name for sheet in sheets if ownership.is_ours(sheet)]
    spent = [*(() if asks else imports), *([changes.SHEET] if changes.SHEET in ours else ())]
    spare = [PAPER] if PAPER in ours else []
    tables = [spec for spec in study.tables if any(s.name == spec.sheet for s in sheets)]
    # An example's rows are never put out of sight, since they could be taken for the planner's.
    own = all(sheet.origin.filled_with == "own data" for sheet in contents.request.sheets)
    optional = [spec for spec in tables if own and not spec.required]
    needed = [spec.sheet for spec in tables if spec not in optional]
    blank = [spec.sheet for spec in optional if spec.name not in filled]
    inputs = [spec.sheet for spec in optional if spec.name in filled]
    shown = [contents.start_sheet(sheets).name, *needed, *(imports if asks else ())]
    return OtherTabs(shown, spent, blank, spare, inputs)
