"""The Import sheet: drawn for the planner, and read back for what they chose."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import astuple, dataclass, field, replace
from itertools import groupby

from xlsparing.checks import (
    Check,
    ChooseSheet,
    ChooseUnit,
    InputError,
    MapColumn,
    OnImportSheet,
    Place,
    Remedy,
    SetOption,
)
from xlsparing.checks.cells import KEEP_ONLY, NOT_USED
from xlsparing.checks.prose import counted, listed
from xlsparing.checks.remedies import MappingChange
from xlsparing.checks.sheet import SHEET_RENDERER
from xlsparing.stores.history.ledger import DATE
from xlsparing.stores.inspection import InspectedColumn, InspectedTable
from xlsparing.studies.framework.study import Study
from xlsparing.tables.fields import HISTORY, TableSpec
from xlsparing.tables.grid import Area, Cell, Sheet, address, column_letters, column_number
from xlsparing.tables.headings.mapping import WHERE
from xlsparing.tables.headings.words import key
from xlsparing.tables.values.cells import as_text
from xlsparing.workbook.drawing import styles
from xlsparing.workbook.drawing.cells import column_block, display_value, sheet_of, text_block
from xlsparing.workbook.drawing.listings import draw_headings
from xlsparing.workbook.drawing.sizes import text_points
from xlsparing.workbook.form import Button, Form
from xlsparing.workbook.importing import acceptance, choices
from xlsparing.workbook.importing.choices import OFFERED_UNITS, Choice, Row
from xlsparing.workbook.importing.file_lines import (
    FileLine,
    every_line,
    lines_in_question,
    lines_shown,
)
from xlsparing.workbook.page import CellValue, Page, Selector, Style
from xlsparing.workbook.results.ownership import BYLINE

SHEET = "Import"
TITLE = "How your file is read"
_SOURCE = f"{BYLINE} from "
# A host cannot change a button, so a workbook keeps the caption that it was made with.
REFRESH, ACCEPT = "Refresh", "Accept and refresh"
WIDTHS = [26.0, 8.0, 29.0, 27.0, 23.0, 16.0, 20.0]
COLUMN_HEADINGS = [
    *("Your heading", "Column", "First values", "Read as"),
    *("Change it to", "Unit", KEEP_ONLY),
]
LINE_HEADINGS = ["Choice", "Answer"]
MAX_ERRORS, MAX_NOTES, SPARE_LINES = 10, 30, 3
_ANSWER, _READ_AS, _MEANING, _LAST = 2, 3, 4, len(WIDTHS) - 1
# Off the first screen: a column that says which table, field or warning a row is for, and then
# the drop-downs' options.
_KEYS = 26
_MAX_PERIODS_LISTED = 3
_TABLE_TITLE = re.compile(r'[^:]+: (\d[\d,]*) rows? of "(.*)"')
_TEXT = replace(styles.CELL, align="left", indent=1, wrap=True)
_GREY = replace(_TEXT, size=10, colour=styles.GREY)
_YELLOW = replace(styles.INPUT, number_format="@", align="left", indent=1)
_MARKED = replace(_YELLOW, fill=styles.QUESTION_FILL, bold=True)
_ASKED = replace(_TEXT, fill=styles.ASKED_FILL, rule="#FFFFFF")
_HOW = (
    "To correct a column, choose what it is in the yellow cell beside it; blank leaves it to "
    "xlsparing. To use only some rows, type the values to keep, such as 1000, 2000, or <>3000 for "
    "all but that. Then press Refresh."
)

_Cells = Sequence[tuple[CellValue, Style, int]]  # each with the number of columns that it spans


@dataclass(frozen=True)
class Review:
    """What the sheet shows. Checks have their places in this workbook, or in the file.

    `proposed` is the `mapping` with the answers that the `questions` propose. The `tables` of a
    file that is `refused` are as it would be read with those.
    """

    source: str
    lead: str
    sheets: Sequence[str]
    tables: Sequence[InspectedTable]
    mapping: Mapping[str, str]
    errors: Sequence[Check]
    warnings: Sequence[Check]
    notes: Sequence[Check]
    accepted: frozenset[str]
    questions: Sequence[Check]
    proposed: Mapping[str, str]
    refused: bool


@dataclass(frozen=True)
class Chosen:
    """What a planner has entered on the sheet: a mapping, and the keys of accepted warnings."""

    mapping: dict[str, str] = field(default_factory=dict)
    accepted: frozenset[str] = frozenset()


class _Drawing:
    """The page, filled from the top."""

    def __init__(self, name: str) -> None:
        self.page = Page(name, widths=list(WIDTHS), landscape=True, tab_colour=styles.INPUT_TAB)
        self.row = 0
        self._lists: dict[tuple[str, ...], Area] = {}

    def cells(self, *cells: tuple[CellValue, Style, int]) -> None:
        """A row of values, each with its style and the number of columns that it spans."""
        column, points = 0, 19.0
        for value, style, span in cells:
            self.page.blocks.append(text_block(self.row, column, display_value(value), style, span))
            if style.wrap:
                width = sum(WIDTHS[column : column + span]) - 2 * style.indent
                points = max(points, text_points(str(value or ""), width, style))
            column += span
        self.page.heights.append((self.row, points))
        self.row += 1

    def line(self, text: str, style: Style, points: float | None = None) -> None:
        self.cells((text, style, len(WIDTHS) if style.wrap else 1))
        if points:
            self.page.heights[-1] = (self.row - 1, points)

    def key(self, text: str) -> None:
        """Say what the next row is for."""
        self.page.blocks.append(text_block(self.row, _KEYS, text or None, styles.CHART_DATA))

    def heading(self, text: str) -> None:
        self.line(text, styles.HEADING, styles.HEADING_POINTS + 6)

    def offer(self, area: Area, options: Sequence[str]) -> None:
        if (listed_ := tuple(options)) not in self._lists:
            block = column_block(0, _KEYS + 1 + len(self._lists), [*options], styles.CHART_DATA)
            self.page.blocks.append(block)
            self._lists[listed_] = block.area
        self.page.selectors.append(Selector(area, self._lists[listed_]))


def draw(study: Study, review: Review, name: str = SHEET, button: str = REFRESH) -> Form:
    """The sheet, with this caption on its `button`.

    Only a new workbook can be given a button; the menu has the same command.
    """
    drawing = _Drawing(name)
    drawing.line(TITLE, styles.TITLE, styles.TITLE_POINTS)
    drawing.line(_SOURCE + review.source, styles.SMALL_PRINT, 15)
    drawing.line(review.lead, styles.TONES["lead"])
    buttons = [Button(Area(drawing.row, 0), button, "XlsparingRefresh")] if button else []
    if button:
        drawing.line(button, replace(styles.FIGURE, size=12), styles.TITLE_POINTS)
    own, own_answers = choices.split(study, review.tables, review.mapping)
    chosen, answers = choices.split(study, review.tables, review.proposed)
    lines = _lines_for(study, review)
    asked = {left: right for left, right in answers.items() if own_answers.get(left) != right}
    in_question = lines_in_question(lines, asked)
    moved = {key(name) for name in (*asked, *(line.name for line in in_question))}
    above = {left: right for left, right in answers.items() if key(left) in moved}
    _draw_questions(drawing, review.questions)
    if asked:  # the other lines are far below
        _draw_answers(drawing, in_question, above, asked)
    _draw_errors(drawing, review.errors)
    if not review.questions:
        _draw_warnings(drawing, review.warnings, review.accepted)
    specs = choices.specs_of(study)
    for section, table in enumerate(review.tables):
        spec, cells = specs[table.name], {}
        for column in table.columns:
            at = section, column.column
            cells[column.column] = _yellow_cells(spec, column, chosen[at], own[at], review.refused)
        _draw_table(drawing, spec, table, cells)
    if review.questions:  # so that nothing stands between a question and its marked cells
        _draw_warnings(drawing, review.warnings, review.accepted)
    below = {left: right for left, right in answers.items() if left not in above}
    _draw_lines(drawing, [line for line in lines if line not in in_question], below)
    if review.notes:
        drawing.heading("Notes")
        _draw_checks(drawing, review.notes, MAX_NOTES, _GREY)
    drawing.page.print_area = Area(0, 0, drawing.row, len(WIDTHS))
    return Form(drawing.page, buttons=buttons)


def mapping_shown(study: Study, form: Form) -> dict[str, str]:
    """The mapping that `read` gives for this sheet until a planner changes a cell."""
    return read(sheet_of(form.page), study).mapping


def with_import_remedies(
    study: Study, sheets: Sequence[str], checks: Sequence[Check], filled_in: bool = False
) -> list[Check]:
    """The checks, with each change to the mapping made on this sheet. `sheets` are the file's.

    If their proposals are `filled_in`, those are only described.
    """
    fields = {
        field.name: (label, field)
        for spec in reversed(choices.specs_of(study).values())
        for label, field in choices.labels(spec).items()
    }
    lines = {key(line.name): line.label for line in every_line(study, sheets)}

    def field_label(change: MappingChange) -> str:
        name = change.field.rpartition(".")[2] if isinstance(change, MapColumn | ChooseUnit) else ""
        return fields[name][0] if name in fields else ""

    def label_for(change: MappingChange) -> str:
        match change:
            case ChooseUnit(name, _, unit) if name in fields:
                return field_label(change) if unit in choices.units_for(fields[name][1]) else ""
            case SetOption(name) | ChooseSheet(name):
                return lines.get(key(name), "")
        return field_label(change)

    def here(remedy: Remedy) -> Remedy:
        if isinstance(remedy, MappingChange):
            return OnImportSheet(remedy, label_for(remedy))
        return remedy

    checks = [check.as_proposed(field_label) for check in checks] if filled_in else checks
    return [replace(check, values=check.phrase.with_remedies(here).values) for check in checks]


def find(sheets: Sequence[Sheet]) -> Sheet | None:
    """The Import sheet, under whatever name it has."""
    ours = [sheet for sheet in sheets if any(map(_marks_it, sheet.cells[:4, :1].ravel().tolist()))]
    return min(ours, key=lambda sheet: sheet.name != SHEET, default=None)


def _marks_it(cell: Cell) -> bool:
    """Either of two cells will do, since one may be typed over."""
    return cell == TITLE or (isinstance(cell, str) and cell.startswith(_SOURCE))


def button_of(sheet: Sheet) -> str:
    """The caption of the sheet's button, which also stands in the cell under it. "" if none."""
    top = sheet.cells[:6, :1].ravel().tolist()
    return next((caption for caption in (REFRESH, ACCEPT) if caption in top), "")


