"""Builds the tests and examples of each release, unchanged, against today's library, and runs them.

Only their manifests are new. The C programs have a check of their own.

Most of their code lives on in a later release or in today's tree, where it is run anyway. So without
--all, a program is left out if a later one has the same files, with at most modules added. The
others are built. An example's tests and the C ABI's are run if any of their code has changed since.
So is such an example itself, in the latest release. Of the library's tests, which are slow to
optimise, those are run whose own text has changed, or that of a function that they reach.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from runner.tools import ROOT, output, write_if_changed

RELEASES: dict[str, int] = {"1cd4c4c": 17, "9203309": 14, "7e65720": 9}
"""The newest first, each with the number of its programs."""
FOLDERS: tuple[str, ...] = ("examples", "tests", "capi/tests", "reference")
TARGET: Path = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
"""That of `cargo test`, whose builds of the dependencies are used again."""
WORKSPACE: Path = TARGET / "released"

PACKAGE: str = """[package]
name = "released-{release}"
edition = "2024"
autoexamples = false
autotests = false

[features]
default = [{chosen}, "zeroize"]
zeroize = []
{widths}
[dependencies]
chacha20 = {{ version = "0.10", default-features = false, features = ["rng"] }}
crypto-bigint = {{ version = "0.7.12", default-features = false, features = ["alloc"] }}
crypto-primes = {{ version = "0.7", default-features = false }}
getrandom = {{ version = "0.4", features = ["sys_rng"] }}
heapless = {{ version = "0.9", default-features = false }}
hmac = "0.13"
num-bigint = "0.5"
num-integer = "0.1"
num-traits = "0.2"
pkcs1 = {{ version = "0.8", features = ["pem", "std"] }}
proptest = {{ version = "1", default-features = false, features = ["std"] }}
rand_core = {{ version = "0.10", default-features = false }}
reference = {{ {reference} }}
residuosity = {{ path = {library} }}
residuosity-capi = {{ path = {capi}, default-features = false, features = [{chosen}] }}
sha2 = {{ version = "0.11", default-features = false, features = ["oid"] }}
subtle = {{ version = "2.6", default-features = false }}
zeroize = {{ version = "1.8", default-features = false }}
"""
"""What any release depends on, with the features of today's manifest."""
WIDTHS: tuple[int, ...] = (256, 384, 512, 576, 1024, 1536, 2048, 3072, 4096, 6144, 8192)
USUAL_WIDTHS: tuple[int, ...] = (256, 576, 2048)
"""Of the C layer. Its default has 4096 too."""
OPTIMISED: list[str] = [
    f"--config=profile.dev.package.{name}.opt-level=1"
    for name in ("residuosity", "residuosity-capi")
]
EVERY_TEST: list[str] = [""]

Sources = dict[str, str]
"""The text of each Rust file, by its path in the repository."""


@dataclass(frozen=True)
class Program:
    release: str
    path: str
    """Its only file, or its folder."""

    @property
    def name(self) -> str:
        return f"{self.path.removesuffix('.rs').replace('/', '-')}-{self.release}"

    @property
    def root(self) -> str:
        if self.path == "capi/tests":
            return "capi/tests/abi.rs"
        return self.path if self.path.endswith(".rs") else f"{self.path}/main.rs"

    @property
    def is_example(self) -> bool:
        return self.path.startswith("examples/")

    @property
    def target(self) -> str:
        """Cargo's option that selects it."""
        return f"--{'example' if self.is_example else 'test'}={self.name}"

    def files(self, sources: Sources) -> Sources:
        return {f: text for f, text in sources.items() if f"{f}/".startswith(f"{self.path}/")}


def read(tree: Path) -> Sources:
    files = (file for folder in FOLDERS for file in (tree / folder).rglob("*.rs"))
    return {file.relative_to(tree).as_posix(): file.read_text() for file in files}


