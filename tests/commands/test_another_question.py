"""One study's workbook, made into another's."""

import pandas as pd
import pytest

import xlsparing
from tests.commands.books import Workbook
from tests.commands.templates import template_file, write_template
from tests.hosts import exports
from xlsparing.commands.dispatch import perform
from xlsparing.commands.refresh import refresh_workbook
from xlsparing.commands.replies import Refused
from xlsparing.commands.requests import AnotherQuestion, OfferOtherJobs, RefreshWorkbook
from xlsparing.files.reading import read_sheets
from xlsparing.workbook.importing import state

STORE = """\
Widget,Werk,Supplier,Demand per month,Warten,Price,Stock,Min,Max,Shelf life (months)
007,1000,Acme,2,4,400,1,1,3,24
PUMP,1000,Borg,1,8,900,0,2,4,
FAN,1000,Acme,3,2,150,2,1,9,12
FAN,2000,Acme,9,2,150,5,1,9,12
"""
MAPPING = {"part": "Widget", "lead_time": "Warten (weeks)", "where Werk": "1000"}
MAKERS = {"scrap_rate": "SCR (per thousand)", "essentiality": "ESS"}
FLEET = {"aircraft": 24, "hours_per_month": 270, "transit_days": 10}


def ask(study, sheets, folder):
    path = folder / f"then {study}.xlsm"
    return perform(AnotherQuestion(study, template_file(path), list(sheets), "first.xlsm"))


def both_ways(folder, files, first, second, mapping=None, settings=None):
    """The second study's workbook by way of the first's, and straight from the files."""
    old = write_template(first, folder / "first.xlsm", files, False, mapping, settings).path
    written = ask(second, read_sheets(old), folder)
    assert not isinstance(written, Refused), written.message
    direct = write_template(second, folder / "direct.xlsm", files, False, mapping, settings)
    return written.path, direct.path


def assert_same_answer(study, carried, direct, **goal):
    ours, theirs = (xlsparing.run(study, path, **goal) for path in (carried, direct))
    pd.testing.assert_frame_equal(ours.tables["plan"], theirs.tables["plan"], check_like=True)
    assert ours.answer[0] == theirs.answer[0]


def refreshed(path, files):
    book = Workbook.opened(path)
    return book, book.apply(refresh_workbook(RefreshWorkbook(list(book.sheets.values()), files)))


@pytest.mark.parametrize(
    ("name", "first", "second", "goal"),
    [
        ("plant-stores.xls", "reorder", "protection", {}),
        ("plant-stores.xls", "reorder", "backorders", {"budget": 1e8, "method": "marginal"}),
        ("plant-stores.xls", "backorders", "reorder", {}),
        ("raf-demand.xls", "protection", "backorders", {"budget": 1e6, "method": "marginal"}),
        ("raf-demand.xls", "backorders", "reorder", {"target": 0.9}),
    ],
)
def test_a_real_file_gives_the_answer_of_a_direct_import(
    real_file, tmp_path, name, first, second, goal
):
    mapping, settings = {"blanks": "zero"}, {"time_unit": "days" if "plant" in name else "months"}
    books = both_ways(tmp_path, [real_file(name)], first, second, mapping, settings)
    assert_same_answer(second, *books, **goal)


@pytest.mark.parametrize(
    ("first", "second", "goal"),
    [
        ("network", "availability", {"target": 0.98}),
        ("network", "protection", {"months": 12}),
        ("protection", "availability", {"target": 0.98}),
    ],
)
def test_a_makers_list_gives_the_answer_of_a_direct_import(
    makers_list, tmp_path, first, second, goal
):
    books = both_ways(tmp_path, [makers_list], first, second, MAKERS, FLEET)
    assert_same_answer(second, *books, **goal)


def test_stations_that_the_first_study_left_behind_are_asked_for(makers_list, tmp_path):
    old = write_template("availability", tmp_path / "a.xlsm", [makers_list], False, MAKERS, FLEET)
    written = ask("network", read_sheets(old.path), tmp_path)
    assert "The Bases sheet is empty" in written.message
    with pytest.raises(xlsparing.InputError):
        xlsparing.run("network", written.path, target_availability=0.98)
    book, _ = refreshed(written.path, [makers_list])
    assert len(book.sheets["Bases"].cells) > 7


@pytest.mark.parametrize(
    ("first", "second", "goal"),
    [
        ("backorders", "reorder", {}),
        ("reorder", "backorders", {"budget": 9000}),
        ("availability", "protection", {}),
    ],
)
def test_columns_are_read_as_in_the_file_and_a_refresh_changes_nothing(
    tmp_path, first, second, goal
):
    files = exports.write(tmp_path, store=STORE)
    carried, direct = both_ways(tmp_path, files, first, second, MAPPING)
    assert_same_answer(second, carried, direct, **goal)
    ours, theirs = (state.find(read_sheets(path)) for path in (carried, direct))
    assert ours.mapping == theirs.mapping
    assert set(ours.supplied["parts"]) == set(theirs.supplied["parts"])
    book, said = refreshed(carried, files)
    assert said.startswith("store.csv gave 3 parts.") and book.changes() == set()


