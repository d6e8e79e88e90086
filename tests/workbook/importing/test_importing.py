import datetime as dt

import openpyxl
import pytest

import xlsparing
from tests.commands.templates import write_template
from xlsparing import studies
from xlsparing.files.reading import read_sheets
from xlsparing.stores.reader import read_tables
from xlsparing.workbook.drawing.cells import sheet_of
from xlsparing.workbook.importing.template_data import imported_data
from xlsparing.workbook.template import builder
from xlsparing.workbook.xlsx import writer

MONTHS = ",".join(f"2025-{month:02}" for month in range(1, 13))


def imported(tmp_path, text, study="backorders"):
    (tmp_path / "mine.csv").write_text(text)
    write_template(study, tmp_path / "book.xlsm", [tmp_path / "mine.csv"])
    return tmp_path / "book.xlsm"


@pytest.mark.parametrize(
    "text",
    [
        "P/N,Demand per year,TAT (days),Cost\n007,12,91.3125,5\n",
        "part,demand_rate,Lead time (weeks),price\n007,1.5,2,5\n",
        "part,demand_rate,lead_time,price\n007,6,0.5,5\n",
        f"part,price,Lead time (days),{MONTHS}\n007,5,60.875{',0,3' * 6}\n",
        "part,pipeline,price\n007,3,5\n",
    ],
)
def test_live_formulas_and_a_run_both_keep_the_planners_units(tmp_path, text):
    book = imported(tmp_path, text)
    plan = xlsparing.run("backorders", book, budget=0, demand="poisson").tables["plan"]
    assert (plan["part"][0], plan["pipeline"][0]) == ("007", pytest.approx(3))
    rows = list(openpyxl.load_workbook(book, data_only=True)["Parts"].values)
    as_imported = xlsparing.run("backorders", book, budget=0).summary["ebo"]
    assert rows[4][rows[3].index("Backorders (live)")] == pytest.approx(as_imported)


@pytest.mark.parametrize(
    "text",
    [
        f"part,price,MTBUR,Lead time (days),{MONTHS}\n"
        f"A,5,900,20{',0,3' * 6}\nB,5,400,9{',' * 12}\n",
        "part,price,pipeline,MTBUR,TAT (weeks)\nA,5,2,,\nB,5,,400,3\n",
        f"part,price,Demand per year,TAT (days),{MONTHS}\nA,5,7,20{',' * 12}\nB,5,,9{',0,3' * 6}\n",
        "part,price,MTBD,NRTS,TTRI (weeks),TTRD,TAT (days)\nA,5,300,0.5,2,40,\nB,5,400,,,,9\n",
        f"part,price,Lead time (months),{MONTHS}\nA,5,2{',,3' * 6}\nB,5,1{',4,,,' * 3}\n",
        "part,price,TAT (months),Nov,Dec,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec\n"
        f"A,5,2,9,9{',0,1' * 6}\nB,5,1,0,0{',2,5' * 6}\n",
    ],
    ids=["history or MTBUR", "given or MTBUR", "rate or history", "two times", "pivot", "no years"],
)
@pytest.mark.filterwarnings("error::UserWarning")
def test_the_live_pipeline_is_the_runs_for_any_mix_of_descriptions(tmp_path, text):
    (tmp_path / "mine.csv").write_text(text)
    study = studies.load("availability")
    settings = {"aircraft": 10, "hours_per_month": 100, "budget": 0}
    tables = read_tables(study.tables, read_sheets(tmp_path / "mine.csv")).tables
    forms = builder.draw(study, imported_data(study, tables, settings, ""))
    with (tmp_path / "book.xlsx").open("wb") as stream:
        writer.write(stream, forms, "")
    rows = sheet_of(forms[1].page).cells[3:6].tolist()
    live = [row[rows[0].index("Pipeline (live)")] for row in rows[1:]]
    for source in ("mine.csv", "book.xlsx"):
        plan = xlsparing.run("availability", tmp_path / source, **settings).tables["plan"]
        assert live == pytest.approx(plan["pipeline"].tolist())


def test_a_live_lead_time_in_months_takes_a_months_flying_on_any_number_of_days(tmp_path):
    (tmp_path / "mine.csv").write_text("part,price,MTBUR,TAT (months)\nA,5,300,1.5\n")
    study = studies.load("availability")
    settings = {"aircraft": 10, "hours_per_month": 60, "flying_days": 20}
    tables = read_tables(study.tables, read_sheets(tmp_path / "mine.csv")).tables
    forms = builder.draw(study, imported_data(study, tables, settings, ""))
    headings, row = sheet_of(forms[1].page).cells[3:5].tolist()
    assert row[headings.index("Pipeline (live)")] == pytest.approx(3)


def test_the_examples_settings_do_not_pass_for_the_planners(tmp_path):
    book = imported(tmp_path, "part,MTBUR,TAT (days),price\nA,900,30,5\n", "availability")
    start = {row[0]: row[1] for row in openpyxl.load_workbook(book, data_only=True)["Start"].values}
    assert (start["Budget"], start["Aircraft"], start["Fleet availability"]) == (None, None, None)


@pytest.mark.parametrize("name", studies.NAMES)
def test_a_template_imported_into_a_new_one_gives_the_same_answer(name, tmp_path):
    write_template(name, tmp_path / "old.xlsm")
    write_template(name, tmp_path / "new.xlsm", [tmp_path / "old.xlsm"])
    old, new = (xlsparing.run(name, tmp_path / file) for file in ("old.xlsm", "new.xlsm"))
    assert new.answer == old.answer


def test_every_column_is_kept_and_none_comes_to_be_read(tmp_path):
    (tmp_path / "mine.csv").write_text(
        f"part,ATA,Price,Net,Stock,Lead time (months),Total,{MONTHS}\n"
        f"A,32,900,5,40,2,18{',0,3' * 6}\nB,21,800,7,50,1,6{',1,0' * 6}\n"
    )
    mapping = {"price": "Net", "ignore": "Price; Stock"}
    write_template("backorders", tmp_path / "book.xlsm", [tmp_path / "mine.csv"], mapping=mapping)
    direct = xlsparing.run(
        "backorders", tmp_path / "mine.csv", mapping=mapping, budget=50, demand="poisson"
    )
    result = xlsparing.run("backorders", tmp_path / "book.xlsm", budget=50, demand="poisson")
    assert result.tables["plan"].equals(direct.tables["plan"])
    assert result.tables["plan"]["Price (yours)"].tolist() == [900, 800]
    assert result.tables["plan"]["ATA"].tolist() == [32, 21]


def test_a_planners_dates_stay_dates_though_some_are_zero(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Part", "Pipeline", "Price", "Made on"])
    for part, made in (("A", dt.date(2008, 3, 1)), ("B", 0)):
        book.active.append([part, 2, 100, made])
    book.active["D3"].number_format = "yyyy-mm-dd"
    book.save(tmp_path / "mine.xlsx")
    write_template("backorders", tmp_path / "book.xlsm", [tmp_path / "mine.xlsx"])
    rows = openpyxl.load_workbook(tmp_path / "book.xlsm")["Parts"].values
    assert dt.datetime(2008, 3, 1) in next(row for row in rows if row[0] == "A")
