"""Injects single faults into the RSA private operation, on an emulated Cortex-M.

A fault skips one instruction, flips one flag, or flips one bit of r0 to r12, sp, lr or pc. After
each call the output must be the right root, zeros or untouched, whatever the status. Four kinds
of other output are beyond a library's power, and are counted:

  entry     The fault came before the call had copied its pointers, and acts as other arguments.
  stopped   The CPU crashed or hung before the output was checked.
  stray     A store that was meant for other memory hit the output or the argument.
  jump      A flipped bit of pc went past the reading back of the output, or back to a store.

Those must still not factor n or hold a secret's bytes. Only a stray store may leave such bytes,
and only in an operation that has not ended: it has crashed, or is a job between its steps.
"""

import argparse
import re
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from runner.machines import M0, M4, Machine

from ._c.library import M4_FAST, M4_WIDE, Library
from ._faults import emulator, judge, subjects
from ._faults.emulator import Ending, Finding, Result, Sample
from ._faults.subjects import Subject

WRONG: str = "is wrong"
NONE = Sample(0, (0, 0, 0))

# For each length of key: the control flow, the last copy and the arithmetic. A fault near the start
# costs a whole operation, which at 2048 bits is 80 times as long as at 256.
QUICK: dict[int, list[Sample]] = {
    256: [Sample(4, (1, 1, 128)), Sample(3, (1, 1, 2)), Sample(1, (40, 40, 2000))],
    2048: [Sample(2, (200, 50, 20000)), Sample(3, (1, 1, 4)), NONE],
}
THOROUGH: dict[int, list[Sample]] = {
    256: [Sample(16, (1, 1, 1)), Sample(32, (1, 1, 1)), Sample(2, (1, 1, 1))],
    2048: [Sample(4, (1, 1, 100)), Sample(16, (1, 1, 1)), Sample(1, (20, 20, 2000))],
}


@dataclass(frozen=True)
class Build:
    language: str
    machine: Machine
    level: str
    bits: int
    zeroize: bool = True
    library: Library | None = None
    """One that other checks build too, if it is not that of this width alone."""

    def __str__(self) -> str:
        wiping: str = "" if self.zeroize else ", no zeroize"
        return f"{self.language} on {self.machine.name} at {self.level}, {self.bits} bits{wiping}"

    def subjects(self, archive: Path | None) -> list[Subject]:
        if self.language == "Rust":
            return subjects.in_rust(self.machine, self.level, self.bits, self.zeroize)
        library: Library = self.library or Library(self.machine, self.level, (self.bits,))
        return subjects.in_c(self.machine, self.level, self.bits, archive or library.archive)


IN_CI: list[Build] = [
    Build("C", M4, "s", 256),
    Build("Rust", M4, "3", 256),
    Build("C", M4, "s", 2048),
]
"""Each language at its default opt-level."""
WIDER: list[Build] = [
    *(Build(language, M4, level, 256) for language in ("C", "Rust") for level in "s3z"),
    *(Build("C", M4, each.level, 2048, library=each) for each in (M4_WIDE, M4_FAST)),
    *(Build(language, M0, "s", 256) for language in ("C", "Rust")),
    Build("Rust", M4, "s", 256, zeroize=False),
]
EVERY: list[Build] = [
    *WIDER,
    *(Build(language, M0, level, 256) for language in ("C", "Rust") for level in "3z"),
    Build("C", M0, "s", 2048),
    Build("Rust", M4, "s", 2048),
    Build("Rust", M4, "0", 256, zeroize=False),
]


def thinned(samples: list[Sample], times: int) -> list[Sample]:
    """Keeps the whole last copy, and the skips and flags of the control flow."""
    control, last_copy, arithmetic = samples
    skips, flags, bits = control.one_in
    control = replace(control, one_in=(skips, flags, bits * times))
    skips, flags, bits = (each * times for each in arithmetic.one_in)
    return [control, last_copy, replace(arithmetic, one_in=(skips, flags, bits))]


def entry_length(build: Build, subject: Subject) -> int:
    """Within so many instructions a call must have copied its pointers."""
    if build.level == "0":
        return 200
    # The place of a result is known only in the function that fills it.
    return 160 if subject.read else 40


