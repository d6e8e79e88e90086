"""A Min and a Max for every expendable, tried against the store's own on its own past."""

from xlsparing.studies.framework.settings import CAPTION
from xlsparing.studies.framework.study import Study
from xlsparing.studies.reorder import fields, formulas, paper
from xlsparing.studies.reorder.example import example
from xlsparing.studies.reorder.read import find_assumed_units
from xlsparing.studies.reorder.scenarios import COMPARISON
from xlsparing.studies.reorder.solve import solve
from xlsparing.studies.stock.templates import PARTS_LIST, SHARED_TABLES

STUDY = Study(
    name="reorder",
    title="Min and Max for expendables",
    question="Are my Min and Max right, what do I order now, and what is surplus?",
    steps=(
        "On the Parts sheet, give each part's price, lead time, present Min and Max, and demand.",
        "Below, enter a stock value or a fill rate, or neither to keep today's stock value.",
        "Press Optimize. The new Min and Max are tried against yours on your own history.",
    ),
    button="Optimize",
    settings=(*fields.SETTINGS, *CAPTION),
    tables=(fields.PARTS, *SHARED_TABLES),
    example=example,
    solve=solve,
    paper=paper.reports,
    comparison=COMPARISON,
    headlines=formulas.HEADLINES,
    calculated={"parts": formulas.COLUMNS},
    alternatives=fields.GOALS,
    assumed_units=find_assumed_units,
    parts_list=PARTS_LIST,
)
