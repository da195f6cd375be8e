# shellcheck shell=bash
# Starts the fuzz targets, and runs each for a moment.
# By default it is only jacobi. With --all they are all.
set -euo pipefail
cd "$(dirname "$0")/../.."
case ${1:-} in
'')
    export FUZZ_TARGETS=jacobi
    echo "fuzz: SKIPPED all targets but $FUZZ_TARGETS, which --all runs"
    declare -ra length=(1 -runs=500)
    ;;
--all)
    echo "fuzz: SKIPPED runs of over 3 seconds, which fuzz/run makes"
    declare -ra length=(3)
    ;;
*) sed -n '2,3s/^# //p' "$0" && exit 2 ;;
esac
# The runs are far shorter than a full optimisation.
export CARGO_PROFILE_RELEASE_{OPT_LEVEL=1,LTO=off,CODEGEN_UNITS=1} CXXFLAGS=-O0
fuzz/run "${length[@]}" -seed=1 2>&1 | grep -av 'NEW_FUNC\|# Uses: \|ecommended dictionary'
