"""The template's live headlines. A network's pipelines depend on each other, so need the button."""

from xlsparing.studies.framework.report import ONE_PLACE, WHOLE
from xlsparing.studies.framework.study import Calculated

HEADLINES = (
    Calculated("fleet", "Aircraft at the bases", "SUM(bases.aircraft)", WHOLE),
    Calculated("fleet", "Sites on the list", "COUNTA(bases.site)", WHOLE),
    Calculated("removals", "Total demand rate", "SUM(parts.demand_rate)", ONE_PLACE),
    Calculated("removals", "Rows of parts", "COUNTA(parts.part)", WHOLE),
    Calculated("on_hand", "Spares on hand", "SUM(parts.stock)", WHOLE),
)
