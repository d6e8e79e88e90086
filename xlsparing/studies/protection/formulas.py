"""The template's live columns and headlines. For a part with an MTBR they equal the button's."""

from xlsparing.studies.framework.report import PERCENT, TWO_PLACES, WHOLE
from xlsparing.studies.framework.study import BLANK_WITH_FLYING, Calculated
from xlsparing.studies.stock.parts.essentiality import CLASSES
from xlsparing.studies.stock.templates import CONVERTED, OWNED, POOLED_OR_CLASSED, subsets


def _by_class() -> list[str]:
    """The class's target. Where the class takes more than its plain name to tell, it is blank."""
    formula, members = "settings.target", []
    for setting, code, name in reversed(CLASSES):
        member = f'essentiality == "{name}", essentiality == "{code}", essentiality == {code}'
        formula = f'IF(AND(settings.{setting} != "", OR({member})), settings.{setting}, {formula})'
        members.append(member)
    unused = ", ".join(f'settings.{setting} == ""' for setting, _, _ in CLASSES)
    blanks = (", ".join(('essentiality == ""', *others)) for others in subsets(_DEFERRALS))
    return [
        f'IF(OR(AND({blank}), AND({unused}), {", ".join(members)}), {formula}, "")'
        for blank in blanks
    ]


_DEFERRALS = ('mel_category == ""', "grace_days == 0")
_FLEET = "mtbr, qpa, aircraft"
_REPAIR = "repair_time_in.months"
_PERIOD = 'IF(lead_time == "", months, lead_time_in.months)'
_NOTE_2 = f'IF(OR(scrap_in_repair == "yes", scrap_in_repair == True), {_REPAIR}, 0)'
_HORIZON = f"IF(repair_time > 0, {_REPAIR} + scrap_rate * ({_PERIOD} + {_NOTE_2}), {_PERIOD})"
_REMOVALS = f"REMOVALS({_FLEET}, hours_per_month * {_PERIOD})"
_TO_COVER = f"REMOVALS({_FLEET}, hours_per_month * {_HORIZON})"
_TOO_SLOW = f"REMOVALS({_FLEET}, 12 * hours_per_month) < min_annual_demand"
_SPARES = (
    f"SPARES_QTY({_FLEET}, hours_per_month, {_PERIOD} + {_NOTE_2}, aim, {_REPAIR}, "
    "scrap_rate, approach)"
)
_ACHIEVED = (
    "IF(AND(repair_time > 0, to_cover > 0), FILLRATE(to_cover, spares), "
    "PROTECTION(to_cover, spares))"
)


def _within_limits(spares: str) -> list[str]:
    """The spares for each choice of limits and overrides. A row bought in packs is not live."""
    raised = [f"MAX({spares}, minimum)", spares]
    limited = [f'MIN({each}, IF(maximum == "", 1e9, maximum))' for each in raised] + raised
    packed = [f'IF(order_multiple > 1, "", {each})' for each in limited] + limited
    return [f'IF(fixed == "", {each}, fixed)' for each in packed] + packed


def _removals() -> list[str]:
    """Only a row with a plain MTBR is live. The rest take more than a formula should hold."""
    others: tuple[str, ...] = ("COUNT(history) > 0", "vmr > 1", 'AND(nrts != "", repair_time == 0)')
    others += ('phase_out_date != ""', "lead_time_sd > 0", "shelf_life > 0")
    tests = (
        ", ".join(('mtbr == "", settings.transit_days > 0', *subset)) for subset in subsets(others)
    )
    return [BLANK_WITH_FLYING, *(f'IF(OR({test}), "", {_REMOVALS})' for test in tests)]


COLUMNS = (
    Calculated("per_period", "Mean a period", 'IFERROR(AVERAGE(history), "")', TWO_PLACES),
    *(
        Calculated("removals", "Removals", each, TWO_PLACES, unless=POOLED_OR_CLASSED)
        for each in _removals()
    ),
    Calculated("to_cover", "Demand to cover", f'IF(removals == "", "", {_TO_COVER})', TWO_PLACES),
    Calculated("measure", "Measure", 'IF(repair_time > 0, "fill rate", "protection level")'),
    *(
        Calculated("aim", "Target used", f'IF(target == "", {each}, target)', PERCENT)
        for each in _by_class()
    ),
    *(
        Calculated("spares", "Spares", f'IF(OR(to_cover == "", aim == ""), "", {each})', WHOLE)
        for each in _within_limits(f"IF({_TOO_SLOW}, 0, {_SPARES})")
    ),
    Calculated("achieved", "Achieved", f'IF(spares == "", "", {_ACHIEVED})', PERCENT),
    *OWNED,
    *(
        Calculated(
            "shortfall", "Shortfall", f'IF(spares == "", "", MAX(spares - {each}, 0))', WHOLE
        )
        for each in ("owned", "stock")
    ),
    Calculated("cost", "Cost", 'IF(OR(spares == "", price == ""), "", shortfall * price)', WHOLE),
)


def _total(name: str, heading: str, formula: str, given: str = "spares") -> Calculated:
    """A total that would leave out parts with a history, or wait for a setting, is not shown."""
    partial = "COUNT(parts.spares) < COUNTA(parts.part)"
    total = f'IF({partial}, "Run to see", IF(COUNT(parts.{given}) == 0, "", {formula}))'
    return Calculated(name, heading, total, WHOLE, unless=CONVERTED if given == "price" else ())


HEADLINES = (
    Calculated("parts", "Parts on the list", "COUNTA(parts.part)", WHOLE),
    _total("spares", "Spares to hold", "SUM(parts.spares)"),
    _total("value", "Value of the list", "SUMPRODUCT(parts.spares, parts.price)", "price"),
    _total("shortfall", "Shortfall against stock", "SUM(parts.shortfall)"),
    _total("cost", "Cost of the shortfall", "SUM(parts.cost)", "price"),
)
