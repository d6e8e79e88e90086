"""Explains a row of a plan from its cells alone, for a workbook whose inputs are not at hand."""

from collections.abc import Sequence

from xlsparing.checks import Phrase
from xlsparing.studies.framework.explaining import Row
from xlsparing.studies.stock.plan import explain

# The name of each column, by its heading. The part is in the first, whatever that is called.
_TEXTS = {
    explain.REASON: "reason",
    explain.LIMIT: "limit",
    "Measure": "measure",
    "Remark": "remark",
}
_NUMBERS = {
    "Buy": "buy",
    "New stock": "new_stock",
    "Price": "price",
    "Order multiple": "order_multiple",
    "Surplus": "surplus",
    "Spares": "spares",
    "Target": "target",
    "Achieved": "achieved",
    "Demand to cover": "demand",
    **{last: "last_unit_gain" for last, _, _ in explain.GAINS.values()},
    **{more: "next_unit_gain" for _, more, _ in explain.GAINS.values()},
}


def explain_cells(top: Sequence[Sequence[object]], row: Sequence[object]) -> list[Phrase]:
    """The sentences for a row, given the `top` rows of its sheet; none if it is not a plan's."""
    if not row or row[0] in (None, ""):
        return []
    for headings in top:
        line = _by_name(headings, row)
        if line.get("reason") in explain.BECAUSE and {"buy", "new_stock"} <= line.keys():
            measures = (name for name, (_, more, _) in explain.GAINS.items() if more in headings)
            return [explain.why_bought(line), *explain.describe_gains(line, next(measures, "ebo"))]
        if {"spares", "target", "achieved", "demand"} <= line.keys():
            return [*explain.why_held(line), Phrase("explain.to_cover", demand=line["demand"])]
    return []


def _by_name(headings: Sequence[object], row: Sequence[object]) -> Row:
    line = {"part": row[0]}
    for heading, cell in zip(headings, row, strict=False):
        names = _NUMBERS if isinstance(cell, int | float) else _TEXTS
        if name := names.get(str(heading)):
            line[name] = cell
    return line
