"""Calls each C function on the host and on chips: answers, leftovers, branches, addresses, stack.

The host runs the calls under Valgrind, and a chip compares their traces under QEMU.
"""

import argparse
from collections.abc import Iterator

import catalogue
from runner.machines import M4

from ._c import budgets, header, library
from ._c.calls import Run
from ._c.library import Library, passes

Sweep = list[tuple[Library, int, int | None]]
"""Libraries, the widths at which they are called, and `Run.groups`."""

USUAL: Sweep = [
    (library.HOST, 256, 2),
    (library.HOST, 2048, 1),
    (library.M4_NARROW, 256, 1),
    (library.M4_WIDE, 2048, 1),
    (library.M0_NARROW, 256, 1),
    (library.RV32_BOTH, 256, 1),
]
WIDER: Sweep = [
    *USUAL,
    (library.HOST, 576, 1),
    (library.M4_NARROW, 256, 2),
    *(
        (each, bits, 1)
        for each in library.WIDER
        for bits in each.widths
        if each not in library.USUAL and bits < 1024
    ),
]
DENSE: Sweep = [
    (each, bits, None)
    for each in library.DENSE
    for bits in each.widths
    if bits < 1024 or not each.machine.is_chip or each.machine == M4
]


def unentered() -> Iterator[str]:
    """A function needs an entry in which it succeeds."""
    entries = catalogue.c_entries()
    if missing := header.without_entry(entries):
        yield f"checks/catalogue has no entry for {', '.join(missing)}"
    if "rsd_jacobi" not in header.without_entry(e for e in entries if e.name != "jacobi"):
        yield "control not caught: rsd_jacobi is not missed without its entry"


def failures(run: Run) -> Iterator[str]:
    yield from run.leftovers()
    if not run.library.machine.is_chip:
        yield from run.valgrind()
    if (run.library.machine, run.library.level) == (M4, "s"):
        yield from budgets.stack_misses(run.bits, run.stacks, is_whole=not run.only)


def main(arguments: list[str]) -> int:
    machines: list[str] = sorted({each.machine.name for each, _, _ in USUAL})
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", action="store_true", help="more opt-levels and widths")
    parser.add_argument("--dense", action="store_true", help="every group of cases too (hours)")
    parser.add_argument("--machines", nargs="+", choices=machines, default=machines)
    parser.add_argument("--levels", nargs="+", choices=("3", "s", "z"), default="3sz")
    parser.add_argument("--bits", nargs="+", type=int, help="the widths to call")
    parser.add_argument("--only", default="", help="a pattern in an area.name or a C function")
    parser.add_argument("--stack", action="store_true", help="print the peak of each function")
    options = parser.parse_args(arguments)

    sweep: Sweep = DENSE if options.dense else WIDER if options.all else USUAL
    if not options.dense:
        print("c-calls: SKIPPED some libraries and groups of cases; see --all and --dense")
    verdicts: list[bool] = [] if options.only else [passes("C entries", unentered())]
    runs = (
        Run(each, bits, options.only, groups)
        for each, bits, groups in sweep
        if each.machine.name in options.machines and each.level in options.levels
        if bits in (options.bits or [bits])
    )
    made: int = 0
    for run in (run for run in runs if run.watched):
        title: str = f"{run.library}: {len(run.watched)} calls at {run.bits} bits"
        verdicts.append(passes(title, failures(run)))
        made += len(run.watched)
        if options.stack:
            print(*(f"  {name}: {peak:,}" for name, peak in sorted(run.stacks.items())), sep="\n")
    if not made:
        parser.error("no call is chosen")
    return int(not all(verdicts))
