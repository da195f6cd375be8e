"""Takes the carry out of each carry instruction of the assembly in turn, and runs its tests.

It patches the linked binary, so nothing is compiled again. A mutant that passes is listed. On
Cortex-M the tests are images/twins, which first runs as it is, with and without interrupts.
Elsewhere they are the library's unit tests.
"""

import argparse
import re
import struct
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum

from runner import build, elf, listing, qemu
from runner.elf import Elf
from runner.listing import Instruction
from runner.machines import AARCH64, ARMV7, M0, M4, M23, M33_DSP, X86_64, Machine

NOP: bytes = b"\x90"
TURNS: int = 2048
SAMPLE: int = 7
"""Without --all, one mutant in so many is run."""


def x86_mutant(code: bytes) -> bytes:
    """ADC and SBB become ADD and SUB. ADCX and ADOX become LEA, or nothing if they read memory."""
    if code[0] not in (0x66, 0xF3):
        if code[1] == 0x83:
            return bytes([*code[:2], code[2] & ~0x38, *code[3:]])
        return bytes([code[0], code[1] + (0x10 if code[1] & 8 else -0x10), *code[2:]])
    rex, operands = code[1], code[5]
    if operands >> 6 != 3:
        return NOP * len(code)
    target, addend = operands >> 3 & 7, operands & 7
    prefix: int = rex | (rex >> 1 & 2)
    return bytes([prefix, 0x8D, 0x44 | target << 3, target << 3 | addend, 0]) + NOP


def thumb_mutant(code: bytes) -> bytes:
    """ADC and SBC become ADD and SUB."""
    first: int = int.from_bytes(code[:2], "little")
    if len(code) == 2:
        target, other = first & 7, first >> 3 & 7
        first = (0x1A00 if first & 0x80 else 0x1800) | other << 6 | target << 3 | target
    else:
        first = first & ~0x1E0 | (0b1101 if first & 0x20 else 0b1000) << 5
    return first.to_bytes(2, "little") + code[2:]


def arm_mutant(code: bytes) -> bytes:
    """ADC and SBC become ADD and SUB, in Arm state."""
    word: int = int.from_bytes(code, "little")
    return (word ^ (1 if word & 1 << 21 else 4) << 21).to_bytes(4, "little")


def a64_mutant(code: bytes) -> bytes:
    """ADC and SBC become ADD and SUB."""
    return (int.from_bytes(code, "little") & ~(0xFF << 21) | 0x58 << 21).to_bytes(4, "little")


@dataclass(frozen=True)
class Kernels:
    """The assembly of one back end."""

    machine: Machine
    functions: str
    """A pattern that finds their names."""
    least: int
    """How many carry instructions they have. With fewer, the pattern has lost a function."""
    mutate: Callable[[bytes], bytes]
    never_set: int = 0
    """How many of those carries are always clear, so that their mutants must pass."""


KERNELS: dict[str, Kernels] = {
    each.machine.name: each
    for each in (
        Kernels(M4, "cortex_m", 53, thumb_mutant),
        Kernels(M0, "cortex_m", 386, thumb_mutant),
        Kernels(M33_DSP, "cortex_m", 53, thumb_mutant),
        Kernels(M23, "cortex_m", 386, thumb_mutant),
        # Six steps of a square's triangle end on a carry register that is still zero, and a high
        # half plus a carry fits a limb.
        Kernels(X86_64, "adx::(stream|product|square|reduce)", 397, x86_mutant, never_set=6),
        Kernels(AARCH64, "A64", 24, a64_mutant),
        Kernels(ARMV7, "arch::arm::", 14, arm_mutant),
    )
}


class Mode(IntEnum):
    """As in images/twins/src/timer.rs."""

    QUIET = 0
    INTERRUPTED = 1
    SPOILING_R9 = 2


RUNS: list[tuple[int, Mode, str | None]] = [
    (TURNS, Mode.QUIET, None),
    (32, Mode.INTERRUPTED, None),
    (1, Mode.SPOILING_R9, "r9"),
]
"""Turns, a mode and the failure to expect. The last is a control."""


def carries(kernels: Kernels, program: Elf) -> list[Instruction]:
    syntax: list[str] = ["-Mintel"] * (kernels.machine == X86_64)
    found: list[Instruction] = [
        instruction
        for function in listing.functions(kernels.machine, program, *syntax)
        if re.search(kernels.functions, function.name)
        for instruction in function.instructions
        if re.match(r"(adcx|adox|adcs?|sbcs?|sbb)\b", instruction.text)
    ]
    if len(found) < kernels.least:
        raise LookupError(
            f"{kernels.machine.name}: the functions named '{kernels.functions}' have {len(found)}"
            f" carry instructions, and should have {kernels.least}"
        )
    return found


