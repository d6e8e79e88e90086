"""Why a row of a plan has its quantity: the reasons, and the sentences that give them."""

import math

from xlsparing.checks import Phrase
from xlsparing.studies.framework.explaining import Row, part_name

WORTH_IT, TOO_DEAR, ENOUGH = "worth its price", "too dear", "enough owned"
AT_A_LIMIT, FIXED = "at a limit", "fixed"
NO_PRICE, NO_DEMAND, HARMLESS = "no price", "no demand", "grounds no aircraft"
POOLED, BORROWED, TOO_HEAVY = "left to the pool", "borrowed when short", "too dear or heavy"
MINIMUM, MAXIMUM, GO_TARGET, OWED = "minimum", "maximum", "go target", "units owed"

REASON, LIMIT = "Why", "Limit"
# By measure: the headings of the last unit's gain and the next one's, and their unit.
GAINS = {
    "availability": ("Last unit adds", "One more adds", " points of availability"),
    "fill_rate": ("Last unit fills", "One more fills", "% of all demand"),
    "ebo": ("Last unit removes", "One more removes", " expected backorders"),
}
_VERBS = {"availability": "add", "fill_rate": "fill", "ebo": "remove"}
_LEAST_GAIN = 1e-6  # that is shown as a figure
BECAUSE = {
    WORTH_IT: Phrase("explain.worth_it"),
    TOO_DEAR: Phrase("explain.too_dear"),
    TOO_HEAVY: Phrase("explain.too_heavy"),
    POOLED: Phrase("explain.pooled"),
    BORROWED: Phrase("explain.borrowed"),
    ENOUGH: Phrase("explain.enough"),
    FIXED: Phrase("explain.fixed"),
    NO_PRICE: Phrase("explain.no_price"),
    NO_DEMAND: Phrase("explain.no_demand"),
    HARMLESS: Phrase("explain.harmless"),
    MINIMUM: Phrase("explain.minimum"),
    MAXIMUM: Phrase("explain.maximum"),
    GO_TARGET: Phrase("explain.go_target"),
    OWED: Phrase("explain.owed"),
    AT_A_LIMIT: Phrase("explain.at_a_limit"),
}
TOO_SLOW, IN_MULTIPLES, BELOW_TARGET = "Too slow to stock", "Order multiple", "Below target"
_REMARKS = {
    TOO_SLOW: Phrase("explain.too_slow"),
    "Fixed": BECAUSE[FIXED],
    "At its minimum": BECAUSE[MINIMUM],
    "At its maximum": BECAUSE[MAXIMUM],
    IN_MULTIPLES: Phrase("explain.whole_multiples"),
    BELOW_TARGET: Phrase("explain.scrap_allowance"),
}


def describe_purchase(part: object, buy: float, stock: float, because: Phrase) -> Phrase:
    """What to buy of a part, and why."""
    name = part_name(part)
    if buy:
        return Phrase("explain.buy", units=f"{buy:,.0f}", part=name, stock=stock, because=because)
    if stock:
        return Phrase("explain.buy_none", part=name, stock=stock, because=because)
    return Phrase("explain.stock_none", part=name, because=because)


def why_bought(line: Row) -> Phrase:
    """The reason for a `line` of an optimized plan."""
    reason = line.get("limit") if line["reason"] == AT_A_LIMIT else line["reason"]
    because = BECAUSE.get(str(reason), BECAUSE[AT_A_LIMIT])
    return describe_purchase(line["part"], line["buy"], line["new_stock"], because)


def describe_gains(line: Row, measure: str) -> list[Phrase]:
    """What its last unit and one more do for the `measure`, and any multiple or surplus."""
    said, verb, unit = [], _VERBS[measure], GAINS[measure][2]
    scale = 1 if measure == "ebo" else 100
    last, more = (scale * line.get(name, math.nan) for name in ("last_unit_gain", "next_unit_gain"))
    price = Phrase("explain.at_each", price=line["price"]) if line.get("price", 0) > 0 else None
    if last >= _LEAST_GAIN and more >= 0:
        next_gain = _gain(more) + ("%" if measure == "fill_rate" else "")
        said.append(
            Phrase(
                "explain.both_gains",
                verb=verb,
                last=_gain(last),
                unit=unit,
                more=next_gain,
                price=price,
            )
        )
    elif more >= _LEAST_GAIN:
        said.append(
            Phrase("explain.next_gain", verb=verb, more=_gain(more), unit=unit, price=price)
        )
    if line.get("order_multiple", 1) > 1:
        said.append(Phrase("explain.multiples", multiple=line["order_multiple"]))
    if line.get("surplus"):
        said.append(Phrase("explain.surplus", units=line["surplus"]))
    return said


def _gain(amount: float) -> str:
    """Three digits, with no exponent."""
    return f"{float(f'{amount:.3g}'):,.6f}".rstrip("0").removesuffix(".")


def why_held(line: Row) -> list[Phrase]:
    """The reason for a `line` of a list that is made to a target, and the level that it reaches."""
    because = _REMARKS.get(str(line.get("remark")), Phrase("explain.target_takes"))
    part, measure = part_name(line["part"]), line.get("measure", "level")
    return [
        Phrase("explain.hold", spares=line["spares"], part=part, because=because),
        Phrase("explain.level", measure=measure, achieved=line["achieved"], target=line["target"]),
    ]
