"""Findings and failures in the words, and at the length, of a spreadsheet's message box."""

from collections.abc import Sequence

from xlsparing import __version__
from xlsparing.checks import Check, InputError
from xlsparing.workbook.template import start

MAX_CHECKS_SHOWN = 8


def paragraphs(*texts: str) -> str:
    """One message from those of `texts` that are not empty."""
    return "\n\n".join(filter(None, texts))


def list_checks(checks: Sequence[Check]) -> str:
    """As many checks as fit a message box, notes last."""
    ordered = sorted(checks, key=lambda check: check.level == "note")
    lines = [start.RENDERER.words(check.placed_phrase) for check in ordered[:MAX_CHECKS_SHOWN]]
    if more := len(ordered[MAX_CHECKS_SHOWN:]):
        lines.append(f"There are {more:,} more. Correct these, and try again to see them.")
    return paragraphs(*lines)


def describe_failure(error: BaseException) -> str:
    """What to say when a command raises `error`."""
    if isinstance(error, InputError):
        return list_checks(error.checks)
    if isinstance(error, MemoryError):
        return list_checks([Check.error("general.no_memory")])
    return paragraphs(
        f"xlsparing {__version__} met a fault of its own: {type(error).__name__}: {error}",
        "Please report it, with this text and the result of Help > Self-test.",
    )
