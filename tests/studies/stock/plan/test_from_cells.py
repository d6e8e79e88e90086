import pytest

from tests.studies.stock.demand.test_pipelines import FLEET, frame
from xlsparing.commands.dispatch import perform
from xlsparing.commands.requests import ExplainCell
from xlsparing.studies import load
from xlsparing.studies.framework.run import Request, run_study
from xlsparing.tables.grid import Sheet
from xlsparing.workbook.drawing.cells import sheet_of
from xlsparing.workbook.results import result_sheets

COLUMNS = {"Pipeline": [2, 2, 1], "Stock": [0, 0, 30], "Maximum stock": [None, 1, None]}


def explained(study, sheet, part_heading="Part", **settings):
    parts = frame(study, COLUMNS).astype(object)
    rows = [list(parts), *parts.where(parts.notna(), None).to_numpy().tolist()]
    run = run_study(load(study), Request([Sheet.from_rows("Parts", rows)], {}, FLEET | settings))
    (page,) = [
        page for page in result_sheets.draw(run.result, run.settings, "") if page.name == sheet
    ]
    cells = [[part_heading if c == "Part" else c for c in row] for row in sheet_of(page).cells]
    replies = [perform(ExplainCell(cells[:30], row)) for row in cells]
    return [reply.message for reply in replies if reply.explained]


def test_a_row_of_the_plan_is_explained_with_its_gains():
    bought, capped, owned = explained("backorders", "Plan", budget=40)
    assert bought == (
        "Buy 3 of A, for a stock of 3, because that is worth its price. Its last unit removes "
        "0.323 expected backorders, and one more would remove 0.143, at 10 each."
    )
    assert "because its maximum stock allows no more" in capped
    assert "enough is already owned" in owned and "by 24 owned units" in owned


def test_a_row_of_the_spares_list_is_explained_with_its_target():
    met, capped, _ = explained("protection", "Spares list")
    assert "Hold 5 spares of A" in met and "is 98.3%, against a target of 95.0%" in met
    assert "its maximum stock" in capped


def test_the_part_may_be_under_the_planners_own_heading():
    assert explained("protection", "Spares list", "Material") == explained(
        "protection", "Spares list"
    )


@pytest.mark.parametrize("sheet", ["Results", "Curve"])
def test_other_rows_have_no_explanation(sheet):
    assert explained("availability", sheet, budget=30) == []
