"""The columns of the result sheets."""

from collections.abc import Sequence

import pandas as pd

from xlsparing.studies.framework.report import (
    DATE,
    FOUR_PLACES,
    ONE_PLACE,
    PERCENT,
    SMALL,
    TWO_PLACES,
    WHOLE,
    ColumnFormat,
    Listing,
)


def filled_listing(
    frame: pd.DataFrame, formats: Sequence[ColumnFormat], title: str = ""
) -> Listing:
    """A table without the columns that are blank throughout."""
    filled = [c for c in formats if (frame[c.name].notna() & (frame[c.name] != "")).any()]
    return Listing(frame, filled, title)


_PART = ColumnFormat("part", "Part")
_AIRCRAFT_TYPE = ColumnFormat("aircraft_type", "Aircraft type")
_SERIAL = ColumnFormat("serial", "Serial")
PART = (_PART, _AIRCRAFT_TYPE)
ATA = ColumnFormat("ata", "ATA")
MEASURE = ColumnFormat("measure", "Measure")
UNIT = (
    *PART,
    _SERIAL,
    ColumnFormat("aircraft", "Aircraft"),
    ColumnFormat("operator", "Operator"),
)
_INSTALLED = ColumnFormat("installed", "Units watched", WHOLE)
_RED = ColumnFormat("red", "Red now", WHOLE)
_EXPECTED = ColumnFormat("expected", "Failures expected", ONE_PLACE)
_LAST_YEAR = ColumnFormat("last_year", "Failures last year", WHOLE)
_STOCK = ColumnFormat("stock", "Spares on hand", WHOLE)
_SHORT = ColumnFormat("short", "Spares short", WHOLE)
_ORDER_BY = ColumnFormat("order_by", "Order by", DATE)
_AGES = (
    ColumnFormat("age", "Age in hours", WHOLE),
    ColumnFormat("age_cycles", "Age in cycles", WHOLE),
)
_RISK = ColumnFormat("risk", "Risk of removal", PERCENT)
_STATUS = ColumnFormat("status", "Alert now", status=True)
_DUE = ColumnFormat("due_date", "Red from", DATE)
_FAILURES = ColumnFormat("n", "Failures", WHOLE)
_MEAN = ColumnFormat("mean", "Mean", ONE_PLACE)
_ALERT = ColumnFormat("alert", "Alert line", ONE_PLACE)
_ADVICE = ColumnFormat("advice", "What to do, and why")

