"""The template's example."""

import re

import numpy as np
import pytest

import xlsparing
from tests.commands.templates import write_template
from xlsparing.files.reading import read_sheets
from xlsparing.models.repair.interarrival import continuous, repairs_in_an_interval
from xlsparing.studies.framework.report import Listing
from xlsparing.studies.repair import STUDY
from xlsparing.workbook.drawing import listings

DOWNTIME = 500 * np.arange(1, 7)


def test_the_template_runs_without_a_warning_and_shows_the_papers_figures(tmp_path):
    write_template("repair", path := tmp_path / "repair.xlsm")
    assert {check.level for check in xlsparing.run("repair", path).checks} == {"note"}
    sheets = {sheet.name: sheet.cells for sheet in read_sheets(path)}
    start = dict(sheets["Start"][:, :2])
    assert start["Load on the shop at its fastest"] == pytest.approx(0.01 / 0.083)
    rows = [row for row in sheets["Paper"] if re.fullmatch("[12]( [12]){5}", str(row[0]))]
    assert len(rows) == 7 + 64
    for _, printed, computed, _, remark, *_ in rows[:7]:
        assert (abs(printed - computed) > 0.005) == ("Misprint" in (remark or ""))
    monotone = [130.955, 130.896, 130.620, 129.498, 125.305, 111.326, 74.516]
    assert [row[2] for row in rows[:7]] == pytest.approx(monotone, abs=6e-4)


def shown(listing):
    """The values of a listing's columns, with its formulas worked out."""
    return [column.values for column in listings.measure(listing)]


def paper_listings():
    (paper,) = STUDY.paper()
    return [section for section in paper.sections if isinstance(section, Listing)]


def test_the_paper_sheet_has_all_64_policies_beside_the_costs_that_can_be_read():
    policies, printed, computed, remarks = shown(paper_listings()[-1])
    assert len(set(policies)) == 64
    pairs = [(cost, ours) for cost, ours in zip(printed, computed, strict=True) if cost]
    assert len(pairs) == 33
    assert all(cost == pytest.approx(ours, abs=6e-4) for cost, ours in pairs)
    assert remarks[computed.index(min(computed))] == "The optimum."
    for policy, cost in zip(policies, computed, strict=True):
        rates, costs = np.array([{"1": (0.05, 30), "2": (0.083, 50)}[o] for o in policy.split()]).T
        weights = np.cumprod(0.01 / rates)
        assert cost == pytest.approx(weights @ (DOWNTIME + costs) / (1 + weights.sum()))


def test_the_transition_matrix_has_the_printed_form_and_gives_the_printed_optimum():
    _, printed, computed, _ = paper_listings()
    matrix = np.array(shown(computed)[1:], dtype=float).T
    k = repairs_in_an_interval(continuous("gamma", 1), 8.3, 2).exactly
    symbols = {"0": 0, "1": 1, "K0": k[0], "K1": k[1], "K2": k[2]}
    for end, column in enumerate(shown(printed)[1:]):
        for start, text in enumerate(column):
            first, *less = (symbols[each] for each in text.split(" − "))
            assert matrix[start, end] == pytest.approx(first - sum(less))
    assert matrix.sum(axis=1) == pytest.approx(1)
    steady = np.linalg.matrix_power(matrix, 200)[0]
    assert steady[1:] @ (DOWNTIME + 50) == pytest.approx(74.516, abs=5e-4)
