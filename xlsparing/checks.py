"""What a run has to tell the planner about the input: notes, warnings and errors."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

Level = Literal["error", "warning", "note"]
NOT_USED = "Not used:"
NO_MEMORY = (
    "There is not enough memory for this run. Close other programs, or use fewer rows, columns "
    "or months."
)


@dataclass(frozen=True)
class Check:
    """One finding. The message gives the cause and the cure; sheet and cell give the place.

    >>> print(Check("error", 'MTBD is "n/a". Enter hours, such as 325.', "Parts", "E7"))
    Parts!E7: MTBD is "n/a". Enter hours, such as 325.
    """

    level: Level
    message: str
    sheet: str = ""
    cell: str = ""
    prominent: bool = False  # said beside the answer, as well as among the checks
    unless_example: bool = False  # only a plain note until the data is the planner's own
    subject: str = field(default="", compare=False)  # the part, or other item, of the cell's row

    def at(self, sheet: str, cell: str) -> "Check":
        """The same finding at this place."""
        return replace(self, sheet=sheet, cell=cell)

    def beside_answer(self) -> "Check":
        """The same finding, for what could change the answer and so must not be missed."""
        return replace(self, prominent=True)

    def __str__(self) -> str:
        place = "!".join(part for part in (self.sheet, self.cell) if part)
        return f"{place}: {self.message}" if place else self.message


def first_beside_answer(checks: Sequence[Check]) -> list[Check]:
    """Like findings, of which one beside the answer is enough to send the planner to the rest."""
    return [*(check.beside_answer() for check in checks[:1]), *checks[1:]]


def lists_unread(check: Check) -> bool:
    """Whether this is the list of a table's unread columns."""
    return check.message.startswith(NOT_USED)


class InputError(ValueError):
    """Input that cannot be used. It carries every problem found, not only the first."""

    def __init__(self, problems: str | Check | Iterable[Check]) -> None:
        if isinstance(problems, str):
            problems = Check("error", problems)
        self.checks = (problems,) if isinstance(problems, Check) else tuple(problems)
        super().__init__("\n".join(map(str, self.checks)))


def raise_errors(checks: Iterable[Check]) -> None:
    """Raise the errors among `checks` together, if there are any."""
    if errors := [check for check in checks if check.level == "error"]:
        raise InputError(errors)
