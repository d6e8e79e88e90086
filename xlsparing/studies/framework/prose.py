"""Numbers as they read in a sentence."""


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
    return f"{amount:z,.{2 if abs(amount) < 100_000 else 0}f}".removesuffix(".00")


def percent(share: float) -> str:
    """A share that is never rounded up to a certainty.

    >>> percent(0.960477), percent(0.99996)
    ('96.0%', '99.996%')
    """
    for places in range(1, 5):
        if share >= 1 or round(100 * share, places) < 100:
            return f"{share:z.{places}%}"
    return "over 99.9999%"
