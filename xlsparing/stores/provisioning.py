"""A maker's provisioning list: which of its short headings count, and which codes need a word."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from xlsparing.checks import Check, ChooseUnit, IgnoreColumn, MapColumn, Phrase
from xlsparing.stores.vendors import known_vendors
from xlsparing.stores.vocabulary import PER_THOUSAND
from xlsparing.tables.headings.matching import Match, Strength
from xlsparing.tables.headings.rivals import ChosenColumn, Region
from xlsparing.tables.headings.words import key, outside_brackets
from xlsparing.tables.locating.candidate_table import CandidateTable
from xlsparing.tables.values.profile import profile

EXPENDABLE, REPAIRED = "expendable", "repaired"
_CLASSES = dict.fromkeys(("1", "expendable", "consumable"), EXPENDABLE)
_CLASSES |= dict.fromkeys(("2", "6", "rotable", "repairable", "reparable"), REPAIRED)
_HIGHEST_RISK = 1000  # a risk priority number is the product of three marks out of ten


def spares_classes(texts: NDArray[np.object_]) -> NDArray[np.object_]:
    """EXPENDABLE or REPAIRED for each text that says which, and otherwise "".

    >>> spares_classes(np.array(["1", "Rotable", "0"], object)).tolist()
    ['expendable', 'repaired', '']
    """
    rows, distinct = pd.factorize(texts)
    return np.array([_CLASSES.get(key(text).lstrip("0"), "") for text in distinct], object)[rows]


def without_strays(candidate: CandidateTable) -> CandidateTable:
    """The candidate less the columns that mean something only beside others which it lacks."""
    headings = [heading.text for heading in candidate.headings]
    silent = [each for each in known_vendors().each if not each.speaks_for(headings)]

    def is_stray(column: int, found: Match) -> bool:
        if found.field.name == "currency" and "price" not in candidate.columns:
            return True
        if found.strength != Strength.EXPORT:
            return False
        if any(key(outside_brackets(found.heading)) in each.own_headings for each in silent):
            return True
        return found.field.name == "replaced_by" and _holds_risks(candidate, column)

    kept = {
        name: {column: found for column, found in group.items() if not is_stray(column, found)}
        for name, group in candidate.columns.items()
    }
    return replace(candidate, columns={name: group for name, group in kept.items() if group})


def _holds_risks(candidate: CandidateTable, column: int) -> bool:
    seen = profile(candidate.sample(column))
    scored = 2 * seen.counts.total() > len(seen.texts)  # most parts have no successor
    if not (scored and seen.whole and seen.given.max() <= _HIGHEST_RISK):
        return False
    parts = (profile(candidate.sample(each)).texts for each in candidate.columns.get("part", ()))
    return not any(set(seen.counts) <= set(listed) for listed in parts)


def with_questions(region: Region, taken: Mapping[str, ChosenColumn]) -> dict[str, ChosenColumn]:
    """The columns, with a question for each whose scale or codes the list leaves in doubt."""
    repaired = np.zeros(len(region.rows), bool)
    if "repair_time" in taken:
        repaired = taken["repair_time"].values.array > 0
    asked, headings = dict(taken), [each.match.heading for each in taken.values()]
    coded = any(each.company and each.speaks_for(headings) for each in known_vendors().each)
    for name, ask in (
        ("scrap_rate", _about_scrap_rate),
        ("spares_class", _about_classes),
        *([("essentiality", _about_essentiality)] if coded else []),
    ):
        column = taken.get(name)
        if column and not column.doubts and (question := ask(column, repaired)):
            asked[name] = replace(column, doubts=[question.at(region.place(column.index))])
    return asked


def _is_headed(column: ChosenColumn, code: str) -> bool:
    """Whether it has this code for a heading, and the planner has not said what it is."""
    return key(column.match.heading) == code and column.match.strength < Strength.MAPPED


def _about_scrap_rate(column: ChosenColumn, repaired: NDArray[np.bool_]) -> Check | None:
    """Under SCR, 5 is seldom 5%. Nor is a part that the shop repairs scrapped every time."""
    seen, heading = profile(column.column.cells), column.column.label
    signed = column.column.shown_as_percent or any("%" in text for text in seen.counts)
    if signed or column.match.units.named or not seen.given.size:
        return None
    most = float(seen.given.max())
    all_scrapped = _is_headed(column, "scr") and (seen.numbers[repaired] == 1).any()
    if not (100 < most <= 1000 or (key(heading) == "scr" and most > 1) or all_scrapped):
        return None
    in_percent = Phrase("vendors.if_in_percent", remedy=ChooseUnit("scrap_rate", heading, "%"))
    return Check.error(
        "vendors.scale_of_scrap",
        heading=heading,
        most=most,
        share=most / 1000,
        otherwise=in_percent if 1 < most <= 100 else None,
        proposal=[ChooseUnit("scrap_rate", heading, PER_THOUSAND)],
    )


def _about_classes(column: ChosenColumn, repaired: NDArray[np.bool_]) -> Check | None:
    """Where the shop times bear the usual classes out, there is nothing to ask."""
    both = (spares_classes(column.values.array) == EXPENDABLE) & repaired
    if not _is_headed(column, "spc") or not both.any():
        return None
    heading = column.column.label
    return Check.error(
        "vendors.classes_of_spares",
        heading=heading,
        parts=int(both.sum()),
        remedy=IgnoreColumn(heading),
        proposal=[MapColumn("spares_class", heading)],
    )


def _about_essentiality(column: ChosenColumn, _: NDArray[np.bool_]) -> Check | None:
    """A list in which all are no-go is planned as one without the column."""
    coded = np.isin(column.values.array, ["2", "3"])
    if not _is_headed(column, "ess") or column.values.findings or not coded.any():
        return None
    heading = column.column.label
    return Check.warning(
        "vendors.codes_of_essentiality",
        heading=heading,
        remedy=IgnoreColumn(heading),
        proposal=[MapColumn("essentiality", heading)],
    )
