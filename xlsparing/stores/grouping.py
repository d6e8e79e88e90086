"""Why a list has several rows for one part: shares of its stock, or the same facts repeated."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlsparing.checks import Check, FilterRows, MapColumn, Phrase
from xlsparing.checks.remedies import MappingChange
from xlsparing.stores.history.ledger import by_part, identity
from xlsparing.stores.merging import STOCK_LOCATION, Merger
from xlsparing.stores.topics import PLACES, any_of, says, topic_of
from xlsparing.tables.headings.rivals import ChosenColumn, Region
from xlsparing.tables.history.periods import Period, period
from xlsparing.tables.keys import first_rows, owners_of, plainly_distinct
from xlsparing.tables.locating.candidate_table import Heading
from xlsparing.tables.locating.heading_cells import mapped_companions
from xlsparing.tables.values.cells import Cells, Indices, blanks, findings, placed
from xlsparing.tables.values.dates import parse_date
from xlsparing.tables.values.parsing import missing
from xlsparing.tables.values.profile import Profile, profile

# A stores system keeps these apart within one place, and all of them are stock.
_KINDS_OF_STOCK = any_of(
    "wbs, psp, pep, otp, posid, pspnr, special stock, stock type, stock segment, sobkz, "
    "sonderbest*, (stock|estoque) especial, stock special, valuation type, val type, bwtar, "
    "bewertungsart, (clase de|tipo de|type de) (valoracion|avaliacao|valorisation), "
    "sales order, sd doc*, consign*, owner*"
)
# These split a stock too, but may as well list each user of a part beside its whole stock.
_USERS = any_of("project*, projekt*, proyecto, projeto, projet")
_VALUE = any_of("value*, val, valor*, valeur, *wert, amount, importe, montant*")
_FEWEST_PARTS = 3  # whose rows must be alike in some way before that is more than chance
_MOST = 0.8  # of the parts, or of the rows


@dataclass(frozen=True, eq=False)
class _Rows:
    """The rows of a list in which some parts repeat. `owners` number the parts."""

    region: Region
    taken: Mapping[str, ChosenColumn]
    owners: Indices

    @cached_property
    def firsts(self) -> Indices:
        """For each row, the first of its part."""
        return first_rows(self.owners)

    @cached_property
    def sizes(self) -> Indices:
        """How many rows each part has."""
        return np.bincount(self.owners)

    def cells(self, column: int) -> Cells:
        """The cells of the sheet's `column`."""
        cells: Cells = self.region.candidate.sheet.cells[self.region.rows, column]
        return cells

    def seen(self, heading: Heading) -> Profile:
        """What the values under `heading` look like."""
        return profile(self.cells(heading.column)[self.region.sample])

    def differing(self, column: int) -> int:
        """How many parts have rows that differ in the sheet's `column`."""
        cells = self.cells(column)
        return len(np.unique(self.owners[cells != cells[self.firsts]]))

    @cached_property
    def amounts(self) -> list[int]:
        """The columns that would be added up."""
        added = [each.index for each in self.taken.values() if each.match.field.adds_up]
        return [*added, *self.region.candidate.periods]

    @property
    def agree_otherwise(self) -> bool:
        """Whether each part has one value in every column that is neither added up nor a price."""
        for each in self.taken.values():
            field, array = each.match.field, each.values.array
            if not (field.adds_up or field.only_shown or field.is_extra or field.kind == "money"):
                owners, given = self.owners[~missing(array)], array[~missing(array)]
                if (given != given[first_rows(np.unique(owners, return_inverse=True)[1])]).any():
                    return False
        return True


