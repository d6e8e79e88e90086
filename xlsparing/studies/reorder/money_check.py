"""The factor by which a store's own past corrects the forecast of what it will spend."""

import numpy as np

from xlsparing.models.arrays import Floats
from xlsparing.models.demand.backtest import backtest, holdout_periods
from xlsparing.models.demand.spend import spend_correction
from xlsparing.studies.stock.history.read import HistoryDemand


def correct_spend(history: HistoryDemand | None, price: Floats, unseen: int = 0) -> float:
    """1 if there is no back-test, or demand follows the flying, which the past does not show.

    With `unseen` periods, the forecast is that of the back-test, and is itself tested before them.
    """
    if not (history and history.trial) or history.flying:
        return 1.0
    values, trial, now = history.values, history.trial, history.per_period
    length = np.maximum(trial.length, 1)
    if unseen:
        values, now = values[:, :-unseen], trial.laws[history.model][0] / length
        held_back = holdout_periods(values.shape[1], history.periods_a_year)
        if not (
            earlier := backtest(values, trial.length.astype(np.float64), held_back, price=price)
        ):
            return 1.0
        trial = earlier
    then = trial.laws[history.model][0] / length
    return spend_correction(values, np.nan_to_num(price), now, then, trial.tested_periods)
