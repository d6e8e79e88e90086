"""The extension's own sums give what the worker would, or leave the call to it."""

import itertools
import math

import numpy as np
import pytest

from xlsparing.functions.sheet import evaluate
from xlsparing.hosts.calc.extension.short_cuts import short_cut

WITH_VMR = ("EBO", "FILLRATE", "PROTECTION")
ODD = (
    0.0,
    1e-300,
    1e-17,
    0.5,
    1.0,
    1 + 1e-12,
    7.0,
    499.0,
    500.0,
    1e9,
    2e9,
    -1.0,
    math.inf,
    "",
    "3",
)


def answered(name, cases):
    """How many of the cases the short cut takes, each of which must be right."""
    count = 0
    for case in cases:
        passed = tuple(None if cell is None else ((cell,),) for cell in case)
        if (number := short_cut(name)(passed)) is not None:
            ((right,),) = evaluate(name, case)
            assert number == pytest.approx(right, rel=1e-10, abs=1e-280), case
            count += 1
    return count


@pytest.mark.parametrize("name", WITH_VMR)
def test_everyday_parts_are_answered_as_the_worker_would(name):
    random = np.random.default_rng(1)
    mean = random.lognormal(0, 2, 3000)
    vmr = 1 + random.lognormal(0, 1.5, 3000) * random.integers(0, 2, 3000)
    stock = np.maximum(np.rint(mean + random.normal(2, 4, 3000) * np.sqrt(mean * vmr)), 0)
    assert answered(name, np.c_[mean, stock, vmr].tolist()) > 2900


@pytest.mark.parametrize("name", WITH_VMR)
def test_odd_arguments_are_right_or_left_to_the_worker(name):
    assert answered(name, itertools.product(ODD, ODD, (*ODD, None))) > 100


@pytest.mark.parametrize("name", ["PIPELINE", "REMOVALS"])
def test_arithmetic_is_right_or_left_to_the_worker(name):
    assert (
        answered(name, itertools.product((0.0, 0.3, 1.0, 2.5, 4.0, -1.0, 1e9, ""), repeat=4)) > 100
    )


def test_ranges_and_other_functions_are_left_to_the_worker():
    one = ((1.0,),)
    assert short_cut("EBO")((one, one, 2.0)) == short_cut("EBO")((one, one, ((2.0,),))) > 0
    assert short_cut("EBO")((((1.0,), (2.0,)), one, None)) is None
    assert short_cut("EBO")((((1.0, 2.0),), one, None)) is None
    assert short_cut("UNIT_FILLRATE")((one, one, None)) is None