def verdict(finding: Finding, key: judge.Key, entry: int) -> tuple[bool, str]:
    """Whether it is allowed, and what it is."""
    if harm := key.harm(finding.output):
        if finding.is_stray and finding.ending != Ending.ENDED:
            return True, f"stray secret ({finding.ending.name.lower()})"
        return False, harm
    if finding.is_stray:
        # The stores that set `done` and wipe the stack follow the last check, so some succeed.
        is_success: bool = finding.ending == Ending.ENDED and finding.status == 0
        return True, "stray (success)" if is_success else "stray"
    if finding.ending == Ending.STOPPED:
        return True, "stopped"
    if finding.is_jump:
        return True, "jump"
    return (True, "entry") if finding.age <= entry else (False, WRONG)


def gaps(result: Result, samples: list[Sample]) -> Iterator[str]:
    """Signs that the sweep has missed what it is for."""
    control, last_copy, arithmetic = result.executed
    if not (control > 0 and last_copy > 0 and arithmetic > control + last_copy):
        yield f"the arithmetic was not told from the rest: {result.executed}"
    for sample, tried in zip(samples, result.tried, strict=True):
        if any(one_in and not count for one_in, count in zip(sample.one_in, tried, strict=True)):
            yield f"a kind of fault was never tried: {result.tried}"


def sweep(build: Build, subject: Subject, samples: list[Sample]) -> list[str]:
    """Prints what came of the faults, and returns the failures, leaks first."""
    key, began = judge.key(build.bits), time.process_time()
    at: subjects.Layout = subjects.layout(build.machine, build.level, build.bits)
    result: Result = emulator.sweep(build.machine, subject, at, key, samples)
    kinds: Counter[str] = Counter()
    failures: list[tuple[bool, str]] = []
    for each in result.findings:
        is_allowed, kind = verdict(each, key, entry_length(build, subject))
        kinds[kind] += 1
        if not is_allowed:
            text: str = f"the output {kind}, with status {each.status}, after {each.fault}"
            failures.append((kind == WRONG, f"{text} (instruction {each.age})"))
    names: list[str] = ["right", "zeros", "untouched", "crashed"]
    counts = [*zip(names, result.outcomes, strict=False), *sorted(kinds.items())]
    skips, flags, bits = map(sum, zip(*result.tried, strict=True))
    print(
        f"{build}, {subject.name}: {skips} skips, {flags} flags and {bits} bits"
        f" in {time.process_time() - began:.0f} s\n   ",
        ", ".join(f"{count} {name}" for name, count in counts),
        flush=True,
    )
    return [*gaps(result, samples), *(text for _, text in sorted(failures))]


def is_control_caught(build: Build, control: Subject) -> bool:
    """A copy that nothing checks must be found, and the judge must know a leak when it sees one."""
    key: judge.Key = judge.key(build.bits)
    leaks: list[int] = [key.root % key.q, key.p >> 8 << 32, key.root]
    harms: list[str] = [key.harm(each.to_bytes(build.bits // 8)) for each in leaks]
    failures: list[str] = sweep(build, control, [NONE, Sample(2, (1, 1, 8)), NONE])
    is_found: bool = any(WRONG in each and "careless_root" in each for each in failures)
    return is_found and harms == ["factors n", "holds bytes of a secret", ""]


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--all", action="store_true", help="more opt-levels, and Cortex-M0")
    parser.add_argument("--dense", action="store_true", help="far more faults and builds (hours)")
    parser.add_argument("--only", default="", help="a pattern for builds, as they are printed")
    parser.add_argument(
        "--thin", type=int, default=1, help="try so many times fewer of the slow faults"
    )
    parser.add_argument("--archive", type=Path, help="a C library for the build that --only names")
    options = parser.parse_args(arguments)

    builds: list[Build] = WIDER if options.all else IN_CI
    if options.dense or options.only:
        builds = [each for each in EVERY if re.search(options.only, str(each))]
    else:
        left: int = len(EVERY) - len(builds)
        print(f"faults: SKIPPED {left} of {len(EVERY)} builds, and most faults, which --dense runs")
    failures: list[str] = []
    swept, controls = 0, 0
    for build in builds:
        samples: list[Sample] = thinned(
            (THOROUGH if options.dense else QUICK)[build.bits], options.thin
        )
        for subject in build.subjects(options.archive):
            found: list[str] = []
            if subject.name != "control":
                found = sweep(build, subject, samples)
                swept += 1
            elif not controls:
                found = [] if is_control_caught(build, subject) else ["the control was not caught"]
                controls += 1
            print(*(f"    FAILED: {each}\n" for each in found[:8]), sep="", end="", flush=True)
            failures += found
    if not controls:
        print("faults: skipped the control, which is in C")
    print(f"faults: {'FAILED' if failures or not swept else 'ok'}, {swept} operations swept")
    return int(bool(failures) or not swept)
