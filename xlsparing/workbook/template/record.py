"""The hidden sheet on which a workbook records its study, its format and its last run."""

import json
import re
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import asdict, astuple, dataclass, field

from xlsparing.checks import Check, InputError, Place
from xlsparing.tables.grid import Area, Sheet
from xlsparing.workbook.drawing.cells import reference
from xlsparing.workbook.page import Block, CellValue, Page, Patch, Style
from xlsparing.workbook.results.ownership import Fingerprint

SHEET = "xlsparing"
FORMAT = 1
RUN_CELL = Area(2, 1)
FITS_CELL = Area(0, 2)
SHOWS_ALL_CELL, _SHOWS_ALL = Area(1, 2), "all sheets shown"
BLANK = 3  # a column that is kept empty, for formulas to read in place of one that a table lacks
FIRST_FREE_COLUMN = 4


@dataclass(frozen=True)
class TableFit:
    """What a table's formats and live columns were last made for.

    `headings` has a checksum for each heading from column A, and `reading` one for their meaning.
    """

    sheet: str
    top: int
    height: int
    headings: list[int]
    live: list[int]
    reading: int

    def styled(self, now: "TableFit") -> set[int]:
        """The columns that still have the formats which were given to their headings."""
        if (self.sheet, self.top) != (now.sheet, now.top):
            return set()
        # Inserting or deleting a column moves its neighbours with their formats.
        moved = _is_subsequence(self.headings, now.headings) or _is_subsequence(
            now.headings, self.headings
        )
        return {
            column
            for column, heading in enumerate(now.headings)
            if heading in (self.headings if moved else self.headings[column : column + 1])
        }


@dataclass(frozen=True)
class Record:
    """`run` tells one run from another; `owned` has each result sheet as that run left it."""

    study: str
    run: str = ""
    owned: Mapping[str, Fingerprint] = field(default_factory=dict)
    fits: Mapping[str, TableFit] = field(default_factory=dict)  # by table
    figures: Mapping[str, str] = field(default_factory=dict)  # the headline labels, by name
    hidden: Sequence[str] = ()  # by an earlier run, so that one which is shown again stays shown
    shows_all: bool = False  # the planner has asked for every sheet, so no run hides one


def draw(record: Record) -> Page:
    """The record's sheet: a key, a value and a detail in each row."""
    rows: list[list[CellValue]] = [
        ["study", record.study, _fits_as_text(record.fits)],
        ["format", FORMAT, _SHOWS_ALL if record.shows_all else None],
        ["run", record.run or None, None],
    ]
    rows += [["sheet", name, json.dumps(asdict(mark))] for name, mark in record.owned.items()]
    rows += [["figure", name, label] for name, label in record.figures.items()]
    rows += [["hidden", name, None] for name in record.hidden]
    return Page(SHEET, [Block(Area(0, 0, len(rows), 3), rows, Style())], hidden=True)


def with_fits(fits: Mapping[str, TableFit]) -> Patch:
    """The change that records these fits, and leaves the rest of the record as it is."""
    return Patch(SHEET, [Block(FITS_CELL, [[_fits_as_text(fits)]], Style())])


def showing_all() -> Patch:
    """The change that records the planner's wish to see every sheet."""
    return Patch(SHEET, [Block(SHOWS_ALL_CELL, [[_SHOWS_ALL]], Style())])


def blank_cells() -> str:
    """A reference to a cell that is always empty. As a range, it reaches our functions as blank."""
    cell = Area(0, BLANK)
    return f"{reference(SHEET, cell)}:{cell.a1(absolute=True)}"


def find(sheets: Sequence[Sheet]) -> Record | None:
    """A workbook's record, or None if it is a planner's own file."""
    sheet = next((sheet for sheet in sheets if is_record(sheet)), None)
    if sheet is None:
        return None
    rows = [[*row, None][:3] for row in sheet.cells[:1000, :3].tolist()]
    values = {key: value for key, value, _ in rows}
    _check_format(values["format"])
    owned = {
        str(name): mark
        for key, name, detail in rows
        if key == "sheet" and (mark := _fingerprint(detail))
    }
    figures = {
        str(name): str(label)
        for key, name, label in rows
        if key == "figure" and re.fullmatch("result_[a-z0-9_]+", str(name))
    }
    run = str(values.get("run") or "")
    hidden = [str(name) for key, name, _ in rows if key == "hidden"]
    fits, shows_all = _parse_fits(rows[0][2]), rows[1][2] == _SHOWS_ALL
    return Record(str(values["study"]), run, owned, fits, figures, hidden, shows_all)


def is_record(sheet: Sheet) -> bool:
    """Whether this is our hidden sheet, and not a planner's of the same name."""
    keys = sheet.cells[:2, :1].ravel().tolist()
    return sheet.name.lower() == SHEET and keys == ["study", "format"] and sheet.cells.shape[1] > 1


def _check_format(version: object) -> None:
    if version == FORMAT:
        return
    place = Place(SHEET, "B2")
    if isinstance(version, int | float) and version > FORMAT:
        raise InputError(Check.error("workbook.newer_format", place, found=version, known=FORMAT))
    raise InputError(
        Check.error("workbook.unknown_format", place, found=str(version), known=FORMAT)
    )


def _fingerprint(detail: object) -> Fingerprint | None:
    """A damaged entry owns nothing, so its sheet is treated as the planner's and left alone."""
    try:
        entry = json.loads(str(detail))
        return Fingerprint(entry["text"], entry["numbers"], [Area(*a) for a in entry["live"]])
    except (ValueError, KeyError, TypeError):
        return None


def checksum(value: object) -> int:
    """A short stand-in for a value, so that the record holds none of a planner's words."""
    return zlib.crc32(ascii(value).encode()) % 1_000_000 if value else 0


def _fits_as_text(fits: Mapping[str, TableFit]) -> str | None:
    """The fits by table, as one cell's text."""
    text = json.dumps({name: astuple(fit) for name, fit in fits.items()}, separators=(",", ":"))
    return text if fits else None


def _parse_fits(cell: object) -> dict[str, TableFit]:
    """A missing or damaged entry means only that the next run fits the tables afresh."""
    try:
        return {name: TableFit(*values) for name, values in json.loads(str(cell)).items()}
    except (ValueError, TypeError, AttributeError):
        return {}


def _is_subsequence(some: Sequence[int], more: Sequence[int]) -> bool:
    rest = iter(more)
    return all(each in rest for each in some)
