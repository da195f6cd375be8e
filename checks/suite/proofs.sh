# shellcheck shell=bash
# Checks every proof, and that a sample of mutants fail them.
# With --all the sample is larger.
set -euo pipefail
cd "$(dirname "$0")/../.."
case ${1:-} in
'') declare -ri of_source=94 of_kernels=500 ;;
--all) declare -ri of_source=47 of_kernels=47 ;;
*) sed -n '2,3s/^# //p' "$0" && exit 2 ;;
esac
proofs/run
proofs/run --mutants "$of_source" --only divsteps
proofs/run --mutants "$of_kernels" --only m0 m4 armv7 aarch64 adx
echo "proofs: SKIPPED most mutants, which 'proofs/run --mutants 1' tries"
