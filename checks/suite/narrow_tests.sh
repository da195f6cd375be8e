# shellcheck shell=bash
# Runs the library's tests on this machine with limbs of 32 bits.
# By default they are those of the gcd and of powers. With --all they are every
# test but the doctests.
set -euo pipefail
cd "$(dirname "$0")/../.."
case ${1:-} in
'') declare -ra tests=(--test={gcd,modular}) ;;
--all) declare -ra tests=(--tests) ;;
*) sed -n '2,4s/^# //p' "$0" && exit 2 ;;
esac
# Of the dependencies, only the arithmetic needs optimising.
declare -ra profile=(--config='profile.dev.package."*".opt-level=0'
    --config=profile.dev.package.{chacha20,crypto-bigint,num-bigint,subtle}.opt-level=1)
declare -r folder=${CARGO_TARGET_DIR:-target}/narrow
export RUSTFLAGS="${RUSTFLAGS:+$RUSTFLAGS }--cfg cpubits=\"32\""

cargo test --quiet --target-dir "$folder" --all-features "${profile[@]}" "${tests[@]}"

# The control: the flag has taken effect, so a program that expects limbs of 64 bits is refused.
library=$(cargo build --quiet --target-dir "$folder" --all-features "${profile[@]}" --test=gcd --message-format=json |
    grep -oP '[^"]*/libresiduosity-\w+\.rlib')
refusal=$(rustc - --edition=2024 --crate-type=lib --emit=metadata --out-dir "$folder" -L "$folder/debug/deps" \
    --extern "residuosity=$library" 2>&1 <<<'const _: () = assert!(residuosity::crypto_bigint::Limb::BITS == 64);') || true
if [[ $refusal != *'assertion failed'* ]]; then
    echo "narrow-tests: the limbs are not narrow: $refusal" >&2
    exit 1
fi
[[ ${1:-} ]] || echo "narrow-tests: SKIPPED the unit tests, and those of the other areas and of the examples, which --all runs"
