"""The lines of one study's mapping that still mean something to another."""

from collections.abc import Mapping, Sequence

from xlsparing.stores.answers import is_filter
from xlsparing.stores.mapping import parse_mapping
from xlsparing.studies.framework.study import Study
from xlsparing.workbook.importing.choices import specs_of


def lines_for(study: Study, mapping: Mapping[str, str], sheets: Sequence[str]) -> dict[str, str]:
    """The mapping without the lines for tables and columns that `study` does not have."""
    specs = list(specs_of(study).values())

    def is_known(left: str, right: str) -> bool:
        return is_filter(left) or not parse_mapping({left: right}, specs, sheets)[1]

    return {left: right for left, right in mapping.items() if is_known(left, right)}


def fields_named(study: Study, mapping: Mapping[str, str]) -> set[tuple[str, str]]:
    """The table and the name of each field to which `mapping` gives a heading."""
    overrides, _ = parse_mapping(mapping, list(specs_of(study).values()), [])
    return {pair for each in overrides.column_mappings for pair in each.fields}


def carry_mapping(
    first: Study, second: Study, mapping: Mapping[str, str], sheets: Sequence[str]
) -> dict[str, str]:
    """The lines that `second` understands, and takes for the same fields as `first` did."""
    kept = {}
    for left, right in lines_for(second, mapping, sheets).items():
        before, after = fields_named(first, {left: right}), fields_named(second, {left: right})
        if not before or before & after:
            kept[left] = right
    return kept
