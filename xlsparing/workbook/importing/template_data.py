"""A planner's tables, once read, as the data of a template."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

import numpy as np

from xlsparing.checks import Check, Place
from xlsparing.stores.blank_demand import blanks_are_zeros, to_be_filled
from xlsparing.stores.vendor_units import has_vendor_unit
from xlsparing.studies.framework.run import Request
from xlsparing.studies.framework.settings import Value
from xlsparing.studies.framework.study import Study
from xlsparing.tables.fields import Field
from xlsparing.tables.grid import Cell
from xlsparing.tables.headings.mapping import BLANKS_AS_ZERO, BLANKS_UNRECORDED
from xlsparing.tables.headings.matching import Strength, match
from xlsparing.tables.headings.units import currency_in, units_of
from xlsparing.tables.headings.words import key
from xlsparing.tables.table import History, Table
from xlsparing.workbook.importing.own_columns import with_own_columns
from xlsparing.workbook.live.columns import InputColumn
from xlsparing.workbook.template.builder import TemplateData
from xlsparing.workbook.template.inputs import example_columns, period_column


def imported_data(
    study: Study, tables: Mapping[str, Table], settings: Mapping[str, Value], origin: str
) -> TemplateData:
    """The planner's columns, and the template's other optional ones left blank.

    None of the example's numbers is kept, since they would pass for the planner's own.
    """
    example, filled = study.example(), {}
    example = replace(example, tables=_to_fill_in(study, tables))
    for spec in study.tables:
        if table := tables.get(spec.name):
            columns = read_columns(study, table, spare_columns(study, table))
            filled[spec.name] = with_own_columns(spec, columns, table.carried)
        elif spec.name in example.tables:
            filled[spec.name] = example_columns(spec, example)
    return TemplateData(settings, filled, origin, is_example=False)


def with_demand_model(
    study: Study, settings: Mapping[str, Value], tables: Mapping[str, Table], request: Request
) -> Mapping[str, Value]:
    """The settings, with the forecast for a file that has a history and names no demand model."""
    if study.parts_list is None or not any(table.history for table in tables.values()):
        return settings
    given, usual = {*request.typed, *request.overrides}, study.parts_list.history_settings
    return {**settings, **{name: value for name, value in usual.items() if name not in given}}


def spare_columns(study: Study, table: Table) -> set[str]:
    """The template's optional columns, which stand blank for a planner whose file lacks them."""
    spec = table.spec
    grouped = {name for group in spec.one_of for name in group}
    return set(_to_fill_in(study, {spec.name: table}).get(spec.name, ())) - grouped


def _to_fill_in(
    study: Study, tables: Mapping[str, Table]
) -> dict[str, Mapping[str, Sequence[Cell]]]:
    """By table, the example's columns left blank, or those that these `tables` call for."""
    blank = {name: dict.fromkeys(each, ()) for name, each in study.example().tables.items()}
    return {**blank, **(study.parts_list.to_fill_in(tables) if study.parts_list else {})}


def prepare_tables(
    study: Study, tables: Mapping[str, Table]
) -> tuple[Mapping[str, Table], list[Check]]:
    """The tables in a template's form, and what that settles which a run would have warned of."""
    tables, found = study.for_template(tables) if study.for_template else (tables, ())
    checks = list(found)
    for table in tables.values() if study.parts_list else ():
        checks += to_be_filled(table)
        history = table.history
        if history and blanks_are_zeros(history) and np.isnan(history.values).any():
            # A last period that is blank for every part may be still to come, and is no zero.
            proposal = [] if np.isnan(history.values[:, -1]).all() else [BLANKS_AS_ZERO]
            filled = Check.warning(
                "workbook.blank_history_filled", cure=BLANKS_UNRECORDED, proposal=proposal
            )
            checks.append(filled.at(Place(history.sheet)))
    return tables, checks


