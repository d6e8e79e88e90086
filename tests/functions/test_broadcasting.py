import inspect
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.hosts import awkward
from xlsparing import functions
from xlsparing.functions import AVAIL, EBO, SPARES_FILLRATE, SPARES_PLAN
from xlsparing.functions.catalogue import FUNCTIONS
from xlsparing.functions.sheet import evaluate
from xlsparing.tables.grid import NUM, CellError

PUBLIC = {
    "EBO": "pipeline, stock, [vmr]",
    "AVAIL": "ebo, aircraft, [qpa]",
    "SPARES_FILLRATE": "demand, target, [repairable], [vmr]",
    "ALERT_LIMIT": "times, [line], [z]",
    "PIPELINE": "daily_demand, nrts, base_days, depot_days",
    "REMOVALS": "mtbr, qpa, aircraft, hours",
    "FILLRATE": "pipeline, stock, [vmr]",
    "PROTECTION": "demand, stock, [vmr]",
    "SPARES_PLAN": "pipeline, price, budget, [stock], [vmr]",
    "SPARES_QTY": "mtbr, qpa, aircraft, hours_per_month, months, target, [repair_months], "
    "[scrap_rate], [approach]",
    "SPARES_HISTORY": "failures, hours_seen, hours_ahead, target",
    "ALERT_STATUS": "age, limit, margin",
    "ALERT_RATE": "removals, hours, [k]",
    "LIFE_FIT": "times, [suspensions]",
    "LIFE_RISK": "age, ahead, shape, scale",
    "REPAIR_POLICY": "failure_rates, state_costs, repair_rates, repair_costs",
    "REPAIR_COST": "policy, failure_rates, state_costs, repair_rates, repair_costs",
}


@pytest.mark.parametrize("name", PUBLIC)
def test_released_signatures_stay_as_they_are(name):
    parameters = inspect.signature(getattr(functions, name)).parameters.values()
    spelt = [p.name if p.default is p.empty else f"[{p.name}]" for p in parameters]
    assert ", ".join(spelt) == PUBLIC[name]


@pytest.mark.parametrize(
    ("name", "arguments", "right"),
    [
        ("EBO", (2, 1), 1.1353352832366),
        ("EBO", (Decimal(2), 0.07 * 100 - 6), 1.1353352832366),
        ("EBO", (4, 30), 1.3392362534952e-17),
        ("EBO", (800, 900), 0.0019322411648595),
        ("EBO", (9, 10, 2.5), 1.45616289723187),
        ("PROTECTION", (220, 132), 9.94124129e-11),
        ("PROTECTION", (0, 0), 1),
        ("SPARES_FILLRATE", (1135, 0.92, False), 1182),
        ("SPARES_FILLRATE", (0, 0.95), 0),
        ("SPARES_FILLRATE", (0.72, 0.9), 3),
        ("PIPELINE", (30 / 325, 0.86, 15, 180), 30 / 325 * 156.9),
        ("AVAIL", ([3, 50], 40), 0),
        ("AVAIL", ([2, 1], 10, [2, 1]), 0.729),
    ],
)
def test_functions_give_independently_computed_values(name, arguments, right):
    assert getattr(functions, name)(*arguments) == pytest.approx(right, rel=1e-9, abs=0)


@pytest.mark.parametrize("case", awkward.CASES, ids=lambda case: case.name)
def test_awkward_arguments_in_a_sheet(case):
    arguments = [None if given is awkward.OMITTED else given for given in case.arguments]
    assert evaluate(case.function, arguments) == awkward.close_to(case.expected)


def test_python_gives_numbers_for_numbers_and_arrays_for_arrays():
    assert type(EBO(2, 1)) is float
    assert type(SPARES_FILLRATE(0.72, 0.9)) is int
    assert EBO(pd.Series([2.0, 3.0]), stock=0).tolist() == [2, 3]
    assert EBO(np.array([[1.0], [2.0]]), [0, 1, 2]).shape == (2, 3)
    assert AVAIL([2, 1], [10, 20]).tolist() == pytest.approx([0.72, 0.855])
    assert SPARES_PLAN([2, 0.5, 3], [4, 2, 6], 33).tolist() == [3, 1, 3]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((-1, 1), "pipeline is -1. Enter a number of 0 or more"),
        (([1, float("nan")], 1), r"pipeline \(value 2 of 2\) is nan"),
        ((2, 1.5), "stock is 1.5. Enter a whole number"),
        ((2, 1, 0.5), "vmr is 0.5"),
        (("many", 1), 'pipeline is "many"'),
        ((None, 1), "pipeline is empty"),
        (([1, 2, 3], [1, 2]), "same size"),
        (([[1], [1, 2]], 1), "differ in length"),
        ((10**400, 1), "pipeline is inf"),
    ],
)
def test_python_refuses_bad_input_with_cause_and_cure(arguments, message):
    with pytest.raises(ValueError, match=message):
        EBO(*arguments)


def test_a_plan_lines_up_with_its_rows_and_leaves_an_unpriced_part_alone():
    pipeline, price = [[2], [None], [0.5], [3], [9]], [[4], [None], [2], [6], [None]]
    assert evaluate("SPARES_PLAN", [pipeline, price, 33]) == [[3], [""], [1], [3], [0]]


def test_the_reason_for_an_error_value_can_be_asked_for():
    reasons = []
    assert evaluate("EBO", [[[2], [-3]], 0], reasons) == [[2], [NUM]]
    assert reasons == [
        "EBO: pipeline (value 2 of 2) is -3. Enter a number of 0 or more, up to 1,000,000."
    ]


cells = st.one_of(
    st.none(),
    st.booleans(),
    st.floats(),
    st.integers(0, 40).map(float),
    st.floats(0, 1),
    st.text(max_size=4),
    st.just(CellError("#REF!")),
)
arguments = st.one_of(cells, st.lists(st.lists(cells, min_size=1, max_size=1), max_size=3))


@pytest.mark.parametrize("name", FUNCTIONS)
@settings(max_examples=40)
@given(data=st.data())
def test_any_cells_give_a_grid_of_finite_values_or_errors(name, data):
    function = FUNCTIONS[name]
    given = [[[c] for c in a] if isinstance(a, tuple) else a for a in function.known.arguments]
    given += [None] * (len(function.arguments) - len(given))
    for index in data.draw(st.sets(st.sampled_from(range(len(given))), min_size=1, max_size=2)):
        given[index] = data.draw(arguments)
    results = [cell for row in evaluate(name, given) for cell in row]
    assert results
    assert all(isinstance(cell, str | CellError) or np.isfinite(cell) for cell in results)
