"""Small lists written by column, and what a run makes of them."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import xlsparing

MONTH = 365.25 / 12


def run(study, parts, others=None, **settings):
    """`others` has the columns of any further tables, by sheet."""
    tables = {"parts": parts, **(others or {})}
    return xlsparing.run(study, {n: pd.DataFrame(t) for n, t in tables.items()}, **settings)


def refusal(*arguments, using=run, **settings):
    with pytest.raises(xlsparing.InputError) as refused:
        using(*arguments, **settings)
    return refused.value


def places(error):
    return [(check.code, check.cell) for check in error.checks if check.level == "error"]


def by_part(result, column):
    return result.tables["plan"].set_index("part")[column].to_dict()


def beside_answer(result):
    return {check.code for check in result.checks if check.prominent}


def poisson_backorders(mean, stock):
    count = np.arange(400)
    return np.maximum(count - np.asarray(stock)[..., None], 0) @ stats.poisson.pmf(count, mean)
