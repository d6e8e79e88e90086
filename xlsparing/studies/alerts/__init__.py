"""The alerts study: control charts, a watch list and a removal forecast (Wijayarathne et al.)."""

from xlsparing.studies.alerts import fields, formulas, paper
from xlsparing.studies.alerts.analysis.demand import HEADINGS
from xlsparing.studies.alerts.example import example
from xlsparing.studies.alerts.inputs.component_attributes import find_assumed_units
from xlsparing.studies.alerts.inputs.life_tables import for_template
from xlsparing.studies.alerts.scenarios import COMPARISON
from xlsparing.studies.alerts.solve import solve
from xlsparing.studies.framework.settings import CAPTION
from xlsparing.studies.framework.study import Study

STUDY = Study(
    name="alerts",
    title="Component alerts",
    question="Which installed units are near removal, and will there be spares for them?",
    steps=(
        "On the Removals sheet, list your removals, in place of any example rows.",
        "List the units now flying on Installed, spares on Components, and flying on Plan.",
        "Press Check alerts for the month's reliability report, and the units to watch.",
    ),
    button="Check alerts",
    settings=(*fields.SETTINGS, *CAPTION),
    tables=fields.TABLES,
    example=example,
    solve=solve,
    paper=paper.reports,
    comparison=COMPARISON,
    headlines=formulas.HEADLINES,
    calculated={"removals": formulas.COLUMNS},
    for_template=for_template,
    assumed_units=find_assumed_units,
    parts_table=("demand", HEADINGS),
)
