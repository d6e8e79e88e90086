"""One negative binomial regression for a whole parts list, from a part's traits to its demand.

Over L periods of average flying, for a part recorded for n:

    mean = L · Σ exp(aₖ)·rateₖ · exp(b·level)
    vmr  = 1 + L/n + exp(c·lumps) + mean · exp(d·drift)

The rates are rival estimates of the part's demand a period. 1 + L/n is what steady Poisson demand
would give. The lumps term is demand in batches, and the drift term is doubt about the rate.
Each weight has a normal prior, and the fit is the posterior's mode.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special
from threadpoolctl import threadpool_limits

from xlsparing.models.arrays import Floats
from xlsparing.models.demand.traits import Traits
from xlsparing.models.matrices import matmul

# Each weight's prior mean and standard deviation, in the order of `terms`.
RATES = {
    "latest average": (np.log(0.15), 1.0),
    "recent average": (np.log(0.35), 1.0),
    "whole average": (np.log(0.25), 1.0),
    "latest frequency × size": (np.log(0.05), 1.0),
    "recent frequency × size": (np.log(0.1), 1.0),
    "average since first demand": (np.log(0.1), 1.0),
    "one more demand": (np.log(0.15), 1.0),
    "one more unit": (np.log(0.1), 1.0),
    "never demanded": (np.log(0.25), 1.0),
    "never demanded, however long": (np.log(0.15), 1.0),
}
LEVEL = {
    "trend": (0.0, 0.1),
    "idle": (0.0, 0.1),
    "size": (0.0, 0.05),
    "price": (0.0, 0.02),
    "price, with few demands": (0.0, 0.1),
}
LUMPS = {
    "constant": (-0.3, 1.0),
    "own vmr": (0.7, 0.3),
    "recent vmr": (0.3, 0.3),
    "batch": (0.0, 0.3),
    "scale": (1.0, 0.05),
    "few demands": (0.5, 0.7),
    "horizon": (0.1, 0.15),
    "trend": (0.0, 0.3),
    "never demanded": (0.0, 1.5),
    "price": (0.0, 0.05),
    "price, with few demands": (0.0, 0.2),
}
DRIFT = {
    "constant": (-3.0, 1.5),
    "few demands": (1.0, 1.0),
    "own vmr": (0.5, 0.3),
    "horizon": (0.0, 0.3),
    "change": (1.0, 1.0),
}
_GROUPS = (RATES, LEVEL, LUMPS, DRIFT)
PRIOR, _SPREAD = np.array([prior for group in _GROUPS for prior in group.values()]).T
_ENDS = np.cumsum([len(group) for group in _GROUPS])[:-1]
_MAX_EXPONENT = 40.0
_STAGES = (4_000, 20_000, 10**9)  # cases
_LARGE_VMR = 5.0
_LEAST_EXPOSURE = 1e-3


@dataclass(frozen=True, eq=False)
class Terms:
    """The regression's inputs, one column a case: a part over a horizon."""

    rates: Floats
    level: Floats
    lumps: Floats
    drift: Floats
    steady: Floats  # L/n


def build_terms(part: Traits, ahead: Floats, dearness: Floats | float = 0) -> Terms:
    """The regression's inputs, from each `part`'s traits, for `ahead` periods of average flying.

    `dearness` is the logarithm of its price over the list's usual price.
    """
    exposure = np.maximum(part.exposure, _LEAST_EXPOSURE)
    never, one = 1.0 * (part.demands == 0), np.ones_like(exposure)
    size = part.total / np.maximum(part.demands, 1)
    latest, recent, whole = part.averages.T
    rates = [
        latest,
        recent,
        whole,
        part.frequencies[:, 0] * size,
        part.frequencies[:, 1] * size,
        part.total / np.maximum(part.since_first, exposure / 4),
        size / exposure,
        (1 - never) / exposure,
        never / exposure,
        never / part.span,
    ]
    # One more demand in both keeps a slow part's ratio from swinging on a single event.
    cushion = np.maximum(size, 1) / exposure
    trend = np.log((recent + cushion) / (whole + cushion))
    idle = np.log1p(part.since_last / exposure * part.demands)
    gaps = 1 - part.demands / np.maximum(part.periods, 1)
    batch = np.log1p(np.maximum(size - 1, 0) * gaps)
    # A sample vmr is this far from 1 by chance, so a smaller excess is not told from none.
    noise = 1 / np.sqrt(np.maximum(part.periods, 1))
    own, own_recent = (
        np.log(np.maximum(vmr - 1, 0) + noise) for vmr in (part.vmr, part.recent_vmr)
    )
    # A very large vmr mostly reflects a small unit of issue, so it carries over in proportion.
    scale = np.maximum(own - np.log(_LARGE_VMR), 0)
    lumpiness = [own - scale, own_recent - scale, np.maximum(batch - scale, 0), scale]
    few = (1 - never) / np.sqrt(np.maximum(part.demands, 1))
    horizon = np.log(np.maximum(ahead, 1))
    scatter = np.minimum(own, 0)
    by_price = [dearness * one, dearness / (1 + part.demands)]
    return Terms(
        np.array(rates) * ahead,
        np.array([trend, idle, batch, *by_price]),
        np.array([one, *lumpiness, few, horizon, trend, never, *by_price]),
        np.array([one, few, scatter, horizon, np.abs(trend)]),
        ahead / exposure,
    )


