from pathlib import Path

import pandas as pd
import pytest

import xlsparing
from tests.commands.books import Workbook
from tests.commands.templates import write_template
from tests.hosts import pasted
from tests.workbook.painting import Book
from xlsparing import studies
from xlsparing.commands.clear import NO_EXAMPLE
from xlsparing.studies.availability import airline
from xlsparing.studies.framework.run import run_example
from xlsparing.tables.grid import Sheet
from xlsparing.workbook.drawing.cells import sheet_of
from xlsparing.workbook.template import builder

CASES = Path(__file__).parents[2] / "cases" / "workbooks"
OWN_PARTS = "Part,MTBUR,TAT (days),Price\nPump,500,20,900\nValve,800,30,400\n"
LIKE_THE_EXAMPLE = {"budget": 160_000, "aircraft": 40, "hours_per_month": 15}


def results_after(rows, study="availability"):
    book = Book(study)
    book.paste("Parts", rows)
    book.press()
    return book.cautions()


@pytest.mark.parametrize("name", studies.NAMES)
def test_an_untouched_template_is_told_of_no_leftovers(name):
    book = Book(name)
    book.press()
    assert "the example" not in book.text("Checks")
    assert not [
        r for r in book.sheets["Checks"].cells if r[0] == "warning" and "Flying days" in str(r)
    ]
    assert "Flying days is" not in book.cautions()


def test_settings_left_from_the_example_are_named_beside_the_answer_for_own_parts():
    said = results_after(pasted.BY_FLYING)
    assert "Aircraft in B" in said
    assert "are the same as in the example" in said
    assert "still fills" not in said


def said_after_typing(book, settings=LIKE_THE_EXAMPLE):
    for name, value in settings.items():
        book.set(name, value)
    book.press()
    return book.text("Results") + book.text("Checks")


def test_settings_typed_in_an_imported_workbook_are_not_the_examples(tmp_path):
    book = Workbook.imported(tmp_path, OWN_PARTS, "availability")
    assert "the example" not in said_after_typing(book)
    assert book.clear() == NO_EXAMPLE


def test_settings_typed_after_clear_example_are_not_the_examples():
    book = Workbook("availability")
    book.clear()
    book.paste("Parts", pasted.BY_FLYING)
    assert "the example" not in said_after_typing(book)


def test_settings_typed_after_a_file_took_the_examples_place_are_not_the_examples(tmp_path):
    book = Workbook("availability")
    book.refresh(tmp_path, OWN_PARTS)
    assert "the example" not in said_after_typing(book)


def test_a_setting_typed_in_a_workbook_that_1_0_0_imported_is_neither_named_nor_cleared():
    book = Workbook.opened(CASES / "backorders-1.0.0.xlsm")
    assert "the example" not in said_after_typing(book, {"budget": 33})
    assert book.clear() == NO_EXAMPLE


def test_settings_typed_in_the_demos_airline_are_not_the_papers():
    study, book = studies.load("availability"), Book("availability")
    forms = builder.draw(study, builder.example_data(study, airline.example()))
    book.sheets = {form.page.name: sheet_of(form.page) for form in forms}
    assert "the example" not in said_after_typing(book, {"aircraft": 40})


def test_a_scenarios_setting_is_not_the_examples():
    book = Book("availability")
    book.paste("Parts", pasted.BY_FLYING)
    book.sheets["Scenarios"] = Sheet.from_rows(
        "Scenarios", [["Scenario", "Budget"], ["Low", 160_000], ["High", 200_000]]
    )
    said = said_after_typing(book, {"budget": 5})
    assert "Aircraft in B" in said
    assert "Budget in" not in said


def test_settings_given_for_an_import_or_a_run_are_not_the_examples(tmp_path):
    (parts := tmp_path / "parts.csv").write_text(OWN_PARTS, encoding="utf-8")
    write_template("availability", path := tmp_path / "b.xlsm", [parts], settings=LIKE_THE_EXAMPLE)
    for given in ({}, LIKE_THE_EXAMPLE):
        assert "example" not in " ".join(xlsparing.run("availability", path, **given).answer)


def test_an_own_row_that_equals_one_of_the_examples_is_not_called_so():
    book = Workbook("backorders")
    book.clear()
    book.paste("Parts", [["LRU 1", 5, 0.4, 4, 0], ["Pump", 1, 1, 1, 0]], top=4)
    assert "The example" not in said_after_typing(book, {"budget": 20})


def test_own_flying_days_are_warned_of_though_the_parts_are_named_like_the_examples(tmp_path):
    book = Workbook.imported(tmp_path, "Part,MTBUR,TAT (days),Price\nLRU 1,500,20,900\n")
    said_after_typing(book, LIKE_THE_EXAMPLE | {"flying_days": 20})
    assert "Flying days is 20" in book.cautions()
    result = run_example(studies.load("availability"), flying_days=20)
    assert "Flying days is 20" in " ".join(result.answer)


def test_leftover_rows_are_counted_though_the_line_on_the_example_is_deleted():
    book = Book("availability")
    book.type("Start", 2, 0, None)
    book.paste("Parts", [["Mine", 1, 1, 500, 0.5, 10, 20, 99]], top=4)
    assert "The example still fills 4 rows" in said_after_typing(book, {})


def test_rows_that_a_short_paste_left_are_counted():
    rows = [[f"Mine {n}", 1, 1, 500, 0.5, 10, 20, 99] for n in range(3)]
    book = Book("availability")
    book.paste("Parts", rows, top=4)
    book.press()
    assert "Parts!A8: The example still fills 2 rows" in book.cautions()


def test_a_column_that_a_narrow_paste_left_is_named():
    book = Book("availability")
    book.paste("Parts", [[f"Mine {n}", 1, 1, 500, 0.5, 10, 20] for n in range(5)], top=4)
    book.press()
    assert "Parts!H5: This column still holds the example's values" in book.cautions()


@pytest.mark.parametrize(
    ("heading", "time", "said"),
    [("TAT (days)", 28, "1 part 52% larger"), ("TAT (weeks)", 4, "changes no pipeline")],
)
def test_flying_days_are_said_with_what_they_do(heading, time, said):
    parts = pd.DataFrame({"part": ["A"], "MTBUR": [100], heading: [time], "price": [1]})
    settings = {"budget": 0, "aircraft": 40, "hours_per_month": 15}
    result = xlsparing.run("availability", parts, flying_days=20, **settings)
    assert any(said in sentence for sentence in result.answer)
    assert result.summary["pipeline"] == pytest.approx(8.4 if time == 28 else 5.52, abs=0.005)
    assert "Flying days" not in " ".join(xlsparing.run("availability", parts, **settings).answer)


@pytest.mark.parametrize("typed", [95, "95", "95%", 0.95])
def test_a_target_is_read_alike_however_it_is_written(typed):
    result = run_example(studies.load("availability"), target=typed)
    assert result.summary["target"] == 0.95
    assert "is only" not in " ".join(result.answer)


def test_a_parts_own_target_of_95_is_live_and_read_as_95_percent():
    book = Book("protection")
    top, column = book.find("Parts", "Target")
    book.type("Parts", top + 1, column, 99.5)
    book.type("Parts", top + 2, column, 0.0095)
    book.type("xlsparing", 0, 2, None)
    book.press()
    assert book.column("Spares list", "Target")[0] == 0.995
    assert book.column("Parts", "Target used (live)")[0] == 0.995
    assert "Target is only 0.95%. If you meant 95%" in book.cautions()
