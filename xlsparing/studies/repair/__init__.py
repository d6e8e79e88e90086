"""How fast to repair, for each number of units down (Metwally 1985)."""

from xlsparing.studies.framework.settings import CAPTION
from xlsparing.studies.framework.study import Study
from xlsparing.studies.repair import fields, formulas, paper
from xlsparing.studies.repair.example import example
from xlsparing.studies.repair.read import find_assumed_units
from xlsparing.studies.repair.scenarios import COMPARISON
from xlsparing.studies.repair.solve import solve

STUDY = Study(
    name="repair",
    title="Repair policy",
    question="With so many units down, how fast is it worth repairing them?",
    steps=(
        "On the Options sheet, list the speeds at which the shop can work, and what each costs.",
        "Below, describe the fleet, its failures and the cost of downtime. The States and "
        "Observed sheets are optional.",
        "Press the button. The Results sheet gives the cheapest policy and what it saves.",
    ),
    button="Find the best policy",
    settings=(*fields.SETTINGS, *CAPTION),
    tables=(fields.OPTIONS, fields.BY_STATE, fields.INTERVALS),
    example=example,
    solve=solve,
    paper=paper.reports,
    comparison=COMPARISON,
    headlines=formulas.HEADLINES,
    calculated={"options": formulas.COLUMNS},
    assumed_units=find_assumed_units,
)
