import numpy as np
import openpyxl
import pytest

import xlsparing
from tests.commands.templates import write_template
from xlsparing import studies
from xlsparing.files.reading import read_sheets
from xlsparing.stores.reader import read_tables
from xlsparing.workbook.importing.template_data import imported_data
from xlsparing.workbook.live import forecast_sheet
from xlsparing.workbook.template import builder
from xlsparing.workbook.xlsx import writer

MONTHS = [f"{2024 + n // 12}-{n % 12 + 1:02}" for n in range(18)]
FLEET = {"aircraft": 10, "hours_per_month": 100, "budget": 0}


def mixed_list(path):
    """Constructed: lumpy histories, one with gaps, one idle, one beside an MTBUR, and none."""
    history = np.random.default_rng(0).negative_binomial(0.3, 0.15, (12, 18)).astype(str)
    history[0, :5], history[1], history[2] = "", "0", ""
    lines = [f"part,price,stock,MTBUR,TAT (days),Lead time (months),{','.join(MONTHS)}"]
    for n, row in enumerate(history):
        times = "20," if n % 2 else f",{n + 1}"
        lines.append(f"P{n},5,{n % 4},{900 if n in (2, 3) else ''},{times},{','.join(row)}")
    path.write_text("\n".join(lines))
    return path


def column(book, heading):
    rows = list(openpyxl.load_workbook(book, data_only=True)["Parts"].values)
    return [row[rows[3].index(heading)] for row in rows[4:16]]


@pytest.mark.parametrize("model", ["poisson", "history", "forecast"])
def test_the_live_columns_agree_with_the_button_under_every_model(tmp_path, model):
    study, book = studies.load("backorders"), tmp_path / "book.xlsx"
    tables = read_tables(study.tables, read_sheets(mixed_list(tmp_path / "mine.csv"))).tables
    forms = builder.draw(study, imported_data(study, tables, FLEET | {"demand": model}, ""))
    with book.open("wb") as stream:
        writer.write(stream, forms, "")
    plan = xlsparing.run("backorders", book).tables["plan"]
    assert column(book, "Pipeline (live)") == pytest.approx(plan["pipeline"].tolist())
    assert column(book, "Backorders (live)") == pytest.approx(plan["ebo_before"].tolist())


def test_import_chooses_the_forecast_and_fits_it_in_one_formula(tmp_path):
    write_template("backorders", book := tmp_path / "b.xlsm", [mixed_list(tmp_path / "mine.csv")])
    summary = xlsparing.run("backorders", book, **FLEET).summary["backtest"]
    assert summary["achieved"] == summary["forecast"] != summary["poisson"]
    cells = [c for sheet in openpyxl.load_workbook(book) for row in sheet.values for c in row]
    assert sum("DEMAND_FORECAST(" in str(getattr(cell, "text", cell)) for cell in cells) == 1


def test_a_list_with_no_history_gets_no_forecast_sheet():
    study = studies.load("backorders")
    forms = builder.draw(study, builder.example_data(study))
    assert forecast_sheet.SHEET not in [form.page.name for form in forms]


@pytest.mark.parametrize(
    ("heading", "cell", "blank"),
    [("One-off", "2024-09", 11), ("Phase-out date", "2020-01-31", 1), ("Lead time SD", "1", 1)],
)
def test_a_row_whose_demand_is_beyond_the_formulas_has_no_live_figures(
    tmp_path, heading, cell, blank
):
    top, first, *rest = mixed_list(path := tmp_path / "mine.csv").read_text().splitlines()
    path.write_text("\n".join([f"{top},{heading}", f"{first},{cell}", *(f"{r}," for r in rest)]))
    write_template("backorders", book := tmp_path / "b.xlsm", [path], settings=FLEET)
    shown = column(book, "Backorders (live)")
    assert not shown[0] and sum(not each for each in shown) == blank
