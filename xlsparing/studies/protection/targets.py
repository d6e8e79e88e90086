"""Each part's target: its own, else its essentiality class's, else the study's."""

import numpy as np

from xlsparing.checks import Check, Phrase
from xlsparing.models.arrays import Bools, Floats
from xlsparing.studies.framework.oversights import LEAST_LIKELY_TARGET
from xlsparing.studies.framework.settings import Settings
from xlsparing.studies.stock.parts.essentiality import (
    CLASSES,
    check_mel_letters,
    is_unknown_class,
    read_classes,
)
from xlsparing.tables.table import Table

LOWEST_USUAL = 0.5
_EXAMPLE_TARGETS = ("98%", "95%", "90%")  # for each of the classes


def targets(table: Table, settings: Settings) -> tuple[Floats, list[Check]]:
    """The target of each part, with errors for classes that matter but cannot be told."""
    own, named = table.numbers("target"), read_classes(table)
    target = np.full(len(table), settings.number("target"))
    chosen = [(setting, name) for setting, _, name in CLASSES if setting in settings]
    checks = []
    for setting, name in chosen:
        target[named == name] = settings.number(setting)
        if not (named == name).any():
            place = settings.place(setting)
            checks.append(Check.note("stock.class_target_not_used", place, essentiality=name))
    if chosen:
        checks += check_mel_letters(table)
        error = Check.error("protection.unknown_essentiality")
        checks += table.at_each("essentiality", np.isnan(own) & is_unknown_class(named), error)
    elif (named != "").any():
        cures = [
            settings.change(setting, example)
            for (setting, _, _), example in zip(CLASSES, _EXAMPLE_TARGETS, strict=True)
        ]
        checks.append(
            Check.note("protection.no_class_target", table.place("essentiality", 0), cures=cures)
        )
    if table.has_values("grace_days") or "mel_category" in table:
        column = "mel_category" if "mel_category" in table else "grace_days"
        checks.append(Check.note("protection.grace_not_counted", table.place(column, 0)))
    if not (np.isnan(own) & ~np.isin(named, [name for _, name in chosen])).any():
        checks.append(settings.overridden("target", Phrase("protection.own_targets"), "note"))
    low = Check.warning("protection.low_target")
    checks += table.at_each("target", _is_low(own), low)
    checks += [
        low.at(settings.place(setting))
        for setting in ("target", *dict(chosen))
        if _is_low(np.asarray(settings.number(setting)))
    ]
    return np.where(np.isnan(own), target, own), checks


def _is_low(target: Floats) -> Bools:
    """Every study queries a target that is lower still, so that is not said twice."""
    return (target >= LEAST_LIKELY_TARGET) & (target < LOWEST_USUAL)
