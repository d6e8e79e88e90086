"""Released workbooks, by their own macro in the in-memory Excel, against what the release gave."""

import shutil

import pytest

from tests.formats import pins


@pytest.mark.parametrize("case", pins.WORKBOOK_CASES, ids=str)
def test_a_released_workbooks_button_paints_the_pinned_numbers(excel, tmp_path, case):
    pin = case.pin()
    book = excel.open(shutil.copy(case.workbook, tmp_path / case.workbook.name))
    # The saved results already hold the pinned numbers, and would pass for the button's.
    for name in pin["saved_result_sheets"]:
        book.sheet_named(name).vba_get("Delete")
    before = [sheet.name for sheet in book.sheets_]
    excel.run("XlsparingRun")
    painted = [sheet.cells.tolist() for name, sheet in excel.sheets().items() if name not in before]
    assert pin["painted"]
    assert pins.unpainted(pin, pin["painted"], painted) == [], excel.messages
