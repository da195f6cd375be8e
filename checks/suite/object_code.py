"""Our assembly keeps to what hardening flags ask: landing pads, a reserved x18, execute-only code.

The library is compiled with each flag, so the compiler's own code complies, and then all of its
object code is read. The control is `images/careless`.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

from runner import build, listing
from runner.elf import Elf
from runner.listing import Function
from runner.machines import AARCH64, ARMV7, I686, M0, M4, X86_64, Machine
from runner.tools import ROOT, output, scratch

from ._platform import Part, run_parts

TRACKING: list[str] = ["-Zcf-protection=branch"]
EXECUTE_ONLY: list[str] = ["-Ctarget-feature=+execute-only"]
FLAGS: dict[Machine, list[str]] = {
    X86_64: TRACKING,
    I686: TRACKING,
    AARCH64: [
        "-Zbranch-protection=bti",
        "-Zfixed-x18",
        "-Cunsafe-allow-abi-mismatch=branch-protection,fixed-x18",
    ],
    # The compiler has no such mode for Arm state, so only the naked functions are read.
    ARMV7: [],
    M0: EXECUTE_ONLY,
    M4: EXECUTE_ONLY,
}
ASSEMBLY: dict[Machine, list[str]] = {
    X86_64: ["adx::product", "adx::square", "adx::reduce", "clear_vectors::run", "push_zeros"],
    I686: ["cpu::clear"],
    AARCH64: ["cpu::push_zeros", "cpu::clear_x18"],
    ARMV7: ["arm::product", "clear_stack", "clear_low", "clear_high"],
    M0: ["thumb1::divsteps", "thumb1::karatsuba", "cpu::clear"],
    M4: ["umaal::wide::multiply", "umaal::divsteps", "cpu::clear"],
}
"""Functions that must be among those read."""

Rule = Callable[[Function, bool], bool]
"""Whether a function breaks it, given also whether other objects can call that function."""


def llvm_ir(machine: Machine, package: str) -> Path:
    """Where `functions` leaves the compiler's intermediate code."""
    return scratch("object-code") / f"{package}-{machine.name}.ll"


@cache
def functions(machine: Machine, package: str) -> list[tuple[Function, bool]]:
    arguments: list[str] = ["--release", "--lib", f"--package={package}"]
    arguments += ["--features=zeroize"] * (package == "residuosity")
    arguments += [f"--config=profile.release.{build.opt_level('s')}", "--", *FLAGS[machine]]
    arguments += [f"--emit=llvm-ir={llvm_ir(machine, package)}", "-Ccodegen-units=1"]
    # Unstable flags are for this crate alone, so the builds of its dependencies are shared.
    is_unstable: bool = any(flag.startswith("-Z") for flag in FLAGS[machine])
    library: Path = build.artifact(
        machine,
        "rustc",
        *arguments,
        manifest=ROOT / "Cargo.toml" if package == "residuosity" else build.IMAGES,
        environment={"RUSTC_BOOTSTRAP": package} if is_unstable else {},
    )
    table: str = output(machine.tool("nm"), "-C", "--extern-only", "--defined-only", library)
    exported: set[str] = set(re.findall(r"(?m)^\w+ \w (.+)$", table))
    wanted: str = r"careless|arch::arm::|clear_(stack|low|high)" if machine == ARMV7 else package
    found: list[Function] = listing.functions(machine, Elf(library, b""))
    return [(each, each.name in exported) for each in found if re.search(wanted, each.name)]


def breaches(rule: Rule, *machines: Machine) -> Iterator[str]:
    for machine in machines:
        ours: list[tuple[Function, bool]] = functions(machine, "residuosity")
        yield from (f"{machine.name}: {each[0].name}" for each in ours if rule(*each))
        for name in ASSEMBLY[machine]:
            if not any(name in function.name and function.instructions for function, _ in ours):
                yield f"{machine.name}: {name} was not found"
        if not any(rule(*each) for each in functions(machine, "careless")):
            yield f"{machine.name}: the control was not caught"


def landing_pads(everything: bool) -> Iterator[str]:
    """Under CET and BTI, every function that another object can call starts with a landing pad."""

    def lacks_one(function: Function, is_exported: bool) -> bool:
        return is_exported and not re.match(r"endbr|bti\s+j?c", function.instructions[0].text)

    return breaches(lacks_one, X86_64, AARCH64, *[I686] * everything)


def reserved_x18(_: bool) -> Iterator[str]:
    """Under -Zfixed-x18, no instruction names x18."""
    return breaches(lambda function, _: bool(re.search(r"\b[xw]18\b", function.body)), AARCH64)


def execute_only(everything: bool) -> Iterator[str]:
    """In execute-only code, no instruction loads from the code, and no data lies in it."""
    pattern: str = r"\[pc\b|\t\.(word|short|byte)\b"
    machines: list[Machine] = [M0, M4, *[ARMV7] * everything]
    return breaches(lambda function, _: bool(re.search(pattern, function.body)), *machines)


def stack_reads(machine: Machine, package: str) -> list[bool]:
    """For each block of assembly that copies the stack pointer, whether it is `pure`."""
    functions(machine, package)
    pattern: str = r'\basm ([a-z ]*)"mov \$[^",]+, [er]?sp"'
    marks: list[str] = re.findall(pattern, llvm_ir(machine, package).read_text())
    return ["sideeffect" not in each for each in marks]


def stack_pointer(_: bool) -> Iterator[str]:
    """No read of the stack pointer is declared `pure`, which would be undefined behaviour."""
    for machine in (X86_64, AARCH64, M4):
        if not (reads := stack_reads(machine, "residuosity")):
            yield f"{machine.name}: no read was found"
        if any(reads):
            yield f"{machine.name}: {sum(reads)} of {len(reads)} reads are pure"
        if not any(stack_reads(machine, "careless")):
            yield f"{machine.name}: the control was not caught"


def main(arguments: list[str]) -> int:
    parts: list[Part] = [landing_pads, reserved_x18, execute_only, stack_pointer]
    if "--all" not in arguments:
        print("object-code: SKIPPED i686 and Armv7, which --all reads")
    return run_parts("object-code", __doc__, parts, arguments)
