"""Takes the manual's pictures in one session of real Calc: `python -m tests.pictures`.

It needs what the Calc tests need, and ImageMagick.
"""

import re
import subprocess
import tempfile
import time
from pathlib import Path

from tests.hosts.calc import session, sheets
from tests.hosts.calc.test_provisioning import SETTINGS
from tests.regenerate import ROOT
from tests.studies.alerts.monthly import airline, save
from xlsparing.commands.demo import write_demo
from xlsparing.commands.demo_files import MAKERS_LIST
from xlsparing.commands.requests import WriteDemo
from xlsparing.hosts.excel.forwarding import vba_project

IMAGES = ROOT / "docs" / "images"
WIDTH, HEIGHT = 1100, 760
ZOOMS = {
    "import": 85,
    "network": 70,
    "alerts": 80,
    "start": 90,
    "new-fleet": 70,
    "money": 75,
    "reliability-report": 75,
}  # to fit
COLOURS = 64  # enough for text and charts, in a third of the bytes


def take(calc, document, sheet, name, height=HEIGHT):
    """Save the top of a sheet, under Calc's menu."""
    view = document.CurrentController
    view.Frame.ContainerWindow.setPosSize(0, 0, WIDTH, height, 15)
    layout = view.Frame.LayoutManager
    for bar in ("toolbar/standardbar", "toolbar/formatobjectbar", "statusbar/statusbar"):
        layout.hideElement(f"private:resource/{bar}")
    for toggle in ("Sidebar", "InputLineVisible"):
        calc.dispatch(document, f".uno:{toggle}", **{toggle: False})
    view.setActiveSheet(document.Sheets.getByName(sheet))
    view.ZoomValue = ZOOMS.get(name, 100)
    view.select(view.ActiveSheet.getCellRangeByName("A200"))  # the cursor would cover the title
    view.select(document.createInstance("com.sun.star.sheet.SheetCellRanges"))
    view.setFirstVisibleRow(view.getSplitRow())
    calc.xdotool("mousemove", session.SCREEN[0] - 1, 0)
    calc.settle()
    time.sleep(2)  # charts are drawn when Calc is idle, and nothing says when that is done
    path = IMAGES / f"{name}.png"
    calc.screenshot(path)
    crop = ("-crop", f"{WIDTH}x{height}+0+0", "+repage")
    shrink = ("+dither", "-colors", str(COLOURS), "-strip")
    subprocess.run(["convert", path, *crop, *shrink, f"PNG8:{path}"], check=True)
    print(path.relative_to(ROOT), flush=True)


def tutorial(calc, folder):
    """Import the tutorial's own list, and picture the sheets that it describes."""
    page = (ROOT / "docs" / "guides" / "first-buy-list.md").read_text("utf-8")
    source, workbook = folder / "parts.csv", folder / "fleet.xlsm"
    source.write_text(re.search(r'title="parts.csv"\n(.*?)```', page, re.DOTALL)[1], "utf-8")
    calc.command(calc.new(), "import/availability", Source=source, Destination=workbook)
    document = calc.documents()[workbook.name]
    take(calc, document, "Import", "import", height=440)
    for name, value in {"aircraft": 12, "hours_per_month": 200, "budget": 250_000}.items():
        sheets.setting(document, name).Value = value
    take(calc, document, "Start", "start", height=630)
    run(calc, document)
    take(calc, document, "Buy list", "buy-list", height=400)
    calc.close_all()


def new_fleet(calc, folder):
    """Follow the guide from the demo's maker's list."""
    source, workbook = folder / MAKERS_LIST, folder / "new-fleet.xlsm"
    calc.command(calc.new(), "import/network", Source=source, Destination=workbook)
    document = calc.documents()[workbook.name]
    calc.maximise(document)
    calc.click(document, "Accept and refresh", "Import")
    for name, value in SETTINGS.items():
        sheets.setting(document, name).Value = value
    run(calc, document)
    take(calc, document, "Results", "new-fleet", height=900)
    calc.close_all()


def money_case(calc, folder):
    document = calc.open(folder / "airline.xlsm")
    sheets.setting(document, "budget").String = ""
    sheets.setting(document, "aog_cost").Value = 40_000
    run(calc, document)
    take(calc, document, "Money case", "money", height=900)
    calc.close_all()


def reliability_report(calc, folder):
    source, workbook = folder / "operator.xlsx", folder / "report.xlsm"
    save(airline(), source)
    calc.command(calc.new(), "import/alerts", Source=source, Destination=workbook)
    document = calc.documents()[workbook.name]
    run(calc, document)
    take(calc, document, "Report", "reliability-report", height=900)
    calc.close_all()


def run(calc, document):
    if said := calc.command(document, "run"):
        raise SystemExit(f"{document.Title}: {said}")


def main():
    if lacking := session.missing():
        raise SystemExit(f"The pictures need {lacking}.")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        workbooks = [each.path for each in write_demo(WriteDemo(folder, vba_project))]
        session.install(folder / "calc")
        with session.Calc(folder / "calc") as calc:
            tutorial(calc, folder)
            new_fleet(calc, folder)
            money_case(calc, folder)
            reliability_report(calc, folder)
            for path in (each for each in workbooks if each.suffix == ".xlsm"):
                document = calc.open(path)
                run(calc, document)
                take(calc, document, "Results", path.stem)
                calc.close_all()


if __name__ == "__main__":
    main()
