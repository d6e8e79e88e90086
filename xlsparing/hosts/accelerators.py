"""Chooses the letter by which each entry of a menu is picked from the keyboard."""

import re
from collections.abc import Iterable


def accelerators(titles: Iterable[str]) -> dict[str, int]:
    """The place of each title's letter: the first free one that begins a long word, or else any.

    >>> accelerators(["Buy the most", "Buy the fewest", "Buy"])
    {'Buy the most': 0, 'Buy the fewest': 8, 'Buy': 1}
    """
    places: dict[str, int] = {}
    for title in titles:
        taken = {other[at].lower() for other, at in places.items()}
        starts = [word.start() for word in re.finditer(r"^\w|\w{4,}", title)]
        letters = [at for at, letter in enumerate(title) if letter.isalpha()]
        places[title] = next(at for at in (*starts, *letters) if title[at].lower() not in taken)
    return places
