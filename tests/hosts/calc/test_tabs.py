"""Hidden tabs, the link to Checks, and the printed caption, in real Calc."""

from tests.hosts.calc import keys, sheets
from tests.hosts.calc.session import MARKS, until

pytestmark = MARKS


def tabs(document):
    return [sheet.Name for sheet in document.Sheets if sheet.IsVisible]


def new(calc, folder, study="availability"):
    calc.command(calc.new(), f"new/{study}", Destination=folder / "book.xlsm")
    document = calc.documents()["book.xlsm"]
    calc.maximise(document)
    return document


def test_a_working_sheet_stays_hidden_until_it_is_asked_for_and_then_stays_shown(calc, tmp_path):
    document = new(calc, tmp_path)
    for _ in range(2):
        calc.command(document, "run")
        assert tabs(document) == [
            "Start",
            "Parts",
            "Paper",
            "Results",
            "Buy list",
            "Plan",
            "Checks",
        ]
        assert document.CurrentController.ActiveSheet.Name == "Results"
    keys.menu(calc, document, "b", "s")
    calc.command(document, "run")
    assert "Curve" in tabs(document) and "xlsparing" not in tabs(document)


def test_a_click_on_the_attention_line_opens_checks(calc, tmp_path):
    document = new(calc, tmp_path)
    sheets.cell(document, "Parts!H5").String = ""
    calc.command(document, "run")
    line, view = sheets.cell(document, "Results!A9"), document.CurrentController
    assert "attention" in line.String
    keys.go_to(calc, document, line)
    window = view.Frame.ContainerWindow
    (grid,) = calc.office.find(window, "TABLE")
    corner = grid.AccessibleContext.getAccessibleCellAt(
        8, 0
    ).AccessibleContext.getLocationOnScreen()

    def followed():
        calc.xdotool("mousemove", corner.X + 40, corner.Y + 9, "sleep", 0.3)
        calc.xdotool("keydown", "ctrl", "click", 1, "keyup", "ctrl", "sleep", 0.7)
        return view.ActiveSheet.Name == "Checks"

    until(followed)


def test_every_printed_page_has_the_caption_until_it_is_cleared(calc, tmp_path):
    document = new(calc, tmp_path)

    def headers(company):
        sheets.setting(document, "company").String = company
        calc.command(document, "run")
        styles = document.StyleFamilies.getByName("PageStyles")
        used = [
            styles.getByName(document.Sheets.getByName(n).PageStyle)
            for n in ("Results", "Buy list", "Plan")
        ]
        return {
            style.HeaderIsOn and style.RightPageHeaderContent.RightText.String for style in used
        }

    assert headers("R&D Air") == {"R&D Air"}
    assert headers("") == {False}
