"""A mapping as what is chosen beside each heading, and back."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from xlsparing.checks import Check, Phrase, Place, raise_errors
from xlsparing.checks.cells import ALL_BUT, NOT_USED
from xlsparing.stores.answers import is_filter
from xlsparing.stores.history.ledger import history_spec
from xlsparing.stores.inspection import InspectedColumn, InspectedTable
from xlsparing.stores.mapping import parse_mapping, with_log
from xlsparing.stores.topics import PLACES, says
from xlsparing.stores.vocabulary import PER_THOUSAND, PER_THOUSAND_HOURS
from xlsparing.studies.framework.study import Study
from xlsparing.tables.fields import Field, TableSpec
from xlsparing.tables.headings.mapping import IGNORE, WHERE
from xlsparing.tables.headings.words import key

UNITS = ("hours", "days", "weeks", "months", "years")
RATE_UNITS = tuple(f"per {unit[:-1]}" for unit in UNITS)
SHARE_UNITS = ("%", PER_THOUSAND)
OFFERED_UNITS = (*UNITS, *RATE_UNITS, PER_THOUSAND_HOURS, *SHARE_UNITS)


@dataclass
class Choice:
    """The yellow cells beside a heading: a field's label or `NOT_USED`, a unit, and a filter."""

    meaning: str = ""
    unit: str = ""
    keep: str = ""


@dataclass(frozen=True)
class Row:
    """A heading's row of the Import sheet. `place` is that of its first yellow cell.

    Two files may each give a part of one `table`, so a `section` tells those apart.
    """

    section: int
    table: str
    heading: str
    letters: str
    read_as: str  # the field's name, or in a sheet of release 1.1.0 its label
    choice: Choice
    place: Place


_Cells = Sequence[tuple[str, InspectedColumn, Choice]]  # each column, after its table's name


def specs_of(study: Study) -> dict[str, TableSpec]:
    """Each table that a file may hold, with every field that a heading can be mapped to."""
    histories = [history_spec(spec) for spec in study.tables if spec.with_history and spec.required]
    return {spec.name: with_log(spec) for spec in (*study.tables, *histories[:1])}


def labels(spec: TableSpec) -> dict[str, Field]:
    """The fields by what a drop-down calls them. A unit of time is chosen apart."""
    found: dict[str, Field] = {}
    for field in spec.fields:
        label = field.bare_heading if field.kind == "duration" else field.heading
        found[f"{label} ({field.name})" if label in found else label] = field
    return found


def split(
    study: Study, tables: Sequence[InspectedTable], mapping: Mapping[str, str]
) -> tuple[dict[tuple[int, int], Choice], dict[str, str]]:
    """The choice for each section and column, and the lines that belong to no heading."""
    specs = specs_of(study)
    chosen = {(n, c.column): Choice() for n, table in enumerate(tables) for c in table.columns}
    cells = [(t.name, c, chosen[n, c.column]) for n, t in enumerate(tables) for c in t.columns]
    rest: dict[str, list[str]] = {}
    for left, right in mapping.items():
        if is_filter(left):
            placed = _place_filter(cells, left, right)
        else:
            overrides, _ = parse_mapping({left: right}, list(specs.values()), [])
            if overrides.ignored and not overrides.sheets:
                for name in overrides.ignored.values():
                    if not _place_ignored(cells, name):
                        rest.setdefault(IGNORE, []).append(name)
                continue
            fields = {pair for each in overrides.column_mappings for pair in each.fields}
            placed = _place_meaning(cells, specs, fields, right)
        if not placed:
            rest[left] = [right]
    return chosen, {left: "; ".join(rights) for left, rights in rest.items()}


def _place_filter(cells: _Cells, left: str, right: str) -> bool:
    name = left.partition(" ")[2].removesuffix("!").strip()
    found = [choice for _, column, choice in cells if _is_called(column, name)] or [
        choice
        for table, column, choice in cells
        if name.startswith(f"{table}.") and _is_called(column, name.partition(".")[2])
    ]
    if not found or any(choice.keep for choice in found) or right.startswith(ALL_BUT):
        return False
    for choice in found:
        choice.keep = ALL_BUT + right if left.endswith("!") else right
    return True


def _place_ignored(cells: _Cells, name: str) -> bool:
    found = [choice for _, column, choice in cells if _is_called(column, name)]
    for choice in found:
        choice.meaning = NOT_USED
    return bool(found)