def join_terms(cases: Sequence[Terms]) -> Terms:
    """Several sets of `cases` as one."""
    return Terms(
        *(np.hstack(each) for each in zip(*(vars(c).values() for c in cases), strict=True))
    )


def mean_and_vmr(weights: Floats, cases: Terms) -> tuple[Floats, Floats]:
    """The mean and vmr that these `weights` predict for each of the `cases`."""
    _, mean, lumps, drift = _pieces(weights, cases)
    return mean, 1 + cases.steady + lumps + drift


def _pieces(weights: Floats, cases: Terms) -> tuple[Floats, Floats, Floats, Floats]:
    def exp(power: Floats) -> Floats:
        return np.exp(np.clip(power, -_MAX_EXPONENT, _MAX_EXPONENT))

    rates, level, lumps, drift = np.split(weights, _ENDS)
    blend = exp(rates) @ cases.rates
    mean = blend * exp(level @ cases.level)
    return blend, mean, exp(lumps @ cases.lumps), mean * exp(drift @ cases.drift)


def log_likelihood(
    weights: Floats, cases: Terms, demand: Floats
) -> tuple[Floats, list[tuple[Floats, Floats, Floats]]]:
    """The log-likelihood of the `demand` in each of the `cases`, and its gradient in the `weights`.

    A constant is left out. The gradient comes as three factors for each group of weights, and is
    scale[weight] · inputs[weight, case] · pull[case].
    """
    blend, mean, lumps, drift = _pieces(weights, cases)
    spread = cases.steady + lumps + drift
    size, log_vmr = mean / spread, np.log1p(spread)
    value, by_size = -size * log_vmr, -log_vmr
    some = np.flatnonzero(demand > 0)
    units, shape = demand[some], size[some]
    value[some] -= special.betaln(shape, units) + units * np.log1p(1 / spread[some])
    by_size[some] += special.digamma(shape + units) - special.digamma(shape)
    by_spread = ((demand - mean) / (1 + spread) - by_size * size) / spread
    by_log_mean = by_size * size + by_spread * drift
    return value, [
        (np.exp(weights[: len(RATES)]), cases.rates, by_log_mean / blend),
        (np.ones(len(LEVEL)), cases.level, by_log_mean),
        (np.ones(len(LUMPS)), cases.lumps, by_spread * lumps),
        (np.ones(len(DRIFT)), cases.drift, by_spread * drift),
    ]


def fit_weights(cases: Terms, demand: Floats, worth: Floats) -> Floats:
    """The most probable weights, given the `demand` in each of the `cases`.

    Each case's log-likelihood is multiplied by its `worth`, which is below 1 where cases overlap.
    """
    from scipy import optimize  # slow to load, and only a forecast needs it

    weights: Floats = PRIOR
    # numpy and scipy each have a pool of BLAS threads, and here the two would fight for the cores.
    with threadpool_limits(1, "blas"):
        # Most of the way is found on a few of the cases, which is much quicker.
        for step in (max(len(demand) // size, 1) for size in _STAGES):
            some = Terms(*(each[..., ::step].copy() for each in vars(cases).values()))
            weights = _search(
                optimize.minimize, weights, some, demand[::step].copy(), worth[::step].copy()
            )
    return weights


def _search(
    minimize: Callable[..., Any], start: Floats, cases: Terms, demand: Floats, worth: Floats
) -> Floats:
    _, factors = log_likelihood(start, cases, demand)
    scores = np.vstack([scale[:, None] * inputs * pull for scale, inputs, pull in factors])
    # In units of the posterior's rough spread, the search takes a few dozen steps.
    scores /= np.maximum(np.abs(scores).max(axis=0) / 10, 1)
    information = matmul(scores * worth, scores.T) + np.diag(_SPREAD**-2)
    basis = np.linalg.inv(np.linalg.cholesky(information)).T

    def loss(position: Floats) -> tuple[float, Floats]:
        weights = start + basis @ position
        value, factors = log_likelihood(weights, cases, demand)
        slope = np.hstack([scale * (inputs @ (pull * worth)) for scale, inputs, pull in factors])
        strain = (weights - PRIOR) / _SPREAD
        return float(strain @ strain / 2 - value @ worth), (strain / _SPREAD - slope) @ basis

    found = minimize(
        loss,
        np.zeros(len(PRIOR)),
        jac=True,
        method="L-BFGS-B",
        options={"gtol": 0.03, "ftol": 0.0, "maxfun": 60, "maxcor": len(PRIOR)},
    )
    return np.asarray(start + basis @ found.x)