def unpack(release: str) -> Sources:
    """The files keep the time of their commit, so a second run compiles none of them again."""
    folder: Path = WORKSPACE / release
    folder.mkdir(parents=True, exist_ok=True)
    output("git", "archive", "-o", WORKSPACE / "files.tar", release, *FOLDERS, folder=ROOT)
    output("tar", "xf", WORKSPACE / "files.tar", folder=folder)
    # A workspace cannot have two packages of one name.
    manifest: Path = folder / "reference/Cargo.toml"
    manifest.write_text(manifest.read_text().replace('"reference"', f'"reference-{release}"'))
    return read(folder)


def programs(release: str, sources: Sources) -> list[Program]:
    paths: set[str] = {"/".join(file.split("/")[:2]) for file in sources} - {"reference/src"}
    if len(paths) != RELEASES[release]:
        raise LookupError(f"{release} has {RELEASES[release]} programs, not {sorted(paths)}")
    return [Program(release, path) for path in sorted(paths)]


def items(texts: Iterable[str]) -> set[str]:
    """The top-level items of formatted Rust, without imports, comments, visibility and spaces."""
    found: set[str] = set()
    for text in texts:
        code: str = re.sub(r"(?m)^ *//.*\n|\bpub(\(\w+\))? ", "", text)
        code = re.sub(r"(?m)^(#\[.*\]\n)*(use [^;]*|mod \w+);\n", "", code)
        # An item ends at a brace or a semicolon, if the next line is not indented.
        found |= {"".join(each.split()) for each in re.split(r"(?<=[};])\n+(?=[^\s}])", code)}
    return found - {""}


def has_twin(files: Sources, later: list[Sources]) -> bool:
    """Whether a later tree has the same files, with at most modules added."""

    def is_in(sources: Sources, file: str) -> bool:
        lines: list[str] = files[file].splitlines()
        theirs: list[str] = sources.get(file, "").splitlines()
        return lines == [x for x in theirs if x in lines or not re.fullmatch(r"mod \w+;", x)]

    return any(all(is_in(sources, file) for file in files) for sources in later)


def tests_to_run(program: Program, files: Sources, later: list[Sources]) -> list[str]:
    """Filters for the names of tests."""
    kept: set[str] = items(text for sources in later for text in sources.values())
    changed: set[str] = items(files.values()) - kept
    if not program.path.startswith("tests/"):
        return EVERY_TEST if changed else []
    added: set[str] = changed
    while names := re.findall(r"fn(\w+)[(<]", " ".join(added)):
        # Items have lost their spaces, so this may find more callers than there are.
        call: str = rf"({'|'.join(names)})(\(|::<|\))"
        added = {each for each in items(files.values()) - changed if re.search(call, each)}
        changed = changed | added
    return sorted(re.findall(r"#\[test\]fn(\w+)\(", " ".join(changed)))


def package(release: str, reference: str, widths: Iterable[int]) -> str:
    """A manifest with no targets. `widths` are those of the C layer."""
    return PACKAGE.format(
        release=release,
        reference=reference,
        chosen=", ".join(f'"bits-{bits}"' for bits in widths),
        widths="".join(f"bits-{bits} = []\n" for bits in WIDTHS),
        library=json.dumps(str(ROOT)),
        capi=json.dumps(str(ROOT / "capi")),
    )


def write_workspace(folder: Path, head: str) -> None:
    """With today's profiles and versions, so that dependencies are not built again."""
    profiles: str = "".join((ROOT / "Cargo.toml").read_text().partition("[profile.dev]")[1:])
    write_if_changed(folder / "Cargo.toml", f"{head}\n{profiles}")
    shutil.copy(ROOT / "Cargo.lock", folder)


def write_manifests(chosen: list[Program], widths: tuple[int, ...]) -> None:
    for release in RELEASES:
        text: str = package(release, f'package = "reference-{release}", path = "reference"', widths)
        for each in (each for each in chosen if each.release == release):
            kind: str = "example" if each.is_example else "test"
            text += f'\n[[{kind}]]\nname = "{each.name}"\npath = "{each.root}"\n'
        text += '\n[[test]]\nname = "control"\npath = "../control.rs"\n'
        write_if_changed(WORKSPACE / release / "Cargo.toml", text)
    write_if_changed(WORKSPACE / "control.rs", "pub use residuosity::never_released;\n")
    members: str = f'[workspace]\nresolver = "3"\nmembers = {json.dumps(list(RELEASES))}\n'
    write_workspace(WORKSPACE, members)