def test_what_the_planner_typed_comes_over_and_outlives_a_refresh(tmp_path):
    book = Workbook.imported(tmp_path, exports.JANUARY)
    book.add_column("Buyer", ["Ann", "Bo", "Cy"])
    path = ask("protection", book.sheets.values(), tmp_path).path
    book, _ = refreshed(path, exports.write(tmp_path, february=exports.FEBRUARY))
    assert book.by_part("Buyer") == {"SEAL": None, "FAN": "Cy", "VALVE": "Ann"}


def test_shared_settings_come_over_and_the_others_go_without_a_word(tmp_path):
    settings = {"aircraft": 12, "hours_per_month": 200, "currency": "EUR", "budget": 5000}
    settings |= {"demand": "history", "aog_cost": 9000}
    files = exports.write(tmp_path, parts=exports.with_history(1, 12))
    old = write_template("availability", tmp_path / "a.xlsm", files, settings=settings).path
    written = write_template("reorder", tmp_path / "b.xlsm", [old])
    book = Workbook.opened(written.path)
    names = ("aircraft", "hours_per_month", "currency", "demand", "budget")
    assert [book.setting(name) for name in names] == [12, 200, "EUR", "history", ""]
    checks = [*written.checks, *xlsparing.run("reorder", written.path, target=0.9).checks]
    assert "settings.not_used" not in [check.code for check in checks]


def test_stock_that_was_added_up_over_sites_is_not_given_to_the_network(tmp_path):
    by_site = "Part,Location,Demand per month,TAT (days),Price,Stock\n"
    by_site += "A,North,2,30,10,1\nA,South,2,30,10,4\nB,North,1,30,20,0\n"
    book = Workbook.imported(tmp_path, by_site)
    assert book.read
    said = ask("network", book.sheets.values(), tmp_path).message
    assert '"Location"' in said and "Use Import" in said
    assert not (tmp_path / "then network.xlsm").exists()


@pytest.mark.parametrize(
    ("study", "said"), [("network", "by site"), ("repair", "no list of parts")]
)
def test_a_workbook_that_serves_no_other_job_says_why(tmp_path, study, said):
    sheets = read_sheets(write_template(study, tmp_path / "book.xlsm").path)
    assert said in perform(OfferOtherJobs(sheets)).message
    assert said in ask("backorders", sheets, tmp_path).message


def test_only_the_other_jobs_that_the_data_serves_are_offered(tmp_path):
    book = Workbook.imported(tmp_path, exports.JANUARY.replace("Price", "Colour"), "protection")
    assert isinstance(perform(OfferOtherJobs(list(book.sheets.values()))), Refused)
    sheets = read_sheets(write_template("availability", tmp_path / "a.xlsm").path)
    offered = [job.study for job in perform(OfferOtherJobs(sheets)).jobs]
    assert "backorders" in offered and not {"availability", "alerts", "repair"} & set(offered)


def test_a_job_that_would_refuse_a_cell_is_not_offered(tmp_path):
    book = Workbook.imported(tmp_path, exports.JANUARY.replace(",400,", ",0,"))
    offered = [job.study for job in perform(OfferOtherJobs(list(book.sheets.values()))).jobs]
    assert "protection" in offered and "network" not in offered
    assert "Parts!" in ask("network", book.sheets.values(), tmp_path).message


def test_an_alerts_workbook_gives_its_demand_to_the_job_that_needs_no_price(tmp_path):
    alerts = write_template("alerts", tmp_path / "alerts.xlsm").path
    assert [job.study for job in perform(OfferOtherJobs(read_sheets(alerts))).jobs] == [
        "protection"
    ]
    made = ask("protection", read_sheets(alerts), tmp_path).path
    plans = [xlsparing.run("protection", each, months=12).tables["plan"] for each in (made, alerts)]
    assert plans[0]["spares"].tolist() == plans[1]["spares"].tolist()


def test_a_question_that_was_left_open_is_named_and_a_refresh_asks_it_again(tmp_path):
    book = Workbook.imported(tmp_path, exports.NO_UNIT)
    written = ask("protection", book.sheets.values(), tmp_path)
    assert "use Refresh on export.csv" in written.message
    assert "one question open" in refreshed(written.path, [tmp_path / "export.csv"])[1]


def test_a_column_of_the_first_study_alone_is_kept_without_a_warning(tmp_path):
    sheets = read_sheets(write_template("protection", tmp_path / "a.xlsm").path)
    written = ask("backorders", sheets, tmp_path)
    assert "Target" not in written.message
    assert "Target (not used)" in Workbook.opened(written.path).sheets["Parts"].cells


def test_an_examples_parts_are_not_called_the_planners_own(tmp_path):
    sheets = read_sheets(write_template("availability", tmp_path / "a.xlsm").path)
    start = read_sheets(ask("backorders", sheets, tmp_path).path)[0]
    assert "are your own" not in str(start.cells.tolist())