def read(sheet: Sheet, study: Study) -> Chosen:
    """What is in the yellow cells, wherever their rows have been moved to."""
    specs = choices.specs_of(study)
    by_label = {line.label: line.name for line in every_line(study, ["", ""])}
    table, section, in_lines = "", 0, False
    rows, lines, accepted = [], {}, set()
    for index, cells in enumerate(sheet.cells[:, : _KEYS + 1].tolist()):
        texts = [*map(as_text, cells), *[""] * _KEYS]
        if texts[: len(WIDTHS)] == COLUMN_HEADINGS:
            table = texts[_KEYS] if texts[_KEYS] in specs else study.tables[0].name
            section, in_lines = section + 1, False
        elif [texts[0], texts[_ANSWER]] == LINE_HEADINGS:
            table, in_lines = "", True
        elif in_lines and texts[_ANSWER]:
            if not texts[0]:
                place = Place(sheet.name, address(index, _ANSWER))
                raise InputError(Check.error("workbook.answer_without_choice", place))
            lines[by_label.get(texts[0], texts[0])] = texts[_ANSWER]
        elif table and texts[1]:
            choice = Choice(*texts[_MEANING : _LAST + 1])
            # A sheet of release 1.1.0 has no keys, so there the words beside them must do.
            read_as = texts[_KEYS] or texts[_READ_AS].partition(",")[0]
            place = Place(sheet.name, address(index, _MEANING))
            rows.append(Row(section, table, texts[0], texts[1], read_as, choice, place))
        elif texts[_LAST].lower() == "yes":
            accepted.add(texts[_KEYS] or acceptance.key_of_words(texts[0]))
    return Chosen(choices.combine(study, rows, lines), frozenset(accepted))


