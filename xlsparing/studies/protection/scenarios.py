"""The figures by which this study's scenarios are compared."""

from xlsparing.studies.framework.report import PERCENT, WHOLE, ColumnFormat

FIGURES = (
    ColumnFormat("cost", "Cost of the shortfall", WHOLE),
    ColumnFormat("spares", "Spares to hold", WHOLE),
    ColumnFormat("shortfall", "Shortfall", WHOLE),
    ColumnFormat("achieved", "Level of the list", PERCENT),
)
