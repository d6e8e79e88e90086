"""Import's list of jobs."""

import pytest

from tests.commands.templates import template_file, write_template
from tests.hosts import exports
from xlsparing import studies
from xlsparing.commands import sources
from xlsparing.commands.dispatch import perform
from xlsparing.commands.requests import ImportData, OfferJobs
from xlsparing.tables.grid import Sheet

STOCK = {"availability", "backorders", "protection", "network", "reorder"}


def served(*files):
    jobs = perform(OfferJobs(list(files))).jobs
    assert sorted(job.study for job in jobs) == sorted(studies.NAMES)
    assert [job.served for job in jobs] == sorted((job.served for job in jobs), reverse=True)
    return [job.study for job in jobs if job.served]


@pytest.mark.parametrize(
    ("name", "likeliest", "every"),
    [
        ("plant-stores.xls", "reorder", STOCK),
        ("raf-demand.xls", "reorder", STOCK),
        ("airbus-removals.xlsx", "alerts", {"alerts", "protection"}),
        ("carparts.csv", "protection", {"protection"}),
    ],
)
def test_a_real_file_is_offered_its_own_job_first(real_file, name, likeliest, every):
    found = served(real_file(name))
    assert (found[0], set(found)) == (likeliest, every)


def test_a_makers_list_is_offered_provisioning_first(makers_list):
    assert served(makers_list)[0] == "network"


@pytest.mark.parametrize("study", ["repair", "alerts", "network", "reorder"])
def test_a_template_is_offered_its_own_job_first(tmp_path, study):
    assert served(write_template(study, tmp_path / "book.xlsm").path)[0] == study


def test_a_file_that_fits_no_job_is_offered_all_unmarked(tmp_path):
    files = exports.write(tmp_path, odd="Thing,Colour\nA,red\nB,blue\n")
    assert served(*files) == []
    assert perform(OfferJobs(files)).note.startswith("odd.csv fits none of these")


def test_a_missing_file_or_an_empty_sheet_is_refused_before_any_list(tmp_path):
    assert "gone.csv" in perform(OfferJobs([tmp_path / "gone.csv"])).message
    assert "no data" in perform(OfferJobs(Sheet.from_rows("Sheet1", [[None]]))).message


def test_the_file_is_read_once_unless_it_changes_meanwhile(tmp_path, monkeypatch):
    read, real = [], sources.read_sheets
    monkeypatch.setattr(sources, "read_sheets", lambda path: read.append(path) or real(path))
    files = exports.write(tmp_path, parts=exports.JANUARY)
    perform(OfferJobs(files))
    perform(ImportData("backorders", template_file(tmp_path / "a.xlsm"), files))
    assert read == files
    perform(OfferJobs(files))
    exports.write(tmp_path, parts=exports.JANUARY + "SEAL,32,Borg,5,1,20,0\n")
    written = perform(ImportData("backorders", template_file(tmp_path / "b.xlsm"), files))
    assert "4 parts" in written.message
