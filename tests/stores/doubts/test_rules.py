"""Each rule and exemption fires where it should and no further, and each remedy works."""

from collections import defaultdict
from dataclasses import replace

import pytest

from tests.stores.doubts.cases import EXEMPTION_CASES, LEDGER, NO_STOCK, PARTS, PRICES, RULE_CASES
from tests.tables.sheets import sheet
from xlsparing import studies
from xlsparing.checks import FilterRows, IgnoreColumn, MapColumn, SetOption, catalogue
from xlsparing.checks.remedies import mapping_line
from xlsparing.stores.doubts import guard
from xlsparing.stores.doubts.rules import RULES, Exemption, Rule
from xlsparing.stores.reader import survey
from xlsparing.tables.grid import address

# No line of a mapping cures these: the data must be changed, or the column ignored.
CURED_IN_THE_DATA = {
    "past_expiry",
    "unfit_stock",
    "time_unit",
    "not_flying_hours",
    "price_in_other_unit",
    "several_units_of_measure",
    "factor",
}


def checks_of(case, mapping=()):
    tables = {**case.other_sheets, "Data": case.columns}
    sheets = [
        sheet(list(columns), *zip(*columns.values(), strict=True), name=name)
        for name, columns in tables.items()
    ]
    return survey(studies.load(case.study).tables, sheets, dict(mapping)).checks


def doubts(checks):
    return [check for check in checks if check.code.startswith("unread.")]


@pytest.fixture
def fired(monkeypatch):
    """Reads a case, and names what fired on its last column. Fails if that was never judged."""
    names, judge = {}, guard.judge

    def recording(column):
        found = judge(column)
        entry = found.rule if isinstance(found, guard.Finding) else found
        names[column.heading] = entry.name if entry else None
        return found

    def read(case):
        names.clear()
        checks_of(case)
        return names[case.heading]

    monkeypatch.setattr(guard, "judge", recording)
    return read


def test_every_rule_and_exemption_has_its_two_cases():
    assert [each.name for each in RULES if isinstance(each, Rule)] == list(RULE_CASES)
    assert [each.name for each in RULES if isinstance(each, Exemption)] == list(EXEMPTION_CASES)


def test_every_rule_and_exemption_says_when_it_fires():
    assert [each.name for each in RULES if not each.test.__doc__] == []


@pytest.mark.parametrize("name", RULE_CASES)
def test_a_rule_gives_its_own_code_beside_the_answer_at_the_heading(name):
    case, _ = RULE_CASES[name]
    (check,) = doubts(checks_of(case))
    assert (check.code, check.prominent) == (f"unread.{name}", True)
    assert check.level == "warning"
    assert (check.sheet, check.cell) == ("Data", address(0, len(case.columns) - 1))
    assert check.message.startswith(f'"{case.heading}" was not used. ')
    *cures, last = check.remedies
    assert last == IgnoreColumn(case.heading)
    assert bool(cures) == (name not in CURED_IN_THE_DATA)


@pytest.mark.parametrize("name", RULE_CASES)
def test_a_rule_passes_over_its_near_miss(name, fired):
    _, near_miss = RULE_CASES[name]
    assert fired(near_miss) != name


@pytest.mark.parametrize("name", EXEMPTION_CASES)
def test_an_exemption_spares_a_column_but_not_its_near_miss(name, fired):
    case, near_miss = EXEMPTION_CASES[name]
    assert fired(case) == name
    assert not doubts(checks_of(case))
    assert fired(near_miss) in RULE_CASES


@pytest.mark.parametrize("name", RULE_CASES)
def test_each_remedy_ends_the_warning_and_brings_no_error(name):
    case, _ = RULE_CASES[name]
    (check,) = doubts(checks_of(case))
    for remedy in check.remedies:
        after = checks_of(*as_the_planner_would(case, remedy))
        assert not [each for each in doubts(after) if case.heading in each.values["headings"]]
        assert not [str(each) for each in after if each.level == "error"]


def as_the_planner_would(case, remedy):
    """The case and the mapping, with what two of the messages leave to the planner done too."""
    if isinstance(remedy, SetOption):
        remedy = replace(remedy, value=remedy.value.replace("FIRST:LAST", "G:J (months)"))
    if remedy == MapColumn("price_unit", case.heading):
        case = case.plus(case.heading, 1, 100)  # bare numbers
    return case, [mapping_line(remedy)]


def test_columns_with_the_same_doubt_share_a_check_that_gives_none_of_them_a_role():
    case = LEDGER.plus("Xq", "U", "U", "E").plus("Zk", "U", "E", "U")
    (check,) = doubts(checks_of(case))
    assert check.message == (
        '"Xq" and "Zk" were not used. Each holds "U" and "E", yet every row counts alike. '
        "If it says what each row is, map movement=HEADING. To keep only some rows, "
        "map where Xq=U. If it does not matter, map Xq=ignore."
    )
    cures = MapColumn("movement"), FilterRows("Xq", ("U",))
    assert check.remedies == (*cures, IgnoreColumn("Xq"))


@pytest.mark.parametrize(
    "case",
    [
        LEDGER.plus("Quantity", -2, -1, 9).plus("Xq", "U", "E", "U").plus("Zk", "U", "U", "E"),
        LEDGER.plus("Quantity", 2, 7, 3).plus("Xq", 50, 31, 44).plus("Zk", 2, 8, 3),
        PARTS.plus("Freight cost", 4, 9).plus("Zk cost", *PRICES),
    ],
    ids=["codes that go with the sign", "like the quantity", "like the price"],
)
def test_of_several_columns_the_values_show_which_to_take_first(case):
    (check,) = doubts(checks_of(case))
    assert f'Take "{case.heading}" first' in check.message
    assert check.remedies[0].heading == case.heading


def test_columns_in_which_one_rule_finds_different_things_have_a_check_each():
    case = LEDGER.plus("Xq", "U", "U", "E").plus("Zk", "K", "L", "K")
    assert [check.values["headings"] for check in doubts(checks_of(case))] == [("Xq",), ("Zk",)]


@pytest.mark.parametrize(
    ("case", "code"),
    [
        (PARTS.plus("Freight cost", 4, 9).plus("Xq", *PRICES), "unread.second_price"),
        (PARTS.plus("Xq", *PRICES).plus("Freight cost", 4, 9), "unread.second_price"),
        (NO_STOCK.plus("Stokc", 2, 0, 5).plus("Good pcs", 4, 7), "unread.misspelt_heading"),
    ],
)
def test_rules_of_one_group_share_a_check_under_the_code_of_the_surest(case, code):
    (check,) = doubts(checks_of(case))
    assert (check.code, check.values["headings"]) == (code, tuple(case.columns)[-2:])


def test_rules_of_one_group_are_worded_alike():
    templates = defaultdict(set)
    for rule in RULES:
        if isinstance(rule, Rule) and rule.group:
            templates[rule.group].add(catalogue.template(f"unread.{rule.name}"))
    assert {len(each) for each in templates.values()} == {1}
