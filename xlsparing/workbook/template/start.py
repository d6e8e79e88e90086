"""A template's first sheet: drawn for the planner, and read back for its settings."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from xlsparing.checks import Check, InputError, Place
from xlsparing.checks.sheet import SheetRenderer
from xlsparing.studies.framework.settings import Value
from xlsparing.studies.framework.study import BLANK_WITH_FLYING, Study
from xlsparing.tables.fields import Field
from xlsparing.tables.grid import Area, Cell, Sheet, address
from xlsparing.tables.values.cells import as_text
from xlsparing.workbook.drawing import styles
from xlsparing.workbook.drawing.cells import column_block, display_value, reference, text_block
from xlsparing.workbook.drawing.listings import draw_headings
from xlsparing.workbook.drawing.sizes import text_points
from xlsparing.workbook.form import Button, Entry, Form
from xlsparing.workbook.live import headlines
from xlsparing.workbook.live.scope import Scope
from xlsparing.workbook.live.translation import Term, cells_of
from xlsparing.workbook.page import Block, Page, Patch, Style
from xlsparing.workbook.template import record
from xlsparing.workbook.template.input_cells import as_meant, input_style, rule_for

SHEET = "Start"
RENDERER = SheetRenderer(headings_on=SHEET)  # words a remedy for any template
WIDTHS = [34.0, 16.0, 15.0, 60.0, 20.0]
SETTINGS_HEADINGS = ["Setting", "Value", "Unit", "What it means", "Name"]
MAPPING_HEADINGS = ["Column", "Your heading"]
MAPPING_ROWS = 4
HEADLINES_ROW = 10
ADVANCED = "Advanced"
FOLDED = "To open this part, click the + at its left."
MAPPING_HELP = (
    'Where a message says to map "price" to "Net", enter price on the left and Net on the right. '
    "After a run, the Checks sheet shows which heading was read as what."
)
_LABEL = replace(styles.CELL, align="left", indent=1, wrap=True)
_HINT = replace(_LABEL, size=10, colour=styles.GREY)
_MAPPED = replace(styles.INPUT, number_format="@", align="left", indent=1)


@dataclass(frozen=True)
class StartValues:
    """What a planner has entered on the first sheet, and where."""

    settings: dict[str, tuple[Cell, tuple[str, str]]] = field(default_factory=dict)
    cells: dict[str, Area] = field(default_factory=dict)
    mapping: dict[str, str] = field(default_factory=dict)
    areas: list[tuple[str, Area]] = field(default_factory=list)


def setting_cells(study: Study, values: Mapping[str, Value]) -> dict[str, Area]:
    """Where each setting stands in a new template that holds these values."""
    first = HEADLINES_ROW + headlines.rows_taken(study) + 2
    main, advanced = _groups(study, values)
    rows = [*main, None, *advanced]
    return {setting.name: Area(first + i, 1) for i, setting in enumerate(rows) if setting}


def _groups(study: Study, values: Mapping[str, Value]) -> tuple[list[Field], list[Field]]:
    """An advanced setting that has been given a value matters, so it stands among the first."""
    shown = [setting for setting in study.settings if setting.name != "simulate"]
    advanced = [s for s in shown if s.advanced and values.get(s.name) in (None, s.default)]
    return [setting for setting in shown if setting not in advanced], advanced


def draw(
    study: Study,
    values: Mapping[str, Value],
    figures: Sequence[Block],
    origin: str,
) -> Form:
    """The sheet, with these settings and live headline results."""
    form = Form(Page(SHEET, widths=WIDTHS, tab_colour=styles.INPUT_TAB, compact=True))
    page = form.page
    page.folded_columns.append(SETTINGS_HEADINGS.index("Name"))
    _line(page, 0, study.title, styles.TITLE, styles.TITLE_POINTS)
    _line(page, 1, study.question, styles.TONES["lead"])
    _line(page, 2, origin, styles.NOTE)
    for number, step in enumerate(study.steps, 1):
        _line(page, 2 + number, f"{number}.  {step}", styles.PARAGRAPH)
    _draw_buttons(form, study, 7)
    page.heights += [(6, styles.GAP_POINTS), (8, 2.0)]
    _draw_headlines(page, figures)
    row = _draw_settings(form, study, values)
    _fold(page, row, "Headings", MAPPING_ROWS + 2)
    _line(page, row + 1, MAPPING_HELP, styles.NOTE)
    draw_headings(page, row + 2, [(heading, _LABEL) for heading in MAPPING_HEADINGS])
    page.blocks += [column_block(row + 3, c, [None] * MAPPING_ROWS, _MAPPED) for c in (0, 1)]
    page.print_area = Area(0, 0, row + 3 + MAPPING_ROWS, len(WIDTHS) - 1)
    return form


def settings_scope(
    study: Study, values: Mapping[str, Value], cells: Mapping[str, Area], sheet: str = SHEET
) -> Scope:
    """The settings as formulas read them. One that the sheet has no row for is blank."""
    scope = Scope(time_formulas=study.parts_list.time_formulas if study.parts_list else None)
    for setting in study.settings:
        term = Term(record.blank_cells(), cells_of([[None]]))
        if cell := cells.get(setting.name):
            value = display_value(_shown(setting, values))
            term = as_meant(setting, Term(reference(sheet, cell), cells_of([[value]])))
        scope.add(setting.name, term, setting.default)
        scope.add(f"settings.{setting.name}", term, setting.default)
        if setting.default is None:
            scope.needed.add(setting.name)
    return scope


def add_flying(scope: Scope, has_flying: bool) -> None:
    """Let formulas that cannot follow the fleet's hours know that the workbook has them."""
    if has_flying:
        scope.add(BLANK_WITH_FLYING, Term('""', cells_of([[""]])))


