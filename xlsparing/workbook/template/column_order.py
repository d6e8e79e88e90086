"""Keeps an input sheet's columns where they are, for a planner's formulas that point at them."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlsparing.tables.grid import column_letters
from xlsparing.tables.headings.words import UNREAD_MARK, without_unread_mark


@dataclass(frozen=True)
class Slot:
    """A column of the sheet as it is: its name, our `heading` for it, and the `typed` one."""

    name: str
    heading: str
    typed: str
    period: bool = False


def arrange(
    slots: Sequence[Slot], headings: Sequence[str], periods: Sequence[int]
) -> list[int | str]:
    """For each column of the sheet, which of `headings` it has, or the heading of an empty one.

    A column that has gone stays, empty, and a new one comes last. The history's `periods` must
    stand together, so one of another length moves what is right of it.

    >>> arrange([Slot(h, h, h) for h in "ABC"], ["A", "D", "C"], [])
    [0, 'B (not used)', 2, 1]
    """
    free = {index: heading for index, heading in enumerate(headings) if index not in periods}
    found: dict[int, int] = {}
    for alike in (str, plain_heading):
        for at, slot in enumerate(slots):
            fitting = (index for index in free if alike(free[index]) == alike(slot.heading))
            if at not in found and not slot.period and (index := next(fitting, None)) is not None:
                found[at] = index
                del free[index]
    columns: list[int | str] = []
    for at, slot in enumerate(slots):
        if slot.period:
            columns += periods
            periods = ()
        else:
            gone = without_unread_mark(slot.heading) or f"Column {column_letters(at)}"
            columns.append(found.get(at, gone + UNREAD_MARK))
    return [*columns, *sorted([*free, *periods])]


def moved_columns(slots: Sequence[Slot], headings: Sequence[object]) -> list[int]:
    """The columns that have something else under these new `headings`."""
    now = [*(plain_heading(str(heading)) for heading in headings), *[""] * len(slots)]
    return [at for at, s in enumerate(slots) if s.heading and plain_heading(s.heading) != now[at]]


def plain_heading(heading: str) -> str:
    """A heading without its case, its spacing and any mark that it is not used."""
    return " ".join(without_unread_mark(heading).casefold().split())
