"""Prints what the Windows Python needs, to install xlsparing and to run these tests."""

import runpy
import tomllib
from pathlib import Path

if __name__ == "__main__":
    settings = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))
    pinned = [each for each in settings["project"]["optional-dependencies"]["test"] if "==" in each]
    windows_only = runpy.run_path("install/build_zip.py")["WINDOWS_ONLY"]
    needed = [*settings["build-system"]["requires"], *settings["project"]["dependencies"]]
    print(*needed, *pinned, *windows_only, "pytest", "hypothesis", sep="\n")
