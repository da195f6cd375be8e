"""Checks that the C header is fresh and well formed, and runs the C layer's own tests."""

import argparse
import difflib
import json
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

from runner.tools import ROOT, TARGET, output

from . import released
from ._c.header import CAPI, HEADER, crate_version
from ._c.library import passes

REGENERATE: str = "cbindgen -q capi -o capi/include/residuosity.h"


def compiles(body: str) -> bool:
    source: str = f"#include <residuosity.h>\nint f(rsd_prime *p) {{ {body} }}\n"
    command: list[str] = ["gcc", "-c", "-Werror", f"-I{HEADER.parent}", "-xc", "-", "-o/dev/null"]
    return not subprocess.run(
        command, input=source.encode(), capture_output=True, check=False
    ).returncode


def faults_of_header() -> Iterator[str]:
    text: str = HEADER.read_text()
    fresh: list[str] = output("cbindgen", "--quiet", ".", folder=CAPI).splitlines()
    if changes := list(difflib.unified_diff(text.splitlines(), fresh, lineterm="")):
        yield "\n".join([f"it is stale: run '{REGENERATE}'", *changes])
    numbers: str = ".".join(re.findall(r"(?m)^#define RSD_VERSION_[A-Z]+ (\d+)$", text))
    if numbers != crate_version():
        yield f"it has the version {numbers}, and the crate {crate_version()}"
    output("g++", "-fsyntax-only", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-xc++", HEADER)
    if not compiles("return rsd_prime_wipe(p, 9);"):
        yield "a call of rsd_prime_wipe does not compile"
    if compiles("rsd_prime_wipe(p, 9); return 0;"):
        yield "control not caught: an ignored status draws no warning"


def tests_on_shared_build() -> int:
    """Runs the tests from a package like those of `released`, so the C layer is compiled once."""
    reference: str = f"path = {json.dumps(str(ROOT / 'reference'))}"
    text: str = released.package("today", reference, released.USUAL_WIDTHS)
    for path in sorted(CAPI.glob("tests/*.rs")):
        text += f'\n[[test]]\nname = "{path.stem}"\npath = {json.dumps(str(path))}\n'
    folder: Path = released.TARGET / "c-abi"
    folder.mkdir(parents=True, exist_ok=True)
    released.write_workspace(folder, f"{text}\n[workspace]\n")
    options: list[str] = ["--quiet", f"--target-dir={released.TARGET}", *released.OPTIMISED]
    return subprocess.call(["cargo", "test", *options], cwd=folder)


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", action="store_true", help="test at the width 4096 too")
    options = parser.parse_args(arguments)
    is_sound: bool = passes("The C header", faults_of_header())
    if options.all:
        tests = ["cargo", "test", "--quiet", "--locked", f"--target-dir={TARGET / 'capi/tests'}"]
        status: int = subprocess.call(tests, cwd=CAPI)
    else:
        print("c-abi: SKIPPED the width 4096, which --all tests", flush=True)
        status = tests_on_shared_build()
    return int(status != 0 or not is_sound)
