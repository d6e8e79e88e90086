"""Numbers, names and lists as they read in a sentence."""

from collections.abc import Sequence

MAX_NAMED = 20  # in one list; the rest are counted
_LONGEST_QUOTE = 60


def counted(number: float, noun: str) -> str:
    """A count with its noun.

    >>> counted(1, "part"), counted(2500, "unit"), counted(1.2, "order")
    ('1 part', '2,500 units', '1 order')
    """
    shown = f"{number:z,.0f}"
    return f"{shown} {noun}{'' if shown == '1' else 's'}"


def money(amount: float) -> str:
    """An amount, with cents only where they matter.

    >>> money(160000), money(32.5), money(227586.79), money(-1e-9)
    ('160,000', '32.50', '227,587', '0')
    """
    return f"{amount:z,.{2 if abs(amount) < 10_000 else 0}f}".removesuffix(".00")


def percent(share: float) -> str:
    """A share that is never rounded up to a certainty.

    >>> percent(0.960477), percent(0.99996)
    ('96.0%', '99.996%')
    """
    for places in range(1, 5):
        if share >= 1 or round(100 * share, places) < 100:
            return f"{share:z.{places}%}"
    return "over 99.9999%"


def listed(names: Sequence[str], last: str = "and") -> str:
    """Names in a sentence, with the word `last` before the last.

    >>> listed(["a", "b", "c"], "or")
    'a, b or c'
    """
    if len(names) > MAX_NAMED:
        names = [*names[:MAX_NAMED], f"{len(names) - MAX_NAMED:,} more"]
    return f"{', '.join(names[:-1])} {last} {names[-1]}" if len(names) > 1 else "".join(names)


def shorten(text: str) -> str:
    """A planner's text on one line, cut short if it is long."""
    text = " ".join(text.split())
    return text[:_LONGEST_QUOTE] + "…" if len(text) > _LONGEST_QUOTE else text


def quote(text: str) -> str:
    """A planner's text, shortened, in quotation marks."""
    return f'"{shorten(text)}"'
