"""One finding, worded for a terminal and for a sheet."""

import datetime as dt
import json

import numpy as np
import pytest

from xlsparing.checks import (
    ChangeSetting,
    Check,
    ChooseSheet,
    ChooseUnit,
    FilterRows,
    IgnoreColumn,
    MapColumn,
    OnImportSheet,
    Phrase,
    Place,
    SetOption,
    catalogue,
    storage,
)
from xlsparing.checks.sheet import SHEET_RENDERER, ReportRenderer, SheetRenderer
from xlsparing.checks.terminal import TERMINAL_RENDERER


@pytest.fixture
def worded(monkeypatch):
    def words(template, **values):
        monkeypatch.setattr(catalogue, "template", lambda code: template)
        return TERMINAL_RENDERER.words(Phrase("any.code", **values))

    return words


@pytest.mark.parametrize(
    ("template", "value", "expected"),
    [
        ("{x:,} {x:is|are}", 1, "1 is"),
        ("{x:,} {x:is|are}", 2500, "2,500 are"),
        ("{x:quoted or} {x:is|are}", ["a", "b\n c"], '"a" or "b c" are'),
        ("{x:counted part}", np.int64(1), "1 part"),
        ("{x:money}", 32.5, "32.50"),
        ("{x:percent}", 0.99996, "99.996%"),
        ("{x:%B %Y}", dt.date(2026, 3, 1), "March 2026"),
        ("One. {x} Three.", None, "One. Three."),
        ("One. {x}", ["Two.", "", "Three."], "One. Two. Three."),
        ("{x:capital}.", MapColumn("price", "Net"), "Map price=Net."),
        ("{x}", "{x} =1+1 {0.__class__}", "{x} =1+1 {0.__class__}"),
    ],
)
def test_a_template_formats_its_values(worded, template, value, expected):
    assert worded(template, x=value) == expected


REMEDIES = [
    (
        MapColumn("price", "Net"),
        "Price",
        "map price=Net",
        'map "price" to "Net"',
        'choose Price beside "Net"',
    ),
    (
        MapColumn("price"),
        "Price",
        "map price=HEADING",
        'map "price" to its heading',
        "choose Price beside its heading",
    ),
    (
        IgnoreColumn("Net"),
        "",
        "map Net=ignore",
        'map "Net" to "ignore"',
        'choose (not used) beside "Net"',
    ),
    (
        ChooseUnit("mtbr", "URR", "per 1000 hours"),
        "MTBD",
        "map mtbr=URR (per 1000 hours)",
        'map "mtbr" to "URR (per 1000 hours)"',
        'choose MTBD and the unit per 1000 hours beside "URR"',
    ),
    (
        FilterRows("Plant", ("30", "40"), exclude=True),
        "",
        "map where Plant!=30,40",
        'map "where Plant!" to "30,40"',
        'set "Keep only rows with" beside "Plant" to <>30,40',
    ),
    (
        SetOption("dates", "day-first"),
        "Dates are",
        "map dates=day-first",
        'map "dates" to "day-first"',
        'set "Dates are" to day-first',
    ),
    (
        ChooseSheet("installed"),
        "",
        "map installed=ignore",
        'map "installed" to "ignore"',
        'map "installed" to "ignore" in a spare row',
    ),
]


@pytest.mark.parametrize(("change", "label", "terminal", "sheet", "import_sheet"), REMEDIES)
def test_a_change_of_mapping_is_worded_for_where_it_is_made(
    change, label, terminal, sheet, import_sheet
):
    assert TERMINAL_RENDERER.instruction([change]) == terminal
    assert SHEET_RENDERER.instruction([change]) == sheet
    assert SheetRenderer("Start").instruction([change]) == f"{sheet} under Headings on Start"
    for renderer in (TERMINAL_RENDERER, SHEET_RENDERER):
        assert renderer.instruction([OnImportSheet(change, label)]) == import_sheet


def test_meanings_for_one_heading_are_offered_together():
    choices = [OnImportSheet(MapColumn(name.lower(), "Qty"), name) for name in ("Stock", "QPA")]
    assert SHEET_RENDERER.instruction(choices, "or") == 'choose Stock or QPA beside "Qty"'
    assert (
        TERMINAL_RENDERER.instruction([each.change for each in choices], "or")
        == "map stock=Qty or qpa=Qty"
    )


def test_a_setting_is_named_by_its_cell_or_else_by_its_name_or_label():
    given, typed = (
        ChangeSetting("order_cost", "Order cost", "9"),
        ChangeSetting("order_cost", "Order cost", "9", "Start!B20"),
    )
    assert TERMINAL_RENDERER.instruction([given]) == "set order_cost=9"
    assert SHEET_RENDERER.instruction([given]) == "set Order cost to 9"
    assert {r.instruction([typed]) for r in (TERMINAL_RENDERER, SHEET_RENDERER)} == {
        "enter 9 as the Order cost in Start!B20"
    }


def finding(sheet="May", cell="C1", heading="Net", share=0.12341, cure=None):
    return Check.warning("any.code", Place(sheet, cell), heading=heading, share=share, cure=cure)


def test_a_key_follows_the_facts_and_not_the_file_the_cure_or_rounding_noise():
    key = finding().key
    assert key.startswith("any.code C1 ")
    assert key == finding(sheet="June", share=0.12342, cure=IgnoreColumn("Net")).key
    others = [finding(cell="D1"), finding(heading="Gross"), finding(share=0.2)]
    assert key not in [each.key for each in others]


def test_a_preface_keeps_the_code_and_the_finding():
    plain = Check.error("general.no_memory")
    within = plain.after(Phrase("scenarios.within", name="Lean"))
    assert within.message == f'In the scenario "Lean": {plain.message}'
    assert within.code == plain.code and within.repeats(plain)
    assert not finding().repeats(finding(heading="Gross"))


def test_every_kind_of_value_comes_back_from_json(monkeypatch):
    monkeypatch.setattr(catalogue, "template", lambda code: "Words.")
    remedies = [each[0] for each in REMEDIES]
    remedies += [OnImportSheet(remedies[0], "Price"), ChangeSetting("a", "A", "1", "Start!B2")]
    inner = Phrase("any.cure", remedies=remedies, nothing=None)
    phrase = Phrase(
        "any.code",
        n=np.int64(3),
        x=0.1,
        on=np.True_,
        day=dt.date(2026, 3, 1),
        at=dt.datetime(2026, 3, 1, 9),
        cure=inner,
    )
    back = storage.load(json.loads(json.dumps(storage.save(phrase))))
    assert back == phrase
    assert back.remedies == tuple(remedies)


@pytest.mark.parametrize("code", ["general.gone", "gone.code", "general.more_rows"])
def test_a_saved_phrase_that_cannot_be_worded_now_is_not_loaded(code):
    assert storage.load({"phrase": {"code": code, "values": {}}, "message": "Old."}) is None


@pytest.mark.parametrize("cell", ["", "Start!B9"])
def test_a_report_keeps_a_value_in_capitals_that_is_no_placeholder(cell):
    cure = ChangeSetting("currency", "Currency", "USD", cell)
    assert ReportRenderer().instruction([cure]) == "set Currency to USD"
