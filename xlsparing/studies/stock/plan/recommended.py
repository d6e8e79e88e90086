"""The maker's recommended stock beside a plan: what it costs and gives, and where they differ."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from xlsparing.checks import Phrase
from xlsparing.checks.prose import percent
from xlsparing.models.arrays import Floats
from xlsparing.studies.framework.report import WHOLE, Listing, Series
from xlsparing.studies.stock.parts.fields import RECOMMENDED
from xlsparing.studies.stock.plan.columns import formats, listing
from xlsparing.tables.table import Table

MAX_LINES = 10
_COLUMNS = formats(
    "part description essentiality recommended new_stock price difference",
    {
        "new_stock": ("This plan", WHOLE),
        "difference": ("This plan spends", '+#,##0;-#,##0;"–"'),
    },
)

Figures = Mapping[str, float]  # "cost", and a figure for each measure that is known


@dataclass(frozen=True, eq=False)
class Recommendation:
    """What the maker's list gives, and our best by one `measure` for its money and its result.

    Go parts add nothing to availability, so both of those keep the maker's, which cost `go_cost`.
    """

    figures: Figures
    measure: str
    lines: pd.DataFrame
    same_money: Figures | None = None
    same_result: Figures | None = None
    go_cost: float = 0.0

    @property
    def summary(self) -> dict[str, object]:
        """The summary's `recommended`."""
        others = {"same_money": self.same_money, "same_result": self.same_result}
        found = {**self.figures, **{name: each for name, each in others.items() if each}}
        return found | ({"go_cost": self.go_cost} if self.go_cost else {})

    @property
    def sentence(self) -> Phrase:
        """The comparison in words."""
        ours, theirs = self.same_money, self._shown(self.figures)
        better = ours and self._shown(ours) != theirs
        return Phrase(
            "provisioning.recommended",
            cost=self.figures["cost"],
            measure=_MEASURES[self.measure],
            result=theirs,
            same_money=Phrase("provisioning.same_money", result=self._shown(ours))
            if ours and better
            else None,
            same_result=self.same_result
            and Phrase("provisioning.same_result", cost=self.same_result["cost"]),
            go_parts=Phrase("provisioning.with_go_parts", cost=self.go_cost)
            if self.go_cost
            else None,
        )

    def marker(self, measure: str, go_cost: float) -> Series:
        """Its point on a curve of `measure`, all of whose plans spend `go_cost` on go parts."""
        cost = self.figures["cost"] - self.go_cost + go_cost
        name = "Maker's list" if cost == self.figures["cost"] else "Maker's list, go parts aside"
        return Series(name, [cost], [self.figures[measure]], "marker", "red")

    def listings(self, money: str) -> list[Listing]:
        """The lines that differ most, if any do."""
        title = "Where this plan differs most from the maker's list"
        return [listing(self.lines[:MAX_LINES], _COLUMNS, money, title)] if len(self.lines) else []

    def _shown(self, figures: Figures) -> str:
        value = figures[self.measure]
        return f"{value:,.2f}" if self.measure == "ebo" else percent(value)


_MEASURES = {
    "availability": Phrase("provisioning.an_availability"),
    "fill_rate": Phrase("provisioning.a_fill_rate"),
    "achieved": Phrase("provisioning.a_level"),
    "ebo": Phrase("provisioning.backorders"),
}


def recommended_stock(table: Table) -> Floats | None:
    """Each row's recommended stock, with a blank as none. None if the list recommends nothing."""
    name = RECOMMENDED.name
    return np.nan_to_num(table.numbers(name)) if table.has_values(name) else None


def differing_lines(parts: pd.DataFrame, theirs: Floats) -> pd.DataFrame:
    """The `parts` whose `new_stock` is not `theirs`, by the money that this moves."""
    lines = parts.filter([*_COLUMNS])
    lines = lines.assign(difference=(lines["new_stock"] - theirs) * lines["price"])
    lines = lines[lines["difference"].abs() > 0]
    return lines.sort_values(
        "difference", key=abs, ascending=False, kind="stable", ignore_index=True
    )
