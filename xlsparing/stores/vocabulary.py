"""The columns that several studies read, under the names that the trade gives them.

Case, spacing and punctuation do not count in a synonym, and neither do the usual abbreviations
(see `jargon`), so "part number" also finds "Part No." and "PART_NBR". The export names are those
that any stores system might use. A vendor's own are in `vendors/`, each under the export name that
it means, which is why a few synonyms are export names as well.
"""

import numpy as np
from numpy.typing import NDArray

from xlsparing.tables.bounds import COUNT, POSITIVE, POSITIVE_COUNT, SHARE
from xlsparing.tables.fields import Conversion, Field


def names(listed: str) -> tuple[str, ...]:
    """Names that are written with commas between them."""
    return tuple(name.strip() for name in listed.split(","))


def _mean_time(rate_per_thousand_hours: NDArray[np.float64]) -> NDArray[np.float64]:
    with np.errstate(divide="ignore", over="ignore"):
        return 1000 / rate_per_thousand_hours


def _complement(share: NDArray[np.float64]) -> NDArray[np.float64]:
    # Rounded so that 1 - 0.86 is the 0.14 that the planner would have typed.
    return np.round(1 - share, 15)


def _same(rate: NDArray[np.float64]) -> NDArray[np.float64]:
    return rate


FAILURE_RATES = names(
    "failure rate, failures, removal rate, removals, unscheduled removals, hazard rate, lambda, λ, "
    "FR, Ausfallrate"
)
PER_THOUSAND_HOURS = "per 1000 hours"  # the unit that a mapping gives to one unit's failure rate
PER_THOUSAND = "per thousand"  # the same for a share
_AS_MEAN_TIME = "a rate per 1,000 hours, so the mean time is 1,000 divided by it"