def read_columns(study: Study, table: Table, spare: Collection[str] = ()) -> list[InputColumn]:
    """The columns that were read, and the `spare` ones left blank."""
    stock_study = study.parts_list is not None
    columns = [
        _column(table, field, stock_study) if field.name in table else InputColumn(field, [])
        for field in table.spec.fields
        if field.name in table or field.name in spare
    ]
    columns = [replace(each, own_heading=_own_heading(table, each.field)) for each in columns]
    history = table.history
    if history and not history.unit and has_vendor_unit(table):
        # The workbook's heading will name the vendor's unit, which the periods must not follow.
        names = tuple(f"Month {n + 1}" for n in range(len(history.periods)))
        history = replace(history, periods=names, unit="month")
    return columns + (_periods(history, stock_study) if history else [])


def _periods(history: History, zero_blanks: bool) -> list[InputColumn]:
    values, names = history.values, history.periods
    if zero_blanks and blanks_are_zeros(history):
        values = np.nan_to_num(values)
    # A table's headings must differ, and the months of two years may have been given no year.
    if len({name.lower() for name in names}) < len(names):
        names = tuple(f"{(history.unit or 'period').title()} {n + 1}" for n in range(len(names)))
    columns = np.where(np.isnan(values), np.array(None), values).T.tolist()
    return [period_column(*each, history.unit) for each in zip(names, columns, strict=True)]


def _column(table: Table, field: Field, stock_study: bool) -> InputColumn:
    """The planner's numbers in their own unit, unless the template's heading fixes another.

    A stock study fixes none: a time stays as it was, so that flying days and the Time unit mean
    in the workbook what they mean for the file.
    """
    name = field.name
    values = table.values[name]
    if field.kind == "flag":
        return InputColumn(field, [None if np.isnan(value) else bool(value) for value in values])
    if field.keeps_heading and _reads_the_same(field, table):
        return InputColumn(replace(field, heading=table.headings[name]), values.tolist())
    if (
        field.keeps_heading
        and field.kind == "money"
        and (code := currency_in(table.headings[name]))
    ):
        field = replace(field, heading=f"{field.heading} in {code}")
    if stock_study and field.kind in ("duration", "rate"):
        field = replace(field, heading=field.bare_heading)
    unit = table.units.get(name)
    if unit and (fixed := units_of(field.heading).time):
        unit = fixed
        values = table.rates(name, unit) if field.kind == "rate" else table.durations(name, unit)
    elif unit:
        label = f"per {unit}" if field.is_per_time else f"{unit}s"
        field = replace(field, heading=f"{field.heading} ({label})")
    return InputColumn(field, values.tolist(), unit=unit)


def _own_heading(table: Table, field: Field) -> str:
    """The planner's heading, if it needs no mapping to be read just as the `field`'s own is.

    A unit of time that they gave elsewhere is added to it.
    """
    typed = " ".join(table.headings.get(field.name, "").split())
    others = [heading for name, heading in table.headings.items() if name != field.name]
    if not typed or key(typed) in map(key, (field.heading, *others)):
        return ""
    # Some headings are believed only when mapped, and the workbook's run has no mapping.
    if field.name in table.derived or (field.name in table.mapped and field.kind != "duration"):
        return ""
    declared = table.spec.field(field.name)
    unit = field.heading.removeprefix(field.bare_heading)
    if (ours := match(declared, field.heading)) is None:
        return ""
    meant = (replace(ours.units, rest=(), currency=False), ours.conversion)
    for heading in (typed,) if units_of(typed).time else (typed, typed + unit):
        found = match(declared, heading)
        rivals = (match(each, heading) for each in table.spec.fields if each is not declared)
        if (
            found
            and found.strength >= Strength.SYNONYM
            and (replace(found.units, rest=(), currency=False), found.conversion) == meant
            and not any(rival and rival.strength >= found.strength for rival in rivals)
        ):
            return heading
    return ""


def _reads_the_same(field: Field, table: Table) -> bool:
    """Whether the column's own heading, with no mapping, would give these very values."""
    found = match(field, table.headings[field.name])
    if (
        field.name in table.derived
        or found is None
        or found.strength < Strength.SYNONYM
        or found.units.scale != 1
    ):
        return False
    return not field.periodic or found.units.time == table.units.get(field.name)
