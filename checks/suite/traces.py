"""Runs the catalogue on chips: known answers, constant-time traces, panic paths and budgets.

By default Cortex-M0 has the whole catalogue at opt-levels s and z, and the other cores have each entry
at one, and all that a budget names. With --all, --machines, --levels or --only, every build has all
that is chosen, and the measurements are printed.
"""

import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import catalogue
from catalogue.entry import Call, Entry
from runner import build, machines, options
from runner.image import Image as Build
from runner.machines import M0, M3, M4, M4_PORTABLE, M23, M33_DSP, RV32
from runner.tools import ROOT

from . import _shares as shares
from ._shares import KEYS, MAKING_A_KEY, ROOTS, SYMBOLS, WHOLE
from ._traces import budgets, report
from ._traces.checks import Outcome, check

LEVELS = ("s", "3", "z")
KERNELS = r"\.(jacobi|kronecker|mul_mod|pow_mod)$"
WIPING = r"_(drop|zeroize)$"
IN_CI = {
    Build(M4, "s"): SYMBOLS,
    Build(M4, "3"): ROOTS,
    Build(M4, "z"): KEYS,
    # Thumb-1 is where compilers most often add a branch or a helper.
    Build(M0, "s"): WHOLE,
    Build(M0, "3"): KERNELS,
    Build(M0, "z"): WHOLE,
    Build(RV32, "3"): WHOLE,
    Build(M4, "s", zeroize=True): SYMBOLS,
    Build(M4, "3", zeroize=True): WIPING,
    Build(M0, "s", zeroize=True): f"{KEYS}|{ROOTS}|{WIPING}",
}
"""A build with `zeroize` comes after the one without, since their stacks are compared."""
OTHER_CORES = {
    Build(core, "s", zeroize): r"^(jacobi|modular)\."
    for core in (M3, M4_PORTABLE, M23, M33_DSP)
    for zeroize in (False, True)
}
"""What --all has beside the default cores."""
NARROW = {
    f"{name}.256" for name in ("jacobi", "cubic_symbol", "quartic_symbol", "solovay_strassen")
}
NARROW |= {"sqrt.256", "cbrt.256"}
"""What it adds to each build of those cores. At opt-level s it adds the deepest calls too."""


def plan(this: Build, entries: list[Entry], named: set[str]) -> list[Call]:
    """Every entry at its narrowest turn, and the operations that are `named`.

    Cortex-M4 at opt-level s also takes the other turns.
    """
    turns = range(len(catalogue.TURNS) if (this.core, this.level) == (M4, "s") else 1)
    takes_slowest = this.core == M4 or (this.core, this.level) == (M0, "s")

    def affords(entry: Entry, bits: int) -> bool:
        fixed = 40e6 if this.core == M4 else 15e6
        return this.affords(entry, bits, fixed if bits in entry.widths else 5e6) or (
            bits == catalogue.TURNS[0] and (entry.powers < 16 or takes_slowest)
        )

    calls = catalogue.calls(entries, turns, affords)
    for operation in sorted(named - {call.operation for call in calls}):
        name, bits = operation.split(".")
        # A misspelt name is an error here.
        entry = catalogue.ENTRIES[name]
        if is_present(this, entry):
            calls += entry.calls(int(bits))
    return calls


def is_present(this: Build, entry: Entry) -> bool:
    return entry.is_constant_time if this.zeroize else not entry.zeroize


def run(this: Build, entries: list[Entry], named: set[str], sized: set[str] | None) -> Outcome:
    """With no set of `sized` operations, it measures the flash of all."""
    present = [each for each in entries if is_present(this, each)]
    calls = plan(this, present, named)
    sized = {call.operation for call in calls} if sized is None else sized
    outcome = check(this, present, calls, sized)
    outcome.failures.extend(budgets.misses(this, outcome.footprints))
    return outcome


def untraced(outcomes: dict[Build, Outcome]) -> list[str]:
    """The constant-time entries that no build for Cortex-M4 has called, or none for M0."""
    found: list[str] = []
    for core, skip in ((M4, ""), (M0, MAKING_A_KEY)):
        ran = (each.footprints for this, each in outcomes.items() if this.core == core)
        names = {operation.split(".")[0] for footprints in ran for operation in footprints}
        owed = (each.name for each in shares.entries(WHOLE, skip) if each.is_constant_time)
        found += [f"{name} on {core.name}" for name in owed if name not in names]
    return found


