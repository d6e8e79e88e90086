"""What the names in a template's formulas stand for, and which formulas can be written."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from xlsparing.studies.framework.study import NOT_LIVE, Calculated, TimeFormulas
from xlsparing.tables.grid import Cell
from xlsparing.workbook.live.forecast_sheet import LiveForecast
from xlsparing.workbook.live.translation import Term, cells_of, names_in, translate


@dataclass(frozen=True)
class Scope:
    """Names and their cells. A formula gives "" while its row or one of its `needed` is blank."""

    terms: dict[str, Term] = field(default_factory=dict)
    needed: set[str] = field(default_factory=set)
    row_key: str = ""
    keys: dict[str, str] = field(default_factory=dict)  # by table, the name of its key column
    live: set[str] = field(default_factory=set)  # the whole columns that are formulas
    forecast: LiveForecast = field(default_factory=LiveForecast)
    time_formulas: TimeFormulas | None = None

    def add(self, name: str, term: Term, default: Cell = None) -> None:
        """Add a name. A blank cell is 0 to a spreadsheet, so any other default is spelt out."""
        if isinstance(default, int | float) and not isinstance(default, bool) and default:
            term = translate(f'IF(cell == "", {default!r}, cell)', {"cell": term})
        self.terms[name] = term
        self.needed.discard(name)

    def within_row(self, key: str) -> "Scope":
        """A scope for a table's own formulas, in which a row is blank if its `key` is."""
        terms = {**self.terms, NOT_LIVE: Term('""', cells_of([[""]]))}
        return Scope(terms, {*self.needed, NOT_LIVE}, key, time_formulas=self.time_formulas)

    def resolve(self, declared: Sequence[Calculated]) -> Iterator[tuple[Calculated, Term]]:
        """For each name, the formula made of those alternatives that have all they read.

        This is lazy: a name that is added meanwhile serves the formulas after it.
        """
        for name in dict.fromkeys(each.name for each in declared):
            if any(self.terms.keys() & set(each.unless) for each in declared if each.name == name):
                continue
            by_condition: dict[str, Calculated] = {}
            for each in declared:
                if each.name == name and self._can_write(each):
                    by_condition.setdefault(each.when, each)
            usable = list(by_condition.values())
            if not usable:
                continue
            formula = self._row_by_row(usable, self.row_key)
            yield usable[0], translate(formula, self.terms)
            if self.needed.intersection(names_in(formula)):
                self.needed.add(name)

    def _can_write(self, calculated: Calculated) -> bool:
        read = (*names_in(calculated.formula), *names_in(calculated.when or "0"))
        return set(read) <= set(self.terms)

    def _row_by_row(self, usable: Sequence[Calculated], key: str = "") -> str:
        first, *rest = usable
        needs = [name for name in names_in(first.formula) if name in self.needed]
        if not (first.when and rest):
            return _unless_blank([key, *needs], first.formula)
        either = (
            f"IF({first.when}, {_unless_blank(needs, first.formula)}, {self._row_by_row(rest)})"
        )
        return _unless_blank([key], either)


def _unless_blank(names: Sequence[str], formula: str) -> str:
    tests = [f'{name} == ""' for name in names if name]
    blank = f"OR({', '.join(tests)})" if len(tests) > 1 else "".join(tests)
    return f'IF({blank}, "", {formula})' if tests else formula