def tables_shown(sheet: Sheet, study: Study) -> list[InspectedTable]:
    """The file's tables and columns, as the sheet has them. Nothing else remembers its headings."""
    specs = choices.specs_of(study)
    by_label = {
        label: f.name for spec in specs.values() for label, f in choices.labels(spec).items()
    }
    tables: list[InspectedTable] = []
    count, origin, inside = 0, "", False
    for cells in sheet.cells[:, : _KEYS + 1].tolist():
        texts = [*map(as_text, cells), *[""] * _KEYS]
        if found := _TABLE_TITLE.fullmatch(texts[0]):
            count, origin = int(found[1].replace(",", "")), found[2]
        elif texts[: len(WIDTHS)] == COLUMN_HEADINGS:
            name = texts[_KEYS] if texts[_KEYS] in specs else study.tables[0].name
            tables.append(InspectedTable(name, origin, True, range(0), count, (), (), ()))
            inside = True
        elif [texts[0], texts[_ANSWER]] == LINE_HEADINGS:
            inside = False
        elif inside and re.fullmatch("[A-Z]{1,3}(:[A-Z]{1,3})?", texts[1]):
            columns = (*tables[-1].columns, *_columns_in_row(texts, by_label))
            tables[-1] = replace(tables[-1], columns=columns)
    return tables


