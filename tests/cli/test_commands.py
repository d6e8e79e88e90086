import contextlib
import io
import json
import subprocess
import sys
from contextlib import closing

import openpyxl
import pytest

from xlsparing import studies
from xlsparing.cli import main

PARTS = "part,pipeline,price\n00123,2,4\n=1+1,0.5,2\n[red]x,3,6\n"
SUMMARY_KEYS = {
    "availability": {"cost", "availability", "ebo", "optimal", "gap"},
    "backorders": {"cost", "ebo", "optimal", "gap"},
    "repair": {"cost"},
    "network": {"cost", "ebo"},
}
PLAN = "part pipeline stock buy new_stock ebo"
TABLE_KEYS = {
    "availability": {"plan": PLAN, "curve": "cost ebo availability"},
    "backorders": {"plan": PLAN, "curve": "cost ebo"},
    "protection": {"plan": "part demand spares achieved"},
    "alerts": {
        "limits": "part measure n mean sd ucl lcl alert k shape scale",
        "watch": "part serial status risk",
    },
    "repair": {"policy": "state option probability"},
    "network": {"plan": "part site stock"},
    "reorder": {"plan": "part min max order_now surplus"},
}


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "parts.csv").write_text(PARTS)

    def call(line, code=0):
        monkeypatch.setattr(sys, "argv", ["xlsparing", *line.split()])
        with pytest.raises(SystemExit) as ended:
            main()
        printed = capsys.readouterr()
        assert ended.value.code == code, printed.err
        return printed.err if code else printed.out

    return call


def strict_json(text):
    return json.loads(text, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))


@pytest.mark.parametrize("name", studies.NAMES)
def test_a_new_template_runs_and_has_the_released_json_keys(command, name):
    command(f"new {name} book.xlsm")
    result = strict_json(command(f"run {name} book.xlsm --json -o out.xlsx"))
    assert list(result) == ["study", "answer", "summary", "tables", "checks"]
    assert SUMMARY_KEYS.get(name, set()) <= set(result["summary"])
    for table, keys in TABLE_KEYS[name].items():
        assert set(keys.split()) <= set(result["tables"][table][0])
    keys = ["level", "sheet", "cell", "message", "code"]
    assert all(list(check) == keys for check in result["checks"])
    assert openpyxl.load_workbook("out.xlsx").sheetnames[0] == "Results"


def test_setting_a_target_takes_the_place_of_the_workbooks_budget(command):
    command("new availability book.xlsm")
    assert "for 227,000" in command("run availability book.xlsm --set target=99%")


def test_another_studys_template_gives_only_the_settings_that_mean_the_same(command):
    command("new availability book.xlsm")
    assert "for 160,000" in command("run backorders book.xlsm")
    command("new protection other.xlsm")
    assert "budget" in command("run backorders other.xlsm --map lead_time=columnE", 2)


def test_a_planners_text_stays_text_in_every_output(command):
    typed = ["00123", "=1+1", "[red]x"]
    assert all(part in command("run backorders parts.csv --set budget=33") for part in typed)
    result = strict_json(command("run backorders parts.csv --set budget=33 --json -o out.xlsx"))
    assert [row["part"] for row in result["tables"]["plan"]] == typed
    command("new backorders book.xlsm --from parts.csv")
    for file, sheet in (("out.xlsx", "Plan"), ("book.xlsm", "Parts")):
        cells = [cell for cell in openpyxl.load_workbook(file)[sheet]["A"] if cell.value in typed]
        assert [cell.data_type for cell in cells] == ["s"] * 3


