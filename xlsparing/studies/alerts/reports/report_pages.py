"""The month's reliability report: one page to sign, and its full tables."""

import math
from collections.abc import Iterator, Sequence

import pandas as pd

from xlsparing.checks.prose import counted
from xlsparing.models.reliability.level import YEAR
from xlsparing.studies.alerts.analysis.reliability_report import (
    CHAPTER_COLUMNS,
    REPORT_COLUMNS,
    Line,
    ReliabilityReport,
    frame_of_lines,
)
from xlsparing.studies.alerts.inputs.calendar import format_month, month_name
from xlsparing.studies.alerts.reports import column_formats
from xlsparing.studies.alerts.reports.charts import small_rate_chart
from xlsparing.studies.alerts.reports.column_formats import filled_listing
from xlsparing.studies.alerts.sentences import alert_sentences
from xlsparing.studies.framework.report import SIGNATURES, Figure, Figures, Report, Section, Text

SHEET, TABLES_SHEET = "Report", "Report tables"
MAX_BESIDE_RATES = 10  # components, whose tables then need no sheet of their own
MAX_ROWS = 12
MAX_CHARTS = 4  # more would not fit on the page in legible type
_STATUSES = (
    "An alert is raised when the rate of unscheduled removals over three months (solid line) is "
    "above its alert level (dashed). Where that level is fixed from earlier years, and not "
    "approved, the alert stands until the rate is halfway back to that of those years."
)


def report_pages(report: ReliabilityReport) -> Iterator[Report]:
    """Nothing, unless some component has dated records."""
    if not report.components:
        return
    month = format_month(report.components[0].rates.record.ends[-1])
    yield Report(SHEET, f"Reliability report for {month}", list(_page(report)), one_page=True)
    if len(report.components) > MAX_BESIDE_RATES:
        yield Report(
            TABLES_SHEET,
            f"Reliability figures for {month}",
            list(report_tables(report)),
            role="extra",
        )


def _page(report: ReliabilityReport) -> Iterator[Section]:
    lines = [*report.components, *report.named_chapters]
    alerts = [line for line in lines if line.rates.in_alert]
    cleared = [line for line in lines if line.has_cleared]
    yield Text(" ".join(alert_sentences(report)), "lead")
    if report.assumes_flying:
        yield Text("The earlier years' flying is assumed. If it was less, an alert may be false.")
    if report.records_end_early:
        yield Text("The latest months have no removals at all, and may be missing.", "caution")
    yield report_figures(report)
    # Many alerts must not push every cleared one off the page, nor the reverse.
    shown_cleared = cleared[: max(MAX_ROWS - len(alerts), MAX_ROWS // 3)]
    shown = alerts[: MAX_ROWS - len(shown_cleared)]
    if shown:
        yield filled_listing(_frame(shown), column_formats.IN_ALERT, "In alert")
        yield from _actions(shown)
    if shown_cleared:
        title = "Cleared in the last three months"
        yield filled_listing(_frame(shown_cleared), column_formats.CLEARED, title)
        yield from _actions(shown_cleared)
    if rest := len(alerts) + len(cleared) - len(shown) - len(shown_cleared):
        yield Text(f"The report's tables have {rest:,} more that are in alert or have cleared.")
    shown += shown_cleared
    if not shown:
        shown = list(report.components[:MAX_ROWS])
        yield filled_listing(_frame(shown), column_formats.NEAREST, "Nearest to their alert levels")
        shown = shown[:2]
        yield from _actions(shown)
    charted = sorted(shown, key=lambda line: line in report.chapters)[:MAX_CHARTS]
    yield from (small_rate_chart(line.name, line.rates) for line in charted)
    yield Text(" ".join([_STATUSES, *_short_records(report)]))
    yield SIGNATURES


def _actions(lines: Sequence[Line]) -> Iterator[Text]:
    for line in lines:
        if action := line.row.get("action_taken"):
            yield Text(f"Action on {line.name}: {action}")


def report_figures(report: ReliabilityReport) -> Figures:
    """The month's counts."""
    lines = report.components
    removals = sum(int(line.rates.record.removals[-1]) for line in lines)
    figures = [
        Figure("Components followed", len(lines)),
        Figure("In alert", sum(line.rates.in_alert for line in lines)),
        Figure("Cleared", sum(line.has_cleared for line in lines)),
        Figure("Unscheduled removals in the month", removals),
    ]
    if not math.isnan(report.fleet_hours):
        figures.append(Figure("Fleet hours in the month", report.fleet_hours))
    return Figures(figures)


def _short_records(report: ReliabilityReport) -> Iterator[str]:
    months = [len(line.rates.record.ends) for line in report.components]
    if min(months) < YEAR:
        whose = "The" if max(months) < YEAR else "Some"
        yield (
            f"{whose} records cover only {counted(min(months), 'month')}, and the figures for 12 "
            "months are of those."
        )


def _frame(lines: Sequence[Line]) -> pd.DataFrame:
    frame = frame_of_lines(lines, list(dict.fromkeys([*REPORT_COLUMNS, *CHAPTER_COLUMNS])))
    for name in ("since", "cleared"):
        days = frame[name].to_numpy("datetime64[D]")
        frame[name] = ["" if pd.isna(day) else month_name(day) for day in days]
    capped = [
        line.rates.months_standing == len(line.rates.judged) < len(line.rates.months)
        for line in lines
    ]
    frame.loc[capped, "since"] += " or before"
    described = frame["description"].astype(object).fillna("")
    return frame.assign(what=(frame["name"] + " " + described).str.strip())


def report_tables(report: ReliabilityReport) -> Iterator[Section]:
    """Every chapter and component, with every figure."""
    yield Text(
        "RED is in alert, and YELLOW is one high month. "
        "Rates count unscheduled removals. MTBUR is the hours of 12 months over those, and MTBF "
        "leaves out the units with no fault found. Their share is of the units with a finding."
    )
    if chapters := report.named_chapters and report.chapters:
        yield filled_listing(_frame(chapters), column_formats.BY_CHAPTER, "By ATA chapter")
    yield filled_listing(_frame(report.components), column_formats.BY_COMPONENT, "By component")
