#!/bin/sh
# Installs what the tests need, then runs lint, types and tests. Arguments go to pytest.
set -eu
cd "$(dirname "$0")/.."

install_calc() {
    packages="libreoffice-calc python3-uno libreoffice-script-provider-python xvfb xdotool
        x11-utils xauth fonts-crosextra-carlito poppler-utils"
    command -v apt-get >/dev/null 2>&1 || return 1
    missing=""
    for package in $packages; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q "ok installed" ||
            missing="$missing $package"
    done
    [ -n "$missing" ] || return 0
    as_root=""
    [ "$(id -u)" = 0 ] || as_root="sudo"
    # shellcheck disable=SC2086
    $as_root apt-get update -qq &&
        $as_root env DEBIAN_FRONTEND=noninteractive \
            apt-get install -y -qq --no-install-recommends $missing >/dev/null
}

install_calc || echo "LibreOffice was not installed. Without it the Calc tests skip, or fail in CI."

. install/environment.sh
.venv/bin/python -m pip install --quiet --disable-pip-version-check --editable ".[test]"

.venv/bin/ruff check .
.venv/bin/ruff format --check .
.venv/bin/mypy
.venv/bin/lint-imports
.venv/bin/pytest --numprocesses auto --maxprocesses 4 --dist loadgroup "$@"
