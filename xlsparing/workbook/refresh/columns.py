"""A table's columns, by names that stay the same from one month's file to the next."""

from collections.abc import Mapping

from xlsparing.studies.framework.study import Study
from xlsparing.tables.history.ledger import HISTORY
from xlsparing.tables.table import Table
from xlsparing.workbook.importing import read_columns
from xlsparing.workbook.inputs import InputColumn
from xlsparing.workbook.own_columns import own_name, with_own_columns

Columns = Mapping[str, InputColumn]

_PERIOD = "period "


def named_columns(study: Study, table: Table) -> Columns:
    """Every column as a template shows it: a field's, a period's, or one that is only carried."""
    named = {}
    for column in with_own_columns(table.spec, read_columns(study, table), table.carried):
        name = column.field.name
        if column.period:
            name = _PERIOD + name
        elif name not in table:
            name = own_name(column.field.heading)
        named[name] = column
    return named


def group_of(name: str) -> str:
    """A file has a history or it has none, so its periods count as one column."""
    return HISTORY if name.startswith(_PERIOD) else name
