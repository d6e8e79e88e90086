"""Fits a table's formats and live columns to what is there, and changes nothing typed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count, groupby

import numpy as np
from numpy.typing import NDArray

from xlsparing.checks import Check, Place
from xlsparing.studies.framework.report import format_of
from xlsparing.studies.framework.run import Run
from xlsparing.studies.framework.study import Study
from xlsparing.tables.grid import Area, Cell, Sheet, address, column_letters
from xlsparing.tables.headings.words import is_calculated
from xlsparing.workbook.drawing import styles
from xlsparing.workbook.drawing.cells import SHEET_ROWS, region, stored_value, text_block
from xlsparing.workbook.drawing.sizes import MAX_TEXT_WIDTH, column_width
from xlsparing.workbook.live import headlines
from xlsparing.workbook.live.columns import InputColumn, Placement, live_columns, live_headings
from xlsparing.workbook.live.headlines import FittedTable
from xlsparing.workbook.live.placement import (
    PlacedTable,
    filled_cells,
    place_empty_table,
    place_table,
)
from xlsparing.workbook.live.scope import Scope
from xlsparing.workbook.page import ROW_POINTS, Block, Patch, Rule, Style
from xlsparing.workbook.template import inputs, start
from xlsparing.workbook.template.contents import Contents
from xlsparing.workbook.template.input_cells import AS_TYPED, input_style, rule_for
from xlsparing.workbook.template.marks import restore_marks
from xlsparing.workbook.template.record import TableFit

HEADING_POINTS = 2 * ROW_POINTS + 4
UNUSED = "Not needed (live)"
_ROWS_SEARCHED = 50  # for the headings of live columns that a paste has left behind


@dataclass(frozen=True)
class Refit:
    """What to change, what to record of it, and what to tell the planner."""

    patches: list[Patch]
    fits: Mapping[str, TableFit]
    checks: list[Check]


@dataclass(frozen=True, eq=False)
class _Plan:
    """A table, and the column that each of its live headings is to have."""

    found: PlacedTable
    sheet: Sheet
    ours: bool  # a sheet that the planner added is read, but never written on
    formulas: NDArray[np.bool_]
    places: Mapping[str, int]
    headings: list[Cell]

    @property
    def fitted(self) -> FittedTable:
        return FittedTable(
            self.found.placed, self.headings, sorted(self.places.values()), self.found.unusable
        )

    @property
    def typed(self) -> NDArray[np.bool_]:
        return filled_cells(self.sheet.cells) & ~self.formulas


def refit(
    study: Study,
    sheets: Sequence[Sheet],
    contents: Contents,
    run: Run,
    last: Mapping[str, TableFit],
) -> Refit:
    """Tables that still fit are left alone, and so is a workbook whose inputs are protected."""
    by_name = {sheet.name: sheet for sheet in sheets}
    first = contents.start_sheet(sheets)
    scope = start.settings_scope(study, run.settings.values, contents.cells, first.name)
    scope.forecast.read_layout(by_name, study.has_flying(run.tables))
    start.add_flying(scope, study.has_flying(run.tables))
    plans = [
        _plan(study, found, by_name[found.placed.sheet], scope, last)
        for found in _tables(study, by_name, run, last)
    ]
    checks = [check for plan in plans if plan.ours for check in _checks(plan)]
    fits = {plan.found.placed.spec.name: inputs.fit_of(plan.fitted) for plan in plans}
    stale = [plan for plan in plans if _is_stale(plan, last)]
    if study.has_flying(fits) != study.has_flying(last):
        stale = plans  # it decides whether the live columns can have a forecast
    if not stale or first.origin.protected or any(p.sheet.origin.protected for p in stale):
        return Refit([], last, checks)
    patches, declared = [], list(study.headlines)
    for plan in plans:
        placed = plan.found.placed
        calculated = plan.found.usable(study.calculated.get(placed.spec.name, ()))
        live = live_columns(placed, calculated if plan.places else (), scope, plan.places)
        declared = plan.found.usable(declared, f"{placed.spec.name}.")
        if plan in stale and plan.ours:
            patches.append(_patch(study, plan, live, last.get(placed.spec.name)))
    if scope.forecast.missed and run.settings.text("demand") == "forecast":
        checks.append(Check.note("workbook.live_forecast_outgrown"))
    patch = headlines.redraw(study, declared, scope, [plan.fitted for plan in plans], first)
    start.mend_targets(patch, study, contents.cells)
    return Refit([*patches, patch], fits, checks)


def _tables(
    study: Study, sheets: Mapping[str, Sheet], run: Run, last: Mapping[str, TableFit]
) -> Iterator[PlacedTable]:
    for spec in study.tables:
        if table := run.tables.get(spec.name):
            corner = (int(table.rows.min()), min(table.columns.values()))
            tops = [a.row for name, a in run.areas if name == table.sheet and _has(a, *corner)]
            if table.turned or table.borrowed or not tops:
                continue  # its items are not one a row under a row of headings
            height = last[spec.name].height if spec.name in last else inputs.MIN_ROWS
            yield place_table(study, table, sheets[table.sheet], max(tops), height)
        elif spec.sheet in sheets and (empty := place_empty_table(study, spec, sheets[spec.sheet])):
            yield empty


def _has(area: Area, row: int, column: int) -> bool:
    top, left, bottom, right = area.corners
    return top < row <= bottom and left <= column <= right


def _plan(
    study: Study, found: PlacedTable, sheet: Sheet, scope: Scope, last: Mapping[str, TableFit]
) -> _Plan:
    placed = found.placed
    headings: list[Cell] = sheet.cells[placed.top].tolist()
    slots = {index: cell for index, cell in enumerate(headings) if _is_live(cell)}
    name, before = placed.spec.name, last.get(placed.spec.name)
    ours = sheet.name == placed.spec.sheet or bool(
        slots or (before and before.sheet == sheet.name and before.live)
    )
    formulas = _formula_cells(sheet)
    calculated = found.usable(study.calculated.get(name, ())) if ours and found.regular else []
    wanted = live_headings(placed, calculated, scope)
    typed = (filled_cells(sheet.cells) & ~formulas)[placed.top + 1 :].sum(axis=0) > 0
    places = {str(heading): index for index, heading in slots.items() if heading in wanted}
    if len(places) < max(len(slots), len(before.live) if before else 0):
        # Each keeps its column for formulas that point at it, unless a paste has undone the set.
        places = {heading: index for heading, index in places.items() if typed[index]}
    spare = [index for index in slots if index not in places.values() and not typed[index]]
    free = (*spare, *_empty_columns(sheet, placed, formulas, len(wanted)))
    places |= zip(
        (heading for heading in wanted if heading not in places), sorted(free), strict=False
    )
    headings += [None] * (max(places.values(), default=0) + 1 - len(headings))
    for index in spare:
        headings[index] = None
    for heading, index in places.items():
        headings[index] = heading
    while headings[-1] in (None, ""):
        headings.pop()
    # An empty column would split the table in two, and a sort would then move only one half.
    headings = [UNUSED if h is None and n in spare else h for n, h in enumerate(headings)]
    return _Plan(found, sheet, ours, formulas, places, headings)


def _is_live(cell: Cell) -> bool:
    return isinstance(cell, str) and is_calculated(cell)


def _live_headings(sheet: Sheet) -> list[tuple[int, int]]:
    cells = sheet.cells[:_ROWS_SEARCHED]
    return [(row, column) for (row, column), cell in np.ndenumerate(cells) if _is_live(cell)]


def _formula_cells(sheet: Sheet) -> NDArray[np.bool_]:
    """The formulas and live headings. Where a file does not say, all under those is formulas."""
    areas = sheet.origin.formulas
    if areas is None:
        areas = [Area(row + 1, column, SHEET_ROWS) for row, column in _live_headings(sheet)]
    formulas = np.zeros(sheet.cells.shape, dtype=bool)
    for area in areas:
        formulas[region(area)] = True
    for place_of_heading in _live_headings(sheet):
        formulas[place_of_heading] = True
    return formulas


def _empty_columns(
    sheet: Sheet, placed: Placement, formulas: NDArray[np.bool_], wanted: int
) -> list[int]:
    """The first columns, right of the table's first, that hold nothing of the planner's."""
    used = filled_cells(sheet.cells) | formulas
    for area in _stranded(sheet, placed.top, formulas):
        used[region(area)] = False
    taken = set(np.flatnonzero(used[placed.top :].any(axis=0)).tolist())
    empty = (index for index in count(min(placed.columns)) if index not in taken)
    return [next(empty) for _ in range(wanted)]


def _stranded(sheet: Sheet, top: int, formulas: NDArray[np.bool_]) -> Iterator[Area]:
    """Live columns whose headings are no longer in the table's row of headings."""
    for row, column in _live_headings(sheet):
        if row != top:
            yield Area(row, column)
            yield from _runs(formulas[row + 1 :, column], row + 1, column)


