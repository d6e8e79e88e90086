"""Results that the terminal wrote, once a planner has worked on them in real Calc."""

import pytest

from tests.formats.pins import command
from tests.hosts import exports
from tests.hosts.calc import sheets
from tests.hosts.calc.session import MARKS

pytestmark = MARKS


@pytest.mark.parametrize("words", [1, 600])  # with much text, Calc too writes the strings last
def test_results_that_were_saved_in_calc_are_copied_before_they_are_replaced(calc, tmp_path, words):
    rows = [f"P{n},{'seal ' * words}{n},0.5,{10 + n}" for n in range(50)]
    (source,) = exports.write(tmp_path, parts="\n".join(["part,description,pipeline,price", *rows]))
    path = tmp_path / "out.xlsx"
    run = ("run", "backorders", source, "--set", "budget=3000", "-o", path)
    command(*run)
    document = calc.open(path)
    sheets.cell(document, "Plan!Z30").String = "a week's work"
    calc.save_as(document, path)
    document.close(True)
    before = path.read_bytes()
    command(*run)
    assert [each.read_bytes() for each in tmp_path.glob("out (replaced *).xlsx")] == [before]
