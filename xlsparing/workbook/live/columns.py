"""A table's live columns, wherever on a sheet the table stands."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from xlsparing.studies.framework.study import Calculated
from xlsparing.tables.fields import Field, TableSpec, TimeUnit
from xlsparing.tables.grid import Area, Cell, column_letters
from xlsparing.tables.headings.units import units_of
from xlsparing.tables.table import DAYS_IN
from xlsparing.workbook.drawing import styles
from xlsparing.workbook.drawing.cells import SHEET_ROWS, reference, shown_values
from xlsparing.workbook.live import forecast_sheet
from xlsparing.workbook.live.forecast_sheet import LiveForecast
from xlsparing.workbook.live.scope import Scope
from xlsparing.workbook.live.translation import ROW, Term, cells_of, formulas_of, translate
from xlsparing.workbook.page import Block, CellValue
from xlsparing.workbook.template import record
from xlsparing.workbook.template.input_cells import AS_TYPED, as_meant

MIN_ROWS_REACHED = 5000


@dataclass(frozen=True)
class InputColumn:
    """A column to show in a template. A period of a history has a field of its own.

    `meaning` gives the field's value from the `cell`, for a price that is typed in thousands, say.
    """

    field: Field
    values: Sequence[Cell]
    period: bool = False
    unit: TimeUnit | None = None
    meaning: str = AS_TYPED
    own_heading: str = ""  # the planner's, if it means just what the field's does

    @cached_property
    def shown(self) -> list[CellValue]:
        """The values as cells hold them."""
        return shown_values(self.values)

    @property
    def named_unit(self) -> TimeUnit | None:
        """The unit of time, which a heading may give."""
        return self.unit if self.period else self.unit or units_of(self.field.heading).time


@dataclass(frozen=True)
class Placement:
    """Where a table stands: `height` rows under the headings in row `top`, its key first.

    The first sheet's figures take in `reach` rows. `absent` fields are read as blank.
    """

    spec: TableSpec
    sheet: str
    top: int
    height: int
    reach: int
    columns: Mapping[int, InputColumn]
    absent: Sequence[Field] = ()

    @property
    def key(self) -> int:
        """The column that is filled in wherever there is a row."""
        return next(iter(self.columns))

    def body(self, column: int) -> Area:
        """A column's cells under its heading."""
        return Area(self.top + 1, column, self.height)

    def reached(self, column: int) -> Area:
        """As much of a column as the first sheet's figures take in."""
        return Area(self.top + 1, column, self.reach)


def rows_reached(height: int, top: int) -> int:
    """How many rows the headlines take in: more than the table has, for those pasted below it."""
    return min(max(MIN_ROWS_REACHED, 2 * height), SHEET_ROWS - top - 2)


def heading_of(calculated: Calculated) -> str:
    """The heading by which a live column is known, and kept from being read as input."""
    return f"{calculated.heading} (live)"


def live_headings(placed: Placement, calculated: Sequence[Calculated], scope: Scope) -> list[str]:
    """The headings of the live columns that this table can have, in order."""
    columns = {index: replace(column, values=()) for index, column in placed.columns.items()}
    empty = replace(placed, height=1, columns=columns)
    return list(live_columns(empty, calculated, scope.within_row(""), None))


def live_columns(
    placed: Placement,
    calculated: Sequence[Calculated],
    scope: Scope,
    places: Mapping[str, int] | None,
) -> dict[str, Block]:
    """Each live column by its heading, in the column that `places` gives that heading.

    The table's whole columns are added to `scope`, for the headlines to use.
    """
    table, key = placed.spec.name, placed.columns[placed.key].field.name
    row = scope.within_row(key)

    def add_whole(name: str, sheet: str, area: Area, values: Sequence[Cell]) -> None:
        for each in (scope, row):
            each.add(f"{table}.{name}", Term(reference(sheet, area), cells_of([values])))

    for index, column in placed.columns.items():
        field, values = column.field, pad_values(column, placed.height)
        cell = _in_row(index, 1, cells_of([values]).T)
        row.add(field.name, as_meant(field, cell, column.meaning), field.default)
        if column.meaning == AS_TYPED:
            add_whole(field.name, placed.sheet, placed.reached(index), values)
    for field in placed.absent:
        row.add(field.name, Term(record.blank_cells(), cells_of([[None]])), field.default)
        add_whole(field.name, record.SHEET, placed.reached(record.BLANK), [None] * placed.height)
    _add_history(row, placed.columns)
    _add_durations(row, [*placed.columns.values(), *(InputColumn(f, ()) for f in placed.absent)])
    scope.keys[table] = f"{table}.{key}"
    blocks, arguments = {}, {}
    for each, term in row.resolve(calculated):
        index = places[heading_of(each)] if places else 0
        block = blocks[heading_of(each)] = _formula_block(placed.body(index), each, term)
        row.add(each.name, _in_row(index, 1, cells_of(block.values)))
        add_whole(each.name, placed.sheet, placed.reached(index), [v for (v,) in block.values])
        scope.live.add(f"{table}.{each.name}")
        if places and each.name in forecast_sheet.ARGUMENTS:
            arguments[each.name] = block.area
            _add_forecast(row, placed, arguments, scope.forecast)
    return blocks


def pad_values(column: InputColumn, height: int) -> list[CellValue]:
    """A column's values as cells hold them, with blanks down to the table's last row."""
    return column.shown + [None] * (height - len(column.values))


def _add_history(row: Scope, columns: Mapping[int, InputColumn]) -> None:
    if periods := [index for index, column in columns.items() if column.period]:
        cells = np.hstack([row.terms[columns[index].field.name].cells for index in periods])
        row.add("history", _in_row(periods[0], len(periods), cells))
        if unit := columns[periods[0]].unit:
            row.add("history_months", translate(f"{DAYS_IN[unit] / DAYS_IN['month']}", {}))
        row.terms.update(forecast_sheet.blank_terms())
        row.needed.update(forecast_sheet.RESULTS)


def _add_forecast(
    row: Scope, placed: Placement, arguments: Mapping[str, Area], forecast: LiveForecast
) -> None:
    periods = [index for index, column in placed.columns.items() if column.period]
    history = placed.body(periods[0])._replace(width=len(periods))
    source = forecast_sheet.Source(placed.sheet, [history, *arguments.values()])
    cells = [row.terms[name] for name in ("history", *arguments)]
    row.terms.update(forecast.terms(source, cells, row.terms["settings.demand"]))


def _add_durations(row: Scope, columns: Sequence[InputColumn]) -> None:
    """Each time of a stock study, in every unit that its formulas may want."""
    if row.time_formulas is None:
        return
    periods = {
        "history" if column.period else column.field.name: column.named_unit
        for column in columns
        if column.period or column.field.kind == "rate"
    }
    for column in (column for column in columns if column.field.kind == "duration"):
        name = column.field.name
        for wanted, formula in row.time_formulas(name, column.named_unit, periods).items():
            row.add(f"{name}_in.{wanted}", translate(formula, row.terms))


def _in_row(column: int, width: int, cells: NDArray[np.object_]) -> Term:
    ends = dict.fromkeys(f"{column_letters(end)}{ROW}" for end in (column, column + width - 1))
    return Term(":".join(ends), cells)


def _formula_block(area: Area, calculated: Calculated, term: Term) -> Block:
    formulas = formulas_of(term, range(area.row, area.row + area.height))
    style = replace(styles.CELL, number_format=calculated.number_format, align="right")
    return Block(area, [[f.value] for f in formulas], style, [[f.text] for f in formulas])
