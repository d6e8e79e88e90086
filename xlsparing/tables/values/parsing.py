"""From cells to a field's values: a whole column, or one setting."""

import datetime as dt
import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlsparing.checks import Check, InputError, Level, Phrase, Place
from xlsparing.tables.fields import Field
from xlsparing.tables.grid import ERROR_CODES, Cell, CellError
from xlsparing.tables.headings.units import Units, units_of
from xlsparing.tables.headings.words import key
from xlsparing.tables.history.periods import first_of_month
from xlsparing.tables.values.cells import CellFinding, as_cell, as_text, blanks, findings, is_blank
from xlsparing.tables.values.column import Column, Values
from xlsparing.tables.values.conventions import DATE_ORDERS, Conventions, likelier_order
from xlsparing.tables.values.dates import order_named, order_shown, parse_date
from xlsparing.tables.values.numerals import parse_number
from xlsparing.tables.values.quantities import read_quantities

_FLAGS = dict.fromkeys(("yes", "y", "true", "t", "1", "x", "on", "ja", "oui", "wahr", "vrai"), 1.0)
_FLAGS |= dict.fromkeys(("no", "n", "false", "f", "0", "off", "nein", "non", "falsch", "faux"), 0.0)
_ROUNDED = re.compile(r"\d[.,]\d+E\+\d\d")
_DIGITS_KEPT = 1e15  # by a spreadsheet


def read_column(column: Column) -> Values:
    """Read a column by its field's kind. Blanks stay blank: see `with_defaults`."""
    readers = {"text": _texts, "choice": _choices, "flag": _flags, "date": _dates}
    read = readers.get(column.field.kind, read_quantities)(column)
    if not column.field.is_extra or all(each.level != "error" for each in read.findings):
        return read
    whole = any(each.level == "error" and each.index is None for each in read.findings)
    found = [
        replace(each, level="warning", phrase=Phrase("reading.extra_left_blank", fault=each.phrase))
        if each.level == "error"
        else each
        for each in read.findings
    ]
    array = nothing(column.field, len(column.cells)) if whole else read.array
    return replace(read, array=array, findings=found)


def missing(array: NDArray[Any]) -> NDArray[np.bool_]:
    """Which values of a column that has been read are blank."""
    found: NDArray[np.bool_] = array == "" if array.dtype == object else np.isnan(array)
    return found


def nothing(field: Field, length: int) -> NDArray[Any]:
    """A column of blanks."""
    if field.kind in ("text", "choice"):
        return np.full(length, "", dtype=object)
    return np.full(length, np.datetime64("NaT", "D") if field.kind == "date" else np.nan)


def with_defaults(field: Field, array: NDArray[Any]) -> NDArray[Any]:
    """A column with the field's default in its blanks."""
    if field.default is not None:
        array[missing(array)] = field.default
    return array


def unfilled(column: Column, array: NDArray[Any], among: NDArray[np.bool_]) -> list[CellFinding]:
    """An error for each blank, `among` those rows, of a field that must be filled in."""
    if not column.field.required:
        return []
    suspects = np.flatnonzero(missing(array) & among)
    blank = Phrase("reading.blank", heading=column.label, hint=column.field.hint)
    cells = column.cells[suspects]  # the rest could not be read, and have their own errors
    return findings("error", suspects[blanks(cells) | (cells != cells)], lambda _: blank)


def read_value(field: Field, cell: Cell) -> float | str | bool | None:
    """One setting: its default when blank, and ISO text for a date.

    >>> read_value(Field("occupancy", "Occupancy", "share"), "86%")
    0.86
    """
    if is_blank(cell):
        return field.default
    cells = np.array([as_cell(cell)], dtype=object)
    _refuse_doubt(field, cell)
    own_unit = Units(time=units_of(f"{field.heading} {field.unit}").time)
    column = Column(field, cells, field.heading, own_unit, conventions=Conventions(said_mark="."))
    read = read_column(replace(column, field=replace(field, required=True)))
    if errors := [each.at(Place()) for each in read.findings if each.level == "error"]:
        raise InputError(errors)
    if missing(read.array)[0]:
        raise InputError(Check.error("reading.no_value", cell=column.cell_is(0)))
    if field.kind in ("text", "choice", "date"):
        return str(read.array[0])
    return bool(read.array[0]) if field.kind == "flag" else float(read.array[0])


def _refuse_doubt(field: Field, cell: Cell) -> None:
    """A setting stands alone, so nothing can settle 1,645 or 01/02/2024. A point is decimal."""
    if not isinstance(cell, str) or field.kind in ("text", "choice", "flag"):
        return
    if field.kind == "date":
        if (date := parse_date(cell)) and date.value(None) is None:
            either = [date.day_first, date.month_first]
            raise InputError(
                Check.error(
                    "reading.unclear_date_setting", heading=field.heading, text=cell, either=either
                )
            )
        return
    number = parse_number(cell) if "," in cell and ",000" not in cell else None
    if number and number.value(None) is None:
        numbers = [number.point, number.comma]
        raise InputError(
            Check.error(
                "reading.unclear_number_setting", heading=field.heading, text=cell, either=numbers
            )
        )


