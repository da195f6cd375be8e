"""Holds the C library to its budgets of cycles, instructions and flash on Cortex-M4, M0+ and RV32.

Each call is in a library of just its width, and its answer is checked. The budgets are in
_c/budgets.py, and those of the jobs in _c/steps.py.
"""

import argparse
import re
from collections.abc import Iterator
from dataclasses import replace

from catalogue import ENTRIES
from runner.elf import demangle
from runner.machines import M0, M4, RV32, Machine

from ._c import average_key, budgets, costs, manual, steps, trials
from ._c.budgets import Cycles, Flash
from ._c.library import passes


def title(row: Cycles) -> str:
    return f"{trials.in_c(ENTRIES[row.entry]).name}{row.remark}, {row.bits} bits"


def judged(machine: Machine, what: str, used: int, unit: str, most: int | None) -> Iterator[str]:
    """Prints a figure, and yields it too if it is over its budget."""
    line: str = f"{machine.name}: {what}: {used:,} {unit}" + (f", of {most:,}" if most else "")
    print(line, flush=True)
    if most and used > most:
        yield f"over budget: {line}"


def cycle_misses(machine: Machine, row: Cycles, *, profile: bool = False) -> Iterator[str]:
    cost = costs.cycles_of(machine, row, profile=profile)
    if not cost:
        lack: str = f"there is no {average_key.CANDIDATES}"
        print(f"{machine.name}: {title(row)}: SKIPPED, and its budget is not held: {lack}")
        return
    yield from judged(machine, title(row), cost.cycles, "cycles", row.most.get(machine))
    for symbol, spent in cost.functions.most_common():
        if 200 * spent >= cost.cycles:
            print(f"{spent:>16,}  {demangle(symbol)}")


def flash_misses(machine: Machine, row: Flash) -> Iterator[str]:
    used: int = costs.flash_of(machine, row.bits, *row.functions, *row.beside)
    used -= costs.flash_of(machine, row.bits, *row.beside)
    what: str = " beside ".join(" ".join(each) for each in (row.functions, row.beside) if each)
    what += f", {row.bits} bits"
    return judged(machine, what, used, "bytes of flash", row.most[machine])


def controls() -> Iterator[str]:
    """A power, held to the budgets of a Jacobi symbol."""
    print("The controls, which must be over their budgets:")
    if not list(cycle_misses(M4, replace(budgets.CYCLES[0], entry="pow_mod"))):
        yield "control not caught: too many cycles"
    if not list(flash_misses(M4, replace(budgets.FLASH[0], functions=("rsd_pow_mod",)))):
        yield "control not caught: too much flash"


def misses(machine: Machine, only: str, *, every_row: bool, profile: bool) -> Iterator[str]:
    for row in budgets.CYCLES if machine != RV32 else ():
        if (every_row or machine in row.most) and re.search(only, title(row)):
            yield from cycle_misses(machine, row, profile=profile)
    for (its_machine, bits), most in budgets.EULER_INSTRUCTIONS.items():
        what: str = f"rsd_euler_criterion, {bits} bits"
        if its_machine == machine and re.search(only, what):
            used: int = costs.instructions_of(machine, "euler_criterion", bits)
            yield from judged(machine, what, used, "instructions", most)
    for flash in budgets.FLASH:
        names = (f"{name}, {flash.bits} bits" for name in flash.functions)
        if machine in flash.most and any(re.search(only, name) for name in names):
            yield from flash_misses(machine, flash)
    if machine == M4 and re.search(only, "steps"):
        timings: list[steps.Timing] = steps.measure(M4)
        print(manual.job_table(timings, []), end="")
        yield from steps.misses(timings)


def main(arguments: list[str]) -> int:
    machines: dict[str, Machine] = {machine.name: machine for machine in (M4, M0, RV32)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", action="store_true", help="also the calls that have no budget")
    parser.add_argument("--machines", nargs="+", choices=machines, default=list(machines))
    parser.add_argument("--only", default="", help="a pattern in 'rsd_NAME, N bits', or 'steps'")
    parser.add_argument("--profile", action="store_true", help="show the cycles by function")
    parser.add_argument(
        "--write-docs", action="store_true", help="only rewrite the manual's tables"
    )
    options = parser.parse_args(arguments)
    if options.write_docs:
        if not average_key.CANDIDATES.exists():
            parser.error(f"the tables need {average_key.CANDIDATES}")
        manual.write(options.only)
        return 0
    names: list[str] = [*map(title, budgets.CYCLES), "steps"]
    names += [f"{name}, {row.bits} bits" for row in budgets.FLASH for name in row.functions]
    if not any(re.search(options.only, name) for name in names):
        parser.error(f"'{options.only}' is in the name of no call")

    if not (options.all or options.only):
        print("c-costs: SKIPPED the calls that have no budget, which --all measures")
    found: list[str] = []
    for name in options.machines:
        every_row: bool = options.all or bool(options.only)
        found += misses(machines[name], options.only, every_row=every_row, profile=options.profile)
    if not options.only:
        found += controls()
    return int(not passes("C budgets", found))
