"""A cash limit against what was then spent, and the proposals that one more month moves.

python -m tests.benchmarks.reorder_cash
"""

from dataclasses import replace

import numpy as np
import pandas as pd

import xlsparing
from tests.benchmarks.forecast_accuracy import FOLDER, heading, public, row
from tests.studies.reorder.plant import plant_store
from xlsparing import studies
from xlsparing.commands.sources import read_sources
from xlsparing.studies.framework.proposals import proposals_of, with_moves
from xlsparing.studies.framework.run import run_study

CUTS = {"Plant": (44, 36), "RAF": (71, 60, 48), "Car parts": (51, 39)}  # months, with the last 12


def store(name, months):
    """A file with no policy gets a Min of the lead time and 3 months, and a Max of 6 more."""
    if name == "Plant":
        return plant_store(FOLDER / "plant-stores.xls").iloc[:, : 6 + months]
    history, lead, price = public(name)
    rows = (lead >= 1) & (lead <= 12) & (price > 0)
    history, lead, price = history[rows, :months], lead[rows], price[rows]
    mean = history[:, :-12].mean(axis=1)
    low = np.ceil(mean * (lead + 3))
    high = low + np.ceil(6 * mean)
    parts = {"Part": np.arange(len(low)), "Min": low, "Max": high, "Stock": high, "Price": price}
    periods = pd.period_range("2000-01", periods=months, freq="M").astype(str)
    columns = (
        pd.DataFrame(parts | {"Lead time (months)": lead}),
        pd.DataFrame(history, columns=periods),
    )
    return pd.concat(columns, axis=1)


def limits():
    """The limit is nine tenths of what the present policy spent."""
    heading("File, months", "Spent ÷ limit", "Lines met", "Units met", "Orders")
    for name, months in ((name, each) for name, cuts in CUTS.items() for each in cuts):
        parts = store(name, months)
        limit = 0.9 * xlsparing.run("reorder", parts, target=0.9).tables["replay"]["spent"][0]
        played = xlsparing.run("reorder", parts, cash_limit=limit).tables["replay"]
        shares = (" → ".join(f"{x:.1%}" for x in played[n]) for n in ("lines_met", "units_met"))
        orders = " → ".join(f"{x:,.0f}" for x in played["orders"])
        row(f"{name}, {months}", f"{played['spent'][1] / limit:.2f}", *shares, orders)


def moves():
    """The plant's proposals after its last month, afresh and with those of the month before."""
    study, parts = studies.load("reorder"), store("Plant", 44)
    heading("Goal", "Moved, afresh", "Moved")
    for goal in ({}, {"budget": 3_000_000}):
        last = proposals_of(xlsparing.run("reorder", parts.iloc[:, :-1], **goal), study.comparison)
        request = read_sources(study, parts, goal, {})
        afresh = with_moves(run_study(study, request).result, last, study.comparison)
        kept = run_study(study, replace(request, last=last)).result
        row(goal or "None", *(each.summary["proposals_moved"] for each in (afresh, kept)))


if __name__ == "__main__":
    limits()
    moves()
