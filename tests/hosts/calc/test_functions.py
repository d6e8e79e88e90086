"""The worksheet functions in real Calc."""

import pytest

from tests.hosts import awkward
from tests.hosts.calc import sheets
from tests.hosts.calc.session import MARKS
from xlsparing.functions.catalogue import FUNCTIONS
from xlsparing.functions.sheet import evaluate
from xlsparing.tables.grid import NUM, Area, CellError, column_letters

pytestmark = MARKS

# Each of these is in docs/reference/calc.md.
DIFFERENT_IN_CALC = {
    "blank first argument": [[0.0]],
    "blank required argument": [[NUM]],
    "error in a range": [[CellError("Err:504")]] * 2,
    "error in a list": [[CellError("Err:504")]],
}


@pytest.fixture
def book(calc):
    return calc.new(Hidden=True)


def spelt(book, place, argument):
    """An argument as the formula has it. Rows are put in cells, in columns of their own."""
    if argument is awkward.OMITTED:
        return ""
    if isinstance(argument, str):
        return f'"{argument}"'
    if not isinstance(argument, list):
        return f"{str(argument).upper()}()" if isinstance(argument, bool) else repr(argument)
    left = 5 + 3 * place
    for row, values in enumerate(argument):
        for column, value in enumerate(values, left):
            target = sheets.cell(book, Area(row, column).a1())
            if isinstance(value, CellError):
                target.Formula = f"={value}"
            elif value is not None:
                target.setDataArray([[value]])
    if isinstance(argument, awkward.WholeColumn):
        return f"{column_letters(left)}:{column_letters(left)}"
    return Area(0, left, len(argument), len(argument[0])).a1()


def calculated(calc, book, name, arguments, height, width):
    formula = f"={name}({';'.join(spelt(book, *each) for each in enumerate(arguments))})"
    target = sheets.cell(book, Area(0, 0, height, width).a1())
    if height * width == 1:
        target.Formula = formula
    else:
        target.ArrayFormula = formula
    target.getDataArray()
    calc.settle()
    return [
        [
            CellError(target.getCellByPosition(column, row).String) if value is None else value
            for column, value in enumerate(values)
        ]
        for row, values in enumerate(target.getDataArray())
    ]


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_function_gives_its_known_value(calc, book, function):
    known = function.known
    arguments = [[[v] for v in a] if isinstance(a, tuple) else a for a in known.arguments]
    wanted = list(known.result) if isinstance(known.result, tuple) else [known.result]
    shape = (1, len(wanted)) if function.returns == "row" else (len(wanted), 1)
    found = calculated(calc, book, function.name, arguments, *shape)
    assert [value for row in found for value in row] == [
        value if isinstance(value, str) else pytest.approx(value, rel=known.tolerance)
        for value in wanted
    ]


@pytest.mark.parametrize("case", awkward.CASES, ids=lambda case: case.name)
def test_awkward_arguments(calc, book, case):
    wanted = DIFFERENT_IN_CALC.get(case.name, case.expected)
    found = calculated(calc, book, case.function, case.arguments, len(wanted), len(wanted[0]))
    assert found == awkward.close_to(wanted)


def test_iferror_lets_the_good_rows_of_a_range_through(book):
    sheets.cell(book, "B1:B3").setFormulaArray([["2"], ["=NA()"], ["=1/0"]])
    sheets.cell(book, "A1:A3").ArrayFormula = '=EBO(IFERROR(B1:B3;"error");0)'
    assert [sheets.cell(book, f"A{row}").String for row in (1, 2, 3)] == ["2", "#VALUE!", "#VALUE!"]


def test_blank_and_false_are_told_apart_in_one_column(calc, book):
    sheets.cell(book, "B1:B3").setFormulaArray([["=FALSE()"], [""], ["=TRUE()"]])
    book.NamedRanges.addNewByName("unset", "$Sheet1.$B$2", sheets.cell(book, "A1").CellAddress, 0)
    flags = ["B1", "B2", "B3", "unset", " $Sheet1.$B$2 ", "B2*1"]
    results = sheets.cell(book, "A1:A6")
    results.setFormulaArray([[f"=SPARES_FILLRATE(MAX(0.72;C1);0.9;{flag})"] for flag in flags])
    results.getDataArray()
    calc.settle()
    assert results.getDataArray() == ((2,), (3,), (3,), (3,), (3,), (2,))
    sheets.cell(book, "B2").Value = 0
    assert results.getDataArray() == ((2,), (2,), (3,), (2,), (2,), (2,))


def test_long_column_is_right_whatever_results_were_kept(calc, book):
    rows = range(1, 401)
    odd = {250: "", 260: "n/a", 270: -1.0, 280: "3"}
    pipelines = [odd.get(row, row / 37) for row in rows]
    sheets.cell(book, "A1:B400").setDataArray([[p, 1.0 + i % 3] for i, p in enumerate(pipelines)])
    sheets.cell(book, "E1").Value = 2
    stocks = {row: "5" if row == 300 else "$E$1" for row in rows}
    results = sheets.cell(book, "C1:C400")
    results.setFormulaArray([[f"=EBO(A{row};{stocks[row]};B{row})"] for row in rows])
    wanted = [
        evaluate("EBO", [pipeline or 0, 5 if row == 300 else 2, 1 + (row - 1) % 3])[0]
        for row, pipeline in zip(rows, pipelines, strict=True)
    ]
    wanted = [[None if isinstance(value, CellError) else value] for (value,) in wanted]
    assert list(map(list, results.getDataArray())) == awkward.close_to(wanted)


def test_function_wizard_has_every_help_text(calc):
    described = calc.office.service("sheet.FunctionDescriptions")
    for function in FUNCTIONS.values():
        entry = {each.Name: each.Value for each in described.getByName(function.name)}
        assert entry["Description"] == function.help
        assert [(a.Name, a.Description, a.IsOptional) for a in entry["Arguments"]] == [
            (a.name, a.help, a.optional) for a in function.arguments
        ]
