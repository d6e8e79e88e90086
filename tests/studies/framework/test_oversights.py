import pandas as pd
import pytest

import xlsparing
from tests.hosts import pasted
from tests.workbook.painting import Book
from xlsparing import studies
from xlsparing.studies.framework.run import run_example


def results_after(rows, study="availability"):
    book = Book(study)
    book.paste("Parts", rows)
    book.press()
    return book.text("Results")


@pytest.mark.parametrize("name", studies.NAMES)
def test_an_untouched_template_is_told_of_no_leftovers(name):
    book = Book(name)
    book.press()
    assert "the example's" not in book.text("Checks")
    assert not [
        r for r in book.sheets["Checks"].cells if r[0] == "warning" and "Flying days" in str(r)
    ]
    assert "Flying days is" not in book.text("Results")


def test_settings_left_from_the_example_are_named_beside_the_answer_for_own_parts():
    said = results_after(pasted.BY_FLYING)
    assert "Aircraft in B" in said
    assert "still have the example's values" in said
    assert "still fills" not in said


def test_rows_that_a_short_paste_left_are_counted():
    rows = [[f"Mine {n}", 1, 1, 500, 0.5, 10, 20, 99] for n in range(3)]
    book = Book("availability")
    book.paste("Parts", rows, top=4)
    book.press()
    assert "Parts!A8: The example still fills 2 rows" in book.text("Results")


def test_a_column_that_a_narrow_paste_left_is_named():
    book = Book("availability")
    book.paste("Parts", [[f"Mine {n}", 1, 1, 500, 0.5, 10, 20] for n in range(5)], top=4)
    book.press()
    assert "Parts!H5: This column still holds the example's values" in book.text("Results")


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
    assert "Target is only 0.95%. If you meant 95%" in book.text("Results")
