"""What a Refresh changes in the answer, and the values that it queries."""

import numpy as np
import pandas as pd
import pytest

import xlsparing
from tests.commands.books import Workbook
from tests.commands.templates import template_file, write_template
from xlsparing.commands.refresh_file import refresh_file
from xlsparing.commands.requests import RefreshFile
from xlsparing.workbook.refresh import last_proposals

MONTHS = pd.period_range("2024-01", periods=31, freq="M").astype(str)


def store(months, parts=150):
    """Constructed: the same store's export, with so many months."""
    random = np.random.default_rng(0)
    rate = random.lognormal(0, 1, (parts, 1))
    history = random.negative_binomial(rate / 2, 1 / 3, (parts, len(MONTHS)))[:, :months]
    low = np.ceil(2 * rate[:, 0])
    columns = {
        "Part": [f"{n:04}" for n in range(parts)],
        "Stock": 2 * low,
        "Min": low,
        "Max": 3 * low,
    }
    columns |= {"Price": random.lognormal(4, 1, parts).round(2), "Lead time (days)": 60}
    return pd.concat(
        [pd.DataFrame(columns), pd.DataFrame(history, columns=MONTHS[:months])], axis=1
    )


def refreshed(folder, study, before, after, **settings):
    for name, frame in (("before", before), ("after", after)):
        frame.to_csv(folder / f"{name}.csv", index=False)
    write_template(study, folder / "old.xlsm", [folder / "before.csv"], settings=settings)
    request = RefreshFile(
        folder / "old.xlsm", [folder / "after.csv"], template_file(folder / "new.xlsm")
    )
    written = refresh_file(request)
    return *(xlsparing.run(study, folder / name) for name in ("old.xlsm", "new.xlsm")), written


def differing(one, other):
    columns = ["min", "max"]
    return one.tables["plan"]["part"][
        (one.tables["plan"][columns] != other.tables["plan"][columns]).any(axis=1)
    ]


def test_last_months_proposals_stand_unless_a_change_is_worth_making(tmp_path):
    later = store(31)
    later.loc[7, "Lead time (days)"] = 240
    old, new, _ = refreshed(tmp_path, "reorder", store(30), later, target=0.95)
    afresh = xlsparing.run("reorder", later, target=0.95)
    moved = new.tables["moved"].set_index("part")
    assert set(moved.index) == set(differing(old, new)) and "moved" not in old.tables
    assert new.summary["proposals_moved"] == len(moved) < len(differing(old, afresh)) / 3
    assert "eriods of lead time from 2 to 8" in moved.loc["0007", "why"]
    assert min(new.summary["lines_met"], new.summary["units_met"]) >= 0.95


def test_a_buy_list_names_what_moved_each_line(tmp_path):
    parts = pd.DataFrame({"Part": ["A", "B"], "Pipeline": [2, 3], "Price": 10, "Stock": [0, 1]})
    _, new, _ = refreshed(tmp_path, "protection", parts, parts.assign(Stock=[4, 1]))
    assert new.tables["moved"].to_numpy().tolist() == [["A", "", 5, 1, "Units owned from 0 to 4"]]


@pytest.mark.parametrize(
    ("column", "before", "after", "queried"),
    [
        ("Price", 12.5, 125, True),
        ("Price", 1250, 12.5, True),
        ("Price", 12.5, 100, False),
        ("Stock", 4, 400, True),
        ("Stock", 400, 4, True),
        ("Stock", 1, 10, False),
        ("Stock", 4, 44, False),
    ],
)
def test_a_price_or_stock_that_jumps_tenfold_is_queried(tmp_path, column, before, after, queried):
    parts = pd.DataFrame({"Part": ["A"], "Pipeline": 2, "Price": 9, "Stock": 4, "On order": 40})
    versions = (parts.assign(**{column: each}) for each in (before, after))
    _, new, written = refreshed(tmp_path, "backorders", *versions, budget=100)
    said = f"The {column.lower()} of A was"
    assert (said in written.message) == (said in " ".join(new.answer)) == queried


def test_an_open_workbook_is_compared_with_the_last_answer_that_was_seen(tmp_path):
    export = "Part,Pipeline,Price,Stock\n=A,2,10,{}\n"
    book = Workbook.imported(tmp_path, export.format(0), "protection")
    book.refresh(tmp_path, export.format(1))
    assert last_proposals.SHEET not in book.sheets
    book.press()
    book.refresh(tmp_path, export.format(2))
    book.refresh(tmp_path, export.format(3))
    book.press()
    assert book.by_part("What moved it", "Proposals moved") == {"=A": "Units owned from 1 to 3"}
    book.refresh(tmp_path, export.format(3))
    book.press()
    assert book.by_part("What moved it", "Proposals moved") == {"=A": "Units owned from 1 to 3"}
