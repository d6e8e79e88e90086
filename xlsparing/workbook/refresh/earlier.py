"""What a workbook knows of the file that a table came from, in whichever release it was made."""

from collections.abc import Sequence

from xlsparing.tables.fields import HISTORY
from xlsparing.tables.grid import Sheet
from xlsparing.tables.headings.words import is_calculated
from xlsparing.tables.values.cells import blanks
from xlsparing.workbook.importing.state import ImportState
from xlsparing.workbook.refresh.columns import DECISIONS
from xlsparing.workbook.refresh.merging import EarlierFile
from xlsparing.workbook.refresh.present import PresentTable
from xlsparing.workbook.template.provenance import imported_by_first_release


def earlier_file(
    name: str, recorded: ImportState, present: PresentTable | None, sheets: Sequence[Sheet]
) -> EarlierFile:
    """For the table called `name`."""
    absent = recorded.absent.get(name, ())
    if name in recorded.supplied:
        return EarlierFile(recorded.supplied[name], recorded.gaps.get(name, {}), absent)
    if present and imported_by_first_release(sheets):
        return EarlierFile(_imported_columns(present), None, absent)
    return EarlierFile(absent=absent)


def _imported_columns(present: PresentTable) -> list[str]:
    """Release 1.0.0 kept no record, but put only the columns that it read left of the live ones."""
    if not (table := present.table):
        return []
    headings = present.sheet.cells[present.top].tolist()
    end = next((at for at, cell in enumerate(headings) if is_calculated(str(cell))), len(headings))
    names = [
        name
        for name, at in table.columns.items()
        if at < end
        and name not in DECISIONS
        and not blanks(present.sheet.cells[table.rows, at]).all()
    ]
    return [*names, HISTORY] if table.history else names
