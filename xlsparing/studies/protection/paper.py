"""The paper's worked example, recomputed by live formulas beside what it prints."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from xlsparing.models.demand.distribution import fill_rate, protection
from xlsparing.studies.framework.report import (
    FINE_PERCENT,
    FOUR_PLACES,
    PAPER,
    PERCENT,
    WHOLE,
    Chart,
    ColumnFormat,
    Listing,
    LiveFormula,
    Report,
    Section,
    Series,
    Text,
)
from xlsparing.studies.protection.example import (
    AIRCRAFT,
    HOURS_PER_MONTH,
    MONTHS,
    MTBR,
    QPA,
    REPAIR_MONTHS,
    SCRAP_RATE,
    TARGET,
)

USED_UP, IN_REPAIR = (
    QPA * AIRCRAFT * HOURS_PER_MONTH * months / MTBR for months in (MONTHS, REPAIR_MONTHS)
)
SCRAPPED = SCRAP_RATE * USED_UP
SUMMED = IN_REPAIR + SCRAPPED

PRINTED_USED_UP = (0.003, 0.02, 0.07, 0.17, 0.303, 0.462, 0.614, 0.74, 0.83, 0.932)
PRINTED_IN_REPAIR = (0.487, 0.837, 0.963)
PRINTED_SUMMED = (0.2736, 0.6282, 0.8580, 0.9573, 0.9895, 0.9978)
PRINTED_SCRAPPED_TERMS = (0.5621, 0.3238, 0.0933, 0.0179)
PRINTED_IN_REPAIR_TERMS = (0.4868, 0.3505, 0.1262, 0.0303)
PRINTED_CONVOLVED = (0.2736, 0.6282, 0.8581, 0.9577)


def reports() -> list[Report]:
    """The `Paper` sheet."""
    sections: list[Section] = [
        Text(
            f"One part, {QPA} to an aircraft, with an MTBR of {MTBR:,} hours. {AIRCRAFT} aircraft "
            f"each fly {HOURS_PER_MONTH} hours a month for {MONTHS} months, and the target is "
            f"{TARGET:.0%}. Repair takes {REPAIR_MONTHS} months, and {SCRAP_RATE:.0%} of "
            "removals are scrapped. Computed values are live formulas."
        ),
        _quantities(),
        _chart(),
        Text(f"4.2  Not repairable: {USED_UP:g} removals in the period", "heading"),
        Text(
            f"The paper rounds exp(−{USED_UP:g}) from 0.00315 to 0.003, so its rungs are too low. "
            "Its last rung adds 34.2 where the term is 19.2, which happens to cancel that error."
        ),
        _ladder(USED_UP, PRINTED_USED_UP, PERCENT, repairable=False),
        Text(f"4.4  Repairable: {IN_REPAIR:g} in repair on average", "heading"),
        Text(
            'What the paper calls "2 spares" on this ladder is 2 units away. One more must be on '
            "the shelf for the next removal, so it takes 3 spares."
        ),
        _ladder(IN_REPAIR, PRINTED_IN_REPAIR, PERCENT, repairable=True),
        Text(f"4.6  Approach 2: {IN_REPAIR:g} in repair and {SCRAPPED:g} scrapped", "heading"),
        _ladder(SUMMED, PRINTED_SUMMED, FINE_PERCENT, repairable=True),
        Text("4.6  Approach 3: the convolution", "heading"),
        Text(
            "The chance of exactly n away adds up every split of n between scrapped and in repair. "
            "The result is that of approach 2. The paper's last two totals differ by rounding."
        ),
        *_convolution(),
    ]
    return [Report(PAPER, "Spare Parts Stock Level Calculation: the worked example", sections)]


def _quantities() -> Listing:
    def spares(*more: float, months: float = MONTHS) -> LiveFormula:
        arguments = (MTBR, QPA, AIRCRAFT, HOURS_PER_MONTH, months, TARGET, *more)
        return LiveFormula(f"SPARES_QTY({', '.join(map(str, arguments))})")

    scrap = (REPAIR_MONTHS, SCRAP_RATE)
    rows = [
        ("Not repairable", 9, spares()),
        ("Repairable", 3, spares(REPAIR_MONTHS)),
        ("Scrap, approach 1", 4, spares(*scrap, 1)),
        ("Scrap, approach 2", 4, spares(*scrap, 2)),
        ("Scrap, approach 3", 4, spares(*scrap, 3)),
        ("Scrap in repair, Note 2", None, spares(*scrap, 2, months=MONTHS + REPAIR_MONTHS)),
    ]
    columns = [
        ColumnFormat("case", "Case"),
        ColumnFormat("printed", "Printed", WHOLE),
        ColumnFormat("computed", "Computed", WHOLE),
    ]
    return _listing(rows, columns, "Recommended spares")


def _chart() -> Chart:
    spares = np.arange(13.0)
    series = [
        Series("Not repairable", spares, protection(USED_UP, spares), "line", "blue"),
        Series("Repairable", spares, fill_rate(IN_REPAIR, spares), "line", "green"),
        Series("With scrap", spares, fill_rate(SUMMED, spares), "line", "orange"),
        Series("Target", [0, spares[-1]], [TARGET, TARGET], "dashes", "grey"),
    ]
    return Chart("The three ladders", "Spares", "Level", series, y_format="0%", y_low=0, y_high=1)


def _ladder(mean: float, printed: Sequence[float], shown_as: str, repairable: bool) -> Listing:
    rows = []
    for count, level in enumerate(printed):
        spares = count + repairable
        formula = f"{'FILLRATE' if repairable else 'PROTECTION'}({mean:g}, {spares})"
        enough = "yes" if protection(mean, count) >= TARGET else "no"
        rows.append((spares, level, LiveFormula(formula), enough))
    measure = "Fill rate" if repairable else "Protection"
    columns = [
        ColumnFormat("spares", "Spares", WHOLE),
        ColumnFormat("printed", f"{measure}, printed", shown_as),
        ColumnFormat("computed", f"{measure}, computed", FINE_PERCENT),
        ColumnFormat("enough", f"Meets {TARGET:.0%}"),
    ]
    return _listing(rows, columns)


def _convolution() -> list[Listing]:
    def exactly(mean: float, count: int) -> str:
        return f"(PROTECTION({mean:g}, {count}) - FILLRATE({mean:g}, {count}))"

    def at_most(mean: float, count: int) -> str:
        return f"PROTECTION({mean:g}, {count})"

    def convolved(n: int, rest: Callable[[float, int], str]) -> LiveFormula:
        splits = (f"{exactly(SCRAPPED, m)} * {rest(IN_REPAIR, n - m)}" for m in range(n + 1))
        return LiveFormula(" + ".join(splits))

    terms = [
        (
            n,
            scrapped,
            LiveFormula(exactly(SCRAPPED, n)),
            in_repair,
            LiveFormula(exactly(IN_REPAIR, n)),
        )
        for n, (scrapped, in_repair) in enumerate(
            zip(PRINTED_SCRAPPED_TERMS, PRINTED_IN_REPAIR_TERMS, strict=True)
        )
    ]
    totals = [
        (n, convolved(n, exactly), printed, convolved(n, at_most), n + 1)
        for n, printed in enumerate(PRINTED_CONVOLVED)
    ]
    term_columns = [
        ColumnFormat("count", "Units", WHOLE),
        ColumnFormat("scrapped_printed", "Scrapped, printed", FOUR_PLACES),
        ColumnFormat("scrapped", "Scrapped, computed", FOUR_PLACES),
        ColumnFormat("in_repair_printed", "In repair, printed", FOUR_PLACES),
        ColumnFormat("in_repair", "In repair, computed", FOUR_PLACES),
    ]
    total_columns = [
        ColumnFormat("count", "Units away, n", WHOLE),
        ColumnFormat("exactly", "Exactly n, computed", FOUR_PLACES),
        ColumnFormat("printed", "At most n, printed", FOUR_PLACES),
        ColumnFormat("computed", "At most n, computed", FOUR_PLACES),
        ColumnFormat("spares", "Spares", WHOLE),
    ]
    return [_listing(terms, term_columns), _listing(totals, total_columns)]


def _listing(
    rows: Sequence[Sequence[object]], columns: list[ColumnFormat], title: str = ""
) -> Listing:
    return Listing(pd.DataFrame(rows, columns=[shown.name for shown in columns]), columns, title)
