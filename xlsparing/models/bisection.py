"""Finds, for many parts at once, the lowest stock level at which a condition holds."""

from collections.abc import Callable

import numpy as np

from xlsparing.models.arrays import Bools, Floats, Ints

_LAST_WHOLE_NUMBER = 2.0**52


def lowest_level(
    holds: Callable[[Ints, Floats], Bools],
    guess: Floats,
    between: tuple[Floats, Floats] | None = None,
) -> Floats:
    """The lowest whole level, 0 or more, at which `holds(rows, levels)` is true for each row.

    The condition must stay true at every higher level. The search strides away from the guess,
    doubling, and then halves; a right guess costs two trials. To look only `between` two different
    levels saves trials, and gives the nearer of them for a level outside.

    >>> lowest_level(lambda rows, level: level**2 >= np.array([50, 0])[rows], np.array([1.0, 9.0]))
    array([8., 0.])
    """
    found = np.empty(guess.size)
    rows = np.arange(guess.size)
    least, most = between or (np.zeros(guess.size), np.full(guess.size, _LAST_WHOLE_NUMBER))
    fails, passes = least - 1, np.minimum(most, _LAST_WHOLE_NUMBER)
    trial, stride = np.clip(guess, least, passes - 1), 1.0
    while rows.size:
        held = holds(rows, trial)
        fails, passes = np.where(held, fails, trial), np.where(held, trial, passes)
        found[rows] = passes
        middle = np.floor((fails + passes) / 2)
        trial = np.where(
            held, np.maximum(trial - stride, middle), np.minimum(trial + stride, middle)
        )
        unsettled = np.flatnonzero(passes - fails > 1)
        rows, trial = rows[unsettled], trial[unsettled]
        fails, passes = fails[unsettled], passes[unsettled]
        stride *= 2
    return found
