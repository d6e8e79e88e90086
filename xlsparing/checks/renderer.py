"""Fills a template with a phrase's values. Only the words for a remedy differ between renderers."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from string import Formatter
from typing import Any

from xlsparing.checks import catalogue, cells, prose
from xlsparing.checks.phrase import Phrase, Words
from xlsparing.checks.proposals import describe_reading
from xlsparing.checks.remedies import ChangeSetting, MappingChange, OnImportSheet, Proposed, Remedy

_FORMATS: dict[str, Callable[[Any], str]] = {
    "quoted": prose.quote,
    "percent": prose.percent,
}
_SEPARATORS = {"commas": ", ", "semicolons": "; ", "pluses": " + "}


class Renderer(ABC):
    """Words phrases for one kind of reader."""

    @abstractmethod
    def change_mapping(self, changes: Sequence[MappingChange], conjunction: str) -> str:
        """How this reader makes these changes, as a clause. `conjunction` joins them."""

    @abstractmethod
    def change_setting(self, change: ChangeSetting) -> str:
        """How this reader changes a setting that has no cell, as a clause."""

    def money(self, amount: float) -> str:
        """An amount, as this reader wants it rounded."""
        return prose.money(amount)

    def fill_setting(self, change: ChangeSetting) -> str:
        """How this reader changes a setting that has a cell, as a clause."""
        return cells.fill_setting(change)

    def instruction(self, remedies: Sequence[Remedy], conjunction: str = "and") -> str:
        """What to do, as a clause with no full stop. `conjunction` joins several remedies."""
        changes = [each for each in remedies if isinstance(each, MappingChange)]
        choices = [each for each in remedies if isinstance(each, OnImportSheet)]
        ready = [each for each in remedies if isinstance(each, Proposed)]
        clauses = [describe_reading(ready)] if ready else []
        clauses += [self.change_mapping(changes, conjunction)] if changes else []
        clauses += [cells.fill_import_sheet(choices, conjunction)] if choices else []
        clauses += [
            self.fill_setting(each) if each.cell else self.change_setting(each)
            for each in remedies
            if isinstance(each, ChangeSetting)
        ]
        return prose.listed(clauses, conjunction)

    def words(self, phrase: Words) -> str:
        """The phrase in words. Plain text is given back as it is."""
        if isinstance(phrase, str):
            return phrase
        # What `Check.after` puts before a finding, such as the scenario that it arose in.
        preface = self._format(phrase.values.get("preface"), "")
        text = f"{preface} " if preface else ""
        for literal, name, spec, _ in Formatter().parse(catalogue.template(phrase.code)):
            text += literal
            if name:
                shown = self._format(phrase.values[name], spec or "")
                text = text + shown if shown else text.removesuffix(" ")
        return text.strip(" ")

    def _format(self, value: Any, spec: str) -> str:
        if "|" in spec:
            one, _, several = spec.partition("|")
            return one if (len(value) if isinstance(value, tuple) else value) == 1 else several
        if value is None:
            return ""
        if spec.endswith("capital"):
            text = self._format(value, spec.removesuffix("capital").strip())
            return text[:1].upper() + text[1:]
        if spec.startswith("counted "):
            count = len(value) if isinstance(value, tuple) else value
            return prose.counted(count, spec.removeprefix("counted "))
        if isinstance(value, tuple):
            return self._format_list(value, spec)
        if isinstance(value, Phrase):
            return self.words(value)
        if isinstance(value, Remedy):
            return self.instruction([value])
        if spec == "money":
            return self.money(value)
        return _FORMATS[spec](value) if spec in _FORMATS else format(value, spec)

    def _format_list(self, values: Sequence[Any], spec: str) -> str:
        each_spec, _, conjunction = spec.rpartition(" ")
        if separator := _SEPARATORS.get(conjunction):
            return separator.join(self._format(each, each_spec) for each in values)
        if conjunction not in ("and", "or"):
            return " ".join(filter(None, (self._format(each, spec) for each in values)))
        if values and all(isinstance(each, Remedy) for each in values):
            return self.instruction(values, conjunction)
        return prose.listed([self._format(each, each_spec) for each in values], conjunction)