def group_rows(
    region: Region, taken: Mapping[str, ChosenColumn], used: Collection[int]
) -> tuple[Merger | None, list[Check]]:
    """How to join each part's rows, by the headings or the values that tell them apart."""
    candidate = region.candidate
    keys = [taken[f.name].values.array for f in identity(candidate.spec) if f.name in taken]
    if not by_part(candidate.spec) or not candidate.spec.key or not keys:
        return None, []
    if plainly_distinct(keys[0].tolist()):
        return None, []
    owners = owners_of(keys)
    if owners.max() + 1 == len(owners):
        return None, []
    rows = _Rows(region, taken, owners)
    unread = [each for each in candidate.headings if each.column not in used]
    mapped = mapped_companions(candidate, STOCK_LOCATION, region.overrides)
    if told := [each for each in unread if each.column in mapped]:
        return _by_places(rows, told)
    telling = [each for each in unread if rows.differing(each.column)]
    offered = [each for each in telling if not each.ignored]
    if places := [h for h in offered if says(PLACES, h.text) or says(_KINDS_OF_STOCK, h.text)]:
        merger, checks = _by_places(rows, places)
        return merger, checks + _check_twins(rows, telling, places[0])
    if not telling or missing(keys[0]).sum() > 1:
        return None, []
    return _by_values(rows, offered or telling)


def _by_places(rows: _Rows, places: Sequence[Heading]) -> tuple[Merger, list[Check]]:
    note = Check.note(
        "stores.rows_joined",
        rows.region.place(places[0].column),
        headings=[each.text for each in places],
        rows=len(rows.owners),
        parts=len(rows.sizes),
        remedy=FilterRows(places[0].text),
    )
    return Merger(rows.owners, places=tuple(each.column for each in places)), [note.beside_answer()]


def _check_twins(rows: _Rows, telling: Sequence[Heading], place: Heading) -> list[Check]:
    """Rows for one part in one place may be a line that was pasted twice.

    They are not, if several places have rows of different amounts: the export has then left out a
    column, such as the batch. Two exports in one list would repeat nearly every place.
    """
    labels = [each.column for each in telling if not _is_an_amount(rows, each)]
    whole = owners_of([rows.owners, *(rows.cells(each.column) for each in telling)])
    firsts = first_rows(whole)
    if not len(again := np.flatnonzero(firsts != np.arange(len(firsts)))):
        return []
    places = _Rows(rows.region, rows.taken, owners_of([rows.owners, *map(rows.cells, labels)]))
    unlike = max(map(places.differing, rows.amounts), default=0)
    if unlike >= _FEWEST_PARTS and not _is_a_grid(places.sizes):
        return []
    add = MapColumn(STOCK_LOCATION.name, place.text)
    likely = unlike and not (len(places.sizes) >= _FEWEST_PARTS and _is_a_grid(places.sizes))

    def describe(index: int) -> Phrase:
        return Phrase(
            "stores.same_part_and_place",
            row=int(rows.region.rows[firsts[index]]) + 1,
            proposal=[add] if likely else [],
            remedy=None if likely else add,
        )

    found = findings("error", again, describe)
    return placed(found, rows.region.candidate.sheet.name, rows.region.rows, place.column)


def _is_a_grid(sizes: Indices) -> bool:
    """Whether nearly all have the same number of rows, and several, as in a list by month."""
    return bool(np.bincount(sizes)[2:].max(initial=0) >= _MOST * len(sizes))


def _by_values(rows: _Rows, telling: Sequence[Heading]) -> tuple[Merger | None, list[Check]]:
    """Rows that differ only under headings which are not known: decide, or else ask."""
    if _repeat_one_part(rows):
        note = Check.note(
            "stores.rows_repeat_part",
            rows.region.place(telling[0].column),
            headings=[each.text for each in telling],
            rows=len(rows.owners),
            parts=len(rows.sizes),
        )
        return Merger(rows.owners, repeated=True), [note.beside_answer()]
    times = [each for each in telling if _is_a_time(rows, each)]
    labels = [each for each in telling if each not in times and not _is_an_amount(rows, each)]
    apart = {each: int(owners_of([rows.owners, rows.cells(each.column)]).max()) for each in labels}
    best = max(labels, key=apart.__getitem__, default=(times or telling)[0])
    can_add = bool(labels or times) and not best.ignored and rows.agree_otherwise
    tells_most = not times and apart.get(best, 0) + 1 >= _MOST * len(rows.owners)
    if can_add and tells_most and _share_a_stock(rows, best):
        return _by_places(rows, [best])
    add, keep = MapColumn(STOCK_LOCATION.name, best.text), FilterRows(best.text)
    latest = next(filter(None, (_latest_list(rows, each) for each in times)), None)
    proposal: list[MappingChange] = [latest] if latest else [add] if can_add else []
    question = Check.error(
        "stores.part_has_several_rows",
        rows.region.place(best.column),
        heading=best.text,
        likely=Phrase("stores.if_lists_by_date" if latest else "stores.if_a_location"),
        proposal=proposal,
        add=None if proposal else add,
        keep=Phrase("stores.to_add_them", add=add)
        if latest
        else Phrase("stores.to_keep_some", keep=keep),
    )
    # That one question is enough, so the rows are not also refused one by one.
    return Merger(rows.owners, places=(best.column,)) if can_add else None, [question]


