"""The most fleet availability for a budget (Ayed et al. 2008)."""

from functools import partial

from xlsparing.studies.availability import paper
from xlsparing.studies.availability.example import example
from xlsparing.studies.framework.settings import CAPTION
from xlsparing.studies.framework.study import Study
from xlsparing.studies.stock import simulation
from xlsparing.studies.stock.allocation import fields, formulas
from xlsparing.studies.stock.allocation.read import find_assumed_units, for_template
from xlsparing.studies.stock.allocation.solve import solve
from xlsparing.studies.stock.plan.goal import TARGET_AVAILABILITY
from xlsparing.studies.stock.scenarios import stock_comparison
from xlsparing.studies.stock.templates import PARTS_LIST, SHARED_TABLES

STUDY: Study = Study(
    name="availability",
    title="Spares for fleet availability",
    question="Which spares give the most aircraft availability for the money?",
    steps=(
        "On the Parts sheet, replace the example with your own parts.",
        "Below, describe the fleet, and enter a budget or a target availability.",
        "Press Optimize. The buy list and its curve appear on new sheets.",
    ),
    button="Optimize",
    settings=(
        *fields.settings(TARGET_AVAILABILITY, fields.TARGET_GO, *fields.MONEY_AND_READINESS),
        *CAPTION,
    ),
    tables=(fields.FLEET_PARTS, *SHARED_TABLES),
    example=example,
    solve=partial(solve, "availability"),
    paper=lambda: paper.reports(STUDY),
    comparison=stock_comparison(),
    headlines=(*formulas.AVAILABILITY, *formulas.GROUNDING, *formulas.VALUE),
    calculated={"parts": formulas.COLUMNS},
    alternatives=fields.GOALS,
    for_template=for_template,
    assumed_units=find_assumed_units,
    parts_list=PARTS_LIST,
    live_plan=formulas.AVAILABILITY_PLAN,
    simulation=simulation.SETTINGS,
)
