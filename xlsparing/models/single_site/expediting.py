"""How likely a shelf is to run short before its next unit arrives."""

import numpy as np

from xlsparing.models.arrays import Floats
from xlsparing.models.demand.distribution import MAX_PIPELINE, shortage


def share_of_wait(in_repair: Floats, on_order: Floats) -> Floats:
    """The mean wait for the next unit, as a share of the resupply time, when no date is known.

    Each unit `in_repair` is as likely anywhere in that time, and so is all that is `on_order`. The
    first of n such arrivals comes after 1 / (n + 1) of it. With none, it is the whole time.

    >>> share_of_wait(np.array([0.0, 3, 0]), np.array([0.0, 0, 50]))
    array([1.  , 0.25, 0.5 ])
    """
    return np.asarray(1 / (1 + in_repair + (on_order > 0)))


def shortage_chance(shelf: Floats, demand: Floats, vmr: Floats) -> Floats:
    """P(X > `shelf`), for X with the mean `demand` and this `vmr`; NaN where that is not known.

    A shelf below 0 has demands waiting already.

    >>> shortage_chance(np.array([0.0, 1, -1]), np.full(3, 2.0), np.ones(3)).round(4)
    array([0.8647, 0.594 , 1.    ])
    """
    chance = shortage(np.nan_to_num(demand).clip(0, MAX_PIPELINE), np.maximum(shelf, 0), vmr)
    return np.where(shelf < 0, 1, np.where(np.isnan(demand), np.nan, chance))
