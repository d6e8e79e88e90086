"""The protection study: a recommended spares list, each part stocked to a target of its own."""

from xlsparing.studies.framework.settings import CAPTION
from xlsparing.studies.framework.study import Study
from xlsparing.studies.protection import paper
from xlsparing.studies.protection.example import example
from xlsparing.studies.protection.fields import PARTS, SETTINGS
from xlsparing.studies.protection.flying_plan import FLYING_PLAN
from xlsparing.studies.protection.formulas import COLUMNS, HEADLINES
from xlsparing.studies.protection.read import find_assumed_units
from xlsparing.studies.protection.scenarios import FIGURES
from xlsparing.studies.protection.solve import solve
from xlsparing.studies.stock.parts.currencies import CURRENCIES
from xlsparing.studies.stock.scenarios import stock_comparison
from xlsparing.studies.stock.templates import PARTS_LIST

STUDY = Study(
    name="protection",
    title="Recommended spares",
    question="How many spares of each part give a set chance of having one when it is needed?",
    steps=(
        "On the Parts sheet, give each part's MTBR, and its repair time if it is repairable.",
        "Below, set the fleet, its flying, the period to support and the target.",
        "Press Recommend for the spares list, the shortfall, and the cost at other targets.",
    ),
    button="Recommend",
    settings=(*SETTINGS, *CAPTION),
    tables=(PARTS, FLYING_PLAN, CURRENCIES),
    example=example,
    solve=solve,
    paper=paper.reports,
    comparison=stock_comparison(FIGURES, time_settings=["months"]),
    headlines=HEADLINES,
    calculated={"parts": COLUMNS},
    assumed_units=find_assumed_units,
    parts_list=PARTS_LIST,
)