def refuses_a_core_with_no_multiplier() -> bool:
    try:
        build.cargo(RV32, "check", manifest=ROOT / "Cargo.toml", flags="-Ctarget-feature=-m")
    except RuntimeError as error:
        return "residuosity_leaky_multiply" in str(error)
    return False


def main(arguments: list[str]) -> int:
    parser = options.parser(__doc__)
    parser.add_argument("--levels", nargs="+", choices=LEVELS, help="opt-levels")
    parser.add_argument(
        "--zeroize", nargs="*", choices=LEVELS, default=["s"], help="opt-levels to run with it too"
    )
    parser.add_argument("--write-docs", action="store_true", help="rewrite the manual's tables")
    chosen = parser.parse_args(arguments)
    is_narrowed = bool(chosen.machines or chosen.levels or chosen.only or chosen.skip)
    if chosen.write_docs and is_narrowed:
        parser.error("--write-docs needs the default cores, levels and entries")
    cores = [machines.BY_NAME[name] for name in chosen.machines or ()] or report.DEFAULT
    if not all(core.is_chip and core.word == 4 for core in cores):
        parser.error("only the 32-bit chips are traced")

    tabled = {Build(RV32, level): KERNELS for level in "sz"}
    parts = tabled | IN_CI if chosen.write_docs else IN_CI
    if chosen.all or is_narrowed:
        levels = chosen.levels or LEVELS
        builds = [Build(core, level) for core in cores for level in levels]
        builds += [replace(each, zeroize=True) for each in builds if each.level in chosen.zeroize]
        parts = dict.fromkeys(builds, chosen.only)
        if not is_narrowed:
            parts |= {each: IN_CI[each] for each in IN_CI if each not in parts} | OTHER_CORES
    else:
        print(
            "traces: SKIPPED most entries on M4 at two opt-levels, on M0 at 3, and with zeroize;"
            " RV32 at s and z or with no multiplier, and other cores, which --all runs"
        )
    is_reported = chosen.all or is_narrowed

    def outcome_of(this: Build) -> Outcome:
        entries = shares.entries(parts[this], chosen.skip)
        named = budgets.operations(this)
        sized = set(budgets.M4_FLASH_AT_S) if (this.core, this.level) == (M4, "s") else set()
        if (is_reported or chosen.write_docs) and this.core in report.DEFAULT:
            named, sized = named | report.operations(this), report.SIZED
        if chosen.all and this.core in report.DEFAULT and parts[this] == WHOLE:
            named = named | NARROW | (set(budgets.M4_STACK) if this.level == "s" else set())
        if is_narrowed:
            named = {each for each in named if catalogue.ENTRIES[each.split(".")[0]] in entries}
        return run(this, entries, named, None if chosen.only else sized)

    outcomes: dict[Build, Outcome] = {}
    with ThreadPoolExecutor(2) as pool:
        for this, outcome in zip(parts, pool.map(outcome_of, parts)):
            outcomes[this] = outcome
            if this.zeroize:
                plain = outcomes[replace(this, zeroize=False)].footprints
                outcome.failures.extend(budgets.overgrown(plain, outcome.footprints))
            verdict = f"{len(outcome.failures)} FAILED" if outcome.failures else "ok"
            lines = [f"{this}: {outcome.calls} calls, {verdict}", *outcome.failures]
            print("\n  ".join(line.replace("\n", "\n    ") for line in lines), file=sys.stderr)

    for level in (chosen.levels or LEVELS) if is_reported else ():
        print(
            report.everything(
                {this: each for this, each in outcomes.items() if this.level == level}
            )
        )
    if chosen.write_docs:
        report.write_page(outcomes)
    if missed := [] if is_narrowed else untraced(outcomes):
        print(f"no build has traced {', '.join(missed)}", file=sys.stderr)
        return 1
    is_refused = is_narrowed or not chosen.all or refuses_a_core_with_no_multiplier()
    if not is_refused:
        print("a core with no multiplier is not refused with the reason", file=sys.stderr)
    return int(not is_refused or any(outcome.failures for outcome in outcomes.values()))