def test_map_names_a_column(command, tmp_path):
    (tmp_path / "odd.csv").write_text(PARTS.replace("price", "Outlay"))
    assert "price" in command("run backorders odd.csv --set budget=33", 2)
    assert "for 32" in command("run backorders odd.csv --set budget=33 --map price=Outlay")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("run backorder parts.csv", "Choose one of"),
        ("run backorders absent.csv --set budget=1", "absent.csv"),
        ("run backorders parts.csv --set budget", "as in budget=160000"),
        ("run backorders parts.csv --set budget=lots", '"lots"'),
        ("run backorders parts.csv --set budget=1 -o parts.csv", "also the input"),
        ("run backorders parts.csv --set budget=1 -o out.csv", "must end in .xlsx"),
        ("run backorders parts.csv --set budget=1 -o nowhere/out.xlsx", "no folder"),
        ("new backorders parts.csv", "already exists"),
        ("new backorders book.xlsx", "--portable"),
        ("new backorders book.xlsm --map price=Cost", "Add --from"),
        (f"run backorders parts.csv --set budget=1 -o {'x' * 300}.xlsx", "Check the file's name"),
        ("demo parts.csv", "cannot be made"),
        ("open absent.xlsm", "no file"),
    ],
)
def test_bad_input_exits_2_with_a_cure_and_changes_nothing(command, tmp_path, line, message):
    assert message in command(line, 2)
    assert [path.name for path in tmp_path.iterdir()] == ["parts.csv"]
    assert (tmp_path / "parts.csv").read_text() == PARTS


def test_results_replace_earlier_results_but_not_a_template(command):
    command("new backorders mine.xlsx --portable")
    assert "is a template" in command("run backorders parts.csv --set budget=9 -o mine.xlsx", 2)
    command("run backorders parts.csv --set budget=9 -o out.xlsx")
    command("run backorders parts.csv --set budget=33 -o out.xlsx")
    assert "for 32" in openpyxl.load_workbook("out.xlsx")["Results"]["A4"].value


def test_a_result_workbook_is_not_mistaken_for_input(command):
    command("run backorders parts.csv --set budget=33 -o out.xlsx")
    assert "results and no input" in command("run backorders out.xlsx --set budget=33", 2)


def test_demo_solves_every_template_and_spares_one_that_was_changed(command, tmp_path):
    said = command("demo here")
    assert said.startswith("airline: ") and "Buy 26 units" in said
    for name in studies.NAMES:
        with closing(openpyxl.load_workbook(f"here/{name}.xlsm", read_only=True)) as book:
            assert {"Start", "Paper", "Results", "Checks"} <= set(book.sheetnames)
    (tmp_path / "here" / "repair.xlsm").write_bytes(b"my work")
    command("demo here")
    assert (tmp_path / "here" / "repair.xlsm").read_bytes() == b"my work"
    assert len(list((tmp_path / "here").iterdir())) == len(studies.NAMES) + 7


def test_help_imports_none_of_the_heavy_libraries():
    line = [sys.executable, "-X", "importtime", "-m", "xlsparing", "--help"]
    done = subprocess.run(line, capture_output=True, text=True, check=True)
    imported = {row.rpartition("|")[2].strip() for row in done.stderr.splitlines()}
    assert "doctor" in done.stdout
    assert "typer" in imported
    assert not imported & {"numpy", "pandas", "scipy"}


def test_a_pipe_gets_utf_8_whatever_the_code_page(command, tmp_path, monkeypatch):
    (tmp_path / "parts.csv").write_text(PARTS.replace("00123", "备件"), "utf-8")
    pipe = io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    with contextlib.redirect_stdout(pipe):
        command("run backorders parts.csv --set budget=33")
    assert "备件" in pipe.buffer.getvalue().decode()


STORE = "Plant,Thing,Pipeline,Price,Bin\n1,A,2,4,R1\n2,B,0.5,2,R7\n,Total,2.5,6,\n"


def test_inspect_shows_a_refused_file_and_then_its_correction(command, tmp_path):
    (tmp_path / "store.csv").write_text(STORE)
    refused = " ".join(command("inspect backorders store.csv").split())
    assert "B Thing A | B part C Pipeline 2 | 0.5 pipeline" in refused
    unquoted = refused.replace('"', "")  # as it is quoted for cmd.exe
    assert "--map part=Thing" in unquoted and "A run would be refused" in refused
    mended = " ".join(
        command("inspect backorders store.csv --map part=Thing --where Plant=1").split()
    )
    assert "B Thing A part" in mended and "The tables can be read" in mended
    assert "it is a total: row 4" in mended
    assert "it fails the filter where Plant is 1: row 3" in mended