def _columns_in_row(texts: Sequence[str], by_label: Mapping[str, str]) -> list[InspectedColumn]:
    """The reverse of `_draw_column`, or of `_draw_periods`."""
    first, _, last = texts[1].partition(":")
    label, _, unit = texts[_READ_AS].partition(", ")
    read_as = texts[_KEYS] or by_label.get(label, HISTORY if label == "History" else "")
    samples, ignored = tuple(texts[2].split(" | ")), texts[_MEANING] == NOT_USED
    column = InspectedColumn(column_number(first), texts[0], samples, read_as, unit, ignored)
    if not last:
        return [column]
    oldest, _, latest = texts[0].partition(" to ")
    column = replace(column, read_as=HISTORY, unit=unit.partition(", ")[2])
    return [
        replace(column, column=at, heading=oldest if at == column.column else latest)
        for at in range(column.column, column_number(last) + 1)
    ]


def _draw_questions(drawing: _Drawing, questions: Sequence[Check]) -> None:
    if questions:
        drawing.heading("Questions" if questions[1:] else "Question")
        _draw_checks(drawing, questions, MAX_ERRORS, _ASKED)


def _draw_errors(drawing: _Drawing, errors: Sequence[Check]) -> None:
    if errors:
        drawing.heading("What stops it")
        style = replace(_TEXT, colour=styles.BAD[0], fill=styles.BAD[1], rule="#FFFFFF")
        _draw_checks(drawing, errors, MAX_ERRORS, style)


def _draw_checks(drawing: _Drawing, checks: Sequence[Check], most: int, style: Style) -> None:
    for check in checks[:most]:
        drawing.line(SHEET_RENDERER.words(check.placed_phrase), style)
    if more := len(checks[most:]):
        drawing.line(f"There are {more:,} more.", style)


def _draw_warnings(drawing: _Drawing, warnings: Sequence[Check], accepted: frozenset[str]) -> None:
    if not warnings:
        return
    drawing.heading("What could change the answer")
    about = "Each run repeats these, until you correct the reading or accept them."
    drawing.cells((about, styles.NOTE, _LAST), ("Accept?", replace(_TEXT, bold=True), 1))
    drawing.offer(Area(drawing.row, _LAST, len(warnings)), ["yes", "no"])
    style = replace(_TEXT, colour=styles.WARY[0], fill=styles.WARY[1], rule="#FFFFFF")
    for warning in warnings:
        answer = "yes" if acceptance.is_accepted(warning, accepted) else None
        drawing.key(acceptance.key_of(warning))
        drawing.cells(
            (SHEET_RENDERER.words(warning.placed_phrase), style, _LAST), (answer, _YELLOW, 1)
        )


def _yellow_cells(
    spec: TableSpec, column: InspectedColumn, shown: Choice, own: Choice, refused: bool
) -> _Cells:
    """A cell is marked if what is `shown` in it is only proposed, and not the planner's `own`."""
    field = choices.labels(spec).get(shown.meaning)
    # A unit is chosen with its meaning, which is no question if the column is read so already.
    if field and field.name == column.read_as and (shown.unit or not refused):
        own = replace(own, meaning=shown.meaning)
    pairs = zip(astuple(shown), astuple(own), strict=True)
    return [(text, _MARKED if text and text != before else _YELLOW, 1) for text, before in pairs]


