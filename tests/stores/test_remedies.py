"""A remedy that a refusal proposes, applied as it stands, lets the file be read."""

import pytest

from tests.tables.sheets import sheet
from xlsparing import studies
from xlsparing.checks import (
    ChooseSheet,
    ChooseUnit,
    FilterRows,
    InputError,
    MapColumn,
    SetOption,
)
from xlsparing.checks.remedies import mapping_line
from xlsparing.checks.sheet import SHEET_RENDERER
from xlsparing.stores.reader import read_tables

LIST = [["Part", "Demand per year"], ["A", 4], ["B", 6]]
REFUSALS = {
    "a misspelt heading": (
        [sheet(["Part", "Pipelnie"], ["A", 4])],
        [MapColumn("pipeline", "Pipelnie")],
    ),
    "two prices": (
        [sheet(["Part", "Demand per year", "Unit cost", "List price"], ["A", 4, 10, 12])],
        [MapColumn("price", "Unit cost"), MapColumn("price", "List price")],
    ),
    "a rate with no unit": (
        [sheet(["Part", "Failure rate"], ["A", 0.4], ["B", 0.2])],
        [
            ChooseUnit("mtbr", "Failure rate", "per 1000 hours"),
            ChooseUnit("demand_rate", "Failure rate", "per year"),
        ],
    ),
    "an unclear decimal mark": (
        [sheet(["Part", "Demand per year"], ["A", "1,234"])],
        [SetOption("decimal", "point"), SetOption("decimal", "comma")],
    ),
    "unclear dates": (
        [sheet(["Part", "Date", "Quantity"], ["A", "02/03/2024", 1], ["A", "04/05/2024", 2])],
        [SetOption("dates", "day-first"), SetOption("dates", "month-first")],
    ),
    "periods with other names": (
        [sheet(["Part", "Wa", "Xb", "Yc", "Zd"], ["A", 1, 0, 2, 1], ["B", 0, 3, 1, 0])],
        [SetOption("history", "columns B:E")],
    ),
    "two sheets": (
        [sheet(*LIST, name="May"), sheet(*LIST, name="June")],
        [ChooseSheet("parts", "May")],
    ),
}


def read(sheets, mapping):
    return read_tables(studies.load("protection").tables, sheets, mapping)


def refusal(sheets, mapping):
    with pytest.raises(InputError) as refused:
        read(sheets, mapping)
    return refused.value.checks[0]


@pytest.mark.parametrize(("sheets", "remedies"), REFUSALS.values(), ids=REFUSALS)
def test_each_remedy_cures_its_refusal(sheets, remedies):
    check = refusal(sheets, {})
    assert list(check.remedies) == remedies
    assert "=" not in SHEET_RENDERER.words(check.phrase)
    for remedy in check.remedies:
        assert len(read(sheets, dict([mapping_line(remedy)])).tables["parts"])


def test_a_remedy_may_leave_the_value_or_the_heading_to_the_planner():
    sheets = [sheet(["Part", "Xq", "Stock", "MTBR"], ["A", "X", 1, 900], ["A", "Y", 2, 900])]
    add, keep = refusal(sheets, {}).remedies
    assert (add, keep) == (MapColumn("stock_location", "Xq"), FilterRows("Xq"))
    for line, stock in ((mapping_line(add), 3), ((mapping_line(keep)[0], "Y"), 2)):
        assert read(sheets, dict([line])).tables["parts"].numbers("stock").tolist() == [stock]
    sheets = [sheet(["Plant", "Demand per year"], ["A", 4])]
    assert refusal(sheets, {}).remedies == (MapColumn("part"),)


@pytest.mark.parametrize(
    ("line", "code"),
    [
        (("colour", "Part"), "unknown_name"),
        (("price", ""), "mapped_to_nothing"),
        (("price", "Net"), "no_such_heading"),
        (("parts", "Nowhere"), "no_such_sheet"),
        (("decimal", "dash"), "unknown_decimal_mark"),
        (("dates", "any"), "unknown_date_order"),
        (("blanks", "one"), "unknown_blanks"),
        (("issue types", ""), "option_without_values"),
        (("headings", "top"), "unclear_heading_rows"),
        (("history", "columns"), "unclear_history_columns"),
        (("history", "columns X:Z"), "no_such_history_columns"),
        (("where Part", ""), "filter_without_values"),
        (("where Plant", "1"), "no_heading_to_filter"),
        (("where Part", "Z"), "no_row_left"),
    ],
)
def test_a_faulty_line_has_its_own_code_and_no_equals_sign_on_a_sheet(line, code):
    check = refusal([sheet(*LIST)], dict([line]))
    assert check.code == f"reading.{code}"
    assert "=" not in SHEET_RENDERER.words(check.phrase)


def test_a_proposed_filter_works_on_a_value_with_a_comma():
    rows = [["A", 900, "ATR 42, 72"], ["B", 700, "ATR 42, 72"], ["C", 500, "A320"]]
    sheets = [sheet(["Part", "MTBUR", "Aircraft type"], *rows)]
    (warning,) = [check for check in read(sheets, {}).checks if check.prominent]
    assert warning.remedies[0] == FilterRows("Aircraft type", ("ATR 42, 72",))
    kept = read(sheets, dict([mapping_line(warning.remedies[0])])).tables["parts"]
    assert kept.texts("part").tolist() == ["A", "B"]
