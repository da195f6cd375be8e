"""Compiles and links: Rust through `firmware/cross`, the C library through `capi/build`, and C."""

import hashlib
import json
import os
import shutil
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path

from . import elf
from .machines import Machine
from .tools import CHECKS, ROOT, TARGET, Word, locked, output, scratch

IMAGES: Path = CHECKS / "images/Cargo.toml"
BOARD: Path = CHECKS / "board"
TEST_OPTIONS: list[str] = [
    "--all-features",
    '--config=profile.dev.package."*".opt-level=0',
    *(
        f"--config=profile.dev.package.{name}.opt-level=1"
        for name in ("chacha20", "crypto-bigint", "num-bigint", "subtle")
    ),
]
"""For the library's tests. Of the dependencies, only the arithmetic repays optimising."""


def cargo_folder(machine: Machine) -> Path:
    """All builds for a target share it. Cargo keeps those with other flags or profiles apart."""
    return TARGET / "cargo" / machine.target


def cargo(
    machine: Machine,
    command: str,
    *arguments: Word,
    manifest: Path = IMAGES,
    flags: str = "",
    environment: Mapping[str, str] | None = None,
) -> str:
    """Runs cargo in the manifest's folder, and returns what it prints.

    `flags` join the RUSTFLAGS of the caller and of the machine.
    """
    sources: list[str] = [each.get("RUSTFLAGS", "") for each in (os.environ, machine.environment)]
    added: dict[str, str] = machine.environment | dict(environment or {})
    # Even an empty RUSTFLAGS would override those of a crate's .cargo/config.toml.
    if joined := " ".join(" ".join([*sources, flags]).split()):
        added["RUSTFLAGS"] = joined
    line: list[Word] = [ROOT / "firmware/cross", machine.target, command, "--quiet"]
    line += ["--manifest-path", manifest, "--target-dir", cargo_folder(machine), *arguments]
    return output(*line, environment=added, folder=manifest.parent)


def artifact(
    machine: Machine,
    command: str,
    *arguments: Word,
    manifest: Path = IMAGES,
    flags: str = "",
    environment: Mapping[str, str] | None = None,
) -> Path:
    """Runs `cargo`, and returns the program that it built, or else the library.

    The result is a copy in a folder of its own, which only the same build overwrites.
    """
    recipe: str = repr((machine, command, arguments, manifest, flags, environment))
    folder: Path = scratch("built", machine.name, hashlib.sha256(recipe.encode()).hexdigest()[:8])
    options: list[Word] = ["--message-format=json-render-diagnostics", *arguments]
    with locked(cargo_folder(machine)):
        text: str = cargo(
            machine, command, *options, manifest=manifest, flags=flags, environment=environment
        )
        messages = [json.loads(line) for line in text.splitlines() if line.startswith("{")]
        made = [each for each in messages if each["reason"] == "compiler-artifact"]
        programs: list[str] = [each["executable"] for each in made if each["executable"]]
        archives = [file for each in made for file in each["filenames"] if file.endswith(".a")]
        # A dependency may finish last, but only what was asked for is moved out of `deps`.
        files: list[str] = [file for each in made for file in each["filenames"]]
        libraries = [file for file in files if file.endswith(".rlib") and "/deps/" not in file]
        built = Path([*made[-1]["filenames"][:1], *libraries, *archives, *programs][-1])
        (folder / built.name).unlink(missing_ok=True)
        return Path(shutil.copy2(built, folder))


def opt_level(level: str) -> str:
    """A profile's setting."""
    return f"opt-level={level if level.isdigit() else json.dumps(level)}"


