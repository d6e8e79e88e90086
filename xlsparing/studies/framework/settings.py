"""A study's settings once read, each with the place that it came from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from xlsparing.checks import ChangeSetting, Check, InputError, Level, Phrase, Place
from xlsparing.tables.fields import Field

Value = float | str | bool | None

CURRENCY = Field(
    "currency",
    "Currency",
    "text",
    "What the money is counted in, such as USD. The results name it.",
)
COMPANY = Field("company", "Company", "text", "Printed on every page.", advanced=True)
PERIOD = Field(
    "period",
    "Period reported",
    "text",
    "Printed on every page, such as Budget 2027. It changes no figure.",
    advanced=True,
)
CAPTION = (COMPANY, PERIOD)  # every study has these


@dataclass(frozen=True)
class Settings:
    """Checked values by name. A blank setting holds its default, or None. Dates are ISO text."""

    fields: Mapping[str, Field]
    values: Mapping[str, Value]
    places: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    idle: frozenset[str] = frozenset()  # those that this run does not read

    def __contains__(self, name: str) -> bool:
        """Whether the setting has a value."""
        return self.values[name] is not None

    def only(self, fields: Sequence[Field]) -> "Settings":
        """These of the settings alone."""
        kept = {each.name: each for each in fields}
        values = {name: value for name, value in self.values.items() if name in kept}
        return Settings(kept, values, self.places, self.idle)

    def number(self, name: str) -> float:
        """A number that the run cannot do without."""
        value = self.values[name]
        if value is None:
            raise InputError(self.missing(name))
        return float(value)

    def optional(self, name: str) -> float | None:
        """A number that may be left blank."""
        return self.number(name) if name in self else None

    def text(self, name: str) -> str:
        """A choice, a date or free text; "" when blank."""
        return str(self.values[name] or "")

    def flag(self, name: str) -> bool:
        """A yes-or-no setting."""
        return bool(self.values[name])

    def missing(self, name: str) -> Check:
        """The error for a setting that is needed but blank."""
        setting = self.fields[name]
        if name in self.places:
            return Check.error(
                "settings.blank", self.place(name), label=setting.heading, hint=setting.hint
            )
        return Check.error(
            "settings.not_given", name=name, label=setting.heading, hint=setting.hint
        )

    def overridden(
        self, name: str, cause: Phrase, level: Level, where: Phrase | None = None
    ) -> Check:
        """That a table overrides a setting. If this is a warning, no scenario may change it."""
        said = Phrase(
            "settings.overridden", label=self.fields[name].heading, where=where, cause=cause
        )
        return Check.of(level, said, self.place(name))

    def place(self, name: str) -> Place:
        """The cell of the setting `name`, if it has one."""
        return Place(*self.places.get(name, ("", "")))

    def change(self, name: str, value: str) -> ChangeSetting:
        """The remedy that gives `value` to the setting `name`."""
        place = self.place(name)
        return ChangeSetting(
            name, self.fields[name].heading, value, str(place) if place.cell else ""
        )

    def fill_in(self, name: str, unit: str) -> ChangeSetting:
        """The remedy that asks for a number of `unit` which only the planner knows."""
        return replace(self.change(name, unit.upper()), is_placeholder=True)
