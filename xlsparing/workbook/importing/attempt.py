"""One try at reading a planner's file, and the sheets that show and remember how it went."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from xlsparing.checks import Check, InputError, proposed_mapping
from xlsparing.checks.prose import counted, listed
from xlsparing.checks.sheet import SHEET_RENDERER
from xlsparing.stores.answers import with_proposal
from xlsparing.stores.inspection import InspectedTable, Inspection, inspect_tables
from xlsparing.stores.reader import reading_of
from xlsparing.studies.framework.run import Request, tables_wanted
from xlsparing.studies.framework.study import Study
from xlsparing.tables.fields import HISTORY, TableSpec
from xlsparing.tables.table import Table
from xlsparing.workbook.drawing.layout import MAX_LISTED
from xlsparing.workbook.form import Form
from xlsparing.workbook.importing import copies, import_sheet, state
from xlsparing.workbook.importing.acceptance import is_accepted
from xlsparing.workbook.importing.copies import Copy
from xlsparing.workbook.importing.own_columns import own_names
from xlsparing.workbook.importing.questions import Asked, about_assumptions, count_in_workbook
from xlsparing.workbook.importing.state import ImportState
from xlsparing.workbook.importing.template_data import prepare_tables
from xlsparing.workbook.refresh.gaps import gaps_in

MAX_WARNINGS = 40
FINDINGS_TOLD = 2  # in a message box; the sheet has more
_MAX_READINGS = 3
_SHOWN_BY_COLUMN = ("reading.read", "reading.not_used")


@dataclass(frozen=True)
class Attempt:
    """What a file gave. One that is refused has no `tables`, and errors among its checks.

    `assumptions` are the questions about what a run on its tables would assume.
    """

    source: str
    request: Request
    tables: Mapping[str, Table]
    inspected: Sequence[InspectedTable]
    checks: Sequence[Check]
    assumptions: Sequence[Check] = ()

    @property
    def errors(self) -> list[Check]:
        """What stops it."""
        return [check for check in self.checks if check.level == "error"]

    @property
    def warnings(self) -> list[Check]:
        """What could change the answer, the gravest first, and no more than a planner will read."""
        found = [
            c for c in self.checks if c.level == "warning" or (c.prominent and c.level == "note")
        ]
        found.sort(key=lambda check: not check.prominent)
        if more := len(found[MAX_WARNINGS:]):
            found[MAX_WARNINGS:] = [Check.warning("workbook.more_warnings", count=more)]
        return found

    @property
    def questions(self) -> list[Check]:
        """All that proposes an answer."""
        found = (*self.checks, *self.assumptions)
        return [check for check in found if check.proposal and check.level != "note"]


@dataclass(frozen=True)
class Destination:
    """The workbook that is to show an attempt: its sheets' names, and what it has already.

    A workbook that is made anew gets the `button` that suits it. One that has no add-in to press
    it for is not `asking`. The planner has `seen` some questions, and is not asked those again.
    Data that is `carried_over` from another workbook is described by the `earlier` state already.
    """

    taken: Sequence[str]
    earlier: ImportState
    name: str = import_sheet.SHEET
    button: str | None = None
    accepted: frozenset[str] = frozenset()
    asking: bool = True
    seen: Asked | None = None
    carried_over: bool = False

    def asks(self, question: Check) -> bool:
        """Whether to ask this. An error must be answered, and a warning may have been declined."""
        declined = is_accepted(question, self.accepted) or (self.seen and self.seen.has(question))
        return question.level == "error" or (self.asking and not declined)


@dataclass(frozen=True)
class Drawn:
    """The Import sheet, any new copies, and the hidden state; then what to tell the planner.

    If it `asks` questions, they are in the `message`. `warnings` are the others.
    """

    forms: list[Form]
    message: str
    warnings: Sequence[Check]
    asks: bool


def read_file(study: Study, source: str, request: Request) -> Attempt:
    """Read as much as can be read. Bad input is among the checks, and is not raised."""
    specs, inspection = inspect_file(tables_wanted(study, request), request)
    tables: Mapping[str, Table] = {}
    checks = list(inspection.checks)
    if not inspection.errors:
        try:
            reading = reading_of(specs, inspection.survey)
            tables, assumed = prepare_tables(study, reading.tables)
            checks = [*reading.checks, *assumed]
        except InputError as error:
            checks += error.checks
    if (rows := max(map(len, tables.values()), default=0)) > MAX_LISTED:
        raise InputError(Check.error("workbook.too_many_rows", rows=rows))
    assumptions = about_assumptions(study, tables, request)
    checks = [*request.checks, *checks]
    return Attempt(source, request, tables, inspection.tables, checks, assumptions)


def inspect_file(
    specs: Sequence[TableSpec], request: Request
) -> tuple[Sequence[TableSpec], Inspection]:
    """A list may be whole only with a setting that is still to be filled in, as a kit's is.

    It is read so if it has a column that this setting needs, and leaves nothing in doubt.
    """
    inspection = inspect_tables(specs, request.sheets, request.mapping)
    for setting, groups in specs[0].enough_with if inspection.errors else ():
        telling = [field.name for field in specs[0].fields if field.needed_with == setting]
        more = [(*group, name) for group in groups for name in telling]
        eased = [replace(specs[0], one_of=(*specs[0].one_of, *more)), *specs[1:]]
        other = inspect_tables(eased, request.sheets, request.mapping)
        if all(check.level == "note" and not check.prominent for check in other.checks):
            return eased, other
    return specs, inspection


def draw(study: Study, attempt: Attempt, into: Destination) -> Drawn:
    """Show how the file was read, with the likeliest answer to each question filled in."""
    refused, names = bool(attempt.errors), [each.name for each in attempt.request.sheets]
    questions, shown = _look_ahead(study, attempt, into)
    made, kept = [], into.earlier.copies if refused or questions else ()
    to_unpack = [each.sheet for each in kept if each.packed and refused]  # for mending
    if (refused or questions) and (to_unpack or not kept):
        taken = [name for name in (*into.taken, into.name) if name not in to_unpack]
        made = copies.copy(attempt.request.sheets, taken, packed=not refused)
        kept = [each for each, _ in made]
    if not (refused or kept):  # the button would have nothing to read
        questions = []

    def here(checks: Iterable[Check], filled_in: bool = False) -> list[Check]:
        return import_sheet.with_import_remedies(study, names, list(checks), filled_in)

    button = into.button
    if button is None:
        button = import_sheet.ACCEPT if questions else import_sheet.REFRESH
    errors = [_on_copy(check, kept) for check in shown.errors if check not in questions]
    notes = [c for c in shown.checks if c.level == "note" and not c.prominent]
    review = import_sheet.Review(
        attempt.source,
        _lead(attempt, len(questions), bool(errors), kept, into.name, button),
        names,
        shown.inspected,
        attempt.request.mapping,
        here(errors),
        here(check for check in shown.warnings if check not in questions),
        here(note for note in notes if note.code not in _SHOWN_BY_COLUMN),
        into.accepted,
        here(questions, filled_in=True),
        _with_answers(attempt.request.mapping, questions),
        refused,
    )
    form = import_sheet.draw(study, review, into.name, button)
    now = _state(attempt, here(attempt.warnings), into)
    now = replace(now, mapping=import_sheet.mapping_shown(study, form), copies=kept)
    if questions:
        count = count_in_workbook(study, attempt.tables, attempt.request)
        asked = Asked(attempt.source, now.mapping, proposed_mapping(questions), count)
        unasked = import_sheet.draw(study, replace(review, proposed=review.mapping))
        now = replace(now, mapping=import_sheet.mapping_shown(study, unasked), asked=asked)
    forms = [form, *(Form(page) for _, page in made), Form(state.draw(now))]
    told = [*review.questions, *review.errors][:FINDINGS_TOLD]
    message = "\n\n".join([review.lead, *(SHEET_RENDERER.words(c.placed_phrase) for c in told)])
    return Drawn(forms, message, review.warnings, bool(questions))


def _look_ahead(study: Study, attempt: Attempt, into: Destination) -> tuple[list[Check], Attempt]:
    """The questions, with those that their answers lead to, so that all are asked at once.

    A refused file is then shown as it would be read with those answers.
    """
    questions = list(filter(into.asks, attempt.questions))
    shown, new = attempt, questions
    for _ in range(_MAX_READINGS):
        if not (shown.errors and new):
            break
        request = replace(
            attempt.request, mapping=_with_answers(attempt.request.mapping, questions)
        )
        shown = read_file(study, attempt.source, request)
        answered = {change for each in questions for change in each.proposal}
        new = [q for q in shown.questions if into.asks(q) and not answered.issuperset(q.proposal)]
        questions = [*questions, *new]
    return questions, shown


def _with_answers(mapping: Mapping[str, str], questions: Sequence[Check]) -> dict[str, str]:
    return with_proposal(mapping, [change for each in questions for change in each.proposal])


def _state(attempt: Attempt, warnings: Sequence[Check], into: Destination) -> ImportState:
    """What to remember of the data that the input sheets will hold."""
    earlier = into.earlier
    if attempt.errors:
        return replace(earlier, refused=attempt.source, accepted=sorted(into.accepted), asked=None)
    if into.carried_over:
        return replace(earlier, warnings=warnings)
    supplied = {**earlier.supplied, **{n: column_names(t) for n, t in attempt.tables.items()}}
    gaps = {**earlier.gaps, **{name: gaps_in(each) for name, each in attempt.tables.items()}}
    return ImportState(supplied=supplied, warnings=warnings, gaps=gaps, absent=earlier.absent)


def column_names(table: Table) -> list[str]:
    """A name for each column that stays the same from a file to a template, and on to the next."""
    return [*table.columns, *own_names(table.carried), *([HISTORY] if table.history else [])]


def _on_copy(check: Check, kept: Sequence[Copy]) -> Check:
    names = {c.original: c.sheet for c in kept} | {f"[{c.file}]{c.original}": c.sheet for c in kept}
    return check.at(replace(check.place, sheet=names.get(check.sheet, check.sheet)))


def _lead(
    attempt: Attempt, questions: int, errors: bool, kept: Sequence[Copy], name: str, button: str
) -> str:
    """What the file gave, or what stops it, and what to press."""
    if not questions:
        return _refusal(attempt, kept, name) if errors else _success(attempt)
    asked = "one question" if questions == 1 else f"{questions} questions"
    lead = f"{_success(attempt)} It leaves {asked} open."
    if attempt.errors:
        lead = f"{attempt.source} cannot be read yet. It raises {asked}."
    lead += f" The likeliest reading is filled in on the {name} sheet, in orange."
    change = "Change what is wrong"
    if errors:
        change += ", mend what stops it"
    press = f'press "{button}"' if button else "choose Refresh in the xlsparing menu"
    return f"{lead} {change}, and {press}.{'' if kept else ' Then choose the file again.'}"


def _refusal(attempt: Attempt, kept: Sequence[Copy], name: str) -> str:
    lead = f"{attempt.source} cannot be read yet. On the {name} sheet, say what its columns are"
    if not kept:
        return f"{lead}, or mend the file. Then press Refresh, and choose the file again."
    where = listed([f'"{each.sheet}"' for each in kept], "or")
    return (
        f"{lead}, or mend its cells on {where}, which leaves the file as it is. Then press Refresh."
    )


def _success(attempt: Attempt) -> str:
    alone = len(attempt.tables) == 1
    counts = [
        counted(len(table), "part" if table.spec.key == ("part",) and alone else "row")
        + ("" if alone else f" of {table.spec.sheet}")
        for table in attempt.tables.values()
    ]
    return f"{attempt.source} gave {listed(counts)}."