def _runs(where: NDArray[np.bool_], top: int, column: int) -> Iterator[Area]:
    """The unbroken stretches of a column, from row `top` down, in which `where` holds."""
    for holds, run in groupby(where.tolist()):
        height = len(list(run))
        if holds:
            yield Area(top, column, height)
        top += height


def _is_stale(plan: _Plan, last: Mapping[str, TableFit]) -> bool:
    placed = plan.found.placed
    if inputs.fit_of(plan.fitted) != last.get(placed.spec.name):
        return True
    rows = slice(placed.top + 1, placed.top + 1 + plan.found.rows)
    has = plan.formulas | filled_cells(plan.sheet.cells)
    return any(
        index >= has.shape[1] or not has[rows, index].all() for index in plan.places.values()
    )


def _patch(study: Study, plan: _Plan, live: Mapping[str, Block], last: TableFit | None) -> Patch:
    placed, sheet = plan.found.placed, plan.sheet
    patch = Patch(sheet.name, table=Area(placed.top, 0, placed.height + 1, len(plan.headings)))
    patch.cleared += [*_stranded(sheet, placed.top, plan.formulas), *_outdated(plan, last)]
    now = inputs.fit_of(plan.fitted)
    # With no record, a column under the template's own heading is taken to have its format.
    usual = {*(f.heading for f in placed.spec.fields), *study.example().headings.values()}
    styled = last.styled(now) if last else {n for n, h in enumerate(plan.headings) if h in usual}
    done = last.height if last else inputs.MIN_ROWS
    for index, heading in enumerate(plan.headings):
        if heading in live:
            _draw_live(patch, plan, str(heading), live[str(heading)], index in styled)
        elif heading == UNUSED:
            _draw_heading(patch, placed.top, index, UNUSED, styles.CELL, [])
        elif heading not in (None, "") and not _is_live(heading):
            _style_input(patch, plan, index, done if index in styled else 0)
    if len(styled) < len(plan.headings):
        # A paste at A1 puts rows where the title was.
        patch.heights += [(row, ROW_POINTS) for row in range(placed.top, inputs.HEADING_ROW + 1)]
        patch.heights.append((placed.top, HEADING_POINTS))
    restore_marks(patch, sheet, placed.top + 1)
    return patch


