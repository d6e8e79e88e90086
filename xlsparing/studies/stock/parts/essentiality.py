"""Which shortages ground an aircraft: a no-go part's at once, a go-if part's after some days."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from xlsparing.checks import Check
from xlsparing.models.arrays import Bools, Floats
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.stock.parts import fields
from xlsparing.studies.stock.places import at_first
from xlsparing.tables.fields import Field
from xlsparing.tables.table import Table

Texts = NDArray[np.object_]

NO_GO, GO_IF, GO = "no-go", "go-if", "go"
# The setting that holds each class's target, its code and its name.
CLASSES = (("target_no_go", 1, NO_GO), ("target_go_if", 2, GO_IF), ("target_go", 3, GO))
# Category A has no standard interval: each item states its own.
MEL_DAYS = {"A": np.nan, "B": 3.0, "C": 10.0, "D": 120.0}

GRACE_DAYS = Field(
    "grace_days",
    "Grace days",
    hint="Calendar days for which an aircraft may fly without a go-if part that has no Grace days "
    "or MEL category of its own.",
    default=10,
    unit="days",
    advanced=True,
)

_SPELLINGS = {
    spelling: name
    for _, code, name in CLASSES
    for spelling in (str(code), name.replace("-", ""), f"{code}{name.replace('-', '')}")
}
_CATEGORY = re.compile(r"(?:2|goif|2goif)?(?:m?mel)?(?:cat|category)?([abcd])")


@dataclass(frozen=True, eq=False)
class Essentiality:
    """Each row's class, and the calendar days for which an aircraft may fly without the part.

    The grace is 0 for a no-go part, which a blank or unknown class is taken as, and infinite for a
    go part with no limit. `by_setting` marks the go-if parts that have no grace of their own.
    """

    classes: Texts
    grace_days: Floats
    by_setting: Bools
    checks: list[Check]

    @property
    def matters(self) -> bool:
        """Whether any shortage does less than ground an aircraft at once."""
        return bool(self.grace_days.any())


def read_classes(table: Table) -> Texts:
    """Each part's class as no-go, go-if or go; anything else stays as it was typed.

    A MEL category is go-if, and so is a blank beside a category or some days of grace.
    """
    typed = _texts(table, "essentiality")
    rows, distinct = pd.factorize(typed)
    named = np.array([_SPELLINGS.get(_key(text), text) for text in distinct], dtype=object)[rows]
    deferred = (_categories(table, fields.MEL_CATEGORY.name) != "") | (_own_days(table) > 0)
    named[(_categories(table, "essentiality") != "") | (deferred & (named == ""))] = GO_IF
    return named


def is_unknown_class(named: Texts) -> Bools:
    """Which of these classes are neither blank nor one of the three."""
    return ~np.isin(named, ["", NO_GO, GO_IF, GO])


def check_mel_letters(table: Table) -> list[Check]:
    """A caution if bare letters were read as MEL categories, since ABC classes look the same."""
    typed = _texts(table, "essentiality")
    letters = [text for text in pd.unique(typed) if text.strip().upper() in MEL_DAYS]
    if not letters:
        return []
    place = table.place("essentiality", int((typed == letters[0]).argmax()))
    return [Check.warning("stock.letters_as_mel_categories", place).beside_answer()]


def read_essentiality(table: Table, settings: Settings) -> Essentiality:
    """A part's grace is its own days, else its MEL category's, else for go-if the setting's."""
    if not any(field.name in table for field in fields.ESSENTIALITY):
        blank = np.full(len(table), "", dtype=object)
        return Essentiality(blank, np.zeros(len(table)), np.zeros(len(table), bool), [])
    named, own, listed = read_classes(table), _own_days(table), _categories(table, "mel_category")
    category = np.where(listed == "", _categories(table, "essentiality"), listed)
    days = np.full(len(table), settings.number(GRACE_DAYS.name))
    for letter, interval in MEL_DAYS.items():
        days[category == letter] = interval
    own = np.where((named == GO) & (own == 0), np.nan, own)
    days, go_if = np.where(np.isnan(own), days, own), named == GO_IF
    limited = go_if | ((named == GO) & ((own > 0) | (category != "")))
    grace = np.select([limited, named == GO], [np.nan_to_num(days), np.inf], 0.0)
    checks = check_mel_letters(table)
    if (rows := is_unknown_class(named)).any():
        doubt = Check.warning("stock.unknown_essentiality", parts=int(rows.sum()))
        checks.append(at_first(table, "essentiality", rows, doubt).beside_answer())
    unread = (_texts(table, "mel_category") != "") & (listed == "")
    if (rows := unread & np.isin(named, ["", GO_IF, GO])).any():
        doubt = Check.warning("stock.unknown_mel_category", parts=int(rows.sum()))
        checks.append(at_first(table, "mel_category", rows, doubt).beside_answer())
    if (rows := limited & np.isnan(days)).any():
        column = "mel_category" if "mel_category" in table else "essentiality"
        doubt = Check.warning("stock.category_a_without_days", parts=int(rows.sum()))
        checks.append(at_first(table, column, rows, doubt).beside_answer())
    if (rows := (named == NO_GO) & ((own > 0) | (listed != ""))).any():
        doubt = Check.warning("stock.no_go_with_grace", parts=int(rows.sum()))
        checks.append(at_first(table, "essentiality", rows, doubt).beside_answer())
    return Essentiality(named, grace, go_if & np.isnan(own) & (category == ""), checks)


def check_assumed_grace(settings: Settings, rows: Bools) -> list[Check]:
    """The default grace, if these rows take it. Any other is listed with a run's settings."""
    days = settings.number(GRACE_DAYS.name)
    if days != GRACE_DAYS.default or not rows.any():
        return []
    note = Check.note(
        "stock.assumed_grace",
        settings.place(GRACE_DAYS.name),
        parts=int(rows.sum()),
        days=days,
        cure=settings.change(GRACE_DAYS.name, "3"),
    )
    return [note.beside_answer()]


def _texts(table: Table, name: str) -> Texts:
    return table.texts(name) if name in table else np.full(len(table), "", dtype=object)


def _own_days(table: Table) -> Floats:
    name = fields.GRACE_DAYS.name
    return table.numbers(name) if name in table else np.full(len(table), np.nan)


def _key(text: str) -> str:
    return re.sub(r"[\W_]", "", text.lower())


def _categories(table: Table, name: str) -> Texts:
    """The MEL category that each cell of a column names, as in "C" or "MEL cat C"; else ""."""
    rows, distinct = pd.factorize(_texts(table, name))
    found = (_CATEGORY.fullmatch(_key(text)) for text in distinct)
    return np.array([each[1].upper() if each else "" for each in found], dtype=object)[rows]