def _repeat_one_part(rows: _Rows) -> bool:
    """Whether each part's rows are alike in all that is read, with amounts that rule out chance.

    One unit on each row, as a list of serial numbers has, is alike and must still be added up.
    """
    read = [each.index for each in rows.taken.values() if not each.match.field.only_shown]
    if any(map(rows.differing, [*read, *rows.region.candidate.periods])):
        return False
    stock = rows.taken.get("stock")
    several = np.unique(rows.firsts[rows.sizes[rows.owners] > 1])
    columns = [stock.index] if stock else rows.amounts or read[1:]
    amounts = {tuple(rows.cells(column)[row] for column in columns) for row in several[:1000]}
    return len(several) >= _FEWEST_PARTS and len(amounts - {(0,), ("0",)}) >= _FEWEST_PARTS


def _share_a_stock(rows: _Rows, label: Heading) -> bool:
    """Whether a part's rows each hold some of its stock, by their amounts or by `label`."""
    stock, several = rows.taken.get("stock"), int((rows.sizes > 1).sum())
    if not stock:
        return False
    unlike = rows.differing(stock.index)
    if says(_USERS, label.text):
        return unlike > 0
    if blanks(rows.cells(label.column)).any():  # such a row may be its part's subtotal
        return False
    serial = len(set(rows.cells(label.column).tolist())) >= _MOST * len(rows.owners)
    if serial and np.mean(stock.values.array == 1) >= _MOST:
        return several >= _FEWEST_PARTS
    return unlike >= max(_FEWEST_PARTS, several / 2) and (serial or not _is_a_grid(rows.sizes))


def _is_a_time(rows: _Rows, heading: Heading) -> bool:
    seen = rows.seen(heading)
    periods = (period(text) for text in list(seen.counts)[:50])
    named = all(isinstance(each, Period) and each.scale.unit for each in periods)
    return seen.dated or named or topic_of(heading.text) == "time"


def _is_an_amount(rows: _Rows, heading: Heading) -> bool:
    """Whether a column measures a row, as its value does, and so does not say which row it is."""
    seen = rows.seen(heading)
    if says(PLACES, heading.text) or not seen.numeric:
        return False
    measures = says(_VALUE, heading.text) or topic_of(heading.text) in (
        "price",
        "quantity",
        "demand",
    )
    return measures or not seen.whole


def _latest_list(rows: _Rows, heading: Heading) -> FilterRows | None:
    """The filter for the latest of several dated lists, if that has nearly every part once."""
    seen = profile(rows.cells(heading.column))
    moments = {text: _moment(text) for text in seen.counts}
    if not moments or None in moments.values():
        return None
    latest = max(moments, key=lambda text: moments[text] or 0)
    kept = np.bincount(rows.owners[np.array(seen.texts, dtype=object) == latest])
    whole = kept.max() == 1 and kept.sum() >= _MOST * len(rows.sizes)
    return FilterRows(heading.text, (latest,)) if whole else None


def _moment(text: str) -> int | None:
    found = period(text)
    if isinstance(found, Period):
        return found.number
    date = (parsed := parse_date(text)) and parsed.value(None)
    return date.toordinal() if date else None
