"""Looks for secrets that calls leave on the stack, in registers or in wiped contexts.

It also finds how much of the wiping's margin they need, and fails if under a quarter is to spare.
By default it makes the builds that CI makes. To check your own build, name it:

  checks/run leftovers --target thumbv7em-none-eabihf --rustflags '-Ctarget-cpu=cortex-m4' \\
      --levels s --lto on

That tries the whole catalogue. --all has every machine at every opt-level, each with a part of it.
--dense has the whole of it for every machine, opt-level and kind of LTO, and takes hours.
"""

import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import product

from catalogue.entry import ENTRIES, TURNS, Call
from runner import machines as on
from runner import options, protocol, remains, targets
from runner.image import Image
from runner.machines import Machine
from runner.remains import Inspector
from runner.tools import locked

from . import _shares as shares
from ._shares import KEYS, MAKING_A_KEY, ROOTS, SYMBOLS


@dataclass(frozen=True)
class Build:
    machine: Machine
    level: str
    lto: bool
    part: str
    """Of the catalogue."""
    widths: tuple[int, ...]

    @property
    def image(self) -> Image:
        return Image(self.machine, self.level, zeroize=True, lto=self.lto, hook=True)

    def __str__(self) -> str:
        return (
            f"{self.machine.name} at opt-level {self.level} {'with' if self.lto else 'without'} LTO"
        )


LEVELS = ("0", "3", "s", "z")
RSA_JOBS = r"\.(root|key)_job_step$"
HOST = Build(on.X86_64, "3", False, shares.WHOLE, shares.HOST_WIDTHS)
M4_FPU = replace(on.M4, name="m4-fpu", unit=1)
"""The soft-float target, on a part whose FPU is on."""
IN_CI = (
    HOST,
    Build(on.X86_64, "0", False, KEYS, (1024,)),
    Build(on.AARCH64, "3", False, shares.VECTOR_KERNELS, (1024,)),
    Build(on.ARMV7, "s", False, SYMBOLS, (1024,)),
    # These have the tight margin. With LTO, M0, M4 and RV32 share their dependencies with `traces`.
    Build(on.M0, "3", True, SYMBOLS, (4096,)),
    Build(on.M4, "0", False, f"{ROOTS}|{SYMBOLS}", (192,)),
    Build(on.M0, "z", True, KEYS, (192,)),
    Build(on.M4, "s", True, f"{KEYS}|{ROOTS}", (576,)),
    Build(on.M4, "z", True, f"{ROOTS}|{SYMBOLS}|{MAKING_A_KEY}|_by_euler$", (1024,)),
    Build(on.RV32, "3", True, r"^jobs\.", (1024,)),
    Build(M4_FPU, "3", True, r"\.(jacobi|pow_mod|rsa_root)$", (1024,)),
)
"""Every entry meets every opt-level."""
WIDER = (
    # With LTO, 32-bit x86 would pass operands of 64 bits on the caller's stack.
    Build(on.I686, "3", True, r"^jacobi\.", (192,)),
    Build(on.AARCH64, "3", False, KEYS, (1024,)),
    Build(M4_FPU, "3", True, KEYS, (1024,)),
    Build(on.M4F, "3", True, KEYS, (1024,)),
    Build(on.M33, "s", False, ROOTS, (576,)),
    Build(on.M55, "3", False, r"^(jacobi|ring|jobs)\.", (576,)),
    # With 64-bit registers, these steps outgrow the tight margin.
    Build(on.AARCH64_NONE, "3", True, RSA_JOBS, (1024,)),
    Build(on.RV64, "3", True, RSA_JOBS, (1024,)),
    Build(on.X86_64_NONE, "3", False, RSA_JOBS, (1024,)),
    Build(on.X86_64_AVX2, "3", False, shares.VECTOR_KERNELS, (1024,)),
    Build(on.X86_64_AVX2, "0", False, shares.VECTOR_KERNELS, (1024,)),
    Build(on.M4_NIGHTLY, "3", True, KEYS, (1024,)),
    Build(on.M4, "1", False, KEYS, (576,)),
    Build(on.M0, "2", False, SYMBOLS, (576,)),
)
"""What --all adds to CI's builds and to the `rotation`."""
QUARTERS = (
    r"^(roots|character)",
    r"^(pair|prime|jacobi)",
    r"^(rsa|jobs|generate)",
    r"^(?!roots|character|pair|prime|jacobi|rsa|jobs|generate)",
)
IN_EVERY_QUARTER = r"\.(jacobi|mul_mod|reduce_mod)$"
WITH_FPU_OFF = r"\.(jacobi|pow_mod)$"
INSTRUCTIONS = 40e6
HOST_STACK = 72 << 10
"""What docs/firmware.md promises, for optimised code. A copy of the result comes on top."""
WHOLE = 64
"""The margin is cut in so many parts."""