def _outdated(plan: _Plan, last: TableFit | None) -> Iterator[Area]:
    """The formulas of live columns as they were, with any that a paste left under its last row."""
    top, cells = plan.found.placed.top, plan.sheet.cells
    for index, heading in enumerate(cells[top].tolist()):
        formulas = plan.formulas[top + 1 :, index].copy()
        if _is_live(heading):
            if plan.headings[index : index + 1] != [heading]:
                yield Area(top, index)
        elif last is None or index in last.live:
            formulas[: plan.found.rows] = False
            formulas[last.height if last else inputs.MIN_ROWS :] = False
            formulas &= ~filled_cells(cells[top + 1 :, index])
        else:
            continue
        yield from _runs(formulas, top + 1, index)


def _draw_live(patch: Patch, plan: _Plan, heading: str, block: Block, styled: bool) -> None:
    top, index = block.area.row, block.area.column
    free = np.ones(block.area.height, dtype=bool)
    typed = plan.typed[region(block.area)].ravel()
    free[: len(typed)] = ~typed
    assert block.formulas
    for area in _runs(free, top, index):
        rows = slice(area.row - top, area.row - top + area.height)
        patch.blocks.append(Block(area, block.values[rows], block.style, block.formulas[rows]))
    if not styled:
        _draw_heading(patch, top - 1, index, heading, block.style, [v for (v,) in block.values])
        patch.rules.append(Rule(inputs.to_the_end(block.area)))


