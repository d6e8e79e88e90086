"""The first sheet's live figures, each of which stays blank until it can be computed."""

import ast
from collections.abc import Sequence
from dataclasses import dataclass, replace

from xlsparing.functions.notation import literal
from xlsparing.studies.framework.study import Calculated, Study
from xlsparing.tables.grid import Area, Cell, Sheet
from xlsparing.workbook.drawing import styles
from xlsparing.workbook.drawing.cells import SHEET_COLUMNS, SHEET_ROWS, reference, text_block
from xlsparing.workbook.live.columns import Placement
from xlsparing.workbook.live.scope import Scope
from xlsparing.workbook.live.translation import Term, cells_of, formulas_of, names_in, translate
from xlsparing.workbook.page import Block, Patch

HEADING = "Live figures"
_HEADINGS = (HEADING, "As things stand")  # the second is that of releases before 1.2.0
NEXT_HEADING = "Settings"
UNFITTED = "A table has new rows or headings. Press the button, and these figures will follow it."
COLUMNS_WATCHED_BESIDE = 20
MAX_LITERAL = 250  # Excel takes no longer text inside a formula
LABEL = replace(styles.CELL, align="left", indent=1, wrap=True, fill=styles.PALE_BLUE)
_CAUTION = replace(styles.SMALL_PRINT, size=10, bold=True, colour=styles.BAD[0])
_ROWS_SEARCHED = 200
_CAUTIONS = (UNFITTED, "These figures leave some rows out.")  # the second is release 1.0.0's


@dataclass(frozen=True)
class FittedTable:
    """A table with its live columns, and the whole row of headings that these were made for."""

    placed: Placement
    headings: Sequence[Cell]
    live: Sequence[int]
    unusable: frozenset[str] = frozenset()


def rows_taken(study: Study) -> int:
    """A row for each figure, and one for the caution."""
    return len({headline.name for headline in study.headlines}) + 1


def draw(study: Study, scope: Scope, tables: Sequence[FittedTable], top: int) -> list[Block]:
    """The figures of a new template, from row `top` down."""
    resolved = list(scope.resolve(study.headlines))
    last = top + rows_taken(study) - 1
    blocks = [_caution(tables, last)]
    for row, (headline, term) in enumerate(resolved, top):
        blocks += _figure(row, headline, _once_known(study, scope, headline, term, last))
    return blocks


def redraw(
    study: Study,
    shown: Sequence[Calculated],
    scope: Scope,
    tables: Sequence[FittedTable],
    sheet: Sheet,
) -> Patch:
    """The same in an open workbook. Each figure keeps its row, and a planner's rows are kept."""
    patch = Patch(sheet.name)
    rows, free = _rows(study, sheet)
    if not free:
        return patch
    *free, last = free
    patch.cleared += [Area(row, 0) for row in free] + [Area(row, 1) for row in rows.values()]
    patch.blocks.append(_caution(tables, last))
    drawn = set()
    for headline, term in scope.resolve(shown):
        if headline.name in rows or free:
            row = rows[headline.name] if headline.name in rows else free.pop(0)
            patch.blocks += _figure(row, headline, _once_known(study, scope, headline, term, last))
            drawn.add(row)
    patch.styles += [(Area(row, 1), LABEL) for row in rows.values() if row not in drawn]
    return patch


def _rows(study: Study, sheet: Sheet) -> tuple[dict[str, int], list[int]]:
    """The row of each figure that is there, and the rows that are blank but for the caution."""
    labels = sheet.cells[:_ROWS_SEARCHED, 0].tolist()
    heading = next((each for each in _HEADINGS if each in labels), None)
    if not heading or NEXT_HEADING not in labels:
        return {}, []
    names = {headline.heading: headline.name for headline in study.headlines}
    block = range(labels.index(heading) + 1, labels.index(NEXT_HEADING))
    rows = {names[labels[row]]: row for row in block if labels[row] in names}
    free = [
        row
        for row in block
        if sheet.cells[row, 1] in (None, "")
        and (labels[row] in (None, "") or str(labels[row]).startswith(_CAUTIONS))
    ]
    return rows, free


def _figure(row: int, headline: Calculated, term: Term) -> list[Block]:
    (formula,) = formulas_of(term, [0])
    style = replace(styles.FIGURE, size=13, align="right", number_format=headline.number_format)
    return [
        text_block(row, 0, headline.heading, LABEL),
        Block(Area(row, 1), [[formula.value]], style, [[formula.text]]),
    ]


def _once_known(study: Study, scope: Scope, headline: Calculated, term: Term, caution: int) -> Term:
    """Blank while its table is empty or unfitted, or while a total would leave rows out."""
    named = {name.partition(".")[0] for name in names_in(headline.formula)}
    tests = ['caution != ""']
    tests += [
        f"COUNTA({scope.keys[spec.name]}) == 0"
        for spec in study.tables
        if spec.required and spec.name in named
    ]
    match ast.parse(headline.formula, mode="eval").body:
        case ast.Call(ast.Name(function), [ast.Attribute(ast.Name(table)) as column, *_]) if (
            table in scope.keys and not function.startswith("COUNT")
        ):
            name = ast.unparse(column)
            least = f"COUNTA({scope.keys[table]})" if name in scope.live else "1"
            tests.append(f"COUNT({name}) < {least}")
    cell = Term(Area(caution, 0).a1(absolute=True), cells_of([[""]]))
    terms = scope.terms | {"caution": cell, "figure": term}
    return translate(f'IF(OR({", ".join(tests)}), "", figure)', terms)


def _caution(tables: Sequence[FittedTable], row: int) -> Block:
    tests = "+".join(test for table in tables for test in _signs_of_change(table)) or "0"
    return Block(Area(row, 0), [[""]], _CAUTION, [[f'=IF(IFERROR({tests},1)>0,"{UNFITTED}","")']])


def _signs_of_change(table: FittedTable) -> list[str]:
    """Each counts rows that the figures would miss, or headings that they were not made for."""
    placed, sheet = table.placed, table.placed.sheet
    keys = placed.reached(placed.key)
    width = min(len(table.headings) + COLUMNS_WATCHED_BESIDE, SHEET_COLUMNS)
    headed = sum(heading not in (None, "") for heading in table.headings)
    tests = [f'(SUMPRODUCT(--({reference(sheet, Area(placed.top, 0, 1, width))}<>""))<>{headed})']
    if placed.reach > placed.height:
        end = keys.row + keys.height
        tests.append(f"COUNTA({reference(sheet, Area(end, keys.column, SHEET_ROWS - end))})")
    for index, column in placed.columns.items():
        heading = table.headings[index]
        read = any(field.name == column.field.name for field in placed.spec.fields)
        if (
            read
            and isinstance(heading, str)
            and heading.isprintable()
            and len(heading) < MAX_LITERAL
        ):
            tests.append(f"({reference(sheet, Area(placed.top, index))}<>{literal(heading)})")
    if table.live:
        live = reference(sheet, placed.reached(table.live[-1]))
        tests.append(f'SUMPRODUCT(({reference(sheet, keys)}<>"")*ISBLANK({live}))')
    return tests
