"""The parts list and the settings that the protection study reads."""

from dataclasses import replace

from xlsparing.models.single_site.scrap import ALLOWANCE, CONVOLUTION, SUMMED_MEANS
from xlsparing.studies.framework.settings import CURRENCY
from xlsparing.studies.stock import fleet
from xlsparing.studies.stock.demand.pipelines import DEMAND_SETTINGS
from xlsparing.studies.stock.parts import fields
from xlsparing.studies.stock.parts.essentiality import CLASSES
from xlsparing.tables.bounds import POSITIVE, TARGET, Bounds
from xlsparing.tables.fields import Field, TableSpec

REPAIRABLE = Field(
    "repairable",
    "Repairable",
    "text",
    "Yes or no. It is only checked against the repair time, which decides.",
    ("reparable", "is repairable"),
)
PART_TARGET = Field(
    "target",
    "Target",
    "share",
    hint="This part's own target, such as 98%. Leave it blank to use the settings.",
    synonyms=("protection level", "protection", "service level", "fill rate", "confidence level"),
    bounds=TARGET,
    is_target=True,
)

PARTS = TableSpec(
    "parts",
    "Parts",
    fields.parts_columns(
        [
            replace(fields.REPAIR_TIME, heading="Repair time (months)"),
            replace(
                fields.LEAD_TIME,
                heading="Lead time (months)",
                hint="Time until a new order arrives. If filled in, it replaces the period to "
                "support.",
            ),
            REPAIRABLE,
            *fields.OWNED,
            *fields.ESSENTIALITY,
            PART_TARGET,
            fields.PRESENT_MIN,
            fields.PRESENT_MAX,
            *fields.OVERRIDES,
            fields.SHELF_LIFE,
            fields.RECOMMENDED,
        ]
    ),
    description="One row a part. It needs an MTBR, a demand rate, a pipeline, or a demand history "
    "of one column a period.",
    one_of=(("mtbr",), ("demand_rate",), ("pipeline",), ("history",)),
    key=("part",),
    with_history=True,
)

SETTINGS = (
    *fleet.SETTINGS,
    Field(
        "months",
        "Period to support",
        hint="Months until the next order arrives, for parts with no lead time of their own.",
        bounds=POSITIVE,
        unit="months",
    ),
    Field(
        "target",
        "Target",
        "share",
        hint="The chance of having a spare when needed. A part's own target, or its class's, "
        "comes first.",
        default=0.95,
        bounds=TARGET,
        is_target=True,
    ),
    *(
        Field(
            setting,
            f"Target for {name} parts",
            "share",
            hint=f"For essentiality {code} or {name}. Leave it blank to use the target above.",
            bounds=TARGET,
            is_target=True,
        )
        for setting, code, name in CLASSES
    ),
    CURRENCY,
    Field(
        "approach",
        "Approach to scrap",
        hint="1 adds an allowance for scrap. 2 adds the mean scrapped to the mean in repair. "
        "3 convolves the two, and agrees with 2.",
        default=SUMMED_MEANS,
        bounds=Bounds(ALLOWANCE, CONVOLUTION, whole=True),
        advanced=True,
    ),
    Field(
        "scrap_in_repair",
        "Count scrap during repair",
        "flag",
        hint="Also apply the scrap rate to the units in repair, as in the paper's Note 2.",
        default=False,
        advanced=True,
    ),
    Field(
        "min_annual_demand",
        "Minimum annual demand",
        hint="Parts with fewer removals than this are left unstocked. 0 stocks every part.",
        default=0,
        unit="removals a year",
        advanced=True,
    ),
    *DEMAND_SETTINGS,
)
