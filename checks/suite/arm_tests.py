"""Runs the library's tests on AArch64 and Armv7, under qemu-user.

By default they are the unit tests that reach AArch64's assembly. --all runs every test on both, but
for the doctests, which would need a rustdoc of the cross compiler's version.
"""

import argparse
from dataclasses import replace

from runner import build, tests
from runner.machines import AARCH64, ARMV7, BY_NAME
from runner.tools import ROOT

BACK_ENDS: dict[str, str] = {AARCH64.name: "a64", ARMV7.name: "armv7"}
MODULES = ("arch::", "limbs::", "modular::", "gcd::", "wipe::", "self_test::")
LANES = "ring::descent::tests::integers_over_one_denominator"
"""The rings' symbols in NEON lanes, which only AArch64 has. CI leaves them to the self-test."""
COVERAGE = (
    "-Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-level=3"
    " -Cllvm-args=-sanitizer-coverage-inline-8bit-counters -Cllvm-args=-sanitizer-coverage-pc-table"
)
"""The flags that cargo-fuzz would pass."""


def fuzz(seconds: int) -> None:
    arguments: list[str] = ["--release", "--bin", "jacobi", "--", f"-max_total_time={seconds}"]
    build.cargo(AARCH64, "run", *arguments, manifest=ROOT / "fuzz/Cargo.toml", flags=COVERAGE)
    print(f"arm-tests: {seconds} s of fuzzing found nothing")


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", action="store_true", help="every test")
    parser.add_argument("--machines", nargs="+", choices=BACK_ENDS)
    parser.add_argument(
        "--fuzz", type=int, metavar="SECONDS", help="fuzz NEON's jacobi_batch instead"
    )
    chosen = parser.parse_args(arguments)
    if chosen.fuzz:
        fuzz(chosen.fuzz)
        return 0
    names: list[str] = chosen.machines or (list(BACK_ENDS) if chosen.all else [AARCH64.name])
    if not (chosen.all or chosen.machines):
        print("arm-tests: SKIPPED Armv7, the rings' lanes and other code, which --all runs")
    failures: list[str] = []
    for name in names:
        # Armv7 as it comes, where the library looks for NEON at run time.
        machine = replace(BY_NAME[name], environment={})
        wanted: list[str] = [*MODULES, *[LANES] * (chosen.all and machine == AARCH64)]
        targets, filters = (["--tests"], []) if chosen.all else (["--lib"], wanted)
        passed: tests.Passed = tests.emulated(machine, targets, filters)
        found: list[str] = list(passed.shortfalls(f'backend="{BACK_ENDS[name]}"', wanted))
        print(f"arm-tests: {name}: {len(passed.names)} tests pass", *found, sep="\n  ", flush=True)
        failures += found
    return int(bool(failures))
