"""Whose data a template holds, by the line under the question on its first sheet."""

import re
from collections.abc import Sequence

from xlsparing.studies.framework.study import Study
from xlsparing.tables.grid import FilledWith, Sheet
from xlsparing.workbook.template import builder

_IMPORTED_BY_FIRST_RELEASE = re.compile(r"Data from .+\. Fill in the settings below\.")


def filled_with(study: Study, sheets: Sequence[Sheet]) -> FilledWith:
    """Once the example is gone, a value that equals the example's does so by chance."""
    if builder.has_own_data(sheets) or imported_by_first_release(sheets):
        return "own data"
    return "example" if builder.says_origin(sheets, study.example().origin) else "unknown"


def imported_by_first_release(sheets: Sequence[Sheet]) -> bool:
    """Whether release 1.0.0 made this workbook from a planner's file."""
    lines = (str(cell) for sheet in sheets for cell in sheet.cells[:10, :1].ravel())
    return any(map(_IMPORTED_BY_FIRST_RELEASE.fullmatch, lines))
