"""A history laid out with one column a period."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from xlsparing.checks import Check, SetOption
from xlsparing.tables.fields import Field
from xlsparing.tables.headings.mapping import Option
from xlsparing.tables.headings.overrides import Overrides
from xlsparing.tables.headings.rivals import Region
from xlsparing.tables.history.numbering import history_of, label_periods, number_periods
from xlsparing.tables.history.periods import period
from xlsparing.tables.table import History
from xlsparing.tables.values.cells import Indices, as_text
from xlsparing.tables.values.column import Column
from xlsparing.tables.values.parsing import read_column

Floats = NDArray[np.float64]
Adjustment = Callable[[Region, Floats], tuple[Floats, list[Check]]]

# Of periods that are only numbered: whether number 1 is the oldest or the latest.
PERIOD_ORDER = Option("periods", choices=("oldest first", "newest first"))
OLDEST_FIRST, NEWEST_FIRST = (SetOption(PERIOD_ORDER.name, each) for each in PERIOD_ORDER.choices)
DASHES = ("-", "–", "—")


def is_chosen(overrides: Overrides, choice: SetOption) -> bool:
    """Whether the mapping makes this `choice`."""
    return overrides.options.get(choice.name) == (choice.value,)


def read_period_columns(
    region: Region, field: Field, adjust: Adjustment | None = None
) -> tuple[History, list[Check]]:
    """One column a period, in any order. A period that has no column is blank.

    Every cell is read as `field`. Then `adjust` may change the numbers, and say what it did.
    """
    candidate = region.candidate
    columns = np.array(list(candidate.periods))
    scale, numbers, _, checks = number_periods(
        region, columns, list(candidate.periods.values()), headings=True
    )
    texts = {heading.column: heading.text for heading in candidate.headings}
    numbered = not (scale.dated or scale.cyclic) and bool(numbers.min() >= 0)
    backwards = numbered and is_chosen(region.overrides, NEWEST_FIRST)
    if backwards:
        numbers = numbers.min() - 1 - numbers
    labels = label_periods(region, scale, numbers, columns[0], len(region.rows))
    # Labels may head a workbook's columns, so they must read back in the right order.
    if scale.cyclic or not (scale.dated or scale.unit or backwards):
        for column, number in zip(columns, numbers, strict=True):
            labels[number - numbers.min()] = texts[column]
    checks += _repeated_or_absent(region, columns, numbers - numbers.min(), labels)
    block, faults = _block(region, field, columns)
    if adjust:
        block, adjusted = adjust(region, block)
        checks += adjusted
    if region.overrides.blank_is_zero and (count := int(np.isnan(block).sum())):
        block = np.nan_to_num(block)
        checks.append(Check.note("reading.blanks_as_zero", region.place(columns[0]), count=count))
    values = np.full((len(region.rows), len(labels)), np.nan)
    values[:, numbers - numbers.min()] = block
    checks.append(
        Check.note(
            "reading.read_periods",
            region.place(columns[0]),
            count=len(columns),
            first=labels[0],
            last=labels[-1],
        )
    )
    history = history_of(region, labels, values, scale.unit, columns)
    at = np.full(len(labels), columns[0])
    at[numbers - numbers.min()] = columns
    history = replace(history, columns=tuple(at.tolist()))
    # "Month 1" or "P1" is the first by custom, but "Sales 1" may as well be the latest.
    told = region.overrides.history or PERIOD_ORDER.name in region.overrides.options
    if (
        numbered
        and not told
        and candidate.assumed
        and not period(texts[columns[0]], candidate.spec.jargon)
    ):
        history = replace(history, assumed_oldest=texts[columns[numbers.argmin()]])
    return history, checks + faults


def _block(region: Region, field: Field, columns: Indices) -> tuple[Floats, list[Check]]:
    """All the periods' cells, read as one long column."""
    sheet = region.candidate.sheet
    cells = sheet.cells[np.ix_(region.rows, columns)].ravel()
    column = Column(
        replace(field, required=False), cells, "The history", conventions=region.conventions
    )
    read = read_column(column)
    checks = []
    unread = np.flatnonzero(np.isnan(read.array)).tolist() if read.findings else []
    if dashes := [index for index in unread if as_text(cells[index]) in DASHES]:
        cells[dashes] = "0"
        read = read_column(column)
        checks.append(Check.note("reading.dash_as_zero", region.place(columns[0])))
    for each in read.findings:
        row, across = divmod(each.index or 0, len(columns))
        checks.append(each.at(region.cell(row, int(columns[across]))))
    return read.array.reshape(len(region.rows), len(columns)), checks


def _repeated_or_absent(
    region: Region, columns: Indices, positions: Indices, labels: Sequence[str]
) -> list[Check]:
    counts = np.bincount(positions)
    checks = []
    if twice := np.flatnonzero(counts > 1).tolist():
        place = region.place(columns[positions == twice[0]][1])
        checks.append(
            Check.error("reading.period_repeated", place, periods=[labels[i] for i in twice])
        )
    if absent := np.flatnonzero(counts == 0).tolist():
        place = region.place(columns[0])
        checks.append(
            Check.warning("reading.period_absent", place, periods=[labels[i] for i in absent])
        )
    return checks