ALERT_LINES = (*PART, MEASURE, _FAILURES, _MEAN, _ALERT)
_NAME = ColumnFormat("name", "Component")
_RANGE = (
    ColumnFormat("expected_low", "90% range, low", WHOLE),
    ColumnFormat("expected_high", "90% range, high", WHOLE),
)
FORECAST = (
    _NAME,
    _EXPECTED,
    *_RANGE,
    _LAST_YEAR,
    ColumnFormat("removals", "Removals to cover", WHOLE),
    ColumnFormat("pool", "Pool needed", WHOLE),
    _STOCK,
    ColumnFormat("in_repair", "In repair", WHOLE),
    _SHORT,
    _ORDER_BY,
)
BACKTEST = (
    _NAME,
    ColumnFormat("cut", "Year after", DATE),
    ColumnFormat("installed", "Units then", WHOLE),
    _EXPECTED,
    *_RANGE,
    ColumnFormat("last_year", "Year before", WHOLE),
    ColumnFormat("actual", "Actual", WHOLE),
    ColumnFormat("held", "Inside the range"),
    ColumnFormat("auc", "AUC", TWO_PLACES),
)
ROGUES = (
    _PART,
    _SERIAL,
    ColumnFormat("failures", "Failures", WHOLE),
    ColumnFormat("expected", "Usual for its flying", TWO_PLACES),
    ColumnFormat("chance", "Chance if sound", SMALL),
    ColumnFormat("last_removed", "Last removed", DATE),
    ColumnFormat("now", "Now"),
)
RISKIEST = (
    _PART,
    _SERIAL,
    ColumnFormat("flown_by", "Aircraft or operator"),
    *_AGES,
    _RISK,
)
GROUPS = (
    _AIRCRAFT_TYPE,
    ATA,
    ColumnFormat("components", "Components", WHOLE),
    _INSTALLED,
    _EXPECTED,
    _SHORT,
)
ACTIONS = (
    *PART,
    ATA,
    ColumnFormat("description", "Description"),
    _INSTALLED,
    _RED,
    ColumnFormat("yellow", "Yellow now", WHOLE),
    ColumnFormat("overhauls", "Overhauls if none fail", WHOLE),
    ColumnFormat("scrapped", "Reaching the life limit", WHOLE),
    *FORECAST[1:],
    _ADVICE,
)
ADVICE = (*PART, ATA, _LAST_YEAR, _ADVICE)
LIMITS = (
    *PART,
    ATA,
    MEASURE,
    _FAILURES,
    _MEAN,
    ColumnFormat("sd", "σ", ONE_PLACE),
    ColumnFormat("ucl", "UCL", ONE_PLACE),
    ColumnFormat("lcl", "LCL", ONE_PLACE),
    _ALERT,
    ColumnFormat("k", "k", FOUR_PLACES),
    ColumnFormat("below_lcl", "Failures below LCL", WHOLE),
    ColumnFormat("above_ucl", "Failures above UCL", WHOLE),
    ColumnFormat("tbo", "TBO", WHOLE),
    ColumnFormat("tbo_deviation", "Mean less TBO", WHOLE),
    ColumnFormat("tbo_deviation_share", "As a share of TBO", PERCENT),
    _INSTALLED,
    ColumnFormat("past_alert", "Units past the line", WHOLE),
    ColumnFormat("note", "Note"),
)
FITS = (
    *PART,
    MEASURE,
    _FAILURES,
    ColumnFormat("suspensions", "Suspensions", WHOLE),
    ColumnFormat("shape", "Shape", TWO_PLACES),
    ColumnFormat("shape_low", "Shape, low", TWO_PLACES),
    ColumnFormat("shape_high", "Shape, high", TWO_PLACES),
    ColumnFormat("scale", "Scale", WHOLE),
    ColumnFormat("scale_low", "Scale, low", WHOLE),
    ColumnFormat("scale_high", "Scale, high", WHOLE),
    ColumnFormat("pattern", "Pattern"),
    ColumnFormat("b10", "B10 life", WHOLE),
    ColumnFormat("replacement_age", "Best age to replace", WHOLE),
    ColumnFormat("replacement_saving", "Saving", PERCENT),
    ColumnFormat("late", "Left-truncated"),
)
OUTSIDE = (
    *PART,
    MEASURE,
    _SERIAL,
    ColumnFormat("date", "Removed", DATE),
    ColumnFormat("time", "Time to failure", WHOLE),
    ColumnFormat("limit", "Limit", WHOLE),
    ColumnFormat("side", "Side"),
)
WATCH = (
    *UNIT,
    *_AGES,
    ColumnFormat("component_rank", "Rank", WHOLE),
    _RISK,
    ColumnFormat("ranking", "Ranking"),
    _STATUS,
    _DUE,
    ColumnFormat("due_on", "Measure reached first"),
    ColumnFormat("tbo_status", "TBO now", status=True),
    ColumnFormat("tbo_date", "TBO on", DATE),
    ColumnFormat("life_status", "Life limit now", status=True),
    ColumnFormat("life_date", "Life limit on", DATE),
    ColumnFormat("prepare_from", "Prepare from", DATE),
)
FLEET_RANK = ColumnFormat("rank", "Rank among all units", WHOLE)
SPARES = (
    *PART,
    ColumnFormat("date", "Up to", DATE),
    ColumnFormat("due", "Units coming due", WHOLE),
    ColumnFormat("due_so_far", "Due so far", WHOLE),
    ColumnFormat("expected_so_far", "Failures expected so far", ONE_PLACE),
    ColumnFormat("needed_so_far", "Spares needed so far", WHOLE),
    _STOCK,
    _SHORT,
    ColumnFormat("order", "To order", WHOLE),
    _ORDER_BY,
)
_RATE_3 = ColumnFormat("rate_3", "Rate, 3 months", FOUR_PLACES)
_LEVEL_1 = ColumnFormat("alert_level", "Level for one month", FOUR_PLACES)
_LEVEL_3 = ColumnFormat("alert_level_3", "Alert level", FOUR_PLACES)
_VERDICT = ColumnFormat("status", "Status", status=True)
_PER = ColumnFormat("per", "Rate is per")
RATES = (
    *PART,
    ColumnFormat("date", "Month ending", DATE),
    ColumnFormat("removals", "Removals", WHOLE),
    ColumnFormat("hours", "Unit hours", WHOLE),
    ColumnFormat("cycles", "Unit cycles", WHOLE),
    ColumnFormat("rate", "Rate, 1 month", FOUR_PLACES),
    _LEVEL_1,
    _RATE_3,
    _LEVEL_3,
    _VERDICT,
    _PER,
)
_WHAT = ColumnFormat("what", "Component or chapter", max_width=30)
_ON_THE_PAGE = (ColumnFormat("removals_3", "Removals, 3 months", WHOLE), _RATE_3, _LEVEL_3, _PER)
IN_ALERT = (_WHAT, ColumnFormat("since", "In alert since"), *_ON_THE_PAGE)
CLEARED = (_WHAT, ColumnFormat("cleared", "Cleared in"), *_ON_THE_PAGE)
NEAREST = (ColumnFormat("what", "Component", max_width=30), _VERDICT, *_ON_THE_PAGE)
_PERIODS = {1: "1 month", 3: "3 months", 12: "12 months"}
_REPORTED = (
    _VERDICT,
    ColumnFormat("months", "For months", WHOLE),
    *(ColumnFormat(f"removals_{n}", f"Removals, {each}", WHOLE) for n, each in _PERIODS.items()),
    *(ColumnFormat(f"rate_{n}", f"Rate, {each}", FOUR_PLACES) for n, each in _PERIODS.items()),
    _LEVEL_3,
    _PER,
    ColumnFormat("level_from", "Level from"),
    ColumnFormat("nff_share", "No fault found", "0%"),
    ColumnFormat("mtbur", "MTBUR", WHOLE),
    ColumnFormat("mtbf", "MTBF", WHOLE),
)
BY_CHAPTER = (ColumnFormat("name", "Chapter"), *_REPORTED)
BY_COMPONENT = (
    ColumnFormat("what", "Component"),
    *_REPORTED,
    ColumnFormat("makers_mtbur", "Maker's MTBUR", WHOLE),
    ColumnFormat("mtbur_share", "MTBUR achieved", "0%"),
    ColumnFormat("makers_mtbf", "Maker's MTBF", WHOLE),
    ColumnFormat("mtbf_share", "MTBF achieved", "0%"),
    ATA,
    ColumnFormat("action_taken", "Action taken"),
)