def _place_meaning(
    cells: _Cells, specs: Mapping[str, TableSpec], fields: Collection[tuple[str, str]], name: str
) -> bool:
    """A meaning that another heading has, or a unit that does not fit, is not placed."""
    taken = {(table, choice.meaning) for table, _, choice in cells}
    placed = False
    for table, column, choice in cells:
        if choice.meaning or (unit := _unit_added(column, name)) is None:
            continue
        for label, field in labels(specs[table]).items():
            fits = (table, field.name) in fields and unit in ("", *units_for(field))
            if fits and (table, label) not in taken:
                choice.meaning, choice.unit, placed = label, unit, True
                break
    return placed


def combine(study: Study, rows: Sequence[Row], lines: Mapping[str, str]) -> dict[str, str]:
    """The mapping that a sheet gives. A heading's choice wins over a line for the same column."""
    specs = specs_of(study)
    rows = _with_places_filtered_alike(rows) if study.parts_list else rows
    repeats = Counter((row.section, key(row.heading)) for row in rows)
    several = len({row.table for row in rows}) > 1
    mapping, problems = dict(lines), []
    givers: dict[str, Row] = {}
    for row in rows:
        plain = key(row.heading) and repeats[row.section, key(row.heading)] == 1
        name = row.heading if plain else f"column {row.letters}"
        if row.choice.keep:
            left = f"{WHERE} {row.table + '.' if several else ''}{name.rstrip('!')}"
            others = row.choice.keep.startswith(ALL_BUT)
            mapping[f"{left}!" if others else left] = row.choice.keep.removeprefix(ALL_BUT).strip()
        if row.choice.meaning == NOT_USED:
            ignored = (mapping.get(IGNORE), re.sub("[;|]", " ", name))
            mapping[IGNORE] = "; ".join(filter(None, ignored))
        elif row.choice.meaning or row.choice.unit:
            field = _field_of(row, labels(specs[row.table]))
            if isinstance(field, Phrase):
                problems.append(Check.of("error", field, row.place))
                continue
            left = f"{row.table}.{field.name}" if several else field.name
            said = f"{name} ({row.choice.unit})" if row.choice.unit else name
            if (other := givers.get(left)) and key(mapping[left]) != key(said):
                twice = Check.error(
                    "workbook.chosen_twice",
                    row.place,
                    label=field.heading,
                    heading=other.heading,
                    cell=other.place.cell,
                )
                problems.append(twice)
                continue
            givers[left] = row
            mapping.pop(field.name, None)
            mapping[left] = said
    raise_errors(problems)
    return mapping


def _with_places_filtered_alike(rows: Sequence[Row]) -> list[Row]:
    """One plant's stock must not meet every plant's demand, so its filter reaches each list."""
    places = [row for row in rows if row.choice.keep and says(PLACES, row.heading)]
    kept = {key(row.heading): row.choice.keep for row in places}
    return [
        replace(
            row, choice=replace(row.choice, keep=row.choice.keep or kept.get(key(row.heading), ""))
        )
        for row in rows
    ]


def units_for(field: Field) -> tuple[str, ...]:
    """The units that may be chosen for `field`."""
    kind = "rate" if field.is_per_time else field.kind
    units = {"duration": UNITS, "rate": RATE_UNITS, "share": SHARE_UNITS}.get(kind, ())
    takes_a_rate = any("hour" in each.per for each in field.conversions)
    return (*units, PER_THOUSAND_HOURS) if takes_a_rate else units


def _field_of(row: Row, known: Mapping[str, Field]) -> Field | Phrase:
    """The field that is chosen, or with a unit alone the one that was read; or else the fault."""
    by_key = {key(f.name): f for f in known.values()} | {key(k): f for k, f in known.items()}
    field, unit = by_key.get(key(row.choice.meaning or row.read_as)), row.choice.unit
    if field is None and row.choice.meaning:
        return Phrase("workbook.unknown_meaning", meaning=row.choice.meaning)
    if field is None:
        return Phrase("workbook.unit_without_meaning")
    units = units_for(field)
    if unit and not units:
        return Phrase("workbook.takes_no_unit", label=field.heading, unit=unit)
    if unit and unit not in units:
        return Phrase("workbook.unfit_unit", label=field.heading, unit=unit, units=units)
    return field


def _is_called(column: InspectedColumn, name: str) -> bool:
    return bool(key(name)) and key(name) in (key(column.heading), key(column.place))


def _unit_added(column: InspectedColumn, name: str) -> str | None:
    """The unit after the column's name, which may be none. None if this is not its name."""
    if _is_called(column, name):
        return ""
    bare, _, unit = name.removesuffix(")").rpartition(" (")
    return unit if unit in OFFERED_UNITS and _is_called(column, bare) else None
