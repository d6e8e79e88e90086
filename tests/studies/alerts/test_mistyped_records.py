"""Slips in the records that move the whole answer are said beside it."""

import pandas as pd
import pytest

import xlsparing


def removals():
    return pd.DataFrame(
        {
            "Part": "A-1",
            "Serial": [f"S{n}" for n in range(24)],
            "Date": [f"{2023 + n // 12}-{n % 12 + 1:02}-15" for n in range(24)],
            "Hours": range(300, 2700, 100),
        }
    )


def answer(table, **settings):
    return "\n".join(xlsparing.run("alerts", table, **settings).answer)


def test_tidy_records_raise_no_alarm():
    assert "DataFrame!" not in answer(removals())


@pytest.mark.parametrize("year", [2025, 2042])
def test_a_mistyped_year_that_gives_the_as_of_date_is_named(year):
    table = removals()
    table.loc[23, "Date"] = f"{year}-12-15"
    assert f"C25: This removal is dated 15 Dec {year}" in answer(table)
    assert "forecast starts from it" not in answer(table, as_of="2024-12-31")


def test_overlapping_exports_are_said_once():
    assert answer(pd.concat([removals(), removals()[20:]])).count("listed twice") == 1


def test_a_part_spelt_in_two_ways_is_said():
    table = removals()
    table.loc[12:, "Part"] = "A1"
    assert '"A1" is kept apart from "A-1"' in answer(table)
