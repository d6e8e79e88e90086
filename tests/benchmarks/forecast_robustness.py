"""What a mistyped cell or a shift in demand does to the forecast. It prints Markdown tables.

python -m tests.benchmarks.forecast_robustness [spikes] [ramps] [warning]
"""

import sys

import numpy as np

from tests.benchmarks.forecast_accuracy import HELD_BACK, cut, heading, public, row
from xlsparing.models.demand.backtest import MODELS, backtest, holdout_periods
from xlsparing.models.demand.contradiction import contradicts, retest
from xlsparing.models.demand.distribution import MAX_VMR, spares_for
from xlsparing.models.demand.forecast import fit_forecast

MONTHS = np.arange(48)  # three years are seen, and the fourth is to come
SHIFTS = {
    "steady": lambda random, parts: 1,
    "doubled in month 13": lambda random, parts: 1 + (MONTHS >= 12),
    "doubled in month 27": lambda random, parts: 1 + (MONTHS >= 26),
    "doubled in month 33": lambda random, parts: 1 + (MONTHS >= 32),
    "tripled for four months": lambda random, parts: 1 + 2 * ((MONTHS >= 26) & (MONTHS < 30)),
    "growing": lambda random, parts: 2 ** (MONTHS / 18),
    "halved in month 27": lambda random, parts: 1 - (MONTHS >= 26) / 2,
    "one spike": lambda random, parts: 1,
    "wandering": lambda random, parts: np.exp(random.normal(0, 0.15, (parts, 48)).cumsum(axis=1)),
}


def spikes():
    """The value of stock for 95%, after one demand of one part in 100 is multiplied by 100."""
    heading("File", "The other parts", "All parts")
    for name in HELD_BACK:
        older, price, trial = cut(name, 0)
        random, spoilt = np.random.default_rng(1), older.copy()
        rows = random.choice(np.flatnonzero(older.any(axis=1)), len(older) // 100, replace=False)
        for each in rows:
            spoilt[each, random.choice(np.flatnonzero(older[each]))] *= 100
        laws = (fit_forecast(history).predict(trial.length) for history in (older, spoilt))
        before, after = (price * spares_for(m, 0.95, np.minimum(v, MAX_VMR)) for m, v in laws)
        others = np.delete(after, rows).sum() / np.delete(before, rows).sum()
        row(name, f"{others - 1:+.0%}", f"{after.sum() / before.sum() - 1:+.0%}")


def ramps():
    """The forecast over the true rate, for lists that ramp up as a square and then level off."""
    shapes = ((12, 3, 9), (24, 6, 18), (24, 12, 24))
    heading("Parts", *(f"Months {start + 1} to {end} of {span}" for span, start, end in shapes))
    for parts in (3, 30, 1000):
        cells = []
        for span, start, end in shapes:
            random, sums = np.random.default_rng(1), np.zeros(2)
            ramp = np.clip((np.arange(span) - start) / (end - start), 0, 1) ** 2
            for _ in range(1 if parts > 30 else 30):
                level = random.lognormal(1, 1, (parts, 1))
                forecast = fit_forecast(random.poisson(level * ramp).astype(float))
                sums += forecast.predict(1)[0].sum(), level.sum()
            cells.append(f"{sums[0] / sums[1]:.2f}")
        row(f"{parts:,}", *cells)


def shifted(kind, parts, random):
    rate = random.lognormal(-0.7, 1.2, (parts, 1)) * np.ones(48) * SHIFTS[kind](random, parts)
    demand = random.poisson(rate)
    if random.random() < 0.5:
        spread = random.lognormal(1, 0.8, (parts, 1))
        demand = random.negative_binomial(2 * rate / spread, 1 / (1 + spread))
    if kind == "one spike":
        demand[random.integers(parts), random.integers(24, 36)] = 1000
    return demand.astype(float)


def verdicts(demand, lead, ahead):
    """By model: whether it failed in the periods `ahead`, missed before them, and was warned of."""
    seen = demand[:, :-ahead]
    future, trial = (
        backtest(demand, lead, ahead),
        backtest(seen, lead, holdout_periods(seen.shape[1], 12)),
    )
    again = retest(seen, trial)
    found = np.array([[contradicts(t, m, 0.95) for t in (future, trial, again)] for m in MODELS])
    found[:, 2] &= found[:, 1]
    return found


def _real():
    for name in HELD_BACK:
        history, lead, _ = public(name)
        rows = (lead >= 1) & (lead <= 6)
        for back in range(4):
            yield verdicts(history[rows, : history.shape[1] - 6 * back], lead[rows], 6)


def warning():
    """How often a miss, and a warning, came before a failure and before a promise that held."""
    random = np.random.default_rng(1)
    made = [
        verdicts(shifted(kind, parts, random), np.full(parts, 3.0), 12)
        for kind in SHIFTS
        for parts in (50, 500)
        for _ in range(10)
    ]
    heading(
        "Lists", "Model", "Failed", "Missed before", "Warned", "Held", "Missed before", "Warned"
    )
    for name, found in (("Constructed", np.array(made)), ("Real", np.array(list(_real())))):
        for model, each in zip(MODELS, found.swapaxes(0, 1), strict=True):
            sides = each[each[:, 0]], each[~each[:, 0]]
            row(name, f"`{model}`", *(n for s in sides for n in (len(s), *s[:, 1:].sum(axis=0))))


if __name__ == "__main__":
    tables = {each.__name__: each for each in (spikes, ramps, warning)}
    for name in sys.argv[1:] or tables:
        tables[name]()
