"""A result as pages: the study's own reports, the settings that made them, and the checks."""

import datetime as dt
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from xlsparing import __version__
from xlsparing.checks.sheet import ReportRenderer, SheetRenderer
from xlsparing.studies.framework.report import SIGNATURES, Figures, Section, Text
from xlsparing.studies.framework.settings import CAPTION, CURRENCY, Settings
from xlsparing.studies.framework.study import Result
from xlsparing.workbook.drawing import styles
from xlsparing.workbook.drawing.cells import sheet_of
from xlsparing.workbook.drawing.layout import lay_out
from xlsparing.workbook.drawing.printing import MAX_CAPTION
from xlsparing.workbook.page import Page
from xlsparing.workbook.results import checks_sheet, overview, tabs
from xlsparing.workbook.results.ownership import BYLINE, free_name

_MAX_CURRENCY = 5  # letters. A longer name is given once, under the title.


@dataclass(frozen=True)
class Workbook:
    """What the results must fit in with.

    `figures` has the label of each headline figure of the last run, by name and in order. The
    names in `taken` are the planner's. The `last` run's sheets are written again even if they are
    empty, since formulas may point at them. One that is to be read `on_paper` has its cautions on
    Results, and a line to sign.
    """

    figures: Mapping[str, str] = field(default_factory=dict)
    taken: Sequence[str] = ()
    last: Collection[str] = ()
    others: tabs.OtherTabs = field(default_factory=tabs.OtherTabs)
    on_paper: bool = False


def draw(result: Result, settings: Settings, source: str) -> list[Page]:
    """Every result sheet. `source` says where the input came from, as in "from parts.csv"."""
    pages, _ = draw_into(Workbook(), result, settings, source)
    return pages


def draw_into(
    workbook: Workbook, result: Result, settings: Settings, source: str
) -> tuple[list[Page], list[str]]:
    """The same for an open workbook, and the names of all its sheets that are better hidden."""
    # The Headings list stands under the settings, if those came from a sheet.
    start = next((sheet for sheet, _ in settings.places.values()), "")
    renderer, passed_on = SheetRenderer(start), ReportRenderer(start)
    named = [
        replace(report, sheet=free_name(report.sheet, workbook.taken))
        for report in (*result.reports(), checks_sheet.report(result.checks, renderer))
    ]
    first, *others = named
    others = [each for each in others if each.sheet in workbook.last or not each.is_empty]
    cautions = checks_sheet.cautions(result.checks, passed_on if workbook.on_paper else renderer)
    checks = named[-1].sheet
    quiet = [each.sheet for each in others if each.sheet == checks and not cautions]
    hidden = tabs.to_hide([first, *others], workbook.others, quiet)
    if workbook.on_paper:
        attention = overview.attention_line(len(cautions), "")
        foot = [*overview.list_cautions(cautions), *overview.foot(settings, [])]
        foot += [] if any(SIGNATURES in each.sections for each in others) else [SIGNATURES]
    else:
        attention = overview.attention_line(len(cautions), checks)
        foot = overview.foot(settings, hidden)
    top = overview.arrange(first, workbook.figures, attention)
    first = replace(first, sections=[*top, *foot], one_page=True)
    currency = str(settings.values.get(CURRENCY.name) or "")
    byline = f"{BYLINE} {__version__} on {dt.date.today().isoformat()} {source}."
    byline += f" Money is in {currency}." if currency else ""
    pages = []
    for report in (first, *others):
        words = passed_on if report.one_page else renderer
        sections = [_finished(section, words, currency) for section in report.sections]
        page = lay_out(replace(report, sections=sections), byline, report.one_page)
        page.tab_colour, page.folded = styles.NAVY, page.name in hidden
        page.caption = _caption(settings, currency)
        pages.append(page)
    return pages, hidden


def figures_on(page: Page) -> dict[str, str]:
    """The label of each headline figure, by name and in order."""
    cells = sheet_of(page).cells
    return {name: str(cells[cell.row - 1, cell.column]) for name, cell in page.names.items()}


def _caption(settings: Settings, currency: str) -> str:
    given = [str(settings.values.get(each.name) or "") for each in CAPTION]
    line = " · ".join(filter(None, (*given, currency and f"Money in {currency}")))
    return " ".join(line.split())[:MAX_CAPTION]


def _finished(section: Section, renderer: SheetRenderer, currency: str) -> Section:
    """A paragraph in words, and sums of money with their currency."""
    if isinstance(section, Text):
        return replace(section, text=renderer.words(section.text))
    fits_a_format = currency.isprintable() and not set(currency) & set('"\\;')
    if isinstance(section, Figures) and 0 < len(currency) <= _MAX_CURRENCY and fits_a_format:
        return Figures(
            [
                replace(each, number_format=f'{each.number_format}" {currency}"')
                if each.is_money
                else each
                for each in section.figures
            ]
        )
    return section
