"""Runs the catalogue under Valgrind, which finds any branch or address that depends on a secret.

The secrets are marked undefined, so the verdict holds for all their values at once. On AArch64 and
Armv7, Debian's Valgrind for that machine runs under qemu-user. --machines and --only give each
machine the whole catalogue, or what is chosen of it, at 192 and 1024 bits.
"""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import catalogue
from catalogue.entry import Call
from runner import build, options, protocol
from runner import machines as on
from runner.elf import Elf
from runner.image import Image
from runner.machines import Machine
from runner.protocol import Reply
from runner.tools import CHECKS, Word

from . import _shares as shares
from . import _short_rounds as short_rounds
from ._shares import HOST_WIDTHS, KEYS, VECTOR_KERNELS, WHOLE

Parts = Mapping[str, Sequence[int]]
"""Parts of the catalogue, and their widths. 4096 bits take no path that 1024 do not."""
ARM_KERNELS = r"\.(pow_mod|jacobi_batch|miller_rabin|invert_mod)$"
IN_CI: dict[Machine, Parts] = {
    on.X86_64: {WHOLE: HOST_WIDTHS},
    on.X86_64_IFMA_MODEL: {VECTOR_KERNELS: [1024]},
    on.AARCH64: {KEYS: [192], r"^(jacobi|gcd|modular|ring)\.": [192], ARM_KERNELS: [1024]},
    on.ARMV7: {KEYS: [192], r"^(jacobi|gcd|modular)\.": [192], ARM_KERNELS: [1024]},
}
WIDER: dict[Machine, Parts] = IN_CI | {
    on.X86_64_NARROW: {WHOLE: [192]},
    on.X86_64_IFMA_MODEL: {VECTOR_KERNELS: HOST_WIDTHS},
    on.AARCH64: {WHOLE: HOST_WIDTHS},
    on.ARMV7: {WHOLE: HOST_WIDTHS},
}
WITHOUT_ADX = (
    "Portable",
    "x86_64::multiplier::",
    "ShortMultiplier",
    "matrix::run",
    "trial::x86_64",
    "is_power_one",
)
WITH_ADX = ("adx::product", "adx::square", "adx::reduce", "adx::scan")
"""Functions that must be seen to run on x86-64."""


def one_of_each_group(calls: Sequence[Call]) -> list[Call]:
    """The values do not matter, but the public ones choose the path.

    The ring operators are left out, since they branch on an overflow, to panic.
    """
    secret = (call for call in calls if call.entry.is_constant_time and not call.entry.may_panic)
    return list({call.group or call: call for call in secret}.values())


@dataclass(frozen=True)
class Valgrind:
    machine: Machine
    program: Path
    environment: Mapping[str, str]

    def run(self, calls: Sequence[Call], *settings: str) -> tuple[list[Reply], str]:
        command: list[Word] = ["valgrind"]
        added: dict[str, str] = dict(self.environment)
        if self.machine.debian:
            tools: Path = build.debian(self.machine, "valgrind") / "usr/libexec/valgrind"
            cpu: str = {"armhf": "arm", "i386": "x86"}.get(self.machine.debian, self.machine.debian)
            command = [tools / f"memcheck-{cpu}-linux"]
            added |= {"VALGRIND_LIB": str(tools), "VALGRIND_LAUNCHER": str(command[0])}
        command += ["--quiet", *settings]
        return protocol.run(self.machine, self.program, calls, options=command, environment=added)

    def leaks(self, calls: Sequence[Call]) -> Iterator[str]:
        excuses: str = f"--suppressions={CHECKS / 'reveal.supp'}"
        replies, log = self.run([*calls, *shares.LEAKS], excuses)
        replies, controls = replies[: len(calls)], replies[len(calls) :]
        yield from (f"control not caught: {each.call}" for each in controls if not each.reports)
        yield from protocol.wrong_answers(replies)
        if leaky := sorted({each.call.operation for each in replies if each.reports}):
            # A static C library has reports of its own, as it starts.
            texts: list[str] = re.split(r"==\d+== \n", log)
            reports = (text for text in texts if not re.search(r"\(below main\)|op\.leaky_", text))
            yield f"a secret steers {', '.join(leaky)}\n{''.join(reports)}"

    def unseen(self, calls: Sequence[Call], functions: Sequence[str]) -> Iterator[str]:
        """Callgrind has Memcheck's CPU, so it shows which back ends that got."""
        profile: Path = self.program.with_name("profile")
        wanted = (
            "pow_mod.192",
            "pow_mod.1024",
            "miller_rabin.256",
            "miller_rabin.1024",
            "jacobi.2048",
            "rsa_generate.1024",
        )
        some: list[Call] = [call for call in calls if call.operation in wanted]
        self.run(some, "--tool=callgrind", f"--callgrind-out-file={profile}")
        text: str = profile.read_text()
        return (f"{function} did not run" for function in functions if function not in text)


