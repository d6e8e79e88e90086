"""What a run says to order, as one plain table under the headings of its own lists."""

from dataclasses import replace

import pandas as pd

from xlsparing import studies
from xlsparing.checks import Check, InputError
from xlsparing.studies.framework.report import (
    DATE,
    TWO_PLACES,
    WHOLE,
    ColumnFormat,
    Listing,
    Report,
)
from xlsparing.studies.framework.run import Run
from xlsparing.studies.framework.settings import CURRENCY
from xlsparing.studies.framework.study import Study
from xlsparing.tables.headings.words import without_unread_mark
from xlsparing.workbook.results.ownership import free_name

# Each sheet that may say what to order, best first, with the names that its quantity may have.
_LISTS = {
    "Buy list": ("buy", "total"),
    "Order list": ("order_now",),
    "Spares list": ("buy",),
    "Stock grid": ("total",),  # a network that owns nothing has no other
}
_CARRIED = "carried "  # how the name of a planner's own column begins
# The usual heading and format of each column, in order. Lists call the quantity many things.
_COLUMNS = {
    "part": ("Part", "@"),
    "description": ("Description", "@"),
    "aircraft_type": ("Aircraft type", "@"),
    "quantity": ("Quantity", WHOLE),
    "order_by": ("Order by", DATE),
    "price": ("Price", TWO_PLACES),
    "cost": ("Cost", TWO_PLACES),
    "currency": ("Currency", "@"),
}
_FROM_THE_LIST = ("part", "description", "aircraft_type", "price")


def order_of(study: Study, run: Run) -> Listing:
    """A row for each line to order. A study or a plan that orders nothing is refused."""
    reports = {report.sheet: report for report in run.result.reports()}
    if study.parts_list:
        lines = _from_plan(run, reports)
    elif "spares" in run.result.tables:
        lines = _from_alerts(run, reports.get("Spares"))
    else:
        raise InputError(Check.error("jobs.buys_nothing", job=studies.JOBS[study.name]))
    if lines is None or not (lines.frame["quantity"] > 0).any():
        raise InputError(Check.error("jobs.nothing_to_order"))
    frame = lines.frame[lines.frame["quantity"] > 0]
    if "price" in frame and frame["price"].notna().any():
        currency = run.settings.values.get(CURRENCY.name)
        frame = frame.assign(cost=frame["quantity"] * frame["price"], currency=currency)
    else:
        frame = frame.drop(columns=["price", "cost", "currency"], errors="ignore")
    shown = {each.name: each.heading for each in lines.columns if each.name in _FROM_THE_LIST}
    ours = {heading.casefold() for heading, _ in _COLUMNS.values()}  # a price may be headed Cost
    shown = {name: heading for name, heading in shown.items() if heading.casefold() not in ours}
    columns = [
        ColumnFormat(name, shown.get(name, heading), number_format)
        for name, (heading, number_format) in _COLUMNS.items()
        if name in frame and (frame[name].notna() & (frame[name] != "")).any()
    ]
    for own in (each for each in lines.columns if each.name.startswith(_CARRIED)):
        columns.append(replace(own, heading=free_name(own.heading, [c.heading for c in columns])))
    return Listing(frame, columns)


def _from_plan(run: Run, reports: dict[str, Report]) -> Listing | None:
    plan = run.result.tables["plan"]
    sheet = next((name for name in _LISTS if name in reports), None)
    if sheet is None or not plan["buy"].any() or not (listing := _listing_of(reports[sheet])):
        return None
    frame = listing.frame
    frame = frame.assign(quantity=frame[next(name for name in _LISTS[sheet] if name in frame)])
    if "price" not in frame and "value" in frame:  # a grid of sites
        frame = frame.assign(price=frame["value"] / frame["quantity"])
    return replace(listing, frame=frame)


def _from_alerts(run: Run, report: Report | None) -> Listing:
    """A line for each month in which a part runs short, with what the Components table adds."""
    frame = run.result.tables["spares"].rename(columns={"order": "quantity"})
    listing = _listing_of(report) if report else None
    columns = list(listing.columns) if listing else []
    if table := run.tables.get("components"):
        added = {"description": table.texts("description")}
        for each in table.carried:
            if each.values is not None and pd.notna(each.values).any():
                name = f"{_CARRIED}{each.column}"
                added[name] = each.values
                columns.append(ColumnFormat(name, without_unread_mark(each.heading)))
        known = pd.DataFrame(added, index=table.texts("part"))
        frame = frame.join(known[~known.index.duplicated()], on="part")
    return Listing(frame.sort_values("order_by", kind="stable"), columns)


def _listing_of(report: Report) -> Listing | None:
    listings = (each for each in report.sections if isinstance(each, Listing))
    return next((each for each in listings if "part" in each.frame), None)
