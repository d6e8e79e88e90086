"""Takes the example out of a template, and leaves whatever the planner has put there."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from xlsparing.checks.prose import listed
from xlsparing.studies.framework.run import read_settings
from xlsparing.studies.framework.study import Study
from xlsparing.tables.fields import TableSpec
from xlsparing.tables.grid import Sheet
from xlsparing.tables.headings.words import is_calculated
from xlsparing.tables.values.cells import as_text
from xlsparing.workbook.drawing import styles
from xlsparing.workbook.drawing.cells import column_block, display_value
from xlsparing.workbook.page import Block, Patch, Style
from xlsparing.workbook.template import inputs, provenance
from xlsparing.workbook.template.contents import Contents
from xlsparing.workbook.template.input_cells import input_style

# A row that a planner has only tried other numbers in is still the example's.
_SHARE_UNCHANGED = 0.5
_MIN_COLUMNS_TO_TELL = 3


@dataclass(frozen=True)
class Leftover:
    """The example's cells on one table's sheet, as a patch that blanks them."""

    patch: Patch
    rows: int
    columns: Sequence[str]
    whole: bool  # whether the table has no row of the planner's


def leftover_settings(study: Study, contents: Contents) -> list[str]:
    """The settings that still have the example's values."""
    if any(sheet.origin.filled_with == "own data" for sheet in contents.request.sheets):
        return []
    values = read_settings(study, contents.request)[0].values
    example = study.example().settings
    return [name for name, value in example.items() if values.get(name) == value]


def leftover_tables(study: Study, sheets: Sequence[Sheet]) -> dict[str, Leftover]:
    """By table, wherever some of the example is left."""
    if provenance.filled_with(study, sheets) == "own data":
        return {}
    by_name, example = {sheet.name: sheet for sheet in sheets}, study.example()
    found = {
        spec.name: _leftover(study, spec, by_name[spec.sheet])
        for spec in study.tables
        if spec.name in example.tables and spec.sheet in by_name
    }
    return {name: each for name, each in found.items() if each.patch.blocks}


def describe(study: Study, settings: Sequence[str], tables: Mapping[str, Leftover]) -> str:
    """What was cleared, so that a value of the planner's which equals the example's is noticed."""
    said = []
    for each in tables.values():
        what = [f"{each.rows:,} {'row' if each.rows == 1 else 'rows'}"] if each.rows else []
        what += [f"the numbers under {listed(each.columns)}"] if each.columns else []
        said.append(f"Cleared on {each.patch.name}: {' and '.join(what)} of the example.")
    if labels := [setting.heading for setting in study.settings if setting.name in settings]:
        said.append(f"Cleared, as they still had the example's values: {listed(labels)}.")
    return "\n".join(said)


def _leftover(study: Study, spec: TableSpec, sheet: Sheet) -> Leftover:
    columns = inputs.example_columns(spec, study.example())
    examples = [list(map(_text, row)) for row in zip(*(c.values for c in columns), strict=True)]
    top = inputs.HEADING_ROW + 1
    headings = list(map(_text, sheet.cells[top - 1 : top].ravel().tolist()))
    typed = [index for index, heading in enumerate(headings) if not is_calculated(heading)]
    body = [[_text(row[index]) for index in typed] for row in sheet.cells[top:].tolist()]
    filled = [number for number, row in enumerate(body) if any(row)]
    names = {example[0] for example in examples}
    named = [n for n in filled if names.intersection(body[n][:2])]
    rows = [n for n in named if any(_is_row_of(example, body[n]) for example in examples)]
    whole = rows == filled
    if len(columns) < _MIN_COLUMNS_TO_TELL and not whole:
        rows = []
    patch, stale = Patch(sheet.name), []
    by_heading = {column.field.heading: column for column in columns}
    for place, index in enumerate(typed):
        cells = {n: row[place] for n, row in enumerate(body) if row[place]}
        column, cleared = by_heading.get(headings[index]), set(rows).intersection(cells)
        # A paste that is narrower than the example leaves its last columns beside the new rows.
        same = column and [*cells.values()] == [*filter(None, map(_text, column.values))]
        if same and len(cleared) < len(cells) and len(columns) >= _MIN_COLUMNS_TO_TELL:
            cleared = set(cells)
            stale.append(headings[index])
        style = input_style(column.field, column.values) if column else styles.INPUT
        patch.blocks += _blanks(sorted(top + n for n in cleared), index, style)
    return Leftover(patch, len(rows), stale, whole)


def _text(cell: object) -> str:
    return as_text(display_value(cell))


def _is_row_of(example: Sequence[str], row: Sequence[str]) -> bool:
    """By its first cell, and by its values in any order, since columns may have been moved."""
    if not example[0] or example[0] not in row[:2]:
        return False
    rest = Counter(filter(None, example[1:]))
    return (rest & Counter(row)).total() >= _SHARE_UNCHANGED * rest.total()


def _blanks(rows: Sequence[int], column: int, style: Style) -> Iterator[Block]:
    for _, pairs in groupby(enumerate(rows), lambda pair: pair[1] - pair[0]):
        run = [row for _, row in pairs]
        yield column_block(run[0], column, [None] * len(run), style)
