"""Released workbooks, by a real click in Calc, against what the release gave."""

import shutil

import pytest

from tests.formats import pins
from tests.hosts.calc import sheets
from tests.hosts.calc.session import MARKS

pytestmark = MARKS
CAPTIONS = {"protection": "Recommend", "alerts": "Check alerts", "repair": "Find the best policy"}


def rows(sheet):
    cursor = sheet.createCursor()
    cursor.gotoEndOfUsedArea(True)
    return cursor.getDataArray()


@pytest.mark.parametrize("case", pins.WORKBOOK_CASES, ids=str)
def test_a_released_workbooks_button_paints_the_pinned_numbers(calc, tmp_path, case):
    pin = case.pin()
    document = calc.open(shutil.copy(case.workbook, tmp_path / case.workbook.name))
    # The saved results already hold the pinned numbers, and would pass for the button's.
    for name in pin["saved_result_sheets"]:
        document.Sheets.removeByName(name)
    before = document.Sheets.ElementNames
    assert calc.click(document, CAPTIONS.get(case.study, "Optimize")) == ""
    painted = [rows(sheet) for sheet in document.Sheets if sheet.Name not in before]
    assert pin["painted"]
    assert pins.unpainted(pin, pin["painted"], painted) == []
    assert sheets.errors(document) == []