def _shown(setting: Field, values: Mapping[str, Value]) -> Value:
    """A default such as 30.4375 days a month would only puzzle, and a blank means the same."""
    value = values.get(setting.name, setting.default)
    awkward = isinstance(value, float) and value == setting.default and value != round(value, 2)
    return None if awkward else value


def setting_style(setting: Field, value: Value) -> Style:
    """How a setting's cell looks."""
    return replace(input_style(setting, [value]), align="right", indent=0)


def mend_targets(patch: Patch, study: Study, cells: Mapping[str, Area]) -> None:
    """Let the targets of a workbook from release 1.0.0 take 95, 95% and 0.95 too."""
    for setting in study.settings:
        if setting.is_target and (cell := cells.get(setting.name)):
            patch.styles.append((cell, setting_style(setting, None)))
            patch.rules.append(rule_for(cell, setting))


def replace_origin(patch: Patch, study: Study, sheet: Sheet, origin: str) -> None:
    """Say anew where the data came from, in the line under the study's question."""
    labels = sheet.cells[:20, 0].tolist()
    if study.question in labels:
        page = Page(SHEET)
        _line(page, labels.index(study.question) + 1, origin, styles.NOTE)
        patch.blocks += page.blocks
        patch.heights += page.heights


def add_clear_button(form: Form) -> None:
    """The button that takes the example out, after the others."""
    last = form.buttons[-1].area
    button = Button(last._replace(column=last.column + 1), "Clear example", "XlsparingClear")
    form.buttons.append(button)
    style = replace(styles.FIGURE, size=12)
    form.page.blocks.append(text_block(last.row, button.area.column, button.caption, style))


def replace_steps(patch: Patch, sheet: Sheet, study: Study, other: Study) -> None:
    """Give the `other` study's first step in place of this one's, if that is still there."""
    labels = sheet.cells[:20, 0].tolist()
    if (old := f"1.  {study.steps[0]}") in labels:
        page = Page(SHEET)
        _line(page, labels.index(old), f"1.  {other.steps[0]}", styles.PARAGRAPH)
        patch.blocks += page.blocks
        patch.heights += page.heights


def clear_mapping(patch: Patch, sheet: Sheet, names: Collection[str]) -> None:
    """Blank the rows of the mapping that give these names."""
    rows = sheet.cells[:500, :30].tolist()
    if (top := _row_with(rows, MAPPING_HEADINGS)) is not None:
        left, right = (rows[top].index(heading) for heading in MAPPING_HEADINGS)
        for index, row in enumerate(rows[top + 1 :], top + 1):
            if str(row[left]).strip() in names:
                patch.blocks += [text_block(index, at, None, _MAPPED) for at in (left, right)]


def read(sheet: Sheet, study: Study) -> StartValues | None:
    """The settings and headings on a sheet, wherever they have been moved to, if it has them."""
    rows = sheet.cells[:500, :30].tolist()
    found = (_row_with(rows, ["Setting", "Value", third]) for third in SETTINGS_HEADINGS[-2:])
    top = next((row for row in found if row is not None), None)
    if top is None:
        return None
    end = _row_with(rows, MAPPING_HEADINGS) or len(rows)
    label, value = rows[top].index("Setting"), rows[top].index("Value")
    name = rows[top].index("Name") if "Name" in rows[top] else label
    by_label = {setting.heading: setting.name for setting in study.settings}
    typed = StartValues(areas=[(sheet.name, Area(top, value, end - top))])
    for index, row in enumerate(rows[top + 1 : end], top + 1):
        key = str(row[name] or row[label] or "").strip()
        key, place = by_label.get(key, key), (sheet.name, address(index, value))
        if key in typed.settings:
            _, (_, other) = typed.settings[key]
            raise InputError(Check.error("settings.set_twice", Place(*place), name=key, cell=other))
        if key and key != ADVANCED:
            typed.settings[key] = (row[value], place)
            typed.cells[key] = Area(index, value)
    if end < len(rows):
        _read_mapping(sheet.name, rows, end, typed)
    return typed


