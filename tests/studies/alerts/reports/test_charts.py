"""The control chart."""

import numpy as np
import openpyxl
import pytest

from tests.studies.alerts import fleets
from xlsparing.studies.framework.report import Chart


def charts(result):
    sections = [section for report in result.reports()[1:] for section in report.sections]
    return [each for each in sections if isinstance(each, Chart) and not each.small]


def test_one_control_chart_offers_every_component_in_the_papers_colours(example):
    control, _, rate = charts(example)
    assert list(control.choices) == [
        "Fuel control unit, hours",
        "Landing light, hours",
        "Landing light, cycles",
        "VHF transceiver, hours",
    ]
    drawn = {series.name: series for series in control.choices["Fuel control unit, hours"]}
    lines = [(drawn[n].colour, round(drawn[n].y[0])) for n in ("UCL", "LCL", "Mean", "Alert line")]
    assert lines == [("blue", 7474), ("blue", 2640), ("green", 5057), ("orange", 3988)]
    assert list(drawn["Outside the limits"].y) == [1474]
    assert len(rate.choices) == 3


def test_a_line_that_a_component_lacks_is_out_of_sight(example):
    control, *_ = charts(example)
    drawn = {series.name: series for series in control.choices["VHF transceiver, hours"]}
    assert max(*drawn["TBO"].y, *drawn["LCL"].y) < control.y_low


def test_a_series_that_no_component_has_is_not_in_the_legend():
    control, _ = charts(fleets.run({"hours": [10, 20, 900, 1000]}))
    (drawn,) = control.choices.values()
    assert [series.name for series in drawn] == ["Failure", "UCL", "Mean", "Alert line"]


def test_the_probability_plot_has_the_fit_inside_its_bounds_and_near_the_failures(example):
    _, plot, _ = charts(example)
    failures, line, low, high, *_ = plot.choices["Fuel control unit, hours"]
    shape, scale = example.tables["limits"].loc[0, ["shape", "scale"]]
    assert line.y == pytest.approx((line.x / scale) ** shape)
    assert (low.y < line.y).all() and (line.y < high.y).all()
    middle = slice(8, 28)
    assert np.log(failures.y[middle]) == pytest.approx(
        shape * np.log(failures.x[middle] / scale), abs=0.4
    )
    assert plot.log_from <= min(failures.x)


def test_the_demo_has_at_most_twelve_tabs_beside_its_report(example, template):
    inputs = [sheet for sheet in openpyxl.load_workbook(template) if sheet.sheet_state == "visible"]
    results = [report for report in example.reports() if report.sheet != "Report"]
    assert len([*inputs, *results, "Checks"]) <= 12
