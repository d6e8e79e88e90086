"""A table once read: typed columns that remember which cells they came from."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlsparing.checks import Check, Phrase, Place
from xlsparing.tables.fields import TableSpec, TimeUnit
from xlsparing.tables.grid import Area, FilledWith, address

DAYS_IN: Mapping[TimeUnit, float] = {
    "hour": 1 / 24,
    "day": 1,
    "week": 7,
    "month": 365.25 / 12,
    "quarter": 365.25 / 4,
    "year": 365.25,
}
CALENDAR_UNITS = ("week", "month", "quarter", "year")  # a time in days may count only working days
MAX_CHECKS_OF_A_KIND = 1000


@dataclass(frozen=True, eq=False)
class History:
    """One value a row and period, oldest period first. NaN is a blank cell."""

    periods: tuple[str, ...]
    values: NDArray[np.float64]
    unit: TimeUnit | None  # the length of a period, where the headings or dates show it
    sheet: str
    area: Area
    growth: float = 1  # what a scenario multiplies the history's forecast by
    assumed_oldest: str = ""  # the first period's heading, if nothing shows that it is not the last
    columns: tuple[int, ...] = ()  # of each period, if every value is one cell in its subject's row
    blanks_unrecorded: bool = False  # the mapping says that a blank is no record, and not a zero

    @property
    def corner(self) -> str:
        """The address of its first cell."""
        return address(self.area.row, self.area.column)


@dataclass(frozen=True, eq=False)
class CarriedColumn:
    """A column that was not read. It has no `values` if it describes rows that were merged."""

    heading: str
    column: int
    values: NDArray[np.object_] | None
    ignored: bool = False  # by the mapping, or by a mark on its heading
    number_format: str = ""  # where results show it; by default, what suits its values


@dataclass(frozen=True, eq=False)
class Table:
    """Checked columns. `values` has every field of the spec, `columns` only those found."""

    spec: TableSpec
    sheet: str
    rows: NDArray[np.int64]
    columns: Mapping[str, int]
    values: Mapping[str, NDArray[Any]]
    units: Mapping[str, TimeUnit] = field(default_factory=dict)
    history: History | None = None
    mapped: frozenset[str] = frozenset()  # the columns that the planner's mapping chose
    blank: frozenset[str] = frozenset()  # the numeric columns in which nothing was typed
    derived: frozenset[str] = frozenset()  # the columns that were worked out with another
    # The columns from a list in another file: its sheet, and each row's place there or -1.
    borrowed: Mapping[str, tuple[str, NDArray[np.int64]]] = field(default_factory=dict)
    turned: bool = False  # `rows` are then the sheet's columns, and `columns` its rows
    headings: Mapping[str, str] = field(default_factory=dict)  # as the sheet has them
    carried: tuple[CarriedColumn, ...] = ()
    filled_with: FilledWith = None  # of the template that its sheet is in

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, name: str) -> bool:
        """Whether the sheet has this column."""
        return name in self.columns

    def has_values(self, name: str) -> bool:
        """Whether the sheet has this numeric column, with something in it."""
        return name in self and not np.isnan(self.values[name]).all()

    def without(self, name: str) -> "Table":
        """The table as if the sheet lacked this numeric column."""
        columns = {other: index for other, index in self.columns.items() if other != name}
        return replace(self, columns=columns).with_values({name: np.full(len(self), np.nan)})

    def take(self, rows: NDArray[np.int64]) -> "Table":
        """The table of these `rows`, in which one may come several times."""
        carried = (
            c if c.values is None else replace(c, values=c.values[rows]) for c in self.carried
        )
        return replace(
            self,
            rows=self.rows[rows],
            values={name: column[rows] for name, column in self.values.items()},
            history=self.history and replace(self.history, values=self.history.values[rows]),
            borrowed={name: (sheet, at[rows]) for name, (sheet, at) in self.borrowed.items()},
            carried=tuple(carried),
        )

    def with_values(self, changed: Mapping[str, NDArray[Any]]) -> "Table":
        """The table with other values in some of its columns."""
        return replace(self, values={**self.values, **changed})

    def numbers(self, name: str) -> NDArray[np.float64]:
        """A numeric column; a blank with no default is NaN, and a flag is 1 or 0."""
        return self.values[name]

    def texts(self, name: str) -> NDArray[np.object_]:
        """A text or choice column; a blank with no default is ""."""
        return self.values[name]

    def dates(self, name: str) -> NDArray[np.datetime64]:
        """A date column, in days; a blank is NaT."""
        return self.values[name]

    def durations(self, name: str, unit: TimeUnit) -> NDArray[np.float64]:
        """A duration in `unit`. A heading that names no unit is taken to be in it already."""
        return self.numbers(name) * (DAYS_IN[self.units.get(name, unit)] / DAYS_IN[unit])

    def rates(self, name: str, unit: TimeUnit) -> NDArray[np.float64]:
        """A rate per `unit`. A heading that names no unit is taken to be per it already."""
        return self.numbers(name) * (DAYS_IN[unit] / DAYS_IN[self.units.get(name, unit)])

    def place(self, name: str, index: int) -> Place:
        """The cell of the column `name` in row `index`, or that row's first if it is absent."""
        if name in self.borrowed and name in self:
            sheet, rows = self.borrowed[name]
            if rows[index] >= 0:
                return Place(sheet, address(int(rows[index]), self.columns[name]))
        own = {each: at for each, at in self.columns.items() if each not in self.borrowed}
        column = own.get(name, min(own.values()))
        row = int(self.rows[index])
        cell = address(column, row) if self.turned else address(row, column)
        key = self.spec.fields[0]
        subject = str(self.values[key.name][index]) if key.kind == "text" else ""
        return Place(self.sheet, cell, subject)

    def at_each(self, name: str, where: NDArray[np.bool_], check: Check) -> list[Check]:
        """`check` at the column `name` of each row in `where`; past 1,000, they are counted."""
        found = np.flatnonzero(where)
        listed, rest = found[:MAX_CHECKS_OF_A_KIND], found[MAX_CHECKS_OF_A_KIND:]
        checks = [check.at(self.place(name, int(index))) for index in listed]
        if len(rest):
            more = check.after(Phrase("general.more_rows", count=len(rest)))
            checks.append(more.at(self.place(name, int(rest[0]))))
        return checks