def _draw_table(
    drawing: _Drawing,
    spec: TableSpec,
    table: InspectedTable,
    yellow: Mapping[int, _Cells],
) -> None:
    drawing.heading(f'{spec.sheet}: {counted(table.row_count, "row")} of "{table.sheet}"')
    if not any(block.values == [[_HOW]] for block in drawing.page.blocks):
        drawing.line(_HOW, styles.NOTE)
    draw_headings(drawing.page, drawing.row, [(heading, _TEXT) for heading in COLUMN_HEADINGS])
    drawing.key(table.name)
    drawing.row += 1
    labels = choices.labels(spec)
    names = {field.name: label for label, field in reversed(labels.items())} | {HISTORY: "History"}

    def is_plain_period(column: InspectedColumn) -> bool:
        return column.read_as == HISTORY and not any(cell[0] for cell in yellow[column.column])

    for periods, run in groupby(table.columns, is_plain_period):
        columns = list(run)
        if periods and len(columns) > _MAX_PERIODS_LISTED:
            _draw_periods(drawing, columns)
            continue
        top = drawing.row
        for column in columns:
            _draw_column(drawing, column, names, yellow[column.column])
        drawing.offer(Area(top, _MEANING, len(columns)), [NOT_USED, *labels])
        drawing.offer(Area(top, _MEANING + 1, len(columns)), OFFERED_UNITS)
    for each in table.left_out:
        rows = listed([f"{row + 1}" for row in each.rows[:1000].tolist()])
        which = f"row {rows}" if len(each.rows) == 1 else f"{len(each.rows):,} rows"
        drawing.line(f"Left out, because {each.reason}: {which}.", styles.NOTE)


def _draw_column(
    drawing: _Drawing, column: InspectedColumn, names: Mapping[str, str], yellow: _Cells
) -> None:
    read_as = ", ".join(filter(None, (names.get(column.read_as, column.read_as), column.unit)))
    read_as = "Chooses the rows" if column.read_as == WHERE else read_as
    drawing.key(column.read_as)
    drawing.cells(
        (column.heading, replace(_TEXT, bold=True), 1),
        (column_letters(column.column), _GREY, 1),
        (_samples(column), _GREY, 1),
        (read_as, _TEXT, 1) if read_as else ("not used", _GREY, 1),
        *yellow,
    )


def _draw_periods(drawing: _Drawing, columns: Sequence[InspectedColumn]) -> None:
    first, last = columns[0], columns[-1]
    read_as = ", ".join(filter(None, ("History", counted(len(columns), "period"), first.unit)))
    drawing.cells(
        (f"{first.heading} to {last.heading}", replace(_TEXT, bold=True), 1),
        (f"{column_letters(first.column)}:{column_letters(last.column)}", _GREY, 1),
        (_samples(first), _GREY, 1),
        (read_as, _TEXT, len(WIDTHS) - 3),
    )


def _samples(column: InspectedColumn) -> str:
    texts = [" ".join(text.split()) for text in column.samples]
    return " | ".join(text if len(text) <= 20 else f"{text[:19]}…" for text in texts)


def _lines_for(study: Study, review: Review) -> list[FileLine]:
    checks = [*review.questions, *review.errors, *review.warnings, *review.notes]
    changes = [r.change for c in checks for r in c.remedies if isinstance(r, OnImportSheet)]
    named = [*review.proposed, *(each.name for each in changes if isinstance(each, SetOption))]
    dated = any(column.read_as == DATE.name for each in review.tables for column in each.columns)
    return lines_shown(study, review.sheets, dated, named)


def _draw_lines(drawing: _Drawing, lines: Sequence[FileLine], given: Mapping[str, str]) -> None:
    drawing.heading("About the whole file")
    drawing.line("Leave these blank unless the file is misread.", styles.NOTE)
    _draw_answers(drawing, lines, given)
    hint = (
        "A spare row. To map one thing to another, enter the first on the left and the second here."
    )
    for _ in range(SPARE_LINES):
        drawing.cells((None, _YELLOW, 2), (None, _YELLOW, 1), (hint, _GREY, 4))
        hint = ""


def _draw_answers(
    drawing: _Drawing,
    lines: Sequence[FileLine],
    given: Mapping[str, str],
    marked: Collection[str] = (),
) -> None:
    """A row for each of `lines`, and then for each other line that is `given`."""

    def style(name: str) -> Style:
        return replace(_MARKED if name in marked else _YELLOW, wrap=True)

    top = replace(styles.COLUMN_HEADING, align="left", indent=1)
    drawing.cells((LINE_HEADINGS[0], top, 2), (LINE_HEADINGS[1], top, 1), ("What it means", top, 4))
    rest = dict(given)
    for line in lines:
        if line.options:
            drawing.offer(Area(drawing.row, _ANSWER), line.options)
        name = next((name for name in rest if key(name) == key(line.name)), "")
        answer = rest.pop(name, None)
        drawing.cells((line.label, _TEXT, 2), (answer, style(name), 1), (line.hint, _GREY, 4))
    for name, answer in rest.items():
        drawing.cells((name, style(name), 2), (answer, style(name), 1), (None, _GREY, 4))
