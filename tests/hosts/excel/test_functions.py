"""A formula, through the built VBA and xlwings' CallUDF into Python, in the in-memory Excel."""

import math

import pytest
from pyopenvba.interpreter._values import VBAErrorValue

from tests.hosts import awkward
from tests.hosts.excel.computer import make_machine
from tests.hosts.excel.simulator import Excel
from xlsparing.functions.catalogue import FUNCTIONS
from xlsparing.hosts.excel import addin, cells, defender, server
from xlsparing.tables.grid import NOT_AVAILABLE, NUM, VALUE, Area, CellError, column_letters

CODES = {error: code for code, error in cells.ERRORS.items()}


def formula_for(excel, function, arguments):
    """Put each range on the sheet, side by side, and give the formula that refers to them."""
    sheet, terms = excel.book.active_sheet, []
    for column, given in zip(range(0, 100, 2), arguments, strict=False):
        if not isinstance(given, list):
            quoted = f'"{given}"' if isinstance(given, str) else str(given).upper()
            terms.append("" if given is awkward.OMITTED else quoted)
            continue
        for row, values in enumerate(given, 1):
            for across, value in enumerate(values, column + 1):
                entry = "'" + value if isinstance(value, str) else value
                if value is not None:
                    typed = VBAErrorValue(CODES[value]) if value in CODES else entry
                    sheet.Cells(row, across).vba_set("Value2", typed)
        whole = f"{column_letters(column)}:{column_letters(column)}"
        area = Area(0, column, len(given), len(given[0])).a1()
        terms.append(whole if isinstance(given, awkward.WholeColumn) else area)
    return f"={function}({','.join(terms)})"


@pytest.fixture
def sheet(excel):
    excel.blank()
    return excel


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize("through", ["add-in", "template"])
def test_every_function_gives_its_known_value(excel, template, name, through):
    if through == "template":
        excel.open(template("repair")).vba_get("Sheets").Add()
    else:
        excel.blank()
    known = FUNCTIONS[name].known
    arguments = [[[v] for v in a] if isinstance(a, tuple) else a for a in known.arguments]
    actual = [cell for row in excel.formula(formula_for(excel, name, arguments)) for cell in row]
    expected = known.result if isinstance(known.result, tuple) else [known.result]
    assert actual == [
        v if isinstance(v, str) else pytest.approx(v, known.tolerance) for v in expected
    ]
    (python,) = excel.computer.servers.values()
    assert python.calls[-1][1][0] == name


@pytest.mark.parametrize("case", awkward.CASES, ids=lambda case: case.name)
def test_awkward_arguments(sheet, case):
    formula = formula_for(sheet, case.function, case.arguments)
    assert sheet.formula(formula) == awkward.close_to(case.expected)


def test_an_array_constant_keeps_its_direction_and_its_errors(sheet):
    assert sheet.formula("=EBO({2,-1},0)") == [[2.0, NUM]]
    assert sheet.formula("=EBO({2;-1},0)", "A5") == [[2.0], [NUM]]


@pytest.mark.parametrize("code", ["#SPILL!", "#CALC!"])
def test_a_newer_error_value_propagates_and_is_not_taken_for_a_number(sheet, code):
    formula = formula_for(sheet, "EBO", ([[CellError(code)]], 1))
    assert sheet.formula(formula) == [[CellError(code)]]


def test_whole_columns_are_cut_to_their_last_value_even_on_different_sheets(sheet):
    sheet.enter("Sheet1", "A1:A3", [[2.0], [2.0], [2.0]])
    sheet.enter("Sheet1", "F40", [["'a note far below"]])
    sheet.book.add_sheet("Stock")
    sheet.enter("Stock", "A1", [[1.0]])
    expected = [[awkward.EBO_2_1], [2.0], [2.0]]
    assert sheet.formula("=EBO(A:A,Stock!A:A)") == awkward.close_to(expected)
    (python,) = sheet.computer.servers.values()
    assert [len(rows) for rows in python.calls[-1][1][3:5]] == [40, 40]


