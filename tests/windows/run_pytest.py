"""Runs pytest, from the folder that is named first, with warnings as errors."""

import sys

if __name__ == "__main__":
    # Not through PYTHONPATH, which an embeddable Python ignores and a child process would inherit.
    sys.path.append(sys.argv[1])
    sys.stdout.reconfigure(encoding="utf-8")
    import pytest

    # faulthandler would print each exception that COM raises and handles within itself.
    without = ("-p", "no:cacheprovider", "-p", "no:faulthandler")
    # scipy 1.18 itself calls this function, which numpy 2.6 deprecates.
    warnings = ("-W", "error", "-W", "ignore:numpy.isfortran is deprecated:DeprecationWarning")
    status = pytest.main(["-q", *warnings, *without, *sys.argv[2:]])
    # A selection may leave one step with no test.
    selected = any(word.startswith(("-k", "-m")) for word in sys.argv)
    sys.exit(0 if selected and status == pytest.ExitCode.NO_TESTS_COLLECTED else status)
