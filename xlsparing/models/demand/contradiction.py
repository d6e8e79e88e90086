"""When a back-test contradicts a demand model: by a miss that is both large and unlikely."""

import numpy as np

from xlsparing.models.arrays import Floats
from xlsparing.models.demand.backtest import Backtest, Score, backtest
from xlsparing.models.demand.outliers import find_outliers

LEVEL_TOLERANCE = 0.02
BACKORDERS_TOLERANCE = 0.3  # as a share of the actual backorders
SIGNIFICANCE = 0.01
FEWEST_RETESTED = 3  # periods


def contradicts_level(level: Score) -> bool:
    """True if the protection `level` that held is too far below that promised.

    promised − actual > `LEVEL_TOLERANCE`, and the chance of that is below `SIGNIFICANCE`.

    >>> contradicts_level(Score(promised=0.95, actual=0.90, chance=0.001))
    True
    """
    return level.promised - level.actual > LEVEL_TOLERANCE and level.chance < SIGNIFICANCE


def contradicts_backorders(backorders: Score) -> bool:
    """True if the `backorders` that occurred are too far above those promised.

    promised < (1 − `BACKORDERS_TOLERANCE`)·actual, and the chance of that is below `SIGNIFICANCE`.

    >>> contradicts_backorders(Score(promised=8, actual=10, chance=0.001))
    False
    """
    missed = backorders.promised < (1 - BACKORDERS_TOLERANCE) * backorders.actual
    return missed and backorders.chance < SIGNIFICANCE


def contradicts(trial: Backtest, model: str, target: Floats | float) -> bool:
    """True if stock that `model` set for the level `target` failed the `trial` in either way."""
    stock = trial.stock(model, target)
    level, backorders = trial.level(model, stock), trial.backorders(model, stock)
    return contradicts_level(level) or contradicts_backorders(backorders)


def retest(
    history: Floats,
    trial: Backtest,
    flying: Floats | None = None,
    makers_rate: Floats | None = None,
    price: Floats | None = None,
) -> Backtest | None:
    """The `trial` of this `history` again, on only the last third of the periods that it held back.

    A shift or a surge in demand fails a model that had not seen it, and says nothing of today's,
    which has. Only a miss that recurs here foretells another. One spike does not, so it is capped.
    The periods tested are never fewer than the usual lead time. `flying`, `makers_rate` and `price`
    are as for `backtest`.
    """
    usual = int(np.ceil(np.median(trial.length[trial.tested])))
    periods = min(max(trial.tested_periods // 3, usual, FEWEST_RETESTED), trial.tested_periods)
    capped = find_outliers(history).capped(history)
    return backtest(capped, trial.length.astype(np.float64), periods, flying, makers_rate, price)