def build(command: str, targets: list[str], level: int) -> dict[str, str]:
    """The executable of each target. `level` is the opt-level of the released code."""
    if not targets:
        return {}
    line: list[str] = ["cargo", *command.split(), "--quiet", "--workspace", *targets]
    line += ["--target-dir", str(TARGET), "--message-format=json-render-diagnostics"]
    line += [f"--config=profile.dev.package.released-{each}.opt-level={level}" for each in RELEASES]
    line += OPTIMISED
    messages: list[Any] = list(map(json.loads, output(*line, folder=WORKSPACE).splitlines()))
    return {
        each["target"]["name"]: each["executable"] for each in messages if each.get("executable")
    }


def passes(program: Program, tests: list[str], example: str | None) -> bool:
    """Runs the command `tests`, and then the `example` itself if there is one."""
    commands: list[tuple[list[str], str]] = [(tests, r"ok\. [1-9]\d* passed")]
    if example and program.path == "examples/calc":
        commands.append(([example, "jacobi", "4661", "9901"], r"\A1\n\Z"))
    elif example:
        commands.append(([example], r"\S"))
    for command, wanted in commands:
        done = subprocess.run(command, check=False, cwd=WORKSPACE, capture_output=True, text=True)
        if done.returncode != 0 or not re.search(wanted, done.stdout):
            print(f"{done.stdout}{done.stderr}released: {program.name} FAILS")
            return False
    print(f"released: {program.name} passes", flush=True)
    return True


def controls_are_caught(sources: Sources) -> bool:
    """A test whose expectation has changed since must be run, and a lost name must not compile."""
    program = Program(next(iter(RELEASES)), "tests/jacobi")
    changed: Sources = {
        f: text.replace("assert_eq!", "assert_ne!", 1) for f, text in sources.items()
    }
    files: Sources = program.files(sources)
    if has_twin(files, [changed]) or not tests_to_run(program, files, [changed]):
        return False
    try:
        build("test --no-run", ["--test=control"], 0)
    except RuntimeError as error:
        return "no `never_released` in the root" in str(error)
    return False


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--all", action="store_true", help="run every test, and each example itself"
    )
    everything: bool = parser.parse_args(arguments).all

    trees: list[Sources] = [read(ROOT), *map(unpack, RELEASES)]
    plan: dict[Program, list[str]] = {}
    for age, release in enumerate(RELEASES, 1):
        for program in programs(release, trees[age]):
            files: Sources = program.files(trees[age])
            if everything:
                plan[program] = EVERY_TEST
            elif not has_twin(files, trees[:age]):
                plan[program] = tests_to_run(program, files, trees[:age])
    write_manifests(list(plan), (*USUAL_WIDTHS, *[4096] * everything))

    # The small examples make keys, and ten tests or more repay optimising too. The rest would take
    # longer to optimise than to run.
    hot: list[Program] = [
        each
        for each in plan
        if everything
        or len(plan[each]) >= 10
        or (plan[each] and each.is_example and each.path != "examples/calc")
    ]
    tests: dict[str, str] = build("test --no-run", [x.target for x in hot], 1)
    tests |= build("test --no-run", [x.target for x in plan if x not in hot], 0)
    latest: str = next(iter(RELEASES))
    whole_examples = (x for x in hot if x.is_example and (everything or x.release == latest))
    examples: dict[str, str] = build("build", [x.target for x in whole_examples], 1)
    results: list[bool] = [
        passes(each, [tests[each.name], "--quiet", *names], examples.get(each.name))
        for each, names in plan.items()
        if names
    ]
    if not controls_are_caught(trees[1]):
        print("released: a control is not caught")
        return 1
    total, whole = sum(RELEASES.values()), list(plan.values()).count(EVERY_TEST)
    print(f"released: of {total} programs, {len(plan)} build, and {whole} ran all their tests")
    if whole < total:
        print(
            "released: SKIPPED the tests that later trees have too, and 4096 bits, which --all runs"
        )
    return int(not all(results))
