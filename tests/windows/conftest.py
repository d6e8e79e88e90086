import sys

# tests/windows.sh runs these.
collect_ignore_glob = [] if sys.platform == "win32" else ["*.py"]
