"""A page of a new workbook, with its validation, buttons and table."""

from dataclasses import dataclass, field

from xlsparing.tables.fields import Field
from xlsparing.tables.grid import Area, Mark
from xlsparing.workbook.page import Block, Page


@dataclass(frozen=True)
class Entry:
    """Cells that take a field's values, and so get its hint and validation."""

    area: Area
    field: Field


@dataclass(frozen=True)
class Button:
    """A form button that covers `area`. The workbook names that area `<macro>Button`."""

    area: Area
    caption: str
    macro: str


@dataclass(frozen=True)
class Form:
    """A page with what only a new workbook is given. `table` includes its headings."""

    page: Page
    entries: list[Entry] = field(default_factory=list)
    buttons: list[Button] = field(default_factory=list)
    table: Area | None = None
    # Our own heading for each of its columns, by which those are known whatever the sheet shows.
    columns: list[str] = field(default_factory=list)
    # Blocks of the page, each with the formula that fills it.
    arrays: list[tuple[Block, str]] = field(default_factory=list)
    marks: list[tuple[Area, Mark]] = field(default_factory=list)
