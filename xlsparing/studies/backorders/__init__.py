"""The fewest expected backorders for a budget (Tang 2017)."""

from functools import partial

from xlsparing.studies.backorders import paper
from xlsparing.studies.backorders.example import example
from xlsparing.studies.framework.settings import CAPTION
from xlsparing.studies.framework.study import Study
from xlsparing.studies.stock import simulation
from xlsparing.studies.stock.allocation import fields, formulas
from xlsparing.studies.stock.allocation.read import find_assumed_units, for_template
from xlsparing.studies.stock.allocation.solve import solve
from xlsparing.studies.stock.plan.goal import TARGET_BACKORDERS, TARGET_FILL_RATE
from xlsparing.studies.stock.scenarios import stock_comparison
from xlsparing.studies.stock.templates import PARTS_LIST, SHARED_TABLES

STUDY: Study = Study(
    name="backorders",
    title="Spares for fewest backorders",
    question="Which spares leave the fewest demands waiting for the money?",
    steps=(
        "On the Parts sheet, replace the example with your own parts.",
        "Below, enter a budget or a backorder target. To see availability, enter the aircraft.",
        "Press Optimize. The buy list and its curve appear on new sheets.",
    ),
    button="Optimize",
    settings=(*fields.settings(TARGET_BACKORDERS, TARGET_FILL_RATE), *CAPTION),
    tables=(fields.PARTS, *SHARED_TABLES),
    example=example,
    solve=partial(solve, "backorders"),
    paper=lambda: paper.reports(STUDY),
    comparison=stock_comparison(),
    headlines=(formulas.BACKORDERS, *formulas.VALUE, *formulas.AVAILABILITY),
    calculated={"parts": formulas.COLUMNS},
    alternatives=fields.GOALS_WITH_FILL_RATE,
    for_template=for_template,
    assumed_units=find_assumed_units,
    parts_list=PARTS_LIST,
    live_plan=formulas.BACKORDERS_PLAN,
    simulation=simulation.SETTINGS,
)
