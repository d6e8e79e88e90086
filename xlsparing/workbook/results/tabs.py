"""Which of our sheets are hidden, so that a workbook shows few tabs."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlsparing.studies.framework.report import Report

MAX_TABS = 8


@dataclass(frozen=True)
class OtherTabs:
    """A workbook's sheets of ours that hold no results. The planner's own are never counted.

    The `shown` stay. The `spent` have done their job, and are hidden. If there is no room, so are
    the `blank` input sheets, the `spare` ones such as Paper, and at last the optional `inputs`.
    """

    shown: Sequence[str] = ()
    spent: Sequence[str] = ()
    blank: Sequence[str] = ()
    spare: Sequence[str] = ()
    inputs: Sequence[str] = ()


def to_hide(reports: Sequence[Report], others: OtherTabs, quiet: Sequence[str]) -> list[str]:
    """The working sheets, and as many of the least needed as are too many.

    The `quiet` reports are main ones that have nothing to say this time.
    """
    working = [report.sheet for report in reports if report.role == "working"]
    extra = [report.sheet for report in reports if report.role == "extra"]
    beside = [*others.shown, *others.blank, *others.spare, *others.inputs]
    count = len(reports) - len(working) + len(beside)
    least_needed = [*others.blank, *extra[::-1], *others.spare, *quiet, *others.inputs[::-1]]
    return [*least_needed[: max(0, count - MAX_TABS)][::-1], *working, *others.spent]
