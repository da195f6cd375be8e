"""build.rs picks the right back end for odd flags, target files, wrappers and other systems."""

import os
import re
import subprocess
import tomllib
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from runner import build, elf, qemu
from runner.machines import M23, M33, X86_64, Machine
from runner.tools import ROOT, Word, output, scratch, write_if_changed

from ._platform import Part, run_parts

# The first core of this board has no DSP extension. That of the Cortex-M33's usual board has it.
NO_DSP: Machine = replace(M33, qemu="qemu-system-arm -M mps2-an521")
MISLEADING: str = "-Clink-arg=-L/opt/cortex-m33/lib -Clink-arg=-L/opt/+dsp"
"""Flags that name a CPU and a feature, but ask for neither."""
PROFILE: list[str] = ["codegen-units=1"]
SYSTEMS: dict[str, str] = {
    "x86_64-pc-windows-msvc": "adx",
    "aarch64-apple-darwin": "a64",
    "x86_64-unknown-uefi": "portable",
    "wasm32-unknown-unknown": "portable",
}
NAMES_ITS_BACK_END: str = """#include "residuosity.h"
int main(void) {
    for (size_t i = 0; i < sizeof WANTED; i++)
        if (rsd_backend()[i] != WANTED[i]) return 1;
    return rsd_self_test() != RSD_OK;
}
"""


def names(path: Path, pattern: str) -> bool:
    """Whether a symbol matches, in any object format."""
    return bool(re.search(pattern, output("llvm-nm-19", "--demangle", path)))


def exits(machine: Machine, program: Path, wanted: int) -> Iterator[str]:
    if (status := qemu.run(machine, program, cpu_seconds=60).status) != wanted:
        yield f"{program} exits with {status} under {machine.qemu}, not with {wanted}"


def answers(rustflags: str) -> Path:
    return build.crate(
        M33, "targets", "1", features="board", binary="answers", profile=PROFILE, flags=rustflags
    )


def tags(path: Path) -> dict[str, str]:
    """The build attributes of an Arm object."""
    return dict(re.findall(r'Tag_(\w+): "?([^"\n]*)', output(M33.tool("readelf"), "-A", path)))


def flags(everything: bool) -> Iterator[str]:
    """Armv8-M gets UMAAL only if the compiler is told of it, and keeps the tag of its own CPU."""
    if everything:
        yield from exits(NO_DSP, answers(MISLEADING), 0)
    else:
        print("targets: SKIPPED running a program with misleading link flags, which --all does")
    # The board has not turned its FPU on. This CPU is not the one whose name the kernels borrow.
    cpu: str = "cortex-m35p"
    told: str = f"-C target-cpu={cpu} -Ctarget-feature=-fpregs -Clink-arg=-L/opt/no-dsp"
    program: Path = answers(told)
    if not names(program, "umaal"):
        yield f"-C target-cpu={cpu} does not pick UMAAL"
    yield from exits(M33, program, 0)
    yield from exits(NO_DSP, program, qemu.FAULTED)
    # A linked program has the tags of just one of its objects.
    deps: Path = build.cargo_folder(M33) / M33.target / "release/deps"
    arguments: list[str] = [
        f"--config=profile.release.{each}" for each in ("opt-level=1", *PROFILE)
    ]
    arguments += ["--release", "--package=targets", "--lib", "--message-format=json"]
    messages: str = build.cargo(M33, "build", *arguments, flags=told)
    (library,) = re.findall(r"libresiduosity-\w+\.rlib", messages)
    if (tag := tags(deps / library).get("CPU_name")) != cpu:
        yield f"an object for {cpu} is tagged as {tag}"


