"""Scores the demand models on periods that they have not seen, and prints Markdown tables.

    python -m tests.benchmarks.forecast_accuracy [published] [promises] [peers] [constructed]

The public files are those of docs/methods/architecture.md. `peers` needs the benchmark extra.
It exits with 1 if a target of docs/methods/forecast.md is missed.
"""

import os
import sys
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from xlsparing.models.demand.backtest import MODELS, backtest, window_totals
from xlsparing.models.demand.distribution import spares_for
from xlsparing.models.demand.forecast import fit_forecast
from xlsparing.models.demand.history import demand_stats, predict
from xlsparing.models.single_site.optimizer import Parts, allocate

FOLDER = Path(os.environ.get("XLSPARING_REAL_FILES", Path(__file__).parents[3] / "shared" / "data"))
QUANTILES = (0.5, 0.8, 0.9, 0.95, 0.99)
BEST_PUBLISHED = (1.10, 1.09, 1.13, 1.20, 1.55)
TOLERANCES = {0.9: 0.015, 0.95: 0.015, 0.99: 0.005}
HELD_BACK = {"RAF": 12, "Car parts": 6, "Plant": 8}


@cache
def public(name):
    """A file's history, lead times in whole months, and prices."""
    if name == "RAF":
        items = pd.read_excel(FOLDER / "raf-demand.xls", engine="calamine").iloc[:, 2:]
        numbers = items.to_numpy(float)
        return numbers[:, 2:], numbers[:, 0], numbers[:, 1]
    if name == "Car parts":
        history = pd.read_csv(FOLDER / "carparts.csv").dropna().iloc[:, 1:].to_numpy(float)
        return history, np.full(len(history), 3.0), np.ones(len(history))
    items = pd.read_excel(FOLDER / "plant-stores.xls", "Data 1b", engine="calamine")
    # The latest month is first. 1997 is left out, since the file calls its November unreliable.
    history = items.iloc[:, 10:54].fillna(0).clip(lower=0).to_numpy(float)[:, ::-1]
    months = np.ceil(items["Del. time"].to_numpy(float) / (365.25 / 12))
    return history, months, items["Price"].to_numpy(float)


@cache
def cut(name, back):
    """The priced parts whose lead time fits the test, as the file stood `back` tests earlier."""
    (history, lead, price), held = public(name), HELD_BACK[name]
    rows = (lead >= 1) & (lead <= held) & (price > 0)
    history = history[rows, : history.shape[1] - back * held]
    return history[:, :-held], price[rows], backtest(history, lead[rows], held)


def pinball(demand, stock, quantile):
    """Each part's mean quantile loss."""
    error = demand - stock[:, None]
    return np.nanmean(np.maximum(quantile * error, (quantile - 1) * error), axis=1)


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells):
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def published():
    """Car Parts as Damato, Azzimonti and Corani score it."""
    history = public("Car parts")[0]
    history = history[(history == 0).any(axis=1)]
    older, later, one = history[:, :45], history[:, 45:], np.ones(len(history))
    mean, vmr = fit_forecast(older).predict(1)
    own_mean, own_vmr = predict(demand_stats(older), one, lumpy=True)
    methods = {
        "Empirical quantile": lambda q: np.quantile(older, q, axis=1),
        "`history`": lambda q: spares_for(own_mean, q, own_vmr),
        "`forecast`": lambda q: spares_for(mean, q, vmr),
    }
    heading("Quantile", *QUANTILES)
    row("Best published", *(f"{each:.2f}" for each in BEST_PUBLISHED))
    for name, stock in methods.items():
        scores = []
        for q in QUANTILES:
            scale = pinball(older, np.quantile(older, q, axis=1), q)
            scores.append(np.mean(pinball(later, stock(q), q)[scale > 0] / scale[scale > 0]))
        row(name, *(f"{each:.2f}" for each in scores))
    return all(np.array(scores) <= BEST_PUBLISHED)


def promises():
    """Levels said and held, and backorders for twice the pipelines' value, at three cuts."""
    levels = (f"Said, held at {target:.0%}" for target in TOLERANCES)
    heading("File, months fitted", "Model", *levels, "Backorders promised, had", "Targets met")
    all_met = True
    for name, back in ((name, back) for name in HELD_BACK for back in range(3)):
        older, price, trial = cut(name, back)
        budget, none, had = 2 * trial.laws["history"][0] @ price, np.zeros(len(price)), {}
        for model in MODELS[bool(back) :]:
            mean, vmr = trial.laws[model]
            parts = Parts(mean, price, none, vmr, none, none + np.inf, none + 1)
            plan = allocate(parts, objective="backorders", budget=budget)
            ebo = trial.backorders(model, plan.stock)
            scores = {q: trial.level(model, trial.stock(model, q)) for q in TOLERANCES}
            had[model], verdict = ebo.actual, ""
            if model == "forecast":
                met = all(abs(s.promised - s.actual) <= TOLERANCES[q] for q, s in scores.items())
                met &= abs(ebo.promised / ebo.actual - 1) <= 0.3 and ebo.actual < had["history"]
                verdict, all_met = "yes" if met else "no", all_met and (met or back > 0)
            row(
                f"{name}, {older.shape[1]}",
                f"`{model}`",
                *(f"{100 * s.promised:.1f}, {100 * s.actual:.1f}" for s in scores.values()),
                f"{ebo.promised:,.0f}; {ebo.actual:,.0f}",
                verdict,
            )
    return all_met


