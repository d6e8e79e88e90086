"""The parts of Excel that pyOpenVBA lacks: charts, conditional formats, tabs and printing.

They only record what is set. Each name is checked against pyOpenVBA's copy of Excel's type library.
"""

from dataclasses import replace
from itertools import product

from pyopenvba.apps.excel._model import Range, Worksheet
from pyopenvba.apps.excel._tables import ListObject
from pyopenvba.interpreter._inventory import member_exists, type_known
from pyopenvba.interpreter._objects import MemberSpec, VBAObject
from pyopenvba.interpreter._values import EMPTY, MISSING, NOTHING, VBAArray, VBAInt, error

# The type of each member that is itself an object, and of each collection's items.
OBJECTS = {
    **{name: name for name in ("Chart", "ChartTitle", "AxisTitle", "Legend", "TickLabels")},
    **{name: name for name in ("Characters", "Font", "Interior", "SeriesCollection")},
    "DataLabels": "DataLabels",
    "Axes": "Axis",
    "ChartGroups": "ChartGroup",
    "MajorGridlines": "Gridlines",
    "Format": "ChartFormat",
    "Fill": "FillFormat",
    "Line": "LineFormat",
    "ForeColor": "ColorFormat",
}
ITEMS = {
    "ChartObjects": "ChartObject",
    "SeriesCollection": "Series",
    "FormatConditions": "FormatCondition",
    "HPageBreaks": "HPageBreak",
}
# Excel raises an error for these objects until their flag is set.
NEEDS = {
    "ChartTitle": "HasTitle",
    "AxisTitle": "HasTitle",
    "Legend": "HasLegend",
    "DataLabels": "HasDataLabels",
    "MajorGridlines": "HasMajorGridlines",
}


class Recorder(VBAObject):
    def __init__(self, kind, owner=None, given=()):
        self.vba_type_name, self.owner, self.given = kind, owner, list(given)
        self.set, self.items = {}, []

    def __getitem__(self, name):
        return self.set[name]

    def vba_set(self, name, value, args=(), named=None, *, by_ref=False):
        self._check(name)
        self.set[name] = value

    def vba_get(self, name, args=(), named=None):
        self._check(name)
        if name in ("Add", "NewSeries"):
            self.items.append(Recorder(ITEMS[self.vba_type_name], self, args))
            return self.items[-1]
        if name == "Count":
            return VBAInt(len(self.items), "Long")
        if name == "Delete":
            return self.owner.items.remove(self) or EMPTY
        if name not in OBJECTS:
            return self.set.get(name, "") if name.endswith(("Footer", "Header")) else self.set[name]
        if name in NEEDS and not self.set.get(NEEDS[name]):
            raise error(1004, f"This object has no {name}.")
        if name in ITEMS and args:
            return self.set[name].items[int(args[0]) - 1]
        return self.set.setdefault(
            name + "".join(str(int(a)) for a in args), Recorder(OBJECTS[name])
        )

    def _check(self, name):
        kind = self.vba_type_name
        if type_known(kind, "excel") and not member_exists(kind, name, "excel"):
            raise AssertionError(f"Excel's {kind} has no {name}")


class Refusing(VBAObject):
    """An object of which one member fails, and the others do nothing."""

    def __init__(self, member):
        self.member = member

    def vba_get(self, name, args=(), named=None):
        if name == self.member:
            raise error(1004)
        return EMPTY


class Conditions(VBAObject):
    """A range's view of its sheet's conditional formats."""

    def __init__(self, area):
        self.area, self.all = area, part(area.sheet, "FormatConditions")

    def vba_get(self, name, args=(), named=None):
        if name == "Delete":
            return self.all.items.clear() or EMPTY
        return self.all.vba_get(name, [self.area.vba_get("Address"), *args])


def part(sheet, kind):
    """A sheet's recorder of this kind."""
    return vars(sheet).setdefault("recorders", {}).setdefault(kind, Recorder(kind))


def add_member(kind, name, getter, parameters=(), setter=None):
    """Give a pyOpenVBA class a member that Excel has, or replace its own."""
    assert name.lower() in kind._vba_members or member_exists(kind.vba_type_name, name, "excel")
    spec = MemberSpec(name, "method", getter, setter, parameters=parameters)
    kind._vba_members[name.lower()] = spec


def _charts(sheet, index):
    charts = part(sheet, "ChartObjects")
    return charts if index is MISSING else charts.items[int(index) - 1]


def _copy(source, destination):
    """pyOpenVBA copies at most a million cells, so whole sheets are copied here."""
    if not (source.first.whole_rows and source.first.whole_columns):
        return Range.Copy(source, destination)
    old, new = source.sheet, destination.sheet
    assert not old.vba_get("FilterMode"), "Excel would leave out the filtered rows"
    new.cells_ = {place: replace(cell) for place, cell in old.cells_.items()}
    new.dims, new.merged_areas = old.dims.copied(new), list(old.merged_areas)
    new.validations = [replace(rule) for rule in old.validations]
    new.notes = {place: replace(note) for place, note in old.notes.items()}
    new.array_formulas = dict(old.array_formulas)
    part(new, "FormatConditions").items = list(part(old, "FormatConditions").items)
    new.book.calculator.rebuild()
    return True


def _values(area):
    """pyOpenVBA stops at the last used cell, where Excel gives the whole range."""
    first = area.first
    if area.single:
        return Range.Value2(area)
    area.sheet.book.calculator.settle_spills()
    rows, columns = range(first.top, first.bottom + 1), range(first.left, first.right + 1)
    items = [area._read(row, column, raw=True) for column in columns for row in rows]
    return VBAArray([(1, first.rows), (1, first.columns)], items=items)


def _set_formula2(area, formulas):
    """pyOpenVBA takes one formula at a time, where Excel takes a grid as it does for Formula."""
    if not isinstance(formulas, VBAArray):
        return Range._set_formula2(area, formulas)
    first = area.first
    places = product(range(first.left, first.right + 1), range(first.top, first.bottom + 1))
    for (column, row), formula in zip(places, formulas.items, strict=True):
        Range._set_formula2(area.sheet.Cells(row, column), formula)
    return None


for _kind in ("PageSetup", "Tab", "HPageBreaks"):
    add_member(Worksheet, _kind, lambda sheet, kind=_kind: part(sheet, kind))
add_member(Worksheet, "ResetAllPageBreaks", lambda sheet: part(sheet, "HPageBreaks").items.clear())
add_member(
    Worksheet,
    "DisplayPageBreaks",
    lambda sheet: vars(sheet).get("shows_breaks", True),
    setter=lambda sheet, shown: vars(sheet).update(shows_breaks=shown),
)
add_member(Worksheet, "ChartObjects", _charts, ("Index",))
# pyOpenVBA will not guess the height of a row with wrapped text or an unusual font.
add_member(Range, "Top", lambda area: 15.0 * (area.first.top - 1))
add_member(Range, "Height", lambda area: 15.0 * area.first.rows)
add_member(Range, "Value2", _values, setter=Range._set_value2)
add_member(Range, "Formula2", Range.Formula2, setter=_set_formula2)
# pyOpenVBA has no threaded comments. A test may give a sheet stand-ins for some.
add_member(Worksheet, "CommentsThreaded", lambda sheet: vars(sheet).get("threads", NOTHING))
add_member(Range, "FormatConditions", Conditions)
# pyOpenVBA does not unlist a table, whose style it would have to copy. Ours has none.
add_member(ListObject, "Unlist", lambda each: each.sheet.tables.remove(each.table) or EMPTY)
add_member(Range, "Copy", _copy, ("Destination",))