def cpu_option(everything: bool) -> Iterator[str]:
    """`capi/build --cpu` gives a Cortex-M33 UMAAL, and it and the library name the back end."""
    folder: Path = scratch("cpu-option")
    source: Path = write_if_changed(folder / "main.c", NAMES_ITS_BACK_END)

    def built(*option: str) -> subprocess.CompletedProcess[str]:
        command: list[Word] = [ROOT / "capi/build", *option, M33.target, "256"]
        environment = os.environ | {"CARGO_TARGET_DIR": str(folder), "OPT_LEVEL": "s"}
        return subprocess.run(command, env=environment, capture_output=True, text=True, check=False)

    if "unknown CPU 'cortex-m32'" not in built("--cpu", "cortex-m32").stderr:
        yield "an unknown CPU is not refused"
    if not everything:
        print("targets: SKIPPED the builds of capi/build for Cortex-M33, which --all makes")
        return
    for option, name in ((("--cpu", "cortex-m33"), "umaal"), ((), "portable")):
        result = built(*option)
        if result.returncode or f"back end: {name}" not in result.stderr:
            yield f"with {option}, capi/build says {result.stderr!r}"
            continue
        library = Path(result.stdout.removesuffix("\n"))
        arguments: list[Word] = [f'-DWANTED="{name}"', f"-I{ROOT}/capi/include", source, library]
        program: Path = build.cc(M33, folder / "main.elf", *arguments).path
        # The board has not turned its FPU on.
        yield from exits(M33, program, 0)
        yield from exits(NO_DSP, program, qemu.FAULTED if option else 0)


def debians(package: str, program: str) -> str:
    return next(f for f in output("dpkg", "-L", package).split() if f.endswith(f"bin/{program}"))


def custom(_: bool) -> Iterator[str]:
    """A Cortex-M23 in a target file that is named like a Cortex-M4 keeps the Thumb-1 guard."""
    name, folder = "thumbv7em-custom", scratch("custom-target")
    links: list[str] = [f"-Clink-arg={each}" for each in build.memory(M23)]
    # Target files need unstable features.
    environment: dict[str, str] = {
        "RUSTC": debians("rustc-web", "rustc"),
        "RUSTC_BOOTSTRAP": "1",
        "RUSTFLAGS": " ".join([f"-Clinker={build.rust_lld()}", *links]),
    }
    command: list[Word] = [environment["RUSTC"], "-Zunstable-options", "--target", M23.target]
    text: str = output(*command, "--print=target-spec-json", environment=environment)
    command = [debians("cargo-web", "cargo"), "build", "--quiet", "--release", "--package=targets"]
    command += ["--features=board", "--manifest-path", build.IMAGES, "--target-dir", folder]
    command += ["-Zbuild-std=core", "-Zbuild-std-features=compiler-builtins-mem"]
    command += ["-Zjson-target-spec", "--target", write_if_changed(folder / f"{name}.json", text)]
    command += [f"--config=profile.release.{each}" for each in ("opt-level=1", *PROFILE)]
    output(*command, environment=environment)
    program: Path = folder / name / "release/answers"
    if not names(program, "thumb1"):
        yield "it does not get the Thumb-1 back end"
    if helpers := elf.read(program).functions & {"__aeabi_lmul", "__muldi3"}:
        yield f"it multiplies with {helpers}"
    yield from exits(NO_DSP, program, 0)


def wrapped(case: str, variable: str, line: str, rustflags: str = "") -> str:
    """Runs build.rs for Armv8-M, behind a wrapper that runs a `line` of shell for that target.

    Returns all that it tells Cargo, or Cargo's complaint.
    """
    folder: Path = scratch("wrappers")
    write_if_changed(folder / "lib.rs", "#![no_std]\n")
    package: str = f'[package]\nname = "wrapped"\nedition = "2024"\nbuild = "{ROOT / "build.rs"}"\n'
    manifest: Path = folder / "Cargo.toml"
    write_if_changed(manifest, f'{package}[lib]\npath = "lib.rs"\n[workspace]\n')
    script: str = f'#!/bin/sh\ncase "$*" in *"--target {M33.target}"*) {line};; esac\nexec "$@"\n'
    wrapper: Path = write_if_changed(folder / case, script)
    wrapper.chmod(0o755)
    try:
        messages: str = build.cargo(
            M33,
            "check",
            "--message-format=json",
            manifest=manifest,
            # Cargo runs a build script again for new flags, but not for a new wrapper.
            flags=f"--cfg {case} {rustflags}",
            environment={variable: str(wrapper)},
        )
    except RuntimeError as error:
        return str(error)
    (out,) = re.findall(r'"out_dir":"([^"]+)"', messages)
    return Path(out).with_name("output").read_text()


