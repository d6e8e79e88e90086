"""Which of our sheets are hidden, so that a workbook shows few tabs."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlsparing.studies.framework.report import Report

MAX_TABS = 8


@dataclass(frozen=True)
class OtherTabs:
    """A workbook's sheets of ours that hold no results. The planner's own are never counted.

    The `shown` stay. The `spent` have done their job, and are hidden. The `spare`, such as Paper,
    are hidden if there is no room, and the optional `inputs` as a last resort.
    """

    shown: Sequence[str] = ()
    spent: Sequence[str] = ()
    spare: Sequence[str] = ()
    inputs: Sequence[str] = ()


def to_hide(reports: Sequence[Report], others: OtherTabs, quiet: Sequence[str]) -> list[str]:
    """The working sheets, and as many of the least needed as are too many.

    The `quiet` reports are main ones that have nothing to say this time.
    """
    working = [report.sheet for report in reports if report.role == "working"]
    extra = [report.sheet for report in reports if report.role == "extra"]
    count = len(reports) - len(working) + sum(map(len, (others.shown, others.spare, others.inputs)))
    least_needed = [*extra[::-1], *others.spare, *quiet, *others.inputs[::-1]]
    return [*least_needed[: max(0, count - MAX_TABS)][::-1], *working, *others.spent]
