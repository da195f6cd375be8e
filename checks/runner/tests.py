"""Runs the library's own tests for a machine or a back end that `cargo test` does not reach."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from . import build
from .machines import Machine
from .tools import ROOT, output, scratch, write_if_changed

OPTIONS = ("--message-format=json-render-diagnostics",)


@dataclass(frozen=True)
class Passed:
    names: list[str]
    cfgs: list[str]
    """What the library's build script set."""

    def shortfalls(self, cfg: str, patterns: Sequence[str]) -> Iterator[str]:
        """A run shows nothing if it had another back end, or if a filter has gone stale."""
        if cfg not in self.cfgs:
            yield f"the build has no {cfg}, but {self.cfgs}"
        if not self.names:
            yield "no test ran"
        yield from (
            f"no test is named {p}" for p in patterns if not any(p in n for n in self.names)
        )


def passed(text: str) -> Passed:
    messages = [json.loads(line) for line in text.splitlines() if line.startswith('{"reason"')]
    scripts = [each for each in messages if each["reason"] == "build-script-executed"]
    cfgs = [cfg for each in scripts if "residuosity@" in each["package_id"] for cfg in each["cfgs"]]
    return Passed(re.findall(r"(?m)^test (\S+) .*\.\.\. ok$", text), cfgs)


def emulated(machine: Machine, targets: Sequence[str], filters: Sequence[str]) -> Passed:
    """It raises if a test fails."""
    arguments: list[str] = [*build.TEST_OPTIONS, *OPTIONS, *targets]
    arguments += ["--", "--format=pretty", *filters]
    return passed(build.cargo(machine, "test", *arguments, manifest=ROOT / "Cargo.toml"))


def native(cfg: str, targets: Sequence[str], filters: Sequence[str]) -> Passed:
    """Only the workspace's crates get the `cfg`, so the dependencies are those of `cargo test`."""
    wrapper = scratch("wrappers") / re.sub(r"\W", "", cfg)
    write_if_changed(wrapper, f"#!/bin/sh\nexec \"$@\" --cfg '{cfg}'\n").chmod(0o755)
    added = {"RUSTC_WORKSPACE_WRAPPER": str(wrapper)}
    command: list[str] = ["cargo", "test", *OPTIONS, *targets, "--", "--format=pretty", *filters]
    return passed(output(*command, environment=added, folder=ROOT))