def back_ends(valgrind: Valgrind, program: Elf, calls: Sequence[Call]) -> Iterator[str]:
    """Valgrind hides ADX, so the library is told that it is there, and the calls are made again."""
    if not on.host_has("adx"):
        print("memcheck: SKIPPED the ADX kernels, which this CPU cannot run")
        return
    (flag,) = (at for name, at in program.symbols.items() if "3adx3cpu7STORAGE" in name)
    forced: Valgrind = replace(valgrind, environment={"ADX_FLAG": f"{flag:x}"})
    yield from forced.leaks([call for call in calls if call.bits % 512 == 0])
    yield from valgrind.unseen(calls, WITHOUT_ADX)
    yield from forced.unseen(calls, WITH_ADX)


def check(machine: Machine, level: str, parts: Parts, skip: str, patience: float) -> list[str]:
    if machine == on.ARMV7:
        # On 32-bit Arm, Valgrind 3.19 gets wrong answers from NEON code that the compiler makes of
        # the cubic symbol, and QEMU alone right ones. The target as it comes has no NEON either.
        scalar: str = f"{machine.environment['RUSTFLAGS']} -Cno-vectorize-loops -Cno-vectorize-slp"
        machine = replace(machine, name="armv7-scalar", environment=on.flags(scalar))
    is_host: bool = (machine, level, parts) == (on.X86_64, "3", IN_CI[on.X86_64])
    image: Image = shares.HOST if is_host else Image(machine, level, zeroize=True, lto=False)
    # Valgrind is as slow as an emulator, and slower under one.
    limit: float = patience * (2e6 if machine in (on.X86_64, on.X86_64_NARROW) else 10e6)
    calls: list[Call] = []
    for part, widths in parts.items():
        calls += shares.calls(image, shares.entries(part, skip), widths, limit)
    calls = catalogue.by_context(one_of_each_group(calls))
    if is_host:
        # What is too slow at 1024 bits would fall to 576, which that build lacks.
        calls = [
            call
            for call in calls
            if call.bits in (*HOST_WIDTHS, *call.entry.widths)
            or call in short_rounds.calls(call.entry)
        ]
        shares.build_host()
    else:
        image.build([*calls, *shares.LEAKS])
    program: Elf = image.link()
    valgrind = Valgrind(machine, program.path, {})
    failures: list[str] = list(valgrind.leaks(calls)) if calls else ["no call is chosen"]
    if is_host and not (skip or "cfg" in os.environ.get("RUSTFLAGS", "")):
        failures += back_ends(valgrind, program, calls)
    verdict: str = f"{len(failures)} FAILED" if failures else "no leak"
    operations: int = len({call.operation for call in calls})
    title: str = f"memcheck: {image}: {operations} operations, {verdict}"
    print("\n  ".join([title, *failures]), flush=True)
    return failures


def main(arguments: list[str]) -> int:
    parser = options.parser(__doc__)
    parser.add_argument("--level", choices=("3", "2", "1", "s", "z"), default="3")
    chosen = parser.parse_args(arguments)
    plan: dict[Machine, Parts] = WIDER if chosen.all else IN_CI
    if chosen.machines or chosen.only:
        machines = [on.BY_NAME[name] for name in chosen.machines or ()] or list(WIDER)
        plan = {machine: {chosen.only: HOST_WIDTHS} for machine in machines}
    elif chosen.all:
        print("memcheck: SKIPPED most entries on the model of IFMA, which --machines runs")
    else:
        print("memcheck: SKIPPED x86-64-narrow, and many entries on Arm, which --all runs")
        if on.host_has("avx512ifma"):
            print("memcheck: SKIPPED the model of IFMA, since `step` runs the real instructions")
            plan = {key: parts for key, parts in plan.items() if key != on.X86_64_IFMA_MODEL}
    if any(machine.is_chip for machine in plan):
        parser.error("Valgrind needs Linux; `checks/run traces` is for the chips")
    failures: list[str] = []
    for machine, parts in plan.items():
        failures += check(machine, chosen.level, parts, chosen.skip, chosen.patience)
    return int(bool(failures))