def _bootstrap(older, length):
    """Each part's demand in 1,000 lead times made of its own periods, drawn with replacement."""
    random, totals = np.random.default_rng(1), np.zeros((len(older), 1000))
    for period in range(length.max()):
        drawn = older[:, random.integers(older.shape[1], size=1000)]
        totals += drawn * (period < length[:, None])
    return totals


def peers():
    """Quantile loss over a lead time, as a multiple of the forecast's."""
    from statsforecast.models import ADIDA, TSB, CrostonClassic

    models = {"Croston": CrostonClassic(), "TSB": TSB(0.1, 0.1), "ADIDA": ADIDA()}
    heading("File", "Loss", *models, "Bootstrap", "`history`")
    for name in HELD_BACK:
        older, _, trial = cut(name, 0)
        vmr, drawn = trial.laws["history"][1], _bootstrap(older, trial.length)
        rivals = []
        for model in models.values():
            mean = trial.length * np.array([model.forecast(y, h=1)["mean"][0] for y in older])
            # They give only a mean, so each gets the better of two laws around it.
            rivals.append([[spares_for(mean, q, v) for q in TOLERANCES] for v in (1, vmr)])
        rivals.append([np.quantile(drawn, list(TOLERANCES), axis=1, method="inverted_cdf")])
        rivals += [[[trial.stock(model, q) for q in TOLERANCES]] for model in MODELS[1:]]
        size = np.maximum(older.sum(axis=1) / np.maximum((older > 0).sum(axis=1), 1), 1)
        for label, weight in (("In units", size**0), ("In each part's batches", 1 / size)):
            losses = [
                min(
                    sum(pinball(trial.totals, s, q) for s, q in zip(law, TOLERANCES, strict=True))
                    @ weight
                    for law in laws
                )
                for laws in rivals
            ]
            row(name, label, *(f"{each / losses[-1]:.2f}" for each in losses[:-1]))
    return True


def _made(kind, parts, periods, random):
    rate = random.lognormal(-0.5, 1.3, (parts, 1)) * np.ones(periods + 6)
    time = np.arange(periods + 6) / periods
    if kind == "Lumpy":
        spread = random.lognormal(1.5, 1, (parts, 1))
        return random.negative_binomial(3 * rate / spread, 1 / (1 + spread))
    if kind == "Growing":
        rate *= np.exp(random.normal(0.7, 0.5, (parts, 1)) * time)
    if kind == "Dying":
        rate *= time < random.uniform(0.3, 2, (parts, 1))
    return random.poisson(np.full_like(rate, 0.05) if kind == "Steady, very slow" else rate)


def constructed():
    """Stock for 95% over three periods against that of `history`: its amount, and its loss."""
    shapes, met = ((2000, 36), (2000, 8), (5, 36), (5, 8)), True
    heading("Demand", *(f"{parts:,} parts × {periods}" for parts, periods in shapes))
    for kind in ("Steady", "Steady, very slow", "Lumpy", "Growing", "Dying"):
        cells = []
        for parts, periods in shapes:
            random, sums = np.random.default_rng(1), np.zeros((2, 2))
            for _ in range(1 if parts > 5 else 100):
                demand = _made(kind, parts, periods, random).astype(float)
                older, length = demand[:, :periods], np.full(parts, 3)
                later = window_totals(demand[:, periods:], length)
                laws = fit_forecast(older).predict(3), predict(demand_stats(older), length, True)
                stocks = [spares_for(mean, 0.95, vmr) for mean, vmr in laws]
                sums += [[each.sum(), pinball(later, each, 0.95).sum()] for each in stocks]
            stock, loss = sums[0] / sums[1]
            cells.append(f"{stock:.2f}, {loss:.2f}")
            met &= kind != "Steady" or parts == 5 or stock <= 1.05
        row(kind, *cells)
    return met


if __name__ == "__main__":
    tables = {each.__name__: each for each in (published, promises, peers, constructed)}
    results = [tables[name]() for name in sys.argv[1:] or tables]
    sys.exit(not all(results))
