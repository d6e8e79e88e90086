"""Rewrites the generated files that are committed: `python -m tests.regenerate`."""

import subprocess
import sys
from pathlib import Path

from tests.commands.templates import write_template
from tests.functions import signatures_source
from xlsparing import studies
from xlsparing.functions import reference

ROOT = Path(__file__).parent.parent
FUNCTIONS_PAGE = ROOT / "docs" / "reference" / "functions.md"
SIGNATURES = ROOT / "xlsparing" / "functions" / "signatures.py"
PORTABLE_STUDIES = ("availability", "backorders")
GENERATED_FROM_HERE = "<!-- The rest is generated: python -m tests.regenerate -->\n\n"


def functions_page():
    written, _, _ = FUNCTIONS_PAGE.read_text(encoding="utf-8").partition(GENERATED_FROM_HERE)
    return written + GENERATED_FROM_HERE + reference.markdown()


def write_signatures():
    SIGNATURES.write_text(signatures_source.source(), encoding="utf-8", newline="\n")
    subprocess.run([sys.executable, "-m", "ruff", "format", "--quiet", SIGNATURES], check=True)


if __name__ == "__main__":
    write_signatures()
    FUNCTIONS_PAGE.write_text(functions_page(), encoding="utf-8", newline="\n")
    for name in studies.NAMES:
        write_template(name, ROOT / "workbooks" / f"{name}.xlsm")
    for name in PORTABLE_STUDIES:
        write_template(name, ROOT / "workbooks" / f"{name}-portable.xlsx", portable=True)
