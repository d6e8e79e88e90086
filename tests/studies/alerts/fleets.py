"""Small constructed fleets, run through the study as a planner's tables would be."""

import pandas as pd

import xlsparing

# Their mean is 1,200 and their alert line 1,000, and they wear out.
TIMES = [900, 950, 1000, 1050, 1100, 1300, 1350, 1400, 1450, 1500]
AS_OF = "2026-12-31"


def run(removals=None, installed=None, components=None, plan=None, **settings):
    """Columns by table. A table with no part is for "Pump", and serials are made up."""
    tables = {"removals": {"part": "Pump", **(removals or {"hours": TIMES})}}
    if installed:
        serials = [f"S{number}" for number in range(len(pd.DataFrame(installed)))]
        tables["installed"] = {"part": "Pump", "serial": serials, **installed}
    if components:
        tables["components"] = {"part": "Pump", **components}
    if plan:
        tables["plan"] = plan
    frames = {name: pd.DataFrame(columns) for name, columns in tables.items()}
    return xlsparing.run("alerts", frames, **{"as_of": AS_OF, **settings})


def watched(result):
    return result.tables["watch"].set_index("serial").sort_index()


def colours(unit, months, prefix=""):
    """A unit's status now and in each month, one letter each."""
    names = ["status", *(f"month_{month}" for month in range(1, months + 1))]
    return "".join(unit[prefix + name][:1] or "-" for name in names)


def advice(result):
    return " ".join(result.tables["components"].loc[0, ["action", "reason"]])


def said(result, words):
    """The checks that hold these words."""
    return [check for check in result.checks if words in check.message]


def day(date):
    return str(date)[:10]
