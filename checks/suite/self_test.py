"""Breaks each kernel of a linked program in turn, and requires that `self_test` then fails.

A kernel is broken by turning its products into no-ops, or else its selections or carries. One that
the self-test misses is excused only if real work does not need it either, as on this CPU.
With RUSTFLAGS='--cfg residuosity_ifma="portable"', x86-64 takes the paths of a CPU with IFMA.
"""

import argparse
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from runner import build, elf, listing, qemu
from runner.elf import Elf
from runner.listing import Function, Instruction
from runner.machines import AARCH64, ARMV7, M0, M4, RV32, X86_64, Machine

RING: str = "descent::(advance_in_words|denominator::load|element::in_one_copy)"
KERNEL: str = f"arch::|limbs::rows|extended::run|_by_quotient|constant_time::finish|{RING}"
"""Names of kernels. Any function with one of a CPU's `special` instructions is one too."""


@dataclass(frozen=True)
class Cpu:
    machine: Machine
    no_op: bytes
    special: str
    products: str
    selections: str
    least: Mapping[str, int]
    """How many kernels have each pattern in their names. With fewer, the search has lost one."""


Kernel = tuple[str, list[Instruction]]
"""A name, and the instructions whose loss breaks it."""

COMMON: dict[str, int] = {"limbs::rows": 2, "extended::run": 1, RING: 3}
NARROW: dict[str, int] = COMMON | {"_by_quotient": 1, RING: 5}
THUMB_NO_OP: bytes = b"\x00\xbf"
ARM_PRODUCTS: str = r"(umaal|[su]m(ull|lal)|muls?|vm(ull|lal)\S*)(\.w)?\s"
CPUS: dict[str, Cpu] = {
    "x86-64": Cpu(
        X86_64,
        b"\x90",
        r"mulx|vpmuldq|vpmadd52|vpmuludq.*[yz]mm",
        r"mulx|vpmul|vpmadd52|i?mulq? +([^,]*|\S*\(.*\))$",
        r"v?pand|v?pblend|vpcmpeq|v?andn?ps",
        COMMON
        | {"adx::(reduce|square|stream|scan)": 4, "matrix::run": 1, "constant_time::finish": 1}
        | {"Portable": 4, "::enter::": 9},
    ),
    "m4": Cpu(M4, THUMB_NO_OP, "vmlal", ARM_PRODUCTS, "sel", NARROW | {"umaal::": 7}),
    "m0": Cpu(M0, THUMB_NO_OP, "vmlal", ARM_PRODUCTS, "eors|ands|bics", NARROW | {"thumb1::": 15}),
    # Its multiplier is named for the frame that it runs in, and is found by its signed products.
    "rv32": Cpu(
        RV32,
        b"\x01\x00",
        r"mulh\s",
        r"mul(h|hu)?\s",
        r"and\s",
        {"limbs::rows": 2, "Portable": 4, "own_frame": 1},
    ),
    "aarch64": Cpu(
        AARCH64,
        b"\x1f\x20\x03\xd5",
        r"[su]mlal",
        r"[su]mulh|[su]mlal",
        r"(bsl|bit|bif|csel|eor)\s",
        COMMON | {"arch::aarch64::": 4},
    ),
    "armv7": Cpu(
        replace(ARMV7, environment={}),
        b"\x00\xf0\x20\xe3",
        "vmlal",
        ARM_PRODUCTS,
        "sel|eor|vbsl|vbit",
        NARROW | {"arch::arm::": 4},
    ),
}


def kernels(cpu: Cpu, functions: Iterable[Function]) -> Iterator[Kernel]:
    patterns: list[str] = [cpu.special, cpu.products, "vpm(ul|add)", cpu.selections, "adcs|sbcs"]
    for function in (each for each in functions if "residuosity" in each.name):
        name: str = function.name
        special, products, vector_products, selections, carries = (
            [each for each in function.instructions if re.match(pattern, each.text)]
            for pattern in patterns
        )
        # Beside vector products, a scalar one may make an index, and the mutant would only crash.
        if "::enter::" in name:
            products = vector_products or products
        # In a table scan, or vector code that does not multiply, any products are addresses.
        if re.search(r"arch::.*(select|scan)", name) or "::enter::" in name and not special:
            if selections:
                yield name, selections
        elif products and (special or re.search(KERNEL, name)):
            yield name, products
        elif carries and "thumb1::" in name:
            yield name, carries


def shortfalls(cpu: Cpu, found: list[Kernel]) -> list[str]:
    counts: dict[str, int] = {
        pattern: sum(bool(re.search(pattern, name)) for name, _ in found) for pattern in cpu.least
    }
    return [
        f"{counts[pattern]} kernels are named '{pattern}', and there should be {least}"
        for pattern, least in cpu.least.items()
        if counts[pattern] < least
    ]


def printed(cpu: Cpu, program: Elf, *arguments: str) -> str:
    """A run that does not end is stopped after ten seconds of CPU time."""
    return "\n".join(qemu.run(cpu.machine, program.path, *arguments, cpu_seconds=10).lines)


def check(title: str) -> bool:
    cpu: Cpu = CPUS[title]
    program: Elf = elf.read(build.crate(cpu.machine, "self-test", binary="self-test"))
    functions: list[Function] = listing.functions(cpu.machine, program)
    found: list[Kernel] = list(kernels(cpu, functions))
    faults: list[str] = shortfalls(cpu, found)
    renamed = (replace(each, name=each.name.replace("arch::", "cpu::")) for each in functions)
    if not shortfalls(cpu, list(kernels(cpu, renamed))):
        faults.append("the control, with the module `arch` renamed, seems to have all its kernels")
    if (verdict := printed(cpu, program)) != "passed":
        faults.append(f"the unbroken program prints {verdict!r}")
    work: str | None = None if cpu.machine.is_chip else printed(cpu, program, "work")
    if work is not None and not work.startswith("Ok"):
        faults.append(f"real work ends with {work!r}")
    if faults:
        print(*(f"{title}: {fault}" for fault in faults), sep="\n")
        return False

    caught, unused, missed = 0, 0, 0
    for name, places in found:
        mutant: Elf = program.patched(
            {each.address: cpu.no_op * (len(each.code) // len(cpu.no_op)) for each in places}
        )
        verdict = printed(cpu, mutant)
        if verdict == "failed":
            caught += 1
        elif verdict == "passed" and work and printed(cpu, mutant, "work") == work:
            unused += 1
            print(f"  unused: {name}")
        else:
            missed += 1
            print(f"  {name}, broken from {places[0].address:#x}: {verdict[:60]!r}")
    print(f"{title}: {caught} broken kernels are caught, {missed} are not, and {unused} are unused")
    return caught > 0 and missed == 0


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--all", action="store_true", help="also Cortex-M0, RV32, AArch64 and Armv7"
    )
    parser.add_argument("--machines", "--cores", nargs="+", choices=CPUS)
    options = parser.parse_args(arguments)
    titles: list[str] = options.machines or (list(CPUS) if options.all else ["x86-64", "m4"])
    if not (options.all or options.machines):
        print("self-test: SKIPPED Cortex-M0, RV32, AArch64 and Armv7, which --all runs")
    results: list[bool] = [check(title) for title in titles]
    return int(not all(results))
