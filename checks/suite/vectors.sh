# Runs the vector files of ../shared through calc, with every algorithm.
# usage: checks/run vectors [--all]
# With --all, calc is a release build, and the slowest vectors are run too.
set -euo pipefail
cd "$(dirname "$0")/../.."
case ${1:-} in
'') declare -r profile=dev folder=debug every=30 every_long=5 ;;
--all) declare -r profile=release folder=release every=1 every_long=1 ;;
*) sed -n '1,3s/^# //p' "$0" && exit 2 ;;
esac
declare -r shared=../shared calc=${CARGO_TARGET_DIR:-target}/$folder/examples/calc
declare -r characters=cubic-character,quartic-character
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

# usage: check ALGORITHM COMMANDS [VECTORS]
check() {
    echo -n "$1: "
    "$shared/check-vectors" --only "$2" "${3:-$shared/vectors}" -- $calc --algorithm "$1"
}

# An exponential algorithm may stop at its step limit, on at most one vector in twenty, or in ten of a sample.
check_exponential() {
    grep -rhE "^(${2//,/|}) " "$shared/vectors" | LC_ALL=C sort | sed -n "1~${every}p" >"$scratch/all"
    ((every == 1)) || echo "vectors: SKIPPED all but one in $every for $1, which --all runs"
    sed 's/ = .*//' "$scratch/all" | { $calc --algorithm "$1" || true; } |
        paste "$scratch/all" - | grep -v 'step limit' | cut -f 1 >"$scratch/finished"
    local -ri all=$(wc -l <"$scratch/all") finished=$(wc -l <"$scratch/finished")
    echo "$1: $((all - finished)) of $all vectors reach the step limit"
    (((every == 1 ? 20 : 10) * (all - finished) <= all))
    check "$1" "$2" "$scratch/finished"
}

# A slow algorithm gets all the short vectors, and a sample of those of 200 characters or more.
check_slow() {
    grep -rhE "^(${2//,/|}) " "$shared/vectors" | LC_ALL=C sort |
        awk -v every="$every_long" 'length < 200 || long++ % every == 0' >"$scratch/sample"
    ((every_long == 1)) || echo "vectors: SKIPPED all but one in $every_long long ones for $1, which --all runs"
    check "$1" "$2" "$scratch/sample"
}

cargo build --quiet --profile $profile --example calc
[[ $($calc jacobi 4661 9901) == 1 ]]
if [[ ! -d $shared/vectors ]]; then
    echo "vectors: SKIPPED all but the README's example: there is no $shared/vectors"
    exit
fi
echo 'jacobi 4661 9901 = -1' >"$scratch/wrong"
if check ct jacobi "$scratch/wrong" >/dev/null; then
    echo "vectors: the control, a wrong answer, is accepted" >&2
    exit 1
fi

echo -n "default: "
"$shared/check-vectors" "$shared/vectors" -- $calc
check vartime jacobi,kronecker,sqrt,cubic,quartic
for algorithm in binary right-shift left-shift ordinary lebesgue eisenstein-fast table batch; do
    check $algorithm jacobi
done
echo -n "more vectors: "
"$shared/check-vectors" "$shared/more-vectors" -- $calc
grep -rh '' --include='*.txt' "$shared/key-vectors" >"$scratch/keys"
if [[ $profile == dev ]]; then
    declare -r longest='^prime 0x[[:xdigit:]]\{1025,\} '
    echo "vectors: SKIPPED $(grep -c "$longest" "$scratch/keys") primes of over 4096 bits, which --all tests"
    sed -i "/$longest/d" "$scratch/keys"
fi
echo -n "key vectors: "
"$shared/check-vectors" "$scratch/keys" -- $calc
check baillie-psw prime
check_slow miller-rabin prime
check_slow tonelli-shanks sqrt
check_slow euclid-exact cubic,quartic
check_slow euclid-approx cubic,quartic
check_exponential eisenstein jacobi
check_exponential even-quotient cubic,quartic

if [[ ! -d $shared/use-vectors ]]; then
    echo "vectors: SKIPPED the use vectors: there is no $shared/use-vectors"
    exit
fi
echo -n "use vectors: "
"$shared/check-vectors" "$shared/use-vectors" -- $calc
for algorithm in vartime batch; do
    check $algorithm $characters "$shared/use-vectors"
done
check secret-prime $characters,residue-class "$shared/use-vectors"
