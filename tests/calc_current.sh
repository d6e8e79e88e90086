#!/bin/sh
# Runs the Calc tests in the LibreOffice of Debian 13's backports, which it installs in a folder of
# its own. It needs Debian, and root or sudo.
#
#   sh tests/calc_current.sh [PYTEST ARGUMENT...]
#   sh tests/calc_current.sh pictures      retakes the manual's pictures there
#
# XLSPARING_CALC_CACHE says where to keep that folder between runs. Delete it to get a newer Calc.
# XLSPARING_CALC_SUITE=trixie takes Debian 13's own, older LibreOffice.
set -eu
cd "$(dirname "$0")/.."
project=$PWD
suite=${XLSPARING_CALC_SUITE:-trixie-backports}
cache=${XLSPARING_CALC_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/xlsparing-calc}
python_version=3.13 # Debian 13's
as_root=""
[ "$(id -u)" = 0 ] || as_root="sudo"
mkdir -p "$cache"
cache=$(cd "$cache" && pwd)
root=$cache/$suite
exec 9>"$root.lock"
flock -n 9 || { echo "Another run is using $root. Try again when it has ended." >&2; exit 1; }

# inside COMMAND...: runs it in the folder, with the project at /project. The mounts are private to
# the command, so deleting the folder can never reach the project or /dev.
inside() {
    # shellcheck disable=SC2016
    $as_root unshare --mount sh -euc '
        root=$1 project=$2 data=$3
        shift 3
        mkdir -p "$root/project" "$root/shared/data"
        mount -t proc proc "$root/proc"
        mount --rbind /dev "$root/dev"
        mount --bind -o ro "$project" "$root/project"
        [ ! -d "$data" ] || mount --bind -o ro "$data" "$root/shared/data"
        exec chroot "$root" env -i -C /project PATH=/usr/bin:/usr/sbin HOME=/root LANG=C.UTF-8 "$@"
    ' sh "$root" "$project" "${XLSPARING_REAL_FILES:-$project/../shared/data}" "$@" 9>&-
}

get_calc() {
    $as_root apt-get -o DPkg::Lock::Timeout=300 update -qq
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 install -y -qq \
        --no-install-recommends debootstrap debian-archive-keyring >/dev/null
    # shellcheck disable=SC2016
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)
    [ -n "$mirror" ] || { echo "This needs Debian, and apt has no Debian source." >&2; exit 1; }
    $as_root rm -rf "$root"
    $as_root unshare --mount debootstrap --variant=minbase trixie "$root" "$mirror" >/dev/null
    $as_root cp /etc/hosts "$root/etc/hosts"
    echo "deb $mirror trixie-backports main" |
        $as_root tee "$root/etc/apt/sources.list.d/backports.list" >/dev/null
    inside apt-get update -qq
    inside DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
        -t "$suite" libreoffice-calc python3-uno xvfb xdotool xauth imagemagick \
        fonts-dejavu-core fonts-crosextra-carlito poppler-utils procps >/dev/null
    $as_root touch "$root/installed"
}

# This machine's pip fetches the libraries, since it is the one that knows the way to an index.
get_libraries() {
    (cd "$cache" && . "$project/install/environment.sh")
    python=$cache/.venv/bin/python
    "$python" -c 'import tomllib
print(*tomllib.load(open("pyproject.toml", "rb"))["project"]["dependencies"], sep="\n")
print("pytest", "pytest-xdist", "hypothesis", sep="\n")' >"$cache/requirements.txt"
    ! cmp -s "$cache/requirements.txt" "$root/venv/requirements.txt" || return 0
    rm -rf "$cache/libraries"
    "$python" -m pip install --quiet --quiet --disable-pip-version-check --no-compile \
        --python-version "$python_version" --only-binary :all: --target "$cache/libraries" \
        --requirement "$cache/requirements.txt"
    echo /project >"$cache/libraries/xlsparing.pth"
    inside python3 -m venv --clear --without-pip /venv
    $as_root cp -r "$cache/libraries/." "$root/venv/lib/python$python_version/site-packages"
    $as_root cp "$cache/requirements.txt" "$root/venv"
    rm -rf "$cache/libraries"
}

[ -e "$root/installed" ] || get_calc
get_libraries
inside soffice --version
if [ "${1:-}" = pictures ]; then
    inside /venv/bin/python -m tests.pictures /tmp/pictures
    cp "$root"/tmp/pictures/*.png docs/images
    exit
fi
case " $*" in *" tests/"*) ;; *) set -- tests/hosts/calc "$@" ;; esac
inside CI=true /venv/bin/python -m pytest -p no:cacheprovider "$@"
