"""The template's live columns and headlines. A new Min and Max need the button."""

from xlsparing.studies.framework.report import WHOLE
from xlsparing.studies.framework.study import Calculated
from xlsparing.studies.stock.templates import CONVERTED

COLUMNS = (Calculated("value", "Stock value", "stock * price", WHOLE),)
HEADLINES = (
    Calculated("parts", "Parts on the list", "COUNTA(parts.part)", WHOLE),
    Calculated(
        "value",
        "Value of the stock on hand",
        "SUMPRODUCT(parts.stock, parts.price)",
        WHOLE,
        unless=CONVERTED,
    ),
    Calculated(
        "at_max",
        "Value at the present Max",
        "SUMPRODUCT(parts.present_max, parts.price)",
        WHOLE,
        unless=CONVERTED,
    ),
)
