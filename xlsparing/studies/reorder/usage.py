"""What each part has really used, by its history: the facts that an order line must stand on."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlsparing.models.arrays import Bools, Floats
from xlsparing.models.demand.backtest import window_totals
from xlsparing.models.demand.outliers import Outliers, find_outliers
from xlsparing.tables.table import DAYS_IN

IDLE_AFTER_YEARS = 2
_IDLE_DAYS = IDLE_AFTER_YEARS * DAYS_IN["year"]


@dataclass(frozen=True, eq=False)
class Usage:
    """A history whose periods are `days` long. Each part has been in use for so many `periods`.

    A part whose demand is given in another way has no record, and 0 periods.
    """

    values: Floats
    days: float
    periods: Floats

    def before(self, held_back: int) -> "Usage":
        """The same without its last periods."""
        return Usage(
            self.values[:, :-held_back], self.days, np.maximum(self.periods - held_back, 0)
        )

    @cached_property
    def outliers(self) -> Outliers:
        """Each part's largest demand, and whether that is out of all proportion."""
        return find_outliers(self.values)

    @cached_property
    def idle(self) -> Bools:
        """The parts of which no demand was seen for two years, or in all of a shorter history."""
        return np.asarray((self.periods > 0) & ~(self._latest > 0).any(axis=1))

    @property
    def recorded_lately(self) -> Bools:
        """The parts that have any record in those two years, if only a zero."""
        return np.asarray(~np.isnan(self._latest).all(axis=1))

    @property
    def months_since_demand(self) -> Floats:
        """From the end of the last period with any demand; NaN if there is none."""
        demanded = self.values[:, ::-1] > 0
        periods = np.where(demanded.any(axis=1), demanded.argmax(axis=1), np.nan)
        return periods * self.days / DAYS_IN["month"]

    @property
    def monthly(self) -> Floats:
        """The mean use in a month, over the last two years or as much of them as the part has."""
        days = np.minimum(self.periods * self.days, _IDLE_DAYS)
        return self.used(days) / np.where(days > 0, days / DAYS_IN["month"], np.nan)

    @property
    def latest_daily(self) -> Floats:
        """The use a day in the middle one, by size, of the last three periods."""
        return np.asarray(np.median(np.nan_to_num(self.values[:, -3:]), axis=1) / self.days)

    def used(self, days: Floats | float, values: Floats | None = None) -> Floats:
        """The units of each part's last `days`, with a share of a period that these cut."""
        units = np.nan_to_num(self.values if values is None else values)[:, ::-1]
        shares = np.reshape(days / self.days, (-1, 1)).round(9) - np.arange(units.shape[1])
        return np.where(self.periods > 0, (units * shares.clip(0, 1)).sum(axis=1), np.nan)

    def demands(self, days: Floats) -> Floats:
        """The number of periods with any demand in each part's last `days`."""
        return self.used(days, (self.values > 0).astype(np.float64))

    def peak(self, days: Floats) -> Floats:
        """The most that each part has ever used in so many `days`."""
        length = np.clip(np.ceil(days / self.days - 1e-9), 1, self.values.shape[1])
        totals = window_totals(np.nan_to_num(self.values), length.astype(np.int64))
        return np.asarray(np.fmax.reduce(totals, axis=1))

    def usual_use(self, days: Floats) -> Floats:
        """What each part can be shown to use in so many `days`.

        A spike counts as the next largest demand, and a lone outlier as none. A shorter history is
        stretched to the time, apart from its largest demand.
        """
        outliers = self.outliers
        largest = np.where(outliers.found, outliers.second, outliers.largest)
        used = self.used(days, np.minimum(self.values, largest[:, None]))
        lacking = np.maximum(days / self.days / np.maximum(self.periods, 1) - 1, 0)
        return np.asarray(used + np.maximum(used - largest, 0) * lacking)

    @property
    def _latest(self) -> Floats:
        return self.values[:, -round(_IDLE_DAYS / self.days) :]
