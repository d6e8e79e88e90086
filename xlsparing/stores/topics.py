"""What a heading that names no field is about, as far as its words show."""

import re
from functools import cache
from typing import Literal, NamedTuple

from xlsparing.stores.vendors import Vendors, known_vendors
from xlsparing.stores.vendors.loading import WordKind
from xlsparing.stores.vendors.terms import as_pattern, spaced
from xlsparing.tables.fields import Field
from xlsparing.tables.headings.likeness import closest_field
from xlsparing.tables.headings.units import units_of
from xlsparing.tables.headings.words import key
from xlsparing.tables.locating.candidate_table import CandidateTable

# "reference" is kept for the planner's own use, and "label" is a code that may mean anything.
Topic = Literal["price", "time", "demand", "quantity", "factor", "reference", "label", "unknown"]


class WordList(NamedTuple):
    """Words to look for in a heading, with those that the vendors' files list as `kind`."""

    listing: str
    kind: WordKind | None


def any_of(listing: str, kind: WordKind | None = None) -> WordList:
    """Whole words or runs of them, with commas between, and the vendors' words of this `kind`.

    Each is a regular expression, in which a * stands for the rest of a word, as German needs.
    """
    return WordList(listing, kind)


@cache
def _pattern(listed: WordList, vendors: Vendors) -> re.Pattern[str]:
    choices = [each.strip() for each in listed.listing.split(",")]
    if listed.kind:
        choices += vendors.words_for(listed.kind)
    either = as_pattern("|".join(choices))
    return re.compile(rf"\b({either})\b")


PLACES = any_of(
    "location*, loc, bin*, shelf, rack, batch*, lot, lotno, plant, warehouse*, whse, whs, wh, "
    "store, stores, storeroom, stockroom, storage, site*, station, depot, base, branch, serial*, "
    "sn, s n, lager, lagerort, lagerplatz",
    "place",
)
BALANCE = any_of("^balance$", "balance")
UNITS_OF_MEASURE = any_of(
    "^units?$, uom, u o m, u m, um, measure, unit of, issue ?unit, order ?unit, base unit, "
    "*mengeneinheit, einheit",
    "unit_of_measure",
)
# These make a heading harmless whatever else it says: a stock value is not stock, or a price.
_SET_ASIDE = any_of(
    "value*, val, wert*, *wert, amount, amt, betrag*, extended, ext, "
    "line cost, total cost, total price, weight, shelf life, warranty, safety, sicherheits*, eoq, "
    "reorder, re order, min* order, "
    "since new, since overhaul, tsn, csn, tsi, csi, tso, cso, tsr, csr, date*, *date, "
    "*datum, time of, timestamp, *uhrzeit, cent(er|re), costcenter, control, special stock, "
    "sonderbest*, selling, sales price, retail, holding, since last, after, before, running, "
    "order unit, conversion",
    "harmless",
)
_SUMMARY = any_of("total, sum, average, avg, mean, ytd, std, stdev, deviation, variance, cv, adi")
_HELD = any_of(
    "owned, held, holdings, inventory, spares, float, pool, avail*, serviceable, soh, qoh, oh"
)
_WHOLE = any_of("total, float, owned, pool, overall, gross, position")
_POLICY = any_of("min, max, minimum, maximum, mindest*", "policy")
_TOPICS: tuple[tuple[Topic, WordList], ...] = (
    ("price", any_of("price*, *price, *cost, costs, *preis, prijs", "price")),
    (
        "demand",
        any_of(
            "demand*, usage, consum*, *verbrauch, bedarf, forecast*, failures, failure rate, "
            "removals, removal rate, issues, issued, lambda, mtb*, mttf, mcb*",
            "demand",
        ),
    ),
    (
        "time",
        any_of(
            "lead, leadtime, lt, tat, turnaround, time, duration, delay, days?, weeks?, months?, "
            "hours?, hrs, fh, cycles?, age, *zeit, levertijd",
            "time",
        ),
    ),
    (
        "quantity",
        any_of(
            "qty*, *qty, quantit*, count, units, pcs, pieces, number of, no of, stock, "
            "balance, on hand, *menge*, *bestand, reserved, allocated, blocked, gesperrt, transit, "
            "insp*, qualit*, quarantine*, unserviceable, restricted, consign*, due, on order, "
            "backorder*, in repair, returns, returned, retouren, installed, fitted, freq*",
            "quantity",
        ),
    ),
    ("factor", any_of("factor, multiplier, rate, ratio, share, percent, pct, yield, pack, per")),
)
_REFERENCE = any_of(
    "ata, chapter, supplier*, vendor*, lieferant*, kreditor, manufacturer*, mfr, mfg, maker, oem, "
    "brand, cage, customer*, kunde, company, operator, airline, owner, buyer, planner, user*, by, "
    "technician, mechanic, depart*, dept, notes?, comments?, remarks?, text, *text, desc*, name, "
    "doc*, *beleg*, order, auftrag, po, wo, ref*, reservation, invoice, account, "
    "gl, line, row, index, seq*, rank, page, item, part*, pn, p n, material, nsn, ean, barcode, "
    "drawing, revision, model, aircraft, ac, a c, tail, reg*, msn, fleet, equipment, asset*, "
    "room, bay, truck, vehicle, badge, km, mileage, odometer, ^rec$, "
    "machine, position, pos, zone, aisle, area, region, country, system, family, abc, xyz, year, "
    "length, width, height, size, volume, colou?r, currency, wahrung, phone, "
    "reason, cause, mode, moq, mrp, valuation, unnamed",
    "reference",
)
_RATES = any_of("(fail|remov|hazard|demand)* rates?, lambda, λ, ausfallrate")
_HELD_BACK = any_of("in transit", "quantity")  # stock, however like "Transit time" it looks
_MEAN_CYCLES = any_of("m[cl]b(u?r|f|d)")
_LABEL = any_of(
    "id, ids, key, number, no, nr, num, code, class, group, category, type, level", "label"
)