def _texts(column: Column) -> Values:
    cells = column.cells.tolist()
    types = set(map(type, cells))
    texts = list(map(str.strip if types == {str} else as_text, cells))
    if not all(map(str.isascii, texts)):  # what looks the same on the screen is the same name
        texts = [unicodedata.normalize("NFC", as_text(t)).replace("\xa0", " ") for t in texts]
    array = np.array(texts, dtype=object)
    broken: list[int] = []
    if CellError in types or not ERROR_CODES.isdisjoint(texts):
        broken = [
            index
            for index, cell in enumerate(cells)
            if isinstance(cell, CellError) or texts[index] in ERROR_CODES
        ]
    array[broken] = ""
    if column.field.only_shown:
        found = column.faults(
            "warning", broken, lambda cell: Phrase("reading.error_left_blank", cell=cell)
        )
        return Values(array, found)
    found = column.faults("error", broken, lambda cell: Phrase("reading.error_as_text", cell=cell))
    return Values(array, found + _altered(column, types, texts))


def _altered(column: Column, types: set[type], texts: list[str]) -> list[CellFinding]:
    """Names that a spreadsheet took for a date or a long number, and so changed."""
    dated: list[int] = []
    rounded: list[int] = []
    if types - {str, float, int, type(None)} and not column.field.names_period:
        moments = dt.date | dt.time | dt.timedelta
        dated = [i for i, cell in enumerate(column.cells) if isinstance(cell, moments)]
    if float in types or "E+" in "".join(texts):
        rounded = [
            index
            for index, cell in enumerate(column.cells.tolist())
            if (abs(cell) >= _DIGITS_KEPT if type(cell) is float else _ROUNDED.match(texts[index]))
        ]
    level: Level = "error" if column.field.required else "warning"
    return [
        *column.faults(level, dated, lambda cell: Phrase("reading.text_made_a_date", cell=cell)),
        *column.faults(
            "warning", rounded, lambda cell: Phrase("reading.digits_dropped", cell=cell)
        ),
    ]


def _looked_up(
    column: Column, meanings: Mapping[str, object], describe: Callable[[Phrase], Phrase]
) -> Values:
    array = nothing(column.field, len(column.cells))
    unknown = []
    for index, cell in enumerate(column.cells.tolist()):
        if text := as_text(cell):
            if key(text) in meanings and not isinstance(cell, CellError) and text[0] != "-":
                array[index] = meanings[key(text)]
            else:
                unknown.append(index)
    return Values(array, column.faults("error", unknown, describe))


def _choices(column: Column) -> Values:
    choices = column.field.choices
    singulars = {key(choice).removesuffix("s"): choice for choice in choices}
    meanings = singulars | {key(choice): choice for choice in choices}
    return _looked_up(
        column, meanings, lambda cell: Phrase("reading.not_a_choice", cell=cell, choices=choices)
    )


def flag_named(text: str) -> float:
    """1 for yes, 0 for no, and NaN for any other word."""
    return _FLAGS.get(key(text), np.nan)


def _flags(column: Column) -> Values:
    return _looked_up(column, _FLAGS, lambda cell: Phrase("reading.not_a_flag", cell=cell))


def _dates(column: Column) -> Values:
    cells = column.cells.tolist()
    days = {
        cell: parse_date(cell) or first_of_month(cell, column.field.jargon) for cell in set(cells)
    }
    order = column.conventions.said_order or order_named(column.label)
    if not order and any(each and not each.value(None) for each in days.values()):
        proven = any(each and each.shows for each in days.values())
        order = order_shown(days.values()) if proven else column.conventions.order
    dates = {
        cell: np.datetime64((each and each.value(order)) or "NaT", "D")
        for cell, each in days.items()
    }
    array = np.array([dates[cell] for cell in cells], dtype="datetime64[D]")
    unread = [int(i) for i in np.flatnonzero(np.isnat(array)) if not is_blank(cells[i])]
    unreadable = [index for index in unread if days[cells[index]] is None]
    found = column.faults("error", unreadable, lambda cell: Phrase("reading.not_a_date", cell=cell))
    for index in unread:
        if doubt := days[cells[index]]:
            either = [doubt.day_first, doubt.month_first]
            question = Phrase(
                "reading.unclear_date",
                cell=column.cell_is(index),
                either=either,
                remedies=DATE_ORDERS,
                proposal=[likelier_order([day for c in dict.fromkeys(cells) if (day := days[c])])],
            )
            return Values(array, [*found, CellFinding("error", question, index)])
    return Values(array, found)