def _row_with(rows: list[list[Cell]], headings: list[str]) -> int | None:
    return next((index for index, row in enumerate(rows) if set(headings) <= set(row)), None)


def _read_mapping(sheet: str, rows: list[list[Cell]], top: int, typed: StartValues) -> None:
    """The yellow rows, and any that follow them without a gap."""
    left, right = (rows[top].index(heading) for heading in MAPPING_HEADINGS)
    typed.areas.append((sheet, Area(top, left, 1, right - left + 1)))
    for index, row in enumerate(rows[top + 1 :], top + 1):
        if row[left] and row[right]:
            typed.mapping[as_text(row[left])] = as_text(row[right])
        elif index >= top + MAPPING_ROWS and not (row[left] or row[right]):
            return
        elif row[left] or row[right]:
            place = Place(sheet, address(index, left))
            raise InputError(Check.error("workbook.half_blank_mapping", place))


def _line(page: Page, row: int, text: str, style: Style, points: float | None = None) -> None:
    page.blocks.append(text_block(row, 0, text, style, len(WIDTHS) - 1 if style.wrap else 1))
    page.heights.append((row, points or text_points(text, sum(WIDTHS[:-1]), style)))


def _draw_buttons(form: Form, study: Study, row: int) -> None:
    form.buttons.append(Button(Area(row, 0), study.button, "XlsparingRun"))
    if study.simulates:
        form.buttons.append(Button(Area(row, 1), "Simulate", "XlsparingSimulate"))
    # The caption stands under the button too, for Calc to rebuild a button that it has dropped.
    style = replace(styles.FIGURE, size=12)
    form.page.blocks += [text_block(row, b.area.column, b.caption, style) for b in form.buttons]
    form.page.heights.append((row, styles.TITLE_POINTS))


def _draw_headlines(page: Page, figures: Sequence[Block]) -> None:
    _line(page, HEADLINES_ROW - 1, headlines.HEADING, styles.HEADING, styles.HEADING_POINTS)
    page.blocks += figures
    for label in (block for block in figures if not block.formulas):
        points = text_points(str(label.values[0][0]), WIDTHS[0], label.style)
        page.heights.append((label.area.row, max(20, points)))


def _draw_settings(form: Form, study: Study, values: Mapping[str, Value]) -> int:
    page, cells = form.page, setting_cells(study, values)
    _, advanced = _groups(study, values)
    top = min(cell.row for cell in cells.values()) - 1
    _line(page, top - 1, headlines.NEXT_HEADING, styles.HEADING, styles.HEADING_POINTS)
    right = replace(_LABEL, align="right", indent=0)
    draw_headings(page, top, [(h, right if h == "Value" else _LABEL) for h in SETTINGS_HEADINGS])
    for setting in study.settings:
        if cell := cells.get(setting.name):
            value = _shown(setting, values)
            style = setting_style(setting, value)
            texts = [
                setting.heading,
                display_value(value),
                setting.unit,
                setting.hint,
                setting.name,
            ]
            cell_styles = [_HINT if setting in advanced else _LABEL, style, _HINT, _HINT, _HINT]
            row = list(zip(texts, cell_styles, WIDTHS, strict=True))
            page.blocks += [text_block(cell.row, c, t, s) for c, (t, s, _) in enumerate(row)]
            tallest = max(text_points(str(t), w, s) for t, s, w in row if s.wrap)
            page.heights.append((cell.row, tallest))
            form.entries.append(Entry(cell, setting))
    if advanced:
        _fold(page, cells[advanced[0].name].row - 1, ADVANCED, len(advanced))
    return max(cell.row for cell in cells.values()) + 1


def _fold(page: Page, row: int, heading: str, rows: int) -> None:
    """A heading, and so many rows under it that stay out of sight until they are wanted."""
    _line(page, row, heading, styles.HEADING, styles.HEADING_POINTS)
    hint = replace(_HINT, rule=None, valign="bottom")
    page.blocks.append(text_block(row, SETTINGS_HEADINGS.index("What it means"), FOLDED, hint))
    page.folded_rows += range(row + 1, row + 1 + rows)
