"""Importing an RSA key, and making one with options. A width is that of a prime."""

from collections.abc import Iterator
from random import Random

from . import jobs, rsa
from .encoding import FRESH, KEEP, OK, error, generator, words
from .entry import EVERYTHING, C, Case, c_only, entry
from .operands import WIDEST_PRIME, next_prime
from .stored import LOADED_KEY, PRIME, PRODUCT, E

AREA = "rsa"
FROM_D = f"n: {PRODUCT}, e: &[u8; 4], d: {PRODUCT}"


def parts(*names: str) -> tuple[str, str]:
    """A reference to these parts, in Rust and in C."""
    in_c: str = ", ".join(f".{name} = {name}" for name in names)
    in_rust: str = f"&RsaParts {{ {', '.join(names)}, ..Default::default() }}"
    return in_rust, f"&(const rsd_rsa_parts){{{in_c}}}"


def easy_keys(bits: int) -> Iterator[rsa.Key]:
    """The number of bases leaks, so each key is factored by its first, but for a chance of 2^-38.

    That takes many more twos in one of p - 1 and q - 1. The keys differ in which, and in how many.
    """
    top: int = min(bits, WIDEST_PRIME)
    for seed, twos in enumerate(((1, 40), (57, 2))):
        random = Random(seed)
        starts = (random.getrandbits(length - 2) | 1 << length - 1 for length in (top, top - 1))
        pair = zip(starts, twos, strict=True)
        yield rsa.Key(bits, *(next_prime(start, 1 + (1 << s), 2 << s) for start, s in pair))


