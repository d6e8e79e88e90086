"""Show all sheets: brings back the working sheets that a run has hidden."""

from xlsparing.commands.requests import ShowAllSheets
from xlsparing.workbook.importing import state
from xlsparing.workbook.live import forecast_sheet
from xlsparing.workbook.page import Update
from xlsparing.workbook.refresh import last_proposals
from xlsparing.workbook.template import record


def show_all_sheets(request: ShowAllSheets) -> Update:
    """All but those that only xlsparing reads. Exported results, which have none, will do too."""
    sheets = request.sheets
    machines = {sheet.name for sheet in sheets if record.is_record(sheet)}
    if machines:
        machines |= {state.SHEET, forecast_sheet.SHEET}
    if imported := state.find(sheets):
        machines |= {copy.sheet for copy in imported.copies if copy.packed}
    if proposals := last_proposals.find(sheets):
        machines.add(proposals.sheet)
    message = "All the sheets are shown, and will stay so. To hide one again, right-click its tab."
    show = [sheet.name for sheet in sheets if sheet.name not in machines]
    return Update([], [], message, [record.showing_all()] if record.find(sheets) else [], show=show)
