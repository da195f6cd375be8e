"""Installs the C library, links outside projects with it, and runs the manual's C commands."""

import argparse
import re
import shutil
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from runner import build, elf, listing, qemu
from runner.machines import M4, M4F, X86_64, Machine
from runner.tools import ROOT, TARGET, Word, locked, output, scratch

from ._c import header
from ._c.library import HERE, HOST, M4_NARROW, Library, passes

OUTSIDE: Path = HERE / "outside"
BOARD: Path = header.CAPI / "example/cortex-m4"
WASM: Machine = replace(X86_64, name="wasm32", target="wasm32-unknown-unknown")


def in_build_folder(machine: Machine, *command: Word, folder: Path = ROOT) -> str:
    """Runs a user's command where `build.c_library` builds, so that nothing is compiled twice."""
    shared: Path = TARGET / "capi" / machine.target
    with locked(shared):
        return output(*command, environment={"CARGO_TARGET_DIR": str(shared)}, folder=folder)


def install(built: Library, prefix: Path, checkout: Path = ROOT) -> Iterator[str]:
    command: list[Word] = [checkout / "capi/install", prefix, built.machine.target]
    in_build_folder(built.machine, *command, *map(str, built.widths))
    names: set[str] = listing.exported(built.machine, prefix / "lib/libresiduosity_capi.a")
    if foreign := names ^ set(header.functions()):
        yield f"the names in {prefix} are not the header's: {sorted(foreign)}"


def runs(program: Path, machine: Machine = X86_64) -> Iterator[str]:
    if status := qemu.run(machine, program).status:
        yield f"{program} exits with {status}"


def faults_of_module(module: Path) -> Iterator[str]:
    """A shared object must hold only what it calls, and export only its own name."""
    if output("nm", "--dynamic", "--defined-only", "-j", module).split() != ["module_power"]:
        yield f"{module} exports our names"
    if "rsd_jacobi" in elf.read(module).symbols:
        yield f"{module} holds functions that it does not call"
    loader: Path = module.with_name("loader")
    output("gcc", OUTSIDE / "loader.c", module, f"-Wl,-rpath,{module.parent}", "-o", loader)
    yield from runs(loader)


def with_pkg_config(work: Path) -> Iterator[str]:
    def ask(*question: str) -> list[str]:
        found: dict[str, str] = {"PKG_CONFIG_PATH": str(work / "host/lib/pkgconfig")}
        return output("pkg-config", *question, "residuosity", environment=found).split()

    if ask("--modversion") != [header.crate_version()]:
        yield "pkg-config has another version than the crate"
    flags: list[str] = ask("--cflags", "--libs")
    neighbour: Path = work / "neighbour.a"
    output(
        "rustc",
        "--edition=2024",
        "--crate-type=staticlib",
        OUTSIDE / "neighbour.rs",
        "-o",
        neighbour,
    )
    programs: dict[str, list[Word]] = {
        "plain": [*flags],
        "ours-first": ["-DNEIGHBOUR", *flags, neighbour],
        "ours-last": ["-DNEIGHBOUR", neighbour, *flags],
    }
    for name, arguments in programs.items():
        output("gcc", OUTSIDE / "main.c", *arguments, "-o", work / name)
        yield from runs(work / name)

    shared: list[Word] = ["gcc", "-shared", "-fPIC", "-Wl,-z,defs", OUTSIDE / "module.c"]
    output(*shared, *flags, "-o", work / "libmodule.so")
    yield from faults_of_module(work / "libmodule.so")
    output(*shared, *(each for each in flags if "-Wl" not in each), "-o", work / "libcontrol.so")
    if len(list(faults_of_module(work / "libcontrol.so"))) != 2:
        yield "control not caught: a shared object linked without the package's options"