def crate(
    machine: Machine,
    package: str,
    level: str = "s",
    *,
    features: str = "",
    binary: str = "",
    profile: Iterable[str] = (),
    rustc: Iterable[str] = (),
    flags: str = "",
    environment: Mapping[str, str] | None = None,
) -> Path:
    """Builds a member of `checks/images`: the `binary` of that name, or else its library.

    `profile` has settings of the release profile, such as `lto=true`. `rustc` has options for this
    crate alone. Prefer them to `flags`, with which the dependencies are compiled once more. For a
    chip, a binary is linked with the board's script.
    """
    arguments: list[Word] = ["--release", "--package", package, "--features", features]
    arguments += ["--bin", binary] if binary else ["--lib"]
    arguments += [f"--config=profile.release.{each}" for each in (opt_level(level), *profile)]
    arguments += ["--", *rustc]
    if binary and machine.is_chip:
        arguments += [f"-Clink-arg={each}" for each in memory(machine)]
    return artifact(machine, "rustc", *arguments, flags=flags, environment=environment)


def c_library(machine: Machine, level: str, widths: Sequence[int]) -> Path:
    """The archive that `capi/build` makes. Its `residuosity_widths.h` lies beside it."""
    shared: Path = TARGET / "capi" / machine.target
    folder: Path = scratch("capi", machine.name, "-".join([level, *map(str, widths)]))
    added: dict[str, str] = {"OPT_LEVEL": level, "CARGO_TARGET_DIR": str(shared)}
    command: list[Word] = [ROOT / "capi/build", machine.target, *map(str, widths)]
    with locked(shared):
        built = Path(output(*command, environment=machine.environment | added).strip())
        # A linker may be reading the old copies.
        for file in (built, built.with_name("residuosity_widths.h")):
            Path(shutil.copy(file, folder / "new")).replace(folder / file.name)
    return folder / built.name


def memory(machine: Machine) -> list[str]:
    """A linker's options for the board's script, and for a chip's addresses."""
    addresses: dict[str, int] = {
        "boot": machine.flash if machine.boot is None else machine.boot,
        "flash": machine.flash,
        "ram": machine.ram,
        "stack_top": machine.ram + machine.ram_bytes,
        "unit": machine.unit,
    }
    symbols: list[str] = [f"--defsym={name}={address}" for name, address in addresses.items()]
    return [*symbols, f"-T{BOARD / 'board.ld'}"]


@cache
def rust_lld() -> Path:
    return Path(output("rustc", "--print", "target-libdir").strip()).parent / "bin/rust-lld"


def lld(path: Path, *arguments: Word) -> elf.Elf:
    """Links with Rust's linker. With `memory` among the arguments, the program runs on the board."""
    output(rust_lld(), "-flavor", "gnu", "--threads=1", "--gc-sections", *arguments, "-o", path)
    return elf.read(path)


def cc(machine: Machine, path: Path, *arguments: Word, start_up: bool = True) -> elf.Elf:
    """Compiles and links C at -O2, unless the arguments say otherwise.

    A chip gets the board's script, no C library and, with `start_up`, the code that calls `main`.
    """
    command: list[Word] = [
        *machine.cc.split(),
        "-O2",
        f"-I{BOARD}",
        "-Wl,--gc-sections,-z,noexecstack",
    ]
    if machine.is_chip:
        command += ["-ffreestanding", "-nostdlib", "-Wl,--no-warn-rwx-segments"]
        command += [each if each.startswith("-T") else f"-Wl,{each}" for each in memory(machine)]
        command += [BOARD / f"{machine.board}.s"] * start_up
    output(*command, *arguments, "-o", path)
    return elf.read(path)


def debian(machine: Machine, *packages: str) -> Path:
    """The folder into which Debian's packages for a Linux machine are unpacked."""
    return Path(output(ROOT / "firmware/unpack", machine.debian, *packages).strip())


def unit_tests(machine: Machine) -> Path:
    """The program with the library's unit tests, for a Linux machine."""
    arguments: list[str] = ["--lib", "--no-run", *TEST_OPTIONS]
    return artifact(machine, "test", *arguments, manifest=ROOT / "Cargo.toml")
