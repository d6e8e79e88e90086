"""What a study is: its tables, settings, example, and the way from inputs to a result."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from xlsparing.checks import Check, Words
from xlsparing.checks.terminal import TERMINAL_RENDERER
from xlsparing.models.arrays import Floats
from xlsparing.studies.framework.report import Chart, ColumnFormat, Report, Text
from xlsparing.studies.framework.settings import Settings, Value
from xlsparing.tables.fields import Field, TableSpec, TimeUnit
from xlsparing.tables.grid import Cell
from xlsparing.tables.table import Table

NOT_LIVE = "not_live"  # as a `Calculated` formula: blank, and so is all that is worked out from it
BLANK_WITH_FLYING = "blank_with_flying"  # a blank that only a workbook with a Flying table has


@dataclass(frozen=True)
class Inputs:
    """The tables found, by name, and the settings. An empty optional table is left out.

    A `brief` run may leave out the tables of what-ifs, and its reports are never drawn.
    """

    tables: Mapping[str, Table]
    settings: Settings
    brief: bool = False
    last: pd.DataFrame | None = None  # the proposals from before the last Refresh
    above: pd.DataFrame | None = None  # in a chain, what `carry_stock` keeps of the years before


@dataclass(frozen=True, eq=False)
class Result:
    """A study's answer, as `xlsparing.run` gives it and `--json` prints it.

    `summary` has the headline figures by name, `tables` a DataFrame for each result table, `checks`
    the warnings and notes on the input, and `answer` a few sentences. Each study's page in the
    manual lists its names.

    The rest is for the hosts. `sentences` are the answer before it is worded, and a run adds the
    prominent checks to them. `reports` is called only when sheets are wanted; its first is named
    "Results", and opens with one sentence. Its figures and its first chart are put next, and the
    `Checks` sheet and the list of settings are added.
    """

    study: str
    summary: Mapping[str, Any]
    tables: Mapping[str, pd.DataFrame]
    checks: Sequence[Check]
    sentences: Sequence[Words]
    reports: Callable[[], Sequence[Report]] = field(repr=False)
    # For a chain: the units that each row of the plan uses up in a year; NaN if that is not known.
    used_up: Floats | None = field(default=None, repr=False)
    # For Explain: the sentences for a row of a listing, by column name; none if it names nothing.
    explain: Callable[[Mapping[str, Any]], Sequence[Words]] = field(
        default=lambda row: (), repr=False
    )

    @property
    def answer(self) -> list[str]:
        """The sentences, in the words of the command line."""
        return [TERMINAL_RENDERER.words(sentence) for sentence in self.sentences]

    def with_sheet(self, sheet: Report | None, sentence: Words) -> "Result":
        """The result with one more `sentence`, on Results too, and a `sheet` after its second."""

        def draw() -> list[Report]:
            first, *others = self.reports()
            sections = list(first.sections)
            prose = [n for n, each in enumerate(sections) if isinstance(each, Text)]
            drawn = (n for n, each in enumerate(sections) if isinstance(each, Chart))
            before = next(drawn, len(sections))
            sections.insert(max((n + 1 for n in prose if n < before), default=0), Text(sentence))
            return [
                replace(first, sections=sections),
                *others[:1],
                *([sheet] if sheet else []),
                *others[1:],
            ]

        return replace(self, sentences=[*self.sentences, sentence], reports=draw)

    def figure(self, name: str) -> float:
        """A number of the summary."""
        number: float = self.summary[name]
        return number


@dataclass(frozen=True)
class Calculated:
    """A live formula in a template: a column beside a table, or a headline on the first sheet.

    `formula` is written as a Python expression, so that it can be both translated and computed:
    `EBO(pipeline, stock)`. A name is a column in the same row, or else a setting; `parts.ebo` is a
    whole column, and `history` the row's periods. It may call our worksheet functions, and those in
    `workbook.live.builtin_functions`. It gives "" in a blank row, and while a setting that it names
    is blank; write
    `settings.target` to read a setting that may be. Of several with one name, a template uses the
    first whose columns it has; but if that one says `when`, only in the rows where that holds, and
    the next in the others. `lead_time_in.demand_rate` and the like are a stock study's times in
    other units: see `PartsList`. A workbook that has any of the columns or tables in `unless`
    does without the formula, and without all that is worked out from it.
    """

    name: str
    heading: str
    formula: str
    number_format: str = "General"
    when: str = ""
    unless: tuple[str, ...] = ()


@dataclass(frozen=True)
class Example:
    """What a new template holds. It shows these columns, in this order, and no others.

    A column that is not one of the table's fields is a period of its history.
    """

    settings: Mapping[str, Value]
    tables: Mapping[str, Mapping[str, Sequence[Cell]]]
    origin: str  # where the numbers come from; constructed data says so here
    headings: Mapping[str, str] = field(default_factory=dict)  # in place of the fields' own


@dataclass(frozen=True)
class YearEnd:
    """A plan once bought and flown for a year: the next year's inputs, and what the year took."""

    inputs: Inputs
    figures: Mapping[str, float]
    checks: Sequence[Check]


