"""A template's last run, had again for as long as its inputs are as they were."""

import math
from collections.abc import Sequence
from dataclasses import replace

from xlsparing.checks import InputError
from xlsparing.commands import memory
from xlsparing.commands.recognition import Template
from xlsparing.studies.framework.run import Run, run_study
from xlsparing.tables.grid import Sheet
from xlsparing.workbook.page import CellValue
from xlsparing.workbook.results import freshness

_TOP_ROWS = 10  # within which a result sheet says whether it is up to date


def last_run(template: Template, sheets: Sequence[Sheet], simulated: bool) -> Run | None:
    """None if the inputs have changed. It is `simulated` if that sheet of it is wanted.

    The hosts do not send the record's copy of the inputs. So a run that this process did not make
    is judged by what the result sheets say of themselves.
    """
    last, study, contents = template
    results = [sheet for sheet in sheets if sheet.name in last.owned]
    if any(freshness.CHANGED in sheet.cells[:_TOP_ROWS, :1].ravel().tolist() for sheet in results):
        return None
    kept = memory.kept_run(study.name, last.run)
    if kept and {name for name, _ in kept.run.areas} <= {sheet.name for sheet in sheets}:
        now = freshness.snapshot(sheets, [*contents.areas, *kept.run.areas])
        if not _same_inputs(now, kept.inputs):
            return None
        if not simulated or "simulation" in kept.run.result.tables:
            return kept.run
    request = replace(contents.request, overrides={"simulate": True} if simulated else {})
    try:
        run = run_study(memory.remembering(study), request)
    except InputError:  # those of the last run had no such fault
        return None
    memory.keep_run(last.run, run, freshness.snapshot(sheets, [*contents.areas, *run.areas]))
    return run


def _same_inputs(now: freshness.Snapshot, then: freshness.Snapshot) -> bool:
    """Saving a workbook may change a number's type or its last digit, which is no edit."""
    if now.run == then.run:
        return True
    if [(b.area, b.formulas) for b in now.blocks] != [(b.area, b.formulas) for b in then.blocks]:
        return False
    return all(
        row == earlier or all(map(same_value, row, earlier))
        for block, before in zip(now.blocks, then.blocks, strict=True)
        for row, earlier in zip(block.values, before.values, strict=True)
    )


def same_value(one: CellValue, other: CellValue) -> bool:
    """Whether two cells are the same, but for rounding and white space."""
    if isinstance(one, str) and isinstance(other, str):
        return one.split() == other.split()
    if isinstance(one, int | float) and isinstance(other, int | float):
        return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-12)
    return one == other