def says(listed: WordList, heading: str) -> bool:
    """Whether `heading` has one of the `listed` words."""
    pattern = _pattern(listed, known_vendors())
    return bool(pattern.search(spaced(heading)) or pattern.fullmatch(key(heading)))


def is_a_rate(heading: str) -> bool:
    """Whether a heading is of a failure rate or its like, whatever the unit."""
    return says(_RATES, heading)


def is_in_cycles(heading: str) -> bool:
    """Whether a heading counts cycles or landings.

    >>> [is_in_cycles(each) for each in ("MCBUR", "MTBUR (FC)", "MTBUR")]
    [True, True, False]
    """
    return says(_MEAN_CYCLES, heading) or units_of(heading).foreign == "cycles"


def is_all_owned(heading: str) -> bool:
    """Whether a heading may count the units that are away, as well as those on the shelf."""
    return says(_WHOLE, heading)


def topic_of(heading: str) -> Topic:
    """What a heading is about.

    >>> [topic_of(each) for each in ("Vendor price", "Stock value", "ATA", "Status code", "Xq")]
    ['price', 'reference', 'reference', 'label', 'unknown']
    """
    if says(_SET_ASIDE, heading):
        return "reference"
    topic = next((topic for topic, listed in _TOPICS if says(listed, heading)), None)
    if topic is None and says(_SUMMARY, heading) and says(_HELD, heading):
        return "quantity"
    if says(_SUMMARY, heading) and topic in (None, "demand"):
        return "reference"
    if topic in (None, "quantity") and says(_POLICY, heading):
        return "label"
    if topic:
        return topic
    if any(says(listed, heading) for listed in (_REFERENCE, PLACES, UNITS_OF_MEASURE)):
        return "reference"
    if units_of(heading).currency:
        return "price"
    return "label" if says(_LABEL, heading) else "unknown"


def resembled(candidate: CandidateTable, heading: str) -> Field | None:
    """The absent field of `candidate` whose name `heading` misspells, or has among its words."""
    fields = [f for f in candidate.spec.fields if f.kind != "hours" or not is_in_cycles(heading)]
    if says(_HELD_BACK, heading):
        fields = [field for field in fields if field.kind != "duration"]
    if "price" not in candidate.columns:
        fields = [field for field in fields if field.name != "currency"]
    closest = closest_field(fields, heading)
    return closest if closest and closest.name not in candidate.columns else None
