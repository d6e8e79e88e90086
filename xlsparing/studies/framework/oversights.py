"""Input that is valid, but that a planner probably did not mean: leftovers and absurd targets."""

from collections.abc import Collection, Iterator, Mapping, Sequence

import numpy as np

from xlsparing.checks import Check, Phrase, Place
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.framework.study import Example, Inputs, Study
from xlsparing.tables.grid import Cell, Sheet, address
from xlsparing.tables.table import Table

LEAST_LIKELY_TARGET = 0.1
_SAID_ELSEWHERE = ("flying_days",)  # with its effect on the pipelines
_FEWEST_ALIKE = 3  # fewer values could match the example's by chance
_MAY_HOLD_EXAMPLE = frozenset({"example", "unknown"})


def is_example(study: Study, tables: Mapping[str, Table]) -> bool:
    """Whether the first table names only the example's items, whatever their numbers now are.

    A planner's own workbook must name them all, as it does when the example itself was imported.
    """
    spec = study.tables[0]
    key, known, table = spec.fields[0].name, study.example().tables[spec.name], tables[spec.name]
    if key not in known:
        return False
    names = set(table.texts(key))
    return names == set(known[key]) if table.filled_with == "own data" else names <= set(known[key])


def oversights(study: Study, inputs: Inputs, sheets: Sequence[Sheet]) -> list[Check]:
    """Each is said beside the answer. Only a template that was never cleared has leftovers."""
    checks = list(_absurd_targets(inputs))
    filled_with = {sheet.origin.filled_with for sheet in sheets}
    if filled_with & _MAY_HOLD_EXAMPLE and not is_example(study, inputs.tables):
        example, by_name = study.example(), {sheet.name: sheet for sheet in sheets}
        # One number is easily the example's by chance, as a whole row or column is not.
        if "example" in filled_with and "own data" not in filled_with:
            checks += _leftover_settings(example, inputs.settings, by_name)
        for name, table in inputs.tables.items():
            comparable = name in example.tables and table.sheet in by_name and not table.turned
            if comparable and table.filled_with in _MAY_HOLD_EXAMPLE:
                checks += _leftover_cells(example.tables[name], table, by_name[table.sheet])
    return [check.beside_answer() for check in checks]


def _absurd_targets(inputs: Inputs) -> Iterator[Check]:
    settings = inputs.settings
    for name, field in settings.fields.items():
        if field.is_target and name in settings and 0 < settings.number(name) < LEAST_LIKELY_TARGET:
            yield _low_target(settings.place(name), field.heading, settings.number(name))
    for table in inputs.tables.values():
        for field in (field for field in table.spec.fields if field.is_target):
            if len(low := np.flatnonzero(table.numbers(field.name) < LEAST_LIKELY_TARGET)):
                place, share = (
                    table.place(field.name, int(low[0])),
                    table.numbers(field.name)[low[0]],
                )
                yield _low_target(place, field.heading, share, len(low) - 1)


def _low_target(place: Place, label: str, share: float, more_rows: int = 0) -> Check:
    """0.95% is probably 0.95 typed into a cell that adds the % sign."""
    meant = 10_000 * share if share < 0.01 else 95
    more = Phrase("settings.as_low_in", rows=more_rows) if more_rows else None
    return Check.warning(
        "settings.low_target", place, label=label, percent=100 * share, meant=meant, more=more
    )


def _leftover_settings(
    example: Example, settings: Settings, input_sheets: Collection[str]
) -> Iterator[Check]:
    """Only on the first sheet. A sweep's value has no cell, and a scenario's is on its own."""
    on_start = {
        name: sheet
        for name, (sheet, cell) in settings.places.items()
        if cell and sheet not in input_sheets
    }
    left = [
        Phrase(
            "settings.in_cell", label=settings.fields[name].heading, cell=settings.place(name).cell
        )
        for name, value in example.settings.items()
        if name in on_start
        and name not in _SAID_ELSEWHERE
        and settings.values.get(name) == value != settings.fields[name].default
    ]
    if left:
        sheet = next(iter(on_start.values()))
        yield Check.note("settings.left_from_example", Place(sheet), settings=left)


def _leftover_cells(
    columns: Mapping[str, Sequence[Cell]], table: Table, sheet: Sheet
) -> Iterator[Check]:
    """A paste that is shorter or narrower than the example leaves its last rows or columns."""
    # Hosts hand dates over in different forms, so those are not compared.
    theirs = {
        index: list(values)
        for index, values in enumerate(columns.values())
        if index < sheet.cells.shape[1]
        and all(isinstance(v, str | int | float | None) for v in values)
    }
    rows = {tuple(cell or None for cell in row) for row in zip(*theirs.values(), strict=True)}
    cells = sheet.cells[table.rows][:, list(theirs)].tolist()
    left = [index for index, row in enumerate(cells) if tuple(c or None for c in row) in rows]
    if left:
        place = Place(sheet.name, address(int(table.rows[left[0]]), 0))
        yield Check.warning("workbook.example_rows_left", place, rows=len(left))
        return
    for index in sorted(set(theirs).intersection(table.columns.values())):
        values, found = theirs[index], sheet.cells[table.rows, index].tolist()
        rest = found[len(values) :]
        telling = len(set(values)) >= _FEWEST_ALIKE or bool(rest)
        if telling and any(values) and found[: len(values)] == values and set(rest) <= {None, ""}:
            place = Place(sheet.name, address(int(table.rows[0]), index))
            yield Check.warning("workbook.example_column_left", place)
