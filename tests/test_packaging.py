"""The package works once it is installed, with no checkout in sight."""

import os
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import zipfile
from pathlib import Path

import pytest
import xlsxwriter
from packaging.requirements import Requirement

from tests.regenerate import ROOT
from xlsparing import studies
from xlsparing.commands.demo_files import demo_files


def call(*words, **options):
    done = subprocess.run(
        [str(word) for word in words], capture_output=True, text=True, check=False, **options
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A repository of the package as it is on disk."""
    folder = tmp_path_factory.mktemp("source")
    shutil.copytree(
        ROOT / "xlsparing", folder / "xlsparing", ignore=shutil.ignore_patterns("__pycache__")
    )
    for name in ("pyproject.toml", "README.md", ".gitignore", ".gitattributes"):
        shutil.copy(ROOT / name, folder)
    git = ("git", "-C", folder, "-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Package"]):
        call(*git, *step)
    return folder


@pytest.fixture(scope="module")
def wheel(source, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    call(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder, source)
    return next(folder.glob("*.whl"))


def test_the_wheel_holds_every_file_of_the_package(source, wheel):
    files = {
        p.relative_to(source).as_posix() for p in (source / "xlsparing").rglob("*") if p.is_file()
    }
    with zipfile.ZipFile(wheel) as archive:
        assert files <= set(archive.namelist())


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_demo_works_when_installed_outside_the_checkout(origin, source, wheel, tmp_path):
    wanted = wheel if origin == "wheel" else f"git+{source.as_uri()}"
    site = tmp_path / "site"
    options = ("--no-deps", "--no-build-isolation", "--no-index", "--target", site)
    call(sys.executable, "-m", "pip", "install", *options, wanted)
    # -S leaves out the .pth file that points at the checkout; the libraries come by PYTHONPATH.
    libraries = os.pathsep.join([str(site), sysconfig.get_path("purelib")])
    environment = os.environ | {"PYTHONPATH": libraries}
    call(sys.executable, "-S", site / "bin" / "xlsparing", "demo", cwd=tmp_path, env=environment)
    written = {path.stem for path in (tmp_path / "demo").iterdir()}
    assert written == {"airline", *studies.NAMES, *(Path(each.name).stem for each in demo_files())}


def test_xlsxwriter_is_held_below_a_version_whose_xml_may_differ():
    needs = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    (need,) = [each for each in map(Requirement, needs) if each.name == "XlsxWriter"]
    assert "4.0" not in need.specifier and xlsxwriter.__version__ in need.specifier
