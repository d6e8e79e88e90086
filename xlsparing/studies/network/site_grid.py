"""The parts table, one row a part and site, seen as a grid of part by site."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from xlsparing.checks import Check, InputError, Phrase, Place
from xlsparing.models.arrays import Bools, Floats, Ints
from xlsparing.tables.table import Table

ABSENT = -1
MAX_PLACES = 2_000_000


def refuse_too_many(parts: int, sites: int, place: Place) -> None:
    """Raise an error at `place` if so many parts at so many sites cannot be planned."""
    if parts * sites > MAX_PLACES:
        raise InputError(
            Check.error("network.too_many_places", place, parts=parts, sites=sites, most=MAX_PLACES)
        )


@dataclass(frozen=True, eq=False)
class SiteGrid:
    """Parts in the order first met. Site 0 is the depot, whether or not the table names it.

    With a `main_base`, site 1 has the depot's name too, and stands for the aircraft that fly there.
    `one_list` is true if the rows were made from a list with no sites.
    """

    table: Table
    parts: NDArray[np.object_]
    sites: list[str]
    part: Ints  # by row
    site: Ints
    main_base: bool = False
    one_list: bool = False

    @classmethod
    def of(cls, table: Table, depot: str, main_base: bool = False) -> Self:
        """Number the parts and sites. The depot's name counts in any case."""
        part, parts = pd.factorize(table.texts("part"))
        site, names = pd.factorize(table.texts("site"))
        is_depot = np.array([name.casefold() == depot.casefold() for name in names])
        sites = [next(iter(names[is_depot]), depot), *names[~is_depot]]
        if main_base:
            sites.insert(0, sites[0])
        if len(sites) == 1:
            raise InputError(Check.error("network.only_the_depot", table.place("site", 0)))
        refuse_too_many(len(parts), len(sites), table.place("site", 0))
        numbers = np.where(is_depot, 0, np.cumsum(~is_depot)) + main_base
        return cls(
            table, np.asarray(parts, object), sites, part.astype(np.intp), numbers[site], main_base
        )

    def base_called(self, name: str) -> int | None:
        """The place among the bases, from 0, of the one with this name."""
        if self.main_base and name.casefold() == self.sites[0].casefold():
            return 0
        return self.sites.index(name, 1) - 1 if name in self.sites[1:] else None

    def grid(self, values: NDArray[Any], blank: float = np.nan) -> NDArray[Any]:
        """A column, by part and site."""
        grid = np.full((len(self.parts), len(self.sites)), blank, values.dtype)
        grid[self.part, self.site] = values
        return grid

    def first(self, group: Ints, filled: Bools) -> Ints:
        """For each part or site, as `group` has it, the first row that is `filled`, or ABSENT."""
        rows = np.full(group.max() + 1, ABSENT)
        rows[group[filled][::-1]] = np.flatnonzero(filled)[::-1]
        return rows

    def agreed(self, name: str, by_site: bool = False) -> tuple[Ints, list[Check]]:
        """The row that gives each part's, or site's, one value of a column; others must match."""
        values, group = self.table.values[name], self.site if by_site else self.part
        filled = values != "" if values.dtype == object else ~np.isnan(values)
        rows = self.first(group, filled)
        error = Check.error(
            "network.differs_for_base" if by_site else "network.differs_for_part",
            heading=self.table.spec.field(name).heading,
        )
        return rows, self.table.at_each(name, filled & (values != values[rows[group]]), error)

    def numbers(self, name: str, rows: Ints) -> Floats:
        """A column at `rows`; NaN for ABSENT."""
        return np.where(rows == ABSENT, np.nan, self.table.numbers(name)[rows])

    def at_parts(self, name: str, which: Bools, check: Check) -> list[Check]:
        """`check` at the column `name`, in the first row of each part that `which` picks."""
        firsts = self.first(self.part, np.ones(len(self.part), bool))
        where = np.isin(np.arange(len(self.part)), firsts[which])
        return self.table.at_each(name, where, check)

    def at_bases(self, name: str, which: Bools, check: Check) -> list[Check]:
        """The same in each row that `which`, by part and base, picks."""
        where = (self.site > 0) & which[self.part, self.site - 1]
        return self.at_rows(name, where, check)

    def at_rows(self, name: str, where: Bools, check: Check) -> list[Check]:
        """The same in each row of `where`, or just once if the table lacks the column."""
        if name not in self.table and where.any():
            absent = Phrase("network.no_column", heading=self.table.spec.field(name).heading)
            return [check.after(absent).at(Place(self.table.sheet))]
        return self.table.at_each(name, where, check)