def test_a_reference_of_several_areas_is_refused_rather_than_half_read(sheet):
    sheet.enter("Sheet1", "A1:C1", [[2.0, 0.0, 1.0]])
    assert sheet.formula("=AVAIL((A1,C1),10)") == [[VALUE]]


def test_32_bit_excel_loads_the_32_bit_dll(windows_pc, tmp_path):
    excel = Excel(windows_pc, tmp_path, bits=32)
    excel.computer.real = False  # a 64-bit process cannot load that DLL
    excel.blank()
    assert excel.formula("=PROTECTION(1,0)") == [[pytest.approx(math.exp(-1))]]
    assert [dll.name[:10] for dll in excel.computer.loaded] == ["xlwings32-"]


def test_a_python_that_died_is_replaced_without_an_error(sheet):
    sheet.formula("=EBO(2,0)")
    next(iter(sheet.computer.servers.values())).kill()
    assert sheet.formula("=EBO(3,0)") == [[3.0]]
    assert (len(sheet.computer.started), sheet.messages) == (2, [])


def test_a_live_python_is_not_replaced_when_a_call_fails(sheet, monkeypatch):
    monkeypatch.setattr(cells, "rows", lambda _: 1 / 0)
    for _ in range(2):
        sheet.run("xlsparing.xlam!EBO", 2.0, 1.0)
    assert len(sheet.computer.started) == 1


def test_a_python_that_will_not_start_is_reported_once_and_tried_again_at_a_button(sheet):
    sheet.computer.refusal = "Access is denied."
    assert [sheet.formula(f"=EBO({n},0)") for n in (1, 2, 3)] == [[[NOT_AVAILABLE]]] * 3
    (message,) = sheet.messages
    assert "Access is denied." in message and "xlsparing doctor" in message
    assert all(rule in message for rule in defender.RULES.values())
    assert str(sheet.machine.log) in message
    assert len(sheet.computer.started) == 1
    sheet.computer.refusal = ""
    sheet.click("explain")
    assert sheet.formula("=EBO(4,0)") == [[4.0]]


@pytest.mark.parametrize(("lost", "said"), [("dll", "could not load"), ("folder", "has gone")])
def test_a_missing_link_names_itself(tmp_path, lost, said):
    machine = make_machine(tmp_path)
    machine.add_in.parent.mkdir(parents=True)
    machine.add_in.write_bytes(addin.build(machine))
    dll = next(machine.dll_folder.glob("xlwings64*"))
    (dll if lost == "dll" else machine.interpreter.parent).rename(tmp_path / "moved")
    excel = Excel(machine, tmp_path)
    excel.blank()
    assert excel.formula("=EBO(2,0)") == [[NOT_AVAILABLE]]
    assert said in excel.messages[0]
    assert excel.computer.folder == str(tmp_path)


def test_a_fault_in_python_is_an_error_value_that_explain_describes(sheet, monkeypatch):
    monkeypatch.setattr(server, "evaluate", lambda *_: 1 / 0)
    assert sheet.formula("=EBO(2,0)", "A1") == [[VALUE]]
    sheet.click("explain")
    assert "ZeroDivisionError" in sheet.messages[0]


def test_on_a_mac_a_function_is_not_available_and_starts_nothing(mac_excel):
    mac_excel.blank()
    assert mac_excel.formula("=EBO(2,0)") == [[NOT_AVAILABLE]]
    assert mac_excel.computer.started == []


def test_without_the_add_in_a_template_says_how_to_get_it(tmp_path, template):
    excel = Excel(make_machine(tmp_path / "pc"), tmp_path)
    excel.open(template("availability"))
    assert excel.formula("=EBO(2,0)") == [[CellError("#NAME?")]]
    excel.run("XlsparingRun")
    assert "install\\setup.cmd" in excel.messages[0]
