"""Runs the library's tests on the x86-64 vector back end that `cargo test` does not use here.

On a CPU with IFMA that is AVX2. On any other it is the IFMA kernels over a portable model of the
instructions. docs/internals/vectors.md describes both.
"""

import argparse

from runner import tests
from runner.machines import host_has

OVER_THE_MODEL = (
    "batch::",
    "modular::vector::",
    "multiplier::",
    "trial::",
    "ring::descent::",
    "self_test::",
)


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", action="store_true", help="every test")
    parser.add_argument("--model", action="store_true", help="the model, even on a CPU with IFMA")
    chosen = parser.parse_args(arguments)
    if not host_has("avx512ifma"):
        print("vector-tests: SKIPPED the IFMA instructions, which this CPU lacks")
    filters: tuple[str, ...] = ()
    if chosen.model or not host_has("avx512ifma"):
        setting, wanted, targets, filters = "portable", "model", ["--lib"], OVER_THE_MODEL
    else:
        setting, wanted, targets = "off", "off", ["--test", "modular", "--test", "rsa"]
    if chosen.all:
        targets, filters = ["--tests"], ()
    else:
        print("vector-tests: SKIPPED the tests of the other areas, which --all runs")
    passed: tests.Passed = tests.native(f'residuosity_ifma="{setting}"', targets, filters)
    failures: list[str] = list(passed.shortfalls(f'ifma="{wanted}"', filters))
    print(f"vector-tests: ifma={wanted}: {len(passed.names)} tests pass", *failures, sep="\n  ")
    return int(bool(failures))
