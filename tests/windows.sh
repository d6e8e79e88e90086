#!/bin/sh
# Runs the Windows side under Wine, on Debian for x86-64. It installs what it needs.
#
#   sh tests/windows.sh [STEP...] [PYTEST ARGUMENT...]
#
#   setup   install\setup.cmd, install and doctor, from an awkward folder
#   files   the command-line and file tests
#   excel   the Excel tests, through xlwings' DLL and real COM
#   zip     builds the self-contained zip, and tries it in a Windows with no Python
#
# With no step it runs all four, or only the tests that the arguments name by their paths.
# XLSPARING_WINE_CACHE says where to keep Wine, Python and the wheels between runs.
set -eu
cd "$(dirname "$0")/.."
project=$PWD
cache=${XLSPARING_WINE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/xlsparing-wine}
python_version=3.13
mkdir -p "$cache"
cache=$(cd "$cache" && pwd)
exec 9>"$cache/lock"
flock -n 9 || { echo "Another run is using $cache. Try again when it has ended." >&2; exit 1; }

steps=""
while :; do
    case ${1:-} in
    setup | files | excel | zip) steps="$steps $1" && shift ;;
    *) break ;;
    esac
done
if [ -z "$steps" ]; then
    case " $*" in
    *" tests/"* | *" xlsparing/"*) steps=named ;;
    *) steps="setup files excel zip" ;;
    esac
fi

. tests/windows/wine.sh
. tests/windows/steps.sh
export WINEPREFIX="$cache/with-python"
trap 'stop_wine; WINEPREFIX="$cache/without-python"; stop_wine; rm -rf "$WINEPREFIX"' EXIT
trap 'exit 130' INT TERM

wanted() {
    case " $steps " in *" $1 "*) ;; *) return 1 ;; esac
}

# start STEP ARGUMENT...: if the step is wanted, runs it in the background, and then prints its log.
start() {
    wanted "$1" || return 0
    (
        step=$1 began=$(date +%s)
        shift
        # A job of its own, because a shell ignores `set -e` in a command whose status is tested.
        "step_$step" "$@" >"$cache/logs/$step" 2>&1 &
        wait $! && : >"$cache/logs/$step.passed"
        printf '\n== %s, in %s s\n%s\n' "$step" $(($(date +%s) - began)) "$(cat "$cache/logs/$step")"
    ) &
}

prepare
rm -rf "$cache/logs"
mkdir "$cache/logs"
echo "Running" $steps "side by side. To watch: tail -f $cache/logs/*"
start zip "$@"
# The other steps use what this one installs, and its tests break that on purpose.
if wanted setup; then
    start setup "$@"
    wait $!
elif wanted files || wanted excel || wanted named; then
    update_package
fi
for step in files excel named; do start "$step" "$@"; done
wait

failed=""
for step in $steps; do [ -e "$cache/logs/$step.passed" ] || failed="$failed $step"; done
[ -z "$failed" ] || { echo "Failed under Wine:$failed" >&2; exit 1; }
echo "Passed under Wine:" $steps