def all_fail(
    kernels: Kernels,
    program: Elf,
    mutants: Sequence[Sequence[Instruction]],
    passes: Callable[[Elf], bool],
    every: int,
) -> bool:
    """Whether the tests catch the mutants. Each changes one or more instructions."""
    chosen: Sequence[Sequence[Instruction]] = mutants[::every]
    left: list[Instruction] = [
        group[0]
        for group in chosen
        if passes(program.patched({each.address: kernels.mutate(each.code) for each in group}))
    ]
    name: str = kernels.machine.name
    print(f"{name}: {len(chosen) - len(left)} of {len(chosen)} mutants fail", flush=True)
    for each in left:
        print(f"  passes: {program.place(each.address)}: {each.text}")
    if every == 1:
        return len(left) == kernels.never_set
    print(f"{name}: SKIPPED {len(mutants) - len(chosen)} of {len(mutants)} mutants, as a sample")
    return len(left) <= kernels.never_set


def a64_steps(found: list[Instruction]) -> list[list[Instruction]]:
    """The step is inlined, and some of its copies start from zero. So a mutant changes every copy."""
    copies: dict[tuple[int, int], list[Instruction]] = {}
    for middle in (i for i, each in enumerate(found) if each.text.endswith("xzr, xzr")):
        block: int = next(k for k in range(1, 9) if found[middle + k].text.startswith("adc\t"))
        for place in range(1 - block, block + 1):
            copies.setdefault((block, place), []).append(found[middle + place])
    if len(copies) != 2 * (4 + 8):
        raise LookupError(f"steps of 4 and 8 limbs have 24 carries, and {len(copies)} are found")
    return list(copies.values())


def linux(kernels: Kernels, every: int) -> bool:
    machine: Machine = kernels.machine
    program: Elf = elf.read(build.unit_tests(machine))
    tests: list[str] = ["products_in"] + ["products_agree"] * (machine != X86_64)

    def passes(binary: Elf) -> bool:
        return all(qemu.run(machine, binary.path, test).status == 0 for test in tests)

    for test in tests:
        if b"running 0 tests" in qemu.run(machine, program.path, test).checked().output:
            raise LookupError(f"no unit test is named '{test}'")
    found: list[Instruction] = carries(kernels, program)
    mutants = a64_steps(found) if machine == AARCH64 else [[each] for each in found]
    return all_fail(kernels, program, mutants, passes, every)


def failure(machine: Machine, twins: Elf, turns: int, mode: Mode) -> str | None:
    """What went wrong in so many turns, if anything did."""
    settings: dict[int, bytes] = {twins.symbols["SETTINGS"]: struct.pack("<II", turns, mode)}
    # Time is then a count of instructions, so an interrupt can come between any two.
    clock: list[str] = ["-icount", "shift=6"] * (mode != Mode.QUIET)
    end: qemu.Exit = qemu.run(machine, twins.patched(settings).path, options=clock, cpu_seconds=600)
    return None if end.status == 0 else (end.lines or [f"status {end.status}"])[-1]


def chip(kernels: Kernels, every: int) -> bool:
    machine: Machine = kernels.machine
    # The dependencies have no writable statics, so only this crate needs the model.
    twins: Elf = elf.read(
        build.crate(machine, "twins", binary="twins", rustc=["-Crelocation-model=rwpi"])
    )
    mutants: list[list[Instruction]] = [[each] for each in carries(kernels, twins)]
    for turns, mode, wanted in RUNS:
        found: str | None = failure(machine, twins, turns, mode)
        print(f"{machine.name}, {mode.name.lower()}: {found or 'the twins agree'}", flush=True)
        if found != wanted:
            return False

    def passes(mutant: Elf) -> bool:
        return failure(machine, mutant, TURNS, Mode.QUIET) is None

    return all_fail(kernels, twins, mutants, passes, every)


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", action="store_true", help="every mutant, on every machine")
    parser.add_argument("--machines", "--cores", nargs="+", choices=KERNELS)
    parser.add_argument("--every", type=int, metavar="N", help="run every Nth mutant")
    options = parser.parse_args(arguments)
    names: list[str] = options.machines or (list(KERNELS) if options.all else ["m4", "m0"])
    every: int = options.every or (1 if options.all else SAMPLE)
    if not (options.all or options.machines):
        print(
            f"carries: SKIPPED {', '.join(x for x in KERNELS if x not in names)}, which --all runs"
        )
    chosen: list[Kernels] = [KERNELS[name] for name in names]
    held: list[bool] = [(chip if each.machine.is_chip else linux)(each, every) for each in chosen]
    return int(not all(held))
