"""Contexts that are loaded in place from big-endian bytes, and RSA's public operation.

A load writes over paint, so each is also shown to leave no stale byte in its context.
"""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

from . import pair, roots, rsa
from .encoding import FRESH, OK, decode, encode, error, generator
from .entry import C, Case, Entry, entry

PRIME = "&[u8; Uint::<L>::BYTES]"
PRODUCT = "&[u8; Uint::<W>::BYTES]"
E: bytes = rsa.E.to_bytes(4, "big")


def stored(bits: int, p: int, q: int, damage: int = 0) -> list[bytes]:
    """n, p and q. The `damage` is to p."""
    n: bytes = (p * q).to_bytes(bits // 4, "big")
    return [n, *(x.to_bytes(bits // 8, "big") for x in (p ^ damage, q))]


LOADED_KEY = f"result.map(|()| ({rsa.PARTS.format('key')}, Held(key)))"


@entry(
    f"|key: &mut RsaKey<L, W>, n: {PRODUCT}, e: &[u8; 4], p: {PRIME}, q: {PRIME}|"
    " RsaKey::load_trusted(key, n, e, p, q)",
    c=C("rsd_rsa_load_trusted(ROOM(key), n, e, p, q)", OK, then=rsa.read_parts("key"), halved=True),
    show=LOADED_KEY,
    public="e",
    powers=0.3,
)
def rsa_load_trusted(bits: int) -> Iterator[Case]:
    for key in rsa.keys(bits):
        for damage, answer in ((0, OK + key.parts), (4, error("KeyMismatch"))):
            n, p, q = stored(bits, key.p, key.q, damage)
            yield Case([FRESH, n, E, p, q], answer, damage)


@entry(
    "|s: &Uint<L>, n: &Uint<L>, e: &U256| rsa_public(s, n, e)",
    c=C("rsd_rsa_public(s, n, e, NUMBER)", OK),
    public="n e",
    powers=0.1,
)
def rsa_public(bits: int) -> Iterator[Case]:
    random = Random(bits)
    n: int = random.getrandbits(bits - 2) | 1 << bits - 1 | 1

    def given(s: int) -> list[bytes]:
        return [encode(bits, s), encode(bits, n), encode(256, rsa.E)]

    for s in (random.randrange(n), 0, n - 1):
        yield Case(given(s), OK + encode(bits, pow(s, rsa.E, n)))
    for s in (n, 2**bits - 1):
        yield Case(given(s), error("OutOfRange"), "out of range")


def pair_cases(bits: int) -> Iterator[Case]:
    for case in pair.made(bits):
        p, q = map(decode, case.arguments[1:3])
        answer: bytes = OK + encode(2 * bits, p * q)
        yield Case([FRESH, *stored(bits, p, q), case.arguments[3]], answer, case.leak)
        yield Case([FRESH, *stored(bits, p, q, 4), generator(1)], error("KeyMismatch"), "damaged")


PAIR = f"|it: &mut PrimePair<L, W, 4>, n: {PRODUCT}, p: {PRIME}, q: {PRIME}, rng: &mut Stream|"
LOADED_PAIR = "result.map(|()| (PrimePair::modulus(it), Held(it)))"
entry(
    f"{PAIR} PrimePair::load_trusted(it, n, p, q, rng)",
    "pair_load_trusted",
    c=C("rsd_pair_load_trusted(ROOM(it), n, p, q, rng)", OK, then="rsd_pair_modulus(it, WIDE)"),
    show=LOADED_PAIR,
    powers=2,
)(pair_cases)
entry(f"{PAIR} PrimePair::load(it, n, p, q, 1, rng)", "pair_load", show=LOADED_PAIR, powers=4)(
    pair_cases
)


def one_prime(name: str, kind: str, call: str, constructor: Entry) -> None:
    """Enters a load, with the cases of its `constructor`."""

    @entry(
        f"|it: &mut {kind}<L>, p: {PRIME}, rng: &mut Stream| {kind}::{call}",
        name,
        show=f"result.map(|()| ({kind}::modulus(it), Held(it)))",
        powers=6,
    )
    def cases(bits: int) -> Iterator[Case]:
        for case in constructor.cases(bits):
            room, p, rng = case.arguments
            answer = OK + p if case.expected == OK else case.expected
            yield replace(case, arguments=[room, p[::-1], rng], expected=answer)


TRUSTED, TESTED = "load_trusted(it, p, rng)", "load(it, p, 1, rng)"
one_prime("modulus_load_trusted", "PrimeModulus", TRUSTED, roots.modulus_new_trusted)
one_prime("modulus_load", "PrimeModulus", TESTED, roots.modulus_new)
one_prime("cube_load_trusted", "CubeModulus", TRUSTED, roots.cube_new_trusted)
one_prime("cube_load", "CubeModulus", TESTED, roots.cube_new)
