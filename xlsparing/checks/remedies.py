"""What a planner can do about a finding. Each renderer words these for its own controls."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class MapColumn:
    """Read the column under `heading` as `field`. With no heading, the planner must find it."""

    field: str
    heading: str = ""


@dataclass(frozen=True)
class ChooseUnit:
    """Read the column under `heading` as `field`, in `unit`, such as "days" or "per year"."""

    field: str
    heading: str
    unit: str

    @property
    def measure(self) -> str:
        """The unit as it follows a quantity's name: "in days", or "per year"."""
        return self.unit if self.unit.startswith("per ") else f"in {self.unit}"


@dataclass(frozen=True)
class IgnoreColumn:
    """Leave the column under `heading` unread, and say no more about it."""

    heading: str


@dataclass(frozen=True)
class FilterRows:
    """Keep only the rows with one of `values` under `heading`, or `exclude` those rows.

    With no values, the planner must pick one.
    """

    heading: str
    values: tuple[str, ...] = ()
    exclude: bool = False


@dataclass(frozen=True)
class ChooseSheet:
    """Read `table` from `sheet`. With no sheet, do without that table."""

    table: str
    sheet: str = ""


@dataclass(frozen=True)
class SetOption:
    """Give `value` to a choice about the whole file, such as "day-first" to "dates"."""

    name: str
    value: str


@dataclass(frozen=True)
class ChangeSetting:
    """Give `value` to the setting `name`. A workbook shows it as `label`, perhaps in `cell`."""

    name: str
    label: str
    value: str
    cell: str = ""  # with its sheet, as in Start!C9
    is_placeholder: bool = False  # the value, such as DAYS, only stands for the planner's own


MappingChange = MapColumn | ChooseUnit | IgnoreColumn | FilterRows | ChooseSheet | SetOption


@dataclass(frozen=True)
class OnImportSheet:
    """Make `change` on the Import sheet, where its field, table or option is called `label`.

    With no label, that sheet has no cell for it but the spare rows.
    """

    change: MappingChange
    label: str = ""


@dataclass(frozen=True)
class Proposed:
    """`change` stands ready, in a command or in cells, and has only to be accepted.

    `label` is what the reader calls its field, if not by its name.
    """

    change: MappingChange
    label: str = ""


Remedy = MappingChange | ChangeSetting | OnImportSheet | Proposed


def mapping_line(change: MappingChange) -> tuple[str, str]:
    """The two sides of the mapping's line for `change`. Capitals are for the planner to replace."""
    match change:
        case MapColumn(field, heading):
            return field, heading or "HEADING"
        case ChooseUnit(field, heading, unit):
            return field, f"{heading} ({unit})"
        case IgnoreColumn(heading):
            return heading, "ignore"
        case FilterRows(heading, values, exclude):
            left = f"where {heading}!" if exclude else f"where {heading}"
            return left, join_values(values) or "VALUE"
        case ChooseSheet(table, sheet):
            return table, sheet or "ignore"
        case SetOption(name, value):
            return name, value


def join_values(values: Iterable[str]) -> str:
    """A filter's `values` as they are typed. One that holds a comma or a quote stands in quotes.

    >>> print(join_values(["Hall 1", "Hall 2, top"]))
    Hall 1,"Hall 2, top"
    """
    escaped = (value.replace('"', '""') for value in values)
    return ",".join(f'"{each}"' if "," in each or '"' in each else each for each in escaped)
