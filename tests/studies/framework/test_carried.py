"""Constructed lists with columns of the planner's own."""

import datetime as dt
from collections import Counter

import pandas as pd
import pytest

import xlsparing
from xlsparing.checks import InputError
from xlsparing.studies.framework.report import Listing

PARTS = pd.DataFrame(
    {
        "part": ["A", "B", "C", "D"],
        "ATA": [32, 21, 32, 29],
        "Supplier": ["Acme", "Borg", "ACME ", None],
        "Demand per month": [2, 1, 3, 1],
        "Lead time (months)": [1, 2, 1, 1],
        "price": [10, 400, 30, 7],
    }
)
STOCK_STUDIES = {
    "availability": ({"aircraft": 10, "budget": 1500}, "Buy list"),
    "backorders": ({"budget": 1500}, "Buy list"),
    "protection": ({}, "Spares list"),
    "reorder": ({"target": 0.95}, "Order list"),
}


def shown(result, sheet):
    (report,) = [each for each in result.reports() if each.sheet == sheet]
    listing = [each for each in report.sections if isinstance(each, Listing)][-1]
    return {column.heading: listing.frame[column.name].tolist() for column in listing.columns}


@pytest.mark.parametrize("study", STOCK_STUDIES)
def test_own_columns_stay_with_their_parts_and_totals_add_up_to_the_plan(study):
    settings, sheet = STOCK_STUDIES[study]
    result = xlsparing.run(study, PARTS, totals_by="supplier", **settings)
    plan, listed = result.tables["plan"], shown(result, sheet)
    assert plan["ATA"].tolist() == [32, 21, 32, 29]
    ata = dict(zip(listed["Part"], listed["ATA"], strict=True))
    assert ata == {"A": 32, "B": 21, "C": 32, "D": 29}
    cost = dict(zip(plan["part"], plan["buy"] * PARTS["price"], strict=True))
    totals = shown(result, "Totals")
    assert dict(zip(totals["Supplier"], totals["Cost"], strict=True)) == {
        "Acme": cost["A"] + cost["C"],
        "Borg": cost["B"],
        "(blank)": cost["D"],
    }
    assert result.tables["totals"]["cost"].sum() == result.summary["cost"]


def test_the_depots_units_count_under_their_parts_supplier():
    parts = pd.DataFrame(
        {
            "part": ["A", "A", "B", "B"],
            "site": ["North", "South"] * 2,
            "Supplier": ["Acme", None, "Borg", "Borg"],
            "demand_rate": [0.1, 0.1, 0.05, 0.05],
            "price": [10, 10, 20, 20],
        }
    ).assign(nrts=0.9, base_time=2, ship_time=1, depot_time=40)
    result = xlsparing.run("network", parts, budget=300, totals_by="Supplier")
    plan, spent = result.tables["plan"], Counter()
    assert plan["buy"][~plan["site"].isin(["North", "South"])].all()
    for part, cost in zip(plan["part"], plan["cost"], strict=True):
        spent[{"A": "Acme", "B": "Borg"}[part]] += cost
    totals = result.tables["totals"]
    assert dict(zip(totals["group"], totals["cost"], strict=True)) == spent
    assert shown(result, "Stock grid")["Supplier"] == ["Acme", "Borg"]


def test_a_column_named_like_a_result_does_not_pass_for_it():
    parts = PARTS.assign(Buy=["x"] * 4)
    result = xlsparing.run("backorders", parts, budget=1500, mapping={"ignore": "Buy"})
    listed = shown(result, "Buy list")
    assert set(listed["Buy (yours)"]) == {"x"} and min(listed["Buy"]) > 0


def test_dated_rows_carry_what_describes_the_part_and_not_what_describes_a_row():
    rows = [
        (part, dt.date(2025, month, 3), 1, supplier, f"doc {part}{month}")
        for month in range(1, 7)
        for part, supplier in (("A", "Acme"), ("B", "Borg"), ("C", f"Firm {month % 2}"))
    ]
    ledger = pd.DataFrame(rows, columns=["part", "date", "quantity", "Supplier", "Voucher"])
    plan = xlsparing.run("protection", ledger, months=1).tables["plan"]
    assert plan["Supplier"].tolist() == ["Acme", "Borg", "(several)"]
    assert "Voucher" not in plan


def test_codes_keep_their_zeros_and_decimals(tmp_path):
    path = tmp_path / "parts.csv"
    path.write_text("part,pipeline,price,Bin,Section,ATA\nA,1,5,007,32.10,32\nB,1,5,12,32.1,21\n")
    plan = xlsparing.run("backorders", path, budget=0).tables["plan"]
    assert plan[["Bin", "Section", "ATA"]].to_numpy().tolist() == [
        ["007", "32.10", 32],
        ["12", "32.1", 21],
    ]


def test_totals_by_an_absent_column_names_those_that_there_are():
    with pytest.raises(InputError, match=r'"Vendor".*Choose "ATA" or "Supplier"'):
        xlsparing.run("backorders", PARTS, budget=1, totals_by="Vendor")
