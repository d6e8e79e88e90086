"""A process plant's public stores file, cut as the study's page describes."""

import numpy as np
import pandas as pd

FIRST_MONTH = "1998-01-01"  # the file's notes say that November 1997 is unreliable


def plant_store(path):
    """The parts with a price, Max ≥ Min and 1 to 8 months to deliver. Returns count as zero.

    Each shelf is at its Max, where the replay starts.
    """
    raw = pd.read_excel(path, sheet_name=1, engine="calamine")
    months = sorted(c for c in raw if not isinstance(c, str) and c >= pd.Timestamp(FIRST_MONTH))
    lead = np.ceil(raw["Del. time"] / (365.25 / 12))
    parts = raw[["Material", "Min", "Max", "Price"]].assign(
        **{"Lead time (months)": lead, "Stock": raw["Max"]}
    )
    history = raw[months].fillna(0).clip(lower=0).rename(columns=lambda month: f"{month:%Y-%m}")
    kept = (raw["Price"] > 0) & (raw["Max"] >= raw["Min"]) & lead.between(1, 8)
    return pd.concat([parts, history], axis=1)[kept].reset_index(drop=True)
