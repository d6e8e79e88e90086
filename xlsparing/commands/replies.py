"""What the commands give back. One that changes an open workbook gives a `workbook.page.Update`.

A `message` is already in words, and ready for a message box.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from xlsparing.checks import Check
from xlsparing.studies.framework.study import Result
from xlsparing.tables.grid import Area
from xlsparing.workbook.page import Page, Update


@dataclass(frozen=True)
class Refused:
    """The command could not be done, and nothing has changed."""

    message: str


@dataclass(frozen=True)
class FilesWanted:
    """Refresh has nothing to read. The host lets the planner choose files, and asks again."""


@dataclass(frozen=True)
class Job:
    """A study in a planner's words. It is `served` if the data has its tables."""

    study: str
    words: str
    served: bool


@dataclass(frozen=True)
class JobsOffered:
    """The host lets the planner choose one of the `jobs`, of which the first is the likeliest."""

    question: str
    note: str
    jobs: Sequence[Job]


@dataclass(frozen=True)
class TemplateWritten:
    """A template, for the host to open. `checks` say how its data was read.

    If it `needs_mending`, the data could not be read, and its Import sheet says why.
    If it `asks`, the data was read, and that sheet has questions about it.
    """

    path: Path
    message: str = ""
    checks: Sequence[Check] = ()
    needs_mending: bool = False
    asks: bool = False
    pages: Sequence[Page] = field(default=(), repr=False)  # of an import that can be run


@dataclass(frozen=True)
class CopyWritten:
    """A workbook that is meant for other people."""

    path: Path
    message: str


@dataclass(frozen=True)
class PdfDrafted:
    """The host exports the workbook `draft` as a PDF, deletes it, and only then shows `message`."""

    draft: Path
    destination: Path
    message: str


@dataclass(frozen=True)
class Explanation:
    """If nothing was `explained`, the message says which cells can be."""

    message: str
    explained: bool = True


@dataclass(frozen=True)
class NewSheet:
    """A page to show in a workbook of its own. `failed` marks a self-test that did not pass."""

    page: Page
    message: str = ""
    failed: bool = False


@dataclass(frozen=True)
class Formulas:
    """What the host is to enter on an empty sheet, and where."""

    entries: Sequence[tuple[str, Area]]


@dataclass(frozen=True)
class Solved:
    """The result of a run on files. `kept` has a copy of each file that an output has replaced."""

    result: Result
    kept: Mapping[Path, Path] = field(default_factory=dict)
    remarks: Sequence[str] = ()  # on the outputs


@dataclass(frozen=True)
class Demonstration:
    """A solved template, with its study's question and its answer."""

    path: Path
    question: str
    answer: str


HostReply = (
    Update
    | Refused
    | FilesWanted
    | JobsOffered
    | TemplateWritten
    | PdfDrafted
    | CopyWritten
    | Explanation
    | NewSheet
    | Formulas
)
