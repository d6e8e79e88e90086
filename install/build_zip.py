"""Builds the self-contained Windows zip, on any system, from python.org's embeddable Python."""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# pip judges "only on Windows" by the system that it runs on, so these have to be named.
WINDOWS_ONLY = ("pywin32", "colorama", "tzdata")
# In place of `import site`, which could bring in the user's own packages.
SEARCHED = (".", "Lib/site-packages", "Lib/site-packages/win32", "Lib/site-packages/win32/lib")
# xlwings' PRO parts are not free to pass on. The rest is large or names the building computer.
LEFT_OUT = (
    "xlwings/pro",
    "xlwings/xlwingslib*",
    "pandas/tests",
    "scipy/**/tests",
    "pythonwin",
    "bin",
    "Scripts",
    "*.chm",
    "*.dist-info/direct_url.json",
)


def build(embeddable: Path, wheels: Path | None, folder: Path) -> Path:
    """Write the zip into `folder`, and give its path."""
    version = python_version(embeddable)
    with tempfile.TemporaryDirectory() as scratch:
        tree = Path(scratch, "zip")
        shutil.copytree(ROOT / "install/zip", tree)
        shutil.copytree(ROOT / "docs", tree / "docs")
        shutil.copy(ROOT / "README.md", tree)
        with zipfile.ZipFile(embeddable) as archive:
            archive.extractall(tree / "python")
        source = ["--no-index", "--find-links", wheels] if wheels else []
        _pip("wheel", *source, "--no-deps", "--wheel-dir", scratch, ROOT)
        (ours,) = Path(scratch).glob("*.whl")
        target = ("--platform", "win_amd64", "--python-version", version, "--only-binary", ":all:")
        site = tree / "python/Lib/site-packages"
        # In two steps, because only `download` chooses versions for a Python other than its own.
        _pip("download", *source, *target, "--dest", Path(scratch, "wheels"), ours, *WINDOWS_ONLY)
        as_given = ("--no-index", "--no-deps", "--ignore-requires-python", "--no-compile")
        _pip("install", *target, *as_given, "--target", site, *Path(scratch, "wheels").iterdir())
        _arrange(tree / "python", site)
        name = folder.resolve() / f"xlsparing-{ours.name.split('-')[1]}-windows"
        return Path(shutil.make_archive(str(name), "zip", tree))


def python_version(embeddable: Path) -> str:
    """Such as "3.13". Anything but an embeddable Python that suits is refused."""
    cure = 'Give python.org\'s "Windows embeddable package (64-bit)", 3.11 or later.'
    if not zipfile.is_zipfile(embeddable):
        sys.exit(f"{embeddable} is missing, or is not a zip file. {cure}")
    with zipfile.ZipFile(embeddable) as archive:
        names = archive.namelist()
        found = re.search(r"^python3(\d+)\._pth$", "\n".join(names), re.MULTILINE)
        if not found or not {"python.exe", "pythonw.exe"} <= set(names):
            sys.exit(f"{embeddable} is not an embeddable Python. {cure}")
        if int(found[1]) < 11:
            sys.exit(f"{embeddable} is Python 3.{found[1]}. {cure}")
        if b"PE\0\0\x64\x86" not in archive.read("python.exe")[:1024]:
            sys.exit(f"{embeddable} is for a 32-bit or ARM processor. {cure}")
    return f"3.{found[1]}"


def _arrange(python: Path, site: Path) -> None:
    for dll in [*site.glob("xlwings*.dll"), *site.glob("pywin32_system32/*.dll")]:
        dll.rename(python / dll.name)
    for path in [path for pattern in LEFT_OUT for path in site.glob(pattern)]:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)
    (paths,) = python.glob("python3*._pth")
    lines = [f"{paths.stem}.zip", *SEARCHED, ""]
    paths.write_text("\n".join(lines).replace("/", "\\"), newline="\r\n")


def _pip(*words: object) -> None:
    command = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    if subprocess.run([*command, *map(str, words)], check=False).returncode:
        sys.exit("pip failed, and the lines above say why. No zip was written.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("embeddable", type=Path, help="such as python-3.13.1-embed-amd64.zip")
    parser.add_argument("--wheels", type=Path, help="take wheels from this folder, not the network")
    parser.add_argument("--into", type=Path, default=ROOT / "dist", help="where to write the zip")
    given = parser.parse_args()
    print(f"Wrote {build(given.embeddable, given.wheels, given.into)}")
