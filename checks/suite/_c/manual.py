"""The manual's tables of the C library. No figure is in two of them, but for the README's."""

import re
from collections.abc import Callable
from functools import cache
from pathlib import Path

from catalogue import ENTRIES
from runner import qemu, tables
from runner.machines import M0, M4, X86_64, X86_64_AVX2, Machine
from runner.tools import scratch

from . import budgets, costs, library, peers, steps, trials
from .calls import Run
from .library import Library

CHIPS: dict[Machine, str] = {M4: "M4", M0: "M0+"}
MEGAHERTZ: dict[Machine, int] = {M4: 64, M0: 48}
"""Common clocks, for the README."""
FOOTPRINTS: tuple[str, ...] = (
    "rsd_jacobi",
    "rsd_cubic_symbol",
    "rsd_quartic_symbol",
    "rsd_character_init_vartime",
    "rsd_character_init_trusted",
    "rsd_character_symbol",
    "rsd_prime_init",
    "rsd_sqrt",
    "rsd_pow_mod",
    "rsd_invert_mod",
    "rsd_miller_rabin",
    "rsd_random_prime",
    "rsd_search_step",
    "rsd_pair_init_trusted",
    "rsd_pair_rabin_williams_root",
    "rsd_self_test",
)
HEADLINES: dict[tuple[str, int], str] = {
    ("jacobi", 256): "A 256-bit Jacobi symbol",
    ("quartic_character_symbol", 256): "A 256-bit quartic character",
    ("sqrt", 256): "A square root modulo P-256's prime",
    ("rsa_generate", 2048): "An RSA-2048 key of average cost",
    ("rsa_root", 2048): "Its private operation",
}
ON_A_HOST: tuple[tuple[str, ...], ...] = (
    ("rsd_jacobi",),
    ("rsd_pow_mod", "rsd_sqrt"),
    ("rsd_random_prime",),
    ("rsd_miller_rabin", "rsd_is_safe_prime"),
    ("rsd_solovay_strassen",),
    ("rsd_pair_init",),
    ("rsd_rsa_generate", "rsd_rsa_import"),
    ("rsd_rsa_root",),
    ("rsd_search_step", "rsd_rsa_root_step"),
)
SIZES: dict[str, str] = {
    "RSD_PRIME_SIZE_<width>": "Square and fourth roots",
    "RSD_CUBE_SIZE(width)": "Cube roots",
    "RSD_CHARACTER_SIZE(width)": "A cubic or quartic character",
    "RSD_CLASSES_SIZE(width)": "Residue classes",
    "RSD_PAIR_SIZE(width)": "Two primes",
    "RSD_SEARCH_SIZE(width)": "A search in steps",
    "RSD_PRIMALITY_SIZE(width)": "A primality test in steps",
    "RSD_POW_SIZE(width)": "A power in steps",
    "RSD_RSA_SIZE(bits)": "An RSA key",
    "RSD_RSA_KEYGEN_SIZE(bits)": "Making one in steps",
    "RSD_RSA_IMPORT_SIZE(bits)": "Importing one in steps",
    "RSD_RSA_ROOT_SIZE(bits)": "Using one in steps",
}


def cell(figure: int | None) -> str:
    return f"{figure:,}" if figure else ""


def rounded(value: float) -> str:
    return f"{float(f'{value:.3g}'):,g}"


def brief(count: int | None) -> str:
    if count is None:
        return ""
    return f"{rounded(count / 1e3)}k" if count < 10**6 else f"{rounded(count / 1e6)}M"


@cache
def cycles(machine: Machine, entry: str, bits: int) -> int:
    (row,) = (row for row in budgets.CYCLES if (row.entry, row.bits) == (entry, bits))
    cost = costs.cycles_of(machine, row)
    assert cost
    return cost.cycles


@cache
def stacks(built: Library, bits: int, only: str = "") -> dict[str, int]:
    run = Run(built, bits, only, groups=2 if bits == 256 else 1)
    if failures := list(run.leftovers()):
        raise RuntimeError(f"{built}: {failures[0]}")
    return run.stacks


def m4_stack(bits: int, *names: str) -> int:
    peaks = stacks(costs.of_one_width(M4, bits), bits, "^rsd_rsa" if bits > 2048 else "")
    return max(peaks.get(name, 0) for name in names)


def function(entry: str) -> str:
    return trials.in_c(ENTRIES[entry]).name


def cycle_table() -> str:
    def cells(row: budgets.Cycles) -> list[str]:
        pairs = ((cycles(chip, row.entry, row.bits), row.most.get(chip)) for chip in CHIPS)
        figures: list[str] = [brief(each) for pair in pairs for each in pair]
        return [f"`{function(row.entry)}`{row.remark}", str(row.bits), *figures]

    header = ["Call", "Bits", *(each for name in CHIPS.values() for each in (name, "Budget"))]
    return tables.table(header, map(cells, budgets.CYCLES))


def peer_table() -> str:
    rows: list[list[str]] = []
    for chip, name in CHIPS.items():
        for bits in peers.BELOW:
            # wolfSSL has no power at 256 bits.
            theirs: list[int] = [peers.mbedtls(chip, bits)]
            theirs += [peers.wolfssl(chip, bits)] if bits > 256 else []
            ratios: list[str] = [f"{each / cycles(chip, 'pow_mod', bits):.1f}" for each in theirs]
            rows.append([name, str(bits), *ratios, ""][:4])
    return tables.table(["Core", "Bits", "mbedTLS", "wolfSSL"], rows)