@dataclass(frozen=True)
class Headroom:
    parts: int
    """The cut that all calls survive. No cut beyond half is tried."""
    margin: int
    operation: str

    def __str__(self) -> str:
        spare: str = f"{self.parts * self.margin // WHOLE} of {self.margin} bytes to spare"
        return f"{spare} in {self.operation}" if self.operation else f"at least {spare}"


def of(calls: Sequence[Call], faults: remains.Faults) -> list[Call]:
    operations: set[str] = {operation for operation, _ in faults}
    return [call for call in calls if call.operation in operations]


def bisect(inspector: Inspector, calls: list[Call], margin: int) -> Headroom:
    """These calls leave nothing with the whole margin, and something with half of it."""
    passes, fails = 0, WHOLE // 2
    while fails - passes > 1:
        cut: int = (passes + fails) // 2
        if failing := of(calls, inspector.faults(inspector.run(calls, cut))):
            calls, fails = failing, cut
        else:
            passes = cut
    return Headroom(passes, margin, calls[0].operation)


def faults_with_fpu_off(inspector: Inspector, calls: Sequence[Call]) -> Iterator[str]:
    """Once never switched on, and once used and then switched off."""
    for unit in (0, 8):
        try:
            yield from protocol.wrong_answers(inspector.with_unit(unit).run(calls))
        except protocol.Crash as crash:
            yield f"with the FPU off: {crash}"


