"""What install does when LibreOffice's unopkg crashes or fails without a word."""

from pathlib import Path
from subprocess import CompletedProcess

import pytest

from xlsparing.hosts.calc import installation


@pytest.mark.parametrize(
    ("statuses", "said"),
    [([-11, 0], "installed for"), ([-11, -11], "status -11"), ([1], "status 1,")],
)
def test_only_a_crash_is_tried_again_and_only_once(monkeypatch, statuses, said):
    left = list(statuses)
    monkeypatch.setattr(installation.oxt, "contents", dict)
    monkeypatch.setattr(installation.soffice, "program", Path)
    monkeypatch.setattr(
        installation.subprocess, "run", lambda line, **_: CompletedProcess(line, left.pop(0))
    )
    (diagnosis,) = installation.install()
    assert (diagnosis.ok, left) == (statuses[-1] == 0, [])
    assert said in diagnosis.detail
