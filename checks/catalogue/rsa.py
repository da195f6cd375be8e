"""RSA keys. A width is that of a prime, and e is public."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import lcm
from random import Random

from .contexts import clone_and_wipe
from .encoding import FRESH, KEEP, OK, encode, error, generator, words
from .entry import C, Call, Case, c_only, entry
from .operands import next_prime, primes, some

E = 65537
LEAST = 1024
"""The narrowest primes that are generated."""
PARTS = """(
    ([RsaKey::n({0}), RsaKey::d({0})], RsaKey::e({0})),
    [RsaKey::p({0}), RsaKey::q({0}), RsaKey::dp({0}), RsaKey::dq({0}), RsaKey::qinv({0})],
)"""
C_PARTS: dict[str, str] = {"N": "WIDE", "D": "WIDE", "E": "NUMBER_256"}
C_PARTS |= dict.fromkeys(("P", "Q", "DP", "DQ", "QINV"), "NUMBER")
"""The same parts as C names them, and their outputs."""
GENERATED: tuple[int, ...] = (2048, 3072, 4096)
"""The widths at which C makes keys."""


def read_parts(key: str) -> str:
    """The C that gives the answer of `PARTS`."""
    return " || ".join(
        f"rsd_rsa_read({key}, RSD_RSA_PART_{part}, {to})" for part, to in C_PARTS.items()
    )


@dataclass(frozen=True)
class Key:
    bits: int
    p: int
    q: int
    e: int = E

    @property
    def n(self) -> int:
        return self.p * self.q

    @property
    def d(self) -> int:
        return pow(self.e, -1, lcm(self.p - 1, self.q - 1))

    @property
    def parts(self) -> bytes:
        p, q, d = self.p, self.q, self.d
        halves: bytes = encode(self.bits, p, q, d % (p - 1), d % (q - 1), pow(q, -1, p))
        return encode(2 * self.bits, self.n, d) + encode(256, self.e) + halves

    def given(self, e: int = E) -> list[bytes]:
        return [FRESH, encode(self.bits, self.p), encode(self.bits, self.q), encode(256, e)]

    def stream(self, seed: int, fails_after: int = 2**32 - 1) -> bytes:
        """It starts with the primes, so there are no rejects to leak."""
        script: bytes = b"".join(x.to_bytes(self.bits // 8, "big") for x in (self.p, self.q))
        return generator(seed, script, fails_after)


def keys(bits: int) -> list[Key]:
    pairs = zip(primes(bits, 3, 4), primes(bits, 5, 8), strict=True)
    return [Key(bits, p, q) for p, q in pairs]


def generated(bits: int = LEAST) -> Iterator[tuple[int, Key]]:
    """Seeds and keys."""
    for seed in (1, 2):
        random = Random(seed)
        p, q = (next_prime(random.getrandbits(bits) | 3 << bits - 2, 7, 8) for _ in range(2))
        yield seed, Key(bits, p, q)


GIVEN = "room: &mut MaybeUninit<RsaKey<L, W>>, p: &Odd<Uint<L>>, q: &Odd<Uint<L>>, e: &U256"
SHOWN = f"result.as_ref().map(|key| {PARTS.format('key')})"


@entry(
    f"|{GIVEN}| RsaKey::<L, W>::new_trusted(p, q, e)",
    c=C("rsd_rsa_init_trusted(ROOM(room), p, q, e)", OK + OK, then=read_parts("room"), halved=True),
    show=f"(Keep(room, result), {SHOWN})",
    public="e",
    powers=0.3,
)
def rsa_new_trusted(bits: int) -> Iterator[Case]:
    return (Case(key.given(), OK + OK + key.parts) for key in keys(bits))


@entry(
    f"|{GIVEN}, rng: &mut Stream| RsaKey::<L, W>::new(p, q, e, 1, rng)",
    c=C("rsd_rsa_init(ROOM(room), p, q, e, ROUNDS, rng)", OK, then=read_parts("room"), halved=True),
    show=SHOWN,
    public="e",
    powers=3,
)
def rsa_new(bits: int) -> Iterator[Case]:
    for seed, key in enumerate(keys(bits), 1):
        yield Case([*key.given(), generator(seed)], OK + key.parts)
        yield Case([*key.given(2), generator(seed)], error("BadExponent"))


clone_and_wipe(
    "rsa", "rsa", "RsaKey<L, W>", rsa_new_trusted.calls, C("rsd_rsa_wipe(ROOM(it))", halved=True)
)


def read(part: str) -> None:
    """Rust lends the parts of a key. C copies one, and so must not leave it behind."""
    c = C(
        f"rsd_rsa_read(key, RSD_RSA_PART_{part}, {C_PARTS[part]})", halved=True, reveals=part == "E"
    )

    @c_only("key: &RsaKey<L, W>", c, f"rsa_read_{part.lower()}")
    def cases(bits: int) -> Iterator[Case]:
        sizes: dict[str, int] = {"NUMBER": bits // 8, "WIDE": bits // 4, "NUMBER_256": 32}
        start: int = sum(sizes[to] for to in [*C_PARTS.values()][: [*C_PARTS].index(part)])
        for key, made in zip(keys(bits), rsa_new_trusted.calls(bits), strict=True):
            yield Case([KEEP], key.parts[start:][: sizes[C_PARTS[part]]], after=made)


for name in C_PARTS:
    read(name)


def roots(bits: int, most: int = 5) -> Iterator[tuple[Call, int, int]]:
    """A call that makes a key, a number, and its root."""
    for key, made in zip(keys(bits), rsa_new_trusted.calls(bits), strict=True):
        for s in some(bits, (0, 1, key.p, key.n - 1, Random(key.n).randrange(key.n)), 1)[-most:]:
            yield made, pow(s, E, key.n), s


@entry(
    "|key: &RsaKey<L, W>, a: &Uint<W>, rng: &mut Stream| RsaKey::root(key, a, rng)",
    c=C("rsd_rsa_root(key, a, rng, WIDE)", OK, halved=True),
    powers=3,
)
def rsa_root(bits: int) -> Iterator[Case]:
    for seed, (made, a, s) in enumerate(roots(bits), 1):
        argument: bytes = encode(2 * bits, a)
        yield Case([KEEP, argument, generator(seed)], OK + encode(2 * bits, s), after=made)
        failing: bytes = generator(seed, fails_after=20)
        yield Case([KEEP, argument, failing], error("RngFailure"), "the generator fails", made)


@entry(
    "|key: &RsaKey<L, W>| RsaKey::unmet_fips_criteria(key).fold(0_u32, |all, one| all | 1 << one as u32)",
    c=C("rsd_rsa_unmet_fips_criteria(key, WORD)", widths=(2048,), halved=True, reveals=True),
    widths=(LEAST,),
    takes_turns=False,
)
def rsa_fips_criteria(bits: int) -> Iterator[Case]:
    """The length of n and the verdicts leak."""
    for _, key in generated():
        yield Case([KEEP], words(0), after=rsa_new_trusted.call(bits, Case(key.given(), OK)))


@entry(
    "|rng: &mut Stream| RsaKey::<L, W>::generate(2048, rng)",
    c=C(
        "rsd_rsa_generate(ROOM(HELD), BITS, rng, NULL, NULL)",
        OK,
        then=read_parts("HELD"),
        widths=GENERATED,
        halved=True,
    ),
    show=SHOWN,
    widths=(LEAST,),
    takes_turns=False,
    powers=16,
)
def rsa_generate(bits: int) -> Iterator[Case]:
    return (Case([key.stream(seed)], OK + key.parts) for seed, key in generated(bits))


@entry(
    """|key: &mut RsaKey<L, W>, rng: &mut Stream, patience: &u32| RsaKey::generate_in_place(
        key, 2048, rng,
        |drawn| if drawn < *patience { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
    """,
    show="(result, Held(key))",
    public="patience",
    widths=(LEAST,),
    takes_turns=False,
    powers=2,
)
def rsa_generate_in_place(_: int) -> Iterator[Case]:
    """The ways that leave no key, and its room untouched. `rsa_generate` takes the other."""
    for seed, key in generated():
        yield Case([FRESH, key.stream(seed), words(1)], error("Cancelled"), wipes=True)
        yield Case([FRESH, key.stream(seed, 256), words(9999)], error("RngFailure"), wipes=True)