def with_cmake(work: Path) -> Iterator[str]:
    def built(name: str, **settings: Word) -> Path:
        folder: Path = work / f"build-{name}"
        options = (f"-D{key}={value}" for key, value in settings.items())
        output("cmake", "-S", OUTSIDE, "-B", folder, f"-DCMAKE_PREFIX_PATH={work / name}", *options)
        output("cmake", "--build", folder)
        return folder

    host: Path = built("host")
    yield from runs(host / "outside")
    yield from faults_of_module(host / "libmodule.so")
    chip: Path = built(
        "m4",
        CMAKE_SYSTEM_NAME="Generic",
        CMAKE_C_COMPILER=M4.tool("gcc"),
        CMAKE_TRY_COMPILE_TARGET_TYPE="STATIC_LIBRARY",
        CMAKE_C_FLAGS=M4.cflags,
        STARTUP=BOARD / "startup.c",
        CMAKE_EXE_LINKER_FLAGS="-nostartfiles --specs=nano.specs --specs=rdimon.specs"
        f" -Wl,--gc-sections,-z,noexecstack -T {BOARD / 'image.ld'}",
    )
    yield from runs(chip / "outside", M4)


def manual(machine: Machine, work: Path, checkout: Path = ROOT) -> Iterator[str]:
    """The commands as they are printed, or for hard float, where the start-up leaves the FPU off."""
    text: str = "".join(page.read_text() for page in sorted((ROOT / "docs").rglob("*.md")))
    found: list[str] = re.findall(r"(?ms)^library=\$\(capi/build .*?^qemu-system-arm .*?$", text)
    if len(found) != 1 or M4.target not in found[0] or M4.cflags not in found[0]:
        yield "the manual's commands for Cortex-M4 were not found"
        return
    commands: str = found[0].replace(M4.target, machine.target).replace(M4.cflags, machine.cflags)
    commands = commands.replace("capi/target/", f"{work}/")
    if not in_build_folder(machine, "timeout", "900", "bash", "-ec", commands, folder=checkout):
        yield f"these print nothing: {commands}"


def from_a_copy(work: Path) -> Iterator[str]:
    """Nothing else writes into a copy of the checkout, so it shows that a build does not."""
    copy: Path = work / "checkout"
    listed = output("git", "ls-files", "-z", "-co", "--exclude-standard", folder=ROOT).split("\0")
    for name in (name for name in listed if (ROOT / name).is_file()):
        (copy / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(ROOT / name, copy / name, follow_symlinks=False)

    def stamps() -> dict[Path, int]:
        return {path: path.lstat().st_mtime_ns for path in copy.rglob("*")}

    before: dict[Path, int] = stamps()
    yield from install(replace(M4_NARROW, machine=M4F), work / "m4f", copy)
    yield from manual(M4F, work, copy)
    if changed := {path for path, _ in before.items() ^ stamps().items()}:
        yield f"a build wrote into the checkout: {sorted(map(str, changed))}"


def refuses_width() -> Iterator[str]:
    try:
        in_build_folder(X86_64, header.CAPI / "build", "host", "256", "500")
        yield "the width 500 was accepted"
    except RuntimeError as error:
        if not re.search(r"'500'.*384 512 576", str(error)):
            yield f"an unknown width got: {error}"


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", action="store_true", help="also hard float and WebAssembly")
    options = parser.parse_args(arguments)
    shutil.rmtree(scratch("c", "packaging"))
    work: Path = scratch("c", "packaging")
    parts: dict[str, Iterator[str]] = {
        "capi/build refuses an unknown width": refuses_width(),
        "capi/install for the host": install(HOST, work / "host"),
        "capi/install for Cortex-M4": install(M4_NARROW, work / "m4"),
        "pkg-config, a shared object and a second Rust library": with_pkg_config(work),
        "CMake": with_cmake(work),
        "The manual's commands": manual(M4, work),
    }
    if options.all:
        parts["The same with hard float and the FPU off, from a copy"] = from_a_copy(work)
    verdicts: list[bool] = [passes(title, failures) for title, failures in parts.items()]
    if options.all:
        build.c_library(WASM, "3", (256,))
        print("capi/build for WebAssembly: ok")
    else:
        print("c-packaging: SKIPPED hard float, from a copy, and WebAssembly, which --all builds")
    return int(not all(verdicts))
