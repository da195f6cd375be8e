"""A program for a Linux target links without a C library, as an OP-TEE application must."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

from runner import build, qemu
from runner.machines import ARMV7, I686, X86_64, Machine
from runner.tools import ROOT, Word, output, scratch

from ._platform import FOLDER, NO_MUL64, run_parts

# The target as it comes has no NEON, so only the CPU can say that d16 to d31 exist.
PLAIN_ARMV7: Machine = replace(ARMV7, name="armv7-plain", environment={})
EXPECTED: set[str] = {"memcpy", "memmove", "memset", "memcmp", "bcmp", "rsd_panic"}
"""The application's own function, and those that Rust's `core` asks of any platform."""
UNWINDING: set[str] = {"__aeabi_unwind_cpp_pr0", "__aeabi_unwind_cpp_pr1"}
"""The unwinding tables of any code for Arm Linux name these. Nothing calls them."""
ALL_CLEARED, LOW_CLEARED = 0, 1


@cache
def library(machine: Machine) -> Path:
    return build.c_library(machine, "s", [256])


def needs(machine: Machine, path: Path) -> set[str]:
    """The undefined symbols that are neither weak nor the linker's own."""
    names: list[str] = re.findall(r"(?m)^ +U (\S+)$", output(machine.tool("nm"), "-u", path))
    return set(names) - {"_GLOBAL_OFFSET_TABLE_"}


def symbols(everything: bool) -> Iterator[str]:
    """The C library needs nothing but the memory functions, and what unwinding tables name."""
    for machine in (NO_MUL64, *[PLAIN_ARMV7, X86_64, I686] * everything):
        if others := needs(machine, library(machine)) - EXPECTED - UNWINDING:
            yield f"{machine.target} needs {', '.join(sorted(others))}"
    control: Path = scratch("no-libc") / "control.o"
    include: list[str] = [f"-I{ROOT / 'capi/include'}"]
    output(NO_MUL64.tool("gcc"), "-c", *include, ROOT / "capi/example/aarch64/dit.c", "-o", control)
    if "getauxval" not in needs(NO_MUL64, control) - EXPECTED:
        yield "the control was not caught"


def armv7(_: bool) -> Iterator[str]:
    """On Armv7 it runs without a C library, and with one it clears d16 to d31 too."""
    bare: str = "-ffreestanding -nostdlib -fno-stack-protector"
    ways: dict[str, int] = {
        f"{bare} -static": LOW_CLEARED,
        f"{bare} -pie": LOW_CLEARED,
        # A weak reference takes nothing from an archive, so this one has no `getauxval` either.
        "-static": ALL_CLEARED,
        "-pie": ALL_CLEARED,
        "-no-pie": ALL_CLEARED,
    }
    for way, wanted in ways.items():
        arguments: list[Word] = [*way.split(), "-mfpu=neon", f"-I{ROOT / 'capi/include'}"]
        arguments += [FOLDER / "no_libc.c", library(PLAIN_ARMV7)]
        try:
            program = build.cc(PLAIN_ARMV7, scratch("no-libc") / "program", *arguments)
        except RuntimeError as error:
            yield f"{way}: {str(error).splitlines()[-2]}"
            continue
        if (status := qemu.run(PLAIN_ARMV7, program.path).status) != wanted:
            yield f"{way}: exits with {status}, not with {wanted}"


def main(arguments: list[str]) -> int:
    if "--all" in arguments:
        return run_parts("no-libc", __doc__, [symbols, armv7], arguments)
    print("no-libc: SKIPPED all machines but AArch64, which --all adds")
    return run_parts("no-libc", __doc__, [symbols], arguments)
