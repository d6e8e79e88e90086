"""The colours and styles of every sheet, in one place."""

from dataclasses import replace

from xlsparing.workbook.page import Style

NAVY = "#1F3864"
GREY = "#666666"
HAIRLINE = "#D9DEE6"
PALE_BLUE = "#EAF0F9"
INPUT_FILL = "#FFF9E5"
QUESTION_FILL = "#FFC97A"  # of an input whose value is only proposed
ASKED_FILL = "#FFE9CC"  # of the question itself
INPUT_TAB = "#F2C94C"

CHART_COLOURS = {
    "blue": "#2F6FBA",
    "green": "#2E8B57",
    "orange": "#ED7D31",
    "red": "#C00000",
    "grey": "#8C8C8C",
    "navy": NAVY,
}
# Text and fill.
GOOD, WARY, BAD = ("#0B5A2B", "#CDEBD5"), ("#6B4E00", "#FFEB9C"), ("#9C0006", "#FFC7CE")
STATUS_COLOURS = {"GREEN": GOOD, "YELLOW": WARY, "RED": BAD, "warning": WARY, "attention": WARY}
STATUS_COLOURS |= {"PASS": GOOD, "FAIL": BAD, "LIFE": BAD}

TITLE = Style(size=18, bold=True, colour=NAVY, align="left")
SMALL_PRINT = Style(colour=GREY, align="left")
HEADING = Style(size=13, bold=True, colour=NAVY, align="left", valign="bottom")
PARAGRAPH = Style(wrap=True, align="left")
NOTE = replace(PARAGRAPH, size=10, colour=GREY)
TONES = {
    "plain": PARAGRAPH,
    "lead": replace(PARAGRAPH, size=12, bold=True),
    "caution": replace(PARAGRAPH, colour=WARY[0], fill="#FFF4CE"),
    "heading": HEADING,
    "aside": NOTE,
}
FIGURE_LABEL = Style(
    size=10, colour=GREY, fill=PALE_BLUE, align="center", valign="bottom", wrap=True
)
FIGURE = Style(size=16, bold=True, colour=NAVY, fill=PALE_BLUE, align="center")
COLUMN_HEADING = Style(
    bold=True, colour="#FFFFFF", fill=NAVY, wrap=True, valign="top", divider="#8496B8"
)
CELL = Style(rule=HAIRLINE)
TOTAL = Style(bold=True, colour=NAVY, fill=PALE_BLUE)
INPUT = Style(colour="#0000C0", fill=INPUT_FILL, rule=HAIRLINE)
SELECTOR_LABEL = Style(bold=True, align="right", indent=1)
SELECTOR = replace(INPUT, number_format="@", bold=True, align="left")
CHART_DATA = Style(size=9, colour=GREY)

TITLE_POINTS = 30.0
HEADING_POINTS = 26.0
GAP_POINTS = 8.0


def heading_over(below: Style) -> Style:
    """A column's heading, aligned like its cells."""
    return replace(COLUMN_HEADING, align=below.align, indent=below.indent)