def wrappers(_: bool) -> Iterator[str]:
    """build.rs asks the compiler through Cargo's wrappers, and says so if it cannot ask."""
    names_cpu: str = 'exec "$@" -Ctarget-cpu=cortex-m33'
    refuses: str = 'case "$*" in *probe.rs*) exit 1;; esac'
    portable: str = "--cfg residuosity_portable"
    cases: list[tuple[str, str, str, str, str]] = [
        ("idle", "RUSTC_WRAPPER", ":", "", 'cfg=m_profile.*cfg=backend="portable"'),
        ("paths", "RUSTC_WRAPPER", ":", MISLEADING, 'cfg=m_profile.*cfg=backend="portable"'),
        ("outer", "RUSTC_WRAPPER", names_cpu, "", 'cfg=m_profile.*cfg=backend="umaal"'),
        ("inner", "RUSTC_WORKSPACE_WRAPPER", names_cpu, "", 'cfg=m_profile.*cfg=backend="umaal"'),
        ("stops", "RUSTC_WRAPPER", refuses, "", "error: .*cannot run the compiler"),
        ("warns", "RUSTC_WRAPPER", refuses, portable, "warning=.*cannot run the.*cfg=m_profile"),
    ]
    for case, variable, line, rustflags, wanted in cases:
        if not re.search(wanted, wrapped(case, variable, line, rustflags), re.DOTALL):
            yield f"with `{line}` in {variable}, build.rs does not give /{wanted}/"


def systems(_: bool) -> Iterator[str]:
    """The kernels assemble for the object formats of other systems."""
    for target, kernel in SYSTEMS.items():
        machine: Machine = replace(X86_64, name=target, target=target)
        if not names(build.crate(machine, "targets", "1", profile=PROFILE), kernel):
            yield f"{target} lacks {kernel}"


def soft_float(_: bool) -> Iterator[str]:
    """On Armv7-A without an OS, wiping leaves the FPU alone unless the compiler may use it."""
    machine: Machine = replace(M33, name="armv7a", target="armv7a-none-eabi")
    for rustflags, is_used in (("", False), ("-Ctarget-feature=-soft-float,+neon", True)):
        arguments: list[str] = ["--release", "--lib", "--features=zeroize"]
        library: Path = build.artifact(
            machine, "build", *arguments, manifest=ROOT / "Cargo.toml", flags=rustflags
        )
        calls: str = output(machine.tool("objdump"), "-rC", library)
        for bank in ("clear_low", "clear_high"):
            if bool(re.search(rf"R_ARM_(CALL|JUMP24) .*{bank}", calls)) != is_used:
                yield f"with '{rustflags}', {bank} is {'not ' * is_used}called"


def cpufeatures(_: bool) -> Iterator[str]:
    """Cargo.toml admits no cpufeatures before 0.3.1, the first to ask the OS whether AVX is on."""
    (table,) = tomllib.loads((ROOT / "Cargo.toml").read_text())["target"].values()
    least: str = table["dependencies"]["cpufeatures"]
    if [int(part) for part in least.split(".")] < [0, 3, 1]:
        yield f"it asks for {least}"


def main(arguments: list[str]) -> int:
    parts: list[Part] = [flags, cpu_option, wrappers, cpufeatures]
    # Each of these compiles `core` for targets that no other check needs.
    if "--all" in arguments:
        parts += [custom, systems, soft_float]
    else:
        print("targets: SKIPPED a target file, other systems and Armv7-A, which --all builds")
    return run_parts("targets", __doc__, parts, arguments)
