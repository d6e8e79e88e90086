"""Replays a history from several earlier dates, to learn what parts went on to need."""

from functools import lru_cache

import numpy as np

from xlsparing.models.arrays import Floats
from xlsparing.models.demand import pooled
from xlsparing.models.demand.traits import summarize

ORIGINS = 8


# Scenarios and recalculations ask again for the same history.
@lru_cache(maxsize=4)
def learn(history: bytes, flying: bytes, dearness: bytes) -> tuple[Floats, int]:
    """The regression's weights, and the number of demands that they were learned from.

    `history`, each period's relative `flying` and each part's `dearness` are the bytes of their
    arrays, so that the result can be cached.
    """
    flown, dear = np.frombuffer(flying), np.frombuffer(dearness)
    span = len(flown)
    sample = np.frombuffer(history).reshape(-1, span)
    cases, demands, worths = [], [], []
    windows = _windows(span)
    covering = np.zeros(span)
    for origin, lengths in windows.items():
        for length in lengths:
            covering[origin : origin + length] += 1
    for origin, lengths in windows.items():
        known = ~np.isnan(sample[:, :origin]) @ flown[:origin] > 0
        known &= ~np.isnan(sample[:, origin])
        rows = sample[known]
        past = summarize(rows[:, :origin], flown[:origin], span)
        for length in lengths:
            window = slice(origin, origin + length)
            ahead = ~np.isnan(rows[:, window]) @ flown[window]
            cases.append(pooled.build_terms(past, np.maximum(ahead, 1e-9), dear[known]))
            demands.append(np.nansum(rows[:, window], axis=1) * (ahead > 0))
            # Windows overlap, and a period must not count as evidence more than once.
            worths.append(np.full(len(rows), np.mean(1 / covering[window])))
    if not sum(map(len, demands)):
        return pooled.PRIOR, 0
    weights = pooled.fit_weights(pooled.join_terms(cases), np.hstack(demands), np.hstack(worths))
    return weights, int((sample[:, covering > 0] > 0).sum())


def _windows(span: int) -> dict[int, list[int]]:
    """The dates in the later half to forecast from, each with the horizons to forecast for."""
    if span < 3:
        return {}
    origins = np.unique(np.linspace(max(span // 2, 2), span - 1, ORIGINS).round().astype(int))
    lengths = (1, max(span // 12, 2), max(span // 5, 3))
    return {int(at): sorted({min(each, span - at) for each in lengths}) for at in origins}
