"""What the C library may cost at opt-level s. To add a budget, add a line to a table here."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

from catalogue.entry import Call
from runner.machines import M0, M4, RV32, Machine

from . import average_key

KIB: int = 1024
RSA: tuple[str, ...] = ("rsd_rsa_generate", "rsd_rsa_read", "rsd_rsa_root", "rsd_rsa_wipe")
"""What it takes to make and use a key."""
RSA_IN_STEPS: tuple[str, ...] = (
    *(f"rsd_rsa_{job}_{verb}" for job in ("keygen", "root") for verb in ("start", "step")),
    "rsd_rsa_read",
    "rsd_rsa_wipe",
)
RSA_IMPORT: tuple[str, ...] = (*RSA, "rsd_rsa_import")
RSA_IMPORT_IN_STEPS: tuple[str, ...] = (
    *RSA_IN_STEPS,
    "rsd_rsa_import_start",
    "rsd_rsa_import_step",
)


@dataclass(frozen=True)
class Cycles:
    """A call in the cycle model, in a library of just its width. Each is a row of the manual."""

    entry: str
    """Its name in the catalogue. The call is that of its last case that succeeds."""
    bits: int
    most: Mapping[Machine, int] = field(default_factory=dict)
    """CI measures only the machines that have a budget."""
    remark: str = ""
    """What the row says after the function's name."""
    call: Callable[[], Call | None] | None = None
    """Another call of the entry. If it gives none, the row is skipped."""


CYCLES: list[Cycles] = [
    Cycles("jacobi", 256, {M4: 18_000, M0: 43_000}),
    Cycles("jacobi", 2048, {M4: 400_000, M0: 1_500_000}),
    Cycles("euler_criterion", 256),
    Cycles("cubic_symbol", 256),
    Cycles("quartic_symbol", 256),
    Cycles("cubic_character_symbol", 256, {M4: 80_000, M0: 250_000}, ", cubic"),
    Cycles("quartic_character_symbol", 256, {M4: 80_000, M0: 250_000}, ", quartic"),
    Cycles("sqrt", 256, remark=", P-256"),
    Cycles("pow_mod", 256, {M4: 170_000, M0: 1_350_000}),
    Cycles("pow_mod", 1024, {M4: 6_400_000, M0: 54_000_000}),
    Cycles("pow_mod", 2048, {M4: 43_000_000, M0: 370_000_000}),
    Cycles("invert_mod", 256),
    Cycles("invert_mod", 2048),
    # A search's time is linear in its draws, so a call with the average number has the average cost.
    Cycles("random_nonresidue_mod_prime", 1024, {M4: 350_000}, ", on average"),
    Cycles("pseudosquare_mod_primes", 1024, {M4: 800_000}, ", on average"),
    Cycles("rsa_generate", 2048, {M4: 600_000_000}, call=average_key.call),
    # What it took at 1cd4c4c, before it guarded against glitches, and 2%.
    Cycles("rsa_root", 2048, {M4: 14_074_278 * 102 // 100}),
]

EULER_INSTRUCTIONS: dict[tuple[Machine, int], int] = {
    (M4, 256): 220_000,
    (M4, 1024): 6_600_000,
    (M4, 2048): 42_000_000,
    (M0, 256): 1_500_000,
    (RV32, 2048): 125_000_000,
}


@dataclass(frozen=True)
class Flash:
    """Functions linked alone, from a library of one width."""

    functions: tuple[str, ...]
    bits: int
    most: Mapping[Machine, int]
    beside: tuple[str, ...] = ()
    """Functions that are linked anyway, and whose bytes do not count."""


FLASH: list[Flash] = [
    *(Flash(("rsd_jacobi",), bits, {M4: 3 * KIB, M0: 3 * KIB}) for bits in (256, 2048)),
    *(Flash(("rsd_pow_mod",), bits, {M4: 6 * KIB, M0: 8 * KIB}) for bits in (256, 1024, 2048)),
    Flash(("rsd_pow_mod",), 2048, {RV32: 10 * KIB}),
    Flash(("rsd_euler_criterion",), 256, {M4: 6 * KIB}),
    Flash(
        ("rsd_character_symbol",),
        256,
        {M4: 6 * KIB, M0: 6 * KIB},
        beside=("rsd_character_init_vartime",),
    ),
    # The constructor holds the descent too, so only the sum shows that growing.
    Flash(
        ("rsd_character_init_vartime", "rsd_character_symbol"), 256, {M4: 22 * KIB, M0: 23 * KIB}
    ),
    # What each took at 9203309, before it could run in steps, and 2 KiB.
    Flash(("rsd_random_prime_with",), 256, {M4: 15_992 + 2 * KIB}),
    Flash(("rsd_miller_rabin",), 256, {M4: 9_024 + 2 * KIB}),
    Flash(("rsd_solovay_strassen",), 256, {M4: 7_548 + 2 * KIB}),
    Flash(("rsd_pow_mod",), 256, {M4: 4_180 + 2 * KIB}),
    Flash(RSA, 2048, {M4: 28 * KIB}),
]

UNWIPED_STACK: dict[str, tuple[int, int]] = {
    "rsd_jacobi": (432, 1776),
    "rsd_jacobi_batch": (488, 1832),
    "rsd_kronecker": (696, 3628),
    "rsd_cubic_symbol": (1168, 5636),
    "rsd_quartic_symbol": (1144, 5636),
    "rsd_euler_criterion": (1272, 8028),
    "rsd_is_cube": (1240, 7772),
    "rsd_is_fourth_power": (1264, 8020),
    "rsd_solovay_strassen": (1656, 9988),
    "rsd_random_nonresidue": (904, 4508),
    "rsd_prime_init": (4248, 18860),
    "rsd_sqrt": (1656, 10212),
}
"""Bytes at 256 and 2048 bits of a library that cleared nothing. A call may take a quarter more, or
1 KiB if that is larger."""
STACK: dict[tuple[str, int], int] = {
    ("rsd_prime_init", 2048): 14 * KIB,
    ("rsd_euler_criterion", 2048): 8028,
    ("rsd_solovay_strassen", 2048): 12 * KIB,
    ("rsd_cubic_symbol", 2048): 12 * KIB,
    ("rsd_quartic_symbol", 2048): 12 * KIB,
    # 6 KiB for P-224, with its context of 1,408 bytes.
    ("rsd_prime_init", 256): 6 * KIB - 1408,
    ("rsd_prime_init_vartime", 256): 6 * KIB - 1408,
    ("rsd_sqrt", 256): 6 * KIB - 1408,
    **{(name, 2048): 8 * KIB for name in (*RSA, "rsd_rsa_init", "rsd_rsa_init_trusted")},
}


def stack_misses(bits: int, peaks: Mapping[str, int], *, is_whole: bool) -> Iterator[str]:
    """On Cortex-M4. If the whole catalogue was run, every budget of the width must have a peak."""
    limits: list[tuple[tuple[str, int], int]] = list(STACK.items())
    for name, both in UNWIPED_STACK.items():
        for width, stack in zip((256, 2048), both, strict=True):
            limits.append(((name, width), stack + max(stack // 4, KIB)))
    for name, most in ((name, most) for (name, width), most in limits if width == bits):
        if peaks.get(name, 0) > most:
            yield f"{name} takes {peaks[name]:,} bytes of stack, over {most:,}"
        elif is_whole and not peaks.get(name):
            yield f"{name} has a budget of stack, but was not measured"
