"""Every study's example, in random forms and with arbitrary cells."""

import datetime as dt
from contextlib import suppress
from functools import cache
from random import Random

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tests.files.reading import forms
from tests.tables.sheets import PARTS
from xlsparing import studies
from xlsparing.checks import InputError
from xlsparing.files.reading import read_sheets
from xlsparing.stores.reader import read_tables
from xlsparing.studies.framework.run import Request, run_study
from xlsparing.tables.grid import NOT_AVAILABLE, UNCALCULATED, CellError, Sheet
from xlsparing.tables.values.parsing import read_value

FORMS = 15  # of each study, as CSV and again as xlsx
TRICKY = [
    *("Part", "Price", "Total", "Date", "Qty", "days", "%", "Jan 24", "Feb 24", "Q1 2024", "M-1"),
    *("1,234", "1.234", "01/02/2024", "86%", "12:30", "-", "²", "٣", "1e400", ".", "W53 2200"),
]
CELLS = st.one_of(
    st.sampled_from([None, "", True, NOT_AVAILABLE, UNCALCULATED, 0, 1, 1e-300, 1e300, *TRICKY]),
    st.floats(),
    st.integers(),
    st.text(max_size=8),
    st.text("0123456789.,:/-%$ eQWM()", max_size=10),
    st.dates(),
    st.datetimes(),
    st.times(),
    st.timedeltas(max_value=dt.timedelta(10**6), min_value=dt.timedelta(-10)),
)


def example_sheets(study):
    example = study.example()
    return [
        Sheet.from_rows(
            spec.sheet,
            [
                [example.headings.get(name, name) for name in columns],
                *zip(*columns.values(), strict=True),
            ],
        )
        for spec in study.tables
        if (columns := example.tables.get(spec.name))
    ]


@cache
def clean_tables(name):
    study = studies.load(name)
    return read_tables(study.tables, example_sheets(study)).tables


def comparable(table, name):
    kind = table.spec.field(name).kind
    if kind in ("duration", "rate"):
        return (table.rates if kind == "rate" else table.durations)(name, "day")
    return table.values[name]


def assert_reads_back(name, kind, seed, folder):
    clean = clean_tables(name)
    paths = forms.write(clean, folder, Random(seed), kind)
    sheets = [sheet for path in paths for sheet in read_sheets(path)]
    read = read_tables(studies.load(name).tables, sheets).tables
    assert read.keys() == clean.keys(), seed
    for table in clean:
        assert read[table].columns.keys() == clean[table].columns.keys(), seed
        if history := clean[table].history:
            assert read[table].history.values.tolist() == history.values.tolist(), seed
        for field in clean[table].columns:
            found, expected = comparable(read[table], field), comparable(clean[table], field)
            if expected.dtype == float:
                np.testing.assert_allclose(found, expected, 1e-12, 1e-14, err_msg=f"{field} {seed}")
            else:
                assert found.tolist() == expected.tolist(), seed


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
@pytest.mark.parametrize("name", studies.NAMES)
def test_a_studys_tables_read_back_the_same_in_any_form(name, kind, tmp_path):
    for seed in range(FORMS):
        assert_reads_back(name, kind, seed, tmp_path)


NAMES = st.text("0123456789ENA-=+@./' ,;\"é", min_size=1, max_size=8).map(str.strip)
PRICES = st.integers(0, 10**15).map(lambda thousandths: thousandths / 1000)


@settings(max_examples=60)
@given(
    st.dictionaries(NAMES.map("{}7".format), PRICES, min_size=1, max_size=8),
    st.randoms(use_true_random=False),
)
def test_any_names_and_prices_survive_a_text_file(tmp_path_factory, prices, random):
    clean = Sheet.from_rows("Data", [("Part", "Price"), *prices.items()])
    tables = read_tables([PARTS], [clean]).tables
    (path,) = forms.write(tables, tmp_path_factory.getbasetemp(), random, "csv")
    table = read_tables([PARTS], read_sheets(path)).tables["parts"]
    assert table.texts("part").tolist() == list(prices)
    assert table.numbers("price") == pytest.approx(list(prices.values()), rel=1e-13, abs=1e-20)


HEADINGS = [
    [],
    ["Part", "Price", "NRTS %", "URR", "TAT", "Last seen"],
    ["Part", "Price", "Date", "Qty"],
    ["Part", "Price", "Jan 24", "Feb 24"],
]


@pytest.mark.filterwarnings("error")
@settings(max_examples=300)
@given(
    st.sampled_from(HEADINGS), st.lists(CELLS, max_size=3), st.lists(st.lists(CELLS, max_size=7))
)
@example(
    headings=["Part", "Price", "Date", "Qty"],
    more=[],
    rows=[[CellError("#N/A")], [True, None, None, 1e300], [True, None, True, "1e400"]],
)
def test_arbitrary_cells_give_a_table_or_our_own_error(headings, more, rows):
    sheet = Sheet.from_rows("Data", [headings + more, *rows])
    try:
        table = read_tables([PARTS], [sheet]).tables["parts"]
    except InputError as error:
        assert error.checks
    else:
        assert np.isfinite(table.numbers("price")).all()


@pytest.mark.filterwarnings("error")
@given(CELLS)
def test_an_arbitrary_setting_gives_a_value_in_bounds_or_our_own_error(cell):
    for field in PARTS.fields:
        with suppress(InputError):
            value = read_value(field, cell)
            assert not isinstance(value, float) or value in field.bounds


@pytest.mark.parametrize("name", studies.NAMES)
@settings(max_examples=15)
@given(changes=st.lists(st.tuples(st.integers(0, 10**6), CELLS), min_size=1, max_size=2))
def test_arbitrary_cells_in_a_study_give_a_result_or_our_own_error(name, changes):
    study = studies.load(name)
    sheets = example_sheets(study)
    for place, cell in changes:
        cells = sheets[place % len(sheets)].cells
        cells.flat[place // len(sheets) % cells.size] = cell
    try:
        run = run_study(study, Request(sheets, overrides=study.example().settings))
    except InputError as error:
        assert error.checks
    else:
        assert run.result.answer