def check(build: Build, skip: str, patience: float) -> tuple[Headroom, list[str]]:
    image: Image = build.image
    entries = shares.entries(build.part, skip)
    calls = remains.sample(shares.calls(image, entries, build.widths, patience * INSTRUCTIONS))
    if build.machine == on.RV32:
        # Its own multiplier serves only widths that no turn has.
        calls += remains.sample(ENTRIES["mul_mod"].calls(2048))
    if not calls:
        raise SystemExit(f"{build}: no call on a secret is chosen, or quick enough for --patience")
    contexts: list[Call] = list({c.chain[0].operation: c.chain[0] for c in calls}.values())
    calls += [call for call in contexts if call.group is None]
    # These reach the kernels, and are quick enough to be made again with the FPU off.
    quick: list[Call] = []
    if image.core.unit == 1 and image.core.board == "cortex_m":
        quick = remains.sample(
            shares.calls(image, shares.entries(WITH_FPU_OFF), [192], INSTRUCTIONS)
        )
    if build == HOST:
        shares.build_host()
    else:
        image.build([*calls, *quick, *remains.CONTROLS])
    inspector = Inspector(image, image.link().path)

    # What passes with half the margin passes with all of it, so most calls are made once.
    replies = inspector.run(calls, WHOLE // 2)
    margin: int = max(reply.margin for reply in replies)
    failures: list[str] = [*inspector.uncaught_controls(), *protocol.wrong_answers(replies)]
    tight: list[Call] = of(calls, inspector.faults(replies))
    left: remains.Faults = inspector.faults(inspector.run(tight))
    failures += remains.describe(left | inspector.stale(replies))
    tight = [call for call in tight if call not in of(tight, left)]
    headroom = bisect(inspector, tight, margin) if tight else Headroom(WHOLE // 2, margin, "")
    if tight and headroom.parts < WHOLE // 4:
        short = inspector.faults(inspector.run(tight, WHOLE // 4))
        failures += [f"{name} spares under a quarter of the margin" for name, _ in short]
    if left:
        headroom = Headroom(0, margin, next(iter(left))[0])
    if not image.core.is_chip and image.level != "0":
        depths: list[tuple[int, str]] = sorted(
            (len(r.dead_stack) + margin // 2 - r.result_bytes, r.call.operation) for r in replies
        )
        deepest: dict[str, int] = {op: n for n, op in depths}
        failures += [
            f"{op} takes {n} bytes of stack" for op, n in deepest.items() if n > HOST_STACK
        ]
    if quick:
        failures += faults_with_fpu_off(inspector, quick)

    verdict: str = f"{len(failures)} FAILED" if failures else "ok"
    title: str = f"{build}: {len({call.operation for call in calls})} operations"
    print("\n  ".join([f"{title}, {headroom}: {verdict}", *failures]), flush=True)
    return headroom, failures


def gaps_in_ci() -> Iterator[str]:
    """Entries that no build has, or that are too slow for each build that has them."""
    for level in LEVELS:
        met = {
            call.entry
            for each in IN_CI
            if each.level == level
            for call in shares.calls(
                each.image, shares.entries(each.part), each.widths, INSTRUCTIONS
            )
        }
        missed = set(shares.entries(shares.WHOLE)) - met
        yield from (f"{each.name} at opt-level {level}" for each in missed if each.is_constant_time)


def rotation() -> Iterator[Build]:
    """Every machine at every opt-level. LTO, the widths and the quarters go round at other paces.

    So every entry meets every machine. The host is quick enough for the whole catalogue.
    """
    for (column, level), (row, machine) in product(enumerate(LEVELS), enumerate(on.MATRIX)):
        quarter: str = QUARTERS[(row + row // 4 + 3 * column) % len(QUARTERS)]
        part: str = shares.WHOLE if machine == on.X86_64 else f"{quarter}|{IN_EVERY_QUARTER}"
        turn: int = TURNS[(row // 2 + column + 2) % len(TURNS)]
        yield Build(machine, level, (row + column) % 2 == 1, part, (turn,))


def listed(everything: bool) -> list[Build]:
    if gaps := list(gaps_in_ci()):
        raise SystemExit(f"leftovers: no build has {', '.join(gaps)}")
    builds: list[Build] = list(IN_CI)
    if everything:
        builds = list(dict.fromkeys([*builds, *WIDER, *rotation()]))
        print("leftovers: SKIPPED most entries in most builds, which --dense runs")
    else:
        met: set[Machine] = {build.machine for build in builds}
        others: str = ", ".join(
            each.name for each in (*on.MATRIX, on.X86_64_AVX2) if each not in met
        )
        print(f"leftovers: SKIPPED {others}, and many entries elsewhere, which --all runs")
    if on.host_has("avx512ifma"):
        return builds
    print("leftovers: SKIPPED the IFMA instructions, which this CPU lacks")
    return [each for each in builds if each.machine != on.X86_64_AVX2]


def plan(chosen: Namespace) -> list[Build]:
    if not (
        chosen.dense
        or chosen.target
        or chosen.machines
        or chosen.levels
        or chosen.lto
        or chosen.only
        or chosen.widths
    ):
        return listed(chosen.all)

    machines: list[Machine] = [on.BY_NAME[name] for name in chosen.machines or ()]
    machines += [targets.machine(chosen.target, chosen.rustflags)] if chosen.target else []
    levels: Sequence[str] = chosen.levels or LEVELS
    kinds: list[bool] = [each == "on" for each in chosen.lto or ("off", "on")]
    builds: list[Build] = []
    for row, machine in enumerate(machines or [*on.MATRIX, on.X86_64_AVX2]):
        for (column, level), lto in product(enumerate(levels), kinds):
            # In a whole matrix the widths go round.
            turn: int = TURNS[(row + column + 2 * lto) % len(TURNS)]
            widths = chosen.widths or ((1024, 4096) if machines else (turn,))
            builds.append(Build(machine, level, lto, chosen.only, tuple(widths)))
    return builds


def main(arguments: list[str]) -> int:
    parser = options.parser(__doc__)
    parser.add_argument("--dense", action="store_true", help="every entry in every build")
    parser.add_argument("--target", help="a Rust target, in place of --machines")
    parser.add_argument("--rustflags", default="", help="the RUSTFLAGS for that target")
    parser.add_argument("--levels", nargs="+", choices=(*LEVELS, "1", "2"), help="opt-levels")
    parser.add_argument(
        "--lto", nargs="+", choices=("on", "off"), help="on is fat, with one codegen unit"
    )
    parser.add_argument(
        "--widths", nargs="+", type=int, choices=TURNS, help="in bits; by default 1024 and 4096"
    )
    parser.add_argument("--jobs", type=int, default=2, help="builds at a time")
    # Flags start with a dash, so argparse takes them as a value only after an equals sign.
    if "--rustflags" in arguments[:-1]:
        at: int = arguments.index("--rustflags")
        arguments = [*arguments[:at], f"--rustflags={arguments[at + 1]}", *arguments[at + 2 :]]
    chosen: Namespace = parser.parse_args(arguments)
    if chosen.rustflags and not chosen.target:
        parser.error("--rustflags needs --target")
    try:
        builds: list[Build] = plan(chosen)
    except targets.NoEmulator as refusal:
        print(f"leftovers: {refusal}", file=sys.stderr)
        return 2

    def outcome(build: Build) -> tuple[Headroom | None, list[str]]:
        try:
            # Builds that differ only in their entries share a folder.
            with locked(build.image.folder):
                return check(build, chosen.skip, chosen.patience)
        except (protocol.Crash, RuntimeError) as error:
            print(f"{build}: FAILED\n  {error}", flush=True)
            return None, [str(error)]

    with ThreadPoolExecutor(chosen.jobs) as pool:
        outcomes = dict(zip(builds, pool.map(outcome, builds), strict=True))
    failed: int = sum(bool(failures) for _, failures in outcomes.values())
    print(f"leftovers: {failed} of {len(outcomes)} builds failed")
    if rooms := {build: room for build, (room, _) in outcomes.items() if room}:
        tightest: Build = min(rooms, key=lambda build: rooms[build].parts)
        print(f"leftovers: the tightest is {tightest}, with {rooms[tightest]}")
    return int(failed > 0)
