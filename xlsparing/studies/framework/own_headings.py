"""Heads a result's columns as the planner's file does, where they only repeat its cells."""

from collections.abc import Mapping
from dataclasses import replace

from xlsparing.studies.framework.report import ColumnFormat, Listing, Report, Section
from xlsparing.studies.framework.study import Result
from xlsparing.tables.headings.words import key
from xlsparing.tables.table import Table

# By a result's column: the field that it repeats, and our headings under which it does.
_REPEATED = {
    "part": ("part", ("Part",)),
    "description": ("description", ("Description",)),
    "serial": ("serial", ("Serial",)),
    "stock": ("stock", ("On hand", "On the shelf")),
    "on_hand": ("stock", ("On hand",)),
    "on_order": ("on_order", ("On order",)),
    "in_repair": ("in_repair", ("In repair",)),
    "price": ("price", ("Price",)),
}
_MAX_LETTERS = 30


def with_own_headings(result: Result, tables: Mapping[str, Table]) -> Result:
    """The result, with the headings of these `tables` on its sheets. Its keys are as they were."""
    own: dict[str, str] = {}
    for table in reversed(list(tables.values())):
        repeated = (name for name in table.headings if name not in table.derived)
        own |= {name: " ".join(table.headings[name].split()) for name in repeated}
    if any(map(_prices_are_converted, tables.values())):
        own.pop("price", None)

    def draw() -> list[Report]:
        return [
            replace(report, sections=[_headed(section, own) for section in report.sections])
            for report in result.reports()
        ]

    return replace(result, reports=draw)


def _prices_are_converted(table: Table) -> bool:
    """A heading that names a currency or a scale would be wrong over the plan's prices."""
    field = next((each for each in table.spec.fields if each.name == "price"), None)
    if field is None or field.name not in table:
        return False
    plain = {key(name) for name in (field.heading, *field.synonyms)}
    return key(table.headings[field.name]) not in plain or "currency" in table


def _headed(section: Section, own: Mapping[str, str]) -> Section:
    if not isinstance(section, Listing):
        return section
    taken = {key(column.heading) for column in section.columns}
    columns: list[ColumnFormat] = []
    for column in section.columns:
        field, ours = _REPEATED.get(column.name, ("", ()))
        theirs = own.get(field, "") if column.heading in ours else ""
        if theirs and len(theirs) <= _MAX_LETTERS and key(theirs) not in taken:
            taken.add(key(theirs))
            column = replace(column, heading=theirs)
        columns.append(column)
    return replace(section, columns=columns)
