"""Takes the manual's pictures in one session of real Calc: `python -m tests.pictures [DIR]`.

It needs what the Calc tests need, and ImageMagick.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.hosts.calc import session, sheets
from tests.hosts.calc.test_provisioning import SETTINGS
from xlsparing.commands.demo import write_demo
from xlsparing.commands.demo_files import MAKERS_LIST
from xlsparing.commands.jobs import QUESTION
from xlsparing.commands.requests import WriteDemo
from xlsparing.hosts.excel.forwarding import vba_project

ROOT = Path(__file__).parents[1]
IMAGES = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "docs" / "images"
WIDTH, HEIGHT = 1100, 760
ZOOMS = {"money": 75, "reliability-report": 75}  # to fit
ZOOM = 85
EXAMPLES = ("availability", "backorders", "protection", "network", "alerts", "repair")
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
    for notice in filter(view.hasInfobar, ("macro", "VCL_gen")):
        view.removeInfobar(notice)
    view.setActiveSheet(document.Sheets.getByName(sheet))
    view.ZoomValue = ZOOMS.get(name, ZOOM)
    view.select(view.ActiveSheet.getCellRangeByName("A200"))  # the cursor would cover the title
    view.select(document.createInstance("com.sun.star.sheet.SheetCellRanges"))
    view.setFirstVisibleRow(view.getSplitRow())
    calc.xdotool("mousemove", session.SCREEN[0] - 1, 0)
    calc.settle()
    time.sleep(2)  # charts are drawn when Calc is idle, and nothing says when that is done
    save(calc, name, f"{WIDTH}x{height}+0+0")


def save(calc, name, geometry):
    path = IMAGES / f"{name}.png"
    calc.screenshot(path)
    crop = ("-crop", geometry, "+repage")
    shrink = ("+dither", "-colors", str(COLOURS), "-strip")
    subprocess.run(["convert", path, *crop, *shrink, f"PNG8:{path}"], check=True)
    print(path.name, flush=True)


def imported(calc, folder, source, study):
    workbook = folder / f"my-{study}.xlsm"
    calc.command(calc.new(), f"import/{study}", Source=folder / source, Destination=workbook)
    document = calc.documents()[workbook.name]
    calc.maximise(document)
    return document


def run(calc, document, **settings):
    for name, value in settings.items():
        setattr(sheets.setting(document, name), "String" if value == "" else "Value", value)
    if said := calc.command(document, "run"):
        raise SystemExit(f"{document.Title}: {said}")


def jobs(calc, folder):
    """The list that Import shows, cut out of the screen."""
    calc.dispatch(calc.new(), "org.xlsparing:import", Source=str(folder / "parts.csv"))
    session.until(calc.office.dialogs)
    (window,) = calc.xdotool("search", "--sync", "--onlyvisible", "--name", QUESTION[:-1]).split()
    calc.xdotool("windowfocus", "--sync", window, "sleep", 1)
    place = dict(
        line.split("=") for line in calc.xdotool("getwindowgeometry", "--shell", window).split()
    )
    save(calc, "jobs", "{WIDTH}x{HEIGHT}+{X}+{Y}".format(**place))
    calc.xdotool("key", "Escape")
    calc.finish()


def first_buy_list(calc, folder):
    document = imported(calc, folder, "parts.csv", "availability")
    take(calc, document, "Import", "import", height=480)
    run(calc, document, aircraft=12, hours_per_month=200, budget=250_000)
    take(calc, document, "Start", "start")
    take(calc, document, "Buy list", "buy-list", height=420)


def new_fleet(calc, folder):
    document = imported(calc, folder, MAKERS_LIST, "network")
    calc.click(document, "Accept and refresh", "Import")
    run(calc, document, **SETTINGS)
    take(calc, document, "Results", "new-fleet")


def monthly_orders(calc, folder):
    document = imported(calc, folder, "stores.xlsx", "reorder")
    run(calc, document, order_cost=50)
    take(calc, document, "Results", "reorder")


def reliability_report(calc, folder):
    document = imported(calc, folder, "removals.xlsx", "alerts")
    run(calc, document)
    take(calc, document, "Report", "reliability-report", height=900)


def budget(calc, folder):
    document = calc.open(folder / "airline.xlsm")
    run(calc, document)
    take(calc, document, "Results", "airline")
    run(calc, document, budget="", aog_cost=40_000)
    take(calc, document, "Money case", "money", height=900)


def examples(calc, folder):
    for name in EXAMPLES:
        document = calc.open(folder / f"{name}.xlsm")
        run(calc, document)
        take(calc, document, "Results", name)


def main():
    if lacking := session.missing():
        raise SystemExit(f"The pictures need {lacking}.")
    IMAGES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        list(write_demo(WriteDemo(folder, vba_project)))
        session.install(folder / "calc")
        with session.Calc(folder / "calc") as calc:
            guides = (first_buy_list, new_fleet, monthly_orders, reliability_report, budget)
            for pictures in (jobs, *guides, examples):
                pictures(calc, folder)
                calc.close_all()


if __name__ == "__main__":
    main()
