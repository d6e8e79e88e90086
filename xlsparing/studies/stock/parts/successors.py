"""Which part number replaces which: the newest of each chain, and whether that holds both ways."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from xlsparing.checks import Check, InputError, raise_errors
from xlsparing.models.arrays import Bools
from xlsparing.studies.stock.places import at_first
from xlsparing.tables.headings.words import key
from xlsparing.tables.table import Table

ONE_WAY, TWO_WAY, APART = "one-way", "two-way", "apart"
# Spec 2000's 4 is only as a set, 5 is qualified, and 6 is the same part under a new number.
_KINDS = dict.fromkeys(("1", "oneway", "1way"), ONE_WAY)
_KINDS |= dict.fromkeys(("", "2", "6", "twoway", "2way", "both", "yes", "reidentified"), TWO_WAY)
_KINDS |= dict.fromkeys(("3", "4", "5", "none", "no", "notinterchangeable"), APART)
_NO_SUCCESSOR = ("", "0", "na", "none", "nil", "no", "tba", "tbd")
_PART_NUMBER = re.compile(r"(?=.*\d)\S{2,}")
_NUMBER_OR_DATE = re.compile(r"\d{1,3}|(19|20)\d\d-\d\d-\d\d|\d\d?[./]\d\d?[./]\d+")


@dataclass(frozen=True, eq=False)
class Succession:
    """By row: the newest number that it is pooled with, which may be its own, and the way there."""

    newest: NDArray[np.object_]
    steps: NDArray[np.int64]
    one_way: Bools  # some step is, so this row's units cannot stand in for the newest
    assumed: Bools  # some step has no code
    checks: list[Check]


@dataclass(frozen=True)
class _Link:
    row: int
    successor: str
    kind: str
    assumed: bool


def read_succession(table: Table) -> Succession:
    """Follow each chain to its end. Of parts that replace each other, the last listed is newest."""
    (links, checks), parts = _read_links(table), table.texts("part")
    apart = np.isin(np.arange(len(table)), [x.row for x in links.values() if x.kind == APART])
    links = {part: link for part, link in links.items() if link.kind != APART}
    chains = {part: _follow(table, links, part) for part in list(links)}
    newest, steps = parts.copy(), np.zeros(len(table), np.int64)
    one_way, assumed = np.zeros((2, len(table)), bool)
    for row, part in enumerate(parts.tolist()):
        if chain := chains.get(part):
            newest[row], steps[row] = chain[-1].successor, len(chain)
            one_way[row] = any(link.kind == ONE_WAY for link in chain)
            assumed[row] = any(link.assumed for link in chain)
    listed, named = set(parts.tolist()), Counter(link.successor for link in links.values())
    for link in (each for each in links.values() if each.successor not in listed):
        place = table.place("replaced_by", link.row)
        note = Check.note("provisioning.successor_not_listed", place, successor=link.successor)
        checks.append(note.beside_answer() if named[link.successor] > 1 else note)
    if apart.any():
        warning = Check.warning("provisioning.not_pooled", parts=int(apart.sum()))
        checks.append(at_first(table, "interchangeability", apart, warning).beside_answer())
    return Succession(newest, steps, one_way, assumed, checks)


def _read_links(table: Table) -> tuple[dict[str, _Link], list[Check]]:
    parts, named = table.texts("part"), table.texts("replaced_by")
    listed = set(parts.tolist())
    spelt = {_folded(part): part for part in listed}
    links: dict[str, _Link] = {}
    problems, remarks = [], np.zeros(len(table), bool)
    for row in np.flatnonzero(named != "").tolist():
        part, code = parts[row], key(table.texts("interchangeability")[row])
        successor = (
            named[row] if named[row] in listed else spelt.get(_folded(named[row]), named[row])
        )
        if successor == part or (successor not in listed and key(successor) in _NO_SUCCESSOR):
            continue
        if successor not in listed and not _may_be_a_part_number(successor):
            remarks[row] = True
            continue
        if code not in _KINDS:
            place = table.place("interchangeability", row)
            problems.append(Check.error("provisioning.unknown_interchangeability", place))
            continue
        link = links.setdefault(part, _Link(row, successor, _KINDS[code], not code))
        if link.successor != successor or (code and link.kind != _KINDS[code]):
            problems.append(
                Check.error("provisioning.successors_differ", table.place("replaced_by", row))
            )
    raise_errors(problems)
    if not remarks.any():
        return links, []
    warning = Check.warning("provisioning.not_a_successor", parts=int(remarks.sum()))
    return links, [at_first(table, "replaced_by", remarks, warning).beside_answer()]


def _may_be_a_part_number(text: str) -> bool:
    """Not so a remark, a flag, a score or a date."""
    return bool(_PART_NUMBER.fullmatch(text)) and not _NUMBER_OR_DATE.fullmatch(text)


def _folded(part: str) -> str:
    """A spreadsheet drops the leading zeros of one column and not of another."""
    return part.casefold().lstrip("0") or part


def _follow(table: Table, links: dict[str, _Link], part: str) -> list[_Link]:
    """The links from `part` to the newest. A circle is cut in `links`, once for all its parts."""
    path: dict[str, _Link] = {}
    at = part
    while at in links and at not in path:
        path[at] = links[at]
        at = links[at].successor
    if at not in path:
        return list(path.values())
    circle = list(path)[list(path).index(at) :]
    last = max(circle, key=lambda each: links[each].row)
    if any(links[each].kind == ONE_WAY for each in circle):
        place, chain = table.place("replaced_by", links[last].row), " → ".join([*circle, at])
        raise InputError(Check.error("provisioning.replacement_cycle", place, chain=chain))
    del links[last]
    return _follow(table, links, part)