def footprint_table() -> str:
    def cells(name: str) -> list[str]:
        figures = [costs.flash_of(chip, bits, name) for chip in CHIPS for bits in (256, 2048)]
        return [f"`{name}`", *map(cell, [*figures, m4_stack(256, name), m4_stack(2048, name)])]

    header = [
        "Function",
        "M4 flash, 256",
        "2048",
        "M0+ flash, 256",
        "2048",
        "M4 stack, 256",
        "2048",
    ]
    return tables.table(header, map(cells, FOOTPRINTS))


def rsa_table() -> str:
    def cells(title: str, bits: int, *ways: tuple[str, ...]) -> list[str]:
        pairs = ((costs.flash_of(M4, bits, *names), m4_stack(bits, *names)) for names in ways)
        return [title, *(cell(figure) for pair in pairs for figure in pair)]

    making = (budgets.RSA, budgets.RSA_IN_STEPS)
    rows = [cells(f"{bits} bits", bits, *making) for bits in (2048, 3072, 4096)]
    rows.append(cells("2048, importing too", 2048, budgets.RSA_IMPORT, budgets.RSA_IMPORT_IN_STEPS))
    return tables.table(["Key", "Flash, one call each", "Stack", "Flash, in steps", "Stack"], rows)


def job_table(m4: list[steps.Timing], m0: list[steps.Timing]) -> str:
    """`m0` may be empty."""
    header = ["Job", "M4: mean step", "longest", "Budget 240: mean step", "added time"]
    rows: list[list[str]] = []
    for each in m4:
        means = [sum(series[1:]) // len(series[1:]) for series in (each.least, each.long)]
        figures = [means[0], each.longest, means[1]]
        rows.append([each.job.title, *map(brief, figures), f"{each.overhead:.1%}"])
    for row, each in zip(rows, m0, strict=False):
        row += map(brief, [sum(each.least[1:]) // len(each.least[1:]), each.longest])
    return tables.table(header + ["M0+: mean step", "longest"] * bool(m0), rows)


def headline_table() -> str:
    def time(chip: Machine, entry: str, bits: int) -> str:
        milliseconds: float = cycles(chip, entry, bits) / MEGAHERTZ[chip] / 1e3
        value, unit = (milliseconds, "ms") if milliseconds < 1e3 else (milliseconds / 1e3, "s")
        return f"{float(f'{value:.2g}'):g} {unit}"

    header = ["Modelled time", *(f"Cortex-{name}, {MEGAHERTZ[c]} MHz" for c, name in CHIPS.items())]
    rows = ([title, *(time(chip, *key) for chip in CHIPS)] for key, title in HEADLINES.items())
    return tables.table(header, rows)


def host_table() -> str:
    """In KiB, rounded up. Only a CPU with IFMA can give the columns for it."""
    features: list[str] = Path("/proc/cpuinfo").read_text().split()
    if "avx2" not in features:
        raise RuntimeError("the table of a host's stack needs a CPU with AVX2")
    machines = {"AVX2": X86_64_AVX2} | ({"IFMA": X86_64} if "avx512ifma" in features else {})
    units = {unit: Library(machine, "3", (1024, 2048)) for unit, machine in machines.items()}

    def cells(names: tuple[str, ...]) -> list[str]:
        runs = (stacks(each, bits) for each in units.values() for bits in each.widths)
        peaks = (max(run.get(name, 0) for name in names) for run in runs)
        return [", ".join(f"`{name}`" for name in names), *(cell(-(-n // 1024)) for n in peaks)]

    header = ["Call", *(text for unit in units for text in (f"{unit}, 1024 bits", "2048"))]
    return tables.table(header, map(cells, ON_A_HOST))


def size_table() -> str:
    """The compiler works the header's macros out. RSA keys start at 2048 bits."""
    widths: tuple[int, ...] = (256, 1024, 2048)

    def size(macro: str, bits: int) -> str:
        is_too_narrow: bool = "RSA" in macro and bits < 2048
        return "0" if is_too_narrow else re.sub("<width>|width|bits", str(bits), macro)

    lines = ("".join(f"print_number({size(m, bits)});" for bits in widths) for m in SIZES)
    source = scratch("c", "sizes") / "sizes.c"
    body: str = "".join(f'{line} print("\\n");' for line in lines)
    source.write_text(f'#include "support.h"\nint main(void) {{ {body} }}\n')
    image = library.program(X86_64, source.with_suffix(".elf"), source)
    printed: list[str] = qemu.run(X86_64, image.path).checked().lines
    rows = (
        [title, f"`{macro}`", *(cell(int(each)) for each in line.split())]
        for (macro, title), line in zip(SIZES.items(), printed, strict=True)
    )
    return tables.table(["Memory for", "Size", "Bytes at 256 bits", "1024", "2048"], rows)


TABLES: dict[str, Callable[[], str]] = {
    "sizes": size_table,
    "cycles": cycle_table,
    "headlines": headline_table,
    "footprint": footprint_table,
    "rsa": rsa_table,
    "steps": lambda: job_table(steps.measure(M4), steps.measure(M0)),
    "host-stack": host_table,
    "peers": peer_table,
}


def write(only: str) -> None:
    """Rewrites the tables in whose names the pattern is found."""
    for name, make in TABLES.items():
        if re.search(only, name):
            tables.write("c-costs", name, make())
