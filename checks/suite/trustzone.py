"""Under TrustZone-M a call wipes the FPU in either state, and spares a Non-secure caller's FPSCR."""

from collections.abc import Iterator
from itertools import product
from pathlib import Path

from runner import build, qemu
from runner.machines import M0, M4, M33
from runner.tools import ROOT, Word, output, scratch

from ._platform import FOLDER, run_parts

SECURE_CODE, NON_SECURE_CODE = 0x1002_0000, 0x0021_0000


def status(library: Path, state: str, is_unprivileged: bool, is_control: bool) -> int:
    program: Path = scratch("trustzone") / "program.elf"
    code: int = NON_SECURE_CODE if state == "NON_SECURE" else SECURE_CODE
    command: list[Word] = [
        *M33.cc.split(),
        "-mfloat-abi=soft",
        "-O1",
        "-nostdlib",
        "-Wall",
        "-Werror",
    ]
    command += [f"-DSTATE={state}", f"-DUNPRIVILEGED={is_unprivileged:d}"]
    command += [f"-DCONTROL={is_control:d}", f"-I{ROOT / 'capi/include'}", f"-I{library.parent}"]
    command += [f"-Wl,--defsym=code={code},-z,noexecstack,--no-warn-mismatch,--gc-sections"]
    output(*command, f"-T{FOLDER / 'trustzone.ld'}", FOLDER / "trustzone.c", library, "-o", program)
    options: list[str] = ["-semihosting-config", "enable=on,userspace=on"]
    return qemu.run(M33, program, options=options, cpu_seconds=20).status


def faults(everything: bool, *states: str) -> Iterator[str]:
    # A library for an older architecture runs on Armv8-M too, and cannot use its instructions.
    for machine in (M4, M0, M33) if everything else (M4,):
        library: Path = build.c_library(machine, "s", [256])
        for state, is_unprivileged in product(states, (False, True)):
            name: str = f"{machine.target}, {state}, {'un' * is_unprivileged}privileged"
            if found := status(library, state, is_unprivileged, is_control=False):
                yield f"{name}: exits with {found}"
            if status(library, state, is_unprivileged, is_control=True) not in (1, qemu.FAULTED):
                yield f"{name}: the control was not caught"


def callers_state(everything: bool) -> Iterator[str]:
    """A Secure call keeps its Non-secure caller's FPSCR, with privilege and without."""
    return faults(everything, "SERVING")


def wiping(everything: bool) -> Iterator[str]:
    """A call clears s0 to s15 in Secure and in Non-secure state, with privilege and without."""
    return faults(everything, "SECURE", "NON_SECURE")


def main(arguments: list[str]) -> int:
    if "--all" not in arguments:
        print("trustzone: SKIPPED the libraries for Cortex-M0 and M33, which --all runs")
    return run_parts("trustzone", __doc__, [callers_state, wiping], arguments)
