"""One constructed list, read by all four stock studies."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import xlsparing
from tests.commands.templates import write_template
from xlsparing import InputError
from xlsparing.files.reading import read_sheets
from xlsparing.stores.reader import read_tables
from xlsparing.studies import load
from xlsparing.studies.framework.report import Text
from xlsparing.studies.framework.run import Request, run_study
from xlsparing.tables.grid import Sheet
from xlsparing.workbook.drawing.cells import sheet_of
from xlsparing.workbook.importing.template_data import imported_data
from xlsparing.workbook.results import result_sheets
from xlsparing.workbook.template import builder

STUDIES = ("availability", "backorders", "protection", "network")
MONTH = 365.25 / 12
FLEET = {"aircraft": 10, "hours_per_month": 60}
# Each is 2 a month for the first part and 0.5 for the second.
SOURCES = {
    "rate": {"Annual demand": [24, 6]},
    "mtbur": {"MTBUR": [600, 1200], "QPA": [2, 1]},
    "history": {"Jan 2025": [0, 1], "Feb 2025": [5, 0], "Mar 2025": [1, 0], "Apr 2025": [2, 1]},
}
NRTS = {"NRTS": [0.25, 1], "TTRI (days)": [8, None], "TTRD (days)": [40, 50], "OST (days)": [4, 6]}
# The columns, and each part's time in days.
ROUTES = {
    "lead time": ({"Lead time (weeks)": [6, 10]}, [42, 70]),
    "turnaround": ({"TAT (days)": [30, 45]}, [30, 45]),
    "base and depot": (NRTS, [17, 56]),
    "scrap": (
        {"TAT (days)": [30, None], "Scrap rate": [0.1, None], "Lead time (months)": [6, 2]},
        [30 + 0.6 * MONTH, 2 * MONTH],
    ),
    "base, depot and scrap": (
        NRTS | {"Scrap rate": [0.1, 0], "Lead time (days)": [100, 100]},
        [27, 56],
    ),
}


def frame(study, columns):
    height = len(next(iter(columns.values())))
    site = {"Site": "Home"} if study == "network" else {}
    return pd.DataFrame({"Part": list("ABC"[:height]), "Price": 10} | site | columns)


def run(study, columns, **settings):
    goal = {} if study == "protection" else {"budget": 0}
    return xlsparing.run(study, frame(study, columns), **goal | FLEET | settings)


def plan_of(result):
    plan = result.tables["plan"]
    return plan[plan["site"] == "Home"] if result.study == "network" else plan


def pipelines(result):
    return plan_of(result)["demand" if result.study == "protection" else "pipeline"].tolist()


def cautions(result):
    found = [str(check) for check in result.checks if check.prominent]
    assert set(found) <= set(result.answer)
    return [each for each in found if "without the depot" not in each]


@pytest.mark.parametrize("study", STUDIES)
@pytest.mark.parametrize("source", SOURCES)
@pytest.mark.parametrize("route", ROUTES)
def test_every_description_gives_the_same_pipelines_in_every_study(study, source, route):
    times, days = ROUTES[route]
    result = run(study, SOURCES[source] | times)
    assert pipelines(result) == pytest.approx(np.array([2, 0.5]) * days / MONTH)
    assert not cautions(result)
    assert not [check for check in result.checks if "twice" in check.message]


@pytest.mark.parametrize("study", STUDIES)
@pytest.mark.parametrize("times", [{}, NRTS, {"TAT (days)": [30, 45]}])
def test_a_pipeline_is_taken_as_given_in_every_study(study, times):
    assert pipelines(run(study, {"Pipeline": [2.5, 0.4]} | times)) == pytest.approx([2.5, 0.4])


@pytest.mark.parametrize("study", STUDIES)
def test_flying_days_shorten_the_month_for_times_in_days_alone(study):
    fleet = {"flying_days": 20}
    assert pipelines(run(study, {"MTBUR": [300], "TAT (days)": [30]}, **fleet)) == pytest.approx(
        [3]
    )
    in_months = run(study, {"MTBUR": [300], "TAT (months)": [1]}, **fleet)
    assert pipelines(in_months) == pytest.approx([2])


@pytest.mark.parametrize("study", STUDIES)
@pytest.mark.parametrize(
    ("columns", "settings", "vmr"),
    [
        ({"Pipeline": [2], "VMR": [3]}, {}, 3),
        (SOURCES["history"] | {"Lead time (months)": [2, 2]}, {"demand": "history"}, 7 / 3 * 1.5),
    ],
)
def test_lumpy_demand_has_the_same_variance_in_every_study(study, columns, settings, vmr):
    assert plan_of(run(study, columns, **settings))["vmr"].iloc[0] == pytest.approx(vmr)


@pytest.mark.parametrize("study", STUDIES)
def test_a_time_with_no_unit_keeps_its_default_but_says_so_until_the_setting_settles_it(study):
    columns = {"MTBR": [1000], "TAT": [30]}
    assumed, settled = run(study, columns), run(study, columns, time_unit="week")
    unit, months = ("months", 30) if study == "protection" else ("days", 30 / MONTH)
    assert pipelines(assumed) == pytest.approx([0.6 * months])
    (caution,) = cautions(assumed)
    assert f"read as {unit}" in caution and "time_unit=" in caution
    assert pipelines(settled) == pytest.approx([0.6 * 210 / MONTH])
    assert not cautions(settled)


def test_the_time_unit_does_not_overrule_a_heading():
    columns = {"Annual demand": [12], "Lead time (months)": [3]}
    assert pipelines(run("backorders", columns, time_unit="days")) == pytest.approx([3])


def test_undated_periods_are_not_taken_for_days_in_silence():
    columns = {"Lead time": [3], "Period 1": [1], "Period 2": [3]}
    (caution,) = cautions(run("backorders", columns, time_unit="days"))
    assert "history's period" in caution


def test_an_assumption_is_flagged_under_the_answer_and_heads_checks():
    sheet = Sheet.from_rows("Parts", [["Part", "MTBR", "TAT"], ["A", 1000, 30]])
    done = run_study(load("protection"), Request([sheet], overrides=FLEET))
    pages = result_sheets.draw(done.result, done.settings, "")
    texts = [cell for cell in sheet_of(pages[0]).cells[:, 0] if cell]
    lead = next(each.text for each in done.result.reports()[0].sections if isinstance(each, Text))
    label, _, caution = texts[texts.index(lead) + 1 :][:3]  # the headline figures have fixed cells
    assert label == "Spares to hold"
    assert caution.startswith("One point needs attention")
    first = next(r for r in sheet_of(pages[-1]).cells.tolist() if r[0] in ("warning", "attention"))
    assert first[1:3] == ["Parts", "C2"] and "Repair time has no unit of time" in first[-1]


@pytest.mark.parametrize("study", STUDIES)
@pytest.mark.parametrize(
    "columns", [{"Pipeline": [2]}, {"Annual demand": [12], "Lead time (months)": [2]}]
)
def test_a_scrap_rate_that_cannot_be_used_is_said_beside_the_answer(study, columns):
    result = run(study, columns | {"Scrap rate": [0.2]})
    assert pipelines(result) == pytest.approx([2])
    assert ["scrap rate is not used" in each for each in cautions(result)] == [True]


@pytest.mark.parametrize("study", ["availability", "backorders", "network"])
def test_scrap_with_no_lead_time_to_replace_it_is_said_beside_the_answer(study):
    result = run(study, {"Annual demand": [12], "TAT (months)": [2], "Scrap rate": [0.2]})
    assert ["no lead time" in each for each in cautions(result)] == [True]


@pytest.mark.parametrize("study", STUDIES)
def test_minimum_and_maximum_stock_are_honoured_and_every_plan_adds_up(study):
    columns = {"Pipeline": [0.001, 9, 9], "Stock": [1, 0, 5]}
    columns |= {"Minimum stock": [6, None, None], "Maximum stock": [None, 2, 3]}
    plan = plan_of(run(study, columns, **({} if study == "protection" else {"budget": 70})))
    found = [plan[name].tolist() for name in ("on_hand", "buy", "new_stock")]
    assert found == [[1, 0, 5], [5, 2, 0], [6, 2, 5]]


@pytest.mark.parametrize("study", ["backorders", "network"])
def test_minimums_that_the_budget_cannot_buy_are_refused(study):
    with pytest.raises(InputError, match="minimum"):
        run(study, {"Pipeline": [1], "Minimum stock": [6]}, budget=50)


def test_protection_says_when_a_maximum_keeps_a_part_below_its_target():
    result = run("protection", {"Pipeline": [9, 1], "Maximum stock": [2, 50]})
    assert "Maximum stock leaves 1 part below target." in result.answer


@pytest.mark.parametrize("study", ["protection", "network"])
@pytest.mark.parametrize("headings", [("Min", "Max"), ("MIN LEVEL", "Max qty")])
def test_a_bare_min_and_max_are_neither_limits_nor_taken_for_stock(study, headings):
    goal = {} if study == "protection" else {"budget": 90}
    columns = {"Pipeline": [4]}
    result = run(study, columns | dict(zip(headings, ([1], [2]), strict=True)), **goal)
    assert result.summary == run(study, columns, **goal).summary
    said = " ".join(check.message for check in result.checks)
    assert "present policy" in said and "stock=" not in said


def test_a_mapped_lead_time_is_still_the_one_time_of_an_allocation():
    columns = {"Annual demand": [12], "TAT (months)": [1], "Lead time (months)": [5]}
    assert pipelines(run("backorders", columns)) == pytest.approx([1])
    mapped = run("backorders", columns, mapping={"lead_time": "Lead time (months)"})
    assert pipelines(mapped) == pytest.approx([5])


@pytest.mark.parametrize("study", STUDIES)
def test_the_released_names_of_columns_can_still_be_mapped(study):
    columns = {"a": [300], "b": [0.5], "c": [10], "d": [50], "OST (days)": [0]}
    names = {"mtbd": "a", "nrts": "b", "ttri": "c", "ttrd": "d"}
    assert pipelines(run(study, columns, mapping=names, flying_days=20)) == pytest.approx([3])
    mapped = run(study, {"MTBR": [300], "x": [2]}, mapping={"repair_months": "x (months)"})
    assert pipelines(mapped) == pytest.approx([4])


def test_protection_reads_a_demand_rate(case):
    plan = xlsparing.run("protection", case("demand-rate-protection.csv")).tables["plan"]
    right = stats.poisson.ppf(0.95, np.array([18 * 90, 4 * 45]) / 365.25).tolist()
    assert plan["spares"].tolist() == right == [8, 2]


def test_network_reads_a_history_by_site(case):
    plan = xlsparing.run("network", case("network-history.csv"), budget=1500).tables["plan"]
    assert dict(zip(plan["site"], plan["demand_rate"], strict=True)) == pytest.approx(
        {"Depot": 3, "North": 1, "South": 2}
    )


def test_network_takes_an_mtbur_with_each_bases_own_aircraft_and_flying():
    parts = pd.DataFrame({"Part": "A", "Site": ["East", "West"], "MTBUR": [600, None]})
    parts = parts.assign(QPA=[2, None], Price=10, **{name: v[0] for name, v in NRTS.items()})
    bases = pd.DataFrame(
        {"Site": ["West", "East"], "Aircraft": [3, 10], "Flying hours": [200, None]}
    )
    tables = {"parts": parts, "bases": bases}
    plan = xlsparing.run("network", tables, budget=0, hours_per_month=30).tables["plan"]
    assert plan["demand_rate"].tolist()[1:] == pytest.approx([1, 2])
    with pytest.raises(InputError, match='C2: An MTBUR at "East" needs that base\'s flying hours'):
        xlsparing.run("network", tables, budget=0)
    with pytest.raises(InputError, match="needs that base's aircraft"):
        xlsparing.run("network", parts, budget=0, **FLEET)


def live_column(study, columns, settings, heading):
    declared, parts = load(study), frame(study, columns).astype(object)
    rows = [list(parts), *parts.where(parts.notna(), None).to_numpy().tolist()]
    tables = read_tables(declared.tables, [Sheet.from_rows("Parts", rows)]).tables
    form = builder.draw(declared, imported_data(declared, tables, settings, ""))[1]
    headings, *cells = sheet_of(form.page).cells[form.table.row :].tolist()
    return [row[headings.index(heading)] for row in cells[: len(parts)]]


UNITLESS = [{"TAT": [3, 4]}, {"NRTS": [0.5, 1], "TTRI": [1, 2], "TTRD": [3, 4]}]


@pytest.mark.parametrize("source", SOURCES)
@pytest.mark.parametrize("times", [*(columns for columns, _ in ROUTES.values()), *UNITLESS])
@pytest.mark.parametrize("settings", [{}, {"time_unit": "weeks", "flying_days": 20}])
def test_an_imported_lists_live_pipelines_are_the_buttons(source, times, settings):
    columns = SOURCES[source] | times
    live = live_column("backorders", columns, FLEET | settings, "Pipeline (live)")
    assert live == pytest.approx(pipelines(run("backorders", columns, **settings)))


@pytest.mark.parametrize("times", [ROUTES["scrap"][0], UNITLESS[0], {"Lead time (days)": [30, 90]}])
@pytest.mark.parametrize("settings", [{}, {"time_unit": "days", "flying_days": 20}])
@pytest.mark.parametrize("limits", [{}, {"Minimum stock": [None, 9], "Maximum stock": [1, None]}])
def test_an_imported_lists_live_spares_are_the_buttons(times, settings, limits):
    columns, settings = SOURCES["mtbur"] | times | limits, settings | {"months": 12}
    live = live_column("protection", columns, FLEET | settings, "Spares (live)")
    assert live == run("protection", columns, **settings).tables["plan"]["spares"].tolist()


DUE = {"Stock": [1, 0], "On order": [2, None], "In repair": [1, 0], "Backordered": [None, 2]}


@pytest.mark.parametrize("owned", [DUE, {"In repair": [1, 3]}])
def test_live_backorders_count_all_that_is_owned(owned):
    columns = {"Pipeline": [3, 1]} | owned
    before = run("backorders", columns, budget=50).tables["plan"]["ebo_before"].tolist()
    assert live_column("backorders", columns, FLEET, "Backorders (live)") == pytest.approx(before)


@pytest.mark.parametrize(
    ("more", "shown"),
    [
        (DUE, [True, True]),
        (DUE | {"Fixed": [None, 7], "Minimum stock": [9, 9]}, [True, True]),
        ({"Order multiple": [4, 1]}, [False, True]),
        ({"ESS": ["MEL C", 2]}, [False, True]),
        ({"MEL": ["C", None]}, [False, True]),
    ],
)
def test_a_live_shortfall_is_the_buttons_or_is_blank(more, shown):
    columns, settings = SOURCES["mtbur"] | {"TAT (days)": [30, 45]} | more, {"target_go_if": 0.999}
    live = live_column("protection", columns, FLEET | settings | {"months": 1}, "Shortfall (live)")
    buy = run("protection", columns, **settings).tables["plan"]["buy"]
    assert [cell or "" for cell in live] == [
        n if ok else "" for n, ok in zip(buy, shown, strict=True)
    ]


def test_import_does_not_give_a_time_a_unit_that_it_never_had(tmp_path):
    (parts := tmp_path / "parts.csv").write_text("Part,MTBR,TAT\nA,1000,30\n")
    write_template("protection", book := tmp_path / "book.xlsm", [parts])
    assert "TAT" in read_sheets(book)[1].cells[3].tolist()
    (caution,) = cautions(xlsparing.run("protection", book, **FLEET))
    assert "as the Time unit in Start!B" in caution