def _draw_heading(
    patch: Patch, row: int, index: int, heading: str, below: Style, values: Sequence[Cell]
) -> None:
    patch.blocks.append(text_block(row, index, heading, styles.heading_over(below)))
    patch.widths.append((index, _width(heading, values, below)))


def _width(heading: Cell, values: Sequence[Cell], style: Style) -> float:
    stored = list(map(stored_value, values))
    return min(column_width(str(heading), stored, style.number_format), MAX_TEXT_WIDTH)


def _style_input(patch: Patch, plan: _Plan, index: int, done: int) -> None:
    """Give a column its field's look, but for the first `done` rows, which have it."""
    placed, body = plan.found.placed, plan.found.placed.body(index)
    heading, values = plan.headings[index], plan.sheet.cells[region(body)].ravel().tolist()
    column = placed.columns.get(index)
    if column and (column.period or column.field.name in plan.found.unusable):
        column = None
    if not done:
        patch.rules.append(Rule(inputs.to_the_end(body)))
    if column and not done:
        patch.rules.append(rule_for(placed.reached(index), column.field, column.meaning))
    style = _style(column, values)
    # A format decides whether a cell is read as a date or a time, and whether a formula is one.
    kinds = {type(value) for value in values} - {str, type(None)}
    mixed = not (kinds <= {int, float} or format_of(values) != "General")
    if mixed or plan.formulas[region(Area(body.row, index, plan.found.rows))].any():
        return
    if done < body.height:
        patch.styles.append((Area(body.row + done, index, body.height - done), style))
    if not done and isinstance(heading, str):
        if placed.reach > placed.height:
            patch.formats.append((index, style.number_format))
        patch.styles.append((Area(placed.top, index), styles.heading_over(style)))
        patch.widths.append((index, _width(heading, values, style)))


def _style(column: InputColumn | None, values: Sequence[Cell]) -> Style:
    shown = format_of(values)
    if column and shown == "General" and column.field.kind != "date" and column.meaning == AS_TYPED:
        return input_style(column.field, values)
    words = all(isinstance(value, str | None) for value in values)
    return replace(
        styles.INPUT, number_format=shown, align="left" if words else "right", indent=int(words)
    )


def _checks(plan: _Plan) -> Iterator[Check]:
    placed, sheet = plan.found.placed, plan.sheet
    yield from plan.found.checks
    typed = plan.typed
    for index, heading in enumerate(sheet.cells[placed.top].tolist()):
        if _is_live(heading) and (rows := np.flatnonzero(typed[placed.top + 1 :, index])).size:
            cell = Place(sheet.name, address(placed.top + 1 + int(rows[0]), index))
            yield Check.warning(
                "workbook.typed_in_live_column", cell, heading=heading
            ).beside_answer()
    used = filled_cells(sheet.cells[placed.top : placed.top + 1 + plan.found.rows]).sum(axis=0) > 0
    for index in range(min(placed.columns), max(placed.columns)):
        if not used[index] and plan.headings[index] is None:
            cell, letters = Place(sheet.name, address(placed.top, index)), column_letters(index)
            yield Check.warning("workbook.empty_column", cell, letters=letters).beside_answer()
            return
