"""The highest Min and Max that each part's own past, shelf life and phase-out can justify."""

from dataclasses import dataclass, replace

import numpy as np

from xlsparing.models.arrays import Bools, Floats
from xlsparing.models.demand.distribution import MAX_PIPELINE, spares_for
from xlsparing.models.single_site.reorder.candidates import highest_min
from xlsparing.models.single_site.reorder.policy import Items
from xlsparing.models.single_site.reorder.store import Levels
from xlsparing.studies.reorder.usage import Usage

_FEWEST_PERIODS = 3  # to show what a part uses
_RARE, _RARE_SHARE = 6, 0.25  # demands in the months of cover, and their share of its periods
_LAST_BUY = 0.9  # the chance that a Max lasts until the phase-out
_LEAD_TIMES_OF_COVER = 2  # one is on its way, and the other is the safety stock


@dataclass(frozen=True, eq=False)
class Ceilings(Levels):
    """The levels, and the parts for which each rule sets them, in place of their use."""

    idle: Bools
    expiring: Bools
    ending: Bools
    cover_days: Floats  # of use


@dataclass(frozen=True, eq=False)
class CoverRule:
    """What limits a Max. A period of the `Items` is so many `days`, and the rest are by part."""

    days: float
    cover_days: float
    by_makers_rate: Bools  # its forecast draws on an MTBUR and the fleet's flying
    shelf_life_days: Floats

    def ceilings(
        self, items: Items, usage: Usage, present: Levels | None, growth: float, days_left: Floats
    ) -> Ceilings:
        """`growth` is the flying to come over that of the history, and `days_left` to an end."""
        daily, lead_days = items.mean / self.days, items.lead * self.days
        exposed = lead_days + items.review * self.days
        cover = np.maximum(self.cover_days, _LEAD_TIMES_OF_COVER * exposed)
        proven = (usage.periods >= _FEWEST_PERIODS) & ~self.by_makers_rate
        needed = np.floor(np.minimum(daily, usage.latest_daily) * exposed)  # by a part on a ramp
        use = np.where(
            proven,
            np.fmax(np.ceil(usage.usual_use(cover) * max(growth, 1) - 1e-9), needed),
            np.maximum(np.ceil(daily * cover), highest_min(items)),
        )
        idle = usage.idle & ~self.by_makers_rate & ~(usage.used(self.cover_days) > 0)
        now = np.array([present.low, present.high]) if present else np.zeros((2, len(items)))
        # A rare demand in lumps is covered once, and not for two that have never come together.
        rare = proven & (usage.demands(cover) <= np.clip(_RARE_SHARE * usage.periods, 1, _RARE))
        peak = np.ceil(usage.peak(exposed) * max(growth, 1))
        peak = np.maximum(peak, highest_min(replace(items, vmr=np.ones(len(items)))))
        low = np.where(rare, np.minimum(use, peak), use)
        levels = np.where(idle, now, np.maximum([low, use], now[1]))
        with np.errstate(invalid="ignore"):
            # Units are issued in turn, so the last of a Max waits until all before it are used.
            fresh = np.maximum(np.floor(daily * (self.shelf_life_days + lead_days)), 1)
        wanted = until_phase_out(items, days_left / self.days)
        low, high = np.fmin(levels, np.fmin(fresh, wanted)).astype(np.int64)
        ending = wanted < levels[1]
        return Ceilings(low, high, idle, (fresh < levels[1]) & ~ending, ending, cover)


def until_phase_out(items: Items, periods_left: Floats) -> Floats:
    """The units that will very likely last each part until its end; infinite if it has none."""
    ends, units = np.isfinite(periods_left), np.full(len(items), np.inf)
    demand = np.minimum(items.mean[ends] * periods_left[ends], MAX_PIPELINE)
    units[ends] = spares_for(demand, _LAST_BUY, items.vmr[ends])
    return units
