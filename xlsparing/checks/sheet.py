"""Remedies as a workbook takes them: by the labels of its cells."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlsparing.checks.cells import two_cells
from xlsparing.checks.prose import listed
from xlsparing.checks.remedies import (
    ChangeSetting,
    MappingChange,
)
from xlsparing.checks.renderer import Renderer


@dataclass(frozen=True)
class SheetRenderer(Renderer):
    """Words for a sheet or a message box. `headings_on` is the sheet with the Headings list."""

    headings_on: str = ""

    def change_mapping(self, changes: Sequence[MappingChange], conjunction: str) -> str:
        """The two cells of each row of the Headings list.

        >>> from xlsparing.checks import MapColumn
        >>> SheetRenderer("Start").change_mapping([MapColumn("price", "Net")], "and")
        'map "price" to "Net" under Headings on Start'
        """
        where = f" under Headings on {self.headings_on}" if self.headings_on else ""
        return f"map {listed([two_cells(each) for each in changes], conjunction)}{where}"

    def change_setting(self, change: ChangeSetting) -> str:
        """The setting by its label."""
        return f"set {change.label} to {change.value}"


class ReportRenderer(SheetRenderer):
    """Words for a page that is passed on, whose reader has no cells to look at."""

    def money(self, amount: float) -> str:
        """With no cents from a thousand up."""
        return super().money(round(amount) if abs(amount) >= 1000 else amount)

    def fill_setting(self, change: ChangeSetting) -> str:
        """As if it had no cell."""
        return self.change_setting(change)

    def change_setting(self, change: ChangeSetting) -> str:
        """A placeholder would mean nothing there."""
        if change.is_placeholder:
            return f"fill in the {change.label} setting"
        return super().change_setting(change)


SHEET_RENDERER = SheetRenderer()
