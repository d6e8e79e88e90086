"""Finds the two Microsoft Defender rules that stop the add-in. It only reads the registry."""

import re
import sys
from contextlib import suppress
from itertools import count

RULES = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": (
        "Block all Office applications from creating child processes"
    ),
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": "Block Win32 API calls from Office macros",
}
# Where PowerShell, Group Policy and Intune put them, under HKEY_LOCAL_MACHINE. A later one wins.
KEYS = (
    r"SOFTWARE\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules",
    r"SOFTWARE\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules",
    r"SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager",
)
_BLOCK, _WARN = "1", "6"


def blocking_rules() -> list[str]:
    """The names of the rules that are set to block, or to block until the user objects."""
    # Intune keeps all its rules in one value, as "rule=state|rule=state".
    settings = "|".join(f"{name}={value}" for key in KEYS for name, value in _values(key))
    states = dict(re.findall(r"([0-9a-f-]{36})\}?=(\d)", settings.lower()))
    return [name for rule, name in RULES.items() if states.get(rule) in (_BLOCK, _WARN)]


def _values(key: str) -> list[tuple[str, object]]:
    values: list[tuple[str, object]] = []
    if sys.platform == "win32":
        import winreg

        # The list ends with an OSError, and so does a key that is missing or may not be read.
        with suppress(OSError), winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, key) as opened:
            for index in count():
                values.append(winreg.EnumValue(opened, index)[:2])
    return values