def from_d(key: rsa.Key, damage: int = 0) -> list[bytes]:
    n, d = (x.to_bytes(key.bits // 4) for x in (key.n, key.d ^ damage))
    return [n, E, d]


@entry(
    f"""|key: &mut RsaKey<L, W>, n: {PRODUCT}, d: {PRODUCT}, qinv: {PRIME}, rng: &mut Stream|
        RsaKey::import(
            key, &RsaParts {{ n, e: &{list(E)}, d, qinv, ..Default::default() }}, 1, rng)""",
    area=AREA,
    c=C(
        """rsd_rsa_import(ROOM(key), &(const rsd_rsa_parts){
            .n = n, .e = (const uint8_t[]){1, 0, 1}, 3, .d = d, .qinv = qinv}, ROUNDS, rng)""",
        OK,
        then=rsa.read_parts("key"),
        halved=True,
    ),
    show=LOADED_KEY,
    powers=25,
)
def rsa_import(bits: int) -> Iterator[Case]:
    """qInv says that p is the smaller prime, so the two are swapped. The job's entry has none."""
    for seed, key in enumerate((rsa.Key(bits, k.q, k.p) for k in easy_keys(bits)), 1):
        qinv: bytes = pow(key.q, -1, key.p).to_bytes(bits // 8)
        for damage, answer in ((0, OK + key.parts), (1, error("KeyMismatch"))):
            n, _, d = from_d(key, damage)
            yield Case([FRESH, n, d, qinv, generator(seed)], answer, damage)


@entry(
    f"""|key: &mut RsaKey<L, W>, n: {PRODUCT}, e: &[u8; 4], q: {PRIME}, rng: &mut Stream|
        RsaKey::import(key, {parts("n", "e", "q")[0]}, 1, rng)""",
    area=AREA,
    widths=(192,),
    takes_turns=False,
    powers=15,
)
def rsa_import_too_large(bits: int) -> Iterator[Case]:
    """A sound key whose p is too long for the type. Finding that out must not give it away."""
    for seed in (1, 2):
        random = Random(seed)
        p, q = (next_prime(random.getrandbits(bits + more), 1, 2) for more in (32, -32))
        sent: list[bytes] = [(p * q).to_bytes(bits // 4), E, q.to_bytes(bits // 8)]
        yield Case([FRESH, *sent, generator(seed)], error("TooLarge"))


def trusted(name: str, *sent: str) -> None:
    kinds: dict[str, str] = {"n": PRODUCT, "d": PRODUCT, "e": "&[u8; 4]"}
    parameters: str = ", ".join(f"{part}: {kinds.get(part, PRIME)}" for part in sent)
    in_rust, in_c = parts(*sent)
    call: str = f"rsd_rsa_import_trusted(ROOM(key), {in_c})"

    @entry(
        f"|key: &mut RsaKey<L, W>, {parameters}| RsaKey::import_trusted(key, {in_rust})",
        name,
        AREA,
        c=C(call, OK, then=rsa.read_parts("key"), halved=True),
        show=LOADED_KEY,
        powers=0.5,
    )
    def cases(bits: int) -> Iterator[Case]:
        for key in easy_keys(bits):
            # The larger prime comes first in one key, and second in the other.
            key = rsa.Key(bits, key.q, key.p) if key.p % 4 == 3 else key
            p, q, d = key.p, key.q, key.d
            halves = {"p": p, "q": q, "dp": d % (p - 1), "dq": d % (q - 1)}
            values = {part: value.to_bytes(bits // 8) for part, value in halves.items()}
            values |= dict(zip("ned", from_d(key), strict=True))
            *others, last = (values[part] for part in sent)
            yield Case([FRESH, *others, last], OK + key.parts)
            damaged: bytes = last[:-1] + bytes([last[-1] ^ 4])
            # Without e, a damaged dQ fails an earlier check if q is the larger prime.
            check: bool = "e" not in sent and q > p
            yield Case([FRESH, *others, damaged], error("KeyMismatch"), ("damaged", check))


trusted("rsa_import_one_prime", "n", "e", "d", "q")
trusted("rsa_import_without_e", "p", "q", "dp", "dq")

IN_RUST, IN_C = parts("n", "e", "d")


@entry(
    f"|job: &mut RsaImportJob<L, W>, {FROM_D}| RsaImportJob::start(job, {IN_RUST}, 1)",
    area="jobs",
    c=C(f"rsd_rsa_import_start(ROOM(job), {IN_C}, 1)", OK, halved=True),
)
def import_job_start(bits: int) -> Iterator[Case]:
    return (Case([FRESH, *from_d(key)], OK) for key in easy_keys(bits))


def imports(bits: int) -> Iterator[jobs.Run]:
    for start, key in zip(import_job_start.calls(bits), easy_keys(bits), strict=True):
        yield jobs.Run(start, key.parts)


jobs.job(
    "import_job",
    "RsaImportJob<L, W>",
    imports,
    C(
        "rsd_rsa_import_step(job, BUDGET, rng, ROOM(key), DONE)",
        OK,
        then=rsa.read_parts("key"),
        halved=True,
    ),
    extra=", rng, key",
    shown=f"result.map(|poll| poll.map(|()| {rsa.PARTS.format('key')}))",
    powers=25,
)


@c_only("key: &RsaKey<L, W>", C("rsd_rsa_bits(key, WORD)", halved=True))
def rsa_bits(bits: int) -> Iterator[Case]:
    for key, made in zip(rsa.keys(bits), rsa.rsa_new_trusted.calls(bits), strict=True):
        yield Case([KEEP], words(key.n.bit_length()), after=made)


LEGACY = "&RsaKeyOptions::allow_legacy_size(RsaKeyOptions::exponent(RsaKeyOptions::new(1024), 3))"
C_LEGACY = "&(const rsd_rsa_options){1024, RSD_RSA_ALLOW_LEGACY_SIZE, 3}"


@entry(
    f"""|key: &mut RsaKey<L, W>, rng: &mut Stream|
        RsaKey::generate_in_place_with(key, {LEGACY}, rng, |_| ControlFlow::Continue(()))""",
    area=AREA,
    c=C(
        f"rsd_rsa_generate_with(ROOM(key), {C_LEGACY}, rng, NULL, NULL)",
        OK,
        then=rsa.read_parts("key"),
        widths=(2048,),
        halved=True,
    ),
    show=LOADED_KEY,
    widths=(rsa.LEAST,),
    takes_turns=False,
    powers=20,
)
def rsa_generate_with(bits: int) -> Iterator[Case]:
    """Each prime is 7 modulo 8 and 2 modulo 3, so neither is passed over."""
    for seed in (1, 2):
        random = Random(seed)
        p, q = (next_prime(random.getrandbits(512) | 3 << 510, 23, 24) for _ in range(2))
        stream: bytes = generator(seed, p.to_bytes(64) + q.to_bytes(64))
        yield Case([FRESH, stream], OK + rsa.Key(bits, p, q, 3).parts)


@entry(
    f"|job: &mut RsaKeyJob<L, W>| RsaKeyJob::start_with(job, {LEGACY})",
    area="jobs",
    c=C(f"rsd_rsa_keygen_start_with(ROOM(job), {C_LEGACY})", OK, widths=(2048,), halved=True),
    widths=(rsa.LEAST,),
    takes_turns=False,
)
def key_job_start_with(_: int) -> Iterator[Case]:
    yield Case([FRESH], OK, EVERYTHING)
