"""The builds of the C library that the checks share, and programs linked with them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from runner import build, tools
from runner.elf import Elf
from runner.machines import M0, M4, RV32, X86_64, Machine
from runner.tools import Word

from .header import HEADER

HERE: Path = Path(__file__).resolve().parent
STRICT: list[str] = ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Werror"]


@dataclass(frozen=True)
class Library:
    """What `capi/build` makes. It is compiled when a check first needs it, and kept for the next."""

    machine: Machine
    level: str
    widths: tuple[int, ...]

    def __str__(self) -> str:
        widths: str = ", ".join(map(str, self.widths))
        return f"C on {self.machine.name} at opt-level {self.level}, widths {widths}"

    @property
    def archive(self) -> Path:
        return _built(self)

    def scratch(self, name: str) -> Path:
        own: str = "-".join(map(str, (self.machine.name, self.level, *self.widths)))
        return tools.scratch("c", own, name)

    def link(self, path: Path, *arguments: Word) -> Elf:
        """A `program` with this library."""
        return program(self.machine, path, *arguments, self.archive)

    def alone(self, *names: str) -> Elf:
        return alone(self.machine, self.archive, *names)


@cache
def _stand_ins(machine: Machine) -> Path:
    path: Path = tools.scratch("c", "stand-ins") / f"{machine.name}.o"
    command: list[Word] = [*machine.cc.split(), "-O2", "-ffreestanding", "-c", HERE / "stand_ins.c"]
    with tools.locked(path.parent):
        # Another check may be linking the old file.
        tools.output(
            *command, "-ffunction-sections", "-fdata-sections", "-o", path.with_name("new")
        )
        return path.with_name("new").replace(path)


def alone(machine: Machine, archive: Path, *names: str) -> Elf:
    """These functions of an archive, and all that they can reach."""
    roots: list[str] = [f"-Wl,-e,{names[0]}", *(f"-Wl,--require-defined={name}" for name in names)]
    inputs: list[Word] = ["-nostartfiles", archive, _stand_ins(machine), "-lgcc"]
    with TemporaryDirectory() as folder:
        return build.cc(machine, Path(folder, "alone.elf"), *roots, *inputs, start_up=False)


@cache
def _built(library: Library) -> Path:
    return build.c_library(library.machine, library.level, library.widths)


def program(machine: Machine, path: Path, *arguments: Word) -> Elf:
    """A program with the functions of support.h."""
    support: list[Word] = [
        f"-I{HEADER.parent}",
        f"-I{HERE}",
        HERE / "support.c",
        HERE / "observe.S",
    ]
    return build.cc(machine, path, *support, *arguments, "-lgcc")


def passes(title: object, failures: Iterable[str]) -> bool:
    """Prints the verdict on a part of a check."""
    found: list[str] = list(dict.fromkeys(failures))
    shown: list[str] = [line if len(line) < 1500 else line[:1500] + "..." for line in found]
    print(f"{title}: {'FAILED' if found else 'ok'}", *shown, sep="\n  ", flush=True)
    return not found


# The narrowest width, one that fills no block of a kernel, and one with vector paths and RSA keys.
HOST = Library(X86_64, "3", (256, 576, 2048))
M4_NARROW = Library(M4, "s", (256,))
M4_WIDE = Library(M4, "s", (2048,))
M0_NARROW = Library(M0, "s", (256,))
# With one width the optimiser knows every length, which would hide panic paths.
RV32_BOTH = Library(RV32, "s", (256, 2048))
M4_FAST = Library(M4, "3", (256, 2048))

USUAL: tuple[Library, ...] = (HOST, M4_NARROW, M4_WIDE, M0_NARROW, RV32_BOTH)
"""Compiling is most of the checks' time, so CI calls and links only these."""
WIDER: tuple[Library, ...] = (
    *USUAL,
    M4_FAST,
    replace(M4_FAST, level="z"),
    Library(M0, "s", (256, 384)),
    replace(M0_NARROW, level="3"),
    replace(M0_NARROW, level="z"),
)
DENSE: tuple[Library, ...] = tuple(
    dict.fromkeys(replace(each, level=level) for each in WIDER for level in ("3", "s", "z"))
)