def test_a_run_keeps_the_rows_asked_for_and_lists_the_unread_columns(command, tmp_path):
    (tmp_path / "store.csv").write_text(STORE)
    line = "run backorders store.csv --map part=Thing --set budget=8 --where Plant!=1"
    assert 'Not used: "Bin".' in command(line)
    assert [row["part"] for row in json.loads(command(f"{line} --json"))["tables"]["plan"]] == ["B"]
    assert "twice" in command(f"{line} --where Plant!=2", 2)


def test_new_takes_settings_and_a_filter_and_refresh_keeps_both(command, tmp_path):
    rows = "part,Plant,pipeline,price\nA,1,2,{}\nA,2,9,4\n"
    (tmp_path / "old.csv").write_text(rows.format(4))
    (tmp_path / "new.csv").write_text(rows.format(8))
    command("new backorders old.xlsm --from old.csv --where Plant=1 --set budget=16")
    assert "1 changed" in command("refresh old.xlsm new.csv -o new.xlsm")
    for book, units in ("old.xlsm", 4), ("new.xlsm", 2):
        (row,) = strict_json(command(f"run backorders {book} --json"))["tables"]["plan"]
        assert (row["pipeline"], row["buy"]) == (2, units)
    assert "already exists" in command("refresh old.xlsm new.csv -o new.xlsm", 2)
    assert "Did you mean budget" in command("new backorders x.xlsm --set bugdet=1", 2)


RUN = "run backorders parts.csv --set budget=33 -o out.xlsx"


def test_a_read_only_file_is_not_replaced(command, tmp_path):
    command(RUN)
    before = (tmp_path / "out.xlsx").read_bytes()
    (tmp_path / "out.xlsx").chmod(0o444)
    assert "out.xlsx is read-only" in command(RUN.replace("33", "8"), code=2)
    assert (tmp_path / "out.xlsx").read_bytes() == before


@pytest.mark.parametrize("earlier", ["someone else's", "results with a note"])
def test_a_workbook_that_holds_work_is_copied_before_results_replace_it(command, tmp_path, earlier):
    command(RUN)
    assert "is kept" not in command(RUN)
    book = openpyxl.load_workbook("out.xlsx") if "results" in earlier else openpyxl.Workbook()
    book.active["Z1"] = "a week's work"
    book.save("out.xlsx")
    before = (tmp_path / "out.xlsx").read_bytes()
    said = command(RUN)
    (kept,) = tmp_path.glob("out (replaced *).xlsx")
    assert kept.read_bytes() == before and kept.name in " ".join(said.split())
    assert "Results" in openpyxl.load_workbook("out.xlsx").sheetnames


def test_json_stays_json_when_a_replaced_file_is_kept(command, tmp_path):
    (tmp_path / "out.xlsx").write_text("not even a workbook")
    assert json.loads(command(f"{RUN} --json"))["study"] == "backorders"
    assert [each.read_text() for each in tmp_path.glob("out (*")] == ["not even a workbook"]


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory as Linux does")
def test_a_run_that_needs_more_memory_than_there_is_ends_in_one_line(tmp_path):
    (tmp_path / "removals.csv").write_text("part,hours\nA,900\nA,2500\nA,3100\nA,4000\n")
    (tmp_path / "installed.csv").write_text("part,Age in hours,Count\nA,500,200000\n")
    line = "run alerts *.csv --set horizon_months=600 --set hours_per_month=200"
    capped = f'ulimit -v 1500000; OPENBLAS_NUM_THREADS=1 exec "$0" -m xlsparing {line}'
    done = subprocess.run(
        ["sh", "-c", capped, sys.executable], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 2
    assert done.stderr.startswith("There is not enough memory") and done.stderr.count("\n") == 1
