"""Runs the C examples under sanitizers and on Cortex-M4, and the C programs of each release."""

import argparse
from collections.abc import Iterator
from pathlib import Path

from runner import qemu
from runner.machines import X86_64, Machine
from runner.tools import ROOT, Word, output, scratch

from ._c.header import CAPI, HEADER
from ._c.library import HERE, HOST, M4_FAST, M4_NARROW, M4_WIDE, STRICT, Library, passes

RELEASES: dict[str, int] = {"7e65720": 1, "9203309": 3, "1cd4c4c": 5}
"""Their commits, and how many C programs each has."""
LEAST_EXAMPLES: int = 4
SANITIZERS: list[str] = ["-g", "-O1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
BOARD: Path = CAPI / "example/cortex-m4"
ON_M4: list[Word] = ["-Os", "-nostartfiles", "--specs=nano.specs", "--specs=rdimon.specs"]
ON_M4 += ["-Wl,--gc-sections,-z,noexecstack", "-T", BOARD / "image.ld", BOARD / "startup.c"]
"""As users link it, with newlib and the example's own start-up."""


def failure(machine: Machine, source: Path, *arguments: Word) -> list[str]:
    """Builds a program and runs it. The list is empty if it succeeds."""
    program: Path = scratch("c", "programs") / f"{machine.name}.elf"
    output(*machine.cc.split(), source, *arguments, "-o", program)
    ended: qemu.Exit = qemu.run(machine, program)
    report: str = "\n".join([f"{source} exits with {ended.status}", *ended.lines[-10:]])
    return [report] if ended.status else []


def examples(narrow: Library, wide: Library, *options: Word) -> Iterator[str]:
    """An example that makes room for 256 bits gets the `narrow` library."""
    sources: list[Path] = sorted((CAPI / "example").glob("*.c"))
    if len(sources) < LEAST_EXAMPLES:
        yield f"there are only {len(sources)} examples"
    arguments: list[Word] = [*STRICT, f"-I{HEADER.parent}", *options]
    for source in sources:
        library: Library = narrow if "_SIZE_256" in source.read_text() else wide
        yield from failure(library.machine, source, *arguments, library.archive)
    if not failure(narrow.machine, HERE / "too_short.c", *arguments, narrow.archive):
        yield "control not caught: a program that misuses the library"


def released(commit: str) -> Iterator[str]:
    """With the header of the release too, so its sizes must still suffice."""
    folder: Path = scratch("c", "released", commit)
    output("git", "archive", "-o", folder / "capi.tar", commit, "capi", folder=ROOT)
    output("tar", "xf", "capi.tar", folder=folder)
    sources: list[Path] = sorted(folder.glob("capi/example/*.c"))
    # This one asks for the macros that come beside a library.
    outside: list[Path] = list(folder.glob("capi/checks/outside/main.c"))
    if len(sources + outside) != RELEASES[commit]:
        yield f"it has {len(sources + outside)} programs, and not {RELEASES[commit]}"
    for include in (folder / "capi/include", HEADER.parent):
        options: list[Word] = ["-std=c99", "-Wall", "-Wextra", "-Werror", f"-I{include}"]
        for source in sources:
            yield from failure(X86_64, source, *options, HOST.archive)
        for source in outside:
            yield from failure(X86_64, source, *options, f"-I{HOST.archive.parent}", HOST.archive)


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", action="store_true", help="Cortex-M4 at opt-level 3 too")
    on_m4: dict[str, tuple[Library, Library]] = {"s": (M4_NARROW, M4_WIDE)}
    if parser.parse_args(arguments).all:
        on_m4["3"] = (M4_FAST, M4_FAST)
    else:
        print("c-programs: SKIPPED Cortex-M4 at opt-level 3, which --all runs")
    verdicts: list[bool] = [
        passes("C examples under ASan and UBSan", examples(HOST, HOST, *SANITIZERS)),
        *(
            passes(f"C examples on Cortex-M4 at opt-level {level}", examples(*libraries, *ON_M4))
            for level, libraries in on_m4.items()
        ),
        *(passes(f"C programs of {commit}", released(commit)) for commit in RELEASES),
    ]
    return int(not all(verdicts))
