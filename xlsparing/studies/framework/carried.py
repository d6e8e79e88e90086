"""Takes a parts list's own columns, such as Supplier, to the plan, and totals the plan by one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from xlsparing.checks import Check, InputError, Phrase
from xlsparing.stores.jargon import in_jargon
from xlsparing.studies.framework.report import (
    PERCENT,
    TWO_PLACES,
    WHOLE,
    ColumnFormat,
    Listing,
    Report,
    Section,
    Text,
    format_of,
)
from xlsparing.studies.framework.study import Inputs, Result
from xlsparing.tables.carried import SEVERAL
from xlsparing.tables.fields import Field
from xlsparing.tables.grid import Area
from xlsparing.tables.headings.matching import match
from xlsparing.tables.headings.words import key, without_unread_mark
from xlsparing.tables.table import Table
from xlsparing.tables.values.cells import Cells, as_text

TOTALS_BY = Field(
    "totals_by",
    "Totals by",
    "text",
    "A heading of your parts list, such as Supplier or ATA. What to buy is added up for each of "
    "its values.",
    advanced=True,
)
SHEET = "Totals"
BLANK = "(blank)"
_BUY_LISTS = ("Buy list", "Order list")
_PART_LISTS = (
    *_BUY_LISTS,
    "Spares list",
    "Stock grid",
    "Plan",
    "Min Max changes",
    "Surplus",
    "Decisions",
    "Actions",
)


@dataclass(frozen=True, eq=False)
class Grouping:
    """The column of the parts list by which the plan is totalled."""

    heading: str
    values: Cells
    area: tuple[str, Area]


def grouping_for(inputs: Inputs) -> Grouping | None:
    """The column that the setting names. This is settled before any long work."""
    if not (wanted := str(inputs.settings.values.get(TOTALS_BY.name) or "")):
        return None
    table = inputs.tables["parts"]
    offered = [
        (without_unread_mark(each.heading), each.column, each.values)
        for each in table.carried
        if each.values is not None
    ]
    found = [each for each in offered if key(each[0]) == key(without_unread_mark(wanted))]
    for field in table.spec.fields:
        if field.name in table and field.kind in ("text", "choice") and field.name != "part":
            offered.append((field.heading, table.columns[field.name], table.texts(field.name)))
            found += offered[-1:] if match(in_jargon(field), wanted) else []
    if not found:
        headings = [heading for heading, _, _ in offered]
        cure = Phrase(
            "settings.choose_heading" if offered else "settings.add_column", headings=headings
        )
        place = inputs.settings.place(TOTALS_BY.name)
        raise InputError(
            Check.error(
                "settings.no_such_column", place, label=TOTALS_BY.heading, heading=wanted, cure=cure
            )
        )
    heading, column, values = found[0]
    top, bottom = int(table.rows.min()), int(table.rows.max())
    return Grouping(heading, values, (table.sheet, Area(top, column, bottom - top + 1)))


def with_carried(result: Result, inputs: Inputs, grouping: Grouping | None) -> Result:
    """The result with those columns in its plan and on its lists of parts, and with the totals."""
    table, plan = inputs.tables.get("parts"), result.tables.get("plan")
    if table is None or plan is None or not (table.carried or grouping):
        return result
    columns: dict[str, Cells] = {}
    for each in table.carried:
        if each.values is not None and pd.notna(each.values).any():
            columns[_free(each.heading, [*plan.columns, *columns])] = each.values
    tables = {**result.tables, "plan": _joined(plan, table, columns)}
    if grouping:
        tables["totals"] = _totals(plan, _for_rows(plan, table, grouping.values))
    draw = partial(_reports, result, table, columns, grouping, tables.get("totals"))
    return replace(result, tables=tables, reports=draw)


def _free(heading: str, taken: Sequence[str]) -> str:
    """The planner's "Cost" must not pass for the plan's."""
    used, name = {each.lower() for each in taken}, without_unread_mark(heading)
    while name.lower() in used:
        name += " (yours)"
    return name


def _for_rows(frame: pd.DataFrame, table: Table, values: Cells) -> Cells:
    """A value for each row of a result: that of its part at its site, or else of its part."""
    parts = table.texts("part").tolist()
    found: list[object] = [None] * len(frame)
    if "site" in table and "site" in frame:
        exact = dict(zip(zip(parts, table.texts("site"), strict=True), values, strict=True))
        found = [exact.get(pair) for pair in zip(frame["part"], frame["site"], strict=True)]
    by_part: dict[str, object] = {}
    for part, value in zip(parts, values.tolist(), strict=True):
        if value not in (None, "") and by_part.setdefault(part, value) != value:
            by_part[part] = SEVERAL
    cells = np.empty(len(frame), dtype=object)
    cells[:] = [
        by_part.get(part) if own in (None, "") else own
        for own, part in zip(found, frame["part"].tolist(), strict=True)
    ]
    return cells


def _joined(frame: pd.DataFrame, table: Table, columns: Mapping[str, Cells]) -> pd.DataFrame:
    added = {name: _for_rows(frame, table, values) for name, values in columns.items()}
    return pd.concat([frame, pd.DataFrame(added, frame.index, dtype=object)], axis=1)


def _totals(plan: pd.DataFrame, values: Cells) -> pd.DataFrame:
    """Values that differ only in case or spacing are one group, as they are in a pivot table."""
    names = pd.Series([" ".join(as_text(v).split()) or BLANK for v in values], plan.index)
    units, cost = plan["buy"], plan["cost"]
    rows = pd.DataFrame(
        {"group": names, "part": plan["part"].where(units > 0), "buy": units, "cost": cost}
    )
    totals = rows.groupby(names.str.casefold(), sort=False).agg(
        group=("group", "first"),
        parts=("part", "nunique"),
        buy=("buy", "sum"),
        cost=("cost", "sum"),
    )
    if cost.isna().all():
        totals["cost"] = np.nan
    totals["share"] = totals["cost"] / (totals["cost"].sum() or np.nan)
    return totals.sort_values(["cost", "buy"], ascending=False, kind="stable", ignore_index=True)


def _reports(
    result: Result,
    table: Table,
    columns: Mapping[str, Cells],
    grouping: Grouping | None,
    totals: pd.DataFrame | None,
) -> list[Report]:
    first, *others = result.reports()
    for index, report in enumerate(others):
        if report.sheet in _PART_LISTS:
            sections = [_widened(section, table, columns) for section in report.sections]
            others[index] = replace(report, sections=sections)
    if grouping and totals is not None:
        after = next((n for n, each in enumerate(others, 1) if each.sheet in _BUY_LISTS), 1)
        others.insert(after, _totals_report(grouping.heading, totals))
    return [first, *others]


def _widened(section: Section, table: Table, columns: Mapping[str, Cells]) -> Section:
    if not isinstance(section, Listing) or "part" not in section.frame:
        return section
    headings = [each.heading for each in section.columns]
    own = {id(each.values): each.number_format for each in table.carried}
    added: dict[str, Cells] = {}
    for heading, values in columns.items():
        added[f"carried {len(added)}"] = values
        headings.append(_free(heading, headings))
    formats = [
        ColumnFormat(name, heading, own[id(values)] or format_of(values.tolist()))
        for (name, values), heading in zip(added.items(), headings[-len(added) :], strict=False)
    ]
    frame = _joined(section.frame, table, added)
    return replace(section, frame=frame, columns=[*section.columns, *formats])


def _totals_report(heading: str, totals: pd.DataFrame) -> Report:
    shown = totals[totals["buy"] > 0]
    money = TWO_PLACES if (shown["cost"].fillna(0) % 1).any() else WHOLE
    columns = [
        ColumnFormat("group", heading),
        ColumnFormat("parts", "Parts to buy", WHOLE),
        ColumnFormat("buy", "Units to buy", WHOLE),
    ]
    if totals["cost"].notna().any():
        columns += [ColumnFormat("cost", "Cost", money), ColumnFormat("share", "Share", PERCENT)]
    about = "The dearest comes first." if len(shown) else "Nothing is to be bought."
    return Report(
        SHEET,
        f"What to buy, by {heading}",
        [Text(about), Listing(shown, columns, totals=("buy", "cost", "share"))],
    )
