"""What can be asked of the commands. `sheets` are always all those of an open workbook."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from xlsparing.tables.grid import Cell, Sheet

# Builds a template's VBA project, given its number of sheets. Only the Excel host knows how.
Macros = Callable[[int], bytes]


@dataclass(frozen=True)
class TemplateFile:
    """Where to write a template. A `portable` one has its macros taken out again."""

    path: Path
    macros: Macros
    portable: bool = False

    @property
    def suffix(self) -> str:
        """What its name has to end in."""
        return ".xlsx" if self.portable else ".xlsm"


@dataclass(frozen=True)
class PdfFile:
    """Where to write a PDF, and how to `convert` the bytes of a workbook into those of one."""

    path: Path
    convert: Callable[[bytes], bytes]


@dataclass(frozen=True)
class Destination:
    """Where to write a workbook. If the host then uploads it, the planner is told its `address`."""

    path: Path
    address: str = ""

    def __str__(self) -> str:
        return self.address or str(self.path)


@dataclass(frozen=True)
class NewTemplate:
    """New: write a study's template with its example, and these `settings` instead of its own."""

    study: str
    file: TemplateFile
    settings: Mapping[str, Cell] = field(default_factory=dict)


@dataclass(frozen=True)
class ImportData:
    """Import: write a study's template, filled from the files or the open sheet in `source`.

    Data that cannot be read still gets its workbook, in which it can be mended, unless `strict`.
    """

    study: str
    file: TemplateFile
    source: Sequence[Path] | Sheet
    mapping: Mapping[str, str] = field(default_factory=dict)
    settings: Mapping[str, Cell] = field(default_factory=dict)
    strict: bool = False


@dataclass(frozen=True)
class OfferJobs:
    """Import, before a study is chosen: list the jobs for the files or the sheet in `source`."""

    source: Sequence[Path] | Sheet


@dataclass(frozen=True)
class OfferOtherJobs:
    """Another question, before a study is chosen: list the jobs that an open template serves."""

    sheets: Sequence[Sheet]


@dataclass(frozen=True)
class AnotherQuestion:
    """Write a study's template from the data and settings of the open one called `workbook`."""

    study: str
    file: TemplateFile
    sheets: Sequence[Sheet]
    workbook: str


@dataclass(frozen=True)
class RunWorkbook:
    """Run, or Simulate: solve an open template."""

    sheets: Sequence[Sheet]
    simulate: bool = False


@dataclass(frozen=True)
class RunFiles:
    """Run a study on files, and save its results at `output` if there is one.

    `sweep` gives some settings several values each. A `brief` run has only what a terminal shows.
    """

    study: str
    files: Sequence[Path]
    settings: Mapping[str, Cell] = field(default_factory=dict)
    mapping: Mapping[str, str] = field(default_factory=dict)
    sweep: Mapping[str, Sequence[Cell]] = field(default_factory=dict)
    output: Path | None = None
    brief: bool = False
    pdf: PdfFile | None = None  # for finance
    purchasing: Path | None = None


@dataclass(frozen=True)
class InspectFiles:
    """Say how a study would read each column of these files."""

    study: str
    files: Sequence[Path]
    mapping: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class RefreshWorkbook:
    """Refresh: read `files` into an open template, or else its copy of a file that was refused.

    Before rows of the planner's are replaced, a copy of the file called `workbook` is to be saved
    in the first of the `backup_folders` that takes it.
    """

    sheets: Sequence[Sheet]
    files: Sequence[Path] = ()
    workbook: str = ""
    backup_folders: Sequence[str] = ()


@dataclass(frozen=True)
class RefreshFile:
    """Refresh: write the saved `workbook` anew as `file`, with the rows of `files`.

    `mapping` adds to the workbook's own.
    """

    workbook: Path
    files: Sequence[Path]
    file: TemplateFile
    mapping: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class ClearExample:
    """Take the example's rows and settings out of an open template."""

    sheets: Sequence[Sheet]


@dataclass(frozen=True)
class AddScenarios:
    """Give an open template a sheet on which to list scenarios."""

    sheets: Sequence[Sheet]


@dataclass(frozen=True)
class ExportResults:
    """Export: save the results of the open template called `workbook` alone, as values."""

    sheets: Sequence[Sheet]
    workbook: str
    destination: Destination


@dataclass(frozen=True)
class PdfForFinance:
    """Write an open template's management pages as a `draft`, for the host to export as a PDF."""

    sheets: Sequence[Sheet]
    workbook: str
    draft: Path
    destination: Path


@dataclass(frozen=True)
class FileForPurchasing:
    """Save what an open template says to order, as an .xlsx or a .csv."""

    sheets: Sequence[Sheet]
    destination: Destination


@dataclass(frozen=True)
class ShowAllSheets:
    """Show every sheet of an open workbook that is meant for people."""

    sheets: Sequence[Sheet]


@dataclass(frozen=True)
class ShareWorkbook:
    """Share: copy the workbook that is saved at `source`, for people without the add-in."""

    source: Path
    destination: Destination


@dataclass(frozen=True)
class ExplainCell:
    """Explain: say why the `cell` at `address` is an error, or why its `row` has its quantity.

    `top` has the sheet's first rows, in which are its headings. `reasons` are what our functions
    said as the host calculated the cell again. `sheet` is the name of the cell's sheet. An earlier
    add-in sends neither that nor the `sheets`.
    """

    top: Sequence[Sequence[Cell]]
    row: Sequence[Cell]
    address: str = ""
    cell: Cell = None
    reasons: Sequence[str] = ()
    on_mac: bool = False
    sheet: str = ""
    sheets: Sequence[Sheet] = ()


@dataclass(frozen=True)
class ShowHelp:
    """Help: a sheet on the commands and functions. `remark` is what is special to the host."""

    remark: str = ""


@dataclass(frozen=True)
class ListSelfTest:
    """Self-test: the formulas to calculate. A `portable` workbook has only some functions."""

    portable: bool = False


@dataclass(frozen=True)
class JudgeSelfTest:
    """Self-test: judge what the program called `host` made of the formulas and of a button.

    `computed` is the sheet of formulas. `after_button` has the template's sheets once its button
    was pressed, or why that failed. `faults` has the host's own tests, each with what went wrong.
    """

    host: str
    computed: Sheet
    after_button: Sequence[Sheet] | str
    portable: bool = False
    faults: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class WriteDemo:
    """Write a constructed airline fleet and every template, solved, into `folder`."""

    folder: Path
    macros: Macros


# What a spreadsheet program can ask. The others come from the command line.
HostRequest = (
    NewTemplate
    | ImportData
    | OfferJobs
    | OfferOtherJobs
    | AnotherQuestion
    | RunWorkbook
    | RefreshWorkbook
    | ClearExample
    | AddScenarios
    | ExportResults
    | PdfForFinance
    | FileForPurchasing
    | ShowAllSheets
    | ShareWorkbook
    | ExplainCell
    | ShowHelp
    | ListSelfTest
    | JudgeSelfTest
)