@dataclass(frozen=True)
class Comparison:
    """How a study's scenarios are made, and how two of its runs are put side by side.

    `scales` gives, for each factor that the study takes, what it multiplies and to which power:
    "parts.price" is a column, "parts.history" a history, and "settings.months" a setting.
    """

    figures: Sequence[ColumnFormat]  # the summary's keys to show, the most telling first
    table: str  # the result table whose rows are compared, by `keys`, in these `columns`
    keys: tuple[str, ...]
    columns: tuple[str, ...]
    shown: tuple[str, str]  # the column that the sheet of changes shows, and its meaning in words
    scales: Mapping[str, Mapping[str, int]] = field(default_factory=dict)
    carry_stock: Callable[[Inputs, Result], YearEnd] | None = None  # for chained scenarios
    # The table's columns that are compared after a Refresh, and those that may have moved them.
    proposals: Sequence[ColumnFormat] = ()
    causes: Sequence[ColumnFormat] = ()
    # What to warn of in a scenario that changes these settings.
    cautions: Callable[[Inputs, Collection[str]], list[Check]] | None = None
    # The codes of the findings that a table overrides a setting, each at that setting's place.
    overridden: Collection[str] = ("settings.overridden",)


# From a time's name and unit, and the period of each source of demand: that time as a formula, for
# each unit in which it may be wanted.
TimeFormulas = Callable[[str, TimeUnit | None, Mapping[str, TimeUnit | None]], Mapping[str, str]]


@dataclass(frozen=True)
class PartsList:
    """What a workbook must know of a study that reads the shared parts list.

    Such a study takes a time or a rate in any unit, so a template keeps the planner's own.
    """

    time_formulas: TimeFormulas
    flying: TableSpec  # the fleet's hours, which a forecast in live formulas cannot follow
    history_settings: Mapping[str, Value]  # for an imported history, unless the planner gives them
    prepare: Callable[[Inputs], tuple[Inputs, list[Check]]]  # once, before any scenario
    # From a file's tables: by table, the columns for the planner to fill in, in place of the
    # example's, with any cells that are known.
    to_fill_in: Callable[[Mapping[str, Table]], Mapping[str, Mapping[str, Sequence[Cell]]]]


@dataclass(frozen=True)
class LivePlan:
    """What a portable workbook must know of a study to give its marginal plan by formulas.

    A filled column that is not `followed`, or a filled setting that is `beyond`, needs the button.
    Settings that are `followed` are held to their bounds.
    """

    by_availability: bool  # and otherwise by backorders
    followed: tuple[str, ...]
    beyond: tuple[str, ...]


@dataclass(frozen=True)
class Study:
    """One question that a planner can ask. Templates, buttons and commands all come from this."""

    name: str
    title: str
    question: str
    steps: tuple[str, str, str]
    button: str
    settings: tuple[Field, ...]
    tables: tuple[TableSpec, ...]
    example: Callable[[], Example]
    solve: Callable[[Inputs], Result]
    paper: Callable[[], Sequence[Report]]  # the first is the "Paper" sheet
    comparison: Comparison
    headlines: tuple[Calculated, ...] = ()
    calculated: Mapping[str, tuple[Calculated, ...]] = field(default_factory=dict)
    # Settings of which only one may be filled in: giving one for a run clears the others.
    alternatives: tuple[str, ...] = ()
    # Brings imported tables to the form that a template holds, and says what that assumes.
    for_template: (
        Callable[[Mapping[str, Table]], tuple[Mapping[str, Table], Sequence[Check]]] | None
    ) = None
    # What a run would assume about units of time. Import asks those that have a proposal.
    assumed_units: Callable[[Inputs], Sequence[Check]] | None = None
    parts_list: PartsList | None = None
    live_plan: LivePlan | None = None
    # Its result table that a stock study can read as a parts list, and that table's headings.
    parts_table: tuple[str, Mapping[str, str]] | None = None
    simulation: tuple[Field, ...] = ()  # those of its settings that only a simulation reads

    @property
    def simulates(self) -> bool:
        """Whether the template has a Simulate button, which runs with `simulate` set."""
        return bool(self.simulation)

    def idle_settings(self, values: Mapping[str, Value]) -> frozenset[str]:
        """The names of the settings that a run with these `values` does not read."""
        return frozenset(() if values.get("simulate") else (f.name for f in self.simulation))

    def has_flying(self, tables: Collection[str] = (), sheets: Collection[str] = ()) -> bool:
        """Whether its table of the fleet's hours is among these `tables` or `sheets`, by name."""
        if self.parts_list is None:
            return False
        return self.parts_list.flying.name in tables or self.parts_list.flying.sheet in sheets
