"""Links C functions alone: no helper or panic path in constant time, no state, no unused code."""

import argparse
import re
from collections.abc import Iterator
from pathlib import Path

import catalogue
from runner import helpers, listing
from runner.elf import Elf
from runner.tools import output, scratch

from ._c import header, library, trials
from ._c.library import HERE, Library, passes

MODULES: dict[str, str] = {
    "modular": r"11residuosity7modular|5umaal(?!8divsteps)",
    "ring": r"11residuosity4ring",
    "higher roots": r"10keep_least",
}
"""Patterns in the mangled names of their functions."""
RULES: dict[str, dict[str, bool]] = {
    r"rsd_jacobi.*|rsd_kronecker": {"modular": False, "ring": False},
    r"rsd_(cubic|quartic)_symbol": {"ring": True, "modular": False},
    r"rsd_sqrt|rsd_prime_init": {"modular": True, "ring": False, "higher roots": False},
    r"rsd_cbrt|rsd_fourth_root": {"higher roots": True, "ring": False},
    r"rsd_(character|eisenstein|gaussian)_.*|rsd_self_test": {},
    r".*": {"ring": False},
}
"""The modules that a function must and must not link, by the first pattern that its name fits."""


def constant_time() -> list[str]:
    """A function with no entry counts too."""
    entries = catalogue.c_entries()
    others: set[str] = {trials.in_c(each).name for each in entries if not each.is_constant_time}
    return [name for name in header.functions() if name not in others]


def forbidden(built: Library, *names: str) -> set[str]:
    """On the host, helpers are left to Valgrind."""
    image: Elf = built.alone(*names)
    found: set[str] = set(helpers.linked(image)) if built.machine.is_chip else set()
    return found | image.functions & {"rsd_panic"}


def names_and_paths(built: Library) -> Iterator[str]:
    if foreign := listing.exported(built.machine, built.archive) ^ set(header.functions()):
        yield f"the archive's global names are not the header's: {sorted(foreign)}"
    if forbidden(built, *constant_time()):
        for name in constant_time():
            yield from (f"{name} links {each}" for each in sorted(forbidden(built, name)))
    for control in ("control_panics", *["control_divides"] * built.machine.is_chip):
        if not forbidden(built, control):
            yield f"control not caught: {control}"


def rust_panic_is_seen() -> Iterator[str]:
    """The control for Rust's side: a library with the same handler, and a path to it."""
    archive: Path = scratch("c", "panicking") / "control.a"
    options: list[str] = [
        "--edition=2024",
        "--crate-type=staticlib",
        "-O",
        "-Clto",
        "-Cpanic=abort",
    ]
    output("rustc", *options, HERE / "panicking.rs", "-o", archive)
    if "rsd_panic" not in library.alone(library.HOST.machine, archive, "control").functions:
        yield "control not caught: a panic path in Rust"


def modules(built: Library) -> Iterator[str]:
    """A function that is not called must cost nothing."""
    if not built.alone("control_has_state").statics:
        yield "control not caught: global state"
    for name in header.functions():
        image: Elf = built.alone(name)
        if image.statics:
            yield f"{name} has global state"
        # Functions with the same code share an address.
        if len({image.symbols[each] for each in image.functions & set(header.functions())}) != 1:
            yield f"{name} links another entry point"
        rule = next(rule for pattern, rule in RULES.items() if re.fullmatch(pattern, name))
        for module, is_wanted in rule.items():
            if any(re.search(MODULES[module], each) for each in image.functions) != is_wanted:
                yield f"{name} {'does not link' if is_wanted else 'links'} {module}"


def main(arguments: list[str]) -> int:
    machines: list[str] = sorted({each.machine.name for each in library.USUAL})
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", action="store_true", help="also opt-levels 3 and z on Cortex-M")
    parser.add_argument("--dense", action="store_true", help="each library at every opt-level")
    parser.add_argument("--machines", nargs="+", choices=machines, default=machines)
    options = parser.parse_args(arguments)

    swept: tuple[Library, ...] = library.WIDER if options.all else library.USUAL
    if options.dense:
        swept = library.DENSE
    else:
        wider: str = "--dense" if options.all else "--all"
        print(f"c-linking: SKIPPED some opt-levels, which {wider} links")
    chosen: list[Library] = [each for each in swept if each.machine.name in options.machines]
    count: str = f"{len(constant_time())} constant-time functions"
    verdicts: list[bool] = [passes(f"{each}: {count}", names_and_paths(each)) for each in chosen]
    if library.HOST in chosen:
        verdicts.append(passes("A panic in Rust is seen", rust_panic_is_seen()))
    if library.M4_WIDE in chosen:
        verdicts.append(passes(f"{library.M4_WIDE}: each alone", modules(library.M4_WIDE)))
    return int(not all(verdicts))
