"""10,000 `=EBO()` cells in real Calc, beside an add-in function that does nothing.

Python is started, and both are timed, on Calc's main thread, as for a planner. On any thread but
the one that started Python, each call of either function takes a page fault that doubles its time.
"""

import itertools
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from unittest import mock

import numpy as np

from tests.benchmarks.measure import Row, fleet
from tests.hosts.calc import session
from xlsparing.functions.catalogue import FUNCTIONS
from xlsparing.models.demand.distribution import backorders

CELLS = 10_000
TARGET = 8
DOWN = 0  # FillDirection.TO_BOTTOM
SEEDS = itertools.count(1)
WORK = f"{CELLS:,} =EBO() cells in real Calc, whose pipelines are formulas"
BASELINE = "an add-in function that does nothing"
# It has EBO's signature, so that Calc's own cost of calling Python is the same for both.
NOTHING = "\nFunctions.NOTHING = lambda self, pipeline, stock, vmr: ((0.0,),)\n"


def rows():
    if lacking := session.missing():
        yield Row(WORK, BASELINE, float("nan"), None, at_most_times=TARGET, note=f"needs {lacking}")
        return
    with tempfile.TemporaryDirectory() as folder:
        with mock.patch.dict(FUNCTIONS, NOTHING=replace(FUNCTIONS["EBO"], name="NOTHING")):
            session.install(Path(folder), functions=NOTHING)
        with session.Calc(Path(folder)) as calc:
            services = calc.office.context.ServiceManager
            calc.office.on_main_thread(services.createInstance, "org.xlsparing.Hooks")
            baseline, seconds, right = _recalculations(calc)
    yield Row(WORK, BASELINE, seconds, baseline, at_most_times=TARGET, sound=right)


def _recalculations(calc):
    """Each function's median time, taken turn about, and whether EBO's results are right."""
    documents = [_filled_down(calc, name) for name in ("NOTHING", "EBO")]
    times = []
    for _ in range(11):  # a tenth of a second is easily disturbed
        # New arguments each time, so that no result is one that the extension has kept.
        pipeline = fleet(CELLS, next(SEEDS))[0]
        stock = np.ceil(1.6 * pipeline)
        for document in documents:
            _cells(document, f"A1:B{CELLS}").setDataArray(np.c_[pipeline, stock].tolist())
            time.sleep(0.2)  # as between a planner's edits
            times.append(calc.office.seconds_on_main_thread(document.calculateAll))
    results = np.ravel(_cells(documents[1], f"D1:D{CELLS}").getDataArray())
    for document in documents:
        document.close(True)
    right = bool(np.allclose(results, backorders(pipeline, stock), 1e-12, 0))
    return float(np.median(times[::2])), float(np.median(times[1::2])), right


def _filled_down(calc, name):
    document = calc.new(Hidden=True)
    document.enableAutomaticCalculation(False)
    _cells(document, "C1:D1").setFormulaArray([["=A1", f"={name}(C1;B1)"]])
    _cells(document, f"C1:D{CELLS}").fillAuto(DOWN, 1)
    return document


def _cells(document, address):
    return document.Sheets.getByIndex(0).getCellRangeByName(address)
