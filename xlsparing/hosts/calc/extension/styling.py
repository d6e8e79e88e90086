"""Formats a page's cells: styles, conditional colours and drop-downs."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import uno
from com.sun.star.lang import Locale
from com.sun.star.table import BorderLine2

from .office import assign, cells_of, colour, properties

if TYPE_CHECKING:
    from .messages import Cells, Highlight, Rule, Selector, Style

ENGLISH = Locale("en", "US", "")
BOLD, NORMAL = 150.0, 100.0
HUNDREDTHS_A_POINT = 2540 / 72  # UNO measures in hundredths of a millimetre
INDENT_POINTS = 7
_ACROSS = {"general": "STANDARD", "left": "LEFT", "center": "CENTER", "right": "RIGHT"}
_DOWN = {"top": 1, "center": 2, "bottom": 3}


def apply_styles(document: Any, sheet: Any, page: Cells) -> None:
    """One call for all the blocks that look alike."""
    for style, areas in page["styles"]:
        ranges = document.createInstance("com.sun.star.sheet.SheetCellRanges")
        ranges.addRangeAddresses([cells_of(sheet, area).RangeAddress for area in areas], False)
        wanted = _cell_properties(document, style, page["font"])
        ranges.setPropertyValues(tuple(wanted), tuple(wanted.values()))


def number_format(owner: Any, code: str) -> int:
    """The key of a format written in English, in a workbook or a chart.

    It is converted to the planner's locale, so that it shows their own decimal mark.
    """
    if code == "General":
        return 0
    formats = owner.getNumberFormats()
    key: int = formats.queryKey(code, ENGLISH, False)
    if key < 0:
        key = formats.addNew(code, ENGLISH)
    return int(formats.addNewConverted(code, ENGLISH, Locale()))


def add_highlight(document: Any, sheet: Any, highlight: Highlight) -> None:
    """Colour the cells that equal a text."""
    name = f"xlsparing {highlight['colour']} on {highlight['fill']}"
    styles = document.StyleFamilies.getByName("CellStyles")
    if not styles.hasByName(name):
        if any(each.isProtected() for each in document.Sheets):
            return  # Calc then allows no new style, and the text says as much as its colour
        style = document.createInstance("com.sun.star.style.CellStyle")
        styles.insertByName(name, style)
        ink, fill = colour(highlight["colour"]), colour(highlight["fill"])
        # Calc 26.8 takes the alignment from this style too, and not from the cell.
        assign(style, CharColor=ink, CellBackColor=fill, VertJustify=_DOWN["center"])
    cells = cells_of(sheet, highlight["area"])
    rules = cells.ConditionalFormat
    equal = uno.Enum("com.sun.star.sheet.ConditionOperator", "EQUAL")
    rules.addNew(properties(Operator=equal, Formula1=quoted(highlight["text"]), StyleName=name))
    cells.ConditionalFormat = rules


def add_selector(sheet: Any, selector: Selector) -> None:
    """Offer the values of a range in a cell's drop-down."""
    cell = cells_of(sheet, selector["cell"])
    validation = cell.Validation
    validation.Type = uno.Enum("com.sun.star.sheet.ValidationType", "LIST")
    assign(validation, ShowList=1, ShowErrorMessage=True)
    validation.setFormula1(selector["source"])
    validation.setSourcePosition(cell.getCellByPosition(0, 0).CellAddress)
    cell.Validation = validation


def set_validation(sheet: Any, rule: Rule) -> None:
    """Replace what may be typed in some cells, and the hint that they show."""
    cells = cells_of(sheet, rule["area"])
    validation = cells.Validation
    validation.Type = uno.Enum("com.sun.star.sheet.ValidationType", rule["kind"].upper())
    assign(
        validation, InputTitle=rule["title"], InputMessage=rule["hint"], ErrorMessage=rule["error"]
    )
    assign(validation, ShowInputMessage=bool(rule["title"]), ShowErrorMessage=rule["kind"] != "any")
    assign(validation, ShowList=1, IgnoreBlankCells=True)
    operator = (
        "BETWEEN" if rule["high"] is not None else "GREATER" if rule["above"] else "GREATER_EQUAL"
    )
    validation.setOperator(
        uno.Enum("com.sun.star.sheet.ConditionOperator", "EQUAL" if rule["choices"] else operator)
    )
    validation.setFormula1(";".join(map(quoted, rule["choices"])) or repr(rule["low"]))
    validation.setFormula2("" if rule["high"] is None else repr(rule["high"]))
    cells.Validation = validation


def quoted(text: str) -> str:
    """Text as a formula writes it."""
    return '"{}"'.format(text.replace('"', '""'))


def _cell_properties(document: Any, style: Style, font: str) -> dict[str, Any]:
    found = {
        "CharColor": colour(style["colour"]),
        "CharFontName": font,
        "CharHeight": float(style["size"]),
        "CharPosture": uno.Enum(
            "com.sun.star.awt.FontSlant", "ITALIC" if style["italic"] else "NONE"
        ),
        "CharWeight": BOLD if style["bold"] else NORMAL,
        "HoriJustify": uno.Enum("com.sun.star.table.CellHoriJustify", _ACROSS[style["align"]]),
        "IsTextWrapped": style["wrap"],
        "NumberFormat": number_format(document, style["number_format"]),
        "ParaIndent": round(style["indent"] * INDENT_POINTS * HUNDREDTHS_A_POINT),
        "VertJustify": _DOWN[style["valign"]],
    }
    if style["fill"]:
        found["CellBackColor"] = colour(style["fill"])
    if style["rule"]:
        found["BottomBorder2"] = BorderLine2(colour(style["rule"]), 0, 26, 0, 0, 26)
    if style["divider"]:
        found["LeftBorder2"] = BorderLine2(colour(style["divider"]), 0, 26, 0, 0, 26)
    return found