PART = Field(
    "part",
    "Part",
    "text",
    hint="The part number or name. It is kept exactly as typed.",
    synonyms=names(
        "part number, P/N, PNR, part id, part code, part ref, item, item number, item id, "
        "item code, item ref, item ref number, material, material number, NSN, NIIN, SKU, "
        "stock number, stock code, LRU, component, component number, spare, spare part"
    ),
    export_names=names(
        "material code, material id, "
        "SKU number, SKU id, SKU code, spare part number, spare part id, spare part code, "
        "spare id, inventory id, stock item, product number, product code, product id, "
        "article number, article code, article, Artikelnummer, Artikelnr, Artikel, Teilenummer, "
        "Sachnummer, product, row labels"
    ),
    required=True,
    is_subject=True,
)
DESCRIPTION = Field(
    "description",
    "Description",
    "text",
    hint="What the part is called. It is only shown beside the results.",
    synonyms=names(
        "part description, item description, material description, name, part name, item name, "
        "component name, nomenclature, noun, designation"
    ),
    export_names=names("short text, material text, PN description, product name, Bezeichnung"),
    only_shown=True,
)
SERIAL = Field(
    "serial",
    "Serial",
    "text",
    hint="The unit's serial number. It is kept exactly as typed.",
    synonyms=names("serial number, S/N, SER, ser number, part serial number, unit serial number"),
    is_code=True,
)
PRICE = Field(
    "price",
    "Price",
    "money",
    hint="The price of one unit.",
    synonyms=names(
        "unit price, cost, unit cost, price each, cost each, price per unit, cost per unit, "
        "part price, part cost, item price, item cost, purchase price, list price, "
        "catalogue price, standard price, standard cost, UNP"
    ),
    export_names=names(
        "net price, cost price, moving average price, average cost, average price, "
        "average unit cost, average unit price, standard price, last cost, last price, "
        "last purchase price, purchase cost, Einzelpreis, Stückpreis, prices"
    ),
)
CURRENCY = Field(
    "currency",
    "Currency",
    "text",
    hint="The currency of this row's price, such as EUR. Blank is that of the Currency setting.",
    synonyms=names("currency code, price currency, curr, cur, ccy, Währung"),
)
STOCK = Field(
    "stock",
    "Stock",
    hint="Spares already owned, as a whole number.",
    synonyms=names(
        "on hand, stock on hand, quantity on hand, on hand quantity, SOH, QOH, in stock, "
        "current stock, initial stock, existing stock, stock level, stock quantity, inventory, "
        "owned, spares owned, spares held"
    ),
    export_names=names(
        "current balance, total stock, Gesamtbestand, Bestand, "
        "Lagerbestand, quantity in stock, units in stock, stock balance, closing stock, "
        "inventory on hand, serviceable quantity, serviceable stock, quantity serviceable, "
        "quantity available, available quantity, available stock, available balance"
    ),
    adds_up=True,
    default=0,
    bounds=COUNT,
)
QPA = Field(
    "qpa",
    "QPA",
    hint="How many are fitted to one aircraft.",
    synonyms=names(
        "quantity per aircraft, quantity per A/C, quantity per application, "
        "quantity per assembly, units per aircraft, number per aircraft, UPA, QPAC, "
        "installed quantity, quantity installed, quantity fitted, fitted per aircraft, "
        "fitted per A/C, installed per aircraft"
    ),
    default=1,
    bounds=POSITIVE_COUNT,
)
MTBR = Field(
    "mtbr",
    "MTBR",
    "hours",
    hint="Mean flying hours between removals of one unit, such as 2,500.",
    synonyms=names(
        "MTBUR, MTBF, MTBD, mean time between removals, mean time between unscheduled removals, "
        "mean time between failures, mean time between demands"
    ),
    bounds=POSITIVE,
    conversions=(
        Conversion(
            names(
                "URR, unscheduled removal rate, URR per 1000 hours, removals per 1000 hours, "
                "removal rate per 1000 hours, unscheduled removals per 1000 hours, "
                "unscheduled removal rate per 1000 hours"
            ),
            _mean_time,
            _AS_MEAN_TIME,
        ),
        Conversion(FAILURE_RATES, _mean_time, f"one unit's {_AS_MEAN_TIME[2:]}", ("hour",)),
    ),
)
NRTS = Field(
    "nrts",
    "NRTS",
    "share",
    hint="The share of removals that cannot be repaired at the base, such as 20%.",
    synonyms=names(
        "NRTS rate, not repairable this station, not reparable this station, depot share, "
        "share sent to depot"
    ),
    bounds=SHARE,
    conversions=(
        Conversion(
            names(
                "RTS, RTS rate, repairable this station, reparable this station, "
                "base repair share, base repair fraction, base repair probability"
            ),
            _complement,
            "the share repaired at the base, so NRTS is 100% less it",
        ),
    ),
)
LEAD_TIME = Field(
    "lead_time",
    "Lead time",
    "duration",
    hint="Time from a removal until its replacement is on the shelf. Name the unit in the heading.",
    synonyms=names(
        "TAT, turnaround time, turnaround, repair TAT, repair turnaround time, LT, LTM, "
        "resupply time, replenishment time, replenishment lead time, procurement lead time, "
        "purchase lead time, repair lead time, lead"
    ),
    export_names=names(
        "delivery time, deliv time, del time, Lieferzeit, Wiederbeschaffungszeit, "
        "delivery lead time, supplier lead time, vendor lead time, order lead time, "
        "average lead time, total lead time, delivery days, average TAT, shop TAT, "
        "average shop TAT, average repair TAT, vendor TAT, average turnaround time"
    ),
)
DEMAND_RATE = Field(
    "demand_rate",
    "Demand rate",
    "rate",
    hint="Demands for the whole fleet in a period. Name the period in the heading.",
    synonyms=names(
        "demand, demands, mean demand, average demand, expected demand, usage, usage rate, "
        "average usage, consumption, consumption rate, daily demand rate, DDR"
    ),
    export_names=names("average consumption, Verbrauch"),
    conversions=(
        Conversion(
            FAILURE_RATES,
            _same,
            "for the whole fleet",
            ("day", "week", "month", "quarter", "year"),
            "If it is the rate of one installed unit, multiply it by the number installed.",
        ),
    ),
    adds_up=True,
)
SCRAP_RATE = Field(
    "scrap_rate",
    "Scrap rate",
    "share",
    hint="The share of removed units that cannot be repaired, such as 10%.",
    synonyms=names("SCR, scrap, scrap share, condemnation rate, condemnation, BER rate"),
    bounds=SHARE,
)
ESSENTIALITY = Field(
    "essentiality",
    "Essentiality",
    "text",
    hint="1 for no-go, 2 for go-if, 3 for go.",
    synonyms=names("ESS, ESS code, essentiality code, essentiality class, criticality"),
)
TBO = Field(
    "tbo",
    "TBO",
    "hours",
    hint="Flying hours between scheduled overhauls. Leave it blank for an on-condition part.",
    synonyms=names("time between overhauls, time between overhaul, overhaul interval"),
    bounds=POSITIVE,
)
